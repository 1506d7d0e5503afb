//! The primes of a run. They have many roots of unity, so that interpolation is a Fourier transform.

use crate::arith::vector::NARROW_BITS;
use crate::arith::{PrimeField, Random, is_prime};

/// Smaller primes would add little.
const LEAST_BITS: u32 = 25;

/// Distinct primes ≡ 1 modulo 2^twos. Narrow ones come first, if an image's number of divisions is given and none of
/// those is likely to meet a zero. Then come ones of 60 bits, which leave room for long sums in two words.
pub(super) fn primes(
    divisions: Option<usize>,
    twos: u32,
    random: &mut Random,
) -> impl Iterator<Item = PrimeField> + Send + use<> {
    let mut band = |bits: u32| {
        let count = (1u64 << (bits - 1)) >> twos.max(1);
        let offset = random.below(count.max(1));
        let serves = bits > NARROW_BITS || divisions.is_some_and(|divisions| divisions < 1 << (bits - 2));
        let indices = 0..if serves { count } else { 0 };
        indices.map(move |index| (1 << (bits - 1)) + (((offset + index) % count) << twos.max(1)) + 1)
    };
    let (first, wide) = (band(NARROW_BITS), band(60));
    let smaller: Vec<_> = (LEAST_BITS..NARROW_BITS).rev().map(band).collect();
    first.chain(smaller.into_iter().flatten()).chain(wide).filter(|&n| is_prime(n)).map(PrimeField::new)
}

/// A prime for finding degrees that are not yet bounded.
pub(super) fn learning_prime(narrow: bool, random: &mut Random) -> PrimeField {
    primes(narrow.then_some(0), if narrow { 18 } else { 32 }, random).next().expect("there are such primes")
}

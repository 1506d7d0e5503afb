//! The primes of a run. They have many roots of unity, so that interpolation is a Fourier transform.

use crate::arith::vector::NARROW_BITS;
use crate::arith::{PrimeField, Random, is_prime};

/// Distinct primes ≡ 1 modulo 2^twos: the narrow ones if wanted and while they last, then ones of 60 bits,
/// which leave room for long sums in two words.
pub(super) fn primes(narrow: bool, twos: u32, random: &mut Random) -> impl Iterator<Item = PrimeField> + Send + use<> {
    let mut band = |bits: u32| {
        let count = (1u64 << (bits - 1)) >> twos.max(1);
        let offset = random.below(count.max(1));
        (0..count).map(move |index| (1 << (bits - 1)) + (((offset + index) % count) << twos.max(1)) + 1)
    };
    let first = band(NARROW_BITS).take_while(move |_| narrow);
    first.chain(band(60)).filter(|&n| is_prime(n)).map(PrimeField::new)
}

/// A prime for finding degrees that are not yet bounded.
pub(super) fn learning_prime(narrow: bool, random: &mut Random) -> PrimeField {
    primes(narrow, if narrow { 18 } else { 32 }, random).next().expect("there are such primes")
}

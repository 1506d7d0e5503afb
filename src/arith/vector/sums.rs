//! Sums of products in vector registers, which are not reduced.

use super::registers::{Registers, Simd, with_registers};
use super::{LANES, Lanes};

/// A sum of this many products of narrow words, plus 2^60, stays below 2^64.
pub(crate) const LONGEST_SUM: usize = 240;
/// The registers that hold one word for each lane, where they are smallest.
pub(super) const MOST_REGISTERS: usize = LANES / 8;
/// The cells that [`Simd::strip_sums`] takes together.
pub(crate) const STRIP: usize = 16;

/// One sum of 64 bits for each lane.
pub(super) struct Sums<R: Registers> {
    on: R,
    /// For each register of words, the sums of its even and of its odd lanes.
    pairs: [[R::Vector; 2]; MOST_REGISTERS],
}

impl<R: Registers> Sums<R> {
    #[inline(always)]
    pub fn new(on: R) -> Self {
        Self { on, pairs: [[on.splat(0); 2]; MOST_REGISTERS] }
    }

    #[inline(always)]
    pub fn registers(&self) -> &[[R::Vector; 2]] {
        &self.pairs[..LANES / R::WORDS]
    }

    #[inline(always)]
    fn add(&mut self, register: usize, left: [R::Vector; 2], right: &Lanes<u32>) {
        let (on, [even, odd]) = (self.on, &mut self.pairs[register]);
        let right = on.load(&right.0[register * R::WORDS..]);
        *even = on.add_pairs(*even, on.mul_even(left[0], right));
        *odd = on.add_pairs(*odd, on.mul_even(left[1], on.odd(right)));
    }

    #[inline(always)]
    pub fn add_multiple(&mut self, constant: u32, lanes: &Lanes<u32>) {
        for register in 0..LANES / R::WORDS {
            self.add(register, [self.on.splat(constant); 2], lanes);
        }
    }

    #[inline(always)]
    pub fn add_products(&mut self, left: &Lanes<u32>, right: &Lanes<u32>) {
        for register in 0..LANES / R::WORDS {
            let left = self.on.load(&left.0[register * R::WORDS..]);
            self.add(register, [left, self.on.odd(left)], right);
        }
    }

    #[inline(always)]
    fn lanes(&self) -> [u64; LANES] {
        let (mut halves, mut lanes) = ([[0; LANES / 2]; 2], [0; LANES]);
        for (register, [even, odd]) in self.registers().iter().enumerate() {
            self.on.store_pairs(&mut halves[0][register * R::WORDS / 2..], *even);
            self.on.store_pairs(&mut halves[1][register * R::WORDS / 2..], *odd);
        }
        for (index, pair) in lanes.as_chunks_mut().0.iter_mut().enumerate() {
            *pair = [halves[0][index], halves[1][index]];
        }
        lanes
    }
}

/// A multiplier m modulo a prime of up to 63 bits, and the words that it multiplies, from cell `offset` on.
pub(crate) struct WideTerm<'a> {
    /// The digits of m and of m·2^32, in base 2^21. They serve the low and the high half of a word.
    digits: [[u32; 3]; 2],
    offset: usize,
    source: &'a [u64],
}

impl<'a> WideTerm<'a> {
    /// `raised` is the residue of multiplier·2^32.
    pub fn new(multiplier: u64, raised: u64, offset: usize, source: &'a [u64]) -> Self {
        let digits = [multiplier, raised].map(|m| [0, 21, 42].map(|shift| (m >> shift) as u32 & ((1 << 21) - 1)));
        Self { digits, offset, source }
    }
}

impl Simd {
    /// Runs `work`, compiled for these instructions if it is inlined.
    #[inline(always)]
    pub fn vectorized<T>(self, work: impl FnOnce() -> T) -> T {
        with_registers!(self, |_on| work())
    }

    /// Σ constantᵢ·laneᵢ in each lane, modulo 2^64.
    pub fn lane_sums(self, constants: &[u32], lanes: &[Lanes<u32>]) -> [u64; LANES] {
        with_registers!(self, |on| {
            let mut sums = Sums::new(on);
            for (&constant, lanes) in constants.iter().zip(lanes) {
                sums.add_multiple(constant, lanes);
            }
            sums.lanes()
        })
    }

    /// For the cells from `start` on, numbers that are congruent to the sums of at most 1024 terms.
    pub fn strip_sums(self, terms: &[WideTerm], start: usize) -> [u128; STRIP] {
        let [low, middle, high]: [[u64; STRIP]; 3] = with_registers!(self, |on| strip_digits(on, terms, start));
        std::array::from_fn(|cell| {
            u128::from(low[cell]) + (u128::from(middle[cell]) << 21) + (u128::from(high[cell]) << 42)
        })
    }
}

#[inline(always)]
fn strip_digits<R: Registers>(on: R, terms: &[WideTerm], start: usize) -> [[u64; STRIP]; 3] {
    let (mut totals, pairs) = ([[0; STRIP]; 3], R::WORDS / 2);
    for first in (0..STRIP).step_by(2 * pairs) {
        let (cell, mut sums) = (start + first, [[on.splat(0); 3]; 2]);
        for &WideTerm { ref digits, offset, source } in terms {
            let mut padded;
            let words = match cell.checked_sub(offset) {
                Some(passed) if passed >= source.len() => continue,
                Some(passed) => &source[passed..],
                None if offset - cell >= 2 * pairs => continue,
                None => {
                    padded = [0; STRIP];
                    padded[offset - cell..].iter_mut().zip(source).for_each(|(slot, &word)| *slot = word);
                    &padded[..]
                }
            };
            for (register, sums) in sums.iter_mut().enumerate() {
                let low = on.load_pairs(&words[(register * pairs).min(words.len())..]);
                for (digit, sum) in sums.iter_mut().enumerate() {
                    let [by_low, by_high] = [on.splat(digits[0][digit]), on.splat(digits[1][digit])];
                    *sum =
                        on.add_pairs(*sum, on.add_pairs(on.mul_even(low, by_low), on.mul_even(on.odd(low), by_high)));
                }
            }
        }
        for (register, sums) in sums.iter().enumerate() {
            for (total, &sum) in totals.iter_mut().zip(sums) {
                on.store_pairs(&mut total[first + register * pairs..], sum);
            }
        }
    }
    totals
}

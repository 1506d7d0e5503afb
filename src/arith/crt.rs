//! Chinese remaindering of many integers over the same primes.
//!
//! x = Σ yᵢ·M/pᵢ − q·M, where yᵢ = residueᵢ·(M/pᵢ)⁻¹ mod pᵢ and q is the integer nearest to Σ yᵢ/pᵢ. For few primes
//! the sum is a product by a table. For more, GMP's products join two halves.

use std::ops::Range;

use rug::Integer;
use rug::integer::Order;

use super::digits::{self, DIGIT_BITS, DIGIT_MASK};
use super::vector::{LANES, Lanes, NarrowField, Simd, VectorField};
use super::{PrimeField, Residues, WideSum};
use crate::control::checkpoint;

/// The most primes in a table of limbs, and in one of narrow digits.
const LIMB_TABLE: usize = 128;
const DIGIT_TABLE: usize = 512;
/// The bits after the point of yᵢ/pᵢ, for which a sum over a table of digits fits one word.
const FRACTION_BITS: u32 = 54;

/// Precomputed data for distinct primes.
pub(crate) struct Crt {
    fields: Vec<PrimeField>,
    /// (M/pᵢ)⁻¹ mod pᵢ.
    inverses: Vec<u64>,
    tree: Node,
}

struct Node {
    modulus: Integer,
    primes: usize,
    sum: Sum,
}

enum Sum {
    /// Limb after limb, that limb of each cofactor.
    Limbs(Vec<PrimeField>, Vec<u64>),
    Digits(DigitTable),
    Halves(Box<[Node; 2]>),
}

struct DigitTable {
    simd: Simd,
    kernels: Vec<NarrowField>,
    /// 2^FRACTION_BITS/pᵢ.
    reciprocals: Vec<u32>,
    /// Digit after digit, that digit of each cofactor and of −M.
    table: Vec<u32>,
}

/// Some numbers, by their residues modulo the primes of a node, and the factor of each residue.
#[derive(Clone)]
struct Given<'a> {
    residues: &'a [&'a Residues],
    weights: &'a [u64],
    range: Range<usize>,
}

impl Node {
    /// With `simd`, every prime is narrow, and so large that its reciprocal fits a word.
    fn new(fields: &[PrimeField], simd: Option<Simd>) -> Self {
        let primes = fields.len();
        checkpoint(primes * LIMB_TABLE);
        if primes > if simd.is_some() { DIGIT_TABLE } else { LIMB_TABLE } {
            let (left, right) = fields.split_at(primes / 2);
            let halves = [Self::new(left, simd), Self::new(right, simd)];
            let modulus = Integer::from(&halves[0].modulus * &halves[1].modulus);
            return Self { modulus, primes, sum: Sum::Halves(Box::new(halves)) };
        }
        let modulus = fields.iter().fold(Integer::from(1), |product, field| product * field.modulus());
        let mut numbers: Vec<Integer> = fields.iter().map(|field| Integer::from(&modulus / field.modulus())).collect();
        let limb = |number: &Integer, limb: usize| number.as_limbs().get(limb).copied().unwrap_or(0);
        let Some(simd) = simd else {
            let row = |index| numbers.iter().map(move |number| limb(number, index));
            let table = (0..modulus.as_limbs().len()).flat_map(row).collect();
            return Self { modulus, primes, sum: Sum::Limbs(fields.to_vec(), table) };
        };
        let places = (modulus.significant_digits::<bool>() + 1).div_ceil(DIGIT_BITS);
        numbers.push((Integer::from(1) << (places * DIGIT_BITS)) - &modulus);
        let digit = |number: &Integer, bit: usize| {
            let two = u128::from(limb(number, bit / 64 + 1)) << 64 | u128::from(limb(number, bit / 64));
            ((two >> (bit % 64)) as u64 & DIGIT_MASK) as u32
        };
        let row = |place| numbers.iter().map(move |number| digit(number, place * DIGIT_BITS));
        let table = DigitTable {
            simd,
            kernels: fields.iter().filter_map(|&field| NarrowField::new(field, simd)).collect(),
            reciprocals: fields.iter().map(|field| ((1 << FRACTION_BITS) / field.modulus()) as u32).collect(),
            table: (0..places).flat_map(row).collect(),
        };
        Self { modulus, primes, sum: Sum::Digits(table) }
    }

    /// Each Σ yᵢ·M/pᵢ, less a multiple of M that makes it small.
    fn add_up(&self, given: Given) -> Vec<Integer> {
        match &self.sum {
            Sum::Limbs(fields, table) => self.by_limbs(fields, table, given),
            Sum::Digits(table) => table.add_up(given),
            Sum::Halves(halves) => {
                let [left, right] = &**halves;
                let (residues, weights) = (given.residues.split_at(left.primes), given.weights.split_at(left.primes));
                let first = left.add_up(Given { residues: residues.0, weights: weights.0, ..given.clone() });
                let second = right.add_up(Given { residues: residues.1, weights: weights.1, ..given });
                let half = Integer::from(&self.modulus >> 1);
                let join = |(first, second): (Integer, Integer)| {
                    checkpoint(self.primes * LIMB_TABLE);
                    match first * &right.modulus + &second * &left.modulus {
                        total if total.cmp_abs(&half).is_le() => total,
                        total if total.is_negative() => total + &self.modulus,
                        total => total - &self.modulus,
                    }
                };
                first.into_iter().zip(second).map(join).collect()
            }
        }
    }

    fn by_limbs(&self, fields: &[PrimeField], table: &[u64], given: Given) -> Vec<Integer> {
        let count = given.range.len();
        let (mut y, mut quotients, mut weighted) = (vec![0; self.primes * count], vec![0.5; count], vec![0; count]);
        for (prime, ((field, residues), &weight)) in fields.iter().zip(given.residues).zip(given.weights).enumerate() {
            residues.zip(given.range.clone(), weighted.iter_mut(), |residue, slot| *slot = residue);
            field.rescale(&mut weighted, field.factor(weight));
            let reciprocal = 1.0 / field.modulus() as f64;
            for ((y, quotient), &word) in y.chunks_exact_mut(self.primes).zip(&mut quotients).zip(&weighted) {
                y[prime] = word;
                *quotient += word as i64 as f64 * reciprocal;
            }
        }
        let mut limbs = Vec::new();
        let lift = |(y, quotient): (&[u64], f64)| {
            checkpoint(table.len());
            if y.iter().all(|&word| word == 0) {
                return Integer::new();
            }
            let mut sum = WideSum::default();
            limbs.clear();
            for row in table.chunks_exact(self.primes) {
                sum.add_products(row, y);
                limbs.push(sum.shift_out());
            }
            limbs.push(sum.shift_out());
            Integer::from_digits(&limbs, Order::Lsf) - &self.modulus * quotient as u64
        };
        y.chunks_exact(self.primes).zip(quotients).map(lift).collect()
    }
}

impl DigitTable {
    fn add_up(&self, given: Given) -> Vec<Integer> {
        let (simd, count, width) = (self.simd, given.range.len(), self.kernels.len() + 1);
        // Prime after prime, so that each one's residues are read in one run.
        let mut y = vec![Lanes([0; LANES]); count.div_ceil(LANES) * width];
        let mut weighted = vec![0; count.next_multiple_of(LANES)];
        for (prime, kernels) in self.kernels.iter().enumerate() {
            given.residues[prime].zip(given.range.clone(), weighted.iter_mut(), |residue, slot| *slot = residue as u32);
            kernels.rescale(&mut weighted, kernels.factor(given.weights[prime]));
            y.chunks_exact_mut(width).zip(weighted.as_chunks().0).for_each(|(y, &words)| y[prime] = Lanes(words));
        }
        let mut numbers = Vec::with_capacity(count);
        for y in y.chunks_exact_mut(width) {
            let fractions = simd.lane_sums(&self.reciprocals, y);
            y[width - 1] = Lanes(fractions.map(|sum| (sum >> (FRACTION_BITS - 1)).div_ceil(2) as u32));
            let rows = self.table.chunks_exact(width).map(|row| (0, row));
            simd.vectorized(
                #[inline(always)]
                || {
                    let sum = digits::combination(simd, y, rows, |sum| (sum >> DIGIT_BITS, sum & DIGIT_MASK));
                    digits::gather(&sum, count - numbers.len(), &mut numbers);
                },
            );
        }
        numbers
    }
}

impl Crt {
    pub fn new(fields: Vec<PrimeField>) -> Self {
        Self::with(fields, Simd::current())
    }

    fn with(fields: Vec<PrimeField>, simd: Option<Simd>) -> Self {
        let fits = |field: &PrimeField| (1 << (FRACTION_BITS - 32)..1 << DIGIT_BITS).contains(&field.modulus());
        let tree = Node::new(&fields, simd.filter(|_| fields.iter().all(fits)));
        let inverse = |field: &PrimeField| {
            checkpoint(8 * fields.len());
            field.inv(field.reduce(&Integer::from(&tree.modulus / field.modulus())))
        };
        Self { inverses: fields.iter().map(inverse).collect(), fields, tree }
    }

    /// What [`combine`](Self::combine) needs to multiply every result by `scale`.
    pub fn weights(&self, scale: &Integer) -> Vec<u64> {
        let weight = |(field, &inverse): (&PrimeField, &u64)| {
            checkpoint(4 * scale.as_limbs().len());
            field.mul(field.reduce(scale), inverse)
        };
        self.fields.iter().zip(&self.inverses).map(weight).collect()
    }

    /// For each index of the range, the integer of least magnitude, up to rounding near M/2, with these residues.
    pub fn combine(&self, residues: &[&Residues], range: Range<usize>, weights: &[u64]) -> Vec<Integer> {
        self.tree.add_up(Given { residues, weights, range })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::arith::Random;

    #[test]
    fn integers_come_back_from_their_residues() {
        let mut random = Random::seeded(2);
        for (count, wide) in [1, 2, 3, 40, 240, 512, 1100].into_iter().flat_map(|count| [(count, 28), (count, 62)]) {
            let primes: BTreeSet<_> =
                (0..count).map(|i| random.prime(if i % 5 == 4 { wide } else { 28 }).modulus()).collect();
            let fields: Vec<_> = primes.iter().map(|&p| PrimeField::new(p)).collect();
            let modulus: Integer = primes.iter().map(|&p| Integer::from(p)).product();
            // Three times the first ones is nearly half the modulus.
            let shifts = (0..35).map(|k| k * k * count * 28 / 1200);
            let sizes =
                shifts.flat_map(|shift| [Integer::from(&modulus / 7) >> shift, Integer::from(1) << (shift / 2)]);
            let numbers: Vec<Integer> = sizes.flat_map(|x: Integer| [-x.clone(), x]).chain([Integer::new()]).collect();
            let images = fields.iter().map(|field| {
                let mut residues = Residues::with_capacity(field, numbers.len());
                residues.extend(numbers.iter().map(|number| field.reduce(number)));
                residues
            });
            let images: Vec<_> = images.collect();
            for simd in Simd::all().map(Some).chain([None]) {
                let crt = Crt::with(fields.clone(), simd);
                let lifted = crt.combine(&Vec::from_iter(&images), 1..numbers.len(), &crt.weights(&(-3).into()));
                assert!(lifted.into_iter().eq(numbers[1..].iter().map(|number| Integer::from(number * -3))), "{count}");
            }
        }
    }
}

//! Chinese remaindering of many integers over the same primes.
//!
//! x = Σ yᵢ·M/pᵢ − q·M, where yᵢ = residueᵢ·(M/pᵢ)⁻¹ mod pᵢ and q is the integer nearest to Σ yᵢ/pᵢ.

use std::ops::Range;

use rug::integer::Order;
use rug::{Assign, Integer};

use super::vector::{VectorField, with_kernels};
use super::{PrimeField, WideSum};
use crate::control::checkpoint;

/// Up to this many words the sum is a product by a table. Above it, GMP's products join two halves.
const LONGEST_TABLE: usize = 128;

/// Residues modulo one prime, in the smallest word that holds them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Residues {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

impl Residues {
    pub fn with_capacity(field: &PrimeField, count: usize) -> Self {
        if field.modulus() < 1 << 31 {
            Self::Narrow(Vec::with_capacity(count))
        } else {
            Self::Wide(Vec::with_capacity(count))
        }
    }

    #[inline]
    pub fn extend(&mut self, residues: impl Iterator<Item = u64>) {
        match self {
            Self::Narrow(words) => words.extend(residues.map(|residue| residue as u32)),
            Self::Wide(words) => words.extend(residues),
        }
    }

    /// Calls `visit` with each residue of the range and its companion.
    #[inline]
    pub fn zip<T>(&self, range: Range<usize>, companions: impl Iterator<Item = T>, mut visit: impl FnMut(u64, T)) {
        match self {
            Self::Narrow(words) => {
                words[range].iter().zip(companions).for_each(|(&word, other)| visit(word.into(), other))
            }
            Self::Wide(words) => words[range].iter().zip(companions).for_each(|(&word, other)| visit(word, other)),
        }
    }

    pub fn get(&self, index: usize) -> u64 {
        match self {
            Self::Narrow(words) => words[index].into(),
            Self::Wide(words) => words[index],
        }
    }
}

/// Precomputed data for distinct primes.
pub(crate) struct Crt {
    fields: Vec<PrimeField>,
    /// (M/pᵢ)⁻¹ mod pᵢ.
    inverses: Vec<u64>,
    /// For each prime, the word that it shares with at most one other, and that other prime or 1.
    places: Vec<(usize, u64)>,
    /// 1 over the modulus of each word.
    reciprocals: Vec<f64>,
    tree: Node,
}

struct Node {
    modulus: Integer,
    words: usize,
    sum: Sum,
}

enum Sum {
    /// Limb after limb, that limb of each cofactor.
    Table(Vec<u64>),
    Halves(Box<[Node; 2]>),
}

impl Node {
    fn new(moduli: &[u64]) -> Self {
        checkpoint(moduli.len() * LONGEST_TABLE);
        if moduli.len() > LONGEST_TABLE {
            let (left, right) = moduli.split_at(moduli.len() / 2);
            let halves = [Self::new(left), Self::new(right)];
            let modulus = Integer::from(&halves[0].modulus * &halves[1].modulus);
            return Self { modulus, words: moduli.len(), sum: Sum::Halves(Box::new(halves)) };
        }
        let modulus = moduli.iter().fold(Integer::from(1), |product, &m| product * m);
        let cofactors: Vec<Integer> = moduli.iter().map(|&m| Integer::from(&modulus / m)).collect();
        let limbs = cofactors.iter().map(|cofactor| cofactor.as_limbs().len()).max().unwrap_or(0);
        let row = |limb| cofactors.iter().map(move |cofactor| cofactor.as_limbs().get(limb).copied().unwrap_or(0));
        Self { modulus, words: moduli.len(), sum: Sum::Table((0..limbs).flat_map(row).collect()) }
    }

    /// total ← Σ yᵢ·modulus/mᵢ.
    fn add_up(&self, y: &[u64], total: &mut Integer, limbs: &mut Vec<u64>) {
        checkpoint(self.words * self.words.min(LONGEST_TABLE));
        match &self.sum {
            Sum::Table(table) => {
                let mut sum = WideSum::default();
                limbs.clear();
                for row in table.chunks_exact(self.words) {
                    sum.add_products(row, y);
                    limbs.push(sum.shift_out());
                }
                limbs.extend([sum.shift_out(), sum.shift_out()]);
                total.assign_digits(limbs, Order::Lsf);
            }
            Sum::Halves(halves) => {
                let [left, right] = &**halves;
                let mut other = Integer::new();
                left.add_up(&y[..left.words], total, limbs);
                right.add_up(&y[left.words..], &mut other, limbs);
                *total *= &right.modulus;
                *total += &other * &left.modulus;
            }
        }
    }
}

impl Crt {
    pub fn new(fields: Vec<PrimeField>) -> Self {
        let (mut moduli, mut places) = (Vec::new(), Vec::new());
        let mut primes = fields.iter().map(PrimeField::modulus).peekable();
        while let Some(p) = primes.next() {
            let partner = primes.next_if(|&q| p.max(q) < 1 << 31);
            places.push((moduli.len(), partner.unwrap_or(1)));
            places.extend(partner.map(|_| (moduli.len(), p)));
            moduli.push(p * partner.unwrap_or(1));
        }
        let tree = Node::new(&moduli);
        let inverse = |field: &PrimeField| {
            checkpoint(8 * moduli.len());
            field.inv(field.reduce(&Integer::from(&tree.modulus / field.modulus())))
        };
        let inverses = fields.iter().map(inverse).collect();
        Self { fields, inverses, places, reciprocals: moduli.iter().map(|&m| 1.0 / m as f64).collect(), tree }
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
    pub fn combine(
        &self,
        residues: &[&Residues],
        range: Range<usize>,
        weights: &[u64],
        portable: bool,
    ) -> Vec<Integer> {
        let words = self.tree.words;
        let mut y = vec![0; words * range.len()];
        for (((field, residues), &weight), &place) in self.fields.iter().zip(residues).zip(weights).zip(&self.places) {
            with_kernels!(*field, portable, |kernels| spread(kernels, residues, range.clone(), weight, place, &mut y));
        }
        let (mut total, mut limbs) = (Integer::new(), Vec::new());
        let lift = |y: &[u64]| {
            if y.iter().all(|&word| word == 0) {
                return Integer::new();
            }
            let quotient: f64 = y.iter().zip(&self.reciprocals).map(|(&word, over)| word as i64 as f64 * over).sum();
            self.tree.add_up(y, &mut total, &mut limbs);
            total -= &self.tree.modulus * (quotient + 0.5) as u64;
            let mut tight = Integer::new();
            tight.assign(&total);
            tight
        };
        y.chunks_exact(words).map(lift).collect()
    }
}

/// Adds one prime's share to its word of each number in `y`.
fn spread<F: VectorField>(
    kernels: &F,
    residues: &Residues,
    range: Range<usize>,
    weight: u64,
    (word, partner): (usize, u64),
    y: &mut [u64],
) {
    let mut weighted = vec![F::word(0); range.len()];
    residues.zip(range, weighted.iter_mut(), |residue, slot| *slot = F::word(residue));
    kernels.rescale(&mut weighted, kernels.factor(weight));
    let words = y.len() / weighted.len();
    y.chunks_exact_mut(words).zip(weighted).for_each(|(y, residue)| y[word] += residue.into() * partner);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Random;

    #[test]
    fn integers_come_back_from_their_residues() {
        let mut random = Random::seeded(2);
        for count in [1, 2, 3, 40, 700] {
            let mut fields: Vec<_> = (0..count).map(|i| random.prime(if i % 5 == 4 { 62 } else { 28 })).collect();
            fields.dedup();
            let bits = fields.iter().map(|field| field.modulus().ilog2()).sum::<u32>() - 4;
            let large = Integer::from(Integer::u_pow_u(3, bits * 5 / 8));
            let numbers = [0.into(), 1.into(), (-1).into(), -large.clone(), large];
            let images = fields.iter().map(|field| {
                let mut residues = Residues::with_capacity(field, 5);
                residues.extend(numbers.iter().map(|number| field.reduce(number)));
                residues
            });
            let (images, crt) = (images.collect::<Vec<_>>(), Crt::new(fields.clone()));
            let lifted = crt.combine(&images.iter().collect::<Vec<_>>(), 0..5, &crt.weights(&(-3).into()), false);
            assert_eq!(lifted, numbers.map(|number| number * -3));
        }
    }
}

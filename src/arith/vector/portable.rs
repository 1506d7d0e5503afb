//! The kernels in plain 64-bit arithmetic.

use super::{LANES, Lanes, Operation, Program, VectorField};
use crate::arith::{PrimeField, WideSum, dense};

#[inline]
fn times(field: &PrimeField, [factor, quotient]: [u64; 2], x: u64) -> u64 {
    let estimate = ((u128::from(quotient) * u128::from(x)) >> 64) as u64;
    let product = factor.wrapping_mul(x).wrapping_sub(estimate.wrapping_mul(field.modulus()));
    product.min(product.wrapping_sub(field.modulus()))
}

impl VectorField for PrimeField {
    type Word = u64;
    type Factor = [u64; 2];

    fn scalars(&self) -> &PrimeField {
        self
    }

    fn word(residue: u64) -> u64 {
        residue
    }

    fn factor(&self, residue: u64) -> [u64; 2] {
        [residue, ((u128::from(residue) << 64) / u128::from(self.modulus())) as u64]
    }

    fn rescale(&self, target: &mut [u64], factor: [u64; 2]) {
        target.iter_mut().for_each(|t| *t = times(self, factor, *t));
    }

    #[inline]
    fn add_multiple(&self, target: &mut [u64], factor: [u64; 2], source: &[u64]) {
        target.iter_mut().zip(source).for_each(|(t, &s)| *t = self.add(*t, times(self, factor, s)));
    }

    fn multiply(&self, target: &mut [u64], source: &[u64]) {
        target.iter_mut().zip(source).for_each(|(t, &s)| *t = self.mul(*t, s));
    }

    fn add_products(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        target.iter_mut().zip(a.iter().zip(b)).for_each(|(t, (&a, &b))| *t = self.mul_add(a, b, *t));
    }

    fn butterfly(&self, low: &mut [u64], high: &mut [u64], factor: [u64; 2]) {
        for (a, b) in low.iter_mut().zip(high) {
            let product = times(self, factor, *b);
            (*a, *b) = (self.add(*a, product), self.sub(*a, product));
        }
    }

    fn inverse_butterfly(&self, low: &mut [u64], high: &mut [u64], factor: [u64; 2]) {
        for (a, b) in low.iter_mut().zip(high) {
            (*a, *b) = (self.add(*a, *b), times(self, factor, self.sub(*a, *b)));
        }
    }

    fn radix(&self) -> u64 {
        1
    }

    fn run(&self, program: &Program, constants: &[u64], slots: &mut [Lanes<u64>]) -> bool {
        for (instruction, operands) in program.steps() {
            let mut result = [0; LANES];
            if instruction.operation == Operation::NegatedInverse {
                result = slots[operands[0][1] as usize].0;
                if dense::invert_all(self, &mut result).is_none() {
                    return false;
                }
                result = result.map(|x| self.neg(x));
            } else {
                for lane in (0..LANES).step_by(2) {
                    let mut sums = [WideSum::default(); 2];
                    for &[a, b] in operands {
                        for (sum, lane) in sums.iter_mut().zip([lane, lane + 1]) {
                            let left = match instruction.operation {
                                Operation::Products => slots[a as usize].0[lane],
                                _ => constants[a as usize],
                            };
                            sum.add_product(left, slots[b as usize].0[lane]);
                        }
                    }
                    [result[lane], result[lane + 1]] = sums.map(|sum| sum.residue(self));
                }
            }
            slots[instruction.target as usize] = Lanes(result);
        }
        true
    }
}

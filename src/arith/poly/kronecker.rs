//! Dense layouts of polynomials, and their packing into one integer (Kronecker substitution).

use rug::Integer;
use rug::integer::Order;

use super::{Domain, Poly};
use crate::control::{checkpoint, reserve};

/// A box of monomials, numbered so that the lexicographic order is kept and products add their numbers.
pub(super) struct Layout {
    /// One more than the greatest exponent of each variable.
    pub sides: Vec<usize>,
    pub size: usize,
}

impl Domain {
    /// The polynomial whose coefficients fill the start of a box with these sides, in rising lexicographic order.
    pub fn fill_box(self, sides: &[usize], slots: impl IntoIterator<Item = Integer>) -> Poly {
        let (mut poly, mut monomial, slots) = (self.zero(), vec![0; sides.len()], slots.into_iter());
        poly.coefficients.reserve_exact(if sides.len() <= 1 { slots.size_hint().1.unwrap_or(0) } else { 0 });
        poly.exponents.reserve_exact(poly.coefficients.capacity() * sides.len());
        for mut c in slots {
            checkpoint(8);
            if self.normalize(&mut c) {
                poly.exponents.extend(monomial.iter().rev().copied());
                poly.coefficients.push(c);
            }
            for (e, &side) in monomial.iter_mut().zip(sides).rev() {
                *e = if *e as usize + 1 == side { 0 } else { *e + 1 };
                if *e != 0 {
                    break;
                }
            }
        }
        poly.exponents.reverse();
        poly.coefficients.reverse();
        poly
    }
}

impl Layout {
    /// The box up to these degrees, if it has at most `limit` monomials.
    pub fn new(degrees: impl IntoIterator<Item = u32>, limit: usize) -> Option<Self> {
        let sides: Vec<usize> = degrees.into_iter().map(|degree| degree as usize + 1).collect();
        let size = sides.iter().try_fold(1usize, |size, &side| size.checked_mul(side))?;
        (size <= limit).then_some(Self { sides, size })
    }

    #[inline]
    pub fn index(&self, monomial: &[u32]) -> usize {
        monomial.iter().zip(&self.sides).fold(0, |index, (&e, side)| index * side + e as usize)
    }

    /// The coefficients as words, up to the leading one of a nonzero polynomial.
    pub fn spread(&self, poly: &Poly, word: impl Fn(&Integer) -> u64) -> Vec<u64> {
        let length = self.index(poly.monomial(0)) + 1;
        reserve(8 * (length + poly.words()));
        let mut slots = vec![0; length];
        poly.terms().for_each(|(monomial, c)| slots[self.index(monomial)] = word(c));
        slots
    }

    /// Σ c·2^(64·width·number) over the terms of a nonzero polynomial.
    pub fn pack(&self, poly: &Poly, width: usize) -> Integer {
        let length = (self.index(poly.monomial(0)) + 1) * width;
        reserve(length.saturating_mul(24));
        let part = |negative: bool| {
            let mut limbs = vec![0u64; length];
            for (monomial, c) in poly.terms().filter(|(_, c)| c.is_negative() == negative) {
                limbs[self.index(monomial) * width..][..c.as_limbs().len()].copy_from_slice(c.as_limbs());
            }
            Integer::from_digits(&limbs, Order::Lsf)
        };
        part(false) - part(true)
    }

    /// The inverse of [`pack`](Self::pack), for coefficients below 2^(64·width − 1) in magnitude.
    pub fn unpack(&self, domain: Domain, packed: &Integer, width: usize) -> Poly {
        let base = Integer::from(1) << (64 * width);
        let (mut slots, mut carry) = (Vec::new(), false);
        for limbs in packed.as_limbs().chunks(width) {
            checkpoint(16 + width);
            let mut c = Integer::from_digits(limbs, Order::Lsf) + u32::from(carry);
            carry = c.significant_digits::<bool>() >= 64 * width;
            if carry {
                c -= &base;
            }
            slots.push(if packed.is_negative() { -c } else { c });
        }
        if carry {
            slots.push(packed.signum_ref().into());
        }
        slots.truncate(self.size);
        domain.fill_box(&self.sides, slots)
    }
}

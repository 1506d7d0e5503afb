//! Products and powers of polynomials.

use std::ops::{Mul, Range};

use rug::Integer;

use super::Poly;
use super::kronecker::Layout;
use crate::control::limits::MAX_DEGREE;
use crate::control::{Error, abandon, checkpoint, reserve};

/// GMP cannot be interrupted, so one call gets at most this many limbs: under a tenth of a second.
pub(super) const LONGEST_PACKING: usize = 1 << 18;

pub(super) fn checked_degree(degree: u64) -> u32 {
    if degree > u64::from(MAX_DEGREE) {
        abandon(Error::limit(format!("a degree of {degree} is above the limit of {MAX_DEGREE}")));
    }
    degree as u32
}

impl Mul for &Poly {
    type Output = Poly;

    fn mul(self, other: &Poly) -> Poly {
        debug_assert_eq!(self.domain, other.domain);
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        match short.len() {
            0 => return self.domain.zero(),
            1 => return long.times_term(short.monomial(0), short.leading_coefficient()),
            _ => {}
        }
        let pairs = short.len().saturating_mul(long.len());
        // In many variables most of the box stays empty, so it may not be far larger than the factors.
        let slots = pairs.saturating_mul(4).min((1 << 20) + 16 * long.len());
        let degree = |v| checked_degree(u64::from(short.degree(v)) + u64::from(long.degree(v)));
        let Some(layout) = Layout::new((0..self.domain.variables).map(degree), slots) else {
            return short.split_product(long);
        };
        let (short_bits, long_bits) = (short.bits(), long.bits());
        let width = (short_bits + long_bits + short.len().ilog2() as usize + 2).div_ceil(64);
        // Packing pads the smaller coefficients to the width of the product's.
        let imbalance = (width / (short_bits.min(long_bits) / 64 + 1)).min(32);
        if pairs < layout.size * (2 + imbalance) {
            short.schoolbook(long, &layout, width)
        } else if layout.size.saturating_mul(width) <= LONGEST_PACKING {
            reserve(64 * layout.size * width);
            checkpoint(56 * layout.size * width);
            layout.unpack(self.domain, &(layout.pack(short, width) * layout.pack(long, width)), width)
        } else {
            long.split_product(short)
        }
    }
}

impl Poly {
    /// The product with c·x^monomial.
    pub fn times_term(&self, monomial: &[u32], c: &Integer) -> Poly {
        let mut product = self.scaled(c);
        for (e, &more) in product.exponents.iter_mut().zip(monomial.iter().cycle()) {
            *e = checked_degree(u64::from(*e) + u64::from(more));
        }
        product
    }

    fn schoolbook(&self, other: &Poly, layout: &Layout, width: usize) -> Poly {
        reserve(layout.size.saturating_mul(16 + 8 * width));
        let mut slots = vec![Integer::new(); layout.size];
        let places: Vec<usize> = other.terms().map(|(monomial, _)| layout.index(monomial)).collect();
        for (monomial, a) in self.terms() {
            let slots = &mut slots[layout.index(monomial)..];
            for (&place, b) in places.iter().zip(&other.coefficients) {
                checkpoint(8 + a.as_limbs().len() * b.as_limbs().len());
                slots[place] += a * b;
            }
        }
        self.domain.fill_box(&layout.sides, slots)
    }

    /// Multiplies by each half of `self`, with their common power of the variables taken out to keep them dense.
    fn split_product(&self, other: &Poly) -> Poly {
        reserve(8 * self.words());
        let part = |terms: Range<usize>| {
            let variables = self.domain.variables;
            let mut half = Poly {
                domain: self.domain,
                exponents: self.exponents[terms.start * variables..terms.end * variables].into(),
                coefficients: self.coefficients[terms].into(),
            };
            let lowest = half.remove_monomial_content();
            (&half * other).times_term(&lowest, Integer::ONE)
        };
        part(0..self.len() / 2) + &part(self.len() / 2..self.len())
    }

    /// Divides by the greatest monomial that divides every term, and returns that monomial.
    pub(super) fn remove_monomial_content(&mut self) -> Vec<u32> {
        let lowest = |v: usize| self.terms().map(|(monomial, _)| monomial[v]).min().unwrap_or(0);
        let lowest: Vec<u32> = (0..self.domain.variables).map(lowest).collect();
        self.exponents.iter_mut().zip(lowest.iter().cycle()).for_each(|(e, low)| *e -= low);
        lowest
    }

    pub fn pow(&self, exponent: u32) -> Poly {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(self.domain.one(), |power, bit| {
            let square = &power * &power;
            if exponent >> bit & 1 == 1 { &square * self } else { square }
        })
    }
}

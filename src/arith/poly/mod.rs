//! Sparse polynomials in any number of variables, over the integers or GF(p).

mod brown;
mod division;
mod gcd;
mod kronecker;
mod product;
mod substitution;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::ops::{Add, Neg, Sub};

use rug::Integer;
use rug::ops::{NegAssign, RemRoundingAssign};
use smallvec::{SmallVec, smallvec};

use super::PrimeField;
use crate::control::{checkpoint, reserve};

/// Where polynomials live: Z[x₀, x₁, …] for modulus 0, and otherwise GF(modulus)[x₀, x₁, …].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Domain {
    pub modulus: u64,
    pub variables: usize,
}

impl Domain {
    pub fn field(self) -> Option<PrimeField> {
        (self.modulus != 0).then(|| PrimeField::new(self.modulus))
    }

    pub fn zero(self) -> Poly {
        Poly { domain: self, exponents: SmallVec::new(), coefficients: SmallVec::new() }
    }

    pub fn one(self) -> Poly {
        self.constant(1)
    }

    #[inline]
    pub fn constant(self, value: impl Into<Integer>) -> Poly {
        let mut value = value.into();
        if !self.normalize(&mut value) {
            return self.zero();
        }
        let exponents = match self.variables {
            few @ ..=4 => SmallVec::from_buf_and_len([0; 4], few),
            many => smallvec![0; many],
        };
        Poly { domain: self, exponents, coefficients: SmallVec::from_buf([value]) }
    }

    pub fn variable(self, index: usize) -> Poly {
        self.power(index, 1)
    }

    /// A power of one variable.
    pub fn power(self, index: usize, exponent: u32) -> Poly {
        let mut poly = self.one();
        poly.exponents[index] = exponent;
        poly
    }

    /// The sum of terms in any order. Term i has the exponents `exponents[i·variables..][..variables]`.
    pub fn sum_of_terms(self, exponents: &[u32], mut coefficients: Vec<Integer>) -> Poly {
        let monomial = |term: usize| &exponents[term * self.variables..][..self.variables];
        let mut order: Vec<usize> = (0..coefficients.len()).collect();
        checkpoint(16 * order.len());
        order.sort_by(|&a, &b| monomial(b).cmp(monomial(a)));
        let mut poly = self.zero();
        poly.exponents.reserve_exact(exponents.len());
        poly.coefficients.reserve_exact(order.len());
        for like in order.chunk_by(|&a, &b| monomial(a) == monomial(b)) {
            checkpoint(16);
            let first = std::mem::take(&mut coefficients[like[0]]);
            poly.push(monomial(like[0]), like[1..].iter().fold(first, |sum, &term| sum + &coefficients[term]));
        }
        poly
    }

    /// Brings a coefficient into `0..modulus`, and tells whether it is nonzero.
    #[inline]
    fn normalize(self, c: &mut Integer) -> bool {
        if self.modulus != 0 && (c.is_negative() || c.to_u64().is_none_or(|word| word >= self.modulus)) {
            c.rem_euc_assign(self.modulus);
        }
        !c.is_zero()
    }
}

/// A polynomial. Its terms are nonzero, and fall in lexicographic order with x₀ first.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Poly {
    domain: Domain,
    /// Many polynomials are single terms, which take no room of their own on the heap.
    exponents: SmallVec<[u32; 4]>,
    coefficients: SmallVec<[Integer; 1]>,
}

impl Clone for Poly {
    /// `SmallVec` clones through an iterator, which takes longer than a single term does.
    #[inline]
    fn clone(&self) -> Self {
        let coefficients = match &self.coefficients[..] {
            [] => SmallVec::new(),
            [only] => SmallVec::from_buf([only.clone()]),
            many => SmallVec::from_vec(many.to_vec()),
        };
        Self { domain: self.domain, exponents: SmallVec::from_slice(&self.exponents), coefficients }
    }
}

impl Poly {
    pub fn domain(&self) -> Domain {
        self.domain
    }

    /// Appends a term that is smaller than all so far. A zero coefficient is dropped.
    #[inline]
    pub fn push(&mut self, monomial: &[u32], mut coefficient: Integer) {
        debug_assert!(self.is_zero() || self.monomial(self.len() - 1) > monomial);
        if self.domain.normalize(&mut coefficient) {
            monomial.iter().for_each(|&e| self.exponents.push(e));
            self.coefficients.push(coefficient);
        }
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    pub fn is_one(&self) -> bool {
        self.is_constant() && self.coefficients.first().is_some_and(|c| *c == 1)
    }

    /// Free of all variables; zero is constant.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1 && self.exponents.iter().all(|&e| e == 0)
    }

    #[inline]
    pub fn monomial(&self, term: usize) -> &[u32] {
        &self.exponents[term * self.domain.variables..][..self.domain.variables]
    }

    pub fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    /// Exponents and coefficient of each term, the leading one first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &Integer)> + ExactSizeIterator + Clone {
        self.coefficients.iter().enumerate().map(|(term, c)| (self.monomial(term), c))
    }

    /// The coefficient of the leading term of a nonzero polynomial.
    pub fn leading_coefficient(&self) -> &Integer {
        &self.coefficients[0]
    }

    /// The degree in one variable; 0 for zero.
    pub fn degree(&self, variable: usize) -> u32 {
        let candidates = if variable == 0 { 1 } else { self.len() };
        self.terms().take(candidates).map(|(monomial, _)| monomial[variable]).max().unwrap_or(0)
    }

    pub fn degrees(&self) -> Vec<u32> {
        (0..self.domain.variables).map(|variable| self.degree(variable)).collect()
    }

    /// The bits of the largest coefficient.
    pub fn bits(&self) -> usize {
        self.coefficients.iter().map(|c| c.significant_digits::<bool>()).max().unwrap_or(0)
    }

    /// About how many words the polynomial takes: a measure of size and of linear work.
    pub fn words(&self) -> usize {
        self.coefficients.iter().map(|c| c.as_limbs().len() + 5).sum::<usize>() + self.exponents.len() / 2
    }

    /// The polynomial with the same monomials, and coefficients given by `change`, in a domain with as many variables.
    pub fn map_coefficients(&self, domain: Domain, mut change: impl FnMut(&[u32], &Integer) -> Integer) -> Poly {
        let mut poly = domain.zero();
        poly.exponents.reserve_exact(self.exponents.len());
        poly.coefficients.reserve_exact(self.len());
        for (monomial, c) in self.terms() {
            let changed = change(monomial, c);
            checkpoint(8 + 8 * changed.as_limbs().len());
            poly.push(monomial, changed);
        }
        poly
    }

    pub fn scaled(&self, factor: &Integer) -> Poly {
        reserve((self.len() * 8).saturating_mul(factor.as_limbs().len()));
        self.map_coefficients(self.domain, |_, c| Integer::from(c * factor))
    }

    /// What to divide by to make the leading coefficient positive, or 1 over GF(p). For a nonzero polynomial.
    pub fn unit(&self) -> Poly {
        let lead = self.leading_coefficient();
        self.domain.constant(if self.domain.modulus == 0 { lead.signum_ref().into() } else { lead.clone() })
    }

    /// The associate with a positive leading coefficient, or the monic one over GF(p).
    pub fn normalized(self) -> Poly {
        match self.coefficients.first() {
            Some(lead) if lead.is_negative() => -self,
            Some(lead) if self.domain.modulus != 0 && *lead != 1 => self.div_exact(&self.unit()),
            _ => self,
        }
    }

    fn merged(self, other: &Poly, subtract: bool) -> Poly {
        debug_assert_eq!(self.domain, other.domain);
        if other.is_zero() {
            return self;
        }
        checkpoint(self.len());
        reserve(8 * other.words());
        let Poly { domain, exponents, coefficients } = self;
        let signed = |c: &Integer| if subtract { Integer::from(-c) } else { c.clone() };
        let mut sum = domain.zero();
        sum.coefficients.reserve(coefficients.len().max(other.len()));
        sum.exponents.reserve(exponents.len().max(other.exponents.len()));
        let mut theirs = other.terms().peekable();
        for (term, mut c) in coefficients.into_iter().enumerate() {
            let monomial = &exponents[term * domain.variables..][..domain.variables];
            while let Some(&(their_monomial, their_c)) = theirs.peek() {
                match their_monomial.cmp(monomial) {
                    Ordering::Less => break,
                    Ordering::Greater => sum.push(their_monomial, signed(their_c)),
                    Ordering::Equal if subtract => c -= their_c,
                    Ordering::Equal => c += their_c,
                }
                theirs.next();
            }
            sum.push(monomial, c);
        }
        theirs.for_each(|(monomial, c)| sum.push(monomial, signed(c)));
        sum
    }
}

impl Add<&Poly> for Poly {
    type Output = Poly;
    fn add(self, other: &Poly) -> Poly {
        self.merged(other, false)
    }
}

impl Sub<&Poly> for Poly {
    type Output = Poly;
    fn sub(self, other: &Poly) -> Poly {
        self.merged(other, true)
    }
}

impl Neg for Poly {
    type Output = Poly;
    fn neg(mut self) -> Poly {
        for c in &mut self.coefficients {
            c.neg_assign();
            self.domain.normalize(c);
        }
        self
    }
}

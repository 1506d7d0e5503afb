//! The fields over which the solvers of systems run.

use std::cell::RefCell;

use super::Polynomials;
use crate::arith::{Domain, Fraction, Poly, PrimeField, Random};
use crate::control::{checkpoint, reserve};

/// A field, or a product of fields.
pub(crate) trait Field {
    type Element: Clone + PartialEq;

    fn integer(&self, value: i64) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn sum(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn negative(&self, a: &Self::Element) -> Self::Element;
    /// `None` for zero and for a zero divisor.
    fn reciprocal(&self, a: &Self::Element) -> Option<Self::Element>;

    fn zero(&self) -> Self::Element {
        self.integer(0)
    }

    /// `target += factor·source`, over the shorter of the two.
    fn accumulate(&self, target: &mut [Self::Element], factor: &Self::Element, source: &[Self::Element]) {
        for (own, other) in target.iter_mut().zip(source).filter(|(_, other)| !self.is_zero(other)) {
            *own = self.sum(own, &self.product(factor, other));
        }
    }

    /// A power of an element, which is invertible if the exponent is negative.
    fn raised(&self, base: &Self::Element, exponent: i64) -> Self::Element {
        let base = if exponent < 0 { self.reciprocal(base).expect("the base is invertible") } else { base.clone() };
        let exponent = exponent.unsigned_abs();
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(self.integer(1), |power, bit| {
            let square = self.product(&power, &power);
            if exponent >> bit & 1 == 1 { self.product(&square, &base) } else { square }
        })
    }

    /// Brings rows of one length to reduced echelon form, drops the zero ones, and gives the pivot columns.
    fn echelon(&self, rows: &mut Vec<Vec<Self::Element>>) -> Option<Vec<usize>> {
        let mut pivots = Vec::new();
        for column in 0..rows.first().map_or(0, Vec::len) {
            let done = pivots.len();
            let Some(found) = (done..rows.len()).find(|&row| !self.is_zero(&rows[row][column])) else { continue };
            let (old, mut pivot) = (rows.remove(found), vec![self.zero(); column]);
            pivot.resize(old.len(), self.zero());
            self.accumulate(&mut pivot, &self.reciprocal(&old[column])?, &old);
            for row in rows.iter_mut().filter(|row| !self.is_zero(&row[column])) {
                let factor = self.negative(&row[column]);
                self.accumulate(&mut row[column..], &factor, &pivot[column..]);
            }
            rows.insert(done, pivot);
            pivots.push(column);
        }
        rows.truncate(pivots.len());
        Some(pivots)
    }
}

/// A field that stands for the constants of a ring: the rational functions of its parameters.
pub(crate) trait Constants: Field {
    /// `None` at a pole.
    fn constant(&self, value: &Fraction) -> Option<Self::Element>;
    /// The coefficients of a polynomial in one variable; `None` if the leading one vanishes here.
    fn dense(&self, poly: &Poly, variable: usize) -> Option<Vec<Self::Element>>;
}

/// GF(p), with a value for each parameter.
#[derive(Clone, Debug)]
pub(crate) struct Specialized {
    pub field: PrimeField,
    /// One value for each variable of the domain.
    pub point: Vec<u64>,
}

impl Specialized {
    pub fn random(field: PrimeField, domain: Domain, random: &mut Random) -> Self {
        Self { field, point: (0..domain.variables).map(|_| random.below(field.modulus())).collect() }
    }
}

impl Field for Specialized {
    type Element = u64;

    fn integer(&self, value: i64) -> u64 {
        value.rem_euclid(self.field.modulus() as i64) as u64
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    #[inline]
    fn sum(&self, a: &u64, b: &u64) -> u64 {
        self.field.add(*a, *b)
    }

    #[inline]
    fn product(&self, a: &u64, b: &u64) -> u64 {
        self.field.mul(*a, *b)
    }

    #[inline]
    fn negative(&self, a: &u64) -> u64 {
        self.field.neg(*a)
    }

    fn reciprocal(&self, a: &u64) -> Option<u64> {
        checkpoint(64);
        (*a != 0).then(|| self.field.inv(*a))
    }

    fn accumulate(&self, target: &mut [u64], factor: &u64, source: &[u64]) {
        checkpoint(8 + source.len());
        self.field.add_scaled(target, *factor, source);
    }
}

impl Constants for Specialized {
    fn constant(&self, value: &Fraction) -> Option<u64> {
        value.value(&self.field, &self.point)
    }

    fn dense(&self, poly: &Poly, variable: usize) -> Option<Vec<u64>> {
        let image = poly.restricted(&self.field, variable, &self.point);
        (poly.is_zero() || image.len() > poly.degree(variable) as usize).then_some(image)
    }
}

/// The constants themselves.
pub(crate) struct Generic(pub Domain);

impl Field for Generic {
    type Element = Fraction;

    fn integer(&self, value: i64) -> Fraction {
        self.0.constant(value).into()
    }

    fn is_zero(&self, a: &Fraction) -> bool {
        checkpoint(1);
        a.is_zero()
    }

    fn sum(&self, a: &Fraction, b: &Fraction) -> Fraction {
        if a.is_zero() { b.clone() } else { a + b }
    }

    fn product(&self, a: &Fraction, b: &Fraction) -> Fraction {
        a * b
    }

    fn negative(&self, a: &Fraction) -> Fraction {
        -a.clone()
    }

    fn reciprocal(&self, a: &Fraction) -> Option<Fraction> {
        (!a.is_zero()).then(|| a.inverse())
    }
}

impl Constants for Generic {
    fn constant(&self, value: &Fraction) -> Option<Fraction> {
        Some(value.clone())
    }

    fn dense(&self, poly: &Poly, variable: usize) -> Option<Vec<Fraction>> {
        let length = poly.degree(variable) as usize + usize::from(!poly.is_zero());
        reserve(length.saturating_mul(size_of::<Fraction>()));
        let mut coefficients = vec![self.zero(); length];
        poly.split(variable).into_iter().for_each(|(power, part)| coefficients[power as usize] = part.into());
        Some(coefficients)
    }
}

/// F[x]/(f) for a squarefree f: all roots of f at once, treated as a field until a zero divisor shows a factor of f.
pub(crate) struct Quotient<'a, F: Field> {
    base: &'a F,
    modulus: &'a [F::Element],
    factor: RefCell<Option<Vec<F::Element>>>,
}

impl<'a, F: Field> Quotient<'a, F> {
    pub fn new(base: &'a F, modulus: &'a [F::Element]) -> Self {
        Self { base, modulus, factor: RefCell::new(None) }
    }

    /// The proper monic factor of f that the last failed inversion found.
    pub fn factor(&self) -> Option<Vec<F::Element>> {
        self.factor.take()
    }
}

impl<F: Field> Field for Quotient<'_, F> {
    type Element = Vec<F::Element>;

    fn integer(&self, value: i64) -> Self::Element {
        self.base.trimmed(vec![self.base.integer(value)])
    }

    fn zero(&self) -> Self::Element {
        Vec::new()
    }

    fn is_zero(&self, a: &Self::Element) -> bool {
        a.is_empty()
    }

    fn sum(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let (mut sum, short) = if a.len() < b.len() { (b.clone(), a) } else { (a.clone(), b) };
        sum.iter_mut().zip(short).for_each(|(own, other)| *own = self.base.sum(own, other));
        self.base.trimmed(sum)
    }

    fn product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.base.divided(self.base.times(a, b), self.modulus).1
    }

    fn negative(&self, a: &Self::Element) -> Self::Element {
        a.iter().map(|c| self.base.negative(c)).collect()
    }

    fn reciprocal(&self, a: &Self::Element) -> Option<Self::Element> {
        let (common, cofactor) = self.base.convergents(a, self.modulus).take_while(|(r, _)| !r.is_empty()).last()?;
        if let [unit] = &common[..] {
            return Some(self.base.times(&[self.base.reciprocal(unit)?], &cofactor));
        }
        self.factor.replace(self.base.monic(&common));
        None
    }
}

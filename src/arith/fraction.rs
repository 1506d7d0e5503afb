//! Rational functions in lowest terms.

use std::borrow::Cow;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Domain, Poly, PrimeField};

/// A quotient of coprime polynomials whose denominator is normalized. Over QQ both have integer coefficients.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fraction {
    numerator: Poly,
    /// `None` stands for 1.
    denominator: Option<Box<Poly>>,
}

impl From<Poly> for Fraction {
    fn from(numerator: Poly) -> Self {
        Self { numerator, denominator: None }
    }
}

impl Fraction {
    /// Reduces a quotient whose denominator is not zero.
    pub fn new(numerator: Poly, denominator: Poly) -> Self {
        assert!(!denominator.is_zero());
        if denominator.is_one() || numerator.is_zero() {
            return numerator.into();
        }
        let common = numerator.gcd(&denominator);
        if common.is_one() {
            return Self::from_coprime(numerator, denominator);
        }
        Self::from_coprime(numerator.div_exact(&common), denominator.div_exact(&common))
    }

    fn from_coprime(mut numerator: Poly, mut denominator: Poly) -> Self {
        let unit = denominator.unit();
        if !unit.is_one() {
            (numerator, denominator) = (numerator.div_exact(&unit), denominator.div_exact(&unit));
        }
        let needed = !denominator.is_one() && !numerator.is_zero();
        Self { numerator, denominator: needed.then(|| Box::new(denominator)) }
    }

    pub fn domain(&self) -> Domain {
        self.numerator.domain()
    }

    pub fn numerator(&self) -> &Poly {
        &self.numerator
    }

    pub fn denominator(&self) -> Cow<'_, Poly> {
        self.denominator.as_deref().map_or_else(|| Cow::Owned(self.domain().one()), Cow::Borrowed)
    }

    /// Numerator and denominator.
    pub fn into_parts(self) -> (Poly, Poly) {
        let denominator = self.denominator.map_or_else(|| self.numerator.domain().one(), |poly| *poly);
        (self.numerator, denominator)
    }

    /// Whether the denominator is 1, so that not even an integer stands in it.
    pub fn is_integral(&self) -> bool {
        self.denominator.is_none()
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.is_integral() && self.numerator.is_one()
    }

    /// Free of all variables.
    pub fn is_constant(&self) -> bool {
        self.numerator.is_constant() && self.denominator.as_deref().is_none_or(Poly::is_constant)
    }

    pub fn depends_on(&self, variable: usize) -> bool {
        self.numerator.degree(variable) > 0 || self.denominator.as_ref().is_some_and(|poly| poly.degree(variable) > 0)
    }

    /// The inverse of a nonzero fraction.
    pub fn inverse(&self) -> Self {
        Self::from_coprime(self.denominator().into_owned(), self.numerator.clone())
    }

    pub fn pow(&self, exponent: u32) -> Self {
        Self::from_coprime(self.numerator.pow(exponent), self.denominator().pow(exponent))
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let Some(bottom) = self.denominator.as_deref() else { return self.numerator.derivative(variable).into() };
        let top = &self.numerator.derivative(variable) * bottom - &(&self.numerator * &bottom.derivative(variable));
        Self::new(top, bottom * bottom)
    }

    /// The image under a map of polynomials that keeps coprime ones coprime.
    pub fn under_automorphism(&self, map: impl Fn(&Poly) -> Poly) -> Self {
        match self.denominator.as_deref() {
            Some(bottom) => Self::from_coprime(map(&self.numerator), map(bottom)),
            None => map(&self.numerator).into(),
        }
    }

    /// The value at xᵢ = imagesᵢ, which lie in `target`; `None` at a pole.
    pub fn substituted(&self, target: Domain, images: &[Fraction]) -> Option<Self> {
        let images: Vec<(Poly, Poly)> = images.iter().cloned().map(Fraction::into_parts).collect();
        let parts = [&self.numerator, &self.denominator()];
        let degrees: Vec<u32> = (0..images.len()).map(|v| parts[0].degree(v).max(parts[1].degree(v))).collect();
        let [top, bottom] = parts.map(|poly| poly.homogeneous_value(target, &images, &degrees));
        (!bottom.is_zero()).then(|| Self::new(top, bottom))
    }

    /// The image in GF(p) at a point; `None` at a pole.
    pub fn value(&self, field: &PrimeField, point: &[u64]) -> Option<u64> {
        let top = self.numerator.value(field, point);
        let Some(bottom) = &self.denominator else { return Some(top) };
        let bottom = bottom.value(field, point);
        (bottom != 0).then(|| field.mul(top, field.inv(bottom)))
    }

    /// The normalized lcm of the denominators.
    pub fn common_denominator<'a>(domain: Domain, fractions: impl IntoIterator<Item = &'a Fraction>) -> Poly {
        let denominators = fractions.into_iter().filter_map(|fraction| fraction.denominator.as_deref());
        denominators.fold(domain.one(), |common, next| {
            if common == *next || common.divide(next).is_some() { common } else { common.lcm(next) }
        })
    }

    /// The product with a multiple of the denominator.
    pub fn cleared(&self, multiple: &Poly) -> Poly {
        match self.denominator.as_deref() {
            Some(bottom) if bottom == multiple => self.numerator.clone(),
            Some(bottom) => &self.numerator * &multiple.div_exact(bottom),
            None if multiple.is_one() => self.numerator.clone(),
            None => &self.numerator * multiple,
        }
    }

    /// A sum or difference, with gcds of the denominators alone where those are coprime (Henrici 1956).
    fn combined(&self, other: &Self, combine: fn(Poly, &Poly) -> Poly) -> Self {
        if self.is_integral() && other.is_integral() {
            return combine(self.numerator.clone(), &other.numerator).into();
        }
        let (left, right) = (self.denominator(), other.denominator());
        let common = left.gcd(&right);
        let (left_rest, right_rest) = (left.div_exact(&common), right.div_exact(&common));
        let top = combine(&self.numerator * &right_rest, &(&other.numerator * &left_rest));
        let (top, common) = Self::new(top, common).into_parts();
        Self::from_coprime(top, &(&left_rest * &right_rest) * &common)
    }
}

impl Add for &Fraction {
    type Output = Fraction;
    fn add(self, other: &Fraction) -> Fraction {
        self.combined(other, |a, b| a + b)
    }
}

impl Sub for &Fraction {
    type Output = Fraction;
    fn sub(self, other: &Fraction) -> Fraction {
        self.combined(other, |a, b| a - b)
    }
}

impl Mul for &Fraction {
    type Output = Fraction;
    fn mul(self, other: &Fraction) -> Fraction {
        if self.is_integral() && other.is_integral() {
            return (&self.numerator * &other.numerator).into();
        }
        let [(a, b), (c, d)] = [(self, other), (other, self)]
            .map(|(top, bottom)| Fraction::new(top.numerator.clone(), bottom.denominator().into_owned()).into_parts());
        Fraction::from_coprime(&a * &c, &b * &d)
    }
}

impl Div for &Fraction {
    type Output = Fraction;
    fn div(self, divisor: &Fraction) -> Fraction {
        self.mul(&divisor.inverse())
    }
}

impl Neg for Fraction {
    type Output = Fraction;
    fn neg(self) -> Fraction {
        Fraction { numerator: -self.numerator, denominator: self.denominator }
    }
}

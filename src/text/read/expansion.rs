//! Bounds on what products and powers grow to, so that a short text cannot ask for a huge computation.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::source::{Fault, Parsed};
use crate::arith::{Fraction, Poly};
use crate::control::limits::{EXPANSION_PER_BYTE, MAX_EXPANSION, MAX_EXPONENT};
use crate::control::{checkpoint, reserve};
use crate::ring::{Operator, Ring, Twist};

/// The bytes of a term, apart from its digits.
const TERM_BYTES: f64 = 48.0;
/// A derivation rewrites a byte this much faster than a long multiplication makes one.
const DERIVATION_DISCOUNT: f64 = 3.0;
/// Sparse quotients of a lower degree are taken to stay sparse.
const LONGEST_GAP: f64 = 300_000.0;

/// The bytes by which the values in a text may still grow.
pub(super) struct Allowance(AtomicUsize);

impl Allowance {
    pub fn new(text: &str) -> Self {
        Self(AtomicUsize::new(MAX_EXPANSION + EXPANSION_PER_BYTE * text.len()))
    }

    pub fn spend(&self, at: usize, bytes: f64) -> Parsed<()> {
        let bytes = bytes as usize;
        if self.0.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).is_err() {
            let message = format!(
                "multiplied out, the powers and products are above the limit of {MAX_EXPANSION} bytes \
                 and {EXPANSION_PER_BYTE} more for each byte of text"
            );
            return Err(Fault::limit(at, message));
        }
        reserve(bytes.saturating_mul(4));
        Ok(())
    }
}

/// The size of an operator.
#[derive(Clone)]
pub(super) struct Shape {
    /// The terms of all numerators, and of all denominators, where a lone term counts only once.
    terms: [f64; 2],
    /// For each variable and operator, the greatest power less the least.
    spans: Vec<f64>,
    /// The greatest absolute value of an exponent.
    exponent: f64,
    /// log₂ of the sum of the absolute values of the numbers; 0 over GF(p).
    bits: f64,
    /// The products of two terms that it takes to compute.
    work: f64,
}

fn polynomials(c: &Fraction) -> impl Iterator<Item = std::borrow::Cow<'_, Poly>> {
    [std::borrow::Cow::Borrowed(c.numerator())].into_iter().chain((!c.is_integral()).then(|| c.denominator()))
}

/// log₂ of the sum of the absolute values of the coefficients, or a little more.
fn norm(poly: &Poly) -> f64 {
    match poly.bits() {
        _ if poly.domain().modulus != 0 || poly.is_zero() => 0.0,
        ..=64 => poly.coefficients().iter().map(|c| c.to_f64().abs()).sum::<f64>().log2(),
        bits => bits as f64 + (poly.len() as f64).log2(),
    }
}

impl Shape {
    pub fn of(ring: &Ring, operator: &Operator) -> Self {
        let mut ranges = vec![(i64::MAX, i64::MIN); ring.variables().len() + ring.operators().len()];
        let (mut terms, mut bits) = ([0, 1], 0.0f64);
        for term in operator.terms() {
            for (side, poly) in polynomials(&term.coefficient).enumerate() {
                checkpoint(8 * poly.len());
                terms[side] += poly.len() - side;
                for (monomial, _) in poly.terms() {
                    let exponents = monomial.iter().map(|&e| i64::from(e)).chain(term.powers.iter().copied());
                    ranges.iter_mut().zip(exponents).for_each(|(range, e)| *range = (range.0.min(e), range.1.max(e)));
                }
            }
            bits = bits.max(polynomials(&term.coefficient).map(|poly| norm(&poly)).sum());
        }
        let ranges =
            ranges.into_iter().map(|(low, high)| if low > high { (0.0, 0.0) } else { (low as f64, high as f64) });
        let spread = if ring.characteristic() == 0 { (operator.terms().len().max(1) as f64).log2() } else { 0.0 };
        Self {
            terms: terms.map(|count| count as f64),
            exponent: ranges.clone().map(|(low, high)| high.max(-low)).fold(0.0, f64::max),
            spans: ranges.map(|(low, high)| high - low).collect(),
            bits: bits + spread,
            work: 0.0,
        }
    }

    pub fn bytes(&self) -> f64 {
        (self.terms[0] + self.terms[1] - 1.0) * (TERM_BYTES + self.bits / 8.0) + self.work
    }

    pub fn check_exponents(&self, at: usize) -> Parsed<()> {
        if self.exponent > f64::from(MAX_EXPONENT) { Err(Fault::huge_exponent(at)) } else { Ok(()) }
    }

    /// No polynomial has more terms than its spans have room for.
    fn capped(self) -> Self {
        let slots: f64 = self.spans.iter().map(|span| span + 1.0).product();
        Self { terms: self.terms.map(|terms| terms.min(slots)), work: self.work.min(slots), ..self }
    }

    /// A bound for the commutative product. Its exponents are checked once it is known.
    pub fn times(&self, other: &Self) -> Self {
        let spans: Vec<f64> = self.spans.iter().zip(&other.spans).map(|(a, b)| a + b).collect();
        let [mut above, below] = [0, 1].map(|side| self.terms[side] * other.terms[side]);
        let work = above + below;
        // A gcd can fill the gaps between few terms, as in (t^n − 1)/(t − 1).
        if below > 1.0 {
            above = spans.iter().copied().filter(|&span| span > LONGEST_GAP).fold(above, f64::max);
        }
        Self { terms: [above, below], spans, exponent: 0.0, bits: self.bits + other.bits, work }.capped()
    }

    /// A bound for the commutative power. That of a sum of k terms has at most binomial(n + k − 1, n) terms.
    pub fn power(&self, n: u32) -> Self {
        let terms = |n: u32| {
            self.terms.map(|k| {
                let (few, many) = ((k - 1.0).min(n.into()), (k - 1.0).max(n.into()));
                (1..=few.min(2000.0) as u32).map(|index| many / f64::from(index) + 1.0).product::<f64>()
            })
        };
        let (terms, work, n) = (terms(n), terms(n / 2).iter().map(|half| half * half).sum(), f64::from(n));
        let spans = self.spans.iter().map(|span| span * n).collect();
        Self { terms, spans, exponent: self.exponent * n, bits: self.bits * n, work }.capped()
    }
}

/// The cost, in bytes, of passing an operator over all coefficients of `right` once.
pub(super) fn step_cost(twist: &Twist, right: &Operator) -> f64 {
    let cost = |poly: &Poly| {
        let (mut terms, mut bits, mut passes) = (poly.len() as f64, norm(poly), 1.0);
        for (variable, image) in twist.images().unwrap_or_default().iter().enumerate() {
            let degree = f64::from(poly.degree(variable));
            bits += degree * polynomials(image).map(|part| norm(&part)).sum::<f64>();
            let length: usize = polynomials(image).map(|part| part.len() - 1).sum();
            if length > 0 {
                let height = polynomials(image).map(|part| part.degrees().into_iter().sum::<u32>()).max().unwrap_or(1);
                terms = terms.max((degree * f64::from(height) + 1.0).powi(length.min(poly.domain().variables) as i32));
                passes += degree / 64.0;
            }
        }
        passes * terms * (TERM_BYTES + bits / 8.0)
    };
    let term = |c: &Fraction| {
        let bytes: f64 = polynomials(c).map(|poly| cost(&poly)).sum();
        // A quotient needs a gcd at each step.
        16.0 * TERM_BYTES + if c.denominator().is_constant() { bytes } else { 16.0 * bytes }
    };
    let bytes: f64 = right.terms().iter().map(|own| term(&own.coefficient)).sum();
    if twist.images().is_some() { bytes } else { bytes / DERIVATION_DISCOUNT }
}

//! Sums of monomials, which most texts consist of, and which need no polynomial arithmetic until they are complete.

use rug::Integer;
use smallvec::SmallVec;

use crate::arith::{Domain, Fraction, Poly};
use crate::control::limits::MAX_EXPONENT;
use crate::control::{checkpoint, reserve};
use crate::ring::{Operator, Term};

/// In words.
const LONG_DENOMINATOR: usize = 64;

/// ±numerator/denominator times powers of the variables and then of the operators. `None` stands for 1.
/// Over GF(p) the numbers are reduced, and the denominator is never zero.
#[derive(Clone, Debug)]
pub(super) struct Monomial {
    pub negative: bool,
    pub numerator: Option<Integer>,
    pub denominator: Option<Integer>,
    pub exponents: SmallVec<[i32; 4]>,
}

impl Monomial {
    #[inline]
    pub fn one(names: usize) -> Self {
        let exponents =
            if names <= 4 { SmallVec::from_buf_and_len([0; 4], names) } else { SmallVec::from_elem(0, names) };
        Self { negative: false, numerator: None, denominator: None, exponents }
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.as_ref().is_some_and(Integer::is_zero)
    }

    /// The powers of the operators, if there is no other factor.
    pub fn operators_alone(&self, domain: Domain) -> Option<&[i32]> {
        let (variables, operators) = self.exponents.split_at(domain.variables);
        let is_bare = !self.negative && self.numerator.is_none() && self.denominator.is_none();
        (is_bare && variables.iter().all(|&e| e == 0)).then_some(operators)
    }

    /// The words of its numbers.
    #[inline]
    pub fn limbs(&self) -> usize {
        self.numerator.iter().chain(&self.denominator).map(|number| number.as_limbs().len()).sum()
    }

    /// The commutative inverse of a nonzero monomial.
    pub fn invert(&mut self) {
        std::mem::swap(&mut self.numerator, &mut self.denominator);
        self.exponents.iter_mut().for_each(|e| *e = -*e);
    }

    /// The commutative product. False if an exponent passes the limit.
    #[inline]
    pub fn multiply(&mut self, other: &Monomial, modulus: u64) -> bool {
        self.negative ^= other.negative;
        for (own, factor) in [(&mut self.numerator, &other.numerator), (&mut self.denominator, &other.denominator)] {
            match (own.as_mut(), factor) {
                (_, None) => {}
                (None, _) => own.clone_from(factor),
                (Some(own), Some(factor)) => {
                    checkpoint(own.as_limbs().len().saturating_mul(factor.as_limbs().len()));
                    *own *= factor;
                    if modulus != 0 {
                        *own %= modulus;
                    }
                }
            }
        }
        self.exponents.iter_mut().zip(&other.exponents).all(|(own, more)| {
            *own += more;
            own.abs() <= MAX_EXPONENT
        })
    }
}

/// The sum of monomials in any order.
pub(super) fn sum(domain: Domain, monomials: &mut [Monomial]) -> Operator {
    let variables = domain.variables;
    checkpoint(16 * monomials.len());
    monomials.sort_by(|a, b| b.exponents[variables..].cmp(&a.exponents[variables..]));
    let is_like = |a: &Monomial, b: &Monomial| a.exponents[variables..].iter().eq(&b.exponents[variables..]);
    let mut terms = Vec::with_capacity(monomials.chunk_by(is_like).count());
    let term = |like: &mut [Monomial]| Term {
        powers: match like[0].exponents[variables..] {
            [power] => SmallVec::from_buf([power.into()]),
            ref powers => powers.iter().copied().map(i64::from).collect(),
        },
        coefficient: coefficient(domain, like),
    };
    terms.extend(monomials.chunk_by_mut(is_like).map(term));
    Operator::from_terms(terms)
}

/// The sum of monomials, their operators being left out.
fn coefficient(domain: Domain, monomials: &mut [Monomial]) -> Fraction {
    let variables = domain.variables;
    let is_integral = |m: &Monomial| m.denominator.is_none() && m.exponents[..variables].iter().all(|&e| e >= 0);
    if monomials.iter().all(is_integral) {
        return polynomial(domain, monomials).into();
    }
    let mut common = Monomial::one(variables);
    let mut multiple = Integer::from(1);
    for monomial in monomials.iter() {
        // Bringing many terms to a long common denominator one by one would take quadratic time.
        if multiple.as_limbs().len() > LONG_DENOMINATOR && monomials.len() > LONG_DENOMINATOR {
            let (first, second) = monomials.split_at_mut(monomials.len() / 2);
            return &coefficient(domain, first) + &coefficient(domain, second);
        }
        common.exponents.iter_mut().zip(&monomial.exponents).for_each(|(most, &e)| *most = (*most).max(-e));
        if let Some(denominator) = monomial.denominator.as_ref().filter(|_| domain.modulus == 0) {
            checkpoint(8 * multiple.as_limbs().len() * denominator.as_limbs().len());
            if !multiple.is_divisible(denominator) {
                multiple.lcm_mut(denominator);
            }
        }
    }
    reserve(monomials.len().saturating_mul(8 * multiple.as_limbs().len()));
    let field = domain.field();
    for monomial in monomials.iter_mut() {
        checkpoint(16 + multiple.as_limbs().len() * monomial.limbs());
        let factor = match (monomial.denominator.take(), &field) {
            (Some(denominator), Some(field)) => field.inv(field.reduce(&denominator)).into(),
            (Some(denominator), None) => Integer::from(multiple.div_exact_ref(&denominator)),
            (None, _) => multiple.clone(),
        };
        monomial.numerator = Some(factor * monomial.numerator.as_ref().unwrap_or(Integer::ONE));
        monomial.exponents.iter_mut().zip(&common.exponents).for_each(|(e, more)| *e += more);
    }
    common.numerator = Some(multiple);
    Fraction::new(polynomial(domain, monomials), polynomial(domain, &mut [common]))
}

/// The sum of monomials with no denominator and no negative power of a variable.
fn polynomial(domain: Domain, monomials: &mut [Monomial]) -> Poly {
    let number = |monomial: &mut Monomial| {
        let number = monomial.numerator.take().unwrap_or_else(|| 1.into());
        if monomial.negative { -number } else { number }
    };
    if let ([only], 0) = (&mut *monomials, domain.variables) {
        return domain.constant(number(only));
    }
    let exponents = monomials.iter().flat_map(|monomial| &monomial.exponents[..domain.variables]);
    let exponents: Vec<u32> = exponents.map(|&e| e as u32).collect();
    domain.sum_of_terms(&exponents, monomials.iter_mut().map(number).collect())
}

//! The maps σ and δ of the rule X·a = σ(a)·X + δ(a).

use rug::Integer;

use super::endomorphism;
use crate::arith::{Domain, Fraction, Poly};
use crate::control::{Error, Result, reserve};

/// How an operator acts, as a ring description names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Commutative,
    Differential,
    Euler,
    Shift,
    Difference,
    /// The backward difference 1 − σ, with σ: x → x − 1. It is where the adjoint of a difference operator lies.
    Nabla,
    QShift(Fraction),
    QDifferential(Fraction),
    Mahler(u32),
    /// σ of each variable.
    Sigma(Vec<Fraction>),
    /// δ of each variable.
    Delta(Vec<Fraction>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Delta {
    Zero,
    /// With σ the identity: δ of each variable.
    Derivation(Vec<Fraction>),
    /// With any other σ, every σ-derivation of a field is c·(σ − 1). This is c.
    Inner(Fraction),
}

/// σ and δ on a field of rational functions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Twist {
    domain: Domain,
    kind: Kind,
    variable: usize,
    /// σ of each variable; `None` for the identity.
    images: Option<Vec<Fraction>>,
    /// Where σ is x → x + c for one variable x and an integer c, that variable and c.
    translation: Option<(usize, Integer)>,
    delta: Delta,
}

impl Twist {
    /// A named kind acts on `variable`; the other kinds ignore it.
    pub fn new(domain: Domain, kind: Kind, variable: usize) -> Result<Self> {
        if kind != Kind::Commutative && variable >= domain.variables {
            return Err(Error::bad_input(
                "this kind of operator needs a variable to act on, as in QQ(t)[D; differential]",
            ));
        }
        let generic = |v: usize| Fraction::from(domain.variable(v));
        let one = Fraction::from(domain.one());
        let moving = |image: Fraction| {
            (0..domain.variables).map(|v| if v == variable { image.clone() } else { generic(v) }).collect()
        };
        let deriving = |value: Fraction| {
            let value = |v| if v == variable { value.clone() } else { domain.zero().into() };
            Delta::Derivation((0..domain.variables).map(value).collect())
        };
        if let Kind::QShift(q) | Kind::QDifferential(q) = &kind {
            if q.is_zero() {
                return Err(Error::bad_input("q must not be zero"));
            }
            if q.depends_on(variable) {
                return Err(Error::bad_input("q must not depend on the variable that it scales"));
            }
        }
        let (images, delta): (Option<Vec<Fraction>>, Delta) = match &kind {
            Kind::Commutative => (None, Delta::Zero),
            Kind::Differential => (None, deriving(one)),
            Kind::Euler => (None, deriving(generic(variable))),
            Kind::Shift => (Some(moving(&generic(variable) + &one)), Delta::Zero),
            Kind::Difference => (Some(moving(&generic(variable) + &one)), Delta::Inner(one)),
            Kind::Nabla => (Some(moving(&generic(variable) - &one)), Delta::Inner(-one)),
            Kind::QShift(q) => (Some(moving(q * &generic(variable))), Delta::Zero),
            Kind::QDifferential(q) if q.is_one() => {
                return Err(Error::bad_input("the q-derivative needs q other than 1; for q = 1 use `differential`"));
            }
            Kind::QDifferential(q) => {
                let x = generic(variable);
                (Some(moving(q * &x)), Delta::Inner((&(q - &one) * &x).inverse()))
            }
            Kind::Mahler(0 | 1) => {
                return Err(Error::bad_input("the exponent of a Mahler operator must be at least 2"));
            }
            Kind::Mahler(power) => (Some(moving(domain.power(variable, *power).into())), Delta::Zero),
            Kind::Sigma(images) => {
                endomorphism::require_injective(domain, images)?;
                (Some(images.clone()), Delta::Zero)
            }
            Kind::Delta(values) if values.iter().all(Fraction::is_zero) => (None, Delta::Zero),
            Kind::Delta(values) => (None, Delta::Derivation(values.clone())),
        };
        Ok(Self::from_maps(domain, kind, variable, images, delta))
    }

    fn from_maps(domain: Domain, kind: Kind, variable: usize, images: Option<Vec<Fraction>>, delta: Delta) -> Self {
        let generic = endomorphism::identity(domain);
        let images = images.filter(|images| *images != generic);
        let translation = images.as_ref().and_then(|images| {
            let mut moved = (0..domain.variables).filter(|&v| images[v] != generic[v]);
            let only = moved.next().filter(|_| moved.next().is_none())?;
            let offset = &images[only] - &generic[only];
            (offset.is_constant() && offset.is_integral())
                .then(|| (only, offset.numerator().leading_coefficient().clone()))
        });
        Self { domain, kind, variable, images, translation, delta }
    }

    /// The twist with this σ, and with δ = 0.
    fn with_sigma(&self, images: Option<Vec<Fraction>>) -> Self {
        let kind = images.clone().map_or(Kind::Commutative, Kind::Sigma);
        Self::from_maps(self.domain, kind, self.variable, images, Delta::Zero)
    }

    pub fn domain(&self) -> Domain {
        self.domain
    }

    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    /// The variable that a named kind acts on.
    pub fn variable(&self) -> usize {
        self.variable
    }

    /// σ of each variable; `None` where σ is the identity.
    pub fn images(&self) -> Option<&[Fraction]> {
        self.images.as_deref()
    }

    pub fn derivation(&self) -> &Delta {
        &self.delta
    }

    pub fn is_commutative(&self) -> bool {
        self.images.is_none() && self.delta == Delta::Zero
    }

    /// Whether σ and δ take every [`Poly`] to a [`Poly`], with no denominator, not even an integer.
    pub fn is_integral(&self) -> bool {
        let variables = (0..self.domain.variables).map(|v| Fraction::from(self.domain.variable(v)));
        variables.into_iter().all(|x| self.sigma(&x).is_integral() && self.delta(&x).is_integral())
    }

    pub fn sigma(&self, a: &Fraction) -> Fraction {
        match (&self.images, &self.translation) {
            (None, _) => a.clone(),
            _ if a.is_constant() => a.clone(),
            (_, Some((variable, offset))) => a.under_automorphism(|poly| poly.translated(*variable, offset)),
            (Some(images), None) => a.substituted(self.domain, images).expect("sigma is injective"),
        }
    }

    pub fn delta(&self, a: &Fraction) -> Fraction {
        let zero = Fraction::from(self.domain.zero());
        match &self.delta {
            Delta::Zero => zero,
            Delta::Inner(c) => c * &(&self.sigma(a) - a),
            Delta::Derivation(values) => {
                let active = values.iter().enumerate().filter(|(_, value)| !value.is_zero());
                active.map(|(v, value)| value * &a.derivative(v)).reduce(|sum, term| &sum + &term).unwrap_or(zero)
            }
        }
    }

    /// X applied to a function: δ where there is one, and otherwise σ.
    pub fn act(&self, a: &Fraction) -> Fraction {
        if self.delta == Delta::Zero { self.sigma(a) } else { self.delta(a) }
    }

    /// The coefficients of X·f, for f given by its coefficients, lowest first.
    pub fn step(&self, f: &[Poly]) -> Vec<Fraction> {
        reserve(f.len() * size_of::<Fraction>());
        self.step_fractions(&f.iter().cloned().map(Fraction::from).collect::<Vec<_>>())
    }

    /// The same for coefficients with denominators.
    pub fn step_fractions(&self, f: &[Fraction]) -> Vec<Fraction> {
        reserve(size_of_val(f));
        let mut product = vec![Fraction::from(self.domain.zero())];
        for c in f {
            let moved = self.sigma(c);
            let last = product.last_mut().expect("never empty");
            match &self.delta {
                _ if c.is_constant() => {}
                Delta::Zero => {}
                Delta::Inner(factor) => *last = &*last + &(factor * &(&moved - c)),
                Delta::Derivation(_) => *last = &*last + &self.delta(c),
            }
            product.push(moved);
        }
        product.truncate(if f.is_empty() { 0 } else { product.len() });
        product
    }

    /// σ^exponent, with δ = 0.
    pub fn sigma_power(&self, exponent: u128) -> Twist {
        self.with_sigma(self.images().map(|images| endomorphism::power(self.domain, images, exponent)))
    }

    /// σ⁻¹, with δ = 0; `None` where σ is not onto, or is a user's map whose inverse is not found.
    pub fn inverse_sigma(&self) -> Option<Twist> {
        let Some(images) = self.images() else { return Some(self.with_sigma(None)) };
        Some(self.with_sigma(Some(endomorphism::inverse(self.domain, images)?)))
    }

    /// σ⁻¹, or the refusal of a task that needs it.
    pub fn required_inverse(&self) -> Result<Twist> {
        self.inverse_sigma().ok_or_else(|| {
            Error::unsupported(match self.kind {
                Kind::Sigma(_) => "this needs the inverse of sigma, and none was found for this ring",
                _ => "this needs the inverse of sigma, and sigma has none in this ring",
            })
        })
    }

    /// The twist of the adjoint ring K[Y], and the constant s for which X ↦ s·Y reverses products.
    pub(super) fn adjoint(&self) -> Result<(Twist, Fraction)> {
        let one = Fraction::from(self.domain.one());
        let named = |kind: Kind| Self::new(self.domain, kind, self.variable);
        Ok(match &self.kind {
            _ if self.is_commutative() => (self.clone(), one),
            Kind::Differential | Kind::Euler | Kind::Delta(_) => (self.clone(), -one),
            Kind::Difference => (named(Kind::Nabla)?, -one),
            Kind::Nabla => (named(Kind::Difference)?, -one),
            Kind::QShift(q) => (named(Kind::QShift(q.inverse()))?, one),
            Kind::QDifferential(q) => (named(Kind::QDifferential(q.inverse()))?, -q.inverse()),
            _ => {
                let inverse = self.required_inverse()?;
                let shift = inverse.translation.as_ref().filter(|(v, offset)| *v == 0 && *offset == 1);
                let kind = if shift.is_some() { Kind::Shift } else { inverse.kind };
                (Self::new(self.domain, kind, 0)?, one)
            }
        })
    }

    /// The twist (σ⁻¹, −δσ⁻¹) of the opposite ring, onto which Σ aₖ·Xᵏ ↦ Σ Xᵏ·aₖ reverses products.
    pub fn opposite(&self) -> Result<Twist> {
        let inverse = self.required_inverse()?;
        match &self.delta {
            Delta::Derivation(values) => {
                Self::new(self.domain, Kind::Delta(values.iter().cloned().map(|value| -value).collect()), self.variable)
            }
            delta => Ok(Self { delta: delta.clone(), ..inverse }),
        }
    }
}

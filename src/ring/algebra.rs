//! An Ore ring: its field of coefficients, its operators and their names.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Delta, Kind, Twist};
use crate::arith::{Domain, Fraction};
use crate::control::{Error, Result};

/// One operator of a ring.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Generator {
    pub name: String,
    pub twist: Twist,
}

/// A ring of Ore polynomials, such as `QQ(t)[D; differential]`. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ring(Arc<Definition>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Definition {
    variables: Vec<String>,
    generators: Vec<Generator>,
}

impl Ring {
    /// There is at least one generator, and the twists share a domain with these variables.
    pub(crate) fn new(variables: Vec<String>, generators: Vec<Generator>) -> Result<Self> {
        let names: Vec<&String> = variables.iter().chain(generators.iter().map(|generator| &generator.name)).collect();
        if let Some(twice) = (0..names.len()).find(|&i| names[..i].contains(&names[i])) {
            return Err(Error::bad_input(format!("the name `{}` is used twice in the ring", names[twice])));
        }
        for (index, later) in generators.iter().enumerate() {
            if let Some(earlier) = generators[..index].iter().find(|earlier| !compatible(&earlier.twist, &later.twist))
            {
                return Err(Error::bad_input(format!(
                    "the operators `{}` and `{}` cannot share a ring: they must act on different variables, \
                     or be a q-shift and a derivation",
                    earlier.name, later.name
                )));
            }
        }
        Ok(Self(Arc::new(Definition { variables, generators })))
    }

    /// 0 over QQ, and p over GF(p).
    pub fn characteristic(&self) -> u64 {
        self.domain().modulus
    }

    /// The names of the variables and parameters, in the order of the description.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.variables.iter().map(String::as_str)
    }

    /// The names of the operators, in the order of the description.
    pub fn operators(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.generators.iter().map(|generator| generator.name.as_str())
    }

    pub(crate) fn domain(&self) -> Domain {
        self.0.generators[0].twist.domain()
    }

    pub(crate) fn generators(&self) -> &[Generator] {
        &self.0.generators
    }

    /// The twist of a ring with one operator.
    pub(crate) fn twist(&self) -> Result<&Twist> {
        match self.generators() {
            [only] => Ok(&only.twist),
            _ => Err(Error::unsupported("this task needs a ring with one operator")),
        }
    }

    /// The twist of an operator, or for a negative power that of its inverse.
    pub(crate) fn twist_towards(&self, generator: usize, power: i64) -> Result<Cow<'_, Twist>> {
        let Generator { name, twist } = &self.generators()[generator];
        if power >= 0 {
            return Ok(Cow::Borrowed(twist));
        }
        let inverse = twist.inverse_sigma().filter(|_| *twist.derivation() == Delta::Zero);
        inverse.map(Cow::Owned).ok_or_else(|| Error::unsupported(format!("`{name}` has no inverse in this ring")))
    }

    /// The ring with the same names and another twist, for a ring with one operator.
    pub(super) fn with_twist(&self, twist: Twist) -> Ring {
        let generators = vec![Generator { name: self.generators()[0].name.clone(), twist }];
        Self(Arc::new(Definition { variables: self.0.variables.clone(), generators }))
    }

    /// The constant c with X_later·X_earlier = c·X_earlier·X_later, where it is not 1.
    pub(super) fn commutation(&self, earlier: usize, later: usize) -> Option<Fraction> {
        let (a, b) = (&self.generators()[earlier].twist, &self.generators()[later].twist);
        match (a.kind(), b.kind()) {
            _ if a.variable() != b.variable() => None,
            (Kind::Differential, Kind::QShift(q)) => Some(q.inverse()),
            (Kind::QShift(q), Kind::Differential) => Some(q.clone()),
            _ => None,
        }
    }
}

/// Whether two operators commute, up to a constant.
fn compatible(a: &Twist, b: &Twist) -> bool {
    let allows = |own: &Twist, other: &Twist| match own.kind() {
        Kind::Sigma(_) | Kind::Delta(_) => false,
        Kind::QShift(q) | Kind::QDifferential(q) => other.is_commutative() || !q.depends_on(other.variable()),
        _ => true,
    };
    let mixed =
        |a: &Twist, b: &Twist| matches!((a.kind(), b.kind()), (Kind::Differential | Kind::Euler, Kind::QShift(_)));
    let apart = a.variable() != b.variable() || *a.kind() == Kind::Commutative || *b.kind() == Kind::Commutative;
    allows(a, b) && allows(b, a) && (apart || mixed(a, b) || mixed(b, a))
}

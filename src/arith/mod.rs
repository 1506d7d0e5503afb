//! Commutative arithmetic: prime fields, polynomials and rational functions.

pub(crate) mod dense;
mod fraction;
mod poly;
mod prime_field;
mod random;
pub(crate) mod univariate;

pub(crate) use fraction::Fraction;
pub(crate) use poly::{Domain, Poly};
pub(crate) use prime_field::{PrimeField, is_prime};
pub(crate) use random::Random;

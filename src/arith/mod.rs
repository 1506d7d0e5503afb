//! Commutative arithmetic: prime fields, polynomials and rational functions.

mod crt;
mod decimal;
pub(crate) mod dense;
mod digits;
mod fraction;
pub(crate) mod interpolation;
mod poly;
mod prime_field;
mod random;
mod rational;
mod residues;
pub(crate) mod univariate;
pub(crate) mod vector;

pub(crate) use crt::Crt;
pub(crate) use decimal::{Decimals, push_decimal};
pub(crate) use fraction::Fraction;
pub(crate) use poly::{Domain, Poly};
pub(crate) use prime_field::{PrimeField, WideSum, is_prime};
pub(crate) use random::Random;
pub(crate) use rational::reconstruct_rational;
pub(crate) use residues::Residues;

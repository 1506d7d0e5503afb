//! Polynomials in one variable: over any field, and their roots and shifts over the integers.

mod coprime;
mod factors;
mod field;
mod polynomials;
mod roots;
#[cfg(test)]
mod tests;

pub(crate) use coprime::{coprime_basis, primitive_in};
pub(crate) use factors::roots_modulo;
pub(crate) use field::{Constants, Field, Generic, Quotient, Specialized};
pub(crate) use polynomials::Polynomials;
pub(crate) use roots::{Index, dispersions, q_dispersions};

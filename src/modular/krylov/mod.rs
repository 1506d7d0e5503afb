//! Krylov images (Cheng and Labahn 2007): the rows Xᵏ·Fᵢ are evaluated at a point and eliminated over GF(p).
//!
//! Putting t = a is no homomorphism of Ore rings, but it is one of the coefficient field, and the answer is a
//! linear combination of these rows over that field.

mod echelon;
mod mahler;
mod monomials;
mod popov;
mod stripes;

pub(super) use mahler::mahler_sample;
pub(super) use monomials::Monomials;
pub(super) use popov::popov_sample;

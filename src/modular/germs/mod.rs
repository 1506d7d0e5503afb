//! Images by germs: ordinary row reduction on values of the coefficients.
//!
//! The values of a coefficient along an orbit a, σ(a), σ²(a), … form an Ore ring in which σ moves the window by
//! one. A constant is the germ with one value, which σ leaves in place. Reduction keeps the structure that Krylov
//! elimination gives up, so it takes about m·D² operations at a point, against up to D³.

mod constants;
mod orbits;
mod reduction;

pub(super) use constants::constant_sample;
pub(super) use orbits::OrbitPlan;

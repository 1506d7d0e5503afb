//! Images by germs: ordinary row reduction on values of the coefficients.
//!
//! The values of a coefficient along an orbit a, σ(a), σ²(a), … form an Ore ring in which σ moves the window by
//! one. So do its Taylor series at a, where δ drops a term. A constant is the germ with one value, which σ leaves in
//! place. Reduction keeps the structure that Krylov elimination gives up, so it takes about m·D² products of germs,
//! against up to D³ products at each point.

mod constants;
mod orbits;
mod pade;
mod plan;
mod reduction;
mod series;

pub(crate) use constants::constant_form;
pub(super) use constants::constant_sample;
pub(super) use orbits::orbit_values;
pub(super) use pade::series_image;
pub(super) use plan::{Expected, GermPlan, Size};

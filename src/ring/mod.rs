//! Ore rings, their operators and matrices, and the rows that algorithms work on.
//!
//! [`Matrix`] is what users hold: sparse, canonical, with one reduced fraction a coefficient. [`Row`] is what
//! algorithms hold: dense numerators over one denominator.

mod adjoint;
mod algebra;
mod endomorphism;
pub(crate) mod linear;
mod matrix;
mod operator;
mod problem;
mod product;
mod row;
pub(crate) mod shape;
mod twist;

pub(crate) use algebra::Generator;
pub use algebra::Ring;
pub use matrix::Matrix;
pub(crate) use operator::{Operator, Term};
pub(crate) use problem::{MahlerSystem, PopovProblem};
pub(crate) use product::product;
pub(crate) use row::{Pivot, Row};
pub(crate) use twist::{Delta, Kind, Twist};

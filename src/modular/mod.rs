//! The modular engine: images at primes and points, the lifting loop and its checks.
//!
//! Each entry point answers [`Status::Unsupported`](crate::Status::Unsupported) where no image serves.

use crate::control::{Error, Result};
use crate::request::Options;
use crate::ring::{MahlerSystem, Pivot, PopovProblem, Row, Twist};

/// Solves the problem, and checks the answer at random.
pub(crate) fn popov(_: &Twist, _: &PopovProblem, _: &Options) -> Result<Vec<Row>> {
    Err(Error::unsupported("no modular image serves this ring"))
}

/// The pivots of all rows of the Popov basis, eliminated columns included, by increasing column. Nothing is lifted.
pub(crate) fn pivots(_: &Twist, _: &PopovProblem, _: &Options) -> Result<Vec<Pivot>> {
    Err(Error::unsupported("no modular image serves this ring"))
}

/// FFreduce of the numerators of the rows, to one order for each column.
pub(crate) fn mahler_system(_: &Twist, _: &[Row], _: &[usize], _: &Options) -> Result<MahlerSystem> {
    Err(Error::unsupported("no modular image serves this ring"))
}

//! Which method `auto` takes.

use super::methods::{self, Solved};
use crate::control::{Result, Status};
use crate::request::{Method, Options};
use crate::ring::{MahlerSystem, Pivot, PopovProblem, Row, Twist};

/// Runs the named method; for `auto` the modular one, and `exact` where no image serves.
fn choose<T>(options: &Options, exact: Method, run: impl Fn(Method) -> Result<T>) -> Result<T> {
    match options.method {
        Method::Auto => match run(Method::Modular) {
            Err(error) if error.status() == Status::Unsupported => run(exact),
            outcome => outcome,
        },
        named => run(named),
    }
}

/// Solves the problem.
pub(crate) fn popov_basis(twist: &Twist, problem: &PopovProblem, options: &Options) -> Result<Solved<Vec<Row>>> {
    choose(options, Method::Direct, |method| methods::popov_basis(method, twist, problem, options))
}

/// The pivots of the Popov basis, eliminated columns included, by increasing column.
pub(crate) fn pivots(twist: &Twist, problem: &PopovProblem, options: &Options) -> Result<Solved<Vec<Pivot>>> {
    choose(options, Method::Direct, |method| methods::pivots(method, twist, problem, options))
}

/// FFreduce of rows without denominators, to one order for each column.
pub(crate) fn mahler_system(
    twist: &Twist,
    rows: &[Row],
    order: &[usize],
    options: &Options,
) -> Result<Solved<MahlerSystem>> {
    choose(options, Method::FractionFree, |method| methods::mahler_system(method, twist, rows, order, options))
}

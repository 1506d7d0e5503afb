//! Which method `auto` takes.
//!
//! The modular method wins wherever there is real elimination to do (see `docs/performance.md`). An exact one wins
//! where there is next to none, above all if the integers, the degrees or the number of variables are large. So the
//! exact method may try first, for as much work as the modular one is sure to need; and it takes over where no
//! image serves.

use super::methods::{self, Solved};
use crate::control::{Result, Status, within_ration};
use crate::modular;
use crate::request::{Method, Options};
use crate::ring::{MahlerSystem, Pivot, PopovProblem, Row, Twist, shape};

fn choose<T>(
    options: &Options,
    exact: Method,
    ration: impl FnOnce() -> usize,
    run: impl Fn(Method) -> Result<T>,
) -> Result<T> {
    if options.method != Method::Auto {
        return run(options.method);
    }
    // Only images can be saved or shared out.
    let lasting = options.checkpoint.is_some() || options.exchange.is_some();
    if !lasting && let Some(outcome) = within_ration(ration(), || run(exact)) {
        return outcome;
    }
    match run(Method::Modular) {
        Err(error) if error.status() == Status::Unsupported => run(exact),
        outcome => outcome,
    }
}

/// Solves the problem.
pub(crate) fn popov_basis(twist: &Twist, problem: &PopovProblem, options: &Options) -> Result<Solved<Vec<Row>>> {
    if options.method == Method::Auto && shape::has_popov_degrees(&problem.rows, &problem.shifts) {
        return methods::popov_basis(Method::Direct, twist, problem, options);
    }
    let ration = || modular::least_popov_work(twist, problem, options);
    choose(options, Method::Direct, ration, |method| methods::popov_basis(method, twist, problem, options))
}

/// The pivots of the Popov basis, eliminated columns included, by increasing column.
pub(crate) fn pivots(twist: &Twist, problem: &PopovProblem, options: &Options) -> Result<Solved<Vec<Pivot>>> {
    choose(options, Method::Direct, || modular::SETUP_WORK, |method| methods::pivots(method, twist, problem, options))
}

/// FFreduce of rows without denominators, to one order for each column.
pub(crate) fn mahler_system(
    twist: &Twist,
    rows: &[Row],
    order: &[usize],
    options: &Options,
) -> Result<Solved<MahlerSystem>> {
    let ration = || modular::least_mahler_work(twist, rows, order, options);
    choose(options, Method::FractionFree, ration, |method| methods::mahler_system(method, twist, rows, order, options))
}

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
use crate::ring::{MahlerSystem, Matrix, Pivot, PopovProblem, Row, Twist, shape};

/// An exact method does at least this much work for each coefficient of its input.
const WORK_PER_COEFFICIENT: usize = 128;

fn choose<T>(
    options: &Options,
    (exact, rows): (Method, &[Row]),
    ration: impl FnOnce() -> usize,
    run: impl Fn(Method) -> Result<T>,
) -> Result<T> {
    if options.method != Method::Auto {
        return run(options.method);
    }
    // Only images can be saved or shared out.
    let lasting = options.checkpoint.is_some() || options.exchange.is_some();
    let coefficients: usize = rows.iter().flat_map(|row| &row.entries).map(Vec::len).sum();
    let ration = (!lasting).then(ration).filter(|&ration| ration / WORK_PER_COEFFICIENT > coefficients);
    if let Some(outcome) = ration.and_then(|ration| within_ration(ration, || run(exact))) {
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
    choose(options, (Method::Direct, &problem.rows), ration, |method| {
        methods::popov_basis(method, twist, problem, options)
    })
}

/// The Popov form and the rank of a matrix over GF(p)[X], where that is its own image.
pub(crate) fn constant_form(matrix: &Matrix, shifts: &[i128], options: &Options) -> Option<Solved<(Matrix, usize)>> {
    let degree = |row, column| matrix.entry(row, column).degree()?.try_into().ok();
    let is_done = || shape::are_popov_degrees(matrix.rows(), shifts, degree);
    let serves =
        !options.certify && (options.method == Method::Modular || options.method == Method::Auto && !is_done());
    serves.then(|| modular::constant_form(matrix, shifts)).flatten().map(|form| Solved::exact(Method::Modular, form))
}

/// The pivots of the Popov basis, eliminated columns included, by increasing column.
pub(crate) fn pivots(twist: &Twist, problem: &PopovProblem, options: &Options) -> Result<Solved<Vec<Pivot>>> {
    choose(
        options,
        (Method::Direct, &problem.rows),
        || modular::SETUP_WORK,
        |method| methods::pivots(method, twist, problem, options),
    )
}

/// FFreduce of rows without denominators, to one order for each column.
pub(crate) fn mahler_system(
    twist: &Twist,
    rows: &[Row],
    order: &[usize],
    options: &Options,
) -> Result<Solved<MahlerSystem>> {
    let ration = || modular::least_mahler_work(twist, rows, order, options);
    choose(options, (Method::FractionFree, rows), ration, |method| {
        methods::mahler_system(method, twist, rows, order, options)
    })
}

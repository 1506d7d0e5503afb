//! Bases of modules, on rows: what the tasks here and the solvers of systems are built from.

use super::{Solved, chooser};
use crate::control::{Result, parallel_map};
use crate::exact::Reducer;
use crate::request::Options;
use crate::ring::{PopovProblem, Row, Twist};

/// The nonzero rows of the Popov form. With [`PopovProblem::hermite_shifts`] it is the Hermite form.
pub(crate) fn form(twist: &Twist, rows: Vec<Row>, shifts: &[i128], options: &Options) -> Result<Solved<Vec<Row>>> {
    chooser::popov_basis(twist, &PopovProblem::form(rows, shifts.to_vec()), options)
}

/// The nonzero rows of the Popov form, and all rows of the minimal multiplier.
pub(crate) fn form_with_multiplier(
    twist: &Twist,
    rows: Vec<Row>,
    shifts: &[i128],
    options: &Options,
) -> Result<Solved<(Vec<Row>, Vec<Row>)>> {
    let solved = chooser::popov_basis(twist, &PopovProblem::form_with_multiplier(rows, shifts), options)?;
    Ok(solved.map(|mut form| {
        let multiplier = form.iter_mut().map(|row| row.split_off(shifts.len())).collect();
        form.retain(|row| !row.is_zero());
        (form, multiplier)
    }))
}

/// The Popov basis of the left nullspace, with one shift for each row.
pub(crate) fn nullspace(twist: &Twist, rows: Vec<Row>, shifts: &[i128], options: &Options) -> Result<Solved<Vec<Row>>> {
    let columns = rows.first().map_or(0, |row| row.entries.len());
    chooser::popov_basis(twist, &PopovProblem::eliminating(Row::with_identity(rows), columns, shifts), options)
}

/// The remainders of rows by a basis in weak Popov form.
pub(crate) fn remainders(twist: &Twist, rows: Vec<Row>, basis: &[Row], shifts: &[i128]) -> Vec<Row> {
    parallel_map(rows.into_iter(), |row| Reducer::new(twist, shifts, basis.iter().cloned()).remainder(row))
}

/// The Q and R with rows = Q·basis + R, for a basis in weak Popov form without zero rows.
pub(crate) fn divide(twist: &Twist, rows: Vec<Row>, basis: &[Row], shifts: &[i128]) -> (Vec<Row>, Vec<Row>) {
    // Reducing [A | 0] by [B | I] leaves [R | −Q].
    let problem = PopovProblem::form_with_multiplier(basis.to_vec(), shifts);
    let rows = rows.into_iter().map(|row| row.widened(basis.len())).collect();
    let mut rest = remainders(twist, rows, &problem.rows, &problem.shifts);
    (rest.iter_mut().map(|row| row.split_off(shifts.len()).negated()).collect(), rest)
}

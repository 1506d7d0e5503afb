//! The settings of a call, checked against the shape of its input.

use crate::control::limits::MAX_DEGREE;
use crate::control::{Error, Result, reserve};
use crate::request::Options;
use crate::ring::{Matrix, Row, shape};

/// Rows or columns, of the matrix that the row algorithms see.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    Rows,
    Columns,
}

impl Axis {
    /// What the user calls one of them. A task on columns is done on the transposed matrix.
    pub fn name(self, options: &Options) -> &'static str {
        if (self == Self::Columns) != options.columns { "column" } else { "row" }
    }

    fn count(self, matrix: &Matrix) -> usize {
        if self == Self::Columns { matrix.columns() } else { matrix.rows() }
    }

    fn require_one_each(self, what: &str, given: usize, matrix: &Matrix, options: &Options) -> Result<()> {
        let (name, count) = (self.name(options), self.count(matrix));
        if given != count {
            return Err(Error::bad_input(format!("there must be one {what} for each {name}: {count}, not {given}")));
        }
        Ok(())
    }
}

/// The shifts, one for each row or one for each column.
pub(super) fn shifts(matrix: &Matrix, axis: Axis, options: &Options) -> Result<Vec<i128>> {
    reserve(axis.count(matrix).saturating_mul(size_of::<i128>()));
    let Some(shifts) = &options.shifts else { return Ok(vec![0; axis.count(matrix)]) };
    axis.require_one_each("shift", shifts.len(), matrix, options)?;
    Ok(shifts.iter().map(|&shift| shift.into()).collect())
}

fn bounded(what: &str, value: u64) -> Result<usize> {
    if value > u64::from(MAX_DEGREE) {
        return Err(Error::limit(format!("the {what} {value} is above the limit of {MAX_DEGREE}")));
    }
    Ok(value as usize)
}

/// The order of each column; by default mN + 1.
pub(super) fn order(matrix: &Matrix, rows: &[Row], options: &Options) -> Result<Vec<usize>> {
    match options.order.as_deref() {
        None => Ok(vec![rows.len() * shape::degree(rows) + 1; matrix.columns()]),
        Some(&[all]) => Ok(vec![bounded("order", all)?; matrix.columns()]),
        Some(each) => {
            Axis::Columns.require_one_each("order for all, or one", each.len(), matrix, options)?;
            each.iter().map(|&order| bounded("order", order)).collect()
        }
    }
}

/// The order and the shifts of an order basis.
///
/// A degree type n stands for the shifts −n, and by default for |n| conditions, dealt to the columns in turn.
pub(super) fn order_and_shifts(matrix: &Matrix, rows: &[Row], options: &Options) -> Result<(Vec<usize>, Vec<i128>)> {
    let Some(degrees) = &options.degree_type else {
        return Ok((order(matrix, rows, options)?, shifts(matrix, Axis::Rows, options)?));
    };
    if options.shifts.is_some() {
        return Err(Error::bad_input("give shifts or a degree type, not both"));
    }
    Axis::Rows.require_one_each("degree", degrees.len(), matrix, options)?;
    let shifts = degrees.iter().map(|&degree| -i128::from(degree)).collect();
    if options.order.is_some() {
        return Ok((order(matrix, rows, options)?, shifts));
    }
    let total = bounded("sum of the degrees", degrees.iter().fold(0, |sum, &degree| degree.saturating_add(sum)))?;
    let columns = matrix.columns();
    Ok(((0..columns).map(|column| (total + columns - 1 - column) / columns).collect(), shifts))
}

/// Refuses matrices that differ in their number of columns.
pub(super) fn require_equal_columns(inputs: &[&Matrix], options: &Options) -> Result<()> {
    match inputs.iter().find(|input| input.columns() != inputs[0].columns()) {
        Some(other) => Err(Error::bad_input(format!(
            "the matrices must have equally many {}s, not {} and {}",
            Axis::Columns.name(options),
            inputs[0].columns(),
            other.columns()
        ))),
        None => Ok(()),
    }
}

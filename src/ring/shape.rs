//! The definitions of the normal forms. Zero rows are allowed in each.

use super::{Pivot, Row, Twist, linear};
use crate::arith::{Fraction, Poly};
use crate::control::checkpoint;

/// The pivots of the nonzero rows.
pub(crate) fn pivots(rows: &[Row], shifts: &[i128]) -> Vec<Pivot> {
    checkpoint(rows.len().saturating_mul(shifts.len()));
    rows.iter().filter_map(|row| row.pivot(shifts)).collect()
}

/// The greatest degree of an entry, and 0 if there is none.
pub(crate) fn degree(rows: &[Row]) -> usize {
    rows.iter().filter_map(Row::degree).max().unwrap_or(0)
}

/// The numerators of this count.
fn leading_row(row: &Row, shifts: &[i128], count: i128) -> Vec<Poly> {
    let leads = |(entry, shift): (&Vec<Poly>, &i128)| {
        let lead = entry.last().filter(|_| entry.len() as i128 - 1 + shift == count);
        lead.map_or(row.domain().zero(), Poly::clone)
    };
    row.entries.iter().zip(shifts).map(leads).collect()
}

/// σ^steps of each fraction.
fn twisted(twist: &Twist, row: Vec<Fraction>, steps: i128) -> Vec<Fraction> {
    if row.iter().all(Fraction::is_constant) {
        return row;
    }
    let power = twist.sigma_power(steps.unsigned_abs());
    row.iter().map(|c| power.sigma(c)).collect()
}

/// The leading matrix (Cheng 2003, section 2.2), with a zero row for each zero row.
pub(crate) fn leading_matrix(twist: &Twist, rows: &[Row], shifts: &[i128]) -> Vec<Vec<Fraction>> {
    let top = pivots(rows, shifts).iter().map(|pivot| pivot.count).max().unwrap_or(0);
    let leading = |row: &Row| {
        let count = row.pivot(shifts).map_or(top, |pivot| pivot.count);
        let fraction = |c| Fraction::new(c, row.denominator.clone());
        twisted(twist, leading_row(row, shifts, count).into_iter().map(fraction).collect(), top - count)
    };
    rows.iter().map(leading).collect()
}

/// One row for each nonzero row, with the rank of the leading matrix, at a cost that is independent of the shifts.
fn leading_numerators(twist: &Twist, rows: &[Row], shifts: &[i128]) -> Vec<Vec<Poly>> {
    let mut counted: Vec<(i128, &Row)> = rows.iter().filter_map(|row| Some((row.pivot(shifts)?.count, row))).collect();
    counted.sort_by_key(|(count, _)| -count);
    // Rows whose counts differ by more than the degree lead in different columns, so each run is twisted on its own.
    let reach = degree(rows) as i128;
    let mut matrix = Vec::new();
    for run in counted.chunk_by(|a, b| a.0 - b.0 <= reach) {
        for &(count, row) in run {
            let leading = leading_row(row, shifts, count).into_iter().map(Fraction::from).collect();
            matrix.push(linear::cleared(twist.domain(), &twisted(twist, leading, run[0].0 - count)));
        }
    }
    matrix
}

/// A lower bound for the rank of the leading matrix, and so for that of the rows, from one image.
pub(crate) fn leading_rank_from_below(twist: &Twist, rows: &[Row], shifts: &[i128]) -> usize {
    linear::rank_from_below(twist.domain(), &leading_numerators(twist, rows, shifts))
}

pub(crate) fn is_reduced(twist: &Twist, rows: &[Row], shifts: &[i128]) -> bool {
    is_weak_popov(rows, shifts) || linear::has_full_row_rank(twist.domain(), leading_numerators(twist, rows, shifts))
}

pub(crate) fn is_weak_popov(rows: &[Row], shifts: &[i128]) -> bool {
    let mut taken = vec![false; shifts.len()];
    pivots(rows, shifts).iter().all(|pivot| !std::mem::replace(&mut taken[pivot.column], true))
}

/// Whether the rows are in Popov form but for their order and their scaling.
pub(crate) fn has_popov_degrees(rows: &[Row], shifts: &[i128]) -> bool {
    are_popov_degrees(rows.len(), shifts, |row, column| rows[row].entries.get(column)?.len().checked_sub(1))
}

/// The same, from the degree at each row and column. Pivots that exceed the rest of their columns cannot share one.
pub(crate) fn are_popov_degrees(rows: usize, shifts: &[i128], degree: impl Fn(usize, usize) -> Option<usize>) -> bool {
    checkpoint(rows.saturating_mul(shifts.len()));
    let pivot = |row| Pivot::among((0..shifts.len()).map(|column| degree(row, column)), shifts);
    let stands_alone =
        |pivot: Pivot| (0..rows).filter(|&row| degree(row, pivot.column) >= Some(pivot.degree)).count() == 1;
    (0..rows).filter_map(pivot).all(stands_alone)
}

/// What keeps the rows from being in Popov form, if anything does.
pub(crate) fn popov_flaw(rows: &[Row], shifts: &[i128]) -> Option<&'static str> {
    let pivots = pivots(rows, shifts);
    let is_monic = |(row, pivot): (&Row, &Pivot)| row.entries[pivot.column][pivot.degree] == row.denominator;
    if !is_weak_popov(rows, shifts) {
        Some("two pivots share a column")
    } else if rows[..pivots.len()].iter().any(Row::is_zero) || !pivots.is_sorted_by_key(|pivot| pivot.column) {
        Some("the pivots are out of order")
    } else if !has_popov_degrees(rows, shifts) {
        Some("a pivot does not exceed the other entries of its column in degree")
    } else if !rows.iter().zip(&pivots).all(is_monic) {
        Some("a pivot is not monic")
    } else {
        None
    }
}

/// Shifts from 0 upwards, in the same order, with every gap cut down to `cap`.
/// They give the same pivots as the true ones in all rows of degree below `cap`.
pub(crate) fn capped_shifts(shifts: &[i128], cap: usize) -> Vec<i128> {
    let mut order: Vec<usize> = (0..shifts.len()).collect();
    order.sort_by_key(|&column| shifts[column]);
    let mut capped = vec![0; shifts.len()];
    for pair in order.windows(2) {
        capped[pair[1]] = capped[pair[0]] + (shifts[pair[1]] - shifts[pair[0]]).min(cap as i128);
    }
    capped
}

//! Row reduction with content removal: the simple transformations of Mulders and Storjohann (2003), for any twist.

use std::collections::BTreeMap;

use super::reducer::{Reducer, normalize};
use crate::control::{parallel_map, report};
use crate::ring::{Pivot, PopovProblem, Row, Twist};

/// Primitive generators of the module, with distinct pivot columns.
fn weak_form<'a>(twist: &'a Twist, problem: &'a PopovProblem) -> Reducer<'a> {
    let shifts = &problem.shifts[..];
    let mut basis = Reducer::new(twist, shifts, []);
    // The greatest pivot is cancelled first, so that all rows come down together and their sizes stay alike.
    let mut waiting = BTreeMap::new();
    let mut fresh = parallel_map(problem.rows.iter(), |row| row.clone().primitive());
    for step in 0.. {
        while let Some(row) = fresh.pop() {
            let Some(pivot) = row.pivot(shifts) else { continue };
            let rank = |row: &Row| (row.entries[pivot.column].len(), row.words());
            if basis.row(pivot.column).is_none_or(|holder| rank(&row) < rank(holder)) {
                fresh.extend(basis.replace(pivot.column, Some(row)));
            } else {
                waiting.insert((pivot, step, waiting.len()), row);
            }
        }
        let Some(((pivot, ..), mut row)) = waiting.pop_last() else { break };
        report("reducing rows", step, 0);
        basis.cancel(&mut row, pivot);
        fresh.push(row.primitive());
    }
    basis
}

/// The pivots of the Popov basis, eliminated columns included.
pub(crate) fn pivots(twist: &Twist, problem: &PopovProblem) -> Vec<Pivot> {
    let basis = weak_form(twist, problem);
    (0..problem.shifts.len()).filter_map(|column| basis.row(column)?.pivot(&problem.shifts)).collect()
}

/// A basis in weak Popov form, by increasing pivot column. Nothing is eliminated.
pub(crate) fn weak_popov(twist: &Twist, problem: &PopovProblem) -> Vec<Row> {
    let mut basis = weak_form(twist, problem);
    (0..problem.shifts.len()).filter_map(|column| basis.replace(column, None)).collect()
}

/// Solves the problem.
pub(crate) fn popov(twist: &Twist, problem: &PopovProblem) -> Vec<Row> {
    let mut basis = weak_form(twist, problem);
    let kept = (problem.eliminated..problem.shifts.len()).filter_map(|column| basis.replace(column, None));
    let rows = kept.map(|mut row| row.split_off(problem.eliminated)).collect();
    normalize(twist, rows, &problem.shifts[problem.eliminated..])
}

//! Row reduction with content removal: the simple transformations of Mulders and Storjohann (2003), for any twist.
//!
//! Removing contents alone lets coefficients grow exponentially with the number of steps. So the rows that hold a
//! pivot are kept reduced by one another, which leaves them no freedom to grow in.

use std::collections::BTreeMap;

use super::reducer::{Reducer, normalize};
use crate::control::{parallel_map, report};
use crate::ring::{Pivot, PopovProblem, Row, Twist, shape};

/// The Popov basis, up to scalars, of primitive rows.
fn reduce(twist: &Twist, mut fresh: Vec<Row>, shifts: &[i128]) -> Vec<Row> {
    let mut basis = Reducer::new(twist, shifts, []);
    // The greatest pivot is cancelled first, so that all rows come down together and their sizes stay alike.
    let mut waiting = BTreeMap::new();
    for step in 0.. {
        while let Some(row) = fresh.pop() {
            let Some(pivot) = row.pivot(shifts) else { continue };
            if basis.degree(pivot.column).is_none_or(|degree| pivot.degree < degree) {
                fresh.extend(basis.replace(pivot.column, None));
                basis.insert_reduced(row, pivot);
            } else {
                waiting.insert((pivot, step, waiting.len()), row);
            }
        }
        let Some(((pivot, ..), mut row)) = waiting.pop_last() else { break };
        report("reducing rows", step, 0);
        basis.cancel(&mut row, pivot);
        fresh.push(row.primitive());
    }
    (0..shifts.len()).filter_map(|column| basis.replace(column, None)).collect()
}

/// Reduces until the rows that are not zero in a block have their pivots there. The other columns share one shift,
/// which keeps their degrees low.
fn clear_block(twist: &Twist, mut rows: Vec<Row>, block: &[usize], true_shifts: &[i128]) -> Vec<Row> {
    let highest = block.iter().map(|&column| true_shifts[column]).max().unwrap_or(0);
    // Rows that wait for a pivot column are not reduced by one another. Where they would be many, the shifts of the
    // block rise step by step, so that few rows meet at a time.
    let mut gap = if rows.len() > 2 * block.len() { 0 } else { PopovProblem::FAR };
    let mut shifts = vec![0; true_shifts.len()];
    loop {
        block.iter().for_each(|&column| shifts[column] = true_shifts[column] - highest + gap);
        rows = reduce(twist, rows, &shifts);
        let shortfall = |row: &Row| {
            let pivot = row.pivot(&shifts).filter(|pivot| block.binary_search(&pivot.column).is_err())?;
            let counts = block
                .iter()
                .filter_map(|&column| Some(row.entries[column].len().checked_sub(1)? as i128 + shifts[column]));
            Some(pivot.count - counts.max()?)
        };
        match rows.iter().filter_map(shortfall).min() {
            Some(shortfall) => gap += shortfall.max(1),
            None => return rows,
        }
    }
}

/// Primitive generators of the whole module, with distinct pivot columns.
pub(crate) fn weak_popov(twist: &Twist, problem: &PopovProblem) -> Vec<Row> {
    let (mut basis, blocks) = (Vec::new(), problem.blocks(0));
    let mut rows = parallel_map(problem.rows.iter(), |row| row.clone().primitive());
    for block in &blocks[..blocks.len().saturating_sub(1)] {
        rows = clear_block(twist, rows, block, &problem.shifts);
        basis.extend(rows.extract_if(.., |row| !row.is_zero_in(block)));
    }
    basis.extend(reduce(twist, rows, &problem.shifts));
    basis
}

/// The pivots of the Popov basis, eliminated columns included.
pub(crate) fn pivots(twist: &Twist, problem: &PopovProblem) -> Vec<Pivot> {
    let mut pivots = shape::pivots(&weak_popov(twist, problem), &problem.shifts);
    pivots.sort_by_key(|pivot| pivot.column);
    pivots
}

/// Solves the problem.
pub(crate) fn popov(twist: &Twist, problem: &PopovProblem) -> Vec<Row> {
    let eliminated: Vec<usize> = (0..problem.eliminated).collect();
    let kept = weak_popov(twist, problem).into_iter().filter(|row| row.is_zero_in(&eliminated));
    let rows = kept.map(|mut row| row.split_off(problem.eliminated)).collect();
    normalize(twist, rows, &problem.shifts[problem.eliminated..])
}

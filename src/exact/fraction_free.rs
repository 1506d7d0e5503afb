//! Nullspaces from FFreduce, and Popov forms from the nullspace of [F·X^b; −I] (Davies, Cheng and Labahn).
//!
//! The power X^b and the user's shifts enter only through the choice of pivots: no entry is padded.

use super::ffreduce::Recurrence;
use crate::control::report;
use crate::ring::{Delta, PopovProblem, Row, Twist, shape};

/// The rows of a Mahler system that make up the shifted Popov basis of the nullspace, up to scalars.
///
/// They do as soon as the other rows are no more than the rank, of which `rank` is a lower bound.
fn kernel(twist: &Twist, rows: &[Row], shifts: &[i128], mut rank: usize) -> Vec<Row> {
    let mut recurrence = Recurrence::new(twist, rows.iter().map(Row::fractions).collect(), shifts);
    let columns = rows.first().map_or(0, |row| row.entries.len());
    let found = |recurrence: &Recurrence| (0..rows.len()).filter(|&row| recurrence.is_in_kernel(row)).count();
    'powers: for power in 0.. {
        report("raising the order", power, 0);
        let mut pivots = 0;
        for column in 0..columns {
            if found(&recurrence) + rank >= rows.len() {
                break 'powers;
            }
            pivots += usize::from(recurrence.eliminate(column, power).is_some());
        }
        // Without a derivation the pivots of one power are as many as the rank of the trailing coefficient (lemma 4.2).
        let trailing = if *twist.derivation() == Delta::Zero { pivots } else { 0 };
        rank = rank.max(trailing).max(rank_from_degrees(rows, &recurrence.degree));
        if columns == 0 {
            break;
        }
    }
    let basis_row = |row: usize| Row::from_fractions(twist.domain(), recurrence.rows[row][..rows.len()].to_vec());
    (0..rows.len()).filter(|&row| recurrence.is_in_kernel(row)).map(basis_row).collect()
}

/// A lower bound that reaches the rank r as the order grows. The rows Xᵏ·Fᵢ with k < μᵢ are independent over the
/// field, and the module holds at most r·b independent rows of degree below b.
fn rank_from_degrees(rows: &[Row], degree: &[usize]) -> usize {
    let stripes: Vec<(usize, usize)> =
        rows.iter().zip(degree).filter_map(|(row, &count)| Some((row.degree()?, count))).collect();
    let below = |bound: usize| stripes.iter().map(|&(own, count)| bound.saturating_sub(own).min(count)).sum::<usize>();
    let bounds = stripes.iter().map(|(own, count)| own + count).filter(|&bound| bound > 0);
    bounds.map(|bound| below(bound).div_ceil(bound)).max().unwrap_or(0)
}

fn leading_rank(twist: &Twist, rows: &[Row]) -> usize {
    shape::leading_rank_from_below(twist, rows, &vec![0; rows.first().map_or(0, |row| row.entries.len())])
}

/// The rank (theorem 3.20).
pub(crate) fn rank(twist: &Twist, rows: &[Row]) -> usize {
    let (rows, shifts) = (rows.iter().cloned().map(Row::numerators).collect::<Vec<_>>(), vec![0; rows.len()]);
    match leading_rank(twist, &rows) {
        full if rows.first().is_some_and(|row| row.entries.len() == full) => full,
        bound => rows.len() - kernel(twist, &rows, &shifts, bound).len(),
    }
}

/// For a problem with the rows [E | K], the rows of [[E, K], [0, −I]], whose nullspace holds the (u, u·K) with u·E = 0.
///
/// A column of K that is a unit vector is left out, since u itself holds that entry of u·K. The rows are so ordered
/// that u·K makes up the last entries of a row of the nullspace.
fn stack(twist: &Twist, problem: &PopovProblem) -> Vec<Row> {
    let (domain, input) = (twist.domain(), &problem.rows);
    let (mut columns, mut is_holder) = ((0..problem.eliminated).collect::<Vec<_>>(), vec![false; input.len()]);
    let mut holders = Vec::new();
    for column in problem.eliminated..problem.shifts.len() {
        let mut nonzero = (0..input.len()).filter(|&row| !input[row].entries[column].is_empty());
        let only = nonzero.next().filter(|_| nonzero.next().is_none());
        let holder = only.filter(|&row| input[row].entries[column] == [domain.one()] && !is_holder[row]);
        match holder {
            Some(row) => is_holder[row] = true,
            None => columns.push(column),
        }
        holders.push((holder, columns.len()));
    }
    let own = |row: usize| input[row].select(&columns).numerators();
    let last = holders
        .into_iter()
        .map(|(holder, end)| holder.map_or_else(|| Row::unit(domain, columns.len(), end - 1).negated(), own));
    (0..input.len()).filter(|&row| !is_holder[row]).map(own).chain(last).collect()
}

/// Solves the problem.
pub(crate) fn popov(twist: &Twist, problem: &PopovProblem) -> Vec<Row> {
    let rows = stack(twist, problem);
    let wanted = PopovProblem::form(Vec::new(), problem.shifts[problem.eliminated..].to_vec());
    let hidden = rows.len() - wanted.shifts.len();
    let eliminated: Vec<usize> = (0..problem.eliminated).collect();
    let eliminated: Vec<Row> = problem.rows.iter().map(|row| row.select(&eliminated)).collect();
    let known_rank = match rows.len() - problem.rows.len() {
        0 => leading_rank(twist, &rows),
        identity => identity + rank(twist, &eliminated),
    };
    // The order needed grows with the gaps between the shifts. So they are capped, and the cap, which is also b,
    // is raised until the basis found is in Popov form for the true shifts.
    let mut cap = shape::degree(&rows) + 1;
    loop {
        let low = rows[..hidden].iter().map(|row| row.degree().unwrap_or(0) as i128 - cap as i128);
        let shifts: Vec<i128> = low.chain(shape::capped_shifts(&wanted.shifts, cap)).collect();
        let basis: Vec<Row> =
            kernel(twist, &rows, &shifts, known_rank).iter_mut().map(|row| row.split_off(hidden)).collect();
        if shape::has_popov_degrees(&basis, &wanted.shifts) {
            return wanted.answer_from(basis);
        }
        cap += cap.div_ceil(2);
    }
}

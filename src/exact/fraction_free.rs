//! Nullspaces from FFreduce, and Popov forms from the nullspace of [F·X^b; −I] (Davies, Cheng and Labahn).
//!
//! The power X^b and the user's shifts enter only through the choice of pivots: no entry is padded.

use super::ffreduce::Recurrence;
use super::reducer::normalize;
use crate::control::{parallel_map, report};
use crate::ring::{Delta, PopovProblem, Row, Twist, product, shape};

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

/// A unimodular U for which U·F is in Popov form up to scalars, from the nullspace of [F·X^b; −I].
/// Its rows that annihilate F are in Popov form for the weights.
fn multiplier(twist: &Twist, rows: &[Row], shifts: &[i128], weights: &[i128]) -> Vec<Row> {
    let identity = (0..shifts.len()).map(|column| Row::unit(twist.domain(), shifts.len(), column).negated());
    let stack: Vec<Row> = rows.iter().cloned().chain(identity).collect();
    let (degree, heaviest) = (shape::degree(rows), weights.iter().max().unwrap_or(&0));
    // The order needed grows with b and with the gaps between the shifts. So both start small, and grow until the
    // form is right for the true shifts.
    let mut cap = degree + 1;
    loop {
        let low = weights.iter().map(|weight| weight - heaviest - (cap - degree) as i128);
        let capped: Vec<i128> = low.chain(shape::capped_shifts(shifts, cap)).collect();
        let mut multiplier = kernel(twist, &stack, &capped, shifts.len());
        let form: Vec<Row> = multiplier.iter_mut().map(|row| row.split_off(rows.len())).collect();
        if shape::has_popov_degrees(&form, shifts) {
            return multiplier;
        }
        cap += cap.div_ceil(2);
    }
}

/// Solves the problem, one block of columns after the other. The rows that vanish in a block go on to the next.
pub(crate) fn popov(twist: &Twist, problem: &PopovProblem) -> Vec<Row> {
    let (blocks, columns) = (problem.blocks(problem.eliminated), problem.shifts.len());
    let part = |rows: &[Row], block: &[usize]| rows.iter().map(|row| row.select(block)).collect::<Vec<_>>();
    let shifts_in = |block: &[usize]| block.iter().map(|&column| problem.shifts[column]).collect::<Vec<_>>();
    // With the counts in the next block for weights, a nullspace leaves little or nothing to do there.
    let weights = |rows: &[Row], next: usize| -> Vec<i128> {
        let block = blocks.get(next).map_or(&[][..], Vec::as_slice);
        let shifts = shape::capped_shifts(&shifts_in(block), shape::degree(rows) + 1);
        part(rows, block).iter().map(|row| row.pivot(&shifts).map_or(0, |pivot| pivot.count)).collect()
    };
    let combined = |factors: Vec<Row>, rows: &[Row]| {
        let factors = parallel_map(factors.into_iter(), Row::primitive);
        parallel_map(product(twist, &factors, rows, columns).into_iter(), Row::primitive)
    };

    let mut rows: Vec<Row> = parallel_map(problem.rows.iter(), |row| row.clone().primitive());
    if problem.eliminated > 0 {
        let eliminated = part(&rows, &(0..problem.eliminated).collect::<Vec<_>>());
        rows = combined(kernel(twist, &eliminated, &weights(&rows, 0), leading_rank(twist, &eliminated)), &rows);
    }
    let mut basis = Vec::new();
    for (index, block) in blocks.iter().enumerate() {
        rows.retain(|row| !row.is_zero());
        let (inside, shifts) = (part(&rows, block), shifts_in(block));
        if !shape::has_popov_degrees(&inside, &shifts) {
            rows = combined(multiplier(twist, &inside, &shifts, &weights(&rows, index + 1)), &rows);
        }
        basis.extend(rows.extract_if(.., |row| !row.is_zero_in(block)));
    }
    // What is left is to divide the rows of each block by those of the later ones.
    let basis = basis.iter_mut().map(|row| row.split_off(problem.eliminated)).collect();
    normalize(twist, basis, &problem.shifts[problem.eliminated..])
}

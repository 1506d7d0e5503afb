//! The Popov form from the reduced echelon form of the linearised matrix (Khochtali, Rosenkilde and Storjohann 2017).
//!
//! That matrix holds the rows Xᵏ·Fᵢ up to some degree, and has a column for each term, the greatest first.

use super::Reducer;
use crate::arith::Poly;
use crate::control::{parallel_for_each, parallel_map, report};
use crate::ring::{Pivot, PopovProblem, Row, Twist, shape};

/// A row under fraction-free elimination. It is rescaled only in the steps that change it, so that a slice of the
/// linearised matrix costs nothing before the elimination reaches its block of columns.
struct Line {
    row: Row,
    /// The pivot of the last step that changed the row.
    divisor: Poly,
}

impl Line {
    /// Replaces the row by (factor·row − multiple·other)/divisor, which is exact (section 6).
    fn update(&mut self, factor: &Poly, subtract: Option<(&Poly, &Row)>) {
        for (column, entry) in self.row.entries.iter_mut().enumerate() {
            let other = subtract.map_or(&[][..], |(_, other)| &other.entries[column]);
            entry.resize(entry.len().max(other.len()), factor.domain().zero());
            for (power, c) in entry.iter_mut().enumerate() {
                let scaled = factor * c;
                let difference = match subtract.zip(other.get(power)) {
                    Some(((multiple, _), d)) => scaled - &(multiple * d),
                    None => scaled,
                };
                *c = difference.div_exact(&self.divisor);
            }
        }
        self.row.trim();
        self.divisor = factor.clone();
    }
}

/// For each pivot column, the row of least degree in the reduced echelon form, if its count is at most `top`.
fn least_rows(twist: &Twist, rows: Vec<Row>, shifts: &[i128], top: i128) -> Vec<Row> {
    let mut previous = twist.domain().one();
    let mut waiting: Vec<Line> = rows.into_iter().map(|row| Line { row, divisor: previous.clone() }).collect();
    let mut least: Vec<Option<Line>> = shifts.iter().map(|_| None).collect();
    let total = waiting.len();
    loop {
        waiting.retain(|line| !line.row.is_zero());
        report("eliminating", total - waiting.len(), total);
        let pivots: Vec<Option<Pivot>> = waiting.iter().map(|line| line.row.pivot(shifts)).collect();
        let Some(&Some(term)) = pivots.iter().max() else { break };
        let holders = (0..waiting.len()).filter(|&index| pivots[index] == Some(term));
        let smallest = holders.min_by_key(|&index| waiting[index].row.words()).expect("some row has this pivot");
        let mut pivot = waiting.swap_remove(smallest);
        if pivot.divisor != previous {
            pivot.update(&previous, None);
        }
        previous = pivot.row.entries[term.column][term.degree].clone();
        least[term.column] = None;
        let lines = waiting.iter_mut().chain(least.iter_mut().flatten());
        let touched = lines.filter_map(|line| Some((line.row.coefficient(term.column, term.degree)?.clone(), line)));
        parallel_for_each(touched.collect::<Vec<_>>().into_iter(), |(multiple, line)| {
            line.update(&previous, Some((&multiple, &pivot.row)));
        });
        // Above the greatest count of the input, only the nullspace of each block is needed (section 5.2, phase 1).
        least[term.column] = (term.count <= top).then(|| Line { row: pivot.row, divisor: previous.clone() });
    }
    least.into_iter().flatten().map(|line| line.row).collect()
}

/// Solves the problem, for any shape and rank.
///
/// For a nonsingular n by n matrix of degree d, the rows up to degree n·d suffice, and for a reduced one those up to
/// degree d (section 5.1). The degree grows from d until the rows found are a Popov basis of the whole module.
pub(crate) fn popov(twist: &Twist, problem: &PopovProblem) -> Vec<Row> {
    let (input, shifts) = (&problem.rows, &problem.shifts[..]);
    let pivots = shape::pivots(input, shifts);
    let top = pivots.iter().map(|pivot| pivot.count).max().unwrap_or(0);
    let total = |pivots: &[Pivot]| (pivots.len(), pivots.iter().map(|pivot| pivot.count).sum::<i128>());
    let reduced = shape::leading_rank_from_below(twist, input, shifts) == pivots.len();
    let (degree, mut slack) = (shape::degree(input), 0);
    loop {
        let stripe = |row: &Row| {
            row.clone().primitive().multiples(twist, row.degree().map_or(0, |own| degree + slack - own + 1))
        };
        let rows = parallel_map(input.iter(), stripe).into_iter().flatten().map(Row::numerators).collect();
        let basis = least_rows(twist, rows, shifts, top);
        if shape::has_popov_degrees(&basis, shifts) {
            let basis = parallel_map(basis.into_iter(), Row::primitive);
            let generates = match reduced {
                true => total(&shape::pivots(&basis, shifts)) == total(&pivots),
                false => Reducer::new(twist, shifts, basis.iter().cloned()).contains(input),
            };
            if generates {
                return problem.answer_from(basis);
            }
        }
        slack += 1 + slack / 2;
    }
}

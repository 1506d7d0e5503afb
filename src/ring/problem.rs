//! The two problems that every method solves, and to which all tasks reduce.

use super::{Pivot, Row};
use crate::control::parallel_map;

/// Asks for the shifted Popov basis of the rows of a module that vanish in its first columns.
///
/// With nothing eliminated this is the Popov form. Eliminating F from [F | I] gives the nullspace, and the first
/// block from [[A, A], [B, 0]] the LCLM. The answer is a list of rows without the eliminated columns, by increasing
/// pivot column. Their numerators share no factor, and the denominator is the normalized leading numerator of the
/// pivot, so that each row is monic.
#[derive(Clone, Debug)]
pub(crate) struct PopovProblem {
    /// Generators of the module. Their denominators do not matter.
    pub rows: Vec<Row>,
    /// One for each column. Those of the eliminated columns exceed the others by at least [`Self::FAR`].
    pub shifts: Vec<i128>,
    pub eliminated: usize,
}

impl PopovProblem {
    /// A step in the shifts that no degree and no shift of a user can bridge.
    pub const FAR: i128 = 1 << 80;

    /// The Popov form of the rows.
    pub fn form(rows: Vec<Row>, shifts: Vec<i128>) -> Self {
        Self { rows, shifts, eliminated: 0 }
    }

    /// The Popov basis of [F | I]: the form, the minimal multiplier and the nullspace at once.
    pub fn form_with_multiplier(rows: Vec<Row>, shifts: &[i128]) -> Self {
        let lowest = shifts.iter().copied().min().unwrap_or(0);
        let shifts = shifts.iter().map(|shift| shift - lowest + Self::FAR).chain(rows.iter().map(|_| 0)).collect();
        Self::form(Row::with_identity(rows), shifts)
    }

    /// The rows of the module that vanish in the first `eliminated` columns. The shifts are those of the others.
    pub fn eliminating(rows: Vec<Row>, eliminated: usize, shifts: &[i128]) -> Self {
        let far = shifts.iter().copied().max().unwrap_or(0) + Self::FAR;
        Self { rows, shifts: std::iter::repeat_n(far, eliminated).chain(shifts.iter().copied()).collect(), eliminated }
    }

    /// The columns from `start` on, in blocks between which no degree can bridge the shifts, the highest first.
    pub fn blocks(&self, start: usize) -> Vec<Vec<usize>> {
        let mut columns: Vec<usize> = (start..self.shifts.len()).collect();
        columns.sort_by_key(|&column| -self.shifts[column]);
        let runs = columns.chunk_by(|&a, &b| self.shifts[a] - self.shifts[b] <= i128::from(u32::MAX));
        let mut blocks: Vec<Vec<usize>> = runs.map(<[usize]>::to_vec).collect();
        blocks.iter_mut().for_each(|block| block.sort());
        blocks
    }

    /// The answer that the Popov basis of the whole module holds. Its rows may have any order and scaling.
    pub fn answer_from(&self, basis: Vec<Row>) -> Vec<Row> {
        let mut kept: Vec<(Pivot, Row)> = Vec::new();
        for mut row in basis {
            if let Some(pivot) = row.pivot(&self.shifts).filter(|pivot| pivot.column >= self.eliminated) {
                kept.push((Pivot { column: pivot.column - self.eliminated, ..pivot }, row.split_off(self.eliminated)));
            }
        }
        kept.sort_by_key(|(pivot, _)| pivot.column);
        parallel_map(kept.into_iter(), |(pivot, row)| row.primitive().monic(pivot))
    }

    /// The shifts for which the Popov form is the Hermite form.
    pub fn hermite_shifts(columns: usize) -> Vec<i128> {
        (0..columns as i128).rev().map(|steps| steps * Self::FAR).collect()
    }
}

/// The result of FFreduce: basis·F = residual·X^order, where the diagonal of the basis leads with det K*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MahlerSystem {
    pub basis: Vec<Row>,
    pub residual: Vec<Row>,
    /// μ: the degree of each column of the basis.
    pub degree: Vec<usize>,
}

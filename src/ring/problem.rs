//! The two problems that every method solves, and to which all tasks reduce.

use super::Row;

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
}

/// The result of FFreduce: basis·F = residual·X^order, where the diagonal of the basis leads with det K*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MahlerSystem {
    pub basis: Vec<Row>,
    pub residual: Vec<Row>,
    /// μ: the degree of each column of the basis.
    pub degree: Vec<usize>,
}

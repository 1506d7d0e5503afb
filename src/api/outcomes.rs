//! The typed results of the tasks that give several things.

use crate::request::{Answer, Part, Value};
use crate::ring::Matrix;

/// A type that one part of an answer can have. The part is there unless the type is optional.
pub(super) trait FromPart: Sized {
    fn from_part(answer: &Answer, part: Part) -> Self;
}

macro_rules! from_part {
    ($($type:ty: |$answer:ident, $part:ident| $value:expr;)+) => {
        $(impl FromPart for $type {
            fn from_part($answer: &Answer, $part: Part) -> Self {
                $value
            }
        })+
    };
}

from_part! {
    Matrix: |answer, part| answer.matrix(part).expect("the task gives this part").clone();
    Option<Matrix>: |answer, part| answer.matrix(part).cloned();
    Vec<Matrix>: |answer, part| answer.matrices(part).to_vec();
    bool: |answer, part| answer.get(part) == Some(&Value::Boolean(true));
    usize: |answer, part| answer.integer(part).expect("the task gives this part") as usize;
    Option<usize>: |answer, part| answer.integer(part).and_then(|value| value.try_into().ok());
    Option<i64>: |answer, part| answer.integer(part);
    Vec<i64>: |answer, part| answer.integers(part).to_vec();
    Vec<usize>: |answer, part| answer.integers(part).iter().map(|&value| value as usize).collect();
    Vec<Option<usize>>: |answer, part| answer.integers(part).iter().map(|&value| value.try_into().ok()).collect();
    Option<String>: |answer, part| if let Some(Value::Text(text)) = answer.get(part) { Some(text.clone()) } else { None };
}

macro_rules! outcomes {
    ($($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $field:ident: $type:ty = $part:ident,)+ })+) => {
        $($(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: $type,)+
        }

        impl $name {
            pub(super) fn new(answer: Answer) -> Self {
                Self { $($field: FromPart::from_part(&answer, Part::$part),)+ }
            }
        })+
    };
}

outcomes! {
    /// A normal form of a matrix F.
    NormalForm {
        /// The form, of the shape of F.
        form: Matrix = Form,
        /// The rank of F.
        rank: usize = Rank,
        /// On request, a unimodular U with U·F = form, or by columns with F·U = form.
        transformation: Option<Matrix> = Transformation,
    }

    /// A basis M and a residual R with M·F = R·X^order.
    OrderBasis {
        /// M.
        basis: Matrix = Basis,
        /// R.
        residual: Matrix = Residual,
        /// The degrees on the diagonal of M.
        degree: Vec<usize> = Degree,
        /// The order of each column.
        order: Vec<usize> = Order,
        /// F, where FFreduce had to clear the rows of its input of denominators.
        input: Option<Matrix> = Input,
    }

    /// The first independent rows and columns of a matrix.
    RankProfile {
        /// The rank.
        rank: usize = Rank,
        /// The rows, counted from 0.
        row_profile: Vec<usize> = RowProfile,
        /// The columns, counted from 0.
        column_profile: Vec<usize> = ColumnProfile,
    }

    /// The leading matrix, and the pivot of each row.
    LeadingMatrix {
        /// The leading matrix, with a zero row for each zero row.
        leading: Matrix = Leading,
        /// The column of each pivot; `None` for a zero row.
        pivots: Vec<Option<usize>> = Pivots,
        /// The degree of each pivot; `None` for a zero row.
        pivot_degrees: Vec<Option<usize>> = PivotDegrees,
        /// The shifted degree of each row; for a zero row, one less than the least shift.
        degree: Vec<i64> = Degree,
    }

    /// A greatest common divisor G or a least common multiple L of matrices Aᵢ.
    CommonForm {
        /// G or L, as a Popov basis.
        form: Matrix = Form,
        /// On request, the Uᵢ with Σ Uᵢ·Aᵢ = G, or with Uᵢ·Aᵢ = L. For a GCLD or an LCRM they stand on the right.
        cofactors: Vec<Matrix> = Cofactors,
    }

    /// The result of a division.
    Division {
        /// The quotient.
        quotient: Matrix = Quotient,
        /// The remainder.
        remainder: Matrix = Remainder,
    }

    /// Rows reduced by a module.
    Reduction {
        /// What is left of the rows.
        remainder: Matrix = Remainder,
        /// Whether nothing is left, so that all rows lie in the module.
        holds: bool = Holds,
        /// On request, the quotient.
        quotient: Option<Matrix> = Quotient,
    }

    /// A full rank decomposition F = S·W.
    Decomposition {
        /// W, whose trailing coefficient has full row rank.
        form: Matrix = Form,
        /// S.
        factor: Matrix = Factor,
        /// The rank of F, which is the number of rows of W.
        rank: usize = Rank,
        /// On request, an invertible T in the powers of X⁻¹ for which T·F is W above zero rows.
        transformation: Option<Matrix> = Transformation,
    }

    /// The judgement on a claimed answer.
    Verdict {
        /// Whether the answer is proved right. Otherwise it is proved wrong.
        holds: bool = Holds,
        /// Why a wrong answer is wrong.
        reason: Option<String> = Reason,
    }

    /// The solutions of a linear functional system.
    Solutions {
        /// A basis, with one solution in each row.
        solutions: Matrix = Solutions,
        /// For series at a chosen point a, the same rows with x standing for x − a.
        expansion: Option<Matrix> = Expansion,
    }

    /// The result of EG-eliminations on a matrix A.
    Elimination {
        /// An equivalent matrix whose leading or trailing coefficient reveals the rank.
        form: Matrix = Form,
        /// The rank of A.
        rank: usize = Rank,
        /// On request, the U with U·A = form.
        transformation: Option<Matrix> = Transformation,
        /// With the transformation, its rows that annihilate A.
        basis: Option<Matrix> = Basis,
        /// For a right-hand side B, the X with X·A = denominator·B.
        solution: Option<Matrix> = Solution,
        /// With the solution, its diagonal denominator.
        denominator: Option<Matrix> = Denominator,
    }

    /// A recurrence system with a regular leading or trailing matrix, and what it leaves out.
    Desingularization {
        /// The new system.
        system: Matrix = System,
        /// Its right-hand side.
        rhs: Matrix = Rhs,
        /// The indices at which the regular coefficient loses rank.
        singular_points: Vec<i64> = SingularPoints,
        /// One linear constraint in each row, with its right-hand side in the last column.
        constraints: Matrix = Constraints,
        /// The index at which each constraint holds.
        constraint_points: Vec<i64> = ConstraintPoints,
        /// If a start was set, the first index at which the new system holds.
        start: Option<i64> = Start,
    }

    /// The rational solution of A·z = b.
    LiftedSolution {
        /// The numerators of z.
        solution: Matrix = Solution,
        /// Their denominator, as a 1 by 1 matrix.
        denominator: Matrix = Denominator,
    }

    /// A system of first order that is equivalent to another.
    FirstOrderSystem {
        /// The matrix A of X·y = A·y.
        system: Matrix = System,
        /// Takes the unknowns of the input to those of the first-order system.
        to_first_order: Matrix = ToFirstOrder,
        /// Takes them back.
        from_first_order: Matrix = FromFirstOrder,
        /// The dimension of the solution space.
        dimension: usize = Dimension,
    }
}

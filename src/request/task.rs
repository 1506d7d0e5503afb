//! The list of tasks, with the inputs and settings of each.

use std::ops::RangeInclusive;

use super::named_enum;

named_enum! {
    /// Something that libore computes. [`run`](crate::run) does it.
    Task {
        /// FFreduce: the Mahler system M and the residual R with M*F = R*X^order.
        /// Gives basis, residual, degree, order and input.
        Ffreduce = 1, "ffreduce";
        /// The rank. Gives rank.
        Rank = 2, "rank";
        /// The Popov basis of the left nullspace, or by columns of the right one. Gives basis.
        Nullspace = 3, "nullspace";
        /// The shifted Popov form. Gives form, rank and, on request, transformation.
        Popov = 4, "popov";
        /// A shifted weak Popov form. Gives form, rank and, on request, transformation.
        WeakPopov = 5, "weak-popov";
        /// A shifted reduced form. Gives form, rank and, on request, transformation.
        RowReduce = 6, "row-reduce";
        /// The Hermite form. Gives form, rank and, on request, transformation.
        Hermite = 7, "hermite";
        /// The first independent rows and columns. Gives rank, row_profile and column_profile.
        RankProfile = 8, "rank-profile";
        /// The Popov basis of the rows P with P*F = R*X^order, or the basis of a degree type.
        /// Gives basis, residual, degree and order.
        OrderBasis = 9, "order-basis";
        /// Whether the matrix is in Popov form. Gives holds.
        IsPopov = 10, "is-popov";
        /// Whether the matrix is in weak Popov form. Gives holds.
        IsWeakPopov = 11, "is-weak-popov";
        /// Whether the matrix is reduced. Gives holds.
        IsReduced = 12, "is-reduced";
        /// Whether the matrix is in Hermite form. Gives holds.
        IsHermite = 13, "is-hermite";
        /// Whether the matrix is square and has an inverse. Gives holds.
        IsUnimodular = 14, "is-unimodular";
        /// The leading matrix, with the pivot and its degree in each row.
        /// Gives leading, pivots, pivot_degrees and degree.
        LeadingMatrix = 15, "leading-matrix";
        /// The greatest common right divisor of the inputs. Gives form and, on request, cofactors.
        Gcrd = 16, "gcrd";
        /// The least common left multiple of the inputs. Gives form and, on request, cofactors.
        Lclm = 17, "lclm";
        /// The greatest common left divisor of the inputs. Gives form and, on request, cofactors.
        Gcld = 18, "gcld";
        /// The least common right multiple of the inputs. Gives form and, on request, cofactors.
        Lcrm = 19, "lcrm";
        /// Whether the inputs are right coprime, or by columns left coprime. Gives holds.
        AreCoprime = 20, "are-coprime";
        /// The sum of the inputs. Gives sum.
        Add = 21, "add";
        /// The first input minus the second. Gives difference.
        Subtract = 22, "subtract";
        /// The product of the inputs, in their order. Gives product.
        Multiply = 23, "multiply";
        /// The transposed matrix of adjoint operators, in the adjoint ring. Gives adjoint.
        Adjoint = 24, "adjoint";
        /// For inputs A and B, the Q and R with A = Q*B + R. Gives quotient and remainder.
        RightDivide = 25, "right-divide";
        /// For inputs A and B, the Q and R with A = B*Q + R. Gives quotient and remainder.
        LeftDivide = 26, "left-divide";
        /// The inverse: a left inverse if tall, a right inverse if wide. Gives inverse.
        Inverse = 27, "inverse";
        /// For inputs A and P, the rows of A reduced by the Popov form of P, and whether all vanish.
        /// Gives remainder, holds and, on request, quotient.
        Reduce = 28, "reduce";
        /// For inputs A and B, an X with X*A = B, or by columns with A*X = B. Gives solution.
        Solve = 29, "solve";
        /// For inputs F and y, the operators of F applied to the columns of rational functions y. Gives values.
        Apply = 30, "apply";
        /// For shift polynomials, F = S*W where the trailing coefficient of W has full row rank.
        /// Gives form, factor, rank and, on request, transformation.
        FullRankDecomposition = 31, "full-rank-decomposition";
        /// The subresultants of two shift polynomials, by increasing index. Gives subresultants.
        Subresultants = 32, "subresultants";
        /// The determinant, in a commutative ring. Gives determinant.
        Determinant = 33, "determinant";
        /// The degree of the Dieudonne determinant, or -1 for a singular matrix. Gives determinant_degree.
        DeterminantDegree = 34, "determinant-degree";
        /// Proves or refutes a claimed answer: the inputs of the claimed task, then the matrices of its answer.
        /// Gives holds and, for a wrong answer, reason.
        Verify = 35, "verify";
        /// EG-eliminations: makes the leading or trailing coefficient reveal the rank, over Laurent polynomials.
        /// Gives form, rank and, on request, transformation and basis. With a second input B, it also gives the
        /// solution X and the diagonal denominator d with X*A = d*B.
        Eg = 36, "eg";
        /// For a recurrence system and an optional right-hand side, one with a regular leading or trailing matrix.
        /// Gives system, rhs, singular_points, constraints, constraint_points and, if one was set, start.
        Desingularize = 37, "desingularize";
        /// For a recurrence system, initial values and an optional right-hand side, the terms of the solution.
        /// Gives values.
        Unroll = 38, "unroll";
        /// A basis of the solutions of F*y = 0, or with a second input B of F*y = B*c.
        /// Gives solutions and, for series at a chosen point, expansion.
        Solutions = 39, "solutions";
        /// A multiple of the denominator of every rational solution. Gives denominator.
        UniversalDenominator = 40, "universal-denominator";
        /// A bound on the degree of every polynomial solution, or -1 if there is none but zero. Gives bound.
        DegreeBound = 41, "degree-bound";
        /// For polynomial matrices A and b, the rational z with A*z = b, by x-adic lifting.
        /// Gives solution, which holds the numerators, and denominator.
        LiftSolve = 42, "lift-solve";
        /// The matrix A of an equivalent first-order system, with the maps both ways.
        /// Gives system, to_first_order, from_first_order and dimension.
        FirstOrder = 43, "first-order";
        /// The dimension of the solution space. Gives dimension.
        Dimension = 44, "dimension";
        /// The scalar equation of least order for one unknown. Gives operator.
        Uncouple = 45, "uncouple";
    }
}

named_enum! {
    /// An option that only some tasks read. The others ignore it.
    Setting {
        /// One integer for each column, added to its degrees; for a nullspace or an order basis, one for each row.
        Shifts = 1, "shifts";
        /// Also give the transformation.
        Transformation = 2, "transformation";
        /// Work on columns, with multipliers on the right.
        Columns = 3, "columns";
        /// The order to reach: one for all columns, or one for each.
        Order = 4, "order";
        /// The degrees wanted of an order basis, one for each row.
        DegreeType = 5, "degree-type";
        /// Also give the cofactors.
        Cofactors = 6, "cofactors";
        /// The task whose answer is to be verified.
        Claim = 7, "claim";
        /// Which coefficient is made regular: the leading or the trailing one.
        End = 8, "end";
        /// Use one kernel vector at a time in EG-eliminations.
        OneStep = 9, "one-step";
        /// The kind of solutions: polynomial, rational, series or laurent.
        Kind = 10, "kind";
        /// The number of terms of a series or of a sequence.
        Terms = 11, "terms";
        /// The rational point at which series are expanded.
        Point = 12, "point";
        /// The first index at which a recurrence holds.
        Start = 13, "start";
        /// The unknown, counted from 0.
        Unknown = 14, "unknown";
        /// The input is the matrix A of the system X*y = A*y.
        FirstOrder = 15, "first-order";
        /// The number of first terms of a sequence that are left out of the answer.
        Skip = 16, "skip";
    }
}

impl Task {
    /// How many matrices the task takes.
    pub fn inputs(self) -> RangeInclusive<usize> {
        use Task::*;
        match self {
            Gcrd | Lclm | Gcld | Lcrm | AreCoprime | Add | Multiply => 1..=usize::MAX,
            Verify => 2..=usize::MAX,
            Subtract | RightDivide | LeftDivide | Reduce | Solve | Apply | Subresultants | LiftSolve => 2..=2,
            Eg | Desingularize | Solutions | UniversalDenominator | DegreeBound => 1..=2,
            Unroll => 2..=3,
            _ => 1..=1,
        }
    }

    /// The settings that the task reads.
    pub fn settings(self) -> &'static [Setting] {
        use Setting as S;
        use Task::*;
        match self {
            Ffreduce => &[S::Order],
            OrderBasis => &[S::Order, S::Shifts, S::DegreeType, S::Columns],
            Nullspace | IsPopov | IsWeakPopov | IsReduced | LeadingMatrix => &[S::Shifts, S::Columns],
            Popov | WeakPopov | RowReduce | Reduce => &[S::Shifts, S::Transformation, S::Columns],
            Hermite => &[S::Transformation, S::Columns],
            IsHermite | AreCoprime | Solve => &[S::Columns],
            Gcrd | Lclm | Gcld | Lcrm => &[S::Shifts, S::Cofactors],
            FullRankDecomposition => &[S::Transformation],
            Verify => &[S::Claim, S::Shifts, S::Columns, S::Order, S::DegreeType],
            Eg => &[S::End, S::OneStep, S::Transformation],
            Desingularize => &[S::End, S::Start, S::FirstOrder],
            Unroll => &[S::Start, S::Terms, S::Skip, S::FirstOrder],
            Solutions => &[S::Kind, S::Terms, S::Point, S::FirstOrder],
            UniversalDenominator | DegreeBound | FirstOrder | Dimension => &[S::FirstOrder],
            Uncouple => &[S::Unknown, S::FirstOrder],
            _ => &[],
        }
    }
}

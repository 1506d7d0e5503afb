//! The answer of a task: named parts, and how far it can be trusted.

use super::{Method, named_enum};
use crate::ring::Matrix;

named_enum! {
    /// A part of an answer. Its name is its key in JSON.
    Part {
        /// A matrix: the normal form, divisor or multiple.
        Form = 1, "form";
        /// An integer: the rank.
        Rank = 2, "rank";
        /// A matrix: the multiplier that takes the input to the form.
        Transformation = 3, "transformation";
        /// A matrix: a nullspace basis or an order basis.
        Basis = 4, "basis";
        /// A matrix: the residual of an order basis.
        Residual = 5, "residual";
        /// Integers: the degrees of an order basis, or the shifted degrees of the rows of a matrix.
        Degree = 6, "degree";
        /// Integers: the order reached in each column.
        Order = 7, "order";
        /// A matrix: the input with its rows cleared of denominators.
        Input = 8, "input";
        /// Integers: the first independent rows, counted from 0.
        RowProfile = 9, "row_profile";
        /// Integers: the first independent columns, counted from 0.
        ColumnProfile = 10, "column_profile";
        /// A truth value: whether the property holds.
        Holds = 11, "holds";
        /// A text: why a claimed answer is wrong.
        Reason = 12, "reason";
        /// A matrix: the leading matrix.
        Leading = 13, "leading";
        /// Integers: the pivot column of each row, counted from 0, or -1 for a zero row.
        Pivots = 14, "pivots";
        /// Integers: the degree of each row's pivot, or -1 for a zero row.
        PivotDegrees = 15, "pivot_degrees";
        /// Matrices: one cofactor for each input.
        Cofactors = 16, "cofactors";
        /// A matrix: the sum.
        Sum = 17, "sum";
        /// A matrix: the difference.
        Difference = 18, "difference";
        /// A matrix: the product.
        Product = 19, "product";
        /// A matrix: the adjoint.
        Adjoint = 20, "adjoint";
        /// A matrix: the quotient.
        Quotient = 21, "quotient";
        /// A matrix: the remainder.
        Remainder = 22, "remainder";
        /// A matrix: the inverse.
        Inverse = 23, "inverse";
        /// A matrix: the solution of a linear equation.
        Solution = 24, "solution";
        /// A matrix free of operators: values of functions or terms of sequences.
        Values = 25, "values";
        /// A matrix: the left factor of a decomposition.
        Factor = 26, "factor";
        /// Matrices of size 1 by 1: the subresultants.
        Subresultants = 27, "subresultants";
        /// A matrix of size 1 by 1: the determinant.
        Determinant = 28, "determinant";
        /// An integer: the degree of the determinant.
        DeterminantDegree = 29, "determinant_degree";
        /// A matrix: the new system.
        System = 30, "system";
        /// A matrix: the new right-hand side.
        Rhs = 31, "rhs";
        /// Integers: where the regular coefficient of a recurrence system loses rank.
        SingularPoints = 32, "singular_points";
        /// A matrix: one linear constraint in each row.
        Constraints = 33, "constraints";
        /// Integers: the index at which each constraint holds.
        ConstraintPoints = 34, "constraint_points";
        /// A matrix free of operators: one solution in each row.
        Solutions = 35, "solutions";
        /// A matrix of size 1 by 1: a denominator.
        Denominator = 36, "denominator";
        /// An integer: a bound.
        Bound = 37, "bound";
        /// A matrix: takes the unknowns of the input to those of the first-order system.
        ToFirstOrder = 38, "to_first_order";
        /// A matrix: takes the unknowns of the first-order system to those of the input.
        FromFirstOrder = 39, "from_first_order";
        /// An integer: the dimension of the solution space.
        Dimension = 40, "dimension";
        /// A matrix of size 1 by 1: a scalar operator.
        Operator = 41, "operator";
        /// An integer: the first index at which the new recurrence system holds.
        Start = 42, "start";
        /// A matrix free of operators: series at a point a, with x standing for x - a.
        Expansion = 43, "expansion";
    }
}

/// The value of a part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// One matrix.
    Matrix(Matrix),
    /// A list of matrices.
    Matrices(Vec<Matrix>),
    /// One integer.
    Integer(i64),
    /// A list of integers.
    Integers(Vec<i64>),
    /// A truth value.
    Boolean(bool),
    /// A sentence for people.
    Text(String),
}

/// What a task gives.
#[derive(Clone, Debug)]
pub struct Answer {
    parts: Vec<(Part, Value)>,
    pub(crate) method: Method,
    pub(crate) proved: bool,
    /// Whether the caller asked for a proof.
    pub(crate) certified: bool,
}

impl Answer {
    /// An answer with no parts yet.
    pub(crate) fn new(method: Method, proved: bool) -> Self {
        Self { parts: Vec::new(), method, proved, certified: false }
    }

    /// Adds a part, or replaces it.
    pub(crate) fn with(mut self, part: Part, value: Value) -> Self {
        match self.parts.iter_mut().find(|(own, _)| *own == part) {
            Some((_, own)) => *own = value,
            None => self.parts.push((part, value)),
        }
        self
    }

    /// All parts, the main one first.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = (Part, &Value)> {
        self.parts.iter().map(|(part, value)| (*part, value))
    }

    /// One part, if the answer has it.
    pub fn get(&self, part: Part) -> Option<&Value> {
        self.parts().find(|(own, _)| *own == part).map(|(_, value)| value)
    }

    /// The matrices of a part: none if it is absent or holds something else.
    pub fn matrices(&self, part: Part) -> &[Matrix] {
        match self.get(part) {
            Some(Value::Matrix(matrix)) => std::slice::from_ref(matrix),
            Some(Value::Matrices(matrices)) => matrices,
            _ => &[],
        }
    }

    /// The first matrix of a part.
    pub fn matrix(&self, part: Part) -> Option<&Matrix> {
        self.matrices(part).first()
    }

    /// The integers of a part: none if it is absent or holds something else.
    pub fn integers(&self, part: Part) -> &[i64] {
        match self.get(part) {
            Some(Value::Integer(integer)) => std::slice::from_ref(integer),
            Some(Value::Integers(integers)) => integers,
            _ => &[],
        }
    }

    /// The first integer of a part.
    pub fn integer(&self, part: Part) -> Option<i64> {
        self.integers(part).first().copied()
    }

    /// Whether the property that the task tests holds.
    pub fn holds(&self) -> bool {
        self.get(Part::Holds) == Some(&Value::Boolean(true))
    }

    /// The method that did the main work. It is never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }

    /// True if the answer is proved, and false if it was checked at random, with a chance of error below 2⁻⁶⁴.
    pub fn is_proved(&self) -> bool {
        self.proved
    }
}

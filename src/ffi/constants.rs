//! The constants of the C API. cbindgen expands no macro, so they are spelled out; `tests/header.rs` compares
//! them with the enums of the Rust API.
#![allow(dead_code, reason = "C callers use them")]

/// The major version of this header. It is also the number in the SONAME.
pub const ORE_VERSION_MAJOR: i32 = 1;
/// The minor version of this header.
pub const ORE_VERSION_MINOR: i32 = 0;
/// The patch level of this header.
pub const ORE_VERSION_PATCH: i32 = 0;
/// The version of this header as major*1000000 + minor*1000 + patch. See ore_version_number().
pub const ORE_VERSION_NUMBER: i32 = 1000000;

/// Status: success.
pub const ORE_OK: i32 = 0;
/// Status: the object asked for does not exist, such as the inverse of a singular matrix.
pub const ORE_NO_SUCH_OBJECT: i32 = 1;
/// Status: a text, a handle or another argument is wrong.
pub const ORE_BAD_INPUT: i32 = 2;
/// Status: a limit of size, nesting, time or memory was reached.
pub const ORE_LIMIT: i32 = 3;
/// Status: the method or the task does not apply to this ring or shape.
pub const ORE_UNSUPPORTED: i32 = 4;
/// Status: the job was cancelled.
pub const ORE_CANCELLED: i32 = 5;
/// Status: a fault in libore. The process is unharmed, and other calls still work.
pub const ORE_INTERNAL: i32 = 6;
/// Status: the job has not ended yet.
pub const ORE_RUNNING: i32 = 7;
/// Status: a merge needs more shares.
pub const ORE_INCOMPLETE: i32 = 8;

/// Format: aligned text for people, which libore reads back.
pub const ORE_FORMAT_TEXT: i32 = 0;
/// Format: JSON, in which a matrix is a list of rows of strings.
pub const ORE_FORMAT_JSON: i32 = 1;
/// Format: Maple input.
pub const ORE_FORMAT_MAPLE: i32 = 2;
/// Format: SageMath input.
pub const ORE_FORMAT_SAGE: i32 = 3;
/// Format: LaTeX.
pub const ORE_FORMAT_LATEX: i32 = 4;

/// The one that should be fastest.
pub const ORE_METHOD_AUTO: i32 = 0;
/// Images at primes and points, lifted and checked.
pub const ORE_METHOD_MODULAR: i32 = 1;
/// FFreduce, with exact divisions and no gcds.
pub const ORE_METHOD_FRACTION_FREE: i32 = 2;
/// Fraction-free block elimination of the linearised matrix.
pub const ORE_METHOD_LINEARIZATION: i32 = 3;
/// Row reduction with content removal.
pub const ORE_METHOD_DIRECT: i32 = 4;
/// EG-eliminations over Laurent polynomials.
pub const ORE_METHOD_EG: i32 = 5;

/// The Ore product: D*t is t*D + 1.
pub const ORE_PRODUCTS_ORE: i32 = 1;
/// The order of factors means nothing, as in Maple: D*t is t*D.
pub const ORE_PRODUCTS_COMMUTATIVE: i32 = 2;

/// The coefficient of the highest power.
pub const ORE_END_LEADING: i32 = 0;
/// The coefficient of the lowest power.
pub const ORE_END_TRAILING: i32 = 1;

/// Rational functions.
pub const ORE_KIND_RATIONAL: i32 = 0;
/// Polynomials.
pub const ORE_KIND_POLYNOMIAL: i32 = 1;
/// Power series.
pub const ORE_KIND_SERIES: i32 = 2;
/// Laurent series.
pub const ORE_KIND_LAURENT: i32 = 3;

/// FFreduce: the Mahler system M and the residual R with M*F = R*X^order.
/// Gives basis, residual, degree, order and input.
pub const ORE_TASK_FFREDUCE: i32 = 1;
/// The rank. Gives rank.
pub const ORE_TASK_RANK: i32 = 2;
/// The Popov basis of the left nullspace, or by columns of the right one. Gives basis.
pub const ORE_TASK_NULLSPACE: i32 = 3;
/// The shifted Popov form. Gives form, rank and, on request, transformation.
pub const ORE_TASK_POPOV: i32 = 4;
/// A shifted weak Popov form. Gives form, rank and, on request, transformation.
pub const ORE_TASK_WEAK_POPOV: i32 = 5;
/// A shifted reduced form. Gives form, rank and, on request, transformation.
pub const ORE_TASK_ROW_REDUCE: i32 = 6;
/// The Hermite form. Gives form, rank and, on request, transformation.
pub const ORE_TASK_HERMITE: i32 = 7;
/// The first independent rows and columns. Gives rank, row_profile and column_profile.
pub const ORE_TASK_RANK_PROFILE: i32 = 8;
/// The Popov basis of the rows P with P*F = R*X^order, or the basis of a degree type.
/// Gives basis, residual, degree and order.
pub const ORE_TASK_ORDER_BASIS: i32 = 9;
/// Whether the matrix is in Popov form. Gives holds.
pub const ORE_TASK_IS_POPOV: i32 = 10;
/// Whether the matrix is in weak Popov form. Gives holds.
pub const ORE_TASK_IS_WEAK_POPOV: i32 = 11;
/// Whether the matrix is reduced. Gives holds.
pub const ORE_TASK_IS_REDUCED: i32 = 12;
/// Whether the matrix is in Hermite form. Gives holds.
pub const ORE_TASK_IS_HERMITE: i32 = 13;
/// Whether the matrix is square and has an inverse. Gives holds.
pub const ORE_TASK_IS_UNIMODULAR: i32 = 14;
/// The leading matrix, with the pivot and its degree in each row.
/// Gives leading, pivots, pivot_degrees and degree.
pub const ORE_TASK_LEADING_MATRIX: i32 = 15;
/// The greatest common right divisor of the inputs. Gives form and, on request, cofactors.
pub const ORE_TASK_GCRD: i32 = 16;
/// The least common left multiple of the inputs. Gives form and, on request, cofactors.
pub const ORE_TASK_LCLM: i32 = 17;
/// The greatest common left divisor of the inputs. Gives form and, on request, cofactors.
pub const ORE_TASK_GCLD: i32 = 18;
/// The least common right multiple of the inputs. Gives form and, on request, cofactors.
pub const ORE_TASK_LCRM: i32 = 19;
/// Whether the inputs are right coprime, or by columns left coprime. Gives holds.
pub const ORE_TASK_ARE_COPRIME: i32 = 20;
/// The sum of the inputs. Gives sum.
pub const ORE_TASK_ADD: i32 = 21;
/// The first input minus the second. Gives difference.
pub const ORE_TASK_SUBTRACT: i32 = 22;
/// The product of the inputs, in their order. Gives product.
pub const ORE_TASK_MULTIPLY: i32 = 23;
/// The transposed matrix of adjoint operators, in the adjoint ring. Gives adjoint.
pub const ORE_TASK_ADJOINT: i32 = 24;
/// For inputs A and B, the Q and R with A = Q*B + R. Gives quotient and remainder.
pub const ORE_TASK_RIGHT_DIVIDE: i32 = 25;
/// For inputs A and B, the Q and R with A = B*Q + R. Gives quotient and remainder.
pub const ORE_TASK_LEFT_DIVIDE: i32 = 26;
/// The inverse: a left inverse if tall, a right inverse if wide. Gives inverse.
pub const ORE_TASK_INVERSE: i32 = 27;
/// For inputs A and P, the rows of A reduced by the Popov form of P, and whether all vanish.
/// Gives remainder, holds and, on request, quotient.
pub const ORE_TASK_REDUCE: i32 = 28;
/// For inputs A and B, an X with X*A = B, or by columns with A*X = B. Gives solution.
pub const ORE_TASK_SOLVE: i32 = 29;
/// For inputs F and y, the operators of F applied to the columns of rational functions y. Gives values.
pub const ORE_TASK_APPLY: i32 = 30;
/// For shift polynomials, F = S*W where the trailing coefficient of W has full row rank.
/// Gives form, factor, rank and, on request, transformation.
pub const ORE_TASK_FULL_RANK_DECOMPOSITION: i32 = 31;
/// The subresultants of two shift polynomials, by increasing index. Gives subresultants.
pub const ORE_TASK_SUBRESULTANTS: i32 = 32;
/// The determinant, in a commutative ring. Gives determinant.
pub const ORE_TASK_DETERMINANT: i32 = 33;
/// The degree of the Dieudonne determinant, or -1 for a singular matrix. Gives determinant_degree.
pub const ORE_TASK_DETERMINANT_DEGREE: i32 = 34;
/// Proves or refutes a claimed answer: the inputs of the claimed task, then the matrices of its answer.
/// Gives holds and, for a wrong answer, reason.
pub const ORE_TASK_VERIFY: i32 = 35;
/// EG-eliminations: makes the leading or trailing coefficient reveal the rank, over Laurent polynomials.
/// Gives form, rank and, on request, transformation and basis. With a second input B, it also gives the
/// solution X and the diagonal denominator d with X*A = d*B.
pub const ORE_TASK_EG: i32 = 36;
/// For a recurrence system and an optional right-hand side, one with a regular leading or trailing matrix.
/// Gives system, rhs, singular_points, constraints, constraint_points and, if one was set, start.
pub const ORE_TASK_DESINGULARIZE: i32 = 37;
/// For a recurrence system, initial values and an optional right-hand side, the terms of the solution.
/// Gives values.
pub const ORE_TASK_UNROLL: i32 = 38;
/// A basis of the solutions of F*y = 0, or with a second input B of F*y = B*c.
/// Gives solutions and, for series at a chosen point, expansion.
pub const ORE_TASK_SOLUTIONS: i32 = 39;
/// A multiple of the denominator of every rational solution. Gives denominator.
pub const ORE_TASK_UNIVERSAL_DENOMINATOR: i32 = 40;
/// A bound on the degree of every polynomial solution, or -1 if there is none but zero. Gives bound.
pub const ORE_TASK_DEGREE_BOUND: i32 = 41;
/// For polynomial matrices A and b, the rational z with A*z = b, by x-adic lifting.
/// Gives solution, which holds the numerators, and denominator.
pub const ORE_TASK_LIFT_SOLVE: i32 = 42;
/// The matrix A of an equivalent first-order system, with the maps both ways.
/// Gives system, to_first_order, from_first_order and dimension.
pub const ORE_TASK_FIRST_ORDER: i32 = 43;
/// The dimension of the solution space. Gives dimension.
pub const ORE_TASK_DIMENSION: i32 = 44;
/// The scalar equation of least order for one unknown. Gives operator.
pub const ORE_TASK_UNCOUPLE: i32 = 45;

/// The first part of a result, whichever that is. Reading, importing and printing give this part alone.
pub const ORE_PART_MAIN: i32 = 0;
/// A matrix: the normal form, divisor or multiple.
pub const ORE_PART_FORM: i32 = 1;
/// An integer: the rank.
pub const ORE_PART_RANK: i32 = 2;
/// A matrix: the multiplier that takes the input to the form.
pub const ORE_PART_TRANSFORMATION: i32 = 3;
/// A matrix: a nullspace basis or an order basis.
pub const ORE_PART_BASIS: i32 = 4;
/// A matrix: the residual of an order basis.
pub const ORE_PART_RESIDUAL: i32 = 5;
/// Integers: the degrees of an order basis, or the shifted degrees of the rows of a matrix.
pub const ORE_PART_DEGREE: i32 = 6;
/// Integers: the order reached in each column.
pub const ORE_PART_ORDER: i32 = 7;
/// A matrix: the input with its rows cleared of denominators.
pub const ORE_PART_INPUT: i32 = 8;
/// Integers: the first independent rows, counted from 0.
pub const ORE_PART_ROW_PROFILE: i32 = 9;
/// Integers: the first independent columns, counted from 0.
pub const ORE_PART_COLUMN_PROFILE: i32 = 10;
/// A truth value: whether the property holds.
pub const ORE_PART_HOLDS: i32 = 11;
/// A text: why a claimed answer is wrong.
pub const ORE_PART_REASON: i32 = 12;
/// A matrix: the leading matrix.
pub const ORE_PART_LEADING: i32 = 13;
/// Integers: the pivot column of each row, counted from 0, or -1 for a zero row.
pub const ORE_PART_PIVOTS: i32 = 14;
/// Integers: the degree of each row's pivot, or -1 for a zero row.
pub const ORE_PART_PIVOT_DEGREES: i32 = 15;
/// Matrices: one cofactor for each input.
pub const ORE_PART_COFACTORS: i32 = 16;
/// A matrix: the sum.
pub const ORE_PART_SUM: i32 = 17;
/// A matrix: the difference.
pub const ORE_PART_DIFFERENCE: i32 = 18;
/// A matrix: the product.
pub const ORE_PART_PRODUCT: i32 = 19;
/// A matrix: the adjoint.
pub const ORE_PART_ADJOINT: i32 = 20;
/// A matrix: the quotient.
pub const ORE_PART_QUOTIENT: i32 = 21;
/// A matrix: the remainder.
pub const ORE_PART_REMAINDER: i32 = 22;
/// A matrix: the inverse.
pub const ORE_PART_INVERSE: i32 = 23;
/// A matrix: the solution of a linear equation.
pub const ORE_PART_SOLUTION: i32 = 24;
/// A matrix free of operators: values of functions or terms of sequences.
pub const ORE_PART_VALUES: i32 = 25;
/// A matrix: the left factor of a decomposition.
pub const ORE_PART_FACTOR: i32 = 26;
/// Matrices of size 1 by 1: the subresultants.
pub const ORE_PART_SUBRESULTANTS: i32 = 27;
/// A matrix of size 1 by 1: the determinant.
pub const ORE_PART_DETERMINANT: i32 = 28;
/// An integer: the degree of the determinant.
pub const ORE_PART_DETERMINANT_DEGREE: i32 = 29;
/// A matrix: the new system.
pub const ORE_PART_SYSTEM: i32 = 30;
/// A matrix: the new right-hand side.
pub const ORE_PART_RHS: i32 = 31;
/// Integers: where the regular coefficient of a recurrence system loses rank.
pub const ORE_PART_SINGULAR_POINTS: i32 = 32;
/// A matrix: one linear constraint in each row.
pub const ORE_PART_CONSTRAINTS: i32 = 33;
/// Integers: the index at which each constraint holds.
pub const ORE_PART_CONSTRAINT_POINTS: i32 = 34;
/// A matrix free of operators: one solution in each row.
pub const ORE_PART_SOLUTIONS: i32 = 35;
/// A matrix of size 1 by 1: a denominator.
pub const ORE_PART_DENOMINATOR: i32 = 36;
/// An integer: a bound.
pub const ORE_PART_BOUND: i32 = 37;
/// A matrix: takes the unknowns of the input to those of the first-order system.
pub const ORE_PART_TO_FIRST_ORDER: i32 = 38;
/// A matrix: takes the unknowns of the first-order system to those of the input.
pub const ORE_PART_FROM_FIRST_ORDER: i32 = 39;
/// An integer: the dimension of the solution space.
pub const ORE_PART_DIMENSION: i32 = 40;
/// A matrix of size 1 by 1: a scalar operator.
pub const ORE_PART_OPERATOR: i32 = 41;
/// An integer: the first index at which the new recurrence system holds.
pub const ORE_PART_START: i32 = 42;
/// A matrix free of operators: series at a point a, with x standing for x - a.
pub const ORE_PART_EXPANSION: i32 = 43;

/// The result has no such part.
pub const ORE_VALUE_NONE: i32 = 0;
/// The part is one matrix.
pub const ORE_VALUE_MATRIX: i32 = 1;
/// The part is a list of matrices.
pub const ORE_VALUE_MATRICES: i32 = 2;
/// The part is one integer.
pub const ORE_VALUE_INTEGER: i32 = 3;
/// The part is a list of integers.
pub const ORE_VALUE_INTEGERS: i32 = 4;
/// The part is a truth value, read as the integer 0 or 1.
pub const ORE_VALUE_BOOLEAN: i32 = 5;
/// The part is a text.
pub const ORE_VALUE_STRING: i32 = 6;
/// The part is a sequence of bytes.
pub const ORE_VALUE_BYTES: i32 = 7;

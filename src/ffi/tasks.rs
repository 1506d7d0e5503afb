//! One export for each task, and one for all of them.

use super::arguments::{items, variant};
use super::jobs::{Output, Work, launch};
use super::table::{self, MatrixHandle, OptionsHandle, ResultHandle};
use crate::control::Result;
use crate::request::{Options, Task};
use crate::ring::Matrix;

/// What is done with a task and its inputs.
type Action = fn(Task, &[&Matrix], &Options) -> Result<Output>;

fn run(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Output> {
    crate::run(task, inputs, options).map(Output::Answer)
}

fn prepare(task: Task, inputs: &[*const MatrixHandle], action: Action) -> Result<Work> {
    let inputs = inputs.iter().map(|&input| table::get(input)).collect::<Result<Vec<Matrix>>>()?;
    Ok(Box::new(move |options| Ok(action(task, &Vec::from_iter(&inputs), options)?)))
}

fn start(task: Task, inputs: &[*const MatrixHandle], options: *const OptionsHandle) -> *mut ResultHandle {
    launch(options, inputs[0].addr(), || prepare(task, inputs, run))
}

/// The body of an export that takes the number of a task and an array, which must hold `count` handles.
pub(super) unsafe fn launch_listed(
    task: i32,
    inputs: *const *mut MatrixHandle,
    count: i64,
    options: *const OptionsHandle,
    action: Action,
) -> *mut ResultHandle {
    // SAFETY: the contract is the same.
    let inputs = unsafe { items(inputs.cast::<*const MatrixHandle>(), count, "inputs") };
    let first = inputs.as_ref().ok().and_then(|inputs| inputs.first()).map_or(0, |first| first.addr());
    launch(options, first, || prepare(variant!(Task, task)?, inputs?, action))
}

/// The inputs, without the last one if that is NULL.
fn optional(inputs: &[*const MatrixHandle]) -> &[*const MatrixHandle] {
    inputs.strip_suffix(&[std::ptr::null()]).unwrap_or(inputs)
}

/// Does a task (ORE_TASK_*) on `count` matrices. This is the way to give more than two to a task that takes any
/// number, such as the LCLM. Like each function below, it returns a result even when it fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_run(
    task: i32,
    inputs: *const *mut MatrixHandle,
    count: i64,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    // SAFETY: the caller lends `count` handles.
    unsafe { launch_listed(task, inputs, count, options, run) }
}

/// FFreduce: the Mahler system M and the residual R with M*F = R*X^order.
/// Gives basis, residual, degree, order and input.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ffreduce(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Ffreduce, &[f], options)
}

/// The rank. Gives rank.
#[unsafe(no_mangle)]
pub extern "C" fn ore_rank(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Rank, &[f], options)
}

/// The Popov basis of the left nullspace, or by columns of the right one. Gives basis.
#[unsafe(no_mangle)]
pub extern "C" fn ore_nullspace(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Nullspace, &[f], options)
}

/// The shifted Popov form. Gives form, rank and, on request, transformation.
#[unsafe(no_mangle)]
pub extern "C" fn ore_popov(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Popov, &[f], options)
}

/// A shifted weak Popov form. Gives form, rank and, on request, transformation.
#[unsafe(no_mangle)]
pub extern "C" fn ore_weak_popov(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::WeakPopov, &[f], options)
}

/// A shifted reduced form. Gives form, rank and, on request, transformation.
#[unsafe(no_mangle)]
pub extern "C" fn ore_row_reduce(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::RowReduce, &[f], options)
}

/// The Hermite form. Gives form, rank and, on request, transformation.
#[unsafe(no_mangle)]
pub extern "C" fn ore_hermite(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Hermite, &[f], options)
}

/// The first independent rows and columns. Gives rank, row_profile and column_profile.
#[unsafe(no_mangle)]
pub extern "C" fn ore_rank_profile(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::RankProfile, &[f], options)
}

/// The Popov basis of the rows P with P*F = R*X^order, or the basis of a degree type.
/// Gives basis, residual, degree and order.
#[unsafe(no_mangle)]
pub extern "C" fn ore_order_basis(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::OrderBasis, &[f], options)
}

/// Whether the matrix is in Popov form. Gives holds.
#[unsafe(no_mangle)]
pub extern "C" fn ore_is_popov(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::IsPopov, &[f], options)
}

/// Whether the matrix is in weak Popov form. Gives holds.
#[unsafe(no_mangle)]
pub extern "C" fn ore_is_weak_popov(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::IsWeakPopov, &[f], options)
}

/// Whether the matrix is reduced. Gives holds.
#[unsafe(no_mangle)]
pub extern "C" fn ore_is_reduced(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::IsReduced, &[f], options)
}

/// Whether the matrix is in Hermite form. Gives holds.
#[unsafe(no_mangle)]
pub extern "C" fn ore_is_hermite(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::IsHermite, &[f], options)
}

/// Whether the matrix is square and has an inverse. Gives holds.
#[unsafe(no_mangle)]
pub extern "C" fn ore_is_unimodular(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::IsUnimodular, &[f], options)
}

/// The leading matrix, with the pivot and its degree in each row.
/// Gives leading, pivots, pivot_degrees and degree.
#[unsafe(no_mangle)]
pub extern "C" fn ore_leading_matrix(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::LeadingMatrix, &[f], options)
}

/// The greatest common right divisor of the inputs. Gives form and, on request, cofactors.
#[unsafe(no_mangle)]
pub extern "C" fn ore_gcrd(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Gcrd, &[a, b], options)
}

/// The least common left multiple of the inputs. Gives form and, on request, cofactors.
#[unsafe(no_mangle)]
pub extern "C" fn ore_lclm(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Lclm, &[a, b], options)
}

/// The greatest common left divisor of the inputs. Gives form and, on request, cofactors.
#[unsafe(no_mangle)]
pub extern "C" fn ore_gcld(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Gcld, &[a, b], options)
}

/// The least common right multiple of the inputs. Gives form and, on request, cofactors.
#[unsafe(no_mangle)]
pub extern "C" fn ore_lcrm(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Lcrm, &[a, b], options)
}

/// Whether the inputs are right coprime, or by columns left coprime. Gives holds.
#[unsafe(no_mangle)]
pub extern "C" fn ore_are_coprime(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::AreCoprime, &[a, b], options)
}

/// The sum of the inputs. Gives sum.
#[unsafe(no_mangle)]
pub extern "C" fn ore_add(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Add, &[a, b], options)
}

/// The first input minus the second. Gives difference.
#[unsafe(no_mangle)]
pub extern "C" fn ore_subtract(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Subtract, &[a, b], options)
}

/// The product of the inputs, in their order. Gives product.
#[unsafe(no_mangle)]
pub extern "C" fn ore_multiply(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Multiply, &[a, b], options)
}

/// The transposed matrix of adjoint operators, in the adjoint ring. Gives adjoint.
#[unsafe(no_mangle)]
pub extern "C" fn ore_adjoint(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Adjoint, &[f], options)
}

/// For inputs A and B, the Q and R with A = Q*B + R. Gives quotient and remainder.
#[unsafe(no_mangle)]
pub extern "C" fn ore_right_divide(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::RightDivide, &[a, b], options)
}

/// For inputs A and B, the Q and R with A = B*Q + R. Gives quotient and remainder.
#[unsafe(no_mangle)]
pub extern "C" fn ore_left_divide(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::LeftDivide, &[a, b], options)
}

/// The inverse: a left inverse if tall, a right inverse if wide. Gives inverse.
#[unsafe(no_mangle)]
pub extern "C" fn ore_inverse(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Inverse, &[f], options)
}

/// For inputs A and P, the rows of A reduced by the Popov form of P, and whether all vanish.
/// Gives remainder, holds and, on request, quotient.
#[unsafe(no_mangle)]
pub extern "C" fn ore_reduce(
    a: *const MatrixHandle,
    p: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Reduce, &[a, p], options)
}

/// For inputs A and B, an X with X*A = B, or by columns with A*X = B. Gives solution.
#[unsafe(no_mangle)]
pub extern "C" fn ore_solve(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Solve, &[a, b], options)
}

/// For inputs F and y, the operators of F applied to the columns of rational functions y. Gives values.
#[unsafe(no_mangle)]
pub extern "C" fn ore_apply(
    f: *const MatrixHandle,
    y: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Apply, &[f, y], options)
}

/// For shift polynomials, F = S*W where the trailing coefficient of W has full row rank.
/// Gives form, factor, rank and, on request, transformation.
#[unsafe(no_mangle)]
pub extern "C" fn ore_full_rank_decomposition(
    f: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::FullRankDecomposition, &[f], options)
}

/// The subresultants of two shift polynomials, by increasing index. Gives subresultants.
#[unsafe(no_mangle)]
pub extern "C" fn ore_subresultants(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Subresultants, &[a, b], options)
}

/// The determinant, in a commutative ring. Gives determinant.
#[unsafe(no_mangle)]
pub extern "C" fn ore_determinant(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Determinant, &[f], options)
}

/// The degree of the Dieudonne determinant, or -1 for a singular matrix. Gives determinant_degree.
#[unsafe(no_mangle)]
pub extern "C" fn ore_determinant_degree(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::DeterminantDegree, &[f], options)
}

/// Proves or refutes a claimed answer: the inputs of the claimed task, then the matrices of its answer.
/// Gives holds and, for a wrong answer, reason.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_verify(
    inputs: *const *mut MatrixHandle,
    count: i64,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    // SAFETY: the contract is that of `ore_run`.
    unsafe { ore_run(Task::Verify as i32, inputs, count, options) }
}

/// EG-eliminations: makes the leading or trailing coefficient reveal the rank, over Laurent polynomials.
/// Gives form, rank and, on request, transformation and basis. With a second input B, it also gives the
/// solution X and the diagonal denominator d with X*A = d*B.
/// `rhs` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ore_eg(
    f: *const MatrixHandle,
    rhs: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Eg, optional(&[f, rhs]), options)
}

/// For a recurrence system and an optional right-hand side, one with a regular leading or trailing matrix.
/// Gives system, rhs, singular_points, constraints, constraint_points and, if one was set, start.
/// `rhs` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ore_desingularize(
    f: *const MatrixHandle,
    rhs: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Desingularize, optional(&[f, rhs]), options)
}

/// For a recurrence system, initial values and an optional right-hand side, the terms of the solution.
/// Gives values.
/// `rhs` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ore_unroll(
    f: *const MatrixHandle,
    initial: *const MatrixHandle,
    rhs: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Unroll, optional(&[f, initial, rhs]), options)
}

/// A basis of the solutions of F*y = 0, or with a second input B of F*y = B*c.
/// Gives solutions and, for series at a chosen point, expansion.
/// `rhs` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ore_solutions(
    f: *const MatrixHandle,
    rhs: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::Solutions, optional(&[f, rhs]), options)
}

/// A multiple of the denominator of every rational solution. Gives denominator.
/// `rhs` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ore_universal_denominator(
    f: *const MatrixHandle,
    rhs: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::UniversalDenominator, optional(&[f, rhs]), options)
}

/// A bound on the degree of every polynomial solution, or -1 if there is none but zero. Gives bound.
/// `rhs` may be NULL.
#[unsafe(no_mangle)]
pub extern "C" fn ore_degree_bound(
    f: *const MatrixHandle,
    rhs: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::DegreeBound, optional(&[f, rhs]), options)
}

/// For polynomial matrices A and b, the rational z with A*z = b, by x-adic lifting.
/// Gives solution, which holds the numerators, and denominator.
#[unsafe(no_mangle)]
pub extern "C" fn ore_lift_solve(
    a: *const MatrixHandle,
    b: *const MatrixHandle,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    start(Task::LiftSolve, &[a, b], options)
}

/// The matrix A of an equivalent first-order system, with the maps both ways.
/// Gives system, to_first_order, from_first_order and dimension.
#[unsafe(no_mangle)]
pub extern "C" fn ore_first_order(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::FirstOrder, &[f], options)
}

/// The dimension of the solution space. Gives dimension.
#[unsafe(no_mangle)]
pub extern "C" fn ore_dimension(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Dimension, &[f], options)
}

/// The scalar equation of least order for one unknown. Gives operator.
#[unsafe(no_mangle)]
pub extern "C" fn ore_uncouple(f: *const MatrixHandle, options: *const OptionsHandle) -> *mut ResultHandle {
    start(Task::Uncouple, &[f], options)
}

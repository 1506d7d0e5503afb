//! Normal forms and nullspaces.

use super::settings::{self, Axis};
use super::{Solved, bases, chooser};
use crate::arith::Poly;
use crate::control::Result;
use crate::exact::{direct, reversal};
use crate::request::{Answer, Method, Options, Part, Task, Value};
use crate::ring::{Delta, Matrix, PopovProblem, Ring, Row, Twist, shape};

/// Monic rows whose numerators are coprime, or on request those numerators.
pub(super) fn scaled(rows: Vec<Row>, options: &Options) -> Vec<Row> {
    if options.primitive { rows.into_iter().map(Row::numerators).collect() } else { rows }
}

pub(super) fn matrix(ring: &Ring, columns: usize, rows: Vec<Row>) -> Value {
    Value::Matrix(Matrix::from_rows(ring, columns, rows))
}

/// Splits the rows of a Popov basis of [F | I] into the nonzero rows of the form and all rows of the multiplier,
/// scaled as the options ask. Without the block I, the rows of the multiplier are empty.
pub(super) fn split(mut form: Vec<Row>, columns: usize, options: &Options) -> (Vec<Row>, Vec<Row>) {
    let mut multiplier: Vec<Row> = form.iter_mut().map(|row| row.split_off(columns)).collect();
    form.retain(|row| !row.is_zero());
    for (row, factors) in form.iter_mut().zip(&mut multiplier) {
        if options.primitive && !factors.is_zero() {
            factors.denominator = Poly::remove_content(row.entries.iter_mut().flatten()).expect("the row is not zero");
        }
    }
    (scaled(form, options), multiplier)
}

/// The shifts that define the form of this task, or of this predicate.
pub(super) fn shifts_of(task: Task, input: &Matrix, options: &Options) -> Result<Vec<i128>> {
    match task {
        Task::Hermite | Task::IsHermite => Ok(PopovProblem::hermite_shifts(input.columns())),
        _ => settings::shifts(input, Axis::Columns, options),
    }
}

pub(super) fn problem(rows: Vec<Row>, shifts: &[i128], multiplier: bool) -> PopovProblem {
    if multiplier {
        PopovProblem::form_with_multiplier(rows, shifts)
    } else {
        PopovProblem::form(rows, shifts.to_vec())
    }
}

pub(super) fn form(task: Task, input: &Matrix, options: &Options) -> Result<Answer> {
    let (ring, columns, shifts) = (input.ring(), input.columns(), shifts_of(task, input, options)?);
    let weaker = matches!(task, Task::WeakPopov | Task::RowReduce);
    let parts =
        |answer: Answer, form, rank: usize| answer.with(Part::Form, form).with(Part::Rank, Value::Integer(rank as i64));
    if !weaker
        && !options.transformation
        && let Some(solved) = chooser::constant_form(input, &shifts, options)
    {
        return Ok(parts(solved.answer(), Value::Matrix(solved.value.0), solved.value.1));
    }
    let (twist, problem) = (ring.twist()?, problem(input.to_rows()?, &shifts, options.transformation));
    let solved = match weaker.then(|| weaker_form(task, twist, &problem, &shifts, options)).transpose()?.flatten() {
        Some(solved) => solved.map(|rows| problem.answer_from(rows)),
        None => chooser::popov_basis(twist, &problem, options)?,
    };
    let (answer, (mut form, multiplier)) = (solved.answer(), split(solved.value, columns, options));
    let rank = form.len();
    form.resize(input.rows(), Row::zero(ring.domain(), columns));
    let answer = parts(answer, matrix(ring, columns, form), rank);
    Ok(if options.transformation {
        answer.with(Part::Transformation, matrix(ring, input.rows(), multiplier))
    } else {
        answer
    })
}

/// A reduced or weak Popov form, where the method has a shorter way to one than through the Popov form.
fn weaker_form(
    task: Task,
    twist: &Twist,
    problem: &PopovProblem,
    shifts: &[i128],
    options: &Options,
) -> Result<Option<Solved<Vec<Row>>>> {
    let columns: Vec<usize> = (0..shifts.len()).collect();
    let input: Vec<Row> = problem.rows.iter().map(|row| row.select(&columns)).collect();
    let weak_popov = task == Task::WeakPopov;
    let is_done =
        || if weak_popov { shape::is_weak_popov(&input, shifts) } else { shape::is_reduced(twist, &input, shifts) };
    // Reversing pads the columns by the differences of their shifts.
    let is_reversible = || {
        let spread = shifts.iter().max().zip(shifts.iter().min()).map_or(0, |(high, low)| high - low);
        let short = spread <= 2 * (shape::degree(&input) as i128 + 1);
        short && *twist.derivation() == Delta::Zero && twist.inverse_sigma().is_some()
    };
    Ok(match options.method {
        Method::Auto | Method::Direct if is_done() => Some(Solved::exact(Method::Direct, problem.rows.clone())),
        Method::Direct => Some(Solved::exact(Method::Direct, direct::weak_popov(twist, problem))),
        Method::FractionFree if is_reversible() => {
            let mut rows = reversal::reduced_form(twist, &input, shifts, weak_popov)?;
            rows.iter_mut().for_each(|row| row.entries.truncate(problem.shifts.len()));
            Some(Solved::exact(Method::FractionFree, rows))
        }
        _ => None,
    })
}

pub(super) fn nullspace(input: &Matrix, options: &Options) -> Result<Answer> {
    let shifts = settings::shifts(input, Axis::Rows, options)?;
    let solved = bases::nullspace(input.ring().twist()?, input.to_rows()?, &shifts, options)?;
    Ok(solved.answer().with(Part::Basis, matrix(input.ring(), input.rows(), scaled(solved.value, options))))
}

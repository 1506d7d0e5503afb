//! Division with remainder, membership, linear equations and inverses.

use super::settings::{self, Axis};
use super::{Solved, bases, chooser, forms, properties, sides};
use crate::control::{Error, Result};
use crate::request::{Answer, Method, Options, Part, Value};
use crate::ring::{Matrix, Operator, Row, shape};

/// The rows of R, and on request those of Q, with A = Q·B + R.
///
/// R is reduced by the Popov form of B, and Q by the Popov basis of the nullspace of B, so both are unique.
fn reduction(
    a: &Matrix,
    b: &Matrix,
    shifts: &[i128],
    quotient: bool,
    options: &Options,
) -> Result<Solved<(Vec<Row>, Vec<Row>)>> {
    settings::require_equal_columns(&[a, b], options)?;
    let (twist, divisor) = (a.ring().twist()?, b.to_rows()?);
    let is_basis = shape::is_weak_popov(&divisor, shifts);
    let problem = forms::problem(divisor, shifts, quotient);
    let basis = if is_basis {
        Solved::exact(Method::Direct, problem.rows)
    } else {
        chooser::popov_basis(twist, &problem, options)?
    };
    // Reducing [A | 0] by a basis of [B | I] leaves [R | −Q].
    let rows = a.to_rows()?.into_iter().map(|row| row.widened(problem.shifts.len() - shifts.len())).collect();
    Ok(basis.map(|basis| {
        let mut rest = bases::remainders(twist, rows, &basis, &problem.shifts);
        let quotient = rest.iter_mut().map(|row| row.split_off(shifts.len()).negated()).collect();
        (rest, quotient)
    }))
}

pub(super) fn divide(a: &Matrix, b: &Matrix, options: &Options) -> Result<Answer> {
    if !b.entries().is_empty() && b.entries().iter().all(Operator::is_zero) {
        return Err(Error::bad_input("division by zero"));
    }
    let solved = reduction(a, b, &vec![0; b.columns()], true, options)?;
    let (answer, (rest, quotient)) = (solved.answer(), solved.value);
    let answer = answer.with(Part::Quotient, forms::matrix(a.ring(), b.rows(), quotient));
    Ok(answer.with(Part::Remainder, forms::matrix(a.ring(), a.columns(), rest)))
}

pub(super) fn reduce(a: &Matrix, b: &Matrix, options: &Options) -> Result<Answer> {
    let solved = reduction(a, b, &settings::shifts(b, Axis::Columns, options)?, options.transformation, options)?;
    let (answer, (rest, quotient)) = (solved.answer(), solved.value);
    let holds = Value::Boolean(rest.iter().all(Row::is_zero));
    let answer = answer.with(Part::Remainder, forms::matrix(a.ring(), a.columns(), rest)).with(Part::Holds, holds);
    Ok(if options.transformation {
        answer.with(Part::Quotient, forms::matrix(a.ring(), b.rows(), quotient))
    } else {
        answer
    })
}

pub(super) fn solve(a: &Matrix, b: &Matrix, options: &Options) -> Result<Answer> {
    settings::require_equal_columns(&[a, b], options)?;
    let solved = reduction(b, a, &vec![0; a.columns()], true, options)?;
    let (answer, (rest, quotient)) = (solved.answer(), solved.value);
    if !rest.iter().all(Row::is_zero) {
        let name = Axis::Rows.name(options);
        return Err(Error::no_such_object(format!(
            "there is no solution: a {name} of B is no combination of the {name}s of A"
        )));
    }
    Ok(answer.with(Part::Solution, forms::matrix(a.ring(), a.rows(), quotient)))
}

pub(super) fn inverse(input: &Matrix, options: &Options) -> Result<Answer> {
    match input.rows().cmp(&input.columns()) {
        std::cmp::Ordering::Less => sides::mirrored(&[input], |tall| left_inverse(tall[0], "right inverse", options)),
        std::cmp::Ordering::Equal => left_inverse(input, "inverse", options),
        std::cmp::Ordering::Greater => left_inverse(input, "left inverse", options),
    }
}

fn left_inverse(input: &Matrix, name: &str, options: &Options) -> Result<Answer> {
    let (twist, rows, columns) = (input.ring().twist()?, input.to_rows()?, input.columns());
    // The multiplier of a matrix without an inverse can be far larger than its form, so the pivots are asked first.
    let pivots = properties::pivots(twist, rows.clone(), columns, &options.clone().certify(false))?;
    if properties::is_identity(&pivots.value, columns) || options.certify && !pivots.proved {
        let solved = bases::form_with_multiplier(twist, rows, &vec![0; columns], options)?;
        let (answer, (form, mut multiplier)) = (solved.answer(), solved.value);
        if properties::is_identity(&shape::pivots(&form, &vec![0; columns]), columns) {
            multiplier.truncate(columns);
            return Ok(answer.with(Part::Inverse, forms::matrix(input.ring(), input.rows(), multiplier)));
        }
    }
    Err(Error::no_such_object(format!("the matrix has no {name}")))
}

//! The tasks that need δ = 0 and the inverse of σ (Cheng 2003, chapter 4).

use super::methods::does_not_apply;
use super::{Solved, bases, chooser, orders};
use crate::arith::Fraction;
use crate::control::{Error, Result};
use crate::exact::reversal;
use crate::request::{Answer, Method, Options, Part, Value};
use crate::ring::{Delta, MahlerSystem, Matrix, Operator, Ring, Row, Twist, linear};

pub(super) fn shift_twist(ring: &Ring) -> Result<&Twist> {
    let twist = ring.twist()?;
    if *twist.derivation() != Delta::Zero {
        return Err(Error::unsupported("this task needs shift polynomials, where delta is zero"));
    }
    twist.required_inverse().map(|_| twist)
}

/// Whether the coefficients of X⁰ in the nonzero rows are independent.
pub(super) fn has_regular_trailing_coefficient(twist: &Twist, rows: &[Row]) -> bool {
    let domain = twist.domain();
    let trailing =
        |row: &Row| row.entries.iter().map(|entry| entry.first().cloned().unwrap_or(domain.zero())).collect();
    linear::has_full_row_rank(domain, rows.iter().filter(|row| !row.is_zero()).map(trailing).collect())
}

/// The least order κ whose residual has a regular trailing coefficient, and its Mahler system.
/// Every higher order has the property too (lemma 4.3), so κ is found by doubling and halving.
fn revealing_system(
    twist: &Twist,
    rows: &[Row],
    columns: usize,
    options: &Options,
) -> Result<(usize, Solved<MahlerSystem>)> {
    let (mut least, mut order, mut found) = (0, 0, None);
    loop {
        let solved = chooser::mahler_system(twist, rows, &vec![order; columns], options)?;
        if has_regular_trailing_coefficient(twist, &solved.value.residual) {
            found = Some((order, solved));
        } else {
            least = order + 1;
        }
        if let Some(answer) = found.take_if(|(order, _)| *order == least) {
            return Ok(answer);
        }
        order = found.as_ref().map_or(least + least / 2, |(high, _)| (least + high) / 2);
    }
}

/// Theorem 4.7: with M·F = R·X^κ and M*·M = X^κ, take W = X^−κ·R·X^κ, S = X^−κ·M*·X^κ and T = X^−κ·M.
pub(super) fn full_rank_decomposition(input: &Matrix, options: &Options) -> Result<Answer> {
    let (ring, count) = (input.ring(), input.rows());
    let (twist, domain) = (shift_twist(ring)?, ring.domain());
    let (order, solved) = revealing_system(twist, &orders::cleared_rows(input)?, input.columns(), options)?;
    let (answer, system) = (solved.answer(), solved.value);

    let (mut ranked, zero): (Vec<usize>, Vec<usize>) = (0..count).partition(|&row| !system.residual[row].is_zero());
    let powers = (0..count).map(|column| Row::monomial(domain, count, column, order)).collect();
    let (inverse, _) = bases::divide(twist, powers, &system.basis, &vec![0; count]);
    let scales: Vec<Fraction> = input.to_rows()?.into_iter().map(|row| row.denominator.into()).collect();
    let diagonal = |entry: &dyn Fn(&Fraction) -> Fraction| {
        let entry = |i: usize, j| if i == j { Operator::scalar(ring, entry(&scales[i])) } else { Operator::default() };
        Matrix::from_fn(ring, count, count, entry)
    };
    let back = twist.required_inverse()?.sigma_power(order as u128);
    // X^−κ·rows·X^(κ + lowest).
    let conjugate = |rows: Vec<Row>, columns: usize, lowest: i64| {
        let entry = |entry: Vec<Fraction>| Operator::from_coefficients(lowest, entry.iter().map(|c| back.sigma(c)));
        Matrix::new(ring, rows.len(), columns, rows.iter().flat_map(Row::fractions).map(entry).collect())
    };
    let pick = |rows: &[Row], indices: &[usize]| indices.iter().map(|&row| rows[row].clone()).collect();

    let factor = conjugate(inverse.iter().map(|row| row.select(&ranked)).collect(), ranked.len(), 0);
    let answer = answer
        .with(Part::Form, Value::Matrix(conjugate(pick(&system.residual, &ranked), input.columns(), 0)))
        .with(Part::Factor, Value::Matrix(diagonal(&Fraction::inverse).times(&factor)?))
        .with(Part::Rank, Value::Integer(ranked.len() as i64));
    if !options.transformation {
        return Ok(answer);
    }
    ranked.extend(zero);
    let transformation = conjugate(pick(&system.basis, &ranked), count, -(order as i64));
    Ok(answer.with(Part::Transformation, Value::Matrix(transformation.times(&diagonal(&Fraction::clone))?)))
}

pub(super) fn subresultants(a: &Matrix, b: &Matrix, options: &Options) -> Result<Answer> {
    let (ring, twist) = (a.ring(), shift_twist(a.ring())?);
    if !matches!(options.method, Method::Auto | Method::FractionFree) {
        return Err(does_not_apply(options.method, "subresultants"));
    }
    let coefficients = |input: &Matrix| match input.entries() {
        [only] if only.is_zero() => Err(Error::bad_input("subresultants need operators that are not zero")),
        [_] => Ok(input.to_rows()?[0].fractions().swap_remove(0)),
        _ => Err(Error::unsupported(format!("subresultants need 1 by 1 matrices, not one of {}", input.shape()))),
    };
    let (a, b) = (coefficients(a)?, coefficients(b)?);
    let exchanged = a.len() < b.len();
    let list =
        if exchanged { reversal::subresultants(twist, &b, &a)? } else { reversal::subresultants(twist, &a, &b)? };
    let matrix = |(index, coefficients): (usize, Vec<Fraction>)| {
        let operator = Operator::from_coefficients(0, coefficients);
        let is_odd = exchanged && (a.len() - 1 - index) * (b.len() - 1 - index) % 2 == 1;
        Matrix::new(ring, 1, 1, vec![if is_odd { operator.negated() } else { operator }])
    };
    let list = Value::Matrices(list.into_iter().enumerate().map(matrix).collect());
    Ok(Answer::new(Method::FractionFree, true).with(Part::Subresultants, list))
}

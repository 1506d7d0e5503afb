//! Mahler systems and order bases.

use super::{Solved, chooser, forms, settings};
use crate::arith::Poly;
use crate::control::{Error, Result};
use crate::exact::ffreduce;
use crate::request::{Answer, Method, Options, Part, Value};
use crate::ring::{MahlerSystem, Matrix, PopovProblem, Row, Twist, product, shape};

fn answer(input: &Matrix, solved: Solved<MahlerSystem>, order: &[usize]) -> Answer {
    let integers = |values: &[usize]| Value::Integers(values.iter().map(|&value| value as i64).collect());
    let (answer, MahlerSystem { basis, residual, degree }) = (solved.answer(), solved.value);
    answer
        .with(Part::Basis, forms::matrix(input.ring(), input.rows(), basis))
        .with(Part::Residual, forms::matrix(input.ring(), input.columns(), residual))
        .with(Part::Degree, integers(&degree))
        .with(Part::Order, integers(order))
}

/// The rows, each times the lcm of its denominators.
pub(super) fn cleared_rows(input: &Matrix) -> Result<Vec<Row>> {
    Ok(input.to_rows()?.into_iter().map(Row::numerators).collect())
}

pub(super) fn ffreduce(input: &Matrix, options: &Options) -> Result<Answer> {
    let rows = cleared_rows(input)?;
    let order = settings::order(input, &rows, options)?;
    let mut solved = chooser::mahler_system(input.ring().twist()?, &rows, &order, options)?;
    if options.primitive {
        make_primitive(&mut solved.value);
    }
    let answer = answer(input, solved, &order);
    let unchanged = input.entries().iter().flat_map(|entry| entry.terms()).all(|term| term.coefficient.is_integral());
    Ok(if unchanged { answer } else { answer.with(Part::Input, forms::matrix(input.ring(), input.columns(), rows)) })
}

/// Scales each row of the basis to coprime numerators and a normalized pivot, and the residual with it.
fn make_primitive(system: &mut MahlerSystem) {
    for (index, (row, residual)) in system.basis.iter_mut().zip(&mut system.residual).enumerate() {
        let unit = row.entries[index][system.degree[index]].unit();
        let content = Poly::remove_content(row.entries.iter_mut().flatten()).expect("the row is not zero");
        row.entries.iter_mut().flatten().for_each(|c| *c = c.div_exact(&unit));
        let denominator = std::mem::replace(&mut row.denominator, unit.domain().one());
        residual.entries.iter_mut().flatten().for_each(|c| *c = &*c * &denominator);
        residual.denominator = &residual.denominator * &(&content * &unit);
    }
}

/// The rows [[F, I], [X^order, 0]] with the first block eliminated.
pub(super) fn problem(twist: &Twist, rows: &[Row], order: &[usize], shifts: &[i128]) -> PopovProblem {
    let columns = order.len() + rows.len();
    let powers = order.iter().enumerate().map(|(column, &power)| Row::monomial(twist.domain(), columns, column, power));
    PopovProblem::eliminating(
        Row::with_identity(rows.to_vec()).into_iter().chain(powers).collect(),
        order.len(),
        shifts,
    )
}

/// The R with basis·rows = R·X^order, if there is one.
pub(super) fn residual(twist: &Twist, basis: &[Row], rows: &[Row], order: &[usize]) -> Option<Vec<Row>> {
    product(twist, basis, rows, order.len()).into_iter().map(|row| row.without_powers(order)).collect()
}

pub(super) fn order_basis(input: &Matrix, options: &Options) -> Result<Answer> {
    let (twist, rows) = (input.ring().twist()?, input.to_rows()?);
    let (order, shifts) = settings::order_and_shifts(input, &rows, options)?;
    let solved = if options.method == Method::FractionFree {
        let basis = ffreduce::mahler_system(twist, &rows, &order, &shifts).basis;
        Solved::exact(Method::FractionFree, PopovProblem::form(Vec::new(), shifts.clone()).answer_from(basis))
    } else {
        chooser::popov_basis(twist, &problem(twist, &rows, &order, &shifts), options)?
    };
    let solved = solved.map(|basis| forms::scaled(basis, options));
    let residual =
        residual(twist, &solved.value, &rows, &order).ok_or_else(|| Error::internal("the order is not reached"))?;
    let degree = shape::pivots(&solved.value, &shifts).iter().map(|pivot| pivot.degree).collect();
    Ok(answer(input, solved.map(|basis| MahlerSystem { basis, residual, degree }), &order))
}

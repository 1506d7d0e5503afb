//! Sums, products, adjoints and the action on functions. No method has a say in them.

use crate::arith::Fraction;
use crate::control::{Error, Result, parallel_map, reserve};
use crate::request::{Answer, Method, Part, Value};
use crate::ring::{Matrix, Operator};

fn answer(part: Part, matrix: Matrix) -> Result<Answer> {
    Ok(Answer::new(Method::Direct, true).with(part, Value::Matrix(matrix)))
}

pub(super) fn add(inputs: &[&Matrix]) -> Result<Answer> {
    answer(Part::Sum, inputs[1..].iter().try_fold(inputs[0].clone(), |sum, next| sum.plus(next))?)
}

pub(super) fn subtract(a: &Matrix, b: &Matrix) -> Result<Answer> {
    answer(Part::Difference, a.plus(&b.negated())?)
}

pub(super) fn multiply(inputs: &[&Matrix]) -> Result<Answer> {
    answer(Part::Product, inputs[1..].iter().try_fold(inputs[0].clone(), |product, next| product.times(next))?)
}

pub(super) fn adjoint(input: &Matrix) -> Result<Answer> {
    answer(Part::Adjoint, input.adjoint_matrix()?)
}

pub(super) fn apply(operators: &Matrix, functions: &Matrix) -> Result<Answer> {
    let (ring, columns) = (operators.ring(), functions.columns());
    if operators.columns() != functions.rows() {
        return Err(Error::bad_input(format!(
            "a {} matrix applies to columns of {} functions, not to a {} matrix",
            operators.shape(),
            operators.columns(),
            functions.shape()
        )));
    }
    let functions: Option<Vec<Fraction>> = functions.entries().iter().map(|entry| entry.as_scalar(ring)).collect();
    let functions = functions.ok_or_else(|| Error::bad_input("the functions must be free of the operators"))?;
    reserve(operators.rows().saturating_mul(columns).saturating_mul(4 * size_of::<Operator>()));
    let values = parallel_map(0..operators.rows() * columns, |index| {
        let mut sum = Fraction::from(ring.domain().zero());
        for (inner, operator) in operators.row(index / columns).iter().enumerate() {
            sum = &sum + &operator.applied(ring, &functions[inner * columns + index % columns])?;
        }
        Ok(Operator::scalar(ring, sum))
    });
    answer(Part::Values, Matrix::new(ring, operators.rows(), columns, values.into_iter().collect::<Result<_>>()?))
}

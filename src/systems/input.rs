//! Systems as callers give them, and the test of a solution.

use std::collections::HashMap;

use crate::arith::{Fraction, Poly};
use crate::control::{Error, Result, parallel_map};
use crate::eg::{Vector, cleared, monomial};
use crate::request::{Options, Value};
use crate::ring::{Matrix, Operator, Ring};

/// The entries of a matrix that must be free of operators, row after row.
pub(super) fn scalars(matrix: &Matrix, what: &str) -> Result<Vec<Fraction>> {
    let scalars: Option<_> = matrix.entries().iter().map(|entry| entry.as_scalar(matrix.ring())).collect();
    scalars.ok_or_else(|| Error::bad_input(format!("{what} must be free of operators")))
}

pub(super) fn rows_of(matrix: &Matrix) -> Vec<Vector> {
    (0..matrix.rows()).map(|row| matrix.row(row).to_vec()).collect()
}

pub(super) fn matrix_of(ring: &Ring, columns: usize, rows: Vec<Vector>) -> Matrix {
    Matrix::new(ring, rows.len(), columns, rows.into_iter().flatten().collect())
}

pub(super) fn scalar_matrix(ring: &Ring, columns: usize, rows: Vec<Vec<Fraction>>) -> Value {
    let operators = |row: Vec<Fraction>| row.into_iter().map(|c| Operator::scalar(ring, c)).collect();
    Value::Matrix(matrix_of(ring, columns, rows.into_iter().map(operators).collect()))
}

/// The matrix F of the system: the input, or on request X·I − input.
pub(super) fn system(input: &Matrix, options: &Options) -> Result<Matrix> {
    if !options.first_order {
        return Ok(input.clone());
    }
    let (ring, size) = (input.ring(), input.rows());
    ring.twist()?;
    scalars(input, "the matrix of a first-order system")?;
    if input.columns() != size {
        return Err(Error::bad_input(format!(
            "the matrix of a first-order system must be square, not {}",
            input.shape()
        )));
    }
    let diagonal = |i, j| if i == j { monomial(ring, 0, 1) } else { Operator::default() };
    Matrix::from_fn(ring, size, size, diagonal).plus(&input.negated())
}

/// The rows of [F | −B], for a right-hand side B, each cleared of denominators.
pub(super) fn augmented(system: &Matrix, rhs: Option<&Matrix>) -> Result<Vec<Vector>> {
    let mut rows = rows_of(system);
    if let Some(rhs) = rhs {
        scalars(rhs, "the right-hand side")?;
        if rhs.rows() != system.rows() {
            return Err(Error::bad_input(format!(
                "the right-hand side must have one row for each equation: {}, not {}",
                system.rows(),
                rhs.rows()
            )));
        }
        rows.iter_mut().zip(rows_of(&rhs.negated())).for_each(|(row, side)| row.extend(side));
    }
    Ok(parallel_map(rows.into_iter(), |row| cleared(system.ring(), row)))
}

/// Rows with polynomial coefficients, applied to functions: the numerators, and their common denominator.
pub(super) fn residuals(ring: &Ring, rows: &[Vector], functions: &[Fraction]) -> (Vec<Poly>, Poly) {
    let mut images = HashMap::new();
    for (column, entry) in rows.iter().flat_map(|row| row.iter().enumerate()) {
        entry.terms().iter().for_each(|term| apply(ring, &mut images, functions, (column, term.powers.to_vec())));
    }
    let denominator = Fraction::common_denominator(ring.domain(), images.values());
    let images: HashMap<_, Poly> = images.into_iter().map(|(key, image)| (key, image.cleared(&denominator))).collect();
    let residual = |row: &Vector| {
        let terms = row.iter().enumerate().flat_map(|(column, entry)| entry.terms().iter().map(move |t| (column, t)));
        terms.fold(ring.domain().zero(), |sum, (column, term)| {
            sum + &(term.coefficient.numerator() * &images[&(column, term.powers.to_vec())])
        })
    };
    (parallel_map(rows.iter(), residual), denominator)
}

/// A function's column, and the powers of the operators that are applied to it.
type Applied = (usize, Vec<i64>);

/// Enters the image of a function in the table, with those that lead to it. The last operator acts first.
fn apply(ring: &Ring, images: &mut HashMap<Applied, Fraction>, functions: &[Fraction], (column, powers): Applied) {
    let mut reached = (column, vec![0; powers.len()]);
    images.entry(reached.clone()).or_insert_with(|| functions[column].clone());
    for (index, generator) in ring.generators().iter().enumerate().rev() {
        let inverse = (powers[index] < 0).then(|| generator.twist.inverse_sigma()).flatten();
        while reached.1[index] != powers[index] {
            let earlier = reached.clone();
            reached.1[index] += powers[index].signum();
            if !images.contains_key(&reached) {
                images.insert(reached.clone(), inverse.as_ref().unwrap_or(&generator.twist).act(&images[&earlier]));
            }
        }
    }
}

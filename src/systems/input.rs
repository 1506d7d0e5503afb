//! Systems as callers give them, and the test of a solution.

use std::collections::hash_map::{Entry, HashMap};

use crate::arith::{Fraction, Poly};
use crate::control::{Error, Result, parallel_map};
use crate::eg::{Vector, cleared, monomial};
use crate::request::{Options, Value};
use crate::ring::{Matrix, Operator, Ring, Term};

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
pub(super) fn residuals(ring: &Ring, rows: &[Vector], functions: &[Fraction]) -> Result<(Vec<Poly>, Poly)> {
    let mut images = HashMap::new();
    for (column, term) in rows.iter().flat_map(|row| terms_of(row)) {
        if let Entry::Vacant(slot) = images.entry((column, &term.powers)) {
            let power = Term { powers: term.powers.clone(), coefficient: ring.domain().one().into() };
            slot.insert(Operator::from_terms(vec![power]).applied(ring, &functions[column])?);
        }
    }
    let denominator = Fraction::common_denominator(ring.domain(), images.values());
    let images: HashMap<_, Poly> = images.into_iter().map(|(key, image)| (key, image.cleared(&denominator))).collect();
    let residual = |row: &Vector| {
        let products =
            terms_of(row).map(|(column, term)| term.coefficient.numerator() * &images[&(column, &term.powers)]);
        products.fold(ring.domain().zero(), |sum, product| sum + &product)
    };
    Ok((parallel_map(rows.iter(), residual), denominator))
}

/// The terms of a row, each with its column.
pub(super) fn terms_of(row: &[Operator]) -> impl Iterator<Item = (usize, &Term)> {
    row.iter().enumerate().flat_map(|(column, entry)| entry.terms().iter().map(move |term| (column, term)))
}

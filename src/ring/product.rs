//! Sums and products of matrices.

use super::{Matrix, Operator, Row, Twist};
use crate::arith::Fraction;
use crate::control::{Error, Result, parallel_map};

/// The rows of left·right, where `right` has this many columns. Denominators need not be least.
pub(crate) fn product(twist: &Twist, left: &[Row], right: &[Row], columns: usize) -> Vec<Row> {
    let multiples = parallel_map(right.iter().enumerate(), |(inner, row)| {
        row.multiples(twist, left.iter().map(|row| row.entries[inner].len()).max().unwrap_or(0))
    });
    parallel_map(left.iter(), |row| {
        let mut terms = Vec::new();
        for (entry, multiples) in row.entries.iter().zip(&multiples) {
            terms.extend(entry.iter().cloned().map(Fraction::from).zip(multiples));
        }
        let mut sum = Row::combination(twist.domain(), columns, &terms);
        sum.denominator = &sum.denominator * &row.denominator;
        sum
    })
}

impl Matrix {
    pub(crate) fn shape(&self) -> String {
        format!("{} by {}", self.rows(), self.columns())
    }

    pub(crate) fn plus(&self, other: &Matrix) -> Result<Matrix> {
        if (self.rows(), self.columns()) != (other.rows(), other.columns()) {
            return Err(Error::bad_input(format!("the shapes differ: {} and {}", self.shape(), other.shape())));
        }
        let sums = parallel_map(self.entries().iter().zip(other.entries()), |(a, b)| a.clone().plus(b.clone()));
        Ok(Matrix::new(self.ring(), self.rows(), self.columns(), sums))
    }

    pub(crate) fn negated(&self) -> Matrix {
        Matrix::from_fn(self.ring(), self.rows(), self.columns(), |i, j| self.entry(i, j).clone().negated())
    }

    /// The product self·other, in any ring.
    pub(crate) fn times(&self, other: &Matrix) -> Result<Matrix> {
        if self.columns() != other.rows() {
            return Err(Error::bad_input(format!(
                "a {} matrix cannot be multiplied by a {} matrix",
                self.shape(),
                other.shape()
            )));
        }
        let (ring, columns) = (self.ring(), other.columns());
        if let (Ok(twist), true) = (ring.twist(), self.is_dense() && other.is_dense()) {
            return Ok(Matrix::from_rows(ring, columns, product(twist, &self.to_rows()?, &other.to_rows()?, columns)));
        }
        crate::control::reserve(self.rows().saturating_mul(columns).saturating_mul(4 * size_of::<Operator>()));
        let entries = parallel_map(0..self.rows() * columns, |index| {
            let mut terms = Vec::new();
            for (inner, left) in self.row(index / columns).iter().enumerate() {
                terms.extend(left.times(other.entry(inner, index % columns), ring)?.into_terms());
            }
            Ok(Operator::from_terms(terms))
        });
        Ok(Matrix::new(ring, self.rows(), columns, entries.into_iter().collect::<Result<_>>()?))
    }

    /// Whether rows of dense polynomials hold the entries without much waste.
    fn is_dense(&self) -> bool {
        let fits = |entry: &Operator| entry.degree().unwrap_or(0) < 64 + 8 * entry.terms().len() as i64;
        self.entries().iter().all(|entry| entry.valuation().unwrap_or(0) >= 0 && fits(entry))
    }
}

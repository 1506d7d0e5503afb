//! Matrices of Ore polynomials, and their conversion to and from rows.

use std::sync::Arc;

use super::{Operator, Ring, Row};
use crate::arith::{Fraction, Poly};
use crate::control::{Error, Result, parallel_map, reserve};

/// An immutable matrix over an Ore ring. Cloning is cheap, and equal matrices compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    ring: Ring,
    rows: usize,
    columns: usize,
    entries: Arc<[Operator]>,
}

impl Matrix {
    /// From its entries, row after row.
    pub(crate) fn new(ring: &Ring, rows: usize, columns: usize, entries: Vec<Operator>) -> Self {
        assert_eq!(entries.len(), rows * columns);
        Self { ring: ring.clone(), rows, columns, entries: entries.into() }
    }

    pub(crate) fn from_fn(
        ring: &Ring,
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> Operator,
    ) -> Self {
        reserve(rows.saturating_mul(columns).saturating_mul(2 * size_of::<Operator>()));
        Self::new(
            ring,
            rows,
            columns,
            (0..rows * columns).map(|index| entry(index / columns, index % columns)).collect(),
        )
    }

    pub(crate) fn identity_of(ring: &Ring, size: usize) -> Self {
        let one = || Operator::scalar(ring, ring.domain().one().into());
        Self::from_fn(ring, size, size, |i, j| if i == j { one() } else { Operator::default() })
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries, row after row.
    pub(crate) fn entries(&self) -> &[Operator] {
        &self.entries
    }

    pub(crate) fn entry(&self, row: usize, column: usize) -> &Operator {
        &self.row(row)[column]
    }

    pub(crate) fn row(&self, row: usize) -> &[Operator] {
        &self.entries[row * self.columns..][..self.columns]
    }

    /// The rows, for a ring with one operator and no negative power of it.
    pub(crate) fn to_rows(&self) -> Result<Vec<Row>> {
        self.ring.twist()?;
        if self.entries.iter().any(|entry| entry.valuation().is_some_and(|power| power < 0)) {
            return Err(Error::unsupported("this task does not take negative powers of the operator"));
        }
        Ok(self.to_rows_from(0))
    }

    /// The rows of self·X^(−lowest), for a ring with one operator and no power of it below `lowest`.
    pub(crate) fn to_rows_from(&self, lowest: i64) -> Vec<Row> {
        let domain = self.ring.domain();
        parallel_map(0..self.rows, |row| {
            let coefficients = self.row(row).iter().flat_map(Operator::terms).map(|term| &term.coefficient);
            let denominator = Fraction::common_denominator(domain, coefficients);
            let dense = |entry: &Operator| {
                let length = entry.degree().map_or(0, |degree| (degree - lowest) as usize + 1);
                reserve(length.saturating_mul(size_of::<Poly>()));
                let mut numerators = Vec::with_capacity(length);
                for term in entry.terms().iter().rev() {
                    numerators.resize_with((term.powers[0] - lowest) as usize, || domain.zero());
                    numerators.push(term.coefficient.cleared(&denominator));
                }
                numerators
            };
            Row { entries: self.row(row).iter().map(dense).collect(), denominator }
        })
    }

    pub(crate) fn from_rows(ring: &Ring, columns: usize, rows: Vec<Row>) -> Self {
        Self::from_rows_from(ring, columns, rows, 0)
    }

    /// The matrix rows·X^lowest.
    pub(crate) fn from_rows_from(ring: &Ring, columns: usize, mut rows: Vec<Row>, lowest: i64) -> Self {
        let mut parts = Vec::with_capacity(rows.len() * columns);
        for Row { entries, denominator } in &mut rows {
            parts.extend(entries.drain(..).map(|entry| (entry, &*denominator)));
        }
        let entries = parallel_map(parts.into_iter(), |(entry, denominator)| {
            if denominator.is_one() {
                return Operator::from_coefficients(lowest, entry.into_iter().map(Fraction::from));
            }
            reserve(entry.len() * size_of::<Fraction>());
            Operator::from_coefficients(
                lowest,
                parallel_map(entry.into_iter(), |c| Fraction::new(c, denominator.clone())),
            )
        });
        Self::new(ring, rows.len(), columns, entries)
    }
}

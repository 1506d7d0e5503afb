//! The whole answer modulo one prime, and where its coefficients lie.

use std::ops::Range;

use super::sample::{Position, Sample};
use crate::arith::vector::VectorField;
use crate::arith::{PrimeField, Residues, dense};
use crate::control::reserve;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct RowLayout {
    /// The nonzero numerators. The first is also the denominator.
    pub positions: Vec<Position>,
    /// One more than the degree in each variable. Each numerator fills this box, in rising lexicographic order.
    pub sides: Vec<usize>,
}

impl RowLayout {
    /// The coefficients of each numerator.
    pub fn volume(&self) -> usize {
        self.sides.iter().fold(1, |volume, &side| volume.saturating_mul(side))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Layout(pub Vec<RowLayout>);

impl Layout {
    /// The positions of a sample, each with room for a constant.
    pub fn of_constants(sample: &Sample, variables: usize) -> Self {
        let row =
            |row: &Vec<_>| RowLayout { positions: row.iter().map(|&(at, _)| at).collect(), sides: vec![1; variables] };
        Self(sample.rows.iter().map(row).collect())
    }

    /// Each row with its range among the residues of an image.
    pub fn rows(&self) -> impl Iterator<Item = (&RowLayout, Range<usize>)> {
        self.0.iter().scan(0usize, |end, row| {
            let start = *end;
            *end = start.saturating_add(row.volume().saturating_mul(row.positions.len()));
            Some((row, start..*end))
        })
    }

    pub fn numerators(&self) -> usize {
        self.0.iter().map(|row| row.positions.len()).sum()
    }

    pub fn size(&self) -> usize {
        self.rows().last().map_or(0, |(_, range)| range.end)
    }
}

/// Rows that share a denominator.
pub(super) struct Family {
    pub rows: Vec<usize>,
    /// The denominator's coefficients along each variable; `None` where it is the scale, which needs no search.
    pub sides: Option<Vec<usize>>,
}

/// Rows without a common factor, scaled so that each denominator has the leading coefficient 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Image {
    pub field: PrimeField,
    /// The place of each denominator's leading term in its box. It is too low at an unlucky prime.
    pub leads: Vec<usize>,
    /// The residue of an integer that may well clear the denominators of all rational coefficients.
    pub hint: u64,
    pub residues: Residues,
}

impl Image {
    pub fn empty(field: PrimeField, layout: &Layout) -> Self {
        reserve(layout.size().saturating_mul(if field.modulus() < 1 << 31 { 4 } else { 8 }));
        Self { field, leads: Vec::new(), hint: 1, residues: Residues::with_capacity(&field, layout.size()) }
    }

    /// Scales a row's numerators and appends them. Gives the denominator's former lead, or `None` if it is zero.
    pub fn push_row<F: VectorField>(
        &mut self,
        kernels: &F,
        row: &RowLayout,
        numerators: &mut [F::Word],
    ) -> Option<u64> {
        let lead = numerators[..row.volume()].iter().rposition(|&c| c != F::word(0))?;
        let leading: u64 = numerators[lead].into();
        dense::scale(kernels, numerators, self.field.inv(leading));
        self.residues.extend(numerators.iter().map(|&word| word.into()));
        self.leads.push(lead);
        Some(leading)
    }
}

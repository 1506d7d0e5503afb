//! A row of Ore polynomials: polynomial numerators over one denominator.

use super::Twist;
use crate::arith::{Domain, Fraction, Poly};

/// The rightmost entry of greatest count in a nonzero row. Pivots compare by count, then by column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pivot {
    /// The degree plus the shift of the column.
    pub count: i128,
    pub column: usize,
    pub degree: usize,
}

/// The row (1/denominator)·entries.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    /// `entries[column][power]`. No entry ends in a zero.
    pub entries: Vec<Vec<Poly>>,
    pub denominator: Poly,
}

impl Row {
    pub fn zero(domain: Domain, columns: usize) -> Self {
        Self { entries: vec![Vec::new(); columns], denominator: domain.one() }
    }

    /// A row of the identity matrix.
    pub fn unit(domain: Domain, columns: usize, column: usize) -> Self {
        let mut row = Self::zero(domain, columns);
        row.entries[column].push(domain.one());
        row
    }

    pub fn from_fractions(domain: Domain, entries: Vec<Vec<Fraction>>) -> Self {
        let denominator = Fraction::common_denominator(domain, entries.iter().flatten());
        let clear = |c: Fraction| if denominator.is_one() { c.into_parts().0 } else { c.cleared(&denominator) };
        let entries = entries.into_iter().map(|entry| entry.into_iter().map(clear).collect()).collect();
        let mut row = Self { entries, denominator };
        row.trim();
        row
    }

    pub fn trim(&mut self) {
        for entry in &mut self.entries {
            entry.truncate(entry.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
        }
    }

    pub fn is_zero(&self) -> bool {
        self.entries.iter().all(Vec::is_empty)
    }

    /// The greatest degree of an entry; `None` for a zero row.
    pub fn degree(&self) -> Option<usize> {
        self.entries.iter().map(Vec::len).max()?.checked_sub(1)
    }

    pub fn pivot(&self, shifts: &[i128]) -> Option<Pivot> {
        let candidate = |(column, entry): (usize, &Vec<Poly>)| {
            let degree = entry.len().checked_sub(1)?;
            Some(Pivot { count: degree as i128 + shifts[column], column, degree })
        };
        self.entries.iter().enumerate().filter_map(candidate).max()
    }

    /// X·entries, the denominator being left out.
    pub fn step_numerators(&self, twist: &Twist) -> Row {
        Self::from_fractions(twist.domain(), self.entries.iter().map(|entry| twist.step(entry)).collect())
    }
}

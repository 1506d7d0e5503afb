//! A row of Ore polynomials: polynomial numerators over one denominator.

use super::Twist;
use crate::arith::{Domain, Fraction, Poly};
use crate::control::{parallel_for_each, reserve};

/// The rightmost entry of greatest count in a nonzero row. Pivots compare by count, then by column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pivot {
    /// The degree plus the shift of the column.
    pub count: i128,
    pub column: usize,
    pub degree: usize,
}

impl Pivot {
    /// The pivot of a row whose entries have these degrees.
    pub fn among(degrees: impl Iterator<Item = Option<usize>>, shifts: &[i128]) -> Option<Pivot> {
        let candidate = |(column, degree): (usize, Option<usize>)| {
            degree.map(|degree| Pivot { count: degree as i128 + shifts[column], column, degree })
        };
        degrees.enumerate().filter_map(candidate).max()
    }
}

/// The row (1/denominator)·entries.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Row {
    /// `entries[column][power]`. No entry ends in a zero.
    pub entries: Vec<Vec<Poly>>,
    pub denominator: Poly,
}

/// An entry is dense, so a copy can be far larger than the text that it came from.
fn copied(entry: &[Poly]) -> Vec<Poly> {
    reserve(size_of_val(entry));
    entry.to_vec()
}

impl Clone for Row {
    fn clone(&self) -> Self {
        let entries = self.entries.iter().map(|entry| copied(entry)).collect();
        Self { entries, denominator: self.denominator.clone() }
    }
}

impl Row {
    pub fn zero(domain: Domain, columns: usize) -> Self {
        reserve(columns.saturating_mul(size_of::<Vec<Poly>>()));
        Self { entries: vec![Vec::new(); columns], denominator: domain.one() }
    }

    /// A row of the identity matrix.
    pub fn unit(domain: Domain, columns: usize, column: usize) -> Self {
        let mut row = Self::zero(domain, columns);
        row.entries[column].push(domain.one());
        row
    }

    /// The same row of the identity matrix, times X^power.
    pub fn monomial(domain: Domain, columns: usize, column: usize, power: usize) -> Self {
        Self::unit(domain, columns, column).times_power(power)
    }

    pub fn from_fractions(domain: Domain, entries: Vec<Vec<Fraction>>) -> Self {
        let denominator = Fraction::common_denominator(domain, entries.iter().flatten());
        let clear = |c: Fraction| if denominator.is_one() { c.into_parts().0 } else { c.cleared(&denominator) };
        reserve(entries.iter().map(Vec::len).sum::<usize>() * size_of::<Poly>());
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

    pub fn is_zero_in(&self, columns: &[usize]) -> bool {
        columns.iter().all(|&column| self.entries[column].is_empty())
    }

    /// The greatest degree of an entry; `None` for a zero row.
    pub fn degree(&self) -> Option<usize> {
        self.entries.iter().map(Vec::len).max()?.checked_sub(1)
    }

    pub fn pivot(&self, shifts: &[i128]) -> Option<Pivot> {
        Pivot::among(self.entries.iter().map(|entry| entry.len().checked_sub(1)), shifts)
    }

    /// X·entries, the denominator being left out.
    pub fn step_numerators(&self, twist: &Twist) -> Row {
        Self::from_fractions(twist.domain(), self.entries.iter().map(|entry| twist.step(entry)).collect())
    }

    /// The rows Xᵏ·self for k below `count`.
    pub fn multiples(&self, twist: &Twist, count: usize) -> Vec<Row> {
        let mut multiples: Vec<Row> = Vec::new();
        while multiples.len() < count {
            multiples.push(multiples.last().map_or_else(|| self.clone(), |last| last.step(twist)));
        }
        multiples
    }

    /// Each coefficient as a fraction.
    pub fn fractions(&self) -> Vec<Vec<Fraction>> {
        let fraction = |c: &Poly| Fraction::new(c.clone(), self.denominator.clone());
        reserve(self.entries.iter().map(Vec::len).sum::<usize>() * size_of::<Fraction>());
        self.entries.iter().map(|entry| entry.iter().map(fraction).collect()).collect()
    }

    /// Whether two rows are equal, whatever their denominators.
    pub fn equals(&self, other: &Row) -> bool {
        let one = Fraction::from(self.domain().one());
        Self::combination(self.domain(), self.entries.len(), &[(one.clone(), self), (-one, other)]).is_zero()
    }

    /// The R with self = R·X^order, one order for each column, if there is one.
    pub fn without_powers(mut self, order: &[usize]) -> Option<Row> {
        for (entry, &order) in self.entries.iter_mut().zip(order) {
            entry.drain(..order.min(entry.len())).all(|c| c.is_zero()).then_some(())?;
        }
        Some(self)
    }

    /// X·self.
    pub fn step(&self, twist: &Twist) -> Row {
        let mut stepped = self.step_numerators(twist);
        if self.denominator.is_constant() || twist.is_commutative() {
            stepped.denominator = &stepped.denominator * &self.denominator;
            return stepped;
        }
        let scale = Fraction::from(self.denominator.clone()).inverse();
        let terms = [(twist.sigma(&scale), &stepped), (&twist.delta(&scale) / &scale, self)];
        Self::combination(twist.domain(), self.entries.len(), &terms)
    }

    /// Σ factor·row, over the least common denominator of the terms.
    pub fn combination(domain: Domain, columns: usize, terms: &[(Fraction, &Row)]) -> Row {
        let terms = || terms.iter().filter(|(factor, row)| !factor.is_zero() && !row.is_zero());
        let scales: Vec<Fraction> = terms().map(|(factor, row)| factor / &row.denominator.clone().into()).collect();
        let mut sum = Self::zero(domain, columns);
        sum.denominator = Fraction::common_denominator(domain, &scales);
        let factors: Vec<Poly> = scales.iter().map(|scale| scale.cleared(&sum.denominator)).collect();
        parallel_for_each(sum.entries.iter_mut().enumerate(), |(column, entry)| {
            let length = terms().map(|(_, row)| row.entries[column].len()).max().unwrap_or(0);
            reserve(length * size_of::<Poly>());
            entry.resize(length, domain.zero());
            for ((_, row), factor) in terms().zip(&factors) {
                for (own, c) in entry.iter_mut().zip(&row.entries[column]) {
                    *own = factor * c + own;
                }
            }
        });
        sum.trim();
        sum
    }

    pub fn domain(&self) -> Domain {
        self.denominator.domain()
    }

    /// The numerator of X^power in one entry, unless it is zero.
    pub fn coefficient(&self, column: usize, power: usize) -> Option<&Poly> {
        self.entries[column].get(power).filter(|c| !c.is_zero())
    }

    /// About how many words the numerators take.
    pub fn words(&self) -> usize {
        self.entries.iter().flatten().map(Poly::words).sum()
    }

    /// The row with 1 for its denominator.
    pub fn numerators(self) -> Row {
        Self { denominator: self.domain().one(), ..self }
    }

    /// The multiple by a scalar that has coprime numerators and no denominator.
    pub fn primitive(mut self) -> Row {
        Poly::remove_content(self.entries.iter_mut().flatten());
        self.numerators()
    }

    /// Cancels what the denominator shares with all numerators.
    pub fn cancel_denominator(&mut self) {
        if !self.denominator.is_one() {
            Poly::remove_content(self.entries.iter_mut().flatten().chain([&mut self.denominator]));
        }
    }

    /// The multiple by a scalar whose pivot is monic, with a normalized denominator.
    pub fn monic(mut self, pivot: Pivot) -> Row {
        let unit = self.entries[pivot.column][pivot.degree].unit();
        if !unit.is_one() {
            self.entries.iter_mut().flatten().for_each(|c| *c = c.div_exact(&unit));
        }
        Self { denominator: self.entries[pivot.column][pivot.degree].clone(), ..self }
    }

    /// self·X^power.
    pub fn times_power(mut self, power: usize) -> Row {
        let zero = self.domain().zero();
        for entry in self.entries.iter_mut().filter(|entry| !entry.is_empty()) {
            reserve(power.saturating_mul(size_of::<Poly>()));
            entry.splice(..0, std::iter::repeat_n(zero.clone(), power));
        }
        self
    }

    pub fn negated(self) -> Row {
        let negate = |entry: Vec<Poly>| entry.into_iter().map(|c| -c).collect();
        Self { entries: self.entries.into_iter().map(negate).collect(), ..self }
    }

    /// The row [self | 0] of `columns` more columns.
    pub fn widened(mut self, columns: usize) -> Row {
        reserve(columns.saturating_mul(size_of::<Vec<Poly>>()));
        self.entries.resize(self.entries.len() + columns, Vec::new());
        self
    }

    /// The rows of [rows | I].
    pub fn with_identity(rows: Vec<Row>) -> Vec<Row> {
        let count = rows.len();
        let augment = |(index, row): (usize, Row)| {
            let column = row.entries.len() + index;
            let mut row = row.widened(count);
            row.entries[column].push(row.denominator.clone());
            row
        };
        rows.into_iter().enumerate().map(augment).collect()
    }

    /// A copy of these entries.
    pub fn select(&self, columns: &[usize]) -> Row {
        let entries = columns.iter().map(|&column| copied(&self.entries[column])).collect();
        Self { entries, denominator: self.denominator.clone() }
    }

    /// Takes away the entries from `column` on.
    pub fn split_off(&mut self, column: usize) -> Row {
        Self { entries: self.entries.split_off(column), denominator: self.denominator.clone() }
    }
}

//! Division of a row by rows with distinct pivot columns.

use crate::arith::Poly;
use crate::control::{checkpoint, parallel_for_each, report, reserve};
use crate::ring::{Pivot, Row, Twist};

/// Rows in weak Popov form, by which other rows are reduced.
pub(crate) struct Reducer<'a> {
    twist: &'a Twist,
    shifts: &'a [i128],
    /// For each column, the row with its pivot there, then as many further rows as were needed so far.
    /// Each of those is X times the one before, up to a scalar.
    ladders: Vec<Vec<Row>>,
}

impl<'a> Reducer<'a> {
    /// Zero rows are passed over. The others have distinct pivot columns.
    pub fn new(twist: &'a Twist, shifts: &'a [i128], rows: impl IntoIterator<Item = Row>) -> Self {
        let mut reducer = Self { twist, shifts, ladders: vec![Vec::new(); shifts.len()] };
        for row in rows {
            if let Some(pivot) = row.pivot(shifts) {
                reducer.replace(pivot.column, Some(row.numerators()));
            }
        }
        reducer
    }

    /// The row whose pivot lies in this column.
    fn row(&self, column: usize) -> Option<&Row> {
        self.ladders[column].first()
    }

    /// The degree of the pivot in this column.
    pub fn degree(&self, column: usize) -> Option<usize> {
        Some(self.row(column)?.entries[column].len() - 1)
    }

    /// Exchanges the row whose pivot lies in this column.
    pub fn replace(&mut self, column: usize, row: Option<Row>) -> Option<Row> {
        std::mem::replace(&mut self.ladders[column], Vec::from_iter(row)).into_iter().next()
    }

    /// Adds a primitive row whose pivot column is free. If the rows were reduced by one another, they stay so.
    pub fn insert_reduced(&mut self, row: Row, pivot: Pivot) {
        let is_reducible = |other: &&Row| other.entries[pivot.column].len() > pivot.degree;
        let reducible =
            (0..self.shifts.len()).filter_map(|column| self.row(column).filter(is_reducible)?.pivot(self.shifts));
        // Only rows with a smaller pivot can reduce a row.
        let mut later: Vec<Pivot> = reducible.collect();
        later.sort();
        let row = self.primitive_remainder(row);
        self.replace(pivot.column, Some(row));
        for Pivot { column, .. } in later {
            let row = self.replace(column, None).map(|row| self.primitive_remainder(row));
            self.replace(column, row);
        }
    }

    /// The greatest term of `row` that some pivot can cancel.
    pub fn reducible_term(&self, row: &Row) -> Option<Pivot> {
        checkpoint(row.entries.len());
        let reducible_degree = |(column, entry): (usize, &Vec<Poly>)| {
            let degree = entry.len().checked_sub(1)?;
            (degree >= self.degree(column)?).then_some(degree)
        };
        Pivot::among(row.entries.iter().enumerate().map(reducible_degree), self.shifts)
    }

    /// Cancels a reducible term in the numerators of `row`, which are first multiplied by the returned factor.
    pub fn cancel(&mut self, row: &mut Row, term: Pivot) -> Poly {
        let ladder = &mut self.ladders[term.column];
        let steps = term.degree + 1 - ladder[0].entries[term.column].len();
        let lifted;
        let divisor = if self.twist.is_commutative() && steps > 0 {
            lifted = ladder[0].clone().times_power(steps);
            &lifted
        } else {
            while ladder.len() <= steps {
                ladder.push(ladder[ladder.len() - 1].step_numerators(self.twist).numerators());
            }
            &ladder[steps]
        };
        cancel_term(row, divisor, term.column, term.degree)
    }

    /// The one row that differs from `row` by a left combination of the rows, and has no reducible term.
    pub fn remainder(&mut self, mut row: Row) -> Row {
        while let Some(term) = self.reducible_term(&row) {
            row.denominator = &self.cancel(&mut row, term) * &row.denominator;
            row.cancel_denominator();
        }
        row
    }

    /// Whether all these rows lie in the module.
    pub fn contains(&mut self, rows: &[Row]) -> bool {
        rows.iter().all(|row| self.primitive_remainder(row.clone()).is_zero())
    }

    /// The remainder up to a scalar. It is primitive if `row` is.
    fn primitive_remainder(&mut self, mut row: Row) -> Row {
        while let Some(term) = self.reducible_term(&row) {
            self.cancel(&mut row, term);
            row = row.primitive();
        }
        row
    }
}

/// Replaces the numerators of `row` by a·row − b·divisor, with coprime a and b that cancel one term. Returns a.
fn cancel_term(row: &mut Row, divisor: &Row, column: usize, power: usize) -> Poly {
    let (mut a, mut b) = (
        divisor.entries[column][power].clone(),
        std::mem::replace(&mut row.entries[column][power], divisor.domain().zero()),
    );
    Poly::remove_content([&mut a, &mut b]);
    let mut pairs = Vec::new();
    for (index, (entry, other)) in row.entries.iter_mut().zip(&divisor.entries).enumerate() {
        reserve(other.len() * size_of::<Poly>());
        entry.resize(entry.len().max(other.len()), a.domain().zero());
        let terms = entry.iter_mut().enumerate().filter(|&(k, _)| (index, k) != (column, power));
        pairs.extend(terms.map(|(k, c)| (c, other.get(k).filter(|d| !d.is_zero()))));
    }
    pairs.retain(|(c, d)| d.is_some() || !(c.is_zero() || a.is_one()));
    parallel_for_each(pairs.into_iter(), |(c, d)| {
        let scaled = if a.is_one() { std::mem::replace(c, a.domain().zero()) } else { &a * c };
        *c = match d {
            Some(d) => scaled - &(&b * d),
            None => scaled,
        };
    });
    row.trim();
    a
}

/// The Popov form of primitive rows in weak Popov form.
pub(super) fn normalize(twist: &Twist, rows: Vec<Row>, shifts: &[i128]) -> Vec<Row> {
    let mut rows: Vec<(Pivot, Row)> = rows.into_iter().filter_map(|row| Some((row.pivot(shifts)?, row))).collect();
    rows.sort_by_key(|(pivot, _)| *pivot);
    let (mut done, count) = (Reducer::new(twist, shifts, []), rows.len());
    for (index, (pivot, row)) in rows.into_iter().enumerate() {
        report("normalising rows", index, count);
        done.insert_reduced(row, pivot);
    }
    let monic = |row: Row| row.pivot(shifts).map(|pivot| row.monic(pivot));
    (0..shifts.len()).filter_map(|column| monic(done.replace(column, None)?)).collect()
}

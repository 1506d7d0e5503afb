//! Images by germs: ordinary row reduction (Mulders and Storjohann 2003) on values of the coefficients.
//!
//! The values of a coefficient along an orbit a, σ(a), σ²(a), … form an Ore ring in which σ moves the window by
//! one. A constant is the germ with one value that σ leaves in place.

use std::collections::BinaryHeap;

use super::sample::{Position, Sample};
use super::tape::Traced;
use crate::arith::vector::VectorField;
use crate::arith::{Poly, PrimeField, dense};
use crate::control::{checkpoint, reserve};
use crate::ring::{Pivot, PopovProblem};

/// Why a reduction gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// A leading coefficient vanishes somewhere in the window.
    Unlucky,
    /// The window is too short.
    UsedUp,
}

#[derive(Clone, Default)]
pub(super) struct GermRow<W> {
    /// For each column, one window after another, lowest power first. The last window is not zero.
    pub entries: Vec<Vec<W>>,
    /// How many values at the start of each window are still right.
    pub valid: usize,
    /// −1 over the leading coefficient of the pivot, once wanted.
    negated_inverse: Vec<W>,
}

pub(super) struct Reduction<'a, F: VectorField> {
    pub kernels: &'a F,
    pub problem: &'a PopovProblem,
    /// The values in a window. 1 stands for constants.
    pub window: usize,
}

/// The pivots of all rows, and the monic rows that are wanted.
pub(super) type Basis<W> = (Vec<Pivot>, Vec<GermRow<W>>);

impl<F: VectorField> Reduction<'_, F> {
    /// `germ` appends the window of a coefficient.
    pub fn popov(&self, mut germ: impl FnMut(&Poly, &mut Vec<F::Word>), rows: bool) -> Result<Basis<F::Word>, Failure> {
        let mut all = Vec::new();
        for row in &self.problem.rows {
            let mut germs =
                GermRow { entries: vec![Vec::new(); row.entries.len()], valid: self.window, ..GermRow::default() };
            for (entry, values) in row.entries.iter().zip(&mut germs.entries) {
                reserve(entry.len().saturating_mul(8 * self.window));
                entry.iter().for_each(|poly| germ(poly, values));
            }
            self.trim(&mut germs);
            all.push(germs);
        }
        let mut basis = self.weak_popov(all)?;
        let pivots: Vec<Pivot> = basis.iter().flatten().map(|(pivot, _)| *pivot).collect();
        let mut wanted: Vec<Pivot> =
            pivots.iter().copied().filter(|pivot| rows && pivot.column >= self.problem.eliminated).collect();
        wanted.sort();
        for (done, pivot) in wanted.iter().enumerate() {
            let (_, mut row) = basis[pivot.column].take().expect("the column has a pivot");
            let excess = |row: &GermRow<F::Word>, other: &Pivot| {
                self.lead(row, other.column).filter(|lead| lead.degree >= other.degree)
            };
            while let Some(lead) = wanted[..done].iter().filter_map(|other| excess(&row, other)).max() {
                let (by_pivot, by) = basis[lead.column].as_mut().expect("the column has a pivot");
                self.cancel(&mut row, lead, by, *by_pivot)?;
            }
            basis[pivot.column] = Some((*pivot, row));
        }
        let wanted = basis.into_iter().skip(self.problem.eliminated).flatten().filter(|_| rows);
        Ok((pivots, wanted.map(|(pivot, row)| self.monic(row, pivot)).collect::<Result<_, _>>()?))
    }

    /// The row with its pivot in each column. The highest row goes first, which keeps the degrees balanced.
    fn weak_popov(&self, mut rows: Vec<GermRow<F::Word>>) -> Result<Vec<Option<(Pivot, GermRow<F::Word>)>>, Failure> {
        let mut owners: Vec<Option<(Pivot, GermRow<F::Word>)>> = vec![None; self.problem.shifts.len()];
        let mut waiting = BinaryHeap::new();
        let place = |index: usize, row: &mut GermRow<F::Word>, owners: &mut [Option<(Pivot, _)>]| {
            let mut pivot = (0..row.entries.len()).filter_map(|column| self.lead(row, column)).max()?;
            match &mut owners[pivot.column] {
                Some((own, owner)) if *own > pivot => {
                    std::mem::swap(own, &mut pivot);
                    std::mem::swap(owner, row);
                }
                Some(_) => {}
                vacant => *vacant = Some((pivot, std::mem::take(row))),
            }
            (!row.entries.is_empty()).then_some((pivot, index))
        };
        waiting.extend(rows.iter_mut().enumerate().filter_map(|(index, row)| place(index, row, &mut owners)));
        while let Some((lead, index)) = waiting.pop() {
            let (by_pivot, by) = owners[lead.column].as_mut().expect("a waiting row has a rival");
            self.cancel(&mut rows[index], lead, by, *by_pivot)?;
            rows[index].negated_inverse.clear();
            waiting.extend(place(index, &mut rows[index], &mut owners));
        }
        Ok(owners)
    }

    #[inline]
    fn lead(&self, row: &GermRow<F::Word>, column: usize) -> Option<Pivot> {
        let length = row.entries[column].len();
        let degree = if self.window == 1 { length } else { length / self.window }.checked_sub(1)?;
        Some(Pivot { count: degree as i128 + self.problem.shifts[column], column, degree })
    }

    fn trim(&self, row: &mut GermRow<F::Word>) {
        for entry in &mut row.entries {
            while let Some(top) = entry.len().checked_sub(self.window)
                && entry[top..][..row.valid].iter().all(|&value| value == F::word(0))
            {
                entry.truncate(top);
            }
        }
    }

    fn invert_lead(&self, row: &mut GermRow<F::Word>, pivot: Pivot) -> Result<(), Failure> {
        if row.negated_inverse.is_empty() {
            row.negated_inverse.extend(&row.entries[pivot.column][pivot.degree * self.window..][..row.valid]);
            dense::invert_all(self.kernels, &mut row.negated_inverse).ok_or(Failure::Unlucky)?;
            dense::scale(self.kernels, &mut row.negated_inverse, self.kernels.scalars().neg(1));
        }
        Ok(())
    }

    /// Clears the coefficient at `lead` with a multiple of Xᵏ·by.
    fn cancel(
        &self,
        row: &mut GermRow<F::Word>,
        lead: Pivot,
        by: &mut GermRow<F::Word>,
        pivot: Pivot,
    ) -> Result<(), Failure> {
        self.invert_lead(by, pivot)?;
        let (kernels, window, k) = (self.kernels, self.window, lead.degree - pivot.degree);
        let mut parts = row.entries.iter_mut().zip(&by.entries).filter(|(_, source)| !source.is_empty());
        for (target, source) in &mut parts {
            checkpoint(source.len());
            if target.len() < k * window + source.len() {
                target.resize(k * window + source.len(), F::word(0));
            }
        }
        let top = &row.entries[lead.column][lead.degree * window..];
        if window == 1 {
            let factor = kernels.factor(kernels.scalars().mul(top[0].into(), by.negated_inverse[0].into()));
            for (target, source) in row.entries.iter_mut().zip(&by.entries).filter(|(_, source)| !source.is_empty()) {
                kernels.add_multiple(&mut target[k..], factor, source);
            }
        } else {
            row.valid = row.valid.min(by.valid.checked_sub(k).filter(|&valid| valid > 1).ok_or(Failure::UsedUp)?);
            let mut factor = top[..row.valid].to_vec();
            kernels.multiply(&mut factor, &by.negated_inverse[k..]);
            for (target, source) in row.entries.iter_mut().zip(&by.entries) {
                for (target, source) in target.chunks_mut(window).skip(k).zip(source.chunks(window)) {
                    kernels.add_products(target, &factor, &source[k..]);
                }
            }
        }
        self.trim(row);
        Ok(())
    }

    fn monic(&self, mut row: GermRow<F::Word>, pivot: Pivot) -> Result<GermRow<F::Word>, Failure> {
        self.invert_lead(&mut row, pivot)?;
        let mut inverse = std::mem::take(&mut row.negated_inverse);
        dense::scale(self.kernels, &mut inverse, self.kernels.scalars().neg(1));
        row.entries
            .iter_mut()
            .flat_map(|entry| entry.chunks_mut(self.window))
            .for_each(|c| self.kernels.multiply(c, &inverse));
        Ok(row)
    }
}

/// The sample of a problem whose coefficients are constants.
pub(super) fn constant_sample(problem: &PopovProblem, rows: bool, field: &PrimeField) -> Sample {
    let germ =
        |poly: &Poly, values: &mut Vec<u64>| values.push(poly.coefficients().first().map_or(0, |c| field.reduce(c)));
    let (pivots, rows) =
        Reduction { kernels: field, problem, window: 1 }.popov(germ, rows).expect("constants cannot fail");
    let row = |(row, pivot): (&GermRow<u64>, &Pivot)| {
        let pivot = Position { column: pivot.column, power: pivot.degree };
        let mut entries = vec![(pivot, Traced::ONE)];
        for (column, entry) in row.entries.iter().enumerate() {
            let all =
                entry.iter().enumerate().map(|(power, &value)| (Position { column, power }, Traced::untraced(value)));
            entries.extend(all.filter(|&(at, value)| at != pivot && !value.is_zero()));
        }
        entries
    };
    let rows = rows.iter().zip(pivots.iter().filter(|pivot| pivot.column >= problem.eliminated)).map(row).collect();
    Sample { rows, pivots, scale: Traced::ONE, size: 0, steps: 0 }
}

//! The Popov basis at a point, from as few Krylov rows as will do.
//!
//! Rows enter by increasing degree, and each is reduced until its lead is new. A stripe ends with its first zero
//! row. Once the latest row of every other stripe leads its column, all later rows are X times the one before, up
//! to earlier rows. No new pivot can appear then, and the lowest lead of each column belongs to the Popov basis.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::Monomials;
use super::echelon::{Echelon, OpenRow, Rank, expand};
use super::stripes::Stripes;
use crate::control::{checkpoint, reserve};
use crate::modular::sample::{Position, Sample};
use crate::modular::tape::{Tape, Traced};
use crate::ring::{Pivot, PopovProblem, Twist};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LiveStripe {
    /// Of its next row.
    degree: usize,
    stripe: usize,
    /// Its rows so far, and the lead of the latest.
    step: usize,
    latest: Option<Position>,
}

struct Elimination<'a> {
    stripes: Stripes<'a>,
    echelon: Echelon<'a>,
    rank_of: &'a dyn Fn(Position) -> Rank,
    /// The positions that some row reaches, and how many of them each column has.
    positions: BTreeMap<Rank, Position>,
    lengths: Vec<usize>,
    queue: BinaryHeap<Reverse<LiveStripe>>,
    /// The lowest and the highest lead in each column.
    leads: Vec<Option<(usize, usize)>>,
    steps: usize,
}

impl Elimination<'_> {
    fn is_settled(&self) -> bool {
        let leads_its_column = |at: Position| self.leads[at.column].is_some_and(|(_, highest)| highest == at.power);
        self.queue.iter().all(|Reverse(live)| live.latest.is_some_and(leads_its_column))
    }

    fn add_row(&mut self, tape: &mut Tape) -> Option<()> {
        // Beyond this size the check would refuse the field, and accidental zeros could keep the rows from settling.
        (self.echelon.size() as u64 <= tape.field.modulus().isqrt()).then_some(())?;
        let Reverse(LiveStripe { degree, stripe, step, .. }) = self.queue.pop()?;
        let mut row = OpenRow::new(self.stripes.next_row(stripe, tape)?, Position { column: stripe, power: step });
        self.steps = self.steps.max(step);
        for (column, (entry, length)) in row.entries.iter().zip(&mut self.lengths).enumerate() {
            reserve(64 * entry.end().saturating_sub(*length));
            let new = (*length..entry.end()).map(|power| Position { column, power });
            self.positions.extend(new.map(|at| ((self.rank_of)(at), at)));
            *length = entry.end().max(*length);
        }
        checkpoint(4 * self.positions.len());
        for &at in self.positions.values().rev() {
            let value = self.echelon.entry(&row, at, tape);
            if value.is_zero() || self.echelon.has_pivot(at) {
                self.echelon.eliminate(&mut row, at, value, tape);
                continue;
            }
            self.echelon.close(row, at, value, tape);
            let (lowest, highest) = self.leads[at.column].unwrap_or((at.power, at.power));
            self.leads[at.column] = Some((lowest.min(at.power), highest.max(at.power)));
            self.queue.push(Reverse(LiveStripe { degree: degree + 1, stripe, step: step + 1, latest: Some(at) }));
            break;
        }
        Some(())
    }

    /// The monic row of the Popov basis with this pivot.
    fn basis_row(&mut self, pivot: Position, eliminated: usize, tape: &mut Tape) -> Option<Vec<(Position, Traced)>> {
        // What clears −1 at the pivot is the monic pivot row.
        let (mut row, minus_one) = (OpenRow::default(), tape.neg(Traced::ONE));
        self.echelon.eliminate(&mut row, pivot, minus_one, tape);
        let lowest: Vec<usize> =
            self.leads.iter().map(|leads| leads.map_or(usize::MAX, |(lowest, _)| lowest)).collect();
        let mut above = (self.rank_of)(pivot);
        while let Some((&rank, &at)) = self.positions.range(..above).rev().find(|(_, at)| at.power >= lowest[at.column])
        {
            above = rank;
            let value = self.echelon.entry(&row, at, tape);
            while !value.is_zero() && !self.echelon.has_pivot(at) {
                // At an unlucky point the leads need not move up as they should.
                self.leads[at.column].filter(|&(_, highest)| highest < at.power && self.is_settled())?;
                self.add_row(tape)?;
            }
            self.echelon.eliminate(&mut row, at, value, tape);
        }
        let (rank_of, top) = (self.rank_of, (self.rank_of)(pivot));
        let wanted = |at: Position| at.column >= eliminated && at.power < lowest[at.column] && rank_of(at) < top;
        let rest = expand(&self.echelon.unfold(&row, Traced::ONE, tape), wanted, tape);
        Some(std::iter::once((pivot, Traced::ONE)).chain(rest).collect())
    }
}

/// Without `rows`, the pivots alone.
pub(in crate::modular) fn popov_sample(
    twist: &Twist,
    problem: &PopovProblem,
    monomials: &Monomials,
    rows: bool,
    tape: &mut Tape,
) -> Option<Sample> {
    let (width, shifts) = (problem.shifts.len(), &problem.shifts);
    let rank_of = |at: Position| (at.power as i128 + shifts[at.column], at.column as isize);
    let degrees = problem.rows.iter().map(|row| row.degree()).enumerate();
    let mut elimination = Elimination {
        stripes: Stripes::new(twist, &problem.rows, monomials, tape),
        echelon: Echelon::new(width, &rank_of),
        rank_of: &rank_of,
        positions: BTreeMap::new(),
        lengths: vec![0; width],
        queue: degrees
            .filter_map(|(stripe, degree)| Some(Reverse(LiveStripe { degree: degree?, stripe, step: 0, latest: None })))
            .collect(),
        leads: vec![None; width],
        steps: 0,
    };
    while !elimination.is_settled() {
        elimination.add_row(tape)?;
    }
    let pivot = |column: usize| {
        let (degree, _) = elimination.leads[column]?;
        Some(Pivot { count: degree as i128 + shifts[column], column, degree })
    };
    let pivots: Vec<Pivot> = (0..width).filter_map(pivot).collect();
    let wanted = pivots.iter().filter(|pivot| rows && pivot.column >= problem.eliminated);
    let row = |pivot: &Pivot| {
        elimination.basis_row(Position { column: pivot.column, power: pivot.degree }, problem.eliminated, tape)
    };
    let rows = wanted.map(row).collect::<Option<_>>()?;
    let scale = elimination.echelon.determinant(false, tape);
    Some(Sample { rows, pivots, scale, size: elimination.echelon.size(), steps: elimination.steps })
}

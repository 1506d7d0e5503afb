//! Row reduction to the Popov basis (Mulders and Storjohann 2003), with two changes.
//!
//! Work goes by *sugar*, the degree that a row would have had without cancellation, which keeps the multipliers
//! as small as the Krylov rows would; to that end a row that loses its column still reduces others until its own
//! turn. And steps on a row are collected, to be added up with one reduction.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;
use std::sync::OnceLock;

use crate::arith::Poly;
use crate::control::{checkpoint, reserve};
use crate::modular::sample::Position;
use crate::ring::{Operator, Pivot};

/// Finding a coefficient costs one product for each step collected.
const MOST_STEPS: usize = 32;

/// Why a reduction gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// A leading coefficient vanishes somewhere in the window.
    Unlucky,
    /// The window is too short.
    UsedUp,
}

/// multiplier·X^power·source, which starts at cell `offset` of its target.
pub(super) struct Term<'a, G: Germs> {
    pub multiplier: &'a G::Value,
    pub power: usize,
    pub offset: usize,
    pub source: &'a [G::Word],
}

/// The arithmetic of germs. A cell is `window` words, of which the first `valid` are right.
pub(super) trait Germs: Sized {
    type Word: Copy + Default;
    type Value;

    fn window(&self) -> usize;
    fn fill(&self, poly: &Poly, cell: &mut [Self::Word]);
    /// Whether δ is not zero. Then X·row is formed by [`add_times_x`](Self::add_times_x), and terms have the power 0.
    fn derives(&self) -> bool {
        false
    }
    /// Adds δ(germ) to `same` and σ(germ) to `raised`. The last word of each may be wrong.
    fn add_times_x(&self, _germ: &[Self::Word], _same: &mut [Self::Word], _raised: &mut [Self::Word]) {
        unreachable!("these germs have no δ");
    }
    /// A cell of row + Σ terms; `None` if it is zero.
    fn value<'a>(
        &self,
        row: &[Self::Word],
        terms: impl Iterator<Item = Term<'a, Self>>,
        cell: usize,
        valid: usize,
    ) -> Option<Self::Value>
    where
        Self: 'a;
    fn minus_one(&self) -> Self::Value;
    fn negated_inverse(&self, value: Self::Value) -> Result<Self::Value, Failure>;
    /// value·σ^power(other), and how much of it is valid.
    fn product(&self, value: Self::Value, other: &Self::Value, power: usize) -> Result<(Self::Value, usize), Failure>;
    /// row ← row + Σ terms, as far as the row goes.
    fn add(&self, row: &mut [Self::Word], terms: &[Term<Self>], valid: usize);
}

/// An entry of an input row, with no denominator and no negative power.
pub(super) trait Entry {
    /// One more than the degree.
    fn length(&self) -> usize;
    fn coefficients(&self) -> impl Iterator<Item = (usize, &Poly)>;
}

impl Entry for Vec<Poly> {
    fn length(&self) -> usize {
        self.len()
    }

    fn coefficients(&self) -> impl Iterator<Item = (usize, &Poly)> {
        self.iter().enumerate()
    }
}

impl Entry for Operator {
    fn length(&self) -> usize {
        self.degree().map_or(0, |degree| degree as usize + 1)
    }

    fn coefficients(&self) -> impl Iterator<Item = (usize, &Poly)> {
        self.terms().iter().map(|term| (term.powers[0] as usize, term.coefficient.numerator()))
    }
}

/// Columns with one shift form a block, whose cells lie in the order of their counts: by power, then by column.
#[derive(Default)]
pub(super) struct GermRow<W> {
    blocks: Vec<Vec<W>>,
    pub valid: usize,
    sugar: usize,
    /// X times the row, once it was needed.
    times_x: OnceLock<Box<GermRow<W>>>,
}

/// A row whose lead is known, and which can cancel those of others.
struct Reducer<G: Germs> {
    row: GermRow<G::Word>,
    pivot: Pivot,
    negated_inverse: G::Value,
}

/// The addition of multiplier·X^power times a row.
struct Step<'r, G: Germs> {
    multiplier: G::Value,
    power: usize,
    source: &'r [Vec<G::Word>],
}

/// A row, the steps not yet added to it, and how many cells of each block are still to be looked at.
struct Sweep<'r, G: Germs> {
    row: GermRow<G::Word>,
    steps: Vec<Step<'r, G>>,
    unseen: Vec<usize>,
}

pub(super) struct Reduction<'a, G: Germs> {
    germs: &'a G,
    shifts: &'a [i128],
    blocks: Vec<Range<usize>>,
    /// By the index of the input row.
    reducers: Vec<Option<Reducer<G>>>,
    /// The reducers with their pivot in each column, by falling degree. All but the last wait for their turn.
    columns: Vec<Vec<usize>>,
    /// The sugar at which each unfinished row goes on.
    turns: BinaryHeap<Reverse<(usize, usize)>>,
}

impl<'a, G: Germs> Reduction<'a, G> {
    /// Reduces to a weak Popov form.
    pub fn new<'e, E: Entry + 'e>(
        germs: &'a G,
        shifts: &'a [i128],
        rows: impl ExactSizeIterator<Item = &'e [E]>,
    ) -> Result<Self, Failure> {
        let mut blocks = Vec::<Range<usize>>::new();
        for run in shifts.chunk_by(|a, b| a == b) {
            let start = blocks.last().map_or(0, |block| block.end);
            blocks.push(start..start + run.len());
        }
        let (reducers, columns) = ((0..rows.len()).map(|_| None).collect(), vec![Vec::new(); shifts.len()]);
        let mut reduction = Self { germs, shifts, blocks, reducers, columns, turns: BinaryHeap::new() };
        let mut rows: Vec<_> = rows.map(|entries| reduction.germ_row(entries)).collect();
        reduction.turns.extend(rows.iter().enumerate().map(|(index, row)| Reverse((row.sugar, index))));
        while let Some(Reverse((sugar, index))) = reduction.turns.pop() {
            if let Some(Reducer { row, pivot, .. }) = reduction.reducers[index].take() {
                reduction.columns[pivot.column].retain(|&other| other != index);
                rows[index] = GermRow { times_x: OnceLock::new(), ..row };
            }
            rows[index] = reduction.lower(std::mem::take(&mut rows[index]), index, sugar)?;
        }
        Ok(reduction)
    }

    pub fn pivots(&self) -> impl Iterator<Item = Pivot> {
        self.columns.iter().flatten().map(|&index| self.reducer(index).pivot)
    }

    fn reducer(&self, index: usize) -> &Reducer<G> {
        self.reducers[index].as_ref().expect("the row is a reducer")
    }

    /// The sugar that cancelling at this place takes, and the reducer that takes the least.
    fn best_reducer(&self, at: Pivot) -> Option<(usize, usize)> {
        let sugar = |&index: &usize| {
            let Reducer { row, pivot, .. } = self.reducer(index);
            Some((row.sugar + at.degree.checked_sub(pivot.degree)?, index))
        };
        self.columns[at.column].iter().filter_map(sugar).min()
    }

    fn germ_row(&self, entries: &[impl Entry]) -> GermRow<G::Word> {
        let window = self.germs.window();
        let block = |columns: &Range<usize>| {
            let entries = &entries[columns.clone()];
            let cells = entries.iter().map(Entry::length).max().unwrap_or(0) * entries.len();
            reserve(cells.saturating_mul(8 * window));
            let mut words = vec![G::Word::default(); cells * window];
            for (column, entry) in entries.iter().enumerate() {
                for (power, poly) in entry.coefficients() {
                    self.germs.fill(poly, &mut words[(power * entries.len() + column) * window..][..window]);
                }
            }
            words
        };
        let sugar = entries.iter().map(Entry::length).max().unwrap_or(0);
        GermRow { blocks: self.blocks.iter().map(block).collect(), valid: window, sugar, ..GermRow::default() }
    }

    /// Cancels leading terms while that takes no more than this sugar. Gives the row back if it must wait.
    fn lower(&mut self, row: GermRow<G::Word>, index: usize, sugar: usize) -> Result<GermRow<G::Word>, Failure> {
        let unseen = row.blocks.iter().map(|block| block.len() / self.germs.window()).collect();
        let mut sweep = Sweep { row, steps: Vec::new(), unseen };
        while let Some((block, lead)) = self.top(&sweep) {
            let Some(value) = self.value(&sweep, block) else {
                sweep.unseen[block] -= 1;
                continue;
            };
            let best = self.best_reducer(lead);
            if let Some((needed, reducer)) = best.filter(|&(needed, _)| needed <= sugar) {
                sweep.row.sugar = sweep.row.sugar.max(needed);
                self.cancel(&mut sweep, (block, lead), value, reducer, true)?;
                continue;
            }
            let row = self.finished(sweep, true);
            if let Some((needed, _)) = best {
                self.turns.push(Reverse((needed, index)));
                return Ok(row);
            }
            if let Some(&former) = self.columns[lead.column].last() {
                self.turns.push(Reverse((row.sugar + self.reducer(former).pivot.degree - lead.degree, former)));
            }
            self.columns[lead.column].push(index);
            self.reducers[index] =
                Some(Reducer { row, pivot: lead, negated_inverse: self.germs.negated_inverse(value)? });
            break;
        }
        Ok(GermRow::default())
    }

    /// The monic row of the Popov basis with this pivot.
    pub fn basis_row(&self, pivot: Pivot) -> Result<GermRow<G::Word>, Failure> {
        let row =
            GermRow { blocks: vec![Vec::new(); self.blocks.len()], valid: self.germs.window(), ..GermRow::default() };
        let mut sweep = Sweep { row, steps: Vec::new(), unseen: vec![0; self.blocks.len()] };
        let block = self.blocks.partition_point(|block| block.end <= pivot.column);
        sweep.unseen[block] = self.cell(block, pivot.column, pivot.degree) + 1;
        // What clears −1 at the pivot is the monic row.
        self.cancel(&mut sweep, (block, pivot), self.germs.minus_one(), self.columns[pivot.column][0], false)?;
        while let Some((block, at)) = self.top(&sweep) {
            match self.best_reducer(at).and_then(|(_, reducer)| Some((self.value(&sweep, block)?, reducer))) {
                Some((value, reducer)) => self.cancel(&mut sweep, (block, at), value, reducer, false)?,
                None => sweep.unseen[block] -= 1,
            }
        }
        Ok(self.finished(sweep, false))
    }

    /// The cell of a coefficient; `None` past the end of the row.
    pub fn coefficient<'r>(&self, row: &'r GermRow<G::Word>, at: Position) -> Option<&'r [G::Word]> {
        let block = self.blocks.partition_point(|block| block.end <= at.column);
        let start = self.cell(block, at.column, at.power) * self.germs.window();
        row.blocks[block].get(start..start + row.valid)
    }

    /// Every position that the row has room for, by column and then by power.
    pub fn positions(&self, row: &GermRow<G::Word>) -> impl Iterator<Item = Position> {
        self.blocks.iter().zip(&row.blocks).flat_map(|(columns, words)| {
            let powers = (words.len() / self.germs.window()).div_ceil(columns.len());
            columns.clone().flat_map(move |column| (0..powers).map(move |power| Position { column, power }))
        })
    }

    fn cell(&self, block: usize, column: usize, power: usize) -> usize {
        power * self.blocks[block].len() + column - self.blocks[block].start
    }

    /// The highest cell not yet looked at.
    fn top(&self, sweep: &Sweep<G>) -> Option<(usize, Pivot)> {
        checkpoint(8 * self.blocks.len() + sweep.steps.len());
        let last = |(block, (columns, &unseen)): (usize, (&Range<usize>, &usize))| {
            let cell = unseen.checked_sub(1)?;
            let (degree, column) = (cell / columns.len(), columns.start + cell % columns.len());
            Some((block, Pivot { count: degree as i128 + self.shifts[column], column, degree }))
        };
        self.blocks.iter().zip(&sweep.unseen).enumerate().filter_map(last).max_by_key(|&(_, at)| at)
    }

    fn terms<'s>(&'s self, steps: &'s [Step<'s, G>], block: usize) -> impl Iterator<Item = Term<'s, G>> {
        let width = self.blocks[block].len();
        let reaching = steps.iter().filter(move |step| !step.source[block].is_empty());
        reaching.map(move |&Step { ref multiplier, power, source }| Term {
            multiplier,
            power,
            offset: power * width,
            source: &source[block],
        })
    }

    fn value(&self, sweep: &Sweep<G>, block: usize) -> Option<G::Value> {
        self.germs.value(
            &sweep.row.blocks[block],
            self.terms(&sweep.steps, block),
            sweep.unseen[block] - 1,
            sweep.row.valid,
        )
    }

    /// Collects the step that clears the top cell. `cleared` says that all cells looked at are zero.
    fn cancel<'r>(
        &'r self,
        sweep: &mut Sweep<'r, G>,
        (block, at): (usize, Pivot),
        value: G::Value,
        reducer: usize,
        cleared: bool,
    ) -> Result<(), Failure> {
        let by = self.reducer(reducer);
        let power = at.degree - by.pivot.degree;
        let (multiplier, valid) = self.germs.product(value, &by.negated_inverse, power)?;
        sweep.row.valid = sweep.row.valid.min(valid);
        let (source, power) = match self.germs.derives() {
            true => ((0..power).fold(&by.row, |row, _| row.times_x.get_or_init(|| self.times_x(row).into())), 0),
            false => (&by.row, power),
        };
        sweep.steps.push(Step { multiplier, power, source: &source.blocks });
        for ((unseen, columns), source) in sweep.unseen.iter_mut().zip(&self.blocks).zip(&source.blocks) {
            if !source.is_empty() {
                *unseen = (power * columns.len() + source.len() / self.germs.window()).max(*unseen);
            }
        }
        sweep.unseen[block] -= 1;
        if sweep.steps.len() == MOST_STEPS {
            self.flush(sweep, cleared);
        }
        Ok(())
    }

    fn times_x(&self, row: &GermRow<G::Word>) -> GermRow<G::Word> {
        let window = self.germs.window();
        let block = |(words, columns): (&Vec<G::Word>, &Range<usize>)| {
            let step = if words.is_empty() { 0 } else { columns.len() * window };
            reserve(8 * (words.len() + step));
            let mut product = vec![G::Word::default(); words.len() + step];
            for (cell, germ) in words.chunks(window).enumerate() {
                let (same, raised) = product[cell * window..].split_at_mut(step);
                self.germs.add_times_x(germ, &mut same[..window], &mut raised[..window]);
            }
            product
        };
        GermRow { blocks: row.blocks.iter().zip(&self.blocks).map(block).collect(), ..GermRow::default() }
    }

    fn finished(&self, mut sweep: Sweep<G>, cleared: bool) -> GermRow<G::Word> {
        self.flush(&mut sweep, cleared);
        sweep.row
    }

    fn flush(&self, sweep: &mut Sweep<G>, cleared: bool) {
        let window = self.germs.window();
        for (block, words) in sweep.row.blocks.iter_mut().enumerate() {
            let terms: Vec<Term<G>> = self.terms(&sweep.steps, block).collect();
            let reach = terms.iter().map(|term| term.offset * window + term.source.len()).fold(words.len(), usize::max);
            let length = if cleared { sweep.unseen[block] * window } else { reach };
            reserve(8 * length.saturating_sub(words.capacity()));
            checkpoint(length * terms.len());
            words.resize(length, G::Word::default());
            if !terms.is_empty() {
                self.germs.add(words, &terms, sweep.row.valid);
            }
        }
        sweep.steps.clear();
    }
}

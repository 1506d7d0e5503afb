//! Gaussian elimination in Crout's order: each reduced entry is one inner product, computed when first wanted.

use super::stripes::{Entry, coefficients};
use crate::control::reserve;
use crate::modular::sample::Position;
use crate::modular::tape::{Tape, Traced};

/// A row of the Krylov matrix plus multiples of reduced pivot rows.
#[derive(Default)]
pub(super) struct OpenRow {
    pub entries: Vec<Entry>,
    /// The row is X^power·F_column.
    pub origin: Position,
    multiples: Vec<(usize, Traced)>,
}

impl OpenRow {
    pub fn new(entries: Vec<Entry>, origin: Position) -> Self {
        Self { entries, origin, multiples: Vec::new() }
    }

    #[inline]
    fn at(&self, at: Position) -> Traced {
        self.entries.get(at.column).map_or(Traced::ZERO, |entry| entry.at(at.power))
    }
}

/// Columns are eliminated by falling rank, so a pivot row vanishes in those above its own.
pub(super) type Rank = (i128, isize);

struct PivotRow {
    row: OpenRow,
    rank: Rank,
    lead: Traced,
    negated_inverse: Traced,
    /// Whether some result has used the row.
    used: bool,
}

#[derive(Default)]
struct Column {
    /// The entries of the first reduced pivot rows.
    reduced: Vec<Traced>,
    pivot: Option<usize>,
}

pub(super) struct Echelon<'a> {
    rank_of: &'a dyn Fn(Position) -> Rank,
    pivots: Vec<PivotRow>,
    columns: Vec<Vec<Column>>,
}

impl<'a> Echelon<'a> {
    pub fn new(width: usize, rank_of: &'a dyn Fn(Position) -> Rank) -> Self {
        Self { rank_of, pivots: Vec::new(), columns: (0..width).map(|_| Vec::new()).collect() }
    }

    pub fn size(&self) -> usize {
        self.pivots.len()
    }

    pub fn has_pivot(&self, at: Position) -> bool {
        self.pivot(at).is_some()
    }

    fn pivot(&self, at: Position) -> Option<usize> {
        self.columns[at.column].get(at.power)?.pivot
    }

    fn column(columns: &mut [Vec<Column>], at: Position) -> &mut Column {
        let powers = &mut columns[at.column];
        if powers.len() <= at.power {
            reserve((at.power - powers.len()) * size_of::<Column>());
            powers.resize_with(at.power + 1, Column::default);
        }
        &mut powers[at.power]
    }

    /// The entry of an open row.
    pub fn entry(&mut self, row: &OpenRow, at: Position, tape: &mut Tape) -> Traced {
        if row.multiples.is_empty() {
            return row.at(at);
        }
        let mut entry = |row: &OpenRow, reduced: &[Traced]| {
            let multiples = row.multiples.iter().map(|&(index, multiple)| (multiple, reduced[index]));
            tape.dot(std::iter::once((Traced::ONE, row.at(at))).chain(multiples))
        };
        let (rank, reduced) = ((self.rank_of)(at), &mut Self::column(&mut self.columns, at).reduced);
        for pivot in &self.pivots[reduced.len()..] {
            let value = match pivot.rank.cmp(&rank) {
                std::cmp::Ordering::Less => Traced::ZERO,
                std::cmp::Ordering::Equal => pivot.lead,
                std::cmp::Ordering::Greater if pivot.row.multiples.is_empty() => pivot.row.at(at),
                std::cmp::Ordering::Greater => entry(&pivot.row, reduced),
            };
            reduced.push(value);
        }
        entry(row, reduced)
    }

    /// Clears the entry `value` of a row, in a column that has a pivot.
    pub fn eliminate(&self, row: &mut OpenRow, at: Position, value: Traced, tape: &mut Tape) {
        if !value.is_zero() {
            let index = self.pivot(at).expect("the column has a pivot");
            row.multiples.push((index, tape.mul(value, self.pivots[index].negated_inverse)));
        }
    }

    /// Makes the row, whose entry there is `lead`, the pivot of a column.
    pub fn close(&mut self, row: OpenRow, at: Position, lead: Traced, tape: &mut Tape) {
        Self::column(&mut self.columns, at).pivot = Some(self.pivots.len());
        let (rank, negated_inverse) = ((self.rank_of)(at), tape.negated_inverse(lead));
        self.pivots.push(PivotRow { row, rank, lead, negated_inverse, used: false });
    }

    /// The product of the leads of all pivot rows, or of those that [`unfold`](Self::unfold) has used.
    pub fn determinant(&self, all: bool, tape: &mut Tape) -> Traced {
        let counted = self.pivots.iter().filter(|pivot| all || pivot.used);
        counted.fold(Traced::ONE, |product, pivot| tape.mul(product, pivot.lead))
    }

    /// Writes scale·row as a combination of the Krylov rows themselves, by back substitution.
    pub fn unfold<'b>(&'b mut self, row: &'b OpenRow, scale: Traced, tape: &mut Tape) -> Vec<(&'b OpenRow, Traced)> {
        let mut pending = vec![Vec::new(); self.pivots.len()];
        let mut combination = Vec::new();
        let mut add = |row: &'b OpenRow, weight: Traced, pending: &mut [Vec<_>]| {
            row.multiples.iter().for_each(|&(index, multiple)| pending[index].push((weight, multiple)));
            combination.push((row, weight));
        };
        add(row, scale, &mut pending);
        for (index, pivot) in self.pivots.iter_mut().enumerate().rev() {
            let weight = tape.dot(std::mem::take(&mut pending[index]));
            if !weight.is_zero() {
                pivot.used = true;
                add(&pivot.row, weight, &mut pending);
            }
        }
        combination
    }
}

/// The nonzero entries of a combination of Krylov rows at the wanted positions, in their order.
pub(super) fn expand(
    combination: &[(&OpenRow, Traced)],
    wanted: impl Fn(Position) -> bool,
    tape: &mut Tape,
) -> Vec<(Position, Traced)> {
    let width = combination.iter().map(|(row, _)| row.entries.len()).max().unwrap_or(0);
    let mut terms: Vec<Vec<Vec<(Traced, Traced)>>> = vec![Vec::new(); width];
    for &(row, weight) in combination {
        for (at, value) in coefficients(&row.entries).filter(|&(at, _)| wanted(at)) {
            let powers = &mut terms[at.column];
            powers.resize_with(powers.len().max(at.power + 1), Vec::new);
            powers[at.power].push((weight, value));
        }
    }
    let mut entries = Vec::new();
    for (column, powers) in terms.into_iter().enumerate() {
        entries
            .extend(powers.into_iter().enumerate().map(|(power, terms)| (Position { column, power }, tape.dot(terms))));
    }
    entries.retain(|(_, value)| !value.is_zero());
    entries
}

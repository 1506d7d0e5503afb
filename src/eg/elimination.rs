//! The rank-revealing transformations of Abramov and Bronstein (2002, section 2), in nested Laurent rings.

use super::monomial;
use crate::arith::{Fraction, Poly};
use crate::control::{Error, Result, checkpoint, parallel_map, report};
use crate::request::End;
use crate::ring::{Operator, Ring, Term};

/// A row of operators.
pub(crate) type Vector = Vec<Operator>;

/// Gives the left kernel of a matrix of polynomials, as polynomial rows in which the last nonzero entry of each is the
/// only one of its column.
pub(crate) type Kernel<'a> = &'a dyn Fn(Vec<Vec<Poly>>) -> Result<Vec<Vec<Poly>>>;

/// Follows an elimination, and decides what may be divided out.
pub(super) trait Observer {
    /// The row `target` is about to become the combination of the rows by `factors`.
    fn replacing(&mut self, _target: usize, _factors: &[(usize, Operator)], _rows: &[Vector]) -> Result<()> {
        Ok(())
    }

    /// A row was multiplied by this power of the operator.
    fn shifted(&mut self, _row: usize, _power: i64) {}

    /// The part of a row's content to remove.
    fn removable(&self, content: Poly) -> Poly {
        content
    }
}

impl Observer for () {}

/// The least and the greatest power of one operator in some entries; `None` if all are zero.
pub(crate) fn span<'a>(entries: impl IntoIterator<Item = &'a Operator>, generator: usize) -> Option<(i64, i64)> {
    let powers = entries.into_iter().flat_map(Operator::terms).map(|term| term.powers[generator]);
    powers.map(|power| (power, power)).reduce(|(low, high), (power, _)| (low.min(power), high.max(power)))
}

fn coefficients(row: &[Operator]) -> impl Iterator<Item = &Fraction> {
    row.iter().flat_map(Operator::terms).map(|term| &term.coefficient)
}

fn with_coefficients(row: &[Operator], mut next: impl FnMut(&Fraction) -> Poly) -> Vector {
    let mut term = |term: &Term| Term { powers: term.powers.clone(), coefficient: next(&term.coefficient).into() };
    row.iter().map(|entry| Operator::from_terms(entry.terms().iter().map(&mut term).collect())).collect()
}

/// The row times the common denominator of its coefficients.
pub(crate) fn cleared(ring: &Ring, row: Vector) -> Vector {
    let common = Fraction::common_denominator(ring.domain(), coefficients(&row));
    if common.is_one() { row } else { with_coefficients(&row, |c| c.cleared(&common)) }
}

/// X^power·row, cleared of denominators.
pub(crate) fn left_multiple(ring: &Ring, generator: usize, power: i64, row: Vector) -> Result<Vector> {
    let entries = parallel_map(row.into_iter(), |entry| entry.stepped(ring, generator, power));
    Ok(cleared(ring, entries.into_iter().collect::<Result<_>>()?))
}

/// The multiple of the row by a scalar that has coprime polynomial coefficients.
pub(crate) fn primitive(ring: &Ring, row: Vector) -> Vector {
    without_content(cleared(ring, row), &())
}

fn without_content(row: Vector, observer: &impl Observer) -> Vector {
    let mut parts: Vec<Poly> = coefficients(&row).map(|c| c.numerator().clone()).collect();
    let Some(content) = Poly::remove_content(&mut parts).filter(|content| !content.is_one()) else { return row };
    let (kept, mut parts) = (content.div_exact(&observer.removable(content.clone())), parts.into_iter());
    with_coefficients(&row, |_| &parts.next().expect("one for each term") * &kept)
}

/// An elimination in a ring whose operators all have δ = 0 and an invertible σ.
#[derive(Clone, Copy)]
pub(crate) struct Eliminator<'a> {
    pub ring: &'a Ring,
    pub end: End,
    pub one_step: bool,
    pub kernel: Kernel<'a>,
}

impl Eliminator<'_> {
    /// Transforms the rows until those that are nonzero in the first `columns` have independent extreme coefficients
    /// there, at one power of the first operator. Later columns are carried along. The nonzero rows come first, and
    /// their number is returned.
    pub fn reveal(&self, rows: &mut [Vector], columns: usize) -> Result<usize> {
        self.eliminate(rows, columns, 0, &mut ())?;
        rows.sort_by_key(|row| span(&row[..columns], 0).is_none());
        Ok(rows.partition_point(|row| span(&row[..columns], 0).is_some()))
    }

    /// The rows of [rows | I].
    pub fn with_identity(ring: &Ring, rows: Vec<Vector>) -> Vec<Vector> {
        let count = rows.len();
        let one = |present: bool| if present { monomial(ring, 0, 0) } else { Operator::default() };
        let widen = |(index, mut row): (usize, Vector)| {
            checkpoint(8 * count);
            row.extend((0..count).map(|column| one(column == index)));
            row
        };
        rows.into_iter().enumerate().map(widen).collect()
    }

    fn extreme(&self, (low, high): (i64, i64)) -> i64 {
        if self.end == End::Leading { high } else { low }
    }

    /// Eliminates in one operator, for rows that are free of the earlier ones. Gives the power of the regular end.
    pub(super) fn eliminate(
        &self,
        rows: &mut [Vector],
        columns: usize,
        generator: usize,
        observer: &mut impl Observer,
    ) -> Result<i64> {
        rows.iter_mut().for_each(|row| *row = cleared(self.ring, std::mem::take(row)));
        let edge = span(rows.iter().flat_map(|row| &row[..columns]), generator).map_or(0, |all| self.extreme(all));
        let mut changed: Vec<usize> = (0..rows.len()).collect();
        for round in 0.. {
            report("EG-eliminations", round, 0);
            for index in changed.drain(..) {
                let row = without_content(std::mem::take(&mut rows[index]), observer);
                let power = span(&row[..columns], generator).map_or(0, |own| edge - self.extreme(own));
                rows[index] = left_multiple(self.ring, generator, power, row)?;
                observer.shifted(index, power);
            }
            // A relation replaces its widest row, which thereby gets narrower. So the loop ends.
            let width = |index: usize| span(&rows[index][..columns], generator).map(|(low, high)| (high - low, index));
            let mut active: Vec<(i64, usize)> = (0..rows.len()).filter_map(width).collect();
            active.sort_unstable();
            let extremes = active.iter().map(|&(_, index)| coefficient_row(&rows[index][..columns], generator, edge));
            for relation in self.relations(extremes.collect(), generator + 1)? {
                let indices = active.iter().map(|&(_, index)| index);
                let factors: Vec<_> = indices.zip(relation).filter(|(_, factor)| !factor.is_zero()).collect();
                if factors.iter().any(|(index, _)| changed.contains(index)) || self.one_step && !changed.is_empty() {
                    continue;
                }
                let target = factors.last().expect("a relation is not zero").0;
                observer.replacing(target, &factors, rows)?;
                rows[target] = self.combination(&factors, rows)?;
                if span(&rows[target][..columns], generator).is_some_and(|own| self.extreme(own) == edge) {
                    return Err(Error::internal("a kernel vector does not annihilate its matrix"));
                }
                changed.push(target);
            }
            if changed.is_empty() {
                break;
            }
        }
        Ok(edge)
    }

    /// A basis of the left kernel of rows that hold only the operators from `generator` on.
    fn relations(&self, rows: Vec<Vector>, generator: usize) -> Result<Vec<Vector>> {
        let Some(columns) = rows.first().map(Vec::len).filter(|_| rows.len() > 1) else { return Ok(Vec::new()) };
        if generator == self.ring.generators().len() {
            let scalar = |entry: &Operator| entry.as_scalar(self.ring).expect("no operator is left").into_parts().0;
            let basis = (self.kernel)(rows.iter().map(|row| row.iter().map(scalar).collect()).collect())?;
            let operators = |row: Vec<Poly>| row.into_iter().map(|c| Operator::scalar(self.ring, c.into())).collect();
            return Ok(basis.into_iter().map(operators).collect());
        }
        let mut rows = Self::with_identity(self.ring, rows);
        self.eliminate(&mut rows, columns, generator, &mut ())?;
        rows.retain(|row| span(&row[..columns], generator).is_none());
        Ok(rows.into_iter().map(|mut row| row.split_off(columns)).collect())
    }

    fn combination(&self, factors: &[(usize, Operator)], rows: &[Vector]) -> Result<Vector> {
        let entries = parallel_map(0..rows[0].len(), |column| {
            let mut terms = Vec::new();
            for (index, factor) in factors {
                terms.extend(factor.times(&rows[*index][column], self.ring)?.into_terms());
            }
            Ok(Operator::from_terms(terms))
        });
        Ok(cleared(self.ring, entries.into_iter().collect::<Result<_>>()?))
    }
}

/// The coefficient of one power of an operator in each entry.
pub(super) fn coefficient_row(row: &[Operator], generator: usize, power: i64) -> Vector {
    let coefficient = |entry: &Operator| {
        let mut terms: Vec<Term> = entry.terms().iter().filter(|t| t.powers[generator] == power).cloned().collect();
        terms.iter_mut().for_each(|term| term.powers[generator] = 0);
        Operator::from_terms(terms)
    };
    row.iter().map(coefficient).collect()
}

//! Germs of one value: matrices of commutative polynomials over GF(p).

use super::reduction::{Failure, Germs, Reduction, Term};
use crate::arith::vector::{STRIP, Simd, WideTerm};
use crate::arith::{Poly, PrimeField, WideSum, dense};
use crate::control::parallel_map;
use crate::modular::sample::{Position, Sample};
use crate::modular::tape::Traced;
use crate::ring::{Matrix, Operator, Pivot, PopovProblem};

/// The sums that stay in scalar registers together.
const SCALAR_STRIP: usize = 4;

impl Germs for PrimeField {
    type Word = u64;
    type Value = u64;

    fn window(&self) -> usize {
        1
    }

    fn fill(&self, poly: &Poly, cell: &mut [u64]) {
        cell[0] = poly.coefficients().first().map_or(0, |c| self.reduce(c));
    }

    fn value<'a>(
        &self,
        row: &[u64],
        terms: impl Iterator<Item = Term<'a, Self>>,
        cell: usize,
        _: usize,
    ) -> Option<u64> {
        let mut sum = WideSum::default();
        sum.add(row.get(cell).copied().unwrap_or(0).into());
        terms.for_each(|term| sum.add_product(*term.multiplier, at(&term, cell)));
        Some(sum.residue(self)).filter(|&value| value != 0)
    }

    fn minus_one(&self) -> u64 {
        self.neg(1)
    }

    fn negated_inverse(&self, value: u64) -> Result<u64, Failure> {
        Ok(self.neg(self.inv(value)))
    }

    fn product(&self, value: u64, other: &u64, _: usize) -> Result<(u64, usize), Failure> {
        Ok((self.mul(value, *other), 1))
    }

    fn add(&self, row: &mut [u64], terms: &[Term<Self>], _: usize) {
        if let Some(simd) = Simd::current() {
            let raise = self.reduce_wide(1 << 32);
            let wide = terms.iter().map(|term| {
                WideTerm::new(*term.multiplier, self.mul(*term.multiplier, raise), term.offset, term.source)
            });
            let wide: Vec<WideTerm> = wide.collect();
            return add_strips::<STRIP>(self, row, terms, |start| simd.strip_sums(&wide, start));
        }
        // So many products and a residue fit two words.
        let most = 1 << (2 * self.modulus().leading_zeros()).min(16);
        for terms in terms.chunks(most - 1) {
            add_strips(self, row, terms, |start| strip_sums(terms, start));
        }
    }
}

/// Adds the terms to the row, given their sums at the cells from any start on.
fn add_strips<const CELLS: usize>(
    field: &PrimeField,
    row: &mut [u64],
    terms: &[Term<PrimeField>],
    sums: impl Fn(usize) -> [u128; CELLS],
) {
    let end = terms.iter().map(|term| term.offset + term.source.len()).fold(0, usize::max).min(row.len());
    let first = terms.iter().map(|term| term.offset).fold(end, usize::min);
    for (start, strip) in (first..).step_by(CELLS).zip(row[first..end].chunks_mut(CELLS)) {
        for (word, sum) in strip.iter_mut().zip(sums(start)) {
            *word = field.reduce_double(sum + u128::from(*word));
        }
    }
}

#[inline]
fn at(term: &Term<PrimeField>, cell: usize) -> u64 {
    term.source.get(cell.wrapping_sub(term.offset)).copied().unwrap_or(0)
}

#[inline(never)]
fn strip_sums(terms: &[Term<PrimeField>], start: usize) -> [u128; SCALAR_STRIP] {
    let mut sums = [0; SCALAR_STRIP];
    for term in terms {
        let mut add = |words: [u64; SCALAR_STRIP]| {
            sums.iter_mut().zip(words).for_each(|(sum, word)| *sum += u128::from(*term.multiplier) * u128::from(word));
        };
        match term.source.get(start.wrapping_sub(term.offset)..).and_then(<[u64]>::first_chunk) {
            Some(words) => add(*words),
            None if start + SCALAR_STRIP <= term.offset || start >= term.offset + term.source.len() => {}
            None => add(std::array::from_fn(|index| at(term, start + index))),
        }
    }
    sums
}

/// The sample of a problem whose coefficients are constants. Without `rows`, the pivots alone.
pub(in crate::modular) fn constant_sample(problem: &PopovProblem, rows: bool, field: &PrimeField) -> Option<Sample> {
    let reduction = Reduction::new(field, &problem.shifts, problem.rows.iter().map(|row| &row.entries[..])).ok()?;
    let pivots: Vec<Pivot> = reduction.pivots().collect();
    let row = |pivot: &&Pivot| {
        let (row, own) = (reduction.basis_row(**pivot).ok()?, Position { column: pivot.column, power: pivot.degree });
        let entry = |at| Some((at, Traced::untraced(reduction.coefficient(&row, at)?[0])));
        let others = reduction.positions(&row).filter_map(entry).filter(|&(at, value)| at != own && !value.is_zero());
        Some(std::iter::once((own, Traced::ONE)).chain(others).collect())
    };
    let wanted: Vec<&Pivot> = pivots.iter().filter(|pivot| rows && pivot.column >= problem.eliminated).collect();
    let rows = parallel_map(wanted.iter(), row).into_iter().collect::<Option<_>>()?;
    Some(Sample { rows, pivots, scale: Traced::ONE, size: 0, steps: 0 })
}

/// The Popov form of a matrix over GF(p)[X], and its rank; `None` for any other. The reduction is the same as for a
/// sample, but making rows of the input would take nearly as long as that.
pub(crate) fn constant_form(matrix: &Matrix, shifts: &[i128]) -> Option<(Matrix, usize)> {
    let (ring, domain, columns) = (matrix.ring(), matrix.ring().domain(), matrix.columns());
    let is_polynomial = || matrix.entries().iter().all(|entry| entry.valuation().is_none_or(|power| power >= 0));
    let field = domain.field().filter(|_| domain.variables == 0 && ring.twist().is_ok() && is_polynomial())?;
    let reduction = Reduction::new(&field, shifts, (0..matrix.rows()).map(|row| matrix.row(row))).ok()?;
    let pivots: Vec<Pivot> = reduction.pivots().collect();
    let row = |&pivot: &Pivot| {
        let row = reduction.basis_row(pivot).ok()?;
        let entry = |column| {
            let words = (0..).map_while(|power| reduction.coefficient(&row, Position { column, power }));
            let words = dense::trimmed(words.map(|cell| cell[0]).collect());
            Operator::from_coefficients(0, words.into_iter().map(|word| domain.constant(word).into()))
        };
        Some((0..columns).map(entry).collect::<Vec<_>>())
    };
    let mut entries: Vec<Operator> =
        parallel_map(pivots.iter(), row).into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
    entries.resize(matrix.entries().len(), Operator::default());
    Some((Matrix::new(ring, matrix.rows(), columns, entries), pivots.len()))
}

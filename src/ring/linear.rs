//! Elimination in matrices of coefficients, where no operator occurs.

use super::Row;
use crate::arith::{Domain, Fraction, Poly, PrimeField, Random};
use crate::control::{checkpoint, parallel_for_each, reserve};

/// What elimination tells about a matrix.
pub(crate) struct Echelon<T> {
    /// The first independent columns.
    pub profile: Vec<usize>,
    /// The determinant of those columns, or zero if they are fewer than the rows.
    pub minor: T,
}

/// Fraction-free elimination (Bareiss 1968).
pub(crate) fn echelon(domain: Domain, mut rows: Vec<Vec<Poly>>) -> Echelon<Poly> {
    let (mut profile, mut previous, mut negated) = (Vec::new(), domain.one(), false);
    for column in 0..rows.first().map_or(0, Vec::len) {
        checkpoint(rows.len());
        let rank = profile.len();
        let candidates = (rank..rows.len()).filter(|&row| !rows[row][column].is_zero());
        let Some(best) = candidates.min_by_key(|&row| rows[row][column].words()) else { continue };
        rows.swap(rank, best);
        negated ^= best != rank;
        let (above, below) = rows.split_at_mut(rank + 1);
        let pivot = std::mem::take(&mut above[rank]);
        parallel_for_each(below.iter_mut(), |row| {
            checkpoint(row.len());
            let factor = std::mem::replace(&mut row[column], domain.zero());
            for (c, other) in row.iter_mut().zip(&pivot).skip(column + 1) {
                *c = (&pivot[column] * c - &(&factor * other)).div_exact(&previous);
            }
        });
        previous = pivot[column].clone();
        profile.push(column);
    }
    let minor = if profile.len() < rows.len() { domain.zero() } else { previous };
    Echelon { profile, minor: if negated { -minor } else { minor } }
}

/// Gaussian elimination of the image at a point.
pub(crate) fn image_echelon(rows: &[Vec<Poly>], field: &PrimeField, point: &[u64]) -> Echelon<u64> {
    let value = |c: &Poly| if c.is_zero() { 0 } else { c.value(field, point) };
    let mut rows: Vec<Vec<u64>> = rows.iter().map(|row| row.iter().map(value).collect()).collect();
    let (mut profile, mut minor) = (Vec::new(), 1);
    for column in 0..rows.first().map_or(0, Vec::len) {
        checkpoint(rows.len());
        let rank = profile.len();
        let Some(first) = (rank..rows.len()).find(|&row| rows[row][column] != 0) else { continue };
        rows.swap(rank, first);
        let (above, below) = rows.split_at_mut(rank + 1);
        let pivot = &above[rank][column..];
        let pivot = &pivot[..=pivot.iter().rposition(|&c| c != 0).unwrap_or(0)];
        minor = field.mul(minor, if first == rank { pivot[0] } else { field.neg(pivot[0]) });
        let scale = field.neg(field.inv(pivot[0]));
        for row in below.iter_mut().filter(|row| row[column] != 0) {
            checkpoint(pivot.len());
            let factor = field.mul(row[column], scale);
            field.add_scaled(&mut row[column..], factor, pivot);
        }
        profile.push(column);
    }
    Echelon { minor: if profile.len() < rows.len() { 0 } else { minor }, profile }
}

/// The rank of one image. It never exceeds the rank, and outside small fields it nearly always equals it.
pub(crate) fn rank_from_below(domain: Domain, rows: &[Vec<Poly>]) -> usize {
    // Seeded, since only the time of the callers depends on luck.
    let mut random = Random::seeded(rows.len() as u64);
    let field = domain.field().unwrap_or(PrimeField::new((1 << 63) - 25));
    let point: Vec<u64> = (0..domain.variables).map(|_| random.below(field.modulus())).collect();
    image_echelon(rows, &field, &point).profile.len()
}

pub(crate) fn has_full_row_rank(domain: Domain, rows: Vec<Vec<Poly>>) -> bool {
    rank_from_below(domain, &rows) == rows.len() || !echelon(domain, rows).minor.is_zero()
}

/// The fractions times their common denominator.
pub(crate) fn cleared(domain: Domain, row: &[Fraction]) -> Vec<Poly> {
    let denominator = Fraction::common_denominator(domain, row);
    row.iter().map(|c| c.cleared(&denominator)).collect()
}

/// The numerators of each row below one length for each column, power by power and within a power by column.
pub(crate) fn coefficients(rows: Vec<Row>, lengths: &[usize]) -> Vec<Vec<Poly>> {
    let powers = 0..=rows.iter().filter_map(Row::degree).max().unwrap_or(0);
    let present = |power: usize| (0..lengths.len()).filter(move |&j| power < lengths[j]).map(move |j| (j, power));
    let terms: Vec<(usize, usize)> = powers.flat_map(present).collect();
    let line = |mut row: Row| {
        reserve(terms.len() * size_of::<Poly>());
        let zero = row.domain().zero();
        let take = |&(column, power): &(usize, usize)| {
            row.entries[column].get_mut(power).map_or(zero.clone(), |c| std::mem::replace(c, zero.clone()))
        };
        terms.iter().map(take).collect()
    };
    rows.into_iter().map(line).collect()
}

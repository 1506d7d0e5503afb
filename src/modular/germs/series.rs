//! Germs for a derivation: Taylor series at a point a, in ε = x − a. Each derivative loses the last term.

use std::cell::Cell;

use super::reduction::{Failure, Germs, Term};
use crate::arith::interpolation::{Multiplier, transposed};
use crate::arith::vector::VectorField;
use crate::arith::{Poly, dense};
use crate::control::{checkpoint, reserve};
use crate::ring::{Delta, Twist};

pub(super) struct Series<'a, F: VectorField> {
    kernels: &'a F,
    pub multiplier: Multiplier<'a, F>,
    pub centre: u64,
    /// 1, 2, 3, …: one for each term of a germ.
    naturals: Vec<F::Word>,
    /// δ(x), which is a polynomial, in ε.
    slope: Vec<F::Word>,
    pub products: Cell<usize>,
}

impl<'a, F: VectorField> Series<'a, F> {
    /// `None` where δ has a pole modulo the prime, or the prime is too small for so many terms.
    pub fn new(kernels: &'a F, twist: &Twist, centre: u64, window: usize) -> Option<Self> {
        let (field, Delta::Derivation(slopes)) = (kernels.scalars(), twist.derivation()) else { return None };
        let divisor = Some(slopes[0].denominator().value(field, &[0])).filter(|&divisor| divisor != 0)?;
        let mut series = ((window as u64) < field.modulus()).then(|| Self {
            kernels,
            multiplier: Multiplier::new(kernels, 2 * window),
            centre,
            naturals: (1..=window as u64).map(F::word).collect(),
            slope: Vec::new(),
            products: Cell::new(0),
        })?;
        series.slope = series.expanded(slopes[0].numerator());
        dense::scale(kernels, &mut series.slope, field.inv(divisor));
        Some(series)
    }

    fn expanded(&self, poly: &Poly) -> Vec<F::Word> {
        let coefficients: Vec<_> = poly.restricted(self.kernels.scalars(), 0, &[0]).into_iter().map(F::word).collect();
        let own = (coefficients.len() > self.window()).then(|| Multiplier::new(self.kernels, 2 * coefficients.len()));
        own.as_ref().unwrap_or(&self.multiplier).translated(coefficients, 1, self.centre)
    }

    /// The first `length` terms of a product.
    fn times(&self, f: &[F::Word], g: &[F::Word], length: usize) -> Vec<F::Word> {
        self.products.set(self.products.get() + 4);
        let mut product = self.multiplier.product(&f[..length.min(f.len())], &g[..length.min(g.len())]);
        product.resize(length, F::word(0));
        product
    }
}

impl<F: VectorField> Germs for Series<'_, F> {
    type Word = F::Word;
    type Value = Vec<F::Word>;

    fn window(&self) -> usize {
        self.naturals.len()
    }

    fn fill(&self, poly: &Poly, cell: &mut [F::Word]) {
        cell.iter_mut().zip(self.expanded(poly)).for_each(|(word, c)| *word = c);
    }

    fn derives(&self) -> bool {
        true
    }

    fn add_times_x(&self, germ: &[F::Word], same: &mut [F::Word], raised: &mut [F::Word]) {
        let mut derivative = germ[1..].to_vec();
        self.kernels.multiply(&mut derivative, &self.naturals);
        for (power, &c) in self.slope.iter().take(same.len()).enumerate() {
            checkpoint(same.len());
            self.kernels.add_multiple(&mut same[power..], self.kernels.factor(c.into()), &derivative);
        }
        self.kernels.add_multiple(raised, self.kernels.factor(1), germ);
    }

    fn value<'a>(
        &self,
        row: &[F::Word],
        terms: impl Iterator<Item = Term<'a, Self>>,
        cell: usize,
        valid: usize,
    ) -> Option<Self::Value>
    where
        Self: 'a,
    {
        let range = cell * self.window()..cell * self.window() + valid;
        let mut value = row.get(range.clone()).map_or_else(|| vec![F::word(0); valid], <[_]>::to_vec);
        for (multiplier, germ) in terms.filter_map(|term| Some((term.multiplier, term.source.get(range.clone())?))) {
            self.kernels.add_multiple(&mut value, self.kernels.factor(1), &self.times(multiplier, germ, valid));
        }
        value.iter().any(|&word| word != F::word(0)).then_some(value)
    }

    fn minus_one(&self) -> Self::Value {
        let mut series = vec![F::word(0); self.window()];
        series[0] = F::word(self.kernels.scalars().neg(1));
        series
    }

    /// Newton's step takes g ≈ −1/f to g·(2 + f·g).
    fn negated_inverse(&self, value: Self::Value) -> Result<Self::Value, Failure> {
        let field = self.kernels.scalars();
        let first = Some(value[0].into()).filter(|&first| first != 0).ok_or(Failure::Unlucky)?;
        let (mut inverse, products) = (vec![F::word(field.neg(field.inv(first)))], self.products.get());
        for halvings in (0..value.len().next_power_of_two().ilog2()).rev() {
            let length = value.len().div_ceil(1 << halvings);
            let excess = self.times(&value, &inverse, length).split_off(inverse.len());
            inverse.append(&mut self.times(&inverse, &excess, excess.len()));
        }
        // All steps together cost about two whole products.
        self.products.set(products + 8);
        Ok(inverse)
    }

    fn product(&self, value: Self::Value, other: &Self::Value, power: usize) -> Result<(Self::Value, usize), Failure> {
        let valid = other.len().checked_sub(power).filter(|&left| left > 1).ok_or(Failure::UsedUp)?.min(value.len());
        Ok((self.times(&value, other, valid), valid))
    }

    fn add(&self, row: &mut [F::Word], terms: &[Term<Self>], valid: usize) {
        let window = self.window();
        let cells = terms.iter().map(|term| term.source.len()).fold(0, usize::max).min(row.len()) / window;
        if cells == 0 {
            return;
        }
        // By power of ε, so that one transform serves all cells.
        let by_power = |term: &Term<Self>| {
            reserve(8 * cells * valid);
            let mut germs = vec![F::word(0); cells * valid];
            let sources = germs.chunks_mut(valid).zip(term.source.chunks(window));
            sources.for_each(|(germ, source)| germ.copy_from_slice(&source[..valid]));
            transposed(&germs, valid)
        };
        let sources: Vec<_> = terms.iter().map(by_power).collect();
        let pairs: Vec<_> =
            terms.iter().zip(&sources).map(|(term, rows)| (&term.multiplier[..valid], &rows[..])).collect();
        self.products.set(self.products.get() + cells * terms.len());
        let sum = transposed(&self.multiplier.combination(&pairs, cells, valid), cells);
        for (germ, more) in row.chunks_mut(window).zip(sum.chunks(valid)) {
            self.kernels.add_multiple(germ, self.kernels.factor(1), more);
        }
    }
}

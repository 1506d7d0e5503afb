//! Products of long polynomials: by Fourier transforms where the field has the roots of unity for them.

use super::fourier::Fourier;
use crate::arith::dense;
use crate::arith::vector::VectorField;
use crate::control::{checkpoint, reserve};

/// A factor with fewer coefficients than this is multiplied term by term. The second is for a single polynomial.
const SHORT: usize = 24;
const SHORT_ALONE: usize = 160;

/// A polynomial, and rows that hold the coefficients of others.
type Factors<'a, W> = (&'a [W], &'a [W]);

pub(crate) struct Multiplier<'a, F: VectorField> {
    kernels: &'a F,
    fourier: Option<Fourier<'a, F>>,
}

/// The columns of rows of `width` words.
pub(crate) fn transposed<W: Copy>(rows: &[W], width: usize) -> Vec<W> {
    reserve(size_of_val(rows));
    let (mut columns, height) = (rows.to_vec(), rows.len() / width);
    // A band of rows at a time, so that whole cache lines are written.
    for (band, top) in rows.chunks(16 * width).zip((0..).step_by(16)) {
        for (index, column) in columns.chunks_exact_mut(height).enumerate() {
            column[top..].iter_mut().zip(band.chunks_exact(width)).for_each(|(word, row)| *word = row[index]);
        }
    }
    columns
}

impl<'a, F: VectorField> Multiplier<'a, F> {
    /// For products of at most `length` coefficients.
    pub fn new(kernels: &'a F, length: usize) -> Self {
        Self { kernels, fourier: (length > SHORT).then(|| Fourier::new(kernels, length, 1)).flatten().map(|own| own.0) }
    }

    /// All coefficients of the product of two nonempty lists, with no zero dropped.
    pub fn product(&self, f: &[F::Word], g: &[F::Word]) -> Vec<F::Word> {
        let (short, long) = if f.len() < g.len() { (f, g) } else { (g, f) };
        let Some(fourier) = self.fourier.as_ref().filter(|_| short.len() >= SHORT_ALONE) else {
            return self.term_by_term(&[(short, long)], 1, f.len() + g.len() - 1);
        };
        // As polynomials in x and y = x^side, both transforms work on long rows.
        let side = long.len().isqrt().next_power_of_two().max(32);
        let count = f.len().div_ceil(side) + g.len().div_ceil(side) - 1;
        let [mut values, others] = [f, g].map(|poly| {
            let along_y = fourier.evaluate(poly, side, count);
            fourier.evaluate(&transposed(&along_y, side), count, 2 * side)
        });
        self.kernels.multiply(&mut values, &others);
        fourier.interpolate(&mut values, count);
        let mut rows = transposed(&values, count);
        fourier.interpolate(&mut rows, 2 * side);
        let (mut product, one) = (vec![F::word(0); f.len() + g.len() - 1], self.kernels.factor(1));
        for (index, row) in rows.chunks(2 * side).enumerate() {
            self.kernels.add_multiple(&mut product[index * side..], one, row);
        }
        product
    }

    /// The first `length` rows of Σ polynomial·rows, where rows hold the coefficients of `width` polynomials.
    pub fn combination(&self, terms: &[Factors<F::Word>], width: usize, length: usize) -> Vec<F::Word> {
        let kernels = self.kernels;
        let is_long = terms.iter().any(|(poly, _)| poly.len() >= SHORT && poly.len() * width >= 4 * SHORT_ALONE);
        let Some(fourier) = self.fourier.as_ref().filter(|_| is_long) else {
            return self.term_by_term(terms, width, length);
        };
        let count = terms.iter().map(|(poly, rows)| poly.len() + rows.len() / width - 1).fold(length, usize::max);
        reserve(count.saturating_mul(width).saturating_mul(size_of::<F::Word>()));
        let mut sum = vec![F::word(0); count * width];
        for &(poly, rows) in terms {
            if width == 1 {
                kernels.add_multiple(&mut sum, kernels.factor(1), &self.product(poly, rows));
                continue;
            }
            let (factors, values) = (fourier.evaluate(poly, 1, count), fourier.evaluate(rows, width, count));
            for ((sum, values), factor) in sum.chunks_mut(width).zip(values.chunks(width)).zip(factors) {
                kernels.add_multiple(sum, kernels.factor(factor.into()), values);
            }
        }
        if width > 1 {
            fourier.interpolate(&mut sum, width);
        }
        sum.truncate(length * width);
        sum
    }

    /// f(x + offset), for rows that hold the coefficients of `width` polynomials, of degree below the prime.
    /// With f scaled by factorials, that is a product by the series of exp(offset/x).
    pub fn translated(&self, mut rows: Vec<F::Word>, width: usize, offset: u64) -> Vec<F::Word> {
        let (kernels, field, length) = (self.kernels, self.kernels.scalars(), rows.len() / width);
        let products = |factor: &dyn Fn(u64) -> u64| -> Vec<F::Word> {
            let running = (1..).scan(1, |product, k| Some(std::mem::replace(product, field.mul(*product, factor(k)))));
            running.take(length).map(F::word).collect()
        };
        let (factorials, mut exponential) = (products(&|k| k % field.modulus()), products(&|_| offset));
        let mut inverses = factorials.clone();
        dense::invert_all(kernels, &mut inverses).expect("the degree is below the prime");
        kernels.multiply(&mut exponential, &inverses);
        let scale = |rows: &mut [F::Word], factors: &[F::Word]| {
            rows.chunks_mut(width).zip(factors).for_each(|(row, &factor)| dense::scale(kernels, row, factor.into()));
        };
        scale(&mut rows, &factorials);
        rows.reverse();
        rows = self.combination(&[(&exponential, &rows)], width, length);
        rows.reverse();
        scale(&mut rows, &inverses);
        rows
    }

    fn term_by_term(&self, terms: &[Factors<F::Word>], width: usize, length: usize) -> Vec<F::Word> {
        reserve(length.saturating_mul(width).saturating_mul(size_of::<F::Word>()));
        let mut sum = vec![F::word(0); length * width];
        for (poly, rows) in terms {
            for (power, &c) in poly.iter().take(length).enumerate().filter(|&(_, &c)| c != F::word(0)) {
                checkpoint(rows.len());
                self.kernels.add_multiple(&mut sum[power * width..], self.kernels.factor(c.into()), rows);
            }
        }
        sum
    }
}

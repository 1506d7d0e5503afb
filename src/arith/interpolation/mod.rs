//! Evaluation and interpolation over GF(p), of many polynomials at once.
//!
//! The data are rows of `width` words: row i holds the values of all polynomials at point i, or their coefficients
//! of xⁱ. So every step is one long vector operation.

mod fourier;
mod progression;
mod rational;
#[cfg(test)]
mod tests;

use fourier::Fourier;
pub(crate) use rational::reconstruct_fraction;

use super::dense;
use super::vector::VectorField;
use crate::control::reserve;

/// Distinct points for one variable. Any first few of them can be used by themselves.
pub(crate) struct Axis<'a, F: VectorField> {
    kernels: &'a F,
    points: Vec<u64>,
    /// `None` for an arithmetic progression.
    fourier: Option<Fourier<'a, F>>,
}

impl<'a, F: VectorField> Axis<'a, F> {
    /// `count` ≤ p points, from a nonzero `start`. They are multiples of it by roots of unity if the field has
    /// enough of those, and otherwise a progression with a nonzero `step`.
    pub fn new(kernels: &'a F, count: usize, start: u64, step: u64) -> Self {
        match Fourier::new(kernels, count, start) {
            Some((fourier, points)) => Self { kernels, points, fourier: Some(fourier) },
            None => Self::progression(kernels, count, start, step),
        }
    }

    pub fn progression(kernels: &'a F, count: usize, start: u64, step: u64) -> Self {
        reserve(8 * count);
        let points = std::iter::successors(Some(start), |&x| Some(kernels.scalars().add(x, step)));
        Self { kernels, points: points.take(count).collect(), fourier: None }
    }

    pub fn points(&self) -> &[u64] {
        &self.points
    }

    /// Turns rows of values at the first points into as many rows of coefficients.
    pub fn interpolate(&self, rows: &mut [F::Word], width: usize) {
        match &self.fourier {
            Some(fourier) => fourier.interpolate(rows, width),
            None => progression::interpolate(self.kernels, &self.points, rows, width),
        }
    }

    /// The values at the first `count` points of one polynomial with no more coefficients than there are points.
    pub fn evaluate(&self, coefficients: &[F::Word], count: usize) -> Vec<F::Word> {
        if let Some(fourier) = &self.fourier {
            return fourier.evaluate(coefficients, count);
        }
        let points: Vec<F::Word> = self.points[..count].iter().map(|&x| F::word(x)).collect();
        dense::evaluate_all(self.kernels, coefficients, &points)
    }

    /// The monic polynomial whose roots are the first `count` points.
    pub fn vanishing(&self, count: usize) -> Vec<F::Word> {
        let field = self.kernels.scalars();
        let points: Vec<F::Word> = self.points[..count].iter().map(|&x| F::word(x)).collect();
        let mut powers = vec![F::word(1); count];
        for bit in (0..=count.ilog2()).rev() {
            let factor = powers.clone();
            self.kernels.multiply(&mut powers, &factor);
            if count >> bit & 1 == 1 {
                self.kernels.multiply(&mut powers, &points);
            }
        }
        self.kernels.rescale(&mut powers, self.kernels.factor(field.neg(1)));
        self.interpolate(&mut powers, 1);
        powers.push(F::word(1));
        powers
    }
}

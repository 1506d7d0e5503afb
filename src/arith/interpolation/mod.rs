//! Evaluation and interpolation over GF(p), of many polynomials at once.
//!
//! The data are rows of `width` words: row i holds the values of all polynomials at point i, or their coefficients
//! of xⁱ. So every step is one long vector operation.

mod evaluator;
mod fourier;
mod multiplier;
mod rational;
#[cfg(test)]
mod tests;
mod tree;

use std::cell::RefCell;
use std::collections::BTreeMap;

pub(crate) use evaluator::Evaluator;
use fourier::Fourier;
pub(crate) use multiplier::{Multiplier, transposed};
pub(crate) use rational::reconstruct_fraction;
use tree::Tree;

use super::dense;
use super::vector::VectorField;
use crate::control::reserve;

/// Distinct points for one variable. Any first few of them can be used by themselves.
pub(crate) struct Axis<'a, F: VectorField> {
    kernels: &'a F,
    points: Vec<u64>,
    scheme: Scheme<'a, F>,
}

enum Scheme<'a, F: VectorField> {
    Fourier(Fourier<'a, F>),
    /// The trees that were needed so far, by their number of points.
    Trees(Multiplier<'a, F>, RefCell<BTreeMap<usize, Tree<F::Word>>>),
}

impl<'a, F: VectorField> Axis<'a, F> {
    /// `count` ≤ p points, from a nonzero `start`. They are multiples of it by roots of unity if the field has
    /// enough of those, and otherwise a progression with a nonzero `step`.
    pub fn new(kernels: &'a F, count: usize, start: u64, step: u64) -> Self {
        match Fourier::new(kernels, count, start) {
            Some((fourier, points)) => Self { kernels, points, scheme: Scheme::Fourier(fourier) },
            None => {
                reserve(8 * count);
                let points = std::iter::successors(Some(start), |&x| Some(kernels.scalars().add(x, step)));
                Self::through(kernels, points.take(count).collect())
            }
        }
    }

    /// Any distinct points.
    pub fn through(kernels: &'a F, points: Vec<u64>) -> Self {
        Self { kernels, scheme: Scheme::Trees(Multiplier::new(kernels, points.len() + 1), RefCell::default()), points }
    }

    fn words(&self, count: usize) -> Vec<F::Word> {
        self.points[..count].iter().map(|&x| F::word(x)).collect()
    }

    pub fn points(&self) -> &[u64] {
        &self.points
    }

    /// Turns rows of values at the first points into as many rows of coefficients.
    pub fn interpolate(&self, rows: &mut [F::Word], width: usize) {
        match (&self.scheme, rows.len() / width) {
            (Scheme::Fourier(fourier), _) => fourier.interpolate(rows, width),
            (_, 0 | 1) => {}
            (Scheme::Trees(multiplier, trees), count) => {
                let mut trees = trees.borrow_mut();
                let tree =
                    trees.entry(count).or_insert_with(|| Tree::new(self.kernels, multiplier, &self.words(count)));
                tree.interpolate(self.kernels, multiplier, rows);
            }
        }
    }

    /// The values at the first `count` points of one polynomial with no more coefficients than there are points.
    pub fn evaluate(&self, coefficients: &[F::Word], count: usize) -> Vec<F::Word> {
        match &self.scheme {
            Scheme::Fourier(fourier) => fourier.evaluate(coefficients, 1, count),
            Scheme::Trees(..) => dense::evaluate_all(self.kernels, coefficients, &self.words(count)),
        }
    }

    /// For rows of coefficients of any length.
    pub fn evaluator<'e>(&'e self, rows: &'e [F::Word], width: usize) -> Evaluator<'e, F> {
        let fourier =
            if let Scheme::Fourier(fourier) = &self.scheme { Some((fourier, &self.points[..])) } else { None };
        Evaluator::new(self.kernels, fourier, rows, width)
    }

    /// The monic polynomial whose roots are the first `count` points.
    pub fn vanishing(&self, count: usize) -> Vec<F::Word> {
        let field = self.kernels.scalars();
        let points = self.words(count);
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

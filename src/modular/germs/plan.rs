//! Which germs a ring has, and what they cost on one problem.

use super::orbits::Orbits;
use super::reduction::{Failure, Germs, Reduction};
use super::series::Series;
use crate::arith::Random;
use crate::arith::vector::VectorField;
use crate::control::reserve;
use crate::modular::image::Layout;
use crate::modular::sample::{Goal, Question};
use crate::ring::{Delta, Pivot};

/// Measured costs, in products of a Krylov program: of a product of two words of a window, of one butterfly, and of
/// the search for a denominator, for each pair of its points.
const WINDOW_PRODUCT: f64 = 6.0;
const BUTTERFLY: f64 = 3.0;
const SEARCH: f64 = 12.0;

/// The shape that every lucky reduction has.
#[derive(Clone, Copy)]
pub(in crate::modular) struct Expected<'a> {
    pub question: &'a Question<'a>,
    pub pivots: &'a [Pivot],
    pub layout: &'a Layout,
}

/// What the cost of an image depends on, apart from the reduction.
#[derive(Clone, Copy)]
pub(in crate::modular) struct Size {
    pub krylov_rows: usize,
    pub numerators: usize,
    pub denominators: usize,
    /// The coefficients of the longest numerator, and the points that the search for a denominator needs.
    pub side: usize,
    pub reach: usize,
    /// The longest Fourier transform that the primes allow.
    pub transform: usize,
}

/// What a short trial shows about the reduction of one problem.
pub(in crate::modular) struct GermPlan {
    pub is_series: bool,
    /// At least the words that the window loses.
    pub spare: usize,
    /// The products of windows in one reduction.
    products: usize,
}

impl GermPlan {
    /// A plan whose images cost less than `budget`; `None` if the ring has no germs, or if the trial was unlucky.
    ///
    /// There is one variable. σ must be a Möbius map, since other orbits modulo a prime are often short.
    pub fn learn<F: VectorField>(
        kernels: &F,
        expected: Expected,
        size: Size,
        budget: f64,
        random: &mut Random,
    ) -> Option<Self> {
        let (twist, start) = (expected.question.twist, random.below(kernels.scalars().modulus()));
        let is_series = match (twist.images(), twist.derivation(), expected.question.goal) {
            (_, _, Goal::Mahler(..)) => return None,
            (Some([image]), ..) if image.numerator().degree(0).max(image.denominator().degree(0)) == 1 => false,
            (None, Delta::Derivation(slopes), _) if slopes[0].denominator().is_constant() => true,
            _ => return None,
        };
        // The trial has its cost too, so it is not made where even a short reduction would lose.
        let hope = Self { is_series, spare: size.krylov_rows / 2, products: size.krylov_rows.pow(2) / 2 };
        (hope.cost(size) < budget).then_some(())?;
        // A q that is a root of unity has no long orbit.
        (is_series || Orbits::new(kernels, twist, start, size.reach + 1).is_some()).then_some(())?;
        let mut spare = 32;
        loop {
            let outcome = if is_series {
                let series = Series::new(kernels, twist, start, spare + 1)?;
                coefficients(&series, expected, 1).map(|_| series.products.get())
            } else {
                let orbits = Orbits::new(kernels, twist, start, spare + 1)?;
                coefficients(&orbits, expected, 1).map(|_| orbits.products.get())
            };
            match outcome {
                Ok(products) => {
                    return Some(Self { is_series, spare, products }).filter(|plan| plan.cost(size) < budget);
                }
                Err(Failure::UsedUp) => spare += spare / 2,
                Err(Failure::Unlucky) => return None,
            }
        }
    }

    /// The most coefficients that a product in one image has.
    pub fn longest_product(&self, reach: usize) -> usize {
        if self.is_series { 2 * (reach + 1 + self.spare) } else { reach + 2 }
    }

    fn cost(&self, size: Size) -> f64 {
        let is_fast = self.longest_product(size.reach) <= size.transform;
        let [products, numerators, side, window] =
            [self.products, size.numerators, size.side, size.reach + self.spare].map(|count| count as f64);
        let search = SEARCH * size.denominators as f64 * (size.reach as f64).powi(2);
        if self.is_series {
            // A term and half a sum are transformed, at twice the length of the window.
            let each = if is_fast { 1.5 * (2.0 * window).log2() + 16.0 } else { window };
            return search + (products + 3.0 * numerators) * window * each * BUTTERFLY;
        }
        let interpolation = if is_fast { 1.5 * side.log2().powi(2) } else { side };
        search + products * window * WINDOW_PRODUCT + numerators * side * interpolation * BUTTERFLY
    }
}

/// The first `count` words of the germ of each coefficient of the answer, one after the other.
pub(super) fn coefficients<G: Germs>(germs: &G, expected: Expected, count: usize) -> Result<Vec<G::Word>, Failure> {
    let Expected { question, pivots, layout } = expected;
    let Goal::Basis(problem) = question.goal else { return Err(Failure::Unlucky) };
    let reduction = Reduction::new(germs, &problem.shifts, problem.rows.iter().map(|row| &row.entries[..]))?;
    if !reduction.pivots().eq(pivots.iter().copied()) {
        return Err(Failure::Unlucky);
    }
    reserve(8 * count * layout.numerators());
    let mut words = Vec::with_capacity(count * layout.numerators());
    for (&pivot, layout) in pivots.iter().filter(|pivot| pivot.column >= problem.eliminated).zip(&layout.0) {
        let row = Some(reduction.basis_row(pivot)?).filter(|row| row.valid >= count).ok_or(Failure::UsedUp)?;
        for &at in &layout.positions {
            words.extend_from_slice(&reduction.coefficient(&row, at).ok_or(Failure::Unlucky)?[..count]);
        }
    }
    Ok(words)
}

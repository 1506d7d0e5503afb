//! Germs along an orbit a, σ(a), σ²(a), … of the one variable.
//!
//! One reduction gives the answer at the whole window, less one point for each power of X that a multiplier takes.
//! Multipliers are kept times the radix of the kernels.

use std::cell::Cell;

use super::plan::{Expected, GermPlan, coefficients};
use super::reduction::{Failure, Germs, Term};
use crate::arith::vector::VectorField;
use crate::arith::{Poly, dense};
use crate::control::{checkpoint, reserve};
use crate::ring::{Delta, Twist};

/// `count` distinct points from `start` on, and the values of each coefficient of the answer there.
pub(in crate::modular) fn orbit_values<F: VectorField>(
    kernels: &F,
    expected: Expected,
    plan: &GermPlan,
    (start, count): (u64, usize),
) -> Option<(Vec<u64>, Vec<F::Word>)> {
    let orbits = Orbits::new(kernels, expected.question.twist, start, count + plan.spare)?;
    let values = coefficients(&orbits, expected, count).ok()?;
    Some((orbits.points[..count].iter().map(|&x| x.into()).collect(), values))
}

pub(super) struct Orbits<'a, F: VectorField> {
    kernels: &'a F,
    points: Vec<F::Word>,
    /// For δ = c·(σ − 1), the multiplier c. Empty for δ = 0.
    inner: Vec<F::Word>,
    pub products: Cell<usize>,
}

impl<'a, F: VectorField> Orbits<'a, F> {
    /// `None` if the orbit meets a pole, or closes within the window.
    pub fn new(kernels: &'a F, twist: &Twist, start: u64, window: usize) -> Option<Self> {
        let (field, image) = (kernels.scalars(), twist.images()?.first()?);
        reserve(24 * window);
        let points: Vec<u64> = std::iter::successors(Some(start), |&x| image.value(field, &[x])).take(window).collect();
        let mut distinct = points.clone();
        distinct.sort_unstable();
        distinct.dedup();
        (distinct.len() == window).then_some(())?;
        let mut inner = match twist.derivation() {
            Delta::Inner(c) => points.iter().map(|&x| c.value(field, &[x]).map(F::word)).collect::<Option<_>>()?,
            _ => Vec::new(),
        };
        dense::scale(kernels, &mut inner, kernels.radix());
        Some(Self { kernels, points: points.into_iter().map(F::word).collect(), inner, products: Cell::new(0) })
    }

    fn add_term(&self, target: &mut [F::Word], term: &Term<Self>, cell: usize) {
        if let Some(moved) = self.moved(term, cell) {
            checkpoint(target.len());
            self.products.set(self.products.get() + 1);
            self.kernels.add_products(target, term.multiplier, moved);
        }
    }

    /// The source of a term at a cell of the target, moved by σ.
    fn moved<'t>(&self, term: &Term<'t, Self>, cell: usize) -> Option<&'t [F::Word]> {
        let start = cell.checked_sub(term.offset)? * self.window();
        term.source.get(start + term.power..start + self.window())
    }
}

impl<F: VectorField> Germs for Orbits<'_, F> {
    type Word = F::Word;
    type Value = Vec<F::Word>;

    fn window(&self) -> usize {
        self.points.len()
    }

    fn fill(&self, poly: &Poly, cell: &mut [F::Word]) {
        self.products.set(self.products.get() + poly.degree(0) as usize);
        let coefficients: Vec<F::Word> =
            poly.restricted(self.kernels.scalars(), 0, &[0]).into_iter().map(F::word).collect();
        cell.copy_from_slice(&dense::evaluate_all(self.kernels, &coefficients, &self.points));
    }

    fn derives(&self) -> bool {
        !self.inner.is_empty()
    }

    fn add_times_x(&self, germ: &[F::Word], same: &mut [F::Word], raised: &mut [F::Word]) {
        let (kernels, mut difference) = (self.kernels, germ[1..].to_vec());
        self.products.set(self.products.get() + 3);
        kernels.add_multiple(raised, kernels.factor(1), &difference);
        kernels.add_multiple(&mut difference, kernels.factor(kernels.scalars().neg(1)), germ);
        kernels.add_products(same, &self.inner, &difference);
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
        let start = cell * self.window();
        let mut value = row.get(start..start + valid).map_or_else(|| vec![F::word(0); valid], <[_]>::to_vec);
        terms.for_each(|term| self.add_term(&mut value, &term, cell));
        value.iter().any(|&word| word != F::word(0)).then_some(value)
    }

    fn minus_one(&self) -> Self::Value {
        vec![F::word(self.kernels.scalars().neg(1)); self.window()]
    }

    fn negated_inverse(&self, mut value: Self::Value) -> Result<Self::Value, Failure> {
        dense::invert_all(self.kernels, &mut value).ok_or(Failure::Unlucky)?;
        dense::scale(self.kernels, &mut value, self.kernels.scalars().neg(self.kernels.radix()));
        Ok(value)
    }

    fn product(
        &self,
        mut value: Self::Value,
        other: &Self::Value,
        power: usize,
    ) -> Result<(Self::Value, usize), Failure> {
        let moved = other.get(power..).filter(|moved| moved.len() > 1).ok_or(Failure::UsedUp)?;
        let valid = value.len().min(moved.len());
        value.truncate(valid);
        self.kernels.multiply(&mut value, moved);
        Ok((value, valid))
    }

    fn add(&self, row: &mut [F::Word], terms: &[Term<Self>], valid: usize) {
        for (cell, words) in row.chunks_mut(self.window()).enumerate() {
            terms.iter().for_each(|term| self.add_term(&mut words[..valid], term, cell));
        }
    }
}

//! Germs along an orbit a, a + c, a + 2c, …, for a σ that translates one variable, with δ = 0.
//!
//! One reduction gives the answer at the whole window, less one point for each power of X that a multiplier takes.

use std::cell::Cell;

use rug::Integer;

use super::reduction::{Failure, Germs, Reduction, Term};
use crate::arith::vector::VectorField;
use crate::arith::{Poly, Random, dense};
use crate::control::{checkpoint, reserve};
use crate::modular::plan::Plan;
use crate::modular::sample::{Goal, Question};
use crate::ring::Delta;

/// What a short trial shows about the reduction of one problem.
pub(in crate::modular) struct OrbitPlan {
    /// σ(x) − x.
    pub step: Integer,
    /// At least the points that the window loses.
    pub spare: usize,
    /// The products of windows in one reduction.
    pub products: usize,
}

impl OrbitPlan {
    /// `None` if the ring has no such orbits, or if the trial was unlucky.
    pub fn learn<F: VectorField>(kernels: &F, question: &Question, plan: &Plan, random: &mut Random) -> Option<Self> {
        let ([image], Delta::Zero) = (question.twist.images()?, question.twist.derivation()) else { return None };
        let step = Some(image - &question.domain().variable(0).into())
            .filter(|step| step.is_constant() && step.is_integral())?;
        let mut trial = Self { step: step.numerator().leading_coefficient().clone(), spare: 32, products: 0 };
        let start = random.below(kernels.scalars().modulus());
        loop {
            let orbits = trial.orbits(kernels, start, 1);
            match orbits.values(question, plan, 1, 0) {
                Ok(_) => return Some(Self { products: orbits.products.get(), ..trial }),
                Err(Failure::UsedUp) => trial.spare += trial.spare / 2,
                Err(Failure::Unlucky) => return None,
            }
        }
    }

    /// For each of `count` points from `start` on, `margin` unused words, then the coefficients of all rows.
    pub fn values<F: VectorField>(
        &self,
        kernels: &F,
        question: &Question,
        plan: &Plan,
        (start, count): (u64, usize),
        margin: usize,
    ) -> Option<Vec<F::Word>> {
        self.orbits(kernels, start, count).values(question, plan, count, margin).ok()
    }

    fn orbits<'a, F: VectorField>(&self, kernels: &'a F, start: u64, count: usize) -> Orbits<'a, F> {
        let step = kernels.scalars().reduce(&self.step);
        let points = std::iter::successors(Some(start), |&x| Some(kernels.scalars().add(x, step)));
        Orbits { kernels, points: points.take(count + self.spare).map(F::word).collect(), products: Cell::new(0) }
    }
}

struct Orbits<'a, F: VectorField> {
    kernels: &'a F,
    points: Vec<F::Word>,
    products: Cell<usize>,
}

impl<F: VectorField> Orbits<'_, F> {
    fn values(&self, question: &Question, plan: &Plan, count: usize, margin: usize) -> Result<Vec<F::Word>, Failure> {
        let Goal::Basis(problem) = question.goal else { return Err(Failure::Unlucky) };
        let reduction = Reduction::new(self, problem)?;
        if !reduction.pivots().eq(plan.pivots.iter().copied()) {
            return Err(Failure::Unlucky);
        }
        let width = margin + plan.layout.numerators();
        reserve(8 * count * width);
        let (mut values, mut output) = (vec![F::word(0); count * width], margin);
        for (&pivot, layout) in
            plan.pivots.iter().filter(|pivot| pivot.column >= problem.eliminated).zip(&plan.layout.0)
        {
            let row = Some(reduction.basis_row(pivot)?).filter(|row| row.valid >= count).ok_or(Failure::UsedUp)?;
            for &at in &layout.positions {
                let cell = reduction.coefficient(&row, at).ok_or(Failure::Unlucky)?;
                values[output..].iter_mut().step_by(width).zip(cell).for_each(|(value, &word)| *value = word);
                output += 1;
            }
        }
        Ok(values)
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
        dense::scale(self.kernels, &mut value, self.kernels.scalars().neg(1));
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

//! Long coefficients in one variable. A program would take as many products for each value as there are terms, so
//! their levels are made as polynomials modulo each prime, and Fourier transforms give the program their values.

use std::collections::BTreeMap;

use super::sample::Question;
use crate::arith::interpolation::{Multiplier, transposed};
use crate::arith::vector::VectorField;
use crate::arith::{Fraction, Poly, dense};
use crate::control::{checkpoint, reserve};
use crate::ring::{Delta, Twist};

/// The fewest terms of a long coefficient.
const LEAST_TERMS: usize = 96;
/// Degrees stay below 2 to this power, and so below every prime that is used.
const DEGREE_BITS: u32 = 20;
/// What one value costs, in products of a program.
pub(super) const VALUE_COST: usize = 40;

/// One level of one coefficient, which is counted among all those of the question.
#[derive(Clone, Copy)]
pub(super) struct Source {
    pub coefficient: usize,
    pub level: usize,
}

/// σ or δ of the one variable, which takes a level to the next.
fn step(twist: &Twist) -> Option<&Fraction> {
    match (twist.images(), twist.derivation()) {
        (Some(images), _) => images.first(),
        (None, Delta::Derivation(slopes)) => slopes.first(),
        _ => None,
    }
}

/// The step must be affine, so that no level is longer than the first, and the field must have the roots of unity.
pub(super) fn is_long(twist: &Twist, poly: &Poly) -> bool {
    let domain = twist.domain();
    poly.len() >= LEAST_TERMS
        && domain.variables == 1
        && (poly.degree(0) as usize) < (2 * poly.len()).min(1 << DEGREE_BITS)
        && domain.modulus.saturating_sub(1).trailing_zeros() >= DEGREE_BITS
        && step(twist).is_none_or(|step| step.numerator().degree(0) <= 1 && step.denominator().is_constant())
}

/// The most coefficients of a product in [`levels`].
pub(super) fn longest_product(question: &Question) -> usize {
    let long = question.goal.coefficients().filter(|poly| is_long(question.twist, poly));
    long.map(|poly| 2 * poly.degree(0) as usize + 1).fold(0, usize::max)
}

/// Rows that hold the coefficients of each source. `None` if the step has a pole modulo the prime.
pub(super) fn levels<F: VectorField>(kernels: &F, question: &Question, sources: &[Source]) -> Option<Vec<F::Word>> {
    let (field, polys) = (kernels.scalars(), Vec::from_iter(question.goal.coefficients()));
    let length = sources.iter().map(|source| polys[source.coefficient].degree(0) as usize + 1).max()?;
    let (mut deepest, mut order) = (BTreeMap::new(), Vec::from_iter(0..sources.len()));
    order.sort_unstable_by_key(|&index| sources[index].level);
    deepest.extend(order.iter().map(|&index| (sources[index].coefficient, sources[index].level)));
    // The coefficients that are still needed, and each one's current level.
    let mut alive: Vec<usize> = deepest.keys().copied().collect();
    let mut current = vec![F::word(0); alive.len() * length];
    for (words, &coefficient) in current.chunks_mut(length).zip(&alive) {
        words.iter_mut().zip(polys[coefficient].restricted(field, 0, &[0])).for_each(|(word, c)| *word = F::word(c));
    }
    reserve((2 * length).saturating_mul(sources.len()).saturating_mul(size_of::<F::Word>()));
    let (mut columns, mut level) = (vec![F::word(0); sources.len() * length], 0);
    let multiplier = Multiplier::new(kernels, 2 * length - 1);
    for index in order {
        while level < sources[index].level {
            level += 1;
            let kept = current.chunks(length).zip(&alive).filter(|(_, own)| deepest[own] >= level);
            current = kept.map(|(words, _)| words).collect::<Vec<_>>().concat();
            alive.retain(|own| deepest[own] >= level);
            current = next_level(kernels, &multiplier, question.twist, current, length)?;
        }
        let place = alive.binary_search(&sources[index].coefficient).ok()?;
        columns[index * length..][..length].copy_from_slice(&current[place * length..][..length]);
    }
    Some(transposed(&columns, length))
}

/// σ or δ of polynomials of this length, one after the other, for the step a·x + b.
fn next_level<F: VectorField>(
    kernels: &F,
    multiplier: &Multiplier<F>,
    twist: &Twist,
    mut polys: Vec<F::Word>,
    length: usize,
) -> Option<Vec<F::Word>> {
    let (field, step, width) = (kernels.scalars(), step(twist)?, polys.len() / length);
    let b = step.value(field, &[0])?;
    let a = field.sub(step.value(field, &[1])?, b);
    checkpoint(polys.len());
    if twist.images().is_some() {
        if b != 0 {
            polys = transposed(&multiplier.translated(transposed(&polys, length), width, b), width);
        }
        let powers: Vec<_> =
            std::iter::successors(Some(1), |&x| Some(field.mul(x, a))).take(length).map(F::word).collect();
        polys.chunks_mut(length).for_each(|poly| kernels.multiply(poly, &powers));
        return Some(polys);
    }
    let naturals: Vec<_> = (0..length as u64).map(F::word).collect();
    for poly in polys.chunks_mut(length) {
        kernels.multiply(poly, &naturals);
        let derivative = poly[1..].to_vec();
        dense::scale(kernels, poly, a);
        kernels.add_multiple(poly, kernels.factor(b), &derivative);
    }
    Some(polys)
}

//! The final check: the lifted answer against whole eliminations at primes and points that the system draws.
//!
//! A wrong answer passes one round only if a nonzero polynomial vanishes at the point modulo the prime: a pivot
//! minor, or the difference from the true answer. Over QQ there are 2^55 primes of 62 bits. If those polynomials
//! together have a degree and a bit length below 2^32, which no machine could exceed, a round errs with a chance
//! below 2^−23, and three rounds with one below 2^−69. Over GF(p) the rounds follow from a bound on the degree.

use super::image::Layout;
use super::sample::{Question, Sample};
use crate::arith::{Fraction, Poly, PrimeField, Random, WideSum};
use crate::control::{checkpoint, parallel_map, report};
use crate::ring::{Delta, Pivot};

pub(super) const RATIONAL_ROUNDS: usize = 3;

/// The rounds that bring the chance of error below 2^−69; `None` if the field is too small for any number to do.
pub(super) fn rounds(question: &Question, sample: &Sample) -> Option<usize> {
    let p = question.domain().modulus;
    if p == 0 || question.is_constant() {
        return Some(if p == 0 { RATIONAL_ROUNDS } else { 1 });
    }
    let total = |poly: &Poly| poly.degrees().iter().map(|&degree| f64::from(degree)).sum::<f64>();
    let height = |fraction: &Fraction| total(fraction.numerator()) + total(&fraction.denominator());
    let moved = match question.twist.derivation() {
        Delta::Zero => 0.0,
        Delta::Derivation(values) => values.iter().map(height).sum(),
        Delta::Inner(c) => height(c) * sample.steps as f64,
    };
    // σ multiplies total degrees by at most this, denominators counted.
    let term_degree =
        |poly: &Poly| poly.terms().map(|(e, _)| e.iter().map(|&e| f64::from(e)).sum()).fold(0.0, f64::max);
    let images = question.twist.images().unwrap_or_default().iter();
    let growth = images.clone().map(|image| term_degree(image.numerator())).fold(1.0, f64::max)
        + images.map(|image| 2.0 * term_degree(&image.denominator())).sum::<f64>();
    let input = question.goal.coefficients().map(total).fold(0.0, f64::max);
    let entry = (input + 2.0 * moved * sample.steps as f64) * growth.powf(sample.steps as f64);
    // The leading minors, and the cross product with an answer that is a quotient of minors of the same size.
    let size = sample.size as f64 + 1.0;
    let bits = ((p - 1) as f64 / (entry * size * (size + 7.0) / 2.0 + 1.0)).log2();
    (bits >= 4.0).then(|| (69.0 / bits).ceil() as usize)
}

/// The pivots, if that many fresh samples agree on them.
pub(super) fn agreed_pivots(question: &Question, first: Sample, rounds: usize) -> Option<Vec<Pivot>> {
    let agrees = |_| {
        question
            .sample(&mut question.random_tape(&mut Random::fresh(), false))
            .is_some_and(|own| own.pivots == first.pivots)
    };
    parallel_map(1..rounds, agrees).into_iter().all(|agrees| agrees).then_some(first.pivots)
}

pub(super) fn passes(question: &Question, layout: &Layout, rows: &[Vec<Poly>], rounds: usize) -> bool {
    report("checking", 0, 0);
    let polys: Vec<&Poly> = rows.iter().flatten().collect();
    let tapes: Vec<_> = (0..rounds).map(|_| question.random_tape(&mut Random::fresh(), false)).collect();
    let limbs = polys.iter().flat_map(|poly| poly.coefficients()).map(|c| c.as_limbs().len()).max().unwrap_or(0);
    let side = |v: usize| layout.0.iter().map(|row| row.sides[v]).max().unwrap_or(1);
    let points: Vec<Point> = tapes
        .iter()
        .map(|tape| Point::new(tape.field, limbs, tape.point.iter().enumerate().map(|(v, x)| (x.value, side(v)))))
        .collect();
    let samples = parallel_map(tapes.into_iter(), |mut tape| question.sample(&mut tape));
    // Polynomial after polynomial, so that each is read from memory once.
    let chunk = (1 << 12) / layout.0.first().map_or(1, |row| row.volume().min(1 << 12));
    let at_points = |polys: &[&Poly]| -> Vec<u64> {
        polys.iter().flat_map(|poly| points.iter().map(|point| point.value(poly))).collect()
    };
    let values = parallel_map(polys.chunks(chunk), at_points).concat();
    samples.iter().zip(&points).enumerate().all(|(round, (sample, Point { field, .. }))| {
        let mut values = values.iter().skip(round).step_by(rounds).copied();
        let Some(sample) = sample.as_ref().filter(|sample| sample.rows.len() == rows.len()) else { return false };
        layout.0.iter().zip(&sample.rows).all(|(row, expected)| {
            let own: Vec<_> = row.positions.iter().copied().zip(values.by_ref()).collect();
            let denominator = own[0].1;
            let scaled = expected.iter().map(|&(at, value)| (at, field.mul(value.value, denominator)));
            own.into_iter().filter(|&(_, value)| value != 0).eq(scaled)
        })
    })
}

/// Tables for evaluating large polynomials.
struct Point {
    field: PrimeField,
    limb_powers: Vec<u64>,
    variable_powers: Vec<Vec<u64>>,
}

impl Point {
    fn new(field: PrimeField, limbs: usize, coordinates: impl Iterator<Item = (u64, usize)>) -> Self {
        let powers =
            |(base, count)| std::iter::successors(Some(1), |&power| Some(field.mul(power, base))).take(count).collect();
        Self {
            field,
            limb_powers: powers((field.reduce_wide(1 << 64), limbs)),
            variable_powers: coordinates.map(powers).collect(),
        }
    }

    fn value(&self, poly: &Poly) -> u64 {
        let (field, mut total) = (&self.field, WideSum::default());
        for (monomial, c) in poly.terms() {
            checkpoint(8 + c.as_limbs().len());
            let mut sum = WideSum::default();
            sum.add_products(c.as_limbs(), &self.limb_powers);
            let powers = monomial.iter().zip(&self.variable_powers).map(|(&e, powers)| powers[e as usize]);
            let power = powers.reduce(|a, b| field.mul(a, b)).unwrap_or(1);
            total.add_product(sum.residue(field), if c.is_negative() { field.neg(power) } else { power });
        }
        total.residue(field)
    }
}

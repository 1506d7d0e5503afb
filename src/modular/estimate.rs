//! How much work the modular method needs at least, in word operations, at a small part of that cost.

use super::lifting::Attempt;
use super::sample::{Goal, Question};
use crate::request::Options;
use crate::ring::{PopovProblem, Row, Twist};

/// Drawing primes, a plan and the check take this much on the smallest problem.
pub(crate) const SETUP_WORK: usize = 1 << 14;

pub(crate) fn least_popov_work(twist: &Twist, problem: &PopovProblem, options: &Options) -> usize {
    least_work(twist, Goal::Basis(problem), options)
}

pub(crate) fn least_mahler_work(twist: &Twist, rows: &[Row], order: &[usize], options: &Options) -> usize {
    least_work(twist, Goal::Mahler(rows, order), options)
}

/// It takes the answer to be no smaller than the input, and counts only what grows faster than that size.
fn least_work(twist: &Twist, goal: Goal, options: &Options) -> usize {
    let (mut limbs, mut longest, mut degrees) = (0, 0, vec![0; twist.domain().variables]);
    for poly in goal.coefficients() {
        for c in poly.coefficients() {
            (limbs, longest) = (limbs + c.as_limbs().len(), longest.max(c.as_limbs().len()));
        }
        degrees.iter_mut().enumerate().for_each(|(variable, degree)| *degree = poly.degree(variable).max(*degree));
    }
    let more_primes = 2.0 * longest.saturating_sub(1) as f64;
    let reducing = more_primes * (limbs as f64 + 64.0 * more_primes);
    let reconstructing: f64 = degrees.iter().map(|&degree| f64::from(degree).powi(2)).sum();
    // The grid grows exponentially with the variables, so with more than two its true size is worth learning.
    let many = degrees.iter().filter(|&&degree| degree > 0).count() > 2 && reconstructing < 1e6;
    let question = many.then(|| Question::new(twist, goal));
    let attempt = question.as_ref().and_then(|question| Attempt::new(question, options, 0, false).ok()?);
    let grid = attempt.map_or(0.0, |attempt| attempt.plan.image_work());
    (SETUP_WORK as f64 + reducing + (1.0 + more_primes) * (reconstructing + grid)) as usize
}

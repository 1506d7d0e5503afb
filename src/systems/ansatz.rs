//! Undetermined coefficients, one power of x at a time.
//!
//! Each power brings one new candidate for each unknown, and each equation removes the youngest candidate that fails
//! it. So few candidates are alive at once, whether or not the recurrence is singular, and the work is linear in the
//! number of powers, or quadratic for a shift.

use rug::Integer;

use super::standard::{Calculus, Direction, Piece, System};
use crate::arith::univariate::{Constants, Field, Polynomials};
use crate::control::{Error, Result, checkpoint, reserve};

/// The most powers of x in a solution or a denominator.
const MOST_POWERS: i64 = 1_000_000;
/// The same where the operator is a shift.
const MOST_SHIFTED_POWERS: i64 = 50_000;

/// A number of powers, unless it is too large. It is then named as `what`.
pub(super) fn within_reach(system: &System, count: &Integer, what: &str) -> Result<i64> {
    let most = if system.calculus == Calculus::Shift { MOST_SHIFTED_POWERS } else { MOST_POWERS };
    let fitting = count.to_i64().filter(|&count| count <= most);
    fitting.ok_or_else(|| Error::limit(format!("{what} is {count}, which is above the limit of {most}")))
}

/// A vector of polynomials that meets all equations so far. Its first coefficient is 1.
struct Candidate<E> {
    /// The place of that coefficient, counted by power and then by column.
    start: usize,
    coefficients: Vec<E>,
    /// What the system makes of it, by power and then by row, from the current power on.
    residual: Vec<E>,
}

/// The exponents of an ansatz.
pub(super) struct Powers {
    pub first: i64,
    pub direction: Direction,
    pub count: usize,
}

/// The vectors with these powers that solve the system, in echelon form, each with its coefficients by power and then
/// by column. Rising powers are those of a cut series, and meet only the equations in which no later power occurs.
pub(super) fn solve<F: Constants>(field: &F, system: &System, powers: &Powers) -> Option<Vec<Vec<F::Element>>> {
    let (mut rows, q) = (system.aligned(field, powers.direction)?, field.constant(&system.q)?);
    let (height, width) = (rows.len(), system.columns);
    field.reciprocal(&q)?;
    if system.calculus == Calculus::Shift {
        rows.iter_mut().flatten().for_each(|piece| times_binomial(field, piece, powers.first));
    }
    let mut alive: Vec<Candidate<F::Element>> = Vec::new();
    for step in 0..powers.count {
        let exponent = powers.first + step as i64 * powers.direction as i64;
        // A series needs no residual beyond its last power.
        let horizon = if powers.direction == Direction::Rising { powers.count - step } else { usize::MAX };
        let mut residuals = vec![Vec::new(); width];
        for (row, pieces) in rows.iter_mut().enumerate() {
            for piece in pieces {
                let own = &piece.coefficients[..piece.coefficients.len().min(horizon)];
                let residual = &mut residuals[piece.column];
                reserve(own.len().saturating_mul(height * size_of::<F::Element>()));
                residual.resize(residual.len().max(own.len() * height), field.zero());
                let factors = (0..piece.derivatives as i64).map(|k| field.integer(exponent - k));
                let scale = factors.fold(field.raised(&q, exponent * piece.shifts), |a, b| field.product(&a, &b));
                for (slot, c) in
                    residual.iter_mut().skip(row).step_by(height).zip(own).filter(|(_, c)| !field.is_zero(c))
                {
                    *slot = field.sum(slot, &field.product(&scale, c));
                }
                if system.calculus == Calculus::Shift {
                    over_linear(field, piece);
                }
            }
        }
        let fresh = (step * width..).zip(residuals);
        alive.extend(fresh.map(|(start, residual)| Candidate {
            start,
            coefficients: vec![field.integer(1)],
            residual,
        }));
        impose(field, &mut alive, height)?;
    }
    if powers.direction == Direction::Falling {
        let rest = alive.iter().map(|candidate| candidate.residual.len()).max().unwrap_or(0);
        impose(field, &mut alive, rest)?;
    }
    let spread = |Candidate { start, coefficients, .. }: Candidate<F::Element>| {
        let mut vector = field.zeros(powers.count.saturating_mul(width));
        vector[start..][..coefficients.len()].clone_from_slice(&coefficients);
        vector
    };
    Some(alive.into_iter().map(spread).collect())
}

/// Makes the candidates meet the next `count` equations.
fn impose<F: Field>(field: &F, alive: &mut Vec<Candidate<F::Element>>, count: usize) -> Option<()> {
    for equation in 0..count {
        checkpoint(8 + alive.len());
        let fails =
            |candidate: &Candidate<F::Element>| candidate.residual.get(equation).is_some_and(|c| !field.is_zero(c));
        let Some(youngest) = alive.iter().rposition(fails) else { continue };
        let pivot = alive.remove(youngest);
        let inverse = field.negative(&field.reciprocal(&pivot.residual[equation])?);
        for older in alive[..youngest].iter_mut().filter(|candidate| fails(candidate)) {
            let factor = field.product(&older.residual[equation], &inverse);
            field.add_multiple(&mut older.residual, &factor, equation, &pivot.residual[equation..]);
            field.add_multiple(&mut older.coefficients, &factor, pivot.start - older.start, &pivot.coefficients);
        }
    }
    alive.iter_mut().for_each(|candidate| drop(candidate.residual.drain(..count.min(candidate.residual.len()))));
    Some(())
}

/// Multiplies falling coefficients by (x + shifts)^exponent.
fn times_binomial<F: Field>(field: &F, piece: &mut Piece<F::Element>, exponent: i64) {
    if piece.shifts != 0 {
        let mut binomial = vec![field.integer(1)];
        for k in 1..=exponent {
            let inverse = field.reciprocal(&field.integer(k)).expect("the characteristic is large");
            let ratio = field.product(&field.integer((exponent + 1 - k) * piece.shifts), &inverse);
            binomial.push(field.product(&binomial[binomial.len() - 1], &ratio));
        }
        piece.coefficients = field.times(&piece.coefficients, &binomial);
    }
}

/// Divides falling coefficients by x + shifts, exactly unless the last power is done.
fn over_linear<F: Field>(field: &F, piece: &mut Piece<F::Element>) {
    if piece.shifts != 0 {
        let (root, own) = (field.integer(-piece.shifts), &mut piece.coefficients);
        own.pop();
        for place in 1..own.len() {
            own[place] = field.sum(&own[place], &field.product(&root, &own[place - 1]));
        }
    }
}

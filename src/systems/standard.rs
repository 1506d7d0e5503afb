//! The form in which systems are solved: homogeneous, with polynomial coefficients, in d/dx, a shift or a q-shift.

use super::{Context, input};
use crate::arith::Fraction;
use crate::arith::univariate::{Constants, Polynomials};
use crate::control::{Error, Result, parallel_map};
use crate::eg::{Desingularized, Laurent, Vector, cleared, left_multiple, monomial, span, substituted};
use crate::ring::{Generator, Kind, Matrix, Operator, Ring, Row, Twist};

/// Which operators a system has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Calculus {
    Differential,
    Shift,
    QShift,
    /// d/dx, then a q-shift.
    Mixed,
}

/// Which way the powers of x run from the first term of a solution.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Rising = 1,
    Falling = -1,
}

/// A homogeneous system. The multipliers of a right-hand side are further unknowns, with equations that keep them
/// constant.
#[derive(Clone)]
pub(super) struct System {
    pub calculus: Calculus,
    pub ring: Ring,
    pub variable: usize,
    /// 1 where there is no q-shift.
    pub q: Fraction,
    /// They have polynomial coefficients and no negative powers.
    pub rows: Vec<Vector>,
    pub columns: usize,
}

/// a(x)·∂^derivatives·σ^shifts in one column of a row.
pub(super) struct Piece<E> {
    pub column: usize,
    pub derivatives: usize,
    pub shifts: i64,
    /// Those of a(x), or once they are aligned, by their distance from the extreme power of the row.
    pub coefficients: Vec<E>,
}

impl<E> Piece<E> {
    pub fn with<T>(&self, coefficients: Vec<T>) -> Piece<T> {
        Piece { column: self.column, derivatives: self.derivatives, shifts: self.shifts, coefficients }
    }
}

/// The standard ring for a ring with plain shifts, and the images of its operators there.
fn standard_ring(ring: &Ring) -> Result<(Calculus, Ring, Fraction, Vector)> {
    let (domain, variable) = (ring.domain(), ring.generators()[0].twist.variable());
    let refusal = |what: &str| Err(Error::unsupported(format!("solutions need {what}")));
    if domain.modulus != 0 {
        return refusal("characteristic 0");
    }
    let mut generators = ring.generators().to_vec();
    let derives = |generator: &Generator| matches!(generator.twist.kind(), Kind::Differential | Kind::Euler);
    generators.sort_by_key(|generator| !derives(generator));
    let one = Fraction::from(domain.one());
    let kinds: Vec<&Kind> = generators.iter().map(|generator| generator.twist.kind()).collect();
    let (calculus, q) = match kinds[..] {
        [Kind::Differential | Kind::Euler] => (Calculus::Differential, one),
        [Kind::Shift] => (Calculus::Shift, one),
        [Kind::QShift(q)] => (Calculus::QShift, q.clone()),
        [_, Kind::QShift(q)]
            if generators[0].twist.variable() == generators[1].twist.variable() && derives(&generators[0]) =>
        {
            (Calculus::Mixed, q.clone())
        }
        _ => return refusal("a differential, Euler, shift, difference or q-operator, or a derivation with a q-shift"),
    };
    if matches!(calculus, Calculus::QShift | Calculus::Mixed) && q.pow(2).is_one() {
        return refusal("a q that is no root of unity");
    }
    if derives(&generators[0]) {
        generators[0].twist = Twist::new(domain, Kind::Differential, variable)?;
    }
    let target = Ring::new(ring.variables().map(str::to_owned).collect(), generators)?;
    let image = |generator: &Generator| match generator.twist.kind() {
        Kind::Differential => monomial(&target, 0, 1),
        Kind::Euler => monomial(&target, 0, 1).scaled(&domain.variable(variable).into()),
        _ => monomial(&target, target.generators().len() - 1, 1),
    };
    let images = ring.generators().iter().map(image).collect();
    Ok((calculus, target, q, images))
}

impl System {
    /// From the inputs of a task. It also gives the rows of [F | −B] in the caller's ring.
    pub fn new(context: &Context, inputs: &[&Matrix]) -> Result<(Self, Vec<Vector>)> {
        let laurent = Laurent::new(inputs[0].ring())?;
        let (calculus, ring, q, images) = standard_ring(&laurent.target)?;
        let (matrix, rhs) = (input::system(inputs[0], context.options)?, inputs.get(1).copied());
        let given = input::augmented(&matrix, rhs)?;
        let rows = parallel_map(given.iter(), |row| {
            let row = substituted(&laurent.forward(row)?, &ring, &images)?;
            let shift = ring.generators().len() - 1;
            left_multiple(&ring, shift, span(&row, shift).map_or(0, |(low, _)| -low.min(0)), row)
        });
        let mut rows = rows.into_iter().collect::<Result<Vec<_>>>()?;
        let columns = matrix.columns() + rhs.map_or(0, Matrix::columns);
        let constancy = match calculus {
            Calculus::Differential | Calculus::Mixed => monomial(&ring, 0, 1),
            Calculus::Shift | Calculus::QShift => monomial(&ring, 0, 1).plus(monomial(&ring, 0, 0).negated()),
        };
        for multiplier in matrix.columns()..columns {
            let entry = |column| if column == multiplier { constancy.clone() } else { Operator::default() };
            rows.push((0..columns).map(entry).collect());
        }
        let variable = ring.generators()[0].twist.variable();
        Ok((Self { calculus, ring, variable, q, rows, columns }, given))
    }

    pub fn parameters(&self) -> Vec<usize> {
        (0..self.ring.domain().variables).filter(|&variable| variable != self.variable).collect()
    }

    /// The system with other rows, which are cleared of denominators here.
    pub fn with_rows(&self, rows: Vec<Vector>) -> Self {
        let rows = parallel_map(rows.into_iter(), |row| cleared(&self.ring, row));
        Self { ring: self.ring.clone(), q: self.q.clone(), rows, ..*self }
    }

    pub fn dense_rows(&self) -> Result<Vec<Row>> {
        input::matrix_of(&self.ring, self.columns, self.rows.clone()).to_rows()
    }

    /// The equivalent square system in Popov form, with primitive rows. A mixed system stays as it is.
    pub fn reduced(&self, context: &Context) -> Result<Self> {
        if self.calculus == Calculus::Mixed {
            return Ok(self.clone());
        }
        let rows = context.popov(self.ring.twist()?, self.dense_rows()?, self.columns)?;
        if rows.len() < self.columns {
            return Err(Desingularized::underdetermined(self.columns - rows.len()));
        }
        let form = Matrix::from_rows(&self.ring, self.columns, rows.into_iter().map(Row::numerators).collect());
        Ok(self.with_rows(input::rows_of(&form)))
    }

    /// The image of the rows; `None` if a degree falls there.
    pub fn pieces<F: Constants>(&self, field: &F) -> Option<Vec<Vec<Piece<F::Element>>>> {
        let pieces = |row: &Vector| {
            let piece = input::terms_of(row).map(|(column, term)| {
                let (derivatives, shifts) = match self.calculus {
                    Calculus::Differential => (term.powers[0], 0),
                    Calculus::Shift | Calculus::QShift => (0, term.powers[0]),
                    Calculus::Mixed => (term.powers[0], term.powers[1]),
                };
                let coefficients = field.dense(term.coefficient.numerator(), self.variable)?;
                Some(Piece { column, derivatives: derivatives as usize, shifts, coefficients })
            });
            piece.collect()
        };
        self.rows.iter().map(pieces).collect()
    }

    /// The pieces, with coefficient j of each taking xᵉ to the power that lies j steps from the first one that its
    /// row reaches.
    pub fn aligned<F: Constants>(&self, field: &F, direction: Direction) -> Option<Vec<Vec<Piece<F::Element>>>> {
        let mut rows = self.pieces(field)?;
        for row in &mut rows {
            let mut starts = Vec::new();
            for Piece { derivatives, coefficients, .. } in row.iter_mut() {
                let first = match direction {
                    Direction::Rising => {
                        let valuation = coefficients.iter().position(|c| !field.is_zero(c))?;
                        coefficients.drain(..valuation).len()
                    }
                    Direction::Falling => {
                        coefficients.reverse();
                        coefficients.len() - 1
                    }
                };
                starts.push((first as i64 - *derivatives as i64) * direction as i64);
            }
            let least = starts.iter().copied().min().unwrap_or(0);
            for (piece, start) in row.iter_mut().zip(starts) {
                let mut padded = field.zeros((start - least) as usize);
                padded.append(&mut piece.coefficients);
                piece.coefficients = field.trimmed(padded);
            }
        }
        Some(rows)
    }
}

//! What one task shares among its steps: the options, and whether all so far is proved.

use std::cell::Cell;

use crate::arith::Poly;
use crate::control::Result;
use crate::eg::Eliminator;
use crate::request::{Answer, End, Method, Options, Part, Value};
use crate::ring::{Kind, Ring, Row, Twist};
use crate::tasks::{Solved, bases};

/// The parts of an answer, the main one first.
pub(super) type Parts = Vec<(Part, Value)>;

pub(super) struct Context<'a> {
    pub options: &'a Options,
    /// For the normal forms and kernels that the task needs on its way.
    inner: Options,
    proved: Cell<bool>,
}

/// The twist of a commutative ring, and a matrix of polynomials as rows of degree 0 in it.
fn constant_rows(ring: &Ring, matrix: Vec<Vec<Poly>>) -> Result<(Twist, Vec<Row>)> {
    let domain = ring.domain();
    let row = |row: Vec<Poly>| Row::from_fractions(domain, row.into_iter().map(|c| vec![c.into()]).collect());
    Ok((Twist::new(domain, Kind::Commutative, 0)?, matrix.into_iter().map(row).collect()))
}

impl<'a> Context<'a> {
    pub fn new(options: &'a Options) -> Self {
        let inner = Options { method: Method::Auto, ..options.clone() };
        Self { options, inner, proved: Cell::new(true) }
    }

    pub fn answer(&self, parts: Parts) -> Answer {
        parts
            .into_iter()
            .fold(Answer::new(Method::Eg, self.proved.get()), |answer, (part, value)| answer.with(part, value))
    }

    /// Notes that the answer rests on random images.
    pub fn rely_on_chance(&self) {
        self.proved.set(false);
    }

    fn accept<T>(&self, solved: Solved<T>) -> T {
        self.proved.set(self.proved.get() && solved.proved);
        solved.value
    }

    /// The nonzero rows of the Popov form.
    pub fn popov(&self, twist: &Twist, rows: Vec<Row>, columns: usize) -> Result<Vec<Row>> {
        Ok(self.accept(bases::form(twist, rows, &vec![0; columns], &self.inner)?))
    }

    /// Polynomials whose zeros are those of the determinant of a nonsingular matrix: the denominators of its inverse.
    pub fn singularities(&self, ring: &Ring, matrix: Vec<Vec<Poly>>) -> Result<Vec<Poly>> {
        let (twist, rows) = constant_rows(ring, matrix)?;
        let shifts = vec![0; rows.len()];
        let (_, inverse) = self.accept(bases::form_with_multiplier(&twist, rows, &shifts, &self.inner)?);
        Ok(inverse.into_iter().map(|row| row.denominator).collect())
    }

    /// Runs `work` with an eliminator that takes its kernels from the modular engine, where that is the fastest.
    pub fn eliminating<T>(&self, ring: &Ring, end: End, work: impl FnOnce(&Eliminator) -> Result<T>) -> Result<T> {
        let kernel = |matrix: Vec<Vec<Poly>>| {
            let (twist, rows) = constant_rows(ring, matrix)?;
            let shifts = vec![0; rows.len()];
            let basis = self.accept(bases::nullspace(&twist, rows, &shifts, &self.inner)?);
            let scalar = |mut entry: Vec<Poly>| entry.pop().unwrap_or_else(|| ring.domain().zero());
            Ok(basis.into_iter().map(|row| row.entries.into_iter().map(scalar).collect()).collect())
        };
        work(&Eliminator { ring, end, one_step: self.options.one_step, kernel: &kernel })
    }
}

//! What one task shares among its steps: the options, and whether all so far is proved.

use std::cell::Cell;

use crate::arith::{Fraction, Poly};
use crate::control::Result;
use crate::eg::Eliminator;
use crate::request::{Answer, End, Method, Options, Part, Value};
use crate::ring::{Kind, PopovProblem, Ring, Row, Twist};
use crate::tasks::{Solved, bases, chooser};

/// The parts of an answer, the main one first.
pub(super) type Parts = Vec<(Part, Value)>;

pub(super) struct Context<'a> {
    pub options: &'a Options,
    pub method: Method,
    /// For the normal forms and kernels that the task needs on its way.
    inner: Options,
    proved: Cell<bool>,
}

/// The twist of a commutative ring, and a matrix of scalars as rows of degree 0 in it.
fn constant_rows(ring: &Ring, matrix: Vec<Vec<impl Into<Fraction>>>) -> Result<(Twist, Vec<Row>)> {
    let domain = ring.domain();
    let rows =
        matrix.into_iter().map(|row| Row::from_fractions(domain, row.into_iter().map(|c| vec![c.into()]).collect()));
    Ok((Twist::new(domain, Kind::Commutative, 0)?, rows.collect()))
}

impl<'a> Context<'a> {
    pub fn new(options: &'a Options, method: Method) -> Self {
        let inner = Options { method: Method::Auto, ..options.clone() };
        Self { options, method, inner, proved: Cell::new(true) }
    }

    pub fn answer(&self, parts: Parts) -> Answer {
        let empty = Answer::new(self.method, self.proved.get());
        parts.into_iter().fold(empty, |answer, (part, value)| answer.with(part, value))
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

    /// The left kernel, in reduced echelon form but for polynomial factors. The modular engine finds it where that
    /// is the fastest way.
    pub fn kernel(&self, ring: &Ring, matrix: Vec<Vec<impl Into<Fraction>>>) -> Result<Vec<Vec<Poly>>> {
        let (twist, rows) = constant_rows(ring, matrix)?;
        let shifts = vec![0; rows.len()];
        let basis = self.accept(bases::nullspace(&twist, rows, &shifts, &self.inner)?);
        let scalar = |mut entry: Vec<Poly>| entry.pop().unwrap_or_else(|| ring.domain().zero());
        Ok(basis.into_iter().map(|row| row.entries.into_iter().map(scalar).collect()).collect())
    }

    /// The first row that depends on those before it. An image can only lose rank, so `None` is always proved.
    pub fn first_dependent_row(&self, ring: &Ring, matrix: &[Vec<Fraction>]) -> Result<Option<usize>> {
        // Pivots lie as far to the right as they can, so the first rows become the last columns.
        let column = |column: usize| matrix.iter().rev().map(|row| row[column].clone()).collect();
        let (twist, rows) = constant_rows(ring, (0..matrix.first().map_or(0, Vec::len)).map(column).collect())?;
        let problem = PopovProblem::form(rows, vec![0; matrix.len()]);
        let pivots = chooser::pivots(&twist, &problem, &self.inner.clone().certify(false))?.value;
        let leading = pivots.iter().rev().zip((0..matrix.len()).rev()).take_while(|(pivot, own)| pivot.column == *own);
        Ok(Some(leading.count()).filter(|&count| count < matrix.len()))
    }

    /// Runs `work` with an eliminator that takes its kernels from [`Self::kernel`].
    pub fn eliminating<T>(&self, ring: &Ring, end: End, work: impl FnOnce(&Eliminator) -> Result<T>) -> Result<T> {
        let kernel = |matrix| self.kernel(ring, matrix);
        work(&Eliminator { ring, end, one_step: self.options.one_step, kernel: &kernel })
    }
}

//! What a Popov form says about a system: its first-order form, its dimension, and the equation of one unknown.

use super::input::{self, scalar_matrix};
use crate::arith::Fraction;
use crate::arith::univariate::{Field, Generic, Polynomials};
use crate::control::{Error, Result, parallel_map};
use crate::eg::{Desingularized, monomial};
use crate::request::{Answer, Options, Part, Task, Value};
use crate::ring::{Delta, Matrix, Operator, Pivot, PopovProblem, Ring, Row};
use crate::tasks::{Solved, bases, chooser};

fn total_degree(pivots: &[Pivot]) -> usize {
    pivots.iter().map(|pivot| pivot.degree).sum()
}

/// The dimension of the part of the system's module that a power of σ annihilates. No function lies in it.
fn nilpotent_dimension(ring: &Ring, rows: &[Row], columns: usize, options: &Options) -> Result<(usize, bool)> {
    let (twist, mut shift) = (ring.twist()?, monomial(ring, 0, 1));
    if twist.images().is_none() {
        return Ok((0, true));
    }
    if let Delta::Inner(c) = twist.derivation() {
        shift = shift.plus(Operator::scalar(ring, c.clone()));
    }
    let (mut dimension, mut proved) = (0, true);
    loop {
        let diagonal = |i, j| if i == j { shift.clone() } else { Operator::default() };
        let rows = [rows, &Matrix::from_fn(ring, columns, columns, diagonal).to_rows()?].concat();
        let quotient = chooser::pivots(twist, &PopovProblem::form(rows, vec![0; columns]), options)?;
        proved &= quotient.proved;
        if std::mem::replace(&mut dimension, total_degree(&quotient.value)) == dimension {
            return Ok((dimension, proved));
        }
        shift = shift.times(&shift, ring)?;
    }
}

/// The new unknowns are the Xᵏ·yⱼ below the pivots, by column and then by power.
fn first_order_parts(ring: &Ring, form: &[Row], answer: Answer) -> Answer {
    let field = Generic(ring.domain());
    let degree = |column: usize| form[column].entries[column].len() - 1;
    let basis: Vec<(usize, usize)> = (0..form.len()).flat_map(|j| (0..degree(j)).map(move |k| (j, k))).collect();
    let coordinates = |(column, power): (usize, usize)| match basis.binary_search(&(column, power)) {
        Ok(place) => {
            let mut unit = field.zeros(basis.len());
            unit[place] = field.integer(1);
            unit
        }
        Err(_) => parallel_map(basis.iter(), |&(j, k)| match form[column].coefficient(j, k) {
            Some(c) => -Fraction::new(c.clone(), form[column].denominator.clone()),
            None => field.zero(),
        }),
    };
    let system = basis.iter().map(|&(column, power)| coordinates((column, power + 1))).collect();
    let back = (0..form.len()).map(|column| coordinates((column, 0))).collect();
    let forth = |i: usize, j| if basis[i].0 == j { monomial(ring, 0, basis[i].1 as i64) } else { Operator::default() };
    answer
        .with(Part::System, scalar_matrix(ring, basis.len(), system))
        .with(Part::ToFirstOrder, Value::Matrix(Matrix::from_fn(ring, basis.len(), form.len(), forth)))
        .with(Part::FromFirstOrder, scalar_matrix(ring, basis.len(), back))
}

/// The tasks `first-order` and `dimension`. The latter needs the pivots alone.
pub(super) fn convert(task: Task, input: &Matrix, options: &Options) -> Result<Answer> {
    let (ring, columns, rows) = (input.ring(), input.columns(), input::system(input, options)?.to_rows()?);
    let problem = PopovProblem::form(rows, vec![0; columns]);
    let Solved { value: (form, pivots), method, proved } = if task == Task::FirstOrder {
        bases::form(ring.twist()?, problem.rows.clone(), &problem.shifts, options)?.map(|form| {
            let pivots = form.iter().filter_map(|row| row.pivot(&problem.shifts)).collect();
            (Some(form), pivots)
        })
    } else {
        chooser::pivots(ring.twist()?, &problem, options)?.map(|pivots| (None, pivots))
    };
    if pivots.len() < columns {
        return Err(Desingularized::underdetermined(columns - pivots.len()));
    }
    let (nilpotent, certain) = nilpotent_dimension(ring, &problem.rows, columns, options)?;
    let answer = Answer::new(method, proved && certain);
    let answer = if let Some(form) = form { first_order_parts(ring, &form, answer) } else { answer };
    Ok(answer.with(Part::Dimension, Value::Integer((total_degree(&pivots) - nilpotent) as i64)))
}

pub(super) fn uncouple(input: &Matrix, options: &Options) -> Result<Answer> {
    let (ring, columns, unknown) = (input.ring(), input.columns(), options.unknown);
    if unknown >= columns {
        return Err(Error::bad_input(format!(
            "there is no unknown {unknown}: the system has {columns}, counted from 0"
        )));
    }
    let mut rows = input::system(input, options)?.to_rows()?;
    rows.iter_mut().for_each(|row| row.entries[unknown..].rotate_left(1));
    let solved = chooser::popov_basis(ring.twist()?, &PopovProblem::eliminating(rows, columns - 1, &[0]), options)?;
    let answer = solved.answer();
    let Some(row) = solved.value.into_iter().next() else {
        return Err(Error::no_such_object(format!(
            "the system is underdetermined: no equation holds for the unknown {unknown} alone"
        )));
    };
    let row = if options.primitive { row.numerators() } else { row };
    Ok(answer.with(Part::Operator, Value::Matrix(Matrix::from_rows(ring, 1, vec![row]))))
}

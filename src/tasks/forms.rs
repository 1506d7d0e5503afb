//! Normal forms, nullspaces and ranks.

use super::{bases, chooser, settings};
use crate::arith::Poly;
use crate::control::{Error, Result};
use crate::request::{Answer, Options, Part, Value};
use crate::ring::{Matrix, PopovProblem, Ring, Row};

/// The matrix of monic rows whose numerators are coprime, or on request of their numerators.
pub(super) fn basis_matrix(ring: &Ring, columns: usize, rows: Vec<Row>, options: &Options) -> Value {
    let rows = if options.primitive { rows.into_iter().map(Row::numerators).collect() } else { rows };
    Value::Matrix(Matrix::from_rows(ring, columns, rows))
}

/// Scales monic rows to coprime numerators, and the rows of their multiplier with them.
pub(super) fn make_primitive(form: &mut [Row], multiplier: &mut [Row]) {
    for (row, factors) in form.iter_mut().zip(multiplier) {
        factors.denominator = Poly::remove_content(row.entries.iter_mut().flatten()).expect("the row is not zero");
    }
}

pub(super) fn popov(input: &Matrix, shifts: &[i128], options: &Options) -> Result<Answer> {
    let (ring, rows) = (input.ring(), input.to_rows()?);
    let solved = if options.transformation {
        bases::form_with_multiplier(ring.twist()?, rows, shifts, options)?
    } else {
        bases::form(ring.twist()?, rows, shifts, options)?.map(|form| (form, Vec::new()))
    };
    let (answer, (mut form, mut multiplier)) = (solved.answer(), solved.value);
    let rank = form.len();
    if options.primitive {
        make_primitive(&mut form, &mut multiplier);
    }
    form.resize(input.rows(), Row::zero(ring.domain(), input.columns()));
    let answer = answer
        .with(Part::Form, basis_matrix(ring, input.columns(), form, options))
        .with(Part::Rank, Value::Integer(rank as i64));
    if !options.transformation {
        return Ok(answer);
    }
    Ok(answer.with(Part::Transformation, Value::Matrix(Matrix::from_rows(ring, input.rows(), multiplier))))
}

pub(super) fn nullspace(input: &Matrix, options: &Options) -> Result<Answer> {
    let shifts = settings::shifts(options, input.rows(), "row")?;
    let solved = bases::nullspace(input.ring().twist()?, input.to_rows()?, &shifts, options)?;
    Ok(solved.answer().with(Part::Basis, basis_matrix(input.ring(), input.rows(), solved.value, options)))
}

pub(super) fn rank(input: &Matrix, options: &Options) -> Result<Answer> {
    let problem = PopovProblem::form(input.to_rows()?, vec![0; input.columns()]);
    let solved = chooser::pivots(input.ring().twist()?, &problem, options)?;
    Ok(solved.answer().with(Part::Rank, Value::Integer(solved.value.len() as i64)))
}

pub(super) fn gcrd(inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    let (ring, columns) = (inputs[0].ring(), inputs[0].columns());
    let rows = inputs.iter().map(|input| input.to_rows()).collect::<Result<Vec<_>>>()?;
    let shifts = settings::shifts(options, columns, "column")?;
    let solved = bases::form(ring.twist()?, rows.into_iter().flatten().collect(), &shifts, options)?;
    Ok(solved.answer().with(Part::Form, basis_matrix(ring, columns, solved.value, options)))
}

pub(super) fn lclm(inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    let (ring, columns) = (inputs[0].ring(), inputs[0].columns());
    let mut rows = Vec::new();
    for (index, input) in inputs.iter().enumerate() {
        for row in input.to_rows()? {
            let block = |block: usize| match index == 0 || block + 1 == index {
                true => row.entries.clone(),
                false => vec![Vec::new(); columns],
            };
            rows.push(Row { entries: (0..inputs.len()).flat_map(block).collect(), denominator: ring.domain().one() });
        }
    }
    let shifts = settings::shifts(options, columns, "column")?;
    let problem = PopovProblem::eliminating(rows, (inputs.len() - 1) * columns, &shifts);
    let solved = chooser::popov_basis(ring.twist()?, &problem, options)?;
    Ok(solved.answer().with(Part::Form, basis_matrix(ring, columns, solved.value, options)))
}

pub(super) fn inverse(input: &Matrix, options: &Options) -> Result<Answer> {
    let (ring, shifts) = (input.ring(), vec![0; input.columns()]);
    if input.rows() < input.columns() {
        let answer = inverse(&input.opposite()?, options)?;
        let inverse = answer.matrices(Part::Inverse)[0].reversed_in(ring)?;
        return Ok(answer.with(Part::Inverse, Value::Matrix(inverse)));
    }
    let solved = bases::form_with_multiplier(ring.twist()?, input.to_rows()?, &shifts, options)?;
    let (answer, (form, mut multiplier)) = (solved.answer(), solved.value);
    if form.len() < input.columns() || form.iter().any(|row| row.degree() > Some(0)) {
        return Err(Error::no_such_object("the matrix has no inverse"));
    }
    multiplier.truncate(input.columns());
    Ok(answer.with(Part::Inverse, Value::Matrix(Matrix::from_rows(ring, input.rows(), multiplier))))
}

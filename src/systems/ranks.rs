//! The tasks that EG-eliminations answer: ranks, nullspaces and dependences, with one operator or several.

use super::context::{Context, Parts};
use super::input::{matrix_of, rows_of};
use super::kernels::{Nested, kernel};
use super::linearization::Linearization;
use crate::control::{Error, Result, parallel_map};
use crate::eg::{Eliminator, Vector, monomial};
use crate::request::{Answer, End, Method, Options, Part, Task, Value};
use crate::ring::{Delta, Matrix, Operator, PopovProblem};
use crate::tasks::{self, bases};

/// Refuses what EG-eliminations cannot answer as the other methods do.
fn require_shift(inputs: &[&Matrix], what: &str) -> Result<()> {
    inputs.iter().try_for_each(|input| input.to_rows().map(drop))?;
    if matches!(inputs[0].ring().twist()?.derivation(), Delta::Derivation(_)) {
        return Err(Error::unsupported(format!(
            "with a derivation the method `eg` finds {what} only up to a left factor: the task `eg` gives that"
        )));
    }
    Ok(())
}

pub(super) fn rank(context: &Context, input: &Matrix) -> Result<Parts> {
    let rank = if context.method == Method::Linearization {
        Linearization::new(context, input.ring(), rows_of(input)).reveal(false)?.0
    } else {
        let nested = Nested::new(input.ring())?;
        let mut rows = nested.forward(rows_of(input))?;
        context.eliminating(nested.ring(), End::Leading, |eliminator| eliminator.reveal(&mut rows, input.columns()))?
    };
    Ok(vec![(Part::Rank, Value::Integer(rank as i64))])
}

pub(super) fn nullspace(context: &Context, input: &Matrix) -> Result<Parts> {
    let (ring, options) = (input.ring(), context.options);
    let several = ring.generators().len() > 1;
    if !several {
        require_shift(&[input], "the nullspace")?;
    } else if options.shifts.is_some() {
        return Err(Error::unsupported("shifts need a ring with one operator"));
    }
    let kernel = kernel(context, input, options.columns)?;
    let basis = if options.columns {
        Matrix::from_fn(ring, input.columns(), kernel.len(), |i, j| kernel[j][i].clone())
    } else {
        matrix_of(ring, input.rows(), kernel)
    };
    if several {
        return Ok(vec![(Part::Basis, Value::Matrix(basis))]);
    }
    let normalizing = Options { method: Method::Direct, transformation: false, ..options.clone() };
    let form = tasks::run(Task::Popov, &[&basis], &normalizing)?;
    Ok(vec![(Part::Basis, Value::Matrix(form.matrices(Part::Form)[0].clone()))])
}

/// The X with X·A = B, if the Popov form of the kernel of [−B; A] begins with [I | X].
fn left_quotient(context: &Context, matrix: &Matrix, rhs: &Matrix) -> Result<Matrix> {
    let (ring, count, total) = (matrix.ring(), rhs.rows(), rhs.rows() + matrix.rows());
    let stack = matrix_of(ring, matrix.columns(), [rows_of(&rhs.negated()), rows_of(matrix)].concat());
    let kernel = matrix_of(ring, total, kernel(context, &stack, false)?);
    let shifts: Vec<i128> = (0..total).map(|column| if column < count { PopovProblem::FAR } else { 0 }).collect();
    let normalizing = Options { method: Method::Direct, ..context.options.clone() };
    let mut rows = bases::form(ring.twist()?, kernel.to_rows()?, &shifts, &normalizing)?.value;
    rows.retain(|row| row.pivot(&shifts).is_some_and(|pivot| pivot.column < count && pivot.degree == 0));
    if rows.len() < count {
        return Err(Error::no_such_object("there is no solution: B is no multiple of A"));
    }
    Ok(Matrix::from_rows(ring, matrix.rows(), rows.iter_mut().map(|row| row.split_off(count)).collect()))
}

pub(super) fn solve(context: &Context, matrix: &Matrix, rhs: &Matrix) -> Result<Parts> {
    require_shift(&[matrix, rhs], "a solution")?;
    let solution = match context.options.columns {
        false if matrix.columns() == rhs.columns() => left_quotient(context, matrix, rhs)?,
        true if matrix.rows() == rhs.rows() => {
            left_quotient(context, &matrix.opposite()?, &rhs.opposite()?)?.reversed_in(matrix.ring())?
        }
        _ => return Err(misfit(matrix, rhs)),
    };
    Ok(vec![(Part::Solution, Value::Matrix(solution))])
}

fn misfit(matrix: &Matrix, rhs: &Matrix) -> Error {
    Error::bad_input(format!("the shapes do not fit: {} and {}", matrix.shape(), rhs.shape()))
}

/// For each row b of the right-hand side, the row [X | d] with X·A = d·b. `form` holds the nonzero rows of [T·A | T].
fn dependences(
    nested: &Nested,
    eliminator: &Eliminator,
    form: &[Vector],
    size: usize,
    rhs: &Matrix,
) -> Result<Vec<Vector>> {
    let (columns, mut found) = (rhs.columns(), Vec::new());
    for (index, row) in rows_of(&rhs.negated()).into_iter().enumerate() {
        let own = [row, vec![Operator::default(); size], vec![monomial(rhs.ring(), 0, 0)]].concat();
        let mut rows: Vec<Vector> = form.iter().map(|row| [&row[..], &[Operator::default()]].concat()).collect();
        rows.append(&mut nested.forward(vec![own])?);
        if eliminator.reveal(&mut rows, columns)? > form.len() {
            return Err(Error::no_such_object(format!(
                "row {index} of the second matrix does not depend on the first matrix"
            )));
        }
        found.push(nested.backward(&rows[form.len()][columns..])?);
    }
    Ok(found)
}

/// The task `eg`.
pub(super) fn eliminate(context: &Context, inputs: &[&Matrix]) -> Result<Parts> {
    let (input, options, nested) = (inputs[0], context.options, Nested::new(inputs[0].ring())?);
    let (ring, size, columns) = (input.ring(), input.rows(), input.columns());
    if let Some(rhs) = inputs.get(1).filter(|rhs| rhs.columns() != columns) {
        return Err(misfit(input, rhs));
    }
    let tracked = options.transformation || inputs.len() > 1;
    let mut rows =
        nested.forward(if tracked { Eliminator::with_identity(ring, rows_of(input)) } else { rows_of(input) })?;
    let (rank, solved) = context.eliminating(nested.ring(), options.end, |eliminator| {
        let rank = eliminator.reveal(&mut rows, columns)?;
        Ok((rank, inputs.get(1).map(|rhs| dependences(&nested, eliminator, &rows[..rank], size, rhs)).transpose()?))
    })?;
    let mut form = parallel_map(rows.iter(), |row| nested.backward(row)).into_iter().collect::<Result<Vec<_>>>()?;
    let transformation: Vec<Vector> = form.iter_mut().map(|row| row.split_off(columns)).collect();
    let matrix = |columns, rows| Value::Matrix(matrix_of(ring, columns, rows));
    let mut parts = vec![(Part::Form, matrix(columns, form)), (Part::Rank, Value::Integer(rank as i64))];
    if options.transformation {
        let basis = transformation[rank..].to_vec();
        parts.extend([(Part::Transformation, matrix(size, transformation)), (Part::Basis, matrix(size, basis))]);
    }
    if let Some(mut solved) = solved {
        let factors: Vector = solved.iter_mut().filter_map(Vec::pop).collect();
        let diagonal = |i: usize, j| if i == j { factors[i].clone() } else { Operator::default() };
        let denominator = Value::Matrix(Matrix::from_fn(ring, factors.len(), factors.len(), diagonal));
        parts.extend([(Part::Solution, matrix(size, solved)), (Part::Denominator, denominator)]);
    }
    Ok(parts)
}

/// The route through FFreduce (Cheng 2003, section 4.2).
pub(super) fn by_ffreduce(inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    if options.end != End::Trailing || inputs.len() > 1 {
        return Err(Error::unsupported(
            "the method `fraction-free` takes one matrix, and makes its trailing coefficient regular",
        ));
    }
    tasks::run(Task::FullRankDecomposition, inputs, options)
}

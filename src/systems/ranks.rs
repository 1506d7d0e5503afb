//! Ranks, kernels and dependences by EG-eliminations, in rings with one operator or several.

use super::context::{Context, Parts};
use super::input::{matrix_of, rows_of};
use crate::control::{Error, Result, parallel_map};
use crate::eg::{Eliminator, Laurent, Vector, Weyl, cleared, left_multiple, monomial, primitive, span};
use crate::request::{Answer, End, Method, Options, Part, Task, Value};
use crate::ring::{Matrix, Operator, PopovProblem, Ring, Term};
use crate::tasks::{self, bases};

/// The way from a ring to nested Laurent polynomials, and back.
struct Nested {
    laurent: Laurent,
    weyl: Weyl,
}

impl Nested {
    fn new(ring: &Ring) -> Result<Self> {
        let laurent = Laurent::new(ring)?;
        Ok(Self { weyl: Weyl::new(&laurent.target)?, laurent })
    }

    fn ring(&self) -> &Ring {
        &self.weyl.target
    }

    /// The images of the rows, each times a scalar.
    fn forward(&self, rows: Vec<Vector>) -> Result<Vec<Vector>> {
        let image = |row: Vector| {
            let row = cleared(&self.laurent.target, self.laurent.forward(&row)?);
            Ok(if self.weyl.derivations.is_empty() { row } else { self.weyl.forward(&row) })
        };
        parallel_map(rows.into_iter(), image).into_iter().collect()
    }

    /// The preimage of a row, times a unit of the Laurent ring.
    fn backward(&self, row: &[Operator]) -> Result<Vector> {
        self.laurent.backward(&self.laurent.with_preimage(self.weyl.backward(row)?)?)
    }

    /// The map Σ c·Xᵏ ↦ Σ X⁻ᵏ·c. It reverses products, and is its own inverse.
    fn mirrored(&self, entry: &Operator) -> Result<Operator> {
        let mut terms = Vec::new();
        for Term { powers, coefficient } in entry.terms() {
            let step = |own: Operator, (index, power): (usize, &i64)| own.stepped(self.ring(), index, -power);
            let scalar = Operator::scalar(self.ring(), coefficient.clone());
            terms.extend(powers.iter().enumerate().try_fold(scalar, step)?.into_terms());
        }
        Ok(Operator::from_terms(terms))
    }

    /// For each operator of the Laurent ring, the sign of the powers that polynomials have.
    fn signs(&self) -> Vec<i64> {
        let mut signs = self.laurent.signs.clone();
        self.weyl.derivations.iter().for_each(|&index| signs[self.weyl.place(index)] = -1);
        signs.truncate(self.ring().generators().len());
        signs
    }

    /// Polynomial vectors that are a basis of the left kernel, or of the right one, over the skew field of fractions.
    ///
    /// With one shift every step is unimodular, so they are a basis over Laurent polynomials. To make their constant
    /// coefficients independent then gives a basis over polynomials.
    fn kernel(&self, context: &Context, matrix: &Matrix, right: bool) -> Result<Vec<Vector>> {
        let (ring, mut signs) = (self.ring(), self.signs());
        let (rows, columns) = if right {
            let rows = self.forward(rows_of(matrix))?;
            let column = |column: usize| rows.iter().map(|row| self.mirrored(&row[column])).collect();
            signs.iter_mut().for_each(|sign| *sign = -*sign);
            (Eliminator::with_identity(ring, (0..matrix.columns()).map(column).collect::<Result<_>>()?), matrix.rows())
        } else {
            (self.forward(Eliminator::with_identity(matrix.ring(), rows_of(matrix)))?, matrix.columns())
        };
        let end = if signs[0] > 0 { End::Trailing } else { End::Leading };
        let kernel = context.eliminating(ring, end, |eliminator| {
            let mut rows = rows;
            let (rank, count) = (eliminator.reveal(&mut rows, columns)?, rows.len());
            let mut kernel: Vec<Vector> = rows.drain(rank..).map(|mut row| row.split_off(columns)).collect();
            eliminator.reveal(&mut kernel, count)?;
            Ok(kernel)
        })?;
        let polynomial = |mut row: Vector| {
            for (index, &sign) in signs.iter().enumerate() {
                let power = span(&row, index).map_or(0, |(low, high)| if sign > 0 { low } else { high });
                row = left_multiple(ring, index, -power, row)?;
            }
            if right {
                return self.backward(&row.iter().map(|entry| self.mirrored(entry)).collect::<Result<Vector>>()?);
            }
            Ok(primitive(matrix.ring(), self.backward(&row)?))
        };
        kernel.into_iter().map(polynomial).collect()
    }

    /// Refuses what EG-eliminations cannot answer as the other methods do.
    fn require_shift(&self, inputs: &[&Matrix], what: &str) -> Result<()> {
        inputs.iter().try_for_each(|input| input.to_rows().map(drop))?;
        if self.weyl.derivations.is_empty() {
            return Ok(());
        }
        Err(Error::unsupported(format!(
            "with a derivation the method `eg` finds {what} only up to a left factor: the task `eg` gives that"
        )))
    }
}

pub(super) fn rank(context: &Context, input: &Matrix) -> Result<Parts> {
    let nested = Nested::new(input.ring())?;
    let mut rows = nested.forward(rows_of(input))?;
    let rank =
        context.eliminating(nested.ring(), End::Leading, |eliminator| eliminator.reveal(&mut rows, input.columns()))?;
    Ok(vec![(Part::Rank, Value::Integer(rank as i64))])
}

pub(super) fn nullspace(context: &Context, input: &Matrix) -> Result<Parts> {
    let (ring, options, nested) = (input.ring(), context.options, Nested::new(input.ring())?);
    let several = ring.generators().len() > 1;
    if !several {
        nested.require_shift(&[input], "the nullspace")?;
    } else if options.shifts.is_some() {
        return Err(Error::unsupported("shifts need a ring with one operator"));
    }
    let kernel = nested.kernel(context, input, options.columns)?;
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
    let kernel = matrix_of(ring, total, Nested::new(ring)?.kernel(context, &stack, false)?);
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
    Nested::new(matrix.ring())?.require_shift(&[matrix, rhs], "a solution")?;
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

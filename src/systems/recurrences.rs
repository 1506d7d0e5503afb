//! Recurrence systems with a regular leading or trailing matrix.

use rug::Integer;

use super::context::{Context, Parts};
use super::input::{self, matrix_of, scalar_matrix};
use crate::arith::univariate::Index;
use crate::control::{Error, Result};
use crate::eg::{Desingularized, Laurent, Vector, evaluated, index_of, machine_integer, span};
use crate::request::{End, Part, Value};
use crate::ring::{Matrix, Operator, Ring};

/// A recurrence system in plain shifts. Each row ends in the negative of its right-hand side.
pub(super) struct Recurrence {
    pub laurent: Laurent,
    pub index: Index,
    pub rows: Vec<Vector>,
    pub columns: usize,
}

impl Recurrence {
    pub fn new(context: &Context, input: &Matrix, rhs: Option<&Matrix>) -> Result<Self> {
        let laurent = Laurent::new(input.ring())?;
        let (index, system) = (index_of(&laurent.target)?, input::system(input, context.options)?);
        if let Some(rhs) = rhs.filter(|rhs| rhs.columns() != 1) {
            return Err(Error::bad_input(format!("the right-hand side must be one column, not {}", rhs.shape())));
        }
        let zero = Matrix::from_fn(input.ring(), system.rows(), 1, |_, _| Operator::default());
        let rows = input::augmented(&system, Some(rhs.unwrap_or(&zero)))?;
        let rows = rows.iter().map(|row| laurent.forward(row)).collect::<Result<_>>()?;
        Ok(Self { laurent, index, rows, columns: system.columns() })
    }

    pub fn desingularized(&self, context: &Context, end: End, start: Option<i64>) -> Result<Desingularized> {
        context.eliminating(&self.laurent.target, end, |eliminator| {
            Desingularized::new(eliminator, &self.index, self.rows.clone(), self.columns, start)
        })
    }
}

/// The indices, rising, at which the regular matrix is singular.
pub(super) fn singular_points(
    context: &Context,
    ring: &Ring,
    index: &Index,
    system: &Desingularized,
) -> Result<Vec<Integer>> {
    let scalar = |entry: &Operator| Desingularized::function(ring, entry).into_parts().0;
    let matrix = system.extreme_matrix().iter().map(|row| row.iter().map(scalar).collect()).collect();
    let mut points: Vec<Integer> =
        context.singularities(ring, matrix)?.iter().flat_map(|poly| index.zeros(poly)).collect();
    points.sort();
    points.dedup();
    Ok(points)
}

pub(super) fn desingularize(context: &Context, inputs: &[&Matrix]) -> Result<Parts> {
    let (ring, options) = (inputs[0].ring(), context.options);
    let recurrence = Recurrence::new(context, inputs[0], inputs.get(1).copied())?;
    let Recurrence { laurent, index, columns, .. } = &recurrence;
    let start = options.start.map(|start| machine_integer(&start.into(), "the first index")).transpose()?;
    let system = recurrence.desingularized(context, options.end, start)?;
    let mut points = singular_points(context, &laurent.target, index, &system)?;
    points.retain(|n| system.start.is_none_or(|start| *n >= start));
    let points = points.iter().map(|n| machine_integer(n, "the singular point")).collect::<Result<_>>()?;
    // Every row stays within the powers of the input, so it has a preimage.
    let sides = |row: &Vector| -> Result<(Vector, _)> {
        Ok((laurent.backward(&row[..*columns])?, -Desingularized::function(ring, &row[*columns])))
    };
    let (rows, rhs): (Vec<_>, Vec<_>) = system.rows.iter().map(sides).collect::<Result<_>>()?;
    let (mut constraints, mut places) = (Vec::new(), Vec::new());
    for (n, row) in &system.constraints {
        let (mut operators, value) = sides(row)?;
        if span(&operators, 0).is_some() || !value.is_zero() {
            operators.push(Operator::scalar(ring, value));
            constraints.push(evaluated(index, &operators, *n));
            places.push(*n);
        }
    }
    let mut parts = vec![
        (Part::System, Value::Matrix(matrix_of(ring, *columns, rows))),
        (Part::Rhs, scalar_matrix(ring, 1, rhs.into_iter().map(|value| vec![value]).collect())),
        (Part::SingularPoints, Value::Integers(points)),
        (Part::Constraints, Value::Matrix(matrix_of(ring, columns + 1, constraints))),
        (Part::ConstraintPoints, Value::Integers(places)),
    ];
    parts.extend(system.start.map(|start| (Part::Start, Value::Integer(start))));
    Ok(parts)
}

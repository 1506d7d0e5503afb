//! Kernels of matrices with one operator or several, on either side.

use super::Context;
use super::input::rows_of;
use super::linearization::Linearization;
use crate::control::{Result, parallel_map};
use crate::eg::{Eliminator, Laurent, Vector, Weyl, cleared, left_multiple, primitive, span};
use crate::request::{End, Method};
use crate::ring::{Delta, Matrix, Operator, Ring, Term};

/// The way from a ring to nested Laurent polynomials, and back.
pub(super) struct Nested {
    laurent: Laurent,
    weyl: Weyl,
}

impl Nested {
    pub fn new(ring: &Ring) -> Result<Self> {
        let laurent = Laurent::new(ring)?;
        Ok(Self { weyl: Weyl::new(&laurent.target)?, laurent })
    }

    pub fn ring(&self) -> &Ring {
        &self.weyl.target
    }

    /// The images of the rows, each times a scalar.
    pub fn forward(&self, rows: Vec<Vector>) -> Result<Vec<Vector>> {
        let image = |row: Vector| Ok(self.weyl.forward(&cleared(&self.laurent.target, self.laurent.forward(&row)?)));
        parallel_map(rows.into_iter(), image).into_iter().collect()
    }

    /// The preimage of a row, times a unit of the Laurent ring.
    pub fn backward(&self, row: &[Operator]) -> Result<Vector> {
        self.laurent.backward(&self.laurent.with_preimage(self.weyl.backward(row)?)?)
    }
}

fn derives(ring: &Ring, generator: usize) -> bool {
    *ring.generators()[generator].twist.derivation() != Delta::Zero
}

/// The map that negates derivations, inverts shifts and reverses products. It is its own inverse.
fn mirrored(ring: &Ring, entry: &Operator) -> Result<Operator> {
    let step = |own: Operator, (index, &power): (usize, &i64)| match derives(ring, index) {
        true if power % 2 == 1 => own.negated().stepped(ring, index, power),
        true => own.stepped(ring, index, power),
        false => own.stepped(ring, index, -power),
    };
    let mut terms = Vec::new();
    for Term { powers, coefficient } in entry.terms() {
        let scalar = Operator::scalar(ring, coefficient.clone());
        terms.extend(powers.iter().enumerate().try_fold(scalar, step)?.into_terms());
    }
    Ok(Operator::from_terms(terms))
}

/// The left kernel by EG-eliminations, with independent coefficients at one end.
fn eliminated(context: &Context, ring: &Ring, rows: Vec<Vector>, end: End) -> Result<Vec<Vector>> {
    let (nested, count, columns) = (Nested::new(ring)?, rows.len(), rows.first().map_or(0, Vec::len));
    let mut rows = nested.forward(Eliminator::with_identity(ring, rows))?;
    context.eliminating(nested.ring(), end, |eliminator| {
        let rank = eliminator.reveal(&mut rows, columns)?;
        let mut kernel: Vec<Vector> = rows.drain(rank..).map(|mut row| row.split_off(columns)).collect();
        eliminator.reveal(&mut kernel, count)?;
        kernel.iter().map(|row| nested.backward(row)).collect()
    })
}

/// Polynomial vectors that are a basis of the left kernel, or of the right one, over the skew field of fractions.
///
/// With one shift every step of EG is unimodular, so they are a basis over Laurent polynomials. Since their constant
/// coefficients are independent, they are one over polynomials too.
pub(super) fn kernel(context: &Context, matrix: &Matrix, right: bool) -> Result<Vec<Vector>> {
    let laurent = Laurent::new(matrix.ring())?;
    let ring = &laurent.target;
    let mut rows = rows_of(matrix).iter().map(|row| laurent.forward(row)).collect::<Result<Vec<_>>>()?;
    if right {
        let column = |column: usize| rows.iter().map(|row| mirrored(ring, &row[column])).collect();
        rows = (0..matrix.columns()).map(column).collect::<Result<_>>()?;
    }
    let rising = |generator: usize| (laurent.signs[generator] > 0) != right;
    let kernel = match context.method {
        Method::Linearization => Linearization::new(context, ring, rows).reveal(true)?.1,
        _ => eliminated(context, ring, rows, if rising(0) { End::Trailing } else { End::Leading })?,
    };
    let polynomial = |mut row: Vector| {
        for index in (0..ring.generators().len()).filter(|&index| !derives(ring, index)) {
            let power = span(&row, index).map_or(0, |(low, high)| if rising(index) { low } else { high });
            // Without an inverse, a common power of a shift stays.
            if power < 0 || ring.generators()[index].twist.inverse_sigma().is_some() {
                row = left_multiple(ring, index, -power, row)?;
            }
        }
        let row = primitive(ring, row);
        laurent.backward(&if right {
            row.iter().map(|entry| mirrored(ring, entry)).collect::<Result<_>>()?
        } else {
            row
        })
    };
    kernel.into_iter().map(polynomial).collect()
}

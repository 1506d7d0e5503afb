//! The anti-isomorphisms that turn questions about columns into questions about rows.

use super::{Generator, Matrix, Operator, Ring};
use crate::control::{Result, parallel_map};

impl Matrix {
    /// The transposed matrix over the opposite ring, with Σ Xᵏ·aₖ for each entry Σ aₖ·Xᵏ.
    /// It reverses products and keeps degrees, and a monic entry stays monic. [`Self::reversed_in`] undoes it.
    pub(crate) fn opposite(&self) -> Result<Matrix> {
        let ring = self.ring();
        let generator = Generator { name: ring.generators()[0].name.clone(), twist: ring.twist()?.opposite()? };
        self.reversed_in(&Ring::new(ring.variables().map(str::to_owned).collect(), vec![generator])?)
    }

    /// The transposed matrix with Σ Xᵏ·aₖ in `target` for each entry Σ aₖ·Xᵏ.
    pub(crate) fn reversed_in(&self, target: &Ring) -> Result<Matrix> {
        let entries = parallel_map(0..self.entries().len(), |index| {
            // Horner's rule, from the highest power down.
            let entry = self.entry(index % self.rows(), index / self.rows());
            let (mut sum, mut reached) = (Operator::default(), entry.degree().unwrap_or(0));
            for term in entry.terms() {
                let constant = Operator::scalar(target, term.coefficient.clone());
                sum = sum.stepped(target, 0, reached - term.powers[0])?.plus(constant);
                reached = term.powers[0];
            }
            sum.stepped(target, 0, reached)
        });
        Ok(Matrix::new(target, self.columns(), self.rows(), entries.into_iter().collect::<Result<_>>()?))
    }
}

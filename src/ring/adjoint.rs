//! The anti-isomorphisms that turn questions about columns into questions about rows.

use super::{Matrix, Operator, Ring, Term};
use crate::control::{Result, parallel_map};

impl Matrix {
    /// The transposed matrix over the opposite ring, with Σ Xᵏ·aₖ for each entry Σ aₖ·Xᵏ.
    /// It reverses products and keeps degrees, and a monic entry stays monic. [`Self::reversed_in`] undoes it.
    pub(crate) fn opposite(&self) -> Result<Matrix> {
        self.reversed_in(&self.ring().with_twist(self.ring().twist()?.opposite()?))
    }

    /// The transposed matrix of adjoint operators, in a ring that has a description.
    pub(crate) fn adjoint_matrix(&self) -> Result<Matrix> {
        let (twist, factor) = self.ring().twist()?.adjoint()?;
        let scale = |term: &Term| {
            // The factor is 1 wherever powers can be negative.
            let scale = factor.pow(term.powers[0].try_into().unwrap_or(u32::MAX));
            Term { powers: term.powers.clone(), coefficient: &scale * &term.coefficient }
        };
        let scaled = |i, j| Operator::from_terms(self.entry(i, j).terms().iter().map(scale).collect());
        Matrix::from_fn(self.ring(), self.rows(), self.columns(), scaled).reversed_in(&self.ring().with_twist(twist))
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

//! Lagrange interpolation at any distinct points, along the tree of their products (Borodin and Moenck 1974).

use super::Multiplier;
use crate::arith::dense;
use crate::arith::vector::VectorField;

pub(super) struct Tree<W> {
    root: Node<W>,
    /// 1 over the derivative of the root's polynomial, at each point.
    weights: Vec<W>,
}

struct Node<W> {
    /// The monic polynomial whose roots are the node's points.
    vanishing: Vec<W>,
    halves: Option<Box<[Node<W>; 2]>>,
}

impl<W: Copy + Into<u64>> Node<W> {
    fn new<F: VectorField<Word = W>>(kernels: &F, multiplier: &Multiplier<F>, points: &[W]) -> Self {
        if let [only] = *points {
            return Self { vanishing: vec![F::word(kernels.scalars().neg(only.into())), F::word(1)], halves: None };
        }
        let (left, right) = points.split_at(points.len().next_power_of_two() / 2);
        let halves = [left, right].map(|half| Self::new(kernels, multiplier, half));
        Self { vanishing: multiplier.product(&halves[0].vanishing, &halves[1].vanishing), halves: Some(halves.into()) }
    }

    /// Turns the rows yᵢ into the coefficients of Σ yᵢ·vanishing/(x − pointᵢ).
    fn combine<F: VectorField<Word = W>>(&self, multiplier: &Multiplier<F>, rows: &mut [W], width: usize) {
        let Some([left, right]) = self.halves.as_deref() else { return };
        let (first, second) = rows.split_at_mut((left.vanishing.len() - 1) * width);
        left.combine(multiplier, first, width);
        right.combine(multiplier, second, width);
        let terms = [(&right.vanishing[..], &*first), (&left.vanishing[..], &*second)];
        let sum = multiplier.combination(&terms, width, self.vanishing.len() - 1);
        rows.copy_from_slice(&sum);
    }
}

impl<W: Copy + Into<u64>> Tree<W> {
    pub fn new<F: VectorField<Word = W>>(kernels: &F, multiplier: &Multiplier<F>, points: &[W]) -> Self {
        let root = Node::new(kernels, multiplier, points);
        let mut weights = dense::evaluate_all(kernels, &dense::derivative(kernels, &root.vanishing), points);
        dense::invert_all(kernels, &mut weights).expect("the points are distinct");
        Self { root, weights }
    }

    pub fn interpolate<F: VectorField<Word = W>>(&self, kernels: &F, multiplier: &Multiplier<F>, rows: &mut [W]) {
        let width = rows.len() / self.weights.len();
        rows.chunks_mut(width).zip(&self.weights).for_each(|(row, &weight)| dense::scale(kernels, row, weight.into()));
        self.root.combine(multiplier, rows, width);
    }
}

//! The truncated Fourier transform (van der Hoeven 2004), on a coset of the roots of unity.
//!
//! The points are the leaves of a tree. Node `index` of the level with 2h leaves a node stands for x^2h − w², where
//! w = start^h·root[index], and its children for x^h − w and x^h + w.

use crate::arith::dense;
use crate::arith::vector::VectorField;
use crate::control::{checkpoint, reserve};

struct Node<F: VectorField> {
    twiddle: u64,
    inverse: u64,
    forward: F::Factor,
    backward: F::Factor,
}

pub(super) struct Fourier<'a, F: VectorField> {
    kernels: &'a F,
    /// By log₂ h, then by index.
    levels: Vec<Vec<Node<F>>>,
}

impl<'a, F: VectorField> Fourier<'a, F> {
    /// The transform and its points, unless the field lacks the roots of unity.
    pub fn new(kernels: &'a F, count: usize, start: u64) -> Option<(Self, Vec<u64>)> {
        let field = kernels.scalars();
        let p = field.modulus();
        let depth = count.max(2).next_power_of_two().ilog2();
        if depth > (p - 1).trailing_zeros() {
            return None;
        }
        reserve(96 * count);
        let non_square = (2..p).find(|&x| field.pow(x, (p - 1) / 2) != 1)?;
        let mut roots = vec![[1, 1]];
        for order in 2..=depth {
            let root = field.pow(non_square, (p - 1) >> order);
            let inverse = field.inv(root);
            let more: Vec<_> = roots.iter().map(|&[a, b]| [field.mul(a, root), field.mul(b, inverse)]).collect();
            roots.extend(more);
        }
        let mut scale = [start, field.inv(start)];
        let mut levels: Vec<Vec<Node<F>>> = Vec::new();
        for level in 0..depth {
            let node = |&[root, inverse]: &[u64; 2]| {
                let (twiddle, inverse) = (field.mul(root, scale[0]), field.mul(inverse, scale[1]));
                Node { twiddle, inverse, forward: kernels.factor(twiddle), backward: kernels.factor(inverse) }
            };
            levels.push(roots[..count.div_ceil(2 << level)].iter().map(node).collect());
            scale = scale.map(|x| field.mul(x, x));
        }
        let points = levels[0].iter().flat_map(|node| [node.twiddle, field.neg(node.twiddle)]).take(count).collect();
        Some((Self { kernels, levels }, points))
    }

    /// The rows of values at the first `count` points, from rows of coefficients of which the last may be short.
    pub fn evaluate(&self, coefficients: &[F::Word], width: usize, count: usize) -> Vec<F::Word> {
        let size = coefficients.len().div_ceil(width).max(count).next_power_of_two();
        reserve(size.saturating_mul(width).saturating_mul(size_of::<F::Word>()));
        let mut values = Vec::with_capacity(size * width);
        values.extend_from_slice(coefficients);
        values.resize(size * width, F::word(0));
        self.forward(&mut values, width, size.ilog2() as usize, 0, count);
        values.truncate(count * width);
        values
    }

    /// The rows of values at the 2^depth leaves of a node, of which only the first `count` need be right.
    pub fn evaluate_node(
        &self,
        rows: &[F::Word],
        width: usize,
        (depth, index): (usize, usize),
        count: usize,
    ) -> Vec<F::Word> {
        let twiddle = self.levels[depth - 1][index].twiddle;
        let mut values =
            dense::folded(self.kernels, rows, width << depth, self.kernels.scalars().mul(twiddle, twiddle));
        self.forward(&mut values, width, depth, index, count.min(1 << depth));
        values
    }

    pub fn interpolate(&self, rows: &mut [F::Word], width: usize) {
        self.truncated_backward(rows, width, self.levels.len(), 0);
    }

    /// From 2^depth coefficients to the values at the first `count` leaves of a node.
    fn forward(&self, rows: &mut [F::Word], width: usize, depth: usize, index: usize, count: usize) {
        let Some(level) = depth.checked_sub(1) else { return };
        checkpoint(rows.len());
        let (node, half) = (&self.levels[level][index], 1 << level);
        let (low, high) = rows.split_at_mut(half * width);
        if count > half {
            self.kernels.butterfly(low, high, node.forward);
            self.forward(high, width, level, 2 * index + 1, count - half);
        } else {
            self.kernels.add_multiple(low, node.forward, high);
        }
        self.forward(low, width, level, 2 * index, count.min(half));
    }

    /// From the values at all leaves of a node to 2^depth times the coefficients.
    fn backward(&self, rows: &mut [F::Word], depth: usize, index: usize) {
        let level = depth - 1;
        let (low, high) = rows.split_at_mut(rows.len() / 2);
        if level > 0 {
            checkpoint(low.len());
            self.backward(low, level, 2 * index);
            self.backward(high, level, 2 * index + 1);
        }
        self.kernels.inverse_butterfly(low, high, self.levels[level][index].backward);
    }

    /// From the values at the first leaves of a node to as many coefficients.
    fn truncated_backward(&self, rows: &mut [F::Word], width: usize, depth: usize, index: usize) {
        let (kernels, field, count) = (self.kernels, self.kernels.scalars(), rows.len() / width);
        if count <= 1 {
            return;
        }
        let (level, one_half) = (depth - 1, field.modulus().div_ceil(2));
        if count == 1 << depth {
            self.backward(rows, depth, index);
            return kernels.rescale(rows, kernels.factor(field.pow(one_half, depth as u64)));
        }
        if count <= 1 << level {
            return self.truncated_backward(rows, width, level, 2 * index);
        }
        // f = low + (x^h − w)·high, and x^h − w is −2w at every leaf of the second child.
        let node = &self.levels[level][index];
        let (low, high) = rows.split_at_mut(width << level);
        self.truncated_backward(low, width, level, 2 * index);
        reserve(size_of_val(low));
        let mut known = low.to_vec();
        self.forward(&mut known, width, level, 2 * index + 1, count - (1 << level));
        kernels.inverse_butterfly(&mut known, high, kernels.factor(field.mul(node.inverse, one_half)));
        self.truncated_backward(high, width, level, 2 * index + 1);
        kernels.add_multiple(low, kernels.factor(field.neg(node.twiddle)), high);
    }
}

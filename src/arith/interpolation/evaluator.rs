//! The values of many long polynomials, point after point. The points of a Fourier axis are done a block at a time.

use super::fourier::Fourier;
use crate::arith::dense;
use crate::arith::vector::VectorField;

/// A block has about this part of the polynomials' length, which keeps it in the cache.
const FOLDS: usize = 4;

pub(crate) struct Evaluator<'a, F: VectorField> {
    kernels: &'a F,
    /// The transform with its points, and log₂ of the points in a block.
    fourier: Option<(&'a Fourier<'a, F>, &'a [u64], usize)>,
    rows: &'a [F::Word],
    width: usize,
    /// The rows of values of one block, or of one other point.
    values: Vec<F::Word>,
    block: Option<usize>,
    /// The point that is likely to be asked for.
    next: usize,
}

impl<'a, F: VectorField> Evaluator<'a, F> {
    pub(super) fn new(
        kernels: &'a F,
        fourier: Option<(&'a Fourier<'a, F>, &'a [u64])>,
        rows: &'a [F::Word],
        width: usize,
    ) -> Self {
        let depth = |count: usize| count.min(rows.len() / width / FOLDS).max(2).next_power_of_two().ilog2() as usize;
        let fourier = fourier.map(|(fourier, points)| (fourier, points, depth(points.len())));
        Self { kernels, fourier, rows, width, values: Vec::new(), block: None, next: 0 }
    }

    /// The value of each polynomial. It is cheap for the points of the axis, if they come in their order.
    pub fn at(&mut self, x: u64) -> &[F::Word] {
        let found = self.fourier.and_then(|(fourier, points, depth)| {
            let guess = Some(self.next).filter(|&next| points.get(next) == Some(&x));
            Some((fourier, points.len(), depth, guess.or_else(|| points.iter().position(|&own| own == x))?))
        });
        let Some((fourier, count, depth, index)) = found else {
            (self.values, self.block) = (dense::folded(self.kernels, self.rows, self.width, x), None);
            return &self.values;
        };
        let (block, first) = (index >> depth, index >> depth << depth);
        if self.block.replace(block) != Some(block) {
            self.values = fourier.evaluate_node(self.rows, self.width, (depth, block), count - first);
        }
        self.next = index + 1;
        &self.values[(index - first) * self.width..][..self.width]
    }
}

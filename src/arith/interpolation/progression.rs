//! Newton interpolation at an arithmetic progression. It is quadratic, and needs nothing of the field.

use crate::arith::dense;
use crate::arith::vector::VectorField;
use crate::control::{checkpoint, reserve};

pub(super) fn interpolate<F: VectorField>(kernels: &F, points: &[u64], rows: &mut [F::Word], width: usize) {
    let (field, length) = (kernels.scalars(), rows.len());
    let count = length / width;
    reserve(size_of_val(rows));
    let mut old = rows.to_vec();
    let minus_one = kernels.factor(field.neg(1));
    for start in (width..length).step_by(width) {
        checkpoint(length - start);
        old[start..].copy_from_slice(&rows[start - width..length - width]);
        kernels.add_multiple(&mut rows[start..], minus_one, &old[start..]);
    }
    // Row k holds the k-th difference, which is k!·stepᵏ times the divided difference.
    let mut product = 1;
    let mut divisors: Vec<F::Word> = (1..count)
        .map(|k| {
            product = field.mul(product, field.sub(points[k], points[0]));
            F::word(product)
        })
        .collect();
    dense::invert_all(kernels, &mut divisors).expect("the points are distinct");
    for (row, &inverse) in rows.chunks_mut(width).skip(1).zip(&divisors) {
        kernels.rescale(row, kernels.factor(inverse.into()));
    }
    for k in (0..count.saturating_sub(1)).rev() {
        let next = (k + 1) * width;
        checkpoint(length - next);
        old[next..].copy_from_slice(&rows[next..]);
        kernels.add_multiple(&mut rows[k * width..], kernels.factor(field.neg(points[k])), &old[next..]);
    }
}

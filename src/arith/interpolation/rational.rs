//! Rational function reconstruction, by the extended Euclidean algorithm.

use crate::arith::dense;
use crate::arith::vector::VectorField;

/// The first pair (numerator, denominator) that `accept` takes, among those of the remainder sequence. Each has
/// numerator ≡ denominator·residue, and every such fraction whose degrees add up to less than the modulus' is one.
pub(crate) fn reconstruct_fraction<F: VectorField>(
    kernels: &F,
    residue: Vec<F::Word>,
    modulus: &[F::Word],
    accept: impl Fn(&[F::Word], &[F::Word]) -> bool,
) -> Option<[Vec<F::Word>; 2]> {
    let (mut previous, mut remainder) = (modulus.to_vec(), dense::trimmed(residue));
    let (mut previous_cofactor, mut cofactor) = (Vec::new(), vec![F::word(1)]);
    while !remainder.is_empty() {
        if accept(&remainder, &cofactor) {
            return Some([remainder, cofactor]);
        }
        let (quotient, next) = dense::div_rem(kernels, previous, &remainder);
        previous_cofactor.resize(quotient.len() + cofactor.len() - 1, F::word(0));
        for (power, &c) in quotient.iter().enumerate() {
            kernels.add_multiple(
                &mut previous_cofactor[power..],
                kernels.factor(kernels.scalars().neg(c.into())),
                &cofactor,
            );
        }
        (previous, remainder) = (remainder, next);
        (previous_cofactor, cofactor) = (cofactor, previous_cofactor);
    }
    None
}

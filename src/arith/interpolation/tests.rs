use super::*;
use crate::arith::vector::with_kernels;
use crate::arith::{PrimeField, Random, dense};

fn round_trip<F: VectorField>(kernels: &F) {
    let (field, mut random) = (kernels.scalars(), Random::seeded(5));
    let mut poly = |length: usize| -> Vec<F::Word> {
        (0..length).map(|_| F::word(1 + random.below(field.modulus() - 1))).collect()
    };
    for axis in [Axis::new(kernels, 200, 12345, 77), Axis::through(kernels, (0..200).map(|k| k * k + 5).collect())] {
        let values = |f: &[F::Word], count: usize| -> Vec<F::Word> {
            axis.points()[..count].iter().map(|&x| F::word(dense::evaluate(kernels, f, x))).collect()
        };
        for count in (1..40).chain([64, 65, 127, 200]) {
            let (f, g) = (poly(count), poly(count));
            assert_eq!(axis.evaluate(&f, count), values(&f, count));
            let interleave =
                |f: &[F::Word], g: &[F::Word]| -> Vec<_> { f.iter().zip(g).flat_map(|(&a, &b)| [a, b]).collect() };
            let mut rows = interleave(&values(&f, count), &values(&g, count));
            axis.interpolate(&mut rows, 2);
            assert_eq!(rows, interleave(&f, &g));

            let (top, bottom) = (poly(count - count / 3), poly(count / 3 + 1));
            let quotient = |(a, b): (F::Word, F::Word)| F::word(field.mul(a.into(), field.inv(b.into())));
            let mut residue: Vec<_> =
                values(&top, count).into_iter().zip(values(&bottom, count)).map(quotient).collect();
            axis.interpolate(&mut residue, 1);
            let [numerator, denominator] =
                reconstruct_fraction(kernels, residue, &axis.vanishing(count), |r, _| r.len() <= top.len()).unwrap();
            assert_eq!(dense::mul(kernels, &numerator, &bottom), dense::mul(kernels, &denominator, &top));
        }
    }
}

#[test]
fn interpolation_and_reconstruction_undo_evaluation() {
    for p in [167772161, 1073741789, 4179340454199820289] {
        with_kernels!(PrimeField::new(p), |kernels| round_trip(kernels));
    }
}

#[test]
fn long_polynomials_have_their_values_on_and_off_an_axis() {
    with_kernels!(PrimeField::new(167772161), |kernels| {
        fn check<F: VectorField>(kernels: &F, axis: &Axis<F>, length: usize) {
            let rows: Vec<F::Word> = (0..3 * length as u64).map(|k| F::word(k * k + 1)).collect();
            let (mut evaluator, polys) = (axis.evaluator(&rows, 3), transposed(&rows, 3));
            for &x in axis.points().iter().chain(&[0, 9]).chain(axis.points().iter().rev()) {
                let values = polys.chunks(length).map(|poly| F::word(dense::evaluate(kernels, poly, x)));
                assert_eq!(evaluator.at(x), Vec::from_iter(values));
            }
        }
        for (count, length) in [1, 2, 31, 64, 333].into_iter().flat_map(|count| [1, 97, 1000].map(|own| (count, own))) {
            check(kernels, &Axis::new(kernels, count, 12345, 77), length);
        }
        check(kernels, &Axis::through(kernels, vec![3, 1, 4]), 100);
    });
}

fn products<F: VectorField>(kernels: &F) {
    let (p, mut random) = (kernels.scalars().modulus(), Random::seeded(6));
    let mut poly = |length: usize| -> Vec<F::Word> { (0..length).map(|_| F::word(1 + random.below(p - 1))).collect() };
    for (short, long) in [(1, 1), (23, 40), (24, 24), (160, 160), (161, 1025), (700, 700), (1024, 1025)] {
        let (multiplier, f, g) = (Multiplier::new(kernels, short + long - 1), poly(short), poly(long));
        assert_eq!(multiplier.product(&f, &g), dense::mul(kernels, &f, &g));
        for width in [1, 2, 29] {
            let (rows, length) = (poly(long * width), long + short / 2);
            let sum = multiplier.combination(&[(&f, &rows), (&f[..1], &rows[..width])], width, length);
            for (own, column) in transposed(&sum, width).chunks(length).zip(transposed(&rows, width).chunks(long)) {
                let mut expected = dense::mul(kernels, &f, column);
                kernels.add_multiple(&mut expected, kernels.factor(f[0].into()), &column[..1]);
                assert_eq!(own, &expected[..length]);
            }
        }
    }
}

#[test]
fn long_products_agree_with_the_definition() {
    for p in [167772161, 268435399, 4179340454199820289] {
        with_kernels!(PrimeField::new(p), |kernels| products(kernels));
    }
}

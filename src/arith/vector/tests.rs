use super::*;
use crate::arith::Random;

/// Every kernel's results on seeded input, half of which is the extreme p − 1.
fn transcript<F: VectorField>(kernels: &F, extreme: bool) -> Vec<u64> {
    let (field, mut random) = (*kernels.scalars(), Random::seeded(3));
    let p = field.modulus();
    let mut draw = || if extreme { p - 1 } else { 1 + random.below(p - 1) };
    let mut log = Vec::new();
    for length in [0, 1, 7, 8, 15, 16, 33, 100] {
        let [mut a, mut b, c] = [0; 3].map(|_| (0..length).map(|_| F::word(draw())).collect::<Vec<_>>());
        let factor = kernels.factor(draw());
        let mut raised = b.clone();
        kernels.rescale(&mut raised, kernels.factor(kernels.radix()));
        kernels.add_products(&mut a, &raised, &c);
        kernels.multiply(&mut b, &c);
        kernels.butterfly(&mut a, &mut b, factor);
        kernels.add_multiple(&mut a, factor, &c);
        kernels.inverse_butterfly(&mut a, &mut b, factor);
        kernels.rescale(&mut a, factor);
        log.extend(a.into_iter().chain(b).map(Into::into));
    }
    let out_of_form = field.inv(kernels.radix());
    for (operation, count) in [1, 16, 17, 240, 241, 1000]
        .into_iter()
        .flat_map(|count| [(Operation::Products, count), (Operation::Combination, count)])
        .chain([(Operation::NegatedInverse, 1)])
    {
        let raw: Vec<u64> = (0..2 * LANES).map(|_| draw()).collect();
        let mut slots: Vec<_> = raw.chunks(LANES).map(|raw| Lanes(std::array::from_fn(|i| F::word(raw[i])))).collect();
        let instructions = vec![Instruction { operation, target: 0, count }];
        let program = Program::new(instructions, vec![[0, 1]; count as usize]);
        assert!(kernels.run(&program, &[F::word(raw[0])], &mut slots));
        for lane in 0..LANES {
            let value = |index: usize| field.mul(raw[index], out_of_form);
            let times_count = |left| field.mul(field.mul(value(left), value(LANES + lane)), u64::from(count) % p);
            let expected = match operation {
                Operation::Products => times_count(lane),
                Operation::Combination => times_count(0),
                Operation::NegatedInverse => field.neg(field.inv(value(LANES + lane))),
            };
            assert_eq!(slots[0].0[lane].into(), field.mul(expected, kernels.radix()), "{operation:?} of {count}");
        }
        slots[1].0[LANES - 3] = F::word(0);
        assert_eq!(kernels.run(&program, &[F::word(1)], &mut slots), operation != Operation::NegatedInverse);
    }
    log
}

#[test]
fn all_sets_of_kernels_give_the_same_words() {
    for extreme in [false, true] {
        transcript(&PrimeField::new((1 << 63) - 25), extreme);
        for field in [3, 65537, (1 << 28) - 57].map(PrimeField::new) {
            let portable = transcript(&field, extreme);
            for simd in Simd::all() {
                assert_eq!(transcript(&NarrowField::new(field, simd).unwrap(), extreme), portable);
            }
        }
    }
}

#[test]
fn strips_add_up_wide_terms_wherever_they_begin_and_end() {
    let (field, mut random) = (PrimeField::new((1 << 63) - 25), Random::seeded(4));
    for extreme in [false, true] {
        let mut draw = || if extreme { field.modulus() - 1 } else { random.below(field.modulus()) };
        let term = |index: usize| (draw(), index % 37, (0..index % 41).map(|_| draw()).collect::<Vec<_>>());
        let given: Vec<_> = (0..1024).map(term).collect();
        let terms: Vec<_> = given
            .iter()
            .map(|(m, offset, source)| WideTerm::new(*m, field.mul(*m, 1 << 32), *offset, source))
            .collect();
        for (simd, start) in Simd::all().flat_map(|simd| [0, 5, 16, 33, 70].map(|start| (simd, start))) {
            for (cell, sum) in (start..).zip(simd.strip_sums(&terms, start)) {
                let word = |offset, source: &[u64]| source.get(usize::wrapping_sub(cell, offset)).copied().unwrap_or(0);
                let expected =
                    given.iter().fold(0, |sum, (m, offset, source)| field.mul_add(*m, word(*offset, source), sum));
                assert_eq!(field.reduce_double(sum), expected);
            }
        }
    }
}

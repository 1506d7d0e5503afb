//! One image from the Taylor series of the answer: a Padé approximant gives each denominator.

use super::plan::{Expected, GermPlan, coefficients};
use super::series::Series;
use crate::arith::Random;
use crate::arith::interpolation::{reconstruct_fraction, transposed};
use crate::arith::vector::VectorField;
use crate::modular::image::{Family, Image};

/// `None` if the prime or the centre is unlucky. The series have one term more than `reach`, which tests the rest.
pub(in crate::modular) fn series_image<F: VectorField>(
    kernels: &F,
    expected: Expected,
    (plan, reach): (&GermPlan, usize),
    families: &[Family],
    random: &mut Random,
) -> Option<Image> {
    let (field, count, layout) = (kernels.scalars(), reach + 1, expected.layout);
    let series = Series::new(kernels, expected.question.twist, random.below(field.modulus()), count + plan.spare)?;
    let words = coefficients(&series, expected, count).ok()?;
    let mut rest = &words[..];
    let germs: Vec<&[F::Word]> =
        layout.0.iter().filter_map(|row| rest.split_off(..count * row.positions.len())).collect();
    let mut denominators = vec![Vec::new(); germs.len()];
    for family in families {
        let (top, bottom) = (layout.0[family.rows[0]].sides[0], family.sides.as_ref()?[0]);
        let (mut probe, mut modulus) = (vec![F::word(0); top + bottom - 1], vec![F::word(0); top + bottom - 1]);
        for germ in germs[family.rows[0]].chunks(count) {
            kernels.add_multiple(&mut probe, kernels.factor(random.below(field.modulus())), germ);
        }
        modulus.push(F::word(1));
        let [_, denominator] = reconstruct_fraction(kernels, probe, &modulus, |numerator, _| numerator.len() <= top)?;
        (denominator.len() == bottom).then_some(())?;
        family.rows.iter().for_each(|&row| denominators[row].clone_from(&denominator));
    }
    let mut image = Image::empty(*field, layout);
    for ((row, germs), denominator) in layout.0.iter().zip(germs).zip(denominators) {
        let width = row.positions.len();
        let mut rows = series.multiplier.combination(&[(&denominator, &transposed(germs, count))], width, count);
        rows.drain(row.sides[0] * width..).all(|word| word == F::word(0)).then_some(())?;
        let mut numerators = transposed(&series.multiplier.translated(rows, width, field.neg(series.centre)), width);
        image.push_row(kernels, row, &mut numerators)?;
    }
    Some(image)
}

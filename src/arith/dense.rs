//! Dense polynomials in one variable over GF(p): lowest power first, with no trailing zero.

use super::vector::VectorField;
use crate::control::{checkpoint, reserve};

pub(crate) fn trimmed<W: Default + PartialEq>(mut f: Vec<W>) -> Vec<W> {
    f.truncate(f.iter().rposition(|c| *c != W::default()).map_or(0, |top| top + 1));
    f
}

pub(crate) fn evaluate<F: VectorField>(kernels: &F, f: &[F::Word], point: u64) -> u64 {
    f.iter().rev().fold(0, |value, &c| kernels.scalars().mul_add(value, point, c.into()))
}

/// Horner's rule at many points.
pub(crate) fn evaluate_all<F: VectorField>(kernels: &F, f: &[F::Word], points: &[F::Word]) -> Vec<F::Word> {
    let Some((&lead, lower)) = f.split_last() else { return vec![F::word(0); points.len()] };
    let (mut values, mut next, mut points) = (vec![lead; points.len()], Vec::new(), points.to_vec());
    scale(kernels, &mut points, kernels.radix());
    for &c in lower.iter().rev() {
        checkpoint(points.len());
        next.clear();
        next.resize(points.len(), c);
        kernels.add_products(&mut next, &values, &points);
        std::mem::swap(&mut values, &mut next);
    }
    values
}

/// Σ factorⁱ·blockᵢ over the blocks of `size` words, of which the last may be short.
pub(crate) fn folded<F: VectorField>(kernels: &F, words: &[F::Word], size: usize, factor: u64) -> Vec<F::Word> {
    reserve(size * size_of::<F::Word>());
    let (mut sum, mut power) = (words[..size.min(words.len())].to_vec(), 1);
    sum.resize(size, F::word(0));
    for block in words.chunks(size).skip(1) {
        checkpoint(size);
        power = kernels.scalars().mul(power, factor);
        kernels.add_multiple(&mut sum, kernels.factor(power), block);
    }
    sum
}

pub(crate) fn scale<F: VectorField>(kernels: &F, f: &mut [F::Word], factor: u64) {
    kernels.rescale(f, kernels.factor(factor));
}

pub(crate) fn derivative<F: VectorField>(kernels: &F, f: &[F::Word]) -> Vec<F::Word> {
    let field = kernels.scalars();
    f.iter().zip(0..).skip(1).map(|(&c, power)| F::word(field.mul(c.into(), power % field.modulus()))).collect()
}

pub(crate) fn mul<F: VectorField>(kernels: &F, f: &[F::Word], g: &[F::Word]) -> Vec<F::Word> {
    let (short, long) = if f.len() < g.len() { (f, g) } else { (g, f) };
    let mut product = vec![F::word(0); (f.len() + g.len()).saturating_sub(1)];
    for (power, &c) in short.iter().enumerate().filter(|&(_, &c)| c != F::word(0)) {
        checkpoint(long.len());
        kernels.add_multiple(&mut product[power..], kernels.factor(c.into()), long);
    }
    trimmed(product)
}

/// Quotient and remainder, for a nonzero divisor.
pub(crate) fn div_rem<F: VectorField>(
    kernels: &F,
    mut f: Vec<F::Word>,
    divisor: &[F::Word],
) -> (Vec<F::Word>, Vec<F::Word>) {
    let (field, degree) = (kernels.scalars(), divisor.len() - 1);
    let inverse = field.inv(divisor[degree].into());
    for top in (degree..f.len()).rev() {
        if f[top] != F::word(0) {
            checkpoint(degree + 8);
            let c = field.mul(f[top].into(), inverse);
            kernels.add_multiple(&mut f[top - degree..top], kernels.factor(field.neg(c)), divisor);
            f[top] = F::word(c);
        }
    }
    let quotient = f.split_off(degree.min(f.len()));
    (trimmed(quotient), trimmed(f))
}

/// The monic gcd, or zero if both are zero.
pub(crate) fn gcd<F: VectorField>(kernels: &F, mut f: Vec<F::Word>, mut g: Vec<F::Word>) -> Vec<F::Word> {
    while !g.is_empty() {
        let rest = div_rem(kernels, f, &g).1;
        (f, g) = (g, rest);
    }
    if let Some(&lead) = f.last() {
        scale(kernels, &mut f, kernels.scalars().inv(lead.into()));
    }
    f
}

/// Inverts a vector entry by entry, with one inversion for all (Montgomery's trick). `None` if one is zero.
pub(crate) fn invert_all<F: VectorField>(kernels: &F, values: &mut [F::Word]) -> Option<()> {
    if let [only] = values {
        *only = F::word(Some((*only).into()).filter(|&x| x != 0).map(|x| kernels.scalars().inv(x))?);
    } else if !values.is_empty() {
        let (low, high) = values.split_at_mut(values.len().div_ceil(2));
        let mut inverses = low.to_vec();
        kernels.multiply(&mut inverses, high);
        invert_all(kernels, &mut inverses)?;
        // 1/low = high/(low·high), and 1/high = low/(low·high).
        let paired = high.len();
        low[..paired].swap_with_slice(high);
        low[paired..].fill(F::word(1));
        kernels.multiply(low, &inverses);
        kernels.multiply(high, &inverses);
    }
    Some(())
}

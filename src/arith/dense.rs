//! Dense polynomials in one variable over GF(p): lowest power first, with no trailing zero.

use super::PrimeField;
use crate::control::checkpoint;

pub(crate) fn trimmed(mut f: Vec<u64>) -> Vec<u64> {
    f.truncate(f.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1));
    f
}

pub(crate) fn evaluate(field: &PrimeField, f: &[u64], point: u64) -> u64 {
    f.iter().rev().fold(0, |value, &c| field.mul_add(value, point, c))
}

pub(crate) fn scale(field: &PrimeField, f: &mut [u64], factor: u64) {
    f.iter_mut().for_each(|c| *c = field.mul(*c, factor));
}

pub(crate) fn mul(field: &PrimeField, f: &[u64], g: &[u64]) -> Vec<u64> {
    let (short, long) = if f.len() < g.len() { (f, g) } else { (g, f) };
    let mut product = vec![0; (f.len() + g.len()).saturating_sub(1)];
    for (power, &c) in short.iter().enumerate().filter(|&(_, &c)| c != 0) {
        checkpoint(long.len());
        field.add_scaled(&mut product[power..], c, long);
    }
    trimmed(product)
}

/// Quotient and remainder, for a nonzero divisor.
pub(crate) fn div_rem(field: &PrimeField, mut f: Vec<u64>, divisor: &[u64]) -> (Vec<u64>, Vec<u64>) {
    let degree = divisor.len() - 1;
    let inverse = field.inv(divisor[degree]);
    for top in (degree..f.len()).rev() {
        if f[top] != 0 {
            checkpoint(degree + 8);
            let c = field.mul(f[top], inverse);
            field.add_scaled(&mut f[top - degree..top], field.neg(c), divisor);
            f[top] = c;
        }
    }
    let quotient = f.split_off(degree.min(f.len()));
    (trimmed(quotient), trimmed(f))
}

/// The monic gcd, or zero if both are zero.
pub(crate) fn gcd(field: &PrimeField, mut f: Vec<u64>, mut g: Vec<u64>) -> Vec<u64> {
    while !g.is_empty() {
        let rest = div_rem(field, f, &g).1;
        (f, g) = (g, rest);
    }
    if let Some(&lead) = f.last() {
        scale(field, &mut f, field.inv(lead));
    }
    f
}

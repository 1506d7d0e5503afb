//! Dense polynomials over any [`Field`]: lowest power first, with no trailing zero.

use super::Field;
use crate::control::{checkpoint, reserve};

type Dense<F> = Vec<<F as Field>::Element>;

/// A divisor has an invertible leading coefficient, so gcds and resultants need a true field.
pub(crate) trait Polynomials: Field {
    fn trimmed(&self, mut f: Dense<Self>) -> Dense<Self> {
        f.truncate(f.iter().rposition(|c| !self.is_zero(c)).map_or(0, |top| top + 1));
        f
    }

    fn zeros(&self, count: usize) -> Dense<Self> {
        reserve(count.saturating_mul(size_of::<Self::Element>()));
        vec![self.zero(); count]
    }

    /// f += factor·x^power·g. The result is not trimmed.
    fn add_multiple(&self, f: &mut Dense<Self>, factor: &Self::Element, power: usize, g: &[Self::Element]) {
        if g.is_empty() || self.is_zero(factor) {
            return;
        }
        if f.len() < power + g.len() {
            f.resize(power + g.len(), self.zero());
        }
        self.accumulate(&mut f[power..], factor, g);
    }

    fn times(&self, f: &[Self::Element], g: &[Self::Element]) -> Dense<Self> {
        let (short, long) = if f.len() < g.len() { (f, g) } else { (g, f) };
        let mut product = self.zeros((f.len() + g.len()).saturating_sub(1));
        short.iter().enumerate().for_each(|(power, c)| self.add_multiple(&mut product, c, power, long));
        self.trimmed(product)
    }

    /// `None` where the leading coefficient has no inverse.
    fn monic(&self, f: &[Self::Element]) -> Option<Dense<Self>> {
        Some(self.times(&[self.reciprocal(f.last()?)?], f))
    }

    /// Quotient and remainder.
    fn divided(&self, mut f: Dense<Self>, divisor: &[Self::Element]) -> (Dense<Self>, Dense<Self>) {
        let degree = divisor.len() - 1;
        if f.len() <= degree {
            return (Vec::new(), self.trimmed(f));
        }
        let inverse = self.reciprocal(&divisor[degree]).expect("the leading coefficient is invertible");
        for top in (degree..f.len()).rev() {
            if !self.is_zero(&f[top]) {
                f[top] = self.product(&f[top], &inverse);
                let factor = self.negative(&f[top]);
                self.accumulate(&mut f[top - degree..top], &factor, divisor);
            }
        }
        (self.trimmed(f.split_off(degree)), self.trimmed(f))
    }

    /// The monic gcd, or zero if both are zero.
    fn common_divisor(&self, mut f: Dense<Self>, mut g: Dense<Self>) -> Dense<Self> {
        while let Some(monic) = self.monic(&g) {
            g = self.divided(f, &monic).1;
            f = monic;
        }
        self.monic(&f).unwrap_or(f)
    }

    /// The pairs (r, t) of the extended Euclidean algorithm, with r ≡ t·f modulo a polynomial of higher degree.
    /// They run from (f, 1) to r = 0.
    fn convergents(
        &self,
        f: &[Self::Element],
        modulus: &[Self::Element],
    ) -> impl Iterator<Item = (Dense<Self>, Dense<Self>)> {
        let mut earlier = (modulus.to_vec(), Vec::new());
        std::iter::successors(Some((f.to_vec(), vec![self.integer(1)])), move |(r, t)| {
            r.last()?;
            let (dividend, mut cofactor) = std::mem::replace(&mut earlier, (r.clone(), t.clone()));
            let (quotient, rest) = self.divided(dividend, r);
            self.add_multiple(&mut cofactor, &self.integer(-1), 0, &self.times(&quotient, t));
            Some((rest, self.trimmed(cofactor)))
        })
    }

    /// The product of the values of g at the roots of a monic f.
    fn norm(&self, f: &[Self::Element], g: Dense<Self>) -> Self::Element {
        let (mut f, mut g, mut norm) = (f.to_vec(), g, self.integer(1));
        while f.len() > 1 {
            let rest = self.divided(g, &f).1;
            let Some(monic) = self.monic(&rest) else { return self.zero() };
            let (degree, other) = (f.len() - 1, rest.len() - 1);
            let lead = if other % 2 == 1 { self.negative(&rest[other]) } else { rest[other].clone() };
            norm = self.product(&norm, &self.raised(&lead, degree as i64));
            (f, g) = (monic, f);
        }
        norm
    }

    fn value_at(&self, f: &[Self::Element], point: &Self::Element) -> Self::Element {
        checkpoint(4 * f.len());
        f.iter().rev().fold(self.zero(), |value, c| self.sum(&self.product(&value, point), c))
    }

    /// f(x + offset).
    fn translated(&self, mut f: Dense<Self>, offset: &Self::Element) -> Dense<Self> {
        for low in 0..f.len().saturating_sub(1) {
            checkpoint(4 * f.len());
            for power in (low..f.len() - 1).rev() {
                f[power] = self.sum(&f[power], &self.product(&f[power + 1], offset));
            }
        }
        f
    }

    /// f(factor·x), for an invertible factor.
    fn dilated(&self, mut f: Dense<Self>, factor: &Self::Element) -> Dense<Self> {
        checkpoint(8 * f.len());
        let powers = std::iter::successors(Some(self.integer(1)), |power| Some(self.product(power, factor)));
        f.iter_mut().zip(powers).for_each(|(c, power)| *c = self.product(c, &power));
        f
    }

    /// Newton interpolation of `count` functions, and the product of all x − node. `None` if two nodes are equal.
    fn interpolated(
        &self,
        nodes: &[Self::Element],
        count: usize,
        value: impl Fn(usize, usize) -> Self::Element,
    ) -> Option<(Vec<Dense<Self>>, Dense<Self>)> {
        reserve(nodes.len().saturating_mul(count).saturating_mul(size_of::<Self::Element>()));
        let (mut polys, mut vanishing) = (vec![Vec::new(); count], vec![self.integer(1)]);
        for (index, node) in nodes.iter().enumerate() {
            let inverse = self.reciprocal(&self.value_at(&vanishing, node))?;
            for (function, poly) in polys.iter_mut().enumerate() {
                let miss = self.sum(&value(function, index), &self.negative(&self.value_at(poly, node)));
                self.add_multiple(poly, &self.product(&miss, &inverse), 0, &vanishing);
            }
            vanishing = self.times(&[self.negative(node), self.integer(1)], &vanishing);
        }
        Some((polys, vanishing))
    }
}

impl<F: Field> Polynomials for F {}

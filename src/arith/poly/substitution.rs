//! One variable at a time: coefficients, derivatives, substitution and evaluation.

use rug::Integer;

use super::product::checked_degree;
use super::{Domain, Poly};
use crate::arith::PrimeField;
use crate::control::{checkpoint, reserve};

impl Domain {
    /// Σ coefficient·x^power, in the given variable.
    pub fn join(self, variable: usize, parts: impl IntoIterator<Item = (u32, Poly)>) -> Poly {
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for (power, mut part) in parts {
            for e in part.exponents.iter_mut().skip(variable).step_by(self.variables) {
                *e = checked_degree(u64::from(*e) + u64::from(power));
            }
            exponents.extend(part.exponents);
            coefficients.extend(part.coefficients);
        }
        self.sum_of_terms(&exponents, coefficients)
    }
}

impl Poly {
    /// The nonzero coefficients as a polynomial in one variable, by falling power. They keep the domain.
    pub fn split(&self, variable: usize) -> Vec<(u32, Poly)> {
        checkpoint(4 * self.words());
        let mut parts = std::collections::BTreeMap::new();
        for (monomial, c) in self.terms() {
            let part = parts.entry(monomial[variable]).or_insert_with(|| self.domain.zero());
            let start = part.exponents.len();
            part.exponents.extend_from_slice(monomial);
            part.exponents[start + variable] = 0;
            part.coefficients.push(c.clone());
        }
        parts.into_iter().rev().collect()
    }

    pub fn derivative(&self, variable: usize) -> Poly {
        let mut result = self.map_coefficients(self.domain, |monomial, c| Integer::from(c * monomial[variable]));
        result.exponents.iter_mut().skip(variable).step_by(self.domain.variables).for_each(|e| *e -= 1);
        result
    }

    /// The polynomial at x + offset.
    pub fn translated(&self, variable: usize, offset: &Integer) -> Poly {
        if self.degree(variable) == 0 {
            return self.clone();
        }
        let mut order: Vec<usize> = (0..self.len()).collect();
        let others = |term: usize| (&self.monomial(term)[..variable], &self.monomial(term)[variable + 1..]);
        order.sort_by_key(|&term| others(term));
        let (mut exponents, mut coefficients) = (Vec::new(), Vec::new());
        for line in order.chunk_by(|&a, &b| others(a) == others(b)) {
            let mut monomial = self.monomial(line[0]).to_vec();
            let degree = monomial[variable] as usize;
            let growth = if self.domain.modulus == 0 { degree * (offset.significant_digits::<bool>() + 1) } else { 0 };
            reserve(degree.saturating_mul(32 + growth / 8));
            // Highest power first, so that Horner's rule runs forwards.
            let mut slots = vec![Integer::new(); degree + 1];
            for &term in line {
                slots[degree - self.monomial(term)[variable] as usize].clone_from(&self.coefficients[term]);
            }
            for end in (1..=degree).rev() {
                checkpoint(end * (4 + slots[end - 1].as_limbs().len()));
                for index in 1..=end {
                    let (higher, rest) = slots.split_at_mut(index);
                    rest[0] += &higher[index - 1] * offset;
                    self.domain.normalize(&mut rest[0]);
                }
            }
            for power in (0..=degree as u32).rev() {
                monomial[variable] = power;
                exponents.extend_from_slice(&monomial);
            }
            coefficients.append(&mut slots);
        }
        self.domain.sum_of_terms(&exponents, coefficients)
    }

    /// The value at xᵢ = numeratorᵢ/denominatorᵢ, times each denominatorᵢ^degreesᵢ.
    /// The images lie in `target`, and `degrees` are at least those of `self`.
    pub fn homogeneous_value(&self, target: Domain, images: &[(Poly, Poly)], degrees: &[u32]) -> Poly {
        self.horner(0..self.len(), 0, target, images, degrees)
    }

    fn horner(
        &self,
        terms: std::ops::Range<usize>,
        variable: usize,
        target: Domain,
        images: &[(Poly, Poly)],
        degrees: &[u32],
    ) -> Poly {
        if terms.is_empty() {
            return target.zero();
        }
        let Some((top, bottom)) = images.get(variable) else {
            return target.constant(self.coefficients[terms.start].clone());
        };
        let power = |term: usize| self.monomial(term)[variable];
        let (highest, lowest) = (power(terms.start), power(terms.end - 1));
        if highest == lowest {
            let value = self.horner(terms, variable + 1, target, images, degrees);
            return &value * &(&top.pow(lowest) * &bottom.pow(degrees[variable] - lowest));
        }
        if top.len() == 1 && bottom.len() == 1 {
            // Powers of single terms are cheap, and halving keeps the sums balanced.
            let middle = terms.start + terms.len() / 2;
            return self.horner(terms.start..middle, variable, target, images, degrees)
                + &self.horner(middle..terms.end, variable, target, images, degrees);
        }
        let (mut value, mut scale) = (target.zero(), bottom.pow(degrees[variable] - highest));
        let (mut start, mut previous) = (terms.start, highest);
        while start < terms.end {
            let end = (start..terms.end).find(|&term| power(term) != power(start)).unwrap_or(terms.end);
            let gap = previous - power(start);
            scale = &scale * &bottom.pow(gap);
            value =
                &value * &top.pow(gap) + &(&self.horner(start..end, variable + 1, target, images, degrees) * &scale);
            (previous, start) = (power(start), end);
        }
        &value * &top.pow(lowest)
    }

    /// The image in GF(p) at a point. Over GF(p) itself, `field` must be that field.
    pub fn value(&self, field: &PrimeField, point: &[u64]) -> u64 {
        checkpoint(4 * self.words());
        if let [x] = *point {
            let mut previous = self.degree(0);
            let value = self.terms().fold(0, |value, (monomial, c)| {
                let gap = std::mem::replace(&mut previous, monomial[0]) - monomial[0];
                field.mul_add(value, if gap == 1 { x } else { field.pow(x, gap.into()) }, field.reduce(c))
            });
            return field.mul(value, field.pow(x, previous.into()));
        }
        self.terms().fold(0, |sum, (monomial, c)| {
            let powers = monomial.iter().zip(point).map(|(&e, &x)| field.pow(x, e.into()));
            field.add(sum, powers.fold(field.reduce(c), |term, power| field.mul(term, power)))
        })
    }

    /// The dense image in one variable, the others being set to their values in `point`.
    pub fn restricted(&self, field: &PrimeField, variable: usize, point: &[u64]) -> Vec<u64> {
        let length = self.degree(variable) as usize + 1;
        reserve(8 * (length + 4 * self.words()));
        let mut image = vec![0; length];
        for (monomial, c) in self.terms() {
            let others = (0..monomial.len()).filter(|&v| v != variable);
            let term = others.fold(field.reduce(c), |term, v| field.mul(term, field.pow(point[v], monomial[v].into())));
            let slot = &mut image[monomial[variable] as usize];
            *slot = field.add(*slot, term);
        }
        crate::arith::dense::trimmed(image)
    }
}

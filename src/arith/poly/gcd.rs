//! Greatest common divisors and contents. Every result is normalized.

use rug::Integer;

use super::{Poly, brown};
use crate::arith::{PrimeField, Random, dense};
use crate::control::checkpoint;

impl Poly {
    /// The gcd of the coefficients, or 1 over GF(p).
    pub fn integer_content(&self) -> Integer {
        self.integer_gcd(Integer::new())
    }

    fn integer_gcd(&self, mut common: Integer) -> Integer {
        if self.domain.modulus != 0 {
            return 1.into();
        }
        for c in &self.coefficients {
            if common == 1 {
                break;
            }
            checkpoint(16 + c.as_limbs().len() * common.as_limbs().len());
            common.gcd_mut(c);
        }
        common
    }

    pub fn gcd(&self, other: &Poly) -> Poly {
        let (small, large) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        if small.is_zero() || small == large {
            return large.clone().normalized();
        }
        if small.is_constant() {
            return self.domain.constant(large.integer_gcd(small.integer_content()));
        }
        let [(a, a_number, a_power), (b, b_number, b_power)] = [small, large].map(|poly| {
            let number = poly.integer_content();
            let mut rest = poly.div_exact(&self.domain.constant(number.clone()));
            let power = rest.remove_monomial_content();
            (rest, number, power)
        });
        let power: Vec<u32> = a_power.iter().zip(&b_power).map(|(&a, &b)| a.min(b)).collect();
        a.primitive_gcd(&b).times_term(&power, &a_number.gcd(&b_number)).normalized()
    }

    pub fn lcm(&self, other: &Poly) -> Poly {
        if self.is_zero() || other.is_zero() {
            return self.domain.zero();
        }
        (self * &other.div_exact(&self.gcd(other))).normalized()
    }

    /// The gcd of many polynomials; `None` if all are zero.
    pub fn content<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Option<Poly> {
        let mut polys: Vec<&Poly> = polys.into_iter().filter(|poly| !poly.is_zero()).collect();
        polys.sort_by_cached_key(|poly| poly.words());
        let mut common = (*polys.first()?).clone().normalized();
        for (index, poly) in polys.iter().enumerate().skip(1) {
            if common.is_one() {
                break;
            }
            if index == 1 || common.is_constant() || poly.divide(&common).is_none() {
                common = common.gcd(poly);
            }
        }
        Some(common)
    }

    /// Divides the polynomials by their gcd, and returns it; `None` if all are zero.
    pub fn remove_content<'a>(polys: impl IntoIterator<Item = &'a mut Poly>) -> Option<Poly> {
        let mut polys: Vec<&mut Poly> = polys.into_iter().filter(|poly| !poly.is_zero()).collect();
        polys.sort_by_cached_key(|poly| poly.words());
        // The gcd of the two smallest is nearly always the answer, so the trial divisions are kept.
        let mut common = Poly::content(polys.iter().take(2).map(|poly| &**poly))?;
        let mut quotients: Vec<Poly> = Vec::new();
        for poly in &polys {
            if common.is_one() {
                return Some(common);
            }
            let quotient = poly.divide(&common).unwrap_or_else(|| {
                let smaller = common.gcd(poly);
                let excess = std::mem::replace(&mut common, smaller).div_exact(&common);
                quotients.iter_mut().for_each(|quotient| *quotient = &*quotient * &excess);
                poly.div_exact(&common)
            });
            quotients.push(quotient);
        }
        polys.into_iter().zip(quotients).for_each(|(poly, quotient)| *poly = quotient);
        Some(common)
    }

    /// For polynomials without integer or monomial content.
    fn primitive_gcd(&self, other: &Poly) -> Poly {
        if self.is_constant() || other.is_constant() {
            return self.domain.one();
        }
        let (degrees, other_degrees) = (self.degrees(), other.degrees());
        let present: Vec<usize> = (0..degrees.len()).filter(|&v| degrees[v] + other_degrees[v] > 0).collect();
        // Seeded, since every result is verified: chance affects the time alone.
        let mut random = Random::seeded(self.len() as u64);
        if present.len() > 1 {
            let field = self.domain.field().unwrap_or(PrimeField::new((1 << 61) - 1));
            let bounds: Vec<u32> =
                present.iter().map(|&v| self.gcd_degree_bound(other, v, &field, &mut random)).collect();
            if bounds.iter().all(|&bound| bound == 0) {
                return self.domain.one();
            }
            if let Some(absent) = bounds.iter().position(|&bound| bound == 0) {
                let parts = [self, other].map(|poly| poly.split(present[absent]));
                return Poly::content(parts.iter().flatten().map(|(_, part)| part)).expect("the parts are nonzero");
            }
            for (divisor, own, multiple) in [(self, &degrees, other), (other, &other_degrees, self)] {
                if present.iter().map(|&v| own[v]).eq(bounds.iter().copied()) && multiple.divide(divisor).is_some() {
                    return divisor.clone();
                }
            }
        }
        brown::gcd(self, other, &mut random).unwrap_or_else(|| {
            let main = present.iter().min_by_key(|&&v| degrees[v].max(other_degrees[v]));
            self.remainder_sequence(other, *main.expect("a variable is present"))
        })
    }

    /// An upper bound: an image that keeps the degree of one operand keeps that of the gcd.
    fn gcd_degree_bound(&self, other: &Poly, variable: usize, field: &PrimeField, random: &mut Random) -> u32 {
        let trivial = self.degree(variable).min(other.degree(variable));
        if trivial == 0 {
            return 0;
        }
        let point: Vec<u64> = (0..self.domain.variables).map(|_| random.below(field.modulus())).collect();
        let [f, g] = [self, other].map(|poly| poly.restricted(field, variable, &point));
        if f.len() <= self.degree(variable) as usize && g.len() <= other.degree(variable) as usize {
            return trivial;
        }
        trivial.min(dense::gcd(field, f, g).len() as u32 - 1)
    }

    /// The primitive remainder sequence, for small fields and for many variables.
    fn remainder_sequence(&self, other: &Poly, variable: usize) -> Poly {
        let primitive = |poly: &Poly| {
            let mut parts = poly.split(variable);
            let content = Poly::remove_content(parts.iter_mut().map(|(_, part)| part));
            (self.domain.join(variable, parts), content.unwrap_or_else(|| self.domain.zero()))
        };
        let ((mut f, f_content), (mut g, g_content)) = (primitive(self), primitive(other));
        while !g.is_zero() {
            let (degree, lead) = g.split(variable).swap_remove(0);
            while !f.is_zero() && f.degree(variable) >= degree {
                let (top, own) = f.split(variable).swap_remove(0);
                f = &f * &lead - &(&(&own * &self.domain.power(variable, top - degree)) * &g);
            }
            (f, g) = (g, primitive(&f).0);
        }
        &f * &f_content.gcd(&g_content)
    }
}

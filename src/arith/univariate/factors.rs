//! Factors modulo a prime (Cantor and Zassenhaus 1981), and their p-adic lifts.

use rug::Integer;
use rug::ops::RemRounding;

use super::{Field, Polynomials, Quotient, Specialized};
use crate::arith::{PrimeField, Random};
use crate::control::{checkpoint, reserve};

/// The map a ↦ a^p modulo a polynomial, as the images of the powers of x.
struct Frobenius(Vec<Vec<u64>>);

impl Frobenius {
    fn new(field: &Specialized, x_to_p: &Vec<u64>, f: &[u64]) -> Self {
        reserve(f.len().saturating_mul(8 * f.len()));
        let ring = Quotient::new(field, f);
        Self(std::iter::successors(Some(vec![1]), |power| Some(ring.product(power, x_to_p))).take(f.len()).collect())
    }

    /// a^p modulo a factor of the polynomial.
    fn apply(&self, field: &Specialized, a: &[u64], factor: &[u64]) -> Vec<u64> {
        let mut image = Vec::new();
        a.iter().zip(&self.0).for_each(|(c, power)| field.add_multiple(&mut image, c, 0, power));
        field.divided(image, factor).1
    }
}

/// The distinct monic irreducible factors of a nonzero f modulo an odd prime: all of them, for a squarefree f, or only
/// the linear ones.
fn irreducible_factors(field: &Specialized, f: &[u64], linear_only: bool) -> Vec<Vec<u64>> {
    let (p, mut random) = (field.field.modulus() as i64, Random::seeded(f.len() as u64));
    let mut rest = field.monic(f).expect("f is not zero");
    if rest.len() <= 2 {
        return Vec::from_iter((rest.len() == 2).then_some(rest));
    }
    let mut power = Quotient::new(field, &rest).raised(&vec![0, 1], p);
    let frobenius = if linear_only { Frobenius(Vec::new()) } else { Frobenius::new(field, &power, &rest) };
    let mut factors = Vec::new();
    for degree in 1.. {
        let mut moved = power.clone();
        field.add_multiple(&mut moved, &field.integer(-1), 1, &[1]);
        let like = field.common_divisor(rest.clone(), field.trimmed(moved));
        rest = field.divided(rest, &like).0;
        let mut waiting = vec![like];
        while let Some(product) = waiting.pop() {
            if product.len() <= degree + 1 {
                factors.extend((product.len() > 1).then_some(product));
                continue;
            }
            // A trace lies in GF(p) at each factor, and is a square at about half of them.
            let ring = Quotient::new(field, &product);
            let mut conjugate = field.trimmed((1..product.len()).map(|_| random.below(p as u64)).collect());
            let mut trace = conjugate.clone();
            for _ in 1..degree {
                conjugate = frobenius.apply(field, &conjugate, &product);
                trace = ring.sum(&trace, &conjugate);
            }
            let part = field.common_divisor(product.clone(), ring.sum(&ring.raised(&trace, p / 2), &ring.integer(-1)));
            waiting.extend([field.divided(product, &part).0, part]);
        }
        if linear_only || rest.len() <= 2 * (degree + 1) {
            break;
        }
        power = frobenius.apply(field, &power, &rest);
    }
    factors.extend((!linear_only && rest.len() > 1).then_some(rest));
    factors
}

/// The distinct roots of a nonzero polynomial modulo an odd prime.
pub(crate) fn roots_modulo(field: &Specialized, f: &[u64]) -> Vec<u64> {
    irreducible_factors(field, f, true).iter().map(|factor| field.negative(&factor[0])).collect()
}

/// The p-adic numbers to a fixed precision.
pub(super) struct Padic {
    field: Specialized,
    pub modulus: Integer,
}

impl Padic {
    /// To at least this many bits, for a prime at which these squarefree polynomials stay so and keep their degrees.
    pub fn new(polys: &[&[Integer]], bits: usize) -> Self {
        let mut random = Random::seeded(bits as u64);
        loop {
            let field = Specialized { field: random.prime(31), point: Vec::new() };
            let serves = |f: &&[Integer]| {
                let image = reduced(&field.field, f);
                let slope = (1..).zip(&image[1..]).map(|(power, c)| field.product(&field.integer(power), c)).collect();
                image.last() != Some(&0) && field.common_divisor(image, field.trimmed(slope)).len() == 1
            };
            if polys.iter().all(serves) {
                let modulus = (0..bits.div_ceil(30)).fold(Integer::from(1), |power, _| power * field.field.modulus());
                return Self { field, modulus };
            }
        }
    }

    /// For each irreducible p-adic factor of f, or each linear one, its degree and the mean of its roots.
    pub fn centres(&self, f: &[Integer], linear_only: bool) -> Vec<(usize, Integer)> {
        let image = reduced(&self.field.field, f);
        let centre = |factor: Vec<u64>| {
            let degree = factor.len() - 1;
            let inverse = Integer::from(degree).invert(&self.modulus).expect("the prime exceeds the degree");
            (degree, -inverse * &self.lifted(f, &image, &factor)[degree - 1])
        };
        irreducible_factors(&self.field, &image, linear_only).into_iter().map(centre).collect()
    }

    /// The representative of least absolute value.
    pub fn balanced(&self, value: Integer) -> Integer {
        value.div_rem_round(self.modulus.clone()).1
    }

    /// Hensel lifting of one monic factor, a digit at a time.
    fn lifted(&self, f: &[Integer], image: &[u64], factor: &[u64]) -> Vec<Integer> {
        let (field, degree) = (&self.field, factor.len() - 1);
        let ring = Quotient::new(field, factor);
        let cofactor = field.divided(field.divided(image.to_vec(), factor).0, factor).1;
        let inverse = ring.reciprocal(&cofactor).expect("the image is squarefree");
        let mut lifted: Vec<Integer> = factor[..degree].iter().map(|&c| c.into()).collect();
        let mut reached = Integer::from(field.field.modulus());
        while reached < self.modulus {
            let next = Integer::from(&reached * field.field.modulus());
            let mut rest = f.to_vec();
            while rest.len() > degree {
                checkpoint(degree * (16 + next.as_limbs().len().pow(2)));
                let top = rest.pop().expect("not empty").rem_euc(&next);
                rest.iter_mut().rev().zip(lifted.iter().rev()).for_each(|(own, c)| *own -= &top * c);
            }
            let digits = rest.into_iter().map(|c| field.field.reduce(&c.div_exact(&reached))).collect();
            let step = ring.product(&field.trimmed(digits), &inverse);
            lifted.iter_mut().zip(step).for_each(|(c, digit)| *c += &reached * digit);
            reached = next;
        }
        lifted
    }
}

fn reduced(field: &PrimeField, f: &[Integer]) -> Vec<u64> {
    checkpoint(f.iter().map(|c| 4 + c.as_limbs().len()).sum());
    f.iter().map(|c| field.reduce(c)).collect()
}

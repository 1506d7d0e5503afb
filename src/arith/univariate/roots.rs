//! Integer roots and dispersions of polynomials with parameters, in characteristic 0.
//!
//! A specialisation of the parameters that keeps the degrees can only add roots and common factors. So it gives
//! candidates, and exact arithmetic decides.

use rug::Integer;

use super::factors::Padic;
use super::{Constants, Field, Generic, Polynomials, Specialized};
use crate::arith::{Domain, Fraction, Poly, Random};
use crate::control::{checkpoint, reserve};

/// The coefficients of the squarefree part of a nonzero polynomial in this variable alone.
fn squarefree_coefficients(poly: &Poly, variable: usize) -> Vec<Integer> {
    let simple = poly.div_exact(&poly.gcd(&poly.derivative(variable)));
    reserve((simple.degree(variable) as usize).saturating_mul(size_of::<Integer>()));
    let mut coefficients = vec![Integer::new(); simple.degree(variable) as usize + 1];
    simple.terms().for_each(|(monomial, c)| coefficients[monomial[variable] as usize].clone_from(c));
    coefficients
}

/// Every complex root is below 2 to this power (Fujiwara 1916).
fn root_bits(f: &[Integer]) -> usize {
    let bits = |c: &Integer| c.significant_digits::<bool>();
    let lead = bits(&f[f.len() - 1]);
    let terms = f.iter().rev().enumerate().skip(1);
    1 + terms.map(|(depth, c)| (bits(c) + 1).saturating_sub(lead).div_ceil(depth)).max().unwrap_or(0)
}

/// The polynomial with integers for the variables that have a value.
fn evaluated(poly: &Poly, values: &[Option<Integer>]) -> Poly {
    let domain = poly.domain();
    let image = |(variable, value): (usize, &Option<Integer>)| {
        (value.as_ref().map_or_else(|| domain.variable(variable), |value| domain.constant(value)), domain.one())
    };
    poly.homogeneous_value(domain, &values.iter().enumerate().map(image).collect::<Vec<_>>(), &poly.degrees())
}

fn evaluated_at(poly: &Poly, variable: usize, value: &Integer) -> Poly {
    evaluated(poly, &Vec::from_iter((0..poly.domain().variables).map(|v| (v == variable).then(|| value.clone()))))
}

/// Integers for all variables but the kept ones, at which none of the polynomials vanishes.
fn specialization(domain: Domain, kept: &[usize], nonzero: &[Poly]) -> Vec<Option<Integer>> {
    let mut random = Random::seeded(1);
    let draw = |range: u64| {
        let value = |variable| (!kept.contains(&variable)).then(|| Integer::from(2 + random.below(range)));
        (0..domain.variables).map(value).collect::<Vec<_>>()
    };
    let serves = |values: &Vec<_>| nonzero.iter().all(|poly| !evaluated(poly, values).is_zero());
    (1000..).map(draw).find(serves).expect("nonzero polynomials do not vanish everywhere")
}

/// What must not vanish for q to stay finite, nonzero and no root of unity.
fn keeping_order(q: &Fraction) -> Poly {
    let (top, bottom) = q.clone().into_parts();
    &(&top * &bottom) * &(&top * &top - &(&bottom * &bottom))
}

/// A lower bound, at least 1, on the binary logarithm of the height of q at these values.
fn height_bits(q: &Fraction, values: &[Option<Integer>]) -> usize {
    let q = Fraction::new(evaluated(q.numerator(), values), evaluated(&q.denominator(), values));
    q.numerator().bits().max(q.denominator().bits()) - 1
}

/// An image in which q is invertible and the polynomials keep their degrees.
fn image_for(q: &Fraction, polys: &[&Poly], variable: usize) -> (Specialized, u64) {
    let mut random = Random::seeded(2);
    loop {
        let image = Specialized::random(random.prime(62), q.domain(), &mut random);
        let keeps = polys.iter().all(|poly| image.dense(poly, variable).is_some());
        if let Some(q) = image.constant(q).filter(|&q| q != 0 && keeps) {
            return (image, q);
        }
    }
}

/// The integers, rising, at which a nonzero polynomial vanishes whatever the other variables are.
pub(crate) fn integer_roots(poly: &Poly, variable: usize) -> Vec<Integer> {
    let mut parts = vec![poly.clone()];
    for other in (0..poly.domain().variables).filter(|&other| other != variable) {
        parts = parts.iter().flat_map(|part| part.split(other)).map(|(_, part)| part).collect();
    }
    let common = Poly::content(&parts).expect("the polynomial is not zero");
    let f = squarefree_coefficients(&common, variable);
    let bits = root_bits(&f);
    let padic = Padic::new(&[&f], bits + 24);
    let mut roots: Vec<Integer> = padic.centres(&f, true).into_iter().map(|(_, root)| padic.balanced(root)).collect();
    roots.retain(|root| root.significant_digits::<bool>() <= bits && evaluated_at(&common, variable, root).is_zero());
    roots.sort();
    roots
}

/// Falling integers, among which are all h ≥ 0 for which a(x) and b(x + h) have a common root.
/// Such a pair of p-adic factors has one degree, and the means of its roots differ by h (Man and Wright 1994).
pub(crate) fn dispersions(a: &Poly, b: &Poly, variable: usize) -> Vec<Integer> {
    let values = specialization(a.domain(), &[variable], &[a, b].map(|poly| poly.split(variable).swap_remove(0).1));
    let [f, g] = [a, b].map(|poly| squarefree_coefficients(&evaluated(poly, &values), variable));
    let bits = root_bits(&f).max(root_bits(&g)) + 1;
    let padic = Padic::new(&[&f, &g], bits + 32);
    let (mut found, others) = (Vec::new(), padic.centres(&g, false));
    for (degree, centre) in padic.centres(&f, false) {
        checkpoint(others.len() * (32 + bits / 8));
        let distances = others.iter().filter(|(own, _)| *own == degree).map(|(_, own)| Integer::from(own - &centre));
        found
            .extend(distances.map(|h| padic.balanced(h)).filter(|h| *h >= 0 && h.significant_digits::<bool>() <= bits));
    }
    found.sort_by(|a, b| b.cmp(a));
    found.dedup();
    found
}

/// The same for a(x) and b(qʰ·x), which do not vanish at 0, where q is no root of unity.
/// The height of qʰ is at most the product of the four extreme coefficients.
pub(crate) fn q_dispersions(a: &Poly, b: &Poly, variable: usize, q: &Fraction) -> Vec<Integer> {
    let parts = [a, b].map(|poly| poly.split(variable));
    let mut nonzero: Vec<Poly> = parts.iter().flat_map(|p| [p[0].1.clone(), p[p.len() - 1].1.clone()]).collect();
    nonzero.push(keeping_order(q));
    let values = specialization(a.domain(), &[variable], &nonzero);
    let bound = nonzero[..4].iter().map(|c| evaluated(c, &values).bits()).sum::<usize>() / height_bits(q, &values);
    let (image, q) = image_for(q, &[a, b], variable);
    let [f, g] = [a, b].map(|poly| image.dense(poly, variable).expect("the image keeps the degree"));
    let meets = |&h: &i64| image.common_divisor(f.clone(), image.dilated(g.clone(), &image.raised(&q, h))).len() > 1;
    (0..=bound as i64).rev().filter(meets).map(Integer::from).collect()
}

/// How polynomials are sequences: one variable may stand for the index n, and one for qⁿ.
#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub linear: Option<usize>,
    /// The variable, and q, which is no root of unity.
    pub geometric: Option<(usize, Fraction)>,
}

impl Index {
    /// The term of a sequence. It depends on the parameters alone.
    pub fn term(&self, poly: &Poly, n: i64) -> Fraction {
        let linear = self.linear.filter(|&variable| poly.degree(variable) > 0);
        let poly = linear.map_or_else(|| poly.clone(), |variable| evaluated_at(poly, variable, &n.into()));
        let Some((variable, q)) = self.geometric.as_ref().filter(|(variable, _)| poly.degree(*variable) > 0) else {
            return poly.into();
        };
        let field = Generic(poly.domain());
        reserve((q.numerator().bits() + q.denominator().bits() - 2).saturating_mul(n.unsigned_abs() as usize));
        field.value_at(&field.dense(&poly, *variable).expect("nothing is specialised"), &field.raised(q, n))
    }

    /// The indices, rising, at which a nonzero polynomial vanishes.
    ///
    /// With q = a/b, the power aⁿ divides the first coefficient pᵢ(n) of Σ pᵢ(n)·qⁿⁱ that does not vanish, and bⁿ the
    /// last one. That bounds |n|, unless all coefficients vanish.
    pub fn zeros(&self, poly: &Poly) -> Vec<Integer> {
        let Some((variable, q)) = self.geometric.as_ref().filter(|(variable, _)| poly.degree(*variable) > 0) else {
            return self.linear.map_or_else(Vec::new, |variable| integer_roots(poly, variable));
        };
        let linear = self.linear.filter(|&linear| poly.degree(linear) > 0);
        let kept: Vec<usize> = linear.into_iter().chain([*variable]).collect();
        let values = specialization(poly.domain(), &kept, &[poly.clone(), keeping_order(q)]);
        let special = evaluated(poly, &values);
        let mut zeros = Vec::new();
        if let Some(linear) = linear {
            zeros.extend(integer_roots(&special, linear).into_iter().filter(|n| {
                let rest = evaluated_at(poly, linear, n);
                rest.is_zero() || self.zeros(&rest).contains(n)
            }));
        }
        let (size, height) = (special.bits() + special.len().ilog2() as usize + 1, height_bits(q, &values));
        let degree = linear.map_or(0, |linear| special.degree(linear) as usize);
        let exceeds = |&log: &usize| height << log >= size + degree * log && height << log >= 2 * degree;
        let bound = 1i64 << (0..).find(exceeds).expect("a power outgrows its logarithm");
        let (mut image, q) = image_for(q, &[], *variable);
        for n in -bound..=bound {
            image.point[*variable] = image.raised(&q, n);
            if let Some(linear) = linear {
                image.point[linear] = image.integer(n);
            }
            if poly.value(&image.field, &image.point) == 0 && self.term(poly, n).is_zero() {
                zeros.push(n.into());
            }
        }
        zeros.sort();
        zeros.dedup();
        zeros
    }
}

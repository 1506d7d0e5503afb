use super::*;
use crate::arith::{Fraction, Random};

fn sample(domain: Domain, random: &mut Random, terms: u64, degree: u64) -> Poly {
    let count = 1 + random.below(terms) as usize;
    let exponents: Vec<u32> = (0..count * domain.variables).map(|_| random.below(degree + 1) as u32).collect();
    let shift = [0, 0, 62, 200][random.below(4) as usize];
    let number = |_| (Integer::from(random.below(19) as i64 - 9) << shift) + random.below(3);
    let poly = domain.sum_of_terms(&exponents, (0..count).map(number).collect());
    if poly.is_zero() { domain.one() } else { poly }
}

fn for_each_triple(test: impl Fn(&Poly, &Poly, &Poly)) {
    let mut random = Random::seeded(7);
    for modulus in [0, 2, 5, 1009, (1 << 61) - 1] {
        for (variables, terms, degree) in [(0, 1, 0), (1, 40, 30), (1, 4, 200), (2, 20, 4), (3, 8, 2), (7, 4, 1)] {
            for _ in 0..25 {
                let [a, b, c] = [0; 3].map(|_| sample(Domain { modulus, variables }, &mut random, terms, degree));
                test(&a, &b, &c);
            }
        }
    }
}

#[test]
fn products_follow_the_definition() {
    for_each_triple(|a, b, _| {
        let expected = a.terms().fold(a.domain.zero(), |sum, (monomial, c)| sum + &b.times_term(monomial, c));
        assert_eq!(a * b, expected);
    });
}

#[test]
fn division_undoes_a_product_and_refuses_a_remainder() {
    for_each_triple(|a, b, _| {
        assert_eq!((a * b).divide(b).as_ref(), Some(a));
        if !b.is_constant() {
            assert_eq!((a * b + &a.domain.one()).divide(b), None);
        }
    });
}

#[test]
fn gcd_finds_exactly_the_planted_factor() {
    for_each_triple(|a, b, c| {
        let coprime = a * b + &a.domain.one();
        assert_eq!((a * c).gcd(&(&coprime * c)), c.clone().normalized());
        let mut multiples = [a * c, &(a * a) * c, &coprime * c];
        assert_eq!(Poly::remove_content(&mut multiples), Some(c.clone().normalized()));
        assert_eq!(multiples[0], a * &c.unit());
    });
}

#[test]
fn substitution_is_a_homomorphism() {
    for_each_triple(|a, b, _| {
        let domain = a.domain;
        if (1..3).contains(&domain.variables) {
            let last = domain.variables - 1;
            let mut images: Vec<Fraction> = (0..=last).map(|v| domain.variable(v).into()).collect();
            images[last] = (domain.variable(last) + &domain.constant(3)).into();
            let at =
                |poly: &Poly, images: &[Fraction]| Fraction::from(poly.clone()).substituted(domain, images).unwrap();
            assert_eq!(at(a, &images), a.translated(last, &3.into()).into());
            images[0] = Fraction::new(domain.constant(-7), domain.variable(0));
            assert_eq!(at(&(a * b), &images), &at(a, &images) * &at(b, &images));
        }
    });
}

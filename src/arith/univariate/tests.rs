use rug::Integer;
use rug::ops::Pow;

use super::roots::integer_roots;
use super::*;
use crate::arith::{Domain, Fraction, Poly, PrimeField};

const DOMAIN: Domain = Domain { modulus: 0, variables: 3 };

fn linear(slope: i64, root: impl Into<Integer>) -> Poly {
    DOMAIN.variable(0).scaled(&slope.into()) - &DOMAIN.constant(root)
}

fn product(factors: &[Poly]) -> Poly {
    factors.iter().fold(DOMAIN.one(), |product, factor| &product * factor)
}

fn trinomial(degree: u32) -> Poly {
    DOMAIN.power(0, degree) - &linear(1, -1)
}

#[test]
fn integer_roots_are_found_at_any_size() {
    let huge = Integer::from(10).pow(70);
    let parametric = linear(1, 4) + &DOMAIN.variable(1);
    let factors = [linear(1, -3).pow(2), linear(1, 0), linear(1, &huge), linear(2, 7), trinomial(9), parametric];
    assert_eq!(integer_roots(&product(&factors), 0), [Integer::from(-3), Integer::new(), huge]);
    assert!(integer_roots(&DOMAIN.constant(6), 0).is_empty());
}

#[test]
fn dispersions_pair_factors_of_any_degree() {
    let far = Integer::from(10).pow(25);
    let a = product(&[trinomial(12).translated(0, &far), trinomial(5).translated(0, &7.into()), linear(2, 1)]);
    let b = product(&[trinomial(12), trinomial(5), linear(2, -5), linear(2, 1), linear(3, 1)]);
    assert_eq!(dispersions(&a, &b, 0), [far, 7.into(), Integer::new()]);
}

#[test]
fn q_dispersions_hold_for_numbers_and_parameters() {
    for q in [Fraction::new(DOMAIN.constant(-2), DOMAIN.constant(3)), DOMAIN.variable(1).into()] {
        let moved = &(&q.pow(40) * &DOMAIN.variable(0).into()) - &DOMAIN.one().into();
        assert_eq!(q_dispersions(moved.numerator(), &(&linear(1, 1) * &trinomial(3)), 0, &q), [40]);
    }
}

#[test]
fn zeros_of_mixed_sequences() {
    let index = Index { linear: Some(0), geometric: Some((1, DOMAIN.constant(2).into())) };
    let (power, far) = (DOMAIN.variable(1), Integer::from(10).pow(30));
    let eighth = power.scaled(&8.into()) - &DOMAIN.one();
    let poly = product(&[power.clone() - &DOMAIN.power(0, 2), eighth, linear(1, &far), power - &DOMAIN.variable(2)]);
    assert_eq!(index.zeros(&poly), [(-3).into(), 2.into(), 4.into(), far]);
}

#[test]
fn a_norm_is_the_product_of_the_values() {
    let field = Specialized { field: PrimeField::new(1009), point: Vec::new() };
    for count in 1..6 {
        let roots: Vec<u64> = (0..count).map(|k| 3 * k + 2).collect();
        let f = field.interpolated(&roots, 0, |_, _| 0).unwrap().1;
        for g in [vec![5], vec![1, 7], vec![4, 0, 9], vec![8, 1, 1, 3], vec![1007, 1]] {
            let expected = roots.iter().fold(1, |all, root| field.product(&all, &field.value_at(&g, root)));
            assert_eq!(field.norm(&f, g), expected);
        }
    }
}

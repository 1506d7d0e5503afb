//! Products and powers of operators, as if they commuted with everything.

use rug::Integer;
use smallvec::SmallVec;

use crate::arith::{Domain, Fraction, Poly};
use crate::ring::{Operator, Term};

pub(super) fn product(domain: Domain, left: Operator, right: &Operator) -> Operator {
    let spread = |terms: &[Term], factor: &Term| {
        let times = |term: &Term| Term {
            powers: term.powers.iter().zip(&factor.powers).map(|(a, b)| a + b).collect(),
            coefficient: match factor.coefficient.is_one() {
                true => term.coefficient.clone(),
                false => &term.coefficient * &factor.coefficient,
            },
        };
        Operator::from_terms(terms.iter().map(times).collect())
    };
    match (left.terms(), right.terms()) {
        ([], _) | (_, []) => Operator::default(),
        (terms, [factor]) | ([factor], terms) => spread(terms, factor),
        _ => {
            let (a, b) = (Flat::new(domain, &left), Flat::new(domain, right));
            let lowest = a.lowest.iter().zip(&b.lowest).map(|(a, b)| a + b).collect();
            Flat { numerator: &a.numerator * &b.numerator, denominator: &a.denominator * &b.denominator, lowest }
                .operator()
        }
    }
}

pub(super) fn power(domain: Domain, base: &Operator, n: u32) -> Operator {
    if let [term] = base.terms() {
        let powers = term.powers.iter().map(|power| power * i64::from(n)).collect();
        return Operator::from_terms(vec![Term { powers, coefficient: term.coefficient.pow(n) }]);
    }
    let flat = Flat::new(domain, base);
    let lowest = flat.lowest.iter().map(|power| power * i64::from(n)).collect();
    Flat { numerator: flat.numerator.pow(n), denominator: flat.denominator.pow(n), lowest }.operator()
}

/// numerator/denominator·X^lowest, where the operators are the first variables of the numerator.
struct Flat {
    numerator: Poly,
    denominator: Poly,
    lowest: SmallVec<[i64; 1]>,
}

impl Flat {
    fn new(domain: Domain, operator: &Operator) -> Self {
        let terms = operator.terms();
        let least = |index: usize| terms.iter().map(|term| term.powers[index]).min().unwrap_or(0);
        let lowest: SmallVec<[i64; 1]> = (0..terms.first().map_or(0, |term| term.powers.len())).map(least).collect();
        let denominator = Fraction::common_denominator(domain, terms.iter().map(|term| &term.coefficient));
        let mut numerator = Domain { variables: lowest.len() + domain.variables, ..domain }.zero();
        for term in terms {
            let powers = term.powers.iter().zip(&lowest).map(|(power, least)| (power - least) as u32);
            for (monomial, c) in term.coefficient.cleared(&denominator).terms() {
                numerator
                    .push(&powers.clone().chain(monomial.iter().copied()).collect::<SmallVec<[u32; 4]>>(), c.clone());
            }
        }
        Self { numerator, denominator, lowest }
    }

    fn operator(self) -> Operator {
        let (terms, operators): (Vec<_>, _) = (self.numerator.terms().collect(), self.lowest.len());
        let term = |like: &[(&[u32], &Integer)]| {
            let mut numerator = self.denominator.domain().zero();
            like.iter().for_each(|&(monomial, c)| numerator.push(&monomial[operators..], c.clone()));
            let powers = like[0].0.iter().zip(&self.lowest).map(|(&power, least)| i64::from(power) + least).collect();
            Term { powers, coefficient: Fraction::new(numerator, self.denominator.clone()) }
        };
        Operator::from_terms(terms.chunk_by(|a, b| a.0[..operators] == b.0[..operators]).map(term).collect())
    }
}

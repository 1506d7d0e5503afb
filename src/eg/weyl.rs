//! From derivations to recurrences for the coefficients of a series (Abramov and Bronstein 2002, section 4.1).

use std::collections::HashMap;

use super::{Vector, monomial};
use crate::arith::univariate::{Field, Generic};
use crate::arith::{Domain, Fraction, Poly};
use crate::control::{Error, Result, checkpoint};
use crate::ring::{Delta, Generator, Kind, Operator, Ring, Term, Twist};

/// The isomorphism x ↦ X⁻¹, x·∂ ↦ n for each derivation ∂ of a ring, onto a ring of Laurent polynomials.
///
/// X takes the place of ∂ among the operators, and n that of x among the variables. A q-shift of the same x becomes
/// a further variable, which stands for qⁿ.
pub(crate) struct Weyl {
    source: Ring,
    pub target: Ring,
    /// The places of the derivations among the operators of the source.
    pub derivations: Vec<usize>,
    /// The place of a q-shift that shares its variable with the derivation, and q in the target.
    mixed: Option<(usize, Fraction)>,
}

/// The polynomial in a domain with more or fewer variables at the end. It is free of those that go.
fn moved(poly: &Poly, domain: Domain) -> Poly {
    let (mut result, mut exponents) = (domain.zero(), vec![0; domain.variables]);
    checkpoint(poly.words());
    for (own, c) in poly.terms() {
        exponents.iter_mut().zip(own).for_each(|(slot, power)| *slot = *power);
        result.push(&exponents, c.clone());
    }
    result
}

fn moved_fraction(value: &Fraction, domain: Domain) -> Fraction {
    value.under_automorphism(|poly| moved(poly, domain))
}

impl Weyl {
    /// For a ring without differences and q-derivatives.
    pub fn new(source: &Ring) -> Result<Self> {
        let (mut domain, mut generators) = (source.domain(), source.generators().to_vec());
        let mut variables: Vec<String> = source.variables().map(str::to_owned).collect();
        let mut derivations = Vec::new();
        for (index, Generator { twist, .. }) in generators.iter_mut().enumerate() {
            if matches!(twist.kind(), Kind::Differential | Kind::Euler) {
                derivations.push(index);
                *twist = Twist::new(domain, Kind::Shift, twist.variable())?;
            } else if *twist.derivation() != Delta::Zero || twist.inverse_sigma().is_none() {
                return Err(Error::unsupported(
                    "EG-eliminations need a differential or Euler operator, or the inverse of sigma",
                ));
            }
        }
        let shares = |twist: &Twist| derivations.iter().any(|&d| generators[d].twist.variable() == twist.variable());
        let mut mixed = generators.iter().enumerate().find_map(|(index, Generator { twist, .. })| match twist.kind() {
            Kind::QShift(q) if shares(twist) => Some((index, q.clone())),
            _ => None,
        });
        if let Some((index, q)) = &mut mixed {
            if generators.len() > 2 {
                return Err(Error::unsupported("a derivation and a q-shift of one variable admit no third operator"));
            }
            let Generator { name, twist } = generators.remove(*index);
            variables.push(name);
            domain.variables += 1;
            *q = moved_fraction(q, domain);
            let mut images: Vec<Fraction> = (0..domain.variables).map(|v| domain.variable(v).into()).collect();
            images[twist.variable()] = (domain.variable(twist.variable()) + &domain.one()).into();
            images[domain.variables - 1] = &*q * &images[domain.variables - 1];
            generators[0].twist = Twist::new(domain, Kind::Sigma(images), twist.variable())?;
        }
        Ok(Self { source: source.clone(), target: Ring::new(variables, generators)?, derivations, mixed })
    }

    /// The place in the target of an operator of the source.
    pub fn place(&self, generator: usize) -> usize {
        if self.mixed.is_some() { 0 } else { generator }
    }

    /// The image of entries with polynomial coefficients.
    pub fn forward(&self, entries: &[Operator]) -> Vector {
        if self.derivations.is_empty() {
            return entries.to_vec();
        }
        let image = |entry: &Operator| Operator::from_terms(entry.terms().iter().flat_map(|t| self.image(t)).collect());
        entries.iter().map(image).collect()
    }

    /// xᵃ·∂ᵏ takes the coefficient of xⁿ⁺ʲ, for j = k − a, to that of xⁿ, with the factor (n + j)⋯(n + j − k + 1).
    fn image(&self, term: &Term) -> Vec<Term> {
        let domain = self.target.domain();
        // The factors in n are kept apart, since n has the place of x.
        let mut parts = vec![(term.powers.clone(), moved(term.coefficient.numerator(), domain), domain.one())];
        for &index in &self.derivations {
            let twist = &self.source.generators()[index].twist;
            let (variable, order) = (twist.variable(), term.powers[index]);
            let fall = i64::from(*twist.kind() == Kind::Differential);
            for (powers, rest, factor) in std::mem::take(&mut parts) {
                for (degree, rest) in rest.split(variable) {
                    let mut powers = powers.clone();
                    powers[index] = fall * order - i64::from(degree);
                    let linear = |k: i64| domain.variable(variable) + &domain.constant(powers[index] - fall * k);
                    let factor = (0..order).fold(factor.clone(), |product, k| &product * &linear(k));
                    parts.push((powers, rest, factor));
                }
            }
        }
        let finish = |(mut powers, rest, factor): (smallvec::SmallVec<[i64; 1]>, Poly, Poly)| {
            let mut coefficient = Fraction::from(&rest * &factor);
            if let Some((index, q)) = &self.mixed {
                let (shifts, twist) = (powers.remove(*index), &self.source.generators()[1 - index].twist);
                // Written on the left, the q-shift meets the power that the derivation has lowered.
                let lowered = *index == 0 && *twist.kind() == Kind::Differential;
                let (field, offset) = (Generic(domain), powers[0] - if lowered { term.powers[1] } else { 0 });
                let value = &field.raised(q, offset) * &domain.variable(domain.variables - 1).into();
                coefficient = &coefficient * &field.raised(&value, shifts);
            }
            Term { powers, coefficient }
        };
        parts.into_iter().map(finish).collect()
    }

    /// The preimage of entries with coefficients that are polynomial in each n.
    pub fn backward(&self, entries: &[Operator]) -> Result<Vector> {
        if self.derivations.is_empty() {
            return Ok(entries.to_vec());
        }
        let mut known = HashMap::new();
        let mut preimage = |entry: &Operator| {
            let mut terms = Vec::new();
            for term in entry.terms() {
                terms.extend(self.preimage(term, &mut known)?);
            }
            Ok(Operator::from_terms(terms))
        };
        entries.iter().map(&mut preimage).collect()
    }

    /// c(n)·Xʲ is Xʲ·c(n − j), which is x⁻ʲ·c(x·∂ − j). `known` holds products of powers of the operators x·∂.
    fn preimage(&self, term: &Term, known: &mut HashMap<Vec<u32>, Operator>) -> Result<Vec<Term>> {
        let (ring, field) = (&self.source, Generic(self.source.domain()));
        let mut left = Term { powers: term.powers.clone(), coefficient: field.integer(1) };
        if self.mixed.is_some() {
            left.powers = smallvec::smallvec![0, 0];
        }
        let mut constant = Operator::scalar(&self.target, term.coefficient.clone());
        let mut bases = Vec::new();
        for &index in &self.derivations {
            let (twist, power) = (&ring.generators()[index].twist, term.powers[self.place(index)]);
            let (x, own) = (Fraction::from(field.0.variable(twist.variable())), monomial(ring, index, 1));
            constant = constant.stepped(&self.target, self.place(index), -power)?;
            left.powers[index] = 0;
            left.coefficient = &left.coefficient * &field.raised(&x, -power);
            bases.push((twist.variable(), if *twist.kind() == Kind::Euler { own } else { own.scaled(&x) }));
        }
        bases.extend(self.mixed.as_ref().map(|(index, _)| (field.0.variables, monomial(ring, *index, 1))));
        let (numerator, denominator) = constant.terms()[0].coefficient.clone().into_parts();
        let mut parts = vec![(Vec::new(), numerator)];
        for (variable, _) in &bases {
            for (powers, rest) in std::mem::take(&mut parts) {
                parts.extend(rest.split(*variable).into_iter().map(|(k, rest)| ([&powers[..], &[k]].concat(), rest)));
            }
        }
        let mut terms = Vec::new();
        for (powers, rest) in parts {
            if !known.contains_key(&powers) {
                let mut factors = bases.iter().zip(&powers).flat_map(|((_, base), &k)| (0..k).map(move |_| base));
                known.insert(
                    powers.clone(),
                    factors.try_fold(monomial(ring, 0, 0), |all, base| base.times(&all, ring))?,
                );
            }
            // The other operators commute with x·∂, and stay on the right of the coefficient.
            let scale = &left.coefficient * &Fraction::new(moved(&rest, field.0), moved(&denominator, field.0));
            for mut term in known[&powers].scaled(&scale).into_terms() {
                term.powers.iter_mut().zip(&left.powers).for_each(|(own, other)| *own += other);
                terms.push(term);
            }
        }
        Ok(terms)
    }
}

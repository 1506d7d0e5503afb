//! Universal denominators, kept as products.

use rug::Integer;

use super::Context;
use super::ansatz::within_reach;
use super::exponents::{LeastExponents, Place, exponents, polynomial};
use super::standard::{Calculus, Direction, System};
use crate::arith::univariate::{
    Constants, Field, Generic, Polynomials, coprime_basis, dispersions, primitive_in, q_dispersions,
};
use crate::arith::{Fraction, Poly};
use crate::control::{Error, Result, parallel_map, reserve};
use crate::eg::{left_multiple, monomial, span, substituted};
use crate::ring::{Operator, Row};

/// The product of some powers fᵏ, and of some chains f·σ⁻¹f⋯σ¹⁻ᵏf of k factors.
pub(super) struct Denominator<'a> {
    system: &'a System,
    powers: Vec<(Poly, i64)>,
    chains: Vec<(Poly, i64)>,
}

impl<'a> Denominator<'a> {
    pub fn one(system: &'a System) -> Self {
        Self { system, powers: Vec::new(), chains: Vec::new() }
    }

    /// For a system in Popov form.
    pub fn universal(context: &Context, system: &'a System) -> Result<Self> {
        let (mut found, rows, variable) = (Self::one(system), system.dense_rows()?, system.variable);
        match system.calculus {
            Calculus::Mixed => return Err(Self::none_for_mixed()),
            Calculus::Differential => {
                for poly in coprime_basis(pivots(&rows).map(|(_, lead)| lead), variable) {
                    found.add_poles(context, &poly, Place::Roots(&poly))?;
                }
            }
            Calculus::Shift => found.add_chains(context, &rows)?,
            Calculus::QShift => {
                found.add_poles(context, &system.ring.domain().variable(variable), Place::End(Direction::Rising))?;
                found.add_chains(context, &rows)?;
            }
        }
        Ok(found)
    }

    pub fn none_for_mixed() -> Error {
        Error::unsupported("for a mixed system only polynomial and series solutions are computed")
    }

    pub fn degree(&self) -> i64 {
        let factors = self.powers.iter().chain(&self.chains);
        factors.map(|(poly, count)| count * i64::from(poly.degree(self.system.variable))).sum()
    }

    /// The number of times that a factor is to be taken, unless the degree would get too large.
    fn admitted(&self, poly: &Poly, count: Integer) -> Result<i64> {
        let degree = Integer::from(&count * poly.degree(self.system.variable)) + self.degree();
        within_reach(self.system, &degree, "the bound on the degree of the denominator")?;
        Ok(count.to_i64_wrapping())
    }

    /// The poles at the roots of a squarefree polynomial.
    fn add_poles(&mut self, context: &Context, poly: &Poly, place: Place) -> Result<()> {
        let (system, degree) = (self.system, poly.degree(self.system.variable));
        let negative = exponents(context, system, place)?.possible.into_iter().filter(|exponent| *exponent < 0);
        let x = poly.domain().variable(system.variable);
        let exponents = negative.map(|exponent| Ok(-self.admitted(&x, -exponent)?)).collect::<Result<Vec<_>>>()?;
        if degree == 1 || exponents.is_empty() {
            self.powers.extend(exponents.first().map(|exponent| (poly.clone(), -exponent)));
            return Ok(());
        }
        let parts = context.solve(system, &LeastExponents { system, poly, exponents: &exponents })?;
        let mut values = &parts.values[..];
        for (exponent, &own) in exponents.iter().zip(&parts.shape).filter(|(_, own)| **own > 0) {
            let part = match values.split_off(..=own as usize) {
                Some(coefficients) => polynomial(poly.domain(), system.variable, coefficients).into_parts().0,
                None => poly.clone(),
            };
            self.powers.push((part.clone(), self.admitted(&part, (-exponent).into())?));
        }
        Ok(())
    }

    /// σ^power of a polynomial.
    fn shifted(&self, poly: &Poly, power: &Integer) -> Fraction {
        let System { calculus, variable, q, .. } = self.system;
        if *calculus == Calculus::Shift {
            return poly.translated(*variable, power).into();
        }
        let field = Generic(poly.domain());
        let mut images: Vec<Fraction> = (0..field.0.variables).map(|v| field.0.variable(v).into()).collect();
        images[*variable] = &field.raised(q, power.to_i64_wrapping()) * &images[*variable];
        Fraction::from(poly.clone()).substituted(field.0, &images).expect("a polynomial has no pole")
    }

    /// What can bring a new pole into a solution that a Popov form continues in the direction of `step`.
    /// A row refers at its own power only to rows of higher degree, so each degree counts once.
    fn obstacle(&self, form: &[Row], step: i64) -> Poly {
        let (domain, variable) = (self.system.ring.domain(), self.system.variable);
        let mut leads: Vec<(usize, &Poly)> = pivots(form).collect();
        leads.sort_by_key(|(degree, _)| *degree);
        let product = leads.chunk_by(|a, b| a.0 == b.0).fold(domain.one(), |product, like| {
            let common = like.iter().fold(domain.one(), |common, (_, lead)| common.lcm(&primitive_in(lead, variable)));
            &product * self.shifted(&common, &(-step * like[0].0 as i64).into()).numerator()
        });
        let product = primitive_in(&product, variable);
        if self.system.calculus == Calculus::Shift {
            return product;
        }
        product.div_exact(&domain.power(variable, product.split(variable).pop().map_or(0, |(power, _)| power)))
    }

    /// Abramov's universal denominator: each chain of poles ends in a factor of one obstacle, and begins in a factor
    /// of the other.
    fn add_chains(&mut self, context: &Context, rows: &[Row]) -> Result<()> {
        let (system, variable) = (self.system, self.system.variable);
        let mut last = self.obstacle(rows, 1);
        if last.degree(variable) == 0 {
            return Ok(());
        }
        let reversed = |row: &Vec<Operator>| {
            let row = left_multiple(&system.ring, 0, span(row, 0).map_or(0, |(_, high)| -high), row.clone())?;
            substituted(&row, &system.ring, &[monomial(&system.ring, 0, -1)])
        };
        let backwards = system.with_rows(system.rows.iter().map(reversed).collect::<Result<_>>()?);
        let inverse = system.ring.twist()?.inverse_sigma().expect("shifts are invertible");
        let mut first = self.obstacle(&context.popov(&inverse, backwards.dense_rows()?, system.columns)?, -1);
        let distances = match system.calculus {
            Calculus::Shift => dispersions(&last, &first, variable),
            _ => q_dispersions(&last, &first, variable, &system.q),
        };
        for distance in distances {
            let common = last.gcd(self.shifted(&first, &distance).numerator());
            if common.degree(variable) > 0 {
                last = last.div_exact(&common);
                first = first.div_exact(&primitive_in(self.shifted(&common, &-distance.clone()).numerator(), variable));
                self.chains.push((common.clone(), self.admitted(&common, distance + 1)?));
            }
        }
        Ok(())
    }

    /// The system that the numerators of the solutions satisfy.
    pub fn numerator_system(&self) -> Result<System> {
        let (system, ring) = (self.system, &self.system.ring);
        if self.degree() == 0 {
            return Ok(system.clone());
        }
        let (field, own) = (Generic(ring.domain()), monomial(ring, 0, 1));
        // For the denominator U, this is U·X·U⁻¹.
        let conjugate = if system.calculus == Calculus::Differential {
            self.powers.iter().fold(own, |sum, (poly, count)| {
                let slope = poly.derivative(system.variable).scaled(&(-count).into());
                sum.plus(Operator::scalar(ring, Fraction::new(slope, poly.clone())))
            })
        } else {
            let powers = self.powers.iter().map(|(_, count)| field.raised(&system.q, -count));
            let shifted = |poly, power: i64| self.shifted(poly, &power.into());
            let chains = self.chains.iter().map(|(poly, count)| &shifted(poly, 1 - count) / &shifted(poly, 1));
            own.scaled(&powers.chain(chains).fold(field.integer(1), |product, ratio| &product * &ratio))
        };
        let rows = parallel_map(system.rows.iter(), |row| substituted(row, ring, std::slice::from_ref(&conjugate)));
        Ok(system.with_rows(rows.into_iter().collect::<Result<_>>()?))
    }

    /// The image, up to a constant.
    pub fn image<F: Constants>(&self, field: &F) -> Option<Vec<F::Element>> {
        let (mut product, variable) = (vec![field.integer(1)], self.system.variable);
        for (poly, count) in &self.powers {
            let poly = field.dense(poly, variable)?;
            let power = (0..i64::BITS - count.leading_zeros()).rev().fold(vec![field.integer(1)], |power, bit| {
                let square = field.times(&power, &power);
                if count >> bit & 1 == 1 { field.times(&square, &poly) } else { square }
            });
            product = field.times(&product, &power);
        }
        let inverse = field.reciprocal(&field.constant(&self.system.q)?)?;
        for (poly, count) in &self.chains {
            let mut poly = field.dense(poly, variable)?;
            for _ in 0..*count {
                product = field.times(&poly, &product);
                poly = match self.system.calculus {
                    Calculus::Shift => field.translated(poly, &field.integer(-1)),
                    _ => field.dilated(poly, &inverse),
                };
            }
        }
        Some(product)
    }

    /// The product, multiplied out and primitive.
    pub fn expanded(&self) -> Poly {
        reserve((self.degree() as usize).saturating_mul(size_of::<Poly>()));
        let mut factors: Vec<Poly> = self.powers.iter().map(|(poly, count)| poly.pow(*count as u32)).collect();
        for (poly, count) in &self.chains {
            let link = |k: i64| primitive_in(self.shifted(poly, &(-k).into()).numerator(), self.system.variable);
            factors.extend((0..*count).map(link));
        }
        while factors.len() > 1 {
            factors = parallel_map(factors.chunks(2), |pair| pair[1..].iter().fold(pair[0].clone(), |a, b| &a * b));
        }
        factors.pop().unwrap_or_else(|| self.system.ring.domain().one()).normalized()
    }
}

/// The degree and the leading numerator of each pivot of a square Popov form.
fn pivots(form: &[Row]) -> impl Iterator<Item = (usize, &Poly)> {
    form.iter()
        .enumerate()
        .filter_map(|(column, row)| Some((row.entries[column].len().checked_sub(1)?, row.entries[column].last()?)))
}

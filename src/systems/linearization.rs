//! Dependences among rows with several operators, by linear algebra on their multiples.
//!
//! Let N(d) count the products of at most d operators. The multiples up to degree d of r + 1 rows of degree e and rank
//! r lie in a space of dimension r·N(d + e), since r columns determine the rest. So they are dependent once
//! (r + 1)·N(d) exceeds that, and independent multiples at such a d prove that the rows are independent. Nested
//! EG-eliminations need no such search, but the degrees in the inner rings can double at each of their steps.

use std::collections::BTreeMap;

use rug::Integer;
use smallvec::{SmallVec, smallvec};

use super::Context;
use super::input::terms_of;
use crate::arith::Fraction;
use crate::control::{Error, Result, parallel_map, report, reserve};
use crate::eg::{Vector, span};
use crate::ring::{Operator, Ring, Term};

type Powers = SmallVec<[i64; 1]>;

/// A product of operators times one of the given rows.
struct Multiple {
    row: usize,
    powers: Powers,
    entries: Vector,
}

/// The greatest product of operators in a row, by total degree first, with that degree.
fn leading_powers(row: &[Operator]) -> Option<(i64, &Powers)> {
    terms_of(row).map(|(_, term)| (term.powers.iter().sum(), &term.powers)).max()
}

pub(super) struct Linearization<'a> {
    context: &'a Context<'a>,
    ring: &'a Ring,
    /// They have no negative powers.
    rows: Vec<Vector>,
}

impl<'a> Linearization<'a> {
    pub fn new(context: &'a Context<'a>, ring: &'a Ring, rows: Vec<Vector>) -> Self {
        // A factor on the right changes no dependence.
        let lowest = |generator| span(rows.iter().flatten(), generator).map_or(0, |(low, _)| low.min(0));
        let lowest: Vec<i64> = (0..ring.generators().len()).map(lowest).collect();
        let powers = lowest.iter().map(|low| -low).collect();
        let factor = Operator::from_terms(vec![Term { powers, coefficient: ring.domain().one().into() }]);
        let raise = |entry: &Operator| entry.times(&factor, ring).expect("the entry has these powers");
        Self { context, ring, rows: rows.iter().map(|row| row.iter().map(raise).collect()).collect() }
    }

    /// The rank, and on request one relation for each row that depends on those before it.
    pub fn reveal(&self, wants_relations: bool) -> Result<(usize, Vec<Vector>)> {
        let (mut chosen, mut relations) = (Vec::new(), Vec::new());
        for (index, row) in self.rows.iter().enumerate() {
            report("finding dependences", index, self.rows.len());
            if chosen.len() == row.len() && !wants_relations {
                break;
            }
            chosen.push(index);
            if let Some(dependent) = self.dependent_multiples(&chosen)? {
                chosen.pop();
                if wants_relations || self.context.options.certify {
                    relations.push(self.relation(&dependent)?);
                } else {
                    self.context.rely_on_chance();
                }
            }
        }
        Ok((chosen.len(), relations))
    }

    /// The coefficients of rows, in one column for each term that occurs.
    fn flattened<'b>(&self, rows: impl Iterator<Item = &'b Vector> + Clone) -> Vec<Vec<Fraction>> {
        let terms = rows.clone().flat_map(|row| terms_of(row));
        let mut places: BTreeMap<_, usize> = terms.map(|(column, term)| ((&term.powers, column), 0)).collect();
        places.values_mut().zip(0..).for_each(|(place, index)| *place = index);
        reserve(rows.clone().count().saturating_mul(places.len()).saturating_mul(3 * size_of::<Fraction>()));
        let flatten = |row: &Vector| {
            let mut flat = vec![Fraction::from(self.ring.domain().zero()); places.len()];
            terms_of(row).for_each(|(column, term)| flat[places[&(&term.powers, column)]] = term.coefficient.clone());
            flat
        };
        rows.map(flatten).collect()
    }

    /// Whether the leading terms of the rows, once they stand at one product of operators, are independent.
    fn lead_independently(&self, chosen: &[usize]) -> Result<bool> {
        let leads: Option<Vec<_>> = chosen.iter().map(|&row| Some(leading_powers(&self.rows[row])?.1)).collect();
        let Some(leads) = leads else { return Ok(false) };
        let mut rows = Vec::new();
        for (&row, &lead) in chosen.iter().zip(&leads) {
            let gap = |k: usize| leads.iter().map(|own| own[k]).max().unwrap_or(0) - lead[k];
            let top = |entry: &Operator| {
                let term = entry.terms().iter().filter(|term| term.powers == *lead).cloned().collect();
                let mut steps = (0..lead.len()).rev();
                let raised = steps.try_fold(Operator::from_terms(term), |own, k| own.stepped(self.ring, k, gap(k)))?;
                Ok(Operator::from_terms(raised.into_terms().into_iter().take(1).collect()))
            };
            rows.push(self.rows[row].iter().map(top).collect::<Result<Vector>>()?);
        }
        Ok(self.context.first_dependent_row(self.ring, &self.flattened(rows.iter()))?.is_none())
    }

    /// The multiples of the chosen rows up to the first that depends on those before it, if there is one.
    /// All rows but the last are independent.
    fn dependent_multiples(&self, chosen: &[usize]) -> Result<Option<Vec<Multiple>>> {
        if self.lead_independently(chosen)? {
            return Ok(None);
        }
        let operators = self.ring.generators().len();
        let order = chosen.iter().filter_map(|&row| leading_powers(&self.rows[row])).map(|lead| lead.0).max();
        let count = |degree: i64| Integer::from(degree + operators as i64).binomial(operators as u32);
        let given = |&row: &usize| Multiple { row, powers: smallvec![0; operators], entries: self.rows[row].clone() };
        let (mut multiples, mut newest, mut next_look) = (Vec::from_iter(chosen.iter().map(given)), 0, 0);
        for degree in 0.. {
            let decisive = count(degree) * chosen.len() > count(degree + order.unwrap_or(0)) * (chosen.len() - 1);
            if decisive || degree == next_look {
                let matrix = self.flattened(multiples.iter().map(|multiple| &multiple.entries));
                if let Some(dependent) = self.context.first_dependent_row(self.ring, &matrix)? {
                    multiples.truncate(dependent + 1);
                    return Ok(Some(multiples));
                }
                next_look += 1 + degree / 3;
            }
            if decisive {
                break;
            }
            // Each product arises once, from its leftmost operator.
            let leftmost = |own: &Multiple| own.powers.iter().position(|&power| power > 0).unwrap_or(operators - 1);
            let steps = multiples[newest..].iter().flat_map(|own| (0..=leftmost(own)).map(move |k| (own, k)));
            let further = parallel_map(Vec::from_iter(steps).into_iter(), |(own, generator)| {
                let mut powers = own.powers.clone();
                powers[generator] += 1;
                let entries = own.entries.iter().map(|entry| entry.clone().stepped(self.ring, generator, 1));
                Ok(Multiple { row: own.row, powers, entries: entries.collect::<Result<_>>()? })
            });
            newest = multiples.len();
            multiples.extend(further.into_iter().collect::<Result<Vec<_>>>()?);
        }
        Ok(None)
    }

    fn relation(&self, multiples: &[Multiple]) -> Result<Vector> {
        let matrix = self.flattened(multiples.iter().map(|multiple| &multiple.entries));
        let mut terms = vec![Vec::new(); self.rows.len()];
        let factors = self.context.kernel(self.ring, matrix)?.pop();
        for (multiple, c) in multiples.iter().zip(factors.ok_or_else(|| Error::internal("an image lost rank"))?) {
            terms[multiple.row].push(Term { powers: multiple.powers.clone(), coefficient: c.into() });
        }
        Ok(terms.into_iter().map(Operator::from_terms).collect())
    }
}

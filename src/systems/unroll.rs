//! The terms of a sequence, from a desingularised recurrence system and initial values.
//!
//! Where the leading matrix is singular a term may stay open, as a free constant, until a later equation settles it.

use std::collections::VecDeque;

use rug::Integer;

use super::DEFAULT_TERMS;
use super::context::{Context, Parts};
use super::input::{scalar_matrix, scalars, terms_of};
use super::recurrences::{Recurrence, singular_points};
use crate::arith::Fraction;
use crate::arith::univariate::{Field, Generic, Index, Polynomials};
use crate::control::{Error, Result, report, reserve};
use crate::eg::{Vector, evaluated, machine_integer, span};
use crate::request::{End, Part};
use crate::ring::Matrix;

/// Constraints this far beyond the wanted terms are still checked.
const CHECKED_AHEAD: i64 = 100;
/// An open term is followed no further than this.
const FOLLOWED_AHEAD: i64 = 100_000;

/// A constant, then the multiple of each free constant, with no zero at the end.
type Affine = Vec<Fraction>;

struct Terms {
    field: Generic,
    /// The index of the first term that is still held.
    first: i64,
    held: VecDeque<Vec<Affine>>,
    /// For each free constant, the index at which it came in.
    births: Vec<i64>,
}

impl Terms {
    /// Appends a term that is wholly open.
    fn open(&mut self, columns: usize) {
        let index = self.first + self.held.len() as i64;
        let free = |_| {
            self.births.push(index);
            let mut unit = self.field.zeros(self.births.len());
            unit.push(self.field.integer(1));
            unit
        };
        let term = (0..columns).map(free).collect();
        self.held.push_back(term);
    }

    fn at(&self, index: i64) -> &[Affine] {
        &self.held[(index - self.first) as usize]
    }

    /// The value at n of a row that ends in the negative of its right-hand side.
    fn residual(&self, index: &Index, row: &Vector, n: i64) -> Affine {
        let (mut sum, one) = (Vec::new(), [self.field.integer(1)]);
        for (column, term) in terms_of(&evaluated(index, row, n)) {
            let value = if column + 1 < row.len() { &self.at(n + term.powers[0])[column][..] } else { &one };
            self.field.add_multiple(&mut sum, &term.coefficient, 0, value);
        }
        sum
    }

    /// Makes an expression zero by fixing its youngest free constant; false if it has none and is not zero.
    fn annul(&mut self, expression: Affine) -> bool {
        let field = &self.field;
        let mut rest = field.trimmed(expression);
        let Some(lead) = rest.pop() else { return true };
        let Some(youngest) = rest.len().checked_sub(1) else { return false };
        let (value, birth) = (field.times(&[-lead.inverse()], &rest), self.births.remove(youngest));
        for own in
            self.held.range_mut((birth - self.first).max(0) as usize..).flatten().filter(|own| own.len() > rest.len())
        {
            let factor = own.remove(rest.len());
            field.add_multiple(own, &factor, 0, &value);
            *own = field.trimmed(std::mem::take(own));
        }
        true
    }
}

pub(super) fn unroll(context: &Context, inputs: &[&Matrix]) -> Result<Parts> {
    let (options, given) = (context.options, inputs[1]);
    let recurrence = Recurrence::new(context, inputs[0], inputs.get(2).copied())?;
    let (columns, index, initial) = (recurrence.columns, &recurrence.index, scalars(given, "the initial values")?);
    if given.columns() != columns && !initial.is_empty() {
        let wrong = given.columns();
        return Err(Error::bad_input(format!(
            "the initial values must have one column for each unknown: {columns}, not {wrong}"
        )));
    }
    let mut moving = index.linear.iter().chain(index.geometric.iter().map(|(variable, _)| variable));
    if moving.any(|&variable| initial.iter().any(|value| value.depends_on(variable))) {
        return Err(Error::bad_input("the initial values must not depend on the index"));
    }
    let start = machine_integer(&options.start.unwrap_or(0).into(), "the first index")?;
    let from = machine_integer(&(Integer::from(start) + options.skip), "the first wanted index")?;
    let end = machine_integer(&(Integer::from(from) + options.terms.unwrap_or(DEFAULT_TERMS)), "the last index")?;
    reserve(((end - from) as usize).saturating_mul((columns + 1) * 2 * size_of::<Fraction>()));
    let lowest = span(recurrence.rows.iter().flat_map(|row| &row[..columns]), 0).map_or(0, |(low, _)| low.min(0));
    let system = recurrence.desingularized(context, End::Leading, Some(start - lowest))?;
    let points = singular_points(context, &recurrence.laurent.target, index, &system)?;

    // An equation is imposed once its last term is there.
    let due = |(n, row): &(i64, Vector)| span(&row[..columns], 0).map_or(*n, |(_, high)| n + high).max(start);
    let mut constraints: Vec<&(i64, Vector)> = system.constraints.iter().collect();
    constraints.sort_by_key(|constraint| -due(constraint));
    let singular = points.iter().map(|n| Integer::from(n + system.edge));
    let events: Vec<Integer> = singular.chain(constraints.iter().map(|constraint| due(constraint).into())).collect();
    let known = start + initial.len().checked_div(columns).unwrap_or(0) as i64;
    let checked = events.iter().filter_map(Integer::to_i64).filter(|&n| n < end.max(known) + CHECKED_AHEAD);
    let checked = checked.map(|n| n + 1).fold(end.max(known), i64::max);

    let field = Generic(inputs[0].ring().domain());
    let mut terms = Terms { field, first: start, held: VecDeque::new(), births: Vec::new() };
    for now in start.. {
        if now >= checked {
            let Some(open) = (from..end).find(|&n| terms.at(n).iter().any(|value| value.len() > 1)) else { break };
            match events.iter().filter(|&event| *event >= now).min() {
                Some(event) if *event < checked + FOLLOWED_AHEAD => {}
                Some(event) => {
                    return Err(Error::limit(format!(
                        "the term at index {open} is open, unless the equation at {event} settles it"
                    )));
                }
                None => {
                    return Err(Error::no_such_object(format!(
                        "the initial values leave the term at index {open} open"
                    )));
                }
            }
        }
        report("unrolling", (now - start) as usize, (checked - start) as usize);
        terms.open(columns);
        let mut consistent = true;
        if now < known {
            for (column, value) in initial[(now - start) as usize * columns..][..columns].iter().enumerate() {
                let mut difference = terms.at(now)[column].clone();
                difference[0] = -value.clone();
                consistent &= terms.annul(difference);
            }
        }
        let regular = system.rows.iter().map(|row| (now - system.edge, row)).filter(|(n, _)| Some(*n) >= system.start);
        let special = std::iter::from_fn(|| constraints.pop_if(|constraint| due(constraint) == now));
        for (n, row) in regular.chain(special.map(|(n, row)| (*n, row))) {
            consistent &= terms.annul(terms.residual(index, row, n));
        }
        if !consistent {
            return Err(Error::no_such_object(format!("the initial values contradict the system at index {now}")));
        }
        if terms.first < from.min(now - system.edge + lowest) {
            terms.held.pop_front();
            terms.first += 1;
        }
    }
    let zero = terms.field.zero();
    let values = |term: Vec<Affine>| term.into_iter().map(|mut value| value.pop().unwrap_or(zero.clone())).collect();
    let wanted = terms.held.into_iter().skip((from - terms.first) as usize).take((end - from) as usize);
    Ok(vec![(Part::Values, scalar_matrix(inputs[0].ring(), columns, wanted.map(values).collect()))])
}

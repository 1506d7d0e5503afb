//! Power series and Laurent series solutions (Abramov and Bronstein 2002, section 4.4).

use rug::{Integer, Rational};

use super::DEFAULT_TERMS;
use super::ansatz::{self, Powers, within_reach};
use super::context::{Context, Parts};
use super::exponents::{Exponents, Place, exponents, polynomial};
use super::input::{residuals, scalar_matrix};
use super::lifting::{Problem, Shaped};
use super::standard::{Calculus, Direction, System};
use crate::arith::univariate::{Constants, Field, Generic};
use crate::arith::{Fraction, Poly};
use crate::control::{Error, Result, parallel_map};
use crate::eg::{Vector, machine_integer};
use crate::request::{Part, SolutionKind};
use crate::ring::{Matrix, Operator, Term};

/// The canonical basis of the series that begin no earlier than the power `first`. The shape holds the pivots, and
/// the values the coefficients of each series, by rising power and then by column.
struct Coefficients<'a> {
    system: &'a System,
    first: i64,
    /// How many powers decide a series.
    decisive: usize,
    /// How many more are needed to see that it goes on.
    depth: usize,
    /// How many are wanted.
    wanted: usize,
}

impl Problem for Coefficients<'_> {
    fn solve<F: Constants>(&self, field: &F) -> Option<Shaped<F::Element>> {
        let powers = Powers { first: self.first, direction: Direction::Rising, count: self.decisive + self.depth };
        let mut vectors = ansatz::solve(field, self.system, &powers)?;
        vectors.iter_mut().for_each(|vector| vector.truncate(self.decisive * self.system.columns));
        let shape = field.echelon(&mut vectors)?.into_iter().map(|pivot| pivot as i64).collect();
        vectors.iter_mut().for_each(|vector| vector.truncate(self.wanted * self.system.columns));
        Some(Shaped { shape, values: vectors.concat() })
    }
}

fn parse_point(text: &str) -> Result<Rational> {
    let point = (text.len() <= 10_000).then(|| text.parse().ok()).flatten();
    point.ok_or_else(|| Error::bad_input("the point must be an integer or a fraction of integers, such as -1/2"))
}

/// The function of x + offset.
fn translated(value: &Fraction, variable: usize, offset: &Rational) -> Fraction {
    let domain = value.domain();
    if offset.is_integer() {
        return value.under_automorphism(|poly| poly.translated(variable, offset.numer()));
    }
    let mut images: Vec<Fraction> = (0..domain.variables).map(|v| domain.variable(v).into()).collect();
    images[variable] =
        &images[variable] + &Fraction::new(domain.constant(offset.numer()), domain.constant(offset.denom()));
    value.substituted(domain, &images).expect("a translation makes no pole")
}

fn centred(system: System, point: &Rational) -> Result<System> {
    match system.calculus {
        Calculus::Shift => return Err(Error::unsupported("a shift moves every point, so it does not act on series")),
        _ if point.is_zero() => return Ok(system),
        Calculus::Differential => {}
        _ => return Err(Error::unsupported("a q-shift acts on series at 0 only")),
    }
    let term = |term: &Term| Term {
        powers: term.powers.clone(),
        coefficient: translated(&term.coefficient, system.variable, point),
    };
    let row =
        |row: &Vector| row.iter().map(|entry| Operator::from_terms(entry.terms().iter().map(term).collect())).collect();
    Ok(system.with_rows(parallel_map(system.rows.iter(), row)))
}

/// Whether the cut series meet every equation in which no power from `terms` on occurs.
fn satisfies(system: &System, solution: &[Fraction], terms: i64) -> Result<bool> {
    let valuation = |poly: &Poly| poly.terms().map(|(monomial, _)| i64::from(monomial[system.variable])).min();
    let derivatives = |term: &Term| if system.calculus == Calculus::QShift { 0 } else { term.powers[0] };
    let (numerators, denominator) = residuals(&system.ring, &system.rows, solution)?;
    Ok(system.rows.iter().zip(&numerators).all(|(row, numerator)| {
        let gains = row
            .iter()
            .flat_map(Operator::terms)
            .filter_map(|t| Some(valuation(t.coefficient.numerator())? - derivatives(t)));
        let needed = terms + gains.min().unwrap_or(0) + valuation(&denominator).unwrap_or(0);
        valuation(numerator).is_none_or(|order| order >= needed)
    }))
}

/// The basis at 0. The first `unknowns` columns are cut; the others are the constant multipliers.
fn basis(context: &Context, system: &System, unknowns: usize, terms: i64) -> Result<Vec<Vec<Fraction>>> {
    let Exponents { possible, last, depth } = exponents(context, system, Place::End(Direction::Rising))?;
    let laurent = context.options.kind == SolutionKind::Laurent;
    let Some((first, last)) = possible.into_iter().find(|first| laurent || *first >= 0).zip(last) else {
        return Ok(Vec::new());
    };
    let (field, variable, width) = (Generic(system.ring.domain()), system.variable, system.columns);
    let end = terms.max(i64::from(unknowns < width));
    let span = (last + 1u32).max(end.into()) - &first;
    let decisive = within_reach(system, &span, "the number of terms that decide the series")? as usize;
    let first = machine_integer(&first, "the first exponent")?;
    let wanted = (end - first).max(0) as usize;
    let problem = Coefficients { system, first, decisive, depth, wanted };
    // In one unknown nothing larger than the answer arises, so images would only add the cost of interpolation.
    let Shaped { shape, values } = if width == 1 { problem.exactly(field.0) } else { context.solve(system, &problem) }?;
    let lowest = field.raised(&field.0.variable(variable).into(), first.min(end));
    let entry = |solution: usize, column: usize| {
        let count = if column < unknowns { (terms - first).max(0) as usize } else { wanted };
        let own = values.iter().skip(solution * wanted * width + column).step_by(width).take(count);
        &polynomial(field.0, variable, &Vec::from_iter(own.cloned())) * &lowest
    };
    Ok((0..shape.len()).map(|solution| parallel_map(0..width, |column| entry(solution, column))).collect())
}

pub(super) fn solutions(context: &Context, inputs: &[&Matrix]) -> Result<Parts> {
    let (options, ring) = (context.options, inputs[0].ring());
    let point = options.point.as_deref().map(parse_point).transpose()?;
    let system = centred(System::new(context, inputs)?.0, point.as_ref().unwrap_or(Rational::ZERO))?;
    let terms = within_reach(&system, &Integer::from(options.terms.unwrap_or(DEFAULT_TERMS)), "the number of terms")?;
    let basis = basis(context, &system.reduced(context)?, inputs[0].columns(), terms)?;
    for solution in &basis {
        if !satisfies(&system, solution, terms)? {
            return Err(Error::internal("a series does not satisfy its system"));
        }
    }
    let Some(back) = point.map(|point| -point) else {
        return Ok(vec![(Part::Solutions, scalar_matrix(ring, system.columns, basis))]);
    };
    let functions = |row: &Vec<Fraction>| parallel_map(row.iter(), |series| translated(series, system.variable, &back));
    Ok(vec![
        (Part::Solutions, scalar_matrix(ring, system.columns, basis.iter().map(functions).collect())),
        (Part::Expansion, scalar_matrix(ring, system.columns, basis)),
    ])
}

//! Polynomial and rational solutions (Abramov and Bronstein 2002, section 4.4).

use rug::Integer;

use super::ansatz::{self, Powers, within_reach};
use super::context::{Context, Parts};
use super::denominator::Denominator;
use super::exponents::{Place, exponents, polynomial};
use super::input::{residuals, scalar_matrix};
use super::lifting::{Problem, Shaped};
use super::standard::{Calculus, Direction, System};
use crate::arith::univariate::{Constants, Polynomials};
use crate::arith::{Fraction, Poly};
use crate::control::{Error, Result, parallel_map};
use crate::eg::machine_integer;
use crate::request::{Part, SolutionKind, Value};
use crate::ring::Matrix;

/// The canonical basis of the solutions with a given denominator and numerators of bounded degree.
///
/// The shape holds the lengths of the least common denominator and of the numerators, then the pivots. The values are
/// the coefficients of that denominator, then those of each solution, by falling power and then by column.
struct Numerators<'a> {
    system: System,
    denominator: &'a Denominator<'a>,
    degree: i64,
}

impl Problem for Numerators<'_> {
    fn solve<F: Constants>(&self, field: &F) -> Option<Shaped<F::Element>> {
        let (width, count) = (self.system.columns, self.degree as usize + 1);
        let powers = Powers { first: self.degree, direction: Direction::Falling, count };
        let vectors = ansatz::solve(field, &self.system, &powers)?;
        if vectors.is_empty() {
            return Some(Shaped { shape: Vec::new(), values: Vec::new() });
        }
        let entry = |vector: &[F::Element], column| {
            field.trimmed(vector[column..].iter().step_by(width).rev().cloned().collect())
        };
        let entries: Vec<_> =
            vectors.iter().flat_map(|vector| (0..width).map(|column| entry(vector, column))).collect();
        let denominator = field.monic(&self.denominator.image(field)?)?;
        let common = entries.iter().fold(denominator.clone(), |common, own| field.common_divisor(own.clone(), common));
        let entries: Vec<_> = entries.into_iter().map(|own| field.divided(own, &common).0).collect();
        let length = entries.iter().map(Vec::len).max()?;
        let flat = |solution: &[Vec<F::Element>]| {
            let at = |power: usize| solution.iter().map(move |own| own.get(power).cloned().unwrap_or(field.zero()));
            (0..length).rev().flat_map(at).collect()
        };
        let mut vectors: Vec<Vec<F::Element>> = entries.chunks(width).map(flat).collect();
        let (pivots, mut values) = (field.echelon(&mut vectors)?, field.divided(denominator, &common).0);
        let shape = [values.len(), length].into_iter().chain(pivots).map(|size| size as i64).collect();
        values.extend(vectors.into_iter().flatten());
        Some(Shaped { shape, values })
    }
}

/// The greatest degree, of numerator less denominator, that a solution can have.
fn greatest_degree(context: &Context, system: &System) -> Result<Option<Integer>> {
    Ok(exponents(context, system, Place::End(Direction::Falling))?.possible.pop())
}

fn basis(context: &Context, system: &System, rational: bool) -> Result<Vec<Vec<Fraction>>> {
    let Some(excess) = greatest_degree(context, system)? else { return Ok(Vec::new()) };
    let denominator = &if rational { Denominator::universal(context, system)? } else { Denominator::one(system) };
    let degree = excess + denominator.degree();
    if degree < 0 {
        return Ok(Vec::new());
    }
    let degree = within_reach(system, &degree, "the bound on the degree of the solutions")?;
    let (domain, variable, width) = (system.ring.domain(), system.variable, system.columns);
    // An image has at least as many solutions as the system. So the substitution that follows proves the basis.
    let problem = Numerators { system: denominator.numerator_system()?, denominator, degree };
    let Shaped { shape, values } = problem.by_images(domain, &system.parameters())?;
    let [bottom, length, ..] = shape[..] else { return Ok(Vec::new()) };
    let (bottom, vectors) = values.split_at(bottom as usize);
    let bottom = polynomial(domain, variable, bottom);
    let solution = |vector: &[Fraction]| {
        parallel_map(0..width, |column| {
            &polynomial(domain, variable, &Vec::from_iter(vector[column..].iter().step_by(width).rev().cloned()))
                / &bottom
        })
    };
    Ok(vectors.chunks(length as usize * width).map(solution).collect())
}

pub(super) fn solutions(context: &Context, inputs: &[&Matrix]) -> Result<Parts> {
    let ((system, given), ring) = (System::new(context, inputs)?, inputs[0].ring());
    let rational = context.options.kind == SolutionKind::Rational;
    if rational && system.calculus == Calculus::Mixed {
        return Err(Denominator::none_for_mixed());
    }
    let basis = basis(context, &system.reduced(context)?, rational)?;
    for solution in &basis {
        let varies = solution[inputs[0].columns()..].iter().any(|multiplier| multiplier.depends_on(system.variable));
        if varies || !residuals(ring, &given, solution)?.0.iter().all(Poly::is_zero) {
            return Err(Error::internal("a solution does not satisfy its system"));
        }
    }
    Ok(vec![(Part::Solutions, scalar_matrix(ring, system.columns, basis))])
}

pub(super) fn universal_denominator(context: &Context, inputs: &[&Matrix]) -> Result<Parts> {
    let system = System::new(context, inputs)?.0.reduced(context)?;
    let denominator = Denominator::universal(context, &system)?.expanded();
    Ok(vec![(Part::Denominator, scalar_matrix(inputs[0].ring(), 1, vec![vec![denominator.into()]]))])
}

pub(super) fn degree_bound(context: &Context, inputs: &[&Matrix]) -> Result<Parts> {
    let system = System::new(context, inputs)?.0.reduced(context)?;
    let bound = greatest_degree(context, &system)?.filter(|bound| *bound >= 0).unwrap_or_else(|| (-1).into());
    Ok(vec![(Part::Bound, Value::Integer(machine_integer(&bound, "the degree bound")?))])
}

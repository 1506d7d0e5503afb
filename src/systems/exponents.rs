//! The integer exponents with which solutions can begin: at 0, at infinity, and at the roots of a polynomial.

use rug::Integer;

use super::indicial::{Indicial, Local};
use super::lifting::{Problem, Shaped, lift, random_image};
use super::standard::{Calculus, Direction, Piece, System};
use super::{Context, recurrences};
use crate::arith::univariate::{Constants, Field, Index, Polynomials, Quotient, Specialized, roots_modulo};
use crate::arith::{Domain, Fraction, Poly, Random};
use crate::control::{Error, Result, checkpoint};
use crate::eg::{Desingularized, Weyl, index_of};
use crate::request::End;

/// Above this degree, several primes are tried for one that leaves no doubt before an indicial polynomial is lifted.
const CHEAP_DEGREE: usize = 24;

#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    /// 0, where powers rise, or infinity, where they fall.
    End(Direction),
    /// All roots of a squarefree polynomial, for a differential system.
    Roots(&'a Poly),
}

pub(super) struct Exponents {
    /// Rising. Every solution begins with one of them.
    pub possible: Vec<Integer>,
    /// At 0: a cut series that goes beyond this exponent continues to a solution, if it can be continued by `depth`
    /// more terms.
    pub last: Option<Integer>,
    pub depth: usize,
}

/// The polynomial with these coefficients, as a fraction.
pub(super) fn polynomial(domain: Domain, variable: usize, coefficients: &[Fraction]) -> Fraction {
    let common = Fraction::common_denominator(domain, coefficients);
    let parts = (0..).zip(coefficients).filter(|(_, c)| !c.is_zero()).map(|(power, c)| (power, c.cleared(&common)));
    Fraction::new(domain.join(variable, parts), common)
}

/// A monic factor of the polynomial of a place, and the indicial factors at its roots.
type Branch<E> = (Vec<E>, Vec<Vec<Vec<E>>>);

/// Rows aligned at a root of `modulus`, with the Taylor coefficients there as elements made by `element`.
fn expanded<F: Field, T>(
    field: &F,
    rows: &[Vec<Piece<F::Element>>],
    (modulus, precision): (&[F::Element], usize),
    element: impl Fn(Vec<F::Element>) -> T,
) -> Vec<Vec<Piece<T>>> {
    let expand = |piece: &Piece<F::Element>, lag: usize| {
        let (mut poly, mut levels) =
            (piece.coefficients.clone(), Vec::from_iter((0..lag).map(|_| element(Vec::new()))));
        for order in (1..).take(precision.saturating_sub(lag).min(poly.len())) {
            checkpoint(8 * poly.len());
            levels.push(element(field.divided(poly.clone(), modulus).1));
            let inverse = field.reciprocal(&field.integer(order)).expect("the characteristic is large");
            poly = (1..)
                .zip(&poly[1..])
                .map(|(k, c)| field.product(c, &field.product(&field.integer(k), &inverse)))
                .collect();
        }
        piece.with(levels)
    };
    let row = |row: &Vec<Piece<F::Element>>| {
        let order = row.iter().map(|piece| piece.derivatives).max().unwrap_or(0);
        row.iter().map(|piece| expand(piece, order - piece.derivatives)).collect()
    };
    rows.iter().map(row).collect()
}

fn differential<F: Field>(field: &F) -> Local<'_, F> {
    Local { field, calculus: Calculus::Differential, direction: Direction::Rising, q: field.integer(1) }
}

/// Works at all roots at once, and splits the polynomial where they behave differently.
fn branches<F: Constants>(field: &F, system: &System, poly: &Poly) -> Option<Vec<Branch<F::Element>>> {
    let (rows, mut done) = (system.pieces(field)?, Vec::new());
    let mut waiting = vec![field.monic(&field.dense(poly, system.variable)?)?];
    while let Some(modulus) = waiting.pop() {
        let ring = Quotient::new(field, &modulus);
        let factors = if modulus.len() == 2 {
            let value = |mut rest: Vec<F::Element>| rest.pop().unwrap_or_else(|| field.zero());
            let found =
                differential(field).indicial(|precision| expanded(field, &rows, (&modulus, precision), value))?;
            let embed = |factor: Vec<F::Element>| factor.into_iter().map(|c| field.trimmed(vec![c])).collect();
            Some(found.factors.into_iter().map(embed).collect())
        } else {
            let rows = |precision| expanded(field, &rows, (&modulus, precision), |rest| rest);
            differential(&ring).indicial(rows).map(|found| found.factors)
        };
        if let Some(factors) = factors {
            done.push((modulus, factors));
        } else {
            let factor = ring.factor()?;
            waiting.extend([field.divided(modulus, &factor).0, factor]);
        }
    }
    Some(done)
}

/// A monic polynomial over the field with the roots that a monic one over the quotient has at any root of `modulus`.
fn over_base<F: Field>(field: &F, modulus: &[F::Element], factor: Vec<Vec<F::Element>>) -> Option<Vec<F::Element>> {
    let ring = Quotient::new(field, modulus);
    let coordinate =
        |k: usize| field.trimmed(factor.iter().map(|c| c.get(k).cloned().unwrap_or(field.zero())).collect());
    let shared = (0..modulus.len() - 1).map(coordinate).fold(Vec::new(), |all, own| field.common_divisor(all, own));
    let rest = ring.divided(factor, &Vec::from_iter(shared.iter().map(|c| field.trimmed(vec![c.clone()])))).0;
    let nodes: Vec<F::Element> =
        (0..=(rest.len() - 1) * (modulus.len() - 1)).map(|k| field.integer(k as i64)).collect();
    let norm = |_, node: usize| field.norm(modulus, ring.value_at(&rest, &ring.integer(node as i64)));
    Some(field.times(&shared, &field.interpolated(&nodes, 1, norm)?.0[0]))
}

/// The monic indicial polynomial. The shape is the depth.
struct IndicialPolynomial<'a>(&'a System, Place<'a>);

impl Problem for IndicialPolynomial<'_> {
    fn solve<F: Constants>(&self, field: &F) -> Option<Shaped<F::Element>> {
        let &Self(system, place) = self;
        let Indicial { factors, depth } = match place {
            Place::End(direction) => {
                let (rows, q) = (system.aligned(field, direction)?, field.constant(&system.q)?);
                field.reciprocal(&q)?;
                Local { field, calculus: system.calculus, direction, q }.indicial(|_| &rows)?
            }
            Place::Roots(poly) => {
                let mut factors = Vec::new();
                for (modulus, own) in branches(field, system, poly)? {
                    for factor in own {
                        factors.push(over_base(field, &modulus, factor)?);
                    }
                }
                Indicial { factors, depth: 0 }
            }
        };
        let multiple = |all: Vec<F::Element>, own: Vec<F::Element>| {
            field.times(&field.divided(own.clone(), &field.common_divisor(all.clone(), own)).0, &all)
        };
        Some(Shaped { shape: vec![depth as i64], values: factors.into_iter().fold(vec![field.integer(1)], multiple) })
    }
}

impl IndicialPolynomial<'_> {
    /// The image of the factor that is free of the parameters, which holds all integer roots.
    fn steady_image(&self, field: &Specialized) -> Option<Shaped<u64>> {
        let (mut image, domain) = (self.solve(field)?, self.0.ring.domain());
        if domain.variables > 1 {
            let other = Specialized::random(field.field, domain, &mut Random::fresh());
            image.values = field.common_divisor(image.values, self.solve(&other)?.values);
        }
        Some(image)
    }

    /// The integer roots and the depth, if two images have the same roots and all of those are small fractions.
    /// A large integer passes for one of these 2¹⁹ fractions at a random prime with a chance near 2⁻³⁷.
    fn small_roots(&self) -> Option<(Vec<Integer>, usize)> {
        let mut seen = None;
        for _ in 0..12 {
            let field = random_image(self.0.ring.domain());
            let image = self.steady_image(&field)?;
            let fraction = |root: u64| {
                let offset = |bottom: i64| field.sum(&field.product(&root, &field.integer(bottom)), &(1 << 13));
                (1..=32).map(|bottom| (offset(bottom) as i64 - (1 << 13), bottom)).find(|&(top, _)| top < 1 << 13)
            };
            let roots: Option<Vec<_>> = roots_modulo(&field, &image.values).into_iter().map(fraction).collect();
            let Some(mut roots) = roots else {
                (image.values.len() > CHEAP_DEGREE).then_some(())?;
                continue;
            };
            roots.sort_unstable();
            let found = (roots, image.shape[0] as usize);
            if seen.replace(found.clone()).as_ref() == Some(&found) {
                let integers = found.0.into_iter().filter(|&(_, bottom)| bottom == 1);
                return Some((integers.map(|(top, _)| top.into()).collect(), found.1));
            }
        }
        None
    }
}

impl Context<'_> {
    /// Solves exactly where a proof is wanted, and otherwise from images.
    pub(super) fn solve(&self, system: &System, problem: &impl Problem) -> Result<Shaped<Fraction>> {
        if self.options.certify {
            return problem.exactly(system.ring.domain());
        }
        self.rely_on_chance();
        problem.by_images(system.ring.domain(), &system.parameters())
    }
}

/// For a system that [`System::reduced`] gave.
pub(super) fn exponents(context: &Context, system: &System, place: Place) -> Result<Exponents> {
    let (problem, domain, variable) = (IndicialPolynomial(system, place), system.ring.domain(), system.variable);
    let found = |possible: Vec<Integer>, depth| Exponents { last: possible.last().cloned(), possible, depth };
    let mut index = Index { linear: Some(variable), geometric: None };
    let indicial = match (system.calculus, place) {
        (Calculus::Mixed, Place::End(direction)) => return mixed_exponents(context, system, direction),
        (Calculus::QShift, _) => {
            index = Index { linear: None, geometric: Some((variable, system.q.clone())) };
            context.solve(system, &problem)?
        }
        _ if context.options.certify => problem.exactly(domain)?,
        _ => {
            context.rely_on_chance();
            if let Some((roots, depth)) = problem.small_roots() {
                return Ok(found(roots, depth));
            }
            let lifted = lift(domain, &[], &|field| problem.steady_image(field))?;
            lifted.ok_or_else(|| Error::internal("numbers have no parameters"))?
        }
    };
    let zeros = index.zeros(polynomial(domain, variable, &indicial.values).numerator());
    Ok(found(zeros, indicial.shape[0] as usize))
}

/// Polynomials in n and qⁿ have no Euclidean algorithm, so the recurrence is desingularised with constraints.
fn mixed_exponents(context: &Context, system: &System, direction: Direction) -> Result<Exponents> {
    let weyl = Weyl::new(&system.ring)?;
    let (index, rows) = (index_of(&weyl.target)?, system.rows.iter().map(|row| weyl.forward(row)).collect());
    let end = if direction == Direction::Rising { End::Leading } else { End::Trailing };
    let recurrence = context.eliminating(&weyl.target, end, |eliminator| {
        Desingularized::new(eliminator, &index, rows, system.columns, None)
    })?;
    let points = recurrences::singular_points(context, &weyl.target, &index, &recurrence)?;
    let possible: Vec<Integer> = points.into_iter().map(|n| n + recurrence.edge).collect();
    let constrained = recurrence.constraints.last().map(|(n, _)| Integer::from(n + recurrence.edge));
    Ok(Exponents { last: possible.last().cloned().max(constrained), possible, depth: recurrence.reach.max(0) as usize })
}

/// For each of some rising exponents, the monic factor of a polynomial at whose roots it is the least of them.
/// The shape holds their degrees. The values hold their coefficients, except where a factor is the whole polynomial.
pub(super) struct LeastExponents<'a> {
    pub system: &'a System,
    pub poly: &'a Poly,
    pub exponents: &'a [i64],
}

impl Problem for LeastExponents<'_> {
    fn solve<F: Constants>(&self, field: &F) -> Option<Shaped<F::Element>> {
        let mut parts = vec![vec![field.integer(1)]; self.exponents.len()];
        for (modulus, factors) in branches(field, self.system, self.poly)? {
            let (ring, mut rest) = (Quotient::new(field, &modulus), modulus.clone());
            for (part, &exponent) in parts.iter_mut().zip(self.exponents) {
                let values = factors.iter().map(|factor| ring.value_at(factor, &ring.integer(exponent)));
                let common =
                    field.common_divisor(rest.clone(), values.fold(ring.integer(1), |a, b| ring.product(&a, &b)));
                (*part, rest) = (field.times(part, &common), field.divided(rest, &common).0);
            }
        }
        let shape = parts.iter().map(|part| part.len() as i64 - 1).collect();
        parts.retain(|part| part.len() > 1 && part.len() <= self.poly.degree(self.system.variable) as usize);
        Some(Shaped { shape, values: parts.concat() })
    }
}

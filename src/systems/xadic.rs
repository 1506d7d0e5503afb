//! Linear systems over F[x] by x-adic lifting (Abramov and Bronstein 2002, section 4.2).

use super::context::{Context, Parts};
use super::input::rows_of;
use super::lifting::{Problem, Shaped};
use crate::arith::Fraction;
use crate::arith::univariate::{Constants, Polynomials, Specialized};
use crate::control::{Error, Result, reserve};
use crate::eg::{Vector, left_multiple, span};
use crate::request::{End, Part, Value};
use crate::ring::{Matrix, Operator};

/// The rows [A | b], where A(0) is invertible and b may have negative powers.
///
/// The shape holds the lengths of the least denominator of the solution and of its numerators, row after row. The
/// values are their coefficients.
struct Lifting {
    rows: Vec<Vector>,
    /// The order of the pole of b at 0.
    pole: i64,
}

fn dense<F: Constants>(field: &F, entry: &Operator, offset: i64) -> Option<Vec<F::Element>> {
    let mut coefficients = field.zeros(entry.degree().map_or(0, |degree| (degree + offset) as usize + 1));
    for term in entry.terms() {
        coefficients[(term.powers[0] + offset) as usize] = field.constant(&term.coefficient)?;
    }
    Some(coefficients)
}

impl Lifting {
    /// The columns of A(0)⁻¹·[A | x^pole·b], each by rising power and then by row.
    fn normalized<F: Constants>(&self, field: &F) -> Option<Vec<Vec<F::Element>>> {
        let (size, width) = (self.rows.len(), self.rows[0].len());
        let length = (span(self.rows.iter().flatten(), 0)?.1 + self.pole) as usize + 1;
        let mut flat: Vec<Vec<F::Element>> = Vec::new();
        for row in &self.rows {
            let mut own = field.zeros(length.saturating_mul(width));
            for (column, entry) in row.iter().enumerate() {
                let coefficients = dense(field, entry, if column < size { 0 } else { self.pole })?;
                own[column..].iter_mut().step_by(width).zip(coefficients).for_each(|(slot, c)| *slot = c);
            }
            flat.push(own);
        }
        field.echelon(&mut flat)?.into_iter().eq(0..size).then_some(())?;
        let column = |column: usize| {
            (0..length * size).map(|place| flat[place % size][place / size * width + column].clone()).collect()
        };
        Some((0..width).map(column).map(|own| field.trimmed(own)).collect())
    }
}

impl Problem for Lifting {
    fn solve<F: Constants>(&self, field: &F) -> Option<Shaped<F::Element>> {
        let (size, mut matrix) = (self.rows.len(), self.normalized(field)?);
        let mut series = matrix.split_off(size);
        // By Cramer's rule, these bound the degrees of the denominator and of the numerators.
        let bottom: usize =
            self.rows.iter().filter_map(|row| span(&row[..size], 0)).map(|(_, high)| high as usize).sum();
        let top = bottom + series.iter().map(Vec::len).max().unwrap_or(0) / size;
        let precision = top + bottom + 1;
        reserve(precision.saturating_mul(size * series.len()).saturating_mul(size_of::<F::Element>()));
        for digits in &mut series {
            digits.resize(precision * size, field.zero());
            for place in 0..digits.len() {
                let (factor, next) = (field.negative(&digits[place]), (place / size + 1) * size);
                field.accumulate(&mut digits[next..], &factor, matrix[place % size].get(size..).unwrap_or_default());
            }
        }
        let entries =
            (0..size).flat_map(|row| series.iter().map(move |own| own[row..].iter().step_by(size).cloned().collect()));
        let entries: Vec<Vec<F::Element>> = entries.map(|entry| field.trimmed(entry)).collect();
        let cut = |mut poly: Vec<F::Element>, length: usize| {
            poly.truncate(length);
            field.trimmed(poly)
        };
        let (mut denominator, mut modulus) = (vec![field.integer(1)], field.zeros(precision));
        modulus.push(field.integer(1));
        for entry in &entries {
            let scaled = cut(field.times(entry, &denominator), precision);
            let (_, further) =
                field.convergents(&scaled, &modulus).find(|(numerator, _)| numerator.len() <= top + 1)?;
            denominator = field.monic(&field.times(&denominator, &further))?;
        }
        let numerator = |entry: Vec<F::Element>| cut(field.times(&cut(entry, top + 1), &denominator), top + 1);
        let mut polys: Vec<_> = entries.into_iter().map(numerator).collect();
        let valuations = polys.iter().filter_map(|poly| poly.iter().position(|c| !field.is_zero(c)));
        let cancelled = valuations.fold(self.pole as usize, usize::min);
        polys.iter_mut().for_each(|poly| drop(poly.drain(..cancelled.min(poly.len()))));
        polys.insert(0, [field.zeros(self.pole as usize - cancelled), denominator].concat());
        Some(Shaped { shape: polys.iter().map(|poly| poly.len() as i64).collect(), values: polys.concat() })
    }
}

impl Lifting {
    fn over_constants(&self, matrix: &Matrix) -> Result<Shaped<Fraction>> {
        let domain = matrix.ring().domain();
        match domain.field() {
            _ if self.rows.is_empty() => Ok(Shaped { shape: vec![1], values: vec![domain.one().into()] }),
            None => self.by_images(domain, &Vec::from_iter(0..domain.variables)),
            Some(field) if domain.variables == 0 => {
                let solved = self.solve(&Specialized { field, point: Vec::new() });
                let Shaped { shape, values } = solved.ok_or_else(|| Error::internal("the matrix is singular at 0"))?;
                Ok(Shaped { shape, values: values.into_iter().map(|c| domain.constant(c).into()).collect() })
            }
            Some(_) => self.exactly(domain),
        }
    }
}

pub(super) fn solve(context: &Context, matrix: &Matrix, rhs: &Matrix) -> Result<Parts> {
    let (ring, size) = (matrix.ring(), matrix.rows());
    if !ring.twist()?.is_commutative() || matrix.columns() != size {
        return Err(Error::unsupported("x-adic lifting needs a square matrix over a commutative ring"));
    }
    if rhs.rows() != size {
        return Err(Error::bad_input(format!("the right-hand side must have {size} rows, not {}", rhs.rows())));
    }
    let mut rows: Vec<Vector> = rows_of(matrix).into_iter().zip(rows_of(rhs)).map(|(a, b)| [a, b].concat()).collect();
    if context.eliminating(ring, End::Trailing, |eliminator| eliminator.reveal(&mut rows, size))? < size {
        return Err(Error::no_such_object("the matrix is singular, so the system has no unique solution"));
    }
    let lowest = span(rows.iter().flat_map(|row| &row[..size]), 0).map_or(0, |(low, _)| low);
    let rows = rows.into_iter().map(|row| left_multiple(ring, 0, -lowest, row)).collect::<Result<Vec<_>>>()?;
    let pole = span(rows.iter().flatten(), 0).map_or(0, |(low, _)| -low);
    let Shaped { shape, values } = Lifting { rows, pole }.over_constants(matrix)?;
    let mut values = values.into_iter();
    let mut polys = shape.iter().map(|&length| Operator::from_coefficients(0, values.by_ref().take(length as usize)));
    let denominator = polys.next().expect("the denominator comes first");
    let solution = Matrix::new(ring, size, rhs.columns(), polys.collect());
    let diagonal = |i, j| if i == j { denominator.clone() } else { Operator::default() };
    if matrix.times(&solution)? != Matrix::from_fn(ring, size, size, diagonal).times(rhs)? {
        return Err(Error::internal("a solution does not satisfy its system"));
    }
    let denominator = Matrix::new(ring, 1, 1, vec![denominator]);
    Ok(vec![(Part::Solution, Value::Matrix(solution)), (Part::Denominator, Value::Matrix(denominator))])
}

//! Ranks, predicates, leading matrices and determinants.

use super::settings::{self, Axis};
use super::{Solved, bases, chooser, forms};
use crate::arith::{Domain, Fraction, Poly};
use crate::control::{Error, Result};
use crate::exact::fraction_free;
use crate::request::{Answer, Method, Options, Part, Task, Value};
use crate::ring::{Matrix, Operator, Pivot, PopovProblem, Row, Twist, linear, product, shape};

/// The pivots of the Popov form without shifts.
pub(super) fn pivots(twist: &Twist, rows: Vec<Row>, columns: usize, options: &Options) -> Result<Solved<Vec<Pivot>>> {
    chooser::pivots(twist, &PopovProblem::form(rows, vec![0; columns]), options)
}

/// Whether the Popov form with these pivots is an identity matrix of this size, above its zero rows.
pub(super) fn is_identity(pivots: &[Pivot], size: usize) -> bool {
    pivots.len() == size && pivots.iter().all(|pivot| pivot.degree == 0)
}

fn rank_of(twist: &Twist, rows: Vec<Row>, columns: usize, options: &Options) -> Result<Solved<usize>> {
    let full = rows.len().min(columns);
    match options.method {
        Method::FractionFree => Ok(Solved::exact(Method::FractionFree, fraction_free::rank(twist, &rows))),
        // An image that shows the greatest possible rank is a proof, and needs no multiplier for a witness.
        Method::Auto | Method::Modular
            if options.certify && shape::leading_rank_from_below(twist, &rows, &vec![0; columns]) == full =>
        {
            Ok(Solved::exact(Method::Modular, full))
        }
        _ => Ok(pivots(twist, rows, columns, options)?.map(|pivots| pivots.len())),
    }
}

pub(super) fn rank(input: &Matrix, options: &Options) -> Result<Answer> {
    let solved = rank_of(input.ring().twist()?, input.to_rows()?, input.columns(), options)?;
    Ok(solved.answer().with(Part::Rank, Value::Integer(solved.value as i64)))
}

/// The indices at which the rank of the first so many rows or columns grows.
fn profile(count: usize, rank: usize, mut rank_of_first: impl FnMut(usize) -> Result<usize>) -> Result<Value> {
    let (mut profile, mut intervals) = (Vec::new(), vec![((0, 0), (count, rank))]);
    while let Some(((start, low), (end, high))) = intervals.pop() {
        if high == low + (end - start) {
            profile.extend(start as i64..end as i64);
        } else if high > low {
            // Nearly always the independent ones come first, and this one rank shows it.
            let middle = start + high - low;
            let middle = (middle, rank_of_first(middle)?);
            intervals.extend([(middle, (end, high)), ((start, low), middle)]);
        }
    }
    Ok(Value::Integers(profile))
}

pub(super) fn rank_profile(input: &Matrix, options: &Options) -> Result<Answer> {
    let (twist, rows) = (input.ring().twist()?, input.to_rows()?);
    let whole = rank_of(twist, rows.clone(), input.columns(), options)?;
    let (rank, mut answer) = (whole.value, whole.answer());
    let mut corner = |height: usize, width: usize| {
        let columns: Vec<usize> = (0..width).collect();
        let solved = rank_of(twist, rows[..height].iter().map(|row| row.select(&columns)).collect(), width, options)?;
        answer.proved &= solved.proved;
        Ok(solved.value)
    };
    let by_rows = profile(input.rows(), rank, |height| corner(height, input.columns()))?;
    let by_columns = profile(input.columns(), rank, |width| corner(input.rows(), width))?;
    let answer = answer.with(Part::Rank, Value::Integer(rank as i64));
    Ok(answer.with(Part::RowProfile, by_rows).with(Part::ColumnProfile, by_columns))
}

pub(super) fn truth(solved: Solved<bool>) -> Result<Answer> {
    Ok(solved.answer().with(Part::Holds, Value::Boolean(solved.value)))
}

pub(super) fn has_form(task: Task, input: &Matrix, options: &Options) -> Result<Answer> {
    let (rows, shifts) = (input.to_rows()?, forms::shifts_of(task, input, options)?);
    let holds = match task {
        Task::IsReduced => shape::is_reduced(input.ring().twist()?, &rows, &shifts),
        Task::IsWeakPopov => shape::is_weak_popov(&rows, &shifts),
        _ => shape::popov_flaw(&rows, &shifts).is_none(),
    };
    truth(Solved::exact(Method::Direct, holds))
}

pub(super) fn is_unimodular(input: &Matrix, options: &Options) -> Result<Answer> {
    let (rows, size) = (input.to_rows()?, input.columns());
    if rows.len() != size {
        return truth(Solved::exact(Method::Direct, false));
    }
    truth(pivots(input.ring().twist()?, rows, size, options)?.map(|pivots| is_identity(&pivots, size)))
}

pub(super) fn leading_matrix(input: &Matrix, options: &Options) -> Result<Answer> {
    let (ring, rows, shifts) = (input.ring(), input.to_rows()?, settings::shifts(input, Axis::Columns, options)?);
    let entries = shape::leading_matrix(ring.twist()?, &rows, &shifts).into_iter().flatten();
    let leading =
        Matrix::new(ring, input.rows(), input.columns(), entries.map(|c| Operator::scalar(ring, c)).collect());
    let each = |of_pivot: fn(Pivot) -> i128, of_zero: i128| {
        let values = rows.iter().map(|row| i64::try_from(row.pivot(&shifts).map_or(of_zero, of_pivot)));
        let values = values.collect::<std::result::Result<_, _>>();
        values.map(Value::Integers).map_err(|_| Error::limit("a shifted degree does not fit in 64 bits"))
    };
    Ok(Answer::new(Method::Direct, true)
        .with(Part::Leading, Value::Matrix(leading))
        .with(Part::Pivots, each(|pivot| pivot.column as i128, -1)?)
        .with(Part::PivotDegrees, each(|pivot| pivot.degree as i128, -1)?)
        .with(Part::Degree, each(|pivot| pivot.count, shifts.iter().min().unwrap_or(&0) - 1)?))
}

fn require_square(input: &Matrix) -> Result<()> {
    if input.rows() != input.columns() {
        return Err(Error::unsupported(format!("a determinant needs a square matrix, not one of {}", input.shape())));
    }
    Ok(())
}

pub(super) fn determinant_degree(input: &Matrix, options: &Options) -> Result<Answer> {
    require_square(input)?;
    let solved = pivots(input.ring().twist()?, input.to_rows()?, input.columns(), options)?;
    let degrees = solved.value.iter().map(|pivot| pivot.degree as i64);
    let degree = if degrees.len() == input.rows() { degrees.sum() } else { -1 };
    Ok(solved.answer().with(Part::DeterminantDegree, Value::Integer(degree)))
}

pub(super) fn determinant(input: &Matrix, options: &Options) -> Result<Answer> {
    require_square(input)?;
    let (twist, rows) = (input.ring().twist()?, input.to_rows()?);
    if !twist.is_commutative() {
        return Err(Error::unsupported(
            "a determinant needs a commutative ring; `determinant-degree` serves every ring",
        ));
    }
    let solved = match options.method {
        Method::Auto | Method::FractionFree => Solved::exact(Method::FractionFree, bareiss(twist.domain(), &rows)),
        _ => from_hermite_form(twist, rows, options)?,
    };
    Ok(solved.answer().with(Part::Determinant, forms::matrix(input.ring(), 1, vec![solved.value])))
}

/// The determinant, with the operator as one more variable.
fn bareiss(domain: Domain, rows: &[Row]) -> Row {
    let wider = Domain { variables: domain.variables + 1, ..domain };
    let join = |entry: &Vec<Poly>| {
        let mut joined = wider.zero();
        for (power, c) in entry.iter().enumerate().rev() {
            c.terms().for_each(|(monomial, c)| joined.push(&[&[power as u32], monomial].concat(), c.clone()));
        }
        joined
    };
    let minor = linear::echelon(wider, rows.iter().map(|row| row.entries.iter().map(join).collect()).collect()).minor;
    let mut entry = vec![domain.zero(); if minor.is_zero() { 0 } else { minor.degree(0) as usize + 1 }];
    minor.terms().for_each(|(monomial, c)| entry[monomial[0] as usize].push(&monomial[1..], c.clone()));
    Row {
        entries: vec![entry],
        denominator: rows.iter().fold(domain.one(), |product, row| &product * &row.denominator),
    }
}

/// With F = Q·H for the Hermite form H, the determinant of Q is free of the operator, so it is that of Q(0).
fn from_hermite_form(twist: &Twist, rows: Vec<Row>, options: &Options) -> Result<Solved<Row>> {
    let (domain, shifts) = (twist.domain(), PopovProblem::hermite_shifts(rows.len()));
    Ok(bases::form(twist, rows.clone(), &shifts, options)?.map(|form| {
        if form.len() < rows.len() {
            return Row::zero(domain, 1);
        }
        let constants = |row: &Row| {
            let first = |entry: Vec<Fraction>| entry.into_iter().take(1).collect();
            Row::from_fractions(domain, row.fractions().into_iter().map(first).collect())
        };
        let unit =
            bareiss(domain, &bases::divide(twist, rows, &form, &shifts).0.iter().map(constants).collect::<Vec<_>>());
        let diagonal = form.iter().enumerate().map(|(index, row)| row.select(&[index]));
        diagonal.fold(unit, |sum, entry| product(twist, &[sum], &[entry], 1).swap_remove(0))
    }))
}

//! Common divisors and multiples: the sum and the intersection of row modules.

use super::settings::{self, Axis};
use super::{Solved, chooser, forms, properties};
use crate::arith::Poly;
use crate::control::{Result, reserve};
use crate::request::{Answer, Method, Options, Part, Value};
use crate::ring::{Matrix, PopovProblem, Row, Twist, linear, shape};

/// Unless a proof is asked for, the quick test of coprimality is tried up to this many columns of coefficients.
const QUICK_TEST_COLUMNS: usize = 128;

/// The rows of all inputs.
pub(super) fn stack(inputs: &[&Matrix], options: &Options) -> Result<Vec<Row>> {
    settings::require_equal_columns(inputs, options)?;
    Ok(inputs.iter().map(|input| input.to_rows()).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
}

/// For A, B, C the rows [[A, A, A], [B, 0, 0], [0, C, 0]], with all blocks eliminated but the last.
pub(super) fn intersection(inputs: &[&Matrix], multiplier: bool, options: &Options) -> Result<PopovProblem> {
    let (columns, shifts) = (inputs[0].columns(), settings::shifts(inputs[0], Axis::Columns, options)?);
    let owners = inputs.iter().enumerate().flat_map(|(index, input)| std::iter::repeat_n(index, input.rows()));
    let spread = |(row, owner): (Row, usize)| {
        reserve((inputs.len() * columns).saturating_mul(size_of::<Vec<Poly>>()));
        let block =
            |block| if owner == 0 || owner == block + 1 { row.entries.clone() } else { vec![Vec::new(); columns] };
        Row { entries: (0..inputs.len()).flat_map(block).collect(), denominator: row.denominator.clone() }
    };
    let problem =
        forms::problem(stack(inputs, options)?.into_iter().zip(owners).map(spread).collect(), &shifts, multiplier);
    Ok(PopovProblem::eliminating(problem.rows, (inputs.len() - 1) * columns, &problem.shifts))
}

/// The form, and on request the blocks of its multiplier, each of which passes through `cofactor` with its index.
fn answer(
    inputs: &[&Matrix],
    problem: &PopovProblem,
    options: &Options,
    cofactor: impl Fn(usize, Row) -> Row,
) -> Result<Answer> {
    let (ring, columns) = (inputs[0].ring(), inputs[0].columns());
    let solved = chooser::popov_basis(ring.twist()?, problem, options)?;
    let (answer, (form, mut multiplier)) = (solved.answer(), forms::split(solved.value, columns, options));
    multiplier.truncate(form.len());
    let answer = answer.with(Part::Form, forms::matrix(ring, columns, form));
    if !options.cofactors {
        return Ok(answer);
    }
    let mut cofactors = Vec::new();
    for (index, input) in inputs.iter().enumerate().rev() {
        let block = multiplier.iter_mut().map(|row| cofactor(index, row.split_off(row.entries.len() - input.rows())));
        cofactors.push(Matrix::from_rows(ring, input.rows(), block.collect()));
    }
    cofactors.reverse();
    Ok(answer.with(Part::Cofactors, Value::Matrices(cofactors)))
}

/// The cofactors Uᵢ satisfy Σ Uᵢ·Aᵢ = G.
pub(super) fn gcrd(inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    let (rows, shifts) = (stack(inputs, options)?, settings::shifts(inputs[0], Axis::Columns, options)?);
    answer(inputs, &forms::problem(rows, &shifts, options.cofactors), options, |_, row| row)
}

/// The cofactors Uᵢ satisfy Uᵢ·Aᵢ = L.
pub(super) fn lclm(inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    let problem = intersection(inputs, options.cofactors, options)?;
    answer(inputs, &problem, options, |index, row| if index == 0 { row } else { row.negated() })
}

pub(super) fn are_coprime(inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    let (twist, columns, rows) = (inputs[0].ring().twist()?, inputs[0].columns(), stack(inputs, options)?);
    let largest = if options.certify { usize::MAX } else { QUICK_TEST_COLUMNS };
    if matches!(options.method, Method::Auto | Method::Modular) && image_shows_coprime(twist, &rows, columns, largest) {
        return properties::truth(Solved::exact(Method::Modular, true));
    }
    properties::truth(
        properties::pivots(twist, rows, columns, options)?.map(|pivots| properties::is_identity(&pivots, columns)),
    )
}

/// The test of Cheng 2003, section 5.8, for any twist: one image can prove that there is no common divisor.
///
/// If the multiples Xᵏ·row of degree below b have an image of full column rank, they span all rows of that degree,
/// and so the unit vectors. That asks for a leading matrix of full rank which the image keeps, as theorem 5.15 does.
fn image_shows_coprime(twist: &Twist, rows: &[Row], columns: usize, largest: usize) -> bool {
    let degrees: Vec<usize> = rows.iter().filter_map(Row::degree).collect();
    let Some(spare) = degrees.len().checked_sub(columns).filter(|&spare| spare > 0) else { return false };
    // The least b at which the multiples are as many as the coefficients.
    let bound = degrees.iter().sum::<usize>().div_ceil(spare).max(shape::degree(rows) + 1);
    if columns.saturating_mul(bound) > largest {
        return false;
    }
    let multiples = rows
        .iter()
        .flat_map(|row| row.clone().numerators().multiples(twist, row.degree().map_or(0, |degree| bound - degree)));
    let matrix = linear::coefficients(multiples.collect(), &vec![bound; columns]);
    linear::rank_from_below(twist.domain(), &matrix) == columns * bound
}

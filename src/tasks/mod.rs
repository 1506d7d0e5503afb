//! The tasks of linear algebra, and the choice of a method for each.

mod arithmetic;
pub(crate) mod bases;
mod certificate;
pub(crate) mod chooser;
mod division;
mod divisors;
mod forms;
mod mahler_certificate;
mod methods;
mod orders;
mod properties;
mod settings;
mod shift_polynomials;
mod sides;
mod verify;

pub(crate) use methods::Solved;

use crate::control::{Error, Result};
use crate::request::{Answer, Options, Task};
use crate::ring::Matrix;

/// The inputs are as many as the task takes, and lie in one ring.
pub(crate) fn run(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    if task == Task::Verify {
        return verify::verify(inputs, options);
    }
    let (task, options) = sides::on_rows(task, options);
    let work = |inputs: &[&Matrix]| run_on_rows(task, inputs, &options);
    if options.columns { sides::mirrored(inputs, work) } else { work(inputs) }
}

fn run_on_rows(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    use Task::*;
    let input = inputs[0];
    match task {
        Ffreduce => orders::ffreduce(input, options),
        OrderBasis => orders::order_basis(input, options),
        Nullspace => forms::nullspace(input, options),
        Popov | WeakPopov | RowReduce | Hermite => forms::form(task, input, options),
        Rank => properties::rank(input, options),
        RankProfile => properties::rank_profile(input, options),
        IsPopov | IsWeakPopov | IsReduced | IsHermite => properties::has_form(task, input, options),
        IsUnimodular => properties::is_unimodular(input, options),
        LeadingMatrix => properties::leading_matrix(input, options),
        Determinant => properties::determinant(input, options),
        DeterminantDegree => properties::determinant_degree(input, options),
        Gcrd => divisors::gcrd(inputs, options),
        Lclm => divisors::lclm(inputs, options),
        AreCoprime => divisors::are_coprime(inputs, options),
        RightDivide => division::divide(input, inputs[1], options),
        Reduce => division::reduce(input, inputs[1], options),
        Solve => division::solve(input, inputs[1], options),
        Inverse => division::inverse(input, options),
        Add => arithmetic::add(inputs),
        Subtract => arithmetic::subtract(input, inputs[1]),
        Multiply => arithmetic::multiply(inputs),
        Adjoint => arithmetic::adjoint(input),
        Apply => arithmetic::apply(input, inputs[1]),
        FullRankDecomposition => shift_polynomials::full_rank_decomposition(input, options),
        Subresultants => shift_polynomials::subresultants(input, inputs[1], options),
        _ => Err(Error::unsupported(format!("`{}` does not apply to this ring", task.name()))),
    }
}

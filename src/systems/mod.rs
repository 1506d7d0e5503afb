//! Linear functional systems: their solutions, and what people do with a Popov form.

mod ansatz;
mod context;
mod denominator;
mod exponents;
mod first_order;
mod indicial;
mod input;
mod kernels;
mod lifting;
mod linearization;
mod ranks;
mod rational;
mod recurrences;
mod series;
mod standard;
mod unroll;
mod xadic;

use context::Context;

use crate::control::{Error, Result};
use crate::request::{Answer, Method, Options, SolutionKind, Task};
use crate::ring::{Matrix, Ring};

/// The number of terms of a series or sequence where the caller sets none.
const DEFAULT_TERMS: u64 = 10;

/// The inputs are as many as the task takes, and lie in one ring.
pub(crate) fn run(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    let several = matches!(task, Task::Rank | Task::Nullspace) && inputs[0].ring().generators().len() > 1;
    let method = match (task, options.method) {
        (Task::FirstOrder | Task::Dimension, _) => return first_order::convert(task, inputs[0], options),
        (Task::Uncouple, _) => return first_order::uncouple(inputs[0], options),
        (Task::Eg, Method::FractionFree) => return ranks::by_ffreduce(inputs, options),
        (_, Method::Auto | Method::Linearization) if several => Method::Linearization,
        (_, Method::Auto | Method::Eg) => Method::Eg,
        (_, method) => {
            let (task, method, other) = (task.name(), method.name(), if several { " or `linearization`" } else { "" });
            return Err(Error::unsupported(format!("`{task}` needs the method `eg`{other} here, not `{method}`")));
        }
    };
    let context = &Context::new(options, method);
    let parts = match (task, options.kind) {
        (Task::Rank, _) => ranks::rank(context, inputs[0]),
        (Task::Nullspace, _) => ranks::nullspace(context, inputs[0]),
        (Task::Solve, _) => ranks::solve(context, inputs[0], inputs[1]),
        (Task::Eg, _) => ranks::eliminate(context, inputs),
        (Task::Desingularize, _) => recurrences::desingularize(context, inputs),
        (Task::Unroll, _) => unroll::unroll(context, inputs),
        (Task::Solutions, SolutionKind::Series | SolutionKind::Laurent) => series::solutions(context, inputs),
        (Task::Solutions, _) => rational::solutions(context, inputs),
        (Task::UniversalDenominator, _) => rational::universal_denominator(context, inputs),
        (Task::DegreeBound, _) => rational::degree_bound(context, inputs),
        (Task::LiftSolve, _) => xadic::solve(context, inputs[0], inputs[1]),
        _ => Err(Error::internal("a task went to the wrong solver")),
    }?;
    Ok(context.answer(parts))
}

/// Whether this folder, and not `tasks`, does the task.
pub(crate) fn covers(task: Task, ring: &Ring, options: &Options) -> bool {
    match task {
        Task::Rank | Task::Nullspace => options.method == Method::Eg || ring.generators().len() > 1,
        Task::Solve => options.method == Method::Eg,
        _ => task as u32 >= Task::Eg as u32,
    }
}

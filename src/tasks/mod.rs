//! The tasks of linear algebra, and the choice of a method for each.

pub(crate) mod bases;
pub(crate) mod chooser;
mod forms;
mod methods;
mod settings;

pub(crate) use methods::Solved;

use crate::control::{Error, Result};
use crate::request::{Answer, Method, Options, Part, Task, Value};
use crate::ring::{Matrix, PopovProblem};

/// The inputs are as many as the task takes, and lie in one ring.
pub(crate) fn run(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Answer> {
    let input = inputs[0];
    match task {
        Task::Rank => forms::rank(input, options),
        Task::Nullspace => forms::nullspace(input, options),
        Task::Popov | Task::WeakPopov | Task::RowReduce => {
            forms::popov(input, &settings::shifts(options, input.columns(), "column")?, options)
        }
        Task::Hermite => forms::popov(input, &PopovProblem::hermite_shifts(input.columns()), options),
        Task::Gcrd => forms::gcrd(inputs, options),
        Task::Lclm => forms::lclm(inputs, options),
        Task::Inverse => forms::inverse(input, options),
        Task::Multiply => {
            let product = inputs[1..].iter().try_fold(input.clone(), |product, next| product.times(next))?;
            Ok(Answer::new(Method::Direct, true).with(Part::Product, Value::Matrix(product)))
        }
        _ => Err(Error::unsupported(format!("`{}` is not available", task.name()))),
    }
}

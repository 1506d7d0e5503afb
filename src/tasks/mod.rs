//! The tasks of linear algebra, and the choice of a method for each.

use crate::control::{Error, Result};
use crate::request::{Answer, Options, Task};
use crate::ring::Matrix;

/// The inputs are as many as the task takes, and lie in one ring.
pub(crate) fn run(task: Task, _: &[&Matrix], _: &Options) -> Result<Answer> {
    Err(Error::unsupported(format!("`{}` is not available", task.name())))
}

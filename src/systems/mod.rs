//! Linear functional systems: their solutions, and what people do with a Popov form.

use crate::control::{Error, Result};
use crate::request::{Answer, Options, Task};
use crate::ring::Matrix;

/// The inputs are as many as the task takes, and lie in one ring.
pub(crate) fn run(task: Task, _: &[&Matrix], _: &Options) -> Result<Answer> {
    Err(Error::unsupported(format!("`{}` is not available", task.name())))
}

/// Whether this folder, and not `tasks`, does the task.
pub(crate) fn covers(task: Task, _: &crate::ring::Ring, _: &Options) -> bool {
    task as u32 >= Task::Eg as u32
}

//! The entry points of the Rust API.

use crate::control::{Error, supervise};
use crate::request::{Answer, Options, Task};
use crate::ring::Matrix;
use crate::{systems, tasks};

/// Does a task on its input matrices, which lie in one ring.
pub fn run(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Answer, Error> {
    let (name, count) = (task.name(), task.inputs());
    if !count.contains(&inputs.len()) {
        let expected = match (*count.start(), *count.end()) {
            (1, 1) => "1 matrix".to_owned(),
            (least, most) if least == most => format!("{least} matrices"),
            (least, usize::MAX) => format!("{least} or more matrices"),
            (least, most) => format!("{least} or {most} matrices"),
        };
        return Err(Error::bad_input(format!("`{name}` takes {expected}, not {}", inputs.len())));
    }
    if task != Task::Verify && inputs.iter().any(|input| input.ring() != inputs[0].ring()) {
        return Err(Error::bad_input(format!("the matrices of `{name}` lie in different rings")));
    }
    supervise(&options.budget, || {
        if systems::covers(task, inputs[0].ring(), options) {
            systems::run(task, inputs, options)
        } else {
            tasks::run(task, inputs, options)
        }
    })
}

//! Tasks on columns, which are tasks on the rows of the transposed matrices over the opposite ring.

use crate::control::Result;
use crate::request::{Answer, Options, Setting, Task, Value};
use crate::ring::{Matrix, Ring};

/// The task on rows behind a task, and options whose `columns` tells whether the sides are exchanged.
pub(super) fn on_rows(task: Task, options: &Options) -> (Task, Options) {
    let (task, columns) = match task {
        Task::Gcld => (Task::Gcrd, true),
        Task::Lcrm => (Task::Lclm, true),
        Task::LeftDivide => (Task::RightDivide, true),
        _ => (task, options.columns && task.settings().contains(&Setting::Columns)),
    };
    (task, options.clone().columns(columns))
}

/// Does `work` over the opposite ring, and brings the matrices of its answer back.
pub(super) fn mirrored(inputs: &[&Matrix], work: impl FnOnce(&[&Matrix]) -> Result<Answer>) -> Result<Answer> {
    let opposites = inputs.iter().map(|input| input.opposite()).collect::<Result<Vec<_>>>()?;
    let answer = work(&opposites.iter().collect::<Vec<_>>())?;
    let start = Answer::new(answer.method, answer.proved);
    answer.parts().try_fold(start, |back, (part, value)| Ok(back.with(part, reversed(value, inputs[0].ring())?)))
}

fn reversed(value: &Value, ring: &Ring) -> Result<Value> {
    Ok(match value {
        Value::Matrix(matrix) => Value::Matrix(matrix.reversed_in(ring)?),
        Value::Matrices(list) => Value::Matrices(list.iter().map(|m| m.reversed_in(ring)).collect::<Result<_>>()?),
        other => other.clone(),
    })
}

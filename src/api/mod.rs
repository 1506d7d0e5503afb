//! The entry points of the Rust API.

mod entries;
mod methods;
mod outcomes;

pub use entries::{Monomial, Term};
pub use outcomes::{
    CommonForm, Decomposition, Desingularization, Division, Elimination, FirstOrderSystem, LeadingMatrix,
    LiftedSolution, NormalForm, OrderBasis, RankProfile, Reduction, Solutions, Verdict,
};

use crate::control::{Error, supervise};
use crate::request::{Answer, Options, Task};
use crate::ring::Matrix;
use crate::{systems, tasks};

/// Does a task on its input matrices, which lie in one ring.
///
/// The methods of [`Matrix`] give the same results with types. An [`Answer`] also tells the method and whether it is proved.
///
/// ```
/// use ore::{Matrix, Options, Part, Ring, Task};
///
/// let (ring, options) = (Ring::parse("QQ(n)[S; shift]")?, Options::new().certify(true));
/// let f = Matrix::parse(&ring, "[[1, n], [S, (n + 1)*S]]", &options)?;
/// let answer = ore::run(Task::Rank, &[&f], &options)?;
/// assert_eq!(answer.integer(Part::Rank), Some(1));
/// assert!(answer.is_proved());
/// # Ok::<(), ore::Error>(())
/// ```
pub fn run(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Answer, Error> {
    supervise(&options.budget, || perform(task, inputs, options))
}

pub(crate) fn require_inputs(task: Task, inputs: &[&Matrix]) -> Result<(), Error> {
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
    Ok(())
}

/// What [`run`] does under supervision.
pub(crate) fn perform(task: Task, inputs: &[&Matrix], options: &Options) -> Result<Answer, Error> {
    require_inputs(task, inputs)?;
    crate::persist::claim_checkpoint(task, inputs, options)?;
    let solver = if systems::covers(task, inputs[0].ring(), options) { systems::run } else { tasks::run };
    let mut answer = solver(task, inputs, options)?;
    answer.certified = options.certify;
    Ok(answer)
}

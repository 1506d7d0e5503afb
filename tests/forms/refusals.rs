//! Calls that cannot be answered get the status of their cause, and a message that names it.

use ore::{Matrix, Method, Options, Status, Task};

use crate::common::{matrix, ring};
use crate::plain;

fn assert_refused(task: Task, inputs: &[&Matrix], options: Options, status: Status, cause: &str) {
    let error = ore::run(task, inputs, &options).unwrap_err();
    assert!(error.status() == status && error.message().contains(cause), "{}: {error}", task.name());
}

#[test]
fn settings_and_shapes_that_do_not_fit() {
    let ring = ring("QQ(t)[D; differential]");
    let [wide, one, zero] = ["[[D, 1, t], [1, 0, D]]", "[[D]]", "[[0]]"].map(|text| matrix(&ring, text));
    for (task, inputs, options, cause) in [
        (Task::Popov, &[&wide][..], plain().shifts([1, 2]), "one shift for each column: 3, not 2"),
        (Task::Popov, &[&wide], plain().shifts([1]).columns(true), "one shift for each row: 2, not 1"),
        (Task::Nullspace, &[&wide], plain().shifts([1, 2, 3]), "one shift for each row: 2, not 3"),
        (Task::Ffreduce, &[&wide], plain().order([1, 2]), "one for each column: 3, not 2"),
        (Task::OrderBasis, &[&wide], plain().degree_type([1]), "one degree for each row: 2, not 1"),
        (Task::OrderBasis, &[&wide], plain().degree_type([1, 1]).shifts([0, 0]), "not both"),
        (Task::Gcrd, &[&wide, &one], plain(), "equally many columns, not 3 and 1"),
        (Task::Lcrm, &[&wide, &one], plain(), "equally many rows, not 2 and 1"),
        (Task::Add, &[&wide, &one], plain(), "2 by 3 and 1 by 1"),
        (Task::Multiply, &[&wide, &wide], plain(), "cannot be multiplied"),
        (Task::Apply, &[&one, &one], plain(), "free of the operators"),
        (Task::RightDivide, &[&one, &zero], plain(), "division by zero"),
        (Task::Verify, &[&one, &one], plain(), "needs a claim"),
        (Task::Verify, &[&one, &one], plain().claim(Task::Ffreduce), "the basis and the residual"),
    ] {
        assert_refused(task, inputs, options, Status::BadInput, cause);
    }
    assert_refused(Task::Ffreduce, &[&one], plain().order([u64::MAX]), Status::Limit, "above the limit");
    assert_refused(Task::OrderBasis, &[&wide], plain().degree_type([u64::MAX; 2]), Status::Limit, "above the limit");
}

#[test]
fn tasks_and_methods_that_do_not_apply() {
    let mahler = matrix(&ring("QQ(x)[M; mahler 2]"), "[[M, x]]");
    for task in [Task::Adjoint, Task::Inverse, Task::Gcld, Task::Lcrm, Task::FullRankDecomposition] {
        assert_refused(task, &[&mahler], plain(), Status::Unsupported, "inverse of sigma");
    }
    let differential = matrix(&ring("QQ(t)[D; differential]"), "[[D]]");
    let laurent = matrix(&ring("QQ(n)[S; shift]"), "[[S^(-1)]]");
    for (task, inputs, options, cause) in [
        (Task::Subresultants, &[&differential, &differential][..], plain(), "delta is zero"),
        (Task::DeterminantDegree, &[&mahler], plain(), "square"),
        (Task::Ffreduce, &[&mahler], plain().method(Method::Direct), "`direct` does not apply"),
        (Task::Popov, &[&differential], plain().method(Method::Eg), "`eg` does not apply"),
        (Task::Popov, &[&laurent], plain(), "negative powers"),
        (Task::Verify, &[&mahler, &mahler], plain().claim(Task::Rank), "cannot be verified"),
    ] {
        assert_refused(task, inputs, options, Status::Unsupported, cause);
    }
}

#[test]
fn a_task_ignores_the_settings_that_it_does_not_list() {
    let f = matrix(&ring("QQ(x)[M; mahler 2]"), "[[M, x]]");
    assert_eq!(f.rank(&plain().columns(true).shifts([1])), Ok(1));
    assert_eq!(f.hermite(&plain().shifts([1])), f.hermite(&plain()));
}

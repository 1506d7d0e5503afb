//! The verifier refutes wrong answers that look right.

use ore::{Matrix, Method, Options, Task};

use crate::common::{RINGS, Sampler, matrix, product, ring};
use crate::plain;

fn assert_refuted(task: Task, matrices: &[&Matrix], options: &Options, reason: &str) {
    let verdict = matrices[0].verify(task, &matrices[1..], options).unwrap();
    let found = verdict.reason.unwrap_or_default();
    assert!(!verdict.holds && found.contains(reason), "{}: `{found}` in place of `{reason}`", matrices[0].ring());
}

/// Runs a check in every ring, with a reader for texts in which X is the operator.
fn in_every_ring(check: impl Fn(&mut Sampler, &dyn Fn(&str) -> Matrix)) {
    for description in RINGS {
        let ring = ring(description);
        check(&mut Sampler::new(description, 30), &|text| {
            matrix(&ring, &text.replace('X', ring.operators().next().unwrap()))
        });
    }
}

#[test]
fn a_proper_submodule_or_a_larger_module() {
    in_every_ring(|sampler, read| {
        let f = product(&[&sampler.unimodular(2), &read("[[X + 1, 0], [1, X]]")]);
        let multiplier =
            product(&[&read("[[X, 0], [0, 1]]"), &f.solve(&read("[[X + 1, 0], [1, X]]"), &plain()).unwrap()]);
        let smaller = read("[[X^2 + X, 0], [1, X]]");
        assert_eq!(product(&[&multiplier, &f]), smaller);
        for task in [Task::Popov, Task::WeakPopov, Task::RowReduce] {
            assert!(f.verify(task, &[&read("[[X + 1, 0], [1, X]]")], &plain()).unwrap().holds);
            assert_refuted(task, &[&f, &smaller, &multiplier], &plain(), "proper submodule");
            assert_refuted(task, &[&f, &smaller], &plain(), "proper submodule");
            assert_refuted(task, &[&f, &read("[[1, 0], [0, 1]]")], &plain(), "outside the module");
        }
        assert_refuted(
            Task::Popov,
            &[&f, &read("[[X + 1, 0], [1, X]]"), &multiplier],
            &plain(),
            "does not take the input",
        );
    });
}

#[test]
fn a_multiplier_that_is_not_unimodular_or_not_minimal() {
    in_every_ring(|_, read| {
        let (f, form) = (read("[[1], [1]]"), read("[[1], [0]]"));
        let minimal = read("[[1, 0], [-1, 1]]");
        assert!(f.verify(Task::Hermite, &[&form, &minimal], &plain()).unwrap().holds);
        assert_refuted(Task::Popov, &[&f, &form, &read("[[1, 0], [-X, X]]")], &plain(), "not unimodular");
        assert_refuted(Task::RowReduce, &[&f, &form, &read("[[1, 0], [0, 0]]")], &plain(), "not unimodular");
        let larger = read("[[1 - X, X], [-1, 1]]");
        assert_refuted(Task::Popov, &[&f, &form, &larger], &plain(), "not the minimal multiplier");
        assert!(f.verify(Task::WeakPopov, &[&form, &larger], &plain()).unwrap().holds);
    });
}

#[test]
fn a_basis_that_does_not_generate() {
    in_every_ring(|_, read| {
        let f = read("[[1], [1], [0]]");
        assert_refuted(Task::Nullspace, &[&f, &read("[[-X, X, 0], [0, 0, 1]]")], &plain(), "only a part");
        assert_refuted(Task::Nullspace, &[&f, &read("[[-1, 1, 0]]")], &plain(), "only a part");
        assert_refuted(Task::Nullspace, &[&f, &read("[[0, 1, 0], [0, 0, 1]]")], &plain(), "outside the nullspace");
        let (a, b) = (read("[[X^2]]"), read("[[X^3]]"));
        assert_refuted(Task::Gcrd, &[&a, &b, &read("[[X]]")], &plain(), "outside the sum");
        assert_refuted(Task::Lclm, &[&a, &b, &read("[[X^5]]")], &plain(), "only a part");
        assert_refuted(Task::OrderBasis, &[&a, &read("[[X^2]]")], &plain().order([3]), "only a part");
        assert_refuted(Task::OrderBasis, &[&a, &read("[[X]]"), &read("[[X]]")], &plain().order([3]), "residual");
    });
}

#[test]
fn a_mahler_system_off_by_a_scalar_or_of_too_high_a_degree() {
    in_every_ring(|sampler, read| {
        let f = product(&[&sampler.unimodular(3), &read("[[1, X], [0, 1], [X + 1, 1]]")]);
        let options = plain().method(Method::FractionFree).order([2]);
        let system = f.ffreduce(&options).unwrap();
        assert!(f.verify(Task::Ffreduce, &[&system.basis, &system.residual], &options).unwrap().holds);
        let ring = sampler.ring.clone();
        // The last scalar is 1 modulo the first primes at which the verifier looks.
        let disguised = "1 + 9223372036854775783*9223372036854775643*9223372036854775549";
        for scalar in ring.variables().chain(["-1", "1/7", disguised]) {
            let scaling = read(&format!("[[{scalar}, 0, 0], [0, {scalar}, 0], [0, 0, {scalar}]]"));
            if Ok(&scaling) != Matrix::identity(&ring, 3).as_ref() && !scaling.is_zero() {
                let [basis, residual] = [&system.basis, &system.residual].map(|part| product(&[&scaling, part]));
                assert_refuted(Task::Ffreduce, &[&f, &basis, &residual], &options, "not det K*");
            }
        }
        assert_refuted(Task::Ffreduce, &[&f, &system.basis, &f], &options, "not the residual");
        assert_refuted(
            Task::Ffreduce,
            &[&read("[[1]]"), &read("[[X^3]]"), &read("[[X]]")],
            &options,
            "does not generate",
        );
    });
}

#[test]
fn the_right_module_in_the_wrong_shape() {
    let ring = ring("QQ(t)[D; differential]");
    let read = |text| matrix(&ring, text);
    let f = read("[[D, 0], [0, 1]]");
    for (task, claim, reason) in [
        (Task::Popov, "[[0, 1], [D, 0]]", "out of order"),
        (Task::Popov, "[[D, 1], [0, 1]]", "does not exceed"),
        (Task::Popov, "[[t*D, 0], [0, 1]]", "not monic"),
        (Task::WeakPopov, "[[D, 0], [D, 1]]", "share a column"),
        (Task::RowReduce, "[[D, 0], [D, 1]]", "leading matrix"),
        (Task::Hermite, "[[D, 0], [0, 1], [0, 0]]", "wrong size"),
        (Task::Inverse, "[[1, 0], [0, 1]]", "not the identity"),
        (Task::Adjoint, "[[D, 0], [0, 1]]", "another matrix"),
    ] {
        assert_refuted(task, &[&f, &read(claim)], &plain(), reason);
    }
    assert!(f.verify(Task::Popov, &[&read("[[t*D, 0], [0, 1]]")], &plain().primitive(true)).unwrap().holds);
    let (a, b) = (read("[[D^2]]"), read("[[D]]"));
    assert_refuted(Task::RightDivide, &[&a, &b, &read("[[D - 1]]"), &b], &plain(), "reduced further");
    assert_refuted(Task::LeftDivide, &[&a, &b, &b, &read("[[1]]")], &plain(), "do not give");
    assert_refuted(Task::Solve, &[&b, &a, &a], &plain(), "does not hold");
}

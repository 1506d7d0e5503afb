use ore::cluster::{Merged, describe, merge, share};
use ore::{Answer, Matrix, Options, Part, Status, Task};
use sha2::{Digest, Sha256};

use crate::common::{matrix, ring};
use crate::{modular, tall_matrix};

fn merged(problem: &[u8], shares: &[Vec<u8>]) -> Merged {
    merge(problem, &shares.iter().map(Vec::as_slice).collect::<Vec<_>>(), &Options::new()).unwrap()
}

/// Adds the wanted shares until there is an answer.
fn complete(problem: &[u8], shares: &mut Vec<Vec<u8>>) -> Answer {
    loop {
        match merged(problem, shares) {
            Merged::Answer(answer) => return answer,
            Merged::Wanted(numbers) => {
                shares.extend(numbers.iter().map(|&k| share(problem, k, &Options::new()).unwrap()))
            }
        }
    }
}

fn assert_right(answer: &Answer, task: Task, inputs: &[&Matrix], options: &Options) {
    assert!(answer.parts().eq(ore::run(task, inputs, options).unwrap().parts()), "{task:?}");
}

#[test]
fn shares_give_the_answer_of_one_process() {
    let tall = tall_matrix();
    let [a, b] = ["t*D^2 + 5", "D^2 - t"].map(|text| matrix(tall.ring(), text));
    let regular = matrix(tall.ring(), "[[D, t*D], [1, D]]");
    let constant = matrix(&ring("QQ[z]"), "[[3*z^2 + 1], [7*z - 2]]");
    let finite = matrix(&ring("GF(2)(t)[D; shift]"), "[[D + t], [D^2]]");
    for (task, inputs, options, distributed) in [
        (Task::Nullspace, vec![&tall], Options::new().shifts([3, -1]).primitive(true), true),
        (Task::Popov, vec![&tall], Options::new().transformation(true).certify(true), true),
        (Task::Ffreduce, vec![&tall], Options::new().order([5]), true),
        (Task::Lclm, vec![&a, &b], Options::new().cofactors(true), true),
        (Task::Nullspace, vec![&a], Options::new(), false),
        (Task::Nullspace, vec![&regular], Options::new(), true),
        (Task::Nullspace, vec![&constant], Options::new(), true),
        (Task::Nullspace, vec![&finite], Options::new(), false),
        (Task::Uncouple, vec![&regular], Options::new(), true),
        (Task::Multiply, vec![&a, &b], Options::new(), false),
    ] {
        let mut shares = Vec::new();
        assert_right(&complete(&describe(task, &inputs, &options).unwrap(), &mut shares), task, &inputs, &options);
        assert_eq!(!shares.is_empty(), distributed, "{task:?}");
    }
}

#[test]
fn doubled_damaged_and_foreign_shares_are_passed_over() {
    let input = tall_matrix();
    let [problem, other] = [Task::Nullspace, Task::Ffreduce].map(|task| describe(task, &[&input], &modular()).unwrap());
    let [first, mut second] = [0, 1].map(|number| share(&problem, number, &Options::new()).unwrap());
    assert_eq!(first, share(&problem, 0, &Options::new().portable(true).threads(1)).unwrap());
    second[200] ^= 1;
    let mut shares = vec![first.clone(), first, second, share(&other, 1, &Options::new()).unwrap(), Vec::new()];
    assert!(matches!(merged(&problem, &shares), Merged::Wanted(numbers) if numbers == [1]));
    assert_right(&complete(&problem, &mut shares), Task::Nullspace, &[&input], &modular());
}

#[test]
fn the_merging_process_refutes_images_of_something_else() {
    let input = tall_matrix();
    let problem = describe(Task::Nullspace, &[&input], &modular()).unwrap();
    let mut shares = Vec::new();
    let right = complete(&problem, &mut shares);
    // The last residue of each image is set to 1 under a fresh checksum: the images of another answer.
    for share in &mut shares {
        let word = |share: &[u8], at: usize| u64::from_le_bytes(share[at..at + 8].try_into().unwrap()) as usize;
        let mut end = 72;
        for _ in 0..word(share, 64) {
            end += 8 + word(share, end);
            share[end - 4..end].copy_from_slice(&1u32.to_le_bytes());
        }
        let checksum = Sha256::digest(&share[..end]);
        share[end..].copy_from_slice(&checksum);
    }
    assert_eq!(complete(&problem, &mut shares).matrix(Part::Basis), right.matrix(Part::Basis));
}

#[test]
fn the_problem_and_the_shares_of_format_1_still_merge() {
    let stored = |name: &str| std::fs::read(format!("{}/tests/modular/shares-1/{name}", env!("CARGO_MANIFEST_DIR")));
    let (problem, share) = (stored("problem").unwrap(), stored("share-0").unwrap());
    assert!(matches!(merged(&problem, &[]), Merged::Wanted(_)));
    let Merged::Answer(answer) = merged(&problem, &[share]) else { panic!("the share was passed over") };
    let input = matrix(tall_matrix().ring(), "[[(123*t + 7)*D^2 + 98], [(55*t - 1)*D^2 - 77*D + t]]");
    assert_right(&answer, Task::Nullspace, &[&input], &Options::new().shifts([1, 0]).primitive(true));
}

#[test]
fn a_problem_with_the_wrong_inputs_is_not_described() {
    let (input, other) = (tall_matrix(), matrix(&ring("QQ[z]"), "z"));
    for (task, inputs) in [(Task::Popov, [&input, &input]), (Task::Lclm, [&input, &other])] {
        assert_eq!(describe(task, &inputs, &modular()).unwrap_err().status(), Status::BadInput);
    }
}

#[test]
fn a_damaged_problem_is_refused() {
    let mut problem = describe(Task::Nullspace, &[&tall_matrix()], &modular()).unwrap();
    problem.pop();
    assert_eq!(share(&problem, 0, &Options::new()).unwrap_err().status(), Status::BadInput);
    assert_eq!(merge(&problem, &[], &Options::new()).unwrap_err().status(), Status::BadInput);
}

//! Every method that takes a small problem gives the same answer, where that is unique, and none has a fault.

#![no_main]

use std::time::Duration;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use ore::{Matrix, Method, Options, Ring, Setting, Status, Task, Value};

const RINGS: [&str; 16] = [
    "QQ(t)[X; differential]",
    "QQ(t)[X; shift]",
    "QQ(t)[X]",
    "QQ[X]",
    "GF(2)[X]",
    "GF(1073741789)[X]",
    "GF(3)(t)[X; differential]",
    "GF(5)(t)[X; shift]",
    "GF(2305843009213693951)(t)[X; differential]",
    "QQ(t)[X; euler]",
    "QQ(t)[X; difference]",
    "QQ(t)[X; qshift -1]",
    "QQ(t)[X; qdifferential 1/2]",
    "QQ(t)[X; mahler 2]",
    "QQ(t,a)[X; qshift a]",
    "QQ(t,a)[X; delta t=1, a=a]",
];

/// The tasks whose answers are unique.
const TASKS: [Task; 16] = [
    Task::Popov,
    Task::Nullspace,
    Task::Ffreduce,
    Task::Hermite,
    Task::Rank,
    Task::RankProfile,
    Task::OrderBasis,
    Task::Gcrd,
    Task::Lclm,
    Task::Gcld,
    Task::Lcrm,
    Task::AreCoprime,
    Task::IsUnimodular,
    Task::Inverse,
    Task::Determinant,
    Task::DeterminantDegree,
];

fn matrix(bytes: &mut Unstructured, ring: &Ring, rows: usize, columns: usize) -> Result<Matrix> {
    let factors = ["1", "t", "t^2", "(t-1)", "1/t", "1/(t+1)", "a", "268435399"];
    let usable =
        |factor: &&str| factor.chars().all(|c| !c.is_alphabetic() || ring.variables().any(|v| v.starts_with(c)));
    let factors: Vec<&str> = factors.into_iter().filter(usable).collect();
    let mut entry = |_| {
        let count = bytes.int_in_range(0..=3)?;
        let term = |_| {
            let (number, factor) = (bytes.int_in_range(-2..=3)?, bytes.choose(&factors)?);
            Ok(format!(" + ({number})*{factor}*X^{}", bytes.int_in_range(0..=2)?))
        };
        Ok(format!("0{}", (0..count).map(term).collect::<Result<String>>()?))
    };
    let entries = (0..rows * columns).map(&mut entry).collect::<Result<Vec<_>>>()?;
    let text = format!("matrix({rows}, {columns}, [{}])", entries.join(", "));
    Ok(Matrix::parse(ring, &text, &Options::new()).unwrap())
}

fn compare(bytes: &mut Unstructured) -> Result<()> {
    let (ring, task) = (Ring::parse(bytes.choose(&RINGS)?).unwrap(), *bytes.choose(&TASKS)?);
    let (rows, columns) = (bytes.int_in_range(0..=3)?, bytes.int_in_range(0..=3)?);
    let mut options = Options::new().threads(1).time_limit(Duration::from_millis(100)).memory_limit(200 << 20);
    let by_columns = task.settings().contains(&Setting::Columns) && bytes.ratio(1, 4)?;
    options = options.columns(by_columns).transformation(bytes.arbitrary()?).cofactors(bytes.arbitrary()?);
    options = options.primitive(bytes.arbitrary()?).certify(bytes.arbitrary()?).portable(bytes.arbitrary()?);
    options = options.seed(bytes.int_in_range(0..=3)?);
    if bytes.arbitrary()? {
        options = options.order([bytes.int_in_range(0..=4)?]);
    }
    if bytes.arbitrary()? {
        let on_rows = by_columns != matches!(task, Task::Nullspace | Task::OrderBasis | Task::Gcld | Task::Lcrm);
        let shifts = (0..if on_rows { rows } else { columns }).map(|_| bytes.choose(&[0, 1, -1, 2, 1000]).copied());
        options = options.shifts(shifts.collect::<Result<Vec<i64>>>()?);
    }
    let inputs = (0..(*task.inputs().end()).min(2)).map(|_| matrix(bytes, &ring, rows, columns));
    let inputs = inputs.collect::<Result<Vec<_>>>()?;
    let shown = || {
        format!("{task:?} in {ring} of {:?} with {options:?}", inputs.iter().map(Matrix::to_string).collect::<Vec<_>>())
    };
    let mut first = None;
    for &method in Method::ALL {
        let outcome = match ore::run(task, &inputs.iter().collect::<Vec<_>>(), &options.clone().method(method)) {
            Ok(answer) => Ok(answer.parts().map(|(_, value)| value.clone()).collect::<Vec<Value>>()),
            Err(error) if error.status() == Status::Limit => return Ok(()),
            Err(error) if error.status() == Status::Unsupported => continue,
            Err(error) => Err(error.status()),
        };
        assert!(outcome != Err(Status::Internal), "{method:?} fails on {}", shown());
        let (other, expected) = first.get_or_insert((method, outcome.clone()));
        assert!(outcome == *expected, "{method:?} and {other:?} differ on {}", shown());
    }
    Ok(())
}

fuzz_target!(|bytes: &[u8]| {
    // Too few bytes make no problem.
    let _ = compare(&mut Unstructured::new(bytes));
});

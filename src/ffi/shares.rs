//! One run shared among processes: a problem, and the images that are computed for it, as bytes.

use super::arguments::{Sink, copied, items, natural};
use super::boundary::{Failure, guard};
use super::jobs::{Output, launch, outcome};
use super::table::{MatrixHandle, OptionsHandle, ResultHandle};
use super::tasks::launch_listed;
use crate::cluster::{self, Merged};
use crate::control::{Error, Result};

fn split<'a>(mut shares: &'a [u8], sizes: &[i64]) -> Result<Vec<&'a [u8]>> {
    let mismatch = || Error::bad_input("the sizes of the shares do not add up to their length");
    let mut next = |size| shares.split_off(..natural(size, "the size of a share")?).ok_or_else(mismatch);
    let pieces = sizes.iter().map(|&size| next(size)).collect::<Result<_>>()?;
    if shares.is_empty() { Ok(pieces) } else { Err(mismatch()) }
}

/// The problem that ore_run() would solve, as bytes for ore_share() and ore_merge() on any machine. They are
/// ORE_PART_MAIN; see ore_result_bytes().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_describe(
    task: i32,
    inputs: *const *mut MatrixHandle,
    count: i64,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    // SAFETY: the caller lends `count` handles.
    unsafe {
        launch_listed(task, inputs, count, options, |task, inputs, options| {
            cluster::describe(task, inputs, options).map(Output::Bytes)
        })
    }
}

/// The images of a described problem at the primes of one share, as bytes in ORE_PART_MAIN. Shares are numbered
/// from 0. Here and in ore_merge(), the only options that count are threads, limits, portable and background.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_share(
    problem: *const u8,
    problem_length: i64,
    number: i64,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    launch(options, 0, || {
        // SAFETY: the caller lends this many bytes.
        let problem = copied(unsafe { items(problem, problem_length, "bytes of the problem") }?)?;
        let number = natural(number, "the number of the share")?;
        Ok(Box::new(move |options| Ok(Output::Bytes(cluster::share(&problem, number, options)?))))
    })
}

/// Lifts and checks the answer of a described problem, and gives the parts that its task gives. If more shares are
/// needed, the status is ORE_INCOMPLETE; see ore_result_wanted().
///
/// `shares` holds `count` shares end to end, in any order, and `sizes` the size of each. Duplicates, damaged shares
/// and those of other problems are passed over. Begin with none, since some tasks need none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_merge(
    problem: *const u8,
    problem_length: i64,
    shares: *const u8,
    shares_length: i64,
    sizes: *const i64,
    count: i64,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    launch(options, 0, || {
        // SAFETY: the caller lends three arrays of these lengths.
        let (problem, shares, sizes) = unsafe {
            (
                copied(items(problem, problem_length, "bytes of the problem")?)?,
                copied(items(shares, shares_length, "bytes of shares")?)?,
                copied(items(sizes, count, "sizes")?)?,
            )
        };
        Ok(Box::new(move |options| match cluster::merge(&problem, &split(&shares, &sizes)?, options)? {
            Merged::Answer(answer) => Ok(Output::Answer(answer)),
            Merged::Wanted(numbers) => Err(Failure::Incomplete(numbers.iter().map(|&number| number as i64).collect())),
        }))
    })
}

/// For a result with the status ORE_INCOMPLETE, copies as many numbers of the shares to compute next as fit, and
/// returns the number of all. Any other new shares would do as well. For one with ORE_OK, returns 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_result_wanted(result: *const ResultHandle, numbers: *mut i64, capacity: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller lends room for `capacity` integers.
        let sink = unsafe { Sink::new(numbers, capacity) }?;
        match outcome(result)? {
            Err(Failure::Incomplete(wanted)) => Ok(sink.filled_with(&wanted)),
            other => other.map(|_| 0),
        }
    })
}

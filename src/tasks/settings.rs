//! The settings of a call, checked against the shape of its input.

use crate::control::{Error, Result, reserve};
use crate::request::Options;

/// The shifts, one for each of `count` rows or columns.
pub(super) fn shifts(options: &Options, count: usize, each: &str) -> Result<Vec<i128>> {
    reserve(count.saturating_mul(size_of::<i128>()));
    match &options.shifts {
        None => Ok(vec![0; count]),
        Some(shifts) if shifts.len() == count => Ok(shifts.iter().map(|&shift| shift.into()).collect()),
        Some(shifts) => {
            Err(Error::bad_input(format!("there must be one shift for each {each}: {count}, not {}", shifts.len())))
        }
    }
}

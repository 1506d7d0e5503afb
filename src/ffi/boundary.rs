//! What every export does around its work: it catches panics, and keeps the error for the calling thread.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::sync::Arc;

use super::constants::{ORE_INCOMPLETE, ORE_OK, ORE_RUNNING};
use super::host;
use super::table::{self, Handle};
use crate::control::{Error, Result, contain};

/// Why a call failed.
#[derive(Clone)]
pub(super) enum Failure {
    Error(Error),
    /// It asked for a part of a result whose job has not ended.
    Running,
    /// It was a merge, and wants the shares with these numbers.
    Incomplete(Arc<[i64]>),
}

pub(super) type Outcome<T> = std::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl Failure {
    pub fn status(&self) -> i32 {
        match self {
            Self::Error(error) => error.status() as i32,
            Self::Running => ORE_RUNNING,
            Self::Incomplete(_) => ORE_INCOMPLETE,
        }
    }

    pub fn message(&self) -> String {
        match self {
            Self::Error(error) => error.to_string(),
            Self::Running => "the job is still running".into(),
            Self::Incomplete(_) => "the merge needs more shares".into(),
        }
    }

    /// Line and column, or zeros.
    pub fn position(&self) -> (i64, i64) {
        let position = if let Self::Error(error) = self { error.position() } else { None };
        position.map_or((0, 0), |(line, column)| (line as i64, column as i64))
    }
}

/// What an export returns when it fails.
pub(super) trait Returned {
    const FAILED: Self;
}

impl Returned for i32 {
    const FAILED: Self = -1;
}

impl Returned for i64 {
    const FAILED: Self = -1;
}

impl Returned for f64 {
    const FAILED: Self = -1.0;
}

impl Returned for *const c_char {
    const FAILED: Self = c"".as_ptr();
}

impl<H: Handle> Returned for *mut H {
    const FAILED: Self = std::ptr::null_mut();
}

thread_local! {
    static LAST: RefCell<Option<(Failure, CString)>> = const { RefCell::new(None) };
}

/// Reads the failure of this thread's last call, if it failed.
pub(super) fn last<T>(read: impl FnOnce(&Failure, &CString) -> T) -> Option<T> {
    LAST.try_with(|last| last.borrow().as_ref().map(|(failure, message)| read(failure, message))).ok()?
}

/// Makes this the outcome of the thread's last call. While a thread ends there may be no place left for it.
pub(super) fn record(failure: Option<Failure>) {
    let entry = failure.map(|failure| (failure.clone(), c_string(failure.message())));
    let _ = LAST.try_with(|last| last.replace(entry));
}

/// A text for C, in which a zero byte can only be the end.
pub(super) fn c_string(text: String) -> CString {
    let text = if text.contains('\0') { text.replace('\0', "\\0") } else { text };
    CString::new(text).unwrap_or_default()
}

/// Runs `work` so that a panic neither escapes nor prints.
pub(super) fn shielded<T>(work: impl FnOnce() -> T) -> Result<T> {
    host::prepare();
    host::quietly(|| contain(work))
}

/// The body of an export that returns a value.
pub(super) fn guard<T: Returned>(work: impl FnOnce() -> Outcome<T>) -> T {
    let outcome = shielded(work).unwrap_or_else(|error| Err(error.into()));
    record(outcome.as_ref().err().cloned());
    outcome.unwrap_or(T::FAILED)
}

/// The body of an export that returns its status.
pub(super) fn attempt(work: impl FnOnce() -> Result<()>) -> i32 {
    let failure = shielded(work).flatten().err().map(Failure::from);
    let status = failure.as_ref().map_or(ORE_OK, Failure::status);
    record(failure);
    status
}

/// The body of an export that frees a handle. Success leaves the last error, since a garbage collector may free
/// something between a failed call and the reading of its message.
pub(super) fn release<H: Handle>(handle: *mut H) -> i32 {
    match shielded(|| if handle.is_null() { Ok(()) } else { table::remove(handle) }).flatten() {
        Ok(()) => ORE_OK,
        error => attempt(|| error),
    }
}

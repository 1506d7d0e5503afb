//! The one error type, and the statuses that the C API and the command report.

use std::fmt;

/// The kind of a failure. The numbers are those of the C API, and 1 to 4 are the command's exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The object asked for does not exist, such as the inverse of a matrix that has none.
    NoSuchObject = 1,
    /// The input, or the way it was passed, is wrong.
    BadInput = 2,
    /// A limit of size, nesting, time or memory was reached.
    Limit = 3,
    /// The method or the task does not apply to this ring or shape.
    Unsupported = 4,
    /// The computation was cancelled.
    Cancelled = 5,
    /// A fault in libore. The process is unharmed, and other calls still work.
    Internal = 6,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    status: Status,
    message: String,
    position: Option<(usize, usize)>,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(status: Status, message: impl Into<String>) -> Self {
        Self { status, message: message.into(), position: None }
    }

    pub(crate) fn no_such_object(message: impl Into<String>) -> Self {
        Self::new(Status::NoSuchObject, message)
    }

    pub(crate) fn bad_input(message: impl Into<String>) -> Self {
        Self::new(Status::BadInput, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(Status::Limit, message)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(Status::Unsupported, message)
    }

    pub(crate) fn internal(message: impl fmt::Display) -> Self {
        Self::new(Status::Internal, format!("internal error, please report it: {message}"))
    }

    /// Places the error in a text, unless it has a place already.
    pub(crate) fn at(mut self, line: usize, column: usize) -> Self {
        self.position.get_or_insert((line, column));
        self
    }

    /// The kind of failure.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The cause, without the position.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// For an error in a text, its line and column, both counted from 1.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((line, column)) = self.position {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

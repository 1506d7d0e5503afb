//! Why the command ends without an answer.

use std::io::{self, ErrorKind, Write};

use ore::{Error, Status};

/// What a shell reports for a process that SIGPIPE has ended.
const CLOSED_PIPE: i32 = 141;
/// As `ORE_INCOMPLETE` in C.
const INCOMPLETE: i32 = 8;

pub struct Failure {
    status: i32,
    pub message: String,
}

impl Failure {
    pub fn new(status: Status, message: impl Into<String>) -> Self {
        Self { status: status as i32, message: message.into() }
    }

    /// Scripts read this message, so it never changes.
    pub fn incomplete(wanted: &[u64]) -> Self {
        let numbers: Vec<String> = wanted.iter().map(u64::to_string).collect();
        Self { status: INCOMPLETE, message: format!("more shares are wanted: {}", numbers.join(" ")) }
    }

    /// An error in the text of a file or an option.
    pub fn within(place: &str, error: &Error) -> Self {
        Self::new(error.status(), format!("{place}: {error}"))
    }

    pub fn io(action: &str, error: &io::Error) -> Self {
        let message = format!("cannot {action}: {error}");
        match error.kind() {
            ErrorKind::BrokenPipe => Self { status: CLOSED_PIPE, message },
            ErrorKind::OutOfMemory | ErrorKind::StorageFull | ErrorKind::FileTooLarge => {
                Self::new(Status::Limit, message)
            }
            _ => Self::new(Status::BadInput, message),
        }
    }

    pub fn exit(self) -> ! {
        if self.status != CLOSED_PIPE {
            // There is nobody to tell if standard error is closed too.
            let _ = writeln!(io::stderr(), "ore: {}", self.message);
        }
        std::process::exit(self.status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::new(error.status(), error.to_string())
    }
}

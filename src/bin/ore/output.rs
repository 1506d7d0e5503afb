//! Standard output, and the spool that holds an answer until it is complete.

use std::fs::{File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Seek, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;

use crate::failure::Failure;

/// A longer answer is spooled to a file, where it does not count against the memory limit.
const SPOOL_IN_MEMORY: usize = 1 << 20;

/// Standard output without Rust's line buffer, which would search all text for line breaks.
pub struct Output {
    file: Option<File>,
    /// The library reports a failed write without its kind.
    error: Option<io::Error>,
}

impl Output {
    pub fn new() -> Self {
        Self { file: io::stdout().as_fd().try_clone_to_owned().ok().map(File::from), error: None }
    }

    /// Writes the last bytes, unless the others were not `written`.
    pub fn end(mut self, written: Result<(), Failure>, last: &[u8]) -> Result<(), Failure> {
        let ended =
            written.and_then(|()| self.write_all(last).map_err(|error| Failure::io("write the output", &error)));
        self.error.map_or(ended, |error| Err(Failure::io("write the output", &error)))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.as_mut().map_or_else(|| io::stdout().write(bytes), |file| file.write(bytes));
        written.map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => self.error.insert(error).kind().into(),
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut output = Output::new();
    let written = write(&mut output).map_err(|error| Failure::io("write the output", &error));
    output.end(written, b"")
}

#[derive(Default)]
pub struct Spool {
    start: Vec<u8>,
    rest: Option<File>,
}

impl Spool {
    pub fn copy_to(self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.start)?;
        if let Some(mut file) = self.rest {
            file.rewind()?;
            io::copy(&mut io::BufReader::with_capacity(1 << 18, file), out)?;
        }
        Ok(())
    }
}

/// A file without a name, which vanishes with the process.
fn temporary_file() -> io::Result<File> {
    let path = std::env::temp_dir().join(format!("ore-{:016x}", RandomState::new().hash_one(std::process::id())));
    let file = OpenOptions::new().read(true).write(true).create_new(true).mode(0o600).open(&path);
    let file = file.map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", path.display())))?;
    std::fs::remove_file(path).map(|()| file)
}

impl Write for Spool {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.rest {
            Some(file) => file.write(bytes),
            None if self.start.len() + bytes.len() <= SPOOL_IN_MEMORY => self.start.write(bytes),
            None => self.rest.insert(temporary_file()?).write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

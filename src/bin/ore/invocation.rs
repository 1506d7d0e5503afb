//! Reading, computing and printing under limits that cover the whole command.
//!
//! Ctrl-C needs no handler: it ends the process at once, and checkpoints survive that.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Mutex;
use std::time::Duration;

use clap::ArgMatches;
use ore::{Error, Matrix, Options, Ring, Status};

use crate::failure::Failure;
use crate::output::{self, Output, Spool};
use crate::progress::Bar;

/// One byte more than the library reads. It ends an endless input.
const LONGEST_INPUT: u64 = (1 << 31) + 1;
/// The library notices a time limit sooner than this, and then has the first word.
const GRACE: Duration = Duration::from_millis(50);

/// True once the answer is on its way to standard output, and the time limit is void.
static DELIVERING: Mutex<bool> = Mutex::new(false);

pub struct Invocation {
    options: Options,
    timed: bool,
    /// The limit, and the size of the process at the start.
    memory: Option<(u64, u64)>,
    bar: Option<Bar>,
}

/// The bytes that this process holds in RAM, or 0 where the system does not tell.
fn resident() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let field = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next()?.parse().ok());
    field.unwrap_or(0u64) << 10
}

fn shown(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

impl Invocation {
    pub fn start(mut options: Options, matches: &ArgMatches) -> Self {
        let bar = Bar::new();
        if let Some(bar) = &bar {
            options = options.monitor(bar.monitor());
        }
        let time = matches.get_one::<Duration>("time-limit").copied();
        if let Some(limit) = time {
            options = options.time_limit(limit);
            // The library limits each step. This limits their sum, and the wait for input.
            let bar = bar.clone();
            let _ = std::thread::Builder::new().spawn(move || {
                std::thread::sleep(limit.saturating_add(GRACE));
                if let Ok(delivering) = DELIVERING.lock()
                    && !*delivering
                {
                    bar.inspect(Bar::clear);
                    Failure::new(Status::Limit, format!("the time limit of {} s was reached", limit.as_secs_f64()))
                        .exit();
                }
            });
        }
        let memory = matches.get_one::<u64>("memory-limit").map(|&limit| (limit, resident()));
        Self { options, timed: time.is_some(), memory, bar }
    }

    /// What the earlier steps have left of the memory limit, and that limit.
    fn memory_left(&self) -> Option<(u64, u64)> {
        self.memory.map(|(limit, start)| (limit.saturating_sub(resident().saturating_sub(start)).max(1), limit))
    }

    /// One call of the library.
    pub fn step<T>(&self, call: impl FnOnce(&Options) -> Result<T, Error>) -> Result<T, Failure> {
        let Some((left, limit)) = self.memory_left() else { return Ok(call(&self.options)?) };
        call(&self.options.clone().memory_limit(left)).map_err(|error| {
            let message =
                error.to_string().replace(&format!("memory limit of {left} "), &format!("memory limit of {limit} "));
            Failure::new(error.status(), message)
        })
    }

    /// The long step. The bar waits for it, so as not to draw over input that is being typed.
    pub fn compute<T>(&self, call: impl FnOnce(&Options) -> Result<T, Error>) -> Result<T, Failure> {
        self.bar.as_ref().inspect(|bar| bar.start());
        self.step(call)
    }

    /// The contents of a file, or of standard input for `-`.
    pub fn contents(&self, path: &Path) -> Result<Vec<u8>, Failure> {
        let (is_stdin, name) = (path == Path::new("-"), shown(path));
        let most = self.memory_left().map_or(LONGEST_INPUT, |(left, _)| left.min(LONGEST_INPUT));
        let mut bytes = Vec::new();
        let mut read = || {
            if is_stdin {
                return io::stdin().take(most).read_to_end(&mut bytes).map(|length| length as u64);
            }
            let file = File::open(path)?;
            let length = file.metadata()?.len();
            if length >= most {
                return Ok(length);
            }
            bytes.try_reserve_exact(length as usize + 1)?;
            file.take(most).read_to_end(&mut bytes).map(|length| length as u64)
        };
        if read().map_err(|error| Failure::io(&format!("read {name}"), &error))? >= most {
            let limit = match self.memory {
                Some((limit, _)) if most < LONGEST_INPUT => format!("memory limit of {limit}"),
                _ => format!("limit of {}", LONGEST_INPUT - 1),
            };
            return Err(Failure::new(Status::Limit, format!("{name}: the file does not fit in the {limit} bytes")));
        }
        Ok(bytes)
    }

    pub fn read(&self, ring: &Ring, path: &Path) -> Result<Matrix, Failure> {
        let bytes = self.contents(path)?;
        self.step(|options| Matrix::parse_bytes(ring, &bytes, options)).map_err(|mut failure| {
            failure.message.insert_str(0, &format!("{}: ", shown(path)));
            failure
        })
    }

    /// Prints an answer. Under a limit it is spooled first, so that standard output has all of it or nothing.
    pub fn deliver(&self, write: impl FnOnce(&mut dyn Write, &Options) -> Result<(), Error>) -> Result<(), Failure> {
        let mut output = Output::new();
        let written = if self.timed || self.memory.is_some() {
            let mut spool = Spool::default();
            self.step(|options| write(&mut spool, options))?;
            self.finish();
            spool.copy_to(&mut output).map_err(|error| Failure::io("write the output", &error))
        } else {
            self.finish();
            self.step(|options| write(&mut output, options))
        };
        output.end(written, b"\n")
    }

    /// Writes a file, or standard output for `-`.
    pub fn save(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.finish();
        if path == Path::new("-") {
            return output::print(|out| out.write_all(bytes));
        }
        std::fs::write(path, bytes).map_err(|error| Failure::io(&format!("write {}", path.display()), &error))
    }

    fn finish(&self) {
        if let Ok(mut delivering) = DELIVERING.lock() {
            *delivering = true;
        }
        self.bar.as_ref().inspect(|bar| bar.clear());
    }
}

impl Drop for Invocation {
    fn drop(&mut self) {
        self.finish();
    }
}

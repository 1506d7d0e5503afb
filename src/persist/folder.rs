//! A checkpoint folder belongs to one problem, and each of its files appears whole or not at all.

use std::io::ErrorKind;
use std::path::Path;
use std::{fs, io};

use super::Description;
use crate::arith::Random;
use crate::control::{Error, Result};
use crate::request::{Options, Task};
use crate::ring::Matrix;

fn failure(path: &Path, error: &io::Error) -> Error {
    let message = format!("the checkpoint file `{}` cannot be used: {error}", path.display());
    match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => Error::limit(message),
        _ => Error::bad_input(message),
    }
}

/// Writes under a name of its own, which `publish` then gives the real one.
fn write_aside(path: &Path, bytes: &[u8], publish: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
    let aside = path.with_extension(format!("{:016x}.part", Random::fresh().word()));
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let outcome = folder.and_then(|()| fs::write(&aside, bytes)).and_then(|()| publish(&aside));
    // It is gone already after a rename.
    let _ = fs::remove_file(&aside);
    outcome.map_err(|error| failure(path, &error))
}

pub(crate) fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    write_aside(path, bytes, |aside| fs::rename(aside, path))
}

/// Makes the call's checkpoint folder that of this problem, unless it holds another's.
pub(crate) fn claim_checkpoint(task: Task, inputs: &[&Matrix], options: &Options) -> Result<()> {
    let Some(folder) = &options.checkpoint else { return Ok(()) };
    let (path, own) = (folder.join("problem"), Description::new(task, inputs, options));
    let bytes = own.encode()?;
    if !path.exists() {
        // Of two runs that start together, only one can make the link. Some file systems have no links.
        write_aside(&path, &bytes, |aside| match fs::hard_link(aside, &path) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => fs::rename(aside, &path),
            _ => Ok(()),
        })?;
    }
    let stored = fs::read(&path).map_err(|error| failure(&path, &error))?;
    if stored == bytes {
        return Ok(());
    }
    let refusal =
        |holds: String| Error::bad_input(format!("the checkpoint folder `{}` holds {holds}", folder.display()));
    match Description::decode(&stored, options)? {
        Some(other) if other.is_the_problem_of(&own) => Ok(()),
        Some(other) => Err(refusal(format!("another problem, {other}: give this one a folder of its own"))),
        // Images are filed under a digest of what they are images of, so they do not depend on this file.
        None if looks_like_ours(folder, &stored) => write_whole(&path, &bytes),
        None => Err(refusal("a file `problem` that libore did not write: give this run a folder of its own".into())),
    }
}

fn looks_like_ours(folder: &Path, stored: &[u8]) -> bool {
    let images = |entry: fs::DirEntry| entry.file_name().to_string_lossy().starts_with("images-");
    stored.iter().zip(b"ORE-").all(|(a, b)| a == b)
        || fs::read_dir(folder).is_ok_and(|entries| entries.flatten().any(images))
}

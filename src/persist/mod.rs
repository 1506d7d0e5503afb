//! What outlives a process: sealed records, described problems and checkpoint folders.
//!
//! `docs/long-runs.md` specifies the bytes. They are a promise: a later version may only add to them.

mod description;
mod folder;
mod record;

pub(crate) use description::Description;
pub(crate) use folder::{claim_checkpoint, write_whole};
pub(crate) use record::{Digest, Reader, RecordKind, Writer, digest};

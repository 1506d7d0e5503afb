//! Errors, limits, cancellation, progress and threads.
//!
//! A computation runs inside [`supervise`]. Its loops call [`checkpoint`], and it calls [`reserve`] before a
//! large allocation. When a limit is passed, either one unwinds to `supervise`, which returns the error. So
//! arithmetic needs no error plumbing, and destructors release everything on the way out.

mod crew;
mod error;
#[cfg(test)]
pub(crate) mod faults;
pub(crate) mod limits;
mod memory;
mod monitor;
mod placement;
mod supervisor;
mod threads;

pub(crate) use crew::thread_builder;
pub(crate) use error::Result;
pub use error::{Error, Status};
pub use monitor::{Monitor, Progress};
pub(crate) use supervisor::{
    Budget, abandon, checkpoint, contain, is_portable, report, reserve, supervise, within_ration,
};
pub(crate) use threads::{parallel_for_each, parallel_for_each_after, parallel_map, thread_count};

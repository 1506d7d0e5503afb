//! The link between a running computation and whoever watches it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// How far a computation has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What it is doing, in a few words for people.
    pub phase: &'static str,
    /// The steps of this phase that are done.
    pub done: u64,
    /// The steps that this phase is expected to take, or 0 if that is unknown.
    pub total: u64,
}

/// Watches and cancels computations from another thread. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<State>);

#[derive(Debug, Default)]
struct State {
    cancelled: AtomicBool,
    progress: Mutex<Progress>,
}

impl Monitor {
    /// A monitor that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes every computation that holds this monitor, now or later, end with [`Status::Cancelled`].
    ///
    /// [`Status::Cancelled`]: crate::Status::Cancelled
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
    }

    /// The latest report.
    pub fn progress(&self) -> Progress {
        *self.0.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn set_progress(&self, progress: Progress) {
        *self.0.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }
}

//! For tests alone: a cancel or a panic at a chosen checkpoint of the current thread.

use std::cell::Cell;

use super::Monitor;
use super::supervisor::current;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Cancel,
    Panic,
}

thread_local! {
    /// The fault, and the number of checkpoints that pass before it.
    static PLAN: Cell<Option<(Fault, usize)>> = const { Cell::new(None) };
}

/// Runs `work` with a fault after so many checkpoints, and tells whether it got that far.
pub(crate) fn inject<T>(fault: Fault, passes: usize, work: impl FnOnce() -> T) -> (T, bool) {
    PLAN.set(Some((fault, passes)));
    (work(), PLAN.take().is_none())
}

/// Counts a checkpoint. True if the call was cancelled just now, so that it must look at its monitor.
pub(super) fn strikes() -> bool {
    match PLAN.take() {
        None => false,
        Some((fault, passes @ 1..)) => {
            PLAN.set(Some((fault, passes - 1)));
            false
        }
        Some((Fault::Panic, 0)) => panic!("an injected fault"),
        Some((Fault::Cancel, 0)) => {
            // While arguments are copied there is no job yet, so the cancel comes as soon as there is one.
            let monitor = current().and_then(|call| call.budget.monitor.clone());
            PLAN.set(monitor.is_none().then_some((Fault::Cancel, 0)));
            monitor.inspect(Monitor::cancel).is_some()
        }
    }
}

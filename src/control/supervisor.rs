//! Runs a computation under its limits, and turns a breach or a panic into an error.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::{Error, Monitor, Progress, Result, Status, memory};

/// Word operations between two looks at the clock and the monitor: some tens of microseconds.
const POLL_WORK: usize = 1 << 16;
/// Microseconds between two looks at the process's memory.
const MEMORY_PERIOD: u64 = 4000;
/// Smaller allocations are left to the periodic look.
const LARGE_ALLOCATION: usize = 1 << 20;
/// Kept free for the host, and for what is allocated between two looks.
const MACHINE_MARGIN: u64 = 96 << 20;

/// What one call may use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    /// 0 stands for all cores.
    pub threads: usize,
    pub time: Option<Duration>,
    /// Bytes by which the process may grow during the call.
    pub memory: Option<u64>,
    pub monitor: Option<Monitor>,
    /// What each thread that the call starts does first.
    pub on_thread_start: Option<fn()>,
}

/// The state that the threads of one call share.
pub(super) struct Call {
    pub budget: Budget,
    pub start: Instant,
    /// Threads at work besides the caller's.
    pub helpers: AtomicUsize,
    /// The first failure on any thread, which stops the others.
    pub failure: OnceLock<Error>,
    resident_at_start: u64,
    /// How far the process may grow before the machine runs out, and its size when that was measured.
    machine: OnceLock<Option<(u64, u64)>>,
    next_memory_look: AtomicU64,
}

thread_local! {
    static CURRENT: RefCell<Option<Arc<Call>>> = const { RefCell::new(None) };
    static FUEL: Cell<usize> = const { Cell::new(0) };
}

pub(super) fn current() -> Option<Arc<Call>> {
    CURRENT.with_borrow(Clone::clone)
}

/// Runs `work` on this thread as a part of `call`.
pub(super) fn enter<T>(call: &Arc<Call>, work: impl FnOnce() -> T) -> Result<T> {
    let outer = CURRENT.replace(Some(call.clone()));
    FUEL.set(0);
    let outcome = contain(work);
    CURRENT.set(outer);
    outcome
}

/// Runs `work`, and turns an unwinding into its error.
pub(crate) fn contain<T>(work: impl FnOnce() -> T) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(explain)
}

fn explain(payload: Box<dyn Any + Send>) -> Error {
    match payload.downcast::<Error>() {
        Ok(error) => *error,
        Err(other) => {
            let text = other.downcast_ref::<String>().map(String::as_str);
            Error::internal(text.or(other.downcast_ref::<&str>().copied()).unwrap_or("a panic"))
        }
    }
}

/// Runs `work` under the budget. Every public entry point goes through here, and inner code never does.
pub(crate) fn supervise<T>(budget: &Budget, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let call = Arc::new(Call {
        budget: budget.clone(),
        start: Instant::now(),
        helpers: AtomicUsize::new(0),
        failure: OnceLock::new(),
        resident_at_start: budget.memory.and_then(|_| memory::resident()).unwrap_or(0),
        machine: OnceLock::new(),
        next_memory_look: AtomicU64::new(MEMORY_PERIOD),
    });
    enter(&call, || {
        poll();
        work()
    })?
}

/// Ends the whole computation with this error. Unlike a panic, it prints nothing.
pub(crate) fn abandon(error: Error) -> ! {
    resume_unwind(Box::new(error))
}

/// Accounts for about `work` word operations, and ends the computation if it is cancelled or past a limit.
#[inline]
pub(crate) fn checkpoint(work: usize) {
    match FUEL.get().checked_sub(work) {
        Some(left) => FUEL.set(left),
        None => poll(),
    }
}

#[cold]
fn poll() {
    FUEL.set(POLL_WORK);
    let Some(call) = current() else { return };
    if let Some(error) = call.failure.get() {
        abandon(error.clone());
    }
    if call.budget.monitor.as_ref().is_some_and(Monitor::is_cancelled) {
        abandon(Error::new(Status::Cancelled, "the computation was cancelled"));
    }
    let elapsed = call.start.elapsed();
    if let Some(limit) = call.budget.time.filter(|&limit| elapsed >= limit) {
        abandon(Error::limit(format!("the time limit of {} s was reached", limit.as_secs_f64())));
    }
    let now = elapsed.as_micros() as u64;
    if now >= call.next_memory_look.load(Relaxed) {
        call.next_memory_look.store(now + MEMORY_PERIOD, Relaxed);
        call.require_memory(0);
    }
}

/// Ends the computation unless `bytes` more fit in memory. Compute the size with saturating arithmetic.
#[inline]
pub(crate) fn reserve(bytes: usize) {
    if bytes >= LARGE_ALLOCATION
        && let Some(call) = current()
    {
        call.require_memory(bytes as u64);
    }
    checkpoint(bytes / 8);
}

impl Call {
    fn require_memory(&self, bytes: u64) {
        let resident = memory::resident().unwrap_or(0);
        let needed = |base: u64| resident.saturating_sub(base).saturating_add(bytes);
        if let Some(limit) = self.budget.memory.filter(|&limit| needed(self.resident_at_start) > limit) {
            abandon(Error::limit(format!("the memory limit of {limit} bytes was reached")));
        }
        // Asking the machine is slow, so it is asked again only once an eighth of the first room is used.
        let first = *self.machine.get_or_init(|| memory::headroom().map(|room| (room, resident)));
        let room = match first {
            Some((room, base)) if needed(base) < room / 8 => return,
            Some(_) => memory::headroom().unwrap_or(0),
            None => 1 << 40,
        };
        if bytes.saturating_add(MACHINE_MARGIN) > room {
            abandon(Error::limit("the problem needs more memory than this machine has free"));
        }
    }
}

/// Tells the monitor, if there is one, how far the current phase is. A total of 0 means unknown.
pub(crate) fn report(phase: &'static str, done: usize, total: usize) {
    CURRENT.with_borrow(|call| {
        if let Some(monitor) = call.as_ref().and_then(|call| call.budget.monitor.as_ref()) {
            monitor.set_progress(Progress { phase, done: done as u64, total: total as u64 });
        }
    });
}

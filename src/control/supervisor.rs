//! Runs a computation under its limits, and turns a breach or a panic into an error.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::crew::Crew;
use super::limits::MAX_THREADS;
use super::memory::Meter;
use super::{Error, Monitor, Progress, Result, Status};

/// Word operations between two looks at the clock and the monitor: some tens of microseconds.
const POLL_WORK: usize = 1 << 16;
/// The least and the most microseconds between two looks at the process's memory.
const MEMORY_PERIOD: [u64; 2] = [100, 4000];
/// No thread gets more fresh bytes from the system in a microsecond.
const FILL_RATE: u64 = 4096;
/// Smaller allocations are left to the periodic look.
const LARGE_ALLOCATION: usize = 1 << 20;

/// What one call may use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    /// 0 stands for all cores.
    pub threads: usize,
    pub time: Option<Duration>,
    /// Bytes by which the process may grow during the call.
    pub memory: Option<u64>,
    pub monitor: Option<Monitor>,
    /// Whether to do without vector instructions.
    pub portable: bool,
    /// What each thread that the call starts does first.
    pub on_thread_start: Option<fn()>,
}

impl Budget {
    pub(super) fn thread_count(&self) -> usize {
        // No `OnceLock`: a child that is forked while one is being filled would wait on it for ever.
        static CORES: AtomicUsize = AtomicUsize::new(0);
        if self.threads == 0 && CORES.load(Relaxed) == 0 {
            CORES.store(std::thread::available_parallelism().map_or(1, usize::from), Relaxed);
        }
        if self.threads == 0 { CORES.load(Relaxed) } else { self.threads.min(MAX_THREADS) }
    }
}

/// The state that the threads of one call share.
pub(super) struct Call {
    pub budget: Budget,
    pub start: Instant,
    pub crew: Crew,
    /// How often the limits were looked at: a measure of work that does not depend on the machine's load.
    pub polls: AtomicUsize,
    /// The first failure on any thread, which stops the others.
    pub failure: OnceLock<Error>,
    memory: Meter,
    /// In microseconds since the start.
    next_memory_look: AtomicU64,
}

thread_local! {
    static CURRENT: RefCell<Option<Arc<Call>>> = const { RefCell::new(None) };
    static FUEL: Cell<usize> = const { Cell::new(0) };
    /// The work that is left to [`within_ration`].
    static RATION: Cell<Option<usize>> = const { Cell::new(None) };
}

pub(super) fn current() -> Option<Arc<Call>> {
    CURRENT.with_borrow(Clone::clone)
}

pub(crate) fn is_portable() -> bool {
    CURRENT.with_borrow(|call| call.as_ref().is_some_and(|call| call.budget.portable))
}

/// Runs `work` on this thread as a part of `call`.
pub(super) fn enter<T>(call: &Arc<Call>, work: impl FnOnce() -> T) -> Result<T> {
    let outer = CURRENT.replace(Some(call.clone()));
    if outer.as_ref().is_none_or(|outer| !Arc::ptr_eq(outer, call)) {
        FUEL.set(0);
    }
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
        crew: Crew::default(),
        failure: OnceLock::new(),
        polls: AtomicUsize::new(0),
        memory: Meter::new(budget.memory),
        // A small call is over before the first look, which takes longer than the later ones.
        next_memory_look: AtomicU64::new(if budget.memory.is_some() { MEMORY_PERIOD[0] } else { MEMORY_PERIOD[1] / 2 }),
    });
    let outcome = enter(&call, || {
        // With no fuel yet, this looks at the limits.
        checkpoint(1);
        work()
    });
    call.crew.dismiss();
    outcome?
}

/// Ends the whole computation with this error. Unlike a panic, it prints nothing.
pub(crate) fn abandon(error: Error) -> ! {
    resume_unwind(Box::new(error))
}

/// Accounts for about `work` word operations, and ends the computation if it is cancelled or past a limit.
#[inline]
pub(crate) fn checkpoint(work: usize) {
    #[cfg(test)]
    if super::faults::strikes() {
        poll();
    }
    match FUEL.get().checked_sub(work) {
        Some(left) => FUEL.set(left),
        None => refuel(work),
    }
}

/// What [`within_ration`] unwinds with.
struct RationSpent;

/// Runs `work` on this thread alone, and gives it up after about `ration` word operations. Limits still end the call.
pub(crate) fn within_ration<T>(ration: usize, work: impl FnOnce() -> T) -> Option<T> {
    poll();
    FUEL.set(ration.min(POLL_WORK));
    let outer = RATION.replace(Some(ration));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    RATION.set(outer);
    outcome.map_err(|payload| payload.downcast::<RationSpent>().unwrap_or_else(|other| resume_unwind(other))).ok()
}

pub(super) fn is_rationed() -> bool {
    RATION.get().is_some()
}

#[cold]
fn refuel(work: usize) {
    if let Some(ration) = RATION.get() {
        let spent = work.saturating_add(POLL_WORK - FUEL.get());
        RATION.set(Some(ration.checked_sub(spent).unwrap_or_else(|| resume_unwind(Box::new(RationSpent)))));
    }
    poll();
}

#[cold]
fn poll() {
    FUEL.set(POLL_WORK);
    let Some(call) = current() else { return };
    call.polls.fetch_add(1, Relaxed);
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
    if elapsed.as_micros() as u64 >= call.next_memory_look.load(Relaxed) {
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
    pub fn most_helpers(&self) -> usize {
        (self.budget.thread_count() - 1).min(self.memory.affordable_threads())
    }

    fn require_memory(&self, bytes: u64) {
        let slack = self.memory.require(bytes).unwrap_or_else(|error| abandon(error));
        let threads = 1 + self.crew.size() as u64;
        let period = (slack / (threads * FILL_RATE)).clamp(MEMORY_PERIOD[0], MEMORY_PERIOD[1]);
        self.next_memory_look.store(self.start.elapsed().as_micros() as u64 + period, Relaxed);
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

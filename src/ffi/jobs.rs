//! How work is run, in the caller's thread or in the background, and how a job is driven.

use std::ffi::{CString, c_char};
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use super::boundary::{Failure, Outcome, attempt, guard, record, release, shielded};
use super::constants::ORE_OK;
use super::host;
use super::options::Settings;
use super::table::{self, OptionsHandle, Owner, ResultHandle};
use crate::control::{Error, Monitor, Progress, Result, Status, contain, thread_builder};
use crate::request::{Answer, Options};
use crate::ring::Matrix;

/// What a piece of work gives.
pub(super) enum Output {
    Answer(Answer),
    Matrix(Matrix),
    /// With a zero byte at its end, so that it can be lent as it is.
    Text(CString),
    Bytes(Vec<u8>),
}

/// Work that owns all it needs.
pub(super) type Work = Box<dyn FnOnce(&Options) -> Outcome<Output> + Send>;

/// What a result handle holds.
pub(super) struct Job {
    outcome: Outcome<Arc<Output>>,
    pub monitor: Monitor,
    /// Whoever first sees that the job has ended joins its thread.
    pub thread: Option<JoinHandle<()>>,
}

impl Job {
    fn new(outcome: Outcome<Arc<Output>>, monitor: Monitor) -> Self {
        Self { outcome, monitor, thread: None }
    }

    pub fn is_running(&self) -> bool {
        matches!(self.outcome, Err(Failure::Running))
    }

    /// In the child of a `fork`, the job's thread does not exist, and may have left the monitor locked.
    pub fn orphan(&mut self) {
        std::mem::forget(self.thread.take());
        if self.is_running() {
            self.monitor = Monitor::new();
            self.outcome = Err(Error::new(Status::Cancelled, "the job stayed in the parent process of a fork").into());
        }
    }
}

/// The body of an export that returns a result. `prepare` reads the arguments. The result inherits its owner from
/// the options, or else from the handle `source`.
pub(super) fn launch(
    options: *const OptionsHandle,
    source: usize,
    prepare: impl FnOnce() -> Result<Work>,
) -> *mut ResultHandle {
    let launched = shielded(|| {
        let (owner, monitor) = (table::heir(options, source), Monitor::new());
        let ended = |outcome: Outcome<Output>| {
            let outcome = outcome.map(Arc::new);
            record(outcome.as_ref().err().cloned());
            table::insert(Job::new(outcome, monitor.clone()), owner.clone())
        };
        let started = contain(|| {
            let (Settings { options, background }, work) = (Settings::of(options)?, prepare()?);
            let options = options.monitor(&monitor);
            if background {
                return spawn(move || work(&options), &monitor, owner.clone());
            }
            Ok(ended(host::on_ample_stack(|| Ok(work(&options)))?))
        });
        started.flatten().unwrap_or_else(|error| ended(Err(error.into())))
    });
    launched.unwrap_or_else(|error| guard(|| Err(error.into())))
}

fn spawn(
    work: impl FnOnce() -> Outcome<Output> + Send + 'static,
    monitor: &Monitor,
    owner: Option<Owner>,
) -> Result<*mut ResultHandle> {
    record(None);
    // The lock is kept until the thread is in the table, where `free` and `fork` look for it.
    let mut table = table::lock();
    let result: *mut ResultHandle = table.insert(Job::new(Err(Failure::Running), monitor.clone()), owner);
    let key = result.addr();
    let thread = thread_builder().spawn(move || {
        host::settle_thread();
        let mut outcome = contain(work).unwrap_or_else(|error| Err(error.into())).map(Arc::new);
        let result = std::ptr::without_provenance::<ResultHandle>(key);
        // If the result was freed meanwhile, the outcome is dropped here, outside the lock.
        let _ = table::with(result, |job| std::mem::swap(&mut job.outcome, &mut outcome));
        table::announce_end();
    });
    let job = table.value(result)?;
    match thread {
        Ok(thread) => job.thread = Some(thread),
        Err(cause) => job.outcome = Err(host::no_thread(cause).into()),
    }
    Ok(result)
}

/// The output of a result, or why there is none. The outer error is that of a bad handle.
pub(super) fn outcome(result: *const ResultHandle) -> Result<Outcome<Arc<Output>>> {
    let read = |job: &mut Job| (job.outcome.clone(), if job.is_running() { None } else { job.thread.take() });
    let (outcome, thread) = table::with(result, read)?;
    drop(thread.map(JoinHandle::join));
    Ok(outcome)
}

fn progress(result: *const ResultHandle) -> Result<Progress> {
    table::with(result, |job| if job.is_running() { job.monitor.progress() } else { Progress::default() })
}

/// Frees a result, and returns a status. A running job is cancelled and waited for. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_free(result: *mut ResultHandle) -> i32 {
    release(result)
}

/// The status of the work: ORE_OK, ORE_RUNNING or that of its failure. For a bad handle, ORE_BAD_INPUT.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_status(result: *const ResultHandle) -> i32 {
    ore_result_wait(result, 0)
}

/// Waits until the job has ended, for at most this long, and returns what ore_result_status() then would.
/// A negative time stands for no limit.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_wait(result: *const ResultHandle, milliseconds: i64) -> i32 {
    let mut work_status = ORE_OK;
    let call_status = attempt(|| {
        table::wait(result, u64::try_from(milliseconds).map_or(Duration::MAX, Duration::from_millis));
        work_status = outcome(result)?.map_or_else(|failure| failure.status(), |_| ORE_OK);
        Ok(())
    });
    if call_status == ORE_OK { work_status } else { call_status }
}

/// Asks the job to end with ORE_CANCELLED, and returns a status at once. A job that has ended stays as it is.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_cancel(result: *mut ResultHandle) -> i32 {
    attempt(|| table::with(result, |job| job.monitor.cancel()))
}

/// What a running job is doing, in a few words for people; "" if there is nothing to tell. The text lives for good.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_phase(result: *const ResultHandle) -> *const c_char {
    guard(|| Ok(table::intern(progress(result)?.phase)))
}

/// The steps of the current phase that are done.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_steps_done(result: *const ResultHandle) -> i64 {
    guard(|| Ok(progress(result)?.done.try_into().unwrap_or(i64::MAX)))
}

/// The steps that the current phase is expected to take, or 0 if that is unknown.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_steps_total(result: *const ResultHandle) -> i64 {
    guard(|| Ok(progress(result)?.total.try_into().unwrap_or(i64::MAX)))
}

/// The share of the current phase that is done, from 0 to 1. It is 0 while that is unknown, and 1 once the job has
/// ended.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_progress(result: *const ResultHandle) -> f64 {
    guard(|| {
        let Progress { done, total, .. } = progress(result)?;
        let share = if total == 0 { 0.0 } else { (done as f64 / total as f64).min(1.0) };
        Ok(table::with(result, |job| if job.is_running() { share } else { 1.0 })?)
    })
}

//! Parallel loops. Threads belong to the loop that starts them, since a pool would not survive a `fork`.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::limits::{MAX_THREADS, THREAD_STACK};
use super::supervisor::{Call, abandon, current, enter};

/// A call younger than this starts no thread.
const SMALL_CALL: Duration = Duration::from_micros(1000);
/// A loop starts threads once the work that is left seems to exceed this.
const WORTH_A_THREAD: Duration = Duration::from_micros(200);
/// In a call this old, a loop starts its threads at once: its first item may be most of its work.
const LONG_CALL: Duration = Duration::from_millis(20);

fn allowed(call: &Call) -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    match call.budget.threads {
        0 => *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from)),
        count => count.min(MAX_THREADS),
    }
}

/// The number of threads that the current call may use.
pub(crate) fn thread_count() -> usize {
    current().map_or(1, |call| allowed(&call))
}

/// Runs `work` on every item, in any order, on as many threads as the call has to spare.
pub(crate) fn parallel_for_each<I>(items: I, work: impl Fn(I::Item) + Sync)
where
    I: ExactSizeIterator + Send,
{
    let count = items.len();
    let queue = Mutex::new(items);
    share(count, &|| {
        let mut items = queue.lock().unwrap_or_else(PoisonError::into_inner);
        let (item, left) = (items.next(), items.len());
        drop(items);
        item.map(&work).map(|()| left)
    });
}

/// `work` of every item, in the order of the items.
pub(crate) fn parallel_map<I, T>(items: I, work: impl Fn(I::Item) -> T + Sync) -> Vec<T>
where
    I: ExactSizeIterator + Send,
    T: Send,
{
    let mut slots: Vec<Option<T>> = (0..items.len()).map(|_| None).collect();
    parallel_for_each(items.zip(&mut slots), |(item, slot)| *slot = Some(work(item)));
    slots.into_iter().flatten().collect()
}

/// `step` does one item and tells how many were left when it began, or gives `None` at the end.
fn share(count: usize, step: &(dyn Fn() -> Option<usize> + Sync)) {
    let drain = || while step().is_some() {};
    let Some(call) = current().filter(|_| count > 1) else { return drain() };
    let (start, mut done, mut left) = (Instant::now(), 0, count);
    let mut now = start;
    while now - call.start < LONG_CALL {
        let Some(rest) = step() else { return };
        (now, done, left) = (Instant::now(), done + 1, rest);
        if now - call.start > SMALL_CALL && (now - start).mul_f64(left as f64 / done as f64) > WORTH_A_THREAD {
            break;
        }
    }
    let record = |outcome| {
        if let Err(error) = outcome {
            call.failure.get_or_init(|| error);
        }
    };
    thread::scope(|scope| {
        let spare = |busy: usize| (busy + 1 < allowed(&call)).then_some(busy + 1);
        let mut helpers = Vec::new();
        while helpers.len() + 1 < left && call.helpers.fetch_update(Relaxed, Relaxed, spare).is_ok() {
            let helper = thread::Builder::new().stack_size(THREAD_STACK).spawn_scoped(scope, || {
                call.budget.on_thread_start.inspect(|start| start());
                record(enter(&call, drain));
                call.helpers.fetch_sub(1, Relaxed);
            });
            let Ok(helper) = helper else {
                call.helpers.fetch_sub(1, Relaxed);
                break;
            };
            helpers.push(helper);
        }
        record(enter(&call, drain));
        // The scope alone would return before the system threads have ended.
        helpers.into_iter().for_each(|helper| drop(helper.join()));
    });
    if let Some(error) = call.failure.get() {
        abandon(error.clone());
    }
}

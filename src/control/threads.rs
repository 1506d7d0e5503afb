//! Parallel loops. Threads belong to the loop that starts them, since a pool would not survive a `fork`.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::limits::{MAX_THREADS, THREAD_STACK};
use super::supervisor::{Call, abandon, current, enter, is_rationed};

/// A call younger than this starts no thread.
const SMALL_CALL: Duration = Duration::from_micros(1000);
/// Nor does one with fewer polls, which is old only because the system kept it waiting.
const SMALL_CALL_POLLS: usize = 4;
/// A loop starts threads once the work that is left seems to exceed this. In a virtual machine a new thread can take
/// as long to get a core, and the loop must wait for it.
const WORTH_A_THREAD: Duration = Duration::from_millis(3);
/// In a call this old, a loop starts its threads at once: its first item may be most of its work.
const LONG_CALL: Duration = Duration::from_millis(20);
/// Each loop that did so in vain adds this to that age, so that a run of small loops wastes little on threads.
const FUTILE_LOOP_DELAY: Duration = Duration::from_millis(5);

/// How a thread with room for any of libore's work is started.
pub(crate) fn thread_builder() -> thread::Builder {
    thread::Builder::new().name("libore".into()).stack_size(THREAD_STACK)
}

/// Threads that are joined when this is dropped. `thread::scope` would leave a block behind in the main thread of a
/// C program, which valgrind reports as lost.
struct Helpers(Vec<thread::JoinHandle<()>>);

impl Drop for Helpers {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|helper| drop(helper.join()));
    }
}

fn allowed(call: &Call) -> usize {
    // No `OnceLock`: a child that is forked while one is being filled would wait on it for ever.
    static CORES: AtomicUsize = AtomicUsize::new(0);
    if call.budget.threads == 0 && CORES.load(Relaxed) == 0 {
        CORES.store(thread::available_parallelism().map_or(1, usize::from), Relaxed);
    }
    if call.budget.threads == 0 { CORES.load(Relaxed) } else { call.budget.threads.min(MAX_THREADS) }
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
    let Some(call) = current().filter(|call| count > 1 && call.budget.threads != 1 && !is_rationed()) else {
        return drain();
    };
    let (start, mut done, mut left) = (Instant::now(), 0, count);
    let mut now = start;
    let long_call = LONG_CALL + FUTILE_LOOP_DELAY * call.futile_loops.load(Relaxed);
    let is_small = |now: Instant| now - call.start < SMALL_CALL || call.polls.load(Relaxed) < SMALL_CALL_POLLS;
    while is_small(now) || now - call.start < long_call {
        let Some(rest) = step() else { return };
        (now, done, left) = (Instant::now(), done + 1, rest);
        if !is_small(now) && (now - start).mul_f64(left as f64 / done as f64) > WORTH_A_THREAD {
            break;
        }
    }
    let record = |outcome| {
        if let Err(error) = outcome {
            call.failure.get_or_init(|| error);
        }
    };
    let most_helpers = (allowed(&call) - 1).min(call.memory.affordable_threads());
    let spare = |busy: usize| (busy < most_helpers).then_some(busy + 1);
    let help = || {
        call.budget.on_thread_start.inspect(|start| start());
        record(enter(&call, drain));
        call.helpers.fetch_sub(1, Relaxed);
    };
    let mut helpers = Helpers(Vec::new());
    while helpers.0.len() + 1 < left && call.helpers.fetch_update(Relaxed, Relaxed, spare).is_ok() {
        // SAFETY: `helpers` is dropped, which joins the thread, before anything that `help` borrows.
        let Ok(helper) = (unsafe { thread_builder().spawn_unchecked(help) }) else {
            call.helpers.fetch_sub(1, Relaxed);
            break;
        };
        helpers.0.push(helper);
    }
    record(enter(&call, drain));
    if !helpers.0.is_empty() && now.elapsed() < WORTH_A_THREAD {
        call.futile_loops.fetch_add(1, Relaxed);
    }
    drop(helpers);
    if let Some(error) = call.failure.get() {
        abandon(error.clone());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::{Budget, Status, checkpoint, supervise};

    #[test]
    fn a_panic_on_a_helper_stops_the_other_threads() {
        let caller = thread::current().id();
        let outcome = supervise(&Budget { threads: 3, ..Budget::default() }, || {
            thread::sleep(LONG_CALL);
            (0..SMALL_CALL_POLLS).for_each(|_| checkpoint(usize::MAX));
            parallel_for_each(0..3, |_| {
                assert_eq!(thread::current().id(), caller, "a fault on a helper");
                loop {
                    checkpoint(1);
                }
            });
            Ok(())
        });
        let error = outcome.unwrap_err();
        assert!(error.status() == Status::Internal && error.message().contains("a fault on a helper"));
    }
}

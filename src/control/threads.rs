//! Parallel loops, which may be nested. The caller works through the items, and idle helpers join it.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::crew::{Posting, Step};
use super::supervisor::{abandon, current, enter, is_rationed};

/// A call younger than this starts no thread.
const SMALL_CALL: Duration = Duration::from_micros(500);
/// Nor does one with fewer polls, which is old only because the system kept it waiting.
const SMALL_CALL_POLLS: usize = 8;
/// A loop that has run for this long is worth waking a helper for.
const LONG_LOOP: Duration = Duration::from_micros(100);

/// The number of threads that the current call may use.
pub(crate) fn thread_count() -> usize {
    current().map_or(1, |call| call.budget.thread_count())
}

/// Runs `work` on every item, in any order, on as many threads as the call has to spare.
pub(crate) fn parallel_for_each<I: Iterator + Send>(items: I, work: impl Fn(I::Item) + Sync) {
    if items.size_hint().1.is_some_and(|count| count <= 1) {
        return items.for_each(work);
    }
    parallel_for_each_after(|| (), items, work);
}

/// The same, except that this thread does `first` while the others begin with the items.
pub(crate) fn parallel_for_each_after<I: Iterator + Send>(
    first: impl FnOnce(),
    items: I,
    work: impl Fn(I::Item) + Sync,
) {
    let (queue, mut first) = (Mutex::new(items), Some(first));
    let step = || {
        let mut items = queue.lock().unwrap_or_else(PoisonError::into_inner);
        let (item, more) = (items.next(), items.size_hint().1 != Some(0));
        drop(items);
        item.map(&work).map(|()| more)
    };
    share(&mut || first.take().into_iter().for_each(|first| first()), &step);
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

/// `first` does its work at its first call, and nothing at later ones.
fn share(first: &mut dyn FnMut(), step: Step) {
    let call = current().filter(|call| call.budget.threads != 1 && !is_rationed());
    let call = loop {
        match &call {
            Some(call) if call.polls.load(Relaxed) >= SMALL_CALL_POLLS && call.start.elapsed() >= SMALL_CALL => {
                break call;
            }
            _ => first(),
        }
        if step() != Some(true) {
            return;
        }
    };
    // SAFETY: the posting is a local that is dropped below, or by an unwinding.
    let posting = unsafe { Posting::new(call, step) };
    let outcome = enter(call, || {
        let (start, mut long) = (Instant::now(), LONG_LOOP);
        first();
        while step() == Some(true) {
            if start.elapsed() > long {
                posting.call_for_help();
                long = 2 * start.elapsed();
            }
        }
    });
    if let Err(error) = outcome {
        call.failure.get_or_init(|| error);
    }
    drop(posting);
    if let Some(error) = call.failure.get() {
        abandon(error.clone());
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Barrier;
    use std::thread;

    use super::*;
    use crate::control::{Budget, Result, Status, checkpoint, supervise};

    fn in_a_long_call<T>(threads: usize, work: impl FnOnce() -> T) -> Result<T> {
        supervise(&Budget { threads, ..Budget::default() }, || {
            thread::sleep(SMALL_CALL);
            (0..SMALL_CALL_POLLS).for_each(|_| checkpoint(usize::MAX));
            Ok(work())
        })
    }

    #[test]
    fn a_panic_on_a_helper_stops_the_other_threads() {
        let caller = thread::current().id();
        let endless = |_| {
            assert_eq!(thread::current().id(), caller, "a fault on a helper");
            loop {
                checkpoint(1);
            }
        };
        let error = in_a_long_call(3, || parallel_for_each(0..3, endless)).unwrap_err();
        assert!(error.status() == Status::Internal && error.message().contains("a fault on a helper"));
    }

    #[test]
    fn the_same_helpers_serve_every_loop_also_after_they_have_slept() {
        let (barrier, mut seen) = (Barrier::new(5), HashSet::new());
        let rounds = || {
            for _ in 0..4 {
                seen.extend(parallel_map(0..5, |_| (barrier.wait(), thread::current().id()).1));
                thread::sleep(Duration::from_millis(3));
            }
        };
        in_a_long_call(5, rounds).unwrap();
        assert_eq!(seen.len(), 5);
    }

    #[test]
    fn nested_loops_do_each_item_once() {
        fn leaves(depth: usize) -> usize {
            if depth == 0 { 1 } else { parallel_map(0..depth, |_| leaves(depth - 1)).into_iter().sum() }
        }
        assert_eq!(in_a_long_call(4, || leaves(8)), Ok(40320));
    }
}

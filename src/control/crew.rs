//! The helper threads of one call. They start when a loop first has work for them, and end with the call, since a
//! pool that outlived it would not survive a `fork`.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::limits::THREAD_STACK;
use super::placement::on_another_core;
use super::supervisor::{Call, enter};

/// Nobody joins a younger loop, so that a tiny one stays in the cache of its own core.
const RIPE: Duration = Duration::from_micros(15);
/// An idle thread looks for work at this interval, and for this long. Then it sleeps.
const LOOK: Duration = Duration::from_micros(5);
const PATIENCE: Duration = Duration::from_micros(400);
/// Waking a helper for a loop that may turn out tiny is risked once in this time.
const GAMBLE_PERIOD: Duration = Duration::from_millis(2);

/// Does one item of a loop and tells whether others were left when it began, or gives `None` at the end.
pub(super) type Step<'a> = &'a (dyn Fn() -> Option<bool> + Sync);

/// How a thread with room for any of libore's work is started.
pub(crate) fn thread_builder() -> thread::Builder {
    thread::Builder::new().name("libore".into()).stack_size(THREAD_STACK)
}

struct Loop {
    /// Later loops have higher numbers.
    number: u64,
    step: Step<'static>,
    posted: Instant,
    /// False once some thread has seen its end.
    open: bool,
    guests: usize,
}

#[derive(Default)]
struct State {
    loops: Vec<Loop>,
    posted: u64,
    helpers: Vec<JoinHandle<()>>,
    /// Indices of helpers.
    asleep: Vec<usize>,
    /// The helpers that are awake and have no work.
    looking: usize,
    last_gamble: Option<Instant>,
    dismissed: bool,
}

#[derive(Default)]
pub(super) struct Crew {
    state: Mutex<State>,
    guest_left: Condvar,
}

/// A loop that other threads may join. Dropping it waits for those that have.
pub(super) struct Posting<'a> {
    call: &'a Arc<Call>,
    number: u64,
}

impl Crew {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The helpers that have been started.
    pub fn size(&self) -> usize {
        self.lock().helpers.len()
    }

    /// Joins all helpers, once no loop is posted.
    pub fn dismiss(&self) {
        let mut state = self.lock();
        state.dismissed = true;
        let helpers = std::mem::take(&mut state.helpers);
        state.asleep.drain(..).for_each(|index| helpers[index].thread().unpark());
        drop(state);
        helpers.into_iter().for_each(|helper| drop(helper.join()));
    }
}

impl State {
    fn find(&mut self, number: u64) -> &mut Loop {
        self.loops.iter_mut().find(|own| own.number == number).expect("a loop stays while it has guests")
    }

    /// Joins the oldest loop after this one that has work, which is the outermost.
    fn join_after(&mut self, number: u64) -> Option<(u64, Step<'static>)> {
        let found =
            self.loops.iter_mut().find(|own| own.open && own.number > number && own.posted.elapsed() >= RIPE)?;
        found.guests += 1;
        Some((found.number, found.step))
    }

    /// Sees to it that so many helpers are looking for work, as far as the call may have them.
    fn rouse(&mut self, call: &Arc<Call>, wanted: usize) {
        while self.looking < wanted {
            if let Some(index) = self.asleep.pop() {
                on_another_core(&self.helpers[index], || self.helpers[index].thread().unpark());
            } else {
                let (own, index) = (call.clone(), self.helpers.len());
                let spawn = || thread_builder().spawn(move || serve(&own, index)).ok();
                let Some(helper) = (index < call.most_helpers()).then(spawn).flatten() else { return };
                on_another_core(&helper, || ());
                self.helpers.push(helper);
            }
            self.looking += 1;
        }
    }
}

impl<'a> Posting<'a> {
    /// # Safety
    ///
    /// The posting must be dropped, and not forgotten.
    pub unsafe fn new(call: &'a Arc<Call>, step: Step<'a>) -> Self {
        // SAFETY: `drop` takes the loop off the list, and does so only once no other thread is using `step`.
        let step = unsafe { std::mem::transmute::<Step<'a>, Step<'static>>(step) };
        let (mut state, posted) = (call.crew.lock(), Instant::now());
        state.posted += 1;
        let number = state.posted;
        state.loops.push(Loop { number, step, posted, open: true, guests: 0 });
        let posting = Self { call, number };
        // The first item may be most of the work, and then it would be too late.
        if state.looking == 0 && state.last_gamble.is_none_or(|last| posted - last >= GAMBLE_PERIOD) {
            state.last_gamble = Some(posted);
            state.rouse(call, 1);
        }
        // Dropping `posting` takes the lock.
        drop(state);
        posting
    }

    /// For a loop that has proved to be long.
    pub fn call_for_help(&self) {
        self.call.crew.lock().rouse(self.call, 1);
    }
}

impl Drop for Posting<'_> {
    /// While it waits, this thread helps with the loops that its guests may have begun.
    fn drop(&mut self) {
        let (crew, mut idle_since) = (&self.call.crew, None);
        let mut state = crew.lock();
        state.find(self.number).open = false;
        while state.find(self.number).guests > 0 {
            if let Some(work) = state.join_after(self.number) {
                drop(state);
                (state, idle_since) = (visit(self.call, work), None);
            } else if idle_since.get_or_insert_with(Instant::now).elapsed() < PATIENCE {
                state = pause(crew, state);
            } else {
                state = crew.guest_left.wait_timeout(state, GAMBLE_PERIOD).unwrap_or_else(PoisonError::into_inner).0;
            }
        }
        state.loops.retain(|own| own.number != self.number);
    }
}

/// Yielding lets a thread with work have this core, if there is one that waits for it.
fn pause<'a>(crew: &'a Crew, state: MutexGuard<State>) -> MutexGuard<'a, State> {
    drop(state);
    let start = Instant::now();
    thread::yield_now();
    while start.elapsed() < LOOK {
        std::hint::spin_loop();
    }
    crew.lock()
}

/// Works on a loop that this thread has joined, and leaves it.
fn visit<'a>(call: &'a Arc<Call>, (number, step): (u64, Step)) -> MutexGuard<'a, State> {
    if let Err(error) = enter(call, || while step().is_some() {}) {
        call.failure.get_or_init(|| error);
    }
    let mut state = call.crew.lock();
    let own = state.find(number);
    (own.open, own.guests) = (false, own.guests - 1);
    call.crew.guest_left.notify_all();
    state
}

/// The life of a helper.
fn serve(call: &Arc<Call>, index: usize) {
    call.budget.on_thread_start.inspect(|start| start());
    let (mut state, mut idle_since) = (call.crew.lock(), Instant::now());
    while !state.dismissed {
        if let Some(work) = state.join_after(0) {
            state.looking -= 1;
            // Each helper brings two more, so that many cores are at work soon and no thread starts them all.
            state.rouse(call, 2);
            drop(state);
            (state, idle_since) = (visit(call, work), Instant::now());
            state.looking += 1;
        } else if idle_since.elapsed() < PATIENCE || state.loops.iter().any(|own| own.open) {
            // A loop that is not yet ripe has counted on this helper, and has woken no other.
            state = pause(&call.crew, state);
        } else {
            state.looking -= 1;
            state.asleep.push(index);
            while state.asleep.contains(&index) {
                drop(state);
                thread::park();
                state = call.crew.lock();
            }
            idle_since = Instant::now();
        }
    }
}

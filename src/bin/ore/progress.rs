//! The progress bar, which appears on a terminal once the work has proved to be long.

use std::io::{IsTerminal, stderr};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use ore::Monitor;

const QUIET: Duration = Duration::from_millis(700);
const REFRESH: Duration = Duration::from_millis(100);
const KNOWN_TOTAL: &str = "{elapsed:>4} {msg} [{bar:30}] {pos}/{len}";
const UNKNOWN_TOTAL: &str = "{elapsed:>4} {msg} {spinner} {pos}";
const NO_STEPS: &str = "{elapsed:>4} {msg} {spinner}";

enum State {
    Waiting,
    Shown(ProgressBar),
    Cleared,
}

#[derive(Clone)]
pub struct Bar {
    monitor: Monitor,
    state: Arc<Mutex<State>>,
}

impl Bar {
    /// `None` unless standard error is a terminal.
    pub fn new() -> Option<Self> {
        stderr().is_terminal().then(|| Self { monitor: Monitor::new(), state: Arc::new(Mutex::new(State::Waiting)) })
    }

    pub fn start(&self) {
        let (drawn, start) = (self.clone(), Instant::now());
        let draw = move || {
            thread::sleep(QUIET);
            while drawn.draw(start) {
                thread::sleep(REFRESH);
            }
        };
        // The work goes on without a bar if no thread is to be had.
        let _ = thread::Builder::new().spawn(draw);
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    /// False once the bar is cleared.
    fn draw(&self, start: Instant) -> bool {
        let (mut state, progress) =
            (self.state.lock().unwrap_or_else(PoisonError::into_inner), self.monitor.progress());
        if matches!(*state, State::Waiting) {
            *state = State::Shown(ProgressBar::new(0).with_elapsed(start.elapsed()));
        }
        if let State::Shown(bar) = &*state {
            let template = match (progress.done, progress.total) {
                (0, 0) => NO_STEPS,
                (_, 0) => UNKNOWN_TOTAL,
                _ => KNOWN_TOTAL,
            };
            let style = ProgressStyle::with_template(template).expect("the templates are valid");
            bar.set_style(style.progress_chars("=> ").tick_chars("-\\|/ "));
            bar.set_message(if progress.phase.is_empty() { "working" } else { progress.phase });
            bar.set_length(progress.total);
            bar.set_position(progress.done);
            bar.tick();
        }
        !matches!(*state, State::Cleared)
    }

    pub fn clear(&self) {
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if let State::Shown(bar) = std::mem::replace(&mut *state, State::Cleared) {
            bar.finish_and_clear();
        }
    }
}

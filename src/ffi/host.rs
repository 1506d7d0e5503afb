//! Good manners in someone else's process: silent panics, no signals on our threads, no deep work on a small
//! stack, and a sound table after `fork`.

use std::cell::{Cell, UnsafeCell};
use std::mem::MaybeUninit;
use std::panic::{self, PanicHookInfo};
use std::ptr::null_mut;
use std::sync::OnceLock;
use std::thread;

use super::table;
use crate::control::{Error, Result, contain, thread_builder};

/// Work runs on the caller's stack only if this many bytes of it are free.
const AMPLE_STACK: usize = 2 << 20;

thread_local! {
    /// Whether this thread is inside the C API, or was started by it.
    static QUIET: Cell<bool> = const { Cell::new(false) };
    /// The lowest and highest address of this thread's stack, once they are known.
    static STACK: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
}

/// Installs the panic hook and the fork handlers, the first time.
pub(super) fn prepare() {
    // Unlike Rust's `Once`, this one recovers in a child that was forked while another thread ran it.
    struct Once(UnsafeCell<libc::pthread_once_t>);
    // SAFETY: only `pthread_once` touches the cell.
    unsafe impl Sync for Once {}
    static ONCE: Once = Once(UnsafeCell::new(libc::PTHREAD_ONCE_INIT));
    unsafe extern "C" {
        fn pthread_once(once: *mut libc::pthread_once_t, routine: extern "C" fn()) -> libc::c_int;
    }

    extern "C" fn install() {
        // SAFETY: the handlers are plain functions that do not unwind.
        unsafe { libc::pthread_atfork(Some(table::before_fork), Some(table::in_parent), Some(table::in_child)) };
        // A Rust program that links libore shares the hook with it, and keeps its own for all other panics.
        type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;
        static EARLIER: OnceLock<Hook> = OnceLock::new();
        if !thread::panicking() {
            EARLIER.get_or_init(panic::take_hook);
            panic::set_hook(Box::new(|info| {
                if let Some(earlier) = EARLIER.get().filter(|_| !QUIET.get()) {
                    earlier(info);
                }
            }));
        }
    }
    // SAFETY: the cell is static and was initialized as `pthread_once` requires.
    unsafe { pthread_once(ONCE.0.get(), install) };
}

/// Runs `work`, which must not unwind, with this thread's panics silent.
pub(super) fn quietly<T>(work: impl FnOnce() -> T) -> T {
    let before = QUIET.replace(true);
    let value = work();
    QUIET.set(before);
    value
}

/// The first thing that a thread of ours does. Hosts leave their signal handlers by a long jump, which must not
/// happen here, so the thread takes no signals but those of its own faults.
pub(super) fn settle_thread() {
    QUIET.set(true);
    let mut signals = MaybeUninit::uninit();
    // SAFETY: `sigfillset` initializes the set before the others read it.
    unsafe {
        libc::sigfillset(signals.as_mut_ptr());
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE] {
            libc::sigdelset(signals.as_mut_ptr(), fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, signals.as_ptr(), null_mut());
    }
}

pub(super) fn no_thread(cause: std::io::Error) -> Error {
    Error::limit(format!("a thread could not be started: {cause}"))
}

/// Runs `work` here if this stack is known to have room, and otherwise waits for a thread that does it.
pub(super) fn on_ample_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let (lowest, highest) = STACK.get().or_else(stack_bounds).unwrap_or_default();
    STACK.set(Some((lowest, highest)));
    // On the stack of a coroutine, this address lies outside the bounds.
    if (lowest + AMPLE_STACK..highest).contains(&(&raw const work).addr()) {
        return work();
    }
    let work = || {
        settle_thread();
        contain(work)?
    };
    // SAFETY: the thread is joined at once, so it cannot outlive what it borrows.
    let thread = unsafe { thread_builder().spawn_unchecked(work) };
    thread.map_err(no_thread)?.join().map_err(|_| Error::internal("a thread was lost"))?
}

#[cfg(target_os = "linux")]
fn stack_bounds() -> Option<(usize, usize)> {
    let (mut attributes, mut lowest, mut size) = (MaybeUninit::uninit(), null_mut(), 0);
    // SAFETY: the attributes are read and destroyed only after `pthread_getattr_np` has filled them.
    unsafe {
        if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
            return None;
        }
        libc::pthread_attr_getstack(attributes.as_ptr(), &mut lowest, &mut size);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
    }
    Some((lowest.addr(), lowest.addr() + size))
}

#[cfg(not(target_os = "linux"))]
fn stack_bounds() -> Option<(usize, usize)> {
    None
}

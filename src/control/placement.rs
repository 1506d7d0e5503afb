//! In a virtual machine, Linux takes an idle core for a preempted one. It then queues a new or woken thread behind
//! the thread that started it, for 2 ms or more, where the idle core would have it at work in 0.1 ms.

use std::thread::JoinHandle;

/// Keeps a thread off the caller's core while `wake` runs, and moves it if it is queued there. The thread ends up with
/// the cores that it had. Where the system refuses, only time is lost.
#[cfg(target_os = "linux")]
pub(super) fn on_another_core(thread: &JoinHandle<()>, wake: impl FnOnce()) {
    use std::os::unix::thread::JoinHandleExt;
    let (thread, size) = (thread.as_pthread_t() as libc::pthread_t, size_of::<libc::cpu_set_t>());
    // SAFETY: a set of zeros is valid, each call is given its size, and the thread has not been joined.
    unsafe {
        let mut allowed: libc::cpu_set_t = std::mem::zeroed();
        let own = usize::try_from(libc::sched_getcpu()).ok().filter(|&core| core < 8 * size);
        let Some(own) = own.filter(|_| libc::pthread_getaffinity_np(thread, size, &mut allowed) == 0) else {
            return wake();
        };
        let mut others = allowed;
        libc::CPU_CLR(own, &mut others);
        libc::pthread_setaffinity_np(thread, size, &others);
        wake();
        libc::pthread_setaffinity_np(thread, size, &allowed);
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn on_another_core(_: &JoinHandle<()>, wake: impl FnOnce()) {
    wake();
}

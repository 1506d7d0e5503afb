//! The fixed limits. `docs/limits.md` lists them for users.

/// The greatest power of a variable, in input and in every intermediate result.
pub(crate) const MAX_DEGREE: u32 = 1 << 30;
/// The most threads that one call uses.
pub(crate) const MAX_THREADS: usize = 1024;
/// The stack of each thread that libore starts, in bytes.
pub(crate) const THREAD_STACK: usize = 8 << 20;

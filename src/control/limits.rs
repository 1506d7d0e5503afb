//! The fixed limits. `docs/limits.md` lists them for users.

/// The greatest power of a variable, in input and in every intermediate result.
pub(crate) const MAX_DEGREE: u32 = 1 << 30;
/// The most threads that one call uses.
pub(crate) const MAX_THREADS: usize = 1024;
/// The stack of each thread that libore starts, in bytes.
pub(crate) const THREAD_STACK: usize = 8 << 20;
/// The bytes of one text.
pub(crate) const MAX_TEXT: usize = 1 << 31;
/// The brackets that are open at one place of a text.
pub(crate) const MAX_NESTING: usize = 1000;
/// The absolute value of an exponent in a text.
pub(crate) const MAX_EXPONENT: i32 = 10_000_000;
/// The rows, and the columns, of a matrix that is read.
pub(crate) const MAX_DIMENSION: usize = 1_000_000;
/// The entries of a matrix that is read.
pub(crate) const MAX_ENTRIES: usize = 10_000_000;
/// The variables and operators of a ring, together.
pub(crate) const MAX_NAMES: usize = 1000;
/// The bytes of a name.
pub(crate) const MAX_NAME_LENGTH: usize = 255;
/// The bytes by which the powers and products of any text may grow when they are multiplied out.
pub(crate) const MAX_EXPANSION: usize = 16 << 20;
/// What each byte of a text adds to [`MAX_EXPANSION`].
pub(crate) const EXPANSION_PER_BYTE: usize = 256;

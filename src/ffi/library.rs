//! Exports about the library as a whole: its version, the last error, names and owners.

use std::ffi::c_char;

use super::arguments::{owner_name, position, text, variant};
use super::boundary::{guard, last};
use super::constants::{ORE_OK, ORE_PART_MAIN, ORE_VERSION_NUMBER};
use super::table;
use crate::control::Error;
use crate::request::{Method, Part, Task};

/// The version of the library that is loaded, such as "1.0.0".
#[unsafe(no_mangle)]
pub extern "C" fn ore_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The version of the library that is loaded, to compare with ORE_VERSION_NUMBER.
#[unsafe(no_mangle)]
pub extern "C" fn ore_version_number() -> i32 {
    ORE_VERSION_NUMBER
}

/// The status of this thread's last call. The ore_last_* and ore_version* functions do not count as calls, and
/// neither does freeing a handle with success.
#[unsafe(no_mangle)]
pub extern "C" fn ore_last_status() -> i32 {
    last(|failure, _| failure.status()).unwrap_or(ORE_OK)
}

/// Why this thread's last call failed, with line and column for a text; "" if it did not fail. Lent until the
/// thread's next call.
#[unsafe(no_mangle)]
pub extern "C" fn ore_last_message() -> *const c_char {
    last(|_, message| message.as_ptr()).unwrap_or(c"".as_ptr())
}

/// If this thread's last call failed at a place in a text, its line, counted from 1; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_last_line() -> i64 {
    last(|failure, _| failure.position().0).unwrap_or(0)
}

/// If this thread's last call failed at a place in a text, its column, counted from 1; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_last_column() -> i64 {
    last(|failure, _| failure.position().1).unwrap_or(0)
}

/// The name of a status, such as "bad input". Names live for good.
#[unsafe(no_mangle)]
pub extern "C" fn ore_status_name(status: i32) -> *const c_char {
    let names = [
        c"ok",
        c"no such object",
        c"bad input",
        c"limit",
        c"unsupported",
        c"cancelled",
        c"internal",
        c"running",
        c"incomplete",
    ];
    guard(|| Ok(names[position(status.into(), names.len(), "statuses")?].as_ptr()))
}

/// The name of a task (ORE_TASK_*) as the `ore` command spells it, such as "weak-popov".
#[unsafe(no_mangle)]
pub extern "C" fn ore_task_name(task: i32) -> *const c_char {
    guard(|| Ok(table::intern(variant!(Task, task)?.name())))
}

/// The task (ORE_TASK_*) with this name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_task_number(name: *const c_char) -> i32 {
    guard(|| {
        // SAFETY: the caller lends a C string.
        let name = unsafe { text(name, "the name of the task") }?;
        Ok(Task::from_name(name).ok_or_else(|| Error::bad_input(format!("there is no task {name:?}")))? as i32)
    })
}

/// The name of a part (ORE_PART_*), which is its key in JSON, such as "row_profile".
#[unsafe(no_mangle)]
pub extern "C" fn ore_part_name(part: i32) -> *const c_char {
    guard(|| Ok(table::intern(if part == ORE_PART_MAIN { "main" } else { variant!(Part, part)?.name() })))
}

/// The name of a method (ORE_METHOD_*), such as "fraction-free".
#[unsafe(no_mangle)]
pub extern "C" fn ore_method_name(method: i32) -> *const c_char {
    guard(|| Ok(table::intern(variant!(Method, method)?.name())))
}

/// Frees every handle of the owner with this name, and no other, and returns their number. Its jobs are cancelled
/// and waited for.
///
/// Owners serve hosts that may lose handles, as Maple does on Stop and restart. ore_ring_parse_owned() and
/// ore_options_new_owned() name the owner. Any other new handle has the owner of the options that it was made with,
/// or if they have none, that of the first handle that it was made from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_free_owned(owner: *const c_char) -> i64 {
    // SAFETY: the caller lends a C string.
    guard(|| Ok(table::remove_owned(&unsafe { owner_name(owner) }?) as i64))
}

/// The number of live handles that the owner with this name has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_count_owned(owner: *const c_char) -> i64 {
    // SAFETY: the caller lends a C string.
    guard(|| Ok(table::count(Some(&unsafe { owner_name(owner) }?)) as i64))
}

/// The number of live handles in the process.
#[unsafe(no_mangle)]
pub extern "C" fn ore_count_handles() -> i64 {
    guard(|| Ok(table::count(None) as i64))
}

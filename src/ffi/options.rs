//! Options and their setters.

use std::ffi::{OsStr, c_char};
use std::os::unix::ffi::OsStrExt;
use std::time::Duration;

use super::arguments::{bytes, copied, flag, items, natural, owner_name, text, variant};
use super::boundary::{attempt, guard, release};
use super::host;
use super::table::{self, OptionsHandle};
use crate::control::limits::MAX_THREADS;
use crate::control::{Error, Result};
use crate::request::{End, Method, Options, Products, SolutionKind, Task};

/// What an options handle holds.
#[derive(Clone)]
pub(super) struct Settings {
    pub options: Options,
    pub background: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let mut options = Options::new();
        options.budget.on_thread_start = Some(host::settle_thread);
        Self { options, background: false }
    }
}

impl Settings {
    /// A copy of the settings of a handle, or the defaults for NULL.
    pub fn of(handle: *const OptionsHandle) -> Result<Self> {
        if handle.is_null() { Ok(Self::default()) } else { table::get(handle) }
    }
}

/// Checks a value, and stores it if it passes.
fn set<T>(handle: *mut OptionsHandle, value: impl FnOnce() -> Result<T>, store: fn(&mut Options, T)) -> i32 {
    attempt(|| {
        table::with(handle, |_| ())?;
        let value = value()?;
        table::with(handle, |settings| store(&mut settings.options, value))
    })
}

/// A copy of a list, where an empty one stands for the default.
fn list(values: &[i64]) -> Result<Option<Vec<i64>>> {
    Ok(Some(copied(values)?).filter(|values| !values.is_empty()))
}

fn naturals(values: &[i64], what: &str) -> Result<Option<Vec<u64>>> {
    list(values)?.map(|values| values.into_iter().map(|value| natural(value, what)).collect()).transpose()
}

/// Options with the default values. A call copies its options, so they may be changed or freed while it runs.
/// A task ignores those that do not concern it. Each setter returns a status, and changes nothing if it fails.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_new() -> *mut OptionsHandle {
    guard(|| Ok(table::insert(Settings::default(), None)))
}

/// Like ore_options_new(), for the owner with this name. See ore_free_owned().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_options_new_owned(owner: *const c_char) -> *mut OptionsHandle {
    // SAFETY: the caller lends a C string.
    guard(|| Ok(table::insert(Settings::default(), Some(unsafe { owner_name(owner) }?))))
}

/// A new handle with the same values, which can be changed on its own.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_copy(options: *const OptionsHandle) -> *mut OptionsHandle {
    guard(|| Ok(table::insert(table::get(options)?, table::owner(options.addr()))))
}

/// Frees options, and returns a status. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_free(options: *mut OptionsHandle) -> i32 {
    release(options)
}

/// With 1, a function that returns a result does so at once, while a thread does the work. See ore_result_wait().
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_background(options: *mut OptionsHandle, background: i32) -> i32 {
    attempt(|| {
        let background = flag(background)?;
        table::with(options, |settings| settings.background = background)
    })
}

/// The most threads that a call uses. The default, 0, stands for all cores.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_threads(options: *mut OptionsHandle, threads: i32) -> i32 {
    let threads = || match natural(threads.into(), "the number of threads")? {
        threads @ ..=MAX_THREADS => Ok(threads),
        _ => Err(Error::limit(format!("the limit is {MAX_THREADS} threads"))),
    };
    set(options, threads, |options, threads| options.budget.threads = threads)
}

/// Ends a call that takes longer, with ORE_LIMIT. The default, 0, stands for no limit.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_time_limit(options: *mut OptionsHandle, seconds: f64) -> i32 {
    let limit = || match seconds {
        0.0 => Ok(None),
        0.0.. => Ok(Duration::try_from_secs_f64(seconds).ok()),
        _ => Err(Error::bad_input(format!("the time limit must be a number of seconds, not {seconds}"))),
    };
    set(options, limit, |options, limit| options.budget.time = limit)
}

/// Ends a call during which the process would grow by more, with ORE_LIMIT. The default, 0, stands for no limit.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_memory_limit(options: *mut OptionsHandle, bytes: i64) -> i32 {
    let limit = || natural(bytes, "the memory limit");
    set(options, limit, |options, limit: u64| options.budget.memory = (limit > 0).then_some(limit))
}

/// The algorithm (ORE_METHOD_*). By default libore chooses.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_method(options: *mut OptionsHandle, method: i32) -> i32 {
    set(options, || variant!(Method, method), |options, method| options.method = method)
}

/// With 1, proves the answer, where the default may check it at random.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_certify(options: *mut OptionsHandle, certify: i32) -> i32 {
    set(options, || flag(certify), |options, certify| options.certify = certify)
}

/// With 1, scales each row of a form or basis to polynomial coefficients with no common factor.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_primitive(options: *mut OptionsHandle, primitive: i32) -> i32 {
    set(options, || flag(primitive), |options, primitive| options.primitive = primitive)
}

/// How a text such as `D*t` is read (ORE_PRODUCTS_*). By default it is refused where the readings differ.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_products(options: *mut OptionsHandle, products: i32) -> i32 {
    set(options, || variant!(Products, products), |options, products| options.products = Some(products))
}

/// Fixes the primes and points at which images are taken. The final check still draws fresh ones.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_seed(options: *mut OptionsHandle, seed: i64) -> i32 {
    set(options, || Ok(seed.cast_unsigned()), |options, seed| options.seed = Some(seed))
}

/// With 1, uses no processor-specific instructions. The answer is the same.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_portable(options: *mut OptionsHandle, portable: i32) -> i32 {
    set(options, || flag(portable), |options, portable| options.budget.portable = portable)
}

/// A folder in which modular images are saved as they finish, and from which a later run goes on. The default, "",
/// stands for none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_options_set_checkpoint(options: *mut OptionsHandle, folder: *const c_char) -> i32 {
    // SAFETY: the caller lends a C string.
    let checkpoint = || unsafe { bytes(folder, "the folder") }.map(OsStr::from_bytes);
    set(options, checkpoint, |options, checkpoint| {
        options.checkpoint = (!checkpoint.is_empty()).then(|| checkpoint.into())
    })
}

/// One integer for each column, added to its degrees; for a nullspace or an order basis, one for each row. A count of
/// 0 brings back the default, here as for the other lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_options_set_shifts(options: *mut OptionsHandle, shifts: *const i64, count: i64) -> i32 {
    // SAFETY: the caller lends `count` integers.
    let shifts = || list(unsafe { items(shifts, count, "shifts") }?);
    set(options, shifts, |options, shifts| options.shifts = shifts)
}

/// With 1, also gives the transformation.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_transformation(options: *mut OptionsHandle, transformation: i32) -> i32 {
    set(options, || flag(transformation), |options, transformation| options.transformation = transformation)
}

/// With 1, works on columns, with multipliers on the right.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_columns(options: *mut OptionsHandle, columns: i32) -> i32 {
    set(options, || flag(columns), |options, columns| options.columns = columns)
}

/// The order to reach: one for all columns, or one for each. The default is mN + 1, for m rows of degree N.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_options_set_order(options: *mut OptionsHandle, order: *const i64, count: i64) -> i32 {
    // SAFETY: the caller lends `count` integers.
    let order = || naturals(unsafe { items(order, count, "orders") }?, "an order");
    set(options, order, |options, order| options.order = order)
}

/// The degrees wanted of an order basis, one for each row.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_options_set_degree_type(
    options: *mut OptionsHandle,
    degrees: *const i64,
    count: i64,
) -> i32 {
    // SAFETY: the caller lends `count` integers.
    let degree_type = || naturals(unsafe { items(degrees, count, "degrees") }?, "a degree");
    set(options, degree_type, |options, degree_type| options.degree_type = degree_type)
}

/// With 1, also gives the cofactors.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_cofactors(options: *mut OptionsHandle, cofactors: i32) -> i32 {
    set(options, || flag(cofactors), |options, cofactors| options.cofactors = cofactors)
}

/// The task (ORE_TASK_*) whose answer ore_verify() checks.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_claim(options: *mut OptionsHandle, task: i32) -> i32 {
    set(options, || variant!(Task, task), |options, claim| options.claim = Some(claim))
}

/// Which coefficient is made regular (ORE_END_*). The default is the leading one.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_end(options: *mut OptionsHandle, end: i32) -> i32 {
    set(options, || variant!(End, end), |options, end| options.end = end)
}

/// With 1, uses one kernel vector at a time in EG-eliminations.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_one_step(options: *mut OptionsHandle, one_step: i32) -> i32 {
    set(options, || flag(one_step), |options, one_step| options.one_step = one_step)
}

/// The kind of solutions (ORE_KIND_*). The default is rational.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_kind(options: *mut OptionsHandle, kind: i32) -> i32 {
    set(options, || variant!(SolutionKind, kind), |options, kind| options.kind = kind)
}

/// The number of terms of a series or of a sequence. The default is 10.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_terms(options: *mut OptionsHandle, terms: i64) -> i32 {
    set(options, || natural(terms, "the number of terms"), |options, terms| options.terms = Some(terms))
}

/// The number of first terms of a sequence that are left out of the answer. The default is 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_skip(options: *mut OptionsHandle, skip: i64) -> i32 {
    set(options, || natural(skip, "the number of terms to skip"), |options, skip| options.skip = skip)
}

/// The rational point at which series are expanded, such as "-1/2". The default is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_options_set_point(options: *mut OptionsHandle, point: *const c_char) -> i32 {
    // SAFETY: the caller lends a C string.
    let point = || unsafe { text(point, "the point") }.map(str::to_owned);
    set(options, point, |options, point| options.point = Some(point))
}

/// The first index at which a recurrence holds. By default it is unrolled from 0, and desingularised everywhere.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_start(options: *mut OptionsHandle, start: i64) -> i32 {
    set(options, || Ok(start), |options, start| options.start = Some(start))
}

/// The unknown to uncouple, counted from 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_unknown(options: *mut OptionsHandle, unknown: i64) -> i32 {
    set(options, || natural(unknown, "the unknown"), |options, unknown| options.unknown = unknown)
}

/// With 1, takes the input as the matrix A of the first-order system X*y = A*y.
#[unsafe(no_mangle)]
pub extern "C" fn ore_options_set_first_order(options: *mut OptionsHandle, first_order: i32) -> i32 {
    set(options, || flag(first_order), |options, first_order| options.first_order = first_order)
}

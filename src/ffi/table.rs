//! The table of live handles. A handle is a key in it, and is never dereferenced.
//!
//! One lock covers all that the C API shares between threads. It is held only briefly, never during arithmetic or
//! while a matrix is dropped, and `fork` takes it, so that a child finds the table whole.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ffi::{CString, c_char};
use std::mem::ManuallyDrop;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::boundary::{Outcome, c_string};
use super::jobs::Job;
use super::options::Settings;
use crate::control::{Error, Result};
use crate::ring::{Matrix, Ring};

/// A ring of Ore polynomials. It never changes.
pub struct RingHandle(());
/// A matrix of Ore polynomials, with its ring. It never changes.
pub struct MatrixHandle(());
/// How to read, compute and print. Wherever options are read, NULL stands for the defaults.
pub struct OptionsHandle(());
/// The outcome of a piece of work: a status, and a message or parts. While the work goes on, it is also its job.
pub struct ResultHandle(());

pub(super) type Owner = Arc<str>;

pub(super) enum Object {
    Ring(Ring),
    Matrix(Matrix),
    Options(Box<Settings>),
    Result(Job),
}

/// A kind of handle, and what it stands for.
pub(super) trait Handle {
    type Value;
    const NAME: &'static str;
    fn wrap(value: Self::Value) -> Object;
    fn unwrap(object: &mut Object) -> Option<&mut Self::Value>;
}

macro_rules! handle {
    ($handle:ident, $variant:ident, $value:ty, $name:literal) => {
        impl Handle for $handle {
            type Value = $value;
            const NAME: &'static str = $name;

            fn wrap(value: $value) -> Object {
                Object::$variant(value.into())
            }

            fn unwrap(object: &mut Object) -> Option<&mut $value> {
                if let Object::$variant(value) = object { Some(value) } else { None }
            }
        }
    };
}
handle!(RingHandle, Ring, Ring, "ore_ring");
handle!(MatrixHandle, Matrix, Matrix, "ore_matrix");
handle!(OptionsHandle, Options, Settings, "ore_options");
handle!(ResultHandle, Result, Job, "ore_result");

/// Tells the texts of one handle apart: what it is, and which of those.
pub(super) type Label = (&'static str, i64);

struct Entry {
    object: Object,
    owner: Option<Owner>,
    /// The texts that the handle has lent.
    texts: BTreeMap<Label, Arc<CString>>,
}

pub(super) struct Table {
    entries: BTreeMap<usize, Entry>,
    issued: usize,
    /// The texts that the library has lent for good.
    names: BTreeMap<&'static str, CString>,
}

static TABLE: Mutex<Table> = Mutex::new(Table { entries: BTreeMap::new(), issued: 0, names: BTreeMap::new() });
/// Signalled when a job ends or is freed.
static JOB_ENDED: Condvar = Condvar::new();

pub(super) fn lock() -> MutexGuard<'static, Table> {
    TABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Table {
    /// Keys do not repeat, and are scattered, so that neither a stale handle nor a miscalculated one is live.
    /// They are positive as signed integers, which is how Maple carries them.
    pub fn insert<H: Handle>(&mut self, value: H::Value, owner: Option<Owner>) -> *mut H {
        const MARK: usize = 1 << (usize::BITS - 2);
        self.issued = self.issued.wrapping_add(1);
        let key = MARK | (self.issued.wrapping_mul(0x9e37_79b9_7f4a_7c15_u64 as usize) % MARK);
        self.entries.insert(key, Entry { object: H::wrap(value), owner, texts: BTreeMap::new() });
        std::ptr::without_provenance_mut(key)
    }

    fn entry<H: Handle>(&mut self, handle: *const H) -> Result<&mut Entry> {
        let fault = |fault| Error::bad_input(format!("the {} handle {fault}", H::NAME));
        match self.entries.get_mut(&handle.addr()) {
            None if handle.is_null() => Err(fault("is NULL")),
            None => Err(fault("is not live: it was freed, or never issued")),
            Some(entry) => {
                H::unwrap(&mut entry.object).is_some().then_some(entry).ok_or_else(|| fault("is of another kind"))
            }
        }
    }

    pub fn value<H: Handle>(&mut self, handle: *const H) -> Result<&mut H::Value> {
        Ok(H::unwrap(&mut self.entry(handle)?.object).expect("the kind was checked"))
    }
}

pub(super) fn insert<H: Handle>(value: H::Value, owner: Option<Owner>) -> *mut H {
    lock().insert(value, owner)
}

/// Runs `access` under the lock.
pub(super) fn with<H: Handle, T>(handle: *const H, access: impl FnOnce(&mut H::Value) -> T) -> Result<T> {
    lock().value(handle).map(access)
}

pub(super) fn get<H: Handle<Value: Clone>>(handle: *const H) -> Result<H::Value> {
    with(handle, |value| value.clone())
}

/// The owner of a handle of any kind, if it is live and has one.
pub(super) fn owner(key: usize) -> Option<Owner> {
    lock().entries.get(&key)?.owner.clone()
}

/// The owner of what is made from `source` under these options.
pub(super) fn heir(options: *const OptionsHandle, source: usize) -> Option<Owner> {
    owner(options.addr()).or_else(|| owner(source))
}

pub(super) fn remove<H: Handle>(handle: *const H) -> Result<()> {
    let mut table = lock();
    table.entry(handle)?;
    let entry = table.entries.remove(&handle.addr());
    drop(table);
    dispose(Vec::from_iter(entry));
    Ok(())
}

/// Removes the handles of an owner, and counts them.
pub(super) fn remove_owned(owner: &Owner) -> usize {
    let mut table = lock();
    let owned = table.entries.iter().filter(|(_, entry)| entry.owner.as_ref() == Some(owner));
    let keys = Vec::from_iter(owned.map(|(&key, _)| key));
    let entries = keys.iter().filter_map(|key| table.entries.remove(key)).collect();
    drop(table);
    dispose(entries);
    keys.len()
}

/// Cancels all jobs before it waits for any.
fn dispose(mut entries: Vec<Entry>) {
    let mut jobs = Vec::from_iter(entries.iter_mut().filter_map(|entry| ResultHandle::unwrap(&mut entry.object)));
    jobs.iter().for_each(|job| job.monitor.cancel());
    jobs.iter_mut().filter_map(|job| job.thread.take()).for_each(|thread| drop(thread.join()));
}

/// The number of live handles of one owner, or of all.
pub(super) fn count(owner: Option<&Owner>) -> usize {
    lock().entries.values().filter(|entry| owner.is_none() || entry.owner.as_ref() == owner).count()
}

/// A text that lives as long as the handle. `make` runs without the lock, and only until one text is kept.
pub(super) fn lend<H: Handle>(
    handle: *const H,
    label: Label,
    make: impl FnOnce() -> Outcome<String>,
) -> Outcome<Arc<CString>> {
    if let Some(text) = lock().entry(handle)?.texts.get(&label) {
        return Ok(text.clone());
    }
    let text = Arc::new(c_string(make()?));
    Ok(lock().entry(handle)?.texts.entry(label).or_insert(text).clone())
}

/// A text that lives as long as the library.
pub(super) fn intern(name: &'static str) -> *const c_char {
    lock().names.entry(name).or_insert_with(|| c_string(name.into())).as_ptr()
}

/// Wakes the threads that are in [`wait`].
pub(super) fn announce_end() {
    JOB_ENDED.notify_all();
}

/// Returns when the job has ended or is gone, or when the time is up.
pub(super) fn wait(result: *const ResultHandle, time: Duration) {
    let running = |table: &mut Table| table.value(result).is_ok_and(|job| job.is_running());
    drop(JOB_ENDED.wait_timeout_while(lock(), time, running));
}

thread_local! {
    /// The lock, while this thread forks. Without a destructor, it is usable at any time in a thread's life.
    static FORKING: Cell<Option<ManuallyDrop<MutexGuard<'static, Table>>>> = const { Cell::new(None) };
}

pub(super) extern "C" fn before_fork() {
    FORKING.set(FORKING.take().or_else(|| Some(ManuallyDrop::new(lock()))));
}

pub(super) extern "C" fn in_parent() {
    drop(FORKING.take().map(ManuallyDrop::into_inner));
}

pub(super) extern "C" fn in_child() {
    if let Some(mut table) = FORKING.take().map(ManuallyDrop::into_inner) {
        table.entries.values_mut().filter_map(|entry| ResultHandle::unwrap(&mut entry.object)).for_each(Job::orphan);
    }
}

//! Checks on what C passes in, and the copying of arrays out to it.

use std::ffi::{CStr, c_char};

use super::table::Owner;
use crate::control::{Budget, Error, Result, reserve, supervise};

/// No array that a caller passes in is longer, so a wild length is refused before any item is read.
const MAX_ITEMS: i64 = 1 << 32;

/// The variant of a `named_enum!` that has this number.
macro_rules! variant {
    ($kind:ident, $number:expr) => {
        $kind::ALL.iter().copied().find(|&variant| variant as i32 == $number).ok_or_else(|| {
            let kind = stringify!($kind).to_lowercase().replace("solutionkind", "kind");
            $crate::control::Error::bad_input(format!("{} is not the number of any {kind}", $number))
        })
    };
}
pub(super) use variant;

pub(super) fn flag(value: i32) -> Result<bool> {
    match value {
        0 | 1 => Ok(value == 1),
        _ => Err(Error::bad_input(format!("a switch must be 0 or 1, not {value}"))),
    }
}

pub(super) fn natural<T: TryFrom<i64>>(value: i64, what: &str) -> Result<T> {
    T::try_from(value).map_err(|_| match value {
        ..0 => Error::bad_input(format!("{what} must not be negative, but is {value}")),
        _ => Error::limit(format!("{what} is too large: {value}")),
    })
}

/// An index into `count` things.
pub(super) fn position(index: i64, count: usize, things: &str) -> Result<usize> {
    let position = usize::try_from(index).ok().filter(|&position| position < count);
    position
        .ok_or_else(|| Error::bad_input(format!("index {index} is out of range: the number of {things} is {count}")))
}

/// The bytes of a C string, which must stay unchanged during `'a`.
pub(super) unsafe fn bytes<'a>(pointer: *const c_char, what: &str) -> Result<&'a [u8]> {
    if pointer.is_null() {
        return Err(Error::bad_input(format!("{what} is NULL")));
    }
    // SAFETY: it is not NULL, and the caller vouches for the rest.
    Ok(unsafe { CStr::from_ptr(pointer) }.to_bytes())
}

/// Like [`bytes`], for UTF-8.
pub(super) unsafe fn text<'a>(pointer: *const c_char, what: &str) -> Result<&'a str> {
    // SAFETY: the contract is the same.
    str::from_utf8(unsafe { bytes(pointer, what) }?).map_err(|_| Error::bad_input(format!("{what} is not valid UTF-8")))
}

/// Like [`text`], for the name of an owner.
pub(super) unsafe fn owner_name(pointer: *const c_char) -> Result<Owner> {
    // SAFETY: the contract is the same.
    match unsafe { text(pointer, "the name of the owner") }? {
        "" => Err(Error::bad_input("the name of the owner is empty")),
        name => Ok(name.into()),
    }
}

/// An array of `count` items, which must stay unchanged during `'a`. An empty one may be NULL.
pub(super) unsafe fn items<'a, T>(pointer: *const T, count: i64, things: &str) -> Result<&'a [T]> {
    let length = natural::<usize>(count, &format!("the number of {things}"))?;
    if length == 0 {
        return Ok(&[]);
    }
    if count > MAX_ITEMS || length > isize::MAX as usize / size_of::<T>() {
        return Err(Error::limit(format!("{count} {things} are more than the limit of {MAX_ITEMS}")));
    }
    if pointer.is_null() || !pointer.is_aligned() {
        return Err(Error::bad_input(format!("the array of {things} is NULL or misaligned")));
    }
    // SAFETY: the pointer is aligned and not NULL, the size fits an isize, and the caller vouches for the rest.
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// A copy of an array, if the machine has room for it.
pub(super) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    supervise(&Budget::default(), || {
        reserve(size_of_val(items));
        Ok(items.to_vec())
    })
}

/// A caller's array. It takes as many items as fit, and counts all.
pub(super) struct Sink<T> {
    start: *mut T,
    capacity: usize,
    length: usize,
}

impl<T: Copy> Sink<T> {
    /// `capacity` items at `start` must be writable while the sink lives. With no capacity, `start` may be NULL.
    pub unsafe fn new(start: *mut T, capacity: i64) -> Result<Self> {
        let capacity = natural(capacity, "the capacity")?;
        if capacity > 0 && (start.is_null() || !start.is_aligned()) {
            return Err(Error::bad_input("the array to be filled is NULL or misaligned"));
        }
        Ok(Self { start, capacity, length: 0 })
    }

    pub fn is_full(&self) -> bool {
        self.length >= self.capacity
    }

    pub fn extend(&mut self, items: &[T]) {
        if !self.is_full() {
            let count = items.len().min(self.capacity - self.length);
            // SAFETY: the range lies within the capacity that `new` was promised, and `items` is libore's memory.
            unsafe { self.start.add(self.length).copy_from_nonoverlapping(items.as_ptr(), count) };
        }
        self.length += items.len();
    }

    /// Offers all items at once, and counts them.
    pub fn filled_with(mut self, items: &[T]) -> i64 {
        self.extend(items);
        self.length()
    }

    /// The number of items offered so far.
    pub fn length(&self) -> i64 {
        self.length as i64
    }
}

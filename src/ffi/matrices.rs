//! Matrices, and their exchange as text.

use std::ffi::{CString, c_char};
use std::sync::Arc;

use super::arguments::{Sink, bytes, copied, items, position, variant};
use super::boundary::{Outcome, c_string, guard, release};
use super::host::on_ample_stack;
use super::jobs::{Output, launch};
use super::options::Settings;
use super::table::{self, MatrixHandle, OptionsHandle, ResultHandle, RingHandle};
use crate::control::{Budget, reserve, supervise};
use crate::ring::Matrix;
use crate::text::Format;

fn lent_text(handle: *const MatrixHandle, format: i32) -> Outcome<Arc<CString>> {
    let (matrix, style) = (table::get(handle)?, variant!(Format, format)?);
    let print = || Ok(on_ample_stack(|| matrix.format(style, &Settings::default().options))?);
    table::lend(handle, ("text", format.into()), print)
}

/// The matrix that a text such as "[[D^2 + t, D], [t*D, 1/t]]" denotes. It is never read in the background.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_matrix_parse(
    ring: *const RingHandle,
    text: *const c_char,
    options: *const OptionsHandle,
) -> *mut MatrixHandle {
    guard(|| {
        let (owner, ring, settings) = (table::heir(options, ring.addr()), table::get(ring)?, Settings::of(options)?);
        // SAFETY: the caller lends a C string.
        let text = unsafe { bytes(text, "the text of the matrix") }?;
        Ok(table::insert(on_ample_stack(|| Matrix::parse_bytes(&ring, text, &settings.options))?, owner))
    })
}

/// Like ore_matrix_parse(), as a job if the options say so. The text has `length` bytes and needs no zero at its
/// end, so it may be a file in UTF-16. The matrix is ORE_PART_MAIN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_parse(
    ring: *const RingHandle,
    text: *const c_char,
    length: i64,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    launch(options, ring.addr(), || {
        let ring = table::get(ring)?;
        // SAFETY: the caller lends `length` bytes.
        let text = copied(unsafe { items(text.cast::<u8>(), length, "bytes of text") }?)?;
        Ok(Box::new(move |options| Ok(Output::Matrix(Matrix::parse_bytes(&ring, &text, options)?))))
    })
}

/// A second handle for the same matrix, to be freed on its own. Nothing is copied.
#[unsafe(no_mangle)]
pub extern "C" fn ore_matrix_copy(matrix: *const MatrixHandle) -> *mut MatrixHandle {
    guard(|| Ok(table::insert(table::get(matrix)?, table::owner(matrix.addr()))))
}

/// Frees a matrix, and returns a status. Jobs that use it go on. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn ore_matrix_free(matrix: *mut MatrixHandle) -> i32 {
    release(matrix)
}

/// The ring of a matrix, as a new handle.
#[unsafe(no_mangle)]
pub extern "C" fn ore_matrix_ring(matrix: *const MatrixHandle) -> *mut RingHandle {
    guard(|| Ok(table::insert(table::get(matrix)?.ring().clone(), table::owner(matrix.addr()))))
}

/// The number of rows.
#[unsafe(no_mangle)]
pub extern "C" fn ore_matrix_rows(matrix: *const MatrixHandle) -> i64 {
    guard(|| Ok(table::get(matrix)?.rows() as i64))
}

/// The number of columns.
#[unsafe(no_mangle)]
pub extern "C" fn ore_matrix_columns(matrix: *const MatrixHandle) -> i64 {
    guard(|| Ok(table::get(matrix)?.columns() as i64))
}

/// One entry, as a new matrix of size 1 by 1.
#[unsafe(no_mangle)]
pub extern "C" fn ore_matrix_entry(matrix: *const MatrixHandle, row: i64, column: i64) -> *mut MatrixHandle {
    guard(|| {
        let whole = table::get(matrix)?;
        let entry = whole.entry(position(row, whole.rows(), "rows")?, position(column, whole.columns(), "columns")?);
        let entry = supervise(&Budget::default(), || {
            let fractions = entry.terms().iter().map(|term| &term.coefficient);
            reserve(fractions.map(|c| 8 * (c.numerator().words() + c.denominator().words())).sum());
            Ok(entry.clone())
        })?;
        Ok(table::insert(Matrix::new(whole.ring(), 1, 1, vec![entry]), table::owner(matrix.addr())))
    })
}

/// 1 if two matrices have the same ring, size and entries, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_matrix_equal(a: *const MatrixHandle, b: *const MatrixHandle) -> i32 {
    guard(|| Ok((table::get(a)? == table::get(b)?).into()))
}

/// A matrix in a format (ORE_FORMAT_*), lent by the matrix.
#[unsafe(no_mangle)]
pub extern "C" fn ore_matrix_text(matrix: *const MatrixHandle, format: i32) -> *const c_char {
    guard(|| Ok(lent_text(matrix, format)?.as_ptr()))
}

/// Copies the text of ore_matrix_text() as snprintf() would: as much as fits before a zero byte. Returns the
/// length of the whole text, without the zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_matrix_copy_text(
    matrix: *const MatrixHandle,
    format: i32,
    buffer: *mut c_char,
    capacity: i64,
) -> i64 {
    guard(|| {
        // SAFETY: the caller lends room for `capacity` bytes.
        let mut sink = unsafe { Sink::new(buffer.cast::<u8>(), capacity) }?;
        let text = lent_text(matrix, format)?;
        let text = text.as_bytes();
        sink.extend(&text[..text.len().min((capacity as usize).saturating_sub(1))]);
        sink.extend(&[0]);
        Ok(text.len() as i64)
    })
}

/// Like ore_matrix_text(), under the limits of the options and as a job if they say so. The text is ORE_PART_MAIN.
#[unsafe(no_mangle)]
pub extern "C" fn ore_print(
    matrix: *const MatrixHandle,
    format: i32,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    launch(options, matrix.addr(), || {
        let (matrix, format) = (table::get(matrix)?, variant!(Format, format)?);
        Ok(Box::new(move |options| Ok(Output::Text(c_string(matrix.format(format, options)?)))))
    })
}

//! Reading a result that has ended: its message, or its parts.

use std::ffi::c_char;

use super::arguments::{Sink, position, variant};
use super::boundary::{Failure, Returned, c_string, guard};
use super::constants::*;
use super::host::on_ample_stack;
use super::jobs::{Output, launch, outcome};
use super::options::Settings;
use super::table::{self, MatrixHandle, OptionsHandle, ResultHandle};
use crate::control::{Error, Result};
use crate::request::{Answer, Options, Part, Value};
use crate::ring::Matrix;
use crate::text::Format;

/// A part, whatever kind of work gave it.
#[derive(Default)]
struct View<'a> {
    kind: i32,
    matrices: &'a [Matrix],
    integers: &'a [i64],
    bytes: &'a [u8],
}

impl Output {
    fn answer(&self) -> Result<&Answer> {
        match self {
            Self::Answer(answer) => Ok(answer),
            _ => Err(Error::bad_input("this result is not the answer of a task")),
        }
    }

    fn part_numbers(&self) -> Vec<i32> {
        self.answer().map_or(vec![ORE_PART_MAIN], |answer| answer.parts().map(|(part, _)| part as i32).collect())
    }

    fn view(&self, part: i32) -> Result<View<'_>> {
        use std::slice::from_ref;
        let none = View::default();
        let named = (part != ORE_PART_MAIN).then(|| variant!(Part, part)).transpose()?;
        let value = match (self, named) {
            (Self::Answer(answer), Some(part)) => answer.get(part),
            (Self::Answer(answer), None) => answer.parts().next().map(|(_, value)| value),
            (_, Some(_)) => None,
            (Self::Matrix(matrix), None) => {
                return Ok(View { kind: ORE_VALUE_MATRIX, matrices: from_ref(matrix), ..none });
            }
            (Self::Text(text), None) => return Ok(View { kind: ORE_VALUE_STRING, bytes: text.as_bytes(), ..none }),
            (Self::Bytes(bytes), None) => return Ok(View { kind: ORE_VALUE_BYTES, bytes, ..none }),
        };
        Ok(match value {
            None => none,
            Some(Value::Matrix(matrix)) => View { kind: ORE_VALUE_MATRIX, matrices: from_ref(matrix), ..none },
            Some(Value::Matrices(matrices)) => View { kind: ORE_VALUE_MATRICES, matrices, ..none },
            Some(Value::Integer(integer)) => View { kind: ORE_VALUE_INTEGER, integers: from_ref(integer), ..none },
            Some(Value::Integers(integers)) => View { kind: ORE_VALUE_INTEGERS, integers, ..none },
            Some(Value::Boolean(holds)) => {
                View { kind: ORE_VALUE_BOOLEAN, integers: if *holds { &[1] } else { &[0] }, ..none }
            }
            Some(Value::Text(text)) => View { kind: ORE_VALUE_STRING, bytes: text.as_bytes(), ..none },
        })
    }

    /// A part that must be of one of these kinds, which hold `things`.
    fn expect(&self, part: i32, kinds: &[i32], things: &str) -> Result<View<'_>> {
        let view = self.view(part)?;
        let name = || variant!(Part, part).map_or("main", Part::name);
        match view.kind {
            kind if kinds.contains(&kind) => Ok(view),
            ORE_VALUE_NONE => Err(Error::bad_input(format!("the result has no part `{}`", name()))),
            _ => Err(Error::bad_input(format!("the part `{}` holds no {things}", name()))),
        }
    }

    fn integers(&self, part: i32) -> Result<&[i64]> {
        Ok(self.expect(part, &[ORE_VALUE_INTEGER, ORE_VALUE_INTEGERS, ORE_VALUE_BOOLEAN], "integers")?.integers)
    }

    fn formatted(&self, format: Format, options: &Options) -> Result<String> {
        match self {
            Self::Matrix(matrix) => matrix.format(format, options),
            _ => self.answer()?.format(format, options),
        }
    }
}

/// The body of an export that reads a successful result. Any other hands on its own status and message.
fn read<T: Returned>(result: *const ResultHandle, access: impl FnOnce(&Output) -> Result<T>) -> T {
    guard(|| Ok(access(&*outcome(result)??)?))
}

/// Why the work failed, with line and column for a text; "" if it has not failed. Lent by the result.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_message(result: *const ResultHandle) -> *const c_char {
    guard(|| match outcome(result)? {
        Ok(_) | Err(Failure::Running) => Ok(c"".as_ptr()),
        Err(failure) => Ok(table::lend(result, ("message", 0), || Ok(failure.message()))?.as_ptr()),
    })
}

/// If the work failed at a place in a text, its line, counted from 1; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_line(result: *const ResultHandle) -> i64 {
    guard(|| Ok(outcome(result)?.map_or_else(|failure| failure.position().0, |_| 0)))
}

/// If the work failed at a place in a text, its column, counted from 1; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_column(result: *const ResultHandle) -> i64 {
    guard(|| Ok(outcome(result)?.map_or_else(|failure| failure.position().1, |_| 0)))
}

/// The method (ORE_METHOD_*) that did the main work of a task. Unless the status of the result is ORE_OK, this
/// function and those below fail with that status and its message.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_method(result: *const ResultHandle) -> i32 {
    read(result, |output| Ok(output.answer()?.method() as i32))
}

/// 1 if the answer is proved, and 0 if it was checked at random, with a chance of error below 2^-64.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_is_proved(result: *const ResultHandle) -> i32 {
    read(result, |output| Ok(output.answer()?.is_proved().into()))
}

/// The number of parts.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_part_count(result: *const ResultHandle) -> i64 {
    read(result, |output| Ok(output.part_numbers().len() as i64))
}

/// The part (ORE_PART_*) at this index. The main one comes first.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_part(result: *const ResultHandle, index: i64) -> i32 {
    read(result, |output| {
        let parts = output.part_numbers();
        Ok(parts[position(index, parts.len(), "parts")?])
    })
}

/// What a part holds (ORE_VALUE_*). For a part that the result lacks, ORE_VALUE_NONE.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_value_type(result: *const ResultHandle, part: i32) -> i32 {
    read(result, |output| Ok(output.view(part)?.kind))
}

/// The number of matrices, integers or bytes in a part. For a part that the result lacks, 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_count(result: *const ResultHandle, part: i32) -> i64 {
    read(result, |output| {
        let View { matrices, integers, bytes, .. } = output.view(part)?;
        Ok((matrices.len() + integers.len() + bytes.len()) as i64)
    })
}

/// The first matrix of a part, as a new handle, which may outlive the result. Nothing is copied.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_matrix(result: *const ResultHandle, part: i32) -> *mut MatrixHandle {
    ore_result_matrix_at(result, part, 0)
}

/// Like ore_result_matrix(), for the matrix at this index.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_matrix_at(result: *const ResultHandle, part: i32, index: i64) -> *mut MatrixHandle {
    read(result, |output| {
        let matrices = output.expect(part, &[ORE_VALUE_MATRIX, ORE_VALUE_MATRICES], "matrices")?.matrices;
        let matrix = matrices[position(index, matrices.len(), "matrices")?].clone();
        Ok(table::insert(matrix, table::owner(result.addr())))
    })
}

/// The first integer of a part, or its truth value. Where -1 could be the value, ore_last_status() tells.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_integer(result: *const ResultHandle, part: i32) -> i64 {
    ore_result_integer_at(result, part, 0)
}

/// Like ore_result_integer(), for the integer at this index.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_integer_at(result: *const ResultHandle, part: i32, index: i64) -> i64 {
    read(result, |output| {
        let integers = output.integers(part)?;
        Ok(integers[position(index, integers.len(), "integers")?])
    })
}

/// Copies as many integers of a part as fit, and returns the number of all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_result_integers(
    result: *const ResultHandle,
    part: i32,
    integers: *mut i64,
    capacity: i64,
) -> i64 {
    // SAFETY: the caller lends room for `capacity` integers.
    read(result, |output| Ok(unsafe { Sink::new(integers, capacity) }?.filled_with(output.integers(part)?)))
}

/// A part that is a text, lent by the result.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_string(result: *const ResultHandle, part: i32) -> *const c_char {
    guard(|| {
        let output = outcome(result)??;
        let bytes = output.expect(part, &[ORE_VALUE_STRING], "text")?.bytes;
        if let Output::Text(text) = &*output {
            return Ok(text.as_ptr());
        }
        Ok(table::lend(result, ("part", part.into()), || Ok(String::from_utf8_lossy(bytes).into()))?.as_ptr())
    })
}

/// Copies as many bytes of a part as fit, and returns the number of all. A text gets no zero at its end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_result_bytes(
    result: *const ResultHandle,
    part: i32,
    bytes: *mut u8,
    capacity: i64,
) -> i64 {
    read(result, |output| {
        let view = output.expect(part, &[ORE_VALUE_STRING, ORE_VALUE_BYTES], "bytes")?;
        // SAFETY: the caller lends room for `capacity` bytes.
        Ok(unsafe { Sink::new(bytes, capacity) }?.filled_with(view.bytes))
    })
}

/// The whole answer in a format (ORE_FORMAT_*), as the `ore` command prints it. Lent by the result.
#[unsafe(no_mangle)]
pub extern "C" fn ore_result_text(result: *const ResultHandle, format: i32) -> *const c_char {
    guard(|| {
        let (output, style) = (outcome(result)??, variant!(Format, format)?);
        let print = || Ok(on_ample_stack(|| output.formatted(style, &Settings::default().options))?);
        Ok(table::lend(result, ("text", format.into()), print)?.as_ptr())
    })
}

/// Like ore_result_text(), under the limits of the options and as a job if they say so. The text is ORE_PART_MAIN.
#[unsafe(no_mangle)]
pub extern "C" fn ore_print_result(
    result: *const ResultHandle,
    format: i32,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    launch(options, result.addr(), || {
        let (output, format) = (outcome(result)?, variant!(Format, format)?);
        let output = match output {
            Err(running @ Failure::Running) => return Err(Error::bad_input(running.message())),
            ended => ended,
        };
        Ok(Box::new(move |options| Ok(Output::Text(c_string(output?.formatted(format, options)?)))))
    })
}

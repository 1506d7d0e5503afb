//! Rings.

use std::ffi::c_char;

use super::arguments::{owner_name, position, text};
use super::boundary::{guard, release};
use super::host::on_ample_stack;
use super::table::{self, MatrixHandle, RingHandle};
use crate::arith::Fraction;
use crate::control::{Budget, Result, supervise};
use crate::ring::{Matrix, Operator, Ring, Twist};

/// `description` must be NULL or a C string.
unsafe fn parse(description: *const c_char) -> Result<Ring> {
    // SAFETY: the contract is the same.
    let description = unsafe { text(description, "the description of the ring") }?;
    on_ample_stack(|| Ring::parse(description))
}

/// The image of a variable under one of the maps of an operator, as a matrix of size 1 by 1.
fn image(
    handle: *const RingHandle,
    generator: i64,
    variable: i64,
    map: fn(&Twist, &Fraction) -> Fraction,
) -> *mut MatrixHandle {
    guard(|| {
        let ring = table::get(handle)?;
        let twist = &ring.generators()[position(generator, ring.operators().len(), "operators")?].twist;
        let variable = ring.domain().variable(position(variable, ring.variables().len(), "variables")?);
        let image = on_ample_stack(|| supervise(&Budget::default(), || Ok(map(twist, &variable.into()))))?;
        let matrix = Matrix::new(&ring, 1, 1, vec![Operator::scalar(&ring, image)]);
        Ok(table::insert(matrix, table::owner(handle.addr())))
    })
}

/// The ring with this description, such as "QQ(t)[D; differential]" or "GF(11)[x]".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_ring_parse(description: *const c_char) -> *mut RingHandle {
    // SAFETY: the caller lends a C string.
    guard(|| Ok(table::insert(unsafe { parse(description) }?, None)))
}

/// Like ore_ring_parse(), for the owner with this name. See ore_free_owned().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_ring_parse_owned(description: *const c_char, owner: *const c_char) -> *mut RingHandle {
    // SAFETY: the caller lends two C strings.
    guard(|| unsafe { Ok(table::insert(parse(description)?, Some(owner_name(owner)?))) })
}

/// Frees a ring, and returns a status. Its matrices live on. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_free(ring: *mut RingHandle) -> i32 {
    release(ring)
}

/// The description of a ring in its standard spelling, lent by the ring.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_text(ring: *const RingHandle) -> *const c_char {
    guard(|| {
        let value = table::get(ring)?;
        Ok(table::lend(ring, ("text", 0), || Ok(on_ample_stack(|| Ok(value.to_string()))?))?.as_ptr())
    })
}

/// 1 if two rings are the same, names included, and otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_equal(a: *const RingHandle, b: *const RingHandle) -> i32 {
    guard(|| Ok((table::get(a)? == table::get(b)?).into()))
}

/// 0 over QQ, and p over GF(p).
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_characteristic(ring: *const RingHandle) -> i64 {
    guard(|| Ok(table::get(ring)?.characteristic() as i64))
}

/// The number of variables and parameters in the field of coefficients.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_variable_count(ring: *const RingHandle) -> i64 {
    guard(|| Ok(table::get(ring)?.variables().len() as i64))
}

/// The name of a variable, lent by the ring.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_variable(ring: *const RingHandle, index: i64) -> *const c_char {
    guard(|| {
        let names = Vec::from_iter(table::get(ring)?.variables().map(str::to_owned));
        let name = &names[position(index, names.len(), "variables")?];
        Ok(table::lend(ring, ("variable", index), || Ok(name.clone()))?.as_ptr())
    })
}

/// The number of operators. In QQ[z], the one operator is z.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_operator_count(ring: *const RingHandle) -> i64 {
    guard(|| Ok(table::get(ring)?.operators().len() as i64))
}

/// The name of an operator, lent by the ring.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_operator(ring: *const RingHandle, index: i64) -> *const c_char {
    guard(|| {
        let value = table::get(ring)?;
        let name = &value.generators()[position(index, value.operators().len(), "operators")?].name;
        Ok(table::lend(ring, ("operator", index), || Ok(name.clone()))?.as_ptr())
    })
}

/// sigma(x) in the rule X*x = sigma(x)*X + delta(x), for an operator X and a variable x, as a matrix of size 1 by 1.
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_sigma(
    ring: *const RingHandle,
    operator_index: i64,
    variable_index: i64,
) -> *mut MatrixHandle {
    image(ring, operator_index, variable_index, Twist::sigma)
}

/// Like ore_ring_sigma(), for delta(x).
#[unsafe(no_mangle)]
pub extern "C" fn ore_ring_delta(
    ring: *const RingHandle,
    operator_index: i64,
    variable_index: i64,
) -> *mut MatrixHandle {
    image(ring, operator_index, variable_index, Twist::delta)
}

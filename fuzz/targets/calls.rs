//! Any sequence of calls of the C API, on live, freed, invented and wrong-kind handles, ends without a fault and
//! leaves no handle behind.

#![no_main]

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

use libfuzzer_sys::arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use ore::Status;

type Handle = *mut c_void;

unsafe extern "C" {
    safe fn ore_last_status() -> i32;
    safe fn ore_count_handles() -> i64;
    fn ore_free_owned(owner: *const c_char) -> i64;
    fn ore_ring_parse_owned(description: *const c_char, owner: *const c_char) -> Handle;
    fn ore_options_new_owned(owner: *const c_char) -> Handle;
    fn ore_matrix_parse(ring: Handle, text: *const c_char, options: Handle) -> Handle;
    fn ore_run(task: i32, inputs: *const Handle, count: i64, options: Handle) -> Handle;
    fn ore_options_set_shifts(options: Handle, values: *const i64, count: i64) -> i32;
    fn ore_options_set_order(options: Handle, values: *const i64, count: i64) -> i32;
    fn ore_options_set_degree_type(options: Handle, values: *const i64, count: i64) -> i32;
    fn ore_options_set_point(options: Handle, point: *const c_char) -> i32;
    fn ore_export_terms(matrix: Handle, terms: *mut i64, capacity: i64) -> i64;
    fn ore_export_monomials(matrix: Handle, monomials: *mut i64, capacity: i64) -> i64;
    fn ore_export_bytes(matrix: Handle, bytes: *mut u8, capacity: i64) -> i64;
    fn ore_import(
        ring: Handle,
        rows: i64,
        columns: i64,
        terms: *const i64,
        terms_length: i64,
        monomials: *const i64,
        monomials_length: i64,
        bytes: *const u8,
        bytes_length: i64,
        options: Handle,
    ) -> Handle;
    safe fn ore_options_set_time_limit(options: Handle, seconds: f64) -> i32;
    safe fn ore_options_set_memory_limit(options: Handle, bytes: i64) -> i32;
    safe fn ore_options_set_background(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_method(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_certify(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_primitive(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_transformation(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_columns(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_cofactors(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_claim(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_end(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_one_step(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_kind(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_first_order(options: Handle, value: i32) -> i32;
    safe fn ore_options_set_terms(options: Handle, value: i64) -> i32;
    safe fn ore_options_set_skip(options: Handle, value: i64) -> i32;
    safe fn ore_options_set_start(options: Handle, value: i64) -> i32;
    safe fn ore_options_set_unknown(options: Handle, value: i64) -> i32;
    safe fn ore_ring_free(ring: Handle) -> i32;
    safe fn ore_matrix_free(matrix: Handle) -> i32;
    safe fn ore_result_free(result: Handle) -> i32;
    safe fn ore_result_cancel(result: Handle) -> i32;
    safe fn ore_matrix_ring(matrix: Handle) -> Handle;
    safe fn ore_matrix_rows(matrix: Handle) -> i64;
    safe fn ore_matrix_columns(matrix: Handle) -> i64;
    safe fn ore_matrix_entry(matrix: Handle, row: i64, column: i64) -> Handle;
    safe fn ore_ring_sigma(ring: Handle, operator: i64, variable: i64) -> Handle;
    safe fn ore_result_wait(result: Handle, milliseconds: i64) -> i32;
    safe fn ore_result_part(result: Handle, index: i64) -> i32;
    safe fn ore_result_matrix_at(result: Handle, part: i32, index: i64) -> Handle;
    safe fn ore_result_integer_at(result: Handle, part: i32, index: i64) -> i64;
    safe fn ore_print(matrix: Handle, format: i32, options: Handle) -> Handle;
    safe fn ore_print_result(result: Handle, format: i32, options: Handle) -> Handle;
}

const OWNER: &CStr = c"fuzzer";
const RINGS: [&CStr; 10] = [
    c"QQ(t)[X; differential]",
    c"QQ(t)[X; shift]",
    c"QQ(t)[X]",
    c"QQ[X]",
    c"GF(3)(t)[X; shift]",
    c"QQ(t,q)[X; qshift q]",
    c"QQ(t)[X; euler]",
    c"QQ(t)[X; difference]",
    c"QQ(t)[X; mahler 2]",
    c"QQ(t,y)[X; differential][Y; shift on y]",
];
const MATRICES: [&CStr; 14] = [
    c"[]",
    c"[[],[]]",
    c"Matrix(0,2,[])",
    c"0",
    c"1",
    c"X^2 - X - 1",
    c"t*X - 2",
    c"1/X + t",
    c"[[X, 1], [X^2, X]]",
    c"[[t*X, 1/t], [0, X - t]]",
    c"[[1, t], [0, 2]]",
    c"[[X, t]]",
    c"[[1], [t]]",
    c"[[X], [0], [X + 1]]",
];
const INTEGERS: [i64; 12] = [0, 1, 2, 3, 5, -1, -3, 1000, 1 << 31, 1 << 62, i64::MAX, i64::MIN];

type Setter<T> = extern "C" fn(Handle, T) -> i32;
const SWITCHES: [Setter<i32>; 12] = [
    ore_options_set_background,
    ore_options_set_method,
    ore_options_set_certify,
    ore_options_set_primitive,
    ore_options_set_transformation,
    ore_options_set_columns,
    ore_options_set_cofactors,
    ore_options_set_claim,
    ore_options_set_end,
    ore_options_set_one_step,
    ore_options_set_kind,
    ore_options_set_first_order,
];
const COUNTS: [Setter<i64>; 4] =
    [ore_options_set_terms, ore_options_set_skip, ore_options_set_start, ore_options_set_unknown];

/// All handles so far, the freed ones too. The options are never freed, so that every call keeps its limits.
struct Client {
    handles: Vec<Handle>,
    ring: Handle,
    options: Handle,
}

impl Client {
    /// Recent handles are the likeliest.
    fn handle(&self, bytes: &mut Unstructured) -> Result<Handle> {
        let age = usize::from(bytes.arbitrary::<u8>()?);
        let known = self.handles.iter().rev().nth(age % self.handles.len());
        Ok(if age < 250 { *known.unwrap() } else { std::ptr::without_provenance_mut(age - 250) })
    }

    fn call(&mut self, bytes: &mut Unstructured) -> Result<()> {
        let (handle, options) = (self.handle(bytes)?, self.options);
        let (small, [a, b]) = (bytes.int_in_range(-1..=48)?, [*bytes.choose(&INTEGERS)?, *bytes.choose(&INTEGERS)?]);
        let mut made = null_mut();
        // SAFETY: every pointer is to a string that ends in zero, or to an array of at least the stated length.
        unsafe {
            match bytes.int_in_range(0..=15)? {
                0 => self.ring = ore_ring_parse_owned(bytes.choose(&RINGS)?.as_ptr(), OWNER.as_ptr()),
                1 | 2 => made = ore_matrix_parse(self.ring, bytes.choose(&MATRICES)?.as_ptr(), options),
                3..=5 => {
                    let inputs = [handle, self.handle(bytes)?, self.handle(bytes)?, self.handle(bytes)?];
                    made = ore_run(small, inputs.as_ptr(), bytes.int_in_range(0..=4)?, options);
                }
                6 => _ = bytes.choose(&SWITCHES)?(options, small),
                7 => _ = bytes.choose(&COUNTS)?(options, a),
                8 => {
                    let setters = [ore_options_set_shifts, ore_options_set_order, ore_options_set_degree_type];
                    bytes.choose(&setters)?(options, [a, b, 0].as_ptr(), bytes.int_in_range(-1..=3)?);
                }
                9 => _ = ore_options_set_point(options, bytes.choose(&[c"1", c"-1/2", c"1/0", c"t", c""])?.as_ptr()),
                10 => {
                    _ = bytes.choose(&[ore_ring_free, ore_matrix_free, ore_result_free, ore_result_cancel])?(handle);
                }
                11 => {
                    ore_result_wait(handle, 1000);
                    let part = ore_result_part(handle, a);
                    ore_result_integer_at(handle, part, b);
                    made = ore_result_matrix_at(handle, part, b);
                }
                12 => made = bytes.choose(&[ore_matrix_entry, ore_ring_sigma])?(handle, a, b),
                13 => made = bytes.choose(&[ore_print, ore_print_result])?(handle, small, options),
                14 => self.ring = ore_matrix_ring(handle),
                _ => made = self.damaged_copy(handle, bytes, a)?,
            }
        }
        assert_ne!(ore_last_status(), Status::Internal as i32);
        self.handles.extend((!made.is_null()).then_some(made));
        Ok(())
    }

    /// Exports a matrix, changes one number, and imports it.
    fn damaged_copy(&self, matrix: Handle, bytes: &mut Unstructured, value: i64) -> Result<Handle> {
        const ROOM: i64 = 200;
        let (mut numbers, mut digits) = ([[0; ROOM as usize]; 2], [0; ROOM as usize]);
        // SAFETY: each array has room for ROOM items, and no greater length is stated.
        unsafe {
            let terms = ore_export_terms(matrix, numbers[0].as_mut_ptr(), ROOM).min(ROOM);
            let monomials = ore_export_monomials(matrix, numbers[1].as_mut_ptr(), ROOM).min(ROOM);
            let length = ore_export_bytes(matrix, digits.as_mut_ptr(), ROOM).min(ROOM);
            numbers[bytes.choose_index(2)?][bytes.choose_index(16)?] = value;
            let (rows, columns, [first, second]) = (ore_matrix_rows(matrix), ore_matrix_columns(matrix), &numbers);
            let (first, second, digits) = (first.as_ptr(), second.as_ptr(), digits.as_ptr());
            Ok(ore_import(self.ring, rows, columns, first, terms, second, monomials, digits, length, self.options))
        }
    }
}

fuzz_target!(|bytes: &[u8]| {
    let mut bytes = Unstructured::new(bytes);
    let description = bytes.choose(&RINGS).unwrap().as_ptr();
    // SAFETY: the strings end in zero.
    let (ring, options) =
        unsafe { (ore_ring_parse_owned(description, OWNER.as_ptr()), ore_options_new_owned(OWNER.as_ptr())) };
    ore_options_set_time_limit(options, 0.02);
    ore_options_set_memory_limit(options, 200 << 20);
    let mut client = Client { handles: vec![ring], ring, options };
    while !bytes.is_empty() && client.call(&mut bytes).is_ok() {}
    // SAFETY: the string ends in zero.
    unsafe { ore_free_owned(OWNER.as_ptr()) };
    assert_eq!(ore_count_handles(), 0);
});

//! Cancels, and panics, at the first, second, third... checkpoint of every task and method, through the C API.
//! Each time the status must be clean, nothing may leak, and the next call must be right.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ffi::{CStr, CString, c_void};
use std::ptr::null;

use super::arrays::ore_import;
use super::constants::*;
use super::jobs::{ore_result_free, ore_result_status};
use super::library::ore_free_owned;
use super::matrices::{ore_matrix_parse, ore_parse, ore_print};
use super::options::*;
use super::results::{ore_result_message, ore_result_string, ore_result_text, ore_result_value_type};
use super::rings::{ore_ring_parse, ore_ring_parse_owned};
use super::table::ResultHandle;
use super::tasks::ore_run;
use crate::control::faults::{Fault, inject};
use crate::control::thread_builder;
use crate::request::{Method, Task};

thread_local! {
    /// The blocks that this thread has taken, through Rust or GMP, less those that it has given back.
    static BLOCKS: Cell<isize> = const { Cell::new(0) };
    /// The panics of this thread that reached the hook of the host.
    static HEARD: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: all the work is the system allocator's.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BLOCKS.set(BLOCKS.get() + 1);
        // SAFETY: the contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        BLOCKS.set(BLOCKS.get() - 1);
        // SAFETY: the contract is the same.
        unsafe { System.dealloc(block, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

extern "C" fn gmp_allocate(size: usize) -> *mut c_void {
    BLOCKS.set(BLOCKS.get() + 1);
    // SAFETY: any size may be asked for.
    unsafe { libc::malloc(size) }
}

unsafe extern "C" fn gmp_free(block: *mut c_void, _size: usize) {
    BLOCKS.set(BLOCKS.get() - 1);
    // SAFETY: the block comes from `malloc`, whether through `gmp_allocate` or GMP's default.
    unsafe { libc::free(block) }
}

/// A ring, and the smallest inputs that give the task some work.
fn example(task: Task) -> (&'static CStr, &'static [&'static CStr]) {
    use Task::*;
    let (differential, shift) = (c"QQ(t)[D; differential]", c"QQ(n)[S; shift]");
    match task {
        Ffreduce | OrderBasis | Nullspace | Rank | RankProfile => (differential, &[c"[[D], [t]]"]),
        Gcrd | Lclm | Gcld | Lcrm | AreCoprime | Add | Subtract | Multiply | RightDivide | LeftDivide | Reduce => {
            (differential, &[c"[[D + t]]", c"[[D]]"])
        }
        Inverse | IsUnimodular => (differential, &[c"[[1, D], [0, t]]"]),
        Solve => (differential, &[c"[[D]]", c"[[t*D^2]]"]),
        Apply => (differential, &[c"[[D + t]]", c"[[1/t]]"]),
        Verify => (differential, &[c"[[t*D + 1]]", c"[[D + 1/t]]"]),
        Solutions | UniversalDenominator | DegreeBound => (differential, &[c"[[t*D + 1]]"]),
        FullRankDecomposition | Eg | Desingularize => (shift, &[c"[[S, 1], [n*S, S]]"]),
        Subresultants => (shift, &[c"[[S^2 + n]]", c"[[S + 1]]"]),
        Unroll => (shift, &[c"[[S - n - 1]]", c"[[1]]"]),
        Determinant => (c"QQ[z]", &[c"[[z, 1], [2, z]]"]),
        LiftSolve => (c"QQ[z]", &[c"[[z + 2]]", c"[[3]]"]),
        _ => (differential, &[c"[[D, 1], [t*D, 0]]"]),
    }
}

/// The status of a result, and its text or message. It frees the result.
fn consume(result: *mut ResultHandle) -> (i32, CString) {
    let status = ore_result_status(result);
    let text = match (status, ore_result_value_type(result, ORE_PART_MAIN)) {
        (ORE_OK, ORE_VALUE_STRING) => ore_result_string(result, ORE_PART_MAIN),
        (ORE_OK, _) => ore_result_text(result, ORE_FORMAT_JSON),
        _ => ore_result_message(result),
    };
    // SAFETY: the result lends this text until it is freed.
    let text = unsafe { CStr::from_ptr(text) }.to_owned();
    assert_eq!((ore_result_status(result), ore_result_free(result)), (status, ORE_OK));
    (status, text)
}

/// Strikes each checkpoint of `call` in turn, and counts them. A call that does not apply has none.
fn sweep(name: &str, call: impl Fn() -> *mut ResultHandle) -> usize {
    let right = consume(call());
    if right.0 == ORE_UNSUPPORTED {
        return 0;
    }
    assert_eq!(right.0, ORE_OK, "{name}: {:?}", right.1);
    for passes in 0.. {
        for (fault, status) in [(Fault::Cancel, ORE_CANCELLED), (Fault::Panic, ORE_INTERNAL)] {
            let before = BLOCKS.get();
            let (result, struck) = inject(fault, passes, &call);
            let outcome = consume(result);
            if !struck {
                assert_eq!(outcome, right, "{name}");
                return passes;
            }
            assert_eq!(outcome.0, status, "{name}: {fault:?} at checkpoint {passes}: {:?}", outcome.1);
            drop(outcome);
            assert_eq!(BLOCKS.get(), before, "{name}: {fault:?} at checkpoint {passes} leaks");
        }
        assert_eq!(consume(call()), right, "{name}: after the faults at checkpoint {passes}");
    }
    unreachable!()
}

fn sweep_everything() {
    let options = ore_options_new();
    ore_options_set_threads(options, 1);
    ore_options_set_seed(options, 1);
    ore_options_set_terms(options, 3);
    ore_options_set_claim(options, ORE_TASK_POPOV);
    let mut struck = vec![0; Method::ALL.len()];
    for &task in Task::ALL {
        let (ring, inputs) = example(task);
        // SAFETY: these are C strings.
        let inputs = unsafe {
            // A table that grew would take blocks of its own.
            ore_free_owned(c"inputs".as_ptr());
            let ring = ore_ring_parse_owned(ring.as_ptr(), c"inputs".as_ptr());
            Vec::from_iter(inputs.iter().map(|text| ore_matrix_parse(ring, text.as_ptr(), null())))
        };
        // The tasks from which most others are built also go through each method, with all they can give.
        let basic = [Task::Ffreduce, Task::Nullspace, Task::Popov, Task::Eg].contains(&task);
        for &method in if basic { Method::ALL } else { &[Method::Auto] } {
            ore_options_set_method(options, method as i32);
            ore_options_set_transformation(options, (method != Method::Auto).into());
            ore_options_set_certify(options, (method != Method::Auto).into());
            // SAFETY: the length is that of the array.
            let call = || unsafe { ore_run(task as i32, inputs.as_ptr(), inputs.len() as i64, options) };
            let count = sweep(&format!("{} by {}", task.name(), method.name()), call);
            assert!(count > 0 || method != Method::Auto, "{} was never struck", task.name());
            struck[method as usize] += count;
        }
    }
    println!("checkpoints struck, by method: {struck:?}");
    assert!(struck.iter().all(|&count| count > 10));

    let (text, terms, monomials) = (c"[[(t + 1)^2*D, 1/(2*t)]]", [0, 0, 1, 1, 1], [1, 0, 2, 2, 0, 4]);
    // SAFETY: each length is that of its array.
    unsafe {
        let ring = ore_ring_parse(c"QQ(t)[D; differential]".as_ptr());
        let matrix = ore_matrix_parse(ring, text.as_ptr(), null());
        assert!(sweep("parsing", || ore_parse(ring, text.as_ptr(), text.count_bytes() as i64, options)) > 1);
        assert!(sweep("printing", || ore_print(matrix, ORE_FORMAT_TEXT, options)) > 1);
        let import = || ore_import(ring, 1, 1, terms.as_ptr(), 5, monomials.as_ptr(), 6, null(), 0, options);
        assert!(sweep("importing", import) > 1);
    }
}

/// One test, since it must be alone with the table of handles, and must set its hook before libore does.
#[test]
fn every_checkpoint_can_be_struck() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        HEARD.set(HEARD.get() + 1);
        usual(info);
    }));
    // SAFETY: both functions agree with the defaults, under which other tests may have allocated.
    unsafe { gmp_mpfr_sys::gmp::set_memory_functions(Some(gmp_allocate), None, Some(gmp_free)) };
    let thread = thread_builder().spawn(|| {
        sweep_everything();
        assert_eq!(HEARD.get(), 0, "a panic inside the C API was printed");
        assert!(std::panic::catch_unwind(|| panic!("the host's own panic")).is_err());
        assert_eq!(HEARD.get(), 1, "the host's hook was lost");
    });
    thread.unwrap().join().unwrap();
}

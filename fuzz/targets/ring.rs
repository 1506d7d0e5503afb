//! A description is refused with a place in it, or gives a ring whose own description reads back.

#![no_main]

use libfuzzer_sys::fuzz_target;
use ore::{Ring, Status};

fuzz_target!(|text: &str| match Ring::parse(text) {
    Ok(ring) => assert_eq!(Ring::parse(&ring.to_string()), Ok(ring)),
    Err(error) => assert!(error.status() == Status::Limit || error.position().is_some(), "{error:?}"),
});

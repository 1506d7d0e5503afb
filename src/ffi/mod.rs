//! The C API. cbindgen turns these modules, in this order, into `include/ore.h`, so the doc comments of the
//! exports are written for C programmers.
//!
//! Every export is one call of [`boundary::guard`] or a relative, and finds its handles in [`table`].
#![allow(clippy::missing_safety_doc, reason = "the header states the one rule for all pointers")]

mod constants;

mod library;

mod rings;

mod matrices;

mod arrays;

mod options;

mod tasks;

mod jobs;

mod results;

mod shares;

mod arguments;
mod boundary;
mod host;
mod table;
#[cfg(test)]
mod tests;

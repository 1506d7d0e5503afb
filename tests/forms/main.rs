//! Rings, normal forms, the other tasks of linear algebra, and their proofs.

#[path = "../common/mod.rs"]
mod common;
mod identities;
mod papers;
mod refusals;
mod rings;
mod tasks;
mod verify;

use ore::{Error, Method, Options, Status};

const EXACT_METHODS: [Method; 3] = [Method::Direct, Method::FractionFree, Method::Linearization];
const METHODS: [Method; 5] =
    [Method::Direct, Method::FractionFree, Method::Linearization, Method::Modular, Method::Auto];

fn plain() -> Options {
    Options::new()
}

/// The result, unless the method is the modular one and no image serves the ring.
fn served<T>(method: Method, result: Result<T, Error>) -> Option<T> {
    match result {
        Err(error) if method == Method::Modular && error.status() == Status::Unsupported => None,
        result => Some(result.unwrap()),
    }
}

fn has_inverse_sigma(description: &str) -> bool {
    !description.contains("mahler")
}

/// Whether δ is zero and σ has an inverse.
fn is_shift_ring(description: &str) -> bool {
    !description.contains(';') || ["shift", "sigma"].iter().any(|kind| description.contains(kind))
}

fn first(count: usize) -> Vec<usize> {
    (0..count).collect()
}

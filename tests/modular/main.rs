//! The modular engine through the public API: larger problems, checkpoints and shares.

mod agreement;
mod checkpoints;
#[path = "../common/mod.rs"]
mod common;
mod shares;

use ore::{Matrix, Method, Options};

fn modular() -> Options {
    Options::new().method(Method::Modular)
}

/// Its nullspace takes some twenty primes.
fn tall_matrix() -> Matrix {
    let text = "[[(123456789012345678901*t + 7)*D^3 + t*D + 98765432109876543211], [(55555555555555555557*t - 1)*D^3 - 77777777777777777771*D^2 + t]]";
    common::matrix(&common::ring("QQ(t)[D; differential]"), text)
}

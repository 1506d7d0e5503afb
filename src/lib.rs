//! Exact linear algebra on matrices of Ore polynomials.

mod api;
mod arith;
pub mod cluster;
mod control;
mod eg;
mod exact;
mod ffi;
mod modular;
mod persist;
mod request;
mod ring;
mod systems;
mod tasks;
mod text;

pub use api::*;
pub use control::{Error, Monitor, Progress, Status};
pub use request::*;
pub use ring::{Matrix, Ring};
pub use text::*;

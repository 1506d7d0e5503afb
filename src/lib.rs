//! Exact linear algebra on matrices of Ore polynomials: systems of linear differential, difference and q-difference
//! equations.
//!
//! Read a [`Ring`] and a [`Matrix`] from text, then call the method that is named after the task, or [`run`] any
//! [`Task`]. [`Options`] hold the settings of a task, the method and the limits.
//!
//! ```
//! use ore::{Matrix, Options, Ring};
//!
//! let ring = Ring::parse("QQ(t)[D; differential]")?;
//! let options = Options::new().transformation(true);
//! let f = Matrix::parse(&ring, "[[D^2 + t, D], [t*D, t + 1]]", &options)?;
//! let popov = f.popov(&options)?;
//! assert!(popov.form.is_popov(&options)?);
//! assert_eq!(popov.transformation.unwrap().multiply(&f, &options)?, popov.form);
//! # Ok::<(), ore::Error>(())
//! ```
//!
//! Limits and cancellation end a computation by unwinding, so a program that uses them must not be built with
//! `panic = "abort"`.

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

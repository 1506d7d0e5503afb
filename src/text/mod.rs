//! Reading and printing of rings, matrices and answers. `docs/input.md` describes the texts.

mod description;
mod names;
mod print;
mod read;

pub use print::Format;
pub(crate) use read::read_matrix;

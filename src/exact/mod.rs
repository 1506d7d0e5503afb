//! The methods that work on exact coefficients throughout, so that their answers are proved.

pub(crate) mod direct;
mod reducer;

pub(crate) use reducer::Reducer;

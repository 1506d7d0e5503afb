//! The methods that work on exact coefficients throughout, so that their answers are proved.

pub(crate) mod direct;
pub(crate) mod ffreduce;
pub(crate) mod fraction_free;
pub(crate) mod linearization;
mod reducer;
pub(crate) mod reversal;

pub(crate) use reducer::Reducer;

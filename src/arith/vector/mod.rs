//! Kernels on long vectors over GF(p): a portable set for every prime, and one in vector registers for narrow primes.

// Without vector registers, the code for them is never reached.
#![cfg_attr(not(target_arch = "x86_64"), allow(dead_code, unused))]

mod narrow;
mod portable;
mod program;
mod registers;
mod sums;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use narrow::NarrowField;
pub(crate) use program::{Instruction, LANES, Lanes, Operation, Program};
pub(crate) use registers::Simd;
pub(crate) use sums::{LONGEST_SUM, STRIP, WideTerm};

use super::PrimeField;

/// Primes of at most this many bits are narrow: 240 products add up in a 64-bit lane.
pub(crate) const NARROW_BITS: u32 = 28;

/// GF(p) with its vector kernels. Words are reduced residues, and paired slices are cut to the shortest.
pub(crate) trait VectorField: Sync {
    type Word: Copy + Default + PartialEq + Send + Sync + Into<u64> + std::fmt::Debug + 'static;
    /// A multiplier with its precomputed quotient (Shoup's method).
    type Factor: Copy + Send + Sync;

    fn scalars(&self) -> &PrimeField;
    fn word(residue: u64) -> Self::Word;
    fn factor(&self, residue: u64) -> Self::Factor;

    /// target ← factor·target.
    fn rescale(&self, target: &mut [Self::Word], factor: Self::Factor);
    /// target ← target + factor·source.
    fn add_multiple(&self, target: &mut [Self::Word], factor: Self::Factor, source: &[Self::Word]);
    /// target ← target·source, entry by entry.
    fn multiply(&self, target: &mut [Self::Word], source: &[Self::Word]);
    /// target ← target + a·b/[`radix`](Self::radix), entry by entry.
    fn add_products(&self, target: &mut [Self::Word], a: &[Self::Word], b: &[Self::Word]);
    /// (low, high) ← (low + factor·high, low − factor·high).
    fn butterfly(&self, low: &mut [Self::Word], high: &mut [Self::Word], factor: Self::Factor);
    /// (low, high) ← (low + high, factor·(low − high)).
    fn inverse_butterfly(&self, low: &mut [Self::Word], high: &mut [Self::Word], factor: Self::Factor);

    /// The slots and constants of [`run`](Self::run) hold their values times this residue.
    fn radix(&self) -> u64;
    /// Runs a program in every lane. False if some lane divides by zero.
    fn run(&self, program: &Program, constants: &[Self::Word], slots: &mut [Lanes<Self::Word>]) -> bool;
}

/// Evaluates `$body` with `$kernels` bound to the fastest [`VectorField`] for `$field` that the call may use.
macro_rules! with_kernels {
    ($field:expr, |$kernels:ident| $body:expr) => {{
        use $crate::arith::vector::{NarrowField, Simd};
        let field: $crate::arith::PrimeField = $field;
        match Simd::current().and_then(|simd| NarrowField::new(field, simd)) {
            Some(ref $kernels) => $body,
            None => {
                let $kernels = &field;
                $body
            }
        }
    }};
}
pub(crate) use with_kernels;

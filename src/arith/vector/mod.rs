//! Kernels on long vectors over GF(p): a portable set for every prime, and an AVX2 set for primes below 2^28.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod portable;
mod program;
#[cfg(test)]
mod tests;

#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::Avx2Field;
pub(crate) use program::{Instruction, LANES, Lanes, Operation, Program};

use super::PrimeField;

/// Primes of at most this many bits fit the AVX2 kernels: 240 products add up in a 64-bit lane.
pub(crate) const NARROW_BITS: u32 = 28;

/// GF(p) with its vector kernels. Words are reduced residues, and paired slices are cut to the shortest.
pub(crate) trait VectorField: Sync {
    type Word: Copy + Default + PartialEq + Send + Sync + Into<u64> + std::fmt::Debug;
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
    /// target ← target + a·b, entry by entry.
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

/// Whether this processor has kernels that make narrow primes faster than wide ones.
pub(crate) fn has_narrow_kernels() -> bool {
    #[cfg(target_arch = "x86_64")]
    return std::arch::is_x86_feature_detected!("avx2");
    #[cfg(not(target_arch = "x86_64"))]
    false
}

/// Evaluates `$body` with `$kernels` bound to the fastest [`VectorField`] for `$field`, or to the portable one.
macro_rules! with_kernels {
    ($field:expr, $portable:expr, |$kernels:ident| $body:expr) => {{
        let (field, _portable): ($crate::arith::PrimeField, bool) = ($field, $portable);
        match () {
            #[cfg(target_arch = "x86_64")]
            () if !_portable && $crate::arith::vector::Avx2Field::serves(&field) => {
                let $kernels = &$crate::arith::vector::Avx2Field::new(field);
                $body
            }
            () => {
                let $kernels = &field;
                $body
            }
        }
    }};
}
pub(crate) use with_kernels;

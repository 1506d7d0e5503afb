//! The few vector instructions that the kernels are written in, and the choice among the sets that offer them.

#[cfg(target_arch = "x86_64")]
use super::x86::{Avx2, Avx512};
use crate::control::is_portable;

/// A register holds `WORDS` words of 32 bits, or half as many *pairs* of 64. Code that uses one must be inlined into
/// [`vectorized`](Self::vectorized), or it is slow.
pub(crate) trait Registers: Copy {
    type Vector: Copy;
    const WORDS: usize;

    /// Runs `work`, compiled for these instructions.
    fn vectorized<T>(self, work: impl FnOnce() -> T) -> T;

    /// The first words, and zeros where there are too few.
    fn load(self, words: &[u32]) -> Self::Vector;
    /// To as many words as there are.
    fn store(self, words: &mut [u32], vector: Self::Vector);
    fn load_pairs(self, pairs: &[u64]) -> Self::Vector;
    fn store_pairs(self, pairs: &mut [u64], vector: Self::Vector);

    fn splat(self, word: u32) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The low 32 bits of each product.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The whole products of the even words, as pairs.
    fn mul_even(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add_pairs(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The odd words, in the even places too.
    fn odd(self, a: Self::Vector) -> Self::Vector;
    /// The high words of the pairs of `even` and `odd`, in turn.
    fn high_words(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector;
}

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy)]
pub(crate) enum Simd {
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Simd {
    /// The fastest first.
    pub fn all() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        return Avx512::detect().map(Self::Avx512).into_iter().chain(Avx2::detect().map(Self::Avx2));
        #[cfg(not(target_arch = "x86_64"))]
        std::iter::empty()
    }

    /// The fastest, unless the current call is to be portable.
    pub fn current() -> Option<Self> {
        Self::all().next().filter(|_| !is_portable())
    }
}

/// Evaluates `$body`, compiled for the instructions of `$simd`, with `$registers` bound to its [`Registers`].
macro_rules! with_registers {
    ($simd:expr, |$registers:ident| $body:expr) => {
        match $simd {
            #[cfg(target_arch = "x86_64")]
            Simd::Avx2($registers) => $registers.vectorized(
                #[inline(always)]
                || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            Simd::Avx512($registers) => $registers.vectorized(
                #[inline(always)]
                || $body,
            ),
        }
    };
}
pub(super) use with_registers;

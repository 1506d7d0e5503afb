//! The registers of AVX2 and of AVX-512. A value of either type exists only on a processor that has them.

use std::arch::x86_64::*;

use super::registers::Registers;

#[derive(Clone, Copy)]
pub(crate) struct Avx2(());

#[derive(Clone, Copy)]
pub(crate) struct Avx512(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx2").then_some(Self(()))
    }

    /// All bits of the first `count` words.
    #[inline(always)]
    fn mask(self, count: usize) -> __m256i {
        // SAFETY: `self` shows that the processor has AVX2.
        unsafe { _mm256_cmpgt_epi32(self.splat(count as u32), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7)) }
    }
}

impl Avx512 {
    pub fn detect() -> Option<Self> {
        is_x86_feature_detected!("avx512f").then_some(Self(()))
    }
}

/// Methods that are one expression of intrinsics each.
macro_rules! instructions {
    ($features:literal; $(fn $name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)? = $body:expr;)*) => {
        #[inline(always)]
        fn vectorized<T>(self, work: impl FnOnce() -> T) -> T {
            #[target_feature(enable = $features)]
            fn call<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `self` shows that the processor has these instructions.
            unsafe { call(work) }
        }

        #[inline(always)]
        fn load_pairs(self, pairs: &[u64]) -> Self::Vector {
            // SAFETY: each pair is two initialized words.
            self.load(unsafe { std::slice::from_raw_parts(pairs.as_ptr().cast(), 2 * pairs.len()) })
        }

        #[inline(always)]
        fn store_pairs(self, pairs: &mut [u64], vector: Self::Vector) {
            // SAFETY: each pair is two words, and any bits are valid in both types.
            self.store(unsafe { std::slice::from_raw_parts_mut(pairs.as_mut_ptr().cast(), 2 * pairs.len()) }, vector);
        }

        $(#[inline(always)]
        fn $name(self, $($argument: $type),*) $(-> $output)? {
            // SAFETY: `self` shows that the processor has these instructions. Loads and stores need no alignment,
            // and are masked where the slice is shorter than a register.
            unsafe { $body }
        })*
    };
}

impl Registers for Avx2 {
    type Vector = __m256i;
    const WORDS: usize = 8;

    instructions! {
        "avx2";
        fn load(words: &[u32]) -> __m256i = match words.len() {
            8.. => _mm256_loadu_si256(words.as_ptr().cast()),
            count => _mm256_maskload_epi32(words.as_ptr().cast(), Self(()).mask(count)),
        };
        fn store(words: &mut [u32], vector: __m256i) = match words.len() {
            8.. => _mm256_storeu_si256(words.as_mut_ptr().cast(), vector),
            count => _mm256_maskstore_epi32(words.as_mut_ptr().cast(), Self(()).mask(count), vector),
        };
        fn splat(word: u32) -> __m256i = _mm256_set1_epi32(word as i32);
        fn add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi32(a, b);
        fn sub(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi32(a, b);
        fn min(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu32(a, b);
        fn mul(a: __m256i, b: __m256i) -> __m256i = _mm256_mullo_epi32(a, b);
        fn mul_even(a: __m256i, b: __m256i) -> __m256i = _mm256_mul_epu32(a, b);
        fn add_pairs(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
        fn odd(a: __m256i) -> __m256i = _mm256_shuffle_epi32::<0xf5>(a);
        fn high_words(even: __m256i, odd: __m256i) -> __m256i =
            _mm256_blend_epi32::<0xaa>(_mm256_shuffle_epi32::<0xf5>(even), odd);
    }
}

impl Registers for Avx512 {
    type Vector = __m512i;
    const WORDS: usize = 16;

    instructions! {
        "avx512f";
        fn load(words: &[u32]) -> __m512i = match words.len() {
            16.. => _mm512_loadu_si512(words.as_ptr().cast()),
            count => _mm512_maskz_loadu_epi32((1 << count) - 1, words.as_ptr().cast()),
        };
        fn store(words: &mut [u32], vector: __m512i) = match words.len() {
            16.. => _mm512_storeu_si512(words.as_mut_ptr().cast(), vector),
            count => _mm512_mask_storeu_epi32(words.as_mut_ptr().cast(), (1 << count) - 1, vector),
        };
        fn splat(word: u32) -> __m512i = _mm512_set1_epi32(word as i32);
        fn add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi32(a, b);
        fn sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi32(a, b);
        fn min(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu32(a, b);
        fn mul(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi32(a, b);
        fn mul_even(a: __m512i, b: __m512i) -> __m512i = _mm512_mul_epu32(a, b);
        fn add_pairs(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        fn odd(a: __m512i) -> __m512i = _mm512_shuffle_epi32::<0xf5>(a);
        fn high_words(even: __m512i, odd: __m512i) -> __m512i = _mm512_mask_shuffle_epi32::<0xf5>(odd, 0x5555, even);
    }
}

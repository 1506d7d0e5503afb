//! The kernels for odd primes below 2^28, eight residues to an AVX2 register.
//!
//! The loops over slices are plain code that the compiler vectorises. Programs need intrinsics, to keep sums in
//! 64-bit lanes, and hold their values in Montgomery form with R = 2^32.

use std::arch::x86_64::*;

use super::{LANES, Lanes, NARROW_BITS, Operation, Program, VectorField, has_narrow_kernels};
use crate::arith::PrimeField;

/// A sum of this many products, plus p·2^32, stays below 2^64.
const LONGEST_SUM: usize = 240;
const REGISTERS: usize = LANES / 8;

/// Exists only on a processor with AVX2.
#[derive(Clone, Copy)]
pub(crate) struct Avx2Field {
    field: PrimeField,
    p: u32,
    /// −1/p modulo 2^32.
    negated_inverse: u32,
    /// 2^32 modulo p.
    radix: [u32; 2],
}

impl Avx2Field {
    pub fn serves(field: &PrimeField) -> bool {
        field.modulus() > 2 && field.modulus() < 1 << NARROW_BITS && has_narrow_kernels()
    }

    pub fn new(field: PrimeField) -> Self {
        assert!(Self::serves(&field));
        let p = field.modulus() as u32;
        let inverse = (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        let mut kernels = Self { field, p, negated_inverse: inverse.wrapping_neg(), radix: [0; 2] };
        kernels.radix = kernels.factor((1 << 32) % field.modulus());
        kernels
    }

    /// Compiles `work` for AVX2, provided that it is inlined.
    #[inline(always)]
    fn vectorized(self, work: impl FnOnce(Self)) {
        #[target_feature(enable = "avx2")]
        fn call(kernels: Avx2Field, work: impl FnOnce(Avx2Field)) {
            work(kernels);
        }
        // SAFETY: `new` has checked that the processor has AVX2.
        unsafe { call(self, work) }
    }

    #[inline(always)]
    fn trim(self, x: u32) -> u32 {
        x.min(x.wrapping_sub(self.p))
    }

    #[inline(always)]
    fn times(self, [factor, quotient]: [u32; 2], x: u32) -> u32 {
        let estimate = ((u64::from(quotient) * u64::from(x)) >> 32) as u32;
        self.trim(factor.wrapping_mul(x).wrapping_sub(estimate.wrapping_mul(self.p)))
    }

    #[inline(always)]
    fn product(self, a: u32, b: u32) -> u32 {
        let wide = u64::from(a) * u64::from(b);
        let multiple = u64::from((wide as u32).wrapping_mul(self.negated_inverse)) * u64::from(self.p);
        self.times(self.radix, ((wide + multiple) >> 32) as u32)
    }

    /// Montgomery's reduction of four 64-bit lanes. The result stands in the high half of each.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn fold(&self, sum: __m256i) -> __m256i {
        let quotient = _mm256_mul_epu32(sum, _mm256_set1_epi32(self.negated_inverse as i32));
        _mm256_add_epi64(sum, _mm256_mul_epu32(quotient, _mm256_set1_epi32(self.p as i32)))
    }

    /// Subtracts `multiple`·p where that is possible.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn lessen(&self, x: __m256i, multiple: u32) -> __m256i {
        _mm256_min_epu32(x, _mm256_sub_epi32(x, _mm256_set1_epi32((self.p * multiple) as i32)))
    }

    /// The reduced residues of the even and odd sums. Up to 16 products fold to less than 2p, more to less than 16p.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn reduce(&self, [even, odd]: [__m256i; 2], long: bool) -> __m256i {
        let mut x = _mm256_blend_epi32::<0xaa>(_mm256_srli_epi64::<32>(self.fold(even)), self.fold(odd));
        if long {
            x = self.lessen(self.lessen(self.lessen(x, 8), 4), 2);
        }
        self.lessen(x, 1)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn montgomery(&self, a: __m256i, b: __m256i) -> __m256i {
        self.reduce([_mm256_mul_epu32(a, b), _mm256_mul_epu32(odd_lanes(a), odd_lanes(b))], false)
    }

    /// Σ left(a)·slot[b], where `left` gives the even and odd lanes of one register of its operand.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn inner_product(
        &self,
        operands: &[[u32; 2]],
        slots: &[Lanes<u32>],
        left: impl Fn(usize, usize) -> [__m256i; 2],
    ) -> [__m256i; REGISTERS] {
        let mut total = [_mm256_setzero_si256(); REGISTERS];
        for operands in operands.chunks(LONGEST_SUM) {
            let mut sums = [[_mm256_setzero_si256(); 2]; REGISTERS];
            for &[a, b] in operands {
                for (register, [even, odd]) in sums.iter_mut().enumerate() {
                    let ([left_even, left_odd], right) =
                        (left(a as usize, register), load(&slots[b as usize], register));
                    *even = _mm256_add_epi64(*even, _mm256_mul_epu32(left_even, right));
                    *odd = _mm256_add_epi64(*odd, _mm256_mul_epu32(left_odd, odd_lanes(right)));
                }
            }
            for (total, sum) in total.iter_mut().zip(sums) {
                *total = self.lessen(_mm256_add_epi32(*total, self.reduce(sum, operands.len() > 16)), 1);
            }
        }
        total
    }

    /// One power p − 2 serves all four registers (Montgomery's trick).
    #[target_feature(enable = "avx2")]
    fn negated_inverses(&self, lanes: &Lanes<u32>) -> Option<[__m256i; REGISTERS]> {
        let (a, b, c, d) = (load(lanes, 0), load(lanes, 1), load(lanes, 2), load(lanes, 3));
        let (ab, cd) = (self.montgomery(a, b), self.montgomery(c, d));
        let all = self.montgomery(ab, cd);
        if _mm256_movemask_epi8(_mm256_cmpeq_epi32(all, _mm256_setzero_si256())) != 0 {
            return None;
        }
        // Values below 2p stay below 2p, so the chain needs no subtractions.
        let lazy = |x, y| _mm256_srli_epi64::<32>(self.fold(_mm256_mul_epu32(x, y)));
        let mut square = [all, odd_lanes(all)];
        let mut power = [_mm256_set1_epi32((self.p - self.radix[0]) as i32); 2];
        let mut exponent = self.p - 2;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = [lazy(power[0], square[0]), lazy(power[1], square[1])];
            }
            square = [lazy(square[0], square[0]), lazy(square[1], square[1])];
            exponent >>= 1;
        }
        let inverse = _mm256_blend_epi32::<0xaa>(power[0], _mm256_slli_epi64::<32>(power[1]));
        let (over_ab, over_cd) = (self.montgomery(inverse, cd), self.montgomery(inverse, ab));
        Some([
            self.montgomery(over_ab, b),
            self.montgomery(over_ab, a),
            self.montgomery(over_cd, d),
            self.montgomery(over_cd, c),
        ])
    }

    #[target_feature(enable = "avx2")]
    fn interpret(&self, program: &Program, constants: &[u32], slots: &mut [Lanes<u32>]) -> bool {
        for (instruction, operands) in program.steps() {
            let result = match instruction.operation {
                Operation::Products => self.inner_product(operands, slots, |a, register| {
                    let value = load(&slots[a], register);
                    [value, odd_lanes(value)]
                }),
                Operation::Combination => {
                    self.inner_product(operands, slots, |a, _| [_mm256_set1_epi32(constants[a] as i32); 2])
                }
                Operation::NegatedInverse => match self.negated_inverses(&slots[operands[0][1] as usize]) {
                    Some(inverses) => inverses,
                    None => return false,
                },
            };
            // SAFETY: both types are 128 bytes of plain integers.
            slots[instruction.target as usize] =
                unsafe { std::mem::transmute::<[__m256i; REGISTERS], Lanes<u32>>(result) };
        }
        true
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn load(lanes: &Lanes<u32>, register: usize) -> __m256i {
    // SAFETY: the slice holds eight words, and the load needs no alignment.
    unsafe { _mm256_loadu_si256(lanes.0[8 * register..][..8].as_ptr().cast()) }
}

/// The odd lanes in the even places, where the widening product reads them.
#[inline]
#[target_feature(enable = "avx2")]
fn odd_lanes(x: __m256i) -> __m256i {
    _mm256_srli_epi64::<32>(x)
}

impl VectorField for Avx2Field {
    type Word = u32;
    type Factor = [u32; 2];

    fn scalars(&self) -> &PrimeField {
        &self.field
    }

    fn word(residue: u64) -> u32 {
        residue as u32
    }

    fn factor(&self, residue: u64) -> [u32; 2] {
        [residue as u32, ((residue << 32) / u64::from(self.p)) as u32]
    }

    fn rescale(&self, target: &mut [u32], factor: [u32; 2]) {
        self.vectorized(move |f| target.iter_mut().for_each(|t| *t = f.times(factor, *t)));
    }

    fn add_multiple(&self, target: &mut [u32], factor: [u32; 2], source: &[u32]) {
        self.vectorized(move |f| {
            target.iter_mut().zip(source).for_each(|(t, &s)| *t = f.trim(*t + f.times(factor, s)))
        });
    }

    fn multiply(&self, target: &mut [u32], source: &[u32]) {
        self.vectorized(move |f| target.iter_mut().zip(source).for_each(|(t, &s)| *t = f.product(*t, s)));
    }

    fn add_products(&self, target: &mut [u32], a: &[u32], b: &[u32]) {
        self.vectorized(move |f| {
            target.iter_mut().zip(a.iter().zip(b)).for_each(|(t, (&a, &b))| *t = f.trim(*t + f.product(a, b)));
        });
    }

    fn butterfly(&self, low: &mut [u32], high: &mut [u32], factor: [u32; 2]) {
        self.vectorized(move |f| {
            for (a, b) in low.iter_mut().zip(high) {
                let product = f.times(factor, *b);
                (*a, *b) = (f.trim(*a + product), f.trim(*a + f.p - product));
            }
        });
    }

    fn inverse_butterfly(&self, low: &mut [u32], high: &mut [u32], factor: [u32; 2]) {
        self.vectorized(move |f| {
            for (a, b) in low.iter_mut().zip(high) {
                (*a, *b) = (f.trim(*a + *b), f.times(factor, *a + f.p - *b));
            }
        });
    }

    fn radix(&self) -> u64 {
        self.radix[0].into()
    }

    fn run(&self, program: &Program, constants: &[u32], slots: &mut [Lanes<u32>]) -> bool {
        // SAFETY: `new` has checked that the processor has AVX2.
        unsafe { self.interpret(program, constants, slots) }
    }
}

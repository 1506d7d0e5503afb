//! The kernels for odd primes below 2^28, a residue to each word of a register.
//!
//! Sums of products stay in pairs of words until they are complete. Programs hold their values in Montgomery form,
//! with R = 2^32.

use std::ops::Range;

use super::registers::{Registers, Simd, with_registers};
use super::sums::{LONGEST_SUM, MOST_REGISTERS, Sums};
use super::{LANES, Lanes, NARROW_BITS, Operation, Program, VectorField};
use crate::arith::PrimeField;

#[derive(Clone, Copy)]
pub(crate) struct NarrowField {
    field: PrimeField,
    simd: Simd,
    p: u32,
    /// −1/p modulo 2^32.
    negated_inverse: u32,
    /// 2^32 modulo p.
    radix: [u32; 2],
}

impl NarrowField {
    /// `None` unless the prime is odd and narrow.
    pub fn new(field: PrimeField, simd: Simd) -> Option<Self> {
        let p = u32::try_from(field.modulus()).ok().filter(|&p| p > 2 && p < 1 << NARROW_BITS)?;
        let inverse = (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        let mut kernels = Self { field, simd, p, negated_inverse: inverse.wrapping_neg(), radix: [0; 2] };
        kernels.radix = kernels.factor((1 << 32) % field.modulus());
        Some(kernels)
    }
}

/// The arithmetic of one register.
#[derive(Clone, Copy)]
struct Arithmetic<R: Registers> {
    on: R,
    p: R::Vector,
    field: NarrowField,
}

impl<R: Registers> Arithmetic<R> {
    #[inline(always)]
    fn new(on: R, field: &NarrowField) -> Self {
        Self { on, p: on.splat(field.p), field: *field }
    }

    /// Subtracts the multiple of p where that is possible.
    #[inline(always)]
    fn lessen(self, x: R::Vector, multiple: u32) -> R::Vector {
        self.on.min(x, self.on.sub(x, self.on.splat(self.field.p * multiple)))
    }

    #[inline(always)]
    fn add(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.lessen(self.on.add(a, b), 1)
    }

    /// a − b + p, which is not reduced.
    #[inline(always)]
    fn difference(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.on.sub(self.on.add(a, self.p), b)
    }

    /// For any words x.
    #[inline(always)]
    fn times(self, [factor, quotient]: [u32; 2], x: R::Vector) -> R::Vector {
        let (on, quotient) = (self.on, self.on.splat(quotient));
        let estimate = on.high_words(on.mul_even(x, quotient), on.mul_even(on.odd(x), quotient));
        self.lessen(on.sub(on.mul(x, on.splat(factor)), on.mul(estimate, self.p)), 1)
    }

    /// Montgomery's reduction of each pair. The result stands in its high word.
    #[inline(always)]
    fn fold(self, sum: R::Vector) -> R::Vector {
        let quotient = self.on.mul_even(sum, self.on.splat(self.field.negated_inverse));
        self.on.add_pairs(sum, self.on.mul_even(quotient, self.p))
    }

    /// The reduced residues of the even and odd sums. Up to 16 products fold to less than 2p, more to less than 16p.
    #[inline(always)]
    fn reduce(self, [even, odd]: [R::Vector; 2], long: bool) -> R::Vector {
        let mut x = self.on.high_words(self.fold(even), self.fold(odd));
        if long {
            x = self.lessen(self.lessen(self.lessen(x, 8), 4), 2);
        }
        self.lessen(x, 1)
    }

    /// a·b/R.
    #[inline(always)]
    fn montgomery(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.reduce([self.on.mul_even(a, b), self.on.mul_even(self.on.odd(a), self.on.odd(b))], false)
    }

    #[inline(always)]
    fn product(self, a: R::Vector, b: R::Vector) -> R::Vector {
        self.times(self.field.radix, self.montgomery(a, b))
    }

    /// Σ constant[a]·slot[b] if there are constants, and otherwise Σ slot[a]·slot[b].
    ///
    /// # Safety
    ///
    /// The operands must lie within the slices.
    #[inline(always)]
    unsafe fn inner_product(
        self,
        operands: &[[u32; 2]],
        constants: Option<&[u32]>,
        slots: &[Lanes<u32>],
    ) -> Lanes<u32> {
        let (on, mut total) = (self.on, [self.on.splat(0); MOST_REGISTERS]);
        for operands in operands.chunks(LONGEST_SUM) {
            let mut sums = Sums::new(on);
            for &[a, b] in operands {
                // SAFETY: the caller vouches for the indices.
                unsafe {
                    let right = slots.get_unchecked(b as usize);
                    match constants {
                        Some(constants) => sums.add_multiple(*constants.get_unchecked(a as usize), right),
                        None => sums.add_products(slots.get_unchecked(a as usize), right),
                    }
                }
            }
            for (total, sum) in total.iter_mut().zip(sums.registers()) {
                *total = self.add(*total, self.reduce(*sum, operands.len() > 16));
            }
        }
        let mut lanes = Lanes([0; LANES]);
        for (words, total) in lanes.0.chunks_exact_mut(R::WORDS).zip(total) {
            on.store(words, total);
        }
        lanes
    }

    /// One power p − 2 serves all registers (Montgomery's trick).
    #[inline(always)]
    fn negated_inverses(self, lanes: &Lanes<u32>) -> Option<Lanes<u32>> {
        if lanes.0.iter().fold(false, |zero, &word| zero | (word == 0)) {
            return None;
        }
        let (on, count) = (self.on, LANES / R::WORDS);
        let mut prefixes = [on.load(&lanes.0); MOST_REGISTERS];
        for index in 1..count {
            prefixes[index] = self.montgomery(prefixes[index - 1], on.load(&lanes.0[index * R::WORDS..]));
        }
        // Values below 2p stay below 2p, so the chain needs no subtractions.
        let mut square = [prefixes[count - 1], on.odd(prefixes[count - 1])];
        let mut power = [on.splat(self.field.p - self.field.radix[0]); 2];
        let mut exponent = self.field.p - 2;
        while exponent > 0 {
            for (power, square) in power.iter_mut().zip(&mut square) {
                if exponent & 1 == 1 {
                    *power = on.odd(self.fold(on.mul_even(*power, *square)));
                }
                *square = on.odd(self.fold(on.mul_even(*square, *square)));
            }
            exponent >>= 1;
        }
        let (mut inverse, mut inverses) = (self.lessen(on.high_words(power[0], power[1]), 1), Lanes([0; LANES]));
        for index in (1..count).rev() {
            on.store(&mut inverses.0[index * R::WORDS..], self.montgomery(inverse, prefixes[index - 1]));
            inverse = self.montgomery(inverse, on.load(&lanes.0[index * R::WORDS..]));
        }
        on.store(&mut inverses.0, inverse);
        Some(inverses)
    }

    #[inline(always)]
    fn run(self, program: &Program, constants: &[u32], slots: &mut [Lanes<u32>]) -> bool {
        assert!(constants.len() >= program.constants() && slots.len() >= program.slots());
        for (instruction, operands) in program.steps() {
            // SAFETY: a program knows the greatest indices of its operands, and those were just checked.
            slots[instruction.target as usize] = unsafe {
                match instruction.operation {
                    Operation::Products => self.inner_product(operands, None, slots),
                    Operation::Combination => self.inner_product(operands, Some(constants), slots),
                    Operation::NegatedInverse => match self.negated_inverses(&slots[operands[0][1] as usize]) {
                        Some(inverses) => inverses,
                        None => return false,
                    },
                }
            };
        }
        true
    }
}

/// Replaces each register of the targets by what `map` makes of it and of the sources, up to the shortest slice.
#[inline(always)]
fn each_register<R: Registers, const TARGETS: usize, const SOURCES: usize>(
    on: R,
    mut targets: [&mut [u32]; TARGETS],
    sources: [&[u32]; SOURCES],
    map: impl Fn([R::Vector; TARGETS], [R::Vector; SOURCES]) -> [R::Vector; TARGETS],
) {
    let lengths = targets.iter().map(|words| words.len()).chain(sources.iter().map(|words| words.len()));
    let length = lengths.fold(usize::MAX, usize::min);
    let whole = length - length % R::WORDS;
    for start in (0..whole).step_by(R::WORDS) {
        one_register(on, &mut targets, sources, start..start + R::WORDS, &map);
    }
    if whole < length {
        one_register(on, &mut targets, sources, whole..length, &map);
    }
}

#[inline(always)]
fn one_register<R: Registers, const TARGETS: usize, const SOURCES: usize>(
    on: R,
    targets: &mut [&mut [u32]; TARGETS],
    sources: [&[u32]; SOURCES],
    range: Range<usize>,
    map: &impl Fn([R::Vector; TARGETS], [R::Vector; SOURCES]) -> [R::Vector; TARGETS],
) {
    let (mut own, mut others) = ([on.splat(0); TARGETS], [on.splat(0); SOURCES]);
    for index in 0..TARGETS {
        own[index] = on.load(&targets[index][range.clone()]);
    }
    for index in 0..SOURCES {
        others[index] = on.load(&sources[index][range.clone()]);
    }
    own = (*map)(own, others);
    for index in 0..TARGETS {
        on.store(&mut targets[index][range.clone()], own[index]);
    }
}

/// [`each_register`], where the name of each slice stands for its register in `$body`.
macro_rules! entrywise {
    ($field:ident, |$arithmetic:ident, $targets:tt, $sources:tt| $body:expr) => {
        with_registers!($field.simd, |on| {
            let $arithmetic = Arithmetic::new(on, $field);
            each_register(
                on,
                $targets,
                $sources,
                #[inline(always)]
                |$targets, $sources| $body,
            )
        })
    };
}

impl VectorField for NarrowField {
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
        entrywise!(self, |f, [target], []| [f.times(factor, target)]);
    }

    fn add_multiple(&self, target: &mut [u32], factor: [u32; 2], source: &[u32]) {
        entrywise!(self, |f, [target], [source]| [f.add(target, f.times(factor, source))]);
    }

    fn multiply(&self, target: &mut [u32], source: &[u32]) {
        entrywise!(self, |f, [target], [source]| [f.product(target, source)]);
    }

    fn add_products(&self, target: &mut [u32], a: &[u32], b: &[u32]) {
        entrywise!(self, |f, [target], [a, b]| [f.add(target, f.montgomery(a, b))]);
    }

    fn butterfly(&self, low: &mut [u32], high: &mut [u32], factor: [u32; 2]) {
        entrywise!(self, |f, [low, high], []| {
            let product = f.times(factor, high);
            [f.add(low, product), f.lessen(f.difference(low, product), 1)]
        });
    }

    fn inverse_butterfly(&self, low: &mut [u32], high: &mut [u32], factor: [u32; 2]) {
        entrywise!(self, |f, [low, high], []| [f.add(low, high), f.times(factor, f.difference(low, high))]);
    }

    fn radix(&self) -> u64 {
        self.radix[0].into()
    }

    fn run(&self, program: &Program, constants: &[u32], slots: &mut [Lanes<u32>]) -> bool {
        with_registers!(self.simd, |on| Arithmetic::new(on, self).run(program, constants, slots))
    }
}

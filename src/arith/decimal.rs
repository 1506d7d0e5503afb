//! Decimal digits of large integers. Most of a large answer's time would otherwise go here.
//!
//! Up to some thousands of digits, the number is Σ digitᵢ·2^(bits·i) with the powers taken from a table in a decimal
//! base: independent products, where GMP makes a chain of divisions. Above that, GMP is the faster.

use std::sync::OnceLock;

use rug::Integer;

use super::WideSum;
use super::digits::{self, DIGIT_BITS};
use super::vector::{LANES, Simd};
use crate::control::checkpoint;

/// The decimal base for one number, and that for one number in each lane.
const BASE: u64 = 1_000_000_000_000_000_000;
const DIGITS: usize = 18;
const LANE_BASE: u64 = 100_000_000;
/// Eight zeros as text.
const ZEROS: u64 = 0x3030_3030_3030_3030;
/// The sizes of the tables, in limbs. A small answer builds only the first.
const TABLE_LIMBS: [usize; 3] = [16, 64, 256];
/// With fewer full lanes than this, numbers are converted one by one.
const FEWEST_LANES: usize = 7;

/// For each decimal place: the first power of 2 that reaches it, and that place of the powers from there on.
struct Table<W>(Vec<(usize, Vec<W>)>);

/// One for each size.
type Tables<W> = [OnceLock<Table<W>>; 3];

impl<W: TryFrom<u64>> Table<W> {
    fn new(limbs: usize, bits: usize, base: u128) -> Self {
        let (mut places, mut power) = (Vec::new(), vec![1u64]);
        for index in 0..(64 * limbs).div_ceil(bits) {
            places.resize_with(power.len(), || (index, Vec::new()));
            let mut carry = 0u128;
            for ((_, row), word) in places.iter_mut().zip(&mut power) {
                row.extend(W::try_from(*word));
                carry += u128::from(*word) << bits;
                (*word, carry) = ((carry % base) as u64, carry / base);
            }
            while carry > 0 {
                power.push((carry % base) as u64);
                carry /= base;
            }
        }
        Self(places)
    }

    fn with_room_for(limbs: usize, tables: &Tables<W>, bits: usize, base: u64) -> Option<&Self> {
        let index = TABLE_LIMBS.iter().position(|&size| limbs <= size)?;
        // Built outside the lock: a child that is forked meanwhile would wait on it for ever.
        tables[index].get().or_else(|| {
            let table = Self::new(TABLE_LIMBS[index], bits, base.into());
            Some(tables[index].get_or_init(|| table))
        })
    }
}

/// Quotient and remainder of high·2^64 + low, for high < 10^18 (Möller and Granlund 2011, section 3).
#[inline]
fn divide(high: u64, low: u64) -> (u64, u64) {
    const SHIFT: u32 = BASE.leading_zeros();
    const DIVISOR: u64 = BASE << SHIFT;
    const RECIPROCAL: u64 = (u128::MAX / DIVISOR as u128) as u64;
    let value = (u128::from(high) << 64 | u128::from(low)) << SHIFT;
    let estimate = (u128::from(RECIPROCAL) * (value >> 64)).wrapping_add(value);
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(DIVISOR));
    let over = u64::from(rest > estimate as u64).wrapping_neg();
    let (quotient, rest) = (quotient.wrapping_add(over), rest.wrapping_add(over & DIVISOR));
    if rest >= DIVISOR { (quotient + 1, (rest - DIVISOR) >> SHIFT) } else { (quotient, rest >> SHIFT) }
}

/// Quotient and remainder by 10^8 of a number below 2^63, from products of 32 bits, which vector registers have.
#[inline(always)]
fn divide_in_lane(value: u64) -> (u64, u64) {
    let low = |word: u64| word & 0xffff_ffff;
    let (whole, part) = ((1 << 32) / LANE_BASE, (1 << 32) % LANE_BASE);
    let smaller = (value >> 32) * part + low(value);
    // It falls short by at most 2.
    let estimate = (low(smaller >> 26) * ((1 << 58) / LANE_BASE)) >> 32;
    let rest = low(smaller - estimate * LANE_BASE);
    let missed = (rest * 1_441_151_881) >> 57;
    ((value >> 32) * whole + estimate + missed, rest - missed * LANE_BASE)
}

/// The eight digits of a number below 10^8, the first in the lowest byte. They are split in all parts of a word at once.
#[inline(always)]
fn eight_digits(value: u64) -> u64 {
    let upper = ((value & 0xffff_ffff) * 109_951_163) >> 40;
    let fours = upper | (value - upper * 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0xf_000f_000f_000f;
    tens | (twos - 10 * tens) << 8 | ZEROS
}

/// The magnitudes of up to [`LANES`] numbers in decimal.
pub(crate) struct Decimals(Vec<[u64; LANES]>);

impl Decimals {
    pub const MOST: usize = LANES;

    /// `None` where [`push_decimal`] is the faster.
    pub fn new(numbers: &[&Integer]) -> Option<Self> {
        Self::with(numbers, Simd::current()?)
    }

    fn with(numbers: &[&Integer], simd: Simd) -> Option<Self> {
        static TABLES: Tables<u32> = [const { OnceLock::new() }; 3];
        let lengths = numbers.iter().map(|number| number.as_limbs().len());
        let limbs =
            lengths.clone().max().filter(|&limbs| limbs > 1 && lengths.sum::<usize>() >= FEWEST_LANES * limbs)?;
        let table = Table::with_room_for(limbs, &TABLES, DIGIT_BITS, LANE_BASE)?;
        // 2^64 < 10^(8·(2 + 5/12)).
        let places = 0..2 * limbs + (5 * limbs).div_ceil(12);
        let rows = places.map(|place| table.0.get(place).map_or((0, &[][..]), |(first, row)| (*first, row)));
        Some(Self(simd.vectorized(
            #[inline(always)]
            || {
                let mut places = digits::combination(simd, &digits::spread(numbers, limbs), rows, divide_in_lane);
                for place in places.as_flattened_mut() {
                    *place = eight_digits(*place);
                }
                places
            },
        )))
    }

    /// Appends the digits of one of the numbers.
    pub fn push(&self, out: &mut Vec<u8>, index: usize) {
        let top = self.0.iter().rposition(|place| place[index] != ZEROS).unwrap_or(0);
        let zeros = ((self.0[top][index] ^ ZEROS).trailing_zeros() as usize / 8).min(7);
        out.extend_from_slice(&self.0[top][index].to_le_bytes()[zeros..]);
        let start = out.len();
        out.resize(start + 8 * top, 0);
        for (digits, place) in out[start..].as_chunks_mut().0.iter_mut().zip(self.0[..top].iter().rev()) {
            *digits = place[index].to_le_bytes();
        }
    }
}

/// Appends the digits of the magnitude.
pub(crate) fn push_decimal(out: &mut Vec<u8>, number: &Integer) {
    static TABLES: Tables<u64> = [const { OnceLock::new() }; 3];
    let limbs = number.as_limbs();
    checkpoint(8 + limbs.len() * limbs.len().min(256));
    let Some(table) = Table::with_room_for(limbs.len(), &TABLES, 64, BASE) else {
        return out.extend(number.as_abs().to_string_radix(10).as_bytes());
    };
    // 2^64 < 10^(18·(1 + 1/14)).
    let (start, places) = (out.len(), limbs.len() + limbs.len() / 14 + 1);
    out.resize(start + DIGITS * places, b'0');
    let mut sum = WideSum::default();
    for (place, digits) in out[start..].as_chunks_mut::<DIGITS>().0.iter_mut().rev().enumerate() {
        if let Some((first, row)) = table.0.get(place) {
            sum.add_products(limbs.get(*first..).unwrap_or_default(), row);
        }
        let [low, middle, high] = [sum.shift_out(), sum.shift_out(), sum.shift_out()];
        let (upper, rest) = if high == 0 { (middle / BASE, middle % BASE) } else { divide(high, middle) };
        let (lower, word) = divide(rest, low);
        sum.add(u128::from(upper) << 64 | u128::from(lower));
        let (top, eights) = (word / 10_u64.pow(16), word % 10_u64.pow(16));
        digits[..2].copy_from_slice(&[b'0' + (top / 10) as u8, b'0' + (top % 10) as u8]);
        digits[2..10].copy_from_slice(&eight_digits(eights / LANE_BASE).to_le_bytes());
        digits[10..].copy_from_slice(&eight_digits(eights % LANE_BASE).to_le_bytes());
    }
    let zeros = out[start..out.len() - 1].iter().take_while(|&&digit| digit == b'0').count();
    out.drain(start..start + zeros);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_agree_with_gmp() {
        for base in [2u32, 10, 7] {
            for exponent in (0..1400).chain((1400..70_000).step_by(1531)) {
                for offset in [-1, 0, 1] {
                    let number: Integer = Integer::from(Integer::u_pow_u(base, exponent)) + offset;
                    let mut text = b"x".to_vec();
                    push_decimal(&mut text, &number.as_neg());
                    assert_eq!(String::from_utf8(text).unwrap(), format!("x{number}"));
                }
            }
        }
    }

    #[test]
    fn digits_in_lanes_agree_with_gmp() {
        for (simd, base) in Simd::all().flat_map(|simd| [2u32, 10, 7].map(|base| (simd, base))) {
            let most = ((64.0 * 256.0 - 1.0) / f64::from(base).log2()) as u32;
            for exponent in (80..900).step_by(9).chain((900..most).step_by(397)).chain([most]) {
                let number = |index: u32| Integer::from(Integer::u_pow_u(base, exponent - index / 3)) - index % 3;
                let numbers: Vec<Integer> = (0..28).map(number).chain([0.into(), 7.into(), -number(5)]).collect();
                let decimals = Decimals::with(&Vec::from_iter(&numbers), simd).unwrap();
                for (index, number) in numbers.iter().enumerate() {
                    let mut text = Vec::new();
                    decimals.push(&mut text, index);
                    assert_eq!(String::from_utf8(text).unwrap(), number.as_abs().to_string());
                }
            }
        }
    }

    #[test]
    fn division_in_a_lane_is_exact_at_every_size() {
        let mut random = crate::arith::Random::seeded(1);
        for round in 0..200_000 {
            let multiple = (random.word() >> (1 + round % 40)) / LANE_BASE * LANE_BASE;
            for value in [multiple.saturating_sub(1), multiple, multiple | 0x3ff_ffff, (1 << 63) - 1 - round] {
                assert_eq!(divide_in_lane(value), (value / LANE_BASE, value % LANE_BASE));
            }
        }
    }
}

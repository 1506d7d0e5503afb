//! Decimal digits of large integers. Most of a large answer's time would otherwise go here.
//!
//! Up to some thousands of digits, the number is Σ limbᵢ·2^(64i) with the powers taken from a table in base 10^18:
//! independent products, where GMP makes a chain of divisions. Above that, GMP is the faster.

use std::sync::OnceLock;

use rug::Integer;

use super::WideSum;
use crate::control::checkpoint;

const BASE: u64 = 1_000_000_000_000_000_000;
const DIGITS: usize = 18;
/// The sizes of the tables, in limbs. A small answer builds only the first.
const TABLE_LIMBS: [usize; 3] = [16, 64, 256];

/// For each place in base 10^18: the first limb that reaches it, and that place of 2^(64i) from there on.
struct Table(Vec<(usize, Vec<u64>)>);

impl Table {
    fn new(limbs: usize) -> Self {
        let (mut places, mut power) = (Vec::new(), vec![1u64]);
        for limb in 0..limbs {
            places.resize_with(power.len(), || (limb, Vec::new()));
            let mut carry = 0u128;
            for ((_, row), word) in places.iter_mut().zip(&mut power) {
                row.push(*word);
                carry += u128::from(*word) << 64;
                (*word, carry) = ((carry % u128::from(BASE)) as u64, carry / u128::from(BASE));
            }
            while carry > 0 {
                power.push((carry % u128::from(BASE)) as u64);
                carry /= u128::from(BASE);
            }
        }
        Self(places)
    }

    fn with_room_for(limbs: usize) -> Option<&'static Self> {
        static TABLES: [OnceLock<Table>; 3] = [const { OnceLock::new() }; 3];
        let index = TABLE_LIMBS.iter().position(|&size| limbs <= size)?;
        // Built outside the lock: a child that is forked meanwhile would wait on it for ever.
        TABLES[index].get().or_else(|| {
            let table = Self::new(TABLE_LIMBS[index]);
            Some(TABLES[index].get_or_init(|| table))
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

/// The eight digits of a number below 10^8, split in all lanes of one word at once.
#[inline]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0xf_000f_000f_000f;
    (tens | (twos - 10 * tens) << 8 | 0x3030_3030_3030_3030).to_le_bytes()
}

/// Appends the digits of the magnitude.
pub(crate) fn push_decimal(out: &mut Vec<u8>, number: &Integer) {
    let limbs = number.as_limbs();
    checkpoint(8 + limbs.len() * limbs.len().min(256));
    let Some(table) = Table::with_room_for(limbs.len()) else {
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
        digits[2..10].copy_from_slice(&eight_digits(eights / 100_000_000));
        digits[10..].copy_from_slice(&eight_digits(eights % 100_000_000));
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
}

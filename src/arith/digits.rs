//! Large integers side by side, one in each lane, as narrow digits. Both Chinese remaindering and the change to
//! decimal are then sums of their multiples by the digits of a table.

use rug::Integer;
use rug::integer::Order;

use super::vector::{LANES, LONGEST_SUM, Lanes, NARROW_BITS, Simd};
use crate::control::checkpoint;

pub(super) const DIGIT_BITS: usize = NARROW_BITS as usize;
pub(super) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// The binary digits of the magnitudes, the lowest first.
#[inline(always)]
pub(super) fn spread(numbers: &[&Integer], limbs: usize) -> Vec<Lanes<u32>> {
    let mut across = vec![[0; LANES]; limbs + 1];
    for (lane, number) in numbers.iter().enumerate().take(LANES) {
        across.iter_mut().zip(number.as_limbs()).for_each(|(row, &limb)| row[lane] = limb);
    }
    let mut digits = vec![Lanes([0; LANES]); (64 * limbs).div_ceil(DIGIT_BITS)];
    for (index, digit) in digits.iter_mut().enumerate() {
        let (limb, shift) = (index * DIGIT_BITS / 64, index * DIGIT_BITS % 64);
        for ((digit, low), high) in digit.0.iter_mut().zip(&across[limb]).zip(&across[limb + 1]) {
            *digit = ((low >> shift | high << 1 << (63 - shift)) & DIGIT_MASK) as u32;
        }
    }
    digits
}

/// The integers with these binary digits, in two's complement.
#[inline(always)]
pub(super) fn gather(digits: &[[u64; LANES]], count: usize, numbers: &mut Vec<Integer>) {
    let mut across = vec![[0; LANES]; digits.len() * DIGIT_BITS / 64 + 2];
    let negative = digits[digits.len() - 1].map(|top| top >> (DIGIT_BITS - 1));
    let mut carry = negative;
    for (index, digit) in digits.iter().enumerate() {
        let (limb, shift) = (index * DIGIT_BITS / 64, index * DIGIT_BITS % 64);
        let [low, high] = across[limb..].first_chunk_mut().expect("there is a spare limb");
        for lane in 0..LANES {
            let magnitude = (digit[lane] ^ negative[lane].wrapping_neg() & DIGIT_MASK) + carry[lane];
            carry[lane] = magnitude >> DIGIT_BITS;
            low[lane] |= (magnitude & DIGIT_MASK) << shift;
            high[lane] |= (magnitude & DIGIT_MASK) >> 1 >> (63 - shift);
        }
    }
    let mut limbs = Vec::new();
    for lane in 0..count.min(LANES) {
        let length = across.iter().rposition(|row| row[lane] != 0).map_or(0, |top| top + 1);
        limbs.clear();
        limbs.extend(across[..length].iter().map(|row| row[lane]));
        let magnitude = if length == 0 { Integer::new() } else { Integer::from_digits(&limbs, Order::Lsf) };
        numbers.push(if negative[lane] == 1 { -magnitude } else { magnitude });
    }
}

/// The digits of Σ laneᵢ·numberᵢ in some base, the lowest first. Each row holds one digit of the numbers, from the
/// first one that reaches it on. `split` gives the quotient and the remainder by the base.
#[inline(always)]
pub(super) fn combination<'a>(
    simd: Simd,
    lanes: &[Lanes<u32>],
    rows: impl Iterator<Item = (usize, &'a [u32])>,
    split: impl Fn(u64) -> (u64, u64),
) -> Vec<[u64; LANES]> {
    let (mut digits, mut carry) = (Vec::with_capacity(rows.size_hint().0), [0; LANES]);
    for (first, row) in rows {
        let lanes = lanes.get(first..).unwrap_or_default();
        let (mut digit, length) = (std::mem::replace(&mut carry, [0; LANES]), row.len().min(lanes.len()));
        checkpoint(64 + 8 * length);
        for start in (0..length.max(1)).step_by(LONGEST_SUM) {
            let sums = simd.lane_sums(&row[start..length.min(start + LONGEST_SUM)], &lanes[start..]);
            for lane in 0..LANES {
                let (quotient, rest) = split(digit[lane] + sums[lane]);
                (digit[lane], carry[lane]) = (rest, carry[lane] + quotient);
            }
        }
        digits.push(digit);
    }
    digits
}

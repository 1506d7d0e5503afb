//! Integers in decimal.

use rug::Integer;

use crate::arith::{Decimals, push_decimal};
use crate::control::{checkpoint, reserve};
use crate::text::read::{DIGITS_AT_ONCE, power_of_five};

const PAIRS: [[u8; 2]; 100] = {
    let (mut pairs, mut value) = ([[0; 2]; 100], 0);
    while value < 100 {
        pairs[value] = [b'0' + value as u8 / 10, b'0' + value as u8 % 10];
        value += 1;
    }
    pairs
};

pub(super) fn push_word(out: &mut Vec<u8>, mut value: u64) {
    let (mut digits, mut start) = ([0; 20], 20);
    while value >= 10 {
        start -= 2;
        digits[start..start + 2].copy_from_slice(&PAIRS[(value % 100) as usize]);
        value /= 100;
    }
    if value > 0 || start == 20 {
        start -= 1;
        digits[start] = b'0' + value as u8;
    }
    out.extend_from_slice(&digits[start..]);
}

/// Appends the absolute value.
pub(super) fn push_magnitude(out: &mut Vec<u8>, value: &Integer) {
    match *value.as_limbs() {
        [] => out.push(b'0'),
        [word] => push_word(out, word),
        _ => push_long(out, &value.as_abs(), 0),
    }
}

pub(super) fn is_unit(value: &Integer) -> bool {
    value.as_limbs() == [1]
}

/// Does the same as [`push_magnitude`] for these numbers, in their order, converting many at a time.
pub(super) fn in_turn<'a>(mut numbers: impl Iterator<Item = &'a Integer>) -> impl FnMut(&mut Vec<u8>, &Integer) {
    let (mut batch, mut decimals, mut next) = (Vec::new(), None, 0);
    move |out, value| {
        if next == batch.len() {
            batch.clear();
            batch.extend(numbers.by_ref().take(Decimals::MOST));
            (decimals, next) = (Decimals::new(&batch), 0);
        }
        assert!(std::ptr::eq(value, batch[next]));
        match &decimals {
            Some(decimals) => decimals.push(out, next),
            None => push_magnitude(out, value),
        }
        next += 1;
    }
}

/// Appends at least `width` digits.
fn push_long(out: &mut Vec<u8>, value: &Integer, width: usize) {
    let digits = 19 * value.as_limbs().len();
    reserve(4 * digits);
    checkpoint(16 * digits);
    if digits <= DIGITS_AT_ONCE {
        let start = out.len();
        push_decimal(out, value);
        if let zeros @ 1.. = width.saturating_sub(out.len() - start) {
            out.splice(start..start, std::iter::repeat_n(b'0', zeros));
        }
        return;
    }
    let half = digits / 2;
    let (high, low) = <(Integer, Integer)>::from(value.div_rem_ref(&(power_of_five(half) << half)));
    push_long(out, &high, width.saturating_sub(half));
    push_long(out, &low, half);
}

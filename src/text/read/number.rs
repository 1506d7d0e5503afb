//! Numerals and exponents.

use rug::Integer;
use rug::ops::Pow;

use super::source::{Fault, Parsed};
use crate::control::limits::MAX_EXPONENT;
use crate::control::{checkpoint, reserve};
use crate::text::names::quoted;

/// GMP converts this many digits in some tens of milliseconds. It cannot be interrupted, so more are split.
pub(in crate::text) const DIGITS_AT_ONCE: usize = 1 << 19;
/// Up to here Horner's rule on words is faster than GMP's conversion.
const DIGITS_BY_WORDS: usize = 4000;
/// Exponents are read by recursion, on the caller's stack.
const MAX_EXPONENT_NESTING: usize = 16;

/// A place in a text that ends where the entry ends.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    /// The byte that lies `ahead`, or 0 at the end.
    #[inline]
    pub fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    /// Passes over spaces, and gives the next byte.
    #[inline]
    pub fn peek(&mut self) -> u8 {
        while matches!(self.byte(0), b' ' | b'\t' | b'\n') {
            self.at += 1;
        }
        self.byte(0)
    }

    #[inline]
    pub fn accept(&mut self, sign: u8) -> bool {
        // Adding the comparison to `at` would be miscompiled: see `tests/compiler.py`.
        if self.peek() != sign {
            return false;
        }
        self.at += 1;
        true
    }

    #[inline]
    pub fn digits(&mut self) -> &'a [u8] {
        let rest = &self.text.as_bytes()[self.at..];
        let length = rest.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn expected(&mut self, what: &str) -> Fault {
        self.peek();
        let message = match self.text[self.at..].chars().next() {
            None => format!("expected {what}, but the entry ends here"),
            Some(c) if !c.is_ascii() => {
                format!("expected {what} but found {} (U+{:04X})", quoted(&c.to_string()), u32::from(c))
            }
            Some(_) => format!("expected {what} but found {}", quoted(&self.text[self.at..])),
        };
        Fault::new(self.at, message)
    }

    /// The exponent after `^` or `**`, if one comes next.
    #[inline]
    pub fn exponent(&mut self) -> Parsed<Option<i32>> {
        let start = self.at;
        if !self.accept_power() {
            self.at = start;
            return Ok(None);
        }
        let value = self.signed_power(0)?;
        i32::try_from(value)
            .ok()
            .filter(|e| e.unsigned_abs() <= MAX_EXPONENT as u32)
            .map(Some)
            .ok_or_else(|| Fault::huge_exponent(start))
    }

    #[inline]
    fn accept_power(&mut self) -> bool {
        let length = match (self.peek(), self.byte(1)) {
            (b'^', _) => 1,
            (b'*', b'*') => 2,
            _ => 0,
        };
        self.at += length;
        length > 0
    }

    /// Exponents are integers, also over GF(p), and a tower groups to the right.
    fn signed_power(&mut self, depth: usize) -> Parsed<i64> {
        let negative = !self.accept(b'+') && self.accept(b'-');
        let (sign, start) = (self.peek(), self.at);
        if depth > MAX_EXPONENT_NESTING {
            let message = format!("the nesting within an exponent is above the limit of {MAX_EXPONENT_NESTING}");
            return Err(Fault::limit(start, message));
        }
        let mut value = match sign {
            b'0'..=b'9' => {
                let digit = |value: i64, digit: &u8| value.checked_mul(10)?.checked_add(i64::from(digit - b'0'));
                let value = self.digits().iter().try_fold(0, digit).ok_or_else(|| Fault::huge_exponent(start))?;
                if self.byte(0) == b'.' {
                    self.at += 1;
                    if self.digits().iter().any(|&digit| digit != b'0') {
                        return Err(Fault::new(start, "an exponent must be an integer"));
                    }
                }
                value
            }
            b'(' | b'{' => {
                self.at += 1;
                let value = self.integer_sum(depth + 1)?;
                if !self.accept(if sign == b'(' { b')' } else { b'}' }) {
                    return Err(self.expected("the end of the exponent"));
                }
                value
            }
            _ => return Err(self.expected("an integer as the exponent")),
        };
        let end = self.at;
        if self.accept_power() {
            let power = self.signed_power(depth + 1)?;
            if power < 0 {
                return Err(Fault::new(start, "an exponent must be an integer"));
            }
            value = power
                .try_into()
                .ok()
                .and_then(|power| value.checked_pow(power))
                .ok_or_else(|| Fault::huge_exponent(start))?;
        } else {
            self.at = end;
        }
        Ok(if negative { value.saturating_neg() } else { value })
    }

    fn integer_sum(&mut self, depth: usize) -> Parsed<i64> {
        let (start, mut sum, mut product) = (self.at, 0i64, self.signed_power(depth)?);
        let checked = |value: Option<i64>| value.ok_or_else(|| Fault::huge_exponent(start));
        loop {
            checkpoint(8);
            if self.accept(b'*') {
                product = checked(product.checked_mul(self.signed_power(depth)?))?;
            } else if self.accept(b'/') {
                let divisor = self.signed_power(depth)?;
                if product.checked_rem(divisor) != Some(0) {
                    return Err(Fault::new(start, "an exponent must be an integer"));
                }
                product /= divisor;
            } else if matches!(self.peek(), b'+' | b'-') {
                (sum, product) = (checked(sum.checked_add(product))?, self.signed_power(depth)?);
            } else {
                return checked(sum.checked_add(product));
            }
        }
    }
}

/// The value of digits, if there are some and it is within the limit of exponents.
#[inline]
pub(super) fn small_exponent(digits: &[u8]) -> Option<i32> {
    (1..=9).contains(&digits.len()).then(|| word(digits) as i32).filter(|&exponent| exponent <= MAX_EXPONENT)
}

/// The value of at most 19 digits. Eight at a time are joined to pairs, fours and eights within one word.
#[inline]
fn word(digits: &[u8]) -> u64 {
    let (first, eights) = digits.as_rchunks();
    let first = first.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
    eights.iter().fold(first, |value, &eight| {
        let ones = u64::from_le_bytes(eight) & 0x0f0f_0f0f_0f0f_0f0f;
        let pairs = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
        value * 100_000_000 + (fours & 0xffff) * 10_000 + (fours >> 32)
    })
}

/// The value of decimal digits.
#[inline]
pub(super) fn integer(digits: &[u8]) -> Integer {
    if digits.len() <= 19 { word(digits).into() } else { long_integer(digits) }
}

fn long_integer(digits: &[u8]) -> Integer {
    reserve(3 * digits.len());
    checkpoint(16 * digits.len());
    if digits.len() <= DIGITS_BY_WORDS {
        let (first, words) = digits.as_rchunks::<19>();
        let mut value = Integer::with_capacity(64 * (words.len() + 2));
        value += word(first);
        return words.iter().fold(value, |value, digits| value * 10_u64.pow(19) + word(digits));
    }
    if digits.len() <= DIGITS_AT_ONCE {
        return Integer::parse(digits).map(Integer::from).expect("there are only digits");
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    let (high, fives) = (long_integer(high), power_of_five(low.len()));
    ((high * fives) << low.len()) + long_integer(low)
}

/// 5^exponent, with a checkpoint between the long squarings.
pub(in crate::text) fn power_of_five(exponent: usize) -> Integer {
    checkpoint(exponent);
    let power = match exponent {
        ..=DIGITS_AT_ONCE => Integer::from(5).pow(exponent as u32),
        _ => power_of_five(exponent / 2).square() * if exponent % 2 == 1 { 5 } else { 1 },
    };
    checkpoint(exponent);
    power
}

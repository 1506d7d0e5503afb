//! Terms such as `- 3*t^2*D`, and sums of them as programs print them. Long texts consist of little else, and these
//! need no arithmetic. Each function gives `None` for anything else, which the whole grammar then reads.

use rug::Integer;
use smallvec::SmallVec;

use super::monomial::Monomial;
use super::number::{Cursor, integer, small_exponent};
use super::reader::Reader;
use crate::arith::Poly;
use crate::control::checkpoint;
use crate::ring::{Operator, Term};
use crate::text::names::name_length;

#[inline]
fn is_minus(cursor: &mut Cursor) -> bool {
    !cursor.accept(b'+') && cursor.accept(b'-')
}

/// Powers of the names from index `next` on, each after a `*`, except perhaps the first.
/// Names in the order of the ring have their coefficients on the left.
#[inline]
fn powers(reader: &Reader, cursor: &mut Cursor, mut next: usize, mut bare: bool, exponents: &mut [i32]) -> Option<()> {
    while std::mem::take(&mut bare) || cursor.accept(b'*') {
        let rest = &cursor.text[cursor.at..];
        let index = reader.position(&rest[..name_length(rest)]).filter(|&index| index >= next)?;
        cursor.at += reader.names[index].len();
        exponents[index] = if cursor.accept(b'^') { small_exponent(cursor.digits())? } else { 1 };
        next = index + 1;
    }
    Some(())
}

/// Whether the term is negative, and its digits, of which there may be none.
#[inline(always)]
fn scan<'a>(reader: &Reader, cursor: &mut Cursor<'a>, exponents: &mut [i32]) -> Option<(bool, &'a [u8])> {
    let mut negative = is_minus(cursor);
    let enclosed = cursor.accept(b'(');
    negative ^= enclosed && cursor.accept(b'-');
    let digits = cursor.digits();
    if enclosed && (digits.is_empty() || !cursor.accept(b')')) {
        return None;
    }
    powers(reader, cursor, 0, digits.is_empty(), exponents).map(|()| (negative, digits))
}

/// One term with its sign. What follows it decides whether it is whole.
#[inline]
pub(super) fn term(reader: &Reader, cursor: &mut Cursor) -> Option<Monomial> {
    let mut monomial = Monomial::one(reader.names.len());
    let (negative, digits) = scan(reader, cursor, &mut monomial.exponents)?;
    Some(Monomial { negative, numerator: (!digits.is_empty()).then(|| reader.reduced(integer(digits))), ..monomial })
}

/// A whole entry whose powers fall: each summand is a term, or `(3*t^2 - 1)` times powers of the operators.
pub(super) fn ordered_sum(reader: &Reader, mut cursor: Cursor) -> Option<Operator> {
    let variables = reader.domain.variables;
    let (mut terms, mut exponents) = (Vec::<Term>::new(), Monomial::one(reader.names.len()).exponents);
    let exponents = &mut exponents[..];
    loop {
        let start = cursor.at;
        let coefficient = match single(reader, &mut cursor, exponents) {
            Some(single) => single,
            None => {
                cursor.at = start;
                enclosed(reader, &mut cursor, exponents)?
            }
        };
        let powers = match exponents[variables..] {
            [power] => SmallVec::from_buf([power.into()]),
            ref powers => powers.iter().copied().map(i64::from).collect(),
        };
        if terms.last().is_some_and(|last| last.powers[..] <= powers[..]) {
            return None;
        }
        if terms.is_empty() {
            // A dense entry has one term for each power, and none is shorter than its sign and a digit.
            terms.reserve_exact((powers[0] as usize + 1).min((cursor.text.len() - start) / 2).min(1 << 12));
        }
        terms.push(Term { powers, coefficient: coefficient.into() });
        match cursor.peek() {
            b'+' | b'-' => {}
            _ if cursor.at < cursor.text.len() => return None,
            _ => break,
        }
    }
    terms.shrink_to_fit();
    Some(Operator::from_terms(terms))
}

#[inline(always)]
fn number(reader: &Reader, cursor: &mut Cursor, exponents: &mut [i32]) -> Option<Integer> {
    checkpoint(64);
    exponents.iter_mut().for_each(|e| *e = 0);
    let (negative, digits) = scan(reader, cursor, exponents)?;
    let magnitude = if digits.is_empty() { 1.into() } else { integer(digits) };
    Some(if negative { -magnitude } else { magnitude })
}

/// Appends a term, if it is smaller than all so far.
#[inline]
fn append(poly: &mut Poly, monomial: &[i32], c: Integer) -> Option<()> {
    let monomial: SmallVec<[u32; 4]> = monomial.iter().map(|&e| e as u32).collect();
    (poly.is_zero() || poly.monomial(poly.len() - 1) > &monomial[..]).then(|| poly.push(&monomial, c))
}

#[inline(always)]
fn single(reader: &Reader, cursor: &mut Cursor, exponents: &mut [i32]) -> Option<Poly> {
    let (c, domain) = (number(reader, cursor, exponents)?, reader.domain);
    if domain.variables == 0 {
        return Some(domain.constant(c));
    }
    let mut poly = domain.zero();
    append(&mut poly, &exponents[..domain.variables], c)?;
    // The coefficient of X⁰ is printed without parentheses.
    while exponents[domain.variables..].iter().all(|&e| e == 0) && matches!(cursor.peek(), b'+' | b'-') {
        let c = number(reader, cursor, exponents).filter(|_| exponents[domain.variables..].iter().all(|&e| e == 0))?;
        append(&mut poly, &exponents[..domain.variables], c)?;
    }
    Some(poly)
}

fn enclosed(reader: &Reader, cursor: &mut Cursor, exponents: &mut [i32]) -> Option<Poly> {
    let (negative, variables) = (is_minus(cursor), reader.domain.variables);
    let poly = cursor.accept(b'(').then(|| single(reader, cursor, exponents))??;
    (exponents[variables..].iter().all(|&e| e == 0) && cursor.accept(b')')).then_some(())?;
    powers(reader, cursor, variables, false, exponents)?;
    Some(if negative { -poly } else { poly })
}

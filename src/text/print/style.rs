//! How a format writes the monomials of a ring.

use std::ops::Range;

use rug::Integer;

use super::Format;
use super::decimal::{is_unit, push_word};
use crate::arith::Poly;
use crate::control::checkpoint;
use crate::ring::Ring;
use crate::text::names::spelled;

#[derive(Default, PartialEq, Eq)]
pub(super) struct Style {
    pub latex: bool,
    pub variables: Vec<String>,
    pub operators: Vec<String>,
}

impl Style {
    pub fn new(ring: &Ring, format: Format) -> Self {
        let all: Vec<&str> = ring.variables().chain(ring.operators()).collect();
        Self {
            latex: format == Format::Latex,
            variables: ring.variables().map(|name| spelled(name, format, &all)).collect(),
            operators: ring.operators().map(|name| spelled(name, format, &all)).collect(),
        }
    }

    pub fn sign(out: &mut Vec<u8>, negative: bool, first: bool) {
        out.extend_from_slice(match (negative, first) {
            (false, true) => b"",
            (true, true) => b"-",
            (false, false) => b" + ",
            (true, false) => b" - ",
        });
    }

    /// Appends the nonzero powers of names; `after` a factor, with a sign of multiplication before the first too.
    pub fn powers(&self, out: &mut Vec<u8>, names: &[String], powers: impl Iterator<Item = i64>, mut after: bool) {
        for (name, power) in names.iter().zip(powers).filter(|&(_, power)| power != 0) {
            if std::mem::replace(&mut after, true) {
                out.push(if self.latex { b' ' } else { b'*' });
            }
            out.extend_from_slice(name.as_bytes());
            let (open, close): (&[u8], &[u8]) = match (power, self.latex) {
                (1, _) => continue,
                (0.., false) => (b"^", b""),
                (_, false) => (b"^(-", b")"),
                (0.., true) => (b"^{", b"}"),
                (_, true) => (b"^{-", b"}"),
            };
            out.extend_from_slice(open);
            push_word(out, power.unsigned_abs());
            out.extend_from_slice(close);
        }
    }

    /// Appends some terms of a polynomial. Its leading term gets no sign. `magnitude` writes each number but ±1.
    pub fn terms(
        &self,
        out: &mut Vec<u8>,
        poly: &Poly,
        terms: Range<usize>,
        mut magnitude: impl FnMut(&mut Vec<u8>, &Integer),
    ) {
        for index in terms {
            checkpoint(64);
            let (monomial, c) = (poly.monomial(index), &poly.coefficients()[index]);
            if index > 0 {
                Self::sign(out, c.is_negative(), false);
            }
            let shown = !is_unit(c) || monomial.iter().all(|&e| e == 0);
            match shown {
                true if is_unit(c) => out.push(b'1'),
                true => magnitude(out, c),
                false => {}
            }
            self.powers(out, &self.variables, monomial.iter().map(|&e| e.into()), shown);
        }
    }
}

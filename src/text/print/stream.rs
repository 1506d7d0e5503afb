//! Writes operators in order, while their long polynomials are turned into digits in parallel, a batch at a time.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;

use super::decimal::{in_turn, is_unit, push_magnitude};
use super::style::Style;
use crate::arith::{Decimals, Fraction, Poly};
use crate::control::{Error, abandon, checkpoint, parallel_for_each_after, reserve, thread_count};
use crate::ring::Operator;

/// A polynomial with fewer bytes of text is written at once.
const SHORT: usize = 1 << 10;
/// The bytes of text that a thread makes in one go, and the most that it takes on to fill the lanes of a conversion.
const PIECE: usize = 1 << 15;
const LONGEST_PIECE: usize = 6 * PIECE;
/// The bytes of text for each thread that are held before they are written.
const BATCH: usize = 1 << 18;

/// Terms whose text belongs at `offset`.
struct Deferred<'a> {
    offset: usize,
    poly: &'a Poly,
    terms: Range<usize>,
    bytes: usize,
}

pub(super) struct Stream<'a, 'w> {
    out: &'w mut dyn Write,
    style: Style,
    text: Vec<u8>,
    deferred: Vec<Deferred<'a>>,
    /// About how many bytes the deferred terms will take.
    pending: usize,
    /// The pieces of the last batch, and empty buffers for the next.
    ready: Vec<Vec<u8>>,
    spare: Vec<Vec<u8>>,
}

/// Writes the bytes and clears them.
fn write_out(out: &mut dyn Write, bytes: &mut Vec<u8>) {
    if let Err(error) = out.write_all(bytes) {
        let message = format!("cannot write the output: {error}");
        let is_full = matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::OutOfMemory);
        abandon(if is_full { Error::limit(message) } else { Error::bad_input(message) });
    }
    bytes.clear();
}

fn term_bytes(c: &rug::Integer) -> usize {
    20 * c.as_limbs().len() + 8
}

impl<'a, 'w> Stream<'a, 'w> {
    pub fn new(out: &'w mut dyn Write, style: Style) -> Self {
        Self { out, style, text: Vec::new(), deferred: Vec::new(), pending: 0, ready: Vec::new(), spare: Vec::new() }
    }

    pub fn set_style(&mut self, style: Style) {
        if style != self.style {
            self.flush();
            self.style = style;
        }
    }

    pub fn text(&mut self, text: &str) {
        checkpoint(8);
        self.text.extend_from_slice(text.as_bytes());
        self.flush_if_full();
    }

    fn flush_if_full(&mut self) {
        // Short text is written early, while it is in the cache.
        let full = match self.pending {
            0 => self.text.len() > 2 * PIECE,
            pending => pending + self.text.len() > BATCH && pending + self.text.len() > BATCH * thread_count(),
        };
        if full {
            self.next_batch();
        }
    }

    /// Writes all that is left. Ends the computation if the writer fails.
    pub fn flush(&mut self) {
        self.next_batch();
        self.next_batch();
    }

    /// Writes the last batch, while other threads make the digits of this one.
    fn next_batch(&mut self) {
        let Self { out, style, text, deferred, ready, spare, .. } = self;
        reserve(self.pending);
        // Neighbours are joined, so that each piece is worth a system call.
        let (mut pieces, mut start, mut bytes) = (Vec::new(), 0, 0);
        for (index, part) in deferred.iter().enumerate() {
            bytes += part.bytes;
            if bytes >= PIECE || index + 1 == deferred.len() {
                pieces.push((start..index + 1, spare.pop().unwrap_or_else(|| Vec::with_capacity(2 * PIECE))));
                (start, bytes) = (index + 1, 0);
            }
        }
        let offset = |passed: usize| passed.checked_sub(1).map_or(0, |last| deferred[last].offset);
        let write = || ready.iter_mut().for_each(|piece| write_out(*out, piece));
        parallel_for_each_after(write, pieces.iter_mut(), |(parts, piece)| {
            // Neighbours in `pieces` share a cache line, which two threads must not keep writing to.
            let mut own = std::mem::take(piece);
            let numbers = deferred[parts.clone()].iter().flat_map(|part| &part.poly.coefficients()[part.terms.clone()]);
            let mut magnitude = in_turn(numbers.filter(|c| !is_unit(c)));
            for index in parts.clone() {
                own.extend_from_slice(&text[offset(index)..offset(index + 1)]);
                style.terms(&mut own, deferred[index].poly, deferred[index].terms.clone(), &mut magnitude);
            }
            *piece = own;
        });
        spare.append(ready);
        ready.extend(pieces.into_iter().map(|(_, piece)| piece));
        match ready.last_mut() {
            Some(last) => last.extend_from_slice(&text[offset(deferred.len())..]),
            None => write_out(*out, text),
        }
        text.clear();
        deferred.clear();
        self.pending = 0;
    }

    pub fn operator(&mut self, operator: &'a Operator) {
        if operator.is_zero() {
            return self.text("0");
        }
        for (index, term) in operator.terms().iter().enumerate() {
            let (c, is_last_factor) = (&term.coefficient, term.powers.iter().all(|&power| power == 0));
            let is_unit =
                c.is_integral() && c.numerator().is_constant() && is_unit(c.numerator().leading_coefficient());
            if is_unit && !is_last_factor {
                Style::sign(&mut self.text, c.numerator().leading_coefficient().is_negative(), index == 0);
            } else {
                self.fraction(c, index == 0, !is_last_factor);
            }
            self.style.powers(&mut self.text, &self.style.operators, term.powers.iter().copied(), !is_unit);
            self.flush_if_full();
        }
    }

    /// A nonzero summand with its sign. As a `factor`, a sum gets parentheses.
    pub fn fraction(&mut self, c: &'a Fraction, first: bool, factor: bool) {
        let (top, latex) = (c.numerator(), self.style.latex);
        let negative = top.leading_coefficient().is_negative();
        let enclosed = top.len() > 1 && (factor || !c.is_integral());
        Style::sign(&mut self.text, negative && !enclosed, first);
        let (open, close) = match (latex, c.is_integral()) {
            (true, false) => ("\\frac{", "}"),
            _ if !enclosed => ("", ""),
            (true, true) => ("\\left(", "\\right)"),
            (false, _) => ("(", ")"),
        };
        self.text.extend_from_slice(open.as_bytes());
        Style::sign(&mut self.text, negative && enclosed, true);
        self.polynomial(top);
        self.text.extend_from_slice(close.as_bytes());
        if !c.is_integral()
            && let Cow::Borrowed(bottom) = c.denominator()
        {
            let factors =
                bottom.monomial(0).iter().filter(|&&e| e > 0).count() + usize::from(*bottom.leading_coefficient() != 1);
            let (open, close) = match latex {
                true => ("{", "}"),
                false if bottom.len() == 1 && factors == 1 => ("/", ""),
                false => ("/(", ")"),
            };
            self.text(open);
            self.polynomial(bottom);
            self.text(close);
        }
    }

    fn polynomial(&mut self, poly: &'a Poly) {
        let (mut start, mut bytes) = (0, 0);
        for (index, c) in poly.coefficients().iter().enumerate() {
            bytes += term_bytes(c);
            let is_whole = (index + 1 - start) % Decimals::MOST == 0 || bytes >= LONGEST_PIECE;
            if bytes >= PIECE && is_whole || bytes >= SHORT && index + 1 == poly.len() {
                self.deferred.push(Deferred { offset: self.text.len(), poly, terms: start..index + 1, bytes });
                self.pending += bytes;
                (start, bytes) = (index + 1, 0);
                self.flush_if_full();
            }
        }
        self.style.terms(&mut self.text, poly, start..poly.len(), push_magnitude);
    }
}

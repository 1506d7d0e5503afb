//! Matrices that are written row by row: nested lists, printed rows, MATLAB's and Maple's brackets, and bare tables.

use super::layout::{Cell, Dialect, Layout, too_many_entries};
use super::outline::Outline;
use super::source::{Fault, Parsed, Span};
use crate::control::checkpoint;
use crate::control::limits::MAX_DIMENSION;
use crate::text::names::counted;

const DRAWN: &str = "this looks like two-dimensional output, with powers or fractions on lines of their own: \
    write the matrix with print in SymPy, lprint in Maple, or InputForm in Mathematica";

impl Outline<'_> {
    pub fn rows(&self, span: Span) -> Parsed<Layout> {
        match self.group(span) {
            Some((b'<', inside)) => self.angled(inside),
            Some((b'[' | b'{' | b'(', inside)) if self.is_nested(inside) => self.bracketed_rows(inside),
            Some((b'[', inside)) => self.lines(inside, true),
            Some((b'{', inside)) => {
                self.assembled(&[inside][..usize::from(!inside.is_empty())], |row| Ok(self.split(row, b",")))
            }
            Some((b'(', inside)) if self.has(inside, b",") => {
                self.assembled(&[inside], |row| Ok(self.split(row, b",")))
            }
            _ if self.is_nested(span) || self.of(span).starts_with('<') => self.bracketed_rows(span),
            _ => self.lines(span, false),
        }
    }

    /// Whether a span begins with a row in brackets.
    pub fn is_nested(&self, span: Span) -> bool {
        self.top(span).next().filter(|(_, first)| first.start() == span.start()).is_some_and(|(sign, first)| {
            b"[{".contains(&sign) || sign == b'(' && self.group(first).is_some_and(|(_, row)| self.has(row, b","))
        })
    }

    /// The matrix whose rows have the entries that `entries` finds.
    fn assembled(&self, rows: &[Span], entries: impl Fn(Span) -> Parsed<Vec<Span>>) -> Parsed<Layout> {
        let mut layout = Layout::zero(0, 0, 0)?;
        for (index, &row) in rows.iter().enumerate() {
            let entries = entries(row)?;
            if index == 0 {
                layout = Layout::zero(row.start(), rows.len(), entries.len())?;
            } else if entries.len() != layout.columns {
                let (number, found, first) = (index + 1, counted(entries.len(), "entry", "entries"), layout.columns);
                return Err(Fault::new(row.start(), format!("row {number} has {found}, but row 1 has {first}")));
            }
            for (cell, entry) in layout.entries[index * layout.columns..].iter_mut().zip(entries) {
                *cell = Cell::Text(self.unquoted(entry));
            }
        }
        Ok(layout)
    }

    /// Rows in brackets. Where no commas part the rows or their entries, spaces part the entries, as SageMath prints.
    fn bracketed_rows(&self, span: Span) -> Parsed<Layout> {
        let (mut rows, mut end, mut parted, mut commas) = (Vec::new(), span.start(), true, false);
        for (sign, mark) in self.top(span).chain([(b'\n', Span::new(span.end(), span.end()))]) {
            let between = self.trimmed(end, mark.start());
            match (sign, self.group(mark)) {
                _ if !between.is_empty() => return Err(self.not_a_row(between.start(), span)),
                (b'\n', _) => {}
                (b',' | b';', _) if !parted => (parted, commas) = (true, commas || sign == b','),
                (b'[' | b'{' | b'(', Some((_, row))) if !self.is_nested(row) => {
                    commas |= self.has(row, b",");
                    parted = false;
                    rows.push(mark);
                }
                (b'[' | b'{' | b'(', _) => {
                    let message = "the text holds a list of matrices, or more than one: it must hold one matrix alone";
                    return Err(Fault::new(mark.start(), message));
                }
                _ => return Err(self.not_a_row(mark.start(), span)),
            }
            if rows.len() > MAX_DIMENSION {
                return Err(too_many_entries(mark.start()));
            }
            end = mark.end();
        }
        let inside = |row: Span| self.trimmed(row.start() + 1, row.end() - 1);
        // A single row within brackets is a list, in which a space is a product.
        if commas || rows.len() == 1 {
            return self.assembled(&rows, |row| Ok(self.split(inside(row), b",")));
        }
        if let Some(pair) = rows.windows(2).find(|pair| is_drawn(self.of(pair[0]), self.of(pair[1]))) {
            return Err(Fault::new(pair[0].start(), DRAWN));
        }
        // SymPy draws an empty line between two rows.
        if rows.iter().any(|&row| !inside(row).is_empty()) {
            rows.retain(|&row| !inside(row).is_empty() || self.of(row).len() == 2);
        }
        self.assembled(&rows, |row| Ok(self.spaced(inside(row))))
    }

    fn not_a_row(&self, at: usize, within: Span) -> Fault {
        let found = crate::text::names::quoted(&self.text[at..within.end()]);
        Fault::new(at, format!("expected a row in brackets, or the end of the matrix, but found {found}"))
    }

    /// Maple's `<a, b; c, d>`, `<<a, c> | <b, d>>` and `<<a | b>, <c | d>>`.
    fn angled(&self, inside: Span) -> Parsed<Layout> {
        if self.has(inside, b";") {
            return self.assembled(&self.split(inside, b";"), |row| Ok(self.split(row, b",")));
        }
        let by_columns = self.has(inside, b"|");
        let (outer, inner) = if by_columns { (b"|", b",") } else { (b",", b"|") };
        let line = |span: Span| self.group(span).filter(|&(sign, _)| sign == b'<').map_or(span, |(_, inside)| inside);
        let lines = self.split(inside, outer);
        if let [only] = lines[..]
            && self.has(line(only), b",")
        {
            return self.assembled(&self.split(line(only), b","), |entry| Ok(vec![entry]));
        }
        let layout = self.assembled(&lines, |span| Ok(self.split(line(span), inner)))?;
        Ok(if by_columns { layout.transposed() } else { layout })
    }

    /// Rows that semicolons or line breaks part: in one pair of brackets as in MATLAB, or in none.
    fn lines(&self, span: Span, bracketed: bool) -> Parsed<Layout> {
        let (commas, semicolons) = (self.has(span, b","), self.has(span, b";"));
        let (mut breaks, mut singular) = (Vec::new(), false);
        let mut seen = span.start();
        for at in self.top(span).filter(|&(sign, _)| sign == b'\n').map(|(_, mark)| mark.start()) {
            if at < seen {
                continue;
            }
            let (before, after) = (self.text[..at].trim_ascii_end(), self.text[at..span.end()].trim_ascii_start());
            seen = span.end() - after.len();
            let continues = before.ends_with(['+', '-', '*', '/', '^'])
                || after.starts_with(['+', '*', '/', '^', ','])
                || after.starts_with("- ");
            if continues || semicolons && before.ends_with(',') {
                continue;
            }
            if bracketed && before.ends_with(',') {
                let message = "this line break could end a row or not: end rows with `;`, or write [[a, b], [c, d]]";
                return Err(Fault::new(at, message));
            }
            if !bracketed && !commas && !semicolons && after.starts_with('-') && self.gaps(span).next().is_none() {
                let message = "this line could be a new row or go on with the last: put the matrix in [[ ]]";
                return Err(Fault::new(seen, message));
            }
            singular |= before.ends_with(',');
            breaks.push(at);
        }
        let mut rows = self.cut(span, breaks);
        if !bracketed && !commas && rows.len() > 1 && rows.iter().any(|&row| self.split(row, b";").len() > 1) {
            return self.assembled(&rows, |row| Ok(self.split(row, b";")));
        }
        rows = rows.into_iter().flat_map(|row| self.split(row, b";")).filter(|row| !row.is_empty()).collect();
        if !bracketed && let Some(pair) = rows.windows(2).find(|pair| is_drawn(self.line(pair[0]), self.line(pair[1])))
        {
            return Err(Fault::new(pair[0].start(), DRAWN));
        }
        // No product has a tab in it, or a space before its number.
        let is_sure = |gap: Span| {
            let wide = self.of(gap).len() > 1 || self.text[gap.end()..].starts_with(|c: char| c.is_ascii_digit());
            self.of(gap).contains('\t') || rows.len() > 1 && wide
        };
        let by_spaces = !commas && (bracketed || rows.iter().any(|&row| self.gaps(row).any(is_sure)));
        let layout = self.assembled(&rows, |row| match self.gaps(row).next() {
            _ if by_spaces => Ok(self.spaced(row)),
            Some(gap) if bracketed && !self.has(row, b",") => {
                Ok(self.cut(row, self.gaps(Span::new(gap.start() - 1, row.end())).map(Span::start)))
            }
            Some(gap) if bracketed || !commas && rows.len() > 1 => {
                let message = "this space could part two entries or stand for a product: write `,` or `*`, \
                               or put each row in brackets as in [[a, b], [c, d]]";
                Err(Fault::new(gap.start(), message))
            }
            _ => Ok(self.split(row, b",")),
        })?;
        Ok(Layout { dialect: if singular { Dialect::Singular } else { Dialect::Common }, ..layout })
    }

    /// A span with the spaces that begin its line.
    fn line(&self, span: Span) -> &str {
        &self.text[self.text[..span.start()].trim_end_matches(' ').len()..span.end()]
    }

    /// The entries of a row that has no commas.
    fn spaced(&self, row: Span) -> Vec<Span> {
        self.cut(row, self.gaps(row).map(Span::start))
    }

    /// The spaces that MATLAB takes for commas: after an operand, and before another or a sign that clings to one.
    fn gaps(&self, row: Span) -> impl Iterator<Item = Span> {
        let (bytes, mut depth, mut quoted) = (self.of(row).as_bytes(), 0, false);
        let is_operand = |byte: u8, signs: &[u8]| byte.is_ascii_alphanumeric() || byte > 127 || signs.contains(&byte);
        (0..bytes.len()).filter_map(move |at| {
            checkpoint(2);
            match bytes[at] {
                b'"' | b'\'' => quoted = !quoted,
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth -= 1,
                b' ' | b'\t' if depth == 0 && !quoted && at > 0 && is_operand(bytes[at - 1], b"_.)]}\"'") => {
                    let end = at + bytes[at..].iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
                    let next = match bytes[end..] {
                        [b'+' | b'-', next, ..] | [next, ..] => next,
                        [] => return None,
                    };
                    return is_operand(next, b"_.(\"'").then(|| Span::new(row.start() + at, row.start() + end));
                }
                _ => {}
            }
            None
        })
    }
}

/// Whether the upper of two printed lines holds exponents for the lower, or the lower is the bar of a fraction.
fn is_drawn(upper: &str, lower: &str) -> bool {
    let (top, bottom) = (upper.as_bytes(), lower.as_bytes());
    let is_raised = |at: usize| {
        let follows = bottom.get(at - 1).is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b')');
        top[at].is_ascii_digit() && top[at - 1] == b' ' && follows && bottom.get(at).is_none_or(|&byte| byte == b' ')
    };
    let only_digits = top.iter().all(|byte| byte.is_ascii_digit() || b" []".contains(byte));
    let is_bar = |word: &str| word.len() > 1 && word.bytes().all(|byte| byte == b'-');
    only_digits && (1..top.len()).any(is_raised) || lower.contains('─') || lower.split([' ', '[', ']']).any(is_bar)
}

//! Matrices that are written with brackets around each row: nested lists, printed rows, and Maple's angle brackets.

use super::layout::{Cell, Layout, too_many_entries};
use super::outline::Outline;
use super::source::{Fault, Parsed, Span};
use crate::control::limits::MAX_DIMENSION;
use crate::text::names::{counted, quoted};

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
    pub fn assembled(&self, rows: &[Span], entries: impl Fn(Span) -> Parsed<Vec<Span>>) -> Parsed<Layout> {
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
                (b'[' | b'{' | b'(', _) if rows.is_empty() && mark.end() < span.end() && !self.has(span, b",") => {
                    return Err(self.after_the_matrix(self.trimmed(mark.end(), span.end())));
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
        self.refuse_drawing(&rows)?;
        // SymPy draws an empty line between two rows.
        if rows.iter().any(|&row| !inside(row).is_empty()) {
            rows.retain(|&row| !inside(row).is_empty() || self.of(row).len() == 2);
        }
        self.assembled(&rows, |row| Ok(self.spaced(inside(row), |_| true)))
    }

    fn not_a_row(&self, at: usize, within: Span) -> Fault {
        let found = quoted(&self.text[at..within.end()]);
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
}

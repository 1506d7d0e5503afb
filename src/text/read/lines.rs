//! Matrices whose rows have no brackets of their own: MATLAB's, Singular's printed ones, and tables.

use super::layout::{Dialect, Layout};
use super::outline::Outline;
use super::source::{Fault, Parsed, Span};
use crate::control::checkpoint;

/// Refuses a text that has two readings.
fn ambiguous(at: usize, doubt: &str) -> Fault {
    Fault::new(at, format!("{doubt}: write the matrix as [[a, b], [c, d]], with `*` in products"))
}

impl Outline<'_> {
    /// Rows that semicolons or line breaks part, in one pair of brackets or in none.
    pub fn lines(&self, span: Span, bracketed: bool) -> Parsed<Layout> {
        let (commas, breaks) = (self.has(span, b","), self.row_breaks(span, bracketed)?);
        let singular = breaks.iter().any(|&at| self.text[..at].trim_ascii_end().ends_with(','));
        let lines = self.cut(span, breaks);
        if !bracketed && let Some(line) = lines.iter().find(|&&line| self.split(line, b";").len() > 1) {
            match (commas, lines.len()) {
                (true, 1) => {}
                (false, 2..) => return self.assembled(&lines, |line| Ok(self.split(line, b";"))),
                _ => return Err(ambiguous(line.start(), "the semicolons could part rows or entries")),
            }
        }
        let rows: Vec<Span> =
            lines.into_iter().flat_map(|line| self.split(line, b";")).filter(|row| !row.is_empty()).collect();
        let layout = match (bracketed, commas) {
            (true, false) => self.split_at_gaps(&rows, |_| true),
            (true, true) => self.either_reading(&rows, |_| false),
            (false, true) => self.assembled(&rows, |row| Ok(self.split(row, b","))),
            (false, false) => self.table_without_commas(span, &rows),
        };
        Ok(Layout { dialect: if singular { Dialect::Singular } else { Dialect::Common }, ..layout? })
    }

    /// The line breaks that end a row. One beside a sign of arithmetic does not.
    fn row_breaks(&self, span: Span, bracketed: bool) -> Parsed<Vec<usize>> {
        let semicolons = self.has(span, b";");
        let (mut breaks, mut seen) = (Vec::new(), span.start());
        let mut is_table = bracketed || semicolons || self.has(span, b",");
        for at in self.top(span).filter(|&(sign, _)| sign == b'\n').map(|(_, mark)| mark.start()) {
            if at < seen {
                continue;
            }
            let (before, after) = (self.text[..at].trim_ascii_end(), self.text[at..span.end()].trim_ascii_start());
            seen = span.end() - after.len();
            if !bracketed && after.starts_with(',') {
                return Err(ambiguous(
                    seen,
                    "this line could be a row whose first entry is missing, or go on with the last",
                ));
            }
            let continues = before.ends_with(['+', '-', '*', '/', '^'])
                || after.starts_with(['+', '*', '/', '^', ','])
                || after.starts_with("- ");
            if continues || semicolons && before.ends_with(',') {
                continue;
            }
            if bracketed && before.ends_with(',') {
                return Err(ambiguous(before.len(), "this line break could end a row or not"));
            }
            if after.starts_with('-') && !is_table {
                is_table = self.gaps(span).next().is_some();
                if !is_table {
                    return Err(ambiguous(seen, "this line could be a new row or go on with the last"));
                }
            }
            breaks.push(at);
        }
        Ok(breaks)
    }

    /// One operator, a column of them, or entries that tabs or spaces part.
    fn table_without_commas(&self, span: Span, rows: &[Span]) -> Parsed<Layout> {
        let has_tab = |gap: Span| self.of(gap).contains('\t');
        if self.of(span).contains('\t') && self.gaps(span).any(has_tab) {
            return self.split_at_gaps(rows, has_tab);
        }
        let lines: Vec<Span> = self.split(span, b"\n").into_iter().map(|line| self.indented(line)).collect();
        self.refuse_drawing(&lines)?;
        let mut gaps = rows.iter().filter(|_| rows.len() > 1).flat_map(|&row| self.gaps(row));
        let is_wide = |gap: Span| self.of(gap).len() > 1;
        match gaps.clone().next() {
            None => self.assembled(rows, |row| Ok(vec![row])),
            // MATLAB prints a common factor on a line of its own.
            Some(_) if self.of(rows[0]).contains('\n') => {
                Err(ambiguous(span.start(), "the first line is no whole row"))
            }
            // No product has a space before its number.
            _ if gaps.clone().any(|gap| self.text.as_bytes()[gap.end()].is_ascii_digit() && !is_wide(gap)) => {
                self.split_at_gaps(rows, |_| true)
            }
            _ if gaps.any(is_wide) => self.either_reading(rows, is_wide),
            Some(gap) => Err(ambiguous(gap.start(), "this space could part two entries or stand for a product")),
        }
    }

    fn split_at_gaps(&self, rows: &[Span], parts: impl Fn(Span) -> bool + Copy) -> Parsed<Layout> {
        self.assembled(rows, |row| Ok(self.spaced(row, parts)))
    }

    /// Some gaps surely part entries. The others all do, or none does, whichever gives rows of equal length.
    fn either_reading(&self, rows: &[Span], surely: impl Fn(Span) -> bool + Copy) -> Parsed<Layout> {
        let Some(doubt) = rows.iter().flat_map(|&row| self.gaps(row)).find(|&gap| !surely(gap)) else {
            return self.split_at_gaps(rows, surely);
        };
        match (self.split_at_gaps(rows, surely), self.split_at_gaps(rows, |_| true)) {
            (Ok(_), Ok(_)) => Err(ambiguous(doubt.start(), "this space could part two entries or not")),
            (Err(_), Ok(layout)) => Ok(layout),
            (fewer, _) => fewer,
        }
    }

    /// The entries between the commas of a row and those of its gaps that part them.
    pub fn spaced(&self, row: Span, parts: impl Fn(Span) -> bool + Copy) -> Vec<Span> {
        let entries = |piece: Span| match self.cut(piece, self.gaps(piece).filter(|&gap| parts(gap)).map(Span::start)) {
            none if none.is_empty() => vec![piece],
            entries => entries,
        };
        self.split(row, b",").into_iter().flat_map(entries).collect()
    }

    /// The spaces that MATLAB takes for commas: after an operand, and before another or a sign that clings to one.
    fn gaps(&self, row: Span) -> impl Iterator<Item = Span> + Clone {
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

    /// A span with the spaces before it.
    fn indented(&self, span: Span) -> Span {
        Span::new(self.text[..span.start()].trim_end_matches(' ').len(), span.end())
    }

    /// Refuses printed lines of which one holds the exponents of the next, or the bar of a fraction.
    pub fn refuse_drawing(&self, lines: &[Span]) -> Parsed<()> {
        let is_drawn = |pair: &&[Span]| {
            let (top, lower) = (self.of(pair[0]).as_bytes(), self.of(pair[1]));
            checkpoint(top.len() + lower.len());
            let is_raised = |at: usize| {
                let below = |at: usize| lower.as_bytes().get(at).copied().unwrap_or(b' ');
                let follows = below(at - 1).is_ascii_alphabetic() || below(at - 1) == b')';
                top[at].is_ascii_digit() && top[at - 1] == b' ' && follows && below(at) == b' '
            };
            let only_digits = top.iter().all(|byte| byte.is_ascii_digit() || b" []".contains(byte));
            let is_bar = |word: &str| word.len() > 1 && word.bytes().all(|byte| byte == b'-');
            only_digits && (1..top.len()).any(is_raised)
                || lower.contains('─')
                || lower.split([' ', '[', ']']).any(is_bar)
        };
        let message = "this looks like two-dimensional output, with powers or fractions on lines of their own: \
                       write the matrix with print in SymPy, lprint in Maple, or InputForm in Mathematica";
        lines.windows(2).find(is_drawn).map_or(Ok(()), |pair| Err(Fault::new(pair[0].start(), message)))
    }
}

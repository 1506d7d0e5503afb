//! Finds the matrix in a text: past declarations and assignments, and among the parts of a whole answer.

use super::outline::Outline;
use super::source::{Fault, Parsed, Span};
use crate::control::limits::{MAX_DIMENSION, MAX_ENTRIES};
use crate::control::reserve;
use crate::request::Part;
use crate::text::names::{counted, lists, quoted};

/// How statements begin that only declare names or load packages.
const DECLARATIONS: &str = "syms var with restart import from ring setring LIB clear clc Needs ClearAll";
/// The functions whose values such statements assign.
const DECLARING: &str = "symbols Symbol var OreAlgebra OrePolynomialRing PolynomialRing FractionField Frac \
    fraction_field gen gens SetOreRing diff_algebra shift_algebra skew_algebra Weyl nc_algebra";
/// The functions that print a value.
const DISPLAYS: &str = "print lprint pprint show disp";
/// The parts that stand for an answer with several matrices.
const MAIN_PARTS: [Part; 4] = [Part::Form, Part::Basis, Part::System, Part::Solution];

/// Where the text itself shows that entries are to be read in a special way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Common,
    /// Maple's `lprint`: the order of factors means nothing.
    Lprint,
    /// `3/2x2y` is 3/2·x²·y.
    Singular,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    Zero,
    One,
    Text(Span),
}

pub(super) struct Layout {
    pub rows: usize,
    pub columns: usize,
    /// Row after row.
    pub entries: Vec<Cell>,
    pub dialect: Dialect,
}

pub(super) fn too_many_entries(at: usize) -> Fault {
    Fault::limit(
        at,
        format!("the matrix is above the limit of {MAX_DIMENSION} rows or columns, or {MAX_ENTRIES} entries"),
    )
}

/// The length of Mathematica's `In[1]:=` at the start of a text, or 0.
fn input_label(text: &str) -> usize {
    let number = text.trim_ascii_start().strip_prefix("In[");
    let rest = number.and_then(|rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix("]:="));
    rest.map_or(0, |rest| text.len() - rest.len())
}

impl Layout {
    pub fn zero(at: usize, rows: usize, columns: usize) -> Parsed<Self> {
        if rows.max(columns) > MAX_DIMENSION || rows * columns > MAX_ENTRIES {
            return Err(too_many_entries(at));
        }
        reserve(rows * columns * size_of::<Cell>());
        Ok(Self { rows, columns, entries: vec![Cell::Zero; rows * columns], dialect: Dialect::Common })
    }

    pub fn transposed(self) -> Self {
        let entry = |index: usize| self.entries[index % self.rows * self.columns + index / self.rows];
        let entries = (0..self.entries.len()).map(entry).collect();
        Self { rows: self.columns, columns: self.rows, entries, ..self }
    }
}

impl Outline<'_> {
    pub fn layout(&self) -> Parsed<Layout> {
        let body = self.statement(self.after_declarations(), self.text.len());
        if body.is_empty() {
            return Err(Fault::new(self.text.len(), "the text is empty; a matrix looks like [[a, b], [c, d]]"));
        }
        let assignments = self.assignments(body)?;
        let Some(&(target, value)) = assignments.first() else { return self.matrix(body, true) };
        if let Some((rows, columns)) = self.singular_declaration(target) {
            return match assignments.get(1) {
                None => Ok(Layout { dialect: Dialect::Singular, ..self.flat(value, rows, columns)? }),
                Some((second, _)) => Err(Fault::new(second.start(), "the text holds more than one assignment")),
            };
        }
        let indexed = |&(target, value): &(Span, Span)| Some((self.index(self.head(target)?.1)?, target, value));
        match assignments.iter().map(indexed).collect::<Option<Vec<_>>>() {
            Some(entries) => self.listed_entries(&entries),
            None if assignments.len() == 1 => self.matrix(value, true),
            None => self.record(body, &assignments, false),
        }
    }

    /// A span without the signs that end a statement.
    fn statement(&self, start: usize, end: usize) -> Span {
        let text = self.text[start..end].trim_end_matches([' ', '\t', '\n', ';', ':', ',']);
        self.trimmed(start, start + text.len())
    }

    fn after_declarations(&self) -> usize {
        // Spreadsheets name their separator on a first line.
        let hint = ["sep=,\n", "sep=;\n", "sep=\t\n"].iter().find(|hint| self.text.starts_with(*hint));
        let mut start = hint.map_or_else(|| input_label(self.text), |hint| hint.len());
        for (sign, end) in self.top(Span::new(start, self.text.len())) {
            if sign == b'\n' || sign == b';' || sign == b':' && !self.text[end.end()..].starts_with(['=', '-']) {
                let statement = self.trimmed(start, end.start());
                if !statement.is_empty() && !self.is_declaration(statement) {
                    break;
                }
                start = end.end();
            }
        }
        start
    }

    fn is_declaration(&self, statement: Span) -> bool {
        let begins = |span, words| self.head(span).is_some_and(|(w, _)| lists(words, w) && !self.names.contains(&w));
        match self.split(statement, b"=")[..] {
            [target, _] if self.of(target).contains(".<") => true,
            [_, value] if begins(value, DECLARING) => true,
            _ => begins(statement, DECLARATIONS),
        }
    }

    /// The targets and values of `a = ...` and `a := ...`.
    fn assignments(&self, body: Span) -> Parsed<Vec<(Span, Span)>> {
        let (mut found, mut start): (Vec<(Span, Span)>, usize) = (Vec::new(), body.start());
        for (sign, mark) in self.top(body) {
            match sign {
                b':' if self.text[mark.end()..].starts_with('=') => {}
                b'\n' | b';' | b':' => start = mark.end(),
                b'=' => {
                    let target = self.statement(start, mark.start());
                    let name = self.of(target);
                    let is_expression = name.contains(['+', '-', '*', '^', '=']) || self.names.contains(&name);
                    if is_expression || self.head(target).is_none() {
                        let advice = "only a new name may stand before `=`; write an equation L = 0 as L alone";
                        return Err(Fault::new(mark.start(), advice));
                    }
                    match found.last_mut() {
                        Some((_, value)) => *value = self.statement(value.start(), start),
                        None if start == body.start() => {}
                        None => return Err(Fault::new(body.start(), "only declarations may precede the assignment")),
                    }
                    found.push((target, Span::new(mark.end(), body.end())));
                }
                _ => {}
            }
        }
        if let Some((target, value)) = found.last_mut() {
            *value = self.without_display(self.statement(value.start(), value.end()), *target);
        }
        Ok(found)
    }

    /// A value without a last statement that only shows it, as in `M = ...; print(M)`.
    fn without_display(&self, value: Span, target: Span) -> Span {
        let name = self.of(target).trim_start_matches("matrix ").split(['[', ' ']).next().unwrap_or_default();
        let Some((_, end)) = self.top(value).filter(|(sign, _)| b"\n;:".contains(sign)).last() else { return value };
        let last = self.text[end.end()..value.end()].trim_ascii();
        let call = last.strip_suffix(')').and_then(|call| call.split_once('('));
        match last == name || call.is_some_and(|(function, shown)| lists(DISPLAYS, function) && shown == name) {
            true => self.statement(value.start(), end.start()),
            false => value,
        }
    }

    /// The size in Singular's `matrix m[2][3]`.
    fn singular_declaration(&self, target: Span) -> Option<(usize, usize)> {
        self.head(target).filter(|&(word, _)| word == "matrix")?;
        let mut sizes = self.top(target).map(|(_, span)| self.natural(self.group(span)?.1));
        Some((sizes.next()??, sizes.next()??))
    }

    /// `m[1,1]=a`, `m[1,2]=b` and so on, as Singular prints a matrix. It lists every entry.
    fn listed_entries(&self, entries: &[((usize, usize), Span, Span)]) -> Parsed<Layout> {
        let (rows, columns) = entries.iter().fold((0, 0), |(m, n), &((i, j), ..)| (m.max(i), n.max(j)));
        let name = |target: Span| self.head(target).map(|(name, _)| name);
        if let Some((_, other, _)) = entries.iter().find(|(_, target, _)| name(*target) != name(entries[0].1)) {
            return Err(Fault::new(other.start(), "the text holds the entries of more than one matrix"));
        }
        let layout = self.sparse(entries[0].1.start(), rows, columns, 1, entries)?;
        if let Some(gap) = layout.entries.iter().position(|&cell| cell == Cell::Zero) {
            let (row, column) = (gap / columns + 1, gap % columns + 1);
            return Err(Fault::new(self.text.len(), format!("the entry in row {row} and column {column} is missing")));
        }
        Ok(Layout { dialect: Dialect::Singular, ..layout })
    }

    /// A matrix in any notation. Where it is `outermost`, it may also be a whole answer.
    pub fn matrix(&self, span: Span, outermost: bool) -> Parsed<Layout> {
        if span.is_empty() {
            return Err(Fault::new(span.start(), "expected a matrix"));
        }
        let table = self.head(span).filter(|&(name, _)| name == "table").and_then(|(_, rest)| self.group(rest));
        let fields = match (self.group(span), table.and_then(|(_, inside)| self.group(inside))) {
            (Some((b'{', inside)), _) if self.has(inside, b":") => Some((inside, b":")),
            (_, Some((_, inside))) => Some((inside, b"=")),
            _ => None,
        };
        let Some((inside, separator)) = fields.filter(|_| outermost) else {
            return self.constructor(span).unwrap_or_else(|| self.rows(span));
        };
        let field = |field: Span| match self.split(field, separator)[..] {
            [key, value] => Ok((self.unquoted(key), value)),
            _ => Err(Fault::new(field.start(), "expected a key and its value")),
        };
        self.record(span, &self.split(inside, b",").into_iter().map(field).collect::<Parsed<Vec<_>>>()?, true)
    }

    /// The main matrix among named values. Unless they are `data`, they are code and must be the parts of an answer.
    fn record(&self, whole: Span, fields: &[(Span, Span)], data: bool) -> Parsed<Layout> {
        let part = |key: Span| Part::from_name(self.of(key));
        if let Some(&(key, _)) =
            fields.iter().find(|&&(key, _)| !data && part(key).is_none() && !lists("method proved", self.of(key)))
        {
            let (name, count) = (quoted(self.of(key)), fields.len());
            let message = format!("{name} is one of {count} assignments, which are not run: keep only the matrix");
            return Err(Fault::new(key.start(), message));
        }
        let is_matrix = |&(_, value): &(Span, Span)| match self.group(value) {
            Some((b'[', inside)) => inside.is_empty() || self.of(inside).starts_with('['),
            _ => self.head(value).is_some_and(|(name, _)| name.eq_ignore_ascii_case("matrix")),
        };
        let mut matrices: Vec<(Span, Span)> = fields.iter().copied().filter(is_matrix).collect();
        let is_main = |&(key, _): &(Span, Span)| part(key).is_some_and(|part| MAIN_PARTS.contains(&part));
        if matrices.iter().any(is_main) {
            matrices.retain(is_main);
        }
        let [(key, value)] = matrices[..] else {
            let count = counted(matrices.len(), "matrix", "matrices");
            let names: String =
                matrices.iter().take(4).map(|&(key, _)| format!(", {}", quoted(self.of(key)))).collect();
            return Err(Fault::new(whole.start(), format!("the text holds {count}{names}: it must hold just one")));
        };
        let layout = self.matrix(value, false)?;
        let width = format!("{}_columns", self.of(key));
        match fields.iter().find(|&&(key, _)| self.of(key) == width).and_then(|&(_, value)| self.natural(value)) {
            Some(columns) if layout.rows == 0 => Layout::zero(value.start(), 0, columns),
            _ => Ok(layout),
        }
    }
}

//! Matrices that a function makes: `Matrix(...)` of Maple and SymPy, `matrix(...)` of SageMath, and their kin.

use super::layout::{Cell, Dialect, Layout};
use super::outline::Outline;
use super::source::{Fault, Parsed, Span};
use crate::text::names::{counted, lists, quoted};

const MATRICES: &str = "Matrix matrix ImmutableMatrix MutableMatrix MutableDenseMatrix ImmutableDenseMatrix \
    SparseMatrix MutableSparseMatrix ImmutableSparseMatrix Array array sym MatrixForm TableForm InputForm";
/// Options that do not change the entries.
const HARMLESS: &str = "datatype storage order attributes readonly sparse dtype ring base_ring immutable";

#[derive(Default)]
struct Arguments {
    sizes: Vec<usize>,
    data: Option<Span>,
    identity: bool,
    lprint: bool,
}

impl Outline<'_> {
    /// `None` unless the span is a call of such a function.
    pub fn constructor(&self, span: Span) -> Option<Parsed<Layout>> {
        let (name, mut rest) = self.head(span)?;
        if !lists(MATRICES, name) && !name.eq_ignore_ascii_case("vector") {
            return None;
        }
        let mut is_column = name == "Vector";
        for (index, column) in [("[row]", false), ("[column]", true)] {
            if self.of(rest).starts_with(index) {
                (is_column, rest) = (column, self.trimmed(rest.start() + index.len(), rest.end()));
            }
        }
        let (_, call) =
            self.top(rest).next().filter(|(sign, call)| b"([".contains(sign) && call.start() == rest.start())?;
        if call != rest {
            return Some(Err(self.after_the_matrix(self.trimmed(call.end(), rest.end()))));
        }
        let build = |mut arguments: Arguments| {
            let is_vector = name.eq_ignore_ascii_case("vector");
            if is_vector && !arguments.sizes.is_empty() {
                arguments.sizes.insert(0, 1);
            }
            let mut layout = self.built(name, span.start(), &arguments)?;
            layout.dialect = if arguments.lprint { Dialect::Lprint } else { Dialect::Common };
            Ok(if is_column && layout.rows == 1 { layout.transposed() } else { layout })
        };
        Some(self.arguments(self.group(call)?.1).and_then(build))
    }

    pub fn after_the_matrix(&self, rest: Span) -> Fault {
        let message = format!("{} follows the matrix; the text must hold one matrix alone", quoted(self.of(rest)));
        Fault::new(rest.start(), message)
    }

    fn arguments(&self, inside: Span) -> Parsed<Arguments> {
        let mut found = Arguments::default();
        for (index, argument) in self.split(inside, b",").into_iter().enumerate() {
            let unknown = || {
                Fault::new(argument.start(), format!("the argument {} is not understood", quoted(self.of(argument))))
            };
            if let [key, value] = self.split(argument, b"=")[..] {
                let setting = self.of(value).trim_matches(['[', ']', ' ', '\n', '\'']);
                match (self.of(self.unquoted(key)), setting, self.natural(value)) {
                    ("shape", "" | "rectangular", _) | ("fill", "0", _) => {}
                    ("shape", "identity", _) => found.identity = true,
                    ("nrows", _, Some(rows)) if found.sizes.is_empty() => found.sizes.push(rows),
                    ("ncols", _, Some(columns)) if found.sizes.len() == 1 => found.sizes.push(columns),
                    (key, ..) if lists(HARMLESS, key) => found.lprint |= key == "datatype" || key == "storage",
                    _ => return Err(unknown()),
                }
            } else if let Some(size) = self.natural(argument).filter(|_| found.sizes.len() < 2 && found.data.is_none())
            {
                found.sizes.push(size);
            } else if self.group(argument).is_some_and(|(sign, _)| b"([{<".contains(&sign)) && found.data.is_none() {
                found.data = Some(argument);
            } else if index > 0 || self.head(argument).is_none_or(|(name, _)| lists(MATRICES, name)) {
                // Only SageMath's first argument, the ring, is passed over.
                return Err(unknown());
            }
        }
        Ok(found)
    }

    fn built(&self, name: &str, at: usize, arguments: &Arguments) -> Parsed<Layout> {
        let size = match arguments.sizes[..] {
            [] => None,
            [rows] => Some((rows, rows)),
            [rows, columns, ..] => Some((rows, columns)),
        };
        let data = arguments.data.and_then(|data| Some((data, self.group(data)?)));
        let (data, sign, inside) = match (data, size) {
            (Some((data, (sign, inside))), _) if !inside.is_empty() && !arguments.identity => (data, sign, inside),
            (Some((data, (_, inside))), _) if !inside.is_empty() => {
                return Err(Fault::new(data.start(), "an identity matrix cannot list entries"));
            }
            (None, None) => return Err(Fault::new(at, format!("`{name}` has no list of entries"))),
            _ => {
                let (rows, columns) = size.unwrap_or((0, 0));
                let mut layout = Layout::zero(at, rows, columns)?;
                let ones = if arguments.identity { rows.min(columns) } else { 0 };
                (0..ones).for_each(|index| layout.entries[index * (columns + 1)] = Cell::One);
                return Ok(layout);
            }
        };
        if sign == b'{' && self.has(inside, b"=:") {
            return self.table(inside, size);
        }
        let layout = match (self.is_nested(inside) || sign == b'<' || self.has(inside, b";"), &arguments.sizes[..]) {
            (false, &[rows, columns]) => return self.flat(inside, rows, columns),
            (false, &[rows]) if rows > 0 => {
                return self.flat(inside, rows, self.split(inside, b",").len().div_ceil(rows));
            }
            (false, _) if name.ends_with("Matrix") && self.split(inside, b",").len() > 1 => {
                let message = "a flat list is a column in SymPy and a row in Maple: write [[a], [b]] or [[a, b]]";
                return Err(Fault::new(data.start(), message));
            }
            (false, _) if name.eq_ignore_ascii_case("vector") => {
                return self.flat(inside, 1, self.split(inside, b",").len());
            }
            _ => self.rows(data)?,
        };
        if arguments.sizes.iter().zip([layout.rows, layout.columns]).any(|(&stated, found)| stated != found) {
            let (rows, columns) = (counted(layout.rows, "row", "rows"), counted(layout.columns, "column", "columns"));
            return Err(Fault::new(data.start(), format!("the list has {rows} and {columns}, unlike the stated size")));
        }
        Ok(layout)
    }

    /// Entries separated by commas, row after row.
    pub fn flat(&self, inside: Span, rows: usize, columns: usize) -> Parsed<Layout> {
        let (mut layout, items) = (Layout::zero(inside.start(), rows, columns)?, self.split(inside, b","));
        if items.len() != layout.entries.len() {
            let found = counted(items.len(), "entry", "entries");
            return Err(Fault::new(
                inside.start(),
                format!("the list has {found}, but the size is {rows} by {columns}"),
            ));
        }
        layout.entries = items.into_iter().map(|item| Cell::Text(self.unquoted(item))).collect();
        Ok(layout)
    }

    /// Maple's `{(1, 2) = a}`, counted from 1, or Python's `{(0, 1): a}`, counted from 0.
    fn table(&self, inside: Span, size: Option<(usize, usize)>) -> Parsed<Layout> {
        let base = usize::from(self.has(inside, b"="));
        let entry = |item: Span| {
            let pair = match self.split(item, if base == 1 { b"=" } else { b":" })[..] {
                [key, value] => {
                    self.index(key).or(self.natural(key).map(|j| (base, j))).map(|index| (index, key, value))
                }
                _ => None,
            };
            pair.ok_or_else(|| Fault::new(item.start(), "expected an index and an entry, as in (1, 2) = a"))
        };
        let entries = self.split(inside, b",").into_iter().map(entry).collect::<Parsed<Vec<_>>>()?;
        let past = |index: usize| index.saturating_add(1 - base);
        let extent = entries.iter().fold((0, 0), |(m, n), &((i, j), ..)| (m.max(past(i)), n.max(past(j))));
        let (rows, columns) = size.unwrap_or(extent);
        self.sparse(inside.start(), rows, columns, base, &entries)
    }

    /// `(i, j)` or `[i, j]`.
    pub fn index(&self, span: Span) -> Option<(usize, usize)> {
        match self.split(self.group(span)?.1, b",")[..] {
            [row, column] => self.natural(row).zip(self.natural(column)),
            _ => None,
        }
    }

    /// From indices that count from `base`, each with its own text and that of its entry.
    pub fn sparse(
        &self,
        at: usize,
        rows: usize,
        columns: usize,
        base: usize,
        entries: &[((usize, usize), Span, Span)],
    ) -> Parsed<Layout> {
        let mut layout = Layout::zero(at, rows, columns)?;
        for &((row, column), key, value) in entries {
            let (row, column) = (row.wrapping_sub(base), column.wrapping_sub(base));
            if row >= rows || column >= columns {
                let message = format!("this index, counted from {base}, lies outside a matrix of {rows} by {columns}");
                return Err(Fault::new(key.start(), message));
            }
            let cell = Cell::Text(self.unquoted(value));
            if std::mem::replace(&mut layout.entries[row * columns + column], cell) != Cell::Zero {
                return Err(Fault::new(key.start(), "this entry is given twice"));
            }
        }
        Ok(layout)
    }
}

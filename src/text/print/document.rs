//! The brackets, separators and keys that each format puts around entries.

use std::io::Write;

use super::stream::Stream;
use super::style::Style;
use super::{Format, plain_text};
use crate::control::{Result, supervise};
use crate::request::{Answer, Options, Part, Value};
use crate::ring::{Matrix, Operator};

/// Columns are aligned in a matrix of at most this many entries, each of at most so many characters.
const ALIGNED_ENTRIES: usize = 10_000;
const ALIGNED_WIDTH: usize = 120;

pub(super) struct Document<'a, 'w> {
    stream: Stream<'a, 'w>,
    format: Format,
}

impl<'a, 'w> Document<'a, 'w> {
    pub fn write(
        out: &'w mut dyn Write,
        format: Format,
        options: &Options,
        content: impl FnOnce(&mut Self),
    ) -> Result<()> {
        supervise(&options.budget, || {
            Self::fill(out, format, content);
            Ok(())
        })
    }

    pub fn fill(out: &'w mut dyn Write, format: Format, content: impl FnOnce(&mut Self)) {
        let mut document = Self { stream: Stream::new(out, Style::default()), format };
        content(&mut document);
        document.stream.flush();
    }

    fn text(&mut self, text: &str) {
        self.stream.text(text);
    }

    /// Lines after the first begin with `indent`.
    pub fn matrix(&mut self, matrix: &'a Matrix, indent: &str) {
        let (rows, columns) = (matrix.rows(), matrix.columns());
        let constructor = if self.format == Format::Sage { "matrix" } else { "Matrix" };
        let array = format!("\\left(\\begin{{array}}{{{}}}\n", "c".repeat(columns.max(1)));
        let (open, row_open, between, row_close, between_rows, close) = match self.format {
            Format::Text if rows == 0 && columns > 0 => return self.text(&format!("Matrix(0, {columns}, [])")),
            Format::Maple | Format::Sage if rows * columns == 0 => {
                return self.text(&format!("{constructor}({rows}, {columns}, [])"));
            }
            Format::Json if columns > 0 => ("[", "[\"", "\", \"", "\"]", ",\n ", "]"),
            Format::Text | Format::Json => ("[", "[", ", ", "]", ",\n ", "]"),
            Format::Maple => ("Matrix([", "[", ", ", "]", ",\n        ", "])"),
            Format::Sage => ("matrix([", "[", ", ", "]", ",\n        ", "])"),
            Format::Latex => (array.as_str(), "", " & ", "", " \\\\\n", "\n\\end{array}\\right)"),
        };
        let widths = if self.format == Format::Text { column_widths(matrix) } else { None };
        self.stream.set_style(Style::new(matrix.ring(), self.format));
        self.text(open);
        for row in 0..rows {
            if row > 0 {
                self.text(between_rows);
                self.text(indent);
            }
            self.text(row_open);
            for (column, entry) in matrix.row(row).iter().enumerate() {
                self.text(if column > 0 { between } else { "" });
                match &widths {
                    Some((texts, widths)) => {
                        self.text(&format!("{:>1$}", texts[row * columns + column], widths[column]))
                    }
                    None => self.stream.operator(entry),
                }
            }
            self.text(row_close);
        }
        self.text(close);
    }

    /// One part stands alone, except in JSON. Several stand under their names, followed by the `notes`.
    pub fn answer(&mut self, answer: &'a Answer, notes: &'a [(&str, Value)]) {
        let is_json = self.format == Format::Json;
        if let Some(adjoint) = answer.matrix(Part::Adjoint).filter(|_| !is_json) {
            let mark = if self.format == Format::Latex { '%' } else { '#' };
            self.text(&format!("{mark} in the ring {}\n", adjoint.ring()));
        }
        let parts = answer.parts().map(|(part, value)| (part.name(), value));
        let fields: Vec<(&str, &Value)> = parts.chain(notes.iter().map(|(name, value)| (*name, value))).collect();
        if let ([(_, value)], false) = (&fields[..], is_json) {
            return self.value(value, "");
        }
        let (open, between, close) = match self.format {
            Format::Text => ("", "\n", ""),
            Format::Json | Format::Sage => ("{\n", ",\n", "\n}"),
            Format::Maple => ("table([\n", ",\n", "\n])"),
            Format::Latex => ("\\begin{aligned}\n", " \\\\\n", "\n\\end{aligned}"),
        };
        self.text(open);
        for (index, (name, value)) in fields.into_iter().enumerate() {
            let key = match self.format {
                Format::Text if matches!(value, Value::Matrix(_) | Value::Matrices(_)) => format!("{name} =\n"),
                Format::Text => format!("{name} = "),
                Format::Json | Format::Sage => format!("  \"{name}\": "),
                Format::Maple => format!("  \"{name}\" = "),
                Format::Latex => format!("\\text{{{}}} &= ", name.replace('_', " ")),
            };
            self.text(if index > 0 { between } else { "" });
            self.text(&key);
            let flush_left = matches!(self.format, Format::Text | Format::Latex);
            self.value(value, &" ".repeat(if flush_left { 0 } else { key.len() }));
            // An empty list of rows does not tell how long they would be.
            if let (true, Value::Matrix(matrix)) = (is_json, value)
                && matrix.rows() == 0
            {
                self.text(&format!(",\n  \"{name}_columns\": {}", matrix.columns()));
            }
        }
        if let Some(matrix) = answer.parts().find_map(|(part, _)| answer.matrix(part)).filter(|_| is_json) {
            self.text(&format!(",\n  \"ring\": \"{}\"", matrix.ring()));
        }
        self.text(close);
    }

    fn value(&mut self, value: &'a Value, indent: &str) {
        let (open, close) = if self.format == Format::Latex { ("\\left[", "\\right]") } else { ("[", "]") };
        match value {
            Value::Matrix(matrix) => self.matrix(matrix, indent),
            Value::Matrices(matrices) => {
                let indent = format!("{indent} ");
                self.text(open);
                for (index, matrix) in matrices.iter().enumerate() {
                    self.text(&if index > 0 { format!(",\n{indent}") } else { String::new() });
                    self.matrix(matrix, &indent);
                }
                self.text(close);
            }
            Value::Integer(integer) => self.text(&integer.to_string()),
            Value::Integers(integers) => {
                let integers: Vec<String> = integers.iter().map(i64::to_string).collect();
                self.text(&format!("{open}{}{close}", integers.join(", ")));
            }
            Value::Boolean(truth) => self.text(&match self.format {
                Format::Sage => if *truth { "True" } else { "False" }.to_owned(),
                Format::Latex => format!("\\text{{{truth}}}"),
                _ => truth.to_string(),
            }),
            Value::Text(text) => self.text(&string_literal(text, self.format)),
        }
    }
}

/// The text of each entry and the width of each column, if all are short.
fn column_widths(matrix: &Matrix) -> Option<(Vec<String>, Vec<usize>)> {
    if matrix.rows() < 2 || matrix.entries().len() > ALIGNED_ENTRIES {
        return None;
    }
    let short_text = |entry: &Operator| {
        let coefficients = entry.terms().iter().take(ALIGNED_WIDTH).map(|term| &term.coefficient);
        let words: usize = coefficients.map(|c| c.numerator().words() + c.denominator().words()).sum();
        let text = (words < 8 * ALIGNED_WIDTH).then(|| plain_text(matrix.ring(), |stream| stream.operator(entry)));
        text.filter(|text| text.len() <= ALIGNED_WIDTH)
    };
    let texts = matrix.entries().iter().map(short_text).collect::<Option<Vec<String>>>()?;
    let width = |column| texts.iter().skip(column).step_by(matrix.columns()).map(|text| text.chars().count()).max();
    let widths = (0..matrix.columns()).map(width).collect::<Option<_>>()?;
    Some((texts, widths))
}

/// A sentence that stays text in the format.
fn string_literal(text: &str, format: Format) -> String {
    let latex = format == Format::Latex;
    let mut literal = String::from(if latex { "\\text{" } else { "\"" });
    for c in text.chars() {
        match c {
            _ if c.is_control() => literal.push(' '),
            '"' | '\\' if !latex => literal.extend(['\\', c]),
            '{' | '}' | '_' | '#' | '$' | '%' | '&' if latex => literal.extend(['\\', c]),
            '^' | '~' if latex => literal.extend(['\\', c, '{', '}']),
            '\\' => literal += "\\textbackslash{}",
            _ => literal.push(c),
        }
    }
    literal + if latex { "}" } else { "\"" }
}

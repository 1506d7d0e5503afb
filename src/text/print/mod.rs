//! Prints matrices and answers. In every format but LaTeX, what is printed reads back.

mod decimal;
mod document;
mod stream;
mod style;

use std::fmt;
use std::io::{self, Write};

use self::document::Document;
use self::stream::Stream;
use self::style::Style;
use crate::arith::Fraction;
use crate::control::{Error, reserve};
use crate::request::{Answer, Options, Value, named_enum};
use crate::ring::{Matrix, Ring};

named_enum! {
    /// A way to print a matrix or an answer.
    Format {
        /// Rows in brackets, aligned for people.
        Text = 0, "text";
        /// JSON, where a matrix is a list of rows of strings.
        Json = 1, "json";
        /// A Maple expression.
        Maple = 2, "maple";
        /// A SageMath expression.
        Sage = 3, "sage";
        /// A LaTeX formula.
        Latex = 4, "latex";
    }
}

impl Matrix {
    /// The matrix as text, with no line break at its end. Of the options, it obeys the limits, threads and monitor.
    ///
    /// ```
    /// use ore::{Format, Matrix, Options, Ring};
    ///
    /// let matrix = Matrix::parse(&Ring::parse("QQ(n)[S; shift]")?, "[n*S + S, 0.5]", &Options::new())?;
    /// assert_eq!(matrix.format(Format::Json, &Options::new())?, r#"[["(n + 1)*S", "1/2"]]"#);
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn format(&self, format: Format, options: &Options) -> Result<String, Error> {
        gathered(|out| self.write(out, format, options))
    }

    /// Writes what [`format`](Self::format) gives, without holding it all in memory.
    /// After an error, a part of it may have been written.
    pub fn write(&self, out: &mut dyn Write, format: Format, options: &Options) -> Result<(), Error> {
        Document::write(out, format, options, |document| document.matrix(self, ""))
    }

    /// The format [`Format::Text`], within a call that is under way.
    pub(crate) fn text(&self) -> Result<String, Error> {
        gathered(|out| {
            Document::fill(out, Format::Text, |document| document.matrix(self, ""));
            Ok(())
        })
    }
}

impl Answer {
    /// All parts as text, with no line break at its end. Of the options, it obeys the limits, threads and monitor.
    /// If the task ran with [`Options::certify`], JSON also has the key `proved`.
    pub fn format(&self, format: Format, options: &Options) -> Result<String, Error> {
        gathered(|out| self.write(out, format, options))
    }

    /// Writes what [`format`](Self::format) gives, without holding it all in memory.
    /// After an error, a part of it may have been written.
    pub fn write(&self, out: &mut dyn Write, format: Format, options: &Options) -> Result<(), Error> {
        let proved = (self.certified && format == Format::Json).then(|| ("proved", Value::Boolean(self.is_proved())));
        Document::write(out, format, options, |document| document.answer(self, proved.as_slice()))
    }

    /// Writes all parts, and then `method` and `proved`. Unlike the parts, these two depend on how the work was done.
    pub fn write_report(&self, out: &mut dyn Write, format: Format, options: &Options) -> Result<(), Error> {
        let notes =
            [("method", Value::Text(self.method().name().into())), ("proved", Value::Boolean(self.is_proved()))];
        Document::write(out, format, options, |document| document.answer(self, &notes))
    }
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.format(Format::Text, &Options::new()).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.format(Format::Text, &Options::new()).map_err(|_| fmt::Error)?)
    }
}

/// Text in memory, which grows within the limits of the call.
#[derive(Default)]
struct Buffer(Vec<u8>);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        reserve(bytes.len());
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn gathered(write: impl FnOnce(&mut Buffer) -> Result<(), Error>) -> Result<String, Error> {
    let mut buffer = Buffer::default();
    write(&mut buffer)?;
    String::from_utf8(buffer.0).map_err(Error::internal)
}

/// The plain text of something small.
fn plain_text<'a>(ring: &Ring, write: impl FnOnce(&mut Stream<'a, '_>)) -> String {
    let mut bytes = Vec::new();
    let mut stream = Stream::new(&mut bytes, Style::new(ring, Format::Text));
    write(&mut stream);
    stream.flush();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// A rational function in the variables of a ring.
pub(crate) fn fraction_text(ring: &Ring, c: &Fraction) -> String {
    if c.is_zero() { "0".to_owned() } else { plain_text(ring, |stream| stream.fraction(c, true, false)) }
}

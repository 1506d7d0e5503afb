//! Reads a matrix in four steps: `encoding` decodes the bytes, `source` respells signs and drops comments,
//! `layout` finds the place of each entry, and `expression` evaluates the entries.

mod commutative;
mod constructor;
mod drawing;
mod encoding;
mod expansion;
mod expression;
mod layout;
mod lines;
mod monomial;
mod number;
mod outline;
mod plain;
mod reader;
mod rows;
mod source;
mod value;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use self::layout::{Dialect, Layout};
pub(super) use self::number::{DIGITS_AT_ONCE, power_of_five};
use self::outline::Outline;
use self::reader::Reader;
pub(super) use self::source::{Fault, Parsed, Source, Span};
use crate::arith::Fraction;
use crate::control::{Error, parallel_for_each, reserve, supervise};
use crate::request::{Options, Products};
use crate::ring::{Matrix, Operator, Ring};

impl Matrix {
    /// Reads a matrix, written as in JSON, Maple, SageMath, SymPy, Mathematica, Singular or MATLAB.
    ///
    /// Of the options, it obeys the limits, the threads, the monitor and [`Options::products`].
    ///
    /// ```
    /// use ore::{Matrix, Options, Ring};
    ///
    /// let ring = Ring::parse("QQ(t)[D; differential]")?;
    /// let plain = Matrix::parse(&ring, "[[t*D^2, 1/2], [0, D]]", &Options::new())?;
    /// assert_eq!(Matrix::parse(&ring, "{{t D², 0.5}, {0, D}}", &Options::new())?, plain);
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn parse(ring: &Ring, text: &str, options: &Options) -> Result<Self, Error> {
        supervise(&options.budget, || read_matrix(ring, text, options.products))
    }

    /// Reads a matrix from the contents of a file in UTF-8, UTF-16, UTF-32 or Windows-1252.
    pub fn parse_bytes(ring: &Ring, bytes: &[u8], options: &Options) -> Result<Self, Error> {
        supervise(&options.budget, || read_matrix(ring, &encoding::decode(bytes)?, options.products))
    }
}

pub(crate) fn read_matrix(ring: &Ring, text: &str, products: Option<Products>) -> Result<Matrix, Error> {
    let names: Vec<&str> = ring.variables().chain(ring.operators()).collect();
    if let Some(flat) = drawing::flattened(text) {
        // Places in the flattened text would mean nothing to the user.
        return read_matrix(ring, &flat, products)
            .map_err(|error| Error::new(error.status(), error.message()).at(1, 1));
    }
    let source = Source::new(text, &names)?;
    let read = || {
        let layout = Outline::new(source.text(), &names)?.layout()?;
        let products = products.or((layout.dialect == Dialect::Lprint).then_some(Products::Commutative));
        let reader = Reader::new(ring, source.text(), layout.dialect == Dialect::Singular);
        Ok(Matrix::new(ring, layout.rows, layout.columns, read_entries(&reader, &layout, products)?))
    };
    read().map_err(|fault| source.located(fault))
}

/// All entries, or the fault of the first bad one.
fn read_entries(reader: &Reader, layout: &Layout, products: Option<Products>) -> Parsed<Vec<Operator>> {
    reserve(2 * layout.entries.len() * size_of::<Operator>());
    let mut entries = vec![Operator::default(); layout.entries.len()];
    let chunk = entries.len() / 1024 + 1;
    let mut outcomes: Vec<Parsed<()>> = entries.chunks(chunk).map(|_| Ok(())).collect();
    let first_bad = AtomicUsize::new(usize::MAX);
    let chunks = entries.chunks_mut(chunk).zip(layout.entries.chunks(chunk)).zip(&mut outcomes).enumerate();
    parallel_for_each(chunks, |(index, ((entries, cells), outcome))| {
        if index < first_bad.load(Relaxed) {
            *outcome = entries.iter_mut().zip(cells).try_for_each(|(entry, cell)| {
                *entry = reader.entry(*cell, products)?;
                Ok(())
            });
        }
        if outcome.is_err() {
            first_bad.fetch_min(index, Relaxed);
        }
    });
    outcomes.into_iter().collect::<Parsed<()>>().map(|()| entries)
}

/// A rational function in the variables of a ring whose operator has no name.
pub(super) fn read_scalar(field: &Ring, text: &str, span: Span) -> Parsed<Fraction> {
    let value = Reader::new(field, text, false).entry(layout::Cell::Text(span), Some(Products::Commutative))?;
    value.as_scalar(field).ok_or_else(|| Fault::new(span.start(), "expected a rational function"))
}

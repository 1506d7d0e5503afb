//! Matrices as flat arrays, with no parsing. The layout is described at [`ore_import`].

use gmp_mpfr_sys::gmp::limb_t;
use rug::Integer;
use rug::integer::Order;

use super::arguments::{Sink, copied, items, natural, position};
use super::boundary::guard;
use super::jobs::{Output, launch};
use super::table::{self, MatrixHandle, OptionsHandle, ResultHandle, RingHandle};
use crate::arith::{Domain, Fraction, Poly};
use crate::control::limits::{MAX_DIMENSION, MAX_ENTRIES, MAX_EXPONENT};
use crate::control::{Error, Result, checkpoint, parallel_map, reserve, supervise};
use crate::ring::{Matrix, Operator, Ring, Term};

/// The rest of a caller's `monomials`, and all its `bytes`.
struct Monomials<'a> {
    domain: Domain,
    records: std::slice::ChunksExact<'a, i64>,
    bytes: &'a [u8],
}

fn records<'a>(array: &'a [i64], width: usize, name: &str) -> Result<std::slice::ChunksExact<'a, i64>> {
    if !array.len().is_multiple_of(width) {
        let length = array.len();
        return Err(Error::bad_input(format!("`{name}` has {length} integers, but in this ring a record has {width}")));
    }
    Ok(array.chunks_exact(width))
}

fn bounded(power: i64) -> Result<i64> {
    if power.unsigned_abs() > MAX_EXPONENT as u64 {
        return Err(Error::limit(format!("the exponent {power} is past the limit of {MAX_EXPONENT}")));
    }
    Ok(power)
}

impl Monomials<'_> {
    fn integer(&self, size: i64, value: i64) -> Result<Integer> {
        if size == 0 {
            return Ok(value.into());
        }
        let (size, start): (usize, usize) = (natural(size, "the size of an integer")?, natural(value, "an offset")?);
        let digits = self.bytes.get(start..).and_then(|rest| rest.get(..size));
        let digits = digits.ok_or_else(|| Error::bad_input("an integer lies past the end of `bytes`"))?;
        reserve(size.saturating_mul(2));
        let unsigned = Integer::from_digits(digits, Order::Lsf);
        Ok(if digits[size - 1] < 0x80 { unsigned } else { unsigned - (Integer::from(1) << (8 * size)) })
    }

    /// The sum of the next `count` monomials.
    fn polynomial(&mut self, count: i64) -> Result<Poly> {
        let count: usize = natural(count, "a number of monomials")?;
        if count > self.records.len() {
            return Err(Error::bad_input("`terms` calls for more monomials than `monomials` has"));
        }
        let variables = self.domain.variables;
        reserve(count.saturating_mul(96 + 8 * variables));
        let (mut exponents, mut coefficients) = (Vec::with_capacity(count * variables), Vec::with_capacity(count));
        for record in self.records.clone().take(count) {
            checkpoint(32);
            for &exponent in &record[..variables] {
                exponents.push(natural(bounded(exponent)?, "the exponent of a variable")?);
            }
            coefficients.push(self.integer(record[variables], record[variables + 1])?);
        }
        if let Some(last) = count.checked_sub(1) {
            self.records.nth(last);
        }
        Ok(self.domain.sum_of_terms(&exponents, coefficients))
    }
}

fn import(ring: &Ring, [rows, columns]: [usize; 2], terms: &[i64], monomials: &[i64], bytes: &[u8]) -> Result<Matrix> {
    if rows.max(columns) > MAX_DIMENSION || rows * columns > MAX_ENTRIES {
        let limits = format!("{MAX_DIMENSION} rows or columns and {MAX_ENTRIES} entries");
        return Err(Error::limit(format!("a matrix of size {rows} by {columns} is past the limits of {limits}")));
    }
    let (domain, operators) = (ring.domain(), ring.generators().len());
    let mut monomials = Monomials { domain, records: records(monomials, domain.variables + 2, "monomials")?, bytes };
    let mut invertible = vec![false; operators];
    reserve((rows * columns).saturating_mul(3 * size_of::<Operator>()));
    let mut entries = vec![Vec::new(); rows * columns];
    for record in records(terms, operators + 4, "terms")? {
        checkpoint(64);
        let entry = position(record[0], rows, "rows")? * columns + position(record[1], columns, "columns")?;
        let (powers, counts) = record[2..].split_at(operators);
        for (operator, &power) in powers.iter().enumerate() {
            if bounded(power)? < 0 && !std::mem::replace(&mut invertible[operator], true) {
                // This fails where the operator has no inverse.
                Operator::default().stepped(ring, operator, -1)?;
            }
        }
        let numerator = monomials.polynomial(counts[0])?;
        let denominator = if counts[1] == 0 { domain.one() } else { monomials.polynomial(counts[1])? };
        if denominator.is_zero() {
            return Err(Error::bad_input(format!("a denominator in row {}, column {} is zero", record[0], record[1])));
        }
        entries[entry].push((powers, numerator, denominator));
    }
    if monomials.records.len() > 0 {
        return Err(Error::bad_input("`monomials` has more monomials than `terms` calls for"));
    }
    let entries = parallel_map(entries.into_iter(), |terms| {
        checkpoint(8);
        Operator::from_terms(parallel_map(terms.into_iter(), |(powers, numerator, denominator)| Term {
            powers: powers.into(),
            coefficient: Fraction::new(numerator, denominator),
        }))
    });
    Ok(Matrix::new(ring, rows, columns, entries))
}

/// Calls `visit` for each monomial of a matrix, in the order of the arrays.
fn for_each_monomial(matrix: &Matrix, mut visit: impl FnMut(&[u32], &Integer)) {
    for Term { coefficient, .. } in matrix.entries().iter().flat_map(Operator::terms) {
        coefficient.numerator().terms().for_each(|(exponents, integer)| visit(exponents, integer));
        if !coefficient.is_integral() {
            coefficient.denominator().terms().for_each(|(exponents, integer)| visit(exponents, integer));
        }
    }
}

/// The bytes that an integer takes in `bytes`: none if it fits a word, and else whole words with room for the sign.
fn stored_size(integer: &Integer) -> i64 {
    if integer.to_i64().is_some() { 0 } else { (integer.significant_digits::<bool>() as i64 / 64 + 1) * 8 }
}

/// Builds a matrix from three arrays, as a job if the options say so. The matrix is ORE_PART_MAIN. Each length
/// counts the items of its array, not the records.
///
/// `terms` has one record for each term c*X^k of an entry, in any order. Like terms are added.
///
/// > row, column, the power of each operator, n, d
///
/// The numerator of c is the sum of the next n records of `monomials`, and its denominator that of the d records
/// after those, or 1 if d is 0. They need not be coprime. A power may be negative where the operator has an inverse.
///
/// `monomials` has one record for each monomial, which has an integer coefficient.
///
/// > the exponent of each variable, size, value
///
/// If `size` is 0, the coefficient is `value`. Otherwise it is the `size` bytes at offset `value` in `bytes`, in
/// two's complement with the lowest byte first.
///
/// In QQ(t)[D; differential], the 1 by 1 matrix (3*t^2 - 1)/2*D has the terms {0,0, 1, 2,1}, the monomials
/// {2, 0,3,  0, 0,-1,  0, 0,2} and no bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_import(
    ring: *const RingHandle,
    rows: i64,
    columns: i64,
    terms: *const i64,
    terms_length: i64,
    monomials: *const i64,
    monomials_length: i64,
    bytes: *const u8,
    bytes_length: i64,
    options: *const OptionsHandle,
) -> *mut ResultHandle {
    launch(options, ring.addr(), || {
        let ring = table::get(ring)?;
        let size = [natural(rows, "the number of rows")?, natural(columns, "the number of columns")?];
        // SAFETY: the caller lends three arrays of these lengths.
        let (terms, monomials, bytes) = unsafe {
            (
                copied(items(terms, terms_length, "integers in `terms`")?)?,
                copied(items(monomials, monomials_length, "integers in `monomials`")?)?,
                copied(items(bytes, bytes_length, "bytes")?)?,
            )
        };
        Ok(Box::new(move |options| {
            Ok(Output::Matrix(supervise(&options.budget, || import(&ring, size, &terms, &monomials, &bytes))?))
        }))
    })
}

/// Copies as much as fits of the array `terms` of a matrix, and returns its whole length; see ore_import(). With a
/// capacity of 0 and NULL, it only measures. Entries come row after row, and their nonzero terms by falling powers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_export_terms(matrix: *const MatrixHandle, terms: *mut i64, capacity: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller lends room for `capacity` integers.
        let (matrix, mut sink) = (table::get(matrix)?, unsafe { Sink::new(terms, capacity) }?);
        for (index, entry) in matrix.entries().iter().enumerate() {
            for Term { powers, coefficient } in entry.terms() {
                let below = if coefficient.is_integral() { 0 } else { coefficient.denominator().len() };
                sink.extend(&[index / matrix.columns(), index % matrix.columns()].map(|place| place as i64));
                sink.extend(powers);
                sink.extend(&[coefficient.numerator().len() as i64, below as i64]);
            }
        }
        Ok(sink.length())
    })
}

/// Like ore_export_terms(), for the array `monomials`. Fractions are in lowest terms, and monomials fall in
/// lexicographic order. `size` is 0 for every coefficient that fits an int64_t. Over GF(p) all lie in 1..p-1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_export_monomials(matrix: *const MatrixHandle, monomials: *mut i64, capacity: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller lends room for `capacity` integers.
        let (matrix, mut sink) = (table::get(matrix)?, unsafe { Sink::new(monomials, capacity) }?);
        let mut offset = 0;
        for_each_monomial(&matrix, |exponents, integer| {
            exponents.iter().for_each(|&exponent| sink.extend(&[exponent.into()]));
            let size = stored_size(integer);
            sink.extend(&[size, integer.to_i64().unwrap_or(offset)]);
            offset += size;
        });
        Ok(sink.length())
    })
}

/// Like ore_export_terms(), for the array `bytes`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ore_export_bytes(matrix: *const MatrixHandle, bytes: *mut u8, capacity: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller lends room for `capacity` bytes.
        let (matrix, mut sink) = (table::get(matrix)?, unsafe { Sink::new(bytes, capacity) }?);
        let mut length = 0;
        for_each_monomial(&matrix, |_, integer| {
            let size = stored_size(integer);
            length += size;
            if size == 0 || sink.is_full() {
                return;
            }
            // Negating flips every bit above the lowest one that is set.
            let (negative, mut seen) = (integer.is_negative(), false);
            for &limb in
                integer.as_limbs().iter().chain(std::iter::repeat(&0)).take(size as usize / size_of::<limb_t>())
            {
                let word = if !negative {
                    limb
                } else if seen {
                    !limb
                } else {
                    limb.wrapping_neg()
                };
                seen |= limb != 0;
                sink.extend(&word.to_le_bytes());
            }
        });
        Ok(length)
    })
}

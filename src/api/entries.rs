//! Building matrices and reading their coefficients, with no text in between.

use rug::Integer;
use rug::integer::Order;

use crate::arith::{Domain, Fraction, Poly};
use crate::control::limits::{MAX_DEGREE, MAX_DIMENSION, MAX_ENTRIES};
use crate::control::{Budget, Error, supervise};
use crate::ring::{self, Matrix, Operator, Ring};

/// An integer times a product of powers of the variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Monomial {
    /// Whether the integer is below zero.
    pub negative: bool,
    /// Its absolute value, in words of 64 bits with the lowest first.
    pub magnitude: Vec<u64>,
    /// One for each variable of the ring.
    pub exponents: Vec<u32>,
}

impl Monomial {
    /// A monomial with a small integer.
    pub fn new(integer: i64, exponents: impl Into<Vec<u32>>) -> Self {
        Self { negative: integer < 0, magnitude: vec![integer.unsigned_abs()], exponents: exponents.into() }
    }
}

/// One term (numerator/denominator)·X^powers of one entry of a matrix.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    /// The row, counted from 0.
    pub row: usize,
    /// The column, counted from 0.
    pub column: usize,
    /// One for each operator of the ring. A power may be negative where the operator has an inverse.
    pub powers: Vec<i64>,
    /// The monomials whose sum is the numerator.
    pub numerator: Vec<Monomial>,
    /// The monomials whose sum is the denominator. An empty list stands for 1.
    pub denominator: Vec<Monomial>,
}

fn require_size(rows: usize, columns: usize) -> Result<(), Error> {
    if rows.max(columns) > MAX_DIMENSION || rows * columns > MAX_ENTRIES {
        return Err(Error::limit(format!(
            "a matrix has at most {MAX_DIMENSION} rows or columns and {MAX_ENTRIES} entries, not {rows} by {columns}"
        )));
    }
    Ok(())
}

/// There must be one exponent for each of `count` names.
fn require_exponents(exponents: impl ExactSizeIterator<Item = u64>, count: usize, each: &str) -> Result<(), Error> {
    if exponents.len() != count {
        return Err(Error::bad_input(format!(
            "there must be one exponent for each {each}: {count}, not {}",
            exponents.len()
        )));
    }
    match exponents.max().filter(|&largest| largest > u64::from(MAX_DEGREE)) {
        Some(largest) => Err(Error::limit(format!("the exponent {largest} is above the limit of {MAX_DEGREE}"))),
        None => Ok(()),
    }
}

fn polynomial(domain: Domain, monomials: &[Monomial]) -> Result<Poly, Error> {
    let (mut exponents, mut integers) = (Vec::new(), Vec::new());
    for monomial in monomials {
        require_exponents(monomial.exponents.iter().map(|&e| e.into()), domain.variables, "variable")?;
        exponents.extend(&monomial.exponents);
        let magnitude = Integer::from_digits(&monomial.magnitude, Order::Lsf);
        integers.push(if monomial.negative { -magnitude } else { magnitude });
    }
    Ok(domain.sum_of_terms(&exponents, integers))
}

fn monomials(poly: &Poly) -> Vec<Monomial> {
    let monomial = |(exponents, c): (&[u32], &Integer)| Monomial {
        negative: c.is_negative(),
        magnitude: c.to_digits(Order::Lsf),
        exponents: exponents.to_vec(),
    };
    poly.terms().map(monomial).collect()
}

/// Entries and coefficients.
impl Matrix {
    /// A zero matrix.
    pub fn zero(ring: &Ring, rows: usize, columns: usize) -> Result<Self, Error> {
        Self::from_terms(ring, rows, columns, [])
    }

    /// An identity matrix.
    pub fn identity(ring: &Ring, size: usize) -> Result<Self, Error> {
        require_size(size, size)?;
        supervise(&Budget::default(), || Ok(Self::identity_of(ring, size)))
    }

    /// The sum of terms in any order. Their fractions need not be in lowest terms.
    ///
    /// ```
    /// use ore::{Matrix, Monomial, Options, Ring, Term};
    ///
    /// let ring = Ring::parse("QQ(t)[D; differential]")?;
    /// let numerator = vec![Monomial::new(3, [2]), Monomial::new(-1, [0])];
    /// let term = Term { row: 0, column: 1, powers: vec![1], numerator, denominator: vec![Monomial::new(2, [0])] };
    /// let matrix = Matrix::from_terms(&ring, 1, 2, [term.clone()])?;
    /// assert_eq!(matrix, Matrix::parse(&ring, "[[0, (3*t^2 - 1)/2*D]]", &Options::new())?);
    /// assert!(matrix.terms().eq([term]));
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn from_terms(
        ring: &Ring,
        rows: usize,
        columns: usize,
        terms: impl IntoIterator<Item = Term>,
    ) -> Result<Self, Error> {
        require_size(rows, columns)?;
        // The caller's iterator runs outside the supervision, so that its panics stay its own.
        let terms: Vec<Term> = terms.into_iter().collect();
        supervise(&Budget::default(), || {
            let (domain, mut entries) = (ring.domain(), vec![Vec::new(); rows * columns]);
            for Term { row, column, powers, numerator, denominator } in terms {
                if row >= rows || column >= columns {
                    return Err(Error::bad_input(format!(
                        "a {rows} by {columns} matrix has no entry ({row}, {column})"
                    )));
                }
                require_exponents(powers.iter().map(|power| power.unsigned_abs()), ring.operators().len(), "operator")?;
                for (operator, &power) in powers.iter().enumerate() {
                    ring.twist_towards(operator, power)?;
                }
                let denominator = if denominator.is_empty() { domain.one() } else { polynomial(domain, &denominator)? };
                if denominator.is_zero() {
                    return Err(Error::bad_input(format!("a denominator in row {row}, column {column} is zero")));
                }
                let coefficient = Fraction::new(polynomial(domain, &numerator)?, denominator);
                entries[row * columns + column].push(ring::Term { powers: powers.into(), coefficient });
            }
            Ok(Self::new(ring, rows, columns, entries.into_iter().map(Operator::from_terms).collect()))
        })
    }

    /// The nonzero terms: row after row, and in each entry by falling powers. Fractions are in lowest terms, and
    /// monomials fall in lexicographic order. Over GF(p) every integer lies between 1 and p − 1.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.entries().iter().enumerate().flat_map(move |(index, entry)| {
            entry.terms().iter().map(move |ring::Term { powers, coefficient }| Term {
                row: index / self.columns(),
                column: index % self.columns(),
                powers: powers.to_vec(),
                numerator: monomials(coefficient.numerator()),
                denominator: if coefficient.is_integral() { Vec::new() } else { monomials(&coefficient.denominator()) },
            })
        })
    }

    /// One entry, as a 1 by 1 matrix; `None` outside the matrix.
    pub fn get(&self, row: usize, column: usize) -> Option<Self> {
        self.submatrix(&[row], &[column]).ok()
    }

    /// These rows and columns, in the order given.
    pub fn submatrix(&self, rows: &[usize], columns: &[usize]) -> Result<Self, Error> {
        require_size(rows.len(), columns.len())?;
        for (indices, count, name) in [(rows, self.rows(), "row"), (columns, self.columns(), "column")] {
            if let Some(index) = indices.iter().find(|&&index| index >= count) {
                return Err(Error::bad_input(format!("a {} matrix has no {name} {index}", self.shape())));
            }
        }
        let entry = |i: usize, j: usize| self.entry(rows[i], columns[j]).clone();
        supervise(&Budget::default(), || Ok(Self::from_fn(self.ring(), rows.len(), columns.len(), entry)))
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.entries().iter().all(Operator::is_zero)
    }
}

//! FFreduce: the fraction-free recurrence for Mahler systems (Cheng 2003, chapter 3).
//!
//! Every coefficient is a minor of the striped Krylov matrix. Where that matrix holds polynomials, the recurrence
//! takes products and exact quotients alone. Otherwise the same recurrence runs on fractions.

use crate::arith::{Fraction, Poly};
use crate::control::{checkpoint, parallel_for_each, parallel_map, report, reserve};
use crate::ring::{MahlerSystem, Row, Twist};

/// The coefficients of each entry, lowest power first and with no trailing zero.
pub(super) type Entries = Vec<Vec<Fraction>>;

/// A Mahler system M of F, whose order grows one coefficient at a time.
pub(super) struct Recurrence<'a> {
    twist: &'a Twist,
    shifts: &'a [i128],
    /// The rows of [M | M·F].
    pub rows: Vec<Entries>,
    /// μ: how often each row has been the pivot.
    pub degree: Vec<usize>,
    /// The leading coefficient of each diagonal entry of M.
    lead: Fraction,
    /// Whether that is −det K*.
    pub negated: bool,
    /// Whether the Krylov matrix holds polynomials.
    integral: bool,
}

impl<'a> Recurrence<'a> {
    /// M stays a scalar multiple of a Popov matrix for the shifts, of which there is one for each row.
    pub fn new(twist: &'a Twist, input: Vec<Entries>, shifts: &'a [i128]) -> Self {
        let (count, domain) = (input.len(), twist.domain());
        let integral = twist.is_integral() && input.iter().flatten().flatten().all(Fraction::is_integral);
        let augment = |(index, row)| [Row::unit(domain, count, index).fractions(), row].concat();
        let rows = input.into_iter().enumerate().map(augment).collect();
        Self { twist, shifts, rows, degree: vec![0; count], lead: domain.one().into(), negated: false, integral }
    }

    /// One row of M·F.
    pub fn product(&self, row: usize) -> &[Vec<Fraction>] {
        &self.rows[row][self.rows.len()..]
    }

    pub fn is_in_kernel(&self, row: usize) -> bool {
        self.product(row).iter().all(Vec::is_empty)
    }

    fn residual(&self, row: usize, column: usize, power: usize) -> Option<&Fraction> {
        self.product(row)[column].get(power).filter(|c| !c.is_zero())
    }

    /// The first row of least shifted degree in which this coefficient of M·F is not zero.
    pub fn pivot(&self, column: usize, power: usize) -> Option<usize> {
        checkpoint(self.rows.len());
        let candidates = (0..self.rows.len()).filter(|&row| self.residual(row, column, power).is_some());
        candidates.min_by_key(|&row| self.degree[row] as i128 + self.shifts[row])
    }

    /// Raises the order of a column past `power`, and tells the pivot if one was needed (theorem 3.17).
    pub fn eliminate(&mut self, column: usize, power: usize) -> Option<usize> {
        let (pivot, twist) = (self.pivot(column, power)?, self.twist);
        let zero = Fraction::from(twist.domain().zero());
        let residuals: Vec<Fraction> =
            (0..self.rows.len()).map(|row| self.residual(row, column, power).unwrap_or(&zero).clone()).collect();
        let (lead, old) = (&residuals[pivot], std::mem::take(&mut self.rows[pivot]));

        let divisor = Divisor::new(&self.lead, self.integral);
        let mut entries = Vec::new();
        for (row, residual) in self.rows.iter_mut().zip(&residuals) {
            if !residual.is_zero() || *lead != self.lead {
                let factor = -residual.clone();
                entries.extend(row.iter_mut().zip(&old).map(|(entry, other)| (entry, factor.clone(), other)));
            }
        }
        parallel_for_each(entries.into_iter(), |(entry, factor, other)| {
            *entry = divisor.combination(&[(lead, entry), (&factor, other)]);
        });

        // These multiples of the other rows keep each column of M below the degree of its diagonal entry.
        let excess = |row: usize| Some((-twist.sigma(old[row].get(self.degree[row].checked_sub(1)?)?), row));
        let factors: Vec<_> = (0..self.rows.len()).filter(|&row| row != pivot).filter_map(excess).collect();
        let (derivative, divisor) = (-twist.delta(lead), Divisor::new(&twist.sigma(&self.lead), self.integral));
        self.rows[pivot] = parallel_map(old.iter().enumerate(), |(index, entry)| {
            let stepped = twist.step_fractions(entry);
            let mut terms = vec![(lead, &stepped), (&derivative, entry)];
            terms.extend(factors.iter().map(|(factor, row)| (factor, &self.rows[*row][index])));
            divisor.combination(&terms)
        });

        self.negated ^= self.degree[pivot + 1..].iter().sum::<usize>() % 2 == 1;
        self.degree[pivot] += 1;
        self.lead = lead.clone();
        Some(pivot)
    }

    /// One row of [M | M·F], with the sign for which the diagonal leads with det K*.
    pub fn signed_row(&self, row: usize) -> Row {
        let row = Row::from_fractions(self.twist.domain(), self.rows[row].clone());
        if self.negated { row.negated() } else { row }
    }
}

/// The divisor polynomial/scale, where the polynomial is expected to divide every numerator.
struct Divisor {
    polynomial: Poly,
    scale: Fraction,
}

impl Divisor {
    fn new(divisor: &Fraction, integral: bool) -> Self {
        let (numerator, one) = (divisor.numerator(), divisor.domain().one());
        // Integers and powers of variables are the usual denominators, and so may not divide. They go into the scale.
        let leading_term = || one.times_term(numerator.monomial(0), numerator.leading_coefficient());
        let content = if integral { one.clone() } else { numerator.gcd(&leading_term()) };
        Self {
            polynomial: numerator.div_exact(&content),
            scale: Fraction::new(divisor.denominator().into_owned(), content),
        }
    }

    /// Σ a·b, divided.
    fn quotient(&self, products: &[(&Fraction, &Fraction)]) -> Fraction {
        let domain = self.polynomial.domain();
        let denominators: Vec<Poly> = products.iter().map(|(a, b)| &*a.denominator() * &b.denominator()).collect();
        let common = denominators.iter().filter(|own| !own.is_one()).fold(domain.one(), |common, own| common.lcm(own));
        let sum = products.iter().zip(&denominators).fold(domain.zero(), |sum, ((a, b), own)| {
            let product = a.numerator() * b.numerator();
            (if *own == common { product } else { &product * &common.div_exact(own) }) + &sum
        });
        let quotient = match sum.divide(&self.polynomial) {
            Some(exact) => Fraction::new(exact, common),
            None => Fraction::new(sum, &common * &self.polynomial),
        };
        if self.scale.is_one() { quotient } else { &quotient * &self.scale }
    }

    /// Σ factor·entry, divided.
    fn combination(&self, terms: &[(&Fraction, &Vec<Fraction>)]) -> Vec<Fraction> {
        let terms = || terms.iter().filter(|(factor, _)| !factor.is_zero());
        let length = terms().map(|(_, entry)| entry.len()).max().unwrap_or(0);
        reserve(length * size_of::<Fraction>());
        let coefficient = |power: usize| {
            let products =
                terms().filter_map(|(factor, entry)| Some((*factor, entry.get(power).filter(|c| !c.is_zero())?)));
            match &products.collect::<Vec<_>>()[..] {
                [] => self.polynomial.domain().zero().into(),
                products => self.quotient(products),
            }
        };
        let mut entry: Vec<Fraction> = (0..length).map(coefficient).collect();
        entry.truncate(entry.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
        entry
    }
}

/// The Mahler system of the rows, to one order for each column, with one shift for each row.
pub(crate) fn mahler_system(twist: &Twist, rows: &[Row], order: &[usize], shifts: &[i128]) -> MahlerSystem {
    let mut recurrence = Recurrence::new(twist, rows.iter().map(Row::fractions).collect(), shifts);
    let mut columns: Vec<usize> = (0..order.len()).collect();
    for power in 0.. {
        // A column of M·F that is zero stays so.
        let is_zero = |column: usize| (0..rows.len()).all(|row| recurrence.product(row)[column].is_empty());
        columns.retain(|&column| power < order[column] && !is_zero(column));
        let Some(last) = columns.iter().map(|&column| order[column]).max() else { break };
        report("raising the order", power, last);
        for &column in &columns {
            recurrence.eliminate(column, power);
        }
    }
    let (basis, residual) = (0..rows.len())
        .map(|index| {
            let mut row = recurrence.signed_row(index);
            recurrence.rows[index].clear();
            let residual = row.split_off(rows.len()).without_powers(order).expect("the order is reached");
            (row, residual)
        })
        .unzip();
    MahlerSystem { basis, residual, degree: recurrence.degree }
}

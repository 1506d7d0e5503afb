//! The indicial polynomial of a square system of full rank, at one place.
//!
//! The coefficients of a series solution satisfy a recurrence system, whose matrices are polynomial in the exponent e,
//! or in qᵉ. These are EG-eliminations on its first few matrices. The kernels come from the simple transformations of
//! Mulders and Storjohann (2003), which are unimodular: so they need no constraints, and add no false exponents.

use super::standard::{Calculus, Direction, Piece};
use crate::arith::univariate::{Field, Polynomials};
use crate::control::{checkpoint, report};

type Dense<F> = Vec<<F as Field>::Element>;

/// The equation Σⱼ pⱼ(e ∓ j)·y(e ∓ j) = 0, as far as it is known. Each level pⱼ takes the exponent of its own term,
/// so that none changes when the first one is dropped.
struct Equation<F: Field> {
    /// `levels[j][column]`.
    levels: Vec<Vec<Dense<F>>>,
    /// It follows from the given equations up to this many steps further on.
    depth: usize,
}

/// For each column, the equation whose pivot lies there, and the inverse of that pivot's leading coefficient.
type Holders<F> = Vec<Option<(Equation<F>, <F as Field>::Element)>>;

pub(super) struct Indicial<E> {
    /// Monic polynomials, whose product vanishes at the first exponent of every solution.
    pub factors: Vec<Vec<E>>,
    /// How many equations beyond a term can still constrain it.
    pub depth: usize,
}

/// Every method gives `None` on meeting a zero divisor.
pub(super) struct Local<'a, F: Field> {
    pub field: &'a F,
    pub calculus: Calculus,
    pub direction: Direction,
    pub q: F::Element,
}

impl<F: Field> Local<'_, F> {
    /// From aligned rows, which `rows` gives to at least the precision asked for.
    pub fn indicial<R>(&self, rows: impl Fn(usize) -> R) -> Option<Indicial<F::Element>>
    where
        R: AsRef<[Vec<Piece<F::Element>>]>,
    {
        let mut precision = 1;
        let reduced = loop {
            report("finding exponents", precision, 0);
            let rows = rows(precision);
            let size = rows.as_ref().len();
            if let Some(reduced) =
                self.eliminate(rows.as_ref().iter().map(|row| self.equation(row, size, precision)))?
            {
                break reduced;
            }
            precision += precision.div_ceil(2);
        };
        let depth = reduced.iter().map(|equation| equation.depth).max().unwrap_or(0);
        Some(Indicial { factors: self.diagonal(reduced)?, depth })
    }

    /// factor·eᵏ, or factor·qᵉᵏ, in terms of the exponent at this level.
    fn multiplier(&self, factor: &F::Element, power: usize, level: usize) -> Dense<F> {
        let (field, offset) = (self.field, level as i64 * self.direction as i64);
        let mut monomial = field.zeros(power);
        monomial.push(factor.clone());
        match self.calculus {
            _ if power == 0 || level == 0 => monomial,
            Calculus::QShift => field.dilated(monomial, &field.raised(&self.q, offset)),
            _ => field.translated(monomial, &field.integer(offset)),
        }
    }

    fn equation(&self, row: &[Piece<F::Element>], columns: usize, precision: usize) -> Equation<F> {
        let field = self.field;
        checkpoint(8 * columns * precision);
        let mut levels = vec![vec![Vec::new(); columns]; precision];
        let times_linear =
            |poly: &Dense<F>, root: usize| field.times(&[field.integer(-(root as i64)), field.integer(1)], poly);
        for piece in row {
            // What the operators make of xᵉ. For a shift these are the terms of the binomial series.
            let mut factor = (0..piece.derivatives).fold(vec![field.integer(1)], |factor, k| times_linear(&factor, k));
            let power = if self.calculus == Calculus::QShift { piece.shifts as usize } else { 0 };
            for lag in 0..if self.calculus == Calculus::Shift && piece.shifts != 0 { precision } else { 1 } {
                if lag > 0 {
                    let inverse = field.reciprocal(&field.integer(lag as i64)).expect("the characteristic is large");
                    factor = field.times(
                        &[field.product(&field.integer(piece.shifts), &inverse)],
                        &times_linear(&factor, lag - 1),
                    );
                }
                for (level, c) in levels[lag..].iter_mut().zip(&piece.coefficients) {
                    field.add_multiple(&mut level[piece.column], c, power, &factor);
                }
            }
        }
        levels.iter_mut().flatten().for_each(|own| *own = field.trimmed(std::mem::take(own)));
        Equation { levels, depth: 0 }
    }

    /// Equations whose first level is nonsingular, or nothing if the precision runs out.
    fn eliminate(&self, given: impl ExactSizeIterator<Item = Equation<F>>) -> Option<Option<Vec<Equation<F>>>> {
        let mut holders: Holders<F> = (0..given.len()).map(|_| None).collect();
        for mut equation in given {
            while let Some(Equation { levels, depth }) = self.insert(&mut holders, equation)? {
                equation = Equation { levels: levels.into_iter().skip(1).collect(), depth: depth + 1 };
                if equation.levels.is_empty() {
                    return Some(None);
                }
            }
        }
        Some(Some(holders.into_iter().flatten().map(|(equation, _)| equation).collect()))
    }

    /// Adds an equation to those whose first levels are in weak Popov form, in as many columns as there are holders.
    /// Gives back one that has vanished there, if any.
    fn insert(&self, holders: &mut Holders<F>, mut own: Equation<F>) -> Option<Option<Equation<F>>> {
        let field = self.field;
        loop {
            let lengths = own.levels[0][..holders.len()].iter().map(Vec::len).zip(0..);
            let Some((length, column)) = lengths.max().filter(|&(length, _)| length > 0) else {
                return Some(Some(own));
            };
            let lead = &own.levels[0][column][length - 1];
            let Some((other, inverse)) =
                holders[column].as_ref().filter(|(other, _)| other.levels[0][column].len() <= length)
            else {
                let inverse = field.reciprocal(lead)?;
                let Some((displaced, _)) = holders[column].replace((own, inverse)) else { return Some(None) };
                own = displaced;
                continue;
            };
            let (factor, power) =
                (field.negative(&field.product(lead, inverse)), length - other.levels[0][column].len());
            own.levels.truncate(other.levels.len());
            own.depth = own.depth.max(other.depth);
            checkpoint(8 * own.levels.len() * holders.len());
            for (level, (entries, sources)) in own.levels.iter_mut().zip(&other.levels).enumerate() {
                let multiplier = self.multiplier(&factor, power, level);
                for (entry, source) in entries.iter_mut().zip(sources).filter(|(_, source)| !source.is_empty()) {
                    multiplier.iter().enumerate().for_each(|(k, c)| field.add_multiple(entry, c, k, source));
                    *entry = field.trimmed(std::mem::take(entry));
                }
            }
        }
    }

    /// The diagonal of a triangular form of the first levels (Mulders and Storjohann 2003, section 4).
    fn diagonal(&self, mut equations: Vec<Equation<F>>) -> Option<Vec<Dense<F>>> {
        equations.iter_mut().for_each(|equation| equation.levels.truncate(1));
        let mut factors = Vec::new();
        for last in (0..equations.len()).rev() {
            let mut holders: Holders<F> = (0..last).map(|_| None).collect();
            for equation in equations {
                if let Some(vanished) = self.insert(&mut holders, equation)? {
                    factors.push(self.field.monic(&vanished.levels[0][last])?);
                }
            }
            equations = holders.into_iter().flatten().map(|(equation, _)| equation).collect();
        }
        Some(factors)
    }
}

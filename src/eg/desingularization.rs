//! Desingularisation of recurrence systems (Abramov and Bronstein 2002, section 4.3).

use rug::Integer;

use super::elimination::{Observer, coefficient_row};
use super::{Eliminator, Vector, span};
use crate::arith::univariate::{Index, primitive_in};
use crate::arith::{Fraction, Poly};
use crate::control::{Error, Result, checkpoint};
use crate::ring::{Delta, Kind, Operator, Ring, Term};

/// How the coefficients of a ring with one shift are sequences.
pub(crate) fn index_of(ring: &Ring) -> Result<Index> {
    let refusal = |why: &str| Err(Error::unsupported(format!("this task needs {why}")));
    let (twist, domain) = (ring.twist()?, ring.domain());
    if domain.modulus != 0 {
        return refusal("characteristic 0");
    }
    let wrong_kind = || refusal("a shift of n, a q-shift, or a sigma that takes n to n + 1 and E to q*E");
    let mut index = Index { linear: None, geometric: None };
    let images = twist.images().filter(|_| *twist.derivation() == Delta::Zero).unwrap_or_default();
    let moves = |variable: usize| images[variable] != domain.variable(variable).into();
    for variable in (0..images.len()).filter(|&variable| moves(variable)) {
        let own = Fraction::from(domain.variable(variable));
        let q = &images[variable] / &own;
        if (&images[variable] - &own).is_one() && index.linear.is_none() {
            index.linear = Some(variable);
        } else if (0..images.len()).any(|other| moves(other) && q.depends_on(other)) || index.geometric.is_some() {
            return wrong_kind();
        } else {
            index.geometric = Some((variable, q));
        }
    }
    let q = if let Kind::QShift(q) = twist.kind() { Some(q) } else { index.geometric.as_ref().map(|(_, q)| q) };
    if q.is_some_and(|q| q.pow(2).is_one()) {
        return refusal("a q that is no root of unity");
    }
    if *twist.derivation() == Delta::Zero { Ok(index) } else { wrong_kind() }
}

/// An index or a bound, with room to add to it. A larger one is named as `what`.
pub(crate) fn machine_integer(value: &Integer, what: &str) -> Result<i64> {
    let fitting = value.to_i64().filter(|value| value.unsigned_abs() < 1 << 61);
    fitting.ok_or_else(|| Error::limit(format!("{what} {value} is too large to compute with")))
}

/// The row with its coefficients taken at an index, where none has a pole.
pub(crate) fn evaluated(index: &Index, row: &[Operator], n: i64) -> Vector {
    let term = |Term { powers, coefficient }: &Term| Term {
        powers: powers.clone(),
        coefficient: &index.term(coefficient.numerator(), n) / &index.term(&coefficient.denominator(), n),
    };
    row.iter().map(|entry| Operator::from_terms(entry.terms().iter().map(term).collect())).collect()
}

/// A square recurrence system with a nonsingular extreme coefficient.
/// A row may end in a further operator, which gives the right-hand side when it is applied to 1.
pub(crate) struct Desingularized {
    pub rows: Vec<Vector>,
    /// The power whose coefficient is nonsingular.
    pub edge: i64,
    /// The first index at which all rows hold; `None` for all integers.
    pub start: Option<i64>,
    /// Rows with constant coefficients, each of which holds at one index, by rising index.
    pub constraints: Vec<(i64, Vector)>,
    /// A new row at n follows from the old rows up to n + reach.
    pub reach: i64,
}

/// Keeps account of what each step loses.
struct Ledger<'a> {
    index: &'a Index,
    starts: Vec<Option<i64>>,
    reaches: Vec<i64>,
    constraints: Vec<(i64, Vector)>,
}

impl Ledger<'_> {
    fn constrain(&mut self, row: &[Operator], n: i64) {
        let row = evaluated(self.index, row, n);
        if span(&row, 0).is_some() {
            self.constraints.push((n, row));
        }
    }

    /// Lets a row hold only from a later index on.
    fn postpone(&mut self, target: usize, row: &[Operator], start: Option<i64>) {
        if let (Some(own), Some(start)) = (std::mem::replace(&mut self.starts[target], start), start) {
            (own..start).for_each(|n| self.constrain(row, n));
        }
    }
}

impl Observer for Ledger<'_> {
    /// The old row follows from the new one, except where its factor vanishes or another row does not hold yet.
    fn replacing(&mut self, target: usize, factors: &[(usize, Operator)], rows: &[Vector]) -> Result<()> {
        let start = factors.iter().filter_map(|(row, _)| self.starts[*row]).max();
        self.postpone(target, &rows[target], start);
        self.reaches[target] = factors.iter().map(|(row, _)| self.reaches[*row]).max().unwrap_or(0);
        let own = factors[factors.len() - 1].1.terms()[0].coefficient.numerator();
        for n in self.index.zeros(own).iter().filter(|&n| start.is_none_or(|start| *n >= start)) {
            self.constrain(&rows[target], machine_integer(n, "the index of a constraint")?);
        }
        Ok(())
    }

    fn shifted(&mut self, row: usize, power: i64) {
        self.starts[row] = self.starts[row].map(|start| start - power);
        self.reaches[row] += power;
    }

    /// To divide by a factor that vanishes at an integer would add an equation there.
    fn removable(&self, mut content: Poly) -> Poly {
        let (domain, zeros) = (content.domain(), self.index.zeros(&content));
        let linear = |n: &Integer| Some(domain.variable(self.index.linear?) - &domain.constant(n));
        for factor in zeros.iter().filter_map(linear) {
            while let Some(rest) = content.divide(&factor) {
                content = rest;
            }
        }
        match &self.index.geometric {
            Some((variable, _)) if !zeros.is_empty() && !self.index.zeros(&content).is_empty() => {
                content.div_exact(&primitive_in(&content, *variable))
            }
            _ => content,
        }
    }
}

impl Desingularized {
    /// The equations hold from `start` on. Each is first multiplied by its common denominator.
    pub fn new(
        eliminator: &Eliminator,
        index: &Index,
        mut rows: Vec<Vector>,
        columns: usize,
        start: Option<i64>,
    ) -> Result<Self> {
        let (starts, reaches) = (vec![start; rows.len()], vec![0; rows.len()]);
        let mut ledger = Ledger { index, starts, reaches, constraints: Vec::new() };
        let edge = eliminator.eliminate(&mut rows, columns, 0, &mut ledger)?;
        let (kept, vanished): (Vec<usize>, Vec<usize>) =
            (0..rows.len()).partition(|&row| span(&rows[row][..columns], 0).is_some());
        let mut sides = vanished.iter().flat_map(|&row| &rows[row][columns..]);
        if sides.any(|side| !Self::function(eliminator.ring, side).is_zero()) {
            return Err(Error::no_such_object("the system has no solution: its equations contradict each other"));
        }
        if kept.len() < columns {
            return Err(Self::underdetermined(columns - kept.len()));
        }
        let start = kept.iter().map(|&row| ledger.starts[row]).max().unwrap_or(start);
        kept.iter().for_each(|&row| ledger.postpone(row, &rows[row], start));
        let Ledger { mut constraints, reaches, .. } = ledger;
        checkpoint(16 * constraints.len());
        constraints.sort_by_key(|(n, _)| *n);
        let rows = kept.into_iter().map(|row| std::mem::take(&mut rows[row])).collect();
        Ok(Self { rows, edge, start, constraints, reach: reaches.into_iter().max().unwrap_or(0) })
    }

    /// The refusal of a system whose rank is below its number of unknowns.
    pub fn underdetermined(missing: usize) -> Error {
        Error::no_such_object(format!(
            "the system is underdetermined: its rank is {missing} less than the number of unknowns, \
             so it has infinitely many independent solutions"
        ))
    }

    /// The value of an operator at the constant function 1.
    pub fn function(ring: &Ring, operator: &Operator) -> Fraction {
        operator.terms().iter().fold(ring.domain().zero().into(), |sum, term| &sum + &term.coefficient)
    }

    /// The nonsingular coefficient.
    pub fn extreme_matrix(&self) -> Vec<Vector> {
        self.rows.iter().map(|row| coefficient_row(&row[..self.rows.len()], 0, self.edge)).collect()
    }
}

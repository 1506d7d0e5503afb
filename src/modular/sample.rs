//! A question, and its answer at one point modulo one prime.

use super::germs;
use super::krylov::{Monomials, mahler_sample, popov_sample};
use super::tape::{Tape, Traced};
use crate::arith::{Domain, Poly, PrimeField, Random};
use crate::ring::{Kind, Pivot, PopovProblem, Row, Twist};

/// The place of a coefficient in a row.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position {
    pub column: usize,
    pub power: usize,
}

pub(super) struct Sample {
    /// The nonzero coefficients of each row. The first is 1, so its numerator will be the row's denominator.
    /// The others follow by position.
    pub rows: Vec<Vec<(Position, Traced)>>,
    /// What the elimination found. All lucky samples agree in it.
    pub pivots: Vec<Pivot>,
    /// A determinant that is often the denominator of every row.
    pub scale: Traced,
    /// The rows of the Krylov matrix, and the greatest power of X among them.
    pub size: usize,
    pub steps: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Basis(&'a PopovProblem),
    Pivots(&'a PopovProblem),
    /// FFreduce of these rows to these orders.
    Mahler(&'a [Row], &'a [usize]),
}

pub(super) struct Question<'a> {
    pub twist: &'a Twist,
    pub goal: Goal<'a>,
    /// `None` where all coefficients are constants, which commute with X.
    monomials: Option<Monomials>,
}

impl<'a> Goal<'a> {
    pub fn rows(self) -> &'a [Row] {
        match self {
            Self::Basis(problem) | Self::Pivots(problem) => &problem.rows,
            Self::Mahler(rows, _) => rows,
        }
    }

    pub fn coefficients(self) -> impl Iterator<Item = &'a Poly> {
        self.rows().iter().flat_map(|row| &row.entries).flatten()
    }
}

impl<'a> Question<'a> {
    pub fn new(twist: &'a Twist, goal: Goal<'a>) -> Self {
        let constant = goal.coefficients().all(Poly::is_constant);
        Self { twist, goal, monomials: (!constant).then(|| Monomials::new(goal.rows())) }
    }

    pub fn domain(&self) -> Domain {
        self.twist.domain()
    }

    pub fn is_constant(&self) -> bool {
        self.monomials.is_none()
    }

    /// A tape at a random point, over the field of the question or, for QQ, modulo a random prime of 62 bits.
    pub fn random_tape(&self, random: &mut Random, recording: bool) -> Tape {
        let field = self.domain().field().unwrap_or_else(|| random.prime(62));
        self.tape(field, random, recording)
    }

    pub fn tape(&self, field: PrimeField, random: &mut Random, recording: bool) -> Tape {
        let point: Vec<u64> = (0..self.domain().variables).map(|_| 1 + random.below(field.modulus() - 1)).collect();
        Tape::new(field, &point, recording && !self.is_constant())
    }

    /// `None` where the point is seen to be unlucky.
    pub fn sample(&self, tape: &mut Tape) -> Option<Sample> {
        let rows = !matches!(self.goal, Goal::Pivots(_));
        match (self.goal, &self.monomials) {
            (Goal::Basis(problem) | Goal::Pivots(problem), None) => germs::constant_sample(problem, rows, &tape.field),
            (Goal::Basis(problem) | Goal::Pivots(problem), Some(monomials)) => {
                popov_sample(self.twist, problem, monomials, rows, tape)
            }
            (Goal::Mahler(input, order), Some(monomials)) => mahler_sample(self.twist, input, order, monomials, tape),
            (Goal::Mahler(input, order), None) => {
                let commutative = Twist::new(self.domain(), Kind::Commutative, 0).ok()?;
                mahler_sample(&commutative, input, order, &Monomials::new(input), tape)
            }
        }
    }
}

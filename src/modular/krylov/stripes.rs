//! The rows Xᵏ·Fᵢ of the striped Krylov matrix, at a point.
//!
//! They are built from the *levels* of F: level s is δˢ(F) for a derivation, and otherwise σˢ(F).

use rug::Integer;

use super::monomials::{Monomials, Recipe};
use crate::arith::{Fraction, Poly};
use crate::modular::long::{Source, is_long};
use crate::modular::sample::Position;
use crate::modular::tape::{Tape, Traced};
use crate::ring::{Delta, Row, Twist};

/// An operator at the point: the coefficients from X^low on.
#[derive(Clone, Default)]
pub(super) struct Entry {
    pub low: usize,
    pub values: Vec<Traced>,
}

impl Entry {
    fn new(low: usize, mut values: Vec<Traced>) -> Self {
        values.truncate(values.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1));
        let zeros = values.iter().take_while(|c| c.is_zero()).count();
        values.drain(..zeros);
        Self { low: if values.is_empty() { 0 } else { low + zeros }, values }
    }

    #[inline]
    pub fn at(&self, power: usize) -> Traced {
        self.values.get(power.wrapping_sub(self.low)).copied().unwrap_or_default()
    }

    pub fn end(&self) -> usize {
        self.low + self.values.len()
    }
}

/// The nonzero coefficients of a row.
pub(super) fn coefficients(row: &[Entry]) -> impl Iterator<Item = (Position, Traced)> {
    let of_entry = |(column, entry)| {
        let Entry { low, values }: &Entry = entry;
        values.iter().zip(*low..).map(move |(&value, power)| (Position { column, power }, value))
    };
    row.iter().enumerate().flat_map(of_entry).filter(|(_, value)| !value.is_zero())
}

#[derive(Default)]
struct Stripe {
    constants: Vec<Traced>,
    /// The coefficients in the rows above.
    earlier: usize,
    steps: usize,
    /// For a derivation, the levels so far. For an inner δ, entry j is Xʲ·F at the point σ^(k − j), after k steps.
    memory: Vec<Vec<Entry>>,
    /// The levels above this one vanish.
    last_level: usize,
}

pub(super) struct Stripes<'a> {
    twist: &'a Twist,
    rows: &'a [Row],
    monomials: &'a Monomials,
    stripes: Vec<Stripe>,
    /// The values of the variables, and of the monomials, at each level.
    variable_levels: Vec<Vec<Traced>>,
    monomial_levels: Vec<Vec<Traced>>,
    /// For a derivation, the next level of the variables.
    derivatives: Vec<Fraction>,
    /// For δ = c·(σ − 1), the values of c and −c at each level.
    inner_levels: Vec<[Traced; 2]>,
    binomials: Vec<Vec<Traced>>,
}

impl<'a> Stripes<'a> {
    pub fn new(twist: &'a Twist, rows: &'a [Row], monomials: &'a Monomials, tape: &mut Tape) -> Self {
        let derivatives = if let Delta::Derivation(values) = twist.derivation() { values.clone() } else { Vec::new() };
        let nilpotent = derivatives.iter().all(Fraction::is_constant);
        let mut coefficients = 0;
        let stripe = |row: &Row| {
            let polys = || row.entries.iter().flatten();
            let moving = || (0..derivatives.len()).filter(|&v| !derivatives[v].is_zero());
            let degree = polys().map(|poly| moving().map(|v| poly.degree(v) as usize).sum()).max().unwrap_or(0);
            let (mut constants, earlier) = (Vec::new(), coefficients);
            for poly in polys() {
                let given = is_long(twist, poly);
                constants
                    .extend(poly.coefficients().iter().map(|c| if given { tape.residue(c) } else { tape.constant(c) }));
                coefficients += 1;
            }
            Stripe { constants, earlier, last_level: if nilpotent { degree } else { usize::MAX }, ..Stripe::default() }
        };
        let stripes = rows.iter().map(stripe).collect();
        let (variable_levels, monomial_levels, inner_levels, binomials) = Default::default();
        Self { twist, rows, monomials, stripes, variable_levels, monomial_levels, derivatives, inner_levels, binomials }
    }

    /// The next row of a stripe, beginning with Fᵢ itself. `None` if σ or δ has a pole on the way.
    pub fn next_row(&mut self, stripe: usize, tape: &mut Tape) -> Option<Vec<Entry>> {
        let k = self.stripes[stripe].steps;
        self.stripes[stripe].steps += 1;
        match self.twist.derivation() {
            Delta::Zero => {
                let mut row = match self.stripes[stripe].memory.first() {
                    Some(unmoved) => unmoved.clone(),
                    None => self.level(stripe, k, tape)?,
                };
                if k == 0 && self.twist.is_commutative() {
                    self.stripes[stripe].memory.push(row.clone());
                }
                row.iter_mut().filter(|entry| !entry.values.is_empty()).for_each(|entry| entry.low += k);
                Some(row)
            }
            Delta::Derivation(_) => {
                if k <= self.stripes[stripe].last_level {
                    let level = self.level(stripe, k, tape)?;
                    self.stripes[stripe].memory.push(level);
                }
                Some(self.leibniz(stripe, k, tape))
            }
            Delta::Inner(_) => {
                let mut row = self.level(stripe, k, tape)?;
                for (here, [c, minus_c]) in
                    self.stripes[stripe].memory.iter_mut().zip(self.inner_levels[..k].iter().rev())
                {
                    // X·f = σ(f)·X + c·σ(f) − c·f, and `row` is `here` one level on.
                    let step = |(f, moved): (&Entry, &Entry)| {
                        let low = f.low.min(moved.low);
                        let coefficient = |j: usize| {
                            tape.dot([
                                (Traced::ONE, moved.at(j.wrapping_sub(1))),
                                (*c, moved.at(j)),
                                (*minus_c, f.at(j)),
                            ])
                        };
                        Entry::new(low, (low..=f.end().max(moved.end())).map(coefficient).collect())
                    };
                    let next = here.iter().zip(&row).map(step).collect();
                    *here = std::mem::replace(&mut row, next);
                }
                self.stripes[stripe].memory.push(row.clone());
                Some(row)
            }
        }
    }

    /// Xᵏ·f = Σ binomial(k, s)·δˢ(f)·X^(k − s).
    fn leibniz(&mut self, stripe: usize, k: usize, tape: &mut Tape) -> Vec<Entry> {
        self.extend_binomials(k, self.stripes[stripe].memory.len(), tape);
        let levels = &self.stripes[stripe].memory;
        let entry = |column: usize| {
            let depth = levels.iter().rposition(|level| !level[column].values.is_empty()).map_or(0, |last| last + 1);
            let spans = || (0..depth).map(|s| (k - s, &levels[s][column])).filter(|(_, f)| !f.values.is_empty());
            let low = spans().map(|(offset, f)| f.low + offset).min().unwrap_or(0);
            let end = spans().map(|(offset, f)| f.end() + offset).max().unwrap_or(0);
            let coefficient = |j: usize| {
                let term = |s: usize| (self.binomials[k][s], levels[s][column].at(j + s - k));
                tape.combination((k.saturating_sub(j)..depth).map(term))
            };
            Entry::new(low, (low..end).map(coefficient).collect())
        };
        (0..levels[0].len()).map(entry).collect()
    }

    fn extend_binomials(&mut self, k: usize, count: usize, tape: &mut Tape) {
        self.binomials.resize_with(self.binomials.len().max(k + 1), Vec::new);
        for s in self.binomials[k].len()..count {
            self.binomials[k].push(tape.constant(&Integer::binomial_u(k as u32, s as u32).into()));
        }
    }

    fn level(&mut self, stripe: usize, level: usize, tape: &mut Tape) -> Option<Vec<Entry>> {
        if level == self.monomial_levels.len() {
            self.add_level(tape)?;
        }
        let values = &self.monomial_levels[level];
        let mut terms = self.stripes[stripe].constants.iter().zip(&self.monomials.of_terms[stripe]);
        let mut sources = (self.stripes[stripe].earlier..).map(|coefficient| Source { coefficient, level });
        let mut value = |poly: &Poly| {
            let terms = terms.by_ref().take(poly.len()).map(|(&c, &id)| (c, values[id as usize]));
            match sources.next().filter(|_| tape.is_recording() && is_long(self.twist, poly)) {
                Some(source) => tape.given(source, terms),
                None => tape.combination(terms),
            }
        };
        let entries = self.rows[stripe].entries.iter();
        Some(entries.map(|entry| Entry::new(0, entry.iter().map(&mut value).collect())).collect())
    }

    fn add_level(&mut self, tape: &mut Tape) -> Option<()> {
        let level = self.monomial_levels.len();
        let at = |fractions: &[Fraction], point: &[Traced], tape: &mut Tape| -> Option<Vec<Traced>> {
            fractions.iter().map(|fraction| tape.fraction(fraction, point)).collect()
        };
        let variables = match (self.variable_levels.last(), self.twist.images()) {
            (None, _) => tape.point.clone(),
            (Some(previous), Some(images)) => at(images, previous, tape)?,
            (Some(_), None) => {
                if level > 1 {
                    self.derivatives = self.derivatives.iter().map(|value| self.twist.delta(value)).collect();
                }
                at(&self.derivatives, &self.variable_levels[0], tape)?
            }
        };
        if let Delta::Inner(c) = self.twist.derivation() {
            let c = tape.fraction(c, &variables)?;
            self.inner_levels.push([c, tape.neg(c)]);
        }
        let derived = level > 0 && self.twist.images().is_none();
        self.monomial_levels.push(Vec::new());
        for &recipe in &self.monomials.recipes {
            let value = match recipe {
                Recipe::One if derived => Traced::ZERO,
                Recipe::One => Traced::ONE,
                Recipe::Variable(variable) => variables[variable],
                Recipe::Product(a, b) if derived => {
                    let mut terms = Vec::new();
                    for s in (0..=level).filter(|&s| !self.monomial_levels[s][a].is_zero()).collect::<Vec<_>>() {
                        self.extend_binomials(level, s + 1, tape);
                        let product = tape.mul(self.monomial_levels[s][a], self.monomial_levels[level - s][b]);
                        terms.push((self.binomials[level][s], product));
                    }
                    tape.combination(terms)
                }
                Recipe::Product(a, b) => tape.mul(self.monomial_levels[level][a], self.monomial_levels[level][b]),
            };
            self.monomial_levels[level].push(value);
        }
        self.variable_levels.push(variables);
        Some(())
    }
}

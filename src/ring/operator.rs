//! One element of an Ore ring, as a sparse sum of terms.

use smallvec::{SmallVec, smallvec};

use super::{Delta, Ring, Twist};
use crate::arith::Fraction;
use crate::control::{Result, checkpoint};

/// coefficient·X₀^powers₀·X₁^powers₁⋯. A power is negative only in a Laurent ring, where δ = 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Term {
    pub powers: SmallVec<[i64; 1]>,
    pub coefficient: Fraction,
}

/// Nonzero terms, with their powers falling in lexicographic order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Operator(Vec<Term>);

impl Operator {
    /// The sum of terms in any order.
    pub fn from_terms(mut terms: Vec<Term>) -> Self {
        checkpoint(8 * terms.len());
        if !terms.is_sorted_by(|a, b| a.powers[..] > b.powers[..]) {
            terms.sort_by(|a, b| b.powers.cmp(&a.powers));
            if terms.windows(2).any(|pair| pair[0].powers == pair[1].powers) {
                let sum = |like: &[Term]| Term { powers: like[0].powers.clone(), coefficient: balanced_sum(like) };
                terms = terms.chunk_by(|a, b| a.powers == b.powers).map(sum).collect();
            }
        }
        terms.retain(|term| !term.coefficient.is_zero());
        Self(terms)
    }

    /// In a ring with one operator: Σ coefficientₖ·X^(lowest + k).
    pub fn from_coefficients(lowest: i64, coefficients: impl IntoIterator<Item = Fraction>) -> Self {
        let term = |(power, coefficient)| Term { powers: SmallVec::from_buf([power]), coefficient };
        let mut terms: Vec<Term> = (lowest..).zip(coefficients).filter(|(_, c)| !c.is_zero()).map(term).collect();
        terms.reverse();
        Self::from_terms(terms)
    }

    pub fn scalar(ring: &Ring, coefficient: Fraction) -> Self {
        Self::from_terms(vec![Term { powers: smallvec![0; ring.generators().len()], coefficient }])
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn into_terms(self) -> Vec<Term> {
        self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The greatest power of the first operator.
    pub fn degree(&self) -> Option<i64> {
        self.0.first().map(|term| term.powers[0])
    }

    /// The least power of the first operator.
    pub fn valuation(&self) -> Option<i64> {
        self.0.last().map(|term| term.powers[0])
    }

    /// The value of an element that is free of all operators.
    pub fn as_scalar(&self, ring: &Ring) -> Option<Fraction> {
        match &self.0[..] {
            [] => Some(ring.domain().zero().into()),
            [term] if term.powers.iter().all(|&power| power == 0) => Some(term.coefficient.clone()),
            _ => None,
        }
    }

    pub fn plus(mut self, other: Operator) -> Self {
        self.0.extend(other.0);
        Self::from_terms(self.0)
    }

    pub fn negated(self) -> Self {
        Self(self.0.into_iter().map(|term| Term { coefficient: -term.coefficient, ..term }).collect())
    }

    /// factor·self.
    pub fn scaled(&self, factor: &Fraction) -> Self {
        let scale = |term: &Term| Term { powers: term.powers.clone(), coefficient: factor * &term.coefficient };
        Self::from_terms(self.0.iter().map(scale).collect())
    }

    /// The Ore product self·other.
    pub fn times(&self, other: &Operator, ring: &Ring) -> Result<Self> {
        let mut terms = Vec::new();
        product_terms(ring, &self.0, other.clone(), 0, &mut terms)?;
        Ok(Self::from_terms(terms))
    }

    /// X^power·self, for one operator X of the ring.
    pub fn stepped(mut self, ring: &Ring, generator: usize, power: i64) -> Result<Self> {
        let Some(steps) = std::num::NonZeroU64::new(power.unsigned_abs()) else { return Ok(self) };
        let twist = &*ring.twist_towards(generator, power)?;
        // σ of a coefficient, for a term whose power rises by `steps`. Passing an earlier operator may cost a constant.
        let constants: Vec<_> =
            (0..generator).filter_map(|earlier| Some((earlier, ring.commutation(earlier, generator)?))).collect();
        let raised = |twist: &Twist, mut term: Term, steps: i64| {
            term.powers[generator] += steps;
            term.coefficient = twist.sigma(&term.coefficient);
            for (earlier, c) in &constants {
                let exponent = term.powers[*earlier].saturating_mul(steps);
                let c = if exponent < 0 { c.inverse() } else { c.clone() };
                term.coefficient = &term.coefficient * &c.pow(exponent.unsigned_abs().try_into().unwrap_or(u32::MAX));
            }
            term
        };
        let is_constant = self.0.iter().all(|term| term.coefficient.is_constant());
        if is_constant || *twist.derivation() == Delta::Zero {
            let whole = (!is_constant && steps.get() > 1).then(|| twist.sigma_power(steps.get().into()));
            return Ok(Self(
                self.0.into_iter().map(|term| raised(whole.as_ref().unwrap_or(twist), term, power)).collect(),
            ));
        }
        for _ in 0..steps.get() {
            let mut terms = Vec::with_capacity(2 * self.0.len());
            for term in self.0 {
                terms.push(Term { powers: term.powers.clone(), coefficient: twist.delta(&term.coefficient) });
                terms.push(raised(twist, term, 1));
            }
            terms.retain(|term| !term.coefficient.is_zero());
            self = Self::from_terms(terms);
        }
        Ok(self)
    }

    /// The operator applied to a function.
    pub fn applied(&self, ring: &Ring, function: &Fraction) -> Result<Fraction> {
        apply_terms(ring, &self.0, function.clone(), ring.generators().len())
    }
}

/// Σ terms(function), where only the first `generators` operators are still to be applied.
fn apply_terms(ring: &Ring, terms: &[Term], mut function: Fraction, generators: usize) -> Result<Fraction> {
    let mut sum = Fraction::from(ring.domain().zero());
    let Some(generator) = generators.checked_sub(1) else {
        return Ok(terms.iter().fold(sum, |sum, term| &sum + &(&term.coefficient * &function)));
    };
    let mut reached = 0;
    for like in by_power(terms, generator) {
        let steps = like[0].powers[generator] - reached;
        let twist = ring.twist_towards(generator, steps)?;
        if *twist.derivation() == Delta::Zero {
            function = twist.sigma_power(steps.unsigned_abs().into()).sigma(&function);
        } else {
            for _ in 0..steps {
                checkpoint(16);
                function = twist.act(&function);
                if function.is_zero() {
                    return Ok(sum);
                }
            }
        }
        reached += steps;
        sum = &sum + &apply_terms(ring, &like, function.clone(), generator)?;
    }
    Ok(sum)
}

/// The terms in groups, by rising power of one operator.
fn by_power(terms: &[Term], generator: usize) -> Vec<Vec<Term>> {
    let mut terms = terms.to_vec();
    terms.sort_by_key(|term| term.powers[generator]);
    terms.chunk_by(|a, b| a.powers[generator] == b.powers[generator]).map(<[Term]>::to_vec).collect()
}

fn balanced_sum(terms: &[Term]) -> Fraction {
    match terms {
        [only] => only.coefficient.clone(),
        _ => &balanced_sum(&terms[..terms.len() / 2]) + &balanced_sum(&terms[terms.len() / 2..]),
    }
}

/// Adds the terms of left·right, where the last `done` operators of `left` are already applied to `right`.
fn product_terms(ring: &Ring, left: &[Term], mut right: Operator, done: usize, terms: &mut Vec<Term>) -> Result<()> {
    let Some(generator) = (ring.generators().len() - done).checked_sub(1) else {
        left.iter().for_each(|term| terms.extend(right.scaled(&term.coefficient).0));
        return Ok(());
    };
    let mut reached = 0;
    for like in by_power(left, generator) {
        let power = like[0].powers[generator];
        right = right.stepped(ring, generator, power - reached)?;
        reached = power;
        product_terms(ring, &like, right.clone(), done + 1, terms)?;
    }
    Ok(())
}

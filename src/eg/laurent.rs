//! From differences and q-derivatives to plain shifts, and back.

use std::collections::HashMap;

use smallvec::{SmallVec, smallvec};

use super::{Vector, left_multiple, span};
use crate::arith::Fraction;
use crate::control::{Error, Result};
use crate::ring::{Delta, Generator, Kind, Operator, Ring, Term, Twist};

/// A power of one operator.
pub(crate) fn monomial(ring: &Ring, generator: usize, power: i64) -> Operator {
    let mut powers: SmallVec<[i64; 1]> = smallvec![0; ring.generators().len()];
    powers[generator] = power;
    Operator::from_terms(vec![Term { powers, coefficient: ring.domain().one().into() }])
}

fn raised(ring: &Ring, base: &Operator, exponent: i64) -> Result<Operator> {
    match base.terms() {
        [Term { powers, coefficient }] if coefficient.is_one() || exponent < 0 => {
            let powers = powers.iter().map(|power| power * exponent).collect();
            coefficient.is_one().then(|| Operator::from_terms(vec![Term { powers, coefficient: coefficient.clone() }]))
        }
        _ if exponent < 0 => None,
        _ => return (0..exponent).try_fold(monomial(ring, 0, 0), |power, _| base.times(&power, ring)),
    }
    .ok_or_else(|| Error::unsupported("this task does not take negative powers of the operator"))
}

/// The entries with each operator replaced by its image in `target`, which has the same coefficients.
pub(crate) fn substituted(entries: &[Operator], target: &Ring, images: &[Operator]) -> Result<Vector> {
    let mut monomials = HashMap::new();
    let mut substitute = |entry: &Operator| {
        let mut terms = Vec::new();
        for Term { powers, coefficient } in entry.terms() {
            if !monomials.contains_key(powers) {
                let multiply = |all: Operator, (base, &power)| all.times(&raised(target, base, power)?, target);
                monomials.insert(powers.clone(), images.iter().zip(powers).try_fold(monomial(target, 0, 0), multiply)?);
            }
            terms.extend(monomials[powers].scaled(coefficient).into_terms());
        }
        Ok(Operator::from_terms(terms))
    };
    entries.iter().map(&mut substitute).collect()
}

/// The isomorphism that writes each operator c·(σ − 1) by the shift σ. Derivations stay as they are.
pub(crate) struct Laurent {
    pub source: Ring,
    pub target: Ring,
    /// For each operator, the sign of the powers that the source has: −1 for a backward difference.
    pub signs: Vec<i64>,
    forward: Vector,
    /// The image of each shift, or of its inverse where the sign is −1.
    backward: Vector,
}

impl Laurent {
    pub fn new(source: &Ring) -> Result<Self> {
        let plain = |Generator { name, twist }: &Generator| {
            let kind = match (twist.kind(), twist.derivation(), twist.images()) {
                (Kind::Difference | Kind::Nabla, ..) => Kind::Shift,
                (Kind::QDifferential(q), ..) => Kind::QShift(q.clone()),
                (_, Delta::Inner(_), Some(images)) => Kind::Sigma(images.to_vec()),
                _ => return Ok(Generator { name: name.clone(), twist: twist.clone() }),
            };
            Ok(Generator { name: name.clone(), twist: Twist::new(twist.domain(), kind, twist.variable())? })
        };
        let generators = source.generators().iter().map(plain).collect::<Result<_>>()?;
        let target = Ring::new(source.variables().map(str::to_owned).collect(), generators)?;
        let one = monomial(source, 0, 0);
        let (mut signs, mut forward, mut backward) = (Vec::new(), Vec::new(), Vec::new());
        for (index, Generator { twist, .. }) in source.generators().iter().enumerate() {
            let sign = if *twist.kind() == Kind::Nabla { -1 } else { 1 };
            let (shift, own) = (monomial(&target, index, sign), monomial(source, index, 1));
            let (there, back) = match twist.derivation() {
                Delta::Inner(c) => {
                    (shift.plus(one.clone().negated()).scaled(c), own.scaled(&c.inverse()).plus(one.clone()))
                }
                _ => (shift, own),
            };
            signs.push(sign);
            forward.push(there);
            backward.push(back);
        }
        Ok(Self { source: source.clone(), target, signs, forward, backward })
    }

    pub fn forward(&self, entries: &[Operator]) -> Result<Vector> {
        if self.source == self.target {
            Ok(entries.to_vec())
        } else {
            substituted(entries, &self.target, &self.forward)
        }
    }

    /// The row times the least powers of the shifts that give it a preimage.
    pub fn with_preimage(&self, mut row: Vector) -> Result<Vector> {
        for (index, Generator { twist, .. }) in self.source.generators().iter().enumerate() {
            if let (Delta::Inner(_), Some((low, high))) = (twist.derivation(), span(&row, index)) {
                let power = if self.signs[index] > 0 { -low.min(0) } else { -high.max(0) };
                row = left_multiple(&self.target, index, power, row)?;
            }
        }
        Ok(row)
    }

    /// The preimage of entries that have one.
    pub fn backward(&self, entries: &[Operator]) -> Result<Vector> {
        if self.source == self.target {
            return Ok(entries.to_vec());
        }
        let turn = |term: &Term| {
            let powers = term.powers.iter().zip(&self.signs).map(|(power, sign)| power * sign).collect();
            Term { powers, coefficient: Fraction::clone(&term.coefficient) }
        };
        let turned: Vector =
            entries.iter().map(|e| Operator::from_terms(e.terms().iter().map(turn).collect())).collect();
        substituted(&turned, &self.source, &self.backward)
    }
}

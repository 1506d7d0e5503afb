//! Sums, products and powers of the values in an entry, under one reading of products.

use rug::Integer;

use super::commutative;
use super::expansion::{Shape, step_cost};
use super::monomial::{self, Monomial};
use super::reader::Reader;
use super::source::{Fault, Parsed};
use crate::arith::Domain;
use crate::control::checkpoint;
use crate::control::limits::MAX_EXPONENT;
use crate::request::Products;
use crate::ring::{Delta, Kind, Operator, Term};

/// A longer sum is collected into a polynomial, which takes less room.
const LONGEST_SUM: usize = 1 << 15;
/// A number with more words is multiplied only after a look at the size of the product.
const SMALL_LIMBS: usize = 4;

pub(super) enum Value {
    Monomial(Monomial),
    Monomials(Vec<Monomial>),
    Operator(Operator),
}

/// A sum that is being read.
#[derive(Default)]
pub(super) struct Sum {
    monomials: Vec<Monomial>,
    /// Sums of 2^level summands each, by falling level, so that adding n of them costs n·log n.
    partial: Vec<(u32, Operator)>,
}

impl Sum {
    pub fn is_empty(&self) -> bool {
        self.monomials.is_empty() && self.partial.is_empty()
    }

    #[inline]
    pub fn add(&mut self, value: Value, domain: Domain) {
        match value {
            Value::Monomial(monomial) => self.monomials.push(monomial),
            Value::Monomials(monomials) if self.monomials.is_empty() => self.monomials = monomials,
            Value::Monomials(monomials) => self.monomials.extend(monomials),
            Value::Operator(operator) => self.carry(operator),
        }
        if self.monomials.len() > LONGEST_SUM {
            self.collect(domain);
        }
    }

    fn collect(&mut self, domain: Domain) {
        let operator = monomial::sum(domain, &mut self.monomials);
        self.monomials.clear();
        self.carry(operator);
    }

    fn carry(&mut self, mut operator: Operator) {
        let mut level = 0;
        while let Some((_, earlier)) = self.partial.pop_if(|(own, _)| *own == level) {
            (level, operator) = (level + 1, earlier.plus(operator));
        }
        self.partial.push((level, operator));
    }

    pub fn finish(mut self, domain: Domain) -> Value {
        if self.partial.is_empty() {
            return Value::Monomials(self.monomials);
        }
        self.collect(domain);
        Value::Operator(self.partial.into_iter().rev().map(|(_, part)| part).reduce(Operator::plus).unwrap_or_default())
    }
}

impl Value {
    #[inline]
    pub fn negate(&mut self) {
        match self {
            Self::Monomial(monomial) => monomial.negative ^= true,
            Self::Monomials(monomials) => monomials.iter_mut().for_each(|monomial| monomial.negative ^= true),
            Self::Operator(operator) => *operator = std::mem::take(operator).negated(),
        }
    }

    pub fn into_operator(self, domain: Domain) -> Operator {
        match self {
            Self::Monomial(monomial) => monomial::sum(domain, &mut [monomial]),
            Self::Monomials(mut monomials) => monomial::sum(domain, &mut monomials),
            Self::Operator(operator) => operator,
        }
    }

    #[inline]
    fn monomials(&mut self) -> &mut [Monomial] {
        match self {
            Self::Monomial(monomial) => std::slice::from_mut(monomial),
            Self::Monomials(monomials) => monomials,
            Self::Operator(_) => &mut [],
        }
    }

    /// Whether the variable or operator with this index occurs.
    // Inlined into a loop, it gets a test of an absent variant's field hoisted out, which valgrind reports.
    #[inline(never)]
    pub fn has(&self, index: usize, domain: Domain) -> bool {
        match (self, index.checked_sub(domain.variables)) {
            (Self::Monomial(monomial), _) => monomial.exponents[index] != 0,
            (Self::Monomials(monomials), _) => monomials.iter().any(|monomial| monomial.exponents[index] != 0),
            (Self::Operator(own), Some(operator)) => own.terms().iter().any(|term| term.powers[operator] != 0),
            (Self::Operator(own), None) => own.terms().iter().any(|term| term.coefficient.depends_on(index)),
        }
    }
}

pub(super) struct Arithmetic<'a> {
    pub reader: &'a Reader<'a>,
    products: Products,
    /// Where the first product stands whose factors may not commute.
    pub doubt: Option<usize>,
}

impl<'a> Arithmetic<'a> {
    pub fn new(reader: &'a Reader<'a>, products: Products) -> Self {
        Self { reader, products, doubt: None }
    }

    /// Whether left·right needs the rule of the ring under this reading.
    #[inline]
    fn is_twisted(&mut self, at: usize, left: &Value, right: &Value) -> bool {
        let domain = self.reader.domain;
        let clashes = self.reader.obstacles.iter().enumerate().any(|(operator, obstacles)| {
            !obstacles.is_empty()
                && left.has(domain.variables + operator, domain)
                && obstacles.iter().any(|&index| right.has(index, domain))
        });
        if clashes {
            self.doubt.get_or_insert(at);
        }
        clashes && self.products == Products::Ore
    }

    #[inline]
    pub fn multiply(&mut self, at: usize, left: &mut Value, mut right: Value) -> Parsed<()> {
        let domain = self.reader.domain;
        let twisted = self.is_twisted(at, left, &right);
        if !twisted {
            // The product is formed in the longer factor.
            if matches!(left, Value::Monomial(_)) && !matches!(right, Value::Monomial(_)) {
                std::mem::swap(left, &mut right);
            }
            if let (Value::Monomial(_) | Value::Monomials(_), Value::Monomial(factor)) = (&*left, &right) {
                let monomials = left.monomials();
                checkpoint(16 * monomials.len());
                if factor.limbs() > SMALL_LIMBS {
                    self.reader.allowance.spend(at, (8 * factor.limbs() * (monomials.len().max(1) - 1)) as f64)?;
                }
                let fits = monomials.iter_mut().all(|monomial| monomial.multiply(factor, domain.modulus));
                return if fits { Ok(()) } else { Err(Fault::huge_exponent(at)) };
            }
        }
        let first = std::mem::replace(left, Value::Monomials(Vec::new())).into_operator(domain);
        if let (false, Value::Monomial(factor)) = (twisted, &right)
            && let Some(powers) = factor.operators_alone(domain)
        {
            let mut terms = first.into_terms();
            checkpoint(8 * terms.len());
            for (own, &more) in terms.iter_mut().flat_map(|term| term.powers.iter_mut().zip(powers)) {
                *own += i64::from(more);
                if own.abs() > i64::from(MAX_EXPONENT) {
                    return Err(Fault::huge_exponent(at));
                }
            }
            *left = Value::Operator(Operator::from_terms(terms));
            return Ok(());
        }
        *left = Value::Operator(self.product(at, first, &right.into_operator(domain), twisted)?);
        Ok(())
    }

    fn product(&self, at: usize, left: Operator, right: &Operator, twisted: bool) -> Parsed<Operator> {
        let Reader { ring, allowance, .. } = self.reader;
        let (first, second) = (Shape::of(ring, &left), Shape::of(ring, right));
        let mut moved = second.clone();
        if twisted {
            // A trial with the highest powers, one step at a time, tells the cost before it is too late.
            let mut trial = right.clone();
            for (index, generator) in ring.generators().iter().enumerate() {
                let powers = left.terms().iter().map(|term| term.powers[index]);
                let power = powers.max_by_key(|power| power.abs()).unwrap_or(0);
                // Any power of a shift is one substitution.
                let stride = if *generator.twist.kind() == Kind::Shift && power != 0 { power } else { power.signum() };
                for _ in 0..power.checked_div(stride).unwrap_or(0) {
                    allowance.spend(at, step_cost(&generator.twist, &trial) * (1.0 + (stride.abs() as f64).log2()))?;
                    trial = trial.stepped(ring, index, stride).map_err(|error| Fault::at(at, error))?;
                }
            }
            moved = Shape::of(ring, &trial);
        }
        allowance.spend(at, first.times(&moved).bytes() - first.bytes() - second.bytes())?;
        let product = match twisted {
            true => left.times(right, ring).map_err(|error| Fault::at(at, error))?,
            false => commutative::product(self.reader.domain, left, right),
        };
        Shape::of(ring, &product).check_exponents(at).map(|()| product)
    }

    pub fn invert(&mut self, at: usize, value: &mut Value) -> Parsed<()> {
        let Reader { ring, domain, .. } = *self.reader;
        let zero = || match domain.modulus {
            0 => Fault::new(at, "division by zero"),
            p => Fault::new(at, format!("division by zero: the divisor vanishes modulo {p}")),
        };
        let mut operators =
            ring.generators().iter().enumerate().filter(|(g, _)| value.has(domain.variables + g, domain));
        let lasting =
            operators.find(|(_, own)| *own.twist.derivation() != Delta::Zero || own.twist.inverse_sigma().is_none());
        if lasting.is_none()
            && let Value::Monomial(monomial) = value
            && self.commutes_within(monomial)
        {
            return (!monomial.is_zero()).then(|| monomial.invert()).ok_or_else(zero);
        }
        let operator = std::mem::replace(value, Value::Monomials(Vec::new())).into_operator(domain);
        let inverse = match operator.terms() {
            [] => return Err(zero()),
            [term] if lasting.is_none() || operator.as_scalar(ring).is_some() => Term {
                powers: term.powers.iter().map(|power| -power).collect(),
                coefficient: term.coefficient.inverse(),
            },
            [_] => return Err(Fault::new(at, "an operator of this ring has no inverse, so it cannot be a divisor")),
            _ => return Err(Fault::new(at, "a sum with an operator in it has no inverse, so it cannot be a divisor")),
        };
        *value = Value::Operator(Operator::from_terms(vec![inverse]));
        if self.is_twisted(at, value, value) {
            // The inverse of c·X^k is a multiple of the commutative one, by whatever makes the product 1.
            let guess = std::mem::replace(value, Value::Monomials(Vec::new())).into_operator(domain);
            let unit = self.product(at, guess.clone(), &operator, true)?.as_scalar(ring).ok_or_else(zero)?;
            *value = Value::Operator(guess.scaled(&unit.inverse()));
        }
        Ok(())
    }

    fn commutes_within(&self, monomial: &Monomial) -> bool {
        let operators = self.reader.obstacles.iter().zip(&monomial.exponents[self.reader.domain.variables..]);
        operators
            .filter(|&(_, &power)| power != 0)
            .all(|(others, _)| others.iter().all(|&i| monomial.exponents[i] == 0))
    }

    pub fn raise(&mut self, at: usize, value: &mut Value, exponent: i32) -> Parsed<()> {
        let Reader { ring, domain, ref allowance, .. } = *self.reader;
        if exponent < 0 {
            self.invert(at, value)?;
        }
        let n = exponent.unsigned_abs();
        if n == 1 {
            return Ok(());
        }
        let twisted = n > 1 && self.is_twisted(at, value, value);
        if !twisted && let Value::Monomial(monomial) = value {
            monomial.negative &= n % 2 == 1;
            for e in &mut monomial.exponents {
                *e = e
                    .checked_mul(n as i32)
                    .filter(|e| e.unsigned_abs() <= MAX_EXPONENT as u32)
                    .ok_or_else(|| Fault::huge_exponent(at))?;
            }
            for number in monomial.numerator.iter_mut().chain(&mut monomial.denominator) {
                if domain.modulus == 0 && *number > 1 {
                    allowance.spend(at, number.significant_digits::<bool>() as f64 * f64::from(n) / 8.0)?;
                }
                let power = domain.constant(std::mem::take(number)).pow(n);
                *number = power.coefficients().first().cloned().unwrap_or_else(Integer::new);
            }
            return Ok(());
        }
        let base = std::mem::replace(value, Value::Monomials(Vec::new())).into_operator(domain);
        let (shape, mut power) = (Shape::of(ring, &base), Operator::scalar(ring, domain.one().into()));
        shape.power(n).check_exponents(at)?;
        allowance.spend(at, shape.power(n).bytes() - shape.bytes())?;
        if twisted || n == 0 {
            for _ in 0..n {
                power = self.product(at, base.clone(), &power, true)?;
            }
        } else {
            power = commutative::power(domain, &base, n);
        }
        *value = Value::Operator(power);
        Ok(())
    }
}

//! What all entries of a text share: the names of the ring, and the choice between the two readings of a product.

use rug::Integer;

use super::expansion::Allowance;
use super::expression::evaluate;
use super::layout::Cell;
use super::source::{Fault, Parsed};
use super::value::Arithmetic;
use crate::arith::{Domain, Fraction};
use crate::request::Products;
use crate::ring::{Delta, Generator, Operator, Ring};
use crate::text::description::described;
use crate::text::names::{name_length, quoted, respelled};

pub(super) struct Reader<'a> {
    pub ring: &'a Ring,
    pub domain: Domain,
    pub text: &'a str,
    /// The variables, then the operators.
    pub names: Vec<&'a str>,
    /// Whether `x2y` is x²·y, as in Singular.
    pub short_monomials: bool,
    /// For each operator, the variables and earlier operators that it may not commute with.
    pub obstacles: Vec<Vec<usize>>,
    pub allowance: Allowance,
}

impl<'a> Reader<'a> {
    pub fn new(ring: &'a Ring, text: &'a str, singular: bool) -> Self {
        let (domain, generators) = (ring.domain(), ring.generators());
        let names: Vec<&str> = ring.variables().chain(ring.operators()).collect();
        let obstacles = |(index, Generator { twist, .. }): (usize, &Generator)| {
            let moves = |&v: &usize| {
                twist.images().is_some_and(|images| images[v] != Fraction::from(domain.variable(v)))
                    || matches!(twist.derivation(), Delta::Derivation(values) if !values[v].is_zero())
            };
            let rivals = (0..index).filter(|&other| generators[other].twist.variable() == twist.variable());
            let rivals = rivals.filter(|_| !twist.is_commutative()).map(|other| domain.variables + other);
            (0..domain.variables).filter(moves).chain(rivals).collect()
        };
        Self {
            ring,
            domain,
            text,
            short_monomials: singular && names.iter().all(|name| name.len() == 1),
            names,
            obstacles: generators.iter().enumerate().map(obstacles).collect(),
            allowance: Allowance::new(text),
        }
    }

    /// Without `products`, an entry whose two readings differ is refused.
    pub fn entry(&self, cell: Cell, products: Option<Products>) -> Parsed<Operator> {
        let span = match cell {
            Cell::Zero => return Ok(Operator::default()),
            Cell::One => return Ok(Operator::scalar(self.ring, self.domain.one().into())),
            Cell::Text(span) => span,
        };
        let mut first = Arithmetic::new(self, products.unwrap_or(Products::Commutative));
        let value = evaluate(&mut first, span)?;
        match first.doubt {
            Some(at) if products.is_none() && evaluate(&mut Arithmetic::new(self, Products::Ore), span)? != value => {
                let message = "an operator stands left of a factor that it does not commute with, and systems differ \
                               on what that means: pass --products ore for the Ore product, where D*t is t*D + 1, or \
                               --products commutative for text from Maple or ore_algebra, where D*t is t*D";
                Err(Fault::new(at, message))
            }
            _ => Ok(value),
        }
    }

    /// The index of a name among the variables and operators.
    #[inline]
    pub fn position(&self, name: &str) -> Option<usize> {
        let is_same = |own: &&str| own.len() == name.len() && own.bytes().zip(name.bytes()).all(|(a, b)| a == b);
        self.names.iter().position(is_same).filter(|_| !name.is_empty())
    }

    /// The index of a name in any of its spellings.
    #[inline]
    pub fn find(&self, name: &str) -> Option<usize> {
        self.position(name).or_else(|| self.position(respelled(name)?))
    }

    /// A number that is not negative, as an element of the field.
    #[inline]
    pub fn reduced(&self, number: Integer) -> Integer {
        match self.domain.modulus {
            p if p == 0 || number.to_u64().is_some_and(|small| small < p) => number,
            p => number % p,
        }
    }

    /// Refuses a name that the ring lacks, with the likeliest remedy.
    pub fn unknown(&self, at: usize, name: &str) -> Fault {
        let (shown, ring) = (quoted(name), self.ring);
        let after = &self.text[at + name.len()..];
        let known = || self.names.iter().filter(|own| !own.is_empty());
        let is_factor = |rest: &str| known().any(|own| *own == rest) || rest.bytes().all(|byte| byte.is_ascii_digit());
        let guess = known().find_map(|own| match name.strip_prefix(own) {
            _ if own.eq_ignore_ascii_case(name) => Some((*own).to_owned()),
            Some(rest) if is_factor(rest) => {
                Some(format!("{own}{}{rest}", if name_length(rest) > 0 { '*' } else { '^' }))
            }
            _ => None,
        });
        let guess = guess.map(|guess| format!("did you mean {}? Otherwise ", quoted(&guess))).unwrap_or_default();
        let message = if after.starts_with(['(', '[']) && guess.is_empty() {
            format!(
                "{shown} is used as a function or with an index, but coefficients are rational functions; \
                 give it a plain name as a variable of the ring, with its rule, as in QQ(x,e)[D; delta x=1, e=e]"
            )
        } else if self.names.last() == Some(&"") {
            format!("unknown name {shown}: {guess}list it among the variables, as in QQ(x,q)[Q; qshift q]")
        } else if name.len() > 40 {
            format!("unknown name {shown}: the ring is {ring}")
        } else {
            let wider = described(ring, Some(name));
            let operator = ring.operators().next().unwrap_or_default();
            let renamed = described(ring, None).replacen(&format!("[{operator}"), &format!("[{name}"), 1);
            let is_operator = name.starts_with(char::is_uppercase) && !self.has_name(operator);
            let other = if is_operator { format!(", and {renamed} as the operator") } else { String::new() };
            format!(
                "unknown name {shown} in the ring {ring}: {guess}the ring {wider} would hold it as a parameter{other}"
            )
        };
        Fault::new(at, message)
    }

    fn has_name(&self, name: &str) -> bool {
        self.text.split(|c: char| !c.is_alphanumeric() && c != '_').take(1 << 20).any(|word| word == name)
    }
}

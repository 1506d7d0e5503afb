//! Ring descriptions, such as `QQ(t)[D; differential]`.

use std::fmt;
use std::str::FromStr;

use super::names::{name_length, quoted};
use super::print::fraction_text;
use super::read::{Fault, Parsed, Source, Span, read_scalar};
use crate::arith::{Domain, Fraction, is_prime};
use crate::control::limits::{MAX_EXPONENT, MAX_NAME_LENGTH, MAX_NAMES};
use crate::control::{Budget, Error, supervise};
use crate::ring::{Generator, Kind, Ring, Twist};

const KINDS: &str = "differential, euler, shift, difference, nabla, qshift, qdifferential, mahler, sigma and delta";

impl Ring {
    /// Reads a description. Spaces, and the letter case of keywords, do not matter.
    ///
    /// ```
    /// let ring = ore::Ring::parse("qq(x, q) [Q; QShift q]")?;
    /// assert_eq!(ring.to_string(), "QQ(x,q)[Q; qshift q]");
    /// # Ok::<(), ore::Error>(())
    /// ```
    pub fn parse(description: &str) -> Result<Self, Error> {
        supervise(&Budget::default(), || {
            let source = Source::new(description, &[])?;
            Description { text: source.text(), at: 0, names: 0 }.ring().map_err(|fault| source.located(fault))
        })
    }
}

impl FromStr for Ring {
    type Err = Error;

    fn from_str(description: &str) -> Result<Self, Error> {
        Self::parse(description)
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&described(self, None))
    }
}

/// The description of a ring, perhaps with one more parameter.
pub(super) fn described(ring: &Ring, parameter: Option<&str>) -> String {
    let variables: Vec<&str> = ring.variables().chain(parameter).collect();
    let mut text = match ring.characteristic() {
        0 => "QQ".to_owned(),
        p => format!("GF({p})"),
    };
    if !variables.is_empty() {
        text += &format!("({})", variables.join(","));
    }
    for Generator { name, twist } in ring.generators() {
        let listed = |values: &[Fraction]| {
            let pairs = variables.iter().zip(values).map(|(name, c)| format!("{name}={}", fraction_text(ring, c)));
            pairs.collect::<Vec<_>>().join(", ")
        };
        let on = || if twist.variable() == 0 { String::new() } else { format!(" on {}", variables[twist.variable()]) };
        text += &match twist.kind() {
            Kind::Commutative => format!("[{name}]"),
            Kind::Differential => format!("[{name}; differential{}]", on()),
            Kind::Euler => format!("[{name}; euler{}]", on()),
            Kind::Shift => format!("[{name}; shift{}]", on()),
            Kind::Difference => format!("[{name}; difference{}]", on()),
            Kind::Nabla => format!("[{name}; nabla{}]", on()),
            Kind::QShift(q) => format!("[{name}; qshift {}{}]", fraction_text(ring, q), on()),
            Kind::QDifferential(q) => format!("[{name}; qdifferential {}{}]", fraction_text(ring, q), on()),
            Kind::Mahler(power) => format!("[{name}; mahler {power}{}]", on()),
            Kind::Sigma(images) => format!("[{name}; sigma {}]", listed(images)),
            Kind::Delta(values) => format!("[{name}; delta {}]", listed(values)),
        };
    }
    text
}

struct Description<'a> {
    text: &'a str,
    at: usize,
    names: usize,
}

impl<'a> Description<'a> {
    /// The rest of the text, after any spaces.
    fn rest(&mut self) -> &'a str {
        self.at = self.text.len() - self.text[self.at..].trim_ascii_start().len();
        &self.text[self.at..]
    }

    fn accept(&mut self, sign: char) -> bool {
        self.rest().starts_with(sign).then(|| self.at += 1).is_some()
    }

    fn expected(&mut self, what: &str) -> Fault {
        let found = match self.rest() {
            "" => "the end".to_owned(),
            rest => quoted(rest),
        };
        Fault::new(self.at, format!("expected {what} but found {found}; a ring looks like QQ(t)[D; differential]"))
    }

    fn expect(&mut self, sign: char) -> Parsed<()> {
        if self.accept(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        self.at += name_length(rest);
        &rest[..name_length(rest)]
    }

    fn new_name(&mut self) -> Parsed<String> {
        self.names += 1;
        match self.word() {
            "" => Err(self.expected("a name")),
            name if name.len() > MAX_NAME_LENGTH => {
                Err(Fault::limit(self.at - name.len(), format!("a name may have at most {MAX_NAME_LENGTH} bytes")))
            }
            _ if self.names > MAX_NAMES => {
                Err(Fault::limit(self.at, format!("a ring may have at most {MAX_NAMES} variables and operators")))
            }
            name => Ok(name.to_owned()),
        }
    }

    fn digits(&mut self, what: &str) -> Parsed<(usize, Option<u64>)> {
        let digits = self.rest().bytes().take_while(u8::is_ascii_digit).count();
        if digits == 0 {
            return Err(self.expected(what));
        }
        self.at += digits;
        Ok((self.at - digits, self.text[self.at - digits..self.at].parse().ok()))
    }

    fn ring(mut self) -> Parsed<Ring> {
        let modulus = self.field()?;
        let mut variables = Vec::new();
        if self.accept('(') {
            while !self.accept(')') {
                variables.push(self.new_name()?);
                if !self.accept(',') && !self.rest().starts_with(')') {
                    return Err(self.expected("`,` or `)`"));
                }
            }
        }
        let domain = Domain { modulus, variables: variables.len() };
        let assemble = |at, generators| Ring::new(variables.clone(), generators).map_err(|error| Fault::at(at, error));
        // Coefficients are read in a commutative ring whose operator has a name that no text can hold.
        let twist = Twist::new(domain, Kind::Commutative, 0).map_err(|error| Fault::at(0, error))?;
        let field = assemble(self.at, vec![Generator { name: String::new(), twist }])?;
        let (mut generators, mut start) = (Vec::new(), 0);
        while generators.is_empty() || !self.rest().is_empty() {
            self.expect('[')?;
            start = self.at;
            let name = self.new_name()?;
            let (kind, variable) = match self.accept(';') || self.accept(',') || self.accept(':') {
                true => self.kind(&field)?,
                false => (Kind::Commutative, 0),
            };
            self.expect(']')?;
            let twist = Twist::new(domain, kind, variable).map_err(|error| Fault::at(start, error))?;
            generators.push(Generator { name, twist });
        }
        assemble(start, generators)
    }

    /// The characteristic.
    fn field(&mut self) -> Parsed<u64> {
        let start = self.text.len() - self.rest().len();
        match self.word().to_ascii_uppercase().as_str() {
            "QQ" | "Q" | "ℚ" => Ok(0),
            "GF" => {
                self.expect('(')?;
                let (at, p) = self.digits("a prime")?;
                let p = p.filter(|&p| p < 1 << 63).ok_or_else(|| Fault::new(at, "the prime must be below 2^63"))?;
                if !is_prime(p) || self.rest().starts_with(['^', '*']) {
                    return Err(Fault::new(at, "the p of GF(p) must be a prime, written in digits"));
                }
                self.expect(')').map(|()| p)
            }
            _ => {
                self.at = start;
                Err(self.expected("the field QQ or GF(p)"))
            }
        }
    }

    /// The kind of an operator, and the variable that it acts on.
    fn kind(&mut self, field: &Ring) -> Parsed<(Kind, usize)> {
        let start = self.text.len() - self.rest().len();
        let letters = |this: &mut Self| {
            let length = this.rest().bytes().take_while(u8::is_ascii_alphabetic).count();
            this.at += length;
            this.text[this.at - length..this.at].to_ascii_lowercase()
        };
        let mut keyword = letters(self);
        if keyword == "q" {
            let _ = self.accept('-') || self.accept('_');
            keyword += &letters(self);
        }
        let domain = field.domain();
        let kind = match keyword.as_str() {
            "commutative" => return Ok((Kind::Commutative, 0)),
            "differential" => Kind::Differential,
            "euler" => Kind::Euler,
            "shift" => Kind::Shift,
            "difference" => Kind::Difference,
            "nabla" => Kind::Nabla,
            "qshift" => Kind::QShift(self.scalar(field, "q, a number or a parameter")?),
            "qdifferential" => Kind::QDifferential(self.scalar(field, "q, a number or a parameter")?),
            "mahler" => {
                let (at, power) = self.digits("the exponent of the Mahler operator")?;
                let power = power.filter(|&power| power <= MAX_EXPONENT as u64);
                Kind::Mahler(power.ok_or_else(|| Fault::huge_exponent(at))? as u32)
            }
            "sigma" => return Ok((Kind::Sigma(self.images(field, |v| domain.variable(v).into())?), 0)),
            "delta" => return Ok((Kind::Delta(self.images(field, |_| domain.zero().into())?), 0)),
            _ => {
                let found = quoted(self.text[start..].split(']').next().unwrap_or_default());
                return Err(Fault::new(start, format!("{found} is no kind of operator; the kinds are {KINDS}")));
            }
        };
        if !self.at_on() {
            return Ok((kind, 0));
        }
        self.word();
        Ok((kind, self.variable(field)?))
    }

    /// Whether `on`, a name and `]` come next.
    fn at_on(&mut self) -> bool {
        let (word, after) = self.rest().split_at(name_length(self.rest()));
        let (name, after) = after.trim_ascii_start().split_at(name_length(after.trim_ascii_start()));
        word.eq_ignore_ascii_case("on") && !name.is_empty() && after.trim_ascii_start().starts_with(']')
    }

    fn variable(&mut self, field: &Ring) -> Parsed<usize> {
        let name = self.word();
        field.variables().position(|own| own == name).ok_or_else(|| match name {
            "" => self.expected("a variable"),
            _ => Fault::new(
                self.at - name.len(),
                format!("{} is not among the variables; list it in the parentheses after the field", quoted(name)),
            ),
        })
    }

    /// A rational function, which ends before `,`, `]` or `on`.
    fn scalar(&mut self, field: &Ring, what: &str) -> Parsed<Fraction> {
        self.accept('=');
        let start = self.text.len() - self.rest().len();
        while !self.rest().is_empty() && !self.rest().starts_with([',', ';', ']']) && !self.at_on() {
            if self.word().is_empty() {
                self.at += self.rest().chars().next().map_or(0, char::len_utf8);
            }
        }
        if self.at == start {
            return Err(self.expected(what));
        }
        read_scalar(field, self.text, Span::new(start, self.at))
    }

    /// `x=..., y=...`, for any of the variables.
    fn images(&mut self, field: &Ring, default: impl Fn(usize) -> Fraction) -> Parsed<Vec<Fraction>> {
        let mut images = vec![None; field.variables().len()];
        loop {
            let (start, variable) = (self.text.len() - self.rest().len(), self.variable(field)?);
            self.expect('=')?;
            if images[variable].replace(self.scalar(field, "a rational function")?).is_some() {
                return Err(Fault::new(start, "this variable is listed twice"));
            }
            if !(self.accept(',') || self.accept(';')) || self.rest().starts_with(']') {
                return Ok(images.into_iter().enumerate().map(|(v, c)| c.unwrap_or_else(|| default(v))).collect());
            }
        }
    }
}

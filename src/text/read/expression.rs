//! The grammar of an entry. Open parentheses are kept in a list, since the caller's stack may be small.

use super::monomial::Monomial;
use super::number::{Cursor, integer, small_exponent};
use super::plain;
use super::source::{Fault, Parsed, Span};
use super::value::{Arithmetic, Sum, Value};
use crate::control::checkpoint;
use crate::control::limits::{MAX_EXPONENT, MAX_NESTING};
use crate::ring::Operator;
use crate::text::names::{name_length, quoted};

/// What an open bracket belongs to.
#[derive(Default)]
enum Call {
    #[default]
    Parentheses,
    /// Maple's `OrePoly(c0, c1, ...)`: the terms so far, and their number.
    OrePoly(Box<Sum>, i32),
    /// `Rational(a, b)`, with `a` once it is read.
    Rational(Option<Box<Value>>),
}

/// The state of one pair of brackets, or of the whole entry.
#[derive(Default)]
struct Frame {
    call: Call,
    closer: u8,
    sum: Sum,
    product: Option<Value>,
    negative: bool,
    /// Whether the next factor divides. It stays set until the sign after that factor is read.
    dividing: bool,
    /// Where the sign before the next factor stands.
    sign_at: usize,
}

pub(super) fn evaluate(arithmetic: &mut Arithmetic, span: Span) -> Parsed<Operator> {
    if span.is_empty() {
        return Err(Fault::new(span.start(), "an entry is missing here; write 0 for a zero entry"));
    }
    let cursor = Cursor { text: &arithmetic.reader.text[..span.end()], at: span.start() };
    if let Some(operator) = plain::ordered_sum(arithmetic.reader, cursor.clone()) {
        return Ok(operator);
    }
    Parser { arithmetic, cursor, frame: Frame::default(), outer: Vec::new() }.entry()
}

struct Parser<'a, 'r> {
    arithmetic: &'a mut Arithmetic<'r>,
    cursor: Cursor<'r>,
    frame: Frame,
    outer: Vec<Frame>,
}

impl Parser<'_, '_> {
    fn entry(mut self) -> Parsed<Operator> {
        let domain = self.arithmetic.reader.domain;
        loop {
            if self.frame.product.is_none() {
                self.plain_terms();
            }
            let mut value = self.operand()?;
            // Each turn takes in one factor. A closing bracket makes its contents the next one.
            loop {
                checkpoint(32);
                let at = self.cursor.at;
                if let Some(exponent) = self.cursor.exponent()? {
                    self.arithmetic.raise(at, &mut value, exponent)?;
                }
                if self.frame.dividing {
                    self.arithmetic.invert(self.frame.sign_at, &mut value)?;
                }
                match &mut self.frame.product {
                    Some(product) => self.arithmetic.multiply(self.frame.sign_at, product, value)?,
                    empty => *empty = Some(value),
                }
                let (end, sign) = (self.cursor.at, self.cursor.peek());
                let divided = std::mem::replace(&mut self.frame.dividing, sign == b'/');
                self.frame.sign_at = self.cursor.at;
                match sign {
                    b'*' | b'/' => self.cursor.at += 1,
                    b'+' | b'-' => {
                        let term = self.term();
                        self.frame.sum.add(term, domain);
                    }
                    b',' if !matches!(self.frame.call, Call::Parentheses) => self.argument()?,
                    0 if self.cursor.at == self.cursor.text.len() && self.outer.is_empty() => {
                        return Ok(self.total().into_operator(domain));
                    }
                    _ if sign == self.frame.closer && !self.outer.is_empty() => {
                        value = self.close()?;
                        continue;
                    }
                    _ => self.implicit_product(divided && end == self.cursor.at)?,
                }
                break;
            }
        }
    }

    /// Takes in the terms such as `- 3*t^2*D` that come next, as far as another sign follows each. Long texts consist
    /// of little else, and these need no arithmetic.
    #[inline]
    fn plain_terms(&mut self) {
        loop {
            checkpoint(64);
            let start = self.cursor.at;
            let term = plain::term(self.arithmetic.reader, &mut self.cursor);
            match term.filter(|_| matches!(self.cursor.peek(), b'+' | b'-')) {
                Some(monomial) => self.frame.sum.add(Value::Monomial(monomial), self.arithmetic.reader.domain),
                None => return self.cursor.at = start,
            }
        }
    }

    #[inline]
    fn term(&mut self) -> Value {
        let mut term = self.frame.product.take().expect("a factor was read");
        if std::mem::take(&mut self.frame.negative) {
            term.negate();
        }
        term
    }

    #[inline]
    fn total(&mut self) -> Value {
        let (term, domain) = (self.term(), self.arithmetic.reader.domain);
        if self.frame.sum.is_empty() {
            return term;
        }
        self.frame.sum.add(term, domain);
        std::mem::take(&mut self.frame.sum).finish(domain)
    }

    /// Checks that a factor follows another without a sign, and that this can mean only one thing.
    fn implicit_product(&mut self, after_divisor: bool) -> Parsed<()> {
        let (at, sign) = (self.cursor.at, self.cursor.byte(0));
        if sign != b'(' && name_length(&self.cursor.text[at..]) == 0 {
            return Err(match sign {
                b'0'..=b'9' => Fault::new(at, "a sign or a comma is missing before this number"),
                _ if self.outer.is_empty() => self.cursor.expected("one of + - * / ^, or the end of the entry"),
                _ => self.cursor.expected(&format!("one of + - * / ^ {}", char::from(self.frame.closer))),
            });
        }
        if after_divisor && !self.arithmetic.reader.short_monomials {
            return Err(Fault::new(at, "a/bc could be (a/b)*c or a/(b*c): write `*` or parentheses"));
        }
        Ok(())
    }

    /// Passes a comma, or the closing bracket, of a call.
    fn argument(&mut self) -> Parsed<()> {
        let (at, reader, mut value) = (self.cursor.at, self.arithmetic.reader, self.total());
        self.cursor.at += 1;
        match &mut self.frame.call {
            Call::OrePoly(_, _) if value.has(reader.domain.variables, reader.domain) => {
                return Err(Fault::new(at, "a coefficient of `OrePoly` must be free of the operator"));
            }
            Call::OrePoly(_, MAX_EXPONENT) => return Err(Fault::huge_exponent(at)),
            Call::OrePoly(sum, count) => {
                let mut power = Monomial::one(reader.names.len());
                power.exponents[reader.domain.variables] = *count;
                self.arithmetic.multiply(at, &mut value, Value::Monomial(power))?;
                sum.add(value, reader.domain);
                *count += 1;
            }
            Call::Rational(numerator @ None) => *numerator = Some(Box::new(value)),
            _ => return Err(Fault::new(at, "`Rational` takes two numbers")),
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self) -> Parsed<Value> {
        let at = self.cursor.at;
        let value = match &mut self.frame.call {
            Call::Parentheses | Call::Rational(None) => self.total(),
            Call::Rational(Some(numerator)) => {
                let mut quotient = std::mem::replace(&mut **numerator, Value::Monomials(Vec::new()));
                let mut divisor = self.total();
                self.arithmetic.invert(at, &mut divisor)?;
                self.arithmetic.multiply(at, &mut quotient, divisor)?;
                quotient
            }
            Call::OrePoly(..) => {
                self.argument()?;
                let Call::OrePoly(sum, _) = std::mem::take(&mut self.frame.call) else { unreachable!() };
                sum.finish(self.arithmetic.reader.domain)
            }
        };
        self.cursor.at = at + 1;
        self.frame = self.outer.pop().expect("a bracket is open");
        Ok(value)
    }

    #[inline]
    fn open(&mut self, call: Call) -> Parsed<()> {
        if self.outer.len() == MAX_NESTING {
            return Err(Fault::deep_nesting(self.cursor.at));
        }
        let closer = if self.cursor.byte(0) == b'(' { b')' } else { b']' };
        self.cursor.at += 1;
        self.outer.push(std::mem::replace(&mut self.frame, Frame { call, closer, ..Frame::default() }));
        Ok(())
    }

    /// Passes signs and opening brackets, and reads a number or a name.
    #[inline]
    fn operand(&mut self) -> Parsed<Value> {
        loop {
            checkpoint(4);
            match self.cursor.peek() {
                sign @ (b'+' | b'-') => {
                    self.frame.negative ^= sign == b'-';
                    self.cursor.at += 1;
                }
                b'(' => match self.number_in_parentheses() {
                    Some(value) => return Ok(value),
                    None => self.open(Call::Parentheses)?,
                },
                b'0'..=b'9' => return self.number(),
                b'.' if self.cursor.byte(1).is_ascii_digit() => return self.number(),
                _ => {
                    if let Some(value) = self.name()? {
                        return Ok(value);
                    }
                }
            }
        }
    }

    #[inline]
    fn whole_number(&self, digits: &[u8]) -> Monomial {
        let reader = self.arithmetic.reader;
        Monomial { numerator: Some(reader.reduced(integer(digits))), ..Monomial::one(reader.names.len()) }
    }

    /// `(12)` and `(-12)`, which programs write for every coefficient, need no frame.
    #[inline]
    fn number_in_parentheses(&mut self) -> Option<Value> {
        let (start, negative) = (self.cursor.at, self.cursor.byte(1) == b'-');
        self.cursor.at += 1 + usize::from(negative);
        let digits = self.cursor.digits();
        if digits.is_empty() || self.cursor.byte(0) != b')' {
            self.cursor.at = start;
            return None;
        }
        self.cursor.at += 1;
        Some(Value::Monomial(Monomial { negative, ..self.whole_number(digits) }))
    }

    #[inline]
    fn number(&mut self) -> Parsed<Value> {
        let (start, whole) = (self.cursor.at, self.cursor.digits());
        match self.cursor.byte(0) {
            b'.' | b'e' | b'E' | b'*' if self.cursor.byte(0) != b'*' || self.cursor.byte(1) == b'^' => {
                self.decimal(start, whole)
            }
            _ => Ok(Value::Monomial(self.whole_number(whole))),
        }
    }

    /// `1.25`, `1.25e-3`, or Mathematica's `1.25*^-3`, exactly.
    fn decimal(&mut self, start: usize, whole: &[u8]) -> Parsed<Value> {
        let (cursor, reader) = (&mut self.cursor, self.arithmetic.reader);
        let mut fraction = &[][..];
        if cursor.byte(0) == b'.' {
            cursor.at += 1;
            fraction = cursor.digits();
        }
        let marker = match (cursor.byte(0), cursor.byte(1)) {
            (b'e' | b'E', _) => 1,
            (b'*', b'^') => 2,
            _ => 0,
        };
        let (mut scale, signed) = (0, usize::from(matches!(cursor.byte(marker), b'+' | b'-')));
        if marker > 0 && cursor.byte(marker + signed).is_ascii_digit() {
            let (rest, first) = (&cursor.text[cursor.at..], cursor.at + marker);
            if marker == 1 && [1, name_length(rest)].iter().any(|&length| reader.find(&rest[..length]).is_some()) {
                let message =
                    format!("{} could be a power of ten or a name of the ring: write `*`", quoted(&rest[..1]));
                return Err(Fault::new(cursor.at, message));
            }
            cursor.at = first + signed;
            cursor.digits();
            scale = cursor.text[first..cursor.at].parse::<i32>().map_err(|_| Fault::huge_exponent(first))?;
        }
        // The fraction is in lowest terms at 2 and 5, so that 1.5 is a number also in GF(5).
        let (digits, scale) = ([whole, fraction].concat(), i64::from(scale) - fraction.len() as i64);
        if scale.abs() > i64::from(MAX_EXPONENT) {
            return Err(Fault::huge_exponent(start));
        }
        let (mut number, mut powers) = (integer(&digits), [(2u32, scale), (5, scale)]);
        for (prime, power) in powers.iter_mut().filter(|(prime, _)| u64::from(*prime) == reader.domain.modulus) {
            *power = if number.is_zero() { 0 } else { *power + i64::from(number.remove_factor_mut(&(*prime).into())) };
        }
        let constant = |number: rug::Integer| {
            let numerator = Some(reader.reduced(number));
            Value::Monomial(Monomial { numerator, ..Monomial::one(reader.names.len()) })
        };
        let mut value = constant(number);
        for (prime, power) in powers {
            let mut factor = constant(prime.into());
            self.arithmetic.raise(start, &mut factor, power.min(MAX_EXPONENT.into()) as i32)?;
            self.arithmetic.multiply(start, &mut value, factor)?;
        }
        Ok(value)
    }

    /// A name of the ring, or `None` after the opening bracket of a function.
    #[inline]
    fn name(&mut self) -> Parsed<Option<Value>> {
        let (reader, start) = (self.arithmetic.reader, self.cursor.at);
        let rest = &self.cursor.text[start..];
        let (name, after) = rest.split_at(name_length(rest));
        if name.is_empty() {
            return Err(self.cursor.expected("a number, a name or `(`"));
        }
        let Some(index) = reader.find(name) else { return self.other_name(name, after) };
        if let Some(inside) = after.strip_prefix('(')
            && let (argument @ 1.., true) = (name_length(inside), inside[name_length(inside)..].starts_with(')'))
        {
            let call = quoted(&rest[..name.len() + argument + 2]);
            return Err(Fault::new(start, format!("{call} could be a function or a product: write `*` for a product")));
        }
        self.cursor.at += name.len();
        let mut monomial = Monomial::one(reader.names.len());
        monomial.exponents[index] = 1;
        // A plain power of a name needs no arithmetic.
        let end = self.cursor.at;
        match self.cursor.exponent()? {
            Some(exponent @ 0..) => monomial.exponents[index] = exponent,
            _ => self.cursor.at = end,
        }
        Ok(Some(Value::Monomial(monomial)))
    }

    #[cold]
    fn other_name(&mut self, name: &str, after: &str) -> Parsed<Option<Value>> {
        let (reader, start) = (self.arithmetic.reader, self.cursor.at);
        let call = match name {
            _ if !after.trim_ascii_start().starts_with(['(', '[']) => None,
            "OrePoly" if reader.obstacles.len() == 1 => Some(Call::OrePoly(Box::default(), 0)),
            "Rational" => Some(Call::Rational(None)),
            "Integer" | "sym" | "QQ" | "ZZ" => Some(Call::Parentheses),
            "S" if after.starts_with('(')
                && after[1..].trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(")/") =>
            {
                Some(Call::Parentheses)
            }
            _ => None,
        };
        if let Some(call) = call {
            self.cursor.at += name.len();
            self.cursor.peek();
            return self.open(call).map(|()| None);
        }
        let index = name.get(..1).filter(|_| reader.short_monomials).and_then(|letter| reader.find(letter));
        let index = index.ok_or_else(|| reader.unknown(start, name))?;
        self.cursor.at += 1;
        let mut monomial = Monomial::one(reader.names.len());
        monomial.exponents[index] = match self.cursor.digits() {
            [] => 1,
            digits => small_exponent(digits).ok_or_else(|| Fault::huge_exponent(start))?,
        };
        Ok(Some(Value::Monomial(monomial)))
    }
}

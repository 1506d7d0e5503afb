//! Exact division of polynomials.

use std::collections::BTreeMap;

use rug::Integer;
use smallvec::SmallVec;

use super::Poly;
use super::kronecker::Layout;
use super::product::LONGEST_PACKING;
use crate::arith::dense;
use crate::control::checkpoint;

impl Poly {
    /// The quotient by a known divisor.
    pub fn div_exact(&self, divisor: &Poly) -> Poly {
        self.divide(divisor).expect("the division is exact")
    }

    /// The quotient by a nonzero polynomial, if that divides `self`.
    pub fn divide(&self, divisor: &Poly) -> Option<Poly> {
        assert!(!divisor.is_zero());
        if self.is_zero() || divisor.is_one() {
            return Some(self.clone());
        }
        let degrees = self.degrees();
        let room: Vec<u32> =
            degrees.iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b)).collect::<Option<_>>()?;
        let layout = Layout::new(degrees, 16 * self.len()).filter(|_| divisor.len() > 1);
        // Within the box, division of the numbered monomials is division of the polynomials.
        let fits = |quotient: &Poly| quotient.degrees().iter().zip(&room).all(|(degree, room)| degree <= room);
        match (layout, self.domain.field()) {
            (Some(layout), Some(field)) => {
                let [f, g] = [self, divisor].map(|poly| layout.spread(poly, Integer::to_u64_wrapping));
                let (quotient, rest) = dense::div_rem(&field, f, &g);
                let quotient = self.domain.fill_box(&layout.sides, quotient.into_iter().map(Integer::from));
                (rest.is_empty() && fits(&quotient)).then_some(quotient)
            }
            (Some(layout), None) if divisor.len() > 3 && self.len() > divisor.len() + 2 => {
                let width = (self.bits().max(divisor.bits()) + 40).div_ceil(64);
                if layout.size * width > LONGEST_PACKING / 2 {
                    return self.long_division(divisor, &room);
                }
                checkpoint(128 * layout.size * width);
                let (packed, rest) = layout.pack(self, width).div_rem(layout.pack(divisor, width));
                if !rest.is_zero() {
                    return None;
                }
                let quotient = layout.unpack(self.domain, &packed, width);
                let whole = packed.significant_digits::<u64>() < layout.size * width;
                let no_overflow = quotient.bits() + divisor.bits() + divisor.len().ilog2() as usize + 2 <= 64 * width;
                if fits(&quotient) && (whole && no_overflow || &quotient * divisor == *self) {
                    return Some(quotient);
                }
                self.long_division(divisor, &room)
            }
            _ => self.long_division(divisor, &room),
        }
    }

    /// `room` bounds the degrees of the quotient.
    fn long_division(&self, divisor: &Poly, room: &[u32]) -> Option<Poly> {
        type Monomial = SmallVec<[u32; 4]>;
        let lead = divisor.leading_coefficient();
        let inverse = self.domain.field().map(|field| field.inv(lead.to_u64_wrapping()));
        let mut quotient = self.domain.zero();
        let mut dividend = self.terms().peekable();
        // What the quotient so far adds to the terms that are still to come.
        let mut pending = BTreeMap::<Monomial, Integer>::new();
        loop {
            let top = pending.last_key_value().map(|(monomial, _)| &monomial[..]);
            let (mut monomial, mut c) = match dividend.next_if(|&(monomial, _)| Some(monomial) >= top) {
                Some((monomial, c)) => (Monomial::from(monomial), pending.remove(monomial).unwrap_or_default() + c),
                None => match pending.pop_last() {
                    Some(term) => term,
                    None => return Some(quotient),
                },
            };
            if !self.domain.normalize(&mut c) {
                continue;
            }
            for ((e, &less), &room) in monomial.iter_mut().zip(divisor.monomial(0)).zip(room) {
                *e = e.checked_sub(less).filter(|&e| e <= room)?;
            }
            checkpoint(16 + c.as_limbs().len() * lead.as_limbs().len());
            if let Some(inverse) = inverse {
                c *= inverse;
                self.domain.normalize(&mut c);
            } else {
                let (whole, rest) = <(Integer, Integer)>::from(c.div_rem_ref(lead));
                c = rest.is_zero().then_some(whole)?;
            }
            for (other, d) in divisor.terms().skip(1) {
                checkpoint(32 + c.as_limbs().len() * d.as_limbs().len());
                *pending.entry(monomial.iter().zip(other).map(|(a, b)| a + b).collect()).or_default() -= &c * d;
            }
            quotient.push(&monomial, c);
        }
    }
}

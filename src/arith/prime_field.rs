//! GF(p) for a prime below 2^63, one element at a time.

use rug::Integer;

use super::vector::VectorField;

/// The field GF(p). Elements are the words `0..p`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PrimeField {
    p: u64,
    /// Leading zeros of p; at least 1.
    shift: u32,
    /// ⌊(2^128 − 1) / (p·2^shift)⌋ − 2^64 (Möller and Granlund 2011, section 3).
    reciprocal: u64,
}

impl PrimeField {
    pub fn new(p: u64) -> Self {
        assert!((2..1 << 63).contains(&p));
        let shift = p.leading_zeros();
        Self { p, shift, reciprocal: (u128::MAX / u128::from(p << shift)) as u64 }
    }

    #[inline]
    pub fn modulus(&self) -> u64 {
        self.p
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        let sum = a + b;
        sum.min(sum.wrapping_sub(self.p))
    }

    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `value` modulo p, for `value < p·2^64`.
    #[inline]
    pub fn reduce_wide(&self, value: u128) -> u64 {
        let (divisor, value) = (self.p << self.shift, value << self.shift);
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = if rest > estimate as u64 { rest.wrapping_add(divisor) } else { rest };
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    /// Any `value` modulo p.
    #[inline]
    pub fn reduce_double(&self, value: u128) -> u64 {
        if value >> 64 < u128::from(self.p) {
            return self.reduce_wide(value);
        }
        self.reduce_wide(u128::from(self.reduce_wide(value >> 64)) << 64 | u128::from(value as u64))
    }

    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.mul_add(a, b, 0)
    }

    /// a·b + c.
    #[inline]
    pub fn mul_add(&self, a: u64, b: u64, c: u64) -> u64 {
        self.reduce_wide(u128::from(a) * u128::from(b) + u128::from(c))
    }

    /// `target += factor·source`, over the shorter of the two.
    pub fn add_scaled(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        self.add_multiple(target, self.factor(factor), source);
    }

    pub fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of a nonzero element.
    pub fn inv(&self, a: u64) -> u64 {
        debug_assert!(a != 0);
        let (mut r, mut next_r, mut t, mut next_t) = (self.p, a, 0i64, 1i64);
        while next_r != 0 {
            let quotient = r / next_r;
            (r, next_r) = (next_r, r % next_r);
            (t, next_t) = (next_t, t.wrapping_sub((quotient as i64).wrapping_mul(next_t)));
        }
        if t < 0 { self.p - t.unsigned_abs() } else { t as u64 }
    }

    pub fn reduce(&self, value: &Integer) -> u64 {
        let step = |rest: u64, &limb| self.reduce_wide(u128::from(rest) << 64 | u128::from(limb));
        let magnitude = match *value.as_limbs() {
            [small] if small < self.p => small,
            ref limbs if limbs.len() < 12 => limbs.iter().rev().fold(0, step),
            ref limbs => self.reduce_long(limbs),
        };
        if value.is_negative() { self.neg(magnitude) } else { magnitude }
    }

    /// Horner's rule on blocks of limbs, in which the products by the powers of 2^64 do not wait for one another.
    fn reduce_long(&self, limbs: &[u64]) -> u64 {
        const LONGEST_BLOCK: usize = 64;
        let (block, mut powers) = ((3 * limbs.len()).isqrt().min(LONGEST_BLOCK), [1; LONGEST_BLOCK + 1]);
        powers[1] = self.reduce_wide(1 << 64);
        (2..=block).for_each(|k| powers[k] = self.mul(powers[k / 2], powers[k - k / 2]));
        limbs.chunks(block).rev().fold(0, |rest, limbs| {
            let mut sum = WideSum::default();
            sum.add_products(limbs, &powers);
            sum.add_product(rest, powers[block]);
            sum.residue(self)
        })
    }
}

/// A sum of products of words, in three words.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct WideSum {
    low: u128,
    high: u64,
}

impl WideSum {
    #[inline]
    pub fn add_product(&mut self, a: u64, b: u64) {
        self.add(u128::from(a) * u128::from(b));
    }

    /// Adds Σ aᵢ·bᵢ, where every bᵢ is below 2^63, so that two products fit two words.
    #[inline]
    pub fn add_products(&mut self, a: &[u64], b: &[u64]) {
        let ((a_pairs, a_rest), (b_pairs, b_rest)) = (a.as_chunks::<2>(), b[..a.len()].as_chunks::<2>());
        for (a, b) in a_pairs.iter().zip(b_pairs) {
            self.add(u128::from(a[0]) * u128::from(b[0]) + u128::from(a[1]) * u128::from(b[1]));
        }
        a_rest.iter().zip(b_rest).for_each(|(&a, &b)| self.add_product(a, b));
    }

    #[inline]
    pub fn add(&mut self, value: u128) {
        let carry;
        (self.low, carry) = self.low.overflowing_add(value);
        self.high += u64::from(carry);
    }

    /// Removes the lowest word, and returns it.
    #[inline]
    pub fn shift_out(&mut self) -> u64 {
        let word = self.low as u64;
        (self.low, self.high) = (self.low >> 64 | u128::from(self.high) << 64, 0);
        word
    }

    /// The residue of a sum of fewer than 2^64 products, each with a reduced factor.
    #[inline]
    pub fn residue(self, field: &PrimeField) -> u64 {
        if self.high == 0 {
            return field.reduce_double(self.low);
        }
        let upper = field.reduce_wide(u128::from(self.high) << 64 | self.low >> 64);
        field.reduce_wide(u128::from(upper) << 64 | u128::from(self.low as u64))
    }
}

/// Miller–Rabin with a set of bases that is known to decide every n below 2^64. For n below 2^63.
pub(crate) fn is_prime(n: u64) -> bool {
    const SMALL: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || SMALL.iter().any(|&p| n.is_multiple_of(p)) {
        return SMALL.contains(&n);
    }
    let (ring, twos) = (PrimeField::new(n), (n - 1).trailing_zeros());
    // The first four suffice below 3,215,031,751.
    SMALL[..if n < 1 << 31 { 4 } else { 12 }].iter().all(|&base| {
        let start = ring.pow(base, (n - 1) >> twos);
        let squares = std::iter::successors(Some(start), |&x| Some(ring.mul(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == n - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Random;

    #[test]
    fn arithmetic_agrees_with_wide_integers() {
        let mut random = Random::seeded(1);
        for p in [2, 3, 65537, (1 << 31) - 1, (1 << 61) - 1, (1 << 63) - 25] {
            let field = PrimeField::new(p);
            for round in 0..2000 {
                let [a, b] = [0, 1].map(|bit| if round >> bit & 1 == 0 { p - 1 } else { random.below(p) });
                let product = (u128::from(a) * u128::from(b) % u128::from(p)) as u64;
                assert_eq!(field.mul(a, b), product);
                let mut sum = [a];
                field.add_scaled(&mut sum, a, &[b]);
                assert_eq!(sum[0], (a + product) % p);
                assert!(a == 0 || field.mul(a, field.inv(a)) == 1);
            }
        }
    }

    #[test]
    fn long_integers_are_reduced() {
        for (p, exponent) in
            [2, 3, 65537, (1 << 63) - 25].into_iter().flat_map(|p| [1, 41, 333, 5001, 99_999].map(|e| (p, e)))
        {
            let (field, power) = (PrimeField::new(p), Integer::from(Integer::i_pow_u(-7, exponent)));
            assert_eq!(field.reduce(&power), field.neg(field.pow(7 % p, exponent.into())));
        }
    }

    #[test]
    fn primality_agrees_with_gmp() {
        let strong_pseudoprimes = [2047, 1373653, 25326001, 3215031751, 3825123056546413051];
        for n in (0..3000).chain((1 << 63) - 3000..1 << 63).chain(strong_pseudoprimes) {
            assert_eq!(is_prime(n), Integer::from(n).is_probably_prime(30) != rug::integer::IsPrime::No, "{n}");
        }
    }
}

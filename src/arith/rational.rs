//! Rational number reconstruction by the first large quotient (after Monagan 2004), with Lehmer's steps.

use rug::Integer;

use crate::control::checkpoint;

/// The fraction n/d ≡ residue, with d > 0, whose |n|·d lies about `spare` bits or more below the modulus.
/// A random residue has one with a chance of about 2^−spare for each bit of the modulus.
pub(crate) fn reconstruct_rational(residue: &Integer, modulus: &Integer, spare: usize) -> Option<(Integer, Integer)> {
    let bits = |x: &Integer| x.significant_digits::<bool>();
    let mut remainders = [modulus.clone(), Integer::from(residue.modulo_ref(modulus))];
    let mut cofactors = [Integer::new(), Integer::from(1)];
    loop {
        checkpoint(16 * modulus.as_limbs().len());
        if bits(&remainders[1]) + spare <= bits(&remainders[0]) {
            let ([_, numerator], [_, denominator]) = (remainders, cofactors);
            return Some(if denominator.is_negative() { (-numerator, -denominator) } else { (numerator, denominator) });
        }
        if remainders[1].is_zero() {
            return None;
        }
        let dropped = bits(&remainders[0]).saturating_sub(62);
        let [top, next] = [0, 1].map(|i| Integer::from(&remainders[i] >> dropped).to_i64_wrapping());
        if let Some([a, b, c, d]) = sure_steps(top, next, spare) {
            for [x, y] in [&mut remainders, &mut cofactors] {
                let first = Integer::from(&*x * a) + &*y * b;
                *y *= d;
                *y += &*x * c;
                *x = first;
            }
        } else {
            let quotient = Integer::from(&remainders[0] / &remainders[1]);
            for [x, y] in [&mut remainders, &mut cofactors] {
                *x -= &quotient * &*y;
                std::mem::swap(x, y);
            }
        }
    }
}

/// The matrix of the Euclidean steps that the leading words decide (Knuth 1997, section 4.5.2, algorithm L).
/// It stops before a quotient that may be the large one.
fn sure_steps(mut x: i64, mut y: i64, spare: usize) -> Option<[i64; 4]> {
    let (mut a, mut b, mut c, mut d) = (1i64, 0i64, 0i64, 1i64);
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) || quotient >> (spare - 1).min(62) > 0 {
            break;
        }
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([a, b, c, d])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fractions_of_any_balance_come_back_and_larger_ones_do_not() {
        let power = |base, exponent| Integer::from(Integer::u_pow_u(base, exponent));
        let modulus = power(11, 300);
        for (top, bottom, fits) in [(0, 0, true), (600, 0, true), (0, 340, true), (300, 170, true), (400, 200, false)] {
            let (numerator, denominator) = (-power(3, top), power(7, bottom));
            let residue = denominator.clone().invert(&modulus).unwrap() * &numerator;
            assert_eq!(reconstruct_rational(&residue, &modulus, 30), fits.then_some((numerator, denominator)));
        }
    }
}

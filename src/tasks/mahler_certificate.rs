//! The proof of a Mahler system, its scalar included, without the recurrence. `docs/proof.md` gives the argument.

use rug::Integer;

use super::certificate::is_product;
use crate::arith::{Poly, PrimeField, is_prime};
use crate::control::{parallel_map, report};
use crate::ring::{Row, Twist, linear, shape};

/// With more points than this, the determinant is taken exactly.
const LARGEST_GRID: u64 = 1 << 16;

/// What keeps the basis and the residual from being those of FFreduce, if anything does.
pub(super) fn flaw(
    twist: &Twist,
    input: &[Row],
    order: &[usize],
    basis: &[Row],
    residual: &[Row],
) -> Option<&'static str> {
    let shifts = vec![0; input.len()];
    let pivots = shape::pivots(basis, &shifts);
    if !pivots.iter().map(|pivot| pivot.column).eq(0..input.len()) || !shape::has_popov_degrees(basis, &shifts) {
        return Some("the basis does not have the degrees of a Mahler system");
    }
    let lead = |row: usize| basis[row].select(&[row]).fractions().swap_remove(0).swap_remove(pivots[row].degree);
    let d = (!basis.is_empty()).then(|| lead(0))?;
    if (1..basis.len()).any(|row| lead(row) != d) {
        return Some("the diagonal entries of the basis differ in their leading coefficients");
    }
    let raise = |row: &Row| {
        let entry = |(column, &order): (usize, &usize)| row.select(&[column]).times_power(order).entries;
        Row { entries: order.iter().enumerate().flat_map(entry).collect(), denominator: row.denominator.clone() }
    };
    if !is_product(twist, basis, input, &residual.iter().map(raise).collect::<Vec<_>>()) {
        return Some("the basis times the input is not the residual times X^order");
    }

    let krylov: Vec<Row> =
        input.iter().zip(&pivots).flat_map(|(row, pivot)| row.multiples(twist, pivot.degree)).collect();
    let claimed = krylov.iter().fold(d, |product, row| &product * &row.denominator.clone().into());
    let matrix = linear::coefficients(krylov, order);
    let holds = claimed.is_integral() && is_first_minor(&matrix, claimed.numerator());
    (!holds)
        .then_some("the leading coefficient of the basis is not det K*, or the basis does not generate every solution")
}

/// Whether the rows are independent, and the determinant of the first independent columns is this nonzero one.
///
/// All maximal minors and the claim obey one bound on degrees and one on coefficients. So each is known by its
/// values on a grid of points, modulo enough primes, and the first columns are the earliest that any image shows.
fn is_first_minor(matrix: &[Vec<Poly>], claimed: &Poly) -> bool {
    let domain = claimed.domain();
    let row_degree = |row: &Vec<Poly>, v: usize| u64::from(row.iter().map(|c| c.degree(v)).max().unwrap_or(0));
    let side = |v: usize| matrix.iter().map(|row| row_degree(row, v)).sum::<u64>().max(claimed.degree(v).into()) + 1;
    let sides: Vec<u64> = (0..domain.variables).map(side).collect();
    let points = sides.iter().fold(1, |points, &side| side.saturating_mul(points));
    if points > LARGEST_GRID || domain.modulus != 0 && sides.iter().any(|&side| side > domain.modulus) {
        return linear::echelon(domain, matrix.to_vec()).minor == *claimed;
    }
    let fields: Vec<PrimeField> = match domain.field() {
        Some(field) => vec![field],
        None => {
            let count = (minor_bits(matrix).max(claimed.bits()) + 1).div_ceil(62);
            (1 << 62..1 << 63).rev().filter(|&n| is_prime(n)).take(count).map(PrimeField::new).collect()
        }
    };
    let mut images = Vec::new();
    for (done, field) in fields.iter().enumerate() {
        report("proving", done, fields.len());
        images.extend(parallel_map(0..points as usize, |index| {
            let mut rest = index as u64;
            let digit = |side: &u64| {
                let digit = rest % side;
                rest /= side;
                digit
            };
            let point: Vec<u64> = sides.iter().map(digit).collect();
            let image = linear::image_echelon(matrix, field, &point);
            ((image.minor != 0).then_some(image.profile), image.minor, claimed.value(field, &point))
        }));
    }
    let Some(first) = images.iter().filter_map(|(profile, ..)| profile.as_ref()).min() else { return false };
    images.iter().all(|(profile, minor, value)| *value == if profile.as_ref() == Some(first) { *minor } else { 0 })
}

/// Hadamard's bound on the unit circle, for the bits of any coefficient of any maximal minor.
fn minor_bits(matrix: &[Vec<Poly>]) -> usize {
    let norm = |c: &Poly| c.coefficients().iter().fold(Integer::new(), |sum, c| sum + &*c.as_abs());
    let squares = |row: &Vec<Poly>| row.iter().map(|c| norm(c).square()).sum::<Integer>();
    matrix.iter().map(|row| squares(row).significant_digits::<bool>()).sum::<usize>().div_ceil(2)
}

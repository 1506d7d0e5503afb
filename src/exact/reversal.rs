//! FFreduce from the leading end, for shift polynomials (Cheng 2003, sections 4.3, 4.4 and 4.6).
//!
//! With Y = X⁻¹, the matrix F·Yᴺ is a polynomial in Y, and raising its order lowers the degree of F.

use super::ffreduce::{Entries, Recurrence};
use crate::arith::Fraction;
use crate::control::{Result, report};
use crate::ring::{Row, Twist, shape};

/// Σ cₖ·Z^(top − k) for the entry Σ cₖ·Zᵏ, with σ of `twist` applied to the coefficients.
fn reversed(twist: &Twist, entry: &[Fraction], top: i128) -> Vec<Fraction> {
    let Some(lowest) = entry.iter().position(|c| !c.is_zero()) else { return Vec::new() };
    let padding = (top + 1) as usize - entry.len();
    let zeros = std::iter::repeat_n(Fraction::from(twist.domain().zero()), padding);
    zeros.chain(entry[lowest..].iter().rev().map(|c| twist.sigma(c))).collect()
}

/// The row X^steps·row·X^tops, column by column, for a row in Y.
fn restored(twist: &Twist, row: &[Vec<Fraction>], steps: usize, tops: &[i128]) -> Entries {
    let twist = twist.sigma_power(steps as u128);
    row.iter().zip(tops).map(|(entry, top)| reversed(&twist, entry, top + steps as i128)).collect()
}

/// The rows of [T | U], where U is unimodular and T = U·F is reduced, or on request in weak Popov form.
/// δ is zero, and the cost grows with the spread of the shifts.
pub(crate) fn reduced_form(twist: &Twist, input: &[Row], shifts: &[i128], weak_popov: bool) -> Result<Vec<Row>> {
    let (inverse, count) = (twist.required_inverse()?, input.len());
    let top = shape::pivots(input, shifts).iter().map(|pivot| pivot.count).max().unwrap_or(0);
    let tops: Vec<i128> = shifts.iter().map(|shift| top - shift).collect();
    let reverse = |row: &Row| restored(twist, &row.clone().numerators().fractions(), 0, &tops);
    let no_shifts = vec![0; count];
    let mut recurrence = Recurrence::new(&inverse, input.iter().map(reverse).collect(), &no_shifts);
    // For each row, its state when it was the pivot of the current power. Those states are in echelon form.
    let mut pivots: Vec<Option<(Entries, usize)>> = vec![None; count];
    for power in 0.. {
        report("lowering the degree", power, 0);
        pivots.fill(None);
        for column in (0..shifts.len()).rev() {
            let Some(pivot) = recurrence.pivot(column, power) else { continue };
            pivots[pivot] = Some((recurrence.rows[pivot].clone(), recurrence.degree[pivot]));
            recurrence.eliminate(column, power);
        }
        if (0..count).all(|row| pivots[row].is_some() || recurrence.is_in_kernel(row)) {
            break;
        }
    }
    let restore = |(index, pivot): (usize, Option<(Entries, usize)>)| {
        let last = || (recurrence.rows[index].clone(), recurrence.degree[index]);
        let (row, steps) = pivot.filter(|_| weak_popov).unwrap_or_else(last);
        let mut entries = restored(twist, &row[count..], steps, &tops);
        // The recurrence saw the numerators of the input, so the multiplier takes up the denominators.
        for (mut entry, input) in restored(twist, &row[..count], steps, &no_shifts).into_iter().zip(input) {
            let mut denominator = Fraction::from(input.denominator.clone());
            for c in &mut entry {
                (*c, denominator) = (&*c * &denominator, twist.sigma(&denominator));
            }
            entries.push(entry);
        }
        Row::from_fractions(twist.domain(), entries)
    };
    Ok(pivots.into_iter().enumerate().map(restore).collect())
}

/// The subresultants of index 0 to deg b − 1, for deg a ≥ deg b ≥ 0 and δ = 0 (theorem 4.12).
pub(crate) fn subresultants(twist: &Twist, a: &[Fraction], b: &[Fraction]) -> Result<Vec<Vec<Fraction>>> {
    let (inverse, high, low) = (twist.required_inverse()?, a.len() - 1, b.len() - 1);
    let tops = [high as i128];
    let input = [a, b].map(|entry| restored(twist, &[entry.to_vec()], 0, &tops));
    let mut recurrence = Recurrence::new(&inverse, input.into(), &[0, 0]);
    let mut subresultants = vec![Vec::new(); low];
    for power in 0..(2 * high).saturating_sub(1) {
        report("lowering the degree", power, 2 * high);
        recurrence.eliminate(0, power);
        // The determinant of this index has `height` rows for each of a and b, if b is padded to the degree of a.
        let (height, degree) = (power / 2 + 1, &recurrence.degree);
        let (index, short) = (high - height, usize::from(degree[1] < degree[0]));
        if power % 2 == 1 || index >= low || (degree[short], degree[1 - short]) != (height - 1, height) {
            continue;
        }
        // The padding multiplies the determinant by shifts of the leading coefficient of a.
        let factors = (low - index..height).map(|steps| twist.sigma_power(steps as u128).sigma(&a[high]));
        let padding = factors.fold(Fraction::from(twist.domain().one()), |product, factor| &product * &factor);
        let divisor = if recurrence.negated ^ (short == 0 && height % 2 == 1) { -padding } else { padding };
        let determinant = restored(twist, recurrence.product(short), height - 1, &tops);
        subresultants[index] = determinant[0].iter().map(|c| c / &divisor).collect();
    }
    Ok(subresultants)
}

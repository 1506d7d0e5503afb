//! The Mahler system at a point (Cheng and Labahn 2007): FFreduce's pivots, on the Krylov matrix.

use super::Monomials;
use super::echelon::{Echelon, OpenRow, expand};
use super::stripes::Stripes;
use crate::control::checkpoint;
use crate::modular::sample::{Position, Sample};
use crate::modular::tape::{Tape, Traced};
use crate::ring::{Pivot, Row, Twist};

/// Each row of the sample is [basis | residual | 1].
pub(in crate::modular) fn mahler_sample(
    twist: &Twist,
    input: &[Row],
    order: &[usize],
    monomials: &Monomials,
    tape: &mut Tape,
) -> Option<Sample> {
    let rank_of = |at: Position| (-(at.power as i128), -(at.column as isize));
    let (mut stripes, mut echelon) = (Stripes::new(twist, input, monomials, tape), Echelon::new(order.len(), &rank_of));
    let first = |stripe| Some(OpenRow::new(stripes.next_row(stripe, tape)?, Position { column: stripe, power: 0 }));
    let mut open: Vec<OpenRow> = (0..input.len()).map(first).collect::<Option<_>>()?;
    let (mut pivots, mut odd) = (Vec::<Pivot>::new(), false);
    // No row reaches this power, so the columns from it on are zero.
    let end = |row: &OpenRow| row.entries.iter().map(|entry| entry.end()).max().unwrap_or(0);
    let mut reach = open.iter().map(end).max().unwrap_or(0);
    for power in 0..order.iter().copied().max().unwrap_or(0) {
        if power >= reach {
            break;
        }
        for at in (0..order.len()).filter(|&column| power < order[column]).map(|column| Position { column, power }) {
            checkpoint(8 * (open.len() + pivots.len()));
            let values: Vec<Traced> = open.iter().map(|row| echelon.entry(row, at, tape)).collect();
            let candidates = (0..open.len()).filter(|&stripe| !values[stripe].is_zero());
            let Some(stripe) = candidates.min_by_key(|&stripe| open[stripe].origin.power) else { continue };
            let origin = Position { column: stripe, power: open[stripe].origin.power + 1 };
            let next = OpenRow::new(stripes.next_row(stripe, tape)?, origin);
            reach = reach.max(end(&next));
            echelon.close(std::mem::replace(&mut open[stripe], next), at, values[stripe], tape);
            pivots.push(Pivot { count: stripe as i128, column: at.column, degree: power });
            // K* lists its rows by stripe, so this one moves past those of the later stripes.
            odd ^= open[stripe + 1..].iter().map(|row| row.origin.power).sum::<usize>() % 2 == 1;
            for (other, row) in open.iter_mut().enumerate().filter(|&(other, _)| other != stripe) {
                echelon.eliminate(row, at, values[other], tape);
            }
            for earlier in pivots.iter().map(|pivot| Position { column: pivot.column, power: pivot.degree }) {
                let value = echelon.entry(&open[stripe], earlier, tape);
                echelon.eliminate(&mut open[stripe], earlier, value, tape);
            }
        }
    }
    let product = echelon.determinant(true, tape);
    let determinant = if odd { tape.neg(product) } else { product };
    let row = |row: &OpenRow| {
        let combination = echelon.unfold(row, determinant, tape);
        let mut entries: Vec<_> = combination.iter().map(|&(row, weight)| (row.origin, weight)).collect();
        entries.sort_by_key(|&(at, _)| at);
        entries.insert(0, (Position { column: input.len() + order.len(), power: 0 }, Traced::ONE));
        for (at, value) in expand(&combination, |at| at.power >= order[at.column], tape) {
            entries.push((Position { column: input.len() + at.column, power: at.power - order[at.column] }, value));
        }
        entries
    };
    let (rows, steps) = (open.iter().map(row).collect(), open.iter().map(|row| row.origin.power).max().unwrap_or(0));
    Some(Sample { rows, size: pivots.len(), pivots, scale: Traced::ONE, steps })
}

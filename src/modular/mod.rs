//! The modular engine: images at primes and points, the lifting loop and its checks.
//!
//! Each entry point answers [`Status::Unsupported`](crate::Status::Unsupported) where no image serves: over a GF(p)
//! that is small beside the degrees of the minors, unless all coefficients are constants.

mod check;
mod degrees;
mod estimate;
mod germs;
mod image;
mod integers;
mod interpolate;
mod krylov;
mod lifting;
mod long;
mod plan;
mod primes;
mod replay;
mod sample;
mod sharing;
mod stored;
mod tape;
#[cfg(test)]
mod tests;

pub(crate) use estimate::{SETUP_WORK, least_mahler_work, least_popov_work};
pub(crate) use germs::constant_form;
use lifting::{Archive, Lifted};
use sample::{Goal, Question};

use crate::arith::{Poly, Random};
use crate::control::Result;
use crate::request::Options;
use crate::ring::{MahlerSystem, Pivot, PopovProblem, Row, Twist};

/// Solves the problem, and checks the answer at random.
pub(crate) fn popov(twist: &Twist, problem: &PopovProblem, options: &Options) -> Result<Vec<Row>> {
    let mut rows = lifted_rows(twist, Goal::Basis(problem), problem.shifts.len(), options)?;
    rows.iter_mut().for_each(|row| drop(row.entries.drain(..problem.eliminated)));
    Ok(rows)
}

/// The pivots of all rows of the Popov basis, eliminated columns included, by increasing column. Nothing is lifted.
pub(crate) fn pivots(twist: &Twist, problem: &PopovProblem) -> Result<Vec<Pivot>> {
    let question = Question::new(twist, Goal::Pivots(problem));
    for _ in 0..lifting::ATTEMPTS {
        if let Some(sample) = question.sample(&mut question.random_tape(&mut Random::fresh(), false)) {
            let rounds = check::rounds(&question, &sample).ok_or_else(lifting::no_image_serves)?;
            if let Some(pivots) = check::agreed_pivots(&question, sample, rounds) {
                return Ok(pivots);
            }
        }
    }
    Err(lifting::exhausted(&question))
}

/// FFreduce of the numerators of the rows, to one order for each column.
pub(crate) fn mahler_system(twist: &Twist, input: &[Row], order: &[usize], options: &Options) -> Result<MahlerSystem> {
    let mut basis = lifted_rows(twist, Goal::Mahler(input, order), input.len() + order.len(), options)?;
    let residual =
        |row: &mut Row| Row { entries: row.entries.split_off(input.len()), denominator: row.denominator.clone() };
    let residual = basis.iter_mut().map(residual).collect();
    let degree = basis.iter().enumerate().map(|(index, row)| row.entries[index].len() - 1).collect();
    Ok(MahlerSystem { basis, residual, degree })
}

fn lifted_rows(twist: &Twist, goal: Goal, columns: usize, options: &Options) -> Result<Vec<Row>> {
    let question = Question::new(twist, goal);
    // Over GF(p) there is one image, and so nothing to save or to share out.
    let rational = twist.domain().modulus == 0;
    let Lifted { layout, rows } = match options.exchange.as_deref().filter(|_| rational) {
        Some(exchange) => sharing::take_part(&question, options, exchange)?,
        None => {
            let folder =
                options.checkpoint.as_deref().filter(|_| rational).map(|path| stored::Folder::new(path, &question));
            lifting::solve(&question, options, 0, folder.as_ref().map(|folder| folder as &dyn Archive))?
        }
    };
    let row = |(layout, numerators): (&image::RowLayout, Vec<Poly>)| {
        let mut row = Row { entries: vec![Vec::new(); columns], denominator: numerators[0].clone() };
        for (at, numerator) in layout.positions.iter().zip(numerators).filter(|(at, _)| at.column < columns) {
            let entry = &mut row.entries[at.column];
            entry.resize(entry.len().max(at.power + 1), twist.domain().zero());
            entry[at.power] = numerator;
        }
        row.trim();
        row
    };
    Ok(layout.0.iter().zip(rows).map(row).collect())
}

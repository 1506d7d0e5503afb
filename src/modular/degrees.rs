//! Learns the degrees of the answer in one variable, along a random line. The cost follows those degrees.
//!
//! Each row is stood for by its *probe*, a random combination of its coefficients, which has the row's denominator
//! and the greatest degree of its numerators.

use super::replay::Replay;
use crate::arith::interpolation::{Axis, reconstruct_fraction};
use crate::arith::vector::{LANES, VectorField};
use crate::arith::{Random, dense};
use crate::control::report;

/// One row along the line.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct LineDegrees {
    /// The coefficients of the longest numerator.
    pub numerator: usize,
    /// Monic. Rows with the same denominator everywhere have the same one here.
    pub denominator: Vec<u64>,
    /// Whether the denominator is the sample's scale, up to a constant.
    pub is_scale: bool,
}

/// The first outputs of the replay are the scale and the probe of each row. `None` if the line is unlucky.
pub(super) fn along_line<F: VectorField>(
    kernels: &F,
    replay: &Replay<F>,
    (variable, variables): (usize, usize),
    rows: usize,
    random: &mut Random,
) -> Option<Vec<LineDegrees>> {
    let (p, width) = (kernels.scalars().modulus(), 1 + rows);
    let base: Vec<u64> = (0..variables).map(|_| random.below(p)).collect();
    let [start, step] = [0; 2].map(|_| 1 + random.below(p - 1));
    let mut found: Vec<Option<LineDegrees>> = vec![None; rows];
    // The first point is off the axis. It confirms a fraction, which a lacunary one could feign on the axis.
    let (mut abscissas, mut values) = (vec![base[variable]], Vec::new());
    let mut count = LANES - 1;
    while count as u64 <= p / 2 {
        report("finding the degrees", count, 0);
        let axis = Axis::new(kernels, count, start, step);
        if !axis.points().starts_with(&abscissas[1..]) {
            values.truncate(width);
        }
        abscissas.splice(1.., axis.points().iter().copied());
        let point = |&x: &u64| base.iter().enumerate().map(move |(v, &other)| if v == variable { x } else { other });
        let points: Vec<u64> = abscissas[values.len() / width..].iter().flat_map(point).collect();
        values.append(&mut replay.values(&axis, &points, variables, width)?);
        let line = Line { kernels, axis, extra: abscissas[0], values: &values, width };
        let scale = line.polynomial(line.column(0));
        for (row, slot) in found.iter_mut().enumerate().filter(|(_, slot)| slot.is_none()) {
            *slot = scale
                .as_ref()
                .and_then(|scale| line.by_scale(1 + row, scale))
                .or_else(|| line.by_reconstruction(1 + row));
            if slot.is_none() {
                break;
            }
        }
        if found.iter().all(Option::is_some) {
            return found.into_iter().collect();
        }
        count = (count + count / 3 + 2).next_multiple_of(LANES) - 1;
    }
    None
}

struct Line<'a, F: VectorField> {
    kernels: &'a F,
    axis: Axis<'a, F>,
    extra: u64,
    values: &'a [F::Word],
    width: usize,
}

impl<F: VectorField> Line<'_, F> {
    fn column(&self, output: usize) -> Vec<F::Word> {
        self.values[output..].iter().step_by(self.width).copied().collect()
    }

    fn at_extra(&self, poly: &[F::Word]) -> u64 {
        dense::evaluate(self.kernels, poly, self.extra)
    }

    /// The nonzero polynomial with these values, if the axis determines one.
    fn polynomial(&self, mut values: Vec<F::Word>) -> Option<Vec<F::Word>> {
        let expected: u64 = values.remove(0).into();
        self.axis.interpolate(&mut values, 1);
        Some(dense::trimmed(values)).filter(|poly| !poly.is_empty() && self.at_extra(poly) == expected)
    }

    fn by_scale(&self, probe: usize, scale: &[F::Word]) -> Option<LineDegrees> {
        let mut values = self.column(probe);
        self.kernels.multiply(&mut values, &self.column(0));
        let numerator = self.polynomial(values)?;
        let length = numerator.len();
        let common = dense::gcd(self.kernels, numerator, scale.to_vec());
        let denominator = dense::div_rem(self.kernels, scale.to_vec(), &common).0;
        Some(self.degrees(length + 1 - common.len(), denominator, common.len() == 1))
    }

    fn by_reconstruction(&self, probe: usize) -> Option<LineDegrees> {
        let mut residue = self.column(probe);
        let (expected, count): (u64, _) = (residue.remove(0).into(), residue.len());
        self.axis.interpolate(&mut residue, 1);
        let accept = |top: &[F::Word], bottom: &[F::Word]| {
            top.len() + bottom.len() <= count
                && self.at_extra(top) == self.kernels.scalars().mul(expected, self.at_extra(bottom))
        };
        let [top, bottom] = reconstruct_fraction(self.kernels, residue, &self.axis.vanishing(count), accept)?;
        Some(self.degrees(top.len(), bottom, false))
    }

    fn degrees(&self, numerator: usize, denominator: Vec<F::Word>, is_scale: bool) -> LineDegrees {
        let monic = dense::gcd(self.kernels, denominator, Vec::new());
        LineDegrees { numerator, denominator: monic.into_iter().map(Into::into).collect(), is_scale }
    }
}

//! One image from values on a grid: find the denominators there, clear them, interpolate, and test the result.

use std::ops::Range;

use super::germs::{Expected, GermPlan, orbit_values};
use super::image::{Family, Image, RowLayout};
use super::plan::Plan;
use super::replay::Replay;
use crate::arith::interpolation::{Axis, reconstruct_fraction, transposed};
use crate::arith::vector::VectorField;
use crate::arith::{Random, dense};
use crate::control::{checkpoint, reserve};

/// The values of the scale, the probes and all coefficients.
pub(super) struct Grid<'a, F: VectorField> {
    kernels: &'a F,
    plan: &'a Plan,
    axes: Vec<Axis<'a, F>>,
    /// A row of `width` outputs for each point, in lexicographic order, and then for the test point.
    values: Vec<F::Word>,
    width: usize,
    /// For each axis, the scale and the probes on its further points, with the earlier axes at their first point.
    beyond: Vec<Vec<F::Word>>,
    test_point: Vec<u64>,
}

/// Visits the index vectors of a box in lexicographic order.
fn for_each_index(ranges: &[Range<usize>], mut visit: impl FnMut(&[usize])) {
    let mut index: Vec<usize> = ranges.iter().map(|range| range.start).collect();
    while ranges.iter().all(|range| !range.is_empty()) {
        checkpoint(8);
        visit(&index);
        let Some(axis) = (0..index.len()).rfind(|&axis| index[axis] + 1 < ranges[axis].end) else { return };
        index[axis] += 1;
        index.iter_mut().zip(ranges).skip(axis + 1).for_each(|(i, range)| *i = range.start);
    }
}

fn whole(sides: &[usize]) -> Vec<Range<usize>> {
    sides.iter().map(|&side| 0..side).collect()
}

impl<'a, F: VectorField> Grid<'a, F> {
    pub fn by_replay(kernels: &'a F, plan: &'a Plan, replay: &Replay<F>, random: &mut Random) -> Option<Self> {
        let (variables, probes) = (plan.sides.len(), 1 + plan.layout.0.len());
        let mut nonzero = || 1 + random.below(kernels.scalars().modulus() - 1);
        let axes: Vec<_> = plan.reach.iter().map(|&count| Axis::new(kernels, count, nonzero(), nonzero())).collect();
        let points = |ranges: &[Range<usize>]| {
            reserve(ranges.iter().fold(16 * ranges.len(), |bytes, range| bytes.saturating_mul(range.len())));
            let mut points = Vec::new();
            for_each_index(ranges, |index| points.extend(index.iter().zip(&axes).map(|(&i, axis)| axis.points()[i])));
            points
        };
        let (width, test_point) =
            (probes + plan.layout.numerators(), (0..variables).map(|_| nonzero()).collect::<Vec<_>>());
        let values =
            replay.values(&axes[0], &[points(&whole(&plan.sides)), test_point.clone()].concat(), variables, width)?;
        let beyond = |axis: usize| {
            let mut ranges = whole(&plan.sides);
            ranges[..axis].fill(0..1);
            ranges[axis] = plan.sides[axis]..plan.reach[axis];
            replay.values(&axes[0], &points(&ranges), variables, probes)
        };
        let beyond = (0..variables).map(beyond).collect::<Option<_>>()?;
        Some(Self { kernels, plan, axes, values, width, beyond, test_point })
    }

    /// The point after the last of the axis is the test point.
    pub fn by_orbit(
        kernels: &'a F,
        expected: Expected,
        plan: &'a Plan,
        germs: &GermPlan,
        random: &mut Random,
    ) -> Option<Self> {
        let (field, probes, side, reach) = (kernels.scalars(), 1 + plan.layout.0.len(), plan.sides[0], plan.reach[0]);
        let (start, width) = (random.below(field.modulus()), probes + plan.layout.numerators());
        let (points, germs) = orbit_values(kernels, expected, germs, (start, reach + 1))?;
        let (axis, mut columns, mut rest) =
            (Axis::through(kernels, points), vec![F::word(0); probes * (reach + 1)], &germs[..]);
        for (probe, row) in columns.chunks_mut(reach + 1).skip(1).zip(&plan.layout.0) {
            for germ in rest.split_off(..row.positions.len() * (reach + 1))?.chunks(reach + 1) {
                checkpoint(germ.len());
                kernels.add_multiple(probe, kernels.factor(random.below(field.modulus())), germ);
            }
        }
        columns.extend(germs);
        let mut values = transposed(&columns, reach + 1);
        let further: Vec<F::Word> = values.drain(side * width..reach * width).collect();
        let beyond = vec![further.chunks(width).flat_map(|point| &point[..probes]).copied().collect()];
        Some(Self { kernels, plan, test_point: vec![axis.points()[reach]], axes: vec![axis], values, width, beyond })
    }

    pub fn image(mut self, random: &mut Random) -> Option<Image> {
        let (kernels, field, plan) = (self.kernels, *self.kernels.scalars(), self.plan);
        let test_values = self.values.split_off(self.values.len() - self.width);
        self.clear_denominators()?;
        let mut block = self.values.len();
        for (axis, side) in self.axes.iter().zip(&plan.sides) {
            self.values.chunks_mut(block).for_each(|rows| axis.interpolate(rows, block / side));
            block /= side;
        }
        let mut image = Image::empty(field, &plan.layout);
        let scaled_row = plan.families.iter().find(|family| family.sides.is_none()).map(|family| family.rows[0]);
        let mut first = 1 + plan.layout.0.len();
        for (index, row) in plan.layout.0.iter().enumerate() {
            let mut numerators = self.gather(row, first);
            let leading = image.push_row(kernels, row, &mut numerators)?;
            let base = random.below(field.modulus());
            agrees(kernels, row, &numerators, &self.test_point, &test_values[first..], base).then_some(())?;
            if scaled_row == Some(index) {
                image.hint = leading;
            }
            first += row.positions.len();
        }
        Some(image)
    }

    fn clear_denominators(&mut self) -> Option<()> {
        let (plan, probes) = (self.plan, 1 + self.plan.layout.0.len());
        let mut starts = vec![probes];
        plan.layout.0.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.positions.len()));
        for family in &plan.families {
            let denominators = match &family.sides {
                Some(sides) => self.search(family, sides)?,
                None => self.values.iter().step_by(self.width).copied().collect(),
            };
            let runs = family.rows.chunk_by(|a, b| a + 1 == *b);
            let runs: Vec<_> = runs.map(|run| starts[run[0]]..starts[run[run.len() - 1] + 1]).collect();
            for (row, denominator) in
                self.values.chunks_mut(self.width).zip(denominators).filter(|&(_, d)| d != F::word(1))
            {
                checkpoint(self.width);
                runs.iter().for_each(|run| dense::scale(self.kernels, &mut row[run.clone()], denominator.into()));
            }
        }
        Some(())
    }

    /// The denominator on the grid, scaled to 1 at the first point.
    ///
    /// A line gives the ratios of its values on that line. The lines along axis v, with the earlier axes at their
    /// first point, chain those ratios from any point back to the first.
    fn search(&self, family: &Family, sides: &[usize]) -> Option<Vec<F::Word>> {
        let (kernels, probe, probes) = (self.kernels, 1 + family.rows[0], 1 + self.plan.layout.0.len());
        let mut denominators = vec![F::word(1)];
        for (v, axis) in self.axes.iter().enumerate().rev() {
            let (lines, side, top) =
                (denominators.len(), self.plan.sides[v], self.plan.layout.0[family.rows[0]].sides[v]);
            denominators = denominators.repeat(side);
            if sides[v] == 1 {
                continue;
            }
            let count = top + sides[v] - 1;
            let on_grid = self.values[probe..].iter().step_by(self.width).take(side * lines);
            let mut residues: Vec<F::Word> =
                on_grid.chain(self.beyond[v].iter().skip(probe).step_by(probes)).take(count * lines).copied().collect();
            axis.interpolate(&mut residues, lines);
            let modulus = axis.vanishing(count);
            for line in 0..lines {
                let residue = residues[line..].iter().step_by(lines).copied().collect();
                let [_, bottom] =
                    reconstruct_fraction(kernels, residue, &modulus, |numerator, _| numerator.len() <= top)?;
                let mut ratios = axis.evaluate(&bottom, side);
                let first: u64 = Some(ratios[0].into()).filter(|&first| first != 0 && bottom.len() == sides[v])?;
                dense::scale(
                    kernels,
                    &mut ratios,
                    kernels.scalars().mul(denominators[line].into(), kernels.scalars().inv(first)),
                );
                denominators[line..].iter_mut().step_by(lines).zip(ratios).for_each(|(slot, value)| *slot = value);
            }
        }
        Some(denominators)
    }

    /// The coefficients of a row's numerators, which are the outputs from `first` on.
    fn gather(&self, row: &RowLayout, first: usize) -> Vec<F::Word> {
        let mut offsets = Vec::with_capacity(row.volume());
        for_each_index(&whole(&row.sides), |index| {
            offsets
                .push(self.width * index.iter().zip(&self.plan.sides).fold(0, |offset, (i, side)| offset * side + i));
        });
        reserve(8 * offsets.len() * row.positions.len());
        let mut numerators = Vec::with_capacity(offsets.len() * row.positions.len());
        for output in first..first + row.positions.len() {
            checkpoint(offsets.len());
            numerators.extend(offsets.iter().map(|offset| self.values[offset + output]));
        }
        numerators
    }
}

/// Whether a combination of the fractions has the right value at a point off the grid.
fn agrees<F: VectorField>(
    kernels: &F,
    row: &RowLayout,
    numerators: &[F::Word],
    point: &[u64],
    values: &[F::Word],
    base: u64,
) -> bool {
    let field = kernels.scalars();
    let at_point = |poly: &[F::Word]| {
        let collapse = |poly: Vec<F::Word>, (&side, &x): (&usize, &u64)| {
            poly.chunks(side).map(|line| F::word(dense::evaluate(kernels, line, x))).collect()
        };
        row.sides.iter().zip(point).rev().fold(poly.to_vec(), collapse)[0].into()
    };
    let (mut combination, mut weight) = (vec![F::word(0); row.volume()], 1);
    for numerator in numerators.chunks(row.volume()) {
        kernels.add_multiple(&mut combination, kernels.factor(weight), numerator);
        weight = field.mul(weight, base);
    }
    let expected = dense::evaluate(kernels, &values[..row.positions.len()], base);
    at_point(&combination) == field.mul(expected, at_point(&numerators[..row.volume()]))
}

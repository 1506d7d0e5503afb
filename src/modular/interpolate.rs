//! One image from values on a grid: find the denominators there, clear them, interpolate, and test the result.

use super::image::{Image, RowLayout};
use super::plan::{Family, Plan};
use super::replay::Replay;
use crate::arith::interpolation::{Axis, reconstruct_fraction};
use crate::arith::vector::VectorField;
use crate::arith::{Random, Residues, dense};
use crate::control::{checkpoint, reserve};

struct Grid<'a, F: VectorField> {
    kernels: &'a F,
    plan: &'a Plan,
    axes: Vec<Axis<'a, F>>,
    /// A row of `width` outputs for each point, in lexicographic order.
    values: Vec<F::Word>,
    width: usize,
}

/// Visits the index vectors of a box in lexicographic order.
fn for_each_index(ranges: &[std::ops::Range<usize>], mut visit: impl FnMut(&[usize])) {
    let mut index: Vec<usize> = ranges.iter().map(|range| range.start).collect();
    while ranges.iter().all(|range| !range.is_empty()) {
        checkpoint(8);
        visit(&index);
        let Some(axis) = (0..index.len()).rfind(|&axis| index[axis] + 1 < ranges[axis].end) else { return };
        index[axis] += 1;
        index.iter_mut().zip(ranges).skip(axis + 1).for_each(|(i, range)| *i = range.start);
    }
}

fn whole(sides: &[usize]) -> Vec<std::ops::Range<usize>> {
    sides.iter().map(|&side| 0..side).collect()
}

pub(super) fn interpolated_image<F: VectorField>(
    kernels: &F,
    plan: &Plan,
    replay: &Replay<F>,
    random: &mut Random,
) -> Option<Image> {
    let (field, variables, rows) = (*kernels.scalars(), plan.sides.len(), plan.layout.0.len());
    let mut nonzero = || 1 + random.below(field.modulus() - 1);
    let axes = plan.reach.iter().map(|&count| Axis::new(kernels, count, nonzero(), nonzero())).collect();
    let width = 1 + rows + plan.layout.0.iter().map(|row| row.positions.len()).sum::<usize>();
    let mut grid = Grid { kernels, plan, axes, values: Vec::new(), width };
    let test_point: Vec<u64> = (0..variables).map(|_| nonzero()).collect();
    let mut points = grid.points(&whole(&plan.sides));
    points.extend(&test_point);
    grid.values = replay.values(&points, variables, width)?;
    let test_values = grid.values.split_off(grid.values.len() - width);
    grid.clear_denominators(replay)?;
    let mut block = grid.values.len();
    for (axis, side) in grid.axes.iter().zip(&plan.sides) {
        grid.values.chunks_mut(block).for_each(|rows| axis.interpolate(rows, block / side));
        block /= side;
    }
    reserve(plan.layout.size().saturating_mul(8));
    let mut image =
        Image { field, leads: Vec::new(), hint: 1, residues: Residues::with_capacity(&field, plan.layout.size()) };
    let scaled_row = plan.families.iter().find(|family| family.sides.is_none()).map(|family| family.rows[0]);
    let mut first = 1 + rows;
    for (index, row) in plan.layout.0.iter().enumerate() {
        let mut numerators = grid.gather(row, first);
        let lead = numerators[..row.volume()].iter().rposition(|&c| c != F::word(0))?;
        let leading: u64 = numerators[lead].into();
        dense::scale(kernels, &mut numerators, field.inv(leading));
        agrees(kernels, row, &numerators, &test_point, &test_values[first..], nonzero()).then_some(())?;
        image.residues.extend(numerators.into_iter().map(Into::into));
        image.leads.push(lead);
        if scaled_row == Some(index) {
            image.hint = leading;
        }
        first += row.positions.len();
    }
    Some(image)
}

impl<F: VectorField> Grid<'_, F> {
    fn points(&self, ranges: &[std::ops::Range<usize>]) -> Vec<u64> {
        reserve(ranges.iter().fold(16 * ranges.len(), |bytes, range| bytes.saturating_mul(range.len())));
        let mut points = Vec::new();
        for_each_index(ranges, |index| points.extend(index.iter().zip(&self.axes).map(|(&i, axis)| axis.points()[i])));
        points
    }

    fn clear_denominators(&mut self, replay: &Replay<F>) -> Option<()> {
        let (plan, probes) = (self.plan, 1 + self.plan.layout.0.len());
        // For each axis, the probes on its further points, with the earlier axes at their first point.
        let beyond = |axis: usize| {
            let mut ranges = whole(&plan.sides);
            ranges[..axis].fill(0..1);
            ranges[axis] = plan.sides[axis]..plan.reach[axis];
            replay.values(&self.points(&ranges), ranges.len(), probes)
        };
        let beyond: Vec<Vec<F::Word>> = (0..self.axes.len()).map(beyond).collect::<Option<_>>()?;
        let mut starts = vec![probes];
        plan.layout.0.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.positions.len()));
        for family in &plan.families {
            let denominators = match &family.sides {
                Some(sides) => self.search(family, sides, &beyond)?,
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
    fn search(&self, family: &Family, sides: &[usize], beyond: &[Vec<F::Word>]) -> Option<Vec<F::Word>> {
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
                on_grid.chain(beyond[v].iter().skip(probe).step_by(probes)).take(count * lines).copied().collect();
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

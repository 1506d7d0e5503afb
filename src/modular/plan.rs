//! What one sample and one line for each variable tell about all images.

use rug::Integer;

use super::check;
use super::degrees::{LineDegrees, along_line};
use super::image::{Image, Layout, RowLayout};
use super::interpolate::interpolated_image;
use super::lifting::no_image_serves;
use super::primes::learning_prime;
use super::replay::Replay;
use super::sample::{Question, Sample};
use super::tape::{Recording, Tape, Traced};
use crate::arith::vector::{Operation, with_kernels};
use crate::arith::{PrimeField, Random, Residues};
use crate::control::{Result, report};
use crate::ring::Pivot;

/// Rows that share a denominator.
pub(super) struct Family {
    pub rows: Vec<usize>,
    /// The denominator's coefficients along each variable; `None` where it is the scale, which needs no search.
    pub sides: Option<Vec<usize>>,
}

pub(super) struct Plan {
    pub layout: Layout,
    /// Of the final check.
    pub rounds: usize,
    pub pivots: Vec<Pivot>,
    /// Its outputs are the scale, the probe of each row, then the rows. `None` for constant coefficients.
    pub recording: Option<Recording>,
    pub families: Vec<Family>,
    /// The points of the grid along each variable, and those that the search for denominators needs.
    pub sides: Vec<usize>,
    pub reach: Vec<usize>,
}

impl Plan {
    /// `None` if a prime or a point was seen to be unlucky.
    pub fn learn(question: &Question, narrow: bool, portable: bool, random: &mut Random) -> Result<Option<Self>> {
        report("finding the shape", 0, 0);
        let mut tape = question.random_tape(random, true);
        let Some(sample) = question.sample(&mut tape) else { return Ok(None) };
        let rounds = check::rounds(question, &sample).ok_or_else(no_image_serves)?;
        Ok(Self::from_sample(question, (tape, sample), rounds, (narrow, portable), random))
    }

    fn from_sample(
        question: &Question,
        (tape, sample): (Tape, Sample),
        rounds: usize,
        (narrow, portable): (bool, bool),
        random: &mut Random,
    ) -> Option<Self> {
        let variables = question.domain().variables;
        let row =
            |row: &Vec<_>| RowLayout { positions: row.iter().map(|&(at, _)| at).collect(), sides: vec![1; variables] };
        let layout = Layout(sample.rows.iter().map(row).collect());
        let (sides, reach) = (vec![1; variables], vec![1; variables]);
        let mut plan =
            Self { layout, rounds, pivots: sample.pivots.clone(), recording: None, families: Vec::new(), sides, reach };
        if !question.is_constant() && !sample.rows.is_empty() {
            let recording = record(tape, &sample, random)?;
            let field = question.domain().field().unwrap_or_else(|| learning_prime(narrow, random));
            let lines: Option<Vec<_>> = with_kernels!(field, portable, |kernels| {
                let replay = Replay::new(kernels, &recording);
                (0..variables)
                    .map(|v| along_line(kernels, &replay, (v, variables), sample.rows.len(), random))
                    .collect()
            });
            plan.set_degrees(&lines?);
            plan.recording = Some(recording);
        }
        Some(plan)
    }

    fn set_degrees(&mut self, lines: &[Vec<LineDegrees>]) {
        for (index, row) in self.layout.0.iter_mut().enumerate() {
            row.sides = lines.iter().map(|line| line[index].numerator).collect();
            self.sides.iter_mut().zip(&row.sides).for_each(|(side, &own)| *side = own.max(*side));
            let same = |other: usize| lines.iter().all(|line| line[other].denominator == line[index].denominator);
            if let Some(family) = self.families.iter_mut().find(|family| same(family.rows[0])) {
                family.rows.push(index);
                continue;
            }
            let sides: Vec<usize> = lines.iter().map(|line| line[index].denominator.len()).collect();
            let sides = Some(sides).filter(|_| !lines.iter().all(|line| line[index].is_scale));
            for ((reach, top), bottom) in self.reach.iter_mut().zip(&row.sides).zip(sides.iter().flatten()) {
                *reach = (top + bottom - 1).max(*reach);
            }
            self.families.push(Family { rows: vec![index], sides });
        }
        self.reach.iter_mut().zip(&self.sides).for_each(|(reach, &side)| *reach = side.max(*reach));
    }

    /// The divisions of one image. Each meets a zero with a chance of about 1/p.
    pub fn divisions(&self) -> usize {
        let instructions = self.recording.iter().flat_map(|recording| &recording.program.instructions);
        let each = instructions.filter(|instruction| instruction.operation == Operation::NegatedInverse).count();
        self.sides.iter().fold(2 * each, |count, &side| count.saturating_mul(side))
    }

    /// `None` if the prime or a point is unlucky, or if the plan itself was.
    pub fn image(&self, question: &Question, field: PrimeField, portable: bool, random: &mut Random) -> Option<Image> {
        if let Some(recording) = &self.recording {
            return with_kernels!(field, portable, |kernels| interpolated_image(
                kernels,
                self,
                &Replay::new(kernels, recording),
                random
            ));
        }
        let sample =
            question.sample(&mut question.tape(field, random, false)).filter(|sample| sample.pivots == self.pivots)?;
        let mut residues = Residues::with_capacity(&field, self.layout.size());
        for (layout, row) in self.layout.0.iter().zip(&sample.rows) {
            let mut entries = row.iter().peekable();
            let value = |at| entries.next_if(|(own, _)| own == at).map_or(0, |(_, value)| value.value);
            residues.extend(layout.positions.iter().map(value));
            entries.next().is_none().then_some(())?;
        }
        Some(Image { field, leads: vec![0; sample.rows.len()], hint: 1, residues })
    }
}

fn record(mut tape: Tape, sample: &Sample, random: &mut Random) -> Option<Recording> {
    let mut outputs = vec![sample.scale];
    // Rows share their weights, since each prime must reduce them.
    let longest = sample.rows.iter().map(Vec::len).max()?;
    let weights: Vec<Traced> = (0..longest).map(|_| tape.constant(&Integer::from(random.word()))).collect();
    for row in &sample.rows {
        outputs.push(tape.combination(weights.iter().zip(row).map(|(&weight, &(_, value))| (weight, value))));
    }
    outputs.extend(sample.rows.iter().flatten().map(|&(_, value)| value));
    outputs.iter().all(|output| !output.is_zero()).then(|| tape.finish(&outputs))
}

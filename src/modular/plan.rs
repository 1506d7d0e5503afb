//! What one sample and one line for each variable tell about all images.

use rug::Integer;

use super::check;
use super::degrees::{LineDegrees, along_line};
use super::germs::{Expected, GermPlan, Size, series_image};
use super::image::{Family, Image, Layout};
use super::interpolate::Grid;
use super::lifting::no_image_serves;
use super::long;
use super::primes::learning_prime;
use super::replay::Replay;
use super::sample::{Question, Sample};
use super::tape::{Recording, Tape, Traced};
use crate::arith::vector::{Operation, VectorField, with_kernels};
use crate::arith::{PrimeField, Random, Residues};
use crate::control::{Result, report};
use crate::ring::Pivot;

pub(super) struct Plan {
    pub layout: Layout,
    /// Of the final check.
    pub rounds: usize,
    pub pivots: Vec<Pivot>,
    /// Its outputs are the scale, the probe of each row, then the rows. `None` for constant coefficients.
    pub recording: Option<Recording>,
    /// Where germs give the image sooner than the recording.
    pub germs: Option<GermPlan>,
    pub families: Vec<Family>,
    /// The points of the grid along each variable, and those that the search for denominators needs.
    pub sides: Vec<usize>,
    pub reach: Vec<usize>,
}

impl Plan {
    /// `None` if a prime or a point was seen to be unlucky.
    pub fn learn(question: &Question, narrow: bool, random: &mut Random) -> Result<Option<Self>> {
        report("finding the shape", 0, 0);
        let mut tape = question.random_tape(random, true);
        let Some(sample) = question.sample(&mut tape) else { return Ok(None) };
        let rounds = check::rounds(question, &sample).ok_or_else(no_image_serves)?;
        Ok(Self::from_sample(question, (tape, sample), rounds, narrow, random))
    }

    fn from_sample(
        question: &Question,
        (tape, sample): (Tape, Sample),
        rounds: usize,
        narrow: bool,
        random: &mut Random,
    ) -> Option<Self> {
        let variables = question.domain().variables;
        let layout = Layout::of_constants(&sample, variables);
        let (sides, reach) = (vec![1; variables], vec![1; variables]);
        let mut plan = Self {
            layout,
            rounds,
            pivots: sample.pivots.clone(),
            recording: None,
            germs: None,
            families: Vec::new(),
            sides,
            reach,
        };
        if !question.is_constant() && !sample.rows.is_empty() {
            let recording = record(tape, &sample, random)?;
            let field = question.domain().field().unwrap_or_else(|| learning_prime(narrow, random));
            with_kernels!(field, |kernels| {
                let replay = Replay::new(kernels, question, &recording)?;
                let line = |v| along_line(kernels, &replay, (v, variables), sample.rows.len(), random);
                let lines: Vec<_> = (0..variables).map(line).collect::<Option<_>>()?;
                plan.set_degrees(&lines, true);
                plan.consider_germs(kernels, question, (&recording, sample.size), &lines, random);
            });
            plan.recording = Some(recording);
        }
        Some(plan)
    }

    fn set_degrees(&mut self, lines: &[Vec<LineDegrees>], scale_known: bool) {
        self.families.clear();
        for (index, row) in self.layout.0.iter_mut().enumerate() {
            row.sides = lines.iter().map(|line| line[index].numerator).collect();
            self.sides.iter_mut().zip(&row.sides).for_each(|(side, &own)| *side = own.max(*side));
            let same = |other: usize| lines.iter().all(|line| line[other].denominator == line[index].denominator);
            if let Some(family) = self.families.iter_mut().find(|family| same(family.rows[0])) {
                family.rows.push(index);
                continue;
            }
            let sides: Vec<usize> = lines.iter().map(|line| line[index].denominator.len()).collect();
            let sides = Some(sides).filter(|_| !(scale_known && lines.iter().all(|line| line[index].is_scale)));
            for ((reach, top), bottom) in self.reach.iter_mut().zip(&row.sides).zip(sides.iter().flatten()) {
                *reach = (top + bottom - 1).max(*reach);
            }
            self.families.push(Family { rows: vec![index], sides });
        }
        self.reach.iter_mut().zip(&self.sides).for_each(|(reach, &side)| *reach = side.max(*reach));
    }

    /// Takes germs in place of the Krylov program where they cost less. The unit is one product of that program.
    fn consider_germs<F: VectorField>(
        &mut self,
        kernels: &F,
        question: &Question,
        (recording, krylov_rows): (&Recording, usize),
        lines: &[Vec<LineDegrees>],
        random: &mut Random,
    ) {
        /// With this many slots, which no cache holds, a product takes twice as long.
        const MANY_SLOTS: f64 = 100_000.0;
        let ([line], &[side], program) = (lines, self.sides.as_slice(), &recording.program) else { return };
        let slowdown = 1.0 + (recording.slots as f64 / MANY_SLOTS).min(1.0);
        let krylov = self.reach[0] as f64 * (recording.products() + 4 * program.instructions().len()) as f64 * slowdown;
        let size = Size {
            krylov_rows,
            numerators: self.layout.numerators(),
            denominators: self.families.len(),
            side,
            // Germs give no determinant, so every denominator must be sought.
            reach: line.iter().map(|row| row.numerator + row.denominator.len() - 1).fold(side, usize::max),
            transform: 1 << (kernels.scalars().modulus() - 1).trailing_zeros(),
        };
        self.germs = GermPlan::learn(kernels, self.expected(question), size, krylov, random);
        if self.germs.is_some() {
            self.set_degrees(lines, false);
        }
    }

    pub fn expected<'a>(&'a self, question: &'a Question) -> Expected<'a> {
        Expected { question, pivots: &self.pivots, layout: &self.layout }
    }

    /// The points of the longest Fourier transform in one image.
    pub fn longest_transform(&self, question: &Question) -> usize {
        let reach = self.reach.iter().copied().max().unwrap_or(1);
        self.germs
            .as_ref()
            .map_or_else(|| reach.max(long::longest_product(question)), |germs| germs.longest_product(reach))
    }

    /// About the word operations of one image by replay.
    pub fn image_work(&self) -> f64 {
        let products = self.recording.as_ref().map_or(0, Recording::products);
        self.sides.iter().fold((products / 8 + 4 * self.layout.numerators()) as f64, |work, &side| work * side as f64)
    }

    /// The divisions of one image. Each meets a zero with a chance of about 1/p.
    pub fn divisions(&self) -> usize {
        let instructions = self.recording.iter().flat_map(|recording| recording.program.instructions());
        let each = instructions.filter(|instruction| instruction.operation == Operation::NegatedInverse).count();
        self.sides.iter().fold(2 * each, |count, &side| count.saturating_mul(side))
    }

    /// `None` if the prime or a point is unlucky, or if the plan itself was.
    pub fn image(&self, question: &Question, field: PrimeField, random: &mut Random) -> Option<Image> {
        if let Some(recording) = &self.recording {
            return with_kernels!(field, |kernels| {
                let expected = self.expected(question);
                match &self.germs {
                    Some(germs) if germs.is_series => {
                        series_image(kernels, expected, (germs, self.reach[0]), &self.families, random)
                    }
                    Some(germs) => Grid::by_orbit(kernels, expected, self, germs, random)?.image(random),
                    None => Grid::by_replay(kernels, self, &Replay::new(kernels, question, recording)?, random)?
                        .image(random),
                }
            });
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

//! Runs a recorded elimination at many points modulo one prime.

use std::sync::PoisonError;

use super::long;
use super::sample::Question;
use super::tape::Recording;
use crate::arith::dense;
use crate::arith::interpolation::{Axis, Evaluator};
use crate::arith::vector::{LANES, Lanes, VectorField};
use crate::control::{checkpoint, parallel_map, reserve, thread_count};

pub(super) struct Replay<'a, F: VectorField> {
    kernels: &'a F,
    recording: &'a Recording,
    constants: Vec<F::Word>,
    /// Rows of the coefficients of the recording's sources.
    levels: Vec<F::Word>,
}

impl<'a, F: VectorField> Replay<'a, F> {
    /// `None` if the prime is unlucky.
    pub fn new(kernels: &'a F, question: &Question, recording: &'a Recording) -> Option<Self> {
        let reduce = |c: &rug::Integer| {
            checkpoint(4 + 2 * c.as_limbs().len());
            F::word(kernels.scalars().reduce(c))
        };
        let mut constants: Vec<F::Word> = recording.constants.iter().map(reduce).collect();
        let mut levels = if recording.sources.is_empty() {
            Vec::new()
        } else {
            long::levels(kernels, question, &recording.sources)?
        };
        dense::scale(kernels, &mut constants, kernels.radix());
        dense::scale(kernels, &mut levels, kernels.radix());
        Some(Self { kernels, recording, constants, levels })
    }

    /// For each point, which is a run of `variables` coordinates, a row of the first `width` outputs.
    /// `None` if a pivot vanishes at one of them. With one variable, the points are mostly those of `axis`.
    pub fn values(&self, axis: &Axis<F>, points: &[u64], variables: usize, width: usize) -> Option<Vec<F::Word>> {
        let count = points.len() / variables;
        reserve(count.saturating_mul(width).saturating_mul(size_of::<F::Word>()));
        let mut values = vec![F::word(0); count * width];
        let share = LANES * count.div_ceil(LANES * thread_count()).max(1);
        let shares = points.chunks(share * variables).zip(values.chunks_mut(share * width));
        let sources = Some(self.recording.sources.len()).filter(|&sources| sources > 0);
        let shares: Vec<_> =
            shares.map(|share| (share, sources.map(|count| axis.evaluator(&self.levels, count)))).collect();
        let lucky = parallel_map(shares.into_iter(), |((points, values), given)| {
            self.with_slots(|slots| self.fill(points, variables, values, width, given, slots))
        });
        lucky.into_iter().all(|lucky| lucky).then_some(values)
    }

    /// The program writes each other slot before it reads it, so only the first needs a value.
    fn with_slots<T>(&self, work: impl FnOnce(&mut [Lanes<F::Word>]) -> T) -> T {
        let spare = || self.recording.spare_slots.lock().unwrap_or_else(PoisonError::into_inner);
        let used = spare().pop().and_then(|slots| slots.downcast().ok());
        let mut slots: Box<Vec<_>> = used.unwrap_or_else(|| {
            reserve(self.recording.slots * size_of::<Lanes<F::Word>>());
            Box::new(vec![Lanes::default(); self.recording.slots])
        });
        slots[0] = Lanes([F::word(self.kernels.radix()); LANES]);
        let outcome = work(&mut slots);
        spare().push(slots);
        outcome
    }

    fn fill(
        &self,
        points: &[u64],
        variables: usize,
        values: &mut [F::Word],
        width: usize,
        mut given: Option<Evaluator<F>>,
        slots: &mut [Lanes<F::Word>],
    ) -> bool {
        let (kernels, field) = (self.kernels, self.kernels.scalars());
        let [into_form, out_of_form] =
            [kernels.radix(), field.inv(kernels.radix())].map(|factor| kernels.factor(factor));
        for (points, values) in points.chunks(LANES * variables).zip(values.chunks_mut(LANES * width)) {
            checkpoint(values.len() + 1024);
            let last = points.len() / variables - 1;
            for (variable, slot) in slots[1..=variables].iter_mut().enumerate() {
                // Spare lanes repeat the last point.
                *slot = Lanes(std::array::from_fn(|lane| F::word(points[lane.min(last) * variables + variable])));
                kernels.rescale(&mut slot.0, into_form);
            }
            if let Some(given) = &mut given {
                self.load(given, points, slots);
            }
            if !kernels.run(&self.recording.program, &self.constants, slots) {
                return false;
            }
            for (output, &slot) in self.recording.outputs[..width].iter().enumerate() {
                values[output..]
                    .iter_mut()
                    .step_by(width)
                    .zip(&slots[slot as usize].0)
                    .for_each(|(value, &lane)| *value = lane);
            }
            kernels.rescale(values, out_of_form);
        }
        true
    }

    fn load(&self, given: &mut Evaluator<F>, points: &[u64], slots: &mut [Lanes<F::Word>]) {
        let places = &self.recording.source_slots;
        checkpoint(LANES * places.len());
        for (lane, &x) in points.iter().enumerate() {
            places.iter().zip(given.at(x)).for_each(|(&slot, &value)| slots[slot as usize].0[lane] = value);
        }
        for &slot in places {
            let lanes = &mut slots[slot as usize].0;
            let last = lanes[points.len() - 1];
            lanes[points.len()..].fill(last);
        }
    }
}

//! Runs a recorded elimination at many points modulo one prime.

use super::tape::Recording;
use crate::arith::vector::{LANES, Lanes, VectorField};
use crate::control::{checkpoint, parallel_map, reserve, thread_count};

pub(super) struct Replay<'a, F: VectorField> {
    kernels: &'a F,
    recording: &'a Recording,
    constants: Vec<F::Word>,
}

impl<'a, F: VectorField> Replay<'a, F> {
    pub fn new(kernels: &'a F, recording: &'a Recording) -> Self {
        let reduce = |c: &rug::Integer| {
            checkpoint(4 + 4 * c.as_limbs().len());
            F::word(kernels.scalars().reduce(c))
        };
        let mut constants: Vec<F::Word> = recording.constants.iter().map(reduce).collect();
        kernels.rescale(&mut constants, kernels.factor(kernels.radix()));
        Self { kernels, recording, constants }
    }

    /// For each point, which is a run of `variables` coordinates, a row of the first `width` outputs.
    /// `None` if a pivot vanishes at one of them.
    pub fn values(&self, points: &[u64], variables: usize, width: usize) -> Option<Vec<F::Word>> {
        let count = points.len() / variables;
        reserve(count.saturating_mul(width).saturating_mul(size_of::<F::Word>()));
        let mut values = vec![F::word(0); count * width];
        let share = LANES * count.div_ceil(LANES * thread_count()).max(1);
        let shares = points.chunks(share * variables).zip(values.chunks_mut(share * width));
        let lucky = parallel_map(shares, |(points, values)| self.fill(points, variables, values, width));
        lucky.into_iter().all(|lucky| lucky).then_some(values)
    }

    fn fill(&self, points: &[u64], variables: usize, values: &mut [F::Word], width: usize) -> bool {
        let (kernels, field) = (self.kernels, self.kernels.scalars());
        let [into_form, out_of_form] =
            [kernels.radix(), field.inv(kernels.radix())].map(|factor| kernels.factor(factor));
        reserve(self.recording.slots * size_of::<Lanes<F::Word>>());
        let mut slots = vec![Lanes([F::word(kernels.radix()); LANES]); self.recording.slots];
        for (points, values) in points.chunks(LANES * variables).zip(values.chunks_mut(LANES * width)) {
            checkpoint(values.len() + 1024);
            let last = points.len() / variables - 1;
            for (variable, slot) in slots[1..=variables].iter_mut().enumerate() {
                // Spare lanes repeat the last point.
                *slot = Lanes(std::array::from_fn(|lane| F::word(points[lane.min(last) * variables + variable])));
                kernels.rescale(&mut slot.0, into_form);
            }
            if !kernels.run(&self.recording.program, &self.constants, &mut slots) {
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
}

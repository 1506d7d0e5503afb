//! Straight-line programs of inner products, run at many points at once.

use crate::control::checkpoint;

/// The points that one run takes. They share the cost of each inversion and of decoding each instruction.
pub(crate) const LANES: usize = 32;

/// One value at each point.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct Lanes<W>(pub [W; LANES]);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    /// Σ slot[a]·slot[b].
    Products,
    /// Σ constant[a]·slot[b].
    Combination,
    /// −1/slot[b], for its one operand.
    NegatedInverse,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction {
    pub operation: Operation,
    pub target: u32,
    /// How many operands it takes, following those of the instruction before.
    pub count: u32,
}

/// An instruction reads all its operands before it writes its target.
#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub instructions: Vec<Instruction>,
    /// Pairs [a, b].
    pub operands: Vec<[u32; 2]>,
}

impl Program {
    /// Each instruction with its operands.
    #[inline]
    pub(super) fn steps(&self) -> impl Iterator<Item = (Instruction, &[[u32; 2]])> {
        let mut rest = &self.operands[..];
        let mut unaccounted = 0;
        self.instructions.iter().map(move |&instruction| {
            let operands;
            (operands, rest) = rest.split_at(instruction.count as usize);
            unaccounted += operands.len();
            if unaccounted > 1 << 12 {
                checkpoint(8 * std::mem::take(&mut unaccounted));
            }
            (instruction, operands)
        })
    }
}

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
#[derive(Clone, Debug)]
pub(crate) struct Program {
    instructions: Vec<Instruction>,
    /// Pairs [a, b].
    operands: Vec<[u32; 2]>,
    /// Strict bounds on the indices of constants and of slots, on which the kernels rely for their safety.
    constants: usize,
    slots: usize,
}

impl Program {
    pub fn new(instructions: Vec<Instruction>, operands: Vec<[u32; 2]>) -> Self {
        let (program, mut constants, mut slots) = (Self { instructions, operands, constants: 0, slots: 0 }, 0, 0);
        for (instruction, operands) in program.steps() {
            let [a, b] = operands.iter().fold([0; 2], |[a, b], pair| [a.max(pair[0]), b.max(pair[1])]);
            let left = if instruction.operation == Operation::Combination { &mut constants } else { &mut slots };
            *left = (a as usize + 1).max(*left);
            slots = (b.max(instruction.target) as usize + 1).max(slots);
        }
        Self { constants, slots, ..program }
    }

    pub fn constants(&self) -> usize {
        self.constants
    }

    pub fn slots(&self) -> usize {
        self.slots
    }

    pub fn instructions(&self) -> &[Instruction] {
        &self.instructions
    }

    /// The products in all instructions.
    pub fn products(&self) -> usize {
        self.operands.len()
    }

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

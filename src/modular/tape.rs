//! Arithmetic at one point of GF(p) that can record itself, to be replayed at other primes and points.
//!
//! A value that is zero at the recorded point is taken to be zero everywhere, so the program has exactly the
//! sparsity of the problem. If that was an accident, the final check refutes the answer.

use std::any::Any;
use std::sync::Mutex;

use rug::Integer;

use super::long::{Source, VALUE_COST};
use crate::arith::vector::{Instruction, Operation, Program};
use crate::arith::{Fraction, Poly, PrimeField, WideSum};
use crate::control::{Error, abandon, checkpoint, reserve};

/// A value, and the step of the tape or the constant that it is.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traced {
    pub value: u64,
    node: u32,
}

impl Traced {
    pub const ZERO: Self = Self::untraced(0);
    /// Both step 0 and constant 0.
    pub const ONE: Self = Self::untraced(1);

    /// For values that are never replayed.
    pub const fn untraced(value: u64) -> Self {
        Self { value, node: 0 }
    }

    pub fn is_zero(self) -> bool {
        self.value == 0
    }
}

pub(super) struct Tape {
    pub field: PrimeField,
    /// The variables, which are steps 1, 2, ….
    pub point: Vec<Traced>,
    recording: bool,
    instructions: Vec<Instruction>,
    operands: Vec<[u32; 2]>,
    constants: Vec<Integer>,
    /// The steps with no operands, in their order.
    sources: Vec<Source>,
}

/// What a tape leaves: slot 0 is to hold 1, and the next ones the variables.
pub(super) struct Recording {
    pub program: Program,
    pub constants: Vec<Integer>,
    pub slots: usize,
    pub outputs: Vec<u32>,
    /// The values that the program must be given, and the slot of each.
    pub sources: Vec<Source>,
    pub source_slots: Vec<u32>,
    /// The slots of finished runs. Under some settings of malloc, Dask's among them, new ones are mapped page by page.
    pub spare_slots: Mutex<Vec<Box<dyn Any + Send>>>,
}

impl Recording {
    /// What one point costs, in products.
    pub fn products(&self) -> usize {
        self.program.products() + VALUE_COST * self.sources.len()
    }
}

impl Tape {
    pub fn new(field: PrimeField, point: &[u64], recording: bool) -> Self {
        let point = point.iter().zip(1..).map(|(&value, node)| Traced { value, node }).collect();
        Self {
            field,
            point,
            recording,
            instructions: Vec::new(),
            operands: Vec::new(),
            constants: vec![1.into()],
            sources: Vec::new(),
        }
    }

    pub fn is_recording(&self) -> bool {
        self.recording
    }

    /// Σ a·b, as a value that a replay is given and does not compute.
    pub fn given(&mut self, source: Source, pairs: impl IntoIterator<Item = (Traced, Traced)>) -> Traced {
        let value = self.unrecorded(pairs);
        if value.is_zero() {
            return value;
        }
        self.sources.push(source);
        self.record(Operation::Combination, 0, value.value)
    }

    #[inline]
    fn unrecorded(&self, pairs: impl IntoIterator<Item = (Traced, Traced)>) -> Traced {
        let (mut sum, mut seen) = (WideSum::default(), 4);
        for (a, b) in pairs {
            sum.add_product(a.value, b.value);
            seen += 1;
        }
        checkpoint(seen);
        Traced::untraced(sum.residue(&self.field))
    }

    /// An integer, for the left of the pairs of [`combination`](Self::combination).
    pub fn constant(&mut self, value: &Integer) -> Traced {
        let node = if self.recording && *value != 1 {
            self.constants.push(value.clone());
            self.constants.len() as u32 - 1
        } else {
            0
        };
        Traced { node, ..self.residue(value) }
    }

    /// An integer that is never replayed.
    pub fn residue(&self, value: &Integer) -> Traced {
        checkpoint(8 + 2 * value.as_limbs().len());
        Traced::untraced(self.field.reduce(value))
    }

    /// Σ a·b.
    #[inline]
    pub fn dot(&mut self, pairs: impl IntoIterator<Item = (Traced, Traced)>) -> Traced {
        self.sum(Operation::Products, pairs)
    }

    /// Σ constant·b.
    #[inline]
    pub fn combination(&mut self, pairs: impl IntoIterator<Item = (Traced, Traced)>) -> Traced {
        self.sum(Operation::Combination, pairs)
    }

    pub fn mul(&mut self, a: Traced, b: Traced) -> Traced {
        self.dot([(a, b)])
    }

    pub fn neg(&mut self, a: Traced) -> Traced {
        let minus_one = self.constant(Integer::NEG_ONE);
        self.combination([(minus_one, a)])
    }

    /// −1/a, for a nonzero a.
    pub fn negated_inverse(&mut self, a: Traced) -> Traced {
        if self.recording {
            self.operands.push([0, a.node]);
        }
        self.record(Operation::NegatedInverse, 1, self.field.neg(self.field.inv(a.value)))
    }

    /// A small fraction, such as σ of a variable, at a point. `None` at a pole.
    pub fn fraction(&mut self, fraction: &Fraction, point: &[Traced]) -> Option<Traced> {
        let top = self.poly(fraction.numerator(), point);
        if fraction.is_integral() {
            return Some(top);
        }
        let bottom = self.poly(&-fraction.denominator().into_owned(), point);
        let inverse = (!bottom.is_zero()).then(|| self.negated_inverse(bottom))?;
        Some(self.mul(top, inverse))
    }

    fn poly(&mut self, poly: &Poly, point: &[Traced]) -> Traced {
        let mut terms = Vec::new();
        for (monomial, c) in poly.terms() {
            let mut value = Traced::ONE;
            for bit in (0..monomial.iter().map(|e| u32::BITS - e.leading_zeros()).max().unwrap_or(0)).rev() {
                value = self.mul(value, value);
                for (_, &x) in monomial.iter().zip(point).filter(|&(e, _)| e >> bit & 1 == 1) {
                    value = self.mul(value, x);
                }
            }
            terms.push((self.constant(c), value));
        }
        self.combination(terms)
    }

    #[inline]
    fn sum(&mut self, operation: Operation, pairs: impl IntoIterator<Item = (Traced, Traced)>) -> Traced {
        if !self.recording {
            return self.unrecorded(pairs);
        }
        let (mut sum, mut seen) = (WideSum::default(), 4);
        let operands = &mut self.operands;
        let start = operands.len();
        for (a, b) in pairs {
            seen += 1;
            if !a.is_zero() && !b.is_zero() {
                sum.add_product(a.value, b.value);
                if operands.len() == operands.capacity() {
                    reserve(2 * size_of_val(&operands[..]));
                }
                operands.push([a.node, b.node]);
            }
        }
        checkpoint(2 * seen);
        let value = sum.residue(&self.field);
        let node = match operands[start..] {
            _ if value == 0 => 0,
            [[0, node]] => node,
            [[node, 0]] if operation == Operation::Products => node,
            ref all => {
                let count = all.len();
                return self.record(operation, count, value);
            }
        };
        operands.truncate(start);
        Traced { value, node }
    }

    fn record(&mut self, operation: Operation, count: usize, value: u64) -> Traced {
        if !self.recording {
            return Traced::untraced(value);
        }
        let Ok(node) = u32::try_from(1 + self.point.len() + self.instructions.len()) else {
            abandon(Error::limit("the elimination has more than 2^32 steps"));
        };
        self.instructions.push(Instruction { operation, target: node, count: count as u32 });
        Traced { value, node }
    }

    /// Keeps the steps that the nonzero `outputs` need, and lets values share a slot when their lives are apart.
    pub fn finish(self, outputs: &[Traced]) -> Recording {
        const UNUSED: u32 = u32::MAX;
        let (mut instructions, mut operands) = (self.instructions, self.operands);
        let inputs = 1 + self.point.len() as u32;
        let mut slot_of: Vec<u32> = (0..inputs).chain(instructions.iter().map(|_| UNUSED)).collect();
        let (mut slots, mut free) = (inputs, Vec::new());
        // Backwards, a value is born at its last use and dies where it is computed.
        let mut place = |slot_of: &mut [u32], free: &mut Vec<u32>, node: u32| {
            if slot_of[node as usize] == UNUSED {
                slot_of[node as usize] = free.pop().unwrap_or(slots);
                slots = slots.max(slot_of[node as usize] + 1);
            }
            slot_of[node as usize]
        };
        let outputs = outputs.iter().map(|output| place(&mut slot_of, &mut free, output.node)).collect();
        let (mut unread, mut kept) = (operands.len(), operands.len());
        let (mut all_sources, mut sources, mut source_slots) = (self.sources, Vec::new(), Vec::new());
        for instruction in instructions.iter_mut().rev() {
            let count = instruction.count as usize;
            checkpoint(2 * count);
            unread -= count;
            instruction.target = slot_of[instruction.target as usize];
            let source = (count == 0).then(|| all_sources.pop()).flatten();
            if instruction.target == UNUSED {
                continue;
            }
            // A given value is there from the start, so no earlier step may have its slot.
            if let Some(source) = source {
                sources.push(source);
                source_slots.push(std::mem::replace(&mut instruction.target, UNUSED));
                continue;
            }
            free.push(instruction.target);
            kept -= count;
            operands.copy_within(unread..unread + count, kept);
            for [a, b] in &mut operands[kept..kept + count] {
                if instruction.operation == Operation::Products {
                    *a = place(&mut slot_of, &mut free, *a);
                }
                *b = place(&mut slot_of, &mut free, *b);
            }
        }
        instructions.retain(|instruction| instruction.target != UNUSED);
        operands.drain(..kept);
        operands.shrink_to_fit();
        Recording {
            program: Program::new(instructions, operands),
            constants: self.constants,
            slots: slots as usize,
            outputs,
            sources,
            source_slots,
            spare_slots: Mutex::default(),
        }
    }
}

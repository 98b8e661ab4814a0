//! The steps that a shader is lowered to.

use std::ops::Range;

use arrayvec::ArrayVec;
use ir::{Axis, Lookup, MAX_OPERANDS, Memory, Op, Operation, OperationVisitor};

use super::Register;
use super::compaction::MovableLoop;

/// The number of a scalar. Those that the prologue leaves come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Scalar(pub u32);

impl Scalar {
    /// The scalar that is always zero.
    pub const ZERO: Self = Self(0);

    #[inline(always)]
    pub fn number(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Register(Register),
    Scalar(Scalar),
}

/// The number of a step on the tape.
pub(super) type StepNumber = u32;
/// How many blocks lie around a block. It names the block among those that are open.
pub(super) type Depth = u32;

/// The words that one step can read at consecutive places, such as a column of a matrix.
pub(super) const READ_WIDTH: usize = 4;

/// A step that makes one scalar.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum ScalarStep {
    /// Operands that the operation does not have repeat its first.
    Op(Op, [Scalar; MAX_OPERANDS]),
    Copy(Scalar),
    Read {
        memory: Memory,
        word: u32,
        index: Option<Scalar>,
    },
}

/// Fetches only the operands that an operation has.
struct OnScalars<'a> {
    scalars: &'a [u32],
    operands: &'a [Scalar; MAX_OPERANDS],
}

impl OperationVisitor for OnScalars<'_> {
    type Output = u32;

    #[inline(always)]
    fn visit<O: Operation>(self) -> u32 {
        O::evaluate(simd::each!(i in 4 => if i < O::OPERANDS { self.scalars[self.operands[i].number()] } else { 0 }))
    }
}

impl ScalarStep {
    #[inline(always)]
    pub fn evaluate(&self, scalars: &[u32], read: impl FnOnce(Memory, u32) -> u32) -> u32 {
        match *self {
            Self::Op(op, ref operands) => op.visit(OnScalars { scalars, operands }),
            Self::Copy(source) => scalars[source.number()],
            Self::Read { memory, word, index } => {
                let index = index.map_or(0, |index| scalars[index.number()]);
                read(memory, word.saturating_add(index))
            }
        }
    }
}

/// A place in consecutive registers, which each lane picks by its own index.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub first: Register,
    pub length: u32,
    pub offset: u32,
    pub index: Operand,
}

impl Element {
    /// Whether trying each element in all lanes is faster than picking one for each lane.
    pub fn is_short(&self) -> bool {
        self.length <= 12
    }
}

#[derive(Clone, Debug)]
#[repr(u8)]
pub(super) enum Step {
    /// Operands that the operation does not have repeat its first.
    Op {
        op: Op,
        target: Register,
        operands: [Operand; MAX_OPERANDS],
    },
    Scalar {
        target: Scalar,
        step: ScalarStep,
    },
    /// Writes inactive lanes too.
    Copy {
        target: Register,
        source: Operand,
    },
    /// Writes only the active lanes.
    Assign {
        target: Register,
        source: Operand,
    },
    Clear(Range<u32>),
    Read {
        memory: Memory,
        word: u32,
        index: Register,
        targets: ArrayVec<Register, READ_WIDTH>,
    },
    LoadElement {
        target: Register,
        element: Element,
    },
    StoreElement {
        element: Element,
        source: Operand,
    },
    Derivative {
        axis: Axis,
        target: Register,
        source: Register,
    },
    /// The number of one of [`Tape::lookups`].
    Lookup(usize),
    /// The number of one of [`Tape::emits`].
    Emit(usize),
    EndPrimitive,
    /// Machine code for a run of the other steps. It is only among the steps of a hot shader.
    Routine(jit::Routine),
    /// The same for the whole body of a small loop, which goes several rounds at a time.
    Rounds(jit::Routine),
    /// Changes the active lanes. If that leaves none, the tape goes on at the step that closes the block they were in.
    Control {
        control: Control,
        if_none_active: StepNumber,
    },
}

impl Step {
    /// About how many instructions it takes for each of the CPU's vectors.
    pub fn cost(&self) -> usize {
        match self {
            Self::Op { op, .. } => match op {
                Op::Pow | Op::Tan | Op::Atan2 | Op::IntDivide | Op::UnsignedDivide => 48,
                Op::Exp2 | Op::Log2 | Op::Sin | Op::Cos => 24,
                Op::Divide | Op::Sqrt | Op::InverseSqrt => 8,
                _ => op.operands().len().saturating_sub(1).max(1),
            },
            Self::Scalar { .. } | Self::Copy { .. } => 0,
            Self::Derivative { .. } => 3,
            Self::LoadElement { element, .. } if element.is_short() => 2 * element.length as usize,
            Self::StoreElement { element, .. } if element.is_short() => 3 * element.length as usize,
            Self::Read { .. } | Self::LoadElement { .. } | Self::StoreElement { .. } => 16,
            Self::Lookup(_) => 100,
            _ => 1,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Condition {
    Operand(Operand),
    /// The number of a test of the latest routine.
    Tested(u8),
    /// The opposite.
    Failed(u8),
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Control {
    If {
        condition: Condition,
        depth: Depth,
    },
    Else(Depth),
    /// Opens a scope or a loop.
    Begin(Depth),
    /// The end of a loop's body. Lanes that are still active go back to `start`.
    Repeat {
        depth: Depth,
        start: StepNumber,
        /// The number of one of [`Tape::movable_loops`].
        movable: Option<u32>,
    },
    End(Depth),
    /// Without a condition, all active lanes leave.
    Leave {
        condition: Option<Condition>,
        depth: Depth,
    },
    Discard,
}

impl Control {
    pub fn condition(self) -> Option<Condition> {
        match self {
            Self::If { condition, .. } => Some(condition),
            Self::Leave { condition, .. } => condition,
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct LookupStep {
    pub(super) lookup: Lookup<Register>,
    /// The components that the shader uses.
    pub(super) targets: [Option<Register>; 4],
}

/// The registers in which [`Step::Rounds`] keeps its own state.
#[derive(Clone, Copy)]
pub(super) struct LoopRegisters {
    /// A `Bool` that is true in the lanes that are still in the loop.
    pub staying: Register,
    /// How often each lane has gone back to the start.
    pub repeats: Register,
    /// For each way out of a block around the loop, a `Bool` that is true in the lanes that took it.
    pub exits: [Register; Self::EXITS],
    /// The scalars that one round hands to the next.
    pub scalars: [Register; Self::SCALARS],
}

impl LoopRegisters {
    pub const EXITS: usize = jit::MAX_TESTS - 1;
    pub const SCALARS: usize = 4;
    pub const COUNT: usize = 2 + Self::EXITS + Self::SCALARS;
}

#[derive(Debug, Default)]
pub(super) struct Tape {
    pub steps: Vec<Step>,
    pub lookups: Vec<LookupStep>,
    /// Each has the registers of [`Executable::emitted`](super::Executable::emitted).
    pub emits: Vec<Box<[Register]>>,
    /// The registers of the variables that are indexed.
    pub arrays: Vec<Range<u32>>,
    pub movable_loops: Vec<MovableLoop>,
    /// The shader's constant arrays, with [`READ_WIDTH`] zeros after them.
    pub tables: Vec<u32>,
    /// With the [`LoopRegisters`], which come last, if there are loops.
    pub register_count: usize,
    pub scalar_count: usize,
    /// The most blocks that are open at once.
    pub depth: usize,
    pub discards: bool,
    pub takes_derivatives: bool,
    pub has_loops: bool,
}

impl Tape {
    #[inline(always)]
    pub fn loop_registers(&self) -> LoopRegisters {
        let first = Register::numbered(self.register_count - LoopRegisters::COUNT);
        LoopRegisters {
            staying: first,
            repeats: first.after(1),
            exits: std::array::from_fn(|exit| first.after(2 + exit)),
            scalars: std::array::from_fn(|scalar| first.after(2 + LoopRegisters::EXITS + scalar)),
        }
    }

    /// Visits the registers that a step reads, apart from the elements of an array. An assignment reads its target.
    pub fn for_each_operand(&self, step: &Step, mut visit: impl FnMut(Register)) {
        let mut visit_operand = |operand: Operand| match operand {
            Operand::Register(register) => visit(register),
            Operand::Scalar(_) => {}
        };
        match *step {
            Step::Op { operands, .. } => operands.into_iter().for_each(visit_operand),
            Step::Copy { source, .. } => visit_operand(source),
            Step::Assign { target, source } => [Operand::Register(target), source].into_iter().for_each(visit_operand),
            Step::Read { index: source, .. } | Step::Derivative { source, .. } => visit(source),
            Step::LoadElement { element, .. } => visit_operand(element.index),
            Step::StoreElement { element, source } => [element.index, source].into_iter().for_each(visit_operand),
            Step::Lookup(number) => drop(self.lookups[number].lookup.map(visit)),
            Step::Emit(number) => self.emits[number].iter().copied().for_each(visit),
            Step::Control { control, .. } => {
                if let Some(Condition::Operand(operand)) = control.condition() {
                    visit_operand(operand);
                }
            }
            Step::Scalar { .. } | Step::Clear(_) | Step::EndPrimitive | Step::Routine(_) | Step::Rounds(_) => {}
        }
    }

    /// Visits the registers in which a step makes a new value, so that their old contents are lost in every lane.
    pub fn for_each_result(&self, step: &Step, mut visit: impl FnMut(Register)) {
        match *step {
            Step::Op { target, .. }
            | Step::Copy { target, .. }
            | Step::LoadElement { target, .. }
            | Step::Derivative { target, .. } => visit(target),
            Step::Read { ref targets, .. } => targets.iter().copied().for_each(visit),
            Step::Lookup(number) => self.lookups[number].targets.into_iter().flatten().for_each(visit),
            _ => {}
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.steps[..]) + size_of_val(&self.lookups[..]) + size_of_val(&self.tables[..])
    }
}

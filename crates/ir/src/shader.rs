//! Shaders and their instructions.

use arrayvec::ArrayVec;

use crate::interface::{Declarations, Input, Output, Stage};
use crate::lookup::Lookup;
use crate::op::{MAX_OPERANDS, Op};

/// Every value is one 32-bit word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Float,
    /// Signed or unsigned, as the operation takes it.
    Int,
    /// All bits set, or none.
    Bool,
}

/// The result of the instruction at this position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub(crate) u32);

impl Value {
    pub fn position(self) -> usize {
        self.0 as usize
    }
}

/// The [`Instruction::Scope`] or [`Instruction::Loop`] at this position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub(crate) u32);

impl Label {
    pub fn position(self) -> usize {
        self.0 as usize
    }
}

/// A row of mutable words, called slots, that each invocation has for itself. They start as zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub(crate) first_slot: u32,
    pub(crate) length: u32,
}

impl Variable {
    /// The slots, numbered across all variables of the shader.
    pub fn slots(self) -> std::ops::Range<usize> {
        let first = self.first_slot as usize;
        first..first + self.length as usize
    }

    /// The slot at a fixed offset.
    pub fn at(self, offset: u32) -> Place {
        Place { variable: self, offset, index: None }
    }
}

/// One slot of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place {
    pub variable: Variable,
    pub offset: u32,
    /// An `Int` that is added to the offset. A sum outside the variable names its last slot.
    pub index: Option<Value>,
}

impl Place {
    /// The slot that the place names when its index is `index`.
    pub fn slot(self, index: u32) -> usize {
        let offset = self.offset.wrapping_add(index).min(self.variable.length - 1);
        (self.variable.first_slot + offset) as usize
    }
}

/// Words that all invocations share, and none can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Memory {
    /// The program's uniforms, which each draw supplies.
    Uniforms,
    /// The buffer behind the program's uniform block of this number.
    Block(u8),
    /// [`Shader::tables`].
    Tables,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    X,
    Y,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    Constant(Type, u32),
    Input(Type, Input),
    /// The word at `word + index`, both unsigned, or zero if the memory has no such word. A `Bool` cannot be read.
    Read {
        ty: Type,
        memory: Memory,
        word: u32,
        index: Option<Value>,
    },
    Op(Op, ArrayVec<Value, MAX_OPERANDS>),
    /// The difference between the two fragments of the quad's row or column.
    Derivative(Axis, Value),
    /// Its result is a texel, which only `Component` can use.
    Lookup(Box<Lookup>),
    Component(Type, Value, u8),
    Load(Type, Place),
    Store(Place, Value),

    /// Opens a block that runs where the condition holds.
    If(Value),
    Else,
    /// Opens a block that runs once, and that `Leave` can end early.
    Scope,
    /// Opens a block that runs again and again, until a `Leave` ends it.
    Loop,
    /// Closes the innermost block.
    End,
    /// Goes on after the `End` of a block.
    Leave(Label),
    /// Drops the fragment. The invocation keeps running while its neighbours need it for derivatives.
    Discard,
    /// Makes a vertex of a geometry shader. Every `Emit` of a shader lists the same outputs, in the same order.
    Emit(Box<[(Output, Value)]>),
    EndPrimitive,
}

impl Instruction {
    /// The type of the result, if there is one and it is a scalar.
    pub fn result(&self) -> Option<Type> {
        match *self {
            Self::Constant(ty, _) | Self::Input(ty, _) | Self::Read { ty, .. } | Self::Load(ty, _) => Some(ty),
            Self::Op(op, _) => Some(op.result()),
            Self::Component(ty, ..) => Some(ty),
            Self::Derivative(..) => Some(Type::Float),
            Self::Lookup(_) | Self::Store(..) | Self::Discard | Self::Emit(_) | Self::EndPrimitive => None,
            Self::If(_) | Self::Else | Self::Scope | Self::Loop | Self::End | Self::Leave(_) => None,
        }
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(Value)) {
        match self {
            Self::Read { index, .. } | Self::Load(_, Place { index, .. }) => index.iter().copied().for_each(visit),
            Self::Op(_, operands) => operands.iter().copied().for_each(visit),
            Self::Derivative(_, value) | Self::Component(_, value, _) | Self::If(value) => visit(*value),
            Self::Emit(outputs) => outputs.iter().for_each(|&(_, value)| visit(value)),
            Self::Lookup(lookup) => drop(lookup.map(visit)),
            Self::Store(place, value) => place.index.into_iter().chain([*value]).for_each(visit),
            Self::Constant(..) | Self::Input(..) | Self::Discard | Self::EndPrimitive => {}
            Self::Else | Self::Scope | Self::Loop | Self::End | Self::Leave(_) => {}
        }
    }

    /// Changes the positions that the instruction refers to, those of its operands and its label.
    pub(crate) fn renumber(&mut self, new_position: impl Fn(usize) -> u32) {
        let renumber = |value: &mut Value| value.0 = new_position(value.position());
        match self {
            Self::Read { index, .. } | Self::Load(_, Place { index, .. }) => index.iter_mut().for_each(renumber),
            Self::Op(_, operands) => operands.iter_mut().for_each(renumber),
            Self::Derivative(_, value) | Self::Component(_, value, _) | Self::If(value) => renumber(value),
            Self::Lookup(lookup) => **lookup = lookup.map(|value| Value(new_position(value.position()))),
            Self::Store(place, value) => place.index.iter_mut().chain([value]).for_each(renumber),
            Self::Emit(outputs) => outputs.iter_mut().for_each(|(_, value)| renumber(value)),
            Self::Leave(label) => label.0 = new_position(label.position()),
            Self::Constant(..) | Self::Input(..) | Self::Discard | Self::EndPrimitive => {}
            Self::Else | Self::Scope | Self::Loop | Self::End => {}
        }
    }

    pub fn opens_block(&self) -> bool {
        matches!(self, Self::If(_) | Self::Scope | Self::Loop)
    }
}

/// The code of one stage. Only a [`Builder`](crate::Builder) makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shader {
    pub(crate) stage: Stage,
    pub(crate) code: Vec<Instruction>,
    pub(crate) outputs: Vec<(Output, Value)>,
    pub(crate) slot_count: u32,
    pub(crate) tables: Vec<u32>,
    pub declarations: Declarations,
}

impl Shader {
    pub fn stage(&self) -> Stage {
        self.stage
    }

    pub fn code(&self) -> &[Instruction] {
        &self.code
    }

    /// What the shader writes, with the values that it has at its end. A geometry shader has none of these.
    pub fn outputs(&self) -> &[(Output, Value)] {
        &self.outputs
    }

    /// The slots of all variables together.
    pub fn slot_count(&self) -> usize {
        self.slot_count as usize
    }

    /// The constant arrays that the shader indexes.
    pub fn tables(&self) -> &[u32] {
        &self.tables
    }

    /// What the shader reads. An input that several blocks read comes once for each.
    pub fn inputs(&self) -> impl Iterator<Item = Input> {
        self.code.iter().filter_map(|instruction| match instruction {
            Instruction::Input(_, input) => Some(*input),
            _ => None,
        })
    }

    /// Drops the outputs that nothing reads. [`optimize`](crate::optimize) then drops the code behind them.
    pub fn retain_outputs(&mut self, mut is_read: impl FnMut(Output) -> bool) {
        self.outputs.retain(|&(output, _)| is_read(output));
        for instruction in &mut self.code {
            if let Instruction::Emit(outputs) = instruction {
                *outputs = outputs.iter().copied().filter(|&(output, _)| is_read(output)).collect();
            }
        }
    }

    /// What each vertex of a geometry shader holds.
    pub fn emitted(&self) -> impl Iterator<Item = Output> {
        let first = self.code.iter().find_map(|instruction| match instruction {
            Instruction::Emit(outputs) => Some(&outputs[..]),
            _ => None,
        });
        first.unwrap_or_default().iter().map(|&(output, _)| output)
    }

    /// For each `If`, `Else`, `Scope` and `Loop`, the position of the `Else` or `End` that closes it. The entries of
    /// other instructions are zero.
    pub fn block_ends(&self) -> Vec<usize> {
        let mut ends = vec![0; self.code.len()];
        let mut open = Vec::new();
        for (position, instruction) in self.code.iter().enumerate() {
            if matches!(instruction, Instruction::Else | Instruction::End) {
                ends[open.pop().expect("blocks are balanced")] = position;
            }
            if instruction.opens_block() || matches!(instruction, Instruction::Else) {
                open.push(position);
            }
        }
        ends
    }

    /// Drops the instructions that are not marked. No marked one may refer to them.
    pub(crate) fn retain_code(&mut self, keep: &[bool]) {
        let mut new_positions = Vec::with_capacity(keep.len());
        let mut kept = 0;
        for &is_kept in keep {
            new_positions.push(kept);
            kept += u32::from(is_kept);
        }
        let mut marks = keep.iter();
        self.code.retain(|_| *marks.next().expect("each instruction has a mark"));
        let new_position = |old: usize| {
            debug_assert!(keep[old], "instruction {old} is dropped but still used");
            new_positions[old]
        };
        for instruction in &mut self.code {
            instruction.renumber(new_position);
        }
        for (_, value) in &mut self.outputs {
            value.0 = new_position(value.position());
        }
    }
}

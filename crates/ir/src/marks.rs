//! Marks on the values whose use GLSL leaves undefined, or may. [`with_checks`](crate::with_checks) reads them.
//!
//! A mark is a read of a uniform block that no program has. That gives zero and cannot be folded, so a marked shader
//! has the results of a plain one, and no pass and no back end has to know of marks.

use crate::builder::Builder;
use crate::op::Op;
use crate::shader::{Instruction, Memory, Shader, Type, Value};

const MARKS: Memory = Memory::Block(u8::MAX);
/// The word that stands for the contents of a variable before it is written.
const UNWRITTEN_WORD: u32 = 0;
/// The other arm of a mark's choice. No value equals it, so the choice is never folded.
const NEVER_CHOSEN_WORD: u32 = 1;
const FIRST_MARK_WORD: u32 = 2;

/// What a marked value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Hazard {
    /// It was read from a variable that may not have been written.
    Unwritten,
    /// An index that is out of range.
    Index,
    /// It is written to a colour, and may not be finite.
    Color,
    /// The first coordinate of a lookup.
    Lookup,
    /// The operand of a derivative.
    Derivative,
}

const HAZARDS: [Hazard; 5] = [Hazard::Unwritten, Hazard::Index, Hazard::Color, Hazard::Lookup, Hazard::Derivative];

#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub hazard: Hazard,
    /// The front end's number for a place in the source.
    pub site: u32,
    pub value: Value,
}

impl Builder {
    /// Zero, as the value of a variable that has not been written.
    pub fn unwritten(&mut self, ty: Type) -> Value {
        self.read(ty, MARKS, UNWRITTEN_WORD, None)
    }

    /// The same value with a mark.
    pub fn mark(&mut self, value: Value, hazard: Hazard, site: u32) -> Value {
        let word = FIRST_MARK_WORD + site * HAZARDS.len() as u32 + hazard as u32;
        let mark = self.read(Type::Int, MARKS, word, None);
        let zero = self.int(0);
        let always = self.op(Op::IntEqual, &[mark, zero]);
        let never_chosen = self.read(self.type_of(value), MARKS, NEVER_CHOSEN_WORD, None);
        self.select(always, value, never_chosen)
    }
}

impl Instruction {
    pub(crate) fn is_unwritten(&self) -> bool {
        matches!(self, Self::Read { memory: MARKS, word: UNWRITTEN_WORD, .. })
    }
}

impl Shader {
    /// The mark that a value is the result of, if it is.
    pub(crate) fn mark_of(&self, marked: Value) -> Option<Mark> {
        let instruction = |value: Value| &self.code[value.position()];
        let Instruction::Op(Op::Select | Op::IntSelect | Op::BoolSelect, choice) = instruction(marked) else {
            return None;
        };
        let Instruction::Op(Op::IntEqual, compared) = instruction(choice[0]) else { return None };
        let Instruction::Read { memory: MARKS, word, .. } = *instruction(compared[0]) else { return None };
        let number = word.checked_sub(FIRST_MARK_WORD)? as usize;
        Some(Mark { hazard: HAZARDS[number % HAZARDS.len()], site: (number / HAZARDS.len()) as u32, value: choice[1] })
    }

    /// The site and the sampler slot of each marked lookup.
    pub fn marked_lookups(&self) -> impl Iterator<Item = (u32, u32)> {
        self.code.iter().filter_map(|instruction| {
            let Instruction::Lookup(lookup) = instruction else { return None };
            let mark = self.mark_of(*lookup.coordinates.first()?)?;
            Some((mark.site, lookup.sampler))
        })
    }
}

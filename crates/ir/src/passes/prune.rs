//! Drops the instructions that have no effect on the outputs, on discarding or emitting, or on whether a loop ends.
//!
//! Need spreads backwards from those: to operands, from a load to the stores that it may see, from an instruction to
//! the block around it, and from a block to each `Leave` that ends it early.

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashSet};

use crate::shader::{Instruction, Shader};

/// What makes a list of instructions needed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cause {
    /// A load of this slot.
    Slot(usize),
    /// Any load of the variable with this first slot.
    AnyLoad(usize),
    /// An indexed load of the variable with this first slot.
    IndexedLoad(usize),
    /// The block that opens at this position.
    Block(usize),
}

struct Dependencies {
    /// For each instruction, the position of the `If`, `Scope` or `Loop` around it.
    parents: Vec<Option<usize>>,
    effects: HashMap<Cause, Vec<usize>, FixedState>,
}

pub(super) fn prune(shader: &mut Shader) {
    let Dependencies { parents, mut effects } = dependencies(&shader.code);
    let mut pending: Vec<usize> = shader.outputs.iter().map(|(_, value)| value.position()).collect();
    let has_effect = |position: &usize| {
        matches!(
            shader.code[*position],
            Instruction::Discard | Instruction::Emit(_) | Instruction::EndPrimitive | Instruction::Loop
        )
    };
    pending.extend((0..shader.code.len()).filter(has_effect));

    let mut is_needed = vec![false; shader.code.len()];
    while let Some(position) = pending.pop() {
        if std::mem::replace(&mut is_needed[position], true) {
            continue;
        }
        let instruction = &shader.code[position];
        instruction.for_each_operand(|operand| pending.push(operand.position()));
        pending.extend(parents[position]);
        let mut spread = |cause: Cause| pending.extend(effects.remove(&cause).unwrap_or_default());
        match instruction {
            Instruction::Load(_, place) => {
                let variable = place.variable.slots().start;
                spread(Cause::AnyLoad(variable));
                spread(if place.index.is_some() { Cause::IndexedLoad(variable) } else { Cause::Slot(place.slot(0)) });
            }
            _ if instruction.opens_block() => spread(Cause::Block(position)),
            _ => {}
        }
    }
    shader.retain_code(&is_needed);
    debug_assert_eq!(crate::validate(shader), Ok(()));
}

fn dependencies(code: &[Instruction]) -> Dependencies {
    let is_overwritten = overwritten_stores(code);
    let mut parents = Vec::with_capacity(code.len());
    let mut effects: HashMap<Cause, Vec<usize>, FixedState> = HashMap::default();
    let mut open: Vec<usize> = Vec::new();
    for (position, instruction) in code.iter().enumerate() {
        let is_constant = matches!(instruction, Instruction::Constant(..));
        parents.push(open.last().copied().filter(|_| !is_constant));
        let mut needed_by = |cause: Cause| effects.entry(cause).or_default().push(position);
        match instruction {
            Instruction::Store(..) if is_overwritten[position] => {}
            Instruction::Store(place, _) if place.index.is_some() => {
                needed_by(Cause::AnyLoad(place.variable.slots().start));
            }
            Instruction::Store(place, _) => {
                needed_by(Cause::Slot(place.slot(0)));
                needed_by(Cause::IndexedLoad(place.variable.slots().start));
            }
            Instruction::Leave(label) => needed_by(Cause::Block(label.position())),
            Instruction::Else => needed_by(Cause::Block(*open.last().expect("blocks are balanced"))),
            Instruction::End => needed_by(Cause::Block(open.pop().expect("blocks are balanced"))),
            _ if instruction.opens_block() => open.push(position),
            _ => {}
        }
    }
    Dependencies { parents, effects }
}

/// Marks each store that another to the same slot follows, with no load and no control flow between them.
fn overwritten_stores(code: &[Instruction]) -> Vec<bool> {
    let mut is_overwritten = vec![false; code.len()];
    let mut stored_later: HashSet<usize, FixedState> = HashSet::default();
    for (position, instruction) in code.iter().enumerate().rev() {
        match instruction {
            Instruction::Store(place, _) if place.index.is_none() => {
                is_overwritten[position] = !stored_later.insert(place.slot(0));
            }
            Instruction::Load(_, place) if place.index.is_none() => {
                stored_later.remove(&place.slot(0));
            }
            // A new set, since clearing a large one at every marker would take quadratic time.
            Instruction::Load(..) | Instruction::Else | Instruction::End | Instruction::Leave(_) => {
                stored_later = HashSet::default();
            }
            _ if instruction.opens_block() => stored_later = HashSet::default(),
            _ => {}
        }
    }
    is_overwritten
}

//! Feeds a shader through a new builder, this time with the stores of each loop known at its start. A variable that a
//! loop only reads is then a plain value inside it.

use crate::builder::{Builder, Exit};
use crate::shader::{Instruction, Place, Shader, Value};

/// What an instruction of the old shader has become.
#[derive(Clone, Copy)]
pub(super) enum Rebuilt {
    Nothing,
    Scalar(Value),
    Texel([Value; 4]),
    Block(Exit),
}

pub(super) fn rebuild(shader: &Shader) -> Shader {
    let block_ends = shader.block_ends();
    let mut builder = Builder::with_storage_of(shader);
    let mut rebuilt = Vec::with_capacity(shader.code.len());
    for (position, instruction) in shader.code.iter().enumerate() {
        let next = if *instruction == Instruction::Loop {
            Rebuilt::Block(builder.begin_loop_storing_to(stored_places(&shader.code[position..block_ends[position]])))
        } else {
            rebuild_instruction(&mut builder, instruction, &rebuilt)
        };
        rebuilt.push(next);
    }
    builder.finish(shader.outputs.iter().map(|&(output, value)| (output, scalar(&rebuilt, value))).collect())
}

fn stored_places(code: &[Instruction]) -> impl Iterator<Item = Place> {
    code.iter().filter_map(|instruction| match instruction {
        Instruction::Store(place, _) => Some(*place),
        _ => None,
    })
}

pub(super) fn scalar(rebuilt: &[Rebuilt], old: Value) -> Value {
    match rebuilt[old.position()] {
        Rebuilt::Scalar(value) => value,
        _ => panic!("an operand is a scalar"),
    }
}

pub(super) fn rebuild_instruction(builder: &mut Builder, instruction: &Instruction, rebuilt: &[Rebuilt]) -> Rebuilt {
    let new = |old: Value| scalar(rebuilt, old);
    let new_place = |place: Place| Place { index: place.index.map(new), ..place };
    match *instruction {
        Instruction::Constant(ty, word) => return Rebuilt::Scalar(builder.constant(ty, word)),
        Instruction::Input(ty, input) => return Rebuilt::Scalar(builder.input(ty, input)),
        Instruction::Read { ty, memory, word, index } => {
            return Rebuilt::Scalar(builder.read(ty, memory, word, index.map(new)));
        }
        Instruction::Op(op, ref operands) => {
            let mut operands = operands.clone();
            operands.iter_mut().for_each(|operand| *operand = new(*operand));
            return Rebuilt::Scalar(builder.op(op, &operands));
        }
        Instruction::Derivative(axis, value) => return Rebuilt::Scalar(builder.derivative(axis, new(value))),
        Instruction::Lookup(ref lookup) => return Rebuilt::Texel(builder.lookup(lookup.map(new))),
        Instruction::Component(_, texel, component) => {
            let Rebuilt::Texel(components) = rebuilt[texel.position()] else { panic!("a component is a texel's") };
            return Rebuilt::Scalar(components[usize::from(component)]);
        }
        Instruction::Load(ty, place) => return Rebuilt::Scalar(builder.load(ty, new_place(place))),
        Instruction::Scope => return Rebuilt::Block(builder.begin_scope()),
        Instruction::Loop => return Rebuilt::Block(builder.begin_loop()),

        Instruction::Store(place, value) => builder.store(new_place(place), new(value)),
        Instruction::If(condition) => builder.begin_if(new(condition)),
        Instruction::Else => builder.begin_else(),
        Instruction::End => builder.end(),
        Instruction::Leave(label) => {
            let Rebuilt::Block(exit) = rebuilt[label.position()] else { panic!("a label is a block's") };
            builder.leave(exit);
        }
        Instruction::Discard => builder.discard(),
        Instruction::Emit(ref outputs) => {
            builder.emit(&outputs.iter().map(|&(output, value)| (output, new(value))).collect::<Vec<_>>());
        }
        Instruction::EndPrimitive => builder.end_primitive(),
    }
    Rebuilt::Nothing
}

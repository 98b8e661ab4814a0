//! Runs one invocation in the plainest way. Tests hold the passes and the renderer's interpreter against it.

use crate::interface::{Input, Output};
use crate::lookup::Lookup;
use crate::op::MAX_OPERANDS;
use crate::shader::{Instruction, Memory, Shader, Type, Value};

/// What an invocation reads.
pub struct Environment<'a> {
    /// The words of the uniforms, and of every uniform block too.
    pub uniforms: &'a [u32],
    pub input: &'a dyn Fn(Input) -> u32,
    pub lookup: &'a dyn Fn(&Lookup<f32>) -> [f32; 4],
}

/// The outputs of an invocation with every NaN made the same, or `None` if it discards. Those of a geometry shader
/// are the outputs of all its vertices, one after the other.
///
/// A derivative is that of a quad of equal fragments. The shader's loops must end.
pub fn evaluate(shader: &Shader, environment: &Environment<'_>) -> Option<Vec<(Output, u32)>> {
    let block_ends = shader.block_ends();
    let mut loop_starts = vec![None; shader.code.len()];
    let mut results = vec![[0u32; 4]; shader.code.len()];
    for (position, instruction) in shader.code.iter().enumerate() {
        match *instruction {
            Instruction::Loop => loop_starts[block_ends[position]] = Some(position),
            Instruction::Constant(_, word) => results[position][0] = word,
            _ => {}
        }
    }

    let mut slots = vec![0; shader.slot_count()];
    let mut written = Vec::new();
    let mut position = 0;
    while let Some(instruction) = shader.code.get(position) {
        let word = |value: Value| results[value.position()][0];
        let float = |value: Value| f32::from_bits(word(value));
        match *instruction {
            Instruction::Input(_, input) => results[position][0] = (environment.input)(input),
            Instruction::Read { memory, word: first, index, .. } => {
                let words = if memory == Memory::Tables { &shader.tables } else { environment.uniforms };
                let number = first.saturating_add(index.map_or(0, word));
                results[position][0] = words.get(number as usize).copied().unwrap_or(0);
            }
            Instruction::Op(op, ref operands) => {
                let words: arrayvec::ArrayVec<u32, MAX_OPERANDS> = operands.iter().copied().map(word).collect();
                results[position][0] = op.fold(&words);
            }
            Instruction::Derivative(_, value) => {
                results[position][0] = crate::Op::Subtract.fold(&[word(value), word(value)]);
            }
            Instruction::Lookup(ref lookup) => {
                results[position] = (environment.lookup)(&lookup.map(float)).map(f32::to_bits);
            }
            Instruction::Component(_, texel, component) => {
                results[position][0] = results[texel.position()][usize::from(component)];
            }
            Instruction::Load(_, place) => results[position][0] = slots[place.slot(place.index.map_or(0, word))],
            Instruction::Store(place, value) => slots[place.slot(place.index.map_or(0, word))] = word(value),
            Instruction::If(condition) if word(condition) == 0 => position = block_ends[position],
            Instruction::Else => position = block_ends[position],
            Instruction::End => position = loop_starts[position].unwrap_or(position),
            Instruction::Leave(label) => position = block_ends[label.position()],
            Instruction::Discard => return None,
            Instruction::Emit(ref outputs) => written.extend(output_words(shader, outputs, &results)),
            Instruction::EndPrimitive => {}
            Instruction::Constant(..) | Instruction::If(_) | Instruction::Scope | Instruction::Loop => {}
        }
        position += 1;
    }

    written.extend(output_words(shader, &shader.outputs, &results));
    Some(written)
}

fn output_words(shader: &Shader, outputs: &[(Output, Value)], results: &[[u32; 4]]) -> Vec<(Output, u32)> {
    let output_word = |value: Value| {
        let word = results[value.position()][0];
        let is_float = shader.code[value.position()].result() == Some(Type::Float);
        if is_float && f32::from_bits(word).is_nan() { f32::NAN.to_bits() } else { word }
    };
    outputs.iter().map(|&(output, value)| (output, output_word(value))).collect()
}

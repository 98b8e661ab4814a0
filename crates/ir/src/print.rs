//! A shader as text, for snapshots and for debugging. A constant is shown where it is used.

use std::fmt::{Display, Formatter, Result};

use crate::lookup::{Lod, Lookup, Query};
use crate::shader::{Instruction, Place, Shader, Type, Value};

impl Display for Shader {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let mut depth = 0;
        for (position, instruction) in self.code.iter().enumerate() {
            if matches!(instruction, Instruction::Constant(..)) {
                continue;
            }
            if matches!(instruction, Instruction::Else | Instruction::End) {
                depth -= 1;
            }
            writeln!(out, "{}{}", "    ".repeat(depth), self.instruction_text(position, instruction))?;
            if instruction.opens_block() || matches!(instruction, Instruction::Else) {
                depth += 1;
            }
        }
        for &(output, value) in &self.outputs {
            writeln!(out, "{output:?} = {}", self.value_text(value))?;
        }
        Ok(())
    }
}

impl Shader {
    fn instruction_text(&self, position: usize, instruction: &Instruction) -> String {
        let result = match instruction {
            Instruction::Constant(..) => self.value_text(Value(position as u32)),
            Instruction::Input(_, input) => format!("{input:?}"),
            Instruction::Read { memory, word, index, .. } => {
                format!("{memory:?}{}", self.subscript_text(*word, *index))
            }
            Instruction::Op(op, operands) => format!("{op:?}({})", self.list_text(operands)),
            Instruction::Derivative(axis, value) => format!("Derivative{axis:?}({})", self.value_text(*value)),
            Instruction::Lookup(lookup) => self.lookup_text(lookup),
            Instruction::Component(_, texel, component) => format!("{}.{component}", self.value_text(*texel)),
            Instruction::Load(_, place) => self.place_text(*place),

            Instruction::Store(place, value) => {
                return format!("{} = {}", self.place_text(*place), self.value_text(*value));
            }
            Instruction::If(condition) => return format!("if {} {{", self.value_text(*condition)),
            Instruction::Else => return "} else {".into(),
            Instruction::Scope => return format!("scope @{position} {{"),
            Instruction::Loop => return format!("loop @{position} {{"),
            Instruction::End => return "}".into(),
            Instruction::Leave(label) => return format!("leave @{}", label.position()),
            Instruction::Discard => return "discard".into(),
            Instruction::Emit(outputs) => {
                let texts = outputs.iter().map(|&(output, value)| format!("{output:?} = {}", self.value_text(value)));
                return format!("emit {}", texts.collect::<Vec<_>>().join(", "));
            }
            Instruction::EndPrimitive => return "end primitive".into(),
        };
        format!("%{position} = {result}")
    }

    fn value_text(&self, value: Value) -> String {
        match self.code[value.position()] {
            Instruction::Constant(Type::Float, word) => format!("{:?}", f32::from_bits(word)),
            Instruction::Constant(Type::Int, word) => word.cast_signed().to_string(),
            Instruction::Constant(Type::Bool, word) => (word != 0).to_string(),
            _ => format!("%{}", value.position()),
        }
    }

    fn list_text(&self, values: &[Value]) -> String {
        values.iter().map(|&value| self.value_text(value)).collect::<Vec<_>>().join(", ")
    }

    fn subscript_text(&self, offset: u32, index: Option<Value>) -> String {
        match index {
            Some(index) => format!("[{offset} + {}]", self.value_text(index)),
            None => format!("[{offset}]"),
        }
    }

    fn place_text(&self, place: Place) -> String {
        format!("${}{}", place.variable.first_slot, self.subscript_text(place.offset, place.index))
    }

    fn lookup_text(&self, lookup: &Lookup) -> String {
        let reference = lookup.reference.map_or(String::new(), |value| format!(" compare {}", self.value_text(value)));
        let lod = match &lookup.lod {
            Lod::Implicit => String::new(),
            Lod::Bias(bias) => format!(" bias {}", self.value_text(*bias)),
            Lod::Level(level) => format!(" level {}", self.value_text(*level)),
            Lod::Gradients { x, y } => format!(" gradients ({}) ({})", self.list_text(x), self.list_text(y)),
        };
        let coordinates = self.list_text(&lookup.coordinates);
        let name = if lookup.query == Query::Filtered { "Lookup".into() } else { format!("{:?}", lookup.query) };
        let offset = if lookup.offset == [0; 3] { String::new() } else { format!(" offset {:?}", lookup.offset) };
        format!("{name}{:?}(sampler {}, {coordinates}){reference}{lod}{offset}", lookup.shape, lookup.sampler)
    }
}

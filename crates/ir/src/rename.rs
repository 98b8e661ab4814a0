//! Lets a linker number a shader's inputs and samplers after the passes have shown which of them are used.

use crate::interface::Input;
use crate::shader::{Instruction, Shader};

impl Shader {
    pub fn rename_inputs(&mut self, mut new_name: impl FnMut(Input) -> Input) {
        for instruction in &mut self.code {
            if let Instruction::Input(_, input) = instruction {
                *input = new_name(*input);
            }
        }
    }

    pub fn rename_samplers(&mut self, mut new_slot: impl FnMut(u32) -> u32) {
        for instruction in &mut self.code {
            if let Instruction::Lookup(lookup) = instruction {
                lookup.sampler = new_slot(lookup.sampler);
            }
        }
    }
}

//! What a program uses, and the limits on that (ARB_vertex_program 2.14.3.7, ARB_fragment_program 3.11.3.6).

use std::ops::Index;

use foldhash::fast::FixedState;
use hashbrown::HashSet;

use super::syntax::{Fog, Instruction, Operand, ProgramOptions, Readable, Syntax, Writable};
use super::{Fault, Parameter, Result, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    Instructions,
    AluInstructions,
    TextureInstructions,
    TextureIndirections,
    Temporaries,
    Parameters,
    Attributes,
    AddressRegisters,
}

/// A number for each resource: how many a program uses, or how many it may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Resources([u32; Resource::ALL.len()]);

impl Resources {
    pub fn from_fn(number: impl FnMut(Resource) -> u32) -> Self {
        Self(Resource::ALL.map(number))
    }
}

impl Index<Resource> for Resources {
    type Output = u32;

    fn index(&self, resource: Resource) -> &u32 {
        &self.0[resource as usize]
    }
}

impl Resource {
    /// In the order of their declaration.
    const ALL: [Self; 8] = [
        Self::Instructions,
        Self::AluInstructions,
        Self::TextureInstructions,
        Self::TextureIndirections,
        Self::Temporaries,
        Self::Parameters,
        Self::Attributes,
        Self::AddressRegisters,
    ];

    /// The plural that names it, and the name of its limit after `GL_MAX_PROGRAM_`.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Instructions => ("instructions", "INSTRUCTIONS"),
            Self::AluInstructions => ("ALU instructions", "ALU_INSTRUCTIONS"),
            Self::TextureInstructions => ("texture instructions", "TEX_INSTRUCTIONS"),
            Self::TextureIndirections => ("texture indirections", "TEX_INDIRECTIONS"),
            Self::Temporaries => ("temporaries", "TEMPORARIES"),
            Self::Parameters => ("parameters", "PARAMETERS"),
            Self::Attributes => ("attributes", "ATTRIBS"),
            Self::AddressRegisters => ("address registers", "ADDRESS_REGISTERS"),
        }
    }

    /// How much of the limit the options take (2.14.4.5.1, 3.11.4.5.1).
    fn reserved_by(self, options: &ProgramOptions) -> usize {
        match (self, options.fog) {
            (Self::Instructions, _) if options.position_invariant => 4,
            (Self::Instructions | Self::AluInstructions, Some(Fog::Linear)) => 2,
            (Self::Instructions | Self::AluInstructions, Some(Fog::Exp)) => 3,
            (Self::Instructions | Self::AluInstructions, Some(Fog::Exp2)) => 4,
            (Self::Temporaries | Self::Attributes, Some(_)) => 1,
            (Self::Parameters, Some(_)) => 2,
            _ => 0,
        }
    }

    pub(super) fn check(
        self,
        count: usize,
        limits: &Resources,
        options: &ProgramOptions,
        position: usize,
    ) -> Result<()> {
        let reserved = self.reserved_by(options);
        let limit = limits[self];
        if count + reserved <= limit as usize {
            return Ok(());
        }
        let (plural, limit_name) = self.names();
        let mut message = format!("too many {plural}: GL_MAX_PROGRAM_{limit_name}_ARB is {limit}");
        if reserved > 0 {
            message += &format!(", of which an option takes {reserved}");
        }
        Err(Fault::new(position, message))
    }
}

/// Counts what a program uses. A limit that it passes is reported at `end`, the length of its text.
pub(super) fn count(target: Target, syntax: &Syntax, limits: &Resources, end: usize) -> Result<Resources> {
    let instructions = &syntax.instructions;
    let is_texture =
        |instruction: &&Instruction| matches!(instruction, Instruction::Sample { .. } | Instruction::Kill(_));
    let texture_instructions = instructions.iter().filter(is_texture).count();
    let used = Resources::from_fn(|resource| {
        let count = match resource {
            Resource::AluInstructions | Resource::TextureIndirections if target == Target::Vertex => 0,
            Resource::Instructions => instructions.len(),
            Resource::AluInstructions => instructions.len() - texture_instructions,
            Resource::TextureInstructions => texture_instructions,
            Resource::TextureIndirections => count_indirections(syntax),
            Resource::Temporaries => syntax.temporaries,
            Resource::Parameters => count_parameters(syntax),
            Resource::Attributes => syntax.attributes.len(),
            Resource::AddressRegisters => syntax.address_registers,
        };
        count as u32
    });
    for resource in Resource::ALL {
        resource.check(used[resource] as usize, limits, &syntax.options, end)?;
    }
    Ok(used)
}

/// Every element of an array with relative addressing counts. Any other parameter counts unless an equal one has.
fn count_parameters(syntax: &Syntax) -> usize {
    let elements = |is_relative: bool| {
        syntax.arrays.iter().filter(move |array| array.is_relative == is_relative).flat_map(|array| &array.elements)
    };
    let mut counted: HashSet<_, FixedState> = elements(true).map(without_negative_zeros).collect();
    let others = elements(false).chain(&syntax.single_parameters).map(without_negative_zeros);
    elements(true).count() + others.filter(|&parameter| counted.insert(parameter)).count()
}

/// Constants are the same if their values are equal.
fn without_negative_zeros(parameter: &Parameter) -> Parameter {
    match *parameter {
        Parameter::Constant(words) => {
            Parameter::Constant(words.map(|word| if word == (-0.0_f32).to_bits() { 0 } else { word }))
        }
        other => other,
    }
}

/// The nodes in the chain of dependent texture instructions (3.11.6).
fn count_indirections(syntax: &Syntax) -> usize {
    let source = |operand: &Operand| if let Readable::Temporary(index) = operand.register { Some(index) } else { None };
    let written = |register: Writable| if let Writable::Temporary(index) = register { Some(index) } else { None };
    let mut node = 1;
    // For each temporary, the last node that wrote it and the last in which an ALU instruction used it.
    let mut written_in = vec![None; syntax.temporaries];
    let mut computed_in = vec![None; syntax.temporaries];
    for instruction in &syntax.instructions {
        let (coordinates, result) = match instruction {
            Instruction::Sample { coordinates, destination, .. } => {
                (source(coordinates), written(destination.register))
            }
            Instruction::Kill(operand) => (source(operand), None),
            Instruction::Compute { destination, operands, .. } => {
                let result = written(destination.register);
                for temporary in operands.iter().filter_map(source).chain(result) {
                    computed_in[temporary] = Some(node);
                }
                if let Some(temporary) = result {
                    written_in[temporary] = Some(node);
                }
                continue;
            }
            Instruction::LoadAddress { .. } => continue,
        };
        let reads_a_result = coordinates.is_some_and(|temporary| written_in[temporary] == Some(node));
        let overwrites_an_operand = result.is_some_and(|temporary| computed_in[temporary] == Some(node));
        if reads_a_result || overwrites_an_operand {
            node += 1;
        }
        if let Some(temporary) = result {
            written_in[temporary] = Some(node);
        }
    }
    node
}

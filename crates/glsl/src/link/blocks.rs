//! Makes one block of the declarations that share a name, and pairs blocks between the stages (section 4.3.7).

use super::{Errors, Program};
use crate::Stage;
use crate::names::Map;
use crate::types::Length;
use crate::unit::{InterfaceBlock, Packing, Storage, Unit};

/// One declaration of a block.
#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub unit: &'a Unit,
    pub unit_index: usize,
    pub block: &'a InterfaceBlock,
}

impl<'a> Declared<'a> {
    pub fn name(self) -> &'a str {
        &self.unit.names[self.block.name]
    }

    fn instance(self) -> Option<&'a str> {
        self.block.instance.map(|instance| &self.unit.names[instance])
    }

    /// The types and qualifiers of the members are compared as those of other variables are.
    fn has_members_of(self, other: Self) -> bool {
        let names =
            |this: Self| this.block.members.iter().map(move |&id| &this.unit.names[this.unit.variables[id].name]);
        match (self.block.is_implicit, other.block.is_implicit) {
            (false, false) => names(self).eq(names(other)),
            (first, second) => first == second,
        }
    }

    fn is_active(self) -> bool {
        self.block.packing != Packing::Packed
            || self.block.members.iter().any(|&id| self.unit.variables[id].usage.is_used)
    }
}

pub(super) struct Block<'a> {
    pub first: Declared<'a>,
    /// With an explicit length if any declaration has one.
    pub array: Option<Length>,
    /// One more than the highest constant index.
    pub elements: u32,
    /// The indices of the globals that are its members.
    pub members: Vec<usize>,
    /// The stages in which it is active.
    pub stages: Vec<Stage>,
}

impl Block<'_> {
    pub fn length(&self) -> Option<u32> {
        self.array.map(|length| match length {
            Length::Explicit(length) => length,
            Length::Implicit => self.elements.max(1),
        })
    }

    /// Adds a declaration, or says what is different in it.
    fn merge(&mut self, new: Declared) -> Result<(), &'static str> {
        let first = self.first;
        let has_same_instance = match first.block.storage {
            Storage::Uniform => first.instance().is_some() == new.instance().is_some(),
            _ => first.instance() == new.instance(),
        };
        if !first.has_members_of(new) {
            return Err("other members");
        } else if !has_same_instance {
            return Err("another instance name");
        } else if first.block.packing != new.block.packing {
            return Err("another layout");
        }
        self.elements = self.elements.max(new.block.elements);
        self.array = match (self.array, new.block.array) {
            (Some(Length::Implicit), Some(length)) | (Some(length), Some(Length::Implicit)) => Some(length),
            (first, second) if first == second => first,
            _ => return Err("another length"),
        };
        if self.length().is_some_and(|length| length < self.elements) { Err("another length") } else { Ok(()) }
    }
}

impl<'a> Program<'a> {
    pub(super) fn merge_blocks(&mut self, errors: &mut Errors) {
        let mut indices: Map<(Option<Stage>, Storage, &str), usize> = Map::default();
        for (unit_index, &unit) in self.units.iter().enumerate() {
            for (_, block) in unit.blocks.iter() {
                let declared = Declared { unit, unit_index, block };
                let stage = Some(unit.stage).filter(|_| block.storage != Storage::Uniform);
                let index = *indices.entry((stage, block.storage, declared.name())).or_insert(self.blocks.len());
                let is_new = index == self.blocks.len();
                if is_new {
                    let InterfaceBlock { array, elements, .. } = *block;
                    self.blocks.push(Block {
                        first: declared,
                        array,
                        elements,
                        members: Vec::new(),
                        stages: Vec::new(),
                    });
                } else if let Err(difference) = self.blocks[index].merge(declared) {
                    errors.add(|| self.describe_block_conflict([self.blocks[index].first, declared], difference));
                }
                let merged = &mut self.blocks[index];
                // The members of `gl_in` follow the profile of each shader.
                if is_new || block.is_implicit {
                    merged
                        .members
                        .extend(block.members.iter().filter_map(|id| self.global_indices[unit_index][id.index()]));
                }
                if declared.is_active() && !merged.stages.contains(&unit.stage) {
                    merged.stages.push(unit.stage);
                }
            }
        }
    }

    /// Tells the members of arrays of blocks how many instances they have.
    pub(super) fn count_instances(&mut self) {
        for block in &self.blocks {
            for &member in &block.members {
                self.globals[member].instances = block.length().unwrap_or(1);
            }
        }
    }

    fn describe_block_conflict(&self, declarations: [Declared; 2], difference: &str) -> String {
        let [here, there] = declarations.map(|declared| self.place(declared.unit_index, declared.block.line));
        format!("the block `{}` of {here} has {difference} in {there}", declarations[0].name())
    }

    pub(super) fn blocks_of(&self, stage: Stage, storage: Storage) -> impl Iterator<Item = &Block<'a>> {
        self.blocks.iter().filter(move |block| block.first.unit.stage == stage && block.first.block.storage == storage)
    }

    /// Checks that the blocks that one stage writes and the next reads are alike.
    pub(super) fn pair_blocks(&self, writer: Stage, reader: Stage, errors: &mut Errors) {
        let outputs: Map<&str, &Block> =
            self.blocks_of(writer, Storage::Output).map(|block| (block.first.name(), block)).collect();
        for input in self.blocks_of(reader, Storage::Input) {
            let Some(output) = outputs.get(input.first.name()) else { continue };
            let length_for_vertex = input.length().filter(|_| reader != Stage::Geometry);
            let difference = if !output.first.has_members_of(input.first) {
                "other members"
            } else if output.length() != length_for_vertex {
                "another length"
            } else {
                continue;
            };
            errors.add(|| self.describe_block_conflict([output.first, input.first], difference));
        }
    }
}

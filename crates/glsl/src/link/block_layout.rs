//! Lays out the uniform blocks (OpenGL 3.3, section 2.11.4).
//!
//! `shared` and `packed` are left to us. They differ from `std140` only in that array elements and matrix columns are
//! not padded to a `vec4`, which is what llvmpipe does, and what programs that never ask for a stride count on there.

use std::rc::Rc;

use super::Linker;
use super::blocks::Block;
use super::leaves::{LeafWalk, Step};
use crate::language::{STAGES, stage_name};
use crate::unit::{Packing, Storage};
use crate::{BasicType, BlockMember, Numeric, Reflection, Stage, Uniform, UniformBlock};

const WORD: u32 = 4;
/// The alignment of a `vec4`, and of every structure.
const VECTOR: u32 = 16;

/// Where lowering finds a member of a uniform block.
pub(crate) struct MemberWords {
    /// In an array of blocks, the others follow it.
    pub first_block: u8,
    /// The word in the block of each component.
    pub words: Rc<[u32]>,
}

/// The place of the next member in a block.
struct Cursor {
    bytes: u32,
    packing: Packing,
}

impl Cursor {
    fn align(&mut self, alignment: u32) {
        self.bytes = self.bytes.next_multiple_of(alignment);
    }

    /// Places a value or an array of them, and adds the word of each component to `words`.
    fn place(&mut self, ty: Numeric, length: Option<u32>, member: &mut BlockMember, words: &mut Vec<u32>) {
        member.row_major &= ty.is_matrix();
        let (columns, rows) = (u32::from(ty.columns), u32::from(ty.rows));
        let (vectors, components) = if member.row_major { (rows, columns) } else { (columns, rows) };
        let is_repeated = ty.is_matrix() || length.is_some();
        let alignment = match self.packing {
            Packing::Std140 if is_repeated => VECTOR,
            _ => components.next_power_of_two() * WORD,
        };
        let size = if is_repeated { vectors * alignment } else { components * WORD };
        self.align(alignment);
        member.offset = self.bytes;
        member.array_stride = if length.is_some() { size } else { 0 };
        member.matrix_stride = if ty.is_matrix() { alignment } else { 0 };

        let (column_step, row_step) = if member.row_major { (WORD, alignment) } else { (alignment, WORD) };
        for _ in 0..length.unwrap_or(1) {
            for column in 0..columns {
                words.extend((0..rows).map(|row| (self.bytes + column * column_step + row * row_step) / WORD));
            }
            self.bytes += size;
        }
    }
}

/// Adds the members of blocks after the other uniforms.
pub(super) fn append_members(members: Vec<Uniform>, reflection: &mut Reflection) {
    let first = reflection.uniforms.len() as u32;
    for block in &mut reflection.blocks {
        block.uniforms = first + block.uniforms.start..first + block.uniforms.end;
    }
    reflection.uniforms.extend(members);
}

impl Linker<'_> {
    /// Lists the active blocks, and gives their members for [`append_members`].
    pub(super) fn lay_out_uniform_blocks(&mut self, reflection: &mut Reflection) -> Option<Vec<Uniform>> {
        let blocks = self.program.blocks.iter();
        let active: Vec<&Block> =
            blocks.filter(|block| block.first.block.storage == Storage::Uniform && !block.stages.is_empty()).collect();
        self.check_block_counts(&active)?;

        let mut members = Vec::new();
        let mut walk = LeafWalk::default();
        for block in active {
            let first_member = members.len() as u32;
            let size = self.lay_out(block, reflection.blocks.len() as u8, &mut walk, &mut members)?;
            for element in 0..block.length().unwrap_or(1) {
                let name = block.first.name();
                reflection.blocks.push(UniformBlock {
                    name: if block.array.is_some() { format!("{name}[{element}]") } else { name.to_owned() },
                    size,
                    uniforms: first_member..members.len() as u32,
                    referenced_by: block.stages.clone(),
                });
            }
        }
        Some(members)
    }

    fn check_block_counts(&mut self, active: &[&Block]) -> Option<()> {
        let limits = self.request.limits;
        let mut total = 0;
        for stage in STAGES {
            let blocks = active.iter().filter(|block| block.stages.contains(&stage));
            let count: u64 = blocks.map(|block| u64::from(block.length().unwrap_or(1))).sum();
            let (name, limit) = match stage {
                Stage::Vertex => ("GL_MAX_VERTEX_UNIFORM_BLOCKS", limits.vertex_uniform_blocks),
                Stage::Geometry => ("GL_MAX_GEOMETRY_UNIFORM_BLOCKS", limits.geometry_uniform_blocks),
                Stage::Fragment => ("GL_MAX_FRAGMENT_UNIFORM_BLOCKS", limits.fragment_uniform_blocks),
            };
            if count > limit.into() {
                let stage = stage_name(stage);
                return self
                    .errors
                    .fail(|| format!("the {stage} shader has {count} uniform blocks, but {name} is {limit}"));
            }
            total += count;
        }
        let limit = limits.combined_uniform_blocks.min(u8::MAX.into());
        if total > limit.into() {
            return self.errors.fail(|| {
                format!("the stages have {total} uniform blocks, but GL_MAX_COMBINED_UNIFORM_BLOCKS is {limit}")
            });
        }
        Some(())
    }

    /// Gives the size of the block.
    fn lay_out(&mut self, block: &Block, number: u8, walk: &mut LeafWalk, members: &mut Vec<Uniform>) -> Option<u32> {
        let name = block.first.name();
        let limit = self.request.limits.uniform_block_size;
        let mut cursor = Cursor { bytes: 0, packing: block.first.block.packing };
        for &index in &block.members {
            let global = &self.program.globals[index];
            let prefix = block.first.block.instance.map(|_| format!("{name}.")).unwrap_or_default();
            let mut words = Vec::new();
            let mut visit = |step: Step| match step {
                Step::Leaf { name, ty: ty @ BasicType::Numeric(numeric), array_size, .. } => {
                    let row_major = global.variable.is_row_major;
                    let mut member =
                        BlockMember { block: number.into(), offset: 0, array_stride: 0, matrix_stride: 0, row_major };
                    cursor.place(numeric, array_size, &mut member, &mut words);
                    let name = name.to_owned();
                    members.push(Uniform { name, ty, array_size, offset: 0, built_in: false, in_block: Some(member) });
                }
                Step::Leaf { .. } => unreachable!("a block holds no sampler"),
                Step::StructEdge => cursor.align(VECTOR),
            };
            if walk.walk(&(prefix + global.name), global.unit, global.final_type(), &mut visit).is_none() {
                return self.too_many_names();
            }
            if cursor.bytes > limit {
                return self.errors.fail(|| {
                    format!(
                        "the uniform block `{name}` is larger than GL_MAX_UNIFORM_BLOCK_SIZE, which is {limit} bytes"
                    )
                });
            }
            self.uniforms.members.insert(index, MemberWords { first_block: number, words: words.into() });
        }
        cursor.align(VECTOR);
        Some(cursor.bytes)
    }
}

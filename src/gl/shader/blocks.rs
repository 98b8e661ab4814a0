//! Uniform blocks: their layout as queries tell it, and their buffers (2.14.4 of OpenGL 3.3).

use std::ffi::CStr;
use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::interface::{Interface, type_token};
use super::linked::{SharedLinked, element_named};
use super::program::variable_name;
use crate::gl::buffer::BufferBindings;
use crate::gl::prelude::{Context, GLenum, GLint, GLuint, InTexts, OutText, Result, Value, ensure, error, gl, tokens};
use glsl::{BlockMember, Reflection};
use image::BufferBytes;
use ir::Stage;

/// A list with an entry for each block of a program. Few programs have so many that it takes an allocation.
pub(super) type PerBlock<T> = SmallVec<[T; 8]>;

/// The store that is bound to a block, and the bound range of it.
pub(crate) struct BlockBuffer(Option<(Arc<BufferBytes>, Range<usize>)>);

impl BlockBuffer {
    /// A shader reads zero beyond them.
    pub fn bytes(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |(store, range)| &store[range.clone()])
    }
}

/// The buffers from which the renderer last took the values of blocks.
#[derive(Default)]
pub(super) struct BlocksRead {
    points: PerBlock<usize>,
    /// The sum of their revisions, which grows with a change to any of them.
    revisions: u64,
}

impl BlocksRead {
    #[inline]
    fn present_revisions(&self, buffers: &BufferBindings) -> u64 {
        self.points.iter().filter_map(|&point| buffers.uniform_point(point)).map(|bound| bound.buffer.revision()).sum()
    }

    /// Whether their contents have. A change of a binding marks the uniforms by itself.
    #[inline]
    pub fn have_changed(&self, buffers: &BufferBindings) -> bool {
        self.present_revisions(buffers) != self.revisions
    }

    /// What is bound to each of these binding points. Fails if a buffer is mapped.
    pub fn read(&mut self, points: &[usize], buffers: &BufferBindings) -> Result<PerBlock<BlockBuffer>> {
        self.points = PerBlock::from_slice(points);
        self.revisions = self.present_revisions(buffers);
        let buffer_at = |&point: &usize| {
            let Some(binding) = buffers.uniform_point(point) else { return Ok(BlockBuffer(None)) };
            let store = binding.buffer.contents()?;
            let range = binding.range(store.len());
            Ok(BlockBuffer(Some((store, range))))
        };
        points.iter().map(buffer_at).collect()
    }
}

#[derive(Clone, Copy)]
enum UniformProperty {
    Type,
    Size,
    NameLength,
    Block,
    Offset,
    ArrayStride,
    MatrixStride,
    IsRowMajor,
}

tokens!(UniformProperty {
    UNIFORM_TYPE => Type, UNIFORM_SIZE => Size, UNIFORM_NAME_LENGTH => NameLength, UNIFORM_BLOCK_INDEX => Block,
    UNIFORM_OFFSET => Offset, UNIFORM_ARRAY_STRIDE => ArrayStride, UNIFORM_MATRIX_STRIDE => MatrixStride,
    UNIFORM_IS_ROW_MAJOR => IsRowMajor,
});

impl UniformProperty {
    fn of(self, reflection: &Reflection, index: GLuint) -> Result<GLint> {
        let variable = Interface::Uniforms.checked_variable(reflection, index)?;
        let member = reflection.uniforms[index as usize].in_block;
        let in_block = |field: fn(BlockMember) -> u32| member.map_or(-1, |member| field(member).cast_signed());
        Ok(match self {
            Self::Type => type_token(variable.ty).cast_signed(),
            Self::Size => variable.size.cast_signed(),
            Self::NameLength => variable.name_length() as GLint + 1,
            Self::Block => in_block(|member| member.block),
            Self::Offset => in_block(|member| member.offset),
            Self::ArrayStride => in_block(|member| member.array_stride),
            Self::MatrixStride => in_block(|member| member.matrix_stride),
            Self::IsRowMajor => member.is_some_and(|member| member.row_major).into(),
        })
    }
}

#[derive(Clone, Copy)]
enum BlockProperty {
    Binding,
    Size,
    NameLength,
    MemberCount,
    Members,
    InVertexShader,
    InGeometryShader,
    InFragmentShader,
}

tokens!(BlockProperty {
    UNIFORM_BLOCK_BINDING => Binding, UNIFORM_BLOCK_DATA_SIZE => Size, UNIFORM_BLOCK_NAME_LENGTH => NameLength,
    UNIFORM_BLOCK_ACTIVE_UNIFORMS => MemberCount, UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES => Members,
    UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER => InVertexShader,
    UNIFORM_BLOCK_REFERENCED_BY_GEOMETRY_SHADER(VERSION_3_2) => InGeometryShader,
    UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER => InFragmentShader,
});

/// The index of a block that is active.
fn block_index(reflection: &Reflection, index: GLuint) -> Result<usize> {
    let count = reflection.blocks.len();
    ensure!((index as usize) < count, INVALID_VALUE, "the block index is {index}, but {count} blocks are active");
    Ok(index as usize)
}

impl Context {
    /// For the commands that take the index of a block, of which a program has none until it is linked.
    fn program_with_blocks(&self, program: GLuint) -> Result<Arc<SharedLinked>> {
        let shared = self.shared.shaders.lock().program(program)?.linked().cloned();
        shared.ok_or_else(|| {
            error!(INVALID_VALUE, "program {program} has no blocks: it has not been linked successfully")
        })
    }

    #[gl("UniformBlockBinding")]
    pub(crate) fn uniform_block_binding(&mut self, program: GLuint, index: GLuint, point: GLuint) -> Result {
        let shared = self.program_with_blocks(program)?;
        let mut linked = shared.lock();
        let index = block_index(&linked.reflection, index)?;
        let limit = self.limits.uniform_buffer_bindings;
        ensure!(
            (point as usize) < limit,
            INVALID_VALUE,
            "the binding is {point}, but there are {limit} binding points"
        );
        if std::mem::replace(&mut linked.block_bindings[index], point as usize) != point as usize {
            shared.count_change(&linked);
        }
        Ok(())
    }

    #[gl("GetUniformBlockIndex", failure = gl::INVALID_INDEX)]
    pub(crate) fn get_uniform_block_index(&mut self, program: GLuint, name: Option<&CStr>) -> Result<GLuint> {
        self.inspect_program(program, |reflection| {
            let name = variable_name(name)?;
            // The name of an array of blocks stands for its first element.
            let is_named = |own: &str| name.is_some_and(|name| own == name || own.strip_suffix("[0]") == Some(name));
            let index = reflection.blocks.iter().position(|block| is_named(&block.name));
            Ok(index.map_or(gl::INVALID_INDEX, |index| index as GLuint))
        })
    }

    #[gl("GetActiveUniformBlockName")]
    pub(crate) fn get_uniform_block_name(&mut self, program: GLuint, index: GLuint, name: OutText<'_>) -> Result {
        self.inspect_program(program, |reflection| {
            name.write(reflection.blocks[block_index(reflection, index)?].name.as_bytes())
        })
    }

    #[gl("GetActiveUniformBlockiv")]
    pub(crate) fn get_uniform_block(&mut self, program: GLuint, index: GLuint, pname: GLenum) -> Result<Value> {
        let shared = self.program_with_blocks(program)?;
        let linked = shared.lock();
        let index = block_index(&linked.reflection, index)?;
        let block = &linked.reflection.blocks[index];
        let is_in = |stage| Value::boolean(block.referenced_by.contains(&stage));
        Ok(match self.parse("pname", pname)? {
            BlockProperty::Binding => Value::int(linked.block_bindings[index]),
            BlockProperty::Size => Value::int(block.size),
            BlockProperty::NameLength => Value::int(block.name.len() + 1),
            BlockProperty::MemberCount => Value::int(block.uniforms.len()),
            BlockProperty::Members => Value::unsigned(&block.uniforms.clone().collect::<Vec<_>>()),
            BlockProperty::InVertexShader => is_in(Stage::Vertex),
            BlockProperty::InGeometryShader => is_in(Stage::Geometry),
            BlockProperty::InFragmentShader => is_in(Stage::Fragment),
        })
    }

    #[gl("GetUniformIndices")]
    pub(crate) fn get_uniform_indices(&mut self, program: GLuint, names: InTexts<'_>) -> Result<Value> {
        self.inspect_program(program, |reflection| {
            let index_of = |name: Option<&[u8]>| {
                let name = str::from_utf8(name?).ok()?;
                let mut uniforms = reflection.uniforms.iter();
                uniforms.position(|uniform| element_named(name, &uniform.name, uniform.array_size) == Some(0))
            };
            let names = names.iter()?;
            let mut indices = Vec::new();
            indices.try_reserve_exact(names.len())?;
            indices.extend(names.map(|name| index_of(name).map_or(gl::INVALID_INDEX, |index| index as GLuint)));
            Ok(Value::unsigned(&indices))
        })
    }

    #[gl("GetActiveUniformsiv")]
    pub(crate) fn get_active_uniforms(&mut self, program: GLuint, indices: &[GLuint], pname: GLenum) -> Result<Value> {
        self.inspect_program(program, |reflection| {
            let property: UniformProperty = self.parse("pname", pname)?;
            let mut values = Vec::new();
            values.try_reserve_exact(indices.len())?;
            for &index in indices {
                values.push(property.of(reflection, index)?);
            }
            Ok(Value::ints(&values))
        })
    }
}

//! The targets that buffers are bound to, and the arrays of binding points (2.9.1 of OpenGL 3.3).

use std::ops::Range;
use std::sync::Arc;

use super::Buffer;
use crate::gl::prelude::{
    Context, Dirty, Error, GLenum, GLintptr, GLsizeiptr, GLuint, Result, Value, ensure, gl, tokens,
};
use crate::settings::Limits;
use image::BufferBytes;

/// Uniform blocks are copied bytewise, so any alignment would do. This is that of a `vec4`.
const UNIFORM_ALIGNMENT: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum BufferTarget {
    Array,
    ElementArray,
    PixelPack,
    PixelUnpack,
    CopyRead,
    CopyWrite,
    Texture,
    Uniform,
    TransformFeedback,
}

tokens!(BufferTarget {
    ARRAY_BUFFER => Array, ELEMENT_ARRAY_BUFFER => ElementArray,
    PIXEL_PACK_BUFFER => PixelPack, PIXEL_UNPACK_BUFFER => PixelUnpack,
    COPY_READ_BUFFER => CopyRead, COPY_WRITE_BUFFER => CopyWrite, TEXTURE_BUFFER => Texture,
    UNIFORM_BUFFER => Uniform, TRANSFORM_FEEDBACK_BUFFER => TransformFeedback,
});

/// What one of an array of binding points holds.
#[derive(Clone)]
pub(crate) struct IndexedBinding {
    pub(crate) buffer: Arc<Buffer>,
    offset: usize,
    /// `None` reaches to the end of the buffer, whatever its size is when it is used.
    size: Option<usize>,
}

impl IndexedBinding {
    /// The bound bytes that a data store of this length has.
    pub(crate) fn range(&self, length: usize) -> Range<usize> {
        let end = self.size.map_or(length, |size| self.offset.saturating_add(size).min(length));
        self.offset.min(end)..end
    }
}

/// The bindings of a context. That of `ELEMENT_ARRAY_BUFFER` belongs to the vertex array object.
#[derive(Clone, Default)]
pub(crate) struct BufferBindings {
    pub(crate) array: Option<Arc<Buffer>>,
    pub(crate) pixel_pack: Option<Arc<Buffer>>,
    pub(crate) pixel_unpack: Option<Arc<Buffer>>,
    copy_read: Option<Arc<Buffer>>,
    copy_write: Option<Arc<Buffer>>,
    texture: Option<Arc<Buffer>>,
    uniform: Option<Arc<Buffer>>,
    transform_feedback: Option<Arc<Buffer>>,
    /// The binding points of uniform buffers, up to the last that was ever used.
    uniform_points: Vec<Option<IndexedBinding>>,
}

impl BufferBindings {
    pub(crate) fn unbind_buffer(&mut self, buffer: &Arc<Buffer>) {
        let Self {
            array, pixel_pack, pixel_unpack, copy_read, copy_write, texture, uniform, transform_feedback, ..
        } = self;
        for binding in [array, pixel_pack, pixel_unpack, copy_read, copy_write, texture, uniform, transform_feedback] {
            unbind(binding, buffer);
        }
    }

    pub(crate) fn uniform_point(&self, index: usize) -> Option<&IndexedBinding> {
        self.uniform_points.get(index)?.as_ref()
    }
}

/// Resets a binding if it is to `buffer`.
pub(crate) fn unbind(binding: &mut Option<Arc<Buffer>>, buffer: &Arc<Buffer>) {
    binding.take_if(|bound| Arc::ptr_eq(bound, buffer));
}

/// A target with an array of binding points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum IndexedTarget {
    Uniform,
    TransformFeedback,
}

tokens!(IndexedTarget { UNIFORM_BUFFER => Uniform, TRANSFORM_FEEDBACK_BUFFER => TransformFeedback });

impl IndexedTarget {
    fn point(self, index: GLuint, limits: &Limits) -> Result<usize> {
        let count = match self {
            Self::Uniform => limits.uniform_buffer_bindings,
            Self::TransformFeedback => limits.feedback_separate_attribs,
        };
        ensure!((index as usize) < count, INVALID_VALUE, "the index is {index}, but there are {count} binding points");
        Ok(index as usize)
    }

    /// The offset and the size of a range, as numbers that this target can bind.
    fn check_range(self, offset: GLintptr, size: Option<GLsizeiptr>) -> Result<(usize, Option<usize>)> {
        let (offset_step, size_step) = match self {
            Self::Uniform => (UNIFORM_ALIGNMENT as isize, 1),
            Self::TransformFeedback => (4, 4),
        };
        ensure!(offset >= 0, INVALID_VALUE, "offset is {offset}, but may not be negative");
        ensure!(offset % offset_step == 0, INVALID_VALUE, "offset is {offset}, not a multiple of {offset_step}");
        if let Some(size) = size {
            ensure!(size > 0, INVALID_VALUE, "size is {size}, but must be positive");
            ensure!(size % size_step == 0, INVALID_VALUE, "size is {size}, not a multiple of {size_step}");
        }
        Ok((offset as usize, size.map(|size| size as usize)))
    }
}

impl Context {
    pub(super) fn buffer_binding(&mut self, target: GLenum) -> Result<&mut Option<Arc<Buffer>>> {
        Ok(match self.parse("target", target)? {
            BufferTarget::Array => &mut self.buffers.array,
            BufferTarget::ElementArray => &mut self.arrays.bound_mut().elements,
            BufferTarget::PixelPack => &mut self.buffers.pixel_pack,
            BufferTarget::PixelUnpack => &mut self.buffers.pixel_unpack,
            BufferTarget::CopyRead => &mut self.buffers.copy_read,
            BufferTarget::CopyWrite => &mut self.buffers.copy_write,
            BufferTarget::Texture => &mut self.buffers.texture,
            BufferTarget::Uniform => &mut self.buffers.uniform,
            BufferTarget::TransformFeedback => &mut self.buffers.transform_feedback,
        })
    }

    #[gl("BindBuffer", unlisted)]
    pub(crate) fn bind_buffer(&mut self, target: GLenum, name: GLuint) -> Result {
        if self.buffer_binding(target)?.as_ref().is_none_or(|bound| bound.name != name || bound.is_deleted()) {
            *self.buffer_binding(target)? = self.named_buffer(name)?;
        }
        Ok(())
    }

    /// A range may lie beyond the buffer, whose size counts only when it is used.
    #[gl("BindBuffer{Base,Range}", "BindBufferOffsetEXT", unlisted)]
    pub(crate) fn bind_buffer_range(
        &mut self,
        target: GLenum,
        index: GLuint,
        name: GLuint,
        offset: Option<GLintptr>,
        size: Option<GLsizeiptr>,
    ) -> Result {
        let indexed: IndexedTarget = self.parse("target", target)?;
        if indexed == IndexedTarget::Uniform && offset.is_some() && size.is_none() {
            return Err(Error::bad_enum("target", target));
        }
        if indexed == IndexedTarget::TransformFeedback {
            self.transform_feedback.check_inactive()?;
        }
        let point = indexed.point(index, &self.limits)?;
        let (offset, size) = if name == 0 { (0, None) } else { indexed.check_range(offset.unwrap_or(0), size)? };
        let buffer = self.named_buffer(name)?;
        let binding = buffer.clone().map(|buffer| IndexedBinding { buffer, offset, size });
        match indexed {
            IndexedTarget::Uniform => self.bind_uniform_buffer(point, binding),
            IndexedTarget::TransformFeedback => self.transform_feedback.bind_buffer(point, binding),
        }
        *self.buffer_binding(target)? = buffer;
        Ok(())
    }

    fn bind_uniform_buffer(&mut self, point: usize, binding: Option<IndexedBinding>) {
        let points = &mut self.buffers.uniform_points;
        points.resize(points.len().max(point + 1), None);
        points[point] = binding;
        self.dirty |= Dirty::UNIFORMS;
    }

    pub(super) fn unbind_uniform_buffer(&mut self, buffer: &Arc<Buffer>) {
        for point in &mut self.buffers.uniform_points {
            if point.take_if(|bound| Arc::ptr_eq(&bound.buffer, buffer)).is_some() {
                self.dirty |= Dirty::UNIFORMS;
            }
        }
    }

    /// The state of a binding point, if `pname` is such state.
    pub(in crate::gl) fn binding_point_row(&self, pname: GLenum, index: GLuint) -> Option<Result<Value>> {
        let target = match pname {
            gl::UNIFORM_BUFFER_BINDING | gl::UNIFORM_BUFFER_START | gl::UNIFORM_BUFFER_SIZE => IndexedTarget::Uniform,
            gl::TRANSFORM_FEEDBACK_BUFFER_BINDING
            | gl::TRANSFORM_FEEDBACK_BUFFER_START
            | gl::TRANSFORM_FEEDBACK_BUFFER_SIZE => IndexedTarget::TransformFeedback,
            _ => return None,
        };
        Some(target.point(index, &self.limits).map(|point| {
            let binding = match target {
                IndexedTarget::Uniform => self.buffers.uniform_point(point),
                IndexedTarget::TransformFeedback => self.transform_feedback.buffer_at(point),
            };
            match pname {
                gl::UNIFORM_BUFFER_START | gl::TRANSFORM_FEEDBACK_BUFFER_START => {
                    Value::int(binding.map_or(0, |binding| binding.offset))
                }
                gl::UNIFORM_BUFFER_SIZE | gl::TRANSFORM_FEEDBACK_BUFFER_SIZE => {
                    Value::int(binding.and_then(|binding| binding.size).unwrap_or(0))
                }
                _ => Buffer::name_of(binding.map(|binding| &binding.buffer)),
            }
        }))
    }

    #[gl(get)]
    pub(crate) fn buffer_rows(&self, pname: GLenum) -> Option<Value> {
        let binding = match pname {
            gl::ARRAY_BUFFER_BINDING => &self.buffers.array,
            gl::PIXEL_PACK_BUFFER_BINDING => &self.buffers.pixel_pack,
            gl::PIXEL_UNPACK_BUFFER_BINDING => &self.buffers.pixel_unpack,
            gl::COPY_READ_BUFFER => &self.buffers.copy_read,
            gl::COPY_WRITE_BUFFER => &self.buffers.copy_write,
            gl::TEXTURE_BUFFER => &self.buffers.texture,
            gl::UNIFORM_BUFFER_BINDING => &self.buffers.uniform,
            gl::TRANSFORM_FEEDBACK_BUFFER_BINDING => &self.buffers.transform_feedback,
            gl::MIN_MAP_BUFFER_ALIGNMENT => return Some(Value::int(BufferBytes::ALIGNMENT)),
            gl::UNIFORM_BUFFER_OFFSET_ALIGNMENT => return Some(Value::int(UNIFORM_ALIGNMENT)),
            _ => return None,
        };
        Some(Buffer::name_of(binding.as_ref()))
    }
}

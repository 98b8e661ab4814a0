//! Buffer textures (OpenGL 3.3, section 3.9.7).
//!
//! Lookups read a copy of the buffer, which is an image like any other. The first draw that samples the texture after
//! the buffer has changed brings the changed texels up to date.

use std::ops::Range;
use std::sync::Arc;

use super::TextureObject;
use super::level::{ImageArray, Shape};
use crate::gl::buffer::{Buffer, Update};
use crate::gl::format::InternalFormat;
use crate::gl::prelude::{Context, Dirty, GLenum, GLuint, Name, Result, TextureRef, Value, ensure, error, gl};
use image::{Layout, Transfer};
use render::sampler::Target;

/// A copy up to this size is cheaper to make anew than the draws that read it are to run early.
const CHEAP_COPY: usize = 64 << 10;

/// What `glTexBuffer` has set.
#[derive(Clone)]
pub(super) struct BufferSource {
    pub buffer: Option<Arc<Buffer>>,
    pub format: &'static InternalFormat,
    /// The revision of the buffer that level 0 is a copy of, if it is one.
    copied: Option<u64>,
}

impl BufferSource {
    pub fn new(buffer: Option<Arc<Buffer>>, format: &'static InternalFormat) -> Self {
        Self { buffer, format, copied: None }
    }
}

/// A buffer whose copy the renderer was given for a unit.
pub(super) struct SampledBuffer {
    unit: usize,
    buffer: Arc<Buffer>,
    revision: u64,
}

impl Context {
    #[gl("TexBuffer", "{Texture,MultiTex}BufferEXT", unlisted)]
    pub(crate) fn tex_buffer(&mut self, texture: TextureRef, internal: GLenum, name: GLuint) -> Result {
        let target = texture.target();
        ensure!(target == gl::TEXTURE_BUFFER, INVALID_ENUM, "target is {}, not GL_TEXTURE_BUFFER", Name(target));
        let object = self.texture_object(texture, Target::Buffer)?;
        let format = (self.buffer_texture_format(internal))
            .ok_or_else(|| error!(INVALID_ENUM, "{} is not a format for buffer textures", Name(internal)))?;
        let buffer = self.shared.buffers.lock().get(name).cloned();
        ensure!(name == 0 || buffer.is_some(), INVALID_OPERATION, "{name} is not the name of a buffer");
        object.lock().set_source(BufferSource::new(buffer, format));
        self.texture_changed();
        Ok(())
    }

    #[gl(get)]
    pub(crate) fn buffer_texture_rows(&self, pname: GLenum) -> Option<Value> {
        let source = || self.textures.bound(self.active_texture, Target::Buffer).lock().source.clone();
        match pname {
            gl::TEXTURE_BUFFER_DATA_STORE_BINDING => Some(Buffer::name_of(source().buffer.as_ref())),
            gl::TEXTURE_BUFFER_FORMAT_ARB => Some(Value::token(source().format.token)),
            _ => None,
        }
    }

    /// The shape of the texels in `bytes` of a buffer.
    pub(super) fn buffer_shape(&self, format: &'static InternalFormat, bytes: usize) -> Shape {
        let texels = (bytes / format.format.packed_bytes()).min(self.limits.texture_buffer_size);
        Shape { target: Target::Buffer, format, size: [texels, 1, 1], border: [0; 3], fixed_sample_locations: true }
    }

    /// Brings the copy of a unit's buffer texture up to date, and watches its buffer from then on.
    pub(super) fn refresh_buffer_texture(&mut self, unit: usize) -> Result {
        let object = Arc::clone(self.textures.bound(unit, Target::Buffer));
        let source = object.lock().source.clone();
        let revision = source.buffer.as_ref().map_or(0, |buffer| buffer.revision());
        let sampled = &mut self.textures.sampled_buffers;
        sampled.retain(|other| other.unit != unit);
        sampled.try_reserve(1)?;
        sampled.extend(source.buffer.clone().map(|buffer| SampledBuffer { unit, buffer, revision }));
        if source.copied == Some(revision) { Ok(()) } else { self.copy_buffer(&object, source, revision) }
    }

    /// A buffer that is mapped has no texels.
    fn copy_buffer(&mut self, object: &TextureObject, source: BufferSource, revision: u64) -> Result {
        let update = source.buffer.as_ref().and_then(|buffer| buffer.update_since(source.copied).ok());
        let bytes: &[u8] = update.as_ref().map_or(&[], |update| &update.contents);
        let shape = self.buffer_shape(source.format, bytes.len());
        let old = object.level(0, 0).filter(|old| old.shape.size == shape.size && old.image.bytes() > CHEAP_COPY);
        let source = BufferSource { copied: Some(revision), ..source };
        if let Some((array, Update { changed, .. })) = old.zip(update.as_ref()) {
            self.renderer.flush_uses(&array.image);
            self.copy_texels(bytes, changed.clone(), &array);
            object.lock().source = source;
            return Ok(());
        }
        let array = ImageArray::new(shape)?;
        self.copy_texels(bytes, 0..bytes.len(), &array);
        let mut description = object.lock();
        description.set_source(source);
        description.set_level(0, 0, array);
        Ok(())
    }

    /// Copies the texels that have a byte in `range`.
    fn copy_texels(&self, bytes: &[u8], range: Range<usize>, array: &ImageArray) {
        let format = array.shape.format.format;
        let end = range.end.div_ceil(format.packed_bytes()).min(array.image.width);
        let first = (range.start / format.packed_bytes()).min(end);
        let layout = Layout::of_texels(format, end - first);
        let bytes = &bytes[first * format.packed_bytes()..];
        image::unpack(self.workers(), &layout, bytes, &Transfer::NONE, array.image.at([first, 0, 0]));
    }

    /// Has the next draw fetch its textures again if the buffer of one has changed.
    pub(super) fn notice_sampled_buffers(&mut self) {
        let sampled = &mut self.textures.sampled_buffers;
        if sampled.iter().any(|sampled| sampled.buffer.revision() != sampled.revision) {
            sampled.clear();
            self.dirty |= Dirty::TEXTURES;
        }
    }
}

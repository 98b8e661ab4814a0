//! The labels of objects (KHR_debug 5.5.8).

use super::read_text;
use crate::gl::prelude::*;

type Label = Vec<u8>;

/// What `glGetObjectLabel` does with a label and the program's buffer of `size` bytes.
fn copy_out(label: &[u8], size: GLsizei, length: ClientPtr, text: ClientPtr) -> Result {
    ensure!(size >= 0, INVALID_VALUE, "bufSize is {size}, but may not be negative");
    let copied = if text.is_null() { label } else { &label[..label.len().min((size as usize).saturating_sub(1))] };
    if size > 0 {
        text.write(copied);
        text.offset(copied.len()).write(&[0u8]);
    }
    length.write(&[copied.len() as GLsizei]);
    Ok(())
}

impl Context {
    fn with_label(&mut self, identifier: GLenum, name: GLuint, action: impl FnOnce(&mut Label) -> Result) -> Result {
        let shared = &self.shared;
        let outcome = match identifier {
            gl::BUFFER => shared.buffers.lock().get(name).map(|buffer| action(&mut buffer.label.lock())),
            gl::DISPLAY_LIST => shared.lists.lock().get_mut(name).map(|list| action(&mut list.label)),
            gl::QUERY => self.queries.objects.get_mut(name).map(|query| action(&mut query.label)),
            gl::VERTEX_ARRAY => self.arrays.objects.get_mut(name).map(|object| action(&mut object.label)),
            gl::TEXTURE => shared.textures.lock().get(name).map(|object| action(&mut object.label.lock())),
            gl::SAMPLER => shared.samplers.lock().get(name).map(|object| action(&mut object.label.lock())),
            gl::FRAMEBUFFER => shared.framebuffers.lock().get(name).map(|object| action(&mut object.label.lock())),
            gl::RENDERBUFFER => shared.renderbuffers.lock().get(name).map(|object| action(&mut object.label.lock())),
            _ => return Err(Error::bad_enum("identifier", identifier)),
        };
        outcome.unwrap_or_else(|| bail!(INVALID_VALUE, "there is no {} with the name {name}", Name(identifier)))
    }

    /// NULL removes a label.
    fn new_label(&self, length: GLsizei, text: ClientPtr) -> Result<Label> {
        if text.is_null() { Ok(Label::new()) } else { gl::try_copy(read_text(length, text, self.limits.label_length)?) }
    }

    /// @gl ObjectLabel
    /// @flags unlisted
    pub(crate) fn object_label(
        &mut self,
        identifier: GLenum,
        name: GLuint,
        length: GLsizei,
        text: ClientPtr,
    ) -> Result {
        let new = self.new_label(length, text);
        self.with_label(identifier, name, |label| new.map(|new| *label = new))
    }

    /// @gl ObjectPtrLabel
    /// @flags unlisted
    pub(crate) fn object_ptr_label(&mut self, sync: ClientPtr, length: GLsizei, text: ClientPtr) -> Result {
        let new = self.new_label(length, text)?;
        self.with_sync_label(sync.address(), |label| *label = new)
    }

    /// @gl GetObjectLabel
    pub(crate) fn get_object_label(
        &mut self,
        identifier: GLenum,
        name: GLuint,
        size: GLsizei,
        length: ClientPtr,
        text: ClientPtr,
    ) -> Result {
        self.with_label(identifier, name, |label| copy_out(label, size, length, text))
    }

    /// @gl GetObjectPtrLabel
    pub(crate) fn get_object_ptr_label(
        &mut self,
        sync: ClientPtr,
        size: GLsizei,
        length: ClientPtr,
        text: ClientPtr,
    ) -> Result {
        self.with_sync_label(sync.address(), |label| copy_out(label, size, length, text))?
    }
}

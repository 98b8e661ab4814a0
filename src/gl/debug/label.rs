//! The labels of objects (KHR_debug 5.5.8).

use super::read_text;
use crate::gl::prelude::{ClientPtr, Context, Error, Feature, GLenum, GLuint, InText, Name, OutText, Result, bail, gl};

type Label = Vec<u8>;

impl Context {
    fn with_label(&mut self, identifier: GLenum, name: GLuint, action: impl FnOnce(&mut Label) -> Result) -> Result {
        let shared = &self.shared;
        let is_of_es_1 = matches!(identifier, gl::BUFFER | gl::TEXTURE | gl::FRAMEBUFFER | gl::RENDERBUFFER);
        let outcome = match identifier {
            _ if self.has(Feature::ES_1) && !is_of_es_1 => return Err(Error::bad_enum("identifier", identifier)),
            gl::BUFFER => shared.buffers.lock().get(name).map(|buffer| action(&mut buffer.label.lock())),
            gl::DISPLAY_LIST => shared.lists.lock().get_mut(name).map(|list| action(&mut list.label)),
            gl::QUERY => self.queries.objects.get_mut(name).map(|query| action(&mut query.label)),
            gl::VERTEX_ARRAY => self.arrays.objects.get_mut(name).map(|object| action(&mut object.label)),
            gl::TRANSFORM_FEEDBACK => self.transform_feedback.label(name).map(action),
            gl::TEXTURE => shared.textures.lock().get(name).map(|object| action(&mut object.label.lock())),
            gl::SAMPLER => shared.samplers.lock().get(name).map(|object| action(&mut object.label.lock())),
            gl::FRAMEBUFFER => shared.framebuffers.lock().get(name).map(|object| action(&mut object.label.lock())),
            gl::RENDERBUFFER => shared.renderbuffers.lock().get(name).map(|object| action(&mut object.label.lock())),
            gl::SHADER | gl::PROGRAM => shared.shaders.lock().label(identifier, name).map(action),
            _ => return Err(Error::bad_enum("identifier", identifier)),
        };
        outcome.unwrap_or_else(|| bail!(INVALID_VALUE, "there is no {} with the name {name}", Name(identifier)))
    }

    /// NULL removes a label.
    fn new_label(&self, text: InText) -> Result<Label> {
        if text.is_null() { Ok(Label::new()) } else { gl::try_copy(read_text(text, self.limits.label_length)?) }
    }

    #[gl("ObjectLabel", unlisted)]
    pub(crate) fn object_label(&mut self, identifier: GLenum, name: GLuint, text: InText) -> Result {
        let new = self.new_label(text);
        self.with_label(identifier, name, |label| new.map(|new| *label = new))
    }

    #[gl("ObjectPtrLabel", unlisted)]
    pub(crate) fn object_ptr_label(&mut self, sync: ClientPtr, text: InText) -> Result {
        let new = self.new_label(text)?;
        self.with_sync_label(sync.address(), |label| *label = new)
    }

    #[gl("GetObjectLabel")]
    pub(crate) fn get_object_label(&mut self, identifier: GLenum, name: GLuint, text: OutText) -> Result {
        self.with_label(identifier, name, |label| text.write_or_measure(label))
    }

    #[gl("GetObjectPtrLabel")]
    pub(crate) fn get_object_ptr_label(&mut self, sync: ClientPtr, text: OutText) -> Result {
        self.with_sync_label(sync.address(), |label| text.write_or_measure(label))?
    }
}

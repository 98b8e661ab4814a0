//! The commands that select the colour buffers to draw to and to read from (4.2.1 and 4.3.2).

use std::sync::Arc;

use super::choice::{BufferChoice, DrawBuffers, Role, window_buffers};
use super::naming::Naming;
use super::object::FramebufferObject;
use super::point::color_attachment;
use crate::gl::prelude::{Context, Dirty, Error, Feature, GLenum, GLuint, Name, Result, Value, ensure, gl};

type Object = Option<Arc<FramebufferObject>>;

impl Context {
    #[gl("DrawBuffer", "FramebufferDrawBufferEXT")]
    pub(crate) fn draw_buffer(&mut self, framebuffer: Option<GLuint>, buffer: GLenum) -> Result {
        let object = self.named_or_bound(framebuffer, Role::Draw)?;
        self.check_buffer(&object, buffer)?;
        self.select(&object, |selection| selection.draw = BufferChoice::only(buffer).draw);
        Ok(())
    }

    #[gl("DrawBuffers", "FramebufferDrawBuffersEXT")]
    pub(crate) fn set_draw_buffers(&mut self, framebuffer: Option<GLuint>, buffers: &[GLenum]) -> Result {
        let object = self.named_or_bound(framebuffer, Role::Draw)?;
        let count = buffers.len();
        let most = self.limits.draw_buffers;
        ensure!(count <= most, INVALID_VALUE, "n is {count}, but must be at most {most}");
        match self.is_es() {
            true => self.check_es_draw_buffers(&object, buffers)?,
            false => self.check_draw_buffers(&object, buffers)?,
        }
        let draw = std::array::from_fn(|index| buffers.get(index).copied().unwrap_or(gl::NONE));
        self.select(&object, |selection| selection.draw = draw);
        Ok(())
    }

    fn check_draw_buffers(&self, object: &Object, buffers: &[GLenum]) -> Result {
        for (index, &buffer) in buffers.iter().enumerate() {
            if matches!(buffer, gl::FRONT | gl::BACK | gl::LEFT | gl::RIGHT | gl::FRONT_AND_BACK) {
                // OpenGL 3 has changed the error.
                let code = if self.has(Feature::VERSION_3_0) { gl::INVALID_ENUM } else { gl::INVALID_OPERATION };
                return Err(Error::new(code, format_args!("{} can stand for several buffers", Name(buffer))));
            }
            self.check_buffer(object, buffer)?;
            let repeated = buffer != gl::NONE && buffers[..index].contains(&buffer);
            ensure!(!repeated, INVALID_OPERATION, "{} is listed twice", Name(buffer));
        }
        Ok(())
    }

    /// Each place in the list has one buffer that may stand there (4.2.1 of OpenGL ES 3.0).
    fn check_es_draw_buffers(&self, object: &Object, buffers: &[GLenum]) -> Result {
        buffers.iter().try_for_each(|&buffer| self.check_buffer(object, buffer))?;
        let count = buffers.len();
        ensure!(object.is_some() || count == 1, INVALID_OPERATION, "n is {count}, but the default framebuffer needs 1");
        for (index, &buffer) in buffers.iter().enumerate() {
            let is_in_place = color_attachment(buffer).is_none_or(|attachment| attachment == index);
            ensure!(is_in_place, INVALID_OPERATION, "{} cannot be draw buffer {index}", Name(buffer));
        }
        Ok(())
    }

    #[gl("ReadBuffer", "FramebufferReadBufferEXT")]
    pub(crate) fn read_buffer(&mut self, framebuffer: Option<GLuint>, buffer: GLenum) -> Result {
        let object = self.named_or_bound(framebuffer, Role::Read)?;
        let only_drawn = matches!(buffer, gl::NONE | gl::FRONT_AND_BACK) && !self.has_framebuffer_objects();
        ensure!(!only_drawn, INVALID_ENUM, "{} is not a buffer to read", Name(buffer));
        self.check_buffer(&object, buffer)?;
        self.select(&object, |selection| selection.read = buffer);
        Ok(())
    }

    #[gl("GetFramebufferParameterivEXT")]
    pub(crate) fn get_framebuffer_parameter(&mut self, name: GLuint, pname: GLenum) -> Result<Value> {
        let selection = self.selection(self.framebuffer_named(name, Naming::Any)?.as_ref());
        let draw = selection.draw_buffer(pname, self.limits.draw_buffers);
        let token = if pname == gl::READ_BUFFER { Some(selection.read) } else { draw };
        token.map(Value::token).ok_or_else(|| Error::bad_enum("pname", pname))
    }

    pub(crate) fn selected_read_buffer(&self) -> GLenum {
        self.selection(self.framebuffers.bound(Role::Read)).read
    }

    pub(crate) fn selected_draw_buffers(&self) -> DrawBuffers {
        self.selection(self.framebuffers.bound(Role::Draw)).draw
    }

    /// Nothing changes if the framebuffer that is bound now lacks one of the buffers.
    pub(crate) fn restore_draw_buffers(&mut self, saved: DrawBuffers) {
        let object = self.framebuffers.draw.clone();
        if saved.iter().all(|&buffer| self.check_buffer(&object, buffer).is_ok()) {
            self.select(&object, |selection| selection.draw = saved);
        }
    }

    pub(super) fn selection(&self, object: Option<&Arc<FramebufferObject>>) -> BufferChoice {
        // OpenGL ES calls the one buffer of a single-buffered surface the back buffer.
        let has_back = self.surfaces.config.double_buffered || self.is_es();
        let initial = || BufferChoice::only(if has_back { gl::BACK } else { gl::FRONT });
        match object {
            Some(object) => object.state.lock().selection,
            None => self.framebuffers.window_selection.unwrap_or_else(initial),
        }
    }

    /// As queries report it: without a default framebuffer, no buffer is selected at first (4.2.1 of OpenGL ES 3.0).
    pub(super) fn reported_selection(&self, role: Role) -> BufferChoice {
        let object = self.framebuffers.bound(role);
        let has_none = object.is_none() && self.surfaces.draw.is_none() && self.framebuffers.window_selection.is_none();
        if has_none { BufferChoice::only(gl::NONE) } else { self.selection(object) }
    }

    fn select(&mut self, object: &Object, change: impl FnOnce(&mut BufferChoice)) {
        let old = self.selection(object.as_ref());
        let mut new = old;
        change(&mut new);
        if new != old {
            match object {
                Some(object) => object.state.lock().selection = new,
                None => self.framebuffers.window_selection = Some(new),
            }
            self.dirty |= Dirty::FRAMEBUFFER;
        }
    }

    fn has_framebuffer_objects(&self) -> bool {
        self.has(Feature::FRAMEBUFFER_OBJECTS | Feature::EXT_framebuffer_object | Feature::ES_2)
    }

    fn named_or_bound(&self, name: Option<GLuint>, role: Role) -> Result<Object> {
        name.map_or_else(
            || Ok(self.framebuffers.bound(role).cloned()),
            |name| self.framebuffer_named(name, Naming::Any),
        )
    }

    /// A buffer must be `NONE` or one that the framebuffer can have.
    fn check_buffer(&self, object: &Object, buffer: GLenum) -> Result {
        let exists = match (window_buffers(buffer), color_attachment(buffer)) {
            _ if buffer == gl::NONE => true,
            (Some(_), _) if self.is_es() && buffer != gl::BACK => return Err(Error::bad_enum("the buffer", buffer)),
            // As on Mesa, the back buffer of a single-buffered framebuffer is its only one.
            (Some([front, back]), _) => object.is_none() && (front || back),
            (_, Some(index)) if self.has_framebuffer_objects() => {
                object.is_some() && index < self.limits.color_attachments
            }
            _ => return Err(Error::bad_enum("the buffer", buffer)),
        };
        let owner = if object.is_some() { "a framebuffer object" } else { "the default framebuffer" };
        ensure!(exists, INVALID_OPERATION, "{owner} has no buffer {}", Name(buffer));
        Ok(())
    }
}

//! The name space that shaders and programs share, and how long they live in it (2.15.1, 2.15.2).

use std::sync::Arc;

use super::linked::SharedLinked;
use super::source::SourceText;
use super::varyings::FeedbackRequest;
use crate::gl::prelude::{GLenum, GLuint, Names, Result, bail, error, gl};
use ir::Stage;

pub(super) struct Shader {
    pub stage: Stage,
    /// `None` until the first `glShaderSource`.
    pub source: Option<Arc<SourceText>>,
    /// The result of the last compilation, if that succeeded.
    pub unit: Option<Arc<glsl::Unit>>,
}

#[derive(Default)]
pub(super) struct Program {
    /// The names of the shaders, in the order in which they were attached.
    pub attached: Vec<GLuint>,
    /// What `glBindAttribLocation` has asked of the next link.
    pub attribute_bindings: Vec<(String, GLuint)>,
    /// The same of `glBindFragDataLocation`: each name with its colour number and its index.
    pub output_bindings: Vec<(String, GLuint, GLuint)>,
    pub feedback: FeedbackRequest,
    /// `PROGRAM_BINARY_RETRIEVABLE_HINT`, as it was given and as the last link found it. It has no effect.
    pub next_retrievable_hint: bool,
    pub retrievable_hint: bool,
    /// The result of the last link that succeeded. It outlives a failed one for the contexts that are using it.
    pub last_success: Option<Arc<SharedLinked>>,
    pub link_status: bool,
    pub validate_status: bool,
}

impl Program {
    /// The result of the last link, if that succeeded.
    pub fn linked(&self) -> Option<&Arc<SharedLinked>> {
        self.last_success.as_ref().filter(|_| self.link_status)
    }
}

pub(super) enum Contents {
    Shader(Shader),
    Program(Program),
}

pub(super) struct Object {
    pub contents: Contents,
    pub log: String,
    pub label: Vec<u8>,
    /// Whether the object goes when its last user lets go of it.
    pub delete_status: bool,
    /// The programs that a shader is attached to, or the contexts that use a program.
    users: usize,
}

/// The shaders and programs of a share group.
#[derive(Default)]
pub(crate) struct ShaderObjects(Names<Object>);

impl ShaderObjects {
    pub(super) fn create(&mut self, contents: Contents) -> Result<GLuint> {
        let name = self.0.generate_range(1)?;
        let object = Object { contents, log: String::new(), label: Vec::new(), delete_status: false, users: 0 };
        self.0.insert(name, object)?;
        Ok(name)
    }

    pub(super) fn contents(&self, name: GLuint) -> Option<&Contents> {
        self.0.get(name).map(|object| &object.contents)
    }

    pub(super) fn object(&mut self, name: GLuint) -> Result<&mut Object> {
        self.0.get_mut(name).ok_or_else(|| error!(INVALID_VALUE, "{name} is not the name of a shader or a program"))
    }

    pub(super) fn shader(&mut self, name: GLuint) -> Result<&mut Shader> {
        match &mut self.object(name)?.contents {
            Contents::Shader(shader) => Ok(shader),
            Contents::Program(_) => bail!(INVALID_OPERATION, "{name} is a program, not a shader"),
        }
    }

    pub(super) fn program(&mut self, name: GLuint) -> Result<&mut Program> {
        match &mut self.object(name)?.contents {
            Contents::Program(program) => Ok(program),
            Contents::Shader(_) => bail!(INVALID_OPERATION, "{name} is a shader, not a program"),
        }
    }

    /// For the commands that need a program whose last link succeeded.
    pub(super) fn linked(&mut self, name: GLuint) -> Result<Arc<SharedLinked>> {
        let linked = self.program(name)?.linked().cloned();
        linked.ok_or_else(|| error!(INVALID_OPERATION, "program {name} has not been linked successfully"))
    }

    /// The label of an object, if `identifier` is its kind (KHR_debug).
    pub(crate) fn label(&mut self, identifier: GLenum, name: GLuint) -> Option<&mut Vec<u8>> {
        let object = self.0.get_mut(name)?;
        let kind = match object.contents {
            Contents::Shader(_) => gl::SHADER,
            Contents::Program(_) => gl::PROGRAM,
        };
        (kind == identifier).then_some(&mut object.label)
    }

    /// Keeps an object from going until a matching [`Self::release`].
    pub(super) fn hold(&mut self, name: GLuint) -> Result {
        self.object(name)?.users += 1;
        Ok(())
    }

    pub(super) fn release(&mut self, name: GLuint) {
        self.0.get_mut(name).expect("an object stays while it is held").users -= 1;
        self.remove_if_unused(name);
    }

    pub(super) fn delete(&mut self, name: GLuint) -> Result {
        self.object(name)?.delete_status = true;
        self.remove_if_unused(name);
        Ok(())
    }

    fn remove_if_unused(&mut self, name: GLuint) {
        if self.0.get(name).is_some_and(|object| object.delete_status && object.users == 0)
            && let Some(Object { contents: Contents::Program(program), .. }) = self.0.remove(name)
        {
            program.attached.into_iter().for_each(|shader| self.release(shader));
        }
    }
}

//! Making, binding and deleting framebuffer objects (4.4.1).

use std::sync::Arc;

use parking_lot::Mutex;

use super::Role;
use super::attach::Attached;
use super::select::Selection;
use crate::gl::prelude::*;
use render::pipeline::DRAW_BUFFERS;

/// The attachment points, as indices: the colours, then these two.
pub(super) const DEPTH: usize = DRAW_BUFFERS;
pub(super) const STENCIL: usize = DEPTH + 1;
pub(super) const POINTS: usize = STENCIL + 1;

pub(crate) struct FramebufferObject {
    pub(super) name: GLuint,
    pub(crate) label: Mutex<Vec<u8>>,
    pub(super) state: Mutex<State>,
}

pub(super) struct State {
    pub attached: [Option<Attached>; POINTS],
    pub selection: Selection,
}

/// Who may choose the name of a new object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// ARB_framebuffer_object: only `glGen*`.
    Generated,
    /// EXT_framebuffer_object and EXT_direct_state_access: the program too.
    Any,
}

/// The object of a name, which is made if this is its first use. The name 0 has none.
pub(super) fn find_or_make<T>(
    names: &mut Names<Arc<T>>,
    name: GLuint,
    naming: Naming,
    make: impl FnOnce() -> T,
) -> Result<Option<Arc<T>>> {
    if name != 0 && names.get(name).is_none() {
        let allowed = naming == Naming::Any || names.is_reserved(name);
        ensure!(allowed, INVALID_OPERATION, "the name {name} has not been generated, or has been deleted");
        names.insert(name, gl::try_arc(make())?)?;
    }
    Ok(names.get(name).cloned())
}

/// Whether a binding holds this object.
pub(super) fn holds<T>(binding: &Option<Arc<T>>, object: &Arc<T>) -> bool {
    binding.as_ref().is_some_and(|bound| Arc::ptr_eq(bound, object))
}

impl Role {
    pub(super) fn of(target: GLenum) -> Result<Self> {
        match target {
            gl::FRAMEBUFFER | gl::DRAW_FRAMEBUFFER => Ok(Self::Draw),
            gl::READ_FRAMEBUFFER => Ok(Self::Read),
            _ => Err(Error::bad_enum("target", target)),
        }
    }
}

impl Context {
    #[gl("GenFramebuffers")]
    pub(crate) fn gen_framebuffers(&mut self, names: &mut [GLuint]) -> Result {
        self.shared.framebuffers.lock().generate(names)
    }

    #[gl("IsFramebuffer")]
    pub(crate) fn is_framebuffer(&mut self, name: GLuint) -> bool {
        self.shared.framebuffers.lock().get(name).is_some()
    }

    #[gl("DeleteFramebuffers", unlisted)]
    pub(crate) fn delete_framebuffers(&mut self, names: &[GLuint]) {
        for &name in names {
            let Some(object) = self.shared.framebuffers.lock().remove(name) else { continue };
            if holds(&self.framebuffers.read, &object) {
                self.framebuffers.read = None;
            }
            if holds(&self.framebuffers.draw, &object) {
                self.framebuffers.draw = None;
                self.dirty |= Dirty::FRAMEBUFFER;
            }
        }
    }

    #[gl("BindFramebuffer", unlisted)]
    pub(crate) fn bind_framebuffer(&mut self, target: GLenum, name: GLuint) -> Result {
        self.bind_framebuffer_named(target, name, Naming::Generated)
    }

    #[gl("BindFramebufferEXT", unlisted)]
    pub(crate) fn bind_framebuffer_ext(&mut self, target: GLenum, name: GLuint) -> Result {
        self.bind_framebuffer_named(target, name, Naming::Any)
    }

    /// Binding the same object again counts as a change: it is how a context takes up what another did to the images.
    fn bind_framebuffer_named(&mut self, target: GLenum, name: GLuint, naming: Naming) -> Result {
        Role::of(target)?;
        let object = self.framebuffer_named(name, naming)?;
        if target != gl::DRAW_FRAMEBUFFER {
            self.framebuffers.read.clone_from(&object);
        }
        if target != gl::READ_FRAMEBUFFER {
            if object.is_some() || self.framebuffers.draw.is_some() {
                self.dirty |= Dirty::FRAMEBUFFER;
            }
            self.framebuffers.draw = object;
        }
        Ok(())
    }

    pub(super) fn framebuffer_named(&self, name: GLuint, naming: Naming) -> Result<Option<Arc<FramebufferObject>>> {
        find_or_make(&mut self.shared.framebuffers.lock(), name, naming, || {
            let state = State { attached: Default::default(), selection: Selection::only(gl::COLOR_ATTACHMENT0) };
            FramebufferObject { name, label: Mutex::default(), state: Mutex::new(state) }
        })
    }

    /// The object that a command acts on, or `None` for the default framebuffer.
    pub(super) fn framebuffer_object(&self, framebuffer: ObjectRef) -> Result<Option<Arc<FramebufferObject>>> {
        match framebuffer {
            ObjectRef::Bound(target) => Ok(self.framebuffers.bound(Role::of(target)?).cloned()),
            ObjectRef::Named(name) => self.framebuffer_named(name, Naming::Any),
        }
    }
}

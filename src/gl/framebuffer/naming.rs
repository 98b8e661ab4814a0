//! What the names and bindings of framebuffers and renderbuffers have in common.

use std::sync::Arc;

use crate::gl::prelude::{Context, GLuint, Names, Result, ensure, gl};

/// Who may choose the name of a new object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    /// ARB_framebuffer_object: only `glGen*`.
    Generated,
    /// EXT_framebuffer_object, EXT_direct_state_access and OpenGL ES: the program too.
    Any,
}

impl Context {
    /// The naming of the commands without a suffix.
    pub(super) fn naming(&self) -> Naming {
        if self.is_es() { Naming::Any } else { Naming::Generated }
    }

    /// The naming of the commands of EXT_framebuffer_object.
    pub(super) fn ext_naming(&self) -> Naming {
        if self.is_core() { Naming::Generated } else { Naming::Any }
    }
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

//! Primitive restart (2.8 of OpenGL 3.3; NV_primitive_restart; ARB_ES3_compatibility).
//!
//! The extension from NV has other names for the same switch and the same index.

use crate::gl::prelude::{Caps, Context, GLenum, GLuint, Value, gl};
use render::pipeline::Scalar;

const SWITCHES: Caps = Caps::PRIMITIVE_RESTART.union(Caps::PRIMITIVE_RESTART_FIXED_INDEX);

/// Its part of `CLIENT_VERTEX_ARRAY_BIT`.
#[derive(Clone, Copy)]
pub(super) struct SavedRestart {
    switches: Caps,
    index: GLuint,
}

impl Default for SavedRestart {
    fn default() -> Self {
        Self { switches: Caps::empty(), index: 0 }
    }
}

impl Context {
    #[gl("PrimitiveRestartIndex[NV]", unlisted)]
    pub(crate) fn primitive_restart_index(&mut self, index: GLuint) {
        self.arrays.restart_index = index;
    }

    /// The index that the program has chosen, if that is enabled.
    #[inline]
    pub(super) fn chosen_restart_index(&self) -> Option<GLuint> {
        self.enabled.contains(Caps::PRIMITIVE_RESTART).then_some(self.arrays.restart_index)
    }

    /// The one that restarts a primitive among indices of this type.
    #[inline]
    pub(super) fn restart_index(&self, scalar: Scalar) -> Option<GLuint> {
        let largest = GLuint::MAX >> (32 - 8 * scalar.bytes());
        if self.enabled.contains(Caps::PRIMITIVE_RESTART_FIXED_INDEX) {
            return Some(largest);
        }
        self.chosen_restart_index().filter(|&index| index <= largest)
    }

    pub(super) fn save_restart(&self) -> SavedRestart {
        SavedRestart { switches: self.enabled & SWITCHES, index: self.arrays.restart_index }
    }

    pub(super) fn restore_restart(&mut self, saved: SavedRestart) {
        self.enabled = (self.enabled - SWITCHES) | saved.switches;
        self.arrays.restart_index = saved.index;
    }

    #[gl(get)]
    pub(crate) fn restart_rows(&self, pname: GLenum) -> Option<Value> {
        match pname {
            gl::PRIMITIVE_RESTART_INDEX | gl::PRIMITIVE_RESTART_INDEX_NV => Some(Value::int(self.arrays.restart_index)),
            _ => None,
        }
    }
}

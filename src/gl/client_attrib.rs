//! The client's attribute stack (6.1.14), and the defaults of EXT_direct_state_access.

use std::sync::Arc;

use super::array::{ArrayState, SavedArrays};
use super::buffer::{Buffer, BufferBindings};
use super::pixel::PixelStores;
use super::prelude::{Context, GLbitfield, GLenum, Result, Value, bail, ensure, gl};

/// One entry of the stack. A group that was not asked for is `None`.
pub(crate) struct SavedClient {
    /// With the bindings of the pixel buffers (ARB_pixel_buffer_object).
    pixel_store: Option<(PixelStores, BufferBindings)>,
    arrays: Option<SavedArrays>,
}

impl SavedClient {
    /// A buffer that is deleted does not come back with a pop to a binding that has lost it.
    pub(crate) fn unbind_buffer(&mut self, buffer: &Arc<Buffer>, current: &ArrayState) {
        if let Some((_, bindings)) = &mut self.pixel_store {
            bindings.unbind_buffer(buffer);
        }
        if let Some(arrays) = &mut self.arrays {
            arrays.unbind_buffer(buffer, current);
        }
    }
}

fn group<T>(mask: GLbitfield, bit: GLbitfield, state: impl FnOnce() -> T) -> Option<T> {
    (mask & bit != 0).then(state)
}

impl Context {
    fn restore_client(&mut self, saved: SavedClient) {
        if let Some((pixel_store, bindings)) = saved.pixel_store {
            self.pixel_store = pixel_store;
            self.buffers.pixel_pack = bindings.pixel_pack;
            self.buffers.pixel_unpack = bindings.pixel_unpack;
        }
        if let Some(arrays) = saved.arrays {
            self.restore_arrays(arrays);
        }
    }

    #[gl("PushClientAttrib", unlisted)]
    pub(crate) fn push_client_attrib(&mut self, mask: GLbitfield) -> Result {
        let limit = self.limits.client_attrib_stack;
        ensure!(self.client_stack.len() < limit, STACK_OVERFLOW, "the client's stack is full, with {limit} entries");
        self.client_stack.try_reserve(1)?;
        self.client_stack.push(SavedClient {
            pixel_store: group(mask, gl::CLIENT_PIXEL_STORE_BIT, || (self.pixel_store, self.buffers.clone())),
            arrays: group(mask, gl::CLIENT_VERTEX_ARRAY_BIT, || self.save_arrays()),
        });
        Ok(())
    }

    #[gl("PopClientAttrib", unlisted)]
    pub(crate) fn pop_client_attrib(&mut self) -> Result {
        let Some(saved) = self.client_stack.pop() else { bail!(STACK_UNDERFLOW, "no client attributes were pushed") };
        self.restore_client(saved);
        Ok(())
    }

    #[gl("ClientAttribDefaultEXT", unlisted)]
    pub(crate) fn client_attrib_default(&mut self, mask: GLbitfield) {
        self.restore_client(SavedClient {
            pixel_store: group(mask, gl::CLIENT_PIXEL_STORE_BIT, Default::default),
            arrays: group(mask, gl::CLIENT_VERTEX_ARRAY_BIT, || self.initial_arrays()),
        });
    }

    #[gl("PushClientAttribDefaultEXT", unlisted)]
    pub(crate) fn push_client_attrib_default(&mut self, mask: GLbitfield) -> Result {
        self.push_client_attrib(mask)?;
        self.client_attrib_default(mask);
        Ok(())
    }

    #[gl(get)]
    pub(crate) fn client_attrib_rows(&self, pname: GLenum) -> Option<Value> {
        match pname {
            gl::CLIENT_ATTRIB_STACK_DEPTH => Some(Value::int(self.client_stack.len())),
            _ => None,
        }
    }
}

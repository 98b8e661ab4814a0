//! Sync objects (EGL 3.8.1). Nothing is drawn in the background, so a fence completes the commands before it, and is
//! signaled from the start.

use crate::platform::egl::display::{Display, resources};
use crate::platform::egl::error::{Boolean, Error, Result, answer, boolean_entry, ensure, entry, handle_entry};
use crate::platform::egl::resources::{EglContext, Fence, Resources};
use crate::platform::egl::tokens::*;
use crate::platform::{attribute_pairs, context as current};

type Handle = *mut Fence;

impl Resources {
    fn check_fence(&self, handle: Handle) -> Result {
        self.fences.get(handle).map(drop).ok_or(Error::BadParameter)
    }

    /// Fails unless this thread's current context is of this display.
    fn check_current(&self) -> Result {
        ensure(current::current::<EglContext>().is_some_and(|egl| egl.belongs_to(self)), Error::BadMatch)
    }
}

pub unsafe extern "C" fn eglCreateSync(display: *mut Display, kind: i32, attributes: *const isize) -> Handle {
    handle_entry(|| {
        let resources = resources(display)?;
        // No value is the handle of an OpenCL event that we know.
        ensure(kind != SYNC_CL_EVENT, Error::BadAttribute)?;
        ensure(kind == SYNC_FENCE, Error::BadParameter)?;
        // SAFETY: see the EGL module.
        let first_attribute = unsafe { attribute_pairs(attributes, NONE as isize) }.next();
        ensure(first_attribute.is_none(), Error::BadAttribute)?;
        resources.check_current()?;
        current::finish_drawing();
        Ok(resources.fences.insert(Fence))
    })
}

pub extern "C" fn eglDestroySync(display: *mut Display, handle: Handle) -> Boolean {
    boolean_entry(|| resources(display)?.fences.remove(handle).map(drop).ok_or(Error::BadParameter))
}

/// A flush is owed only while a fence is unsignaled.
pub extern "C" fn eglClientWaitSync(display: *mut Display, handle: Handle, _flags: i32, _timeout: u64) -> i32 {
    entry(|| resources(display)?.check_fence(handle)).map_or(0, |()| CONDITION_SATISFIED)
}

pub extern "C" fn eglWaitSync(display: *mut Display, handle: Handle, flags: i32) -> Boolean {
    boolean_entry(|| {
        let resources = resources(display)?;
        resources.check_fence(handle)?;
        resources.check_current()?;
        ensure(flags == 0, Error::BadParameter)
    })
}

pub unsafe extern "C" fn eglGetSyncAttrib(
    display: *mut Display,
    handle: Handle,
    name: i32,
    value: *mut isize,
) -> Boolean {
    boolean_entry(|| {
        resources(display)?.check_fence(handle)?;
        let found = match name {
            SYNC_TYPE => SYNC_FENCE,
            SYNC_STATUS => SIGNALED,
            SYNC_CONDITION => SYNC_PRIOR_COMMANDS_COMPLETE,
            _ => return Err(Error::BadAttribute),
        };
        // SAFETY: see the EGL module.
        unsafe { answer(value, found as isize) }
    })
}

//! The checks that libglvnd otherwise makes before a call reaches us (GLX 3.3.7), and finding functions (3.3.12).

use x11_dl::xlib::{Bool, False, True};

use super::calls::context as calls;
use super::calls::current::glXGetCurrentContext;
use super::context::{GlxContext, Handle, current_binding, find};
use super::display::{entry, forget_displays};
use super::error::{Error, Opcode};
use crate::platform::standalone::is_thread_taken_from;
use crate::platform::standalone::{__softgl_look_up as glXGetProcAddress, __softgl_look_up as glXGetProcAddressARB};
use crate::platform::vendor::{Function, functions};
use crate::platform::x11::{Display, XID};

/// A function that we lack does nothing and returns zero.
pub fn function(name: &[u8]) -> Function {
    extern "C" fn lacking() -> usize {
        0
    }
    let own = functions!(name;
        glXDestroyContext, glXGetProcAddress, glXGetProcAddressARB, glXIsDirect, glXMakeContextCurrent, glXMakeCurrent,
    );
    // SAFETY: the caller of a C function removes its own arguments.
    let lacking = unsafe { std::mem::transmute::<extern "C" fn() -> usize, Function>(lacking) };
    own.or_else(|| super::function(name)).unwrap_or(lacking)
}

pub fn start_again() {
    forget_displays(|_| true);
}

/// Destroying null is no error, and a context that exists needs no display.
unsafe extern "C" fn glXDestroyContext(display: *mut Display, handle: Handle) {
    if find(handle).is_ok() {
        calls::glXDestroyContext(display, handle);
    } else if !handle.is_null() {
        // SAFETY: see the module of the calls.
        unsafe { entry(display, Opcode::DestroyContext, (), |_| Err(Error::GlxBadContext)) }
    }
}

unsafe extern "C" fn glXIsDirect(display: *mut Display, handle: Handle) -> Bool {
    // SAFETY: see the module of the calls.
    unsafe { entry(display, Opcode::IsDirect, False, |_| find(handle).map(|_| True)) }
}

unsafe fn make_current(display: *mut Display, opcode: Opcode, ids: [XID; 2], handle: Handle) -> Bool {
    let is_unchanged = match current_binding() {
        Some(old) => old.display.raw() == display && old.ids == ids && handle == glXGetCurrentContext(),
        None => handle.is_null(),
    };
    // SAFETY: see the module of the calls.
    unsafe {
        if handle.is_null() && ids != [0, 0] {
            entry(display, opcode, False, |_| Err(Error::BadMatch))
        } else if is_thread_taken_from::<GlxContext>() {
            entry(display, opcode, False, |_| Err(Error::BadAccess))
        } else if is_unchanged {
            True
        } else {
            calls::make_current(display, opcode, ids, handle)
        }
    }
}

unsafe extern "C" fn glXMakeCurrent(display: *mut Display, drawable: XID, handle: Handle) -> Bool {
    // SAFETY: see the module of the calls.
    unsafe { make_current(display, Opcode::MakeCurrent, [drawable; 2], handle) }
}

unsafe extern "C" fn glXMakeContextCurrent(display: *mut Display, draw: XID, read: XID, handle: Handle) -> Bool {
    // SAFETY: see the module of the calls.
    unsafe { make_current(display, Opcode::MakeContextCurrent, [draw, read], handle) }
}

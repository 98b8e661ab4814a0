//! Creating, copying and binding contexts (GLX 3.3.7 and 3.5).

use std::ffi::{c_int, c_ulong, c_void};
use std::ptr;
use std::sync::Arc;

use x11_dl::glx::{GLX_BAD_ATTRIBUTE, GLX_BAD_CONTEXT, GLX_FBCONFIG_ID, GLX_RENDER_TYPE, GLX_RGBA_TYPE, GLX_SCREEN};
use x11_dl::xlib::{Bool, False, Success, True, XVisualInfo};

use crate::capi;
use crate::platform::context as current;
use crate::platform::glx::context::{self, Binding, Handle, find};
use crate::platform::glx::display::{GlxDisplay, entry};
use crate::platform::glx::error::{Error, Opcode};
use crate::platform::glx::screen::FbConfig;
use crate::platform::request::Refusal;
use crate::platform::x11::{Display, XID};
use crate::platform::{Attributes, attribute_pairs, store};

fn create(
    function: &str,
    display: &GlxDisplay,
    config: Result<FbConfig, Error>,
    share: Handle,
    attributes: impl Attributes,
) -> Result<Handle, Error> {
    let config = config.map_err(|error| Refusal::new(error, "the visual or configuration is not one of softgl's"));
    let created = config.and_then(|config| context::create(&display.x, config.config, share, attributes));
    created.map_err(|refusal| refusal.explain(function))
}

pub unsafe extern "C" fn glXCreateContext(
    display: *mut Display,
    info: *const XVisualInfo,
    share: Handle,
    _direct: Bool,
) -> Handle {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::CreateContext, ptr::null_mut(), |display| {
            let config = info.as_ref().and_then(|info| display.config_of_visual(info));
            create("glXCreateContext", display, config.ok_or(Error::BadValue), share, [])
        })
    }
}

pub unsafe extern "C" fn glXCreateNewContext(
    display: *mut Display,
    config: *mut c_void,
    render_type: c_int,
    share: Handle,
    _direct: Bool,
) -> Handle {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::CreateNewContext, ptr::null_mut(), |display| {
            create("glXCreateNewContext", display, display.config(config), share, [(GLX_RENDER_TYPE, render_type)])
        })
    }
}

pub unsafe extern "C" fn glXCreateContextAttribsARB(
    display: *mut Display,
    config: *mut c_void,
    share: Handle,
    _direct: Bool,
    attributes: *const c_int,
) -> Handle {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::CreateContextAttribs, ptr::null_mut(), |display| {
            create("glXCreateContextAttribsARB", display, display.config(config), share, attribute_pairs(attributes, 0))
        })
    }
}

/// libglvnd has checked the handle. As in Mesa, a context that is still current may be destroyed again.
pub extern "C" fn glXDestroyContext(_: *mut Display, handle: Handle) {
    capi::guard((), || context::destroy(handle));
}

/// libglvnd has checked the handle.
pub extern "C" fn glXIsDirect(_: *mut Display, _: Handle) -> Bool {
    True
}

pub unsafe extern "C" fn glXQueryContext(
    display: *mut Display,
    handle: Handle,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::QueryContext, GLX_BAD_CONTEXT, |_| {
            let config = find(handle)?.config;
            match name {
                GLX_FBCONFIG_ID => store(value, config.id()),
                GLX_RENDER_TYPE => store(value, GLX_RGBA_TYPE),
                GLX_SCREEN => store(value, config.screen as c_int),
                _ => return Ok(GLX_BAD_ATTRIBUTE),
            }
            Ok(Success.into())
        })
    }
}

fn copy(source: Handle, target: Handle, mask: u32) -> Result<(), Error> {
    let source = find(source)?;
    let target = find(target)?;
    if source.config.screen != target.config.screen {
        return Err(Error::BadMatch);
    }
    if target.context.is_current_here() {
        return Err(Error::BadAccess);
    }
    if source.context.is_current_here() {
        context::flush_current()?;
    }
    if Arc::ptr_eq(&source, &target) {
        return Ok(target.context.with(|_| ())?);
    }
    Ok(source.context.with(|from| target.context.with(|to| from.copy_attributes(to, mask)))??)
}

pub unsafe extern "C" fn glXCopyContext(display: *mut Display, source: Handle, target: Handle, mask: c_ulong) {
    // SAFETY: see the module of the calls.
    unsafe { entry(display, Opcode::CopyContext, (), |_| copy(source, target, mask as u32)) }
}

pub unsafe fn make_current(display: *mut Display, opcode: Opcode, ids: [XID; 2], handle: Handle) -> Bool {
    let gone = if opcode == Opcode::MakeCurrent { Error::GlxBadCurrentWindow } else { Error::GlxBadCurrentDrawable };
    if handle.is_null() {
        return release(opcode, gone);
    }
    let bind = |display: &GlxDisplay| {
        let glx = find(handle)?;
        let drawables = match ids {
            [0, 0] => None,
            [0, _] | [_, 0] => return Err(Error::BadMatch),
            [draw, read] => Some([display.drawable(draw)?, display.drawable(read)?]),
        };
        let binding = Binding { display: display.x.clone(), ids, drawables };
        context::bind(glx, binding, gone).map(|()| True)
    };
    // SAFETY: see the module of the calls.
    unsafe { entry(display, opcode, False, bind) }
}

/// The display that libglvnd passes may be null or closed, so this goes by the one that we know to be open.
fn release(opcode: Opcode, gone: fn(XID) -> Error) -> Bool {
    let refused = super::current::entry(opcode, |_| context::check_leaving(gone)) == Some(false);
    if !refused {
        capi::guard((), current::release);
    }
    (!refused).into()
}

pub unsafe extern "C" fn glXMakeCurrent(display: *mut Display, drawable: XID, handle: Handle) -> Bool {
    // SAFETY: see the module of the calls.
    unsafe { make_current(display, Opcode::MakeCurrent, [drawable; 2], handle) }
}

pub unsafe extern "C" fn glXMakeContextCurrent(display: *mut Display, draw: XID, read: XID, handle: Handle) -> Bool {
    // SAFETY: see the module of the calls.
    unsafe { make_current(display, Opcode::MakeContextCurrent, [draw, read], handle) }
}

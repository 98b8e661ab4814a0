//! Rendering contexts (GLX 3.3.7), synchronization (3.3.9) and fonts (3.3.11).

use std::ffi::{c_int, c_ulong, c_void};
use std::ptr;
use std::sync::Arc;

use parking_lot::Mutex;
use x11_dl::glx::arb::*;
use x11_dl::glx::*;
use x11_dl::xlib::{Bool, False, Success, True, XVisualInfo};

use super::display::{Error, GlxDisplay, Opcode, entry};
use super::drawable::Drawable;
use crate::capi;
use crate::gl;
use crate::platform::config::{Config, ContextRequest, Refusal};
use crate::platform::context::{self, Client, Context};
use crate::platform::handles::{Handles, handle_of};
use crate::platform::x11::{Display, Glyph, XID};
use crate::platform::{Attributes, attribute_pairs, environment_settings, store};

pub struct GlxContext {
    context: Context,
    display: Arc<GlxDisplay>,
    config: Config,
    /// What it last drew to.
    drawable: Mutex<std::sync::Weak<Drawable>>,
}

impl Client for GlxContext {
    fn context(&self) -> &Context {
        &self.context
    }
}

type Handle = *mut GlxContext;

static CONTEXTS: Handles<GlxContext> = Handles::new();

/// A destroyed context keeps its handle while it is current.
fn find(handle: Handle) -> Result<Arc<GlxContext>, Error> {
    let current = || context::current().filter(|current| handle_of(current) == handle);
    CONTEXTS.get(handle).or_else(current).ok_or(Error::GlxBadContext)
}

pub fn current_drawable() -> Option<Arc<Drawable>> {
    context::current::<GlxContext>()?.drawable.lock().upgrade()
}

/// Ends the contexts of a connection that is being closed.
pub fn forget_contexts(display: &Arc<GlxDisplay>) {
    let is_affected = |context: &GlxContext| Arc::ptr_eq(&context.display, display);
    if context::current().is_some_and(|current| is_affected(&current)) {
        context::abandon();
    }
    CONTEXTS.remove_all(is_affected);
}

fn create(
    display: &Arc<GlxDisplay>,
    config: Config,
    share: Handle,
    attributes: impl Attributes,
) -> Result<Handle, Error> {
    let (mut request, mut render_type) = (ContextRequest::DEFAULT, GLX_RGBA_TYPE);
    for (name, value) in attributes {
        match name {
            GLX_CONTEXT_MAJOR_VERSION_ARB => request.version.0 = value,
            GLX_CONTEXT_MINOR_VERSION_ARB => request.version.1 = value,
            GLX_CONTEXT_PROFILE_MASK_ARB => request.profile = value,
            GLX_CONTEXT_FLAGS_ARB if value & !ContextRequest::FLAGS == 0 => request.flags = value,
            GLX_RENDER_TYPE if matches!(value, GLX_RGBA_TYPE | GLX_COLOR_INDEX_TYPE) => render_type = value,
            GLX_SCREEN if value == config.screen as c_int => {}
            _ => return Err(Error::BadValue),
        }
    }
    let share = (!share.is_null()).then(|| find(share)).transpose()?;
    if !request.has_one_profile() {
        return Err(Error::GlxBadProfile);
    }
    if render_type != GLX_RGBA_TYPE || share.as_ref().is_some_and(|share| share.config.screen != config.screen) {
        return Err(Error::BadMatch);
    }
    let settings = environment_settings();
    request.check(&settings).map_err(|refusal| match refusal {
        Refusal::Undefined => Error::BadMatch,
        Refusal::Unsupported => Error::GlxBadFbConfig,
    })?;
    let context = Context::new(&settings, config.buffers(), request.is_debug(), share.as_deref().map(Client::context));
    Ok(CONTEXTS.insert(GlxContext { context, display: display.clone(), config, drawable: Mutex::default() }))
}

pub unsafe extern "C" fn glXCreateContext(
    display: *mut Display,
    info: *const XVisualInfo,
    share: Handle,
    _direct: Bool,
) -> Handle {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::CreateContext, ptr::null_mut(), |display| {
            create(display, display.config_of_info(info).ok_or(Error::BadValue)?, share, [])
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
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::CreateNewContext, ptr::null_mut(), |display| {
            create(display, display.config(config)?, share, [(GLX_RENDER_TYPE, render_type)])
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
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::CreateContextAttribs, ptr::null_mut(), |display| {
            create(display, display.config(config)?, share, attribute_pairs(attributes, 0))
        })
    }
}

/// libglvnd has checked the handle.
pub extern "C" fn glXDestroyContext(_: *mut Display, handle: Handle) {
    capi::guard((), || drop(CONTEXTS.remove(handle)));
}

pub extern "C" fn glXIsDirect(_: *mut Display, _: Handle) -> Bool {
    True
}

pub unsafe extern "C" fn glXQueryContext(
    display: *mut Display,
    handle: Handle,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: see the GLX module.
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

pub unsafe extern "C" fn glXCopyContext(display: *mut Display, source: Handle, target: Handle, mask: c_ulong) {
    let copy = |_: &Arc<GlxDisplay>| {
        let (source, target) = (find(source)?, find(target)?);
        if source.config.screen != target.config.screen {
            return Err(Error::BadMatch);
        }
        if target.context.is_current_here() {
            return Err(Error::BadAccess);
        }
        // If the two are one context, it is claimed by now, and nothing is to be done.
        let copy = |from: &mut gl::Context| match target.context.is_current_here() {
            true => Ok(()),
            false => target.context.with(|to| from.copy_attributes(to, mask as u32)),
        };
        Ok(source.context.with(copy)??)
    };
    // SAFETY: see the GLX module.
    unsafe { entry(display, Opcode::CopyContext, (), copy) }
}

fn make_current(display: &GlxDisplay, [draw, read]: [XID; 2], handle: Handle) -> Result<Bool, Error> {
    let glx = find(handle)?;
    if draw == 0 || read == 0 {
        return Err(Error::BadMatch);
    }
    let (draw, read) = (display.drawable(draw)?, display.drawable(read)?);
    let surface = display.surface(&draw, glx.config)?;
    let read_surface = if Arc::ptr_eq(&draw, &read) { surface.clone() } else { display.surface(&read, glx.config)? };
    context::switch(glx.clone(), Some([surface, read_surface]))?;
    *glx.drawable.lock() = Arc::downgrade(&draw);
    Ok(True)
}

unsafe fn bind(display: *mut Display, opcode: Opcode, drawables: [XID; 2], handle: Handle) -> Bool {
    if handle.is_null() {
        // The connection may be gone already.
        capi::guard((), context::release);
        return True;
    }
    // SAFETY: see the GLX module.
    unsafe { entry(display, opcode, False, |display| make_current(display, drawables, handle)) }
}

pub unsafe extern "C" fn glXMakeCurrent(display: *mut Display, drawable: XID, handle: Handle) -> Bool {
    // SAFETY: see the GLX module.
    unsafe { bind(display, Opcode::MakeCurrent, [drawable; 2], handle) }
}

pub unsafe extern "C" fn glXMakeContextCurrent(display: *mut Display, draw: XID, read: XID, handle: Handle) -> Bool {
    // SAFETY: see the GLX module.
    unsafe { bind(display, Opcode::MakeContextCurrent, [draw, read], handle) }
}

pub extern "C" fn glXWaitGL() {
    capi::guard(None, || context::with_current(gl::Context::present));
}

pub extern "C" fn glXWaitX() {
    capi::guard((), || {
        context::current::<GlxContext>().inspect(|current| current.display.connection.sync());
        context::wait_native();
    });
}

pub extern "C" fn glXUseXFont(font: XID, first: c_int, count: c_int, base: c_int) {
    let Some(current) = context::current::<GlxContext>() else { return };
    let connection = &current.display.connection;
    let define = || {
        if context::with_current(|gl| gl.lists.is_compiling()) == Some(true) {
            return Err(Error::GlxBadContextState);
        }
        // A font has no more glyphs than this.
        let codes = (0..count.min(1 << 16)).map(|offset| first.wrapping_add(offset));
        for (offset, glyph) in (0..).zip(connection.glyphs(font, codes).ok_or(Error::BadFont(font))?) {
            context::with_current(|gl| {
                let defined = define_list(gl, base.wrapping_add(offset) as u32, glyph);
                defined.unwrap_or_else(|error| gl.report("glXUseXFont", error));
            });
        }
        Ok(())
    };
    if let Err(error) = capi::guard(Ok(()), define) {
        error.report(connection, Opcode::UseXFont);
    }
}

/// A character that the font lacks gets an empty list.
fn define_list(context: &mut gl::Context, name: u32, glyph: Option<Glyph>) -> gl::Result {
    context.new_list(name, gl::COMPILE)?;
    let recorded = glyph.map_or(Ok(()), |Glyph { size, origin, advance, bits }| {
        context.record_bitmap(size, origin, [advance, 0.0], bits)
    });
    context.end_list().and(recorded)
}

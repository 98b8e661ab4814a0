//! Creating, destroying, querying and swapping drawables (GLX 3.3.4 to 3.3.6, 3.3.8, 3.3.10 and 3.4.2).

use std::ffi::{c_int, c_uint, c_ulong, c_void};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use x11_dl::xlib::XVisualInfo;

use crate::platform::context::swap_buffers;
use crate::platform::glx::context::current_binding;
use crate::platform::glx::display::{GlxDisplay, entry};
use crate::platform::glx::drawable::{Drawable, Kind};
use crate::platform::glx::error::{Error, Opcode};
use crate::platform::glx::screen::FbConfig;
use crate::platform::x11::{Display, XID};
use crate::platform::{attribute_pairs, store};

pub unsafe extern "C" fn glXCreateWindow(
    display: *mut Display,
    config: *mut c_void,
    window: XID,
    _: *const c_int,
) -> XID {
    let create =
        |display: &GlxDisplay| display.add(Drawable::window(display.connection(), display.config(config)?, window)?);
    // SAFETY: see the module of the calls.
    unsafe { entry(display, Opcode::CreateWindow, 0, create) }
}

/// The pixmap has the depth of the configuration's visual, or of its colour buffer.
pub unsafe extern "C" fn glXCreatePixmap(
    display: *mut Display,
    config: *mut c_void,
    pixmap: XID,
    _: *const c_int,
) -> XID {
    let create = |display: &GlxDisplay| {
        let FbConfig { config, visual } = display.config(config)?;
        let depths = [visual.ok_or(Error::GlxBadFbConfig)?.depth.into(), config.color_bits()];
        display.add(Drawable::pixmap(display.connection(), config, pixmap, &depths)?)
    };
    // SAFETY: see the module of the calls.
    unsafe { entry(display, Opcode::CreatePixmap, 0, create) }
}

pub unsafe extern "C" fn glXCreateGLXPixmap(display: *mut Display, info: *const XVisualInfo, pixmap: XID) -> XID {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::CreateGlxPixmap, 0, |display| {
            let config = info.as_ref().and_then(|info| display.config_of_visual(info));
            let FbConfig { config, visual } = config.ok_or(Error::BadValue)?;
            let depth = visual.ok_or(Error::BadValue)?.depth.into();
            display.add(Drawable::pixmap(display.connection(), config, pixmap, &[depth])?)
        })
    }
}

pub unsafe extern "C" fn glXCreatePbuffer(display: *mut Display, config: *mut c_void, attributes: *const c_int) -> XID {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::CreatePbuffer, 0, |display| {
            let config = display.config(config)?.config;
            display.add(Drawable::pbuffer(display.connection(), config, attribute_pairs(attributes, 0))?)
        })
    }
}

macro_rules! destructors {
    ($($name:ident: $opcode:ident, $kind:pat, $error:ident;)*) => {$(
        pub unsafe extern "C" fn $name(display: *mut Display, id: XID) {
            let destroy = |display: &GlxDisplay| display.destroy(id, |kind| matches!(kind, $kind)).ok_or(Error::$error(id));
            // SAFETY: see the module of the calls.
            unsafe { entry(display, Opcode::$opcode, (), destroy) }
        }
    )*};
}

destructors! {
    glXDestroyWindow: DestroyWindow, Kind::Window(_), GlxBadWindow;
    glXDestroyPixmap: DestroyPixmap, Kind::Pixmap, GlxBadPixmap;
    glXDestroyGLXPixmap: DestroyGlxPixmap, Kind::Pixmap, GlxBadPixmap;
    glXDestroyPbuffer: DestroyPbuffer, Kind::Pbuffer { .. }, GlxBadPbuffer;
}

pub unsafe extern "C" fn glXQueryDrawable(display: *mut Display, id: XID, name: c_int, value: *mut c_uint) {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::GetDrawableAttributes, (), |display| {
            display.drawable(id)?.query(name).map(|answer| store(value, answer))
        });
    }
}

/// Only windows and pbuffers have events.
fn source_of_events(display: &GlxDisplay, id: XID) -> Result<Arc<Drawable>, Error> {
    let has_events = |drawable: &Arc<Drawable>| drawable.kind != Kind::Pixmap && !drawable.is_gone();
    Some(display.drawable(id)?).filter(has_events).ok_or(Error::GlxBadDrawable(id))
}

pub unsafe extern "C" fn glXSelectEvent(display: *mut Display, id: XID, mask: c_ulong) {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::ChangeDrawableAttributes, (), |display| {
            source_of_events(display, id).map(|drawable| drawable.event_mask.store(mask as c_uint, Relaxed))
        });
    }
}

pub unsafe extern "C" fn glXGetSelectedEvent(display: *mut Display, id: XID, mask: *mut c_ulong) {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::GetDrawableAttributes, (), |display| {
            source_of_events(display, id).map(|drawable| store(mask, drawable.event_mask.load(Relaxed).into()))
        });
    }
}

fn swap(display: &GlxDisplay, id: XID) -> Result<(), Error> {
    let drawable = display.drawable(id)?;
    drawable.surface().inspect(|surface| swap_buffers(surface));
    let is_current =
        current_binding().is_some_and(|binding| binding.draw().is_some_and(|draw| Arc::ptr_eq(draw, &drawable)));
    drawable.check().map_err(|error| if is_current { Error::GlxBadCurrentDrawable(id) } else { error })
}

pub unsafe extern "C" fn glXSwapBuffers(display: *mut Display, id: XID) {
    // SAFETY: see the module of the calls.
    unsafe { entry(display, Opcode::SwapBuffers, (), |display| swap(display, id)) }
}

pub unsafe extern "C" fn glXSwapIntervalEXT(display: *mut Display, id: XID, interval: c_int) {
    // SAFETY: see the module of the calls.
    unsafe {
        entry(display, Opcode::ChangeDrawableAttributes, (), |display| {
            let window = display.drawable(id).ok().filter(|drawable| drawable.x_window().is_some());
            let interval = interval.try_into().map_err(|_| Error::BadValue)?;
            window.map(|window| window.swap_interval.store(interval, Relaxed)).ok_or(Error::GlxBadWindow(id))
        });
    }
}

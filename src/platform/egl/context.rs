//! Rendering contexts (EGL 3.7) and synchronization (3.8).

use std::ffi::c_void;
use std::sync::Arc;

use parking_lot::Mutex;

use super::*;
use crate::gl;
use crate::platform::config::{Config, ContextRequest};
use crate::platform::context::{self as current, Client, Context};
use crate::platform::x11::Connection;
use crate::platform::{Attributes, attribute_pairs, environment_settings};

pub struct EglContext {
    context: Context,
    /// With none, it suits any surface.
    config: Option<Config>,
    connection: Option<Arc<Connection>>,
    /// The draw and read surfaces that it was last made current on.
    surfaces: Mutex<Option<[Arc<EglSurface>; 2]>>,
}

impl Client for EglContext {
    fn context(&self) -> &Context {
        &self.context
    }

    fn released(&self) {
        let _surfaces = self.surfaces.lock().take();
    }
}

impl EglContext {
    fn draw_surface(&self) -> Option<Arc<EglSurface>> {
        self.surfaces.lock().clone().map(|[draw, _]| draw)
    }

    fn holds_elsewhere(&self, surface: &Arc<EglSurface>) -> bool {
        let is_it = |bound: &Arc<EglSurface>| Arc::ptr_eq(bound, surface);
        !self.context.is_current_here() && self.surfaces.lock().iter().flatten().any(is_it)
    }
}

type Handle = *mut EglContext;

pub fn current_draw_surface() -> Option<Arc<EglSurface>> {
    current::current::<EglContext>()?.draw_surface()
}

fn parse_request(attributes: impl Attributes) -> Result<ContextRequest> {
    let mut request = ContextRequest::DEFAULT;
    for (name, value) in attributes {
        match (name, value) {
            (CONTEXT_MAJOR_VERSION_KHR, _) => request.version.0 = value,
            (CONTEXT_MINOR_VERSION_KHR, _) => request.version.1 = value,
            (CONTEXT_OPENGL_PROFILE_MASK_KHR, _) => request.profile = value,
            (CONTEXT_FLAGS_KHR, _) if value & !(ContextRequest::FLAGS | ROBUST_ACCESS_BIT) == 0 => {
                request.flags = value
            }
            (CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR, NO_RESET_NOTIFICATION_KHR) => {}
            (CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_KHR, LOSE_CONTEXT_ON_RESET_KHR) => return Err(Error::BadMatch),
            _ => return Err(Error::BadAttribute),
        }
    }
    // Both kinds of robustness need GL_ARB_robustness.
    ensure(request.flags & ROBUST_ACCESS_BIT == 0, Error::BadMatch).map(|()| request)
}

pub unsafe extern "C" fn eglCreateContext(
    display: *mut Display,
    config: *mut c_void,
    share: Handle,
    attributes: *const i32,
) -> Handle {
    handle_entry(|| {
        let resources = resources(display)?;
        let config = (!config.is_null()).then(|| find_config(config)).transpose()?;
        let share = (!share.is_null()).then(|| resources.contexts.get(share).ok_or(Error::BadContext)).transpose()?;
        // libglvnd starts each thread with OpenGL ES bound, which no configuration supports.
        let is_opengl = EXPORTS.get().is_some_and(|exports| (exports.get_current_api)() == OPENGL_API);
        ensure(is_opengl, if config.is_some() { Error::BadConfig } else { Error::BadMatch })?;
        // SAFETY: see the EGL module.
        let request = parse_request(unsafe { attribute_pairs(attributes, NONE) })?;
        let settings = environment_settings();
        request.check(&settings).map_err(|_| Error::BadMatch)?;

        let buffers = config.unwrap_or(Config { screen: 0, index: 0 }).buffers();
        Ok(resources.contexts.insert(EglContext {
            context: Context::new(&settings, buffers, request.is_debug(), share.as_deref().map(Client::context)),
            config,
            connection: resources.x11.as_ref().map(|(connection, _)| connection.clone()),
            surfaces: Mutex::default(),
        }))
    })
}

/// One that is current lasts until it no longer is.
pub extern "C" fn eglDestroyContext(display: *mut Display, handle: Handle) -> Boolean {
    boolean_entry(|| resources(display)?.contexts.remove(handle).map(drop).ok_or(Error::BadContext))
}

pub extern "C" fn eglMakeCurrent(
    display: *mut Display,
    draw: *mut EglSurface,
    read: *mut EglSurface,
    handle: Handle,
) -> Boolean {
    boolean_entry(|| {
        // Releasing works on a terminated display too (3.7.3).
        if handle.is_null() {
            ensure(draw.is_null() && read.is_null(), Error::BadMatch)?;
            release();
            return Ok(());
        }
        let resources = resources(display)?;
        let egl = resources.contexts.get(handle).ok_or(Error::BadContext)?;
        ensure(draw.is_null() == read.is_null(), Error::BadMatch)?;
        let surfaces = if draw.is_null() { None } else { Some([resources.surface(draw)?, resources.surface(read)?]) };
        for surface in surfaces.iter().flatten() {
            resources.check_window(surface)?;
            ensure(resources.contexts.find(|other| other.holds_elsewhere(surface)).is_none(), Error::BadAccess)?;
            ensure(
                egl.config.is_none_or(|config| config.is_compatible_with(&surface.config.buffers())),
                Error::BadMatch,
            )?;
        }
        current::switch(egl.clone(), surfaces.clone().map(|pair| pair.map(|bound| bound.surface.clone())))?;
        *egl.surfaces.lock() = surfaces;
        Ok(())
    })
}

fn release() {
    if let Some(egl) = current::current::<EglContext>() {
        current::release();
        egl.surfaces.lock().take();
    }
}

pub extern "C" fn eglReleaseThread() -> Boolean {
    boolean_entry(|| {
        release();
        Ok(())
    })
}

pub unsafe extern "C" fn eglQueryContext(display: *mut Display, handle: Handle, name: i32, value: *mut i32) -> Boolean {
    boolean_entry(|| {
        let egl = resources(display)?.contexts.get(handle).ok_or(Error::BadContext)?;
        let found = match name {
            CONFIG_ID => egl.config.map_or(0, Config::id),
            CONTEXT_CLIENT_TYPE => OPENGL_API,
            CONTEXT_MAJOR_VERSION_KHR => 1,
            RENDER_BUFFER => egl.draw_surface().map_or(NONE, |surface| surface.render_buffer),
            _ => return Err(Error::BadAttribute),
        };
        // SAFETY: see the EGL module.
        unsafe { answer(value, found) }
    })
}

pub extern "C" fn eglWaitClient() -> Boolean {
    boolean_entry(|| {
        current::with_current(gl::Context::present);
        Ok(())
    })
}

pub extern "C" fn eglWaitGL() -> Boolean {
    eglWaitClient()
}

pub extern "C" fn eglWaitNative(engine: i32) -> Boolean {
    boolean_entry(|| {
        ensure(engine == CORE_NATIVE_ENGINE, Error::BadParameter)?;
        if let Some(connection) = current::current::<EglContext>().and_then(|egl| egl.connection.clone()) {
            connection.sync();
            current::wait_native();
        }
        Ok(())
    })
}

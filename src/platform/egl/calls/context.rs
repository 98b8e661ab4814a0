//! Rendering contexts (EGL 3.7) and synchronization (3.8).

use std::ffi::c_void;
use std::sync::Arc;

use crate::platform::config::Config;
use crate::platform::context::{self as current, Client, Context};
use crate::platform::egl::dispatcher::current_api;
use crate::platform::egl::display::{Display, is_context_anywhere, resources};
use crate::platform::egl::error::{Boolean, Error, Result, answer, boolean_entry, ensure, handle_entry};
use crate::platform::egl::resources::{EglContext, Resources, current_draw_surface};
use crate::platform::egl::surface::{EglSurface, Hold};
use crate::platform::egl::tokens::*;
use crate::platform::request::{self, Api, ContextRequest, Profile, Refusal};
use crate::platform::{Attributes, attribute_pairs, environment_settings};
use crate::settings::{self, Settings};

type Handle = *mut EglContext;

/// A thread starts with OpenGL ES bound, which programs for OpenGL often overlook.
const BIND_OPENGL: &str = "eglBindAPI(EGL_OPENGL_API)";

/// Profiles, forward compatibility and the flag for robustness are OpenGL's alone (3.7.1, EGL_KHR_create_context).
fn is_only_for_opengl(name: i32, value: i32) -> bool {
    match name {
        CONTEXT_OPENGL_PROFILE_MASK | CONTEXT_OPENGL_FORWARD_COMPATIBLE => true,
        CONTEXT_FLAGS_KHR => value & (ContextRequest::FORWARD_COMPATIBLE | ROBUST_ACCESS_BIT) != 0,
        _ => false,
    }
}

/// The request, and whether it wants either kind of robustness.
fn parse_request(api: Api, attributes: impl Attributes) -> std::result::Result<(ContextRequest, bool), Refusal<Error>> {
    let mut request = ContextRequest { api, ..ContextRequest::DEFAULT };
    let mut notifies_of_resets = false;
    for (name, value) in attributes {
        match (name, value) {
            _ if api == Api::OpenGlEs && is_only_for_opengl(name, value) => {
                let reason = format!("the attribute {name:#x} with the value {value:#x} needs {BIND_OPENGL}");
                return Err(Refusal::new(Error::BadAttribute, reason));
            }
            (CONTEXT_MAJOR_VERSION, _) => request.version.0 = value,
            (CONTEXT_MINOR_VERSION, _) => request.version.1 = value,
            (CONTEXT_OPENGL_PROFILE_MASK, _) => request.profile = Profile(value),
            (CONTEXT_FLAGS_KHR, _) if value & !(ContextRequest::FLAGS | ROBUST_ACCESS_BIT) == 0 => {
                request.flags |= value
            }
            (CONTEXT_OPENGL_DEBUG, 0 | 1) => request.flags |= value * ContextRequest::DEBUG,
            (CONTEXT_OPENGL_FORWARD_COMPATIBLE, 0 | 1) => request.flags |= value * ContextRequest::FORWARD_COMPATIBLE,
            (CONTEXT_OPENGL_ROBUST_ACCESS, 0 | 1) => request.flags |= value * ROBUST_ACCESS_BIT,
            (CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, NO_RESET_NOTIFICATION | LOSE_CONTEXT_ON_RESET) => {
                notifies_of_resets = value == LOSE_CONTEXT_ON_RESET;
            }
            _ => return Err(Refusal::new(Error::BadAttribute, request::unknown_attribute(name, value))),
        }
    }
    let is_robust = notifies_of_resets || request.flags & ROBUST_ACCESS_BIT != 0;
    Ok((request, is_robust))
}

/// The settings of a context that serves the request.
fn grant(request: &ContextRequest, has_config: bool) -> std::result::Result<Settings, Refusal<Error>> {
    let settings = environment_settings();
    request.check_existence(&settings).map_err(|mut refusal| {
        if request.api == Api::OpenGlEs {
            refusal.reason += &format!("; OpenGL needs {BIND_OPENGL}");
        }
        refusal.with_error(Error::BadMatch)
    })?;
    // Each major version of OpenGL ES has a bit among a configuration's renderable types.
    let lacks_bit = request.api == Api::OpenGlEs && !request::serves_es(&settings, (request.version.0, 0));
    let error = if has_config && lacks_bit { Error::BadConfig } else { Error::BadMatch };
    let mut settings = request.grant(settings).map_err(|refusal| refusal.with_error(error))?;
    // Whether 3.1 has the deprecated features is left open, and through Mesa's EGL it does not.
    if request.api == Api::OpenGl && request.version == (3, 1) {
        settings.profile = settings::Profile::Core;
    }
    settings.version = request.latest_stand_in(&settings);
    Ok(settings)
}

impl Resources {
    fn context_to_share(&self, handle: Handle, api: Api) -> std::result::Result<Arc<EglContext>, Refusal<Error>> {
        let share = self.contexts.get(handle).ok_or_else(|| match is_context_anywhere(handle) {
            true => Refusal::new(Error::BadMatch, "the context to share with is of another display"),
            false => Refusal::new(Error::BadContext, "the context to share with does not exist"),
        })?;
        if share.api != api {
            return Err(Refusal::new(Error::BadContext, "contexts of OpenGL and of OpenGL ES cannot share"));
        }
        Ok(share)
    }

    fn create_context(
        self: &Arc<Self>,
        api: Api,
        config: *mut c_void,
        share: Handle,
        attributes: impl Attributes,
    ) -> std::result::Result<Handle, Refusal<Error>> {
        let config = (!config.is_null()).then(|| self.config(config).map(|known| known.config)).transpose();
        let config = config.map_err(|error| Refusal::new(error, "the configuration is not one of this display's"))?;
        let share = (!share.is_null()).then(|| self.context_to_share(share, api)).transpose()?;
        let (request, is_robust) = parse_request(api, attributes)?;
        let settings = grant(&request, config.is_some())?;
        if is_robust {
            return Err(Refusal::new(Error::BadMatch, request.not_offered("a robust context", &settings)));
        }

        let buffers = config.unwrap_or(self.configs[0].config).buffers();
        Ok(self.contexts.insert(EglContext {
            context: Context::new(&settings, buffers, request.is_debug(), share.as_deref().map(Client::context)),
            config,
            api,
            client_version: request.version.0,
            needs_surface: api == Api::OpenGlEs && request::es_needs_surface(&settings),
            resources: Arc::downgrade(self),
            surfaces: Default::default(),
        }))
    }
}

pub unsafe extern "C" fn eglCreateContext(
    display: *mut Display,
    config: *mut c_void,
    share: Handle,
    attributes: *const i32,
) -> Handle {
    // SAFETY: see the EGL module.
    unsafe { create_for(current_api().unwrap_or(OPENGL_ES_API), display, config, share, attributes) }
}

/// `eglCreateContext` on a thread that has bound `api`.
pub unsafe fn create_for(
    api: i32,
    display: *mut Display,
    config: *mut c_void,
    share: Handle,
    attributes: *const i32,
) -> Handle {
    let api = if api == OPENGL_API { Api::OpenGl } else { Api::OpenGlEs };
    handle_entry(|| {
        // SAFETY: see the EGL module.
        let attributes = unsafe { attribute_pairs(attributes, NONE) };
        let created = resources(display)?.create_context(api, config, share, attributes);
        created.map_err(|refusal| refusal.explain("eglCreateContext"))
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
            return check_leaving().map(|()| release());
        }
        let resources = resources(display)?;
        let egl = resources.contexts.get(handle).ok_or(Error::BadContext)?;
        let find = |handle: *mut EglSurface| (!handle.is_null()).then(|| resources.surface(handle)).transpose();
        let hold = |surface: Arc<EglSurface>| {
            ensure(!surface.is_gone(), Error::BadNativeWindow)?;
            ensure(egl.suits(&surface), Error::BadMatch)?;
            Hold::new(surface)
        };
        let holds = match (find(draw)?, find(read)?) {
            (Some(draw), Some(read)) => Some([hold(draw)?, hold(read)?]),
            (None, None) if !egl.needs_surface => None,
            _ => return Err(Error::BadMatch),
        };
        check_leaving()?;
        current::switch(egl.clone(), holds.as_ref().map(|pair| pair.each_ref().map(|hold| hold.0.surface.clone())))?;
        // X may have drawn to a pixmap since it was last bound.
        holds.iter().flatten().filter(|hold| hold.0.is_pixmap()).for_each(|hold| hold.0.surface.reload());
        let _dropped_after_the_lock = std::mem::replace(&mut *egl.surfaces.lock(), holds);
        Ok(())
    })
}

/// Fails if the current context has a picture that its window is no longer there to show. A second try succeeds.
fn check_leaving() -> Result {
    if current_draw_surface().is_some_and(|surface| current::has_unshown_picture() && surface.is_gone()) {
        current::flush();
        return Err(Error::BadCurrentSurface);
    }
    Ok(())
}

fn release() {
    if current::current::<EglContext>().is_some() {
        current::release();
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
            CONTEXT_CLIENT_TYPE if egl.api == Api::OpenGlEs => OPENGL_ES_API,
            CONTEXT_CLIENT_TYPE => OPENGL_API,
            CONTEXT_MAJOR_VERSION => egl.client_version,
            RENDER_BUFFER => egl.draw_surface().map_or(NONE, |surface| surface.render_buffer),
            _ => return Err(Error::BadAttribute),
        };
        // SAFETY: see the EGL module.
        unsafe { answer(value, found) }
    })
}

pub extern "C" fn eglWaitClient() -> Boolean {
    boolean_entry(|| {
        let Some(egl) = current::current::<EglContext>() else { return Ok(()) };
        current::flush();
        egl.check_surfaces()
    })
}

pub extern "C" fn eglWaitGL() -> Boolean {
    eglWaitClient()
}

pub extern "C" fn eglWaitNative(engine: i32) -> Boolean {
    boolean_entry(|| {
        ensure(engine == CORE_NATIVE_ENGINE, Error::BadParameter)?;
        let Some(egl) = current::current::<EglContext>() else { return Ok(()) };
        egl.check_surfaces()?;
        if let Some(screen) = egl.resources.upgrade().as_ref().and_then(|all| all.x11.as_ref()) {
            screen.connection.sync();
            current::wait_native();
        }
        Ok(())
    })
}

//! What an initialized display holds. Its contexts (EGL 3.7) are here too, since they refer back to it.

use std::ffi::c_void;
use std::sync::{Arc, Weak};

use super::config::{EglConfig, XScreen};
use super::error::{Error, Result, ensure};
use super::surface::{EglSurface, Hold};
use crate::platform::config::Config;
use crate::platform::context::{self as current, Client, Context};
use crate::platform::handles::{Handles, handle_of};
use crate::platform::request::Api;
use crate::platform::x11::{self, DrawableKind, XID};
use image::Image;
use system::ProcessMutex;

/// What lies between `eglInitialize` and `eglTerminate`.
pub struct Resources {
    pub x11: Option<XScreen>,
    pub configs: Vec<EglConfig>,
    pub contexts: Handles<EglContext>,
    pub surfaces: Handles<EglSurface>,
    pub fences: Handles<Fence>,
    pub images: Handles<EglImage>,
}

impl Resources {
    pub fn config(&self, handle: *mut c_void) -> Result<EglConfig> {
        self.configs.iter().copied().find(|known| known.config.handle() == handle).ok_or(Error::BadConfig)
    }

    pub fn surface(&self, handle: *mut EglSurface) -> Result<Arc<EglSurface>> {
        self.surfaces.get(handle).ok_or(Error::BadSurface)
    }

    /// A native window or pixmap.
    pub fn native(&self, id: XID, kind: DrawableKind) -> Result<x11::Drawable> {
        let missing = if kind == DrawableKind::Pixmap { Error::BadNativePixmap } else { Error::BadNativeWindow };
        self.x11.as_ref().and_then(|screen| screen.connection.drawable(id, kind)).ok_or(missing)
    }
}

pub struct EglContext {
    pub context: Context,
    /// With none, it suits any surface.
    pub config: Option<Config>,
    pub api: Api,
    /// The major version that was asked for.
    pub client_version: i32,
    pub needs_surface: bool,
    /// Those of its display, until that is terminated.
    pub resources: Weak<Resources>,
    /// The draw and read surfaces that it is current on.
    pub surfaces: ProcessMutex<Option<[Hold; 2]>>,
}

impl Client for EglContext {
    fn context(&self) -> &Context {
        &self.context
    }

    fn is_of_window_system(&self) -> bool {
        true
    }

    fn released(&self) {
        let _ = self.context.with(|gl| gl.bind_surfaces(None, None));
        let _dropped_after_the_lock = self.surfaces.lock().take();
    }
}

impl EglContext {
    pub fn belongs_to(&self, resources: &Resources) -> bool {
        std::ptr::eq(self.resources.as_ptr(), resources)
    }

    pub fn draw_surface(&self) -> Option<Arc<EglSurface>> {
        self.surfaces.lock().as_ref().map(|[draw, _]| draw.0.clone())
    }

    /// Whether it can be current on a surface (2.2). A context of OpenGL is as lenient as under GLX.
    pub fn suits(&self, surface: &EglSurface) -> bool {
        self.config.is_none_or(|config| match self.api {
            Api::OpenGl => config.is_compatible_with(&surface.surface.config),
            Api::OpenGlEs => config.has_buffers_of(surface.config),
        })
    }

    /// Fails if one of its surfaces, or the window behind one, has been destroyed (3.8).
    pub fn check_surfaces(&self) -> Result {
        let held = self.surfaces.lock().as_ref().map(|pair| pair.each_ref().map(|hold| hold.0.clone()));
        let Some([draw, read]) = held else { return Ok(()) };
        let is_valid = |surface: &Arc<EglSurface>| {
            self.resources.upgrade().is_some_and(|all| all.surface(handle_of(surface)).is_ok()) && !surface.is_gone()
        };
        ensure(is_valid(&draw) && (Arc::ptr_eq(&draw, &read) || is_valid(&read)), Error::BadCurrentSurface)
    }
}

pub fn current_draw_surface() -> Option<Arc<EglSurface>> {
    current::current::<EglContext>()?.draw_surface()
}

/// A sync object, which has no state but its handle.
pub struct Fence;

/// One layer of an image, which outlives the object that it came from.
pub struct EglImage {
    pub image: Arc<Image>,
    pub layer: usize,
}

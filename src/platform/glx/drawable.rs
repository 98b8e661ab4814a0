//! Windows, pixmaps and pbuffers (GLX 3.3.4 to 3.3.6), swapping, and swap control.

use std::ffi::{c_int, c_uint, c_ulong, c_void};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use once_cell::sync::OnceCell;
use x11_dl::glx::ext::{GLX_MAX_SWAP_INTERVAL_EXT, GLX_SWAP_INTERVAL_EXT};
use x11_dl::glx::*;
use x11_dl::xlib::XVisualInfo;

use super::context::current_drawable;
use super::display::{Error, GlxDisplay, Opcode, entry};
use crate::gl::{Surface, SurfaceConfig};
use crate::platform::capture;
use crate::platform::config::Config;
use crate::platform::pbuffer::pbuffer;
use crate::platform::x11::{Display, Visual, XID, XWindow};
use crate::platform::{Attributes, attribute_pairs, context, environment_settings, store};

/// There is no retrace to wait for, so any interval can be kept.
const MAX_SWAP_INTERVAL: c_uint = c_int::MAX as c_uint;

pub struct Drawable {
    kind: Kind,
    config: Config,
    /// Made with the drawable, except for a bare window, which takes the buffers of the first context to draw to it.
    surface: OnceCell<Arc<Surface>>,
    swap_interval: AtomicU32,
    /// Only kept: our buffers are never clobbered.
    event_mask: AtomicU32,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// An X window that is used as in GLX 1.2, with no `glXCreateWindow`.
    BareWindow(XID, Visual),
    Window(XID),
    Pixmap,
    Pbuffer {
        largest: bool,
        preserved: bool,
    },
}

impl Drawable {
    fn new(kind: Kind, config: Config, surface: Option<Arc<Surface>>) -> Arc<Self> {
        let surface = surface.map_or_else(OnceCell::new, OnceCell::with_value);
        Arc::new(Self { kind, config, surface, swap_interval: 1.into(), event_mask: 0.into() })
    }

    fn x_window(&self) -> Option<XID> {
        match self.kind {
            Kind::BareWindow(window, _) | Kind::Window(window) => Some(window),
            Kind::Pixmap | Kind::Pbuffer { .. } => None,
        }
    }
}

impl GlxDisplay {
    /// A GLX drawable, or an X window.
    pub fn drawable(&self, id: XID) -> Result<Arc<Drawable>, Error> {
        let known = {
            let drawables = self.drawables.lock();
            drawables.get(&id).or_else(|| drawables.values().find(|known| known.x_window() == Some(id))).cloned()
        };
        known.or_else(|| self.adopt_window(id)).ok_or(Error::GlxBadDrawable(id))
    }

    fn adopt_window(&self, window: XID) -> Option<Arc<Drawable>> {
        let visual = self.connection.window_visual(window)?;
        let config = self.config_of(visual.screen, visual.id).or(Config::all(visual.screen).next())?;
        // Nobody tells us when a bare window is destroyed, so those that have gone are let go when a new one comes.
        let known = self.drawables.lock().clone();
        for (&id, _) in known.iter().filter(|(_, drawable)| matches!(drawable.kind, Kind::BareWindow(..))) {
            if self.connection.geometry(id).is_none() {
                self.drawables.lock().remove(&id);
            }
        }
        let drawable = Drawable::new(Kind::BareWindow(window, visual), config, None);
        Some(self.drawables.lock().entry(window).or_insert(drawable).clone())
    }

    /// The surface on which a context of `config` draws.
    pub fn surface(&self, drawable: &Drawable, config: Config) -> Result<Arc<Surface>, Error> {
        let surface = match drawable.kind {
            Kind::BareWindow(window, _) if self.connection.geometry(window).is_none() => {
                Err(Error::GlxBadDrawable(window))
            }
            Kind::Window(window) if self.connection.geometry(window).is_none() => Err(Error::GlxBadWindow(window)),
            Kind::BareWindow(window, visual) => {
                drawable.surface.get_or_try_init(|| self.x_surface(config.buffers(), window, visual, false))
            }
            _ => drawable.surface.get().ok_or(Error::BadAlloc),
        }?;
        let matches = drawable.config.screen == config.screen && config.is_compatible_with(&surface.config);
        matches.then(|| surface.clone()).ok_or(Error::BadMatch)
    }

    fn x_surface(
        &self,
        buffers: SurfaceConfig,
        id: XID,
        visual: Visual,
        is_pixmap: bool,
    ) -> Result<Arc<Surface>, Error> {
        let size = self.connection.geometry(id).ok_or(Error::GlxBadDrawable(id))?.size;
        let window = XWindow::new(self.connection.clone(), id, visual, is_pixmap).ok_or(Error::BadMatch)?;
        Ok(Surface::new(buffers, size, capture::watch(window, &environment_settings()))?)
    }

    fn register(&self, kind: Kind, config: Config, surface: Arc<Surface>) -> Result<XID, Error> {
        let id = self.connection.reserve_id().ok_or(Error::BadAlloc)?;
        self.drawables.lock().insert(id, Drawable::new(kind, config, Some(surface)));
        Ok(id)
    }

    fn create_window(&self, config: Config, window: XID) -> Result<XID, Error> {
        let visual = self.connection.window_visual(window).ok_or(Error::BadWindow(window))?;
        if visual.screen != config.screen {
            return Err(Error::BadMatch);
        }
        if self.drawables.lock().values().any(|known| known.kind == Kind::Window(window)) {
            return Err(Error::BadAlloc);
        }
        let surface = self.x_surface(config.buffers(), window, visual, false)?;
        self.drawables.lock().remove(&window);
        self.register(Kind::Window(window), config, surface)
    }

    /// A pixmap has no back buffer, whatever its configuration says, so that all drawing reaches it.
    fn create_pixmap(&self, config: Config, pixmap: XID) -> Result<XID, Error> {
        let is_pixmap = |_: &_| self.connection.window_visual(pixmap).is_none();
        let depth = self.connection.geometry(pixmap).filter(is_pixmap).ok_or(Error::BadPixmap(pixmap))?.depth;
        let visual = self.visuals[config.screen].iter().find(|visual| visual.depth == depth).ok_or(Error::BadMatch)?;
        let buffers = SurfaceConfig { double_buffered: false, ..config.buffers() };
        self.register(Kind::Pixmap, config, self.x_surface(buffers, pixmap, *visual, true)?)
    }

    fn create_pbuffer(&self, config: Config, attributes: impl Attributes) -> Result<XID, Error> {
        let (mut size, mut largest, mut preserved) = ([0; 2], false, true);
        for (name, value) in attributes {
            match name {
                GLX_PBUFFER_WIDTH => size[0] = usize::try_from(value).map_err(|_| Error::BadValue)?,
                GLX_PBUFFER_HEIGHT => size[1] = usize::try_from(value).map_err(|_| Error::BadValue)?,
                GLX_LARGEST_PBUFFER => largest = value != 0,
                GLX_PRESERVED_CONTENTS => preserved = value != 0,
                _ => {}
            }
        }
        self.register(Kind::Pbuffer { largest, preserved }, config, pbuffer(config.buffers(), size, largest)?)
    }

    /// One that is current lasts until it no longer is.
    fn destroy(&self, id: XID, is_right_kind: fn(Kind) -> bool, error: fn(XID) -> Error) -> Result<(), Error> {
        let mut drawables = self.drawables.lock();
        drawables.get(&id).filter(|drawable| is_right_kind(drawable.kind)).ok_or(error(id))?;
        let _last_reference = drawables.remove(&id);
        drop(drawables);
        self.connection.release_id(id);
        Ok(())
    }

    fn query(&self, drawable: &Drawable, name: c_int) -> Option<c_uint> {
        let size = || match drawable.x_window() {
            Some(window) => self.connection.geometry(window).map(|geometry| geometry.size),
            None => drawable.surface.get().map(|surface| surface.follow_window()),
        };
        Some(match (name, drawable.kind) {
            (GLX_WIDTH, _) => size()?[0] as c_uint,
            (GLX_HEIGHT, _) => size()?[1] as c_uint,
            (GLX_FBCONFIG_ID, _) => drawable.config.id() as c_uint,
            (GLX_SCREEN, _) => drawable.config.screen as c_uint,
            (GLX_LARGEST_PBUFFER, Kind::Pbuffer { largest, .. }) => largest.into(),
            (GLX_PRESERVED_CONTENTS, Kind::Pbuffer { preserved, .. }) => preserved.into(),
            (GLX_EVENT_MASK, _) => drawable.event_mask.load(Relaxed),
            (GLX_SWAP_INTERVAL_EXT, _) => drawable.swap_interval.load(Relaxed),
            (GLX_MAX_SWAP_INTERVAL_EXT, _) => MAX_SWAP_INTERVAL,
            _ => return None,
        })
    }
}

pub unsafe extern "C" fn glXCreateWindow(
    display: *mut Display,
    config: *mut c_void,
    window: XID,
    _: *const c_int,
) -> XID {
    // SAFETY: see the GLX module.
    unsafe { entry(display, Opcode::CreateWindow, 0, |display| display.create_window(display.config(config)?, window)) }
}

pub unsafe extern "C" fn glXCreatePixmap(
    display: *mut Display,
    config: *mut c_void,
    pixmap: XID,
    _: *const c_int,
) -> XID {
    // SAFETY: see the GLX module.
    unsafe { entry(display, Opcode::CreatePixmap, 0, |display| display.create_pixmap(display.config(config)?, pixmap)) }
}

pub unsafe extern "C" fn glXCreateGLXPixmap(display: *mut Display, info: *const XVisualInfo, pixmap: XID) -> XID {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::CreateGlxPixmap, 0, |display| {
            display.create_pixmap(display.config_of_info(info).ok_or(Error::BadValue)?, pixmap)
        })
    }
}

pub unsafe extern "C" fn glXCreatePbuffer(display: *mut Display, config: *mut c_void, attributes: *const c_int) -> XID {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::CreatePbuffer, 0, |display| {
            display.create_pbuffer(display.config(config)?, attribute_pairs(attributes, 0))
        })
    }
}

macro_rules! destructors {
    ($($name:ident: $opcode:ident, $kind:pat, $error:ident;)*) => {$(
        pub unsafe extern "C" fn $name(display: *mut Display, id: XID) {
            let is_right_kind = |kind| matches!(kind, $kind);
            // SAFETY: see the GLX module.
            unsafe { entry(display, Opcode::$opcode, (), |display| display.destroy(id, is_right_kind, Error::$error)) }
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
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::GetDrawableAttributes, (), |display| {
            store(value, display.query(&*display.drawable(id)?, name).unwrap_or(0));
            Ok(())
        });
    }
}

pub unsafe extern "C" fn glXSelectEvent(display: *mut Display, id: XID, mask: c_ulong) {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::ChangeDrawableAttributes, (), |display| {
            display.drawable(id).map(|drawable| drawable.event_mask.store(mask as c_uint, Relaxed))
        });
    }
}

pub unsafe extern "C" fn glXGetSelectedEvent(display: *mut Display, id: XID, mask: *mut c_ulong) {
    let mut selected = 0;
    // SAFETY: see the GLX module.
    unsafe {
        glXQueryDrawable(display, id, GLX_EVENT_MASK, &mut selected);
        store(mask, selected.into());
    }
}

pub unsafe extern "C" fn glXSwapBuffers(display: *mut Display, id: XID) {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::SwapBuffers, (), |display| {
            display.drawable(id)?.surface.get().inspect(|surface| context::swap_buffers(surface));
            Ok(())
        });
    }
}

pub unsafe extern "C" fn glXSwapIntervalEXT(display: *mut Display, id: XID, interval: c_int) {
    // SAFETY: see the GLX module.
    unsafe {
        entry(display, Opcode::ChangeDrawableAttributes, (), |display| {
            let window = display.drawable(id).ok().filter(|drawable| drawable.x_window().is_some());
            let interval = interval.try_into().map_err(|_| Error::BadValue)?;
            window.map(|window| window.swap_interval.store(interval, Relaxed)).ok_or(Error::GlxBadWindow(id))
        });
    }
}

pub extern "C" fn glXSwapIntervalMESA(interval: c_uint) -> c_int {
    match current_drawable() {
        _ if interval > MAX_SWAP_INTERVAL => GLX_BAD_VALUE,
        None => GLX_BAD_CONTEXT,
        Some(drawable) => {
            drawable.swap_interval.store(interval, Relaxed);
            0
        }
    }
}

pub extern "C" fn glXSwapIntervalSGI(interval: c_int) -> c_int {
    if interval > 0 { glXSwapIntervalMESA(interval as c_uint) } else { GLX_BAD_VALUE }
}

pub extern "C" fn glXGetSwapIntervalMESA() -> c_int {
    current_drawable().map_or(0, |drawable| drawable.swap_interval.load(Relaxed) as c_int)
}

//! Windows, pixmaps and pbuffers (GLX 3.3.4 to 3.3.6).

use std::ffi::{c_int, c_uint};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

use x11_dl::glx::ext::{GLX_MAX_SWAP_INTERVAL_EXT, GLX_SWAP_INTERVAL_EXT};
use x11_dl::glx::*;

use super::error::Error;
use super::screen::FbConfig;
use crate::gl::{Surface, SurfaceConfig};
use crate::platform::config::Config;
use crate::platform::pbuffer::pbuffer;
use crate::platform::request::Api;
use crate::platform::x11::{self, Connection, DrawableKind, ReservedId, XID, XWindow};
use crate::platform::{Attributes, capture, context, environment_settings};
use image::Encoding;
use system::ProcessMutex;

/// There is no retrace to wait for, so any interval can be kept.
pub const MAX_SWAP_INTERVAL: c_uint = c_int::MAX as c_uint;

pub struct Drawable {
    connection: Arc<Connection>,
    /// The name by which the program knows it.
    pub id: XID,
    _reserved: Option<ReservedId>,
    pub kind: Kind,
    config: Config,
    /// Made with the drawable, except for a bare window, which takes the buffers of the first context to draw to it.
    surface: ProcessMutex<Option<Arc<Surface>>>,
    is_made_linear: AtomicBool,
    pub swap_interval: AtomicU32,
    /// Only kept: our buffers are never clobbered.
    pub event_mask: AtomicU32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// An X window that is used as in GLX 1.2, with no `glXCreateWindow`.
    BareWindow,
    Window(XID),
    Pixmap,
    Pbuffer {
        largest: bool,
        preserved: bool,
    },
}

impl Drawable {
    pub fn bare_window(connection: &Arc<Connection>, id: XID, config: Config) -> Self {
        Self {
            connection: connection.clone(),
            id,
            _reserved: None,
            kind: Kind::BareWindow,
            config,
            surface: Default::default(),
            is_made_linear: false.into(),
            swap_interval: 1.into(),
            event_mask: 0.into(),
        }
    }

    fn named(connection: &Arc<Connection>, kind: Kind, config: Config, surface: Arc<Surface>) -> Result<Self, Error> {
        let reserved = ReservedId::new(connection).ok_or(Error::BadAlloc)?;
        let bare = Self::bare_window(connection, reserved.id(), config);
        Ok(Self { _reserved: Some(reserved), kind, surface: ProcessMutex::new(Some(surface)), ..bare })
    }

    /// The window need not have the very visual of the configuration, since alike visuals have the same pixels.
    pub fn window(connection: &Arc<Connection>, FbConfig { config, visual }: FbConfig, id: XID) -> Result<Self, Error> {
        let window = connection.drawable(id, DrawableKind::Window).ok_or(Error::BadWindow(id))?;
        window.visual.zip(visual).filter(|(theirs, ours)| theirs.is_like(ours)).ok_or(Error::BadMatch)?;
        Self::named(connection, Kind::Window(id), config, x_surface(connection, window, config.buffers())?)
    }

    /// `depths` are those that the pixmap may have.
    pub fn pixmap(connection: &Arc<Connection>, config: Config, id: XID, depths: &[c_int]) -> Result<Self, Error> {
        let pixmap = connection.drawable(id, DrawableKind::Pixmap).ok_or(Error::BadPixmap(id))?;
        let suits = |visual: &x11::Visual| visual.screen == config.screen && depths.contains(&visual.depth.into());
        pixmap.visual.filter(suits).ok_or(Error::BadMatch)?;
        Self::named(connection, Kind::Pixmap, config, x_surface(connection, pixmap, config.buffers())?)
    }

    pub fn pbuffer(connection: &Arc<Connection>, config: Config, attributes: impl Attributes) -> Result<Self, Error> {
        let mut size = [0; 2];
        let mut largest = false;
        let mut preserved = true;
        for (name, value) in attributes {
            match name {
                GLX_PBUFFER_WIDTH => size[0] = usize::try_from(value).map_err(|_| Error::BadValue)?,
                GLX_PBUFFER_HEIGHT => size[1] = usize::try_from(value).map_err(|_| Error::BadValue)?,
                GLX_LARGEST_PBUFFER => largest = value != 0,
                GLX_PRESERVED_CONTENTS => preserved = value != 0,
                _ => {}
            }
        }
        let surface = pbuffer(Surface::new, config.buffers(), size, largest)?;
        Self::named(connection, Kind::Pbuffer { largest, preserved }, config, surface)
    }

    pub fn x_window(&self) -> Option<XID> {
        match self.kind {
            Kind::BareWindow => Some(self.id),
            Kind::Window(window) => Some(window),
            Kind::Pixmap | Kind::Pbuffer { .. } => None,
        }
    }

    /// Whether the program has destroyed the X window under it. A pixmap stays valid when its X pixmap is freed.
    pub fn is_gone(&self) -> bool {
        self.x_window().is_some_and(|window| self.connection.lacks(window))
    }

    /// Fails if the X window is gone. A bare one is then no drawable at all.
    pub fn check(&self) -> Result<(), Error> {
        match (self.is_gone(), self.kind) {
            (false, _) => Ok(()),
            (true, Kind::BareWindow) => Err(Error::GlxBadDrawable(self.id)),
            (true, _) => Err(Error::GlxBadWindow(self.id)),
        }
    }

    pub fn surface(&self) -> Option<Arc<Surface>> {
        self.surface.lock().clone()
    }

    /// The surface on which a context of `config` draws.
    pub fn surface_for(&self, config: Config, api: Api) -> Result<Arc<Surface>, Error> {
        self.check()?;
        if self.config.screen != config.screen {
            return Err(Error::BadMatch);
        }
        let surface = self.surface().map_or_else(|| self.first_surface(config), Ok)?;
        if !config.is_compatible_with(&surface.config) {
            return Err(Error::BadMatch);
        }
        self.encoded_for(api, surface)
    }

    /// OpenGL ES has no switch for the sRGB encoding, and its programs expect none through GLX. So an sRGB-capable
    /// drawable is linear from when that API is bound to it until the other one is.
    fn encoded_for(&self, api: Api, surface: Arc<Surface>) -> Result<Arc<Surface>, Error> {
        let encoding = match api {
            Api::OpenGlEs if surface.config.color.encoding == Encoding::Srgb8 => Encoding::Unorm8,
            Api::OpenGl if self.is_made_linear.load(Relaxed) => Encoding::Srgb8,
            _ => return Ok(surface),
        };
        context::flush();
        let new = surface.with_encoding(encoding, context::finish_drawing())?;
        self.is_made_linear.store(api == Api::OpenGlEs, Relaxed);
        let _dropped_after_the_lock = self.surface.lock().replace(new.clone());
        Ok(new)
    }

    fn first_surface(&self, config: Config) -> Result<Arc<Surface>, Error> {
        let window = self.connection.drawable(self.id, DrawableKind::Window).ok_or(Error::GlxBadDrawable(self.id))?;
        let new = x_surface(&self.connection, window, config.buffers())?;
        Ok(self.surface.lock().get_or_insert_with(|| new.clone()).clone())
    }

    /// An attribute that does not apply is 0.
    pub fn query(&self, name: c_int) -> Result<c_uint, Error> {
        let size = match self.x_window() {
            Some(window) => self.connection.size(window),
            None => self.surface().map(|surface| surface.size()),
        };
        let [width, height] = size.ok_or(Error::GlxBadDrawable(self.id))?;
        Ok(match (name, self.kind) {
            (GLX_WIDTH, _) => width as c_uint,
            (GLX_HEIGHT, _) => height as c_uint,
            (GLX_FBCONFIG_ID, _) => self.config.id() as c_uint,
            (GLX_SCREEN, _) => self.config.screen as c_uint,
            (GLX_LARGEST_PBUFFER, Kind::Pbuffer { largest, .. }) => largest.into(),
            (GLX_PRESERVED_CONTENTS, Kind::Pbuffer { preserved, .. }) => preserved.into(),
            (GLX_EVENT_MASK, _) => self.event_mask.load(Relaxed),
            (GLX_SWAP_INTERVAL_EXT, _) => self.swap_interval.load(Relaxed),
            (GLX_MAX_SWAP_INTERVAL_EXT, _) => MAX_SWAP_INTERVAL,
            _ => 0,
        })
    }
}

/// A pixmap is never swapped, so its back buffer is the front one, and all drawing reaches it.
fn x_surface(
    connection: &Arc<Connection>,
    target: x11::Drawable,
    buffers: SurfaceConfig,
) -> Result<Arc<Surface>, Error> {
    let window = XWindow::new(connection.clone(), target).ok_or(Error::BadMatch)?;
    let make = if target.kind == DrawableKind::Pixmap { Surface::unswapped } else { Surface::new };
    Ok(make(buffers, target.size, capture::watch(window, &environment_settings()))?)
}

//! What GLX keeps for each of the program's displays, and how an entry point runs on one.

use std::collections::BTreeMap;
use std::ffi::{c_int, c_void};
use std::sync::Arc;

use x11_dl::xlib::XVisualInfo;

use super::context::forget_contexts;
use super::drawable::{Drawable, Kind};
use super::error::{Error, Opcode};
use super::screen::{FbConfig, Screen};
use crate::capi;
use crate::platform::config::Config;
use crate::platform::handles::Handles;
use crate::platform::x11::{Connection, Display, DrawableKind, Extension, XDisplay, XID};
use system::ProcessMutex;

pub struct GlxDisplay {
    pub x: Arc<XDisplay>,
    /// The server's GLX, which supplies the numbers of errors.
    pub extension: Option<Extension>,
    screens: Vec<Screen>,
    /// Dropping a drawable makes requests, so none is dropped under this lock.
    drawables: ProcessMutex<BTreeMap<XID, Arc<Drawable>>>,
}

static DISPLAYS: Handles<GlxDisplay> = Handles::new();

/// Ends all that GLX has on the displays for which `is_affected` holds.
pub fn forget_displays(is_affected: impl Fn(&XDisplay) -> bool) {
    for display in DISPLAYS.remove_all(|display| is_affected(&display.x)) {
        forget_contexts(&display.x);
    }
}

impl GlxDisplay {
    /// # Safety
    /// `display` is null or open.
    unsafe fn of(display: *mut Display) -> Option<Arc<Self>> {
        let is_it = |known: &Self| known.x.raw() == display;
        DISPLAYS.find(is_it).or_else(|| {
            // SAFETY: the caller's promise.
            let x = unsafe { XDisplay::of(display) }?;
            x.on_close(|closed| forget_displays(|known| std::ptr::eq(known, closed)));
            let screens = x.connection.setup.screens.iter().enumerate();
            let screens = screens.map(|(number, screen)| Screen::new(number, &screen.visuals)).collect();
            let extension = x.connection.extension("GLX");
            Some(DISPLAYS.find_or_insert(is_it, Self { x, extension, screens, drawables: Default::default() }))
        })
    }

    pub fn connection(&self) -> &Arc<Connection> {
        &self.x.connection
    }

    pub fn screen(&self, number: c_int) -> Option<&Screen> {
        self.screens.get(usize::try_from(number).ok()?)
    }

    pub fn config(&self, handle: *mut c_void) -> Result<FbConfig, Error> {
        let config = Config::from_handle(handle).and_then(|config| self.screens.get(config.screen)?.find(config));
        config.ok_or(Error::GlxBadFbConfig)
    }

    /// `None` if the visual does not support OpenGL.
    pub fn config_of_visual(&self, info: &XVisualInfo) -> Option<FbConfig> {
        self.screen(info.screen)?.config_of_visual(info.visualid.try_into().ok()?)
    }

    /// A description of the configuration's visual, which the program frees with `XFree`.
    pub fn hand_out_visual(&self, config: FbConfig) -> *mut XVisualInfo {
        let visual = self.screens[config.config.screen].hand_out_visual(config);
        visual.and_then(|visual| self.x.visual_info(visual)).map_or(std::ptr::null_mut(), |info| info.as_ptr())
    }

    /// A GLX drawable, or an X window.
    pub fn drawable(&self, id: XID) -> Result<Arc<Drawable>, Error> {
        let known = {
            let drawables = self.drawables.lock();
            drawables.get(&id).or_else(|| drawables.values().find(|known| known.x_window() == Some(id))).cloned()
        };
        known.or_else(|| self.adopt_window(id)).ok_or(Error::GlxBadDrawable(id))
    }

    fn adopt_window(&self, id: XID) -> Option<Arc<Drawable>> {
        let window = self.connection().drawable(id, DrawableKind::Window)?;
        let screen = &self.screens[window.screen];
        let config = window.visual.and_then(|visual| screen.config_of_visual(visual.id));
        let config = config.or_else(|| screen.configs().next())?.config;
        // Nobody tells us when a bare window is destroyed, so those that have gone are let go when a new one comes.
        let known = self.drawables.lock().clone();
        for gone in known.values().filter(|known| known.kind == Kind::BareWindow && known.is_gone()) {
            self.remove(gone.id);
        }
        let new = Arc::new(Drawable::bare_window(self.connection(), id, config));
        Some(self.drawables.lock().entry(id).or_insert(new).clone())
    }

    fn remove(&self, id: XID) -> Option<Arc<Drawable>> {
        self.drawables.lock().remove(&id)
    }

    /// Gives a new drawable to the program. An X window has only one.
    pub fn add(&self, drawable: Drawable) -> Result<XID, Error> {
        let new = Arc::new(drawable);
        let mut drawables = self.drawables.lock();
        if matches!(new.kind, Kind::Window(_)) && drawables.values().any(|known| known.kind == new.kind) {
            return Err(Error::BadAlloc);
        }
        let _bare = new.x_window().and_then(|window| drawables.remove(&window));
        let _stale = drawables.insert(new.id, new.clone());
        drop(drawables);
        Ok(new.id)
    }

    /// One that is current lasts until it no longer is.
    pub fn destroy(&self, id: XID, is_right_kind: fn(Kind) -> bool) -> Option<()> {
        let kind = self.drawables.lock().get(&id)?.kind;
        is_right_kind(kind).then(|| drop(self.remove(id)))
    }
}

/// Runs an entry point. An error goes to the program's handler, and the result is then `failed`.
///
/// # Safety
/// `display` is null or open.
pub unsafe fn entry<T>(
    display: *mut Display,
    opcode: Opcode,
    failed: T,
    work: impl FnOnce(&GlxDisplay) -> Result<T, Error>,
) -> T {
    let outcome = capi::guard(None, || {
        // SAFETY: the caller's promise.
        let display = unsafe { GlxDisplay::of(display) }?;
        Some(work(&display).map_err(|error| (error.for_xlib(display.extension.as_ref(), opcode), display.x.clone())))
    });
    match outcome {
        Some(Ok(result)) => return result,
        // The handler may exit or jump away, so no lock is held here, and the host has its floating-point state.
        Some(Err((error, x))) if !x.connection.is_lost() => x.report(error),
        _ => {}
    }
    failed
}

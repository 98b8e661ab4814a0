//! What GLX keeps for each of the program's connections, and how it reports errors on them.

use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;
use x11_dl::xlib;

use super::drawable::Drawable;
use crate::capi;
use crate::platform::config::Config;
use crate::platform::context::InUse;
use crate::platform::handles::Handles;
use crate::platform::x11::{Connection, Display, Visual, VisualID, XID};
use image::OutOfMemory;

pub struct GlxDisplay {
    pub connection: Arc<Connection>,
    /// Those of each screen.
    pub visuals: Vec<Vec<Visual>>,
    /// The configuration that each visual was last handed out for.
    pub chosen: Mutex<BTreeMap<VisualID, Config>>,
    pub drawables: Mutex<BTreeMap<XID, Arc<Drawable>>>,
}

static DISPLAYS: Handles<GlxDisplay> = Handles::new();

impl GlxDisplay {
    /// # Safety
    /// `display` is null or open.
    unsafe fn of(display: *mut Display) -> Option<Arc<Self>> {
        let known = || DISPLAYS.find(|known| known.connection.is(display));
        known().or_else(|| {
            // SAFETY: the caller's promise.
            let connection = unsafe { Connection::borrow(display) }?;
            connection.on_close(closed);
            let visuals = (0..connection.screens().0).map(|screen| connection.visuals(screen)).collect();
            let new = Self { connection, visuals, chosen: Mutex::default(), drawables: Mutex::default() };
            Some(DISPLAYS.find_or_insert(|known| known.connection.is(display), new))
        })
    }
}

/// libglvnd forgets the current context with its connection, and tells no vendor.
fn closed(connection: &Connection) {
    for display in DISPLAYS.remove_all(|display| std::ptr::eq(&*display.connection, connection)) {
        super::context::forget_contexts(&display);
    }
}

/// The errors of the core protocol and of GLX, some with the resource at fault.
#[derive(Clone, Copy, Debug)]
pub enum Error {
    BadValue,
    BadWindow(XID),
    BadPixmap(XID),
    BadFont(XID),
    BadMatch,
    BadAccess,
    BadAlloc,
    GlxBadContext,
    GlxBadContextState,
    GlxBadDrawable(XID),
    GlxBadPixmap(XID),
    GlxBadFbConfig,
    GlxBadPbuffer(XID),
    GlxBadWindow(XID),
    GlxBadProfile,
}

impl Error {
    /// GLX numbers its own errors from a base that the server assigns.
    fn encode(self, base: Option<u8>) -> (u8, XID) {
        let glx = |offset| base.map_or(xlib::BadRequest, |base| base + offset);
        match self {
            Self::BadValue => (xlib::BadValue, 0),
            Self::BadWindow(id) => (xlib::BadWindow, id),
            Self::BadPixmap(id) => (xlib::BadPixmap, id),
            Self::BadFont(id) => (xlib::BadFont, id),
            Self::BadMatch => (xlib::BadMatch, 0),
            Self::BadAccess => (xlib::BadAccess, 0),
            Self::BadAlloc => (xlib::BadAlloc, 0),
            Self::GlxBadContext => (glx(0), 0),
            Self::GlxBadContextState => (glx(1), 0),
            Self::GlxBadDrawable(id) => (glx(2), id),
            Self::GlxBadPixmap(id) => (glx(3), id),
            Self::GlxBadFbConfig => (glx(9), 0),
            Self::GlxBadPbuffer(id) => (glx(10), id),
            Self::GlxBadWindow(id) => (glx(12), id),
            Self::GlxBadProfile => (glx(13), 0),
        }
    }

    /// The handler may exit or jump away, so no lock is held here.
    pub fn report(self, connection: &Connection, opcode: Opcode) {
        let (major, base) = connection.extension(c"GLX").unzip();
        let (code, resource) = self.encode(base);
        connection.report(code, [major.unwrap_or(0), opcode as u8], resource);
    }
}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Self::BadAlloc
    }
}

impl From<InUse> for Error {
    fn from(_: InUse) -> Self {
        Self::BadAccess
    }
}

/// The request of the GLX protocol that an error is attributed to.
#[derive(Clone, Copy)]
pub enum Opcode {
    CreateContext = 3,
    MakeCurrent = 5,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    GetVisualConfigs = 14,
    DestroyGlxPixmap = 15,
    GetFbConfigs = 21,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    GetDrawableAttributes = 29,
    ChangeDrawableAttributes = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

/// Runs an entry point. An error goes to the program's handler, and the result is then `failed`.
///
/// # Safety
/// `display` is null or open.
pub unsafe fn entry<T>(
    display: *mut Display,
    opcode: Opcode,
    failed: T,
    work: impl FnOnce(&Arc<GlxDisplay>) -> Result<T, Error>,
) -> T {
    let outcome = capi::guard(None, || {
        // SAFETY: the caller's promise.
        let display = unsafe { GlxDisplay::of(display) }?;
        Some(work(&display).map_err(|error| (error, display.connection.clone())))
    });
    match outcome {
        Some(Ok(result)) => return result,
        Some(Err((error, connection))) => error.report(&connection, opcode),
        None => {}
    }
    failed
}

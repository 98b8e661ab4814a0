//! The errors of GLX (3.1), which go to the program's X error handler.

use x11_dl::xlib;

use crate::platform::context::InUse;
use crate::platform::x11::{Extension, XError, XID};
use image::OutOfMemory;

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
    GlxBadCurrentWindow(XID),
    GlxBadFbConfig,
    GlxBadPbuffer(XID),
    GlxBadCurrentDrawable(XID),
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
            Self::GlxBadCurrentWindow(id) => (glx(5), id),
            Self::GlxBadFbConfig => (glx(9), 0),
            Self::GlxBadPbuffer(id) => (glx(10), id),
            Self::GlxBadCurrentDrawable(id) => (glx(11), id),
            Self::GlxBadWindow(id) => (glx(12), id),
            Self::GlxBadProfile => (glx(13), 0),
        }
    }

    /// The error as the server's GLX would send it, if it has one.
    pub fn for_xlib(self, glx: Option<&Extension>, opcode: Opcode) -> XError {
        let (code, resource) = self.encode(glx.map(|glx| glx.first_error));
        XError { code, major_opcode: glx.map_or(0, |glx| glx.opcode), minor_opcode: opcode as u8, resource }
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
#[derive(Clone, Copy, PartialEq)]
pub enum Opcode {
    CreateContext = 3,
    DestroyContext = 4,
    MakeCurrent = 5,
    IsDirect = 6,
    WaitGl = 8,
    WaitX = 9,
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

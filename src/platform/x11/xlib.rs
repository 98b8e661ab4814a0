//! The program's Xlib displays: the connection under each, its end, and the program's handlers for errors.

use std::ffi::{CStr, c_int, c_long, c_ulong, c_void};
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, Ordering};

use x11_dl::xlib::{self, Display, XErrorEvent, XExtCodes, XID, XVisualInfo};

use super::connection::Connection;
use super::library::{imports, symbol};
use super::setup::Visual;
use super::xcb::{Link, is_loaded};
use system::ProcessMutex;

const XLIB: &CStr = c"libX11.so.6";
const XLIB_XCB: &CStr = c"libX11-xcb.so.1";

type ErrorHandler = unsafe extern "C" fn(*mut Display, *mut XErrorEvent) -> c_int;
type CloseHook = extern "C" fn(*mut Display, *mut XExtCodes) -> c_int;

imports! {
    struct Xlib {
        XGetXCBConnection in XLIB_XCB: unsafe extern "C" fn(*mut Display) -> *mut c_void,
        XAddExtension in XLIB: unsafe extern "C" fn(*mut Display) -> *mut XExtCodes,
        XESetCloseDisplay in XLIB: unsafe extern "C" fn(*mut Display, c_int, CloseHook) -> Option<CloseHook>,
        XDefaultScreen in XLIB: unsafe extern "C" fn(*mut Display) -> c_int,
        XGetVisualInfo in XLIB: unsafe extern "C" fn(*mut Display, c_long, &XVisualInfo, &mut c_int) -> *mut XVisualInfo,
        XNextRequest in XLIB: unsafe extern "C" fn(*mut Display) -> c_ulong,
        XNoOp in XLIB: unsafe extern "C" fn(*mut Display) -> c_int,
        XSync in XLIB: unsafe extern "C" fn(*mut Display, xlib::Bool) -> c_int,
        _XDefaultError in XLIB: ErrorHandler,
        _XErrorFunction in XLIB: NonNull<AtomicPtr<c_void>>,
    }
}

// SAFETY: the one pointer is to a variable of Xlib's, which is only read, and atomically.
unsafe impl Send for Xlib {}
// SAFETY: as for `Send`.
unsafe impl Sync for Xlib {}

/// Whether a native display of unknown kind is Xlib's, which keeps the address of one of its functions in each.
///
/// # Safety
/// `native` is not the address of memory that is mapped but cannot be read.
pub unsafe fn is_display(native: *mut c_void) -> bool {
    /// The start of what `Xlib.h` calls `_XPrivDisplay`.
    #[repr(C)]
    struct Start {
        _extensions: [usize; 2],
        _connection: [c_int; 4],
        _vendor_and_identifiers: [usize; 4],
        _shift: c_int,
        allocate_identifier: *mut c_void,
    }
    let field = native.wrapping_byte_add(std::mem::offset_of!(Start, allocate_identifier)).cast::<*mut c_void>();
    // SAFETY: `mincore` writes one byte for the one page, and fails if that is not mapped. The field lies within it.
    unsafe {
        let page = field.map_addr(|address| address - address % libc::sysconf(libc::_SC_PAGESIZE) as usize);
        let is_readable = field.is_aligned() && libc::mincore(page.cast(), 1, &mut 0) == 0;
        is_readable && is_loaded() && symbol(XLIB, c"_XAllocID") == Some(field.read())
    }
}

/// The program's open displays that we have met.
static DISPLAYS: ProcessMutex<Vec<Arc<XDisplay>>> = ProcessMutex::new(Vec::new());

/// One of the program's displays. Once the program has closed it, its methods do nothing.
pub struct XDisplay {
    xlib: &'static Xlib,
    raw: NonNull<Display>,
    pub connection: Arc<Connection>,
    on_close: ProcessMutex<Option<fn(&XDisplay)>>,
}

// SAFETY: Xlib locks a display, and programs that use one from several threads must have enabled that.
unsafe impl Send for XDisplay {}
// SAFETY: as for `Send`.
unsafe impl Sync for XDisplay {}

/// An error for the program's handler.
pub struct XError {
    pub code: u8,
    pub major_opcode: u8,
    pub minor_opcode: u8,
    pub resource: XID,
}

impl XDisplay {
    /// # Safety
    /// `display` is null or open, and is not closed while another thread uses what we make on it.
    pub unsafe fn of(display: *mut Display) -> Option<Arc<Self>> {
        let raw = NonNull::new(display)?;
        let find = |displays: &[Arc<Self>]| displays.iter().find(|known| known.raw == raw).cloned();
        if let Some(known) = find(&DISPLAYS.lock()) {
            return Some(known);
        }
        let xlib = Xlib::get()?;
        // SAFETY: the caller's promise, and `closing` ends our use of the link. A private extension is Xlib's way to
        // hear of a display's end.
        let connection = unsafe {
            let codes = (xlib.XAddExtension)(display).as_ref()?;
            (xlib.XESetCloseDisplay)(display, codes.extension, closing);
            Connection::new(Link::borrow((xlib.XGetXCBConnection)(display))?, (xlib.XDefaultScreen)(display) as usize)?
        };
        let new = Arc::new(Self { xlib, raw, connection, on_close: Default::default() });
        let weak = Arc::downgrade(&new);
        *new.connection.on_loss.lock() = Some(Box::new(move || _ = weak.upgrade().map(|display| display.sync())));
        let mut displays = DISPLAYS.lock();
        if find(&displays).is_none() {
            displays.push(new);
        }
        find(&displays)
    }

    pub fn raw(&self) -> *mut Display {
        self.raw.as_ptr()
    }

    fn if_open(&self) -> Option<*mut Display> {
        (!self.connection.is_closed()).then_some(self.raw())
    }

    pub fn on_close(&self, notify: fn(&XDisplay)) {
        *self.on_close.lock() = Some(notify);
    }

    /// A description of the visual, which the program frees with `XFree`.
    pub fn visual_info(&self, visual: Visual) -> Option<NonNull<XVisualInfo>> {
        let mask = xlib::VisualScreenMask | xlib::VisualIDMask;
        // SAFETY: the display is open, and zeros are a valid template.
        NonNull::new(unsafe {
            let template =
                XVisualInfo { visualid: visual.id.into(), screen: visual.screen as c_int, ..std::mem::zeroed() };
            (self.xlib.XGetVisualInfo)(self.if_open()?, mask, &template, &mut 0)
        })
    }

    /// Calls the program's error handler, as if the server had sent the error. The handler may exit or jump away.
    pub fn report(&self, error: XError) {
        let Some(display) = self.if_open() else { return };
        // SAFETY: the display is open, and Xlib's variable is null or a handler.
        unsafe {
            // Toolkits tell their errors apart by serial number, so this one gets a request of its own.
            (self.xlib.XNoOp)(display);
            let mut event = XErrorEvent {
                type_: 0,
                display,
                resourceid: error.resource,
                serial: (self.xlib.XNextRequest)(display).wrapping_sub(1),
                error_code: error.code,
                request_code: error.major_opcode,
                minor_code: error.minor_opcode,
            };
            // `XSetErrorHandler` reveals the handler only by replacing it, under the feet of other threads.
            let handler = self.xlib._XErrorFunction.as_ref().load(Ordering::Relaxed);
            let handler = std::mem::transmute::<*mut c_void, Option<ErrorHandler>>(handler);
            handler.unwrap_or(self.xlib._XDefaultError)(display, &mut event);
        }
    }

    /// This is how Xlib finds out that the connection is lost.
    fn sync(&self) {
        if let Some(display) = self.if_open() {
            // SAFETY: the display is open.
            unsafe { (self.xlib.XSync)(display, xlib::False) };
        }
    }
}

extern "C" fn closing(display: *mut Display, _: *mut XExtCodes) -> c_int {
    crate::capi::guard((), || {
        let Some(closed) = DISPLAYS.lock().extract_if(.., |known| known.raw() == display).next() else { return };
        closed.connection.close();
        let notify = closed.on_close.lock().take();
        notify.inspect(|notify| notify(&closed));
    });
    0
}

//! What GLX and EGL need of an X server: its visuals, and drawables to put frames in. Only the core protocol and
//! MIT-SHM are used, and Xlib is loaded when the first connection is met.

mod font;
mod window;

use std::cell::Cell;
use std::ffi::{c_int, c_ulong};
use std::ptr::{self, NonNull};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use once_cell::sync::Lazy;
use parking_lot::Mutex;
use x11_dl::xlib::{self, XErrorEvent, XExtCodes, XVisualInfo, Xlib};

pub use font::Glyph;
pub use window::XWindow;
pub use xlib::{Display, VisualID, XID};

static XLIB: Lazy<Option<Box<Xlib>>> = Lazy::new(|| Xlib::open().ok().map(Box::new));

/// The program's open connections that we have met.
static BORROWED: Mutex<Vec<Arc<Connection>>> = Mutex::new(Vec::new());

pub struct Connection {
    xlib: &'static Xlib,
    display: NonNull<Display>,
    /// Whether we opened it, and so close it.
    owned: bool,
    /// The program may close its connection while our surfaces still refer to it.
    closed: AtomicBool,
    /// Set once the server has failed to attach our memory, as a remote one does.
    lacks_shared_memory: AtomicBool,
    on_close: Mutex<Option<fn(&Connection)>>,
}

// SAFETY: Xlib locks a connection, and programs that use one from several threads must have enabled that.
unsafe impl Send for Connection {}
// SAFETY: as for `Send`.
unsafe impl Sync for Connection {}

/// A TrueColor visual whose pixels we can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Visual {
    pub id: VisualID,
    pub screen: usize,
    pub depth: c_int,
    red_mask: c_ulong,
}

#[derive(Clone, Copy)]
pub struct Geometry {
    pub size: [usize; 2],
    pub depth: c_int,
}

/// Whether the program uses X itself.
pub fn is_loaded() -> bool {
    // SAFETY: with `RTLD_NOLOAD` nothing is loaded or run. The reference that a success takes is kept, as ours would be.
    !unsafe { libc::dlopen(c"libX11.so.6".as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) }.is_null()
}

impl Connection {
    fn new(xlib: &'static Xlib, display: NonNull<Display>, owned: bool) -> Arc<Self> {
        let (closed, lacks_shared_memory, on_close) = Default::default();
        Arc::new(Self { xlib, display, owned, closed, lacks_shared_memory, on_close })
    }

    /// Connects to the server that `DISPLAY` names.
    pub fn open() -> Option<Arc<Self>> {
        let xlib = XLIB.as_deref()?;
        // SAFETY: null asks for the default.
        Some(Self::new(xlib, NonNull::new(unsafe { (xlib.XOpenDisplay)(ptr::null()) })?, true))
    }

    /// # Safety
    /// `display` is null or an open connection.
    pub unsafe fn borrow(display: *mut Display) -> Option<Arc<Self>> {
        let (xlib, display) = (XLIB.as_deref()?, NonNull::new(display)?);
        let connection = {
            let mut borrowed = BORROWED.lock();
            if let Some(known) = borrowed.iter().find(|known| known.display == display) {
                return Some(known.clone());
            }
            borrowed.push(Self::new(xlib, display, false));
            borrowed.last()?.clone()
        };
        // SAFETY: the caller's promise. A private extension is Xlib's way to hear of the connection's end.
        unsafe {
            let codes = (xlib.XAddExtension)(display.as_ptr()).as_ref()?;
            (xlib.XESetCloseDisplay)(display.as_ptr(), codes.extension, Some(closing));
        }
        Some(connection)
    }

    pub fn is(&self, display: *mut Display) -> bool {
        self.display.as_ptr() == display
    }

    pub fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Acquire)
    }

    pub fn on_close(&self, notify: fn(&Connection)) {
        *self.on_close.lock() = Some(notify);
    }

    /// Makes requests, and waits for the server to carry them out. The result is `None` if one fails or the connection
    /// is closed. The program's error handler, which by default exits, hears nothing of it.
    fn request<R>(&self, work: impl FnOnce(&Xlib, *mut Display) -> R) -> Option<R> {
        const CORE_ERRORS: usize = xlib::BadImplementation as usize;
        if self.is_closed() {
            return None;
        }
        let (x, display) = (self.xlib, self.display.as_ptr());
        // SAFETY: the connection is open, and locked so that no other thread sees our hooks or reads our errors.
        unsafe {
            (x.XLockDisplay)(display);
            TRAP.set(Trap { first_request: (x.XNextRequest)(display), failed: false });
            let hooks: [_; CORE_ERRORS] =
                std::array::from_fn(|code| (x.XESetWireToError)(display, code as c_int + 1, Some(trap_error)));
            let result = work(x, display);
            if (x.XLastKnownRequestProcessed)(display).wrapping_add(1) != (x.XNextRequest)(display) {
                (x.XSync)(display, xlib::False);
            }
            for (code, hook) in (1..).zip(hooks) {
                (x.XESetWireToError)(display, code, hook);
            }
            (x.XUnlockDisplay)(display);
            (!TRAP.get().failed).then_some(result)
        }
    }

    /// Waits until the server has done all that the program asked of it.
    pub fn sync(&self) {
        self.request(|_, _| ());
    }

    /// Calls the program's error handler, as if the server had sent the error.
    pub fn report(&self, error_code: u8, [request_code, minor_code]: [u8; 2], resourceid: XID) {
        let (x, display) = (self.xlib, self.display.as_ptr());
        // SAFETY: the program has just passed us the connection. Replacing the handler is the only way to learn it.
        unsafe {
            let serial = (x.XNextRequest)(display).wrapping_sub(1);
            let mut event = XErrorEvent { type_: 0, display, resourceid, serial, error_code, request_code, minor_code };
            let handler = (x.XSetErrorHandler)(None);
            (x.XSetErrorHandler)(handler);
            handler.map(|handler| handler(display, &mut event));
        }
    }

    /// The major opcode and the first error code of one of the server's extensions.
    pub fn extension(&self, name: &std::ffi::CStr) -> Option<(u8, u8)> {
        let (mut opcode, mut event, mut error) = (0, 0, 0);
        // SAFETY: the connection is open and the results are writable.
        let present = self.request(|x, display| unsafe {
            (x.XQueryExtension)(display, name.as_ptr(), &mut opcode, &mut event, &mut error)
        })?;
        (present != 0).then_some((opcode as u8, error as u8))
    }

    /// How many screens there are, and which is the default.
    pub fn screens(&self) -> (usize, usize) {
        // SAFETY: the connection is open.
        self.request(|x, display| unsafe { ((x.XScreenCount)(display) as usize, (x.XDefaultScreen)(display) as usize) })
            .unwrap_or_default()
    }

    /// The visuals that we can draw to. The first is the default one if possible, and otherwise of depth 24.
    pub fn visuals(&self, screen: usize) -> Vec<Visual> {
        // SAFETY: the connection is open, Xlib checks no screen number but we do, and its list is freed after use.
        let visuals = self.request(|x, display| unsafe {
            let mut template = XVisualInfo { screen: screen as c_int, class: xlib::TrueColor, ..std::mem::zeroed() };
            let (mask, mut count) = (xlib::VisualScreenMask | xlib::VisualClassMask, 0);
            let list = NonNull::new((x.XGetVisualInfo)(display, mask, &mut template, &mut count))?;
            let mut visuals: Vec<_> = std::slice::from_raw_parts(list.as_ptr(), count as usize)
                .iter()
                .map(|info| Visual { id: info.visualid, screen, depth: info.depth, red_mask: info.red_mask })
                .filter(|visual| visual.pixel_format().is_some())
                .collect();
            (x.XFree)(list.as_ptr().cast());
            let default = (*(x.XDefaultVisual)(display, screen as c_int)).visualid;
            visuals.sort_by_key(|visual| (visual.id != default, visual.depth != 24));
            Some(visuals)
        });
        visuals.flatten().unwrap_or_default()
    }

    /// A description of the visual, which the program frees with `XFree`.
    pub fn visual_info(&self, visual: Visual) -> Option<*mut XVisualInfo> {
        // SAFETY: the connection is open, and zeros are a valid template.
        self.request(|x, display| unsafe {
            let mut template =
                XVisualInfo { visualid: visual.id, screen: visual.screen as c_int, ..std::mem::zeroed() };
            (x.XGetVisualInfo)(display, xlib::VisualScreenMask | xlib::VisualIDMask, &mut template, &mut 0)
        })
    }

    /// `None` if there is no such window or pixmap.
    pub fn geometry(&self, drawable: XID) -> Option<Geometry> {
        let (mut width, mut height, mut depth) = (0, 0, 0);
        // SAFETY: the connection is open and the results are writable.
        self.request(|x, display| unsafe {
            (x.XGetGeometry)(display, drawable, &mut 0, &mut 0, &mut 0, &mut width, &mut height, &mut 0, &mut depth)
        })?;
        let size = [width, height].map(|side| (side as usize).min(render::pipeline::MAX_SIZE));
        Some(Geometry { size, depth: depth as c_int })
    }

    /// `None` if there is no such window. We may not be able to draw to its visual.
    pub fn window_visual(&self, window: XID) -> Option<Visual> {
        // SAFETY: the connection is open, zeros are valid attributes, and a successful call sets both pointers.
        self.request(|x, display| unsafe {
            let mut attributes = std::mem::zeroed();
            ((x.XGetWindowAttributes)(display, window, &mut attributes) != 0).then(|| Visual {
                id: (*attributes.visual).visualid,
                screen: (x.XScreenNumberOfScreen)(attributes.screen) as usize,
                depth: attributes.depth,
                red_mask: (*attributes.visual).red_mask,
            })
        })?
    }

    /// A new identifier. It is that of a tiny pixmap, since Xlib hands them out in no other public way.
    pub fn reserve_id(&self) -> Option<XID> {
        // SAFETY: the connection is open.
        self.request(|x, display| unsafe { (x.XCreatePixmap)(display, (x.XDefaultRootWindow)(display), 1, 1, 1) })
    }

    pub fn release_id(&self, id: XID) {
        // SAFETY: the connection is open.
        self.request(|x, display| unsafe { (x.XFreePixmap)(display, id) });
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        if self.owned {
            // SAFETY: we opened it, and nothing else refers to it.
            unsafe { (self.xlib.XCloseDisplay)(self.display.as_ptr()) };
        }
    }
}

extern "C" fn closing(display: *mut Display, _: *mut XExtCodes) -> c_int {
    crate::capi::guard((), || {
        let Some(connection) = BORROWED.lock().extract_if(.., |known| known.is(display)).next() else { return };
        connection.closed.store(true, Ordering::Release);
        let notify = connection.on_close.lock().take();
        notify.inspect(|notify| notify(&connection));
    });
    0
}

#[derive(Clone, Copy)]
struct Trap {
    first_request: c_ulong,
    failed: bool,
}

thread_local!(static TRAP: Cell<Trap> = const { Cell::new(Trap { first_request: 0, failed: false }) });

/// Xlib drops an error when this returns false. Those of the program's own earlier requests go through.
unsafe extern "C" fn trap_error(_: *mut Display, event: *mut XErrorEvent, _: *mut xlib::xError) -> c_int {
    let trap = TRAP.get();
    // SAFETY: Xlib has filled in the event.
    let is_ours = unsafe { (*event).serial } >= trap.first_request;
    TRAP.set(Trap { failed: trap.failed || is_ours, ..trap });
    (!is_ours).into()
}

//! Requests and replies as bytes, over XCB.
//!
//! XCB gives an error to the thread that made the request. Xlib would give it to whichever thread reads events, and
//! then to the program's handler, which by default exits.

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use std::ops::Deref;
use std::ptr::{self, NonNull};

use arrayvec::ArrayVec;

use super::library::imports;

const XCB: &CStr = c"libxcb.so.1";
/// `XCB_REQUEST_CHECKED`: an error is kept for us, and does not join the events.
const CHECKED: c_int = 1;
/// Every reply has this many bytes, and then as many words as its second word says.
pub const REPLY_HEADER: usize = 32;

type Raw = *mut c_void;

/// `xcb_protocol_request_t`.
#[repr(C)]
struct Description {
    parts: usize,
    extension: *const c_void,
    opcode: u8,
    is_void: u8,
}

imports! {
    struct Xcb {
        xcb_connect in XCB: unsafe extern "C" fn(*const c_char, *mut c_int) -> Raw,
        xcb_disconnect in XCB: unsafe extern "C" fn(Raw),
        xcb_connection_has_error in XCB: unsafe extern "C" fn(Raw) -> c_int,
        xcb_get_setup in XCB: unsafe extern "C" fn(Raw) -> *const u8,
        xcb_get_maximum_request_length in XCB: unsafe extern "C" fn(Raw) -> u32,
        xcb_generate_id in XCB: unsafe extern "C" fn(Raw) -> u32,
        xcb_send_request in XCB: unsafe extern "C" fn(Raw, c_int, *mut libc::iovec, *const Description) -> c_uint,
        xcb_wait_for_reply in XCB: unsafe extern "C" fn(Raw, c_uint, *mut *mut c_void) -> *mut u8,
        xcb_request_check in XCB: unsafe extern "C" fn(Raw, c_uint) -> *mut c_void,
        xcb_discard_reply in XCB: unsafe extern "C" fn(Raw, c_uint),
    }
}

/// Whether the program uses X itself.
pub fn is_loaded() -> bool {
    // SAFETY: with `RTLD_NOLOAD` nothing is loaded or run. The reference that a success takes is kept, as ours would be.
    !unsafe { libc::dlopen(XCB.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) }.is_null()
}

/// A request of the X protocol, built field by field.
pub struct Request<'a> {
    /// Whole words, as XCB writes the length through a pointer to them.
    fields: ArrayVec<u32, 10>,
    data: &'a [u8],
}

impl<'a> Request<'a> {
    /// `detail` is the second byte, which for an extension is the minor opcode.
    pub fn new(opcode: u8, detail: u8) -> Self {
        Self { fields: ArrayVec::new(), data: &[] }.bytes([opcode, detail, 0, 0])
    }

    pub fn word(mut self, word: u32) -> Self {
        self.fields.push(word);
        self
    }

    pub fn pair(self, halves: [u16; 2]) -> Self {
        self.word(bytemuck::cast(halves))
    }

    pub fn bytes(self, bytes: [u8; 4]) -> Self {
        self.word(u32::from_ne_bytes(bytes))
    }

    /// What follows the fields.
    pub fn data(self, data: &'a [u8]) -> Self {
        Self { data, ..self }
    }
}

/// The bytes of a reply, which XCB has allocated.
pub struct Reply(NonNull<[u8]>);

impl Deref for Reply {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: the reply owns these bytes.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for Reply {
    fn drop(&mut self) {
        // SAFETY: the bytes came from `malloc`.
        unsafe { libc::free(self.0.as_ptr().cast()) }
    }
}

/// The number at an offset in a reply, or `None` if the reply is too short.
pub fn field<T: bytemuck::Pod>(bytes: &[u8], offset: usize) -> Option<T> {
    Some(bytemuck::pod_read_unaligned(bytes.get(offset..)?.get(..size_of::<T>())?))
}

/// An XCB connection.
pub struct Link {
    xcb: &'static Xcb,
    raw: Raw,
    /// The process that opened it, unless that was the program's doing.
    opener: Option<u32>,
}

// SAFETY: XCB locks its connections.
unsafe impl Send for Link {}
// SAFETY: as for `Send`.
unsafe impl Sync for Link {}

impl Link {
    /// Connects to the server that `DISPLAY` names, and gives the number of the default screen too.
    pub fn open() -> Option<(Self, usize)> {
        let xcb = Xcb::get()?;
        let mut screen = 0;
        // SAFETY: null asks for the default. A failure gives a connection that only says so.
        let raw = unsafe { (xcb.xcb_connect)(ptr::null(), &mut screen) };
        let link = Self { xcb, raw, opener: Some(std::process::id()) };
        (!link.is_broken()).then_some((link, screen as usize))
    }

    /// # Safety
    /// `raw` is a connection that stays open while the link is used.
    pub unsafe fn borrow(raw: Raw) -> Option<Self> {
        Some(Self { xcb: Xcb::get()?, raw, opener: None })
    }

    /// Whether we opened it in a process from which this one was forked. It is that process's alone to use and close.
    pub fn is_inherited(&self) -> bool {
        self.opener.is_some_and(|opener| opener != std::process::id())
    }

    pub fn is_broken(&self) -> bool {
        // SAFETY: the connection is open.
        unsafe { (self.xcb.xcb_connection_has_error)(self.raw) != 0 }
    }

    /// What the server said of itself as the connection began.
    pub fn setup(&self) -> Option<&[u8]> {
        // SAFETY: the connection is open and keeps its setup, whose eight-byte head counts the words that follow.
        unsafe {
            let setup = NonNull::new((self.xcb.xcb_get_setup)(self.raw).cast_mut()).filter(|_| !self.is_broken())?;
            let words = setup.add(6).cast::<u16>().read_unaligned();
            Some(std::slice::from_raw_parts(setup.as_ptr(), 8 + 4 * usize::from(words)))
        }
    }

    pub fn most_request_bytes(&self) -> usize {
        // SAFETY: the connection is open.
        4 * unsafe { (self.xcb.xcb_get_maximum_request_length)(self.raw) } as usize
    }

    pub fn new_id(&self) -> Option<u32> {
        // SAFETY: the connection is open.
        Some(unsafe { (self.xcb.xcb_generate_id)(self.raw) }).filter(|&id| id != u32::MAX)
    }

    /// Queues a request, and returns its sequence number.
    fn send(&self, mut request: Request, has_reply: bool) -> Option<c_uint> {
        /// XCB may use this many entries before those that it is given.
        const SPARE: usize = 2;
        let part = |start: *const u8, iov_len| libc::iovec { iov_base: start.cast_mut().cast(), iov_len };
        let padding = [0; 3];
        let opcode = request.fields[0].to_ne_bytes()[0];
        let mut parts = [
            part(ptr::null(), 0),
            part(ptr::null(), 0),
            part(request.fields.as_mut_ptr().cast(), 4 * request.fields.len()),
            part(request.data.as_ptr(), request.data.len()),
            part(padding.as_ptr(), request.data.len().wrapping_neg() % 4),
        ];
        let description =
            Description { parts: parts.len() - SPARE, extension: ptr::null(), opcode, is_void: (!has_reply).into() };
        // SAFETY: the connection is open, the parts last for the call, and XCB writes only to the first.
        let sequence =
            unsafe { (self.xcb.xcb_send_request)(self.raw, CHECKED, parts.as_mut_ptr().add(SPARE), &description) };
        (sequence != 0).then_some(sequence)
    }

    /// Makes a request that has a reply. The result is `None` if it fails.
    pub fn ask(&self, request: Request) -> Option<Reply> {
        let sequence = self.send(request, true)?;
        // SAFETY: the connection is open. XCB has allocated the error or the reply, which gives its own length.
        unsafe {
            let mut error = ptr::null_mut();
            let reply = (self.xcb.xcb_wait_for_reply)(self.raw, sequence, &mut error);
            libc::free(error);
            let reply = NonNull::new(reply)?;
            let words = reply.add(4).cast::<u32>().read_unaligned();
            Some(Reply(NonNull::slice_from_raw_parts(reply, REPLY_HEADER + 4 * words as usize)))
        }
    }

    /// Makes a request that has no reply, and waits until it is carried out. The result is `None` if it fails.
    pub fn run(&self, request: Request) -> Option<()> {
        let sequence = self.send(request, false)?;
        // SAFETY: the connection is open, and XCB has allocated the error.
        let failed = unsafe {
            let error = (self.xcb.xcb_request_check)(self.raw, sequence);
            libc::free(error);
            !error.is_null()
        };
        (!failed && !self.is_broken()).then_some(())
    }

    /// Queues a request that has no reply, and forgets how it fares.
    pub fn post(&self, request: Request) {
        if let Some(sequence) = self.send(request, false) {
            // SAFETY: the connection is open.
            unsafe { (self.xcb.xcb_discard_reply)(self.raw, sequence) }
        }
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        if self.opener == Some(std::process::id()) {
            // SAFETY: we opened it, and nothing else refers to it.
            unsafe { (self.xcb.xcb_disconnect)(self.raw) }
        }
    }
}

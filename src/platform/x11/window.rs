//! Shows frames in an X window or pixmap, through shared memory where the server can attach it.

use std::ffi::{c_int, c_uint};
use std::ptr::{self, NonNull};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use once_cell::sync::Lazy;
use x11_dl::xlib::{self, GC, XImage};
use x11_dl::xshm::{XShmSegmentInfo, Xext};

use super::{Connection, Visual, XID};
use crate::gl::{Buffers, Window};
use crate::platform::client_buffer::ClientBuffer;
use image::{ClientFormat, ClientType, Image, Layout, Packed, Workers};

static XEXT: Lazy<Option<Xext>> = Lazy::new(|| Xext::open().ok());

impl Visual {
    /// The pixels as GL would name them, and their bits.
    pub(super) fn pixel_format(&self) -> Option<(ClientFormat, ClientType, c_int)> {
        let word = |bits| ClientType::Packed(Packed { bits, reversed: true });
        Some(match (self.depth, self.red_mask) {
            (24 | 32, 0xFF_0000) => (ClientFormat::Bgra, word([8; 4]), 32),
            (24 | 32, 0xFF) => (ClientFormat::Rgba, word([8; 4]), 32),
            (30, 0x3FF0_0000) => (ClientFormat::Bgra, word([10, 10, 10, 2]), 32),
            (16, 0xF800) => (ClientFormat::Rgb, ClientType::Packed(Packed::R5G6B5), 16),
            (15, 0x7C00) => (ClientFormat::Bgra, word([5, 5, 5, 1]), 16),
            _ => return None,
        })
    }
}

pub struct XWindow {
    connection: Arc<Connection>,
    drawable: XID,
    visual: Visual,
    /// A pixmap keeps its size and its contents. A window's contents are lost where it is covered, so ours count.
    is_pixmap: bool,
    frame: Option<Frame>,
}

impl XWindow {
    /// `None` if we cannot draw to the visual.
    pub fn new(connection: Arc<Connection>, drawable: XID, visual: Visual, is_pixmap: bool) -> Option<Self> {
        visual.pixel_format().map(|_| Self { connection, drawable, visual, is_pixmap, frame: None })
    }

    fn frame(&mut self, size: [usize; 2]) -> Option<&mut Frame> {
        if self.frame.as_ref().is_none_or(|frame| frame.buffer.size() != size) {
            self.frame = None;
            self.frame = Frame::new(self, size);
        }
        self.frame.as_mut()
    }
}

impl Window for XWindow {
    fn size(&mut self) -> Option<[usize; 2]> {
        if self.is_pixmap { None } else { Some(self.connection.geometry(self.drawable)?.size) }
    }

    fn load(&mut self, workers: Workers, front: &Image) {
        let (drawable, [width, height]) = (self.drawable, [front.width, front.height]);
        let Some(frame) = self.is_pixmap.then(|| self.frame([width, height])).flatten() else { return };
        let (width, height, all_planes) = (width as c_uint, height as c_uint, !0);
        // SAFETY: the connection is open, and the image has this size.
        let fetched = frame.connection.request(|x, display| unsafe {
            (x.XGetSubImage)(display, drawable, 0, 0, width, height, all_planes, xlib::ZPixmap, &mut frame.image, 0, 0)
        });
        if fetched.is_some() {
            frame.buffer.load(workers, front);
        }
    }

    fn show(&mut self, workers: Workers, buffers: &Buffers) {
        let (drawable, [width, height]) = (self.drawable, buffers.size().map(|side| side as c_uint));
        let Some(frame) = self.frame(buffers.size()) else { return };
        frame.buffer.show(workers, buffers);
        let Frame { connection, image, gc, memory, .. } = frame;
        // SAFETY: the connection is open, and the server has finished with the memory when `request` returns.
        connection.request(|x, display| unsafe {
            match memory {
                Memory::Shared(shm, _) => {
                    (shm.XShmPutImage)(display, drawable, *gc, image, 0, 0, 0, 0, width, height, 0)
                }
                Memory::Private(_) => (x.XPutImage)(display, drawable, *gc, image, 0, 0, 0, 0, width, height),
            }
        });
    }
}

/// A frame in the server's pixel format, with what it takes to send it.
struct Frame {
    connection: Arc<Connection>,
    memory: Memory,
    /// Both of these point into `memory`.
    buffer: ClientBuffer,
    image: XImage,
    gc: GC,
}

// SAFETY: the pointers are to memory that the frame owns.
unsafe impl Send for Frame {}

enum Memory {
    Shared(&'static Xext, Segment),
    Private(Vec<u32>),
}

impl Frame {
    fn new(window: &XWindow, [width, height]: [usize; 2]) -> Option<Self> {
        let connection = window.connection.clone();
        let (format, kind, bits_per_pixel) = window.visual.pixel_format()?;
        let row_words = (width * bits_per_pixel as usize).div_ceil(32);
        let layout = Layout::rows(format, kind, width, height, 4 * row_words)?.top_down();
        let mut memory = match share_memory(&connection, 4 * row_words * height) {
            Some(shared) => shared,
            None => Memory::Private(bytemuck::try_zeroed_vec(row_words * height).ok()?),
        };
        let (data, obdata) = match &mut memory {
            Memory::Shared(_, Segment(info)) => (info.shmaddr, ptr::from_mut(&mut **info).cast()),
            Memory::Private(words) => (words.as_mut_ptr().cast(), ptr::null_mut()),
        };
        let byte_order = if cfg!(target_endian = "little") { xlib::LSBFirst } else { xlib::MSBFirst };
        let mut image = XImage {
            width: width as c_int,
            height: height as c_int,
            format: xlib::ZPixmap,
            data,
            obdata,
            byte_order,
            bitmap_bit_order: byte_order,
            bitmap_unit: 32,
            bitmap_pad: 32,
            depth: window.visual.depth,
            bytes_per_line: 4 * row_words as c_int,
            bits_per_pixel,
            // SAFETY: the other fields are numbers and optional functions.
            ..unsafe { std::mem::zeroed() }
        };
        let buffer = ClientBuffer { pixels: NonNull::new(data.cast())?, layout };
        let mut gc = ptr::null_mut();
        // SAFETY: the connection is open, and the image describes its memory.
        let created = connection.request(|x, display| unsafe {
            (x.XInitImage)(&mut image);
            let mut values = xlib::XGCValues { graphics_exposures: xlib::False, ..std::mem::zeroed() };
            gc = (x.XCreateGC)(display, window.drawable, xlib::GCGraphicsExposures.into(), &mut values);
        });
        let frame = Self { connection, memory, buffer, image, gc };
        created.filter(|()| !gc.is_null()).map(|()| frame)
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        let mut gc = NonNull::new(self.gc);
        // SAFETY: the connection is open, and both were made on it.
        self.connection.request(|x, display| unsafe {
            gc.take().map(|gc| (x.XFreeGC)(display, gc.as_ptr()));
            if let Memory::Shared(shm, Segment(info)) = &mut self.memory {
                (shm.XShmDetach)(display, &mut **info);
            }
        });
        // SAFETY: the server has freed its side with the connection, and Xlib's is one block.
        gc.map(|gc| unsafe { (self.connection.xlib.XFree)(gc.as_ptr().cast()) });
    }
}

/// System V shared memory that this process has attached. Boxed, since an `XImage` points to it.
struct Segment(Box<XShmSegmentInfo>);

impl Drop for Segment {
    fn drop(&mut self) {
        // SAFETY: we attached it, and whatever pointed into it is gone.
        unsafe { libc::shmdt(self.0.shmaddr.cast()) };
    }
}

fn share_memory(connection: &Connection, bytes: usize) -> Option<Memory> {
    let shm = XEXT.as_ref().filter(|_| !connection.lacks_shared_memory.load(Ordering::Relaxed))?;
    // SAFETY: the segment is new and ours. Marked for removal, it lasts as long as someone has it attached, and Linux
    // still lets the server attach it.
    let mut segment = unsafe {
        let shmid = Some(libc::shmget(libc::IPC_PRIVATE, bytes, libc::IPC_CREAT | 0o600)).filter(|&id| id >= 0)?;
        let address = libc::shmat(shmid, ptr::null(), 0);
        libc::shmctl(shmid, libc::IPC_RMID, ptr::null_mut());
        let shmaddr = (address.addr() != usize::MAX).then_some(address.cast())?;
        Segment(Box::new(XShmSegmentInfo { shmseg: 0, shmid, shmaddr, readOnly: xlib::True }))
    };
    // SAFETY: the connection is open.
    let attached = connection.request(|_, display| unsafe {
        (shm.XShmQueryExtension)(display) != 0 && (shm.XShmAttach)(display, &mut *segment.0) != 0
    });
    connection.lacks_shared_memory.store(attached != Some(true), Ordering::Relaxed);
    (attached == Some(true)).then_some(Memory::Shared(shm, segment))
}

//! The `softgl*` interface. It can grow without breaking programs: the configuration carries its own size, zero is
//! every field's default, and settings are text.

use std::cell::RefCell;
use std::ffi::{CString, OsStr, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::ptr::{self, NonNull};
use std::sync::Arc;

use parking_lot::Mutex;

use super::client_buffer::{ClientBuffer, ClientWindow, config_with_bits, frame_size};
use super::context::{self, Client, Context, InUse};
use super::handles::{Handles, handle_of};
use super::request::{self, Api, ContextRequest};
use super::{c_string, capture, environment_settings};
use crate::capi;
use crate::gl::{self, Surface, SurfaceConfig};
use crate::settings::{Profile, Setting, Settings};
use image::{ClientFormat, ClientType, Encoding, Image, Layout, OutOfMemory};
use render::pipeline::MAX_SIZE;

/// Four bytes a pixel: red, green, blue, alpha.
pub const SOFTGL_FORMAT_RGBA8: u32 = 0;
/// Four bytes a pixel: blue, green, red, alpha.
pub const SOFTGL_FORMAT_BGRA8: u32 = 1;
/// Four floats a pixel: red, green, blue, alpha. Colours are not clamped.
pub const SOFTGL_FORMAT_RGBA32F: u32 = 2;

/// The first row in memory is the top one, as in image files. Without this it is the bottom one, as in OpenGL.
pub const SOFTGL_TOP_DOWN: u32 = 1;
/// A debug context in the sense of KHR_debug.
pub const SOFTGL_DEBUG_CONTEXT: u32 = 2;
/// The core profile, which lacks the deprecated features. It needs OpenGL 3.2 or later.
pub const SOFTGL_CORE_PROFILE: u32 = 4;
/// A forward-compatible context: one of the core profile that lacks wide lines too. It needs OpenGL 3.0 or later.
pub const SOFTGL_FORWARD_COMPATIBLE: u32 = 8;
/// OpenGL ES 1.1.
pub const SOFTGL_OPENGL_ES1: u32 = 16;
/// OpenGL ES 2.0, or 3.0 if the settings allow it.
pub const SOFTGL_OPENGL_ES2: u32 = 32;
/// OpenGL ES 3.0.
pub const SOFTGL_OPENGL_ES3: u32 = 64;

/// What to create. Set `size`, `width` and `height`; zero is the default of every other field.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SoftglConfig {
    /// `sizeof(SoftglConfig)`, so that later versions can add fields.
    pub size: usize,
    pub width: i32,
    pub height: i32,
    /// The caller's frame, which must last while the context uses it, or NULL for one of the context's own.
    pub pixels: *mut c_void,
    /// Bytes from one row of `pixels` to the next, or 0 for no padding.
    pub stride: usize,
    /// One of `SOFTGL_FORMAT_*`.
    pub format: u32,
    /// Any of `SOFTGL_TOP_DOWN`, `SOFTGL_DEBUG_CONTEXT`, `SOFTGL_CORE_PROFILE` and `SOFTGL_FORWARD_COMPATIBLE`. One of
    /// `SOFTGL_OPENGL_ES*` may stand in place of the last two.
    pub flags: u32,
    /// At least this many bits of depth, up to 24.
    pub depth_bits: i32,
    /// At least this many bits of stencil, up to 8.
    pub stencil_bits: i32,
    /// At least this many bits for each component of the accumulation buffer, up to 16.
    pub accum_bits: i32,
    /// At least this many samples a pixel, up to 4.
    pub samples: i32,
    /// A context whose textures, buffers and lists the new one shares, or NULL.
    pub share: *mut SoftglContext,
    /// Strings such as "aniso=nicest" or "max-texture-size=256", ending with NULL. They override the environment.
    pub settings: *const *const c_char,
}

/// A context with its frame.
pub struct SoftglContext {
    context: Context,
    settings: Settings,
    shape: Shape,
    frame: Mutex<Frame>,
}

impl Client for SoftglContext {
    fn context(&self) -> &Context {
        &self.context
    }
}

/// What stays the same when a frame is resized.
struct Shape {
    config: SurfaceConfig,
    format: ClientFormat,
    kind: ClientType,
    top_down: bool,
}

struct Frame {
    surface: Arc<Surface>,
    buffer: ClientBuffer,
    /// What `buffer` points into, unless that is the caller's.
    _own: Vec<u32>,
}

/// The reason for a failure.
struct Failure(String);

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Self("there is not enough memory for the frame".to_owned())
    }
}

impl From<InUse> for Failure {
    fn from(_: InUse) -> Self {
        Self("the context is current on another thread".to_owned())
    }
}

static CONTEXTS: Handles<SoftglContext> = Handles::new();

thread_local! {
    static FAILURE: RefCell<CString> = RefCell::default();
}

/// Runs an entry point, and keeps the reason if it fails.
fn entry<T: Copy>(failed: T, work: impl FnOnce() -> Result<T, Failure>) -> T {
    let outcome = capi::attempt(work).unwrap_or_else(|fault| Err(Failure(fault.to_string())));
    outcome.unwrap_or_else(|Failure(reason)| {
        let _ = FAILURE.try_with(|failure| failure.replace(CString::new(reason).unwrap_or_default()));
        failed
    })
}

fn find(handle: *mut SoftglContext) -> Result<Arc<SoftglContext>, Failure> {
    CONTEXTS.get(handle).ok_or_else(|| Failure(format!("{handle:p} is not a softgl context")))
}

impl SoftglConfig {
    /// Reads the caller's structure, which may come from an older or a newer header.
    ///
    /// # Safety
    /// `config` is null, or as long as its `size` says.
    unsafe fn read(config: *const Self) -> Result<Self, Failure> {
        const LARGEST_CREDIBLE: usize = 4096;
        if config.is_null() {
            return Err(Failure("the configuration is NULL".to_owned()));
        }
        // SAFETY: every version of the structure starts with its size.
        let size = unsafe { config.cast::<usize>().read() };
        if !(size_of::<Self>()..=LARGEST_CREDIBLE).contains(&size) {
            return Err(Failure(format!("size is {size}, but must be sizeof(SoftglConfig)")));
        }
        // SAFETY: the caller's promise.
        let (known, newer) = unsafe {
            (config.read(), std::slice::from_raw_parts(config.add(1).cast::<u8>(), size - size_of::<Self>()))
        };
        if newer.iter().any(|&byte| byte != 0) {
            return Err(Failure("the configuration sets fields that this version of softgl lacks".to_owned()));
        }
        Ok(known)
    }

    /// # Safety
    /// `self.settings` is as its documentation says.
    unsafe fn settings(&self) -> Result<Settings, Failure> {
        let mut choices = Vec::new();
        // SAFETY: the caller's promise; the loop ends at the null.
        while let Some(text) =
            (!self.settings.is_null()).then(|| unsafe { c_string(*self.settings.add(choices.len())) }).flatten()
        {
            let mut parts = text.splitn(2, |&byte| byte == b'=').map(OsStr::from_bytes);
            let setting = parts.next().and_then(OsStr::to_str).and_then(Setting::find);
            let choice = setting.zip(parts.next().map(OsStr::to_owned));
            choices.push(choice.ok_or_else(|| {
                Failure(format!("{:?} is not name=value with the name of a setting", OsStr::from_bytes(text)))
            })?);
        }
        let (mut settings, mut failure) = (environment_settings(), None);
        settings.choose(choices, |wrong| failure = Some(Failure(wrong.to_string())));
        failure.map_or(Ok(settings), Err)
    }

    /// Adds the API and profile that the flags ask for. The version stays the highest that the settings allow.
    fn with_profile(&self, settings: Settings) -> Result<Settings, Failure> {
        let kind = self.flags & !(SOFTGL_TOP_DOWN | SOFTGL_DEBUG_CONTEXT);
        let opengl_flags = SOFTGL_CORE_PROFILE | SOFTGL_FORWARD_COMPATIBLE;
        let es_flags = SOFTGL_OPENGL_ES1 | SOFTGL_OPENGL_ES2 | SOFTGL_OPENGL_ES3;
        let wrong = |fault| Failure(format!("flags is {:#x}, which {fault}", self.flags));
        let (api, version) = match kind {
            0 => (Api::OpenGl, (1, 0)),
            SOFTGL_FORWARD_COMPATIBLE => (Api::OpenGl, (3, 0)),
            SOFTGL_OPENGL_ES1 => (Api::OpenGlEs, (1, 1)),
            SOFTGL_OPENGL_ES2 => (Api::OpenGlEs, (2, 0)),
            SOFTGL_OPENGL_ES3 => (Api::OpenGlEs, (3, 0)),
            _ if kind & !opengl_flags == 0 => (Api::OpenGl, (3, 2)),
            _ if kind & !(opengl_flags | es_flags) == 0 => return Err(wrong("asks for two kinds of context")),
            _ => return Err(wrong("has unknown bits")),
        };
        let flags = if kind & SOFTGL_FORWARD_COMPATIBLE != 0 { ContextRequest::FORWARD_COMPATIBLE } else { 0 };
        let request = ContextRequest { api, version, flags, ..ContextRequest::DEFAULT };
        request.grant(settings).map_err(|refusal| Failure(refusal.reason))
    }

    fn shape(&self, settings: &Settings) -> Result<Shape, Failure> {
        for (name, value, most) in [
            ("depth_bits", self.depth_bits, 24),
            ("stencil_bits", self.stencil_bits, 8),
            ("accum_bits", self.accum_bits, 16),
            ("samples", self.samples, settings.limits.samples.clamp(1, Image::SAMPLES) as i32),
        ] {
            if !(0..=most).contains(&value) {
                return Err(Failure(format!("{name} is {value}, but must be 0 to {most}")));
            }
        }
        let (format, kind, encoding) = match self.format {
            SOFTGL_FORMAT_RGBA8 => (ClientFormat::Rgba, ClientType::U8, Encoding::Srgb8),
            SOFTGL_FORMAT_BGRA8 => (ClientFormat::Bgra, ClientType::U8, Encoding::Srgb8),
            SOFTGL_FORMAT_RGBA32F => (ClientFormat::Rgba, ClientType::F32, Encoding::Float),
            other => return Err(Failure(format!("format is {other}, but must be one of SOFTGL_FORMAT_*"))),
        };
        // OpenGL ES has no switch for the encoding, so a frame that is capable of it would always have it.
        let is_linear = encoding == Encoding::Srgb8 && matches!(settings.profile, Profile::Es1 | Profile::Es2);
        let encoding = if is_linear { Encoding::Unorm8 } else { encoding };
        let mut config = config_with_bits(self.depth_bits, self.stencil_bits, self.accum_bits);
        (config.color.encoding, config.multisample) = (encoding, self.samples > 1);
        Ok(Shape { config, format, kind, top_down: self.flags & SOFTGL_TOP_DOWN != 0 })
    }
}

impl Shape {
    /// # Safety
    /// `pixels` is null, or these rows for as long as a context has the frame. The frame's surface is bound only while
    /// the frame lasts.
    unsafe fn frame(
        &self,
        settings: &Settings,
        [width, height]: [i32; 2],
        pixels: *mut c_void,
        stride: usize,
    ) -> Result<Frame, Failure> {
        let size = frame_size(width, height)
            .ok_or_else(|| Failure(format!("the frame is {width}x{height}, but each side must be 1 to {MAX_SIZE}")))?;
        let row = size[0] * self.config.color.words() * size_of::<u32>();
        let stride = if stride == 0 { row } else { stride };
        let layout = Layout::rows(self.format, self.kind, size[0], size[1], stride).filter(|_| stride >= row);
        let layout =
            layout.ok_or_else(|| Failure(format!("stride is {stride}, which does not fit rows of {row} bytes")))?;

        let own_words = if pixels.is_null() { (stride * size[1]).div_ceil(size_of::<u32>()) } else { 0 };
        let mut own = bytemuck::try_zeroed_vec::<u32>(own_words).map_err(|()| OutOfMemory)?;
        let pixels = NonNull::new(pixels).unwrap_or(NonNull::from(own.as_mut_slice()).cast());
        // SAFETY: the caller's promise, or `own` is long enough and stays in the frame.
        let buffer = unsafe { ClientBuffer::new(pixels, if self.top_down { layout.top_down() } else { layout }) };
        Ok(Frame {
            surface: Surface::new(self.config, size, capture::watch(ClientWindow::new(buffer), settings))?,
            buffer,
            _own: own,
        })
    }
}

/// Creates a context, which is not yet current. On failure the result is NULL, and `softglGetFailure` says why.
///
/// # Safety
/// `config` is NULL or points to a configuration whose pointers are as documented.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn softglCreateContext(config: *const SoftglConfig) -> *mut SoftglContext {
    let create = || {
        // SAFETY: the caller's promise.
        let config = unsafe { SoftglConfig::read(config) }?;
        // SAFETY: the caller's promise.
        let settings = config.with_profile(unsafe { config.settings() }?)?;
        let share = (!config.share.is_null()).then(|| find(config.share)).transpose()?;
        let shape = config.shape(&settings)?;
        // SAFETY: the caller's promise; the frame stays in the context until `softglSetFrame` replaces it.
        let frame = unsafe { shape.frame(&settings, [config.width, config.height], config.pixels, config.stride) }?;
        let debug = config.flags & SOFTGL_DEBUG_CONTEXT != 0;
        let context = Context::new(&settings, shape.config, debug, share.as_deref().map(Client::context));
        Ok(CONTEXTS.insert(SoftglContext { context, settings, shape, frame: Mutex::new(frame) }))
    };
    entry(ptr::null_mut(), || {
        create().inspect_err(|Failure(reason)| request::explain_refusal("softglCreateContext", reason))
    })
}

/// Destroys a context, and does not touch its frame again. One that is current on another thread lasts, with its
/// frame, until that thread releases it. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn softglDestroyContext(context: *mut SoftglContext) {
    capi::guard((), || {
        if CONTEXTS.remove(context).is_some_and(|removed| removed.context.is_current_here()) {
            context::abandon();
        }
    });
}

/// Makes a context current on this thread, or none if it is NULL. The one that was current is flushed.
/// Fails if the context is current on another thread.
#[unsafe(no_mangle)]
pub extern "C" fn softglMakeCurrent(context: *mut SoftglContext) -> bool {
    entry(false, || {
        if context.is_null() {
            context::release();
        } else {
            let native = find(context)?;
            // From here on, no other thread can replace the frame.
            native.context.claim()?;
            let surface = native.frame.lock().surface.clone();
            context::make_current(native, Some([surface.clone(), surface]))?;
        }
        Ok(true)
    })
}

/// This thread's current context, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn softglGetCurrentContext() -> *mut SoftglContext {
    context::current::<SoftglContext>().map_or(ptr::null_mut(), |native| handle_of(&native))
}

/// Gives a context another frame, with arguments as in `SoftglConfig`. The old one is not written again, depth and
/// stencil start afresh, and the viewport stays. On failure nothing changes.
///
/// # Safety
/// `pixels` is NULL, or `height` rows that last while the context uses them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn softglSetFrame(
    context: *mut SoftglContext,
    width: i32,
    height: i32,
    pixels: *mut c_void,
    stride: usize,
) -> bool {
    entry(false, || {
        let native = find(context)?;
        // SAFETY: the caller's promise; the old frame is unbound before it is dropped.
        let frame = unsafe { native.shape.frame(&native.settings, [width, height], pixels, stride) }?;
        native.context.with(|gl| {
            if gl.surfaces.draw.is_some() {
                gl.bind_surfaces(Some(frame.surface.clone()), Some(frame.surface.clone()));
            }
            *native.frame.lock() = frame;
        })?;
        Ok(true)
    })
}

/// Finishes drawing, and returns the frame. A context's own frame lasts until `softglSetFrame` or its destruction,
/// and like the caller's it is brought up to date by `glFlush` and `glFinish`.
#[unsafe(no_mangle)]
pub extern "C" fn softglGetPixels(context: *mut SoftglContext) -> *mut c_void {
    entry(ptr::null_mut(), || {
        let native = find(context)?;
        native.context.with(gl::Context::present)?;
        Ok(native.frame.lock().buffer.pixels().as_ptr())
    })
}

/// Why the last `softgl*` call on this thread to fail did so, or "". The text lasts until another one fails.
#[unsafe(no_mangle)]
pub extern "C" fn softglGetFailure() -> *const c_char {
    FAILURE.try_with(|failure| failure.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// A function of any type.
pub type SoftglProc = Option<unsafe extern "C" fn()>;

/// The address of a `gl*` function, or NULL if the library lacks it.
///
/// # Safety
/// `name` is NULL or a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn softglGetProcAddress(name: *const c_char) -> SoftglProc {
    // SAFETY: the caller's promise.
    capi::look_up(unsafe { c_string(name) }?)
}

/// The library's version, such as "0.2.0".
#[unsafe(no_mangle)]
pub extern "C" fn softglGetVersion() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

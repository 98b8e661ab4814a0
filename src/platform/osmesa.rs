//! Mesa's off-screen interface, as `GL/osmesa.h` declares it and as programs have come to rely on it.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr::{self, NonNull};
use std::sync::Arc;

use parking_lot::Mutex;

use super::client_buffer::{ClientBuffer, ClientWindow, config_with_bits, frame_size};
use super::context::{self, Client, Context};
use super::handles::{Handles, handle_of};
use super::pbuffer::Unseen;
use super::request::{self, ContextRequest, Profile};
use super::vendor::functions;
use super::{attribute_pairs, c_string, capture, environment_settings, store};
use crate::capi;
use crate::gl::prelude::{GLboolean, GLenum, GLint, GLsizei, gl};
use crate::gl::{Buffers, Load, Surface, SurfaceConfig, Window};
use crate::settings::Settings;
use image::{Bookmark, Channels, ClientFormat, ClientType, Encoding, Format, Image, Layout, Packed, Workers};
use render::pipeline::MAX_SIZE;

pub const OSMESA_MAJOR_VERSION: c_int = 11;
pub const OSMESA_MINOR_VERSION: c_int = 2;
pub const OSMESA_PATCH_VERSION: c_int = 0;

pub const OSMESA_COLOR_INDEX: GLenum = 0x1900;
pub const OSMESA_RGBA: GLenum = 0x1908;
pub const OSMESA_BGRA: GLenum = 0x1;
pub const OSMESA_ARGB: GLenum = 0x2;
pub const OSMESA_RGB: GLenum = 0x1907;
pub const OSMESA_BGR: GLenum = 0x4;
pub const OSMESA_RGB_565: GLenum = 0x5;

pub const OSMESA_ROW_LENGTH: GLint = 0x10;
pub const OSMESA_Y_UP: GLint = 0x11;
pub const OSMESA_WIDTH: GLint = 0x20;
pub const OSMESA_HEIGHT: GLint = 0x21;
pub const OSMESA_FORMAT: GLint = 0x22;
pub const OSMESA_TYPE: GLint = 0x23;
pub const OSMESA_MAX_WIDTH: GLint = 0x24;
pub const OSMESA_MAX_HEIGHT: GLint = 0x25;

pub const OSMESA_DEPTH_BITS: GLint = 0x30;
pub const OSMESA_STENCIL_BITS: GLint = 0x31;
pub const OSMESA_ACCUM_BITS: GLint = 0x32;
pub const OSMESA_PROFILE: GLint = 0x33;
pub const OSMESA_CORE_PROFILE: GLint = 0x34;
pub const OSMESA_COMPAT_PROFILE: GLint = 0x35;
pub const OSMESA_CONTEXT_MAJOR_VERSION: GLint = 0x36;
pub const OSMESA_CONTEXT_MINOR_VERSION: GLint = 0x37;

pub type OSMesaContext = *mut osmesa_context;
pub type OSMESAproc = Option<unsafe extern "C" fn()>;

#[allow(non_camel_case_types, reason = "the tag that GL/osmesa.h uses")]
pub struct osmesa_context {
    context: Context,
    settings: Settings,
    format: GLenum,
    config: SurfaceConfig,
    state: Mutex<State>,
}

impl Client for osmesa_context {
    fn context(&self) -> &Context {
        &self.context
    }
}

#[derive(Default)]
struct State {
    binding: Option<Binding>,
    row_length: usize,
    top_down: bool,
}

struct Binding {
    surface: Arc<Surface>,
    kind: GLenum,
    output: Output,
}

/// The program's colour buffer, and a copy of the depth buffer once it has asked for one.
#[derive(Clone)]
struct Output {
    color: ClientBuffer,
    top_down: bool,
    depth: Option<Arc<Mutex<Vec<u32>>>>,
}

/// The window of an [`Output`].
struct OutputWindow {
    output: Output,
    color: ClientWindow,
    depth_bookmark: Mutex<Bookmark>,
}

impl Output {
    fn window(&self, settings: &Settings) -> Arc<dyn Window> {
        let color = ClientWindow::new(self.color);
        capture::watch(OutputWindow { output: self.clone(), color, depth_bookmark: Mutex::default() }, settings)
    }

    /// Copies the depths that have changed after the bookmark.
    fn copy_depth(&self, buffers: &Buffers, bookmark: &mut Bookmark) {
        let (Some(copy), Some(image)) = (&self.depth, &buffers.depth_stencil) else { return };
        let areas = image.changed_areas(bookmark);
        let (mut copy, pixels) = (copy.lock(), image.read());
        for area in areas {
            let [x, first_row] = area.corner();
            let [width, height] = area.size();
            for y in first_row..first_row + height {
                let row = &pixels.words[y * image.width + x..][..width];
                let start = x + image.width * if self.top_down { image.height - 1 - y } else { y };
                if image.format.encoding == Encoding::Unorm16 {
                    let shorts: &mut [u16] = bytemuck::cast_slice_mut(&mut copy);
                    shorts[start..].iter_mut().zip(row).for_each(|(short, &depth)| *short = depth as u16);
                } else {
                    copy[start..][..width].copy_from_slice(row);
                }
            }
        }
    }
}

impl Window for OutputWindow {
    fn load(&self, workers: Workers, front: &Image, reason: Load) -> bool {
        self.color.load(workers, front, reason)
    }

    fn show(&self, workers: Workers, buffers: &Buffers) {
        self.color.show(workers, buffers);
        self.output.copy_depth(buffers, &mut self.depth_bookmark.lock());
    }

    fn revision(&self, buffers: &Buffers) -> u64 {
        let depth = buffers.depth_stencil.as_ref().filter(|_| self.output.depth.is_some());
        buffers.front.revision() + depth.map_or(0, |depth| depth.revision())
    }
}

static CONTEXTS: Handles<osmesa_context> = Handles::new();

/// The order of a format's components, and how many there are.
fn components(format: GLenum) -> Option<(ClientFormat, usize)> {
    Some(match format {
        OSMESA_RGBA => (ClientFormat::Rgba, 4),
        OSMESA_BGRA => (ClientFormat::Bgra, 4),
        OSMESA_ARGB => (ClientFormat::Argb, 4),
        OSMESA_RGB | OSMESA_RGB_565 => (ClientFormat::Rgb, 3),
        OSMESA_BGR => (ClientFormat::Bgr, 3),
        _ => return None,
    })
}

impl State {
    /// The output to a buffer with the present row length and order, and the format that is drawn in for it.
    ///
    /// # Safety
    /// `pixels` holds those rows for as long as the output is that of this state's context.
    unsafe fn describe(
        &self,
        format: GLenum,
        kind: GLenum,
        pixels: NonNull<c_void>,
        size: [usize; 2],
    ) -> Option<(Output, Format)> {
        let (order, count) = components(format)?;
        let (client_type, encoding, pixel_bytes) = match (kind, format == OSMESA_RGB_565) {
            (gl::UNSIGNED_BYTE, false) => (ClientType::U8, Encoding::Srgb8, count),
            (gl::UNSIGNED_SHORT, false) => (ClientType::U16, Encoding::Unorm16, 2 * count),
            (gl::FLOAT, false) => (ClientType::F32, Encoding::Float, 4 * count),
            (gl::UNSIGNED_SHORT_5_6_5, true) => (ClientType::Packed(Packed::R5G6B5), Encoding::Unorm8, 2),
            _ => return None,
        };
        let layout = Layout::rows(order, client_type, size[0], size[1], self.row_length.max(size[0]) * pixel_bytes)?;
        // SAFETY: the caller's promise.
        let color = unsafe { ClientBuffer::new(pixels, if self.top_down { layout.top_down() } else { layout }) };
        let channels = if count == 4 { Channels::Rgba } else { Channels::Rgb };
        Some((Output { color, top_down: self.top_down, depth: None }, Format::new(channels, encoding)))
    }
}

impl osmesa_context {
    fn create(
        format: GLenum,
        config: SurfaceConfig,
        request: &ContextRequest,
        share: OSMesaContext,
    ) -> Result<OSMesaContext, String> {
        const FORMATS: &str = "OSMESA_RGBA, BGRA, ARGB, RGB, BGR and RGB_565";
        let settings = environment_settings();
        components(format)
            .ok_or_else(|| format!("the format {format:#x} was asked for, and softgl offers {FORMATS}"))?;
        let settings = request.grant(settings).map_err(|refusal| refusal.reason)?;
        let find_share = || CONTEXTS.get(share).ok_or_else(|| format!("{share:p} is not a context to share with"));
        let share = (!share.is_null()).then(find_share).transpose()?;
        let context = Context::new(&settings, config, false, share.as_deref().map(Client::context));
        Ok(CONTEXTS.insert(Self { context, settings, format, config, state: Mutex::default() }))
    }

    /// The surface for a buffer. One of the same size and type keeps the depth, stencil and accumulation buffers.
    ///
    /// # Safety
    /// `pixels` holds the frame for as long as it is bound.
    unsafe fn bind(&self, pixels: NonNull<c_void>, kind: GLenum, size: [usize; 2]) -> Option<Arc<Surface>> {
        let mut state = self.state.lock();
        // SAFETY: the caller's promise.
        let (output, color) = unsafe { state.describe(self.format, kind, pixels, size) }?;
        match &mut state.binding {
            Some(binding) if binding.kind == kind && binding.output.color.size() == size => {
                if self.redirect(binding, output) {
                    binding.surface.reload();
                }
            }
            other => {
                let window = output.window(&self.settings);
                let surface = Surface::new(SurfaceConfig { color, ..self.config }, size, window).ok()?;
                *other = Some(Binding { surface, kind, output });
            }
        }
        state.binding.as_ref().map(|binding| binding.surface.clone())
    }

    /// Sends the surface's frames to `output`, and says whether that is another place than before.
    fn redirect(&self, binding: &mut Binding, output: Output) -> bool {
        let moved = output.color != binding.output.color;
        if moved || output.depth.is_some() {
            binding.output = Output { depth: output.depth.or(binding.output.depth.take()), ..output };
            binding.surface.set_window(binding.output.window(&self.settings));
        }
        moved
    }

    /// The size, the bytes of a value, and the values.
    fn depth_buffer(&self) -> Option<([usize; 2], GLint, *mut c_void)> {
        let workers = self.context.with(|gl| {
            gl.renderer.flush();
            gl.workers()
        });
        let mut state = self.state.lock();
        let binding = state.binding.as_mut().filter(|_| self.config.depth_bits > 0)?;
        let buffers = binding.surface.buffers(workers.ok()?);
        if binding.output.depth.is_none() {
            let copy = bytemuck::try_zeroed_vec(buffers.width * buffers.height).ok()?;
            self.redirect(
                binding,
                Output {
                    color: binding.output.color,
                    top_down: binding.output.top_down,
                    depth: Some(Arc::new(Mutex::new(copy))),
                },
            );
        }
        binding.output.copy_depth(&buffers, &mut Bookmark::default());
        let values = binding.output.depth.as_ref()?.lock().as_mut_ptr().cast();
        Some((buffers.size(), if self.config.depth_bits == 16 { 2 } else { 4 }, values))
    }
}

/// Runs an entry point that creates a context, or says why not.
fn creation(function: &str, create: impl FnOnce() -> Result<OSMesaContext, String>) -> OSMesaContext {
    let explained = || create().inspect_err(|reason| request::explain_refusal(function, reason)).ok();
    capi::guard(None, explained).unwrap_or(ptr::null_mut())
}

/// Creates a context with 24 bits of depth and 8 of stencil. `OSMESA_COLOR_INDEX` gives NULL.
#[unsafe(no_mangle)]
pub extern "C" fn OSMesaCreateContext(format: GLenum, sharelist: OSMesaContext) -> OSMesaContext {
    OSMesaCreateContextExt(format, 24, 8, 0, sharelist)
}

/// Creates a context with the ancillary buffers for which bits are asked.
#[unsafe(no_mangle)]
pub extern "C" fn OSMesaCreateContextExt(
    format: GLenum,
    depth_bits: GLint,
    stencil_bits: GLint,
    accum_bits: GLint,
    sharelist: OSMesaContext,
) -> OSMesaContext {
    let config = config_with_bits(depth_bits, stencil_bits, accum_bits);
    creation("OSMesaCreateContext", || osmesa_context::create(format, config, &ContextRequest::DEFAULT, sharelist))
}

/// Creates a context from pairs that end with 0. A version or profile that the library lacks gives NULL.
///
/// # Safety
/// `attributes` is NULL or such a list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaCreateContextAttribs(
    attributes: *const c_int,
    sharelist: OSMesaContext,
) -> OSMesaContext {
    creation("OSMesaCreateContextAttribs", || {
        let mut format = OSMESA_RGBA;
        let mut request = ContextRequest { profile: Profile::COMPATIBILITY, ..ContextRequest::DEFAULT };
        let [mut depth, mut stencil, mut accum] = [0; 3];
        // SAFETY: the caller's promise.
        for (name, value) in unsafe { attribute_pairs(attributes, 0) } {
            match (name, value) {
                (OSMESA_FORMAT, 0..) => format = value as GLenum,
                (OSMESA_DEPTH_BITS, 0..) => depth = value,
                (OSMESA_STENCIL_BITS, 0..) => stencil = value,
                (OSMESA_ACCUM_BITS, 0..) => accum = value,
                (OSMESA_PROFILE, OSMESA_COMPAT_PROFILE) => request.profile = Profile::COMPATIBILITY,
                (OSMESA_PROFILE, OSMESA_CORE_PROFILE) => request.profile = Profile::CORE,
                (OSMESA_CONTEXT_MAJOR_VERSION, 1..) => request.version.0 = value,
                (OSMESA_CONTEXT_MINOR_VERSION, 0..) => request.version.1 = value,
                _ => return Err(request::unknown_attribute(name, value)),
            }
        }
        // Unlike GLX and EGL, OSMesa heeds the profile at any version, and the first with a core profile is 3.2.
        if request.profile == Profile::CORE {
            request.version = request.version.max((3, 2));
        }
        osmesa_context::create(format, config_with_bits(depth, stencil, accum), &request, sharelist)
    })
}

/// Destroys a context, and does not touch its buffer again.
#[unsafe(no_mangle)]
pub extern "C" fn OSMesaDestroyContext(context: OSMesaContext) {
    capi::guard((), || {
        let Some(osmesa) = CONTEXTS.remove(context) else { return };
        if let Some(binding) = &osmesa.state.lock().binding {
            binding.surface.set_window(Arc::new(Unseen));
        }
        if OSMesaGetCurrentContext() == context {
            context::abandon();
        }
    });
}

/// Makes a context current on a buffer, whose pixels are drawn over. The context's old buffer is not written again.
/// A NULL context with a NULL buffer leaves the thread with none.
///
/// # Safety
/// `buffer` is NULL, or holds the frame for as long as it is bound. One thread at a time uses the context.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaMakeCurrent(
    context: OSMesaContext,
    buffer: *mut c_void,
    kind: GLenum,
    width: GLsizei,
    height: GLsizei,
) -> GLboolean {
    let bind = || {
        if context.is_null() && buffer.is_null() {
            context::release();
            return Some(());
        }
        let osmesa = CONTEXTS.get(context)?;
        // SAFETY: the caller's promise.
        let surface = unsafe { osmesa.bind(NonNull::new(buffer)?, kind, frame_size(width, height)?) }?;
        // For most of its life OSMesa had no way to release a context, so programs move one without doing so.
        // SAFETY: the caller's promise.
        unsafe { osmesa.context.take_over() }.ok()?;
        context::make_current(osmesa, Some([surface.clone(), surface])).ok()
    };
    capi::guard(None, bind).is_some().into()
}

/// This thread's current context, or NULL.
#[unsafe(no_mangle)]
pub extern "C" fn OSMesaGetCurrentContext() -> OSMesaContext {
    context::current::<osmesa_context>().map_or(ptr::null_mut(), |osmesa| handle_of(&osmesa))
}

/// Sets `OSMESA_ROW_LENGTH` or `OSMESA_Y_UP` for the current context.
///
/// # Safety
/// The bound buffer holds rows of that length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaPixelStore(pname: GLint, value: GLint) {
    capi::guard((), || {
        let Some(osmesa) = context::current::<osmesa_context>() else { return };
        let mut state = osmesa.state.lock();
        match pname {
            OSMESA_ROW_LENGTH if value >= 0 => state.row_length = value as usize,
            OSMESA_Y_UP => state.top_down = value == 0,
            _ => return,
        }
        let Some(&Binding { kind, output: Output { color, .. }, .. }) = state.binding.as_ref() else { return };
        // SAFETY: the caller's promise.
        let described = unsafe { state.describe(osmesa.format, kind, color.pixels(), color.size()) };
        if let Some(((output, _), binding)) = described.zip(state.binding.as_mut()) {
            osmesa.redirect(binding, output);
        }
    });
}

/// Queries the current context's buffer. Without a context the answer is 0, except for the largest size.
///
/// # Safety
/// `value` is NULL or writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaGetIntegerv(pname: GLint, value: *mut GLint) {
    let osmesa = context::current::<osmesa_context>();
    let state = osmesa.as_ref().map(|osmesa| osmesa.state.lock());
    let binding = state.as_ref().and_then(|state| state.binding.as_ref());
    let answer = match pname {
        OSMESA_WIDTH => binding.map(|binding| binding.output.color.size()[0]),
        OSMESA_HEIGHT => binding.map(|binding| binding.output.color.size()[1]),
        OSMESA_FORMAT => osmesa.as_ref().map(|osmesa| osmesa.format as usize),
        OSMESA_TYPE => binding.map(|binding| binding.kind as usize),
        OSMESA_ROW_LENGTH => state.as_ref().map(|state| state.row_length),
        OSMESA_Y_UP => state.as_ref().map(|state| usize::from(!state.top_down)),
        OSMESA_MAX_WIDTH | OSMESA_MAX_HEIGHT => Some(MAX_SIZE),
        _ => return,
    };
    // SAFETY: the caller's promise.
    unsafe { store(value, answer.unwrap_or(0) as GLint) }
}

/// Gives the results of the two buffer queries: zeros where there is no such buffer.
///
/// # Safety
/// Each pointer is null or writable.
unsafe fn report_buffer(
    found: Option<([usize; 2], GLint, *mut c_void)>,
    integers: [*mut GLint; 3],
    buffer: *mut *mut c_void,
) -> GLboolean {
    let ([width, height], detail, values) = found.unwrap_or(([0; 2], 0, ptr::null_mut()));
    // SAFETY: the caller's promise.
    unsafe {
        integers
            .into_iter()
            .zip([width as GLint, height as GLint, detail])
            .for_each(|(place, value)| store(place, value));
        store(buffer, values);
    }
    found.is_some().into()
}

/// Gives the depth buffer, in the colour buffer's row order and without padding: 16 bits in two bytes, or 24 bits in
/// the low end of four. It lasts until a buffer of another size or type is bound, and `glFinish` keeps it current.
///
/// # Safety
/// Each pointer is NULL or writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaGetDepthBuffer(
    context: OSMesaContext,
    width: *mut GLint,
    height: *mut GLint,
    bytes_per_value: *mut GLint,
    buffer: *mut *mut c_void,
) -> GLboolean {
    let found = capi::guard(None, || CONTEXTS.get(context)?.depth_buffer());
    // SAFETY: the caller's promise.
    unsafe { report_buffer(found, [width, height, bytes_per_value], buffer) }
}

/// Gives the buffer that the context is bound to.
///
/// # Safety
/// Each pointer is NULL or writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaGetColorBuffer(
    context: OSMesaContext,
    width: *mut GLint,
    height: *mut GLint,
    format: *mut GLint,
    buffer: *mut *mut c_void,
) -> GLboolean {
    let found = CONTEXTS.get(context).and_then(|osmesa| {
        let color = osmesa.state.lock().binding.as_ref()?.output.color;
        Some((color.size(), osmesa.format as GLint, color.pixels().as_ptr()))
    });
    // SAFETY: the caller's promise.
    unsafe { report_buffer(found, [width, height, format], buffer) }
}

/// Clamps fragment colours in a float buffer too.
#[unsafe(no_mangle)]
pub extern "C" fn OSMesaColorClamp(enable: GLboolean) {
    let mode = if enable == 0 { gl::FIXED_ONLY_ARB } else { gl::TRUE };
    capi::guard(None, || context::with_current(|context| context.clamp_color(gl::CLAMP_FRAGMENT_COLOR_ARB, mode).ok()));
}

/// Has no effect: it names Gallium's filters, and Mesa too ignores a filter that it lacks.
#[unsafe(no_mangle)]
pub extern "C" fn OSMesaPostprocess(_context: OSMesaContext, _filter: *const c_char, _enable_value: c_uint) {}

/// The address of an `OSMesa*` or `gl*` function, or NULL if the library lacks it.
///
/// # Safety
/// `name` is NULL or a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn OSMesaGetProcAddress(name: *const c_char) -> OSMESAproc {
    // SAFETY: the caller's promise.
    let name = unsafe { c_string(name) }?;
    let own = functions!(name;
        OSMesaCreateContext, OSMesaCreateContextExt, OSMesaCreateContextAttribs, OSMesaDestroyContext,
        OSMesaMakeCurrent, OSMesaGetCurrentContext, OSMesaPixelStore, OSMesaGetIntegerv, OSMesaGetDepthBuffer,
        OSMesaGetColorBuffer, OSMesaColorClamp, OSMesaPostprocess, OSMesaGetProcAddress,
    );
    own.or_else(|| capi::look_up(name))
}

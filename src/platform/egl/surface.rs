//! Windows, pbuffers and pixmaps (EGL 3.5), and posting them (3.9).

use std::ffi::c_void;
use std::sync::Arc;

use parking_lot::Mutex;

use super::*;
use crate::gl::{Buffers, Surface, SurfaceConfig, Window};
use crate::platform::config::Config;
use crate::platform::pbuffer::pbuffer;
use crate::platform::x11::{XID, XWindow};
use crate::platform::{Attributes, attribute_pairs, capture, context as current, environment_settings};

pub struct EglSurface {
    pub surface: Arc<Surface>,
    pub config: Config,
    kind: Kind,
    pub render_buffer: i32,
    /// Only kept, since the back buffer always survives a swap.
    swap_behavior: Mutex<i32>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Window(XID),
    Pixmap(XID),
    Pbuffer { largest: bool },
}

type Handle = *mut EglSurface;

/// The attributes with which a surface is created.
struct Options {
    size: [usize; 2],
    largest: bool,
    render_buffer: i32,
}

impl Options {
    /// `surface_bit` says what kind of surface they are for.
    fn parse(surface_bit: i32, pairs: impl Attributes) -> Result<Self> {
        let render_buffer = if surface_bit == PIXMAP_BIT { SINGLE_BUFFER } else { BACK_BUFFER };
        let mut parsed = Self { size: [0; 2], largest: false, render_buffer };
        for (name, value) in pairs {
            let side = || usize::try_from(value).map_err(|_| Error::BadParameter);
            match (surface_bit, name, value) {
                (WINDOW_BIT, RENDER_BUFFER, BACK_BUFFER | SINGLE_BUFFER) => parsed.render_buffer = value,
                (PBUFFER_BIT, WIDTH, _) => parsed.size[0] = side()?,
                (PBUFFER_BIT, HEIGHT, _) => parsed.size[1] = side()?,
                (PBUFFER_BIT, LARGEST_PBUFFER, _) => parsed.largest = value != 0,
                // Only OpenGL ES binds a pbuffer as a texture, and only OpenVG minds the other two.
                (PBUFFER_BIT, TEXTURE_FORMAT | TEXTURE_TARGET, NO_TEXTURE) | (PBUFFER_BIT, MIPMAP_TEXTURE, 0) => {}
                (_, VG_COLORSPACE, VG_COLORSPACE_SRGB) | (_, VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_NONPRE) => {}
                (_, VG_COLORSPACE, VG_COLORSPACE_LINEAR) | (_, VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_PRE) => {
                    return Err(Error::BadMatch);
                }
                _ => return Err(Error::BadAttribute),
            }
        }
        Ok(parsed)
    }
}

impl Resources {
    pub fn surface(&self, handle: Handle) -> Result<Arc<EglSurface>> {
        self.surfaces.get(handle).ok_or(Error::BadSurface)
    }

    /// The program may have destroyed the window behind a surface.
    pub fn check_window(&self, surface: &EglSurface) -> Result {
        let (Kind::Window(window), Some((connection, _))) = (surface.kind, &self.x11) else { return Ok(()) };
        ensure(connection.geometry(window).is_some(), Error::BadNativeWindow)
    }

    /// A native window or pixmap, with its size.
    pub fn x_target(&self, id: XID, is_pixmap: bool) -> Result<(XWindow, [usize; 2])> {
        let missing = if is_pixmap { Error::BadNativePixmap } else { Error::BadNativeWindow };
        let (connection, usual) = self.x11.as_ref().ok_or(missing)?;
        let geometry = connection.geometry(id).ok_or(missing)?;
        let visual = match (connection.window_visual(id), is_pixmap) {
            (Some(visual), false) => Some(visual),
            (None, true) => connection.visuals(usual.screen).into_iter().find(|visual| visual.depth == geometry.depth),
            _ => return Err(missing),
        };
        let window = visual.and_then(|visual| XWindow::new(connection.clone(), id, visual, is_pixmap));
        Ok((window.ok_or(Error::BadMatch)?, geometry.size))
    }

    fn add_surface(&self, surface: Arc<Surface>, config: Config, kind: Kind, render_buffer: i32) -> Handle {
        self.surfaces.insert(EglSurface {
            surface,
            config,
            kind,
            render_buffer,
            swap_behavior: BUFFER_DESTROYED.into(),
        })
    }
}

/// # Safety
/// `attributes` is null or a list.
unsafe fn create_native(
    display: *mut Display,
    config: *mut c_void,
    id: XID,
    bit: i32,
    attributes: *const i32,
) -> Handle {
    handle_entry(|| {
        let resources = resources(display)?;
        let (window, size) = resources.x_target(id, bit == PIXMAP_BIT)?;
        let config = find_config(config)?;
        // SAFETY: the caller's promise.
        let Options { render_buffer, .. } = Options::parse(bit, unsafe { attribute_pairs(attributes, NONE) })?;
        let kind = if bit == PIXMAP_BIT { Kind::Pixmap(id) } else { Kind::Window(id) };
        ensure(resources.surfaces.find(|known| known.kind == kind).is_none(), Error::BadAlloc)?;
        let buffers = SurfaceConfig { double_buffered: render_buffer == BACK_BUFFER, ..config.buffers() };
        let surface = Surface::new(buffers, size, capture::watch(window, &environment_settings()))?;
        Ok(resources.add_surface(surface, config, kind, render_buffer))
    })
}

/// Defines the three ways to create a surface for a native window or pixmap. The last is EGL 1.5's, which libglvnd
/// offers whatever our version.
macro_rules! creators {
    ($bit:ident: $plain:ident, $platform:ident, $wide:ident) => {
        pub unsafe extern "C" fn $plain(
            display: *mut Display,
            config: *mut c_void,
            id: XID,
            list: *const i32,
        ) -> Handle {
            // SAFETY: see the EGL module.
            unsafe { create_native(display, config, id, $bit, list) }
        }

        pub unsafe extern "C" fn $platform(
            display: *mut Display,
            config: *mut c_void,
            id: *const XID,
            list: *const i32,
        ) -> Handle {
            // Off X11 the pointer means nothing, and is not followed.
            let is_x11 = resources(display).is_ok_and(|resources| resources.x11.is_some());
            // SAFETY: see the EGL module.
            unsafe { $plain(display, config, if is_x11 && !id.is_null() { *id } else { 0 }, list) }
        }

        pub unsafe extern "C" fn $wide(
            display: *mut Display,
            config: *mut c_void,
            id: *const XID,
            list: *const isize,
        ) -> Handle {
            // SAFETY: see the EGL module.
            unsafe {
                let pairs = attribute_pairs(list, NONE as isize);
                let narrow: Vec<_> =
                    pairs.flat_map(|(name, value)| [name as i32, value as i32]).chain([NONE]).collect();
                $platform(display, config, id, narrow.as_ptr())
            }
        }
    };
}

creators!(WINDOW_BIT: eglCreateWindowSurface, eglCreatePlatformWindowSurfaceEXT, eglCreatePlatformWindowSurface);
creators!(PIXMAP_BIT: eglCreatePixmapSurface, eglCreatePlatformPixmapSurfaceEXT, eglCreatePlatformPixmapSurface);

pub unsafe extern "C" fn eglCreatePbufferSurface(
    display: *mut Display,
    config: *mut c_void,
    attributes: *const i32,
) -> Handle {
    handle_entry(|| {
        let (resources, config) = (resources(display)?, find_config(config)?);
        // SAFETY: see the EGL module.
        let pairs = unsafe { attribute_pairs(attributes, NONE) };
        let Options { size, largest, render_buffer } = Options::parse(PBUFFER_BIT, pairs)?;
        let surface = pbuffer(SurfaceConfig { double_buffered: false, ..config.buffers() }, size, largest)?;
        Ok(resources.add_surface(surface, config, Kind::Pbuffer { largest }, render_buffer))
    })
}

/// The only kind of client buffer is OpenVG's.
pub extern "C" fn eglCreatePbufferFromClientBuffer(
    display: *mut Display,
    _kind: i32,
    _buffer: *mut c_void,
    _config: *mut c_void,
    _attributes: *const i32,
) -> Handle {
    handle_entry(|| resources(display).and(Err(Error::BadParameter)))
}

/// One that is current lasts until it no longer is.
pub extern "C" fn eglDestroySurface(display: *mut Display, handle: Handle) -> Boolean {
    boolean_entry(|| resources(display)?.surfaces.remove(handle).map(drop).ok_or(Error::BadSurface))
}

pub unsafe extern "C" fn eglQuerySurface(display: *mut Display, handle: Handle, name: i32, value: *mut i32) -> Boolean {
    boolean_entry(|| {
        let egl = resources(display)?.surface(handle)?;
        let found = match (name, egl.kind) {
            (WIDTH, _) => egl.surface.follow_window()[0] as i32,
            (HEIGHT, _) => egl.surface.follow_window()[1] as i32,
            (CONFIG_ID, _) => egl.config.id(),
            (RENDER_BUFFER, _) => egl.render_buffer,
            (SWAP_BEHAVIOR, _) => *egl.swap_behavior.lock(),
            (MULTISAMPLE_RESOLVE, _) => MULTISAMPLE_RESOLVE_DEFAULT,
            (HORIZONTAL_RESOLUTION | VERTICAL_RESOLUTION | PIXEL_ASPECT_RATIO, _) => UNKNOWN,
            (VG_COLORSPACE, _) => VG_COLORSPACE_SRGB,
            (VG_ALPHA_FORMAT, _) => VG_ALPHA_FORMAT_NONPRE,
            (LARGEST_PBUFFER, Kind::Pbuffer { largest }) => largest.into(),
            (TEXTURE_FORMAT | TEXTURE_TARGET, Kind::Pbuffer { .. }) => NO_TEXTURE,
            (MIPMAP_TEXTURE | MIPMAP_LEVEL, Kind::Pbuffer { .. }) => 0,
            // For other surfaces these leave the value as it is (3.5.6).
            (LARGEST_PBUFFER | TEXTURE_FORMAT | TEXTURE_TARGET | MIPMAP_TEXTURE | MIPMAP_LEVEL, _) => return Ok(()),
            _ => return Err(Error::BadAttribute),
        };
        // The query may have found the window resized.
        current::with_current(crate::gl::Context::refresh_surfaces);
        // SAFETY: see the EGL module.
        unsafe { answer(value, found) }
    })
}

pub extern "C" fn eglSurfaceAttrib(display: *mut Display, handle: Handle, name: i32, value: i32) -> Boolean {
    boolean_entry(|| {
        let egl = resources(display)?.surface(handle)?;
        match (name, value) {
            (SWAP_BEHAVIOR, BUFFER_PRESERVED | BUFFER_DESTROYED) => *egl.swap_behavior.lock() = value,
            (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_BOX) => return Err(Error::BadMatch),
            (SWAP_BEHAVIOR | MULTISAMPLE_RESOLVE | MIPMAP_LEVEL, _) => return Err(Error::BadParameter),
            _ => return Err(Error::BadAttribute),
        }
        Ok(())
    })
}

/// No configuration can be bound to a texture.
pub extern "C" fn eglBindTexImage(display: *mut Display, handle: Handle, _buffer: i32) -> Boolean {
    boolean_entry(|| resources(display)?.surface(handle).and(Err(Error::BadSurface)))
}

pub extern "C" fn eglReleaseTexImage(display: *mut Display, handle: Handle, buffer: i32) -> Boolean {
    eglBindTexImage(display, handle, buffer)
}

pub extern "C" fn eglSwapBuffers(display: *mut Display, handle: Handle) -> Boolean {
    boolean_entry(|| {
        let resources = resources(display)?;
        let egl = resources.surface(handle)?;
        ensure(current_draw_surface().is_some_and(|current| Arc::ptr_eq(&current, &egl)), Error::BadSurface)?;
        current::swap_buffers(&egl.surface);
        resources.check_window(&egl)
    })
}

pub extern "C" fn eglCopyBuffers(display: *mut Display, handle: Handle, pixmap: XID) -> Boolean {
    boolean_entry(|| {
        let resources = resources(display)?;
        let (egl, (mut target, size)) = (resources.surface(handle)?, resources.x_target(pixmap, true)?);
        let workers = current::finish_drawing();
        let buffers = egl.surface.buffers(workers);
        ensure(size == buffers.size(), Error::BadMatch)?;
        target.show(workers, &Buffers { front: buffers.back.clone(), ..buffers });
        Ok(())
    })
}

/// There is no retrace to wait for, and EGL has no way to ask for the interval.
pub extern "C" fn eglSwapInterval(display: *mut Display, _interval: i32) -> Boolean {
    boolean_entry(|| {
        resources(display)?;
        current::current::<EglContext>().ok_or(Error::BadContext)?;
        current_draw_surface().map(drop).ok_or(Error::BadSurface)
    })
}

//! Creating surfaces, asking about them (EGL 3.5), binding them as textures (3.6), and posting them (3.10).

use std::ffi::c_void;
use std::sync::Arc;

use crate::gl::{Buffers, PbufferBinding, Surface, Window};
use crate::platform::config::Config;
use crate::platform::egl::display::{Display, resources};
use crate::platform::egl::error::{Boolean, Error, Result, answer, boolean_entry, ensure, handle_entry};
use crate::platform::egl::resources::{EglContext, Resources, current_draw_surface};
use crate::platform::egl::surface::{EglSurface, Kind, Options};
use crate::platform::egl::tokens::*;
use crate::platform::handles::handle_of;
use crate::platform::pbuffer::pbuffer;
use crate::platform::x11::{self, DrawableKind, XID, XWindow};
use crate::platform::{attribute_pairs, capture, context as current, environment_settings};
use image::Encoding;
use render::pipeline::MAX_SIZE;

type Handle = *mut EglSurface;

impl Resources {
    /// A surface that is posted must be the current one (3.10.4).
    fn surface_to_post(&self, handle: Handle) -> Result<Arc<EglSurface>> {
        let egl = self.surface(handle)?;
        ensure(current_draw_surface().is_some_and(|current| Arc::ptr_eq(&current, &egl)), Error::BadSurface)?;
        Ok(egl)
    }

    fn x_window(&self, native: x11::Drawable) -> Result<XWindow> {
        self.x11.as_ref().and_then(|screen| XWindow::new(screen.connection.clone(), native)).ok_or(Error::BadMatch)
    }

    fn add_surface(&self, surface: Arc<Surface>, config: Config, kind: Kind, render_buffer: i32) -> Handle {
        let connection = self.x11.as_ref().map(|screen| screen.connection.clone());
        self.surfaces.insert(EglSurface::new(surface, config, kind, render_buffer, connection))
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
        let config = resources.config(config);
        // Off X11 the native object is at fault whatever else is (EGL_MESA_platform_surfaceless).
        if resources.x11.is_some() {
            config?;
        }
        let native =
            resources.native(id, if bit == PIXMAP_BIT { DrawableKind::Pixmap } else { DrawableKind::Window })?;
        // A window may have any visual, since programs use one with alpha under whichever configuration comes first.
        ensure(bit == WINDOW_BIT || config?.suits_pixmap(&native), Error::BadMatch)?;
        let window = resources.x_window(native)?;
        let config = config?.config;
        // SAFETY: the caller's promise.
        let options = Options::parse(bit, unsafe { attribute_pairs(attributes, NONE) })?;
        let kind = if bit == PIXMAP_BIT { Kind::Pixmap(id) } else { Kind::Window(id) };
        ensure(resources.surfaces.find(|known| known.kind == kind).is_none(), Error::BadAlloc)?;
        let surface =
            Surface::new(options.buffers(config), native.size, capture::watch(window, &environment_settings()))?;
        Ok(resources.add_surface(surface, config, kind, options.render_buffer))
    })
}

/// Defines the three ways to create a surface for a native window or pixmap. The last is EGL 1.5's.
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

/// The largest pbuffer for a texture keeps the aspect ratio that was asked for, and powers of two (3.5.2).
fn halved_to_fit(mut size: [usize; 2]) -> [usize; 2] {
    while size.iter().any(|&side| side > MAX_SIZE) {
        size = size.map(|side| side.div_ceil(2));
    }
    size
}

pub unsafe extern "C" fn eglCreatePbufferSurface(
    display: *mut Display,
    config: *mut c_void,
    attributes: *const i32,
) -> Handle {
    handle_entry(|| {
        let resources = resources(display)?;
        let config = resources.config(config)?.config;
        // SAFETY: see the EGL module.
        let pairs = unsafe { attribute_pairs(attributes, NONE) };
        let options @ Options { size, largest, mipmapped, texture_format, render_buffer, .. } =
            Options::parse(PBUFFER_BIT, pairs)?;
        let size = if largest && texture_format != NO_TEXTURE { halved_to_fit(size) } else { size };
        let surface = pbuffer(Surface::unswapped, options.buffers(config), size, largest)?;
        Ok(resources.add_surface(surface, config, Kind::Pbuffer { largest, mipmapped, texture_format }, render_buffer))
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
            (WIDTH, _) => egl.surface.size()[0] as i32,
            (HEIGHT, _) => egl.surface.size()[1] as i32,
            (CONFIG_ID, _) => egl.config.id(),
            (RENDER_BUFFER, _) => egl.render_buffer,
            (SWAP_BEHAVIOR, _) => *egl.swap_behavior.lock(),
            (MULTISAMPLE_RESOLVE, _) => MULTISAMPLE_RESOLVE_DEFAULT,
            (HORIZONTAL_RESOLUTION | VERTICAL_RESOLUTION | PIXEL_ASPECT_RATIO, _) => UNKNOWN,
            (GL_COLORSPACE, _) if egl.surface.config.color.encoding == Encoding::Srgb8 => GL_COLORSPACE_SRGB,
            (GL_COLORSPACE, _) => GL_COLORSPACE_LINEAR,
            (VG_COLORSPACE, _) => VG_COLORSPACE_SRGB,
            (VG_ALPHA_FORMAT, _) => VG_ALPHA_FORMAT_NONPRE,
            (LARGEST_PBUFFER, Kind::Pbuffer { largest, .. }) => largest.into(),
            (TEXTURE_FORMAT, Kind::Pbuffer { texture_format, .. }) => texture_format,
            (TEXTURE_TARGET, Kind::Pbuffer { texture_format: NO_TEXTURE, .. }) => NO_TEXTURE,
            (TEXTURE_TARGET, Kind::Pbuffer { .. }) => TEXTURE_2D,
            (MIPMAP_TEXTURE, Kind::Pbuffer { mipmapped, .. }) => mipmapped.into(),
            (MIPMAP_LEVEL, Kind::Pbuffer { .. }) => *egl.mipmap_level.lock(),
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
            (MIPMAP_LEVEL, _) => *egl.mipmap_level.lock() = value,
            (SWAP_BEHAVIOR | MULTISAMPLE_RESOLVE, _) => return Err(Error::BadParameter),
            _ => return Err(Error::BadAttribute),
        }
        Ok(())
    })
}

/// A pbuffer that can be bound as a texture, and the format that it has there.
fn texture_source(display: *mut Display, handle: Handle, buffer: i32) -> Result<(Arc<EglSurface>, i32)> {
    let egl = resources(display)?.surface(handle)?;
    let Kind::Pbuffer { texture_format, .. } = egl.kind else { return Err(Error::BadSurface) };
    ensure(buffer == BACK_BUFFER, Error::BadParameter)?;
    ensure(texture_format != NO_TEXTURE, Error::BadMatch)?;
    Ok((egl, texture_format))
}

/// Without a current context it does nothing (3.6.1).
pub extern "C" fn eglBindTexImage(display: *mut Display, handle: Handle, buffer: i32) -> Boolean {
    boolean_entry(|| {
        let (egl, format) = texture_source(display, handle, buffer)?;
        ensure(!egl.texture.lock().as_ref().is_some_and(PbufferBinding::holds), Error::BadAccess)?;
        let bound = current::with_current(|gl| gl.bind_pbuffer(&egl.surface, format == TEXTURE_RGBA));
        *egl.texture.lock() = bound.transpose().map_err(|_| Error::BadMatch)?;
        Ok(())
    })
}

pub extern "C" fn eglReleaseTexImage(display: *mut Display, handle: Handle, buffer: i32) -> Boolean {
    boolean_entry(|| {
        let (egl, _) = texture_source(display, handle, buffer)?;
        let binding = egl.texture.lock().take();
        if let Some(binding) = binding {
            binding.release();
        }
        Ok(())
    })
}

pub extern "C" fn eglSwapBuffers(display: *mut Display, handle: Handle) -> Boolean {
    boolean_entry(|| {
        let egl = resources(display)?.surface_to_post(handle)?;
        current::swap_buffers(&egl.surface);
        ensure(!egl.is_gone(), Error::BadNativeWindow)
    })
}

pub extern "C" fn eglCopyBuffers(display: *mut Display, handle: Handle, pixmap: XID) -> Boolean {
    boolean_entry(|| {
        let resources = resources(display)?;
        resources.surface(handle)?;
        let pixmap = resources.native(pixmap, DrawableKind::Pixmap)?;
        let egl = resources.surface_to_post(handle)?;
        let target = resources.x_window(pixmap)?;
        let workers = current::finish_drawing();
        let buffers = egl.surface.buffers(workers);
        current::flush();
        ensure(pixmap.size == buffers.size(), Error::BadMatch)?;
        target.show(workers, &Buffers { front: buffers.back.clone(), ..buffers });
        Ok(())
    })
}

/// There is no retrace to wait for, and EGL has no way to ask for the interval.
pub extern "C" fn eglSwapInterval(display: *mut Display, _interval: i32) -> Boolean {
    boolean_entry(|| {
        let resources = resources(display)?;
        let egl = current::current::<EglContext>().ok_or(Error::BadContext)?;
        ensure(egl.belongs_to(&resources), Error::BadContext)?;
        let surface = current_draw_surface().ok_or(Error::BadSurface)?;
        resources.surface(handle_of(&surface)).map(drop)
    })
}

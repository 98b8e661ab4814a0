//! Windows, pbuffers and pixmaps (EGL 3.5).

use std::sync::Arc;

use super::error::{Error, Result, ensure};
use super::tokens::*;
use crate::capi::this_thread;
use crate::gl::{PbufferBinding, Surface, SurfaceConfig};
use crate::platform::Attributes;
use crate::platform::config::Config;
use crate::platform::context::finish_drawing;
use crate::platform::x11::{Connection, XID};
use image::{Encoding, Format};
use system::ProcessMutex;

pub struct EglSurface {
    pub surface: Arc<Surface>,
    pub config: Config,
    pub kind: Kind,
    pub render_buffer: i32,
    /// Only kept, since the back buffer always survives a swap.
    pub swap_behavior: ProcessMutex<i32>,
    /// Only kept: a pbuffer has one level.
    pub mipmap_level: ProcessMutex<i32>,
    pub texture: ProcessMutex<Option<PbufferBinding>>,
    connection: Option<Arc<Connection>>,
    /// The thread of each [`Hold`].
    holders: ProcessMutex<Vec<usize>>,
}

impl EglSurface {
    pub fn new(
        surface: Arc<Surface>,
        config: Config,
        kind: Kind,
        render_buffer: i32,
        connection: Option<Arc<Connection>>,
    ) -> Self {
        Self {
            surface,
            config,
            kind,
            render_buffer,
            swap_behavior: ProcessMutex::new(BUFFER_DESTROYED),
            mipmap_level: ProcessMutex::new(0),
            texture: ProcessMutex::default(),
            connection,
            holders: ProcessMutex::default(),
        }
    }

    /// Whether the program has destroyed the window behind it.
    pub fn is_gone(&self) -> bool {
        match (self.kind, &self.connection) {
            (Kind::Window(window), Some(connection)) => connection.size(window).is_none(),
            _ => false,
        }
    }

    pub fn is_pixmap(&self) -> bool {
        matches!(self.kind, Kind::Pixmap(_))
    }
}

/// Keeps a surface alive, and other threads off it, while it is current (3.7.3).
pub struct Hold(pub Arc<EglSurface>);

impl Hold {
    pub fn new(surface: Arc<EglSurface>) -> Result<Self> {
        let mut holders = surface.holders.lock();
        ensure(holders.iter().all(|&holder| holder == this_thread()), Error::BadAccess)?;
        holders.push(this_thread());
        drop(holders);
        Ok(Self(surface))
    }
}

impl Drop for Hold {
    fn drop(&mut self) {
        let EglSurface { surface, texture, holders, .. } = &*self.0;
        let binding = texture.lock().take();
        if let Some(mut binding) = binding {
            binding.catch_up(surface, finish_drawing());
            *texture.lock() = Some(binding);
        }
        holders.lock().pop();
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Window(XID),
    Pixmap(XID),
    Pbuffer { largest: bool, mipmapped: bool, texture_format: i32 },
}

/// The attributes with which a surface is created.
pub struct Options {
    pub size: [usize; 2],
    pub largest: bool,
    pub mipmapped: bool,
    pub texture_format: i32,
    pub render_buffer: i32,
    encoding: Encoding,
}

impl Options {
    /// The buffers of a configuration, in the colour space that was asked for.
    pub fn buffers(&self, config: Config) -> SurfaceConfig {
        let buffers = config.buffers();
        SurfaceConfig {
            color: Format::new(buffers.color.channels, self.encoding),
            double_buffered: self.render_buffer == BACK_BUFFER,
            ..buffers
        }
    }

    /// `surface_bit` says what kind of surface they are for.
    pub fn parse(surface_bit: i32, pairs: impl Attributes) -> Result<Self> {
        let render_buffer = if surface_bit == PIXMAP_BIT { SINGLE_BUFFER } else { BACK_BUFFER };
        let mut parsed = Self {
            size: [0; 2],
            largest: false,
            mipmapped: false,
            texture_format: NO_TEXTURE,
            render_buffer,
            encoding: Encoding::Unorm8,
        };
        let mut texture_target = NO_TEXTURE;
        for (name, value) in pairs {
            let side = || usize::try_from(value).map_err(|_| Error::BadParameter);
            match (surface_bit, name, value) {
                (WINDOW_BIT, RENDER_BUFFER, BACK_BUFFER | SINGLE_BUFFER) => parsed.render_buffer = value,
                (PBUFFER_BIT, WIDTH, _) => parsed.size[0] = side()?,
                (PBUFFER_BIT, HEIGHT, _) => parsed.size[1] = side()?,
                (PBUFFER_BIT, LARGEST_PBUFFER, _) => parsed.largest = value != 0,
                (PBUFFER_BIT, TEXTURE_FORMAT, NO_TEXTURE | TEXTURE_RGB | TEXTURE_RGBA) => parsed.texture_format = value,
                (PBUFFER_BIT, TEXTURE_TARGET, NO_TEXTURE | TEXTURE_2D) => texture_target = value,
                (PBUFFER_BIT, MIPMAP_TEXTURE, _) => parsed.mipmapped = value != 0,
                (_, GL_COLORSPACE, GL_COLORSPACE_LINEAR) => parsed.encoding = Encoding::Unorm8,
                (_, GL_COLORSPACE, GL_COLORSPACE_SRGB) => parsed.encoding = Encoding::Srgb8,
                // Only OpenVG minds these two.
                (_, VG_COLORSPACE, VG_COLORSPACE_SRGB) | (_, VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_NONPRE) => {}
                (_, VG_COLORSPACE, VG_COLORSPACE_LINEAR) | (_, VG_ALPHA_FORMAT, VG_ALPHA_FORMAT_PRE) => {
                    return Err(Error::BadMatch);
                }
                _ => return Err(Error::BadAttribute),
            }
        }
        // A format needs a target, and the reverse.
        ensure((parsed.texture_format == NO_TEXTURE) == (texture_target == NO_TEXTURE), Error::BadMatch)?;
        Ok(parsed)
    }
}

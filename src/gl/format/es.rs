//! Which formats OpenGL ES takes for an upload, a copy, a read and an attachment. Sections are those of 3.0.

use super::es_table::{ES_FORMATS, EsFormat};
use super::{COMPRESSED, InternalFormat, Size};
use crate::gl::prelude::{Context, Error, Feature, GLenum, Name, Result, bail, ensure, error, gl};
use image::{Channels, Class, Compression, Encoding, Format};

const COLOR_SIZES: [Size; 4] = [Size::Red, Size::Green, Size::Blue, Size::Alpha];

impl EsFormat {
    /// The row that a format came from. A compressed format has none.
    fn of(format: &InternalFormat) -> Option<&'static Self> {
        ES_FORMATS.iter().find(|row| std::ptr::eq(&row.internal, format))
    }

    fn takes(&self, format: GLenum, kind: GLenum) -> bool {
        self.pixel_format == format && self.pixel_types.contains(&kind)
    }
}

impl InternalFormat {
    /// The `internalformat` that gave it, which in OpenGL ES may differ from the effective one.
    pub(crate) fn asked_token(&self) -> GLenum {
        EsFormat::of(self).map_or(self.token, |row| row.asked)
    }
}

/// Whether a colour buffer has every component that a texture needs (table 3.16).
fn has_components(buffer: Format, texture: Format) -> bool {
    let needs_red = matches!(texture.channels, Channels::Luminance | Channels::LuminanceAlpha);
    let is_needed = |size: Size| size.of(texture) > 0 || (size == Size::Red && needs_red);
    COLOR_SIZES.into_iter().all(|size| size.of(buffer) > 0 || !is_needed(size))
}

/// The pairs that `glReadPixels` always takes for a kind of colour buffer (4.3.2).
fn readable_pairs(buffer: Format) -> &'static [(GLenum, GLenum)] {
    const BYTES: (GLenum, GLenum) = (gl::RGBA, gl::UNSIGNED_BYTE);
    match (buffer.class(), buffer.encoding) {
        (_, Encoding::Unorm1010102) => &[BYTES, (gl::RGBA, gl::UNSIGNED_INT_2_10_10_10_REV)],
        (_, Encoding::Unorm16) => &[BYTES, (gl::RGBA, gl::UNSIGNED_SHORT)],
        (Class::Unorm | Class::Snorm, _) => &[BYTES],
        (Class::Float, _) => &[(gl::RGBA, gl::FLOAT)],
        (Class::Uint, _) => &[(gl::RGBA_INTEGER, gl::UNSIGNED_INT)],
        (Class::Int, _) => &[(gl::RGBA_INTEGER, gl::INT)],
    }
}

/// The types of EXT_read_format_bgra.
const BGRA_TYPES: [GLenum; 3] = [gl::UNSIGNED_BYTE, gl::UNSIGNED_SHORT_4_4_4_4_REV, gl::UNSIGNED_SHORT_1_5_5_5_REV];

impl Context {
    /// The rows that this context's textures can have.
    fn es_texture_formats(&self) -> impl Iterator<Item = &'static EsFormat> + Clone {
        ES_FORMATS.iter().filter(|row| self.has(row.textures) && self.knows(row.asked))
    }

    /// A sized or a compressed format.
    pub(super) fn es_internal_format(&self, token: GLenum) -> Option<&'static InternalFormat> {
        // EXT_texture_format_BGRA8888 lists both of its names among the sized formats.
        let token = if token == gl::BGRA { gl::BGRA8_EXT } else { token };
        let mut sized = self.es_texture_formats().map(|row| &row.internal).filter(|format| format.sized);
        let compressed = || COMPRESSED.iter().find(|format| format.token == token && self.knows(token));
        sized.find(|format| format.token == token).or_else(compressed)
    }

    pub(super) fn es_renderbuffer_format(&self, token: GLenum) -> Option<&'static InternalFormat> {
        // EXT_texture_format_BGRA8888 lets its one unsized name stand for a renderbuffer too.
        let is_named = |row: &&EsFormat| row.asked == token && (row.internal.sized || token == gl::BGRA);
        let row = ES_FORMATS.iter().find(is_named)?;
        (self.has(row.attachments) && self.knows(token)).then_some(&row.internal)
    }

    pub(super) fn es_renders_to(&self, format: &InternalFormat) -> bool {
        EsFormat::of(format).is_some_and(|row| self.has(row.attachments))
    }

    /// Refuses a format or a type that no texture takes.
    pub(crate) fn check_es_pixel_tokens(&self, format: GLenum, kind: GLenum) -> Result {
        if !self.es_texture_formats().any(|row| row.pixel_format == format) {
            return Err(Error::bad_enum("format", format));
        }
        if !self.es_texture_formats().any(|row| row.pixel_types.contains(&kind)) {
            return Err(Error::bad_enum("type", kind));
        }
        Ok(())
    }

    /// The format that `glTexImage*` defines (3.8.3).
    pub(crate) fn es_upload_format(
        &self,
        asked: GLenum,
        format: GLenum,
        kind: GLenum,
    ) -> Result<&'static InternalFormat> {
        if let Some(compressed) = self.es_encoded_format(asked) {
            return self.check_es_texels_to_encode(compressed, format, kind).map(|()| compressed);
        }
        let mut rows = self.es_texture_formats().filter(|row| row.asked == asked).peekable();
        let is_known = rows.peek().is_some();
        ensure!(is_known, INVALID_VALUE, "internalformat is {}, which this context's textures lack", Name(asked));
        self.check_es_pixel_tokens(format, kind)?;
        let mut row = rows.clone().find(|row| row.takes(format, kind));
        // In OpenGL ES 1.1 the type has no part in the format, so the levels of a texture may differ in it (its 3.7.9).
        if row.is_some() && self.has(Feature::ES_1) {
            row = rows.peek().copied();
        }
        row.map(|row| &row.internal).ok_or_else(|| {
            let types = rows.clone().flat_map(|row| row.pixel_types).map(|&kind| Name(kind).to_string());
            let types = types.collect::<Vec<_>>().join(" or ");
            let wanted = Name(rows.next().expect("there is a row").pixel_format);
            let (format, kind) = (Name(format), Name(kind));
            error!(INVALID_OPERATION, "{} takes {wanted} with {types}, not {format} with {kind}", Name(asked))
        })
    }

    /// A compressed format that takes texels too, as EXT_texture_compression_s3tc has it and the extension for DXT1 not.
    fn es_encoded_format(&self, token: GLenum) -> Option<&'static InternalFormat> {
        let is_s3tc = |format: &&InternalFormat| format.compression.is_some_and(Compression::is_s3tc);
        self.es_internal_format(token).filter(is_s3tc).filter(|_| self.has(Feature::EXT_texture_compression_s3tc))
    }

    fn check_es_texels_to_encode(&self, image: &InternalFormat, format: GLenum, kind: GLenum) -> Result {
        self.check_es_pixel_tokens(format, kind)?;
        let is_taken = matches!(format, gl::RGB | gl::RGBA);
        ensure!(is_taken, INVALID_OPERATION, "{} takes GL_RGB or GL_RGBA, not {}", Name(image.token), Name(format));
        self.es_upload_format(format, format, kind).map(drop)
    }

    /// Whether `glTexSubImage*` may give these pixels to an image (3.8.5).
    pub(crate) fn check_es_sub_image(&self, image: &InternalFormat, format: GLenum, kind: GLenum) -> Result {
        if self.es_encoded_format(image.token).is_some() {
            return self.check_es_texels_to_encode(image, format, kind);
        }
        let Some(row) = EsFormat::of(image) else {
            bail!(INVALID_OPERATION, "the image is {}, which takes only compressed data", Name(image.token))
        };
        self.es_upload_format(row.asked, format, kind).map(drop)
    }

    /// The row that `glCopyTexImage2D` names, of which only the base format counts if it is unsized.
    pub(crate) fn es_copy_format(&self, asked: GLenum) -> Result<&'static InternalFormat> {
        let row = self.es_texture_formats().find(|row| row.asked == asked);
        row.map(|row| &row.internal).ok_or_else(|| Error::bad_enum("internalformat", asked))
    }

    /// The format that `glCopyTexImage2D` defines from a colour buffer (3.8.5).
    pub(crate) fn es_copied_format(
        &self,
        named: &'static InternalFormat,
        buffer: Format,
    ) -> Result<&'static InternalFormat> {
        let name = Name(named.token);
        if named.sized {
            let differs = |size: Size| ![0, size.of(buffer)].contains(&size.of(named.format));
            let is_same = !COLOR_SIZES.into_iter().any(differs);
            ensure!(is_same, INVALID_OPERATION, "the components of {name} differ in size from the read buffer's");
            return Ok(named);
        }
        let asked = EsFormat::of(named).expect("the format is from the table").asked;
        let is_like_buffer = |row: &&EsFormat| row.asked == asked && row.internal.format.encoding == buffer.encoding;
        let row = self.es_texture_formats().find(is_like_buffer);
        row.map(|row| &row.internal)
            .ok_or_else(|| error!(INVALID_OPERATION, "no size of {} is like that of the read buffer", Name(asked)))
    }

    /// Whether a colour buffer may be copied to an image (3.8.5).
    pub(crate) fn check_es_copy(&self, buffer: Format, image: &InternalFormat) -> Result {
        let name = Name(image.token);
        let format = image.format;
        let is_copyable = format.channels.has_color() && format.encoding != Encoding::SharedExponent;
        ensure!(is_copyable && image.compression.is_none(), INVALID_OPERATION, "nothing can be copied to {name}");
        ensure!(has_components(buffer, format), INVALID_OPERATION, "the read buffer lacks a component of {name}");
        let is_same_class = buffer.class() == format.class();
        ensure!(is_same_class, INVALID_OPERATION, "the read buffer holds another kind of number than {name}");
        let is_same_encoding = (buffer.encoding == Encoding::Srgb8) == (format.encoding == Encoding::Srgb8);
        ensure!(is_same_encoding, INVALID_OPERATION, "only one of the read buffer and {name} is sRGB");
        Ok(())
    }

    /// Refuses a format or a type that is none of those for colours.
    pub(crate) fn check_es_read_tokens(&self, format: GLenum, kind: GLenum) -> Result {
        let reads_bgra = self.has(Feature::EXT_read_format_bgra);
        let mut colors = self.es_texture_formats().filter(|row| row.internal.format.channels.has_color());
        if !(colors.clone().any(|row| row.pixel_format == format) || (reads_bgra && format == gl::BGRA)) {
            return Err(Error::bad_enum("format", format));
        }
        let is_of_buffers = kind == gl::FLOAT && self.has(Feature::EXT_color_buffer_half_float);
        let is_of_bgra = reads_bgra && BGRA_TYPES.contains(&kind);
        if !(colors.any(|row| row.pixel_types.contains(&kind)) || is_of_buffers || is_of_bgra) {
            return Err(Error::bad_enum("type", kind));
        }
        Ok(())
    }

    /// Whether `glReadPixels` gives a colour buffer in this format and type (4.3.2).
    pub(crate) fn check_es_read(&self, buffer: Format, format: GLenum, kind: GLenum) -> Result {
        let pairs = readable_pairs(buffer);
        let is_bgra = format == gl::BGRA && BGRA_TYPES.contains(&kind) && buffer.class() == Class::Unorm;
        let is_readable = pairs.contains(&(format, kind)) || (is_bgra && self.has(Feature::EXT_read_format_bgra));
        ensure!(
            is_readable,
            INVALID_OPERATION,
            "the read buffer cannot be read as {} with {}: use {} with {}",
            Name(format),
            Name(kind),
            Name(pairs[0].0),
            Name(pairs[0].1)
        );
        Ok(())
    }
}

//! The internal formats of textures and renderbuffers (tables 3.15 to 3.17), and how each is stored.
//!
//! A request for up to 8 bits gets 8, and one for more gets 16 unless it names a packed format. The generic compressed formats are stored
//! uncompressed, which the specification allows and which is both smaller and better here, since a compressed level
//! is sampled from a decoded copy.

mod es;
mod es_table;

use crate::gl::prelude::{Context, Feature, GLenum, gl};
use image::{Channels, Class, Compression, Encoding, Format};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct InternalFormat {
    pub token: GLenum,
    pub format: Format,
    pub compression: Option<Compression>,
    pub generic_compressed: bool,
    /// Whether the token names a resolution, as immutable storage demands.
    pub sized: bool,
}

/// A component whose resolution can be queried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Red,
    Green,
    Blue,
    Alpha,
    Luminance,
    Intensity,
    Depth,
    Stencil,
}

/// A row is the storage, its unsized tokens, `|` and its sized tokens.
macro_rules! formats {
    ($($channels:ident $encoding:ident: $($base:ident)* | $($sized:ident)*;)*) => {
        &[$(
            $(InternalFormat::plain(gl::$base, Channels::$channels, Encoding::$encoding, false),)*
            $(InternalFormat::plain(gl::$sized, Channels::$channels, Encoding::$encoding, true),)*
        )*]
    };
}

/// The first row of a storage format is the one that a compressed format falls back on.
static PLAIN: &[InternalFormat] = formats! {
    Rgba Unorm8: RGBA | RGBA8 RGBA2 RGBA4 RGB5_A1;
    Rgb Unorm8: RGB | RGB8 R3_G3_B2 RGB4 RGB5 RGB565;
    Rg Unorm8: RG | RG8;
    Red Unorm8: RED | R8;
    Alpha Unorm8: ALPHA | ALPHA8 ALPHA4;
    Luminance Unorm8: LUMINANCE | LUMINANCE8 LUMINANCE4;
    LuminanceAlpha Unorm8: LUMINANCE_ALPHA | LUMINANCE8_ALPHA8 LUMINANCE4_ALPHA4 LUMINANCE6_ALPHA2;
    Intensity Unorm8: INTENSITY | INTENSITY8 INTENSITY4;

    Rgba Srgb8: SRGB_ALPHA | SRGB8_ALPHA8;
    Rgb Srgb8: SRGB | SRGB8;
    Luminance Srgb8: SLUMINANCE | SLUMINANCE8;
    LuminanceAlpha Srgb8: SLUMINANCE_ALPHA | SLUMINANCE8_ALPHA8;

    Rgba Unorm16: | RGBA16 RGBA12;
    Rgb Unorm16: | RGB16 RGB12 RGB10;
    Rg Unorm16: | RG16;
    Red Unorm16: | R16;
    Alpha Unorm16: | ALPHA16 ALPHA12;
    Luminance Unorm16: | LUMINANCE16 LUMINANCE12;
    LuminanceAlpha Unorm16: | LUMINANCE16_ALPHA16 LUMINANCE12_ALPHA12 LUMINANCE12_ALPHA4;
    Intensity Unorm16: | INTENSITY16 INTENSITY12;

    Rgba Half: | RGBA16F_ARB;
    Rgb Half: | RGB16F_ARB;
    Rg Half: | RG16F;
    Red Half: | R16F;
    Alpha Half: | ALPHA16F_ARB;
    Luminance Half: | LUMINANCE16F_ARB;
    LuminanceAlpha Half: | LUMINANCE_ALPHA16F_ARB;
    Intensity Half: | INTENSITY16F_ARB;

    Rgba Float: | RGBA32F_ARB;
    Rgb Float: | RGB32F_ARB;
    Rg Float: | RG32F;
    Red Float: | R32F;
    Alpha Float: | ALPHA32F_ARB;
    Luminance Float: | LUMINANCE32F_ARB;
    LuminanceAlpha Float: | LUMINANCE_ALPHA32F_ARB;
    Intensity Float: | INTENSITY32F_ARB;

    Rgba Snorm8: RGBA_SNORM | RGBA8_SNORM;
    Rgb Snorm8: RGB_SNORM | RGB8_SNORM;
    Rg Snorm8: RG_SNORM | RG8_SNORM;
    Red Snorm8: RED_SNORM | R8_SNORM;
    Alpha Snorm8: ALPHA_SNORM | ALPHA8_SNORM;
    Luminance Snorm8: LUMINANCE_SNORM | LUMINANCE8_SNORM;
    LuminanceAlpha Snorm8: LUMINANCE_ALPHA_SNORM | LUMINANCE8_ALPHA8_SNORM;
    Intensity Snorm8: INTENSITY_SNORM | INTENSITY8_SNORM;

    Rgba Snorm16: | RGBA16_SNORM;
    Rgb Snorm16: | RGB16_SNORM;
    Rg Snorm16: | RG16_SNORM;
    Red Snorm16: | R16_SNORM;
    Alpha Snorm16: | ALPHA16_SNORM;
    Luminance Snorm16: | LUMINANCE16_SNORM;
    LuminanceAlpha Snorm16: | LUMINANCE16_ALPHA16_SNORM;
    Intensity Snorm16: | INTENSITY16_SNORM;

    Rgba Uint8: | RGBA8UI;
    Rgb Uint8: | RGB8UI;
    Rg Uint8: | RG8UI;
    Red Uint8: | R8UI;
    Alpha Uint8: | ALPHA8UI_EXT;
    Luminance Uint8: | LUMINANCE8UI_EXT;
    LuminanceAlpha Uint8: | LUMINANCE_ALPHA8UI_EXT;
    Intensity Uint8: | INTENSITY8UI_EXT;

    Rgba Uint16: | RGBA16UI;
    Rgb Uint16: | RGB16UI;
    Rg Uint16: | RG16UI;
    Red Uint16: | R16UI;
    Alpha Uint16: | ALPHA16UI_EXT;
    Luminance Uint16: | LUMINANCE16UI_EXT;
    LuminanceAlpha Uint16: | LUMINANCE_ALPHA16UI_EXT;
    Intensity Uint16: | INTENSITY16UI_EXT;

    Rgba Uint32: | RGBA32UI;
    Rgb Uint32: | RGB32UI;
    Rg Uint32: | RG32UI;
    Red Uint32: | R32UI;
    Alpha Uint32: | ALPHA32UI_EXT;
    Luminance Uint32: | LUMINANCE32UI_EXT;
    LuminanceAlpha Uint32: | LUMINANCE_ALPHA32UI_EXT;
    Intensity Uint32: | INTENSITY32UI_EXT;

    Rgba Int8: | RGBA8I;
    Rgb Int8: | RGB8I;
    Rg Int8: | RG8I;
    Red Int8: | R8I;
    Alpha Int8: | ALPHA8I_EXT;
    Luminance Int8: | LUMINANCE8I_EXT;
    LuminanceAlpha Int8: | LUMINANCE_ALPHA8I_EXT;
    Intensity Int8: | INTENSITY8I_EXT;

    Rgba Int16: | RGBA16I;
    Rgb Int16: | RGB16I;
    Rg Int16: | RG16I;
    Red Int16: | R16I;
    Alpha Int16: | ALPHA16I_EXT;
    Luminance Int16: | LUMINANCE16I_EXT;
    LuminanceAlpha Int16: | LUMINANCE_ALPHA16I_EXT;
    Intensity Int16: | INTENSITY16I_EXT;

    Rgba Int32: | RGBA32I;
    Rgb Int32: | RGB32I;
    Rg Int32: | RG32I;
    Red Int32: | R32I;
    Alpha Int32: | ALPHA32I_EXT;
    Luminance Int32: | LUMINANCE32I_EXT;
    LuminanceAlpha Int32: | LUMINANCE_ALPHA32I_EXT;
    Intensity Int32: | INTENSITY32I_EXT;

    Rgba Unorm1010102: | RGB10_A2;
    Rgba Uint1010102: | RGB10_A2UI;
    Rgb Float111110: | R11F_G11F_B10F;
    Rgb SharedExponent: | RGB9_E5;

    Depth Unorm16: | DEPTH_COMPONENT16;
    Depth Unorm24: DEPTH_COMPONENT | DEPTH_COMPONENT24 DEPTH_COMPONENT32;
    Depth Float: | DEPTH_COMPONENT32F;
    DepthStencil Unorm24: DEPTH_STENCIL | DEPTH24_STENCIL8;
    DepthStencil Float: | DEPTH32F_STENCIL8;
    Stencil Unorm8: STENCIL_INDEX | STENCIL_INDEX8 STENCIL_INDEX1 STENCIL_INDEX4 STENCIL_INDEX16;
};

/// The numbers of components that OpenGL 1.0 took for a format.
static COUNTS: [InternalFormat; 4] = [
    InternalFormat::plain(1, Channels::Luminance, Encoding::Unorm8, false),
    InternalFormat::plain(2, Channels::LuminanceAlpha, Encoding::Unorm8, false),
    InternalFormat::plain(3, Channels::Rgb, Encoding::Unorm8, false),
    InternalFormat::plain(4, Channels::Rgba, Encoding::Unorm8, false),
];

static COMPRESSED: &[InternalFormat] = {
    use Channels::{Alpha, Intensity, Luminance, LuminanceAlpha, Red, Rg, Rgb, Rgba};
    use Encoding::{Snorm8, Snorm16, Srgb8, Unorm8, Unorm16};
    const fn row(
        token: GLenum,
        channels: Channels,
        encoding: Encoding,
        compression: Option<Compression>,
    ) -> InternalFormat {
        let format = Format::new(channels, encoding);
        let sized = compression.is_some();
        InternalFormat { token, format, compression, generic_compressed: !sized, sized }
    }
    &[
        row(gl::COMPRESSED_RGB_S3TC_DXT1_EXT, Rgb, Unorm8, Some(Compression::Dxt1Rgb)),
        row(gl::COMPRESSED_RGBA_S3TC_DXT1_EXT, Rgba, Unorm8, Some(Compression::Dxt1Rgba)),
        row(gl::COMPRESSED_RGBA_S3TC_DXT3_EXT, Rgba, Unorm8, Some(Compression::Dxt3)),
        row(gl::COMPRESSED_RGBA_S3TC_DXT5_EXT, Rgba, Unorm8, Some(Compression::Dxt5)),
        row(gl::COMPRESSED_SRGB_S3TC_DXT1_EXT, Rgb, Srgb8, Some(Compression::Dxt1Rgb)),
        row(gl::COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, Rgba, Srgb8, Some(Compression::Dxt1Rgba)),
        row(gl::COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, Rgba, Srgb8, Some(Compression::Dxt3)),
        row(gl::COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, Rgba, Srgb8, Some(Compression::Dxt5)),
        row(gl::COMPRESSED_RED_RGTC1, Red, Unorm8, Some(Compression::Rgtc1)),
        row(gl::COMPRESSED_SIGNED_RED_RGTC1, Red, Snorm8, Some(Compression::Rgtc1)),
        row(gl::COMPRESSED_RG_RGTC2, Rg, Unorm8, Some(Compression::Rgtc2)),
        row(gl::COMPRESSED_SIGNED_RG_RGTC2, Rg, Snorm8, Some(Compression::Rgtc2)),
        row(gl::ETC1_RGB8_OES, Rgb, Unorm8, Some(Compression::Etc2Rgb)),
        row(gl::COMPRESSED_RGB8_ETC2, Rgb, Unorm8, Some(Compression::Etc2Rgb)),
        row(gl::COMPRESSED_SRGB8_ETC2, Rgb, Srgb8, Some(Compression::Etc2Rgb)),
        row(gl::COMPRESSED_RGB8_PUNCHTHROUGH_ALPHA1_ETC2, Rgba, Unorm8, Some(Compression::Etc2Punchthrough)),
        row(gl::COMPRESSED_SRGB8_PUNCHTHROUGH_ALPHA1_ETC2, Rgba, Srgb8, Some(Compression::Etc2Punchthrough)),
        row(gl::COMPRESSED_RGBA8_ETC2_EAC, Rgba, Unorm8, Some(Compression::Etc2Rgba)),
        row(gl::COMPRESSED_SRGB8_ALPHA8_ETC2_EAC, Rgba, Srgb8, Some(Compression::Etc2Rgba)),
        row(gl::COMPRESSED_R11_EAC, Red, Unorm16, Some(Compression::EacR)),
        row(gl::COMPRESSED_SIGNED_R11_EAC, Red, Snorm16, Some(Compression::EacR)),
        row(gl::COMPRESSED_RG11_EAC, Rg, Unorm16, Some(Compression::EacRg)),
        row(gl::COMPRESSED_SIGNED_RG11_EAC, Rg, Snorm16, Some(Compression::EacRg)),
        row(gl::COMPRESSED_RGBA, Rgba, Unorm8, None),
        row(gl::COMPRESSED_RGB, Rgb, Unorm8, None),
        row(gl::COMPRESSED_RG, Rg, Unorm8, None),
        row(gl::COMPRESSED_RED, Red, Unorm8, None),
        row(gl::COMPRESSED_ALPHA, Alpha, Unorm8, None),
        row(gl::COMPRESSED_LUMINANCE, Luminance, Unorm8, None),
        row(gl::COMPRESSED_LUMINANCE_ALPHA, LuminanceAlpha, Unorm8, None),
        row(gl::COMPRESSED_INTENSITY, Intensity, Unorm8, None),
        row(gl::COMPRESSED_SRGB_ALPHA, Rgba, Srgb8, None),
        row(gl::COMPRESSED_SRGB, Rgb, Srgb8, None),
        row(gl::COMPRESSED_SLUMINANCE, Luminance, Srgb8, None),
        row(gl::COMPRESSED_SLUMINANCE_ALPHA, LuminanceAlpha, Srgb8, None),
    ]
};

impl Size {
    /// The resolution of this component in a storage format, or 0 if it has none.
    pub fn of(self, format: Format) -> u32 {
        use Channels::{Alpha, Intensity, Luminance, LuminanceAlpha, Red, Rg, Rgb, Rgba};
        let channels = format.channels;
        let present = match self {
            Self::Red => matches!(channels, Red | Rg | Rgb | Rgba),
            Self::Green => matches!(channels, Rg | Rgb | Rgba),
            Self::Blue => matches!(channels, Rgb | Rgba),
            Self::Alpha => matches!(channels, Alpha | LuminanceAlpha | Rgba),
            Self::Luminance => matches!(channels, Luminance | LuminanceAlpha),
            Self::Intensity => channels == Intensity,
            Self::Depth => channels.has_depth(),
            Self::Stencil => return if channels.has_stencil() { 8 } else { 0 },
        };
        let component = match self {
            Self::Green => 1,
            Self::Blue => 2,
            Self::Alpha => 3,
            _ => 0,
        };
        if present { format.encoding.bits()[component].into() } else { 0 }
    }
}

impl InternalFormat {
    pub(super) const fn plain(token: GLenum, channels: Channels, encoding: Encoding, sized: bool) -> Self {
        Self { token, format: Format::new(channels, encoding), compression: None, generic_compressed: false, sized }
    }

    /// The format that a buffer texture has at first.
    pub fn first_of_buffers(is_core: bool) -> &'static Self {
        let token = if is_core { gl::R8 } else { gl::LUMINANCE8 };
        PLAIN.iter().find(|plain| plain.token == token).expect("both are in the table")
    }

    /// Whether the base format is one of those that the core profile lacks.
    fn is_legacy(&self) -> bool {
        use Channels::{Alpha, Intensity, Luminance, LuminanceAlpha};
        matches!(self.format.channels, Alpha | Luminance | LuminanceAlpha | Intensity)
    }

    /// Whether texels can be stored in this format other than as blocks.
    pub fn takes_texels(&self) -> bool {
        self.compression.is_none_or(Compression::has_encoder)
    }

    /// The base internal format.
    pub fn base(&self) -> GLenum {
        match self.format.channels {
            Channels::Alpha => gl::ALPHA,
            Channels::Luminance => gl::LUMINANCE,
            Channels::LuminanceAlpha => gl::LUMINANCE_ALPHA,
            Channels::Intensity => gl::INTENSITY,
            Channels::Red => gl::RED,
            Channels::Rg => gl::RG,
            Channels::Rgb => gl::RGB,
            Channels::Rgba => gl::RGBA,
            Channels::Depth => gl::DEPTH_COMPONENT,
            Channels::DepthStencil => gl::DEPTH_STENCIL,
            Channels::Stencil => gl::STENCIL_INDEX,
        }
    }

    /// The resolution of a component. For a compressed format, that of an uncompressed one of like quality (6.1.3).
    pub fn bits(&self, size: Size) -> u32 {
        let bits = size.of(self.format);
        match self.compression {
            Some(Compression::Dxt1Rgba | Compression::Etc2Punchthrough) if size == Size::Alpha => 1,
            Some(Compression::EacR | Compression::EacRg) => bits.min(11),
            Some(compression) if compression.is_s3tc() => bits.min(4),
            _ => bits,
        }
    }

    /// The kind of number that a component is, or `NONE`.
    pub fn component_type(&self, size: Size) -> GLenum {
        match self.format.class() {
            _ if self.bits(size) == 0 => gl::NONE,
            Class::Unorm => gl::UNSIGNED_NORMALIZED,
            Class::Snorm => gl::SIGNED_NORMALIZED,
            Class::Float => gl::FLOAT,
            Class::Uint => gl::UNSIGNED_INT,
            Class::Int => gl::INT,
        }
    }

    /// The value of `TEXTURE_INTERNAL_FORMAT`, which is never a generic compressed format (3.8.1).
    pub fn reported(&self) -> GLenum {
        if self.generic_compressed { self.base() } else { self.token }
    }

    /// The format that stands in for a compressed one.
    pub fn uncompressed(&self) -> &Self {
        PLAIN.iter().find(|plain| plain.format == self.format).expect("every storage format has a plain row")
    }
}

impl Context {
    /// An internal format that textures can have in this context.
    pub(crate) fn internal_format(&self, token: GLenum) -> Option<&'static InternalFormat> {
        if self.is_es() {
            return self.es_internal_format(token);
        }
        let mut formats = COUNTS.iter().chain(PLAIN).chain(COMPRESSED);
        let found = formats.find(|format| format.token == token).filter(|format| self.offers(format))?;
        let Format { channels, encoding } = found.format;
        let as_texture = match channels {
            Channels::Stencil => {
                matches!(token, gl::STENCIL_INDEX | gl::STENCIL_INDEX8) && self.has(Feature::ARB_texture_stencil8)
            }
            Channels::Depth | Channels::DepthStencil => self.has(Feature::VERSION_1_4 | Feature::ARB_depth_texture),
            _ if matches!(encoding, Encoding::Half | Encoding::Float) => {
                self.has(Feature::VERSION_3_0 | Feature::ARB_texture_float)
            }
            _ => true,
        };
        as_texture.then_some(found)
    }

    /// The tokens of all specific compressed formats that this context has.
    pub(crate) fn compressed_formats(&self) -> impl Iterator<Item = GLenum> {
        let specific = COMPRESSED.iter().filter(|format| format.compression.is_some()).map(|format| format.token);
        specific.filter(|&token| self.internal_format(token).is_some())
    }

    /// An internal format that buffer textures can have in this context (OpenGL 3.3, table 3.22).
    pub(crate) fn buffer_texture_format(&self, token: GLenum) -> Option<&'static InternalFormat> {
        let found = self.internal_format(token)?;
        let Format { channels, encoding } = found.format;
        let is_exact = PLAIN.iter().find(|plain| plain.sized && plain.format == found.format) == Some(found);
        let is_listed = match encoding.bits() {
            _ if encoding == Encoding::Srgb8 || found.format.class() == Class::Snorm => false,
            [32, ..] if channels == Channels::Rgb => self.has(Feature::ARB_texture_buffer_object_rgb32),
            [8 | 16 | 32, ..] => channels.has_color() && channels != Channels::Rgb,
            _ => false,
        };
        (is_exact && is_listed).then_some(found)
    }

    /// An internal format that renderbuffers can have in this context. EXT_texture_shared_exponent lets them have its
    /// format, though no framebuffer is complete with it.
    pub(crate) fn renderbuffer_format(&self, token: GLenum) -> Option<&'static InternalFormat> {
        if self.is_es() {
            return self.es_renderbuffer_format(token);
        }
        let found = PLAIN.iter().find(|format| format.token == token).filter(|format| self.offers(format))?;
        (self.renders_to(found) || token == gl::RGB9_E5).then_some(found)
    }

    /// Whether the format is colour-, depth- or stencil-renderable (ARB_framebuffer_object, 4.4.4).
    pub(crate) fn renders_to(&self, format: &InternalFormat) -> bool {
        if self.is_es() {
            return self.es_renders_to(format);
        }
        format.compression.is_none()
            && format.format.encoding != Encoding::SharedExponent
            && (!format.is_legacy() || self.has(Feature::FRAMEBUFFER_OBJECTS))
    }

    /// Some formats have a token that older versions use for something else, or need two extensions.
    fn offers(&self, format: &InternalFormat) -> bool {
        let rg = matches!(format.format.channels, Channels::Red | Channels::Rg);
        let is_count = format.token <= 4;
        let is_removed = self.is_core() && (is_count || format.is_legacy());
        (is_count || self.knows(format.token))
            && !is_removed
            && (!rg || self.has(Feature::VERSION_3_0 | Feature::ARB_texture_rg))
            && (!format.compression.is_some_and(Compression::is_s3tc)
                || self.has(Feature::EXT_texture_compression_s3tc))
    }
}

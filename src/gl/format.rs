//! The internal formats of textures and renderbuffers (tables 3.15 to 3.17), and how each is stored.
//!
//! A request for up to 8 bits gets 8, and one for more gets 16. The generic compressed formats are stored
//! uncompressed, which the specification allows and which is both smaller and better here, since a compressed level
//! is sampled from a decoded copy.

use crate::gl::prelude::{Context, Feature, GLenum, gl};
use image::{Channels, Encoding, Format, S3tc};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct InternalFormat {
    pub token: GLenum,
    pub format: Format,
    pub s3tc: Option<S3tc>,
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
    Rgb Unorm8: RGB | RGB8 R3_G3_B2 RGB4 RGB5;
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

    Rgba Unorm16: | RGBA16 RGBA12 RGB10_A2;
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
    use Encoding::{Srgb8, Unorm8};
    const fn row(token: GLenum, channels: Channels, encoding: Encoding, s3tc: Option<S3tc>) -> InternalFormat {
        let format = Format::new(channels, encoding);
        InternalFormat { token, format, s3tc, generic_compressed: s3tc.is_none(), sized: s3tc.is_some() }
    }
    &[
        row(gl::COMPRESSED_RGB_S3TC_DXT1_EXT, Rgb, Unorm8, Some(S3tc::Dxt1Rgb)),
        row(gl::COMPRESSED_RGBA_S3TC_DXT1_EXT, Rgba, Unorm8, Some(S3tc::Dxt1Rgba)),
        row(gl::COMPRESSED_RGBA_S3TC_DXT3_EXT, Rgba, Unorm8, Some(S3tc::Dxt3)),
        row(gl::COMPRESSED_RGBA_S3TC_DXT5_EXT, Rgba, Unorm8, Some(S3tc::Dxt5)),
        row(gl::COMPRESSED_SRGB_S3TC_DXT1_EXT, Rgb, Srgb8, Some(S3tc::Dxt1Rgb)),
        row(gl::COMPRESSED_SRGB_ALPHA_S3TC_DXT1_EXT, Rgba, Srgb8, Some(S3tc::Dxt1Rgba)),
        row(gl::COMPRESSED_SRGB_ALPHA_S3TC_DXT3_EXT, Rgba, Srgb8, Some(S3tc::Dxt3)),
        row(gl::COMPRESSED_SRGB_ALPHA_S3TC_DXT5_EXT, Rgba, Srgb8, Some(S3tc::Dxt5)),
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
    const fn plain(token: GLenum, channels: Channels, encoding: Encoding, sized: bool) -> Self {
        Self { token, format: Format::new(channels, encoding), s3tc: None, generic_compressed: false, sized }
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
        match (self.s3tc, size) {
            (None, _) => bits,
            (Some(S3tc::Dxt1Rgba), Size::Alpha) => 1,
            (Some(_), _) => bits.min(4),
        }
    }

    /// `NONE`, `UNSIGNED_NORMALIZED` or `FLOAT` (ARB_texture_float).
    pub fn component_type(&self, size: Size) -> GLenum {
        match self.bits(size) {
            0 => gl::NONE,
            _ if self.format.is_float() => gl::FLOAT,
            _ => gl::UNSIGNED_NORMALIZED,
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
        let mut formats = COUNTS.iter().chain(PLAIN).chain(COMPRESSED);
        let found = formats.find(|format| format.token == token).filter(|format| self.offers(format))?;
        let Format { channels, encoding } = found.format;
        let as_texture = match channels {
            Channels::Stencil => false,
            Channels::Depth | Channels::DepthStencil => self.has(Feature::VERSION_1_4 | Feature::ARB_depth_texture),
            _ => !matches!(encoding, Encoding::Half | Encoding::Float) || self.has(Feature::ARB_texture_float),
        };
        as_texture.then_some(found)
    }

    /// An internal format that renderbuffers can have in this context.
    pub(crate) fn renderbuffer_format(&self, token: GLenum) -> Option<&'static InternalFormat> {
        PLAIN
            .iter()
            .find(|format| format.token == token)
            .filter(|format| self.offers(format) && self.renders_to(format))
    }

    /// Whether the format is colour-, depth- or stencil-renderable (ARB_framebuffer_object, 4.4.4).
    pub(crate) fn renders_to(&self, format: &InternalFormat) -> bool {
        use Channels::{Alpha, Intensity, Luminance, LuminanceAlpha};
        let legacy = matches!(format.format.channels, Alpha | Luminance | LuminanceAlpha | Intensity);
        format.s3tc.is_none() && (!legacy || self.has(Feature::FRAMEBUFFER_OBJECTS))
    }

    /// Some formats have a token that older versions use for something else, or need two extensions.
    fn offers(&self, format: &InternalFormat) -> bool {
        let rg = matches!(format.format.channels, Channels::Red | Channels::Rg);
        (format.token <= 4 || self.knows(format.token))
            && (!rg || self.has(Feature::ARB_texture_rg))
            && (format.s3tc.is_none() || self.has(Feature::EXT_texture_compression_s3tc))
    }
}

//! The `format` and `type` arguments, and which of them go together (3.6.4).

use crate::gl::prelude::{Context, Error, Feature, GLenum, Name, Result, bail, ensure, gl};
use image::{ClientFormat, ClientType, Format, Packed};

/// A format and a type that go together.
#[derive(Clone, Copy)]
pub(crate) struct Client {
    pub format: ClientFormat,
    pub ty: ClientType,
    /// Whether the format is one of the `_INTEGER` ones, whose elements are not scaled.
    pub is_integer: bool,
}

impl Client {
    /// Integers go only to and from images of integers. `image` says which image this is, for the explanation.
    pub fn check_integers(self, format: Format, image: &str) -> Result {
        match (self.is_integer, format.is_integer()) {
            (true, false) => bail!(INVALID_OPERATION, "format is an integer format, but {image} holds no integers"),
            (false, true) => bail!(INVALID_OPERATION, "{image} holds integers, so format must be an integer format"),
            _ => Ok(()),
        }
    }
}

pub(super) fn integer_format(token: GLenum) -> Option<ClientFormat> {
    Some(match token {
        gl::RED_INTEGER => ClientFormat::Red,
        gl::GREEN_INTEGER => ClientFormat::Green,
        gl::BLUE_INTEGER => ClientFormat::Blue,
        gl::ALPHA_INTEGER => ClientFormat::Alpha,
        gl::RG_INTEGER => ClientFormat::Rg,
        gl::RGB_INTEGER => ClientFormat::Rgb,
        gl::BGR_INTEGER => ClientFormat::Bgr,
        gl::RGBA_INTEGER => ClientFormat::Rgba,
        gl::BGRA_INTEGER => ClientFormat::Bgra,
        gl::LUMINANCE_INTEGER_EXT => ClientFormat::Luminance,
        gl::LUMINANCE_ALPHA_INTEGER_EXT => ClientFormat::LuminanceAlpha,
        _ => return None,
    })
}

fn client_format(token: GLenum) -> Option<ClientFormat> {
    Some(match token {
        gl::COLOR_INDEX => ClientFormat::ColorIndex,
        gl::STENCIL_INDEX => ClientFormat::StencilIndex,
        gl::DEPTH_COMPONENT => ClientFormat::Depth,
        gl::DEPTH_STENCIL => ClientFormat::DepthStencil,
        gl::RED => ClientFormat::Red,
        gl::GREEN => ClientFormat::Green,
        gl::BLUE => ClientFormat::Blue,
        gl::ALPHA => ClientFormat::Alpha,
        gl::RG => ClientFormat::Rg,
        gl::RGB => ClientFormat::Rgb,
        gl::BGR => ClientFormat::Bgr,
        gl::RGBA => ClientFormat::Rgba,
        gl::BGRA => ClientFormat::Bgra,
        gl::ABGR_EXT => ClientFormat::Abgr,
        gl::LUMINANCE => ClientFormat::Luminance,
        gl::LUMINANCE_ALPHA => ClientFormat::LuminanceAlpha,
        _ => return integer_format(token),
    })
}

fn client_type(token: GLenum) -> Option<ClientType> {
    let packed = |bits, reversed| ClientType::Packed(Packed { bits, reversed });
    Some(match token {
        gl::BITMAP => ClientType::Bitmap,
        gl::UNSIGNED_BYTE => ClientType::U8,
        gl::BYTE => ClientType::I8,
        gl::UNSIGNED_SHORT => ClientType::U16,
        gl::SHORT => ClientType::I16,
        gl::UNSIGNED_INT => ClientType::U32,
        gl::INT => ClientType::I32,
        gl::HALF_FLOAT_ARB | gl::HALF_FLOAT_OES => ClientType::F16,
        gl::FLOAT => ClientType::F32,
        gl::UNSIGNED_BYTE_3_3_2 => packed([3, 3, 2, 0], false),
        gl::UNSIGNED_BYTE_2_3_3_REV => packed([3, 3, 2, 0], true),
        gl::UNSIGNED_SHORT_5_6_5 => packed([5, 6, 5, 0], false),
        gl::UNSIGNED_SHORT_5_6_5_REV => packed([5, 6, 5, 0], true),
        gl::UNSIGNED_SHORT_4_4_4_4 => packed([4; 4], false),
        gl::UNSIGNED_SHORT_4_4_4_4_REV => packed([4; 4], true),
        gl::UNSIGNED_SHORT_5_5_5_1 => packed([5, 5, 5, 1], false),
        gl::UNSIGNED_SHORT_1_5_5_5_REV => packed([5, 5, 5, 1], true),
        gl::UNSIGNED_INT_8_8_8_8 => packed([8; 4], false),
        gl::UNSIGNED_INT_8_8_8_8_REV => packed([8; 4], true),
        gl::UNSIGNED_INT_10_10_10_2 => packed([10, 10, 10, 2], false),
        gl::UNSIGNED_INT_2_10_10_10_REV => packed([10, 10, 10, 2], true),
        gl::UNSIGNED_INT_10F_11F_11F_REV => ClientType::F11F11F10,
        gl::UNSIGNED_INT_5_9_9_9_REV => ClientType::SharedExponent,
        gl::UNSIGNED_INT_24_8 => ClientType::U24S8,
        gl::FLOAT_32_UNSIGNED_INT_24_8_REV => ClientType::F32S8,
        _ => return None,
    })
}

impl Context {
    pub(crate) fn client_pixels(&self, format: GLenum, kind: GLenum) -> Result<Client> {
        use ClientFormat::{
            Abgr, Alpha, Bgra, ColorIndex, DepthStencil, Luminance, LuminanceAlpha, Rgb, Rgba, StencilIndex,
        };
        let parsed =
            client_format(format).filter(|_| self.knows(format)).ok_or_else(|| Error::bad_enum("format", format))?;
        let ty = client_type(kind).filter(|_| self.knows(kind)).ok_or_else(|| Error::bad_enum("type", kind))?;
        let is_integer = integer_format(format).is_some();
        let format = Name(format);
        let kind = Name(kind);
        let is_removed = self.is_core() && matches!(parsed, ColorIndex | Alpha | Luminance | LuminanceAlpha);
        ensure!(!is_removed, INVALID_ENUM, "format is {format}, which the core profile does not have");
        let is_float = matches!(ty, ClientType::F16 | ClientType::F32);
        ensure!(!(is_integer && is_float), INVALID_ENUM, "format {format} holds integers, but type is {kind}");
        let holds_both = matches!(ty, ClientType::U24S8 | ClientType::F32S8);
        ensure!(parsed != DepthStencil || holds_both, INVALID_ENUM, "type {kind} does not hold depth and stencil");
        let indices = matches!(parsed, ColorIndex | StencilIndex);
        ensure!(ty != ClientType::Bitmap || indices, INVALID_ENUM, "type {kind} holds indices, but format is {format}");
        let matching = match ty {
            ClientType::F11F11F10 | ClientType::SharedExponent => parsed == Rgb && !is_integer,
            ClientType::Packed(_)
                if is_integer && !self.has(Feature::VERSION_3_3 | Feature::ARB_texture_rgb10_a2ui | Feature::ES_3) =>
            {
                false
            }
            ClientType::Packed(packed) if packed.elements() == 3 => parsed == Rgb,
            ClientType::Packed(_) => matches!(parsed, Rgba | Bgra | Abgr),
            _ => !holds_both || parsed == DepthStencil,
        };
        ensure!(matching, INVALID_OPERATION, "the fields of type {kind} are not those of format {format}");
        Ok(Client { format: parsed, ty, is_integer })
    }
}

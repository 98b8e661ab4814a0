//! The uncompressed formats of OpenGL ES (tables 3.2, 3.3 and 3.13 of 3.0, and the extensions).
//!
//! ES converts far less than desktop OpenGL: an internal format takes only the pixels that its row lists.

use super::{InternalFormat, PLAIN};
use crate::gl::prelude::{Feature, GLenum, gl};

pub(super) struct EsFormat {
    /// The argument `internalformat`.
    pub asked: GLenum,
    /// Its token is that of the effective internal format, which for an unsized format depends on the type.
    pub internal: InternalFormat,
    /// The argument `format`.
    pub pixel_format: GLenum,
    pub pixel_types: &'static [GLenum],
    /// What lets textures have the format.
    pub textures: Feature,
    /// What makes it renderable.
    pub attachments: Feature,
}

const NOTHING: Feature = Feature::NONE;
const ANY: Feature = Feature::ES_1.or(Feature::ES_2);
const ES_3: Feature = Feature::ES_3;
const FRAMEBUFFERS: Feature = Feature::ES_2.or(Feature::OES_framebuffer_object);
const RGBA8_BUFFERS: Feature = ES_3.or(Feature::OES_rgb8_rgba8);
const RG: Feature = Feature::EXT_texture_rg;
const RG_BUFFERS: Feature = ES_3.or(RG);
const BGRA: Feature = Feature::EXT_texture_format_BGRA8888;
const NORM16: Feature = Feature::EXT_texture_norm16;
const FLOATS: Feature = Feature::OES_texture_float;
const HALVES: Feature = Feature::OES_texture_half_float;
const FLOAT_BUFFERS: Feature = Feature::EXT_color_buffer_float;
const RGB_HALF_BUFFERS: Feature = Feature::EXT_color_buffer_half_float;
const HALF_BUFFERS: Feature = FLOAT_BUFFERS.or(RGB_HALF_BUFFERS);
const DEPTHS: Feature = Feature::OES_depth_texture;
const DEPTH24_BUFFERS: Feature = ES_3.or(Feature::OES_depth24);
const DEPTH_STENCIL_BUFFERS: Feature = ES_3.or(Feature::OES_packed_depth_stencil);
const STENCILS: Feature = Feature::OES_texture_stencil8;
const STENCIL_BUFFERS: Feature = Feature::ES_2.or(Feature::OES_stencil8);

/// The format with an effective token, stored as desktop OpenGL stores it.
const fn effective(token: GLenum, sized: bool) -> InternalFormat {
    let stored_as = if token == gl::BGRA8_EXT { gl::RGBA8 } else { token };
    let mut row = 0;
    while PLAIN[row].token != stored_as {
        row += 1;
    }
    InternalFormat { token, sized, ..PLAIN[row] }
}

/// Each row ends with the features for textures and those for attachments.
macro_rules! es_formats {
    (
        unsized { $($base:ident [$($base_type:ident)+] as $effective:ident: $base_textures:ident, $base_attachments:ident;)+ }
        sized { $($token:ident from $format:ident [$($kind:ident)+]: $textures:ident, $attachments:ident;)+ }
    ) => {
        &[
            $(EsFormat {
                asked: gl::$base,
                internal: effective(gl::$effective, false),
                pixel_format: gl::$base,
                pixel_types: &[$(gl::$base_type),+],
                textures: $base_textures,
                attachments: $base_attachments,
            },)+
            $(EsFormat {
                asked: gl::$token,
                internal: effective(gl::$token, true),
                pixel_format: gl::$format,
                pixel_types: &[$(gl::$kind),+],
                textures: $textures,
                attachments: $attachments,
            },)+
        ]
    };
}

/// The first row of an unsized format is the one of bytes, if it has one.
pub(super) static ES_FORMATS: &[EsFormat] = es_formats! {
    unsized {
        RGBA [UNSIGNED_BYTE] as RGBA8: ANY, FRAMEBUFFERS;
        RGBA [UNSIGNED_SHORT_4_4_4_4] as RGBA4: ANY, FRAMEBUFFERS;
        RGBA [UNSIGNED_SHORT_5_5_5_1] as RGB5_A1: ANY, FRAMEBUFFERS;
        RGB [UNSIGNED_BYTE] as RGB8: ANY, FRAMEBUFFERS;
        RGB [UNSIGNED_SHORT_5_6_5] as RGB565: ANY, FRAMEBUFFERS;
        RG [UNSIGNED_BYTE] as RG8: RG, RG;
        RED [UNSIGNED_BYTE] as R8: RG, RG;
        BGRA [UNSIGNED_BYTE] as BGRA8_EXT: BGRA, BGRA;
        LUMINANCE_ALPHA [UNSIGNED_BYTE] as LUMINANCE8_ALPHA8: ANY, NOTHING;
        LUMINANCE [UNSIGNED_BYTE] as LUMINANCE8: ANY, NOTHING;
        ALPHA [UNSIGNED_BYTE] as ALPHA8: ANY, NOTHING;

        RGBA [HALF_FLOAT_OES] as RGBA16F: HALVES, HALF_BUFFERS;
        RGB [HALF_FLOAT_OES] as RGB16F: HALVES, RGB_HALF_BUFFERS;
        RG [HALF_FLOAT_OES] as RG16F: HALVES, HALF_BUFFERS;
        RED [HALF_FLOAT_OES] as R16F: HALVES, HALF_BUFFERS;
        LUMINANCE_ALPHA [HALF_FLOAT_OES] as LUMINANCE_ALPHA16F_ARB: HALVES, NOTHING;
        LUMINANCE [HALF_FLOAT_OES] as LUMINANCE16F_ARB: HALVES, NOTHING;
        ALPHA [HALF_FLOAT_OES] as ALPHA16F_ARB: HALVES, NOTHING;

        RGBA [FLOAT] as RGBA32F: FLOATS, NOTHING;
        RGB [FLOAT] as RGB32F: FLOATS, NOTHING;
        RG [FLOAT] as RG32F: FLOATS, NOTHING;
        RED [FLOAT] as R32F: FLOATS, NOTHING;
        LUMINANCE_ALPHA [FLOAT] as LUMINANCE_ALPHA32F_ARB: FLOATS, NOTHING;
        LUMINANCE [FLOAT] as LUMINANCE32F_ARB: FLOATS, NOTHING;
        ALPHA [FLOAT] as ALPHA32F_ARB: FLOATS, NOTHING;

        DEPTH_COMPONENT [UNSIGNED_SHORT] as DEPTH_COMPONENT16: DEPTHS, DEPTHS;
        DEPTH_COMPONENT [UNSIGNED_INT] as DEPTH_COMPONENT24: DEPTHS, DEPTHS;
        DEPTH_STENCIL [UNSIGNED_INT_24_8] as DEPTH24_STENCIL8: DEPTHS, DEPTHS;
    }
    sized {
        RGBA8 from RGBA [UNSIGNED_BYTE]: ES_3, RGBA8_BUFFERS;
        RGB8 from RGB [UNSIGNED_BYTE]: ES_3, RGBA8_BUFFERS;
        RG8 from RG [UNSIGNED_BYTE]: ES_3, RG_BUFFERS;
        R8 from RED [UNSIGNED_BYTE]: ES_3, RG_BUFFERS;
        BGRA8_EXT from BGRA [UNSIGNED_BYTE]: BGRA, BGRA;
        RGBA4 from RGBA [UNSIGNED_BYTE UNSIGNED_SHORT_4_4_4_4]: ES_3, FRAMEBUFFERS;
        RGB5_A1 from RGBA [UNSIGNED_BYTE UNSIGNED_SHORT_5_5_5_1 UNSIGNED_INT_2_10_10_10_REV]: ES_3, FRAMEBUFFERS;
        RGB565 from RGB [UNSIGNED_BYTE UNSIGNED_SHORT_5_6_5]: ES_3, FRAMEBUFFERS;
        RGB10_A2 from RGBA [UNSIGNED_INT_2_10_10_10_REV]: ES_3, ES_3;
        SRGB8_ALPHA8 from RGBA [UNSIGNED_BYTE]: ES_3, ES_3;
        SRGB8 from RGB [UNSIGNED_BYTE]: ES_3, NOTHING;

        DEPTH_COMPONENT16 from DEPTH_COMPONENT [UNSIGNED_SHORT UNSIGNED_INT]: ES_3, FRAMEBUFFERS;
        DEPTH_COMPONENT24 from DEPTH_COMPONENT [UNSIGNED_INT]: ES_3, DEPTH24_BUFFERS;
        DEPTH_COMPONENT32F from DEPTH_COMPONENT [FLOAT]: ES_3, ES_3;
        DEPTH24_STENCIL8 from DEPTH_STENCIL [UNSIGNED_INT_24_8]: ES_3, DEPTH_STENCIL_BUFFERS;
        DEPTH32F_STENCIL8 from DEPTH_STENCIL [FLOAT_32_UNSIGNED_INT_24_8_REV]: ES_3, ES_3;
        STENCIL_INDEX8 from STENCIL_INDEX [UNSIGNED_BYTE]: STENCILS, STENCIL_BUFFERS;

        RGBA16F from RGBA [HALF_FLOAT FLOAT]: ES_3, HALF_BUFFERS;
        RGB16F from RGB [HALF_FLOAT FLOAT]: ES_3, RGB_HALF_BUFFERS;
        RG16F from RG [HALF_FLOAT FLOAT]: ES_3, HALF_BUFFERS;
        R16F from RED [HALF_FLOAT FLOAT]: ES_3, HALF_BUFFERS;
        RGBA32F from RGBA [FLOAT]: ES_3, FLOAT_BUFFERS;
        RGB32F from RGB [FLOAT]: ES_3, NOTHING;
        RG32F from RG [FLOAT]: ES_3, FLOAT_BUFFERS;
        R32F from RED [FLOAT]: ES_3, FLOAT_BUFFERS;
        R11F_G11F_B10F from RGB [UNSIGNED_INT_10F_11F_11F_REV HALF_FLOAT FLOAT]: ES_3, FLOAT_BUFFERS;
        RGB9_E5 from RGB [UNSIGNED_INT_5_9_9_9_REV HALF_FLOAT FLOAT]: ES_3, NOTHING;

        RGBA8_SNORM from RGBA [BYTE]: ES_3, NOTHING;
        RGB8_SNORM from RGB [BYTE]: ES_3, NOTHING;
        RG8_SNORM from RG [BYTE]: ES_3, NOTHING;
        R8_SNORM from RED [BYTE]: ES_3, NOTHING;

        RGBA16 from RGBA [UNSIGNED_SHORT]: NORM16, NORM16;
        RGB16 from RGB [UNSIGNED_SHORT]: NORM16, NOTHING;
        RG16 from RG [UNSIGNED_SHORT]: NORM16, NORM16;
        R16 from RED [UNSIGNED_SHORT]: NORM16, NORM16;
        RGBA16_SNORM from RGBA [SHORT]: NORM16, NOTHING;
        RGB16_SNORM from RGB [SHORT]: NORM16, NOTHING;
        RG16_SNORM from RG [SHORT]: NORM16, NOTHING;
        R16_SNORM from RED [SHORT]: NORM16, NOTHING;

        RGB10_A2UI from RGBA_INTEGER [UNSIGNED_INT_2_10_10_10_REV]: ES_3, ES_3;
        R8UI from RED_INTEGER [UNSIGNED_BYTE]: ES_3, ES_3;
        R8I from RED_INTEGER [BYTE]: ES_3, ES_3;
        R16UI from RED_INTEGER [UNSIGNED_SHORT]: ES_3, ES_3;
        R16I from RED_INTEGER [SHORT]: ES_3, ES_3;
        R32UI from RED_INTEGER [UNSIGNED_INT]: ES_3, ES_3;
        R32I from RED_INTEGER [INT]: ES_3, ES_3;
        RG8UI from RG_INTEGER [UNSIGNED_BYTE]: ES_3, ES_3;
        RG8I from RG_INTEGER [BYTE]: ES_3, ES_3;
        RG16UI from RG_INTEGER [UNSIGNED_SHORT]: ES_3, ES_3;
        RG16I from RG_INTEGER [SHORT]: ES_3, ES_3;
        RG32UI from RG_INTEGER [UNSIGNED_INT]: ES_3, ES_3;
        RG32I from RG_INTEGER [INT]: ES_3, ES_3;
        RGB8UI from RGB_INTEGER [UNSIGNED_BYTE]: ES_3, NOTHING;
        RGB8I from RGB_INTEGER [BYTE]: ES_3, NOTHING;
        RGB16UI from RGB_INTEGER [UNSIGNED_SHORT]: ES_3, NOTHING;
        RGB16I from RGB_INTEGER [SHORT]: ES_3, NOTHING;
        RGB32UI from RGB_INTEGER [UNSIGNED_INT]: ES_3, NOTHING;
        RGB32I from RGB_INTEGER [INT]: ES_3, NOTHING;
        RGBA8UI from RGBA_INTEGER [UNSIGNED_BYTE]: ES_3, ES_3;
        RGBA8I from RGBA_INTEGER [BYTE]: ES_3, ES_3;
        RGBA16UI from RGBA_INTEGER [UNSIGNED_SHORT]: ES_3, ES_3;
        RGBA16I from RGBA_INTEGER [SHORT]: ES_3, ES_3;
        RGBA32UI from RGBA_INTEGER [UNSIGNED_INT]: ES_3, ES_3;
        RGBA32I from RGBA_INTEGER [INT]: ES_3, ES_3;
    }
};

//! The versions and extensions of OpenGL ES. `build.rs` takes the tokens and functions of each from the Khronos registry.

/// The registry's names. It has one for both 1.0 and 1.1.
const ES_VERSION_NAMES: &[&str] = &["GL_VERSION_ES_CM_1_0", "GL_ES_VERSION_2_0", "GL_ES_VERSION_3_0"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EsVersion {
    V1_1,
    V2_0,
    V3_0,
}

impl EsVersion {
    /// The major and the minor number.
    pub(crate) const fn number(self) -> (u8, u8) {
        const NUMBERS: [(u8, u8); ES_VERSION_NAMES.len()] = [(1, 1), (2, 0), (3, 0)];
        NUMBERS[self as usize]
    }

    pub(super) fn has_extension(self, name: &str) -> bool {
        match self {
            Self::V1_1 => ES1_EXTENSION_NAMES.contains(&name),
            Self::V2_0 => ES2_EXTENSION_NAMES.contains(&name) && !NEED_VERSION_3.contains(&name),
            Self::V3_0 => ES2_EXTENSION_NAMES.contains(&name),
        }
    }

    /// The highest version that brings back none of the extensions, or else 2.0.
    pub(super) fn highest_without(disabled: &[&str]) -> Self {
        if TAKEN_IN_BY_VERSION_3.iter().any(|name| disabled.contains(name)) { Self::V2_0 } else { Self::V3_0 }
    }
}

pub const ES1_EXTENSION_NAMES: &[&str] = &[
    "GL_EXT_texture_filter_anisotropic",
    "GL_EXT_texture_lod_bias",
    "GL_OES_byte_coordinates",
    "GL_OES_fixed_point",
    "GL_OES_single_precision",
    "GL_OES_matrix_get",
    "GL_OES_read_format",
    "GL_OES_compressed_paletted_texture",
    "GL_OES_point_size_array",
    "GL_OES_point_sprite",
    "GL_OES_framebuffer_object",
    "GL_OES_depth24",
    "GL_OES_stencil8",
    "GL_OES_rgb8_rgba8",
    "GL_OES_packed_depth_stencil",
    "GL_OES_fbo_render_mipmap",
    "GL_OES_draw_texture",
    "GL_OES_element_index_uint",
    "GL_OES_mapbuffer",
    "GL_OES_stencil_wrap",
    "GL_OES_texture_cube_map",
    "GL_OES_texture_env_crossbar",
    "GL_OES_texture_mirrored_repeat",
    "GL_OES_texture_npot",
    "GL_OES_blend_subtract",
    "GL_OES_blend_func_separate",
    "GL_OES_blend_equation_separate",
    "GL_OES_compressed_ETC1_RGB8_texture",
    "GL_OES_surfaceless_context",
    "GL_EXT_blend_minmax",
    "GL_EXT_texture_format_BGRA8888",
    "GL_EXT_read_format_bgra",
    "GL_KHR_debug",
];

/// Those of 2.0 and 3.0.
pub const ES2_EXTENSION_NAMES: &[&str] = &[
    "GL_EXT_texture_filter_anisotropic",
    "GL_EXT_texture_filter_minmax",
    "GL_EXT_shader_texture_lod",
    "GL_OES_texture_stencil8",
    "GL_OES_texture_border_clamp",
    "GL_EXT_texture_border_clamp",
    "GL_EXT_texture_sRGB_decode",
    "GL_OES_texture_float_linear",
    "GL_OES_texture_half_float_linear",
    "GL_OES_depth24",
    "GL_OES_depth_texture",
    "GL_OES_element_index_uint",
    "GL_OES_fbo_render_mipmap",
    "GL_OES_packed_depth_stencil",
    "GL_OES_rgb8_rgba8",
    "GL_OES_standard_derivatives",
    "GL_OES_texture_3D",
    "GL_OES_texture_float",
    "GL_OES_texture_half_float",
    "GL_OES_texture_npot",
    "GL_OES_vertex_array_object",
    "GL_OES_vertex_half_float",
    "GL_OES_surfaceless_context",
    "GL_EXT_blend_minmax",
    "GL_EXT_discard_framebuffer",
    "GL_EXT_draw_buffers",
    "GL_EXT_frag_depth",
    "GL_EXT_map_buffer_range",
    "GL_EXT_occlusion_query_boolean",
    "GL_EXT_texture_rg",
    "GL_EXT_unpack_subimage",
    "GL_OES_mapbuffer",
    "GL_OES_compressed_ETC1_RGB8_texture",
    "GL_EXT_color_buffer_float",
    "GL_EXT_color_buffer_half_float",
    "GL_EXT_float_blend",
    "GL_EXT_texture_format_BGRA8888",
    "GL_EXT_read_format_bgra",
    "GL_EXT_texture_compression_s3tc",
    "GL_EXT_texture_compression_dxt1",
    "GL_EXT_texture_norm16",
    "GL_KHR_debug",
];

const NEED_VERSION_3: &[&str] = &[
    "GL_OES_texture_stencil8",
    "GL_EXT_texture_sRGB_decode",
    "GL_EXT_color_buffer_float",
    "GL_EXT_float_blend",
    "GL_EXT_texture_norm16",
];

const TAKEN_IN_BY_VERSION_3: &[&str] = &[
    "GL_OES_depth24",
    "GL_OES_depth_texture",
    "GL_OES_element_index_uint",
    "GL_OES_fbo_render_mipmap",
    "GL_OES_packed_depth_stencil",
    "GL_OES_rgb8_rgba8",
    "GL_OES_standard_derivatives",
    "GL_OES_texture_3D",
    "GL_OES_texture_float",
    "GL_OES_texture_half_float",
    "GL_OES_texture_npot",
    "GL_OES_vertex_array_object",
    "GL_OES_vertex_half_float",
    "GL_EXT_blend_minmax",
    "GL_EXT_discard_framebuffer",
    "GL_EXT_draw_buffers",
    "GL_EXT_frag_depth",
    "GL_EXT_map_buffer_range",
    "GL_EXT_occlusion_query_boolean",
    "GL_EXT_texture_rg",
    "GL_EXT_unpack_subimage",
    "GL_EXT_shader_texture_lod",
    "GL_OES_texture_half_float_linear",
];

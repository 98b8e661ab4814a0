//! What a context offers to the shaders that it compiles and links.

use std::fmt;

/// A version of the language. It prints as `#version` spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Version {
    pub(crate) number: u16,
    pub(crate) is_es: bool,
}

impl Version {
    pub const V110: Self = Self::desktop(110);
    pub const V120: Self = Self::desktop(120);
    pub const V130: Self = Self::desktop(130);
    pub const V140: Self = Self::desktop(140);
    pub const V150: Self = Self::desktop(150);
    pub const V330: Self = Self::desktop(330);
    pub const ES100: Self = Self::es(100);
    pub const ES300: Self = Self::es(300);

    pub(crate) const ALL: [Self; 8] =
        [Self::V110, Self::V120, Self::V130, Self::V140, Self::V150, Self::V330, Self::ES100, Self::ES300];

    pub(crate) const fn desktop(number: u16) -> Self {
        Self { number, is_es: false }
    }

    pub(crate) const fn es(number: u16) -> Self {
        Self { number, is_es: true }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.number, if self.is_es && *self != Self::ES100 { " es" } else { "" })
    }
}

bitflags::bitflags! {
    /// A set of the extensions that `#extension` can name. A flag's name is the extension's.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Extensions: u32 {
        const GL_ARB_draw_buffers = 1 << 0;
        const GL_ARB_shader_texture_lod = 1 << 1;
        const GL_ARB_texture_rectangle = 1 << 2;
        const GL_ARB_draw_instanced = 1 << 3;
        const GL_ARB_explicit_attrib_location = 1 << 4;
        const GL_ARB_fragment_coord_conventions = 1 << 5;
        const GL_ARB_shader_bit_encoding = 1 << 6;
        const GL_ARB_shading_language_packing = 1 << 7;
        const GL_ARB_texture_multisample = 1 << 8;
        const GL_ARB_texture_query_lod = 1 << 9;
        const GL_ARB_uniform_buffer_object = 1 << 10;
        const GL_EXT_texture_array = 1 << 11;
        const GL_ARB_compatibility = 1 << 12;

        const GL_EXT_draw_buffers = 1 << 16;
        const GL_EXT_frag_depth = 1 << 17;
        const GL_EXT_shader_texture_lod = 1 << 18;
        const GL_OES_standard_derivatives = 1 << 19;
        const GL_OES_texture_3D = 1 << 20;
    }
}

impl Extensions {
    /// Those that belong to GLSL ES. All others belong to the desktop's versions.
    pub(crate) const OF_ES: Self = Self::GL_EXT_draw_buffers
        .union(Self::GL_EXT_frag_depth)
        .union(Self::GL_EXT_shader_texture_lod)
        .union(Self::GL_OES_standard_derivatives)
        .union(Self::GL_OES_texture_3D);

    /// The extensions whose name, with its `GL_` prefix, `is_offered` accepts.
    pub fn matching(is_offered: impl Fn(&str) -> bool) -> Self {
        Self::all().iter_names().filter(|(name, _)| is_offered(name)).map(|(_, extension)| extension).collect()
    }
}

/// The context's limits. Shaders read them as `gl_MaxLights` and so on, and the linker enforces them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub lights: u32,
    /// Also `MAX_CLIP_DISTANCES`.
    pub clip_planes: u32,
    pub texture_units: u32,
    pub texture_coords: u32,
    pub vertex_attribs: u32,
    pub draw_buffers: u32,
    pub dual_source_draw_buffers: u32,

    pub vertex_uniform_components: u32,
    pub geometry_uniform_components: u32,
    pub fragment_uniform_components: u32,

    pub vertex_texture_image_units: u32,
    pub geometry_texture_image_units: u32,
    /// `MAX_TEXTURE_IMAGE_UNITS`, which is the fragment stage's.
    pub texture_image_units: u32,
    pub combined_texture_image_units: u32,
    pub min_texel_offset: i32,
    pub max_texel_offset: i32,

    pub vertex_uniform_blocks: u32,
    pub geometry_uniform_blocks: u32,
    pub fragment_uniform_blocks: u32,
    pub combined_uniform_blocks: u32,
    /// In bytes.
    pub uniform_block_size: u32,

    /// Also `MAX_VARYING_COMPONENTS`. It applies to programs with no geometry shader, and the next four to the others.
    pub varying_floats: u32,
    pub vertex_output_components: u32,
    pub geometry_input_components: u32,
    pub geometry_output_components: u32,
    pub fragment_input_components: u32,
    pub geometry_output_vertices: u32,
    pub geometry_total_output_components: u32,

    pub feedback_interleaved_components: u32,
    pub feedback_separate_attribs: u32,
    pub feedback_separate_components: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self::LEAST
    }
}

impl Limits {
    /// The least limits of OpenGL 3.3.
    pub const LEAST: Self = Self {
        lights: 8,
        clip_planes: 8,
        texture_units: 2,
        texture_coords: 8,
        vertex_attribs: 16,
        draw_buffers: 8,
        dual_source_draw_buffers: 1,
        vertex_uniform_components: 1024,
        geometry_uniform_components: 1024,
        fragment_uniform_components: 1024,
        vertex_texture_image_units: 16,
        geometry_texture_image_units: 16,
        texture_image_units: 16,
        combined_texture_image_units: 48,
        min_texel_offset: -8,
        max_texel_offset: 7,
        vertex_uniform_blocks: 12,
        geometry_uniform_blocks: 12,
        fragment_uniform_blocks: 12,
        combined_uniform_blocks: 36,
        uniform_block_size: 16384,
        varying_floats: 60,
        vertex_output_components: 64,
        geometry_input_components: 64,
        geometry_output_components: 128,
        fragment_input_components: 128,
        geometry_output_vertices: 256,
        geometry_total_output_components: 1024,
        feedback_interleaved_components: 64,
        feedback_separate_attribs: 4,
        feedback_separate_components: 4,
    };
}

/// What a context offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The highest desktop version that `#version` may ask for. A context of OpenGL ES has none.
    pub version: Option<Version>,
    /// The highest version of GLSL ES.
    pub es_version: Option<Version>,
    /// Whether the context has the fixed-function state, as all but core, forward-compatible and ES contexts have.
    pub has_compatibility: bool,
    pub extensions: Extensions,
    pub limits: Limits,
}

impl Options {
    pub(crate) fn offers(&self, version: Version) -> bool {
        let highest = if version.is_es { self.es_version } else { self.version };
        highest.is_some_and(|highest| version.number <= highest.number)
    }
}

/// What a program object says about its next link.
#[derive(Clone, Copy, Debug, Default)]
pub struct LinkRequest<'a> {
    /// Names with their locations.
    pub attribute_bindings: &'a [(&'a str, u32)],
    /// Names of fragment outputs with their colour numbers and indices.
    pub output_bindings: &'a [(&'a str, u32, u32)],
    pub feedback_varyings: &'a [&'a str],
    /// Whether each of them goes to a buffer of its own.
    pub feedback_separate: bool,
    /// Whether the code gets the marks that [`ir::with_checks`] needs.
    pub marks_hazards: bool,
}

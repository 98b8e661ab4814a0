//! What a context offers to the shaders that it compiles.

use std::fmt;

/// A version of the language, as `#version` spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub(crate) u16);

impl Version {
    pub const V110: Self = Self(110);
    pub const V120: Self = Self(120);

    /// The versions that the compiler implements, oldest first.
    pub(crate) const IMPLEMENTED: [Self; 2] = [Self::V110, Self::V120];
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}.{:02}", self.0 / 100, self.0 % 100)
    }
}

bitflags::bitflags! {
    /// A set of the extensions that `#extension` can name. A flag's name is the extension's.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Extensions: u32 {
        const GL_ARB_draw_buffers = 1 << 0;
        const GL_ARB_shader_texture_lod = 1 << 1;
        const GL_ARB_texture_rectangle = 1 << 2;
    }
}

impl Extensions {
    /// The extensions whose name, with its `GL_` prefix, `is_offered` accepts.
    pub fn matching(is_offered: impl Fn(&str) -> bool) -> Self {
        Self::all().iter_names().filter(|(name, _)| is_offered(name)).map(|(_, extension)| extension).collect()
    }
}

/// The context's limits. Shaders read them as `gl_MaxLights` and so on, and the linker enforces them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub lights: u32,
    pub clip_planes: u32,
    pub texture_units: u32,
    pub texture_coords: u32,
    pub vertex_attribs: u32,
    pub vertex_uniform_components: u32,
    pub fragment_uniform_components: u32,
    pub varying_floats: u32,
    pub vertex_texture_image_units: u32,
    /// `MAX_TEXTURE_IMAGE_UNITS`, which is the fragment stage's.
    pub texture_image_units: u32,
    pub combined_texture_image_units: u32,
    pub draw_buffers: u32,
}

/// What a context offers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Options {
    /// The highest version that `#version` may ask for.
    pub version: Version,
    pub extensions: Extensions,
    pub limits: Limits,
}

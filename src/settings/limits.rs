//! The implementation limits as data, so that validation, sampling and `glGet` agree on whatever the user chose.

use super::{Setting, Values, Version};
use image::Image;
use render::pipeline::{CLIP_PLANES, DRAW_BUFFERS, LIGHTS, MAX_SIZE, MAX_WIDTH, TEXTURE_UNITS};

/// Which values between a limit's minimum and maximum may be chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    Any,
    PowersOfTwo,
    EndsOnly,
}

/// The choices for one field of [`Limits`].
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub minimum: usize,
    pub maximum: usize,
    pub steps: Steps,
    pub(super) field: fn(&mut Limits) -> &mut usize,
}

impl Range {
    pub fn of(&self, mut limits: Limits) -> usize {
        *(self.field)(&mut limits)
    }

    pub(super) fn allows(&self, value: usize) -> bool {
        (self.minimum..=self.maximum).contains(&value)
            && match self.steps {
                Steps::Any => true,
                Steps::PowersOfTwo => value.is_power_of_two(),
                Steps::EndsOnly => value == self.minimum || value == self.maximum,
            }
    }

    pub(super) fn allowed(&self) -> String {
        let Range { minimum, maximum, .. } = self;
        match self.steps {
            Steps::Any => format!("{minimum} to {maximum}"),
            Steps::PowersOfTwo => format!("a power of two from {minimum} to {maximum}"),
            Steps::EndsOnly => format!("{minimum} or {maximum}"),
        }
    }
}

macro_rules! limits {
    ($($field:ident: $name:literal, $steps:ident $minimum:literal..=$maximum:expr, $help:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Limits {
            $(#[doc = $help] pub $field: usize,)*
        }

        impl Limits {
            /// The lowest that can be chosen.
            const MINIMUM: Limits = Limits { $($field: $minimum,)* };
            /// The most that the library can do, and the default.
            pub const MAXIMUM: Limits = Limits { $($field: $maximum,)* };
        }

        pub(super) const SETTINGS: &[Setting] = &[$(Setting {
            name: $name,
            help: $help,
            values: Values::Limit(Range {
                minimum: $minimum,
                maximum: $maximum,
                steps: Steps::$steps,
                field: |limits| &mut limits.$field,
            }),
        },)*];
    };
}

// The minima are those of tables 6.28 to 6.31 and of each extension. The limits of shaders go lower, to where the
// context loses the version or extension that asks for more.
limits! {
    texture_size: "max-texture-size", PowersOfTwo 64..=MAX_SIZE, "Side of a 1D or 2D texture";
    texture_3d_size: "max-3d-texture-size", PowersOfTwo 16..=2048, "Side of a 3D texture";
    cube_map_size: "max-cube-map-texture-size", PowersOfTwo 16..=MAX_SIZE, "Side of a cube map";
    rectangle_size: "max-rectangle-texture-size", Any 64..=MAX_SIZE, "Side of a rectangle texture";
    renderbuffer_size: "max-renderbuffer-size", Any 64..=MAX_SIZE, "Side of a renderbuffer";
    viewport_size: "max-viewport-dims", Any 64..=MAX_SIZE, "Side of the viewport";
    texture_units: "max-texture-units", Any 2..=TEXTURE_UNITS, "Fixed-function texture units";
    anisotropy: "max-texture-max-anisotropy", Any 2..=16, "Degree of EXT_texture_filter_anisotropic";
    mipmap_anisotropy: "max-mipmap-anisotropy", Any 2..=16, "Degree of SGIX_texture_mipmap_anisotropic";
    lod_bias: "max-texture-lod-bias", Any 2..=16, "Sum of the LOD biases";
    lights: "max-lights", Any 8..=LIGHTS, "Lights";
    clip_planes: "max-clip-planes", Any 6..=CLIP_PLANES, "User clip planes";
    modelview_stack: "max-modelview-stack-depth", Any 32..=64, "Model-view matrices";
    projection_stack: "max-projection-stack-depth", Any 2..=32, "Projection matrices";
    texture_stack: "max-texture-stack-depth", Any 2..=16, "Texture matrices of a unit";
    attrib_stack: "max-attrib-stack-depth", Any 16..=32, "Depth of glPushAttrib";
    client_attrib_stack: "max-client-attrib-stack-depth", Any 16..=32, "Depth of glPushClientAttrib";
    name_stack: "max-name-stack-depth", Any 64..=128, "Selection names";
    list_nesting: "max-list-nesting", Any 64..=64, "Depth of glCallList";
    eval_order: "max-eval-order", Any 8..=30, "Order of an evaluator";
    pixel_map_size: "max-pixel-map-table", PowersOfTwo 32..=256, "Entries of a pixel map";
    samples: "max-samples", EndsOnly 0..=Image::SAMPLES, "Samples a pixel";
    draw_buffers: "max-draw-buffers", Any 1..=DRAW_BUFFERS, "Colour buffers drawn at once";
    color_attachments: "max-color-attachments", Any 1..=DRAW_BUFFERS, "Colour attachments of a framebuffer";
    point_size: "max-point-size", Any 1..=MAX_WIDTH as usize, "Size of a point";
    line_width: "max-line-width", Any 1..=MAX_WIDTH as usize, "Width of a line";
    label_length: "max-label-length", Any 256..=1024, "Bytes of an object's label";
    debug_message_length: "max-debug-message-length", Any 1..=4096, "Bytes of a debug message";
    debug_logged_messages: "max-debug-logged-messages", Any 1..=64, "Messages in the debug log";
    debug_group_stack: "max-debug-group-stack-depth", Any 64..=64, "Depth of glPushDebugGroup";
    texture_coords: "max-texture-coords", Any 2..=TEXTURE_UNITS, "Sets of texture coordinates";
    texture_image_units: "max-texture-image-units", Any 2..=32, "Textures that a fragment shader samples";
    vertex_texture_image_units: "max-vertex-texture-image-units", Any 0..=32, "Textures that a vertex shader samples";
    combined_texture_image_units: "max-combined-texture-image-units", Any 2..=96, "Texture image units";
    vertex_attribs: "max-vertex-attribs", Any 1..=16, "Generic vertex attributes";
    vertex_uniform_components: "max-vertex-uniform-components", Any 4..=16384, "Uniform scalars of a vertex shader";
    fragment_uniform_components: "max-fragment-uniform-components", Any 4..=16384, "Uniform scalars of a fragment shader";
    varying_floats: "max-varying-floats", Any 4..=128, "Scalars that a vertex shader passes on";
    program_matrices: "max-program-matrices", Any 8..=8, "Matrices of assembly programs";
    program_matrix_stack: "max-program-matrix-stack-depth", Any 1..=4, "Depth of the stack of each of them";
}

impl Limits {
    /// The least that the specifications allow. Section 2.11.1 ties the viewport to the size of the display, which we
    /// cannot know.
    pub(super) const LEAST: Limits = Limits {
        viewport_size: Self::MAXIMUM.viewport_size,
        vertex_attribs: 16,
        vertex_uniform_components: 512,
        fragment_uniform_components: 64,
        varying_floats: 32,
        ..Self::MINIMUM
    };

    /// With the same number of texture units of every kind.
    pub(super) fn with_units(self, units: usize) -> Self {
        Self { texture_coords: units, texture_image_units: units, combined_texture_image_units: units, ..self }
    }

    /// Lowers the limits that another one bounds. A fixed-function unit is a set of coordinates and an image unit.
    pub(super) fn consistent(mut self) -> Self {
        self.texture_image_units = self.texture_image_units.min(self.combined_texture_image_units);
        self.vertex_texture_image_units = self.vertex_texture_image_units.min(self.combined_texture_image_units);
        self.texture_units = self.texture_units.min(self.texture_coords).min(self.texture_image_units);
        self
    }

    pub(super) fn highest_version(&self) -> Version {
        let has_shaders = self.suffice_for("GL_ARB_vertex_shader") && self.suffice_for("GL_ARB_fragment_shader");
        if has_shaders { Version::HIGHEST } else { Version::V1_5 }
    }

    /// Whether these limits reach the minima of an extension that asks for more than its fellows.
    pub(super) fn suffice_for(&self, extension: &str) -> bool {
        match extension {
            "GL_ARB_texture_filter_anisotropic" => self.anisotropy >= 16,
            "GL_EXT_texture_lod_bias" => self.lod_bias >= 4,
            "GL_EXT_framebuffer_multisample" => self.samples >= 1,
            "GL_ARB_vertex_program" => self.vertex_attribs >= Self::LEAST.vertex_attribs,
            "GL_ARB_vertex_shader" => {
                self.vertex_attribs >= Self::LEAST.vertex_attribs
                    && self.vertex_uniform_components >= Self::LEAST.vertex_uniform_components
                    && self.varying_floats >= Self::LEAST.varying_floats
            }
            "GL_ARB_fragment_shader" => self.fragment_uniform_components >= Self::LEAST.fragment_uniform_components,
            _ => true,
        }
    }
}

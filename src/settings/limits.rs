//! The implementation limits as data, so that validation, sampling and `glGet` agree on whatever the user chose.

use super::{EsVersion, Setting, Values, Version};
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

            /// Whether no limit is below its fellow in `least`.
            fn reach(&self, least: &Limits) -> bool {
                $(self.$field >= least.$field)&&*
            }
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
    vertex_program_instructions: "max-vertex-program-instructions", Any 128..=16384, "Instructions of a vertex program";
    vertex_program_temporaries: "max-vertex-program-temporaries", Any 12..=256, "Temporaries of a vertex program";
    vertex_program_parameters: "max-vertex-program-parameters", Any 96..=4096, "Parameter bindings of a vertex program";
    vertex_program_env_parameters: "max-vertex-program-env-parameters", Any 96..=256,
        "Environment parameters of a vertex program";
    vertex_program_local_parameters: "max-vertex-program-local-parameters", Any 96..=4096,
        "Local parameters of a vertex program";
    fragment_program_instructions: "max-fragment-program-instructions", Any 72..=16384,
        "Instructions of a fragment program";
    fragment_program_alu_instructions: "max-fragment-program-alu-instructions", Any 48..=16384,
        "ALU instructions of a fragment program";
    fragment_program_tex_instructions: "max-fragment-program-tex-instructions", Any 24..=16384,
        "Texture instructions of a fragment program";
    fragment_program_tex_indirections: "max-fragment-program-tex-indirections", Any 4..=16384,
        "Texture indirections of a fragment program";
    fragment_program_temporaries: "max-fragment-program-temporaries", Any 16..=256, "Temporaries of a fragment program";
    fragment_program_parameters: "max-fragment-program-parameters", Any 24..=4096,
        "Parameter bindings of a fragment program";
    fragment_program_env_parameters: "max-fragment-program-env-parameters", Any 24..=256,
        "Environment parameters of a fragment program";
    fragment_program_local_parameters: "max-fragment-program-local-parameters", Any 24..=4096,
        "Local parameters of a fragment program";
    fragment_program_attribs: "max-fragment-program-attribs", Any 10..=13, "Attribute bindings of a fragment program";
    array_layers: "max-array-texture-layers", Any 256..=2048, "Layers of an array texture";
    texture_buffer_size: "max-texture-buffer-size", Any 65536..=1 << 27, "Texels of a buffer texture";
    texel_offset: "max-program-texel-offset", Any 7..=7, "Offset of a lookup; the least is one more, negated";
    dual_source_draw_buffers: "max-dual-source-draw-buffers", Any 1..=1, "Colour buffers blended from two sources";
    uniform_buffer_bindings: "max-uniform-buffer-bindings", Any 24..=72, "Binding points of uniform buffers";
    uniform_block_size: "max-uniform-block-size", Any 16384..=65536, "Bytes of a uniform block";
    vertex_uniform_blocks: "max-vertex-uniform-blocks", Any 12..=16, "Uniform blocks of a vertex shader";
    geometry_uniform_blocks: "max-geometry-uniform-blocks", Any 12..=16, "Uniform blocks of a geometry shader";
    fragment_uniform_blocks: "max-fragment-uniform-blocks", Any 12..=16, "Uniform blocks of a fragment shader";
    combined_uniform_blocks: "max-combined-uniform-blocks", Any 24..=48, "Uniform blocks of a program";
    geometry_uniform_components: "max-geometry-uniform-components", Any 4..=16384, "Uniform scalars of a geometry shader";
    geometry_texture_image_units: "max-geometry-texture-image-units", Any 0..=32, "Textures that a geometry shader samples";
    geometry_output_vertices: "max-geometry-output-vertices", Any 256..=256, "Vertices that a geometry shader emits";
    geometry_total_output_components: "max-geometry-total-output-components", Any 1024..=1024, "Scalars of all of them";
    vertex_output_components: "max-vertex-output-components", Any 64..=128, "Scalars that a vertex shader writes";
    geometry_input_components: "max-geometry-input-components", Any 64..=128, "Scalars of a geometry shader's input vertex";
    geometry_output_components: "max-geometry-output-components", Any 128..=128, "Scalars of its output vertex";
    fragment_input_components: "max-fragment-input-components", Any 128..=128, "Scalars that a fragment shader reads";
    feedback_interleaved_components: "max-transform-feedback-interleaved-components", Any 64..=128, "Scalars fed back into one buffer";
    feedback_separate_attribs: "max-transform-feedback-separate-attribs", Any 4..=4, "Varyings fed back into separate buffers";
    feedback_separate_components: "max-transform-feedback-separate-components", Any 4..=64, "Scalars of each of them";
}

impl Limits {
    /// What OpenGL 2.0 and the extensions for shaders ask for.
    const FOR_SHADERS: Limits = Limits {
        vertex_attribs: 16,
        vertex_uniform_components: 512,
        fragment_uniform_components: 64,
        varying_floats: 32,
        ..Self::MINIMUM
    };

    const FOR_3_0: Limits = Limits {
        texture_size: 1024,
        texture_3d_size: 256,
        cube_map_size: 1024,
        renderbuffer_size: 1024,
        clip_planes: 8,
        samples: 4,
        draw_buffers: 8,
        color_attachments: 8,
        texture_coords: 8,
        texture_image_units: 16,
        vertex_texture_image_units: 16,
        combined_texture_image_units: 16,
        vertex_uniform_components: 1024,
        fragment_uniform_components: 1024,
        varying_floats: 64,
        ..Self::FOR_SHADERS
    };

    const FOR_3_1: Limits = Limits { rectangle_size: 1024, combined_texture_image_units: 32, ..Self::FOR_3_0 };

    const FOR_3_2: Limits = Limits {
        varying_floats: 60,
        combined_texture_image_units: 48,
        uniform_buffer_bindings: 36,
        combined_uniform_blocks: 36,
        geometry_uniform_components: 1024,
        geometry_texture_image_units: 16,
        ..Self::FOR_3_1
    };

    const FOR_ES_1_1: Limits = Limits { clip_planes: 1, modelview_stack: 16, ..Self::MINIMUM };

    const FOR_ES_2_0: Limits =
        Limits { vertex_attribs: 8, texture_image_units: 8, combined_texture_image_units: 8, ..Self::FOR_SHADERS };

    const FOR_ES_3_0: Limits = Limits {
        texture_size: 2048,
        texture_3d_size: 256,
        cube_map_size: 2048,
        renderbuffer_size: 2048,
        samples: 4,
        draw_buffers: 4,
        color_attachments: 4,
        texture_image_units: 16,
        vertex_texture_image_units: 16,
        combined_texture_image_units: 32,
        vertex_uniform_components: 1024,
        fragment_uniform_components: 896,
        varying_floats: 60,
        fragment_input_components: 60,
        ..Self::FOR_SHADERS
    };

    fn required_by_es(version: EsVersion) -> Limits {
        match version {
            EsVersion::V1_1 => Self::FOR_ES_1_1,
            EsVersion::V2_0 => Self::FOR_ES_2_0,
            EsVersion::V3_0 => Self::FOR_ES_3_0,
        }
    }

    pub(super) fn allow_es(&self, version: EsVersion) -> bool {
        self.reach(&Self::required_by_es(version))
    }

    /// As [`Self::least`], for OpenGL ES.
    pub(super) fn least_of_es(version: EsVersion) -> Limits {
        Limits { viewport_size: Self::MAXIMUM.viewport_size, ..Self::required_by_es(version) }
    }

    /// The minima of a version's state tables.
    fn required_by(version: Version) -> Limits {
        match version {
            Version::V3_2 | Version::V3_3 => Self::FOR_3_2,
            Version::V3_1 => Self::FOR_3_1,
            Version::V3_0 => Self::FOR_3_0,
            _ => Self::FOR_SHADERS,
        }
    }

    /// The least that a version and its extensions allow. Section 2.11.1 ties the viewport to the size of the display,
    /// which we cannot know.
    pub(super) fn least(version: Version) -> Limits {
        Limits { viewport_size: Self::MAXIMUM.viewport_size, ..Self::required_by(version) }
    }

    /// With the same number of texture units of every kind.
    pub(super) fn with_units(self, units: usize) -> Self {
        Self { texture_coords: units, texture_image_units: units, combined_texture_image_units: units, ..self }
    }

    /// Lowers the limits that another one bounds. A fixed-function unit is a set of coordinates and an image unit.
    pub(super) fn consistent(mut self) -> Self {
        self.texture_image_units = self.texture_image_units.min(self.combined_texture_image_units);
        self.vertex_texture_image_units = self.vertex_texture_image_units.min(self.combined_texture_image_units);
        self.geometry_texture_image_units = self.geometry_texture_image_units.min(self.combined_texture_image_units);
        self.texture_units = self.texture_units.min(self.texture_coords).min(self.texture_image_units);
        self
    }

    /// The highest version, up to `wanted`, whose minima these limits reach.
    pub(super) fn highest_version(&self, wanted: Version) -> Version {
        let is_reached = |version| version < Version::V2_0 || self.reach(&Self::required_by(version));
        let highest = Version::ALL.into_iter().rfind(|&version| version <= wanted && is_reached(version));
        highest.expect("any limits will do for the first version")
    }

    /// Whether these limits reach the minima of an extension that asks for more than its fellows.
    pub(super) fn suffice_for(&self, extension: &str) -> bool {
        match extension {
            "GL_ARB_texture_filter_anisotropic" => self.anisotropy >= 16,
            "GL_EXT_texture_lod_bias" => self.lod_bias >= 4,
            "GL_EXT_framebuffer_multisample" => self.samples >= 1,
            "GL_ARB_vertex_program" => self.vertex_attribs >= Self::FOR_SHADERS.vertex_attribs,
            "GL_ARB_vertex_shader" => {
                self.vertex_attribs >= Self::FOR_SHADERS.vertex_attribs
                    && self.vertex_uniform_components >= Self::FOR_SHADERS.vertex_uniform_components
                    && self.varying_floats >= Self::FOR_SHADERS.varying_floats
            }
            "GL_ARB_fragment_shader" => {
                self.fragment_uniform_components >= Self::FOR_SHADERS.fragment_uniform_components
            }
            _ => true,
        }
    }
}

//! The implementation limits as data, so that validation, sampling and `glGet` agree on whatever the user chose.

use super::{Kind, Setting};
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
            /// The least that the specifications allow.
            pub const MINIMUM: Limits = Limits { $($field: $minimum,)* };
            /// The most that the library can do, and the default.
            pub const MAXIMUM: Limits = Limits { $($field: $maximum,)* };
        }

        pub(super) const SETTINGS: &[Setting] = &[$(Setting {
            name: $name,
            help: $help,
            kind: Kind::Limit(Range {
                minimum: $minimum,
                maximum: $maximum,
                steps: Steps::$steps,
                field: |limits| &mut limits.$field,
            }),
        },)*];
    };
}

// The minima are those of tables 6.28 to 6.31 and of each extension.
limits! {
    texture_size: "max-texture-size", PowersOfTwo 64..=MAX_SIZE, "Side of a 1D or 2D texture";
    texture_3d_size: "max-3d-texture-size", PowersOfTwo 16..=2048, "Side of a 3D texture";
    cube_map_size: "max-cube-map-texture-size", PowersOfTwo 16..=MAX_SIZE, "Side of a cube map";
    rectangle_size: "max-rectangle-texture-size", Any 64..=MAX_SIZE, "Side of a rectangle texture";
    renderbuffer_size: "max-renderbuffer-size", Any 64..=MAX_SIZE, "Side of a renderbuffer";
    viewport_size: "max-viewport-dims", Any 64..=MAX_SIZE, "Side of the viewport";
    texture_units: "max-texture-units", Any 2..=TEXTURE_UNITS, "Texture units";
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
}

impl Default for Limits {
    fn default() -> Self {
        Self::MAXIMUM
    }
}

impl Limits {
    /// Whether these limits reach the minima of an extension that asks for more than its fellows.
    pub(super) fn suffice_for(&self, extension: &str) -> bool {
        match extension {
            "GL_ARB_texture_filter_anisotropic" => self.anisotropy >= 16,
            "GL_EXT_texture_lod_bias" => self.lod_bias >= 4,
            "GL_EXT_framebuffer_multisample" => self.samples >= 1,
            _ => true,
        }
    }
}

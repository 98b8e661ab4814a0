//! All the state of one context, with a field for each topic.

use std::sync::Arc;

use super::prelude::{Caps, Dirty, GLbitfield, GLenum, GLint, UnitCaps};
use super::{
    Shared, array, attrib, buffer, capture, client_attrib, debug, enable, eval, feature, fog, fragment, framebuffer,
    hint, light, list, matrix, pixel, query, raster, raster_position, shader, surface, texture, transform, vertex,
};
use crate::settings::{Limits, Settings};
use render::pipeline::{Attributes, Renderer, TEXTURE_UNITS, attribute};

/// Declares [`Context`]. A field starts as the given expression, or else as its type's default.
macro_rules! context {
    (|$settings:ident, $share:ident, $choice:ident, $offer:ident| $($(#[$doc:meta])* $visibility:vis $field:ident: $kind:ty $(= $initial:expr)?,)*) => {
        pub struct Context {
            $($(#[$doc])* $visibility $field: $kind,)*
        }

        impl Context {
            /// A context in the initial state, in the given share group or a new one.
            pub fn new($settings: &Settings, $share: Option<Arc<Shared>>) -> Box<Self> {
                let $choice = $settings.context_choice();
                let $offer = feature::Offer::new(&$choice);
                Box::new(Self { $($field: context!(@initial $($initial)?),)* })
            }
        }
    };
    (@initial) => { Default::default() };
    (@initial $initial:expr) => { $initial };
}

context! {
    |settings, share, choice, offer|
    pub settings: Settings = settings.clone(),
    pub shared: Arc<Shared> = Shared::join(share),
    pub(crate) renderer: Renderer = Renderer::new(settings.simd, settings.threads)
        .counting_fragments(settings.debug.summary)
        .with_jit(settings.jit)
        .with_loop_limit(settings.loop_limit),
    pub(crate) limits: Limits = choice.limits,
    pub(super) offer: feature::Offer = offer,
    pub(crate) debug_context: bool,
    pub(super) error: GLenum,
    pub(crate) dirty: Dirty = Dirty::all(),
    pub(crate) debug: debug::DebugState,
    pub(crate) diagnosis: Option<Box<debug::Diagnosis>> = debug::Diagnosis::new(settings),

    // Transformation, lighting, rasterization and fragments.
    pub(crate) enabled: Caps = Caps::initial(&offer),
    pub(crate) unit_enabled: [UnitCaps; TEXTURE_UNITS],
    pub(super) idle_unit_caps: enable::IdleUnitCaps,
    pub(crate) active_texture: usize,
    pub(super) matrices: matrix::Matrices,
    pub(super) transform: transform::TransformState,
    pub(super) view: transform::ViewportState,
    pub(super) lighting: light::LightState,
    pub(super) points: raster::PointState = raster::PointState::new(&choice.limits),
    pub(super) lines: raster::LineState,
    pub(super) polygons: raster::PolygonState,
    pub(super) polygon_stipple: [u32; 32] = [u32::MAX; 32],
    pub(super) fog: fog::FogState,
    pub(super) scissor_box: [GLint; 4],
    pub(super) sample_coverage: (f32, bool) = (1.0, false),
    pub(super) sample_mask: GLbitfield = !0,
    pub(super) stencil: fragment::StencilState,
    pub(super) depth: fragment::DepthState,
    pub(super) color_buffer: fragment::ColorBufferState,
    pub(super) hints: hint::Hints,
    pub(super) attrib_stack: Vec<attrib::Saved>,
    pub(crate) lists: list::ListState,

    // Vertices.
    pub(crate) phase: vertex::Phase,
    pub(crate) immediate: vertex::Immediate,
    pub(crate) recorder: vertex::Recorder,
    pub(crate) current: Attributes = initial_attributes(),
    pub(crate) color_index: vertex::ColorIndex,
    pub(crate) material: vertex::MaterialState,
    pub(crate) raster_position: raster_position::RasterPosition,
    pub(crate) client_active_texture: usize,
    pub(crate) arrays: array::ArrayState,
    pub(crate) buffers: buffer::BufferBindings,
    pub(crate) client_stack: Vec<client_attrib::SavedClient>,
    pub(crate) maps: eval::Maps,
    pub(crate) grids: eval::Grids,
    pub(crate) capture: capture::RenderModeState,
    pub(crate) transform_feedback: super::transform_feedback::TransformFeedbackState,
    pub(crate) queries: query::Queries,

    // Textures.
    pub(super) textures: texture::Textures = texture::Textures::new(&offer),

    // Shaders.
    pub(crate) shaders: shader::ShaderState,
    pub(super) assembly: super::assembly::AssemblyState,

    // Pixels and framebuffers.
    pub(crate) pixel_store: pixel::PixelStores,
    pub(super) pixel_mode: pixel::PixelMode,
    pub(super) framebuffers: framebuffer::Framebuffers,

    // The window system.
    pub(crate) surfaces: surface::Surfaces,
    pub(crate) readback_observer: Option<pixel::ReadbackObserver>,
}

/// Tables 6.5 and 6.9.
fn initial_attributes() -> Attributes {
    const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
    let mut values = Attributes([BLACK; attribute::COUNT]);
    values[attribute::NORMAL] = [0.0, 0.0, 1.0, 1.0];
    values[attribute::COLOR] = [1.0; 4];
    values[attribute::EDGE_FLAG][0] = 1.0;
    for material in values[attribute::MATERIAL..].chunks_exact_mut(attribute::MATERIAL_PARTS) {
        material[..2].copy_from_slice(&[[0.2, 0.2, 0.2, 1.0], [0.8, 0.8, 0.8, 1.0]]);
    }
    values
}

impl Drop for Context {
    fn drop(&mut self) {
        self.summarize();
        self.release_program();
    }
}

impl Context {
    /// Gives a new context the initial state of a debug context (KHR_debug).
    pub fn make_debug_context(&mut self) {
        self.debug_context = true;
        self.enabled |= Caps::DEBUG_OUTPUT;
    }
}

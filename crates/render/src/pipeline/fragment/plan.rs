//! Which stages the fragments of a command need, worked out once for a run of primitives in a tile.

use super::combine::TextureFunction;
use super::flat::FlatScalars;
use super::pixel_rect::LockedRect;
use super::scene::Scene;
use crate::pipeline::block::{Block, TILE_RECT};
use crate::pipeline::geometry::PrimitiveType;
use crate::pipeline::input::PixelKind;
use crate::pipeline::layout::VertexLayout;
use crate::pipeline::queue::{Command, QueuedShader, Work};
use crate::pipeline::state::{
    DRAW_BUFFERS, DepthTest, FragmentState, Merge, RasterState, StencilFace, TEXTURE_UNITS, VertexState,
};
use crate::pipeline::tile::{DEPTH, LockedFramebuffer, STENCIL};
use crate::sampler::Compare;
use image::Rect;
use simd::SetBits;

/// The antialiasing that is done on fragments. That of multisampled lines and polygons is in their coverage already.
#[derive(Clone, Copy, PartialEq)]
pub enum Antialiasing {
    None,
    /// Alpha is multiplied by the part of the pixel that is covered.
    ByAlpha,
    /// A point keeps the samples within its disc, or within its square if it is a sprite.
    PointSamples,
}

/// How fragments get their colours.
pub enum Coloring<'a> {
    /// Colour has no effect, as in a shadow map.
    Skipped,
    Fixed(FixedColoring<'a>),
    Shader(QueuedShader<'a>),
}

pub struct FixedColoring<'a> {
    /// For the units that have a texture, in order.
    pub functions: [Option<TextureFunction<'a>>; TEXTURE_UNITS],
    /// Whether an interpolated colour can leave 0 to 1 and must not.
    pub clamps_inputs: bool,
}

pub struct Plan<'a> {
    pub command: &'a Command,
    pub layout: &'a VertexLayout,
    pub primitive_type: PrimitiveType,
    pub state: &'a FragmentState,
    pub raster: &'a RasterState,
    /// Where in the tile fragments may be made.
    pub bounds: Rect,
    /// Whether samples have their own coverage and depth.
    pub multisample: bool,
    /// The first lane of each sample that the framebuffer has.
    pub samples: u64,
    pub antialiasing: Antialiasing,
    pixel_rect: Option<LockedRect<'a>>,

    pub flat: FlatScalars,
    /// Of the framebuffer.
    pub height: usize,
    /// A bit for each unit whose coordinates are replaced by those of a point sprite.
    pub sprite_units: u8,
    /// Whether the fog coordinate is a signed distance from the eye, whose absolute value is meant.
    pub fog_is_distance: bool,
    pub coloring: Coloring<'a>,

    pub depth: Option<DepthTest>,
    pub shader_gives_depth: bool,
    /// What depths are clamped to.
    pub depth_range: [f32; 2],
    /// The stored word of depth 1, unless depth is a float.
    pub depth_scale: Option<f32>,
    pub stencil: Option<&'a [StencilFace; 2]>,
    /// The alpha test, if it can fail.
    pub alpha_test: Option<(Compare, f32)>,
    /// Whether colouring can change the coverage or the depth, so that the tests that write have to wait for it.
    pub tests_late: bool,
    /// Whether the samples that pass are counted.
    pub counts: bool,
    /// A bit for each colour buffer that is written.
    pub buffers: u32,
    /// For each of those, which of a fragment's colours it takes.
    colors: [u8; DRAW_BUFFERS],
    /// For each buffer, its number as a draw buffer.
    pub outputs: [u8; DRAW_BUFFERS],
    /// A bit for each of a fragment's colours that goes to a buffer of integers.
    pub integer_colors: u8,
    pub has_second_source: bool,
    /// Whether colours are needed as floats, because 8 bits a component do not do for a buffer or for blending.
    pub precise: bool,
    /// Whether a colour goes straight to one sample of one 8-bit buffer.
    pub overwrites: bool,
    /// Whether colouring waits until it is known which fragments later ones hide; see `waiting`.
    pub waits: bool,
    /// Whether the pixels that a smooth triangle misses are dropped only as it is coloured. Where nothing has an effect
    /// before that, it spares computing the coverage twice.
    pub covers_late: bool,
    /// A bit for each of [`Self::buffers`] that takes its colours as floats, and not as bytes.
    pub float_buffers: u32,
}

impl<'a> Plan<'a> {
    /// `tile` is the window position of the tile's corner.
    pub fn new(scene: &Scene<'a>, command: &'a Command, primitive_type: PrimitiveType, tile: [i32; 2]) -> Self {
        let Scene { queue, framebuffer, .. } = *scene;
        let layout = &command.layout;
        let state = &queue.fragment[command.state.fragment];
        let raster = &queue.raster[command.state.raster];
        let vertex = &queue.vertex[command.state.vertex];
        let multisample = framebuffer.samples > 1 && raster.multisample;
        let antialiasing = antialiasing(raster, primitive_type, multisample);
        let pixel_rect = match command.work {
            Work::Pixels(number) => {
                Some(LockedRect { rect: &queue.pixel_rects[number], words: scene.pixel_rects[number] })
            }
            _ => None,
        };
        // Only the centres of a plain triangle's pixels are sure to lie between its vertices.
        let extrapolates =
            multisample || antialiasing != Antialiasing::None || primitive_type != PrimitiveType::Triangle;
        let shader = command.state.fragment_shader.map(|version| queue.fragment_shader.get(version));
        let coloring = match shader {
            Some(shader) => Coloring::Shader(shader),
            None if layout.color.is_none() => Coloring::Skipped,
            None => Coloring::Fixed(FixedColoring {
                functions: texture_functions(scene, command, state),
                clamps_inputs: state.clamp_color && (extrapolates || framebuffer.precise || !vertex.clamp_color),
            }),
        };
        let integer_colors = framebuffer.integer_outputs();
        // Integers have no alpha that could be tested (OpenGL 3.3, section 4.1.4).
        let alpha_test = state.alpha_test.filter(|&(compare, _)| compare != Compare::Always && integer_colors & 1 == 0);
        let has_second_source = state.merge.reads_second_source();
        let depth = state.depth.filter(|_| framebuffer.formats[DEPTH].is_some());
        let shader_gives_depth = depth.is_some() && shader.is_some_and(|shader| shader.interface.writes_depth);
        let discards = shader.is_some_and(|shader| shader.executable.discards());
        let tests_late =
            alpha_test.is_some() || (multisample && state.alpha_to_coverage) || discards || shader_gives_depth;
        let (buffers, colors) = written_buffers(framebuffer, state, shader);
        let has_one_plain_buffer = buffers.is_power_of_two() && framebuffer.samples == 1 && !framebuffer.precise;
        let replaces = SetBits(buffers).map(|buffer| framebuffer.outputs[buffer]).all(|output| {
            state.merge_for(output) == Merge::Replace && state.color_masks[usize::from(output)] == [true; 4]
        });
        let mut plan = Self {
            command,
            layout,
            primitive_type,
            state,
            raster,
            bounds: window_bounds(command, vertex, raster, primitive_type).relative_to(tile).intersect(TILE_RECT),
            multisample,
            samples: if framebuffer.samples > 1 { Block::EVERY_SAMPLE } else { 1 },
            antialiasing,
            pixel_rect,
            flat: FlatScalars::new(layout, raster.flat_shading, shader.map(|shader| shader.executable)),
            height: queue.height,
            sprite_units: match raster.points.sprite {
                Some(units) if primitive_type == PrimitiveType::Point => units & layout.units,
                _ => 0,
            },
            fog_is_distance: command.fog_is_distance(vertex),
            coloring,
            depth,
            shader_gives_depth,
            depth_range: depth_range(vertex, pixel_rect),
            depth_scale: framebuffer.formats[DEPTH].and_then(|format| format.depth_scale()),
            stencil: state.stencil.as_ref().filter(|_| framebuffer.formats[STENCIL].is_some()),
            alpha_test,
            tests_late,
            counts: queue.counter[command.state.counter].is_some(),
            buffers,
            colors,
            outputs: framebuffer.outputs,
            integer_colors,
            has_second_source,
            precise: framebuffer.precise || has_second_source,
            overwrites: replaces && has_one_plain_buffer && !tests_late,
            waits: false,
            covers_late: false,
            float_buffers: float_buffers(framebuffer, state, buffers),
        };
        let is_colored = buffers != 0 && !matches!(plan.coloring, Coloring::Skipped);
        let acts_early = plan.depth.is_some() || plan.stencil.is_some() || plan.counts || queue.counts_fragments;
        let is_smooth_triangle = primitive_type == PrimitiveType::Triangle && antialiasing == Antialiasing::ByAlpha;
        plan.covers_late = is_smooth_triangle && shader.is_none() && plan.alpha_meets_coverage() && !acts_early;
        let is_opaque = is_colored && replaces && !tests_late && !plan.covers_late;
        // A centroid must not depend on which samples are hidden later.
        plan.waits = is_opaque && primitive_type == PrimitiveType::Triangle && !plan.reads_coverage();
        plan
    }

    /// Whether colouring may pass the loop limit, and then leave its fragments undrawn.
    #[inline]
    pub fn may_fail(&self) -> bool {
        matches!(&self.coloring, Coloring::Shader(shader) if shader.executable.has_loops())
    }

    /// Which of a fragment's colours goes to one of [`Self::buffers`].
    #[inline(always)]
    pub fn color_of(&self, buffer: usize) -> usize {
        self.colors[buffer].into()
    }

    /// The rectangle of pixels that is being drawn, if any.
    #[inline(always)]
    pub fn pixel_rect(&self) -> Option<LockedRect<'a>> {
        self.pixel_rect
    }

    /// The same, if its pixels are of this kind.
    #[inline(always)]
    pub fn pixels_of(&self, kind: PixelKind) -> Option<LockedRect<'a>> {
        self.pixel_rect.filter(|pixels| pixels.rect.kind == kind)
    }

    /// Whether a fragment's inputs depend on which samples it covers.
    #[inline]
    pub fn reads_coverage(&self) -> bool {
        let Coloring::Shader(shader) = &self.coloring else { return false };
        self.multisample && shader.executable.declarations().interpolations.values().any(|how| how.centroid)
    }

    /// Whether antialiasing or multisampling changes alpha, or reads it.
    #[inline]
    pub fn alpha_meets_coverage(&self) -> bool {
        let multisamples = self.multisample && (self.state.alpha_to_coverage || self.state.alpha_to_one);
        self.integer_colors & 1 == 0 && (self.antialiasing != Antialiasing::None || multisamples)
    }
}

/// A bit for each buffer that is written, and the colour that each takes. One for which a shader has no colour is left
/// as it is.
fn written_buffers(
    framebuffer: &LockedFramebuffer,
    state: &FragmentState,
    shader: Option<QueuedShader>,
) -> (u32, [u8; DRAW_BUFFERS]) {
    let mut buffers = 0;
    let mut colors = [0; DRAW_BUFFERS];
    for buffer in (0..DRAW_BUFFERS).filter(|&buffer| framebuffer.formats[buffer].is_some()) {
        let output = framebuffer.outputs[buffer];
        if state.color_masks[usize::from(output)] != [false; 4]
            && let Some(color) = shader.map_or(Some(0), |shader| shader.interface.color_for(output))
        {
            buffers |= 1 << buffer;
            colors[buffer] = color as u8;
        }
    }
    (buffers, colors)
}

fn float_buffers(framebuffer: &LockedFramebuffer, state: &FragmentState, buffers: u32) -> u32 {
    let takes_floats = |&buffer: &usize| {
        let merge = state.merge_for(framebuffer.outputs[buffer]);
        framebuffer.formats[buffer].is_some_and(|format| format.words() != 1)
            || (framebuffer.encodes_srgb(buffer) && !matches!(merge, Merge::Logic(_)))
            || merge.reads_second_source()
    };
    SetBits(buffers).filter(takes_floats).fold(0, |set, buffer| set | 1 << buffer)
}

fn antialiasing(raster: &RasterState, primitive_type: PrimitiveType, multisample: bool) -> Antialiasing {
    match (primitive_type, multisample) {
        (PrimitiveType::Point, true) => Antialiasing::PointSamples,
        (PrimitiveType::Point, false) if raster.points.smooth && raster.points.sprite.is_none() => {
            Antialiasing::ByAlpha
        }
        (PrimitiveType::Line, false) if raster.lines.smooth => Antialiasing::ByAlpha,
        (PrimitiveType::Triangle, false) if raster.polygons.smooth => Antialiasing::ByAlpha,
        _ => Antialiasing::None,
    }
}

/// Triangles have not been clipped to the viewport, so they are cut to it. Wide points and lines may reach beyond it.
fn window_bounds(command: &Command, vertex: &VertexState, raster: &RasterState, primitive_type: PrimitiveType) -> Rect {
    let [x, y, width, height] = vertex.viewport;
    let is_cut = match primitive_type {
        PrimitiveType::Triangle => true,
        PrimitiveType::Point => raster.points.cut_to_viewport,
        PrimitiveType::Line => raster.lines.cut_to_viewport,
        _ => false,
    };
    if is_cut { command.bounds.intersect(Rect::new(x, y, width, height)) } else { command.bounds }
}

fn depth_range(vertex: &VertexState, pixel_rect: Option<LockedRect>) -> [f32; 2] {
    let [near, far] = vertex.depth_range;
    let brings_depths = pixel_rect.is_some_and(|pixels| pixels.rect.kind == PixelKind::Depth);
    // Float depths are compared by their bits, and adding zero turns -0 into 0.
    if vertex.depth_clamp && !brings_depths { [near.min(far) + 0.0, near.max(far) + 0.0] } else { [0.0, 1.0] }
}

fn texture_functions<'a>(
    scene: &Scene<'a>,
    command: &Command,
    state: &FragmentState,
) -> [Option<TextureFunction<'a>>; TEXTURE_UNITS] {
    let units = command.layout.units;
    let mut functions = [None; TEXTURE_UNITS];
    for (function, unit) in functions.iter_mut().zip(SetBits(units.into())) {
        let versions = command.state.units[unit];
        let in_range = scene.textures[usize::from(versions.texture)].is_normalized();
        let env = scene.queue.envs[unit][versions.env].as_ref();
        *function = env.map(|env| TextureFunction::new(env, units, unit, in_range, state.clamp_color));
    }
    functions
}

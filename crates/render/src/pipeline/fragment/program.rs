//! Which stages the fragments of a command need.

use super::Scene;
use super::batch::VARYINGS;
use super::combine::Function;
use crate::pipeline::geometry::Kind;
use crate::pipeline::queue::{Command, Work};
use crate::pipeline::raster::Block;
use crate::pipeline::tile::{DEPTH, STENCIL, TILE};
use crate::pipeline::*;
use crate::sampler::Compare;
use image::Rect;
use simd::{SetBits, Table, saturate};

/// Where a varying comes from.
#[derive(Clone, Copy, Default)]
pub struct Source {
    /// In a vertex, for front and back faces.
    pub places: [u8; 2],
    /// Whether the provoking vertex gives it.
    pub flat: bool,
    /// Whether a point sprite's coordinates replace it.
    pub sprite: bool,
}

/// The antialiasing that is done by alpha, or for round points, on samples.
#[derive(Clone, Copy, PartialEq)]
pub enum Outline {
    Hard,
    Smooth,
    /// The samples within a point's disc, or within its square if it is a sprite.
    PointSamples,
}

pub struct Program<'a> {
    pub command: &'a Command,
    pub kind: Kind,
    pub state: &'a FragmentState,
    pub raster: &'a RasterState,
    /// Where in the tile fragments may be made.
    pub bounds: Rect,
    /// Whether samples have their own coverage and depth.
    pub multisample: bool,
    /// The first lane of each sample that the framebuffer has.
    pub samples: u64,
    pub outline: Outline,
    pub pixels: Option<(&'a PixelRect, Table<'a>)>,

    /// The colour, the secondary colour, the scalars and the texture coordinates, each if it is there.
    pub sources: [Source; VARYINGS],
    pub varyings: usize,
    /// Whether an interpolated colour can leave 0 to 1 and must not.
    pub clamps_inputs: bool,
    pub fog_is_distance: bool,
    /// For the units that have a texture, in order.
    pub functions: [Option<Function<'a>>; TEXTURE_UNITS],

    pub depth: Option<DepthTest>,
    pub depth_range: [f32; 2],
    /// The stored word of depth 1, unless depth is a float.
    pub depth_scale: Option<f32>,
    pub stencil: Option<&'a [StencilFace; 2]>,
    /// Whether the colour can change the coverage, so that the tests that write have to wait for it.
    pub tests_late: bool,
    pub counts: bool,
    /// A bit for each colour buffer that is written.
    pub buffers: u32,
    /// Whether one of them holds more than 8 bits a component.
    pub precise: bool,
    /// Whether a colour goes straight to one sample of one 8-bit buffer.
    pub overwrites: bool,
}

impl<'a> Program<'a> {
    pub fn new(scene: &Scene<'a>, command: &'a Command, kind: Kind, tile: [i32; 2]) -> Self {
        let (queue, formats, layout) = (scene.queue, &scene.targets.formats, &command.layout);
        let (state, raster) = (&queue.fragment[command.state.fragment], &queue.raster[command.state.raster]);
        let vertex = &queue.vertex[command.state.vertex];
        let multisample = scene.targets.samples > 1 && raster.multisample;

        let mut bounds = command.bounds;
        if kind == Kind::Triangle {
            let [x, y, width, height] = vertex.viewport;
            bounds = bounds.intersect(Rect::new(x, y, width, height));
        }
        let smooth = match kind {
            Kind::Triangle => raster.polygons.smooth,
            Kind::Line => raster.lines.smooth,
            Kind::Point => raster.points.smooth && raster.points.sprite.is_none(),
            Kind::Pixels | Kind::Clear => false,
        };
        let outline = match (multisample, kind) {
            (true, Kind::Point) => Outline::PointSamples,
            (false, _) if smooth => Outline::Smooth,
            _ => Outline::Hard,
        };

        let (mut sources, mut varyings) = ([Source::default(); VARYINGS], 0);
        let mut add = |places: [u8; 2], flat: bool, sprite: bool| {
            sources[varyings] = Source { places, flat, sprite };
            varyings += usize::from(places[0] != 0);
        };
        add(layout.color, raster.flat_shading, false);
        add(layout.secondary, raster.flat_shading, false);
        add([layout.scalars; 2], false, false);
        let sprites = raster.points.sprite.filter(|_| kind == Kind::Point).unwrap_or(0);
        SetBits(layout.units.into())
            .for_each(|unit| add([layout.tex_coords[unit]; 2], false, sprites >> unit & 1 != 0));

        let written = |buffer: &usize| formats[*buffer].is_some() && state.color_mask != [false; 4];
        let (buffers, precise) =
            ((0..DRAW_BUFFERS).filter(written).map(|buffer| 1 << buffer).sum(), scene.targets.precise);
        let mut functions = [None; TEXTURE_UNITS];
        for (function, unit) in functions.iter_mut().zip(SetBits(layout.units.into())) {
            let versions = command.state.units[unit];
            let in_range = scene.textures[usize::from(versions.texture)].is_normalized();
            *function =
                queue.envs[unit][versions.env].as_ref().map(|env| Function::new(env, layout.units, unit, in_range));
        }
        let tests_late = state.alpha_test.is_some_and(|(compare, _)| compare != Compare::Always)
            || (multisample && state.alpha_to_coverage);
        let replaces = matches!(state.merge, Merge::Replace) && state.color_mask == [true; 4];
        let [near, far] = vertex.depth_range;
        let extrapolates = multisample || smooth || kind != Kind::Triangle;
        let pixels = match command.work {
            Work::Pixels(number) => Some((&queue.pixel_rects[number], scene.pixel_rects[number])),
            _ => None,
        };
        let brings_depths = pixels.is_some_and(|(rect, _)| rect.kind == PixelKind::Depth);
        Self {
            command,
            kind,
            state,
            raster,
            bounds: bounds.relative_to(tile).intersect(Rect::new(0, 0, TILE as i32, TILE as i32)),
            multisample,
            samples: if scene.targets.samples > 1 { Block::EVERY_SAMPLE } else { 1 },
            outline,
            pixels,
            sources,
            varyings,
            functions,
            clamps_inputs: state.clamp_color && (extrapolates || precise || !vertex.clamp_color),
            fog_is_distance: !vertex.fog_coordinate,
            depth: state.depth.filter(|_| formats[DEPTH].is_some()),
            depth_range: if vertex.depth_clamp && !brings_depths {
                [near.min(far) + 0.0, near.max(far) + 0.0]
            } else {
                [0.0, 1.0]
            },
            depth_scale: formats[DEPTH].and_then(|format| format.depth_scale()),
            stencil: state.stencil.as_ref().filter(|_| formats[STENCIL].is_some()),
            tests_late,
            counts: queue.counter[command.state.counter].is_some(),
            buffers,
            precise,
            overwrites: replaces
                && u32::is_power_of_two(buffers)
                && scene.targets.samples == 1
                && !precise
                && !tests_late,
        }
    }

    /// The rectangle of pixels, if they bring their own depths.
    #[inline]
    pub fn depth_pixels(&self) -> Option<(&'a PixelRect, Table<'a>)> {
        self.pixels.filter(|(rect, _)| rect.kind == PixelKind::Depth)
    }

    /// The number of the varying that comes from this place in a front-facing vertex.
    #[inline]
    pub fn varying(&self, place: u8) -> usize {
        self.sources.iter().position(|source| source.places[0] == place).unwrap_or(0)
    }

    /// A constant of the state, clamped if fragment colours are.
    #[inline]
    pub fn constant(&self, value: f32) -> f32 {
        if self.state.clamp_color { saturate(value) } else { value }
    }
}

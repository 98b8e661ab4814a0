//! Feeds primitives to the batch, and the batch to the stages in the order of the specification (3.8 to 4.1).

use bytemuck::cast;

use super::batch::{Batch, CAPACITY, Fragments, SETUPS, Texels, Varying, Varyings, WORTH_SHADING};
use super::program::{Outline, Program};
use super::{Scene, Tally, clear, color, depth_stencil, interpolate, masks, merge_bytes, merge_floats};
use crate::pipeline::PolygonMode;
use crate::pipeline::geometry::{Kind, Primitive};
use crate::pipeline::queue::Work;
use crate::pipeline::raster::{self, Block, Setup, Shape, Sink};
use crate::pipeline::tile::{DEPTH, STENCIL, Tile};
use crate::sampler::{self, Blocks};
use crate::simd::{Lanes, Quad, SetBits, Simd, each, kernel};

pub struct Painter<'a> {
    stages: Stages<'a>,
    program: Option<Program<'a>>,
    /// The command and kind of the last primitive.
    last: (u16, Kind),
}

struct Stages<'a> {
    scene: &'a Scene<'a>,
    tile: Tile<'a>,
    fragments: &'a mut Fragments,
    varyings: &'a mut [Varyings],
    texels: &'a mut [Texels],
    wide: &'a mut [[Lanes; 4]],
    sampler: &'a mut [sampler::Scratch],
    tally: &'a mut Tally,
}

/// Takes the blocks of the newest primitive.
struct Feed<'a, 'b> {
    stages: &'b mut Stages<'a>,
    program: &'b Program<'a>,
    setup: u8,
    /// The length of the batch, kept out of memory while blocks are pushed.
    len: usize,
}

impl Sink for Feed<'_, '_> {
    #[inline(always)]
    fn push(&mut self, place: u8, samples: u64) {
        self.stages.fragments.blocks[self.len % CAPACITY] = Block { samples, place, setup: self.setup };
        self.len += usize::from(samples != 0);
    }

    #[inline(always)]
    fn make_room<S: Simd>(&mut self, wanted: usize) -> usize {
        if self.len + wanted > CAPACITY {
            self.stages.fragments.len = self.len;
            self.stages.drain::<S>(self.program, false);
            self.len = self.stages.fragments.len;
        }
        CAPACITY - self.len
    }
}

impl<'a> Painter<'a> {
    pub fn new(scene: &'a Scene<'a>, tile: Tile<'a>, batch: &'a mut Batch, tally: &'a mut Tally) -> Self {
        let Batch { fragments, varyings, texels, wide, sampler } = batch;
        let fragments = &mut fragments[0];
        (fragments.len, fragments.admitted, fragments.setups_used) = (0, 0, 0);
        Self {
            stages: Stages { scene, tile, fragments, varyings, texels, wide, sampler, tally },
            program: None,
            last: (0, Kind::Clear),
        }
    }

    #[inline(always)]
    pub fn paint<S: Simd>(&mut self, primitive: &Primitive, vertices: &[Quad]) {
        if self.last != (primitive.command, primitive.kind) || primitive.kind == Kind::Clear {
            self.switch::<S>(primitive);
        }
        let (Some(program), stages) = (&self.program, &mut self.stages) else { return };
        if stages.fragments.setups_used == SETUPS {
            stages.drain::<S>(program, true);
        }
        match primitive.kind {
            Kind::Triangle if !program.multisample => stages.triangle::<S, false>(program, primitive, vertices),
            Kind::Triangle => kernel!(S, stages.triangle::<S, true>(program, primitive, vertices)),
            Kind::Line => kernel!(S, stages.line::<S>(program, primitive, vertices)),
            _ => stages.rectangle::<S>(program, primitive, vertices),
        }
    }

    /// Moves on to another command or kind of primitive. The batch goes on if its fragments are treated the same.
    #[inline(never)]
    fn switch<S: Simd>(&mut self, primitive: &Primitive) {
        let (scene, stages) = (self.stages.scene, &mut self.stages);
        let command = &scene.queue.commands[usize::from(primitive.command)];
        self.last = (primitive.command, primitive.kind);
        if let Some(program) = &self.program {
            if (program.command.shading, program.kind) == (command.shading, primitive.kind) {
                return;
            }
            stages.drain::<S>(program, true);
        }
        if let Work::Clear(state) = &command.work {
            self.program = None;
            return clear::clear::<S>(&mut stages.tile, &scene.targets.formats, state, command.bounds);
        }
        let program = self.program.insert(Program::new(scene, command, primitive.kind, stages.tile.origin));
        if stages.tally.counter != command.state.counter {
            stages.tally.switch_counter(scene.queue, command.state.counter);
        }
        SetBits(program.buffers).for_each(|buffer| stages.tile.open::<S>(buffer, true));
        if let Some(depth) = program.depth {
            stages.tile.open::<S>(DEPTH, depth.write);
        }
        if program.stencil.is_some() {
            stages.tile.open::<S>(STENCIL, true);
        }
    }

    pub fn finish<S: Simd>(mut self) {
        if let Some(program) = &self.program {
            self.stages.drain::<S>(program, true);
        }
        self.stages.tile.store::<S>();
    }
}

impl<'a> Stages<'a> {
    #[inline(always)]
    fn triangle<S: Simd, const MULTISAMPLE: bool>(
        &mut self,
        program: &Program<'a>,
        primitive: &Primitive,
        vertices: &[Quad],
    ) {
        let positions = each!(corner in 3 => vertices[primitive.vertices[corner] as usize]);
        let smooth_edges = if program.outline == Outline::Smooth { primitive.flags & Primitive::ALL_EDGES } else { 0 };
        let (shape, mut setup) = raster::triangle(&positions, self.tile.origin, MULTISAMPLE, smooth_edges);
        let polygons = &program.raster.polygons;
        if polygons.offset[PolygonMode::Fill as usize] {
            setup.z[0] +=
                raster::polygon_offset(polygons, self.scene.queue.depth_format, &positions, [setup.z[1], setup.z[2]]);
        }
        let number = self.set_up(program, primitive, primitive.vertices, vertices, setup);
        self.cover::<S, MULTISAMPLE>(program, shape, number);
    }

    #[inline(always)]
    fn line<S: Simd>(&mut self, program: &Program<'a>, primitive: &Primitive, vertices: &[Quad]) {
        let [from, to, stipple] = primitive.vertices;
        let positions = [vertices[from as usize], vertices[to as usize]];
        let (shape, second, setup) =
            raster::line(&positions, self.tile.origin, &program.raster.lines, program.multisample, stipple);
        let number = self.set_up(program, primitive, [from, to, from], vertices, setup);
        match second {
            None => self.cover::<S, false>(program, shape, number),
            Some(second) => kernel!(
                S,
                for half in [shape, second] {
                    self.cover::<S, true>(program, half, number)
                }
            ),
        }
    }

    /// A point, or a rectangle of pixels.
    fn rectangle<S: Simd>(&mut self, program: &Program<'a>, primitive: &Primitive, vertices: &[Quad]) {
        let (vertex, points) = (&vertices[primitive.vertices[0] as usize..], &program.raster.points);
        let (size, fade) = raster::point_size(points, &program.command.layout, vertex, program.multisample);
        let (shape, setup) = match program.pixels {
            Some((rect, _)) => raster::pixel_rect(rect, self.tile.origin),
            None => raster::point(&vertex[0], self.tile.origin, points, size, program.multisample),
        };
        let number = self.set_up(program, primitive, primitive.vertices, vertices, setup);
        if program.pixels.is_none() && program.varyings > 0 {
            self.varyings[0][number].0[0][3] *= fade;
        }
        for (source, varyings) in program.sources.iter().zip(&mut *self.varyings).take(program.varyings) {
            if source.sprite {
                varyings[number] = Varying([[0.5, 0.5, 0.0, 1.0], [1.0, 0.0, 0.0, 0.0], [0.0, -1.0, 0.0, 0.0]]);
            }
        }
        kernel!(S, self.cover::<S, false>(program, shape, number));
    }

    /// Adds a primitive to the batch, and returns its number there.
    #[inline(always)]
    fn set_up(
        &mut self,
        program: &Program,
        primitive: &Primitive,
        corners: [u32; 3],
        vertices: &[Quad],
        setup: Setup,
    ) -> usize {
        let (number, back) = (self.fragments.setups_used % SETUPS, primitive.flags & Primitive::BACK != 0);
        self.fragments.setups_used += 1;
        self.fragments.setups[number] = Setup { back, ..setup };
        for (source, varyings) in program.sources.iter().zip(&mut *self.varyings).take(program.varyings) {
            let corners = if source.flat { [primitive.provoking; 3] } else { corners };
            let place = usize::from(source.places[usize::from(back)]);
            varyings[number] = Varying::new(each!(corner in 3 => cast(vertices[corners[corner] as usize + place])));
        }
        number
    }

    #[inline(always)]
    fn cover<S: Simd, const MULTISAMPLE: bool>(&mut self, program: &Program<'a>, mut shape: Shape, setup: usize) {
        shape.pixels = shape.pixels.intersect(program.bounds);
        if !shape.pixels.is_empty() {
            let mut feed = Feed { len: self.fragments.len, stages: self, program, setup: setup as u8 };
            raster::cover::<S, MULTISAMPLE>(&shape, program.samples, &mut feed);
            self.fragments.len = feed.len;
        }
    }

    /// Tests the new blocks, and shades the batch if it is still worth that, or if this is the `last` of its primitives.
    #[inline(never)]
    fn drain<S: Simd>(&mut self, program: &Program, last: bool) {
        let start = self.fragments.admitted;
        masks::apply::<S>(self.fragments, start, program, self.tile.origin);
        let new = &self.fragments.blocks[start..self.fragments.count()];
        self.tally.fragments += kernel!(S, new.iter().map(|block| u64::from(block.live().count_ones())).sum::<u64>());
        self.tally.passed += depth_stencil::early::<S>(self.fragments, start, program, &mut self.tile);
        if program.command.layout.color[0] == 0 {
            self.fragments.len = 0;
        } else if self.fragments.len >= if last { 1 } else { WORTH_SHADING } {
            self.shade::<S>(program);
            self.fragments.len = 0;
        }
        self.fragments.admitted = self.fragments.len;
        if last {
            self.fragments.setups_used = 0;
        }
    }

    fn shade<S: Simd>(&mut self, program: &Program) {
        let (command, fragments) = (program.command, &mut *self.fragments);
        let units = SetBits(command.layout.units.into());
        let texels = &mut self.texels[..units.count()];
        let varyings = &self.varyings[program.varyings - texels.len()..];
        // Every texture is looked up before any function is applied, since a function may take any of them.
        for (order, (unit, texels)) in units.zip(&mut *texels).enumerate() {
            let number = usize::from(command.state.units[unit].texture);
            let bound = &self.scene.textures[number];
            interpolate::coordinates::<S>(fragments, &varyings[order], bound, order == 0);
            let blocks = Blocks { coordinates: &fragments.coordinates[..fragments.count()], live: &fragments.live };
            self.tally.probes[number] += sampler::sample::<S>(bound, blocks, &mut self.sampler[0], texels);
        }
        color::shade::<S>(fragments, &color::Inputs { varyings: self.varyings, texels }, program, self.wide);
        if program.tests_late {
            self.tally.passed += depth_stencil::late::<S>(fragments, program, &mut self.tile);
        }
        let (blocks, samples) = (&fragments.blocks[..fragments.count()], self.tile.samples);
        for buffer in SetBits(program.buffers) {
            let (Some(format), target) = (self.scene.targets.formats[buffer], &mut self.tile.buffers[buffer]) else {
                continue;
            };
            if format.words() == 1 {
                merge_bytes::merge::<S>(blocks, &fragments.pixels, program.state, format, samples, target);
            } else {
                merge_floats::merge::<S>(blocks, self.wide, program.state, format, samples, target);
            }
        }
    }
}

//! Sets primitives up, and feeds their blocks to the batch.

use bytemuck::cast;

use super::batch::{Batch, SETUPS, Varying};
use super::program::{Outline, Program};
use super::stages::Stages;
use super::{Scene, Tally, clear};
use crate::pipeline::PolygonMode;
use crate::pipeline::geometry::{Chunk, Kind, Primitive};
use crate::pipeline::queue::Work;
use crate::pipeline::raster::{self, Shape, Triangles};
use crate::pipeline::tile::{DEPTH, STENCIL, Tile};
use simd::{I32, Quad, SetBits, Simd, each, kernel};
use system::prefetch;

/// Fewer triangles than this are not worth setting up as a vector.
const WORTH_A_VECTOR: usize = 3;

pub struct Painter<'a> {
    stages: Stages<'a>,
    program: Option<Program<'a>>,
}

impl<'a> Painter<'a> {
    pub fn new(scene: &'a Scene<'a>, tile: Tile<'a>, batch: &'a mut Batch, tally: &'a mut Tally) -> Self {
        let Batch { fragments, varyings, texels, wide, sampler } = batch;
        let fragments = &mut fragments[0];
        (fragments.len, fragments.admitted, fragments.setups_used) = (0, 0, 0);
        Self { stages: Stages { scene, tile, fragments, varyings, texels, wide, sampler, tally }, program: None }
    }

    /// Draws up to 16 of the chunk's primitives, given by their numbers.
    #[inline(never)]
    pub fn paint<S: Simd>(&mut self, chunk: &Chunk, numbers: &[usize]) {
        let mut group = [chunk.primitives[numbers[0]]; 16];
        group.iter_mut().zip(numbers).for_each(|(primitive, &number)| *primitive = chunk.primitives[number]);
        let alike = |a: &Primitive, b: &Primitive| (a.command, a.kind) == (b.command, b.kind);
        for run in group[..numbers.len()].chunk_by(alike) {
            self.switch::<S>(&run[0]);
            let (Some(program), stages, vertices) = (&self.program, &mut self.stages, &chunk.vertices[..]) else {
                continue;
            };
            if stages.fragments.setups_used + 16 > SETUPS {
                stages.drain::<S>(program, true);
            }
            let first = stages.fragments.setups_used;
            stages.fragments.setups_used += run.len();
            if run[0].kind != Kind::Triangle {
                // These are set up one by one, so each would wait for its vertex alone.
                let groups = usize::from(program.command.layout.groups);
                run.iter().for_each(|one| prefetch(&vertices[one.vertices[0] as usize..][..groups]));
            }
            let each = run.iter().zip(first..);
            match run[0].kind {
                Kind::Triangle if program.multisample => stages.triangles::<S, true>(program, run, vertices, first),
                Kind::Triangle => stages.triangles::<S, false>(program, run, vertices, first),
                Kind::Line => kernel!(
                    S,
                    for (line, number) in each {
                        stages.line::<S>(program, line, vertices, number)
                    }
                ),
                _ => kernel!(
                    S,
                    for (point, number) in each {
                        stages.rectangle::<S>(program, point, vertices, number)
                    }
                ),
            }
        }
    }

    /// Moves on to another command or kind of primitive. The batch goes on if its fragments are treated the same.
    fn switch<S: Simd>(&mut self, primitive: &Primitive) {
        let (scene, stages) = (self.stages.scene, &mut self.stages);
        let command = &scene.queue.commands[usize::from(primitive.command)];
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

/// Each of these takes the number in the batch that has been set aside for the primitive's setup.
impl<'a> Stages<'a> {
    fn triangles<S: Simd, const MULTISAMPLE: bool>(
        &mut self,
        program: &Program<'a>,
        run: &[Primitive],
        vertices: &[Quad],
        first: usize,
    ) {
        if run.len() < WORTH_A_VECTOR || program.outline != Outline::Hard {
            return run
                .iter()
                .zip(first..)
                .for_each(|(one, number)| self.triangle::<S, MULTISAMPLE>(program, one, vertices, number));
        }
        kernel!(S, {
            let positions = each!(corner in 3 => I32::<S>::from_records(
                #[inline(always)]
                |lane| vertices[run[lane.min(run.len() - 1)].vertices[corner] as usize],
            ));
            let Some(setups) = self.fragments.setups[first..].first_chunk_mut() else { return };
            let triangles = Triangles::new::<S, MULTISAMPLE>(positions, self.tile.origin, program.bounds, setups);
            let mut lane = 0;
            while lane < run.len() {
                let small = lane..run.len().min(lane + (triangles.small >> lane).trailing_ones() as usize);
                if small.is_empty() {
                    self.triangle::<S, MULTISAMPLE>(program, &run[lane], vertices, first + lane);
                    lane += 1;
                    continue;
                }
                for lane in small.clone() {
                    self.admit(program, &run[lane], run[lane].vertices, vertices, first + lane);
                }
                lane = small.end;
                triangles.cover::<S, MULTISAMPLE>(
                    small,
                    first,
                    program.bounds,
                    program.samples,
                    &mut self.feed(program),
                );
            }
        });
    }

    fn triangle<S: Simd, const MULTISAMPLE: bool>(
        &mut self,
        program: &Program<'a>,
        primitive: &Primitive,
        vertices: &[Quad],
        number: usize,
    ) {
        kernel!(S, {
            let positions = each!(corner in 3 => vertices[primitive.vertices[corner] as usize]);
            let smooth_edges =
                if program.outline == Outline::Smooth { primitive.flags & Primitive::ALL_EDGES } else { 0 };
            let (shape, setup) = raster::triangle(&positions, self.tile.origin, MULTISAMPLE, smooth_edges);
            self.fragments.setups[number % SETUPS] = setup;
            self.admit(program, primitive, primitive.vertices, vertices, number);
            self.cover::<S, MULTISAMPLE>(program, shape, number);
        });
    }

    #[inline(always)]
    fn line<S: Simd>(&mut self, program: &Program<'a>, primitive: &Primitive, vertices: &[Quad], number: usize) {
        let [from, to, stipple] = primitive.vertices;
        let positions = [vertices[from as usize], vertices[to as usize]];
        let setup = &mut self.fragments.setups[number % SETUPS];
        let (shape, second) =
            raster::line(&positions, self.tile.origin, &program.raster.lines, program.multisample, stipple, setup);
        self.admit(program, primitive, [from, to, from], vertices, number);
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
    #[inline(always)]
    fn rectangle<S: Simd>(&mut self, program: &Program<'a>, primitive: &Primitive, vertices: &[Quad], number: usize) {
        let (vertex, points) = (&vertices[primitive.vertices[0] as usize..], &program.raster.points);
        let size = raster::point_size(points, &program.command.layout, vertex, program.multisample);
        let setup = &mut self.fragments.setups[number % SETUPS];
        let shape = match program.pixels {
            Some((rect, _)) => raster::pixel_rect(rect, self.tile.origin, setup),
            None => raster::point(&vertex[0], self.tile.origin, points, size, program.multisample, setup),
        };
        self.admit(program, primitive, primitive.vertices, vertices, number);
        for (source, varyings) in program.sources.iter().zip(&mut *self.varyings).take(program.varyings) {
            if source.sprite {
                varyings[number] = Varying([[0.5, 0.5, 0.0, 1.0], [1.0, 0.0, 0.0, 0.0], [0.0, -1.0, 0.0, 0.0]]);
            }
        }
        self.cover::<S, false>(program, shape, number);
    }

    /// Completes a setup whose planes are in place, and adds the values of the primitive's vertices to the batch.
    #[inline(always)]
    fn admit(&mut self, program: &Program, primitive: &Primitive, corners: [u32; 3], vertices: &[Quad], number: usize) {
        let (setup, back) = (&mut self.fragments.setups[number % SETUPS], primitive.flags & Primitive::BACK != 0);
        (setup.perspective, setup.back) = (setup.planes.has_perspective(), back);
        let polygons = &program.raster.polygons;
        if polygons.offset[PolygonMode::Fill as usize] && primitive.kind == Kind::Triangle {
            let (positions, [z, slopes @ ..]) =
                (each!(corner in 3 => vertices[corners[corner] as usize]), &mut setup.planes.z);
            *z += raster::polygon_offset(polygons, self.scene.queue.depth_format, &positions, *slopes);
        }
        for (source, varyings) in program.sources.iter().zip(&mut *self.varyings).take(program.varyings) {
            let corners = if source.flat { [primitive.provoking; 3] } else { corners };
            let place = usize::from(source.places[usize::from(back)]);
            varyings[number % SETUPS] =
                Varying::new(each!(corner in 3 => cast(vertices[corners[corner] as usize + place])));
        }
    }

    #[inline(always)]
    fn cover<S: Simd, const MULTISAMPLE: bool>(&mut self, program: &Program<'a>, mut shape: Shape, number: usize) {
        shape.pixels = shape.pixels.intersect(program.bounds);
        if !shape.pixels.is_empty() {
            raster::cover::<S, MULTISAMPLE>(&shape, number, program.samples, &mut self.feed(program));
        }
    }
}

//! Takes each piece of a chunk through shading and assembly.

use std::sync::atomic::Ordering;

use super::assemble::AssemblyLists;
use super::assembler::{Assembler, AssemblerScratch};
use super::capture::encode_raster_position;
use super::chunk::{Chunk, Face, Primitive, PrimitiveType, StippleCounter};
use super::elements;
use super::shader::{self, GeometryShaderScratch, InputPrimitives};
use super::transform_feedback::Recorder;
use crate::pipeline::input::{Captured, Recorded, Topology};
use crate::pipeline::memory::grow;
use crate::pipeline::queue::{Command, Piece, Queue, QueuedDraw, QueuedShader, Work};
use crate::pipeline::raster::pixel_rect_bounds;
use crate::pipeline::state::{PolygonMode, Polygons};
use crate::pipeline::vertex::{
    self, ClipData, EmittedVertices, ShadedVertices, VertexJob, VertexOutput, VertexScratch, Viewport,
};
use crate::sampler::Bound;
use image::OutOfMemory;
use simd::{LANES, Lanes, Simd};

/// About how many fixed-function pixels cost as much as one of a fragment shader.
const SHADED_PIXEL_COST: u64 = 8;

/// What the chunks of a flush share.
#[derive(Clone, Copy)]
pub struct GeometrySource<'a> {
    pub queue: &'a Queue,
    /// For each of the queue's textures. They may be left out if no vertex shader looks any up.
    pub textures: &'a [Bound<'a>],
    /// Of the framebuffer.
    pub samples: usize,
}

/// Where primitives go.
pub enum Destination<'a> {
    Tiles,
    /// Nowhere, once a geometry shader's have been counted.
    Counted,
    /// To feedback, selection or the raster position, after clipping.
    Captured(&'a mut dyn FnMut(Captured)),
    TransformFeedback {
        recorded: Recorded<'a>,
        words: &'a mut Vec<u32>,
    },
}

/// A thread's working space.
#[derive(Default)]
pub struct GeometryScratch {
    /// The array indices of the vertices that are shaded, unless they are a range.
    indices: Vec<u32>,
    pub vertex: VertexScratch,
    clip_data: Vec<ClipData>,
    view_codes: Vec<Lanes>,
    lists: AssemblyLists,
    assembler: AssemblerScratch,
    shaded: ShadedVertices,
    emitted: EmittedVertices,
    geometry_shader: GeometryShaderScratch,
}

/// Makes the primitives of the chunk's pieces.
pub fn build<S: Simd>(chunk: &mut Chunk, source: GeometrySource, scratch: &mut GeometryScratch) {
    let queue = source.queue;
    chunk.stipple.value = queue.stipple;
    let pieces = &queue.pieces[chunk.pieces.clone()];
    let mut destination = Destination::Tiles;
    let mut builder = Builder::new(chunk, source, scratch, &mut destination);
    let made = pieces.iter().try_for_each(|&piece| builder.add::<S>(piece));
    let sorted = chunk.bins.sort(&scratch.assembler.tiles);
    chunk.out_of_memory = made.and(sorted).is_err();
}

/// Hands a piece's primitives to a destination other than the tiles. The chunk is only working space.
pub fn capture<S: Simd>(
    chunk: &mut Chunk,
    source: GeometrySource,
    piece: Piece,
    scratch: &mut GeometryScratch,
    destination: &mut Destination,
) -> Result<(), OutOfMemory> {
    Builder::new(chunk, source, scratch, destination).add::<S>(piece)
}

/// Whether every polygon that is not culled is filled, with hard edges.
fn is_plainly_filled(polygons: &Polygons, multisample: bool) -> bool {
    let filled = (0..2).all(|side| polygons.cull[side] || polygons.mode[side] == PolygonMode::Fill);
    filled && (multisample || !polygons.smooth)
}

struct Builder<'a, 'sink> {
    chunk: &'a mut Chunk,
    source: GeometrySource<'a>,
    scratch: &'a mut GeometryScratch,
    destination: &'a mut Destination<'sink>,
}

impl<'a, 'sink> Builder<'a, 'sink> {
    fn new(
        chunk: &'a mut Chunk,
        source: GeometrySource<'a>,
        scratch: &'a mut GeometryScratch,
        destination: &'a mut Destination<'sink>,
    ) -> Self {
        chunk.clear();
        scratch.assembler.tiles.clear();
        Self { chunk, source, scratch, destination }
    }

    fn add<S: Simd>(&mut self, piece: Piece) -> Result<(), OutOfMemory> {
        let command = self.source.queue.command(piece.command);
        let cost_before = self.chunk.cost;
        self.add_primitives::<S>(command, piece)?;
        if command.state.fragment_shader.is_some() {
            self.chunk.cost += (self.chunk.cost - cost_before) * (SHADED_PIXEL_COST - 1);
        }
        Ok(())
    }

    fn add_primitives<S: Simd>(&mut self, command: &Command, piece: Piece) -> Result<(), OutOfMemory> {
        let (primitive_type, vertex, pixels) = match &command.work {
            Work::Draw(_) if command.has_ended() => return Ok(()),
            Work::Draw(draw) => return self.add_draw::<S>(draw, piece),
            Work::Clear(_) => (PrimitiveType::Clear, 0, command.bounds),
            Work::Pixels(number) => {
                let rect = &self.source.queue.pixel_rects[*number];
                let groups = command.layout.groups();
                let vertex = self.chunk.reserve(groups)?;
                encode_raster_position(&rect.raster, &command.layout, &mut self.chunk.vertices[vertex..][..groups]);
                (PrimitiveType::Pixels, vertex as u32, pixel_rect_bounds(rect).intersect(command.bounds))
            }
        };
        let primitive = Primitive {
            vertices: [vertex; 3],
            provoking: vertex,
            stipple: 0.0,
            command: piece.command,
            primitive_type,
            face: Face::FRONT,
        };
        self.chunk.push(&mut self.scratch.assembler.tiles, primitive, pixels)
    }

    fn add_draw<S: Simd>(&mut self, draw: &QueuedDraw, piece: Piece) -> Result<(), OutOfMemory> {
        let GeometrySource { queue, textures, .. } = self.source;
        let command = queue.command(piece.command);
        let state = &queue.vertex[command.state.vertex];
        let viewport = &Viewport::new(state);
        let has_edge_flags = matches!(draw.topology, Topology::Triangles | Topology::Quads | Topology::Polygon);

        // The job borrows the indices while the rest of the working space is in use.
        let mut indices = std::mem::take(&mut self.scratch.indices);
        let job = VertexJob {
            queue,
            command,
            textures,
            arrays: &queue.arrays[draw.arrays.clone()],
            selection: elements::select::<S>(queue, draw, piece, &mut indices, &mut self.scratch.lists.numbers)?,
            instance: piece.instance,
            state,
            viewport,
            reads_edge_flags: has_edge_flags && !self.is_plain(command),
        };
        let added = match (command.state.geometry_shader, &self.destination) {
            (Some(version), _) => self.add_emitted::<S>(&job, draw.topology, piece, queue.geometry_shader.get(version)),
            (None, Destination::TransformFeedback { .. }) => self.record_shaded::<S>(&job, draw.topology, piece),
            (None, _) => self.add_shaded::<S>(&job, draw.topology, piece),
        };
        self.scratch.indices = indices;
        added
    }

    /// Whether every polygon that is not culled is simply filled, so that a vector of them can be handled at once.
    #[inline]
    fn is_plain(&self, command: &Command) -> bool {
        let raster = &self.source.queue.raster[command.state.raster];
        let is_drawn = matches!(self.destination, Destination::Tiles);
        is_drawn && !numbers_primitives(command) && is_plainly_filled(&raster.polygons, self.is_multisample(command))
    }

    #[inline]
    fn is_multisample(&self, command: &Command) -> bool {
        self.source.samples > 1 && self.source.queue.raster[command.state.raster].multisample
    }

    /// The way of most draws: the vertex stage stores straight into the chunk.
    fn add_shaded<S: Simd>(&mut self, job: &VertexJob, topology: Topology, piece: Piece) -> Result<(), OutOfMemory> {
        let GeometryScratch { lists, view_codes, .. } = &mut *self.scratch;
        if matches!(self.destination, Destination::Captured(_))
            && vertex::is_unseen::<S>(job, topology, &lists.numbers, view_codes)?
        {
            if piece.first == 0 {
                self.chunk.stipple = StippleCounter::RESET;
            }
            return Ok(());
        }
        let plain = self.is_plain(job.command);
        let shade = |output: VertexOutput, scratch: &mut VertexScratch, _: &EmittedVertices| {
            vertex::shade::<S>(job, output, scratch)
        };
        let Some((mut assembler, lists, _)) = self.store::<S>(job, piece, job.selection.count(), shade)? else {
            return Ok(());
        };
        assembler.assemble::<S>(topology, piece, lists, plain)
    }

    fn record_shaded<S: Simd>(&mut self, job: &VertexJob, topology: Topology, piece: Piece) -> Result<(), OutOfMemory> {
        let Self { scratch, destination: Destination::TransformFeedback { recorded, words }, .. } = self else {
            unreachable!("only transform feedback records")
        };
        let shader = vertex_shader_of(job);
        if !vertex::shade_unclipped::<S>(job, shader, &mut scratch.shaded, &mut scratch.vertex)? {
            return Ok(());
        }
        let written = shader.executable.outputs().iter().map(|&(output, _)| output);
        let mut recorder = Recorder::new(job, piece, written, *recorded, words)?;
        recorder.record(topology, &scratch.lists.numbers, |output| (scratch.shaded.column(output), 1))
    }

    fn add_emitted<S: Simd>(
        &mut self,
        job: &VertexJob,
        topology: Topology,
        piece: Piece,
        geometry: QueuedShader,
    ) -> Result<(), OutOfMemory> {
        if !self.run_geometry_shader::<S>(job, topology, piece, geometry)? || self.scratch.emitted.count() == 0 {
            return Ok(());
        }
        let topology = shader::output_topology(geometry.executable);
        let names = geometry.executable.emitted();
        let GeometryScratch { emitted, lists, .. } = &mut *self.scratch;
        if let Destination::TransformFeedback { recorded, words } = self.destination {
            let mut recorder = Recorder::new(job, piece, names.iter().copied(), *recorded, words)?;
            return emitted.strips.iter().try_for_each(|strip| {
                lists.set_numbers(strip.clone())?;
                recorder.record(topology, &lists.numbers, |output| (&emitted.words[output..], emitted.width))
            });
        }

        let whole_strips = emitted.strips.iter().map(|strip| topology.whole(strip.len())).filter(|&count| count > 0);
        let primitives: usize = whole_strips.map(|count| topology.primitives(count)).sum();
        job.queue.primitives_generated.fetch_add(primitives as u64, Ordering::Relaxed);
        if matches!(self.destination, Destination::Counted) {
            return Ok(());
        }

        let count = emitted.count();
        let plain = self.is_plain(job.command);
        let store = |output: VertexOutput, scratch: &mut VertexScratch, emitted: &EmittedVertices| {
            vertex::store_emitted::<S>(job, names, emitted, output, scratch).map(Some)
        };
        let Some((mut assembler, lists, emitted)) = self.store::<S>(job, piece, count, store)? else { return Ok(()) };
        assembler.assemble_strips::<S>(topology, piece, emitted, lists, plain)
    }

    /// Runs the vertex shader and then the geometry shader. Returns false if the draw has passed the loop limit.
    fn run_geometry_shader<S: Simd>(
        &mut self,
        job: &VertexJob,
        topology: Topology,
        piece: Piece,
        geometry: QueuedShader,
    ) -> Result<bool, OutOfMemory> {
        let scratch = &mut *self.scratch;
        let vertex_shader = vertex_shader_of(job);
        if !vertex::shade_unclipped::<S>(job, vertex_shader, &mut scratch.shaded, &mut scratch.vertex)? {
            return Ok(false);
        }
        let input = InputPrimitives {
            topology,
            piece,
            numbers: &scratch.lists.numbers,
            provokes_first: job.queue.raster[job.command.state.raster].provokes_first,
            vertex_shader: vertex_shader.executable,
            shaded: &scratch.shaded,
        };
        let mut runner = scratch.vertex.shaders.runner(job, geometry)?;
        shader::run::<S>(&input, &mut runner, &mut scratch.emitted, &mut scratch.geometry_shader)
    }

    /// Makes room in the chunk for `count` vertices and has `fill` store them, which returns the union of their codes.
    /// The result is what makes primitives of them, unless the draw has passed the loop limit.
    #[inline]
    fn store<'b, S: Simd>(
        &'b mut self,
        job: &VertexJob<'b>,
        piece: Piece,
        count: usize,
        fill: impl FnOnce(VertexOutput, &mut VertexScratch, &EmittedVertices) -> Result<Option<u32>, OutOfMemory>,
    ) -> Result<Option<(Assembler<'b, 'sink>, &'b mut AssemblyLists, &'b EmittedVertices)>, OutOfMemory> {
        let VertexJob { queue, command, state, viewport, .. } = *job;
        let multisample = self.is_multisample(command);
        let Self { chunk, scratch, destination, .. } = self;
        let vectors = count.div_ceil(LANES);
        let groups = command.layout.groups();
        let first = chunk.reserve(vectors * LANES * groups)?;
        grow(&mut scratch.clip_data, vectors)?;
        let output = VertexOutput {
            vertices: &mut chunk.vertices[first..chunk.groups_used],
            clip_data: &mut scratch.clip_data[..vectors],
        };
        let Some(codes) = fill(output, &mut scratch.vertex, &scratch.emitted)? else { return Ok(None) };
        // The lanes that filled up the last vector are given back.
        chunk.groups_used = first + count * groups;

        let mut assembler = Assembler {
            chunk,
            scratch: &mut scratch.assembler,
            clip_data: &scratch.clip_data[..vectors],
            sink: if let Destination::Captured(sink) = destination { Some(&mut **sink) } else { None },
            command,
            command_number: piece.command,
            state,
            raster: &queue.raster[command.state.raster],
            viewport,
            depth_format: queue.depth_format,
            multisample,
            fragment_shader: command.state.fragment_shader.map(|version| queue.fragment_shader.get(version).executable),
            first,
            groups,
            codes,
            next_id: numbers_primitives(command).then_some(piece.first_primitive),
        };
        if assembler.is_capturing() {
            assembler.find_window_positions::<S>()?;
        }
        Ok(Some((assembler, &mut scratch.lists, &scratch.emitted)))
    }
}

/// Whether fragments read the number of their primitive, and no geometry shader gives it.
#[inline]
fn numbers_primitives(command: &Command) -> bool {
    command.layout.ids.is_some() && command.state.geometry_shader.is_none()
}

fn vertex_shader_of<'a>(job: &VertexJob<'a>) -> QueuedShader<'a> {
    job.queue.vertex_shader.get(job.command.state.vertex_shader.expect("the draw has a vertex shader"))
}

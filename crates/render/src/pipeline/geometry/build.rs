//! Takes each piece of a chunk through shading and assembly.

use super::assemble::AssemblyLists;
use super::assembler::{Assembler, AssemblerScratch, CaptureSink};
use super::capture::encode_raster_position;
use super::chunk::{Chunk, Face, Primitive, PrimitiveType};
use super::elements;
use crate::pipeline::input::{Captured, Topology};
use crate::pipeline::memory::grow;
use crate::pipeline::queue::{Command, Piece, Queue, QueuedDraw, Work};
use crate::pipeline::raster::pixel_rect_bounds;
use crate::pipeline::state::{PolygonMode, Polygons};
use crate::pipeline::vertex::{self, ClipData, VertexJob, VertexOutput, VertexScratch, Viewport};
use crate::sampler::Bound;
use image::OutOfMemory;
use simd::{LANES, Simd};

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

/// A thread's working space.
#[derive(Default)]
pub struct GeometryScratch {
    /// The array indices of the vertices that are shaded, unless they are a range.
    indices: Vec<u32>,
    pub vertex: VertexScratch,
    clip_data: Vec<ClipData>,
    lists: AssemblyLists,
    assembler: AssemblerScratch,
}

/// Makes the primitives of the chunk's pieces.
pub fn build<S: Simd>(chunk: &mut Chunk, source: GeometrySource, scratch: &mut GeometryScratch) {
    let queue = source.queue;
    chunk.stipple.value = queue.stipple;
    let pieces = &queue.pieces[chunk.pieces.clone()];
    let mut builder = Builder::new(chunk, source, scratch, None);
    let made = pieces.iter().try_for_each(|&piece| builder.add::<S>(piece));
    let sorted = chunk.bins.sort(&scratch.assembler.tiles);
    chunk.out_of_memory = made.and(sorted).is_err();
}

/// Hands a piece's primitives to `sink`. The chunk is only working space.
pub fn capture<S: Simd>(
    chunk: &mut Chunk,
    source: GeometrySource,
    piece: Piece,
    scratch: &mut GeometryScratch,
    sink: &mut dyn FnMut(Captured),
) -> Result<(), OutOfMemory> {
    Builder::new(chunk, source, scratch, Some(sink)).add::<S>(piece)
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
    sink: Option<&'a mut CaptureSink<'sink>>,
}

impl<'a, 'sink> Builder<'a, 'sink> {
    fn new(
        chunk: &'a mut Chunk,
        source: GeometrySource<'a>,
        scratch: &'a mut GeometryScratch,
        sink: Option<&'a mut CaptureSink<'sink>>,
    ) -> Self {
        chunk.clear();
        scratch.assembler.tiles.clear();
        Self { chunk, source, scratch, sink }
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
        let Self { chunk, source, scratch, sink } = self;
        let GeometrySource { queue, textures, samples } = *source;
        let command = queue.command(piece.command);
        let state = &queue.vertex[command.state.vertex];
        let raster = &queue.raster[command.state.raster];
        let viewport = &Viewport::new(state);
        let multisample = samples > 1 && raster.multisample;
        let plain = sink.is_none() && is_plainly_filled(&raster.polygons, multisample);
        let has_edge_flags = matches!(draw.topology, Topology::Triangles | Topology::Quads | Topology::Polygon);

        let selection = elements::select::<S>(queue, draw, piece, &mut scratch.indices, &mut scratch.lists.numbers)?;
        let vectors = selection.count().div_ceil(LANES);
        let groups = command.layout.groups();
        let first = chunk.reserve(vectors * LANES * groups)?;
        grow(&mut scratch.clip_data, vectors)?;
        let arrays = &queue.arrays[draw.arrays.clone()];
        let job = VertexJob {
            queue,
            command,
            textures,
            arrays,
            selection,
            state,
            viewport,
            reads_edge_flags: has_edge_flags && !plain,
        };
        let output = VertexOutput {
            vertices: &mut chunk.vertices[first..chunk.groups_used],
            clip_data: &mut scratch.clip_data[..vectors],
        };
        let Some(codes) = vertex::shade::<S>(&job, output, &mut scratch.vertex)? else { return Ok(()) };
        // The lanes that filled up the last vector are given back.
        chunk.groups_used = first + selection.count() * groups;

        let mut assembler = Assembler {
            chunk,
            scratch: &mut scratch.assembler,
            clip_data: &scratch.clip_data,
            sink: sink.as_deref_mut(),
            command,
            command_number: piece.command,
            state,
            raster,
            viewport,
            depth_format: queue.depth_format,
            multisample,
            first,
            groups,
            codes,
        };
        assembler.assemble::<S>(draw, piece, &mut scratch.lists, plain)
    }
}

//! From a chunk of queued draws to primitives in window coordinates, sorted into bins.

mod assemble;
mod bins;
mod capture;
mod clip;
mod cull;
mod elements;
mod emit;
mod polygon;

use std::ops::Range;

use bytemuck::Zeroable;

pub use self::bins::Bins;
use self::bins::TileRect;
use self::clip::Corner;
pub use self::elements::{PIECE_VERTICES, pieces, whole_primitives};
use super::queue::{Command, Piece, Queue, Vertices, Work};
use super::vertex::{ClipData, Inputs, Shader, Viewport};
use super::*;
use image::{Format, Rect};
use simd::{Quad, Simd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Triangle,
    Line,
    Point,
    Pixels,
    Clear,
}

#[derive(Clone, Copy)]
pub struct Primitive {
    /// Offsets into [`Chunk::vertices`]. A triangle's run counter-clockwise. A line's third is its stipple counter.
    pub vertices: [u32; 3],
    /// The vertex whose colours a flat-shaded primitive takes.
    pub provoking: u32,
    pub command: u16,
    pub kind: Kind,
    /// [`Primitive::BACK`], and in bit `i` whether a triangle's edge from vertex `i` is on its polygon's boundary.
    pub flags: u8,
}

impl Primitive {
    pub const BACK: u8 = 0b1000;
    pub const ALL_EDGES: u8 = 0b111;
}

/// The primitives of a run of pieces. One thread makes them.
#[derive(Default)]
pub struct Chunk {
    pub pieces: Range<usize>,
    /// Groups of words, in the layout of each vertex's command. Only the first `groups_used` count.
    pub vertices: Vec<Quad>,
    groups_used: usize,
    pub primitives: Vec<Primitive>,
    pub bins: Bins,
    /// The line stipple counter, which is where the last piece left it when the chunk is done.
    pub stipple: u32,
    /// An estimate of the cost of drawing it, in pixels.
    pub cost: u64,
    pub failed: bool,
}

/// A thread's working space.
#[derive(Default)]
pub struct Scratch {
    inputs: Vec<Inputs>,
    /// The array index of each vertex of the piece, in order.
    elements: Vec<u32>,
    /// The same vertices, by their number among those that were shaded.
    numbers: Vec<u32>,
    triangles: Vec<u32>,
    clip_data: Vec<ClipData>,
    corners: [Vec<Corner>; 2],
    captured: Vec<WindowVertex>,
    tiles: Vec<TileRect>,
}

/// More than the piece's vertices, primitives and bins will take, unless clipping multiplies them.
pub fn estimate_bytes(command: &Command, piece: Piece) -> usize {
    let primitives = match &command.work {
        Work::Vertices(Vertices { topology: Topology::Triangles, .. }) => piece.count / 3,
        _ => piece.count,
    };
    (piece.count + 16) * usize::from(command.layout.groups) * size_of::<Quad>()
        + primitives * (size_of::<Primitive>() + Bins::most_bytes(command.bounds))
}

impl Chunk {
    /// The memory that it keeps for its next use, roughly.
    pub fn capacity_bytes(&self) -> usize {
        self.vertices.capacity() * size_of::<Quad>()
            + self.primitives.capacity() * size_of::<Primitive>()
            + self.bins.capacity_bytes()
    }

    /// Makes the primitives of `self.pieces`.
    pub fn build<S: Simd>(&mut self, queue: &Queue, samples: usize, scratch: &mut Scratch) {
        self.clear(scratch);
        self.stipple = queue.stipple;
        let mut pieces = queue.pieces[self.pieces.clone()].iter();
        let made = pieces.try_for_each(|&piece| self.add::<S>(queue, piece, samples, scratch, None));
        let sorted = self.bins.sort(&scratch.tiles);
        self.failed = made.and(sorted).is_err();
    }

    /// Hands the piece's primitives to `sink`.
    pub fn capture<S: Simd>(
        &mut self,
        queue: &Queue,
        piece: Piece,
        scratch: &mut Scratch,
        sink: &mut dyn FnMut(Captured),
    ) -> Result<(), OutOfMemory> {
        self.clear(scratch);
        self.add::<S>(queue, piece, 1, scratch, Some(sink))
    }

    fn clear(&mut self, scratch: &mut Scratch) {
        (self.groups_used, self.cost) = (0, 0);
        self.primitives.clear();
        scratch.tiles.clear();
    }

    /// The offset of room for so many more groups.
    fn reserve(&mut self, groups: usize) -> Result<usize, OutOfMemory> {
        grow(&mut self.vertices, self.groups_used + groups)?;
        self.groups_used += groups;
        Ok(self.groups_used - groups)
    }

    #[inline(always)]
    fn push(&mut self, tiles: &mut Vec<TileRect>, primitive: Primitive, pixels: Rect) -> Result<(), OutOfMemory> {
        if pixels.is_empty() {
            return Ok(());
        }
        const SET_UP_COST: u64 = 32;
        self.cost += SET_UP_COST + ((pixels.x1 - pixels.x0) * (pixels.y1 - pixels.y0)) as u64;
        try_push(&mut self.primitives, primitive)?;
        try_push(tiles, TileRect::of(pixels))
    }

    fn add<S: Simd>(
        &mut self,
        queue: &Queue,
        piece: Piece,
        samples: usize,
        scratch: &mut Scratch,
        sink: Option<&mut (dyn FnMut(Captured) + '_)>,
    ) -> Result<(), OutOfMemory> {
        let command = &queue.commands[usize::from(piece.command)];
        let whole = |kind: Kind, vertex: u32| Primitive {
            vertices: [vertex; 3],
            provoking: vertex,
            command: piece.command,
            kind,
            flags: 0,
        };
        let source = match &command.work {
            Work::Vertices(source) => source,
            Work::Clear(_) => return self.push(&mut scratch.tiles, whole(Kind::Clear, 0), command.bounds),
            Work::Pixels(number) => {
                let rect = &queue.pixel_rects[*number];
                let vertex = self.reserve(command.layout.groups.into())?;
                capture::encode(&rect.raster, &command.layout, &mut self.vertices[vertex..]);
                let pixels = raster::pixel_rect_bounds(rect).intersect(command.bounds);
                return self.push(&mut scratch.tiles, whole(Kind::Pixels, vertex as u32), pixels);
            }
        };

        let (state, raster) = (&queue.vertex[command.state.vertex], &queue.raster[command.state.raster]);
        let (viewport, multisample) = (Viewport::new(state), samples > 1 && raster.multisample);
        let polygons = &raster.polygons;
        let filled = (0..2).all(|side| polygons.cull[side] || polygons.mode[side] == PolygonMode::Fill);
        let plain = filled && sink.is_none() && (multisample || !polygons.smooth);
        let has_edge_flags = matches!(source.topology, Topology::Triangles | Topology::Quads | Topology::Polygon);

        let selection = elements::select::<S>(queue, source, piece, &mut scratch.elements, &mut scratch.numbers)?;
        let (vectors, groups) = (selection.len().div_ceil(16), usize::from(command.layout.groups));
        let first = self.reserve(vectors * 16 * groups)?;
        grow(&mut scratch.clip_data, vectors)?;
        if scratch.inputs.is_empty() {
            try_push(&mut scratch.inputs, Inputs::zeroed())?;
        }
        let codes = Shader::new(queue, command, source, &viewport, has_edge_flags && !plain).run::<S>(
            selection,
            &mut scratch.inputs[0],
            &mut self.vertices[first..self.groups_used],
            &mut scratch.clip_data[..vectors],
        );
        self.groups_used = first + selection.len() * groups;

        let mut assembler = Assembler {
            chunk: self,
            tiles: &mut scratch.tiles,
            clip_data: &scratch.clip_data,
            corners: &mut scratch.corners,
            captured: &mut scratch.captured,
            sink,
            command,
            command_number: piece.command,
            state,
            raster,
            viewport: &viewport,
            depth_format: queue.depth_format,
            multisample,
            first,
            groups,
            codes,
        };
        assembler.assemble::<S>(source, piece, &mut scratch.numbers, &mut scratch.triangles, plain)
    }
}

/// Makes primitives from the shaded vertices of one piece, which it knows by their numbers.
struct Assembler<'a, 'sink> {
    chunk: &'a mut Chunk,
    tiles: &'a mut Vec<TileRect>,
    clip_data: &'a [ClipData],
    corners: &'a mut [Vec<Corner>; 2],
    captured: &'a mut Vec<WindowVertex>,
    /// Takes the primitives instead of the chunk, for feedback and selection.
    sink: Option<&'a mut (dyn FnMut(Captured) + 'sink)>,
    command: &'a Command,
    command_number: u16,
    state: &'a VertexState,
    raster: &'a RasterState,
    viewport: &'a Viewport,
    depth_format: Option<Format>,
    multisample: bool,
    /// The offset of vertex 0, and the size of each.
    first: usize,
    groups: usize,
    /// The union of the vertices' codes.
    codes: u32,
}

impl Assembler<'_, '_> {
    #[inline(always)]
    fn offset(&self, number: u32) -> u32 {
        (self.first + number as usize * self.groups) as u32
    }

    #[inline(always)]
    fn code(&self, number: u32) -> u32 {
        self.clip_data[number as usize / 16].codes.0[number as usize % 16]
    }

    /// Window x and y in subpixels.
    #[inline(always)]
    fn position(&self, offset: u32) -> [i32; 2] {
        let [x, y, ..] = self.chunk.vertices[offset as usize];
        [x as i32, y as i32]
    }
}

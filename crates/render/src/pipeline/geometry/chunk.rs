//! The vertices and primitives that one thread makes from a run of pieces.

use std::ops::Range;

use super::bins::{Bins, TileRect};
use crate::pipeline::input::Topology;
use crate::pipeline::layout::{Group, Side, VertexLayout};
use crate::pipeline::memory::{grow, try_push};
use crate::pipeline::queue::{Command, Piece, QueuedDraw, Work};
use image::{OutOfMemory, Rect};
use simd::{LANES, Quad};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrimitiveType {
    Triangle,
    Line,
    Point,
    /// A rectangle of pixels. Its one vertex is the raster position.
    Pixels,
    Clear,
}

/// What a primitive keeps of the polygon that it came from, in one byte.
#[derive(Clone, Copy)]
pub struct Face(u8);

impl Face {
    /// For a point or line that is no part of a polygon.
    pub const FRONT: Self = Self(0);
    /// A bit for each of a triangle's edges.
    pub const ALL_EDGES: u8 = 0b111;
    const BACK: u8 = 0b1000;

    /// Bit `i` of `boundary_edges` says that a triangle's edge from vertex `i` is on the polygon's boundary.
    #[inline(always)]
    pub fn new(side: Side, boundary_edges: u8) -> Self {
        Self((side as u8 * Self::BACK) | boundary_edges)
    }

    #[inline(always)]
    pub fn side(self) -> Side {
        if self.0 & Self::BACK == 0 { Side::Front } else { Side::Back }
    }

    #[inline(always)]
    pub fn boundary_edges(self) -> u8 {
        self.0 & Self::ALL_EDGES
    }
}

#[derive(Clone, Copy)]
pub struct Primitive {
    /// Offsets into [`Chunk::vertices`]. A triangle's run counter-clockwise. Other primitives fill up with their first.
    pub vertices: [u32; 3],
    /// The vertex whose colours a flat-shaded primitive takes.
    pub provoking: u32,
    /// For a line, the stipple counter at its first vertex.
    pub stipple: f32,
    pub command: u16,
    pub primitive_type: PrimitiveType,
    pub face: Face,
}

/// The state of line stippling, as it runs from segment to segment (3.4.2).
#[derive(Clone, Copy, Default)]
pub struct StippleCounter {
    pub value: f32,
    /// Whether it has started over since the last segment that clipping left. Feedback reports this.
    pub is_reset: bool,
}

impl StippleCounter {
    pub const RESET: Self = Self { value: 0.0, is_reset: true };
}

#[derive(Default)]
pub struct Chunk {
    /// A range of the queue's pieces.
    pub pieces: Range<usize>,
    /// Groups of words, in the layout of each vertex's command. Only the first `groups_used` count.
    pub vertices: Vec<Quad>,
    pub(super) groups_used: usize,
    pub primitives: Vec<Primitive>,
    /// The pixels around each primitive. They are noted only if the chunk is all that its flush has.
    pub areas: Vec<Rect>,
    pub is_alone: bool,
    pub bins: Bins,
    /// When the chunk is done, it is where the last piece left it.
    pub stipple: StippleCounter,
    /// An estimate of the cost of drawing it, in fixed-function pixels.
    pub cost: u64,
    /// Whether primitives were dropped for lack of memory.
    pub out_of_memory: bool,
}

/// More than the piece's vertices, primitives and bins will take, unless clipping multiplies them.
pub fn estimate_bytes(command: &Command, piece: Piece) -> usize {
    let vertices = piece.count * command.growth();
    let primitives = match &command.work {
        Work::Draw(QueuedDraw { topology: Topology::Triangles, .. }) if command.state.geometry_shader.is_none() => {
            vertices / 3
        }
        _ => vertices,
    };
    let copies = if command.layout.ids.is_some() { primitives } else { 0 };
    size_of::<Piece>()
        + (vertices + LANES + copies) * command.layout.groups() * size_of::<Quad>()
        + primitives * (size_of::<Primitive>() + Bins::most_bytes(command.bounds))
}

impl Chunk {
    /// The memory that it keeps for its next use, roughly.
    pub fn capacity_bytes(&self) -> usize {
        self.vertices.capacity() * size_of::<Quad>()
            + self.primitives.capacity() * size_of::<Primitive>()
            + self.areas.capacity() * size_of::<Rect>()
            + self.bins.capacity_bytes()
    }

    pub(super) fn clear(&mut self) {
        self.groups_used = 0;
        self.cost = 0;
        self.primitives.clear();
        self.areas.clear();
    }

    /// Makes room for more groups, and returns the offset of the first.
    pub(super) fn reserve(&mut self, groups: usize) -> Result<usize, OutOfMemory> {
        let first = self.groups_used;
        grow(&mut self.vertices, first + groups)?;
        self.groups_used += groups;
        Ok(first)
    }

    /// Adds a copy of the vertex at this offset, and returns the offset of that.
    pub(super) fn copy_vertex(&mut self, offset: u32, groups: usize) -> Result<u32, OutOfMemory> {
        let copy = self.reserve(groups)?;
        self.vertices.copy_within(offset as usize..offset as usize + groups, copy);
        Ok(copy as u32)
    }

    /// The layer of a layered framebuffer that a primitive goes to. A clear goes to all, and has none.
    #[inline]
    pub fn layer_of(&self, primitive: &Primitive, command: &Command) -> Option<usize> {
        let given =
            |ids: Group| self.vertices[primitive.provoking as usize + ids.offset()][VertexLayout::LAYER] as usize;
        (primitive.primitive_type != PrimitiveType::Clear).then(|| command.layout.ids.map_or(0, given))
    }

    /// Adds a primitive that lies within `pixels`, and notes its tiles in `tiles`.
    #[inline(always)]
    pub(super) fn push(
        &mut self,
        tiles: &mut Vec<TileRect>,
        primitive: Primitive,
        pixels: Rect,
    ) -> Result<(), OutOfMemory> {
        const SET_UP_COST: u64 = 32;
        if pixels.is_empty() {
            return Ok(());
        }
        self.cost += SET_UP_COST + ((pixels.x1 - pixels.x0) * (pixels.y1 - pixels.y0)) as u64;
        if self.is_alone {
            try_push(&mut self.areas, pixels)?;
        }
        try_push(&mut self.primitives, primitive)?;
        try_push(tiles, TileRect::of(pixels))
    }
}

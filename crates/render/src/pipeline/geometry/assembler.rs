//! What all steps from shaded vertices to primitives share.

use super::bins::TileRect;
use super::chunk::Chunk;
use crate::pipeline::input::{Captured, WindowVertex};
use crate::pipeline::layout::VertexLayout;
use crate::pipeline::queue::Command;
use crate::pipeline::state::{RasterState, VertexState};
use crate::pipeline::vertex::{ClipData, Viewport};
use crate::shader::Executable;
use image::{Format, OutOfMemory};
use simd::{LANES, Lanes, Quad, each};

/// Takes primitives instead of the chunk, for feedback and selection.
pub type CaptureSink<'a> = dyn FnMut(Captured) + 'a;

/// A vertex of a line or polygon that is being clipped.
#[derive(Clone, Copy)]
pub struct Corner {
    /// Into the chunk's vertices.
    pub offset: u32,
    pub clip: [f64; 4],
    pub clip_vertex: [f64; 4],
    /// Whether the edge that starts here is a boundary edge.
    pub boundary: bool,
}

impl Corner {
    /// Without the coordinates that only clipping and capture read.
    pub fn unclipped(offset: u32, boundary: bool) -> Self {
        Self { offset, clip: [0.0; 4], clip_vertex: [0.0; 4], boundary }
    }
}

/// A polygon before clipping.
#[derive(Clone, Copy)]
pub struct Polygon<'a> {
    pub numbers: &'a [u32],
    pub provoking: u32,
    /// Whether the first edge only joins this piece of a large polygon to the piece before.
    pub seam_before: bool,
    /// Whether the last edge only joins it to the piece after.
    pub seam_after: bool,
}

impl Polygon<'_> {
    /// The corners of the triangles that fill the polygon: a fan from the provoking vertex, which each has last.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> + use<> {
        let count = self.numbers.len();
        let apex = if self.numbers[count - 1] == self.provoking { count - 1 } else { 0 };
        let start = if apex == 0 { 1 } else { 0 };
        (start..start + count - 2).map(move |corner| [corner, corner + 1, apex])
    }

    /// Whether the edge from this corner is a seam.
    pub fn is_seam(&self, corner: usize) -> bool {
        (corner == 0 && self.seam_before) || (corner == self.numbers.len() - 1 && self.seam_after)
    }
}

/// The lists that an [`Assembler`] works in.
#[derive(Default)]
pub struct AssemblerScratch {
    /// The tiles of each of the chunk's primitives.
    pub tiles: Vec<TileRect>,
    /// The polygon at hand.
    pub corners: Vec<Corner>,
    /// The same, before the last plane cut it.
    pub uncut: Vec<Corner>,
    pub captured: Vec<WindowVertex>,
    /// In its place, for a segment, or a triangle or quad that is not clipped.
    pub few_captured: [WindowVertex; 4],
    /// By the vertices' numbers, if they are captured.
    pub window_positions: Vec<[Quad; LANES]>,
}

/// The coordinates of the vertex of this number, among those of its vector.
#[inline(always)]
fn of_vertex(coordinates: &[Lanes; 4], number: u32) -> [f64; 4] {
    each!(i in 4 => f64::from(f32::from_bits(coordinates[i].0[number as usize % LANES])))
}

/// Makes primitives from the shaded vertices of one piece. A vertex's *number* is its place among those, and its
/// *offset* is where it lies in the chunk. Vertices that clipping makes have only an offset.
pub struct Assembler<'a, 'sink> {
    pub chunk: &'a mut Chunk,
    pub scratch: &'a mut AssemblerScratch,
    pub clip_data: &'a [ClipData],
    pub sink: Option<&'a mut CaptureSink<'sink>>,
    pub command: &'a Command,
    pub command_number: u16,
    pub state: &'a VertexState,
    pub raster: &'a RasterState,
    pub viewport: &'a Viewport,
    pub depth_format: Option<Format>,
    pub multisample: bool,
    /// It says how the varyings are interpolated.
    pub fragment_shader: Option<&'a Executable>,
    /// The offset of vertex number 0.
    pub first: usize,
    /// The size of a vertex.
    pub groups: usize,
    /// The union of the vertices' codes.
    pub codes: u32,
    /// The number of the next primitive, if fragments read it and no geometry shader gives it.
    pub next_id: Option<u32>,
}

impl Assembler<'_, '_> {
    #[inline(always)]
    pub fn is_capturing(&self) -> bool {
        self.sink.is_some()
    }

    #[inline(always)]
    pub fn offset(&self, number: u32) -> u32 {
        (self.first + number as usize * self.groups) as u32
    }

    #[inline(always)]
    pub fn code(&self, number: u32) -> u32 {
        self.clip_data[number as usize / LANES].codes.0[number as usize % LANES]
    }

    /// Window x and y in subpixels.
    #[inline(always)]
    pub fn position(&self, offset: u32) -> [i32; 2] {
        let [x, y, ..] = self.chunk.vertices[offset as usize];
        [x as i32, y as i32]
    }

    /// Starts a primitive, and returns the offset of its provoking vertex. Primitives share vertices, so one that has to
    /// carry a primitive's number is a copy.
    #[inline(always)]
    pub fn start_primitive(&mut self, provoking: u32) -> Result<u32, OutOfMemory> {
        let offset = self.offset(provoking);
        let (Some(id), Some(ids)) = (self.next_id, self.command.layout.ids) else { return Ok(offset) };
        self.next_id = Some(id.wrapping_add(1));
        let copy = self.chunk.copy_vertex(offset, self.groups)?;
        self.chunk.vertices[copy as usize + ids.offset()][VertexLayout::PRIMITIVE_ID] = id;
        Ok(copy)
    }

    #[inline]
    pub fn corner(&self, number: u32, boundary: bool) -> Corner {
        let data = &self.clip_data[number as usize / LANES];
        Corner {
            offset: self.offset(number),
            clip: of_vertex(&data.clip, number),
            clip_vertex: of_vertex(&data.clip_vertex, number),
            boundary,
        }
    }

    /// An upper-left origin mirrors the picture, and with it every winding.
    pub fn front_is_clockwise(&self) -> bool {
        self.raster.polygons.front_is_clockwise != self.state.upper_left
    }
}

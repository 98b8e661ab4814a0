//! Bounds single points, lines and triangles, and adds them to the chunk.

use super::assembler::{Assembler, Corner};
use super::chunk::{Face, Primitive, PrimitiveType};
use crate::pipeline::layout::Side;
use crate::pipeline::raster::{HALF_PIXEL, PointSize, SAMPLE_REACH, pixels_within, reach_of_width, stipple_length};
use crate::pipeline::vertex::code;
use image::{OutOfMemory, Rect};

impl Assembler<'_, '_> {
    #[inline(always)]
    fn primitive(&self, primitive_type: PrimitiveType, vertices: [u32; 3], provoking: u32, face: Face) -> Primitive {
        Primitive { vertices, provoking, stipple: 0.0, command: self.command_number, primitive_type, face }
    }

    #[inline(always)]
    fn emit(&mut self, primitive: Primitive, pixels: Rect) -> Result<(), OutOfMemory> {
        self.chunk.push(&mut self.scratch.tiles, primitive, pixels.intersect(self.command.bounds))
    }

    pub(super) fn point(&mut self, number: u32) -> Result<(), OutOfMemory> {
        let offset = self.offset(number);
        let provoking = self.start_primitive(number)?;
        let corner = if self.is_capturing() { self.corner(number, true) } else { Corner::unclipped(offset, true) };
        // Beyond the guard band nothing is drawn, but a raster position there is valid.
        let ignored = if self.is_capturing() && corner.clip[3] > 0.0 { code::BEYOND_GUARD } else { 0 };
        let cut_later = if self.raster.points.cut_to_viewport { code::SIDES } else { 0 };
        if self.code(number) & !(ignored | cut_later) != 0 {
            return Ok(());
        }
        self.emit_point(&corner, provoking, Side::Front)
    }

    #[inline]
    pub(super) fn emit_point(&mut self, corner: &Corner, provoking: u32, side: Side) -> Result<(), OutOfMemory> {
        if self.is_capturing() {
            self.capture_point(corner, provoking, side);
            return Ok(());
        }
        let vertex = &self.chunk.vertices[corner.offset as usize..];
        let size = PointSize::of(vertex, &self.command.layout, &self.raster.points, self.multisample);
        let pixels = pixels_within(&[self.position(corner.offset)], reach_of_width(size.width));
        self.emit(self.primitive(PrimitiveType::Point, [corner.offset; 3], provoking, Face::new(side, 0)), pixels)
    }

    #[inline]
    pub(super) fn line(&mut self, numbers: [u32; 2]) -> Result<(), OutOfMemory> {
        let [from, to] = numbers.map(|number| self.code(number));
        let provoking = self.start_primitive(if self.raster.provokes_first { numbers[0] } else { numbers[1] })?;
        if from | to == 0 && !self.is_capturing() {
            return self.emit_line(numbers.map(|number| self.offset(number)), provoking, Side::Front);
        }
        if from | to == 0 {
            self.capture_unclipped_line(numbers, provoking);
            return Ok(());
        }
        if from & to & code::PLANES != 0 || (from | to) & code::INVALID != 0 {
            return Ok(());
        }
        match self.clip_line(numbers, from | to)? {
            Some(ends) => self.emit_clipped_line(&ends, provoking, Side::Front),
            None => Ok(()),
        }
    }

    pub(super) fn emit_clipped_line(
        &mut self,
        ends: &[Corner; 2],
        provoking: u32,
        side: Side,
    ) -> Result<(), OutOfMemory> {
        if self.is_capturing() {
            self.capture_line(ends, provoking, side);
            return Ok(());
        }
        self.emit_line(ends.map(|end| end.offset), provoking, side)
    }

    #[inline(always)]
    fn emit_line(&mut self, [from, to]: [u32; 2], provoking: u32, side: Side) -> Result<(), OutOfMemory> {
        let ends = [self.position(from), self.position(to)];
        let lines = &self.raster.lines;
        let stipple = self.chunk.stipple.value;
        if let Some(pattern) = lines.stipple {
            // Keeping the counter within one period keeps its fraction precise.
            let next = stipple + stipple_length(ends, lines, self.multisample);
            let period = pattern.period();
            self.chunk.stipple.value = if next < period { next } else { libm::fmodf(next, period) };
        }
        let line = self.primitive(PrimitiveType::Line, [from, to, from], provoking, Face::new(side, 0));
        self.emit(Primitive { stipple, ..line }, pixels_within(&ends, reach_of_width(lines.width)))
    }

    /// `edges` says of the edge from each vertex whether it is on the polygon's boundary.
    pub(super) fn emit_triangle(
        &mut self,
        [a, b, c]: [u32; 3],
        clockwise: bool,
        [ab, bc, ca]: [bool; 3],
        provoking: u32,
        side: Side,
    ) -> Result<(), OutOfMemory> {
        let vertices = if clockwise { [a, c, b] } else { [a, b, c] };
        let edges = if clockwise { [ca, bc, ab] } else { [ab, bc, ca] };
        let face = Face::new(side, (0..3).map(|edge| u8::from(edges[edge]) << edge).sum());
        let reach = if self.raster.polygons.smooth { HALF_PIXEL } else { SAMPLE_REACH };
        let pixels = pixels_within(&vertices.map(|offset| self.position(offset)), reach);
        self.emit(
            self.primitive(PrimitiveType::Triangle, vertices, provoking, face),
            pixels.intersect(self.viewport.rect),
        )
    }
}

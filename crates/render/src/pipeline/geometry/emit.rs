//! Bounds single points, lines and triangles, and adds them to the chunk.

use super::clip::Corner;
use super::{Assembler, Kind, Primitive};
use crate::pipeline::raster::{self, HALF_PIXEL, SAMPLE_REACH};
use crate::pipeline::vertex::code;
use image::{OutOfMemory, Rect};

impl Assembler<'_, '_> {
    #[inline(always)]
    fn emit(
        &mut self,
        kind: Kind,
        vertices: [u32; 3],
        provoking: u32,
        flags: u8,
        pixels: Rect,
    ) -> Result<(), OutOfMemory> {
        let primitive = Primitive { vertices, provoking, command: self.command_number, kind, flags };
        self.chunk.push(self.tiles, primitive, pixels.intersect(self.command.bounds))
    }

    pub(super) fn point(&mut self, number: u32) -> Result<(), OutOfMemory> {
        let (code, offset) = (self.code(number), self.offset(number));
        let corner = if self.sink.is_some() { self.corner(number, true) } else { Corner::unclipped(offset, true) };
        // Beyond the guard band nothing is drawn, but a raster position there is valid.
        let ignored = if self.sink.is_some() && corner.clip[3] > 0.0 { code::BEYOND_GUARD } else { 0 };
        if code & !ignored != 0 {
            return Ok(());
        }
        self.emit_point(&corner, offset, 0)
    }

    #[inline]
    pub(super) fn emit_point(&mut self, corner: &Corner, provoking: u32, flags: u8) -> Result<(), OutOfMemory> {
        if self.sink.is_some() {
            self.capture_point(corner, provoking, flags != 0);
            return Ok(());
        }
        let vertex = &self.chunk.vertices[corner.offset as usize..];
        let (size, _) = raster::point_size(&self.raster.points, &self.command.layout, vertex, self.multisample);
        let pixels = raster::pixels_within(&[self.position(corner.offset)], raster::reach_of_width(size));
        self.emit(Kind::Point, [corner.offset; 3], provoking, flags, pixels)
    }

    /// `reset` starts the stipple over.
    #[inline]
    pub(super) fn line(&mut self, numbers: [u32; 2], reset: bool) -> Result<(), OutOfMemory> {
        if reset {
            self.chunk.stipple = 0;
        }
        let ([from, to], provoking) = (numbers.map(|number| self.code(number)), self.offset(numbers[1]));
        if from | to == 0 && self.sink.is_none() {
            return self.emit_line(numbers.map(|number| self.offset(number)), provoking, 0);
        }
        if from & to & code::PLANES != 0 || (from | to) & code::INVALID != 0 {
            return Ok(());
        }
        match self.clip_line(numbers, from | to)? {
            Some(ends) => self.emit_clipped_line(&ends, provoking, 0, reset),
            None => Ok(()),
        }
    }

    pub(super) fn emit_clipped_line(
        &mut self,
        ends: &[Corner; 2],
        provoking: u32,
        flags: u8,
        reset: bool,
    ) -> Result<(), OutOfMemory> {
        if self.sink.is_some() {
            self.capture_line(ends, provoking, flags != 0, reset);
            return Ok(());
        }
        if reset {
            self.chunk.stipple = 0;
        }
        self.emit_line(ends.map(|end| end.offset), provoking, flags)
    }

    #[inline(always)]
    fn emit_line(&mut self, [from, to]: [u32; 2], provoking: u32, flags: u8) -> Result<(), OutOfMemory> {
        let (ends, lines, counter) = ([self.position(from), self.position(to)], &self.raster.lines, self.chunk.stipple);
        if let Some(stipple) = lines.stipple {
            let fragments = raster::line_length(ends, lines, self.multisample);
            self.chunk.stipple = (counter + fragments) % (16 * u32::from(stipple.factor.max(1)));
        }
        let pixels = raster::pixels_within(&ends, raster::reach_of_width(lines.width));
        self.emit(Kind::Line, [from, to, counter], provoking, flags, pixels)
    }

    /// `edges` says of the edge from each vertex whether it is on the polygon's boundary.
    pub(super) fn emit_triangle(
        &mut self,
        [a, b, c]: [u32; 3],
        clockwise: bool,
        [ab, bc, ca]: [bool; 3],
        provoking: u32,
        back: bool,
    ) -> Result<(), OutOfMemory> {
        let (vertices, edges) = if clockwise { ([a, c, b], [ca, bc, ab]) } else { ([a, b, c], [ab, bc, ca]) };
        let edges: u8 = (0..3).map(|edge| u8::from(edges[edge]) << edge).sum();
        let reach = if self.raster.polygons.smooth { HALF_PIXEL } else { SAMPLE_REACH };
        let pixels = raster::pixels_within(&vertices.map(|offset| self.position(offset)), reach);
        let flags = edges | (u8::from(back) * Primitive::BACK);
        self.emit(Kind::Triangle, vertices, provoking, flags, pixels.intersect(self.viewport.rect))
    }
}

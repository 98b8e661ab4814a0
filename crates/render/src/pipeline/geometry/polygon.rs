//! Polygons one by one: facing, culling, and the modes that draw their edges or corners (3.5.1, 3.5.4).

use super::assemble::Outline;
use super::clip::Corner;
use super::{Assembler, Primitive};
use crate::pipeline::raster::{depth_slopes, polygon_offset};
use crate::pipeline::vertex::code;
use crate::pipeline::{PolygonMode, try_push};
use image::OutOfMemory;

impl Assembler<'_, '_> {
    pub(super) fn front_is_clockwise(&self) -> bool {
        self.raster.polygons.front_is_clockwise != self.state.upper_left
    }

    /// Twice the signed area of a triangle, in subpixels.
    pub(super) fn area(&self, offsets: [u32; 3]) -> i64 {
        let [a, b, c] = offsets.map(|offset| self.position(offset).map(i64::from));
        (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
    }

    /// The vertices of the triangle from the first corner of the clipped polygon to the edge that starts at `corner`.
    fn fan(&self, corner: usize) -> [u32; 3] {
        [0, corner, corner + 1].map(|corner| self.corners[0][corner].offset)
    }

    /// Puts the clipped polygon in `corners[0]`, and returns its signed area, unless nothing is left.
    fn clipped_area(
        &mut self,
        numbers: &[u32],
        boundary: impl Fn(&Self, usize) -> bool,
        guard: bool,
    ) -> Result<Option<i64>, OutOfMemory> {
        let codes = numbers.iter().map(|&number| self.code(number));
        let (any, all) = codes.fold((0, !0), |(any, all), code| (any | code, all & code));
        if all & code::PLANES != 0 || any & code::INVALID != 0 {
            return Ok(None);
        }
        let whole = any & !code::INNER_EDGE == 0 && self.sink.is_none();
        self.corners[0].clear();
        for (index, &number) in numbers.iter().enumerate() {
            let boundary = boundary(self, index);
            let corner =
                if whole { Corner::unclipped(self.offset(number), boundary) } else { self.corner(number, boundary) };
            try_push(&mut self.corners[0], corner)?;
        }
        if !whole && !self.clip_polygon(any, guard)? {
            return Ok(None);
        }
        Ok(Some(
            (1..self.corners[0].len() - 1).fold(0, |sum: i64, corner| sum.saturating_add(self.area(self.fan(corner)))),
        ))
    }

    /// Whether a polygon of this area shows its back, or `None` if it is culled.
    fn facing(&self, area: i64) -> Option<bool> {
        let back = if self.front_is_clockwise() { area >= 0 } else { area <= 0 };
        (!self.raster.polygons.cull[usize::from(back)]).then_some(back)
    }

    /// Fills a triangle whose provoking vertex is the last. Bit `i` of `edges` marks the edge from vertex `i` as part of
    /// the polygon's boundary. `back` is the polygon's facing, if that is settled.
    #[inline(never)]
    pub(super) fn triangle(&mut self, numbers: [u32; 3], edges: u8, back: Option<bool>) -> Result<(), OutOfMemory> {
        let Some(area) = self.clipped_area(&numbers, |_, corner| edges >> corner & 1 != 0, true)? else {
            return Ok(());
        };
        let Some(back) = back.or_else(|| self.facing(area)) else { return Ok(()) };
        let last = self.corners[0].len() - 1;
        for corner in 1..last {
            let vertices = self.fan(corner);
            // A sliver that snapping has turned over lies on top of its neighbours.
            if self.area(vertices).signum() * area.signum() <= 0 {
                continue;
            }
            let boundary = |index: usize, outer: bool| outer && self.corners[0][index].boundary;
            let edges = [boundary(0, corner == 1), boundary(corner, true), boundary(last, corner + 1 == last)];
            self.emit_triangle(vertices, area < 0, edges, self.offset(numbers[2]), back)?;
        }
        Ok(())
    }

    fn is_boundary(&self, outline: &Outline, corner: usize) -> bool {
        let seam = (corner == 0 && outline.seams[0]) || (corner == outline.numbers.len() - 1 && outline.seams[1]);
        !seam && self.code(outline.numbers[corner]) & code::INNER_EDGE == 0
    }

    /// Any polygon, in any mode.
    pub(super) fn polygon(&mut self, outline: Outline) -> Result<(), OutOfMemory> {
        let boundary = |this: &Self, corner: usize| this.is_boundary(&outline, corner);
        let Some(area) = self.clipped_area(outline.numbers, boundary, false)? else { return Ok(()) };
        let Some(back) = self.facing(area) else { return Ok(()) };
        let (mode, provoking) = (self.raster.polygons.mode[usize::from(back)], self.offset(outline.provoking));
        if mode == PolygonMode::Fill {
            return if self.sink.is_some() { self.capture_polygon(provoking, back) } else { self.fill(outline, back) };
        }
        if self.raster.polygons.offset[mode as usize] && self.sink.is_none() {
            self.offset_corners()?;
        }
        let (count, flags) = (self.corners[0].len(), u8::from(back) * Primitive::BACK);
        let mut reset = !outline.seams[0];
        for index in 0..count {
            let ends = [index, (index + 1) % count].map(|index| self.corners[0][index]);
            if ends[0].boundary && mode == PolygonMode::Point {
                self.emit_point(&ends[0], provoking, flags)?;
            } else if ends[0].boundary {
                self.emit_clipped_line(&ends, provoking, flags, std::mem::take(&mut reset))?;
            }
        }
        Ok(())
    }

    /// The same triangles as the vector path makes, so that depths agree between the two.
    fn fill(&mut self, outline: Outline, back: bool) -> Result<(), OutOfMemory> {
        let count = outline.numbers.len();
        outline.triangles().try_for_each(|corners| {
            let is_outer = |edge: usize| {
                (corners[edge] + 1) % count == corners[(edge + 1) % 3]
                    && !(corners[edge] == 0 && outline.seams[0] || corners[edge] == count - 1 && outline.seams[1])
            };
            let edges = (0..3).map(|edge| u8::from(is_outer(edge)) << edge).sum();
            self.triangle(corners.map(|corner| outline.numbers[corner]), edges, Some(back))
        })
    }

    /// Replaces the clipped polygon's vertices with copies that have the polygon offset added (3.5.5).
    fn offset_corners(&mut self) -> Result<(), OutOfMemory> {
        let fans = (1..self.corners[0].len() - 1).map(|corner| self.fan(corner));
        let Some(widest) = fans.max_by_key(|&fan| self.area(fan).unsigned_abs()) else { return Ok(()) };
        let positions = widest.map(|offset| self.chunk.vertices[offset as usize]);
        let slopes = if self.area(widest) == 0 { [0.0; 2] } else { depth_slopes(&positions) };
        let shift = polygon_offset(&self.raster.polygons, self.depth_format, &positions, slopes);
        for index in 0..self.corners[0].len() {
            let (from, to) = (self.corners[0][index].offset as usize, self.chunk.reserve(self.groups)?);
            let vertices = &mut self.chunk.vertices;
            vertices.copy_within(from..from + self.groups, to);
            vertices[to][2] = (f32::from_bits(vertices[to][2]) + shift).to_bits();
            self.corners[0][index].offset = to as u32;
        }
        Ok(())
    }
}

//! Polygons one by one: facing, culling, and the modes that draw their edges or corners (3.5.1, 3.5.4).

use super::assembler::{Assembler, Corner, Polygon};
use super::chunk::StippleCounter;
use super::clip::ClipFor;
use crate::pipeline::layout::Side;
use crate::pipeline::memory::try_push;
use crate::pipeline::raster::{depth_slopes, polygon_offset};
use crate::pipeline::state::PolygonMode;
use crate::pipeline::vertex::code;
use image::OutOfMemory;
use simd::each;

impl Assembler<'_, '_> {
    /// Any polygon, in any mode.
    pub(super) fn polygon(&mut self, polygon: Polygon) -> Result<(), OutOfMemory> {
        let provoking = self.start_primitive(polygon.provoking)?;
        let is_boundary = |this: &Self, corner: usize| {
            !polygon.is_seam(corner) && this.code(polygon.numbers[corner]) & code::INNER_EDGE == 0
        };
        let Some(area) = self.take_in_hand(polygon.numbers, is_boundary, ClipFor::Outline)? else { return Ok(()) };
        let Some(side) = self.visible_side(area) else { return Ok(()) };
        match self.raster.polygons.mode[side as usize] {
            PolygonMode::Fill if self.is_capturing() => self.capture_polygon(provoking, side),
            PolygonMode::Fill => self.fill(polygon, provoking, side),
            mode => self.outline(polygon, provoking, mode, side),
        }
    }

    /// Fills a triangle. `provoking` is an offset. Bit `i` of `edges` marks the edge from vertex `i` as part of
    /// the polygon's boundary. `side` is the one that the polygon shows, if that is settled.
    #[inline(never)]
    pub(super) fn triangle(
        &mut self,
        numbers: [u32; 3],
        provoking: u32,
        edges: u8,
        side: Option<Side>,
    ) -> Result<(), OutOfMemory> {
        let Some(area) = self.take_in_hand(&numbers, |_, corner| edges >> corner & 1 != 0, ClipFor::Filling)? else {
            return Ok(());
        };
        let Some(side) = side.or_else(|| self.visible_side(area)) else { return Ok(()) };
        let last = self.scratch.corners.len() - 1;
        for corner in 1..last {
            let vertices = self.fan_triangle(corner);
            // A sliver that snapping has turned over lies on top of its neighbours.
            if self.area(vertices).signum() * area.signum() <= 0 {
                continue;
            }
            let is_boundary = |corner: usize| self.scratch.corners[corner].boundary;
            let edges = [corner == 1 && is_boundary(0), is_boundary(corner), corner + 1 == last && is_boundary(last)];
            self.emit_triangle(vertices, area < 0, edges, provoking, side)?;
        }
        Ok(())
    }

    /// Clips a polygon and makes it the one at hand. Returns its signed area, unless nothing of it is left.
    fn take_in_hand(
        &mut self,
        numbers: &[u32],
        is_boundary: impl Fn(&Self, usize) -> bool,
        purpose: ClipFor,
    ) -> Result<Option<i64>, OutOfMemory> {
        let codes = numbers.iter().map(|&number| self.code(number));
        let (any, all) = codes.fold((0, !0), |(any, all), code| (any | code, all & code));
        if all & code::PLANES != 0 || any & code::INVALID != 0 {
            return Ok(None);
        }
        let whole = any & !code::INNER_EDGE == 0 && !self.is_capturing();
        self.scratch.corners.clear();
        for (index, &number) in numbers.iter().enumerate() {
            let boundary = is_boundary(self, index);
            let corner =
                if whole { Corner::unclipped(self.offset(number), boundary) } else { self.corner(number, boundary) };
            try_push(&mut self.scratch.corners, corner)?;
        }
        if !whole && !self.clip_polygon(any, purpose)? {
            return Ok(None);
        }
        Ok(Some(self.fan().map(|triangle| self.area(triangle)).fold(0, i64::saturating_add)))
    }

    /// Twice the signed area of a triangle, in subpixels.
    #[inline]
    pub(super) fn area(&self, offsets: [u32; 3]) -> i64 {
        let positions = each!(corner in 3 => self.position(offsets[corner]));
        let [a, b, c] = each!(corner in 3 => each!(axis in 2 => i64::from(positions[corner][axis])));
        (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
    }

    /// The triangle from the first corner of the polygon at hand to the edge that starts at `corner`.
    fn fan_triangle(&self, corner: usize) -> [u32; 3] {
        [0, corner, corner + 1].map(|corner| self.scratch.corners[corner].offset)
    }

    fn fan(&self) -> impl Iterator<Item = [u32; 3]> {
        (1..self.scratch.corners.len() - 1).map(|corner| self.fan_triangle(corner))
    }

    /// The side that a polygon of this area shows, or `None` if it is culled.
    #[inline]
    pub(super) fn visible_side(&self, area: i64) -> Option<Side> {
        let is_front = if self.front_is_clockwise() { area < 0 } else { area > 0 };
        let side = if is_front { Side::Front } else { Side::Back };
        (!self.raster.polygons.cull[side as usize]).then_some(side)
    }

    /// Makes the same triangles as `cull` does, so that depths agree between the two.
    fn fill(&mut self, polygon: Polygon, provoking: u32, side: Side) -> Result<(), OutOfMemory> {
        let count = polygon.numbers.len();
        polygon.triangles().try_for_each(|corners| {
            let is_outer =
                |edge: usize| (corners[edge] + 1) % count == corners[(edge + 1) % 3] && !polygon.is_seam(corners[edge]);
            let edges = (0..3).map(|edge| u8::from(is_outer(edge)) << edge).sum();
            self.triangle(corners.map(|corner| polygon.numbers[corner]), provoking, edges, Some(side))
        })
    }

    /// Draws the boundary edges of the polygon at hand, or the corners at which they start.
    fn outline(&mut self, polygon: Polygon, provoking: u32, mode: PolygonMode, side: Side) -> Result<(), OutOfMemory> {
        if self.raster.polygons.offset[mode as usize] && !self.is_capturing() {
            self.offset_corners()?;
        }
        if !polygon.seam_before {
            self.chunk.stipple = StippleCounter::RESET;
        }
        let count = self.scratch.corners.len();
        for index in 0..count {
            let ends = [index, (index + 1) % count].map(|index| self.scratch.corners[index]);
            match mode {
                _ if !ends[0].boundary => {}
                PolygonMode::Point => self.emit_point(&ends[0], provoking, side)?,
                _ => self.emit_clipped_line(&ends, provoking, side)?,
            }
        }
        Ok(())
    }

    /// Replaces the vertices of the polygon at hand with copies that have the polygon offset added (3.5.5).
    fn offset_corners(&mut self) -> Result<(), OutOfMemory> {
        // The widest triangle gives the most precise slope.
        let widest = self.fan().max_by_key(|&fan| self.area(fan).unsigned_abs()).expect("a polygon has three corners");
        let positions = widest.map(|offset| self.chunk.vertices[offset as usize]);
        let slopes = if self.area(widest) == 0 { [0.0; 2] } else { depth_slopes(&positions) };
        let shift = polygon_offset(&self.raster.polygons, self.depth_format, &positions, slopes);
        for corner in &mut self.scratch.corners {
            corner.offset = self.chunk.copy_vertex(corner.offset, self.groups)?;
            let z = &mut self.chunk.vertices[corner.offset as usize][2];
            *z = (f32::from_bits(*z) + shift).to_bits();
        }
        Ok(())
    }
}

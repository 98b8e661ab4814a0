//! Between the pipeline's vertices and [`WindowVertex`], for feedback, selection and the raster position.

use bytemuck::cast;

use super::assembler::{Assembler, Corner, Polygon};
use crate::pipeline::input::{Captured, WindowVertex};
use crate::pipeline::layout::{Group, Side, VertexLayout};
use crate::pipeline::memory::grow_with_defaults;
use crate::pipeline::state::PolygonMode;
use crate::pipeline::vertex::code;
use image::OutOfMemory;
use simd::{Quad, SetBits, each};

/// Writes the depth and the attributes of a raster position as a vertex. It has none of a shader's own varyings, so
/// those are zero.
pub fn encode_raster_position(raster: &WindowVertex, layout: &VertexLayout, vertex: &mut [Quad]) {
    vertex.fill([0; 4]);
    vertex[0] = cast([0.0, 0.0, raster.position[2], 1.0]);
    let parts = [
        (layout.color, raster.color),
        (layout.secondary, raster.secondary_color),
        (layout.fog_and_size, [raster.fog; 4]),
    ];
    for (group, value) in parts.into_iter().chain(layout.tex_coords.into_iter().zip(raster.tex_coords)) {
        if let Some(group) = group {
            vertex[group.offset()] = cast(value);
        }
    }
}

/// A group as floats. The bits of a NaN depend on the CPU, and the program could see these, so all become one.
#[inline(always)]
fn visible_floats(words: Quad) -> [f32; 4] {
    let floats: [f32; 4] = cast(words);
    each!(i in 4 => if floats[i].is_nan() { f32::NAN } else { floats[i] })
}

/// The vertex whose colours a primitive has if it is flat, and the side that it shows.
#[derive(Clone, Copy)]
struct Colors {
    provoking: u32,
    side: Side,
}

impl Assembler<'_, '_> {
    /// Sets the parts of a window vertex that the layout has, from the vertex at an offset.
    #[inline(always)]
    fn fill_window_vertex(&self, offset: u32, clip: [f64; 4], colors: Colors, vertex: &mut WindowVertex) {
        let layout = &self.command.layout;
        let part = |vertex: usize, group: Group| visible_floats(self.chunk.vertices[vertex + group.offset()]);
        let own = offset as usize;
        let [x, y, z] = self.viewport.window(clip);
        let [near, far] = self.state.depth_range;
        vertex.position = [x as f32, y as f32, (z as f32).max(near.min(far)).min(near.max(far)), clip[3] as f32];
        let Some(color) = layout.color else { return };
        let colors =
            if self.raster.flat_shading { colors.provoking as usize } else { own } + layout.side_offset(colors.side);
        vertex.color = part(colors, color);
        if let Some(group) = layout.secondary {
            vertex.secondary_color = part(colors, group);
        }
        if let Some(group) = layout.fog_and_size {
            let fog = part(own, group)[VertexLayout::FOG];
            vertex.fog = if self.command.fog_is_distance(self.state) { fog.abs() } else { fog };
        }
        for unit in SetBits(layout.units.into()) {
            vertex.tex_coords[unit] = part(own, layout.unit_group(unit));
        }
    }

    #[inline(never)]
    pub(super) fn capture_point(&mut self, corner: &Corner, provoking: u32, side: Side) {
        let mut vertex = WindowVertex::default();
        self.fill_window_vertex(corner.offset, corner.clip, Colors { provoking, side }, &mut vertex);
        if let Some(sink) = &mut self.sink {
            sink(Captured::Point(&vertex));
        }
    }

    pub(super) fn capture_line(&mut self, ends: &[Corner; 2], provoking: u32, side: Side) {
        let mut vertices = [WindowVertex::default(); 2];
        for (end, vertex) in ends.iter().zip(&mut vertices) {
            self.fill_window_vertex(end.offset, end.clip, Colors { provoking, side }, vertex);
        }
        let reset = std::mem::take(&mut self.chunk.stipple.is_reset);
        if let Some(sink) = &mut self.sink {
            sink(Captured::Line { ends: vertices.each_ref(), reset });
        }
    }

    /// Captures the polygon at hand.
    pub(super) fn capture_polygon(&mut self, provoking: u32, side: Side) -> Result<(), OutOfMemory> {
        self.capture_corners(self.scratch.corners.len(), Colors { provoking, side }, |this, index| {
            let corner = &this.scratch.corners[index];
            (corner.offset, corner.clip)
        })
    }

    /// Captures any polygon. Most lie wholly outside the view volume or wholly within it, and are not taken in hand.
    #[inline(always)]
    pub(super) fn capture_unclipped_or_any(&mut self, polygon: Polygon) -> Result<(), OutOfMemory> {
        let numbers = polygon.numbers;
        let (any, all) =
            numbers.iter().map(|&number| self.code(number)).fold((0, !0), |(any, all), code| (any | code, all & code));
        if all & code::PLANES != 0 {
            return Ok(());
        }
        if any & !code::INNER_EDGE != 0 || self.raster.polygons.mode != [PolygonMode::Fill; 2] {
            return self.polygon(polygon);
        }
        let offset = |corner: usize| self.offset(numbers[corner]);
        let areas = (1..numbers.len() - 1).map(|corner| self.area([offset(0), offset(corner), offset(corner + 1)]));
        let Some(side) = self.visible_side(areas.fold(0, i64::saturating_add)) else { return Ok(()) };
        self.capture_corners(
            numbers.len(),
            Colors { provoking: self.offset(polygon.provoking), side },
            |this, index| {
                let corner = this.corner(numbers[index], true);
                (corner.offset, corner.clip)
            },
        )
    }

    /// `corner` gives the offset and the clip coordinates of each corner of a polygon.
    #[inline(always)]
    fn capture_corners(
        &mut self,
        count: usize,
        colors: Colors,
        corner: impl Fn(&Self, usize) -> (u32, [f64; 4]),
    ) -> Result<(), OutOfMemory> {
        let mut captured = std::mem::take(&mut self.scratch.captured);
        let vertices = grow_with_defaults(&mut captured, count)?;
        for (index, vertex) in vertices.iter_mut().enumerate() {
            let (offset, clip) = corner(self, index);
            self.fill_window_vertex(offset, clip, colors, vertex);
        }
        if let Some(sink) = &mut self.sink {
            sink(Captured::Polygon(vertices));
        }
        self.scratch.captured = captured;
        Ok(())
    }
}

//! Between the pipeline's vertices and [`WindowVertex`], for feedback, selection and the raster position.

use bytemuck::cast;

use super::assembler::{Assembler, Corner};
use crate::pipeline::input::{Captured, WindowVertex};
use crate::pipeline::layout::{Group, Side, VertexLayout};
use crate::pipeline::memory::try_push;
use image::OutOfMemory;
use simd::Quad;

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

impl Assembler<'_, '_> {
    fn window_vertex(&self, corner: &Corner, provoking: u32, side: Side) -> WindowVertex {
        let layout = &self.command.layout;
        let part = |vertex: usize, group: Option<Group>| -> [f32; 4] {
            let words = self.chunk.vertices[vertex + group.expect("a captured vertex has every part").offset()];
            // The bits of a NaN depend on the CPU, and the program could see these.
            words.map(f32::from_bits).map(|value| if value.is_nan() { f32::NAN } else { value })
        };
        let own = corner.offset as usize;
        let colors = if self.raster.flat_shading { provoking as usize } else { own } + layout.side_offset(side);
        let [x, y, z] = self.viewport.window(corner.clip).map(|value| value as f32);
        let [near, far] = self.state.depth_range;
        let fog = part(own, layout.fog_and_size)[VertexLayout::FOG];
        WindowVertex {
            position: [x, y, z.max(near.min(far)).min(near.max(far)), corner.clip[3] as f32],
            color: part(colors, layout.color),
            secondary_color: part(colors, layout.secondary),
            fog: if self.command.fog_is_distance(self.state) { fog.abs() } else { fog },
            tex_coords: layout.tex_coords.map(|group| part(own, group)),
        }
    }

    #[inline(never)]
    pub(super) fn capture_point(&mut self, corner: &Corner, provoking: u32, side: Side) {
        let vertex = self.window_vertex(corner, provoking, side);
        if let Some(sink) = &mut self.sink {
            sink(Captured::Point(&vertex));
        }
    }

    pub(super) fn capture_line(&mut self, ends: &[Corner; 2], provoking: u32, side: Side) {
        let ends = ends.each_ref().map(|end| self.window_vertex(end, provoking, side));
        let reset = std::mem::take(&mut self.chunk.stipple.is_reset);
        if let Some(sink) = &mut self.sink {
            sink(Captured::Line { ends: ends.each_ref(), reset });
        }
    }

    /// Captures the polygon at hand.
    pub(super) fn capture_polygon(&mut self, provoking: u32, side: Side) -> Result<(), OutOfMemory> {
        self.scratch.captured.clear();
        for index in 0..self.scratch.corners.len() {
            let vertex = self.window_vertex(&self.scratch.corners[index], provoking, side);
            try_push(&mut self.scratch.captured, vertex)?;
        }
        if let Some(sink) = &mut self.sink {
            sink(Captured::Polygon(&self.scratch.captured));
        }
        Ok(())
    }
}

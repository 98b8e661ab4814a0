//! Between the pipeline's vertices and [`WindowVertex`], for feedback, selection and the raster position.

use bytemuck::cast;

use super::Assembler;
use super::clip::Corner;
use crate::pipeline::layout::Layout;
use crate::pipeline::{Captured, WindowVertex, try_push};
use image::OutOfMemory;
use simd::Quad;

/// Writes the depth and the attributes of a raster position as a vertex.
pub fn encode(raster: &WindowVertex, layout: &Layout, vertex: &mut [Quad]) {
    let parts = [
        (layout.color[0], raster.color),
        (layout.secondary[0], raster.secondary_color),
        (layout.scalars, [raster.fog; 4]),
    ];
    for (place, value) in parts.into_iter().chain(layout.tex_coords.into_iter().zip(raster.tex_coords)) {
        vertex[usize::from(place)] = cast(value);
    }
    // Last, since the parts that are absent have landed here.
    vertex[0] = cast([0.0, 0.0, raster.position[2], 1.0]);
}

impl Assembler<'_, '_> {
    fn decode(&self, corner: &Corner, provoking: u32, back: bool) -> WindowVertex {
        let (layout, side) = (&self.command.layout, usize::from(back));
        let part =
            |vertex: u32, place: u8| -> [f32; 4] { cast(self.chunk.vertices[vertex as usize + usize::from(place)]) };
        let colored = if self.raster.flat_shading { provoking } else { corner.offset };
        let [x, y, z] = self.viewport.window(corner.clip).map(|value| value as f32);
        let [near, far] = self.state.depth_range;
        let fog = part(corner.offset, layout.scalars)[0];
        WindowVertex {
            position: [x, y, z.max(near.min(far)).min(near.max(far)), corner.clip[3] as f32],
            color: part(colored, layout.color[side]),
            secondary_color: part(colored, layout.secondary[side]),
            fog: if self.state.fog_coordinate { fog } else { fog.abs() },
            tex_coords: layout.tex_coords.map(|place| part(corner.offset, place)),
        }
    }

    #[inline(never)]
    pub(super) fn capture_point(&mut self, corner: &Corner, provoking: u32, back: bool) {
        let vertex = self.decode(corner, provoking, back);
        if let Some(sink) = &mut self.sink {
            sink(Captured::Point(&vertex));
        }
    }

    pub(super) fn capture_line(&mut self, ends: &[Corner; 2], provoking: u32, back: bool, reset: bool) {
        let ends = ends.each_ref().map(|end| self.decode(end, provoking, back));
        if let Some(sink) = &mut self.sink {
            sink(Captured::Line { ends: ends.each_ref(), reset });
        }
    }

    /// Captures the polygon in `corners[0]`.
    pub(super) fn capture_polygon(&mut self, provoking: u32, back: bool) -> Result<(), OutOfMemory> {
        self.captured.clear();
        for index in 0..self.corners[0].len() {
            let vertex = self.decode(&self.corners[0][index], provoking, back);
            try_push(self.captured, vertex)?;
        }
        if let Some(sink) = &mut self.sink {
            sink(Captured::Polygon(self.captured));
        }
        Ok(())
    }
}

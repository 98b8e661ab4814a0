//! Between the pipeline's vertices and [`WindowVertex`], for feedback, selection and the raster position.

use bytemuck::cast;

use super::assembler::{Assembler, AssemblerScratch, Corner, Polygon};
use super::polygon_run::PolygonRun;
use crate::pipeline::input::{Captured, WindowVertex};
use crate::pipeline::layout::{Group, Side, VertexLayout};
use crate::pipeline::memory::{grow, grow_with_defaults};
use crate::pipeline::state::PolygonMode;
use crate::pipeline::vertex::{ClipData, Viewport, code};
use image::OutOfMemory;
use simd::{F32, LANES, Quad, SetBits, Simd, each, kernel};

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
pub(super) fn visible_floats(words: Quad) -> [f32; 4] {
    let floats: [f32; 4] = cast(words);
    each!(i in 4 => if floats[i].is_nan() { f32::NAN } else { floats[i] })
}

/// The vertex whose colours a primitive has if it is flat, and the side that it shows.
#[derive(Clone, Copy)]
struct Colors {
    provoking: u32,
    side: Side,
}

/// How a polygon lies to the view volume, by the codes of its vertices.
enum Extent {
    Inside,
    Outside,
    /// It has to be clipped, which may still leave nothing.
    Cut,
}

impl Extent {
    #[inline(always)]
    fn of<const N: usize>(clip_data: &[ClipData], numbers: &[u32; N]) -> Self {
        let mut any = 0;
        let mut all = !0;
        for &number in numbers {
            let code = clip_data[number as usize / LANES].codes.0[number as usize % LANES];
            any |= code;
            all &= code;
        }
        if any & !code::INNER_EDGE == 0 {
            Self::Inside
        } else if all & code::PLANES != 0 {
            Self::Outside
        } else {
            Self::Cut
        }
    }
}

/// All that goes into a window vertex, apart from its clip coordinates.
struct VertexReader<'a> {
    vertices: &'a [Quad],
    layout: &'a VertexLayout,
    viewport: &'a Viewport,
    /// The least and the greatest.
    depths: [f32; 2],
    fog_is_distance: bool,
    flat_shading: bool,
    colors: Colors,
}

impl VertexReader<'_> {
    /// Sets the parts of a window vertex that the layout has, from a vertex that clipping may have made.
    #[inline(always)]
    fn read_corner(&self, corner: &Corner, vertex: &mut WindowVertex) {
        let [x, y, z] = self.viewport.window(corner.clip);
        let depth = (z as f32).max(self.depths[0]).min(self.depths[1]);
        self.read(corner.offset, [x as f32, y as f32, depth, corner.clip[3] as f32], vertex);
    }

    /// The same from the vertex at an offset, whose position is known.
    #[inline(always)]
    fn read(&self, offset: u32, position: [f32; 4], vertex: &mut WindowVertex) {
        let layout = self.layout;
        let part = |vertex: usize, group: Group| visible_floats(self.vertices[vertex + group.offset()]);
        let own = offset as usize;
        vertex.position = position;
        let Some(color) = layout.color else { return };
        let Colors { provoking, side } = self.colors;
        let colors = if self.flat_shading { provoking as usize } else { own } + layout.side_offset(side);
        vertex.color = part(colors, color);
        if let Some(group) = layout.secondary {
            vertex.secondary_color = part(colors, group);
        }
        if let Some(group) = layout.fog_and_size {
            let fog = part(own, group)[VertexLayout::FOG];
            vertex.fog = if self.fog_is_distance { fog.abs() } else { fog };
        }
        for unit in SetBits(layout.units.into()) {
            vertex.tex_coords[unit] = part(own, layout.unit_group(unit));
        }
    }
}

impl Assembler<'_, '_> {
    #[inline(always)]
    fn depth_bounds(&self) -> [f32; 2] {
        let [near, far] = self.state.depth_range;
        [near.min(far), near.max(far)]
    }

    /// Works out the position that each vertex is reported with, unless it is clipped.
    pub(super) fn find_window_positions<S: Simd>(&mut self) -> Result<(), OutOfMemory> {
        let [least, greatest] = self.depth_bounds();
        let viewport = self.viewport;
        let clip_data = self.clip_data;
        let positions = &mut self.scratch.window_positions;
        grow(positions, clip_data.len())?;
        kernel!(S, {
            for (positions, data) in positions.iter_mut().zip(clip_data) {
                let clip: [[f32; LANES]; 4] = cast(data.clip);
                let [x, y, z] = each!(axis in 3 => {
                    let mut window = [0.0; LANES];
                    for (lane, window) in window.iter_mut().enumerate() {
                        *window = viewport.along(axis, clip[axis][lane].into(), clip[3][lane].into()) as f32;
                    }
                    F32::<S>::from_array(window)
                });
                F32::to_records(
                    [x, y, z.clamp(least, greatest), F32::from_array(clip[3])],
                    #[inline(always)]
                    |lane, record| positions[lane] = record,
                );
            }
        });
        Ok(())
    }

    /// A reader of vertices, and the working space that it may fill.
    #[inline(always)]
    fn reader(&mut self, colors: Colors) -> (VertexReader<'_>, &mut AssemblerScratch) {
        let reader = VertexReader {
            vertices: &self.chunk.vertices,
            layout: &self.command.layout,
            viewport: self.viewport,
            depths: self.depth_bounds(),
            fog_is_distance: self.command.fog_is_distance(self.state),
            flat_shading: self.raster.flat_shading,
            colors,
        };
        (reader, self.scratch)
    }

    #[inline(never)]
    pub(super) fn capture_point(&mut self, corner: &Corner, provoking: u32, side: Side) {
        let mut vertex = WindowVertex::default();
        self.reader(Colors { provoking, side }).0.read_corner(corner, &mut vertex);
        if let Some(sink) = &mut self.sink {
            sink(Captured::Point(&vertex));
        }
    }

    pub(super) fn capture_line(&mut self, ends: &[Corner; 2], provoking: u32, side: Side) {
        let (reader, scratch) = self.reader(Colors { provoking, side });
        each!(end in 2 => reader.read_corner(&ends[end], &mut scratch.few_captured[end]));
        self.report_line();
    }

    /// Captures a segment that lies within the view volume.
    pub(super) fn capture_unclipped_line(&mut self, numbers: [u32; 2], provoking: u32) {
        self.read_unclipped(&numbers, Colors { provoking, side: Side::Front });
        self.report_line();
    }

    #[inline(always)]
    fn report_line(&mut self) {
        let reset = std::mem::take(&mut self.chunk.stipple.is_reset);
        let [from, to, ..] = &self.scratch.few_captured;
        if let Some(sink) = &mut self.sink {
            sink(Captured::Line { ends: [from, to], reset });
        }
    }

    /// Captures the polygon at hand.
    pub(super) fn capture_polygon(&mut self, provoking: u32, side: Side) -> Result<(), OutOfMemory> {
        let (reader, AssemblerScratch { corners, captured, .. }) = self.reader(Colors { provoking, side });
        let count = corners.len();
        for (corner, vertex) in corners.iter().zip(grow_with_defaults(captured, count)?) {
            reader.read_corner(corner, vertex);
        }
        if let Some(sink) = &mut self.sink {
            sink(Captured::Polygon(&self.scratch.captured[..count]));
        }
        Ok(())
    }

    /// Captures separate triangles or quads.
    pub(super) fn capture_separate<const N: usize>(&mut self, mut polygons: &[[u32; N]]) -> Result<(), OutOfMemory> {
        let layout = &self.command.layout;
        let is_simple = self.raster.polygons.mode == [PolygonMode::Fill; 2]
            && !self.has_use_for_sides()
            && layout.secondary.is_none()
            && layout.fog_and_size.is_none()
            && layout.units <= 1;
        loop {
            if is_simple {
                polygons = &polygons[self.capture_until_cut(polygons)..];
            }
            let Some(numbers) = polygons.split_off_first() else { return Ok(()) };
            let provoking = numbers[if self.raster.provokes_first { 0 } else { N - 1 }];
            self.capture_any_polygon(Polygon { numbers, provoking, seam_before: false, seam_after: false })?;
        }
    }

    /// The short way for filled polygons whose sides do not matter, and which have at most a colour and one set of
    /// coordinates. Returns how many it has dealt with before one that has to be clipped.
    fn capture_until_cut<const N: usize>(&mut self, polygons: &[[u32; N]]) -> usize {
        let Self { clip_data, groups, codes, raster, .. } = *self;
        let layout = &self.command.layout;
        let mut run = PolygonRun {
            numbers: &[],
            corners: N,
            flat_corner: raster.flat_shading.then_some(if raster.provokes_first { 0 } else { N - 1 }),
            positions: self.scratch.window_positions.as_flattened(),
            vertices: &self.chunk.vertices[self.first..],
            groups,
            color: layout.color.map(Group::offset),
            tex_coords: layout.tex_coords[0].map(Group::offset),
        };
        let sink = self.sink.as_deref_mut().expect("captured primitives have a sink");
        let mut done = 0;
        loop {
            let rest = &polygons[done..];
            let is_inside = |numbers: &&[u32; N]| matches!(Extent::of(clip_data, numbers), Extent::Inside);
            let inside = if codes == 0 { rest.len() } else { rest.iter().take_while(is_inside).count() };
            if inside > 0 {
                run.numbers = rest[..inside].as_flattened();
                sink(Captured::Polygons(&run));
            }
            done += inside;
            match polygons.get(done).map(|numbers| Extent::of(clip_data, numbers)) {
                Some(Extent::Outside) => done += 1,
                _ => return done,
            }
        }
    }

    #[inline(always)]
    fn has_use_for_sides(&self) -> bool {
        self.raster.polygons.cull != [false; 2] || self.command.layout.is_two_sided()
    }

    /// Captures any polygon.
    #[inline(always)]
    pub(super) fn capture_any_polygon(&mut self, polygon: Polygon) -> Result<(), OutOfMemory> {
        let is_done = match *polygon.numbers {
            [a, b, c] => self.capture_if_uncut(&[a, b, c], polygon.provoking),
            [a, b, c, d] => self.capture_if_uncut(&[a, b, c, d], polygon.provoking),
            _ => false,
        };
        if is_done { Ok(()) } else { self.polygon(polygon) }
    }

    /// Deals with a triangle or quad that lies wholly outside the view volume, or is filled and lies wholly within it.
    /// Returns false for any other.
    #[inline]
    fn capture_if_uncut<const N: usize>(&mut self, numbers: &[u32; N], provoking: u32) -> bool {
        match Extent::of(self.clip_data, numbers) {
            Extent::Outside => return true,
            Extent::Cut => return false,
            Extent::Inside => {}
        }
        if self.raster.polygons.mode != [PolygonMode::Fill; 2] {
            return false;
        }
        let mut side = Side::Front;
        if self.has_use_for_sides() {
            let offset = |corner: usize| self.offset(numbers[corner]);
            let areas = (1..N - 1).map(|corner| self.area([offset(0), offset(corner), offset(corner + 1)]));
            let Some(visible) = self.visible_side(areas.fold(0, i64::saturating_add)) else { return true };
            side = visible;
        }
        self.read_unclipped(numbers, Colors { provoking: self.offset(provoking), side });
        if let Some(sink) = &mut self.sink {
            sink(Captured::Polygon(&self.scratch.few_captured[..N]));
        }
        true
    }

    /// Makes the first few captured vertices those of these numbers.
    #[inline(always)]
    fn read_unclipped<const N: usize>(&mut self, numbers: &[u32; N], colors: Colors) {
        let mut offsets = [0; N];
        offsets.iter_mut().zip(numbers).for_each(|(offset, &number)| *offset = self.offset(number));
        let (reader, scratch) = self.reader(colors);
        for (corner, &number) in numbers.iter().enumerate() {
            let position = scratch.window_positions.as_flattened()[number as usize];
            reader.read(offsets[corner], cast(position), &mut scratch.few_captured[corner]);
        }
    }
}

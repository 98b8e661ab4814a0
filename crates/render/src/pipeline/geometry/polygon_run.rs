//! Many captured polygons at once, read from the pipeline's own vertices.

use bytemuck::cast;

use super::capture::visible_floats;
use simd::Quad;

/// Triangles or quads that are filled and not clipped, with at most a colour and one set of texture coordinates.
#[derive(Clone, Copy, Debug)]
pub struct PolygonRun<'a> {
    /// The numbers of the vertices of each polygon in turn.
    pub(super) numbers: &'a [u32],
    pub(super) corners: usize,
    /// The corner whose colour all have, if shading is flat.
    pub(super) flat_corner: Option<usize>,
    /// In the window, by the vertices' numbers.
    pub(super) positions: &'a [Quad],
    pub(super) vertices: &'a [Quad],
    /// The groups of a vertex, and the offsets of those that may be asked for.
    pub(super) groups: usize,
    pub(super) color: Option<usize>,
    pub(super) tex_coords: Option<usize>,
}

/// One vertex of a [`PolygonRun`]. Its parts are those of a `WindowVertex`, and only captured ones may be asked for.
#[derive(Clone, Copy)]
pub struct RunVertex<'a> {
    run: &'a PolygonRun<'a>,
    number: u32,
    /// The vertex that gives the colour.
    color_number: u32,
}

impl PolygonRun<'_> {
    #[inline(always)]
    pub fn polygons(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = RunVertex<'_>>> {
        self.numbers.chunks_exact(self.corners).map(move |numbers| {
            let flat = self.flat_corner.map(|corner| numbers[corner]);
            numbers.iter().map(move |&number| RunVertex { run: self, number, color_number: flat.unwrap_or(number) })
        })
    }

    #[inline(always)]
    fn part(&self, number: u32, group: Option<usize>) -> [f32; 4] {
        visible_floats(self.vertices[number as usize * self.groups + group.expect("the part is captured")])
    }
}

impl RunVertex<'_> {
    #[inline(always)]
    pub fn position(self) -> [f32; 4] {
        cast(self.run.positions[self.number as usize])
    }

    #[inline(always)]
    pub fn color(self) -> [f32; 4] {
        self.run.part(self.color_number, self.run.color)
    }

    #[inline(always)]
    pub fn tex_coords(self) -> [f32; 4] {
        self.run.part(self.number, self.run.tex_coords)
    }
}

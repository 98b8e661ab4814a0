//! Stores shaded vertices, and does what follows shading: projection, clip codes and the clamping of colours.

use bytemuck::Zeroable;

use super::job::VertexJob;
use super::math::{Xyzw, dot_plane};
use super::viewport::code;
use simd::{F32, I32, LANES, Lanes, Quad, Simd, each};

/// What clipping needs of a vector of vertices, and fragments do not.
#[derive(Clone, Copy, Zeroable)]
pub struct ClipData {
    pub clip: [Lanes; 4],
    /// The point that meets the user's clip planes. It is set only if there are any.
    pub clip_vertex: [Lanes; 4],
    /// Bits from [`code`].
    pub codes: Lanes,
}

/// Room for a job's vertices, rounded up to whole vectors.
pub struct VertexOutput<'a> {
    pub vertices: &'a mut [Quad],
    pub clip_data: &'a mut [ClipData],
}

impl<'a> VertexOutput<'a> {
    /// The room for each vector in turn, for vertices of this many groups.
    #[inline(always)]
    pub(super) fn vectors(self, groups: usize) -> impl Iterator<Item = VectorOutput<'a>> {
        let vectors = self.vertices.chunks_exact_mut(LANES * groups).zip(self.clip_data);
        vectors.map(move |(vertices, clip_data)| VectorOutput { vertices, groups, clip_data })
    }
}

/// Room for one vector of vertices.
pub struct VectorOutput<'a> {
    vertices: &'a mut [Quad],
    groups: usize,
    clip_data: &'a mut ClipData,
}

impl VectorOutput<'_> {
    /// Stores the group at `offset` in each vertex.
    #[inline(always)]
    pub fn store<S: Simd>(&mut self, offset: usize, components: Xyzw<S>) {
        let vertices = &mut self.vertices[offset..];
        let groups = self.groups;
        F32::to_records(
            components,
            #[inline(always)]
            |lane, record| vertices[lane * groups] = record,
        );
    }

    #[inline(always)]
    pub fn store_color<S: Simd>(&mut self, job: &VertexJob, offset: usize, color: Xyzw<S>) {
        self.store(offset, if job.state.clamp_color { each!(i in 4 => color[i].saturate()) } else { color });
    }

    /// Stores the position, and starts the codes with those of the view volume.
    #[inline(always)]
    pub fn store_position<S: Simd>(&mut self, job: &VertexJob, clip: Xyzw<S>) {
        let (window, codes) = job.viewport.project(clip);
        self.store(0, window);
        self.clip_data.clip = each!(i in 4 => clip[i].lanes());
        self.clip_data.codes = codes.lanes();
    }

    /// Adds the codes of the user's clip planes.
    #[inline(always)]
    pub fn store_clip_vertex<S: Simd>(&mut self, job: &VertexJob, clip_vertex: Xyzw<S>) {
        self.clip_data.clip_vertex = each!(i in 4 => clip_vertex[i].lanes());
        for (number, plane) in job.state.clip_planes.iter().enumerate() {
            if let Some(plane) = plane {
                self.store_clip_distance(number, dot_plane(clip_vertex, *plane));
            }
        }
    }

    /// Adds the code of one of the user's clip planes.
    #[inline(always)]
    pub fn store_clip_distance<S: Simd>(&mut self, plane: usize, distance: F32<S>) {
        let codes = self.codes::<S>();
        self.clip_data.codes = distance.ge(0.0).select(codes, codes | (code::USER << plane) as i32).lanes();
    }

    /// Adds the code of the vertices whose edge flag is false.
    #[inline(always)]
    pub fn store_edge_flags<S: Simd>(&mut self, flags: F32<S>) {
        let codes = self.codes::<S>();
        self.clip_data.codes = flags.eq(0.0).select(codes | code::INNER_EDGE as i32, codes).lanes();
    }

    #[inline(always)]
    pub fn codes<S: Simd>(&self) -> I32<S> {
        I32::load(&self.clip_data.codes)
    }
}

/// The bits that are set in any lane.
#[inline(always)]
pub fn union_of_lanes<S: Simd>(codes: I32<S>) -> u32 {
    codes.lanes().0.iter().fold(0, |union, code| union | code)
}

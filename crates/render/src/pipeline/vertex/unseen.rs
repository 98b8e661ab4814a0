//! Finds out from positions alone that a piece lies outside the view volume, as nearly all do in selection.

use super::fetch::fetch;
use super::job::VertexJob;
use super::math::{load, transform};
use crate::pipeline::input::Topology;
use crate::pipeline::input::attribute::POSITION;
use crate::pipeline::memory::grow;
use image::OutOfMemory;
use simd::{LANES, Lanes, Simd, kernel};

/// Whether each primitive is known to lie wholly beyond one plane of the view volume. `numbers` are the piece's vertices
/// by their place in the job, and `codes` is working space.
pub fn is_unseen<S: Simd>(
    job: &VertexJob,
    topology: Topology,
    numbers: &[u32],
    codes: &mut Vec<Lanes>,
) -> Result<bool, OutOfMemory> {
    let vectors = job.selection.count().div_ceil(LANES);
    if vectors == 1 || job.command.state.vertex_shader.is_some() {
        return Ok(false);
    }
    grow(codes, vectors)?;
    if !find_codes_while_outside::<S>(job, &mut codes[..vectors]) {
        return Ok(false);
    }
    let codes: &[u32] = bytemuck::cast_slice(codes);
    Ok(match topology {
        Topology::Points => true,
        Topology::Lines => each_shares_a_plane::<2>(numbers, 2, codes),
        Topology::LineStrip | Topology::LineLoop => each_shares_a_plane::<2>(numbers, 1, codes),
        Topology::Triangles => each_shares_a_plane::<3>(numbers, 3, codes),
        Topology::TriangleStrip => each_shares_a_plane::<3>(numbers, 1, codes),
        Topology::Quads => each_shares_a_plane::<4>(numbers, 4, codes),
        Topology::QuadStrip => each_shares_a_plane::<4>(numbers, 2, codes),
        _ => numbers.iter().fold(!0, |all, &number| all & codes[number as usize]) != 0,
    })
}

/// Whether the vertices of each primitive lie beyond one plane. A primitive has `N`, and one starts at every `stride`th.
fn each_shares_a_plane<const N: usize>(mut numbers: &[u32], stride: usize, codes: &[u32]) -> bool {
    while let Some(primitive) = numbers.first_chunk::<N>() {
        let mut common = !0;
        for &number in primitive {
            common &= codes[number as usize];
        }
        if common == 0 {
            return false;
        }
        numbers = &numbers[stride..];
    }
    true
}

/// Fills in the codes of the view volume's planes. Gives up and returns false at a vertex that is beyond none of them.
fn find_codes_while_outside<S: Simd>(job: &VertexJob, codes: &mut [Lanes]) -> bool {
    let Some(positions) = job.arrays.iter().find(|array| array.attribute == POSITION) else { return false };
    let positions = &positions.for_instance(job.instance);
    let data = job.queue.data(positions.data);
    let to_clip = &job.queue.matrices[job.command.state.matrices].to_clip;
    kernel!(S, {
        for (vector, codes) in codes.iter_mut().enumerate() {
            let position = load::<S>(&fetch::<S>(positions, data, &job.selection.indices::<S>(vector)));
            let found = job.viewport.view_codes(transform(to_clip, position));
            if found.lt(1).any() {
                return false;
            }
            *codes = found.lanes();
        }
        true
    })
}

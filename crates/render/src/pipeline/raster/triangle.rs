//! Filled triangles (3.5.1, 3.5.5).

use super::setup::{Gradients, Setup};
use super::shape::{Edge, Shape};
use super::subpixel::{HALF_PIXEL, PIXEL, SAMPLE_REACH, local, local_pixels_within};
use crate::pipeline::state::Polygons;
use image::Format;
use simd::{Quad, each};

/// How the weights of the second and third vertex change with x and y, for a triangle that has an area.
#[inline(always)]
fn weight_slopes(positions: &[Quad; 3]) -> [[f32; 2]; 2] {
    let [[x1, y1], [x2, y2]] =
        each!(vertex in 2 => each!(axis in 2 => positions[vertex + 1][axis] as i32 - positions[0][axis] as i32));
    let scale = PIXEL as f32 / (i64::from(x1) * i64::from(y2) - i64::from(x2) * i64::from(y1)) as f32;
    [[y2 as f32 * scale, -x2 as f32 * scale], [-y1 as f32 * scale, x1 as f32 * scale]]
}

#[inline(always)]
fn slopes_of_depth(positions: &[Quad; 3], slopes: [[f32; 2]; 2]) -> [f32; 2] {
    let [z0, z1, z2] = each!(vertex in 3 => f32::from_bits(positions[vertex][2]));
    each!(axis in 2 => (z1 - z0) * slopes[0][axis] + (z2 - z0) * slopes[1][axis])
}

/// The change of window z with x and y.
pub fn depth_slopes(positions: &[Quad; 3]) -> [f32; 2] {
    slopes_of_depth(positions, weight_slopes(positions))
}

/// What polygon offset adds to z, for a depth buffer of this format.
#[inline]
pub fn polygon_offset(state: &Polygons, depth: Option<Format>, positions: &[Quad; 3], slopes: [f32; 2]) -> f32 {
    let resolution = match depth.map(Format::depth_scale) {
        None => 0.0,
        // Depth is computed in `f32`, which near 1 is no finer than a 24-bit buffer.
        Some(Some(scale)) if 1.0 / scale < f32::EPSILON => f32::EPSILON,
        // Its roundings can take a little from an offset of exactly one step, and so lose the step.
        Some(Some(scale)) => 1.0 / scale + 2.0 * f32::EPSILON,
        // In a float buffer, the step is that of the greatest z. Two depths that are one step apart can round alike.
        Some(None) => {
            const EXPONENT: u32 = 0xFF << 23;
            let [a, b, c] = each!(vertex in 3 => positions[vertex][2] & EXPONENT);
            f32::from_bits(a.max(b).max(c)) * (2.0 * f32::EPSILON)
        }
    };
    slopes[0].abs().max(slopes[1].abs()) * state.offset_factor + resolution * state.offset_units
}

/// A counter-clockwise triangle. `smooth_edges` has a bit for each edge that is antialiased.
#[inline(always)]
pub fn triangle(positions: &[Quad; 3], tile: [i32; 2], multisample: bool, smooth_edges: u8) -> (Shape, Setup) {
    let corners = each!(vertex in 3 => local(&positions[vertex], tile));
    let mut edges = each!(edge in 3 => Edge::through(corners[edge], corners[(edge + 1) % 3]));
    let mut reach = if multisample { SAMPLE_REACH } else { 0 };
    if smooth_edges != 0 {
        edges = each!(edge in 3 => if smooth_edges >> edge & 1 != 0 { edges[edge].widened() } else { edges[edge] });
        reach = HALF_PIXEL;
    }
    let slopes = weight_slopes(positions);
    let [along_x, along_y] = slopes_of_depth(positions, slopes);
    let gradients = Gradients {
        slopes,
        z: [f32::from_bits(positions[0][2]), along_x, along_y],
        q: each!(vertex in 3 => f32::from_bits(positions[vertex][3])),
        ..Gradients::flat(corners[0], 0.0, 0.0)
    };
    let setup = Setup { smooth_edges, ..Setup::new(gradients) };
    (Shape { edges, pixels: local_pixels_within(&corners, reach) }, setup)
}

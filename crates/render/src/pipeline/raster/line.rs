//! Line segments (3.4). The first weight runs from 0 to 1 along one; the second is the distance across a smooth one.

use super::{
    Edge, HALF_PIXEL, PIXEL, SAMPLE_REACH, Setup, Shape, TO_PIXELS, local, local_pixels_within, reach_of_width,
    supported_width, whole_width,
};
use crate::pipeline::{Lines, SUBPIXEL_BITS};
use simd::{Quad, each};

/// The columns of an x-major segment, or the rows of a y-major one, in which it makes fragments.
struct Run {
    major: usize,
    /// The first that is drawn, and the first after those; it is less if the segment runs backwards.
    from: i32,
    to: i32,
}

impl Run {
    /// The diamond-exit rule (3.4.1), for ends in subpixels from a pixel's centre. An x-major line meets one diamond in
    /// each column, so what is left to decide is whether an end has already left the diamond of its own column.
    #[inline(always)]
    fn new(ends: [[i32; 2]; 2], width: i32) -> Self {
        let major = usize::from((ends[1][0] - ends[0][0]).abs() < (ends[1][1] - ends[0][1]).abs());
        let forward = ends[1][major] >= ends[0][major];
        let [from, to] = each!(end in 2 => {
            let mut point = ends[end];
            point[1 - major] -= (width - 1) * HALF_PIXEL;
            // Ties go as if the segment were moved left a little, and down by far less.
            let pixel = each!(axis in 2 => (point[axis] + HALF_PIXEL - 1) >> SUBPIXEL_BITS);
            let offset = each!(axis in 2 => point[axis] - pixel[axis] * PIXEL);
            let inside = offset[0].abs() + offset[1].abs() < HALF_PIXEL + i32::from(offset[0] > 0);
            let has_left = !inside & ((offset[major] > 0) == forward);
            pixel[major] + if forward { i32::from(has_left) } else { -i32::from(has_left) }
        });
        Self { major, from, to: if forward { to.max(from) } else { to.min(from) } }
    }
}

#[inline(always)]
fn length([from, to]: [[i32; 2]; 2]) -> f32 {
    let [x, y] = each!(axis in 2 => (to[axis] - from[axis]) as f32 * TO_PIXELS);
    (x * x + y * y).sqrt()
}

/// How far a segment with these window positions advances the stipple counter.
pub fn line_length(ends: [[i32; 2]; 2], state: &Lines, multisample: bool) -> u32 {
    if state.smooth || multisample {
        return (length(ends) + 0.5) as u32;
    }
    let run = Run::new(ends.map(|end| end.map(|position| position - HALF_PIXEL)), whole_width(state.width));
    run.to.abs_diff(run.from)
}

/// A segment as one shape, or two where it is multisampled. The setup is made in place, since a copy would stall on
/// the stores of its fields.
#[inline(always)]
pub fn line(
    positions: &[Quad; 2],
    tile: [i32; 2],
    state: &Lines,
    multisample: bool,
    stipple: u32,
    setup: &mut Setup,
) -> (Shape, Option<Shape>) {
    let ends = each!(end in 2 => local(&positions[end], tile));
    let q = each!(end in 2 => f32::from_bits(positions[end][3]));
    *setup = Setup::flat(ends[0], f32::from_bits(positions[0][2]));
    setup.planes.q = [q[0], q[1], q[0]];
    let (shape, second) = if state.smooth || multisample {
        rectangle(ends, supported_width(state.width), multisample, stipple, setup)
    } else {
        (aliased(ends, state.width, stipple, setup), None)
    };
    let rise = f32::from_bits(positions[1][2]) - setup.planes.z[0];
    setup.planes.z = [setup.planes.z[0], rise * setup.planes.slopes[0][0], rise * setup.planes.slopes[0][1]];
    (shape, second)
}

/// The pixels of the run whose centres are within half the width of the line, measured along the minor axis (3.4.2).
#[inline(always)]
fn aliased(ends: [[i32; 2]; 2], width: f32, stipple: u32, setup: &mut Setup) -> Shape {
    let mut pixels = local_pixels_within(&ends, reach_of_width(width));
    let width = whole_width(width);
    let Run { major, from, to } = Run::new(ends, width);
    let (low, high) = if from <= to { (from, to) } else { (to + 1, from + 1) };
    if major == 0 {
        (pixels.x0, pixels.x1) = (low, high);
    } else {
        (pixels.y0, pixels.y1) = (low, high);
    }

    let delta = each!(axis in 2 => ends[1][axis] - ends[0][axis]);
    let (along, across) = (delta[major].abs(), delta[1 - major] * delta[major].signum());
    // Positive on the side of greater minor coordinates.
    let (a, b) = if major == 0 { (-across, along) } else { (along, -across) };
    let c = -i64::from(a) * i64::from(ends[0][0]) - i64::from(b) * i64::from(ends[0][1]);
    let half = i64::from(width * HALF_PIXEL) * i64::from(along);
    let tie_goes_up = major == 0 && across > 0;
    let edges = [
        Edge { a, b, c: half + c - i64::from(tie_goes_up) },
        Edge { a: -a, b: -b, c: half - c - i64::from(!tie_goes_up) },
        Edge::default(),
    ];

    // A segment shorter than a pixel counts as one long, or a fragment beside it would get values far beyond its ends'.
    let span = along.max(PIXEL) as f32 * TO_PIXELS;
    let direction = if delta[major] < 0 { -1.0 } else { 1.0 };
    setup.planes.slopes[0] = if major == 0 { [direction / span, 0.0] } else { [0.0, direction / span] };
    let first = (from * PIXEL - ends[0][major]) as f32 * TO_PIXELS * direction;
    setup.stipple = [stipple as f32 + 0.5 - first, span];
    Shape { edges, pixels }
}

/// The rectangle around the segment (3.4.2, 3.4.4): two triangles if it is multisampled, and otherwise every pixel that
/// it may touch, whose coverage is worked out later.
#[inline(never)]
fn rectangle(
    ends: [[i32; 2]; 2],
    width: f32,
    multisample: bool,
    stipple: u32,
    setup: &mut Setup,
) -> (Shape, Option<Shape>) {
    let length = length(ends);
    if length == 0.0 {
        return (Shape::rect(Default::default()), None);
    }
    let unit = each!(axis in 2 => (ends[1][axis] - ends[0][axis]) as f32 * TO_PIXELS / length);
    let normal = [-unit[1], unit[0]];
    setup.planes.slopes = [unit.map(|part| part / length), normal];
    (setup.extent, setup.stipple) = ([length, width * 0.5], [stipple as f32, length]);

    let side = normal.map(|part| libm::rintf(part * width * HALF_PIXEL as f32) as i32);
    let corners =
        [(0, -1), (1, -1), (1, 1), (0, 1)].map(|(end, sign)| each!(axis in 2 => ends[end][axis] + sign * side[axis]));
    let edge = |from: usize, to: usize| Edge::through(corners[from], corners[to]);
    if multisample {
        let pixels = local_pixels_within(&corners, SAMPLE_REACH);
        let halves = [[edge(0, 1), edge(1, 2), edge(2, 0)], [edge(0, 2), edge(2, 3), edge(3, 0)]];
        return (Shape { edges: halves[0], pixels }, Some(Shape { edges: halves[1], pixels }));
    }
    let edges = [edge(0, 1).widened(), edge(2, 3).widened(), Edge::default()];
    (Shape { edges, pixels: local_pixels_within(&corners, HALF_PIXEL) }, None)
}

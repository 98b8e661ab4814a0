//! Line segments (3.4). The first weight runs from 0 to 1 along one; the second is the distance across a smooth one.

use super::setup::{Gradients, Setup};
use super::shape::{Edge, Shape};
use super::subpixel::{
    HALF_PIXEL, PIXEL, SAMPLE_REACH, TO_PIXELS, local, local_pixels_within, reach_of_width, supported_width,
    whole_width,
};
use crate::pipeline::state::{Lines, SUBPIXEL_BITS};
use simd::{Quad, each};

/// The columns of an x-major segment, or the rows of a y-major one, in which it makes fragments.
struct MajorRange {
    /// The major axis.
    major: usize,
    /// The first that is drawn.
    from: i32,
    /// The first after those that are drawn. It is less than `from` if the segment runs backwards.
    to: i32,
}

impl MajorRange {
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

/// How far a segment with these window positions advances the stipple counter. The length of a smooth or multisampled
/// one is not rounded, or a curve of short segments would never leave the first bit of the pattern.
pub fn stipple_length(ends: [[i32; 2]; 2], state: &Lines, multisample: bool) -> f32 {
    if state.smooth || multisample {
        return length(ends);
    }
    let range = MajorRange::new(ends.map(|end| end.map(|position| position - HALF_PIXEL)), whole_width(state.width));
    range.to.abs_diff(range.from) as f32
}

/// A segment as one shape, or two where it is multisampled. The setup is made in place, since a copy would stall on
/// the stores of its fields.
#[inline(always)]
pub fn line(
    positions: &[Quad; 2],
    tile: [i32; 2],
    state: &Lines,
    multisample: bool,
    stipple: f32,
    setup: &mut Setup,
) -> (Shape, Option<Shape>) {
    let ends = each!(end in 2 => local(&positions[end], tile));
    let q = each!(end in 2 => f32::from_bits(positions[end][3]));
    let z = each!(end in 2 => f32::from_bits(positions[end][2]));
    *setup = Setup::new(Gradients { q: [q[0], q[1], q[0]], ..Gradients::flat(ends[0], z[0], q[0]) });
    let (shape, second) = if state.smooth || multisample {
        rectangle(ends, supported_width(state.width), multisample, stipple, setup)
    } else {
        (aliased(ends, state.width, stipple, setup), None)
    };
    let rise = z[1] - z[0];
    let [along_x, along_y] = setup.gradients.slopes[0];
    setup.gradients.z = [z[0], rise * along_x, rise * along_y];
    (shape, second)
}

/// The pixels of the range whose centres are within half the width of the line, measured along the minor axis (3.4.2).
#[inline(always)]
fn aliased(ends: [[i32; 2]; 2], width: f32, stipple: f32, setup: &mut Setup) -> Shape {
    let mut pixels = local_pixels_within(&ends, reach_of_width(width));
    let width = whole_width(width);
    let MajorRange { major, from, to } = MajorRange::new(ends, width);
    let (low, high) = if from <= to { (from, to) } else { (to + 1, from + 1) };
    if major == 0 {
        (pixels.x0, pixels.x1) = (low, high);
    } else {
        (pixels.y0, pixels.y1) = (low, high);
    }

    let delta = each!(axis in 2 => ends[1][axis] - ends[0][axis]);
    let along = delta[major].abs();
    let across = delta[1 - major] * delta[major].signum();
    // Positive on the side of greater minor coordinates.
    let (a, b) = if major == 0 { (-across, along) } else { (along, -across) };
    let c = -i64::from(a) * i64::from(ends[0][0]) - i64::from(b) * i64::from(ends[0][1]);
    let half = i64::from(width * HALF_PIXEL) * i64::from(along);
    let tie_goes_up = major == 0 && across > 0;
    let edges = [
        Edge { a, b, c: half + c - i64::from(tie_goes_up) },
        Edge { a: -a, b: -b, c: half - c - i64::from(!tie_goes_up) },
        Edge::OPEN,
    ];

    // A segment shorter than a pixel counts as one long, or a fragment beside it would get values far beyond its ends'.
    let span = along.max(PIXEL) as f32 * TO_PIXELS;
    let direction = if delta[major] < 0 { -1.0 } else { 1.0 };
    setup.gradients.slopes[0] = if major == 0 { [direction / span, 0.0] } else { [0.0, direction / span] };
    let first = (from * PIXEL - ends[0][major]) as f32 * TO_PIXELS * direction;
    // The centre of the first fragment lies in the middle of its step of the counter.
    setup.stipple = stipple + 0.5 - first;
    setup.length = span;
    Shape { edges, pixels }
}

/// The rectangle around the segment (3.4.2, 3.4.4): two triangles if it is multisampled, and otherwise every pixel that
/// it may touch, whose coverage is worked out later.
#[inline(never)]
fn rectangle(
    ends: [[i32; 2]; 2],
    width: f32,
    multisample: bool,
    stipple: f32,
    setup: &mut Setup,
) -> (Shape, Option<Shape>) {
    let length = length(ends);
    if length == 0.0 {
        return (Shape::rect(Default::default()), None);
    }
    let unit = each!(axis in 2 => (ends[1][axis] - ends[0][axis]) as f32 * TO_PIXELS / length);
    let normal = [-unit[1], unit[0]];
    setup.gradients.slopes = [unit.map(|part| part / length), normal];
    setup.width = width;
    setup.length = length;
    setup.stipple = stipple;

    let side = normal.map(|part| libm::rintf(part * width * HALF_PIXEL as f32) as i32);
    let corners =
        [(0, -1), (1, -1), (1, 1), (0, 1)].map(|(end, sign)| each!(axis in 2 => ends[end][axis] + sign * side[axis]));
    let edge = |from: usize, to: usize| Edge::through(corners[from], corners[to]);
    if multisample {
        let pixels = local_pixels_within(&corners, SAMPLE_REACH);
        let halves = [[edge(0, 1), edge(1, 2), edge(2, 0)], [edge(0, 2), edge(2, 3), edge(3, 0)]];
        return (Shape { edges: halves[0], pixels }, Some(Shape { edges: halves[1], pixels }));
    }
    let edges = [edge(0, 1).widened(), edge(2, 3).widened(), Edge::OPEN];
    (Shape { edges, pixels: local_pixels_within(&corners, HALF_PIXEL) }, None)
}

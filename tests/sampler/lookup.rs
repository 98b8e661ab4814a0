//! The reference's filtering: 3.8.6 to 3.8.9 and 3.8.14, and the extensions that add to them.
//!
//! A lookup jumps at the edge of a texel, between levels and between numbers of probes, and an implementation may
//! land on either side. So the answer is a range: that of the exact results when each input is moved a little.

use std::array::from_fn;

use softgl::gl;

use crate::case::{Case, Scheme, Shader};
use crate::footprint::{FACES, Footprint, Vector, footprint, position, project};

/// In texels: a step of an 8-bit fraction.
const POSITION_ERROR: f64 = 1.0 / 256.0;
const LOD_ERROR: f64 = 0.005;
const RATIO_ERROR: f64 = 0.005;

type Color = [f64; 4];

#[derive(Clone, Copy, Debug)]
pub struct Range {
    low: Color,
    high: Color,
}

impl Range {
    fn of(color: Color) -> Self {
        Self { low: color, high: color }
    }

    fn hull(self, other: Self) -> Self {
        Self { low: from_fn(|i| self.low[i].min(other.low[i])), high: from_fn(|i| self.high[i].max(other.high[i])) }
    }

    pub fn width(&self) -> f64 {
        (0..4).map(|i| self.high[i] - self.low[i]).fold(0.0, f64::max)
    }

    pub fn contains(&self, color: Color, tolerance: f64) -> bool {
        (0..4).all(|i| (self.low[i] - tolerance..=self.high[i] + tolerance).contains(&color[i]))
    }
}

/// A fraction that is nearly zero may be zero, which takes a texel or a level out of a minimum or maximum.
fn snap(value: f64, error: f64) -> f64 {
    if (value - value.round()).abs() < error { value.round() } else { value }
}

/// The weighted average, or EXT_texture_filter_minmax's extreme of the values that have any weight.
fn reduce(mode: u32, values: impl Iterator<Item = (f64, Color)>) -> Color {
    let average = mode == gl::WEIGHTED_AVERAGE_EXT;
    let terms = values.filter(|(weight, _)| *weight > 0.0);
    let terms = terms.map(|(weight, color)| color.map(|value| if average { weight * value } else { value }));
    let join = match mode {
        gl::MIN => f64::min,
        gl::MAX => f64::max,
        _ => |a, b| a + b,
    };
    terms.reduce(|a, b| from_fn(|i| join(a[i], b[i]))).unwrap()
}

/// 3.8.7 and EXT_texture_mirror_clamp, in texels.
fn wrap(mode: u32, u: f64, size: f64) -> f64 {
    match mode {
        gl::REPEAT => u.rem_euclid(size),
        gl::MIRRORED_REPEAT => (size - (u.rem_euclid(2.0 * size) - size).abs()).clamp(0.5, size - 0.5),
        gl::CLAMP => u.clamp(0.0, size),
        gl::CLAMP_TO_EDGE => u.clamp(0.5, size - 0.5),
        gl::CLAMP_TO_BORDER => u.clamp(-0.5, size + 0.5),
        gl::MIRROR_CLAMP_EXT => u.abs().clamp(0.5, size),
        gl::MIRROR_CLAMP_TO_EDGE_EXT => u.abs().clamp(0.5, size - 0.5),
        _ => u.abs().clamp(0.5, size + 0.5),
    }
}

/// The two texels along one axis and their weights (equations 3.19 to 3.22).
fn taps(mode: u32, u: f64, size: usize, linear: bool) -> [(i64, f64); 2] {
    let (u, size) = (wrap(mode, u, size as f64), size as i64);
    if !linear {
        return [(if u == size as f64 { size - 1 } else { u.floor() as i64 }, 1.0), (0, 0.0)];
    }
    let (first, fraction) = ((u - 0.5).floor() as i64, (u - 0.5).rem_euclid(1.0));
    let texel = |index: i64| if mode == gl::REPEAT { index.rem_euclid(size) } else { index };
    [(texel(first), 1.0 - fraction), (texel(first + 1), fraction)]
}

fn linear_from_srgb(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

/// Table 3.27.
fn passes(function: u32, r: f64, depth: f64) -> bool {
    match function {
        gl::LEQUAL => r <= depth,
        gl::GEQUAL => r >= depth,
        gl::LESS => r < depth,
        gl::GREATER => r > depth,
        gl::EQUAL => r == depth,
        gl::NOTEQUAL => r != depth,
        _ => function == gl::ALWAYS,
    }
}

/// Tables 3.15 and 3.21.
fn source_color(case: &Case, [r, g, b, a]: Color) -> Color {
    let color = match case.images.format {
        _ if case.images.is_depth() => [r, r, r, 1.0],
        gl::ALPHA8 => [0.0, 0.0, 0.0, a],
        gl::LUMINANCE8_ALPHA8 => [r, r, r, a],
        gl::INTENSITY8 => [r; 4],
        gl::R8 | gl::R16 | gl::R16F | gl::R32F | gl::R8UI | gl::R32I => [r, 0.0, 0.0, 1.0],
        gl::STENCIL_INDEX8 | gl::DEPTH24_STENCIL8 => [r, 0.0, 0.0, 1.0],
        gl::RG8 | gl::RG8_SNORM | gl::RG32F | gl::RG16I | gl::RG32UI => [r, g, 0.0, 1.0],
        gl::RGB8 | gl::COMPRESSED_RGB_S3TC_DXT1_EXT => [r, g, b, 1.0],
        _ => [r, g, b, a],
    };
    if case.float_frame { color } else { color.map(|value| value.clamp(0.0, 1.0)) }
}

/// The filter within one level.
struct Level<'a> {
    case: &'a Case,
    number: usize,
    linear: bool,
    /// The value that depths are compared with.
    r: f64,
    /// Of an array.
    layer: i64,
}

impl Level<'_> {
    fn size(&self) -> [usize; 3] {
        self.case.images.level_size(self.number)
    }

    fn seamless(&self) -> bool {
        self.case.filters.seamless && self.case.images.target == gl::TEXTURE_CUBE_MAP
    }

    fn texel(&self, face: usize, at: [i64; 3]) -> Color {
        let Case { images, filters, .. } = self.case;
        let outside: [bool; 3] = from_fn(|axis| !(0..self.size()[axis] as i64).contains(&at[axis]));
        if self.seamless() && outside != [false; 3] {
            return self.across_seam(face, at, outside[0] && outside[1]);
        }
        // ARB_texture_float and ARB_depth_buffer_float
        let unbounded = images.is_float() || images.format == gl::DEPTH_COMPONENT32F;
        let clamp = |value: f64| match images.integers() {
            Some(integers) => integers.clamp(value),
            None if unbounded => value,
            None => value.clamp(if images.is_signed_normalized() { -1.0 } else { 0.0 }, 1.0),
        };
        let mut color =
            images.texel(face, self.number, at.map(|index| if images.border { index } else { index.max(0) }));
        if outside != [false; 3] && !images.border {
            color = self.case.border_color().map(clamp);
        } else if images.format == gl::SRGB8_ALPHA8 {
            color = from_fn(|i| if i < 3 { linear_from_srgb(color[i]) } else { color[i] });
        }
        match filters.compare {
            Some(function) if images.is_depth() => [passes(function, clamp(self.r), color[0]).into(); 4],
            _ => color,
        }
    }

    /// ARB_seamless_cube_map. Beyond a corner lie the three texels that meet there.
    fn across_seam(&self, face: usize, [i, j, _]: [i64; 3], corner: bool) -> Color {
        let size = self.size()[0] as i64;
        if corner {
            let [inner_i, inner_j] = [i, j].map(|index| index.clamp(0, size - 1));
            let three = [[inner_i, inner_j, 0], [i, inner_j, 0], [inner_i, j, 0]];
            return reduce(self.case.reduction, three.into_iter().map(|at| (1.0 / 3.0, self.texel(face, at))));
        }
        // A point just past the edge, level with the texel's centre.
        let [s, t] = [i, j].map(|index| ((2 * index + 1) as f64 / size as f64 - 1.0).clamp(-1.000001, 1.000001));
        let [along_s, along_t, major] = FACES[face];
        let (neighbour, at) = project(from_fn(|axis| s * along_s[axis] + t * along_t[axis] + major[axis]));
        self.texel(neighbour, at.map(|coordinate| (coordinate * size as f64) as i64))
    }

    fn filter(&self, face: usize, at: Vector) -> Color {
        let [x, y, z] = from_fn(|axis| {
            let mode = match (self.seamless(), self.linear) {
                (true, true) => gl::CLAMP_TO_BORDER,
                (true, false) => gl::CLAMP_TO_EDGE,
                _ => self.case.filters.wrap[axis],
            };
            let used = axis < self.case.images.axes();
            let offset = self.case.shader.as_ref().map_or(0.0, |shader| shader.offset[axis].into());
            let only = if self.case.images.layer_axis() == Some(axis) { self.layer } else { 0 };
            if used { taps(mode, at[axis] + offset, self.size()[axis], self.linear) } else { [(only, 1.0), (0, 0.0)] }
        });
        let corners = (0..8).map(|corner| [x[corner & 1], y[corner >> 1 & 1], z[corner >> 2]]);
        let corners = corners.map(|[x, y, z]| (x.1 * y.1 * z.1, [x.0, y.0, z.0])).filter(|(weight, _)| *weight > 0.0);
        reduce(self.case.reduction, corners.map(|(weight, at)| (weight, self.texel(face, at))))
    }

    fn probe(&self, coordinates: Vector) -> Range {
        let images = &self.case.images;
        let (face, at) = if images.target == gl::TEXTURE_CUBE_MAP { project(coordinates) } else { (0, coordinates) };
        let scale = if images.target == gl::TEXTURE_RECTANGLE { [1; 3] } else { self.size() };
        let moved = |way: usize| {
            from_fn(|axis| at[axis] * scale[axis] as f64 + [-POSITION_ERROR, POSITION_ERROR][way >> axis & 1])
        };
        let centred =
            self.filter(face, from_fn(|axis| snap(at[axis] * scale[axis] as f64 - 0.5, POSITION_ERROR) + 0.5));
        (0..1 << images.axes())
            .map(|way| Range::of(self.filter(face, moved(way))))
            .fold(Range::of(centred), Range::hull)
    }
}

/// The levels and their weights (equations 3.23 to 3.25).
fn levels(case: &Case, &Footprint { lod, minified, .. }: &Footprint) -> [(usize, f64); 2] {
    let (base, last) = (case.detail.levels[0], case.detail.levels[1].min(case.images.last_level()));
    let lod = lod.min((last - base) as f64);
    let level = |above_base: f64| (base + above_base as usize).min(last);
    match case.filters.min {
        gl::NEAREST_MIPMAP_NEAREST | gl::LINEAR_MIPMAP_NEAREST if minified => {
            [(level((lod + 0.5).ceil() - 1.0), 1.0), (0, 0.0)]
        }
        gl::NEAREST_MIPMAP_LINEAR | gl::LINEAR_MIPMAP_LINEAR if minified => {
            [(level(lod.floor()), 1.0 - lod.fract()), (level(lod.floor() + 1.0), lod.fract())]
        }
        _ => [(base, 1.0), (0, 0.0)],
    }
}

/// The first footprint gives the levels, and the others the probes on the finer and the coarser.
fn filtered(case: &Case, [x, y]: [usize; 2], footprints: [&Footprint; 3]) -> Range {
    let centre = position(case, x, y);
    let r = if case.shader.is_some() { Shader::reference(x) } else { centre[2] };
    let nearest_layer = |axis: usize| ((centre[axis] + 0.5).floor() as i64).clamp(0, case.images.size[axis] as i64 - 1);
    let layer = case.images.layer_axis().map_or(0, nearest_layer);
    let filter = if footprints[0].minified { case.filters.min } else { case.filters.mag };
    let linear = matches!(filter, gl::LINEAR | gl::LINEAR_MIPMAP_NEAREST | gl::LINEAR_MIPMAP_LINEAR);
    let mut probes = Vec::new();
    for (which, (number, share)) in
        levels(case, footprints[0]).into_iter().enumerate().filter(|(_, level)| level.1 > 0.0)
    {
        let level = Level { case, number, linear, r, layer };
        let footprint = footprints[1 + which];
        for (offset, weight) in footprint.probes(levels(case, footprint)[which].1) {
            probes.push((share * weight, level.probe(from_fn(|axis| centre[axis] + offset[axis]))));
        }
    }
    let end = |pick: fn(&Range) -> Color| {
        source_color(case, reduce(case.reduction, probes.iter().map(|(weight, range)| (*weight, pick(range)))))
    };
    Range { low: end(|range| range.low), high: end(|range| range.high) }
}

/// The texture source colours that a pixel may get.
pub fn lookup(case: &Case, x: usize, y: usize) -> Range {
    let ways = [0.0, -1.0, 1.0];
    let errors: [_; 9] = from_fn(|index| (ways[index / 3], ways[index % 3]));
    let mut footprints = errors.map(|(ratio, lod)| footprint(case, x, y, 1.0 + ratio * RATIO_ERROR, lod * LOD_ERROR));
    footprints[0].lod = snap(footprints[0].lod, LOD_ERROR);
    let mut choices: Vec<_> = (0..footprints.len()).map(|all| [all; 3]).collect();
    if matches!(case.scheme, Scheme::Gaussian { .. }) {
        // Each level rounds its own number of probes, from the ratio and from its share.
        choices.extend((0..8).map(|way: usize| [[1, 2][way & 1], [2, 3][way >> 1 & 1], [1, 4][way >> 2]]));
    }
    let ranges = choices.iter().map(|choice| filtered(case, [x, y], choice.map(|one| &footprints[one])));
    ranges.reduce(Range::hull).unwrap()
}

//! The reference's level of detail and probes: 3.8.8, the SGIX extensions, the example in
//! EXT_texture_filter_anisotropic, and our own scheme as docs/filtering.md gives it.

use std::array::from_fn;

use softgl::gl;

use crate::case::{Case, Operand, Scheme, Stage};

pub type Vector = [f64; 3];

const MAX_DEGREE: f64 = 16.0;
const MAX_BIAS: f64 = 16.0;

pub struct Footprint {
    pub lod: f64,
    pub minified: bool,
    pattern: Pattern,
    /// The change of the coordinates from pixel to pixel.
    slopes: [Vector; 2],
}

/// Where the probes go, in pixels.
enum Pattern {
    Equal(Vec<[f64; 2]>),
    /// Along a line from minus `reach` to `reach`. A level that has all the weight gets `count` of them, rounded up.
    Gaussian {
        reach: [f64; 2],
        count: f64,
    },
    /// A grid along two lines. Each has one standard deviation, and a count as above.
    Grid([([f64; 2], f64); 2]),
}

impl Footprint {
    /// On a level with this share of the weight: each probe's change of the coordinates from the centre, and its weight.
    pub fn probes(&self, share: f64) -> Vec<(Vector, f64)> {
        let probes: Vec<([f64; 2], f64)> = match &self.pattern {
            Pattern::Equal(offsets) => offsets.iter().map(|&offset| (offset, 1.0)).collect(),
            Pattern::Gaussian { reach, count } => {
                let count = (count * (share + 0.5).min(1.0)).ceil().max(2.0);
                let places = (0..count as usize).map(|i| (2 * i + 1) as f64 / count - 1.0);
                places.map(|z| (reach.map(|part| part * z), (-2.0 * z * z).exp())).collect()
            }
            Pattern::Grid(lines) => {
                let [along, across] = lines.map(|(deviation, count)| line_of_grid(deviation, count, share));
                let join = |(a, u): ([f64; 2], f64), (b, v): ([f64; 2], f64)| ([a[0] + b[0], a[1] + b[1]], u * v);
                along.iter().flat_map(|&a| across.iter().map(move |&b| join(a, b))).collect()
            }
        };
        let (total, [along_x, along_y]) = (probes.iter().map(|(_, weight)| weight).sum::<f64>(), self.slopes);
        probes.iter().map(|([x, y], weight)| (from_fn(|i| x * along_x[i] + y * along_y[i]), weight / total)).collect()
    }
}

fn line_of_grid(deviation: [f64; 2], count: f64, share: f64) -> Vec<([f64; 2], f64)> {
    const SLACK: f64 = 1.0 / 256.0;
    if count <= 1.0 + SLACK {
        return vec![([0.0; 2], 1.0)];
    }
    let count = (count * ((share * 256.0).round() / 256.0 + 0.5).min(1.0) - SLACK).ceil().max(2.0);
    let places = (0..count as usize).map(|i| (2 * i + 1) as f64 / count - 1.0);
    let weight = |z: f64| (-4.5 * z * z).exp();
    let variance = places.clone().map(|z| z * z * weight(z)).sum::<f64>() / places.clone().map(weight).sum::<f64>();
    places.map(|z| (deviation.map(|part| part * z / variance.sqrt()), weight(z))).collect()
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Table 3.19: the directions of s, of t and of the major axis on each face.
pub const FACES: [[Vector; 3]; 6] = [
    [[0.0, 0.0, -1.0], [0.0, -1.0, 0.0], [1.0, 0.0, 0.0]],
    [[0.0, 0.0, 1.0], [0.0, -1.0, 0.0], [-1.0, 0.0, 0.0]],
    [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, 1.0, 0.0]],
    [[1.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, -1.0, 0.0]],
    [[1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, 1.0]],
    [[-1.0, 0.0, 0.0], [0.0, -1.0, 0.0], [0.0, 0.0, -1.0]],
];

/// The face that a direction selects, and the coordinates on it.
pub fn project(direction: Vector) -> (usize, Vector) {
    let face = (0..6).max_by(|&a, &b| dot(FACES[a][2], direction).total_cmp(&dot(FACES[b][2], direction))).unwrap();
    let [s, t, major] = FACES[face].map(|axis| dot(axis, direction));
    (face, [(s / major + 1.0) / 2.0, (t / major + 1.0) / 2.0, 0.0])
}

/// s, t and r at the centre of a pixel, divided by q unless they are a direction.
pub fn position(case: &Case, x: usize, y: usize) -> Vector {
    let coordinates = case.coordinates(x as f64 + 0.5, y as f64 + 0.5);
    let q = if case.images.target == gl::TEXTURE_CUBE_MAP { 1.0 } else { coordinates[3] };
    from_fn(|axis| coordinates[axis] / q)
}

/// The mean of the coordinates of a pixel's quad, and their mean differences along x and y.
fn differences(case: &Case, x: usize, y: usize) -> [Vector; 3] {
    let [a, b, c, d] = from_fn(|corner| position(case, x & !1 | corner & 1, y & !1 | corner >> 1));
    let sum = |[p, q, r, s]: [f64; 4]| from_fn(|i| p * a[i] + q * b[i] + r * c[i] + s * d[i]);
    [sum([0.25; 4]), sum([-0.5, 0.5, -0.5, 0.5]), sum([-0.5, -0.5, 0.5, 0.5])]
}

/// The coordinates at which the derivatives hold, and those along x and y.
fn derivatives(case: &Case, x: usize, y: usize) -> [Vector; 3] {
    let mut derivatives = match &case.shader {
        Some(shader) if shader.operand == Operand::GradientScale => {
            let gradient = |side: usize| from_fn(|i| f64::from(case.mapping[side][i]) * shader.value(x, y).exp2());
            [position(case, x, y), gradient(2), gradient(1)]
        }
        // The direction is linear, so every row and column of a quad has the mapping's differences.
        Some(_) if case.images.target == gl::TEXTURE_CUBE_MAP => {
            let [_, along_x, along_y] = differences(case, x, y);
            [position(case, x, y), along_x, along_y]
        }
        _ => differences(case, x, y),
    };
    if let Some(axis) = case.images.layer_axis() {
        derivatives.iter_mut().for_each(|vector| vector[axis] = 0.0);
    }
    derivatives
}

/// The level of detail before any bias, if the lookup has no derivatives.
fn explicit_level(case: &Case, x: usize, y: usize) -> Option<f64> {
    let shader = case.shader.as_ref()?;
    match shader.operand {
        Operand::Level => Some(shader.value(x, y)),
        Operand::Unused if shader.stage == Stage::Vertex => Some(0.0),
        _ => None,
    }
}

/// A small change of the coordinates in texels of the base level, with the biases of SGIX_texture_lod_bias.
fn in_texels(case: &Case, at: Vector, mut change: Vector) -> Vector {
    let images = &case.images;
    if images.target == gl::TEXTURE_CUBE_MAP {
        let [s, t, major] = FACES[project(at).0].map(|axis| (dot(axis, at), dot(axis, change)));
        let quotient = |(value, slope): (f64, f64)| (slope * major.0 - value * major.1) / major.0.powi(2) / 2.0;
        change = [quotient(s), quotient(t), 0.0];
    }
    let size = if images.target == gl::TEXTURE_RECTANGLE { [1; 3] } else { images.level_size(case.detail.levels[0]) };
    let scale = |axis: usize| size[axis] as f64 * f64::from(case.detail.axis_bias[axis]).exp2();
    from_fn(|axis| if axis < images.axes() { change[axis] * scale(axis) } else { 0.0 })
}

/// The width of a probe in texels, and the probes.
fn along_screen_axis([px, py]: [f64; 2], degree: f64, error: f64) -> (f64, Pattern) {
    let count = (px.max(py) / px.min(py) * error).ceil().clamp(1.0, degree.min(MAX_DEGREE));
    let offsets = (1..=count as usize).map(|i| i as f64 / (count + 1.0) - 0.5);
    let offsets = offsets.map(|offset| if px * error > py { [offset, 0.0] } else { [0.0, offset] });
    (px.max(py) / count, Pattern::Equal(offsets.collect()))
}

/// The ellipse's major and minor axis: their lengths in texels, and their directions on screen.
fn ellipse([dx, dy]: [Vector; 2]) -> [(f64, [f64; 2]); 2] {
    let (sin, cos) = (f64::atan2(2.0 * dot(dx, dy), dot(dx, dx) - dot(dy, dy)) / 2.0).sin_cos();
    let stretch = |x: f64, y: f64| (0..3).map(|i| (x * dx[i] + y * dy[i]).powi(2)).sum::<f64>().sqrt();
    [(stretch(cos, sin), [cos, sin]), (stretch(-sin, cos), [-sin, cos])]
}

fn over_whole_ellipse(sides: [Vector; 2], degree: f64, error: f64) -> (f64, Pattern) {
    let axes = ellipse(sides);
    let minor = axes[1].0.max(axes[0].0 / degree.min(MAX_DEGREE));
    let width = minor.min((minor / 2.0).max(1.0005));
    let lines = axes.map(|(length, direction)| {
        let of_a_texel = (length.powi(2) - 1.0).clamp(0.0, 1.0) * 2.0 / 3.0;
        let deviation = (length.powi(2) - width.max(1.0).powi(2) + of_a_texel).max(0.0).sqrt() / 2.0;
        (direction.map(|part| part * deviation / length), 5.4 * deviation / width.max(1.0) * error)
    });
    (width, Pattern::Grid(lines))
}

fn along_major_axis(sides: [Vector; 2], degree: f64, density: f64, error: f64) -> (f64, Pattern) {
    let degree = degree.min(MAX_DEGREE);
    let [(major, [cos, sin]), (minor, _)] = ellipse(sides);
    let minor = minor.max(major / degree);
    let ratio = major / minor.max(1.0) * error;
    if ratio <= 1.0 {
        return (minor, Pattern::Equal(vec![[0.0; 2]]));
    }
    let reach = 2.1 * (1.0 - (ratio / error).powi(-2)).max(0.0).sqrt() / 2.0;
    let most = ratio.min(degree * error) * density;
    (minor, Pattern::Gaussian { reach: [reach * cos, reach * sin], count: most })
}

/// `ratio_error` multiplies the ratio of the footprint's sides, and `lod_error` is added to its level of detail.
pub fn footprint(case: &Case, x: usize, y: usize, ratio_error: f64, lod_error: f64) -> Footprint {
    let [centre, along_x, along_y] = derivatives(case, x, y);
    let explicit_level = explicit_level(case, x, y);
    let sides = [along_x, along_y].map(|change| in_texels(case, centre, change));
    let lengths = sides.map(|side| dot(side, side).sqrt());
    let (width, mut pattern) = match case.scheme {
        _ if explicit_level.is_some() => (explicit_level.map_or(0.0, f64::exp2), Pattern::Equal(vec![[0.0; 2]])),
        Scheme::Reference { degree } => over_whole_ellipse(sides, degree.into(), ratio_error),
        Scheme::Isotropic => along_screen_axis(lengths, 1.0, 1.0),
        Scheme::Sgix { degree, .. } => along_screen_axis(lengths, degree.into(), ratio_error),
        Scheme::Fastest { degree } => along_screen_axis(lengths, degree.into(), ratio_error),
        Scheme::Gaussian { degree, nicest } => {
            along_major_axis(sides, degree.into(), if nicest { 1.5 } else { 0.9 }, ratio_error)
        }
    };

    let shader_bias = case.shader.as_ref().filter(|shader| shader.operand == Operand::Bias);
    let bias = f64::from(case.detail.biases.iter().sum::<f32>()) + shader_bias.map_or(0.0, |shader| shader.value(x, y));
    let [least, greatest] = case.detail.range.map(f64::from);
    let lod = (width.log2() + bias.clamp(-MAX_BIAS, MAX_BIAS)).clamp(least, greatest) + lod_error;
    // 3.8.9
    let sharp = matches!(case.filters.min, gl::NEAREST_MIPMAP_NEAREST | gl::NEAREST_MIPMAP_LINEAR);
    let minified = lod > if sharp && case.filters.mag == gl::LINEAR { 0.5 } else { 0.0 };
    // The extensions change only minification.
    if !minified && lengths[0].max(lengths[1]) * ratio_error <= 1.0 {
        pattern = Pattern::Equal(vec![[0.0; 2]]);
    }
    Footprint { lod, minified, pattern, slopes: [along_x, along_y] }
}

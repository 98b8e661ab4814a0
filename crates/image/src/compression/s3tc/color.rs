//! The colour half of a block: two endpoints of 5, 6 and 5 bits, and for each texel one of four colours between them.
//!
//! The encoder takes as endpoints the two texels that lie furthest apart along the block's principal axis, so a block
//! of two colours keeps both. It then moves the endpoints once by least squares, and keeps that if it is better.

use std::array::from_fn;

use super::TEXELS;
use simd::each;

/// The bits of red, green and blue in an endpoint, and where they lie.
const BITS: [u32; 3] = [5, 6, 5];
const SHIFTS: [u32; 3] = [11, 5, 0];
/// The code of a clear texel, in a block of three colours.
const CLEAR: u32 = 3;

type Rgb = [f32; 3];
type Endpoints = [u16; 2];

/// The colours that the four codes stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Palette {
    /// The endpoints, and the colours at one and two thirds of the way.
    Four,
    /// The endpoints, their mean, and clear black. Only DXT1 has this.
    Three,
}

impl Palette {
    /// DXT1 tells the two apart by the order of the endpoints.
    pub fn of_dxt1(block: &[u8; 8]) -> Self {
        let [first, second] = endpoints(block);
        if first > second { Self::Four } else { Self::Three }
    }

    /// Red, green, blue and alpha for each code.
    fn colors(self, endpoints: Endpoints) -> [[u8; 4]; 4] {
        let [first, second] = endpoints.map(widen);
        let mix = |first_parts: u32, second_parts: u32| {
            let component =
                |i: usize| (first_parts * first[i] + second_parts * second[i]) / (first_parts + second_parts);
            [component(0) as u8, component(1) as u8, component(2) as u8, u8::MAX]
        };
        match self {
            Self::Four => [mix(1, 0), mix(0, 1), mix(2, 1), mix(1, 2)],
            Self::Three => [mix(1, 0), mix(0, 1), mix(1, 1), [0; 4]],
        }
    }

    /// How far each opaque colour lies along the way from the first endpoint to the second.
    fn positions(self) -> &'static [f32] {
        match self {
            Self::Four => &[0.0, 1.0, 1.0 / 3.0, 2.0 / 3.0],
            Self::Three => &[0.0, 1.0, 0.5],
        }
    }
}

fn endpoints(block: &[u8; 8]) -> Endpoints {
    [u16::from_le_bytes([block[0], block[1]]), u16::from_le_bytes([block[2], block[3]])]
}

/// A component of 5 or 6 bits as a byte.
fn widen_component(value: u32, bits: u32) -> u32 {
    value << (8 - bits) | value >> (2 * bits - 8)
}

fn widen(endpoint: u16) -> [u32; 3] {
    from_fn(|i| widen_component(u32::from(endpoint) >> SHIFTS[i] & ((1 << BITS[i]) - 1), BITS[i]))
}

fn narrow_component(value: f32, bits: u32) -> u32 {
    let greatest = (1 << bits) - 1;
    ((value * (greatest as f32 / 255.0) + 0.5) as u32).min(greatest)
}

fn narrow(color: Rgb) -> u16 {
    (0..3).fold(0, |endpoint, i| endpoint | (narrow_component(color[i], BITS[i]) << SHIFTS[i]) as u16)
}

pub fn decode(block: &[u8; 8], palette: Palette) -> [[u8; 4]; TEXELS] {
    let colors = palette.colors(endpoints(block));
    let codes = u32::from_le_bytes([block[4], block[5], block[6], block[7]]);
    from_fn(|texel| colors[(codes >> (2 * texel) & 3) as usize])
}

/// Encodes the texels that have a bit in `opaque`. If `clear` has any, the block is one of DXT1, and they become clear.
pub fn encode(texels: &[[u8; 4]; TEXELS], opaque: u16, clear: u16) -> [u8; 8] {
    let palette = if clear == 0 { Palette::Four } else { Palette::Three };
    let fit = match texels.get(opaque.trailing_zeros() as usize) {
        None => Fit::default(),
        Some(first) if texels.iter().all(|texel| texel[..3] == first[..3]) => Fit::of_one_color(*first, palette),
        Some(_) => Points::new(texels, opaque).best_fit(palette),
    };
    let Fit { endpoints: [first, second], mut codes, .. } = fit;

    // The order of the endpoints must tell the palette. Equal endpoints mean three colours, but then all codes are 0.
    let swaps = if palette == Palette::Four { first < second } else { first > second };
    if swaps {
        let swapped = if palette == Palette::Four { [1, 0, 3, 2] } else { [1, 0, 2, CLEAR] };
        codes = codes.map(|code| swapped[code as usize]);
    }
    let packed_codes = (0..TEXELS).fold(0, |packed, texel| {
        let code = if clear >> texel & 1 != 0 { CLEAR } else { codes[texel] };
        packed | code << (2 * texel)
    });
    let [first, second] = if swaps { [second, first] } else { [first, second] };
    (u64::from(first) | u64::from(second) << 16 | u64::from(packed_codes) << 32).to_le_bytes()
}

/// A choice of endpoints, with the nearest colour for each texel.
#[derive(Default)]
struct Fit {
    endpoints: Endpoints,
    codes: [u32; TEXELS],
    /// The sum of the squared distances, where fits are compared.
    error: f32,
}

impl Fit {
    fn of_one_color([red, green, blue, _]: [u8; 4], palette: Palette) -> Self {
        let endpoints = endpoints_that_mix_to([red.into(), green.into(), blue.into()], palette);
        let code = if endpoints[0] == endpoints[1] { 0 } else { 2 };
        Self { endpoints, codes: [code; TEXELS], ..Self::default() }
    }

    fn or_better(self, other: Self) -> Self {
        if other.error < self.error { other } else { self }
    }
}

/// The texels of a block, with an array for each component so that loops over them become vector code.
struct Points {
    components: [[f32; TEXELS]; 3],
    /// 1 for the texels that count, and 0 for the others, which hold the colour of one that does.
    weights: [f32; TEXELS],
}

impl Points {
    fn new(texels: &[[u8; 4]; TEXELS], counted: u16) -> Self {
        let counts = |texel: usize| counted >> texel & 1 != 0;
        let stand_in = texels[counted.trailing_zeros() as usize];
        let texels: [_; TEXELS] = from_fn(|texel| if counts(texel) { texels[texel] } else { stand_in });
        Self {
            components: each!(i in 3 => from_fn(|texel| f32::from(texels[texel][i]))),
            weights: from_fn(|texel| f32::from(counts(texel))),
        }
    }

    fn color(&self, texel: usize) -> Rgb {
        from_fn(|i| self.components[i][texel])
    }

    /// The sum of a term for each texel that counts.
    #[inline(always)]
    fn sum(&self, term: impl Fn(usize) -> f32) -> f32 {
        // Four running sums make one vector.
        let mut sums = [0.0; 4];
        for texel in 0..TEXELS {
            sums[texel % 4] += term(texel) * self.weights[texel];
        }
        (sums[0] + sums[2]) + (sums[1] + sums[3])
    }

    fn best_fit(&self, palette: Palette) -> Fit {
        let count = self.sum(|_| 1.0);
        let mean = each!(i in 3 => self.sum(|texel| self.components[i][texel]) / count);
        let extremes = self.fit(self.extremes_along(self.principal_axis(mean)).map(narrow), palette);
        if extremes.error == 0.0 {
            return extremes;
        }
        // If all texels have one code, they are close together, and a mixed colour may be nearer than any endpoint.
        let moved = match self.least_squares(&extremes.codes, palette) {
            Some(colors) => colors.map(narrow),
            None => endpoints_that_mix_to(mean, palette),
        };
        extremes.or_better(self.fit(moved, palette))
    }

    /// The direction in which the colours vary most, by power iteration on their covariance. It starts from the
    /// component that varies most, so it cannot begin at right angles to the answer for a block of two colours.
    fn principal_axis(&self, mean: Rgb) -> Rgb {
        let centred: [[f32; TEXELS]; 3] = each!(i in 3 => from_fn(|texel| self.components[i][texel] - mean[i]));
        let [rr, gg, bb] = each!(i in 3 => self.sum(|texel| centred[i][texel] * centred[i][texel]));
        let [rg, gb, rb] = each!(i in 3 => self.sum(|texel| centred[i][texel] * centred[(i + 1) % 3][texel]));
        let covariance = [[rr, rg, rb], [rg, gg, gb], [rb, gb, bb]];
        let widest = if rr >= gg.max(bb) { 0 } else { 1 + usize::from(bb > gg) };
        // The entries are below 2²⁰, so the fourth power of the matrix stays finite without normalising.
        (0..3).fold(covariance[widest], |axis, _| each!(i in 3 => dot(covariance[i], axis)))
    }

    fn extremes_along(&self, axis: Rgb) -> [Rgb; 2] {
        let distances: [f32; TEXELS] = from_fn(|texel| dot(self.color(texel), axis));
        let (mut least, mut greatest) = (0, 0);
        for texel in 1..TEXELS {
            if distances[texel] < distances[least] {
                least = texel;
            }
            if distances[texel] > distances[greatest] {
                greatest = texel;
            }
        }
        [self.color(greatest), self.color(least)]
    }

    /// Of colours that are equally near, a texel takes the first.
    fn fit(&self, endpoints: Endpoints, palette: Palette) -> Fit {
        let mut codes = [0; TEXELS];
        let mut errors = [f32::INFINITY; TEXELS];
        for (code, color) in (0..).zip(&palette.colors(endpoints)[..palette.positions().len()]) {
            let color = color.map(f32::from);
            for texel in 0..TEXELS {
                let difference = from_fn(|i| self.components[i][texel] - color[i]);
                let error = dot(difference, difference);
                let is_nearer = error < errors[texel];
                codes[texel] = if is_nearer { code } else { codes[texel] };
                errors[texel] = if is_nearer { error } else { errors[texel] };
            }
        }
        Fit { endpoints, codes, error: self.sum(|texel| errors[texel]) }
    }

    /// The endpoints that suit these codes best, unless all texels have the same code.
    fn least_squares(&self, codes: &[u32; TEXELS], palette: Palette) -> Option<[Rgb; 2]> {
        // Each component is a straight line in the position, which is an ordinary linear regression.
        let positions = codes.map(|code| palette.positions()[code as usize]);
        if positions.iter().all(|&position| position == positions[0]) {
            return None;
        }
        let count = self.sum(|_| 1.0);
        let mean_position = self.sum(|texel| positions[texel]) / count;
        let offsets = positions.map(|position| position - mean_position);
        let variance = self.sum(|texel| offsets[texel] * offsets[texel]);
        let lines = each!(i in 3 => {
            let values = &self.components[i];
            let slope = self.sum(|texel| offsets[texel] * values[texel]) / variance;
            let start = self.sum(|texel| values[texel]) / count - slope * mean_position;
            [start, start + slope]
        });
        Some(each!(end in 2 => each!(i in 3 => lines[i][end])))
    }
}

fn dot(a: Rgb, b: Rgb) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// Endpoints whose third colour is nearest to this one. That is finer than the steps of an endpoint.
fn endpoints_that_mix_to(color: Rgb, palette: Palette) -> Endpoints {
    let pairs = each!(i in 3 => pair_that_mixes_to(color[i], BITS[i], palette));
    each!(end in 2 => (0..3).fold(0, |endpoint, i| endpoint | (pairs[i][end] << SHIFTS[i]) as u16))
}

/// The same for one component. The first endpoint is within a step of the value, and the second follows from it.
#[inline(always)]
fn pair_that_mixes_to(value: f32, bits: u32, palette: Palette) -> [u32; 2] {
    let nearest = narrow_component(value, bits);
    let mut best = [nearest; 2];
    let mut least_error = (widen_component(nearest, bits) as f32 - value).abs();
    for first in [nearest, nearest.saturating_sub(1), (nearest + 1).min((1 << bits) - 1)] {
        let wide_first = widen_component(first, bits);
        let second = narrow_component(wide_first as f32 + (value - wide_first as f32) / palette.positions()[2], bits);
        let wide_second = widen_component(second, bits);
        let mixed = match palette {
            Palette::Four => (2 * wide_first + wide_second) / 3,
            Palette::Three => (wide_first + wide_second) / 2,
        };
        let error = (mixed as f32 - value).abs();
        if error < least_error {
            best = [first, second];
            least_error = error;
        }
    }
    best
}

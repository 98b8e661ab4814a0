//! Reading and writing spans of an image in the wide form.
//!
//! Loops round by adding a large power of two, since Rust's saturating casts are not vectorised.

use bytemuck::{cast_slice, cast_slice_mut};

use super::span::{SPAN, Span};
use super::{Channels, Class, Component, Encoding, Format, Image, Pixels, Place, srgb};
use simd::{Byte, F32, Kernel, LANES, Level, Simd};

/// Adding this to a number from 0 up to it leaves the nearest integer in the low bits.
const ROUND_F32: f32 = (1 << 23) as f32;
const ROUND_F64: f64 = (1u64 << 52) as f64;

/// Clamps to 0 to 1; NaN becomes 0.
#[inline(always)]
pub(super) fn saturate<T: PartialOrd + From<f32>>(value: T) -> T {
    let value = if value > T::from(0.0) { value } else { T::from(0.0) };
    if value < T::from(1.0) { value } else { T::from(1.0) }
}

/// The nearest integer to a number from 0 to 2²².
#[inline(always)]
pub(super) fn round(value: f32) -> u32 {
    (value + ROUND_F32).to_bits() ^ ROUND_F32.to_bits()
}

/// The nearest of the integers 0 to `max` to a fraction of `max`.
#[inline(always)]
pub(super) fn to_unorm(value: f64, max: f64) -> u32 {
    (saturate(value) * max + ROUND_F64).to_bits() as u32
}

/// Every other byte of a word, which leaves each room to be summed and scaled.
const EVEN: u32 = 0x00FF_00FF;

/// Goes `weight` 256ths of the way from one colour of one word to another.
#[inline(always)]
pub(super) fn mix_bytes(a: u32, b: u32, weight: u32) -> u32 {
    let mix = |a: u32, b: u32| {
        let sum = (a & EVEN).wrapping_mul(256u32.wrapping_sub(weight)).wrapping_add((b & EVEN).wrapping_mul(weight));
        sum.wrapping_add(0x0080_0080) >> 8 & EVEN
    };
    mix(a, b) | mix(a >> 8, b >> 8) << 8
}

/// The mean of four colours of one word each, rounded to nearest.
#[inline(always)]
pub(super) fn mean_of_bytes([a, b, c, d]: [u32; 4]) -> u32 {
    let mean = |a: u32, b: u32, c: u32, d: u32| {
        let sum = (a & EVEN).wrapping_add(b & EVEN).wrapping_add(c & EVEN).wrapping_add(d & EVEN);
        sum.wrapping_add(0x0002_0002) >> 2 & EVEN
    };
    mean(a, b, c, d) | mean(a >> 8, b >> 8, c >> 8, d >> 8) << 8
}

#[inline(always)]
pub(super) fn add_weighted(sum: &mut [f32; 4], color: &[f32; 4], weight: f32) {
    *sum = std::array::from_fn(|component| sum[component] + color[component] * weight);
}

impl Channels {
    /// The colour that reading a pixel back makes of the stored components (table 6.1).
    pub(super) const fn queried(self) -> [Component; 4] {
        use Component::{Alpha, One, Red, Zero};
        match self {
            Self::Luminance | Self::Intensity => [Red, Zero, Zero, One],
            Self::LuminanceAlpha => [Red, Zero, Zero, Alpha],
            _ => self.sampled(),
        }
    }
}

impl Component {
    /// Its source in a pixel whose four components are the bytes at `places`.
    pub(super) const fn byte(self, places: [u8; 4]) -> Byte {
        match self {
            Self::Zero => Byte::Constant(0),
            Self::One => Byte::Constant(u8::MAX),
            _ => Byte::At(places[self as usize]),
        }
    }
}

/// The places of the components in a wide form of one word.
pub(super) const WORD_PLACES: [u8; 4] = [0, 1, 2, 3];
const _: () = assert!(cfg!(target_endian = "little"), "cells are read both as words and as bytes");

/// Replaces each colour with a selection of its own components.
pub(super) fn swizzle(colors: &mut [[f32; 4]], selection: [Component; 4]) {
    if selection == Channels::Rgb.sampled() {
        colors.iter_mut().for_each(|color| color[3] = 1.0);
    } else if selection != Channels::Rgba.sampled() {
        for color in colors {
            let [red, green, blue, alpha] = *color;
            let choices = [red, green, blue, alpha, 0.0, 1.0];
            *color = selection.map(|component| choices[component as usize]);
        }
    }
}

/// The stored components, with sRGB left as it is.
pub(super) fn decode_colors(level: Level, format: Format, wide: &[u32], colors: &mut [[f32; 4]]) {
    let components = colors.as_flattened_mut();
    if format.words() == 1 {
        map(level, cast_slice(wide), components, |byte: u8| f32::from(byte) / 255.0);
    } else {
        components.copy_from_slice(cast_slice(wide));
    }
}

/// Four floats are rounded only when they become a cell.
pub(super) fn encode_colors(level: Level, format: Format, colors: &[[f32; 4]], wide: &mut [u32]) {
    let components = colors.as_flattened();
    if format.words() == 1 {
        map(level, components, cast_slice_mut(wide), |value| round(saturate(value) * 255.0) as u8);
    } else if format.encoding == Encoding::Unorm16 {
        map(level, components, wide, |value| ((saturate(value) * 65535.0 + ROUND_F32 - ROUND_F32) / 65535.0).to_bits());
    } else if format.encoding == Encoding::Half {
        level.run(RoundToHalf { values: components, wide });
    } else {
        wide.copy_from_slice(cast_slice(components));
    }
}

struct RoundToHalf<'a> {
    values: &'a [f32],
    wide: &'a mut [u32],
}

impl Kernel for RoundToHalf<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let (values, last_values) = self.values.as_chunks();
        let (wide, last_cells) = self.wide.as_chunks_mut();
        for (wide, &values) in wide.iter_mut().zip(values) {
            *wide = F32::<S>::from_array(values).round_to_half().lanes().0;
        }
        let mut padded = [0.0; LANES];
        padded[..last_values.len()].copy_from_slice(last_values);
        last_cells.copy_from_slice(&F32::<S>::from_array(padded).round_to_half().lanes().0[..last_cells.len()]);
    }
}

/// The components of integer pixels as `selection` chooses them, four for each.
pub(super) fn decode_integers(format: Format, wide: &[u32], selection: [Component; 4], values: &mut [f64]) {
    let number = |word: u32| if format.class() == Class::Int { f64::from(word as i32) } else { f64::from(word) };
    for (pixel, values) in wide.as_chunks::<4>().0.iter().zip(values.as_chunks_mut().0) {
        let [red, green, blue, alpha] = pixel.map(number);
        let choices = [red, green, blue, alpha, 0.0, 1.0];
        *values = selection.map(|component| choices[component as usize]);
    }
}

/// Clamps to 32 bits. A smaller cell clamps further.
pub(super) fn encode_integer(format: Format, value: f64) -> u32 {
    if format.class() == Class::Int { value as i32 as u32 } else { value as u32 }
}

pub(super) fn decode_depths(level: Level, format: Format, wide: &[u32], depths: &mut [f64]) {
    match format.depth_scale().map(f64::from) {
        Some(scale) => map(level, wide, depths, move |word| f64::from(word as i32) / scale),
        None => map(level, wide, depths, |word| f32::from_bits(word).into()),
    }
}

pub(super) fn encode_depths(level: Level, format: Format, depths: &[f64], wide: &mut [u32]) {
    match format.depth_scale().map(f64::from) {
        Some(scale) => map(level, depths, wide, move |depth| to_unorm(depth, scale)),
        None => map(level, depths, wide, |depth| (saturate(depth) as f32).to_bits()),
    }
}

/// Sets each target item from its source item, in a loop compiled for `level`.
#[inline(always)]
pub(super) fn map<A: Copy, B>(level: Level, source: &[A], target: &mut [B], convert: impl Fn(A) -> B) {
    level.vectorize(
        #[inline(always)]
        move || {
            for (target, &source) in target.iter_mut().zip(source) {
                *target = convert(source);
            }
        },
    );
}

/// A block of a locked image, read a span at a time as if it had one sample a pixel.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub level: Level,
    pub place: Place<'a>,
    pub pixels: &'a Pixels,
}

impl<'a> Reader<'a> {
    pub fn format(&self) -> Format {
        self.place.image.format
    }

    /// Of the first sample.
    pub fn stencil(&self, span: Span) -> &'a [u8] {
        &self.pixels.stencil[self.place.index(span)..][..span.len]
    }

    /// Of the first sample.
    pub fn cells(&self, span: Span) -> &'a [u8] {
        let cell_bytes = self.format().cell_bytes();
        &cast_slice(&self.pixels.words)[self.place.index(span) * cell_bytes..][..span.len * cell_bytes]
    }

    /// The cells of a format that is not narrow.
    pub fn words(&self, span: Span) -> &'a [u32] {
        debug_assert!(!self.format().is_narrow());
        cast_slice(self.cells(span))
    }

    /// The wide form of the first sample, in `room` if the cells differ from it.
    pub fn wide<'b>(&self, span: Span, room: &'b mut [u32]) -> &'b [u32]
    where
        'a: 'b,
    {
        if !self.format().is_narrow() {
            return self.words(span);
        }
        let wide = &mut room[..span.len * self.format().words()];
        self.format().widen_row(self.level, self.cells(span), wide);
        wide
    }

    /// As [`Self::wide`], with the samples of each colour averaged. Integers have no mean, and take the first.
    pub fn resolved<'b>(&self, span: Span, room: &'b mut [u32]) -> &'b [u32]
    where
        'a: 'b,
    {
        let format = self.format();
        if self.place.image.samples == 1 || format.is_integer() {
            return self.wide(span, room);
        }
        let means = &mut room[..span.len * format.words()];
        if !format.is_narrow() {
            self.average(std::array::from_fn(|z| self.words(Span { z, ..span })), means);
            return means;
        }
        const PART: usize = SPAN / Image::SAMPLES;
        let mut rooms = [[0; 4 * PART]; Image::SAMPLES];
        for (x, means) in span.columns().step_by(PART).zip(means.chunks_mut(PART * format.words())) {
            let part = |z| Span { x, z, len: means.len() / format.words(), ..span };
            let [a, b, c, d] = &mut rooms;
            self.average(
                [self.wide(part(0), a), self.wide(part(1), b), self.wide(part(2), c), self.wide(part(3), d)],
                means,
            );
        }
        means
    }

    /// The mean of the linear values of sRGB samples. `colors` is room for one sample of each pixel.
    pub fn resolve_srgb(&self, span: Span, room: &mut [u32], colors: &mut [[f32; 4]], means: &mut [[f32; 4]]) {
        let samples = self.place.image.samples;
        means.fill([0.0; 4]);
        for z in 0..samples {
            srgb::decode(self.wide(Span { z, ..span }, room), colors);
            means.iter_mut().zip(&*colors).for_each(|(mean, color)| add_weighted(mean, color, 1.0 / samples as f32));
        }
    }

    fn average(&self, samples: [&[u32]; Image::SAMPLES], means: &mut [u32]) {
        if self.format().words() == 1 {
            self.resolve(samples, means, mean_of_bytes);
        } else {
            self.resolve(samples, means, |words| {
                let quarter = |sample: usize| f32::from_bits(words[sample]) * 0.25;
                ((quarter(0) + quarter(1)) + (quarter(2) + quarter(3))).to_bits()
            });
        }
    }

    #[inline(always)]
    fn resolve(&self, [a, b, c, d]: [&[u32]; 4], means: &mut [u32], mean: impl Fn([u32; 4]) -> u32) {
        self.level.vectorize(
            #[inline(always)]
            move || {
                for ((((target, &a), &b), &c), &d) in means.iter_mut().zip(a).zip(b).zip(c).zip(d) {
                    *target = mean([a, b, c, d]);
                }
            },
        );
    }
}

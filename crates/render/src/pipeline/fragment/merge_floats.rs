//! Blending, logic operations and masks on a vector for each component (4.1.8 to 4.2.2). It serves buffers that are
//! wider than 8 bits or hold integers, and those of 8 bits when they are sRGB or blend with two sources.

use super::batch::{load, to_pixels};
use super::merge_bytes::{bits, logic};
use crate::pipeline::block::Block;
use crate::pipeline::state::{BlendEquation, BlendFactor, BlendFunction, Merge};
use image::srgb::{self, Encoder};
use image::{Class, Component, Encoding, Format};
use simd::{F32, Gather, I32, Lanes, Mask, Simd, Table, each, kernel};

/// The nearest colour that a format of four words holds. Every write is rounded, so that nothing depends on when a tile
/// is stored. Integers come and go as the floats with their bits.
#[inline(always)]
pub fn representable<S: Simd>(format: Format, color: [F32<S>; 4]) -> [F32<S>; 4] {
    const UNORM16: f32 = 65535.0;
    match format.encoding {
        Encoding::Float => each!(i in 4 => color[i].with_one_nan()),
        Encoding::Half => each!(i in 4 => color[i].round_to_half()),
        Encoding::Unorm16 => each!(i in 4 => (color[i].saturate() * UNORM16).round_to_int().to_float() / UNORM16),
        _ => load(&through_cell::<S>(format, &each!(i in 4 => color[i].lanes()))),
    }
}

/// Rounds the encodings that few programs draw to. It is a kernel of its own, so that the others' loops stay short.
#[inline(never)]
fn through_cell<S: Simd>(format: Format, color: &[Lanes; 4]) -> [Lanes; 4] {
    kernel!(S, {
        let rounded = format.widen(format.narrow(each!(i in 4 => I32::<S>::load(&color[i]))));
        each!(i in 4 => rounded[i].lanes())
    })
}

struct Operands<S: Simd> {
    source: [F32<S>; 4],
    second_source: [F32<S>; 4],
    destination: [F32<S>; 4],
    constant: [F32<S>; 4],
}

impl<S: Simd> Operands<S> {
    /// `values` times the factor, as the function of alpha if `ALPHA`, and otherwise as that of colour. `ZERO`
    /// gives zero even for an infinite value.
    #[inline(always)]
    fn term<const ALPHA: bool>(&self, values: [F32<S>; 4], factor: BlendFactor) -> [F32<S>; 4] {
        use BlendFactor::*;
        let base = match factor {
            Zero => return [F32::splat(0.0); 4],
            One => return values,
            SrcAlphaSaturate if ALPHA => return values,
            SrcAlphaSaturate => [self.source[3].min(self.destination[3].one_minus()); 4],
            SrcColor | OneMinusSrcColor => self.source,
            Src1Color | OneMinusSrc1Color => self.second_source,
            DstColor | OneMinusDstColor => self.destination,
            ConstantColor | OneMinusConstantColor => self.constant,
            SrcAlpha | OneMinusSrcAlpha => [self.source[3]; 4],
            Src1Alpha | OneMinusSrc1Alpha => [self.second_source[3]; 4],
            DstAlpha | OneMinusDstAlpha => [self.destination[3]; 4],
            ConstantAlpha | OneMinusConstantAlpha => [self.constant[3]; 4],
        };
        let base = if factor.is_complement() { each!(i in 4 => base[i].one_minus()) } else { base };
        each!(i in 4 => values[i] * base[i])
    }

    #[inline(always)]
    fn blend<const ALPHA: bool>(&self, function: BlendFunction) -> [F32<S>; 4] {
        let source = self.term::<ALPHA>(self.source, function.source);
        let destination = self.term::<ALPHA>(self.destination, function.destination);
        match function.equation {
            BlendEquation::Add => each!(i in 4 => source[i] + destination[i]),
            BlendEquation::Subtract => each!(i in 4 => source[i] - destination[i]),
            BlendEquation::ReverseSubtract => each!(i in 4 => destination[i] - source[i]),
            BlendEquation::Min => each!(i in 4 => self.source[i].min(self.destination[i])),
            BlendEquation::Max => each!(i in 4 => self.source[i].max(self.destination[i])),
        }
    }
}

/// For a fixed-point buffer, the operands of blending are clamped.
#[inline(always)]
fn in_range<S: Simd>(format: Format, color: [F32<S>; 4]) -> [F32<S>; 4] {
    match format.class() {
        Class::Unorm => each!(i in 4 => color[i].saturate()),
        Class::Snorm => each!(i in 4 => color[i].clamp(-1.0, 1.0)),
        Class::Float | Class::Uint | Class::Int => color,
    }
}

/// A stored colour with the alpha that blending sees: the intensity of an intensity buffer, and 1 if there is none.
#[inline(always)]
fn with_sampled_alpha<S: Simd>(format: Format, [red, green, blue, alpha]: [F32<S>; 4]) -> [F32<S>; 4] {
    let alpha = match format.channels.sampled()[3] {
        Component::Alpha => alpha,
        Component::Red => red,
        _ => F32::splat(1.0),
    };
    [red, green, blue, alpha]
}

/// A logic operation on one component, as its buffer would hold it. It does not apply to floats, nor to signed fractions.
#[inline(always)]
fn logic_of_component<S: Simd>(table: u8, format: Format, component: usize, source: F32<S>, stored: F32<S>) -> F32<S> {
    let all_bits = ((1_u64 << format.encoding.bits()[component]) - 1) as i32;
    match format.class() {
        Class::Unorm => {
            let [source, stored] = each!(i in 2 => ([source, stored][i] * all_bits as f32).round_to_int());
            (logic(table, source, stored) & all_bits).to_float() / all_bits as f32
        }
        Class::Uint => (logic(table, source.bits().min_unsigned(all_bits), stored.bits()) & all_bits).as_float(),
        Class::Int => {
            let greatest = (all_bits.cast_unsigned() >> 1).cast_signed();
            logic(table, source.bits().clamp(!greatest, greatest), stored.bits()).as_float()
        }
        Class::Float | Class::Snorm => source,
    }
}

/// How the colours of a batch meet one buffer.
pub struct Merger<'a> {
    pub blocks: &'a [Block],
    pub colors: &'a [[Lanes; 4]],
    /// What the factors of the second source read.
    pub second_colors: &'a [[Lanes; 4]],
    pub merge: Merge,
    pub color_mask: [bool; 4],
    pub format: Format,
    pub samples: usize,
}

impl Merger<'_> {
    /// The colour that a sample of the block of this index gets, before the masks.
    #[inline(always)]
    fn merged<S: Simd>(&self, index: usize, stored: [F32<S>; 4]) -> [F32<S>; 4] {
        let format = self.format;
        let source = in_range(format, load(&self.colors[index]));
        match self.merge {
            Merge::Blend { rgb, alpha, color } if !format.is_integer() => {
                let operands = Operands {
                    source,
                    second_source: in_range(format, load(&self.second_colors[index])),
                    destination: with_sampled_alpha(format, stored),
                    constant: in_range(format, each!(i in 4 => F32::splat(color[i]))),
                };
                let [red, green, blue, _] = operands.blend::<false>(rgb);
                [red, green, blue, operands.blend::<true>(alpha)[3]]
            }
            Merge::Logic(table) => each!(i in 4 => logic_of_component(table, format, i, source[i], stored[i])),
            Merge::Blend { .. } | Merge::Replace => source,
        }
    }

    /// Merges each block's colour into its covered samples, in a tile's buffer of four words a sample.
    pub fn merge_into_wide<S: Simd>(&self, buffer: &mut [Lanes]) {
        if self.merge == Merge::Replace && self.color_mask == [true; 4] {
            match self.format.encoding {
                Encoding::Half => {
                    return self.replace::<S>(
                        buffer,
                        #[inline(always)]
                        |value| value.round_to_half(),
                    );
                }
                Encoding::Float => {
                    return self.replace::<S>(
                        buffer,
                        #[inline(always)]
                        |value| value.with_one_nan(),
                    );
                }
                _ => {}
            }
        }
        kernel!(S, {
            for (index, block) in self.blocks.iter().enumerate() {
                let pixels = &mut buffer.as_chunks_mut::<4>().0[block.place() * self.samples..][..self.samples];
                for (sample, pixel) in pixels.iter_mut().enumerate() {
                    let old = load::<S>(pixel);
                    let new = representable(self.format, self.merged(index, old));
                    let live = Mask::from_bits(block.lanes(sample));
                    each!(i in 4 => if self.color_mask[i] {
                        pixel[i] = live.select(new[i], old[i]).lanes();
                    });
                }
            }
        });
    }

    /// The commonest case of that has a loop of its own: whole colours, which need only be rounded.
    #[inline(always)]
    fn replace<S: Simd>(&self, buffer: &mut [Lanes], round: impl Fn(F32<S>) -> F32<S>) {
        kernel!(S, {
            let samples = self.samples;
            for (block, color) in self.blocks.iter().zip(self.colors) {
                let new = each!(i in 4 => round(F32::load(&color[i])));
                let pixels = &mut buffer.as_chunks_mut::<4>().0[block.place() * samples..][..samples];
                for (sample, pixel) in pixels.iter_mut().enumerate() {
                    let live = Mask::from_bits(block.lanes(sample));
                    *pixel = each!(i in 4 => live.select(new[i], F32::load(&pixel[i])).lanes());
                }
            }
        });
    }

    /// The same for a buffer of one word a sample, whose red, green and blue may be on the sRGB curve.
    pub fn merge_into_bytes<S: Simd>(&self, buffer: &mut [Lanes], is_srgb: bool) {
        let written = bits(self.color_mask) as i32;
        let curve = is_srgb.then(|| (Table::new(bytemuck::cast_slice(srgb::to_linear())), Encoder::get()));
        kernel!(S, {
            for (index, block) in self.blocks.iter().enumerate() {
                for (sample, pixel) in buffer[block.place() * self.samples..][..self.samples].iter_mut().enumerate() {
                    let old = I32::<S>::load(pixel);
                    let mut stored = old.unpack_unorm8();
                    if let (Some((linear, _)), Merge::Blend { .. }) = (curve, self.merge) {
                        let linear = Gather::new(linear);
                        each!(i in 3 => stored[i] = linear.words(old.shr_unsigned(8 * i as i32) & 0xFF).as_float());
                    }
                    let color = in_range(self.format, self.merged(index, stored));
                    let new = match curve {
                        Some((_, encoder)) => to_srgb_pixels(encoder, color),
                        None => to_pixels(color),
                    };
                    *pixel = Mask::from_bits(block.lanes(sample)).select(old ^ ((old ^ new) & written), old).lanes();
                }
            }
        });
    }
}

/// For colours from 0 to 1.
#[inline(always)]
fn to_srgb_pixels<S: Simd>(encoder: &Encoder, color: [F32<S>; 4]) -> I32<S> {
    let [red, green, blue] =
        each!(i in 3 => I32::from_array(color[i].to_array().map(|value| encoder.nearest(value).into())));
    I32::pack_bytes([red, green, blue, (color[3] * 255.0).round_to_int()])
}

//! Blending, logic operations and masks for buffers that are wider than 8 bits (4.1.8 to 4.2.2).

use super::batch::load;
use super::merge_bytes::logic;
use crate::pipeline::block::Block;
use crate::pipeline::state::{BlendEquation, BlendFactor, BlendFunction, Merge};
use image::{Component, Encoding, Format};
use simd::{F32, Lanes, Mask, Simd, each, kernel};

const UNORM16: f32 = 65535.0;

/// The nearest value that the encoding holds. Every write is rounded, so that nothing depends on when a tile is stored.
#[inline(always)]
pub fn representable<S: Simd>(encoding: Encoding, value: F32<S>) -> F32<S> {
    match encoding {
        Encoding::Float => value.with_one_nan(),
        Encoding::Half => value.round_to_half(),
        _ => (value.saturate() * UNORM16).round_to_int().to_float() / UNORM16,
    }
}

struct Operands<S: Simd> {
    source: [F32<S>; 4],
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
            SrcColor | OneMinusSrcColor | Src1Color | OneMinusSrc1Color => self.source,
            DstColor | OneMinusDstColor => self.destination,
            ConstantColor | OneMinusConstantColor => self.constant,
            SrcAlpha | OneMinusSrcAlpha | Src1Alpha | OneMinusSrc1Alpha => [self.source[3]; 4],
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
    if format.is_float() { color } else { each!(i in 4 => color[i].saturate()) }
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

/// The colour that a sample gets, before the masks.
#[inline(always)]
fn merged<S: Simd>(merge: Merge, format: Format, operands: &Operands<S>, stored: [F32<S>; 4]) -> [F32<S>; 4] {
    match merge {
        Merge::Blend { rgb, alpha, .. } => {
            let [red, green, blue, _] = operands.blend::<false>(rgb);
            [red, green, blue, operands.blend::<true>(alpha)[3]]
        }
        Merge::Logic(table) if !format.is_float() => each!(i in 4 => {
            let bits = logic(table, (operands.source[i] * UNORM16).round_to_int(), (stored[i] * UNORM16).round_to_int());
            (bits & 0xFFFF).to_float() / UNORM16
        }),
        // Logic operations do not apply to a float buffer.
        Merge::Logic(_) | Merge::Replace => operands.source,
    }
}

/// Merges each block's colour into its covered samples in a tile's buffer.
pub fn merge<S: Simd>(
    blocks: &[Block],
    colors: &[[Lanes; 4]],
    merge: Merge,
    color_mask: [bool; 4],
    format: Format,
    samples: usize,
    buffer: &mut [Lanes],
) {
    let constant = if let Merge::Blend { color, .. } = merge { color } else { [0.0; 4] };
    kernel!(S, {
        let constant = in_range(format, each!(i in 4 => F32::<S>::splat(constant[i])));
        for (block, color) in blocks.iter().zip(colors) {
            let pixels = &mut buffer.as_chunks_mut::<4>().0[block.place() * samples..][..samples];
            for (sample, pixel) in pixels.iter_mut().enumerate() {
                let old = load::<S>(pixel);
                let source = in_range(format, load(color));
                let operands = Operands { source, destination: with_sampled_alpha(format, old), constant };
                let new = merged(merge, format, &operands, old);
                let live = Mask::from_bits(block.lanes(sample));
                each!(i in 4 => if color_mask[i] {
                    pixel[i] = live.select(representable(format.encoding, new[i]), old[i]).lanes();
                });
            }
        }
    });
}

//! Blending, logic operations and masks for buffers that are wider than 8 bits (4.1.8 to 4.2.2).

use super::batch::load;
use super::merge_bytes::logic;
use crate::image::{Component, Encoding, Format};
use crate::pipeline::raster::Block;
use crate::pipeline::{BlendEquation, BlendFactor, BlendFunction, FragmentState, Merge};
use crate::simd::{F32, Lanes, Mask, Simd, each, kernel};

const UNORM16: f32 = 65535.0;

/// The nearest value that the encoding holds. Every write is rounded, so that nothing depends on when a tile is stored.
#[inline(always)]
pub fn representable<S: Simd>(encoding: Encoding, value: F32<S>) -> F32<S> {
    let rounded = match encoding {
        Encoding::Float => value,
        Encoding::Half => {
            // Adding a power of two 13 places up pushes out the bits that half precision lacks.
            let size = value.abs();
            let shifter = ((size.clamp(1.0 / 16384.0, 65536.0).bits() & (0xFF << 23)) + (13 << 23)).as_float();
            let size = size + shifter - shifter;
            (size.or_else(size.le(65504.0), f32::INFINITY).bits() | (value.bits() & i32::MIN)).as_float()
        }
        _ => return (value.saturate() * UNORM16).round_to_int().to_float() / UNORM16,
    };
    // Which NaN an operation gives depends on the CPU.
    rounded.or_else(value.eq(value), f32::NAN)
}

struct Operands<S: Simd> {
    source: [F32<S>; 4],
    destination: [F32<S>; 4],
    constant: [F32<S>; 4],
}

impl<S: Simd> Operands<S> {
    /// `value` times the factor. `ZERO` gives zero even for an infinite value.
    #[inline(always)]
    fn term(&self, value: F32<S>, factor: BlendFactor, component: usize) -> F32<S> {
        use BlendFactor::*;
        let base = match factor {
            Zero => return F32::splat(0.0),
            One => return value,
            SrcAlphaSaturate if component == 3 => return value,
            SrcAlphaSaturate => self.source[3].min(self.destination[3].one_minus()),
            SrcColor | OneMinusSrcColor => self.source[component],
            DstColor | OneMinusDstColor => self.destination[component],
            ConstantColor | OneMinusConstantColor => self.constant[component],
            SrcAlpha | OneMinusSrcAlpha => self.source[3],
            DstAlpha | OneMinusDstAlpha => self.destination[3],
            ConstantAlpha | OneMinusConstantAlpha => self.constant[3],
        };
        value * if factor.is_complement() { base.one_minus() } else { base }
    }

    #[inline(always)]
    fn blend(&self, function: BlendFunction, component: usize) -> F32<S> {
        let (source, destination) = (self.source[component], self.destination[component]);
        let terms =
            [self.term(source, function.source, component), self.term(destination, function.destination, component)];
        match function.equation {
            BlendEquation::Add => terms[0] + terms[1],
            BlendEquation::Subtract => terms[0] - terms[1],
            BlendEquation::ReverseSubtract => terms[1] - terms[0],
            BlendEquation::Min => source.min(destination),
            BlendEquation::Max => source.max(destination),
        }
    }
}

#[inline(always)]
fn in_range<S: Simd>(format: Format, color: [F32<S>; 4]) -> [F32<S>; 4] {
    if format.is_float() { color } else { each!(i in 4 => color[i].saturate()) }
}

pub fn merge<S: Simd>(
    blocks: &[Block],
    colors: &[[Lanes; 4]],
    state: &FragmentState,
    format: Format,
    samples: usize,
    target: &mut [Lanes],
) {
    let constant = if let Merge::Blend { color, .. } = state.merge { color } else { [0.0; 4] };
    kernel!(S, {
        let constant = in_range(format, each!(i in 4 => F32::<S>::splat(constant[i])));
        for (block, color) in blocks.iter().zip(colors) {
            let pixels = &mut target.as_chunks_mut::<4>().0[block.place() * samples..][..samples];
            for (sample, pixel) in pixels.iter_mut().enumerate() {
                let mut operands =
                    Operands { source: in_range(format, load(color)), destination: load(pixel), constant };
                operands.destination[3] = match format.channels.sampled()[3] {
                    Component::Alpha => operands.destination[3],
                    Component::Red => operands.destination[0],
                    _ => F32::splat(1.0),
                };
                for (component, lanes) in
                    pixel.iter_mut().enumerate().filter(|(component, _)| state.color_mask[*component])
                {
                    let (source, old) = (operands.source[component], F32::load(lanes));
                    let new = match state.merge {
                        Merge::Blend { rgb, alpha, .. } => {
                            operands.blend(if component < 3 { rgb } else { alpha }, component)
                        }
                        Merge::Logic(table) if !format.is_float() => {
                            (logic(table, (source * UNORM16).round_to_int(), (old * UNORM16).round_to_int()) & 0xFFFF)
                                .to_float()
                                / UNORM16
                        }
                        _ => source,
                    };
                    *lanes =
                        representable(format.encoding, new).or_else(Mask::from_bits(block.lanes(sample)), old).lanes();
                }
            }
        }
    });
}

//! Blending, logic operations and masks for buffers of 8 bits a component, on whole pixels (4.1.8 to 4.2.2).

use crate::pipeline::raster::Block;
use crate::pipeline::{BlendEquation, BlendFactor, BlendFunction, FragmentState, Merge};
use image::{Channels, Component, Format};
use simd::{I32, Lanes, Mask, Simd, each, kernel};

const RGB: i32 = 0x00FF_FFFF;
const EVEN_BYTES: i32 = 0x00FF_00FF;

/// A colour as one pixel.
pub fn pixel(color: [f32; 4]) -> u32 {
    u32::from_le_bytes(color.map(|value| libm::rintf(value * 255.0) as u8))
}

/// The bits of the components that are set.
pub fn bits(components: [bool; 4]) -> u32 {
    u32::from_le_bytes(components.map(|set| u8::from(set) * 255))
}

/// The components that a buffer lacks, and that may therefore be overwritten.
pub fn absent(channels: Channels) -> [bool; 4] {
    [Component::Red, Component::Green, Component::Blue, Component::Alpha]
        .map(|part| !channels.sampled().contains(&part))
}

/// Applies a logic operation's truth table.
#[inline(always)]
pub fn logic<S: Simd>(table: u8, source: I32<S>, destination: I32<S>) -> I32<S> {
    let row = each!(bit in 4 => -i32::from(table >> bit & 1));
    let (if_set, if_clear) = ((destination & (row[0] ^ row[1])) ^ row[1], (destination & (row[2] ^ row[3])) ^ row[3]);
    (source & (if_set ^ if_clear)) ^ if_clear
}

/// `a * b / 255` for each byte, rounded.
#[inline(always)]
fn scale<S: Simd>(a: I32<S>, b: I32<S>) -> I32<S> {
    let [even, odd] = each!(i in 2 => {
        let (a, b) = (a.shr_unsigned(8 * i as i32) & EVEN_BYTES, b.shr_unsigned(8 * i as i32) & EVEN_BYTES);
        a.mul_halves(b).add_halves(0x0080_0080).mul_high_halves(0x0101_0101)
    });
    even | (odd << 8)
}

/// A pair of blend factors, for colour and alpha, as the bits that it takes from each possible origin.
#[derive(Clone, Copy, Default)]
struct Factor {
    /// The source, the destination, their alphas, and the saturated alpha.
    origins: [i32; 5],
    /// Flipped afterwards, which gives one minus a value, and the constants.
    flipped: i32,
}

impl Factor {
    fn new(rgb: BlendFactor, alpha: BlendFactor, constant: [f32; 4]) -> Self {
        use BlendFactor::*;
        let mut factor = Self::default();
        let alpha = if alpha == SrcAlphaSaturate { One } else { alpha };
        for (choice, bits) in [(rgb, RGB), (alpha, !RGB)] {
            match choice {
                Zero | One => {}
                SrcColor | OneMinusSrcColor => factor.origins[0] |= bits,
                DstColor | OneMinusDstColor => factor.origins[1] |= bits,
                SrcAlpha | OneMinusSrcAlpha => factor.origins[2] |= bits,
                DstAlpha | OneMinusDstAlpha => factor.origins[3] |= bits,
                SrcAlphaSaturate => factor.origins[4] |= bits,
                ConstantColor | OneMinusConstantColor => factor.flipped |= pixel(constant) as i32 & bits,
                ConstantAlpha | OneMinusConstantAlpha => factor.flipped |= pixel([constant[3]; 4]) as i32 & bits,
            }
            factor.flipped ^= if choice.is_complement() { bits } else { 0 };
        }
        factor
    }

    #[inline(always)]
    fn of<S: Simd>(&self, origins: &[I32<S>; 5]) -> I32<S> {
        let [a, b, c, d, e] = each!(i in [0, 1, 2, 3, 4] => origins[i] & self.origins[i]);
        (a | b | c | d | e) ^ self.flipped
    }
}

#[inline(always)]
fn equate<S: Simd>(equation: BlendEquation, terms: [I32<S>; 2], source: I32<S>, destination: I32<S>) -> I32<S> {
    match equation {
        BlendEquation::Add => terms[0].add_bytes_saturating(terms[1]),
        BlendEquation::Subtract => (terms[0] ^ !0).add_bytes_saturating(terms[1]) ^ !0,
        BlendEquation::ReverseSubtract => (terms[1] ^ !0).add_bytes_saturating(terms[0]) ^ !0,
        BlendEquation::Min => (source ^ !0).max_bytes(destination ^ !0) ^ !0,
        BlendEquation::Max => source.max_bytes(destination),
    }
}

/// Stores `combine(source, destination)` in each covered sample.
#[inline(always)]
fn write<S: Simd>(
    blocks: &[Block],
    colors: &[Lanes],
    samples: usize,
    target: &mut [Lanes],
    combine: impl Fn(I32<S>, I32<S>) -> I32<S>,
) {
    for (block, color) in blocks.iter().zip(colors) {
        let source = I32::load(color);
        let mut sample = 0;
        loop {
            let lanes = &mut target[block.place() * samples + sample];
            let old = I32::load(lanes);
            *lanes = combine(source, old).or_else(Mask::from_bits(block.lanes(sample)), old).lanes();
            sample += 1;
            if sample >= samples {
                break;
            }
        }
    }
}

pub fn merge<S: Simd>(
    blocks: &[Block],
    colors: &[Lanes],
    state: &FragmentState,
    format: Format,
    samples: usize,
    target: &mut [Lanes],
) {
    const OVER: BlendFunction = BlendFunction {
        equation: BlendEquation::Add,
        source: BlendFactor::SrcAlpha,
        destination: BlendFactor::OneMinusSrcAlpha,
    };
    let written = bits(state.color_mask) as i32;
    macro_rules! write {
        (|$source:ident, $old:ident| $value:expr) => {
            kernel!(
                S,
                write::<S>(
                    blocks,
                    colors,
                    samples,
                    target,
                    #[inline(always)]
                    |$source, $old| $old ^ (($old ^ $value) & written)
                )
            )
        };
    }
    match state.merge {
        Merge::Replace => write!(|source, old| source),
        Merge::Logic(table) => write!(|source, old| logic(table, source, old)),
        Merge::Blend { rgb: OVER, alpha: OVER, .. } => write!(|source, old| {
            let opacity = source.shr_unsigned(24).repeat_low_half();
            let [even, odd] = each!(i in 2 => {
                let [new, old] = [source.shr_unsigned(8 * i as i32) & EVEN_BYTES, old.shr_unsigned(8 * i as i32) & EVEN_BYTES];
                let sum = new.mul_halves(opacity).add_halves(old.mul_halves(opacity ^ EVEN_BYTES));
                sum.add_halves(0x0080_0080).mul_high_halves(0x0101_0101)
            });
            even | (odd << 8)
        }),
        Merge::Blend { rgb, alpha, color } => {
            let factors =
                [Factor::new(rgb.source, alpha.source, color), Factor::new(rgb.destination, alpha.destination, color)];
            let (alpha_shift, opaque) = match format.channels.sampled()[3] {
                Component::Red => (0, 0),
                Component::Alpha => (24, 0),
                _ => (24, !0),
            };
            write!(|source, old| {
                let alphas = [
                    source.shr_unsigned(24).repeat_low_byte(),
                    old.shr_unsigned(alpha_shift).repeat_low_byte() | opaque,
                ];
                let saturated = (alphas[0] ^ !0).max_bytes(alphas[1]) ^ !0;
                let origins = [source, old, alphas[0], alphas[1], saturated];
                let terms = [scale(source, factors[0].of(&origins)), scale(old, factors[1].of(&origins))];
                let blended = equate(rgb.equation, terms, source, old);
                if alpha.equation == rgb.equation {
                    blended
                } else {
                    (blended & RGB) | (equate(alpha.equation, terms, source, old) & !RGB)
                }
            })
        }
    }
}

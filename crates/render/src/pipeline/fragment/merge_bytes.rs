//! Blending, logic operations and masks for buffers of 8 bits a component, on whole pixels (4.1.8 to 4.2.2).

use crate::pipeline::block::Block;
use crate::pipeline::state::{BlendEquation, BlendFactor, BlendFunction, Merge};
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

/// The even bytes of each word and the odd ones, each widened to a half, where a product has room.
#[inline(always)]
fn widen<S: Simd>(bytes: I32<S>) -> [I32<S>; 2] {
    [bytes & EVEN_BYTES, bytes.shr_unsigned(8) & EVEN_BYTES]
}

/// Divides each half by 255, rounded, and undoes [`widen`].
#[inline(always)]
fn narrow<S: Simd>(products: [I32<S>; 2]) -> I32<S> {
    let [even, odd] = each!(i in 2 => products[i].add_halves(0x0080_0080).mul_high_halves(0x0101_0101));
    even | (odd << 8)
}

/// `a * b / 255` for each byte, rounded.
#[inline(always)]
fn scale<S: Simd>(a: I32<S>, b: I32<S>) -> I32<S> {
    let [a, b] = [widen(a), widen(b)];
    narrow(each!(i in 2 => a[i].mul_halves(b[i])))
}

/// The commonest blend function, `SRC_ALPHA` and `ONE_MINUS_SRC_ALPHA`, with one rounding.
#[inline(always)]
fn over<S: Simd>(source: I32<S>, destination: I32<S>) -> I32<S> {
    let opacity = source.shr_unsigned(24).repeat_low_half();
    let [new, old] = [widen(source), widen(destination)];
    narrow(each!(i in 2 => new[i].mul_halves(opacity).add_halves(old[i].mul_halves(opacity ^ EVEN_BYTES))))
}

/// The blend function `ONE` and `ONE_MINUS_SRC_ALPHA`.
#[inline(always)]
fn premultiplied_over<S: Simd>(source: I32<S>, destination: I32<S>) -> I32<S> {
    let transparency = (source ^ !0).shr_unsigned(24).repeat_low_half();
    let old = widen(destination);
    source.add_bytes_saturating(narrow(each!(i in 2 => old[i].mul_halves(transparency))))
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
                Src1Color | OneMinusSrc1Color | Src1Alpha | OneMinusSrc1Alpha => {
                    unreachable!("two sources blend as floats")
                }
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

/// Flipping all bits takes each byte from 255, which turns a sum into a difference and a maximum into a minimum.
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

/// Any pair of blend functions.
#[derive(Clone, Copy)]
struct Blender {
    /// Of the source and of the destination.
    factors: [Factor; 2],
    /// Of colour and of alpha.
    equations: [BlendEquation; 2],
    /// The destination's alpha is this far up in its word, and has these bits set.
    alpha_shift: i32,
    alpha_bits: i32,
}

impl Blender {
    fn new(rgb: BlendFunction, alpha: BlendFunction, constant: [f32; 4], format: Format) -> Self {
        let stored_alpha = format.channels.sampled()[3];
        Self {
            factors: [
                Factor::new(rgb.source, alpha.source, constant),
                Factor::new(rgb.destination, alpha.destination, constant),
            ],
            equations: [rgb.equation, alpha.equation],
            alpha_shift: if stored_alpha == Component::Red { 0 } else { 24 },
            alpha_bits: if matches!(stored_alpha, Component::Red | Component::Alpha) { 0 } else { !0 },
        }
    }

    #[inline(always)]
    fn blend<S: Simd>(&self, source: I32<S>, destination: I32<S>) -> I32<S> {
        let source_alpha = source.shr_unsigned(24).repeat_low_byte();
        let destination_alpha = destination.shr_unsigned(self.alpha_shift).repeat_low_byte() | self.alpha_bits;
        let saturated = (source_alpha ^ !0).max_bytes(destination_alpha) ^ !0;
        let origins = [source, destination, source_alpha, destination_alpha, saturated];
        let terms = [scale(source, self.factors[0].of(&origins)), scale(destination, self.factors[1].of(&origins))];
        let [rgb, alpha] = self.equations;
        let blended = equate(rgb, terms, source, destination);
        if alpha == rgb { blended } else { (blended & RGB) | (equate(alpha, terms, source, destination) & !RGB) }
    }
}

/// Stores the `written` bits of `combine(source, destination)` in each covered sample.
#[inline(always)]
fn write<S: Simd>(
    blocks: &[Block],
    colors: &[Lanes],
    written: i32,
    samples: usize,
    buffer: &mut [Lanes],
    combine: impl Fn(I32<S>, I32<S>) -> I32<S>,
) {
    for (block, color) in blocks.iter().zip(colors) {
        let source = I32::load(color);
        // Most buffers have one sample, so the loop has its test at the end.
        let mut sample = 0;
        loop {
            let lanes = &mut buffer[block.place() * samples + sample];
            let old = I32::load(lanes);
            let new = old ^ ((old ^ combine(source, old)) & written);
            *lanes = Mask::from_bits(block.lanes(sample)).select(new, old).lanes();
            sample += 1;
            if sample >= samples {
                break;
            }
        }
    }
}

/// Merges each block's colour into its covered samples in a tile's buffer.
pub fn merge<S: Simd>(
    blocks: &[Block],
    colors: &[Lanes],
    merge: Merge,
    color_mask: [bool; 4],
    format: Format,
    samples: usize,
    buffer: &mut [Lanes],
) {
    const OVER: BlendFunction = BlendFunction {
        equation: BlendEquation::Add,
        source: BlendFactor::SrcAlpha,
        destination: BlendFactor::OneMinusSrcAlpha,
    };
    const PREMULTIPLIED: BlendFunction = BlendFunction { source: BlendFactor::One, ..OVER };
    const SUM: BlendFunction = BlendFunction { destination: BlendFactor::One, ..PREMULTIPLIED };
    let written = bits(color_mask) as i32;
    /// A kernel of its own for each way to merge.
    macro_rules! write {
        (|$source:pat_param, $old:pat_param| $value:expr) => {
            kernel!(
                S,
                write::<S>(
                    blocks,
                    colors,
                    written,
                    samples,
                    buffer,
                    #[inline(always)]
                    |$source, $old| $value
                )
            )
        };
    }
    match merge {
        Merge::Replace => write!(|source, _| source),
        Merge::Logic(table) => write!(|source, old| logic(table, source, old)),
        Merge::Blend { rgb: OVER, alpha: OVER, .. } => write!(|source, old| over(source, old)),
        Merge::Blend { rgb: PREMULTIPLIED, alpha: PREMULTIPLIED, .. } => {
            write!(|source, old| premultiplied_over(source, old));
        }
        Merge::Blend { rgb: SUM, alpha: SUM, .. } => write!(|source, old| source.add_bytes_saturating(old)),
        Merge::Blend { rgb, alpha, color } => {
            let blender = Blender::new(rgb, alpha, color, format);
            write!(|source, old| blender.blend(source, old));
        }
    }
}

//! From coordinates to the texels of a bilinear tap (3.8.7, 3.8.8).

use super::bound::Bound;
use super::{Target, Wrap};
use simd::{F32, I32, Mask, Simd, each};

/// Positions are fixed-point, with this many bits within a texel.
pub const FRACTION_BITS: i32 = 15;
const TEXEL: i32 = 1 << FRACTION_BITS;
const HALF: i32 = TEXEL / 2;

/// How positions allow for rounding errors in the coordinates.
#[derive(Clone, Copy)]
pub struct Rounding {
    /// Of a linear filter's fraction. The minimum and maximum take every texel with any weight, so for them it is coarse.
    step: i32,
    /// A nearest lookup this close below a texel's edge counts as on it, as when an image is halved. Errors grow with
    /// the texture, and on a small one that is much magnified, more than this would move the edge by a pixel.
    nudge: i32,
}

impl Rounding {
    pub fn new(size: i32, averages: bool) -> Self {
        Self { step: if averages { 1 } else { TEXEL / 256 }, nudge: (size / 4).clamp(2, TEXEL / 512) }
    }
}

/// The filter within a level, as what it does to a position. Nearest is linear without the half-texel shift
/// and the fraction.
#[derive(Clone, Copy)]
pub struct Phase<S: Simd> {
    shift: I32<S>,
    fraction_mask: I32<S>,
}

impl<S: Simd> Phase<S> {
    /// `linear` is all ones or zero.
    #[inline(always)]
    pub fn new(Rounding { step, nudge }: Rounding, linear: I32<S>) -> Self {
        Self { shift: (linear & (HALF - step / 2 + nudge)) - nudge, fraction_mask: linear & (TEXEL - step) }
    }

    #[inline(always)]
    pub fn is_linear(&self) -> Mask<S> {
        self.shift.gt(0)
    }
}

/// A wrap mode, as what it does to a coordinate and then to a position.
#[derive(Clone, Copy)]
pub struct Wrapping {
    pub repeats: bool,
    /// Whether it repeats with every other copy mirrored, and whether it is mirrored once, about zero.
    zigzags: bool,
    mirrors: bool,
    /// The least position.
    low: i32,
    /// How far the greatest lies beyond the size, for a nearest filter and for a linear one.
    beyond: [i32; 2],
}

impl Wrapping {
    pub fn new(wrap: Wrap) -> Self {
        Self {
            repeats: wrap == Wrap::Repeat,
            zigzags: wrap == Wrap::MirroredRepeat,
            mirrors: matches!(wrap, Wrap::MirrorClamp | Wrap::MirrorClampToEdge | Wrap::MirrorClampToBorder),
            low: match wrap {
                Wrap::Clamp => 0,
                Wrap::ClampToBorder => -HALF,
                _ => HALF,
            },
            beyond: match wrap {
                Wrap::Clamp | Wrap::MirrorClamp => [-HALF, 0],
                Wrap::ClampToBorder | Wrap::MirrorClampToBorder => [HALF; 2],
                _ => [-HALF; 2],
            },
        }
    }

    pub fn reaches_border(&self) -> bool {
        self.beyond[1] >= 0
    }
}

/// The mipmap level of each quad.
#[derive(Clone, Copy)]
pub struct Level<S: Simd> {
    pub numbers: [usize; 4],
    /// The same in each lane.
    pub vector: I32<S>,
    pub size: [I32<S>; 3],
    /// From a coordinate to a position.
    scale: [F32<S>; 3],
}

/// The two texels along one axis.
#[derive(Clone, Copy)]
pub struct Span<S: Simd> {
    pub texels: [I32<S>; 2],
    /// The weight of the second.
    pub fraction: I32<S>,
    /// Where the second does not follow the first in memory.
    pub split: Mask<S>,
}

impl<S: Simd> Span<S> {
    /// One texel alone.
    #[inline(always)]
    pub fn at(texel: I32<S>) -> Self {
        Self { texels: [texel; 2], fraction: I32::splat(0), split: Mask::splat(false) }
    }
}

impl<S: Simd> Level<S> {
    #[inline(always)]
    pub fn new<const TILED: bool>(bound: &Bound, numbers: [usize; 4], vector: I32<S>) -> Self {
        let size = each!(axis in 3 => (I32::splat(bound.size[axis]) >> vector).max(1));
        let in_texels = !TILED && bound.texture.target == Target::Rectangle;
        let scale =
            each!(axis in 3 => (if in_texels { I32::splat(1) } else { size[axis] } << FRACTION_BITS).to_float());
        Self { numbers, vector, size, scale }
    }

    /// A difference of coordinates as one of positions.
    #[inline(always)]
    pub fn distance(&self, axis: usize, difference: F32<S>) -> I32<S> {
        (difference * self.scale[axis]).round_to_int()
    }

    #[inline(always)]
    pub fn repeated_position(&self, axis: usize, coordinate: F32<S>, phase: &Phase<S>) -> I32<S> {
        self.distance(axis, coordinate - coordinate.floor()) - phase.shift
    }

    /// For a repeating axis whose size is a power of two.
    #[inline(always)]
    pub fn tiled_span(&self, axis: usize, position: I32<S>, phase: &Phase<S>) -> Span<S> {
        let last = self.size[axis] - 1;
        let first = (position >> FRACTION_BITS) & last;
        Span { texels: [first, (first + 1) & last], fraction: position & phase.fraction_mask, split: first.eq(last) }
    }

    /// For any axis. Where the border is read, a texel is -1 or the size.
    #[inline(always)]
    pub fn span(&self, axis: usize, wrap: &Wrapping, mut coordinate: F32<S>, phase: &Phase<S>) -> Span<S> {
        let size = self.size[axis];
        if wrap.repeats {
            let position = self.repeated_position(axis, coordinate, phase);
            let first = position >> FRACTION_BITS;
            let first = first.min_unsigned(first + size).min_unsigned(first - size);
            let second = (first + 1).min_unsigned(first + 1 - size);
            return Span { texels: [first, second], fraction: position & phase.fraction_mask, split: second.eq(0) };
        }
        if wrap.zigzags {
            coordinate = (coordinate - (coordinate * 0.5).floor() * 2.0 - 1.0).abs().one_minus();
        } else if wrap.mirrors {
            coordinate = coordinate.abs();
        }
        // Too large a value converts to the least integer, which is right only for those that are too small.
        let position = (coordinate * self.scale[axis]).min((1 << 30) as f32).round_to_int();
        let beyond = I32::splat(wrap.beyond[1]).or_else(phase.is_linear(), wrap.beyond[0]);
        let position = position.clamp(wrap.low, (size << FRACTION_BITS) + beyond) - phase.shift;
        let first = position >> FRACTION_BITS;
        Span { texels: [first, first + 1], fraction: position & phase.fraction_mask, split: first.lt(0) }
    }

    #[inline(always)]
    pub fn is_outside(&self, axis: usize, texel: I32<S>) -> Mask<S> {
        texel.lt(0) | !texel.lt(self.size[axis])
    }
}

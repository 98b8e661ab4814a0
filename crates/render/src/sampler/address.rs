//! From coordinates to the texels of a bilinear tap (3.8.7, 3.8.8).
//!
//! On an axis that repeats, a coordinate that is NaN or infinite counts as 0. On any other, NaN counts as infinity.

use super::bound::Bound;
use super::wrap::{FRACTION_BITS, LaneFilters, Mirroring, Wrapping};
use simd::{F32, I32, Mask, Simd, each};

/// The mipmap level of each lane.
#[derive(Clone, Copy)]
pub struct MipLevel<S: Simd> {
    /// Counted from the base level.
    pub numbers: I32<S>,
    /// The same for each quad.
    pub quad_numbers: [usize; 4],
    /// Whether those are known to hold for all lanes. They do anyway for a list of taps that cannot mix levels in a quad.
    pub is_by_quads: bool,
    pub size: [I32<S>; 3],
    /// From a coordinate to a position.
    pub scale: [F32<S>; 3],
}

/// The two texels of a tap along one axis.
#[derive(Clone, Copy)]
pub struct TexelPair<S: Simd> {
    pub texels: [I32<S>; 2],
    /// The weight of the second, with [`FRACTION_BITS`].
    pub fraction: I32<S>,
    /// Where the second does not follow the first in memory.
    pub apart: Mask<S>,
}

impl<S: Simd> TexelPair<S> {
    /// A pair that gives all the weight to one texel.
    #[inline(always)]
    pub fn single(texel: I32<S>) -> Self {
        Self { texels: [texel; 2], fraction: I32::splat(0), apart: Mask::splat(false) }
    }
}

impl<S: Simd> MipLevel<S> {
    /// `TILED` is [`Bound::tiled`].
    #[inline(always)]
    pub fn new<const TILED: bool>(bound: &Bound, numbers: I32<S>, quad_numbers: [usize; 4]) -> Self {
        let size = each!(axis in 3 => (I32::splat(bound.size[axis]) >> numbers).max(1));
        let texels_per_unit = if TILED { size } else { each!(axis in 3 => size[axis].min(bound.most_texels_per_unit)) };
        let scale = each!(axis in 3 => (texels_per_unit[axis] << FRACTION_BITS).to_float());
        Self { numbers, quad_numbers, is_by_quads: false, size, scale }
    }

    /// Whole texels as a difference of coordinates.
    #[inline(always)]
    pub fn offset(&self, axis: usize, texels: i8) -> F32<S> {
        F32::splat((i32::from(texels) << FRACTION_BITS) as f32) / self.scale[axis]
    }

    /// A difference of coordinates as one of positions.
    #[inline(always)]
    pub fn distance(&self, axis: usize, difference: F32<S>) -> I32<S> {
        (difference * self.scale[axis]).round_to_int()
    }

    /// The position on a repeating axis whose size is a power of two, for [`Self::tiled_pair`]. A NaN converts to
    /// the least integer, which is a multiple of the size, and so as good as 0.
    #[inline(always)]
    pub fn tiled_position(&self, axis: usize, coordinate: F32<S>, filters: &LaneFilters<S>) -> I32<S> {
        self.distance(axis, coordinate - coordinate.floor()) - filters.shift
    }

    /// The texels at any position on such an axis, where wrapping is a mask.
    #[inline(always)]
    pub fn tiled_pair(&self, axis: usize, position: I32<S>, filters: &LaneFilters<S>) -> TexelPair<S> {
        let last = self.size[axis] - 1;
        let first = (position >> FRACTION_BITS) & last;
        let second = (first + 1) & last;
        TexelPair { texels: [first, second], fraction: position & filters.fraction_mask, apart: first.eq(last) }
    }

    /// The texels at a coordinate on any axis. Where the border is read, a texel is -1 or the size.
    #[inline(always)]
    pub fn pair(&self, axis: usize, wrap: &Wrapping, coordinate: F32<S>, filters: &LaneFilters<S>) -> TexelPair<S> {
        let position = self.position(axis, wrap, coordinate, filters);
        let fraction = position & filters.fraction_mask;
        let unwrapped = position >> FRACTION_BITS;
        let pair = if wrap.repeats {
            // Of the texel and its copies on either side, the one within the image is the least as an unsigned number.
            let size = self.size[axis];
            let first = unwrapped.min_unsigned(unwrapped + size).min_unsigned(unwrapped - size);
            let second = (first + 1).min_unsigned(first + 1 - size);
            TexelPair { texels: [first, second], fraction, apart: second.eq(0) }
        } else {
            // The address of a texel before the image's first is clamped, so the second must be fetched by its own.
            TexelPair { texels: [unwrapped, unwrapped + 1], fraction, apart: unwrapped.lt(0) }
        };
        debug_assert!(
            !(pair.texels[0].lt(-1) | pair.texels[0].gt(self.size[axis])).any(),
            "wrapping keeps a tap within the image and its border"
        );
        pair
    }

    /// The position of a tap on any axis. Its whole part is the first texel, from -1 to the size.
    #[inline(always)]
    pub fn position(&self, axis: usize, wrap: &Wrapping, coordinate: F32<S>, filters: &LaneFilters<S>) -> I32<S> {
        if wrap.repeats {
            // The maximum turns a NaN into 0.
            return self.distance(axis, (coordinate - coordinate.floor()).max(0.0)) - filters.shift;
        }
        let mirrored = match wrap.mirroring {
            Mirroring::Repeated => (coordinate - (coordinate * 0.5).floor() * 2.0 - 1.0).abs().one_minus(),
            Mirroring::Once => coordinate.abs(),
            Mirroring::None => coordinate,
        };
        // Too large a value converts to the least integer, which is right only for those that are too small.
        let unclamped = (mirrored * self.scale[axis]).min((1 << 30) as f32).round_to_int();
        let overhang = filters.is_linear().select(I32::splat(wrap.linear_overhang), wrap.nearest_overhang);
        unclamped.clamp(wrap.least, (self.size[axis] << FRACTION_BITS) + overhang) - filters.shift
    }

    #[inline(always)]
    pub fn is_outside(&self, axis: usize, texel: I32<S>) -> Mask<S> {
        texel.lt(0) | !texel.lt(self.size[axis])
    }
}

//! Positions along an axis of a level, and what the wrap modes and the filters do to them (3.8.7, 3.8.8).
//!
//! A *position* is a coordinate in texels, as a fixed-point number.

use super::state::{Reduction, Wrap};
use simd::{F32, I32, Mask, Simd};

/// The bits of a position that lie within a texel.
pub const FRACTION_BITS: i32 = 15;
pub const TEXEL: i32 = 1 << FRACTION_BITS;
pub const HALF: i32 = TEXEL / 2;
/// The minimum and maximum take every texel that has any weight, however little. So that a rounding error at a
/// texel's centre does not bring in its neighbours, they round positions to this step.
const COARSE_STEP: i32 = TEXEL / 256;

/// A wrap mode, as what it does to a coordinate and then to a position.
#[derive(Clone, Copy)]
pub struct Wrapping {
    /// Whether the mode is `REPEAT`, for which the other fields are unused.
    pub repeats: bool,
    pub mirroring: Mirroring,
    /// The least position.
    pub least: i32,
    /// How far the greatest position lies beyond the size, under each filter.
    pub nearest_overhang: i32,
    pub linear_overhang: i32,
}

/// What becomes of a coordinate before it is clamped.
#[derive(Clone, Copy)]
pub enum Mirroring {
    None,
    /// It repeats, with every other copy mirrored.
    Repeated,
    /// About zero.
    Once,
}

impl Wrapping {
    pub fn new(wrap: Wrap) -> Self {
        let mirroring = match wrap {
            Wrap::MirroredRepeat => Mirroring::Repeated,
            Wrap::MirrorClamp | Wrap::MirrorClampToEdge | Wrap::MirrorClampToBorder => Mirroring::Once,
            Wrap::Repeat | Wrap::Clamp | Wrap::ClampToEdge | Wrap::ClampToBorder => Mirroring::None,
        };
        let least = match wrap {
            Wrap::Clamp => 0,
            Wrap::ClampToBorder => -HALF,
            _ => HALF,
        };
        let (nearest_overhang, linear_overhang) = match wrap {
            Wrap::Clamp | Wrap::MirrorClamp => (-HALF, 0),
            Wrap::ClampToBorder | Wrap::MirrorClampToBorder => (HALF, HALF),
            _ => (-HALF, -HALF),
        };
        Self { repeats: wrap == Wrap::Repeat, mirroring, least, nearest_overhang, linear_overhang }
    }

    pub fn reaches_border(&self) -> bool {
        self.linear_overhang >= 0
    }
}

/// How positions allow for rounding errors in the coordinates.
#[derive(Clone, Copy)]
pub struct Rounding {
    /// A linear filter rounds positions to a multiple of this.
    step: i32,
    /// A nearest lookup this close below a texel's edge counts as on it, as when an image is halved. Errors grow with
    /// the texture, and on a small one that is much magnified, more than this would move the edge by a pixel.
    nudge: i32,
}

impl Rounding {
    pub fn new(longest_side: i32, reduction: Reduction) -> Self {
        let step = if reduction == Reduction::WeightedAverage { 1 } else { COARSE_STEP };
        Self { step, nudge: (longest_side / 4).clamp(2, TEXEL / 512) }
    }
}

/// Each lane's filter within a level, as what it does to a position. Nearest is linear without the shift by half a
/// texel and without the fraction, so one block can mix the two.
#[derive(Clone, Copy)]
pub struct LaneFilters<S: Simd> {
    /// Subtracted from a position. The whole part of what is left is the first texel.
    pub shift: I32<S>,
    /// The bits of what is left that are the weight of the second texel.
    pub fraction_mask: I32<S>,
}

impl<S: Simd> LaneFilters<S> {
    /// `linear` is all ones in the lanes that filter linearly, and zero in the others.
    #[inline(always)]
    pub fn new(Rounding { step, nudge }: Rounding, linear: I32<S>) -> Self {
        // Half a step less makes masking the fraction round it to the nearest step.
        let linear_shift = HALF - step / 2;
        Self { shift: (linear & (linear_shift + nudge)) - nudge, fraction_mask: linear & (TEXEL - step) }
    }

    #[inline(always)]
    pub fn is_linear(&self) -> Mask<S> {
        self.shift.gt(0)
    }
}

/// What a weighted average does with a position that the minimum and maximum round to a texel's centre.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NearCentre {
    /// It gives the neighbour no weight either, so that all reductions take the same texels.
    Snap,
    /// It gives the neighbour its weight, which is less than half a step of an 8-bit result.
    Keep,
}

impl NearCentre {
    /// The weight of the second texel, from 0 to 1, for this fraction of a position.
    #[inline(always)]
    pub fn weight<S: Simd>(self, fraction: I32<S>) -> F32<S> {
        let fraction = match self {
            Self::Keep => fraction,
            Self::Snap => {
                let rounded = (fraction + COARSE_STEP / 2) & -COARSE_STEP;
                (rounded & (TEXEL - 1)).eq(0).select(rounded, fraction)
            }
        };
        fraction.to_float() * (1.0 / TEXEL as f32)
    }
}

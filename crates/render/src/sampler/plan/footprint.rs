//! From the derivatives of the coordinates to the size and shape of a pixel in the texture (3.8.8 and the anisotropy
//! extensions). `docs/filtering.md` has the formulas.

use bytemuck::Zeroable;

use crate::sampler::bound::{Bound, Scheme};
use crate::sampler::cube::Faces;
use crate::sampler::request::Gradients;
use crate::sampler::state::Target;
use simd::{F32, Lanes, Mask, Simd, each};

/// The length of the line of Gaussian probes, in lengths of what one probe leaves uncovered of the major axis.
const LINE_LENGTH: f32 = 2.1;
/// A ratio this little above a whole number is that number with a rounding error, and gets no further probe.
pub const RATIO_SLACK: f32 = 1.0 / 256.0;
/// Derivatives are clamped to this many texels, which keeps their fourth power finite. A NaN becomes as steep.
const STEEPEST: f32 = 1e9;
/// Stands in for zero in a divisor or a logarithm.
const TINY: f32 = 1e-30;

/// s, t and r, and their change from one pixel to the next. Only the first `AXES` count: where r selects no texels, it is
/// a depth reference, or was never computed.
pub struct Derivatives<S: Simd, const AXES: usize> {
    centre: [F32<S>; 3],
    along_x: [F32<S>; 3],
    along_y: [F32<S>; 3],
}

impl<S: Simd, const AXES: usize> Derivatives<S, AXES> {
    /// Those of each quad of four blocks, in lane `4 * quad + block`.
    #[inline(always)]
    pub fn of_quads(blocks: [&[Lanes; 3]; 4]) -> Self {
        let mut derivatives = Self::zero();
        each!(axis in 3 => if axis < AXES {
            derivatives.set(axis, F32::transpose(each!(block in 4 => F32::load(&blocks[block][axis]))));
        });
        derivatives
    }

    /// Those of each quad of one block, in all four of its lanes.
    #[inline(always)]
    pub fn of_lanes(block: &[Lanes; 3]) -> Self {
        let mut derivatives = Self::zero();
        each!(axis in 3 => if axis < AXES {
            derivatives.set(axis, each!(corner in 4 => F32::load(&block[axis]).spread(corner)));
        });
        derivatives
    }

    /// Each lane's own, from its row and its column of the quad, as `dFdx` and `dFdy` take them.
    #[inline(always)]
    pub fn of_rows_and_columns(block: &[Lanes; 3]) -> Self {
        let in_upper_row = Mask::from_bits(0xCCCC);
        let in_right_column = Mask::from_bits(0xAAAA);
        let mut derivatives = Self::zero();
        each!(axis in 3 => if axis < AXES {
            let values = F32::load(&block[axis]);
            let [lower_left, lower_right, upper_left, upper_right] = each!(corner in 4 => values.spread(corner));
            derivatives.centre[axis] = values;
            derivatives.along_x[axis] = in_upper_row.select(upper_right - upper_left, lower_right - lower_left);
            derivatives.along_y[axis] = in_right_column.select(upper_right - lower_right, upper_left - lower_left);
        });
        derivatives
    }

    #[inline(always)]
    pub fn given(block: &[Lanes; 3], gradients: &Gradients) -> Self {
        Self {
            centre: each!(axis in 3 => F32::load(&block[axis])),
            along_x: each!(axis in 3 => F32::load(&gradients.along_x[axis])),
            along_y: each!(axis in 3 => F32::load(&gradients.along_y[axis])),
        }
    }

    #[inline(always)]
    fn zero() -> Self {
        let zero = [F32::splat(0.0); 3];
        Self { centre: zero, along_x: zero, along_y: zero }
    }

    /// Takes the mean of a quad's two differences along each side.
    #[inline(always)]
    fn set(&mut self, axis: usize, [lower_left, lower_right, upper_left, upper_right]: [F32<S>; 4]) {
        self.centre[axis] = ((lower_left + lower_right) + (upper_left + upper_right)) * 0.25;
        self.along_x[axis] = ((lower_right - lower_left) + (upper_right - upper_left)) * 0.5;
        self.along_y[axis] = ((upper_left - lower_left) + (upper_right - lower_right)) * 0.5;
    }
}

/// A pixel in the texture, as a line of round probes. Under an isotropic scheme only `width_squared` is set.
#[derive(Clone, Copy, Zeroable)]
pub struct Footprint {
    /// The square of a probe's width, in texels of the base level.
    width_squared: Lanes,
    /// The square of the pixel's longer side, in the same texels.
    longer_side_squared: Lanes,
    /// How many probes' widths long the footprint is.
    pub ratio: Lanes,
    /// The change of s, t and r from one end of the line to the other.
    pub line: [Lanes; 3],
}

impl Footprint {
    #[inline(always)]
    pub fn measure<S: Simd, const AXES: usize>(&mut self, bound: &Bound, derivatives: &Derivatives<S, AXES>) {
        let Derivatives { centre, along_x, along_y } = *derivatives;
        let sides = if AXES == 3 && bound.texture.target == Target::Cube {
            let faces = Faces::of(centre);
            Sides::in_texels::<2>(bound, faces.derivative(centre, along_x), faces.derivative(centre, along_y))
        } else {
            Sides::in_texels::<AXES>(bound, along_x, along_y)
        };
        let longer_side_squared = sides.xx.max(sides.yy).lanes();
        let cover = match bound.scheme {
            Scheme::BaseLevel | Scheme::Isotropic => {
                self.width_squared = longer_side_squared;
                return;
            }
            Scheme::ScreenAxis { degree } => sides.cover_along_screen_axis(degree),
            Scheme::Ellipse { degree, .. } => sides.cover_along_major_axis(degree),
        };
        let [x, y] = cover.line;
        self.width_squared = cover.width_squared.lanes();
        self.longer_side_squared = longer_side_squared;
        self.ratio = cover.ratio.lanes();
        each!(axis in 3 => if axis < AXES {
            self.line[axis] = (along_x[axis] * x + along_y[axis] * y).lanes();
        });
    }

    /// The level of detail before any bias: the logarithm of a probe's width.
    #[inline(always)]
    pub fn level_of_detail<S: Simd>(&self) -> F32<S> {
        F32::load(&self.width_squared).max(TINY).log2() * 0.5
    }

    /// A footprint within one magnified texel takes one probe, which keeps the edges of `NEAREST` hard.
    #[inline(always)]
    pub fn shorten_if_magnified<S: Simd>(&mut self, minified: Mask<S>) {
        let keeps_length = minified | F32::load(&self.longer_side_squared).gt(1.0);
        self.ratio = keeps_length.select(F32::load(&self.ratio), 1.0).lanes();
    }

    /// Returns where the footprint needs several probes, and makes the line a point elsewhere.
    #[inline(always)]
    pub fn drop_short_lines<S: Simd>(&mut self) -> Mask<S> {
        let is_long = F32::<S>::load(&self.ratio).gt(1.0 + RATIO_SLACK);
        each!(axis in 3 => self.line[axis] = is_long.select(F32::load(&self.line[axis]), 0.0).lanes());
        is_long
    }
}

/// The dot products of the pixel's sides along x and y, in texels. So `xx` and `yy` are their squared lengths.
struct Sides<S: Simd> {
    xx: F32<S>,
    yy: F32<S>,
    xy: F32<S>,
}

/// How probes cover a pixel.
struct Cover<S: Simd> {
    width_squared: F32<S>,
    ratio: F32<S>,
    /// The line along which they lie, in pixels.
    line: [F32<S>; 2],
}

impl<S: Simd> Sides<S> {
    #[inline(always)]
    fn in_texels<const AXES: usize>(bound: &Bound, along_x: [F32<S>; 3], along_y: [F32<S>; 3]) -> Self {
        let zero = F32::splat(0.0);
        let mut sides = Self { xx: zero, yy: zero, xy: zero };
        each!(axis in 3 => if axis < AXES && bound.derivative_scale[axis] != 0.0 {
            let x = (along_x[axis] * bound.derivative_scale[axis]).clamp(-STEEPEST, STEEPEST);
            let y = (along_y[axis] * bound.derivative_scale[axis]).clamp(-STEEPEST, STEEPEST);
            sides = Self { xx: sides.xx + x * x, yy: sides.yy + y * y, xy: sides.xy + x * y };
        });
        sides
    }

    /// N = min(ceil(Pmax / Pmin), degree) probes along the longer side, each Pmax / N wide.
    #[inline(always)]
    fn cover_along_screen_axis(&self, degree: f32) -> Cover<S> {
        let longer_squared = self.xx.max(self.yy);
        let shorter_squared = self.xx.min(self.yy).max(TINY);
        let count = ((longer_squared / shorter_squared).sqrt() - RATIO_SLACK).ceil().clamp(1.0, degree);
        let x = self.xx.gt(self.yy).select(F32::splat(1.0), 0.0);
        Cover { width_squared: longer_squared / (count * count), ratio: count, line: [x, x.one_minus()] }
    }

    /// Probes as wide as the minor axis of the pixel's ellipse, along its major axis. The squared axes are the
    /// eigenvalues of the matrix of dot products, so nothing depends on the angle on screen.
    #[inline(always)]
    fn cover_along_major_axis(&self, degree: f32) -> Cover<S> {
        let mean = (self.xx + self.yy) * 0.5;
        let skew = (self.xx - self.yy) * 0.5;
        let radius = (skew * skew + self.xy * self.xy).sqrt();
        let major_squared = (mean + radius).max(TINY);
        let minor_squared = (mean - radius).max(major_squared * (1.0 / (degree * degree)));
        // However narrow the footprint, a probe covers a texel, so a magnified axis needs no more of them.
        let covered_squared = minor_squared.max(1.0);

        // The eigenvector has two forms. This takes the one whose larger component is a sum, in which nothing cancels.
        let larger = skew.abs() + radius;
        let is_wide = skew.ge(0.0);
        let direction = [is_wide.select(larger, self.xy), is_wide.select(self.xy, larger)];
        let direction_squared = (larger * larger + self.xy * self.xy).max(TINY);
        let uncovered_squared = (covered_squared / major_squared).one_minus().max(0.0);
        let scale = (uncovered_squared / direction_squared).sqrt() * LINE_LENGTH;
        Cover {
            width_squared: minor_squared,
            ratio: (major_squared / covered_squared).sqrt().min(degree),
            line: [direction[0] * scale, direction[1] * scale],
        }
    }
}

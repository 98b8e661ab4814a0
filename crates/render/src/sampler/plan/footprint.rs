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
/// Under the scheme of the whole ellipse, the probes that each standard deviation of the filter gets, for probes of
/// width 1. That is 0.9 for each width, along a line of six standard deviations.
const PROBES_PER_DEVIATION: f32 = 5.4;
/// A squared width whose level of detail is above zero, but gives the second level no share.
const BARELY_MINIFIED: f32 = 1.001;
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
    pub width_squared: Lanes,
    /// The square of the pixel's longer side, in the same texels.
    pub longer_side_squared: Lanes,
    /// The line of probes.
    pub along: Line,
    /// Only the scheme of the whole ellipse sets this line, along which the other is repeated.
    pub across: Line,
}

#[derive(Clone, Copy, Zeroable)]
pub struct Line {
    /// About how many probes the line needs. For one line alone, that is its length in probes' widths.
    pub ratio: Lanes,
    /// The change of s, t and r over the length in which the probes' spacing is given.
    pub direction: [Lanes; 3],
}

impl Line {
    #[inline(always)]
    fn set<S: Simd, const AXES: usize>(&mut self, derivatives: &Derivatives<S, AXES>, cover: &Cover<S>) {
        let [x, y] = cover.in_pixels;
        self.ratio = cover.ratio.lanes();
        // Where r is a layer, it must stay as it is.
        self.direction = each!(axis in 3 => match axis < AXES {
            true => (derivatives.along_x[axis] * x + derivatives.along_y[axis] * y).lanes(),
            false => Lanes::default(),
        });
    }

    #[inline(always)]
    fn shorten_unless<S: Simd>(&mut self, keeps_length: Mask<S>) {
        self.ratio = keeps_length.select(F32::load(&self.ratio), 1.0).lanes();
    }

    /// Returns where the line needs several probes, and makes it a point elsewhere.
    #[inline(always)]
    pub fn drop_if_short<S: Simd>(&mut self) -> Mask<S> {
        let is_long = F32::<S>::load(&self.ratio).gt(1.0 + RATIO_SLACK);
        each!(axis in 3 => self.direction[axis] = is_long.select(F32::load(&self.direction[axis]), 0.0).lanes());
        is_long
    }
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
        let (width_squared, along) = match bound.scheme {
            Scheme::BaseLevel | Scheme::Isotropic => {
                self.width_squared = longer_side_squared;
                return;
            }
            Scheme::ScreenAxis { degree } => sides.cover_along_screen_axis(degree),
            Scheme::MajorAxis { degree, .. } => sides.ellipse().cover_along_major_axis(degree),
            Scheme::WholeEllipse { degree } => {
                let (width_squared, [along, across]) = sides.ellipse().cover_whole(degree);
                self.across.set(derivatives, &across);
                (width_squared, along)
            }
        };
        self.width_squared = width_squared.lanes();
        self.longer_side_squared = longer_side_squared;
        self.along.set(derivatives, &along);
    }

    /// The level of detail before any bias: the logarithm of a probe's width.
    #[inline(always)]
    pub fn level_of_detail<S: Simd>(&self) -> F32<S> {
        F32::load(&self.width_squared).max(TINY).log2() * 0.5
    }

    /// A footprint within one magnified texel takes one probe, which keeps the edges of `NEAREST` hard.
    #[inline(always)]
    pub fn shorten_if_magnified<S: Simd>(&mut self, scheme: Scheme, minified: Mask<S>) {
        let keeps_length = minified | F32::load(&self.longer_side_squared).gt(1.0);
        self.along.shorten_unless(keeps_length);
        if scheme.has_several_lines() {
            self.across.shorten_unless(keeps_length);
        }
    }
}

/// The dot products of the pixel's sides along x and y, in texels. So `xx` and `yy` are their squared lengths.
struct Sides<S: Simd> {
    xx: F32<S>,
    yy: F32<S>,
    xy: F32<S>,
}

/// A [`Line`] on screen.
struct Cover<S: Simd> {
    ratio: F32<S>,
    in_pixels: [F32<S>; 2],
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

    /// N = min(ceil(Pmax / Pmin), degree) probes along the longer side, each Pmax / N wide. Like the other schemes, it
    /// returns the square of that width, and the line.
    #[inline(always)]
    fn cover_along_screen_axis(&self, degree: f32) -> (F32<S>, Cover<S>) {
        let longer_squared = self.xx.max(self.yy);
        let shorter_squared = self.xx.min(self.yy).max(TINY);
        let count = ((longer_squared / shorter_squared).sqrt() - RATIO_SLACK).ceil().clamp(1.0, degree);
        let x = self.xx.gt(self.yy).select(F32::splat(1.0), 0.0);
        (longer_squared / (count * count), Cover { ratio: count, in_pixels: [x, x.one_minus()] })
    }

    /// The squared axes are the eigenvalues of the matrix of dot products, so they do not depend on the angle on screen.
    #[inline(always)]
    fn ellipse(&self) -> Ellipse<S> {
        let mean = (self.xx + self.yy) * 0.5;
        let skew = (self.xx - self.yy) * 0.5;
        let radius = (skew * skew + self.xy * self.xy).sqrt();
        // The eigenvector has two forms. This takes the one whose larger component is a sum, in which nothing cancels.
        let larger = skew.abs() + radius;
        let is_wide = skew.ge(0.0);
        Ellipse {
            major_squared: (mean + radius).max(TINY),
            minor_squared: mean - radius,
            direction: [is_wide.select(larger, self.xy), is_wide.select(self.xy, larger)],
            direction_squared: larger * larger + self.xy * self.xy,
        }
    }
}

/// A round pixel as it lies in the texture. Its axes are in texels.
struct Ellipse<S: Simd> {
    major_squared: F32<S>,
    /// Rounding may leave this a little below zero.
    minor_squared: F32<S>,
    /// Of the major axis on screen, and the square of that vector's length. For a circle both are zero.
    direction: [F32<S>; 2],
    direction_squared: F32<S>,
}

impl<S: Simd> Ellipse<S> {
    /// The square of the minor axis, raised so that the major axis is at most `degree` times as long.
    #[inline(always)]
    fn limited_minor_squared(&self, degree: f32) -> F32<S> {
        self.minor_squared.max(self.major_squared * (1.0 / (degree * degree)))
    }

    /// Probes as wide as the minor axis, along the major axis.
    #[inline(always)]
    fn cover_along_major_axis(&self, degree: f32) -> (F32<S>, Cover<S>) {
        let width_squared = self.limited_minor_squared(degree);
        // However narrow the footprint, a probe covers a texel, so a magnified axis needs no more of them.
        let covered_squared = width_squared.max(1.0);
        let uncovered_squared = (covered_squared / self.major_squared).one_minus().max(0.0);
        let scale = (uncovered_squared / self.direction_squared.max(TINY)).sqrt() * LINE_LENGTH;
        let ratio = (self.major_squared / covered_squared).sqrt().min(degree);
        (width_squared, Cover { ratio, in_pixels: each!(i in 2 => self.direction[i] * scale) })
    }

    /// Probes half as wide as the minor axis, along both axes. Each line's direction is one standard deviation long.
    #[inline(always)]
    fn cover_whole(&self, degree: f32) -> (F32<S>, [Cover<S>; 2]) {
        let minor_squared = self.limited_minor_squared(degree);
        // The finer level must not turn minification into magnification, which has another filter.
        let width_squared = minor_squared.min((minor_squared * 0.25).max(BARELY_MINIFIED));
        let covered_squared = width_squared.max(1.0);

        let is_circle = self.direction_squared.lt(TINY);
        let length = self.direction_squared.sqrt();
        let x = (!is_circle).select(self.direction[0] / length, 1.0);
        let y = (!is_circle).select(self.direction[1] / length, 0.0);
        let axes = [(self.major_squared, [x, y]), (self.minor_squared.max(TINY), [-y, x])];
        let lines = each!(i in 2 => {
            let (axis_squared, unit) = axes[i];
            // The filter's standard deviation is half the axis. One probe brings that of half its width, less what
            // a texel of the base level has as a square. That part fades out where the axis is magnified.
            let of_a_texel = (axis_squared - 1.0).saturate() * (2.0 / 3.0);
            let variance = (axis_squared - covered_squared + of_a_texel).max(0.0) * 0.25;
            let deviation_in_pixels = (variance / axis_squared).sqrt();
            Cover {
                ratio: (variance / covered_squared).sqrt() * PROBES_PER_DEVIATION,
                in_pixels: [unit[0] * deviation_in_pixels, unit[1] * deviation_in_pixels],
            }
        });
        (width_squared, lines)
    }
}

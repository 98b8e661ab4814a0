//! From the size and shape of a pixel in the texture to levels and probes (3.8.8 and the filtering extensions).
//!
//! There is one footprint for each quad, and the quads of four blocks fill a vector, so the roots, divisions and the
//! logarithm here cost a quarter of what they would for each pixel.

use bytemuck::Zeroable;

use super::bound::{Bound, Scheme};
use super::cube::Faces;
use super::lookup::Blocks;
use super::weights::{self, MAX_PROBES};
use super::{Filter, Target};
use simd::{F32, I32, Lanes, Quad, Simd, each};

/// The length over which Gaussian probes are spread, in lengths of what one probe leaves uncovered of the major axis.
const SPAN: f32 = 2.1;
/// A ratio this little above a whole number is that number with a rounding error, and gets no further probe.
const RATIO_SLACK: f32 = 1.0 / 256.0;
/// Keeps the fourth power of a slope finite.
const STEEPEST: f32 = 1e9;
const TINY: f32 = 1e-30;

/// The probes on one mipmap level.
#[derive(Clone, Copy, Zeroable)]
pub struct Layer {
    /// Counted from the base level.
    pub level: Lanes,
    /// Of the first probe.
    pub weight: Lanes,
    /// For each block, the most probes of a quad that is live. The coarser level may have none.
    pub most: Quad,
    /// The rest is set only for a scheme that has probes.
    pub probes: Lanes,
    /// From one probe to the next, in spans.
    pub spacing: Lanes,
    /// The second weight over the first, and each such ratio over the one before.
    pub growth: Lanes,
    pub decay: Lanes,
}

/// The footprints of four blocks. Lane `4 * quad + block` belongs to a quad.
#[derive(Clone, Copy, Zeroable)]
pub struct Footprint {
    /// The finer level and the coarser.
    pub layers: [Layer; 2],
    /// All ones for a linear filter within the level, and zero for nearest.
    pub linear: Lanes,
    /// The change of the coordinates across the probes.
    pub span: [Lanes; 3],
    /// From one step of measuring to the next: the squares of a probe's width and of the pixel's longer side, in
    /// texels, and how many widths long the footprint is.
    width_squared: Lanes,
    longer_squared: Lanes,
    ratio: Lanes,
}

/// The squared lengths of the pixel's sides in texels, and their dot product.
struct Metric<S: Simd> {
    xx: F32<S>,
    yy: F32<S>,
    xy: F32<S>,
}

/// Where the probes go.
struct Probes<S: Simd> {
    /// The square of the width in texels that each covers.
    width_squared: F32<S>,
    /// How many such widths the footprint is long.
    ratio: F32<S>,
    /// The line along which they lie, in pixels.
    span: [F32<S>; 2],
}

impl<S: Simd> Metric<S> {
    #[inline(always)]
    fn new(bound: &Bound, along_x: [F32<S>; 3], along_y: [F32<S>; 3], axes: usize) -> Self {
        let zero = F32::splat(0.0);
        let mut metric = Self { xx: zero, yy: zero, xy: zero };
        each!(axis in 3 => if axis < axes && bound.slope_scale[axis] != 0.0 {
            let x = (along_x[axis] * bound.slope_scale[axis]).clamp(-STEEPEST, STEEPEST);
            let y = (along_y[axis] * bound.slope_scale[axis]).clamp(-STEEPEST, STEEPEST);
            metric = Self { xx: metric.xx + x * x, yy: metric.yy + y * y, xy: metric.xy + x * y };
        });
        metric
    }

    /// N = min(ceil(Pmax / Pmin), degree) probes at i / (N + 1) - 1/2 along the longer side, each Pmax / N wide.
    #[inline(always)]
    fn along_screen_axis(&self, degree: f32) -> Probes<S> {
        let (longer, shorter) = (self.xx.max(self.yy), self.xx.min(self.yy).max(TINY));
        let count = ((longer / shorter).sqrt() - RATIO_SLACK).ceil().clamp(1.0, degree);
        let (one, along_x) = (F32::splat(1.0), self.xx.gt(self.yy));
        let span = [one.or_else(along_x, 0.0), one.or_else(!along_x, 0.0)];
        Probes { width_squared: longer / (count * count), ratio: count, span }
    }

    /// Probes as wide as the minor axis of the pixel's ellipse, along its major axis. The squared axes are the
    /// eigenvalues of the metric, so nothing depends on the angle on screen.
    #[inline(always)]
    fn along_major_axis(&self, degree: f32) -> Probes<S> {
        let (mean, skew) = ((self.xx + self.yy) * 0.5, (self.xx - self.yy) * 0.5);
        let radius = (skew * skew + self.xy * self.xy).sqrt();
        let major = (mean + radius).max(TINY);
        let minor = (mean - radius).max(major * (1.0 / (degree * degree)));
        // However narrow the footprint, a probe covers a texel, so a magnified axis needs no more of them.
        let covered = minor.max(1.0);
        let (along, wide) = (skew.abs() + radius, skew.ge(0.0));
        let direction = [along.or_else(wide, self.xy), self.xy.or_else(wide, along)];
        let norm = (along * along + self.xy * self.xy).max(TINY);
        let length = ((covered / major).one_minus().max(0.0) / norm).sqrt() * SPAN;
        Probes {
            width_squared: minor,
            ratio: (major / covered).sqrt().min(degree),
            span: [direction[0] * length, direction[1] * length],
        }
    }
}

/// Fills a footprint for every four blocks, of whose coordinates the first `axes` matter. Returns the number of probes
/// on the finer levels.
///
/// Each step is a long chain of roots and divisions. In loops of their own, the CPU overlaps several footprints.
#[inline(always)]
pub fn measure<S: Simd>(bound: &Bound, blocks: Blocks, axes: usize, footprints: &mut [Footprint]) -> u64 {
    let coordinates = blocks.coordinates;
    let footprints = &mut footprints[..coordinates.len().div_ceil(4)];
    if bound.scheme == Scheme::Fixed {
        for footprint in &mut *footprints {
            let ([finer, coarser], zero) = (&mut footprint.layers, Lanes::default());
            (finer.level, finer.weight, coarser.weight) = (zero, F32::<S>::splat(1.0).lanes(), zero);
            footprint.linear = I32::<S>::splat(-i32::from(bound.texture.sampler.mag_filter == Filter::Linear)).lanes();
        }
    } else {
        for (group, footprint) in coordinates.chunks(4).zip(&mut *footprints) {
            footprint.find_shape::<S>(bound, each!(block in 4 => &group[block.min(group.len() - 1)]), axes);
        }
        for footprint in &mut *footprints {
            footprint.choose_levels::<S>(bound, if blocks.constant { 1.0 } else { TINY });
        }
    }
    if bound.scheme.has_probes() {
        for footprint in &mut *footprints {
            footprint.count_probes::<S>(bound);
        }
    }
    let mut probes = I32::<S>::splat(0);
    for (live, footprint) in blocks.live[..coordinates.len()].chunks(4).zip(footprints) {
        let live = match live.first_chunk::<4>() {
            Some(whole) => each!(block in 4 => whole[block].into()),
            None => each!(block in 4 => live.get(block).map_or(0, |&lanes| lanes.into())),
        };
        probes = probes + footprint.count_taps(live, bound.scheme.has_probes());
    }
    probes.to_array().iter().sum::<i32>() as u64
}

impl Footprint {
    #[inline(always)]
    fn find_shape<S: Simd>(&mut self, bound: &Bound, coordinates: [&[Lanes; 3]; 4], axes: usize) {
        let zero = F32::<S>::splat(0.0);
        let (mut centre, mut along_x, mut along_y) = ([zero; 3], [zero; 3], [zero; 3]);
        each!(axis in 3 => if axis < axes {
            let [a, b, c, d] = F32::transpose(each!(block in 4 => F32::load(&coordinates[block][axis])));
            centre[axis] = ((a + b) + (c + d)) * 0.25;
            along_x[axis] = ((b - a) + (d - c)) * 0.5;
            along_y[axis] = ((c - a) + (d - b)) * 0.5;
        });
        let metric = if axes == 3 && bound.texture.target == Target::Cube {
            let faces = Faces::of(centre);
            Metric::new(bound, faces.slope(centre, along_x), faces.slope(centre, along_y), 2)
        } else {
            Metric::new(bound, along_x, along_y, axes)
        };
        let longer = metric.xx.max(metric.yy);
        let probes = match bound.scheme {
            Scheme::Fixed | Scheme::Isotropic => {
                self.width_squared = longer.lanes();
                return;
            }
            Scheme::ScreenAxis { degree } => metric.along_screen_axis(degree),
            Scheme::Ellipse { degree, .. } => metric.along_major_axis(degree),
        };
        (self.width_squared, self.longer_squared, self.ratio) =
            (probes.width_squared.lanes(), longer.lanes(), probes.ratio.lanes());
        each!(axis in 3 => self.span[axis] = (along_x[axis] * probes.span[0] + along_y[axis] * probes.span[1]).lanes());
    }

    #[inline(always)]
    fn count_probes<S: Simd>(&mut self, bound: &Bound) {
        let ratio = F32::<S>::load(&self.ratio);
        let several = ratio.gt(1.0 + RATIO_SLACK);
        each!(axis in 3 => self.span[axis] = F32::load(&self.span[axis]).or_else(several, 0.0).lanes());
        for layer in &mut self.layers {
            let share = F32::<S>::load(&layer.weight);
            let (count, [first, growth, decay, spacing]) = if let Scheme::Ellipse { density, .. } = bound.scheme {
                // The errors of a level count only by its share, so one with less than half makes do with fewer probes.
                let wanted = ratio * density * (share + 0.5).min(1.0) - RATIO_SLACK;
                let count = wanted.ceil().clamp(2.0, MAX_PROBES as f32).or_else(several, 1.0);
                (count, weights::gaussian(count.round_to_int()))
            } else {
                let count = ratio.or_else(several, 1.0);
                (count, [count.recip(), F32::splat(1.0), F32::splat(1.0), (count + 1.0).recip()])
            };
            *layer = Layer {
                weight: (share * first).lanes(),
                probes: count.round_to_int().or_else(share.gt(0.0), 1).lanes(),
                spacing: spacing.lanes(),
                growth: growth.lanes(),
                decay: decay.lanes(),
                ..*layer
            };
        }
    }

    /// From the live lanes of each block. Returns the probes that those of each quad take on the finer level.
    #[inline(always)]
    fn count_taps<S: Simd>(&mut self, live: Quad, has_probes: bool) -> I32<S> {
        let lanes = (I32::<S>::from_quads([live; 4]) >> I32::splat_quads([0, 4, 8, 12])) & 15;
        let live = I32::from_array([0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4]).look_up(lanes);
        let [finer, coarser] = &mut self.layers;
        let probes =
            if has_probes { [I32::load(&finer.probes), I32::load(&coarser.probes)] } else { [I32::splat(1); 2] };
        finer.most = probes[0].or_else(live.gt(0), 1).max_of_quads();
        coarser.most = probes[1].or_else(live.gt(0) & F32::load(&coarser.weight).gt(0.0), 0).max_of_quads();
        probes[0].mul_halves(live)
    }

    /// Equations 3.18 to 3.27. The square of the scale factor is raised to `least`, which is above zero.
    #[inline(always)]
    fn choose_levels<S: Simd>(&mut self, bound: &Bound, least: f32) {
        let sampler = &bound.texture.sampler;
        let lod = (F32::<S>::load(&self.width_squared).max(least).log2() * 0.5 + sampler.lod_bias)
            .clamp(sampler.min_lod, sampler.max_lod);
        let minified = lod.gt(bound.magnified_up_to());
        let linear = |filter: Filter| -i32::from(filter == Filter::Linear);
        self.linear = I32::<S>::splat(linear(sampler.min_filter)).or_else(minified, linear(sampler.mag_filter)).lanes();
        let lod = lod.min(bound.last_level as f32).or_else(minified, 0.0);
        // In 256ths of a level, so that a rounding error reads no second level.
        let fixed = match sampler.mip_filter {
            None => I32::splat(0),
            Some(Filter::Nearest) => (lod - 0.5).ceil().round_to_int() << 8,
            Some(Filter::Linear) => (lod * 256.0).round_to_int(),
        };
        let fraction = (fixed & 255).to_float() * (1.0 / 256.0);
        let [finer, coarser] = &mut self.layers;
        (finer.level, finer.weight) = ((fixed >> 8).lanes(), fraction.one_minus().lanes());
        (coarser.level, coarser.weight) = (((fixed + 255) >> 8).lanes(), fraction.lanes());
        if bound.scheme.has_probes() {
            // A footprint within one magnified texel takes one probe, which keeps the edges of `NEAREST` hard.
            self.ratio =
                F32::load(&self.ratio).or_else(minified | F32::load(&self.longer_squared).gt(1.0), 1.0).lanes();
        }
    }
}

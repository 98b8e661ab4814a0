//! How many probes a level gets under an anisotropic scheme, and their weights.

use bytemuck::Zeroable;

use super::footprint::RATIO_SLACK;
use crate::sampler::bound::Scheme;
use simd::{F32, I32, LANES, Lanes, Mask, Simd, each};

/// The most probes on a level: one and a half times the greatest degree.
const MAX_PROBES: usize = 24;

/// The probes on one level. They lie evenly about the centre of the footprint's line.
///
/// The ratio of neighbouring Gaussian weights changes by a constant factor, so each weight follows from the one
/// before by two multiplications.
#[derive(Clone, Copy, Zeroable)]
pub struct Probes {
    pub count: Lanes,
    /// From one probe to the next, in lengths of the line.
    pub spacing: Lanes,
    /// The second weight over the first.
    pub growth: Lanes,
    /// Each such ratio over the one before.
    pub decay: Lanes,
}

impl Probes {
    /// The probes of a level that has this `share` of a footprint, and the weight of the first. Where the footprint is
    /// not long, there is one.
    #[inline(always)]
    pub fn new<S: Simd>(scheme: Scheme, ratio: F32<S>, is_long: Mask<S>, share: F32<S>) -> (Self, F32<S>) {
        let (count, series) = if let Scheme::Ellipse { density, .. } = scheme {
            // The errors of a level count only by its share, so one with less than half makes do with fewer probes.
            let wanted = ratio * density * (share + 0.5).min(1.0) - RATIO_SLACK;
            let count = is_long.select(wanted.ceil().clamp(2.0, MAX_PROBES as f32), 1.0);
            (count, Series::gaussian(count.round_to_int()))
        } else {
            let count = is_long.select(ratio, 1.0);
            (count, Series::equal(count))
        };
        let probes = Self {
            count: share.gt(0.0).select(count.round_to_int(), 1).lanes(),
            spacing: series.spacing.lanes(),
            growth: series.growth.lanes(),
            decay: series.decay.lanes(),
        };
        (probes, share * series.first)
    }
}

/// Weights that add up to 1, in the terms of [`Probes`].
struct Series<T> {
    first: T,
    growth: T,
    decay: T,
    spacing: T,
}

impl<S: Simd> Series<F32<S>> {
    /// SGIX_texture_mipmap_anisotropic puts probe `i` of `n` at `i / (n + 1) - 1/2`.
    #[inline(always)]
    fn equal(count: F32<S>) -> Self {
        let one = F32::splat(1.0);
        Self { first: count.recip(), growth: one, decay: one, spacing: (count + 1.0).recip() }
    }

    /// Probe `i` of `n` weighs `exp(-2z²)`, normalised, with z at the centre of one of `n` equal parts of -1 to 1.
    #[inline(always)]
    fn gaussian(count: I32<S>) -> Self {
        Self {
            first: look_up(&GAUSSIAN.first, count),
            growth: look_up(&GAUSSIAN.growth, count),
            decay: look_up(&GAUSSIAN.decay, count),
            spacing: look_up(&GAUSSIAN.spacing, count),
        }
    }
}

/// A number for each count of probes, as two vectors.
type ByCount = [[f32; LANES]; 2];

#[inline(always)]
fn look_up<S: Simd>(table: &ByCount, count: I32<S>) -> F32<S> {
    let [few, many] = each!(half in 2 => F32::<S>::from_array(table[half]).bits().look_up(count));
    count.gt(LANES as i32 - 1).select(many, few).as_float()
}

static GAUSSIAN: Series<ByCount> = {
    let ones = [[1.0; LANES]; 2];
    let mut table = Series { first: ones, growth: ones, decay: ones, spacing: ones };
    let mut count = 2;
    while count <= MAX_PROBES {
        let mut total = 0.0;
        let mut probe = 0;
        while probe < count {
            total += bell(probe, count);
            probe += 1;
        }
        let [first, second, third] = [bell(0, count), bell(1, count), bell(2, count)];
        let (half, lane) = (count / LANES, count % LANES);
        table.first[half][lane] = (first / total) as f32;
        table.growth[half][lane] = (second / first) as f32;
        table.decay[half][lane] = (third * first / (second * second)) as f32;
        table.spacing[half][lane] = 1.0 / count as f32;
        count += 1;
    }
    table
};

/// `exp(-2z²)` at a probe, by its Taylor series, since `exp` is not `const`.
const fn bell(probe: usize, count: usize) -> f64 {
    let z = (2 * probe + 1) as f64 / count as f64 - 1.0;
    let mut sum = 0.0;
    let mut term = 1.0;
    let mut power = 1;
    while power < 40 {
        sum += term;
        term *= -2.0 * z * z / power as f64;
        power += 1;
    }
    sum
}

//! How many probes a level gets under an anisotropic scheme, and their weights.

use bytemuck::Zeroable;

use super::footprint::RATIO_SLACK;
use crate::sampler::bound::Scheme;
use simd::{F32, Gather, I32, Lanes, Mask, Quad, Simd, Table, each};

/// The most probes along the major axis alone: one and a half times the greatest degree.
pub const MAX_PROBES: usize = 24;
/// The most in one line of the whole ellipse, whose major axis is at most 32 probes' widths long.
const MAX_FINE_PROBES: usize = 88;

/// The probes of one line on one level. They lie evenly about its centre.
///
/// The ratio of neighbouring Gaussian weights changes by a constant factor, so each weight follows from the one
/// before by two multiplications.
#[derive(Clone, Copy, Zeroable)]
pub struct Probes {
    pub count: Lanes,
    /// From one probe to the next, in lengths of the line's direction.
    pub spacing: Lanes,
    /// The second weight over the first.
    pub growth: Lanes,
    /// Each such ratio over the one before.
    pub decay: Lanes,
}

impl Probes {
    /// The probes of a line on a level that has this `share`, and the weight of the first among them. Where the line
    /// is not long, there is one.
    #[inline(always)]
    pub fn new<S: Simd>(scheme: Scheme, ratio: F32<S>, is_long: Mask<S>, share: F32<S>) -> (Self, F32<S>) {
        let (count, series) = match scheme {
            Scheme::MajorAxis { density, .. } => {
                let count = gaussian_count(ratio * density, is_long, share, MAX_PROBES);
                (count, Series::gaussian(count.round_to_int()))
            }
            Scheme::WholeEllipse { .. } => {
                let count = gaussian_count(ratio, is_long, share, MAX_FINE_PROBES);
                (count, Series::fine_gaussian(count.round_to_int()))
            }
            _ => {
                let count = is_long.select(ratio, 1.0);
                (count, Series::equal(count))
            }
        };
        let probes = Self {
            count: share.gt(0.0).select(count.round_to_int(), 1).lanes(),
            spacing: series.spacing.lanes(),
            growth: series.growth.lanes(),
            decay: series.decay.lanes(),
        };
        (probes, series.first)
    }
}

/// The errors of a level count only by its share, so one with less than half makes do with fewer probes than `wanted`.
#[inline(always)]
fn gaussian_count<S: Simd>(wanted: F32<S>, is_long: Mask<S>, share: F32<S>, most: usize) -> F32<S> {
    let count = (wanted * (share + 0.5).min(1.0) - RATIO_SLACK).ceil();
    is_long.select(count.clamp(2.0, most as f32), 1.0)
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
        Self::from_table(&GAUSSIAN, count)
    }

    /// The same with `exp(-4.5z²)`, which reaches three standard deviations. The spacing is in those.
    #[inline(always)]
    fn fine_gaussian(count: I32<S>) -> Self {
        Self::from_table(&FINE_GAUSSIAN, count)
    }

    #[inline(always)]
    fn from_table(table: &[Quad], count: I32<S>) -> Self {
        let record = Gather::new(Table::new(table.as_flattened())).at(count << 2).records::<S>();
        let [first, growth, decay, spacing] = each!(i in 4 => record[i].as_float());
        Self { first, growth, decay, spacing }
    }
}

/// For each count, the bits of a [`Series`].
static GAUSSIAN: [Quad; MAX_PROBES + 1] = {
    let mut table = [[1.0_f32.to_bits(); 4]; MAX_PROBES + 1];
    let mut count = 2;
    while count <= MAX_PROBES {
        let mut total = 0.0;
        let mut probe = 0;
        while probe < count {
            total += bell(2.0, probe, count);
            probe += 1;
        }
        let [first, second, third] = [bell(2.0, 0, count), bell(2.0, 1, count), bell(2.0, 2, count)];
        table[count] = [
            ((first / total) as f32).to_bits(),
            ((second / first) as f32).to_bits(),
            ((third * first / (second * second)) as f32).to_bits(),
            (1.0 / count as f32).to_bits(),
        ];
        count += 1;
    }
    table
};

/// The same for the whole ellipse.
static FINE_GAUSSIAN: [Quad; MAX_FINE_PROBES + 1] = {
    let mut table = [[1.0_f32.to_bits(); 4]; MAX_FINE_PROBES + 1];
    let mut count = 2;
    while count <= MAX_FINE_PROBES {
        let growth = (bell(4.5, 1, count) / bell(4.5, 0, count)) as f32;
        let decay = exp(-36.0 / (count * count) as f64) as f32;
        // The sums are of the weights as they will be computed, whose rounding errors add up along so long a line.
        let (mut total, mut moment) = (0.0, 0.0);
        let (mut weight, mut ratio) = (1.0_f32, growth);
        let mut probe = 0;
        while probe < count {
            let steps_from_centre = probe as f64 - (count - 1) as f64 / 2.0;
            total += weight as f64;
            moment += weight as f64 * steps_from_centre * steps_from_centre;
            weight *= ratio;
            ratio *= decay;
            probe += 1;
        }
        // However few the probes, this spacing gives them a standard deviation of exactly 1.
        let spacing = square_root(total / moment) as f32;
        table[count] = [((1.0 / total) as f32).to_bits(), growth.to_bits(), decay.to_bits(), spacing.to_bits()];
        count += 1;
    }
    table
};

/// `exp(-steepness z²)` at a probe.
const fn bell(steepness: f64, probe: usize, count: usize) -> f64 {
    let z = (2 * probe + 1) as f64 / count as f64 - 1.0;
    exp(-steepness * z * z)
}

/// By the Taylor series, for arguments from -9 to 0, since the standard function is not `const`.
const fn exp(x: f64) -> f64 {
    let mut sum = 0.0;
    let mut term = 1.0;
    let mut power = 1;
    while power < 60 {
        sum += term;
        term *= x / power as f64;
        power += 1;
    }
    sum
}

/// By Newton's method, for the same reason.
const fn square_root(x: f64) -> f64 {
    let mut root = 1.0;
    let mut step = 0;
    while step < 20 {
        root = (root + x / root) / 2.0;
        step += 1;
    }
    root
}

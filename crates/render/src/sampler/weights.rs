//! The weights of the probes along the major axis.

use simd::{F32, I32, Simd, each};

/// The most probes on a level: one and a half times the greatest degree.
pub const MAX_PROBES: usize = 24;

/// Probe `i` of `n` weighs `exp(-2z²)`, normalised, with z at the centre of one of `n` equal parts of -1 to 1. The
/// ratio of such weights changes by a constant factor, so three numbers give them all: the first weight, the first
/// ratio, and that factor. The fourth is `1 / n`.
#[inline(always)]
pub fn gaussian<S: Simd>(count: I32<S>) -> [F32<S>; 4] {
    let many = count.gt(15);
    each!(part in 4 => {
        let [low, high] = each!(half in 2 => F32::<S>::from_array(GAUSSIAN[part][half]).bits().look_up(count));
        high.or_else(many, low).as_float()
    })
}

/// Each of the four numbers for 0 to 15 probes, and for 16 to 31.
static GAUSSIAN: [[[f32; 16]; 2]; 4] = {
    let mut table = [[[1.0; 16]; 2]; 4];
    let mut count = 2;
    while count <= MAX_PROBES {
        let (mut total, mut probe) = (0.0, 0);
        while probe < count {
            total += bell(probe, count);
            probe += 1;
        }
        let [a, b, c] = [bell(0, count), bell(1, count), bell(2, count)];
        let (half, lane) = (count / 16, count % 16);
        table[0][half][lane] = (a / total) as f32;
        table[1][half][lane] = (b / a) as f32;
        table[2][half][lane] = (c * a / (b * b)) as f32;
        table[3][half][lane] = 1.0 / count as f32;
        count += 1;
    }
    table
};

const fn bell(probe: usize, count: usize) -> f64 {
    let z = (2 * probe + 1) as f64 / count as f64 - 1.0;
    let (mut sum, mut term, mut power) = (0.0, 1.0, 1);
    while power < 40 {
        sum += term;
        term *= -2.0 * z * z / power as f64;
        power += 1;
    }
    sum
}

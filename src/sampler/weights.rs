//! The weights of the probes along the major axis.

/// The most probes of any scheme: one and a half times the greatest degree.
pub const MAX_PROBES: usize = 24;

/// `GAUSSIAN[i][n]` weighs probe `i` of `n`: `exp(-2z²)` at the centre of one of `n` equal parts of -1 to 1,
/// normalised. It is zero from `i = n` on.
pub static GAUSSIAN: [[f32; 32]; MAX_PROBES] = {
    let mut table = [[0.0; 32]; MAX_PROBES];
    let mut count = 1;
    while count <= MAX_PROBES {
        let (mut total, mut probe) = (0.0, 0);
        while probe < count {
            total += bell(probe, count);
            probe += 1;
        }
        while probe > 0 {
            probe -= 1;
            table[probe][count] = (bell(probe, count) / total) as f32;
        }
        count += 1;
    }
    table
};

const fn bell(probe: usize, count: usize) -> f64 {
    let z = (2 * probe + 1) as f64 / count as f64 - 1.0;
    let (mut sum, mut term, mut power) = (0.0, 1.0, 1);
    while power < 24 {
        sum += term;
        term *= -2.0 * z * z / power as f64;
        power += 1;
    }
    sum
}

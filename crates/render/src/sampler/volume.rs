//! The short way for linear lookups in the base level of a 3D texture.
//!
//! Away from the faces no wrap mode applies, so the eight texels of every lane lie at the same distances from its first,
//! in four *rows* of two. One pass finds the first texels, and a second, which is compiled for each format, loads and
//! filters the rows. Volumes tend to be largely empty, and a vector whose texels are all zero is not filtered.

use bytemuck::Zeroable;

use super::bound::Bound;
use super::bytes::{Average, NarrowAverage};
use super::components::{Field, Float, Half, Unorm8, Unorm16};
use super::direct::Job;
use super::request::{MAX_VECTORS, Operands, live_quads};
use super::state::{Filter, Wrap};
use super::strip_taps::FromColumns;
use super::strips::interleave;
use super::taps::{Weights, corner_weights};
use super::wrap::{FRACTION_BITS, HALF, Mirroring, NearCentre, TEXEL};
use image::Encoding;
use simd::{F32, I32, Lanes, Mask, Simd, SpacedList, each, kernel};

/// For each vector, the positions along the three axes.
type Positions = [[Lanes; 3]; MAX_VECTORS];
type Places<'a> = SpacedList<'a, MAX_VECTORS>;
/// The words of the lower and the upper row in one slice, and then in the next. Those past a row's cells may be anything.
type Rows<S> = [[I32<S>; 8]; 4];

/// Where the latest lookup in a volume began.
#[derive(Zeroable)]
pub struct Trail {
    /// The address of its [`Bound`].
    texture: usize,
    index: i32,
}

impl Trail {
    /// Notes the next lookup, and returns how far it lies from the one before. Rays and slices go on in even steps, so
    /// that is also about how far it is to the one after.
    #[inline(always)]
    fn step_to(&mut self, bound: &Bound, index: i32) -> i32 {
        let texture = std::ptr::from_ref(bound).addr();
        let previous = std::mem::replace(self, Self { texture, index });
        if previous.texture == texture { index.wrapping_sub(previous.index) } else { 0 }
    }
}

/// Whether a 3D texture that is averaged on one level can take this way.
pub fn suits(bound: &Bound) -> bool {
    bound.plain_components.is_some()
        && bound.texture.sampler.mag_filter == Filter::Linear
        && bound.size.iter().all(|&size| size > 1)
        && !bound.wrap.iter().any(|wrap| matches!(wrap.mirroring, Mirroring::Repeated))
}

/// Gives up if a live quad reads past a face under any mode but `CLAMP_TO_EDGE`, or if a result is not a number.
#[inline(always)]
pub fn sample<S: Simd>(bound: &Bound, job: &Job, filters_bytes: bool, space: &mut Operands) -> Option<()> {
    let Operands { coordinates: positions, lods: indices, trail, .. } = space;
    let places = kernel!(S, locate::<S>(bound, job, filters_bytes, positions, indices, trail))?;
    macro_rules! bytes {
        ($bytes:literal) => {
            kernel!(S, average_bytes::<S, $bytes>(bound, job, places, positions))
        };
    }
    macro_rules! floats {
        ($field:ty, $bytes:literal) => {
            kernel!(S, average_floats::<S, $field, $bytes>(job, places, positions))?
        };
    }
    match (bound.format.encoding, bound.cell_shift) {
        (Encoding::Unorm16, 1) => floats!(Unorm16, 2),
        (Encoding::Unorm16, 2) => floats!(Unorm16, 4),
        (Encoding::Unorm16, _) => floats!(Unorm16, 8),
        (Encoding::Half, 1) => floats!(Half, 2),
        (Encoding::Half, 2) => floats!(Half, 4),
        (Encoding::Half, _) => floats!(Half, 8),
        (Encoding::Float, 2) => floats!(Float, 4),
        (Encoding::Float, 3) => floats!(Float, 8),
        (Encoding::Float, _) => floats!(Float, 16),
        (_, 0) if filters_bytes => bytes!(1),
        (_, 1) if filters_bytes => bytes!(2),
        (_, _) if filters_bytes => bytes!(4),
        (_, 0) => floats!(Unorm8, 1),
        (_, 1) => floats!(Unorm8, 2),
        (_, _) => floats!(Unorm8, 4),
    }
    Some(())
}

/// Fills `positions`, and lists the first texel of each lane.
#[inline(always)]
fn locate<'a, S: Simd>(
    bound: &Bound<'a>,
    job: &Job,
    filters_bytes: bool,
    positions: &mut Positions,
    indices: &'a mut [Lanes; MAX_VECTORS],
    trail: &mut Trail,
) -> Option<Places<'a>> {
    let size = bound.size;
    let cell = 1 << bound.cell_shift;
    let row = size[0] as usize * cell;
    let slice = size[1] as usize * row;
    let mut places = SpacedList::new(bound.tables[0], [0, row, slice, slice + row], (2 * cell).div_ceil(4), indices)?;

    let wrap = bound.texture.sampler.wrap;
    // A position just short of the last texel's centre gives that texel all the weight, so a clamp may stop there. The
    // exception is a column of bytes. It goes on to the centre, where what follows the row has no weight.
    let mut last = each!(axis in 3 => (size[axis] - 1) * TEXEL - 1);
    last[0] += i32::from(filters_bytes && wrap[0] == Wrap::ClampToEdge);

    let registers = job.lookup.coordinates;
    let mut greatest = [I32::<S>::splat(0); 3];
    for (positions, vector) in positions.iter_mut().zip(job.vectors()) {
        let [x, y, z] = each!(axis in 3 => {
            let coordinate = F32::<S>::load(&registers[axis][vector].get());
            let scale = (size[axis] * TEXEL) as f32;
            // A NaN or too large a value converts to the least integer, which the shift turns into a very great one.
            let position = match wrap[axis] {
                Wrap::Repeat => ((coordinate - coordinate.floor()) * scale).round_to_int(),
                Wrap::ClampToEdge => (coordinate * scale).min((1 << 30) as f32).round_to_int().clamp(HALF, last[axis] + HALF),
                _ => (coordinate * scale).round_to_int(),
            } - HALF;
            greatest[axis] = greatest[axis].max_unsigned(position);
            positions[axis] = position.lanes();
            position >> FRACTION_BITS
        });
        places.push(z * slice as i32 + y * row as i32 + (x << I32::splat(bound.cell_shift)));
    }

    if outside(greatest, last) != 0 {
        for (positions, vector) in positions.iter().zip(job.vectors()) {
            let lanes = outside::<S>(each!(axis in 3 => I32::load(&positions[axis])), last);
            if live_quads(lanes) & live_quads(job.lookup.live[vector]) != 0 {
                return None;
            }
        }
    }
    if bound.is_large_volume {
        places.prefetch_ends(trail.step_to(bound, places.first()));
    }
    Some(places)
}

/// The lanes that have a position below zero or above the last.
#[inline(always)]
fn outside<S: Simd>(positions: [I32<S>; 3], last: [i32; 3]) -> u16 {
    let [x, y, z] = each!(axis in 3 => positions[axis] | (I32::splat(last[axis]) - positions[axis]));
    (x | y | z).sign_bits()
}

/// The rows of the vector at this place in the list, unless they are zero in all lanes. A cell has `BYTES` bytes.
#[inline(always)]
fn load_rows<S: Simd, const BYTES: usize>(places: &Places, number: usize, rows: &mut Rows<S>) -> bool {
    if BYTES <= 2 {
        let words = places.words(number);
        each!(row in 4 => rows[row][0] = words[row]);
    } else {
        each!(row in 4 => match BYTES {
            4 => [rows[row][0], rows[row][1]] = places.pairs(number, row),
            _ => drop(each!(record in 2 => if record < BYTES / 8 {
                let words = places.records(number, row, record);
                each!(i in 4 => rows[row][4 * record + i] = words[i]);
            })),
        });
    }
    let mut bits = I32::<S>::splat(0);
    each!(row in 4 => each!(word in [0, 1, 2, 3, 4, 5, 6, 7] => if 2 * word < BYTES { bits = bits | rows[row][word] }));
    (!bits.eq(0)).any()
}

/// The share of the second texel along an axis.
#[inline(always)]
fn share<S: Simd>(positions: &Lanes) -> F32<S> {
    NearCentre::Snap.weight(I32::load(positions) & (TEXEL - 1))
}

#[inline(always)]
fn average_floats<S: Simd, F: Field, const BYTES: usize>(
    job: &Job,
    places: Places,
    positions: &Positions,
) -> Option<()> {
    let count = BYTES / F::BYTES;
    // These are copies, so the compiler knows that no store changes them.
    let places = { places };
    let targets = job.targets;
    let mut are_numbers = Mask::<S>::splat(true);
    for (number, (positions, vector)) in positions.iter().zip(job.vectors()).enumerate() {
        let mut rows = [[I32::splat(0); 8]; 4];
        if !load_rows::<S, BYTES>(&places, number, &mut rows) {
            each!(i in 4 => if i < count && let Some(target) = targets[i] { target[vector].set(Lanes::default()) });
            continue;
        }
        let [x, y, z] = each!(axis in 3 => share::<S>(&positions[axis]));
        let weights = [corner_weights([x, y], z.one_minus()), corner_weights([x, y], z)];
        each!(i in 4 => if i < count && let Some(target) = targets[i] {
            let mut total = F32::splat(0.0);
            each!(row in 4 => each!(column in 2 => {
                let term = F::component(&rows[row], column * count + i) * weights[row / 2][row % 2 * 2 + column];
                // Only a float can be minus zero, which the first sum turns into zero.
                total = if F::IS_FINITE && row + column == 0 { term } else { total + term };
            }));
            // An infinite texel without weight must have no effect, and gives a NaN here.
            if !F::IS_FINITE {
                are_numbers = are_numbers & total.eq(total);
            }
            target[vector].set((total * F::SCALE).lanes());
        });
    }
    (!(!are_numbers).any()).then_some(())
}

#[inline(always)]
fn average_bytes<S: Simd, const BYTES: usize>(bound: &Bound, job: &Job, places: Places, positions: &Positions) {
    let places = { places };
    let targets = each!(i in 4 => if i < BYTES { job.targets[i] } else { None });
    for (number, ([x, y, z], vector)) in positions.iter().zip(job.vectors()).enumerate() {
        let mut rows = [[I32::splat(0); 8]; 4];
        if !load_rows::<S, BYTES>(&places, number, &mut rows) {
            each!(i in 4 => if let Some(target) = targets[i] { target[vector].set(Lanes::default()) });
            continue;
        }
        let fractions = (I32::<S>::load(x) & (TEXEL - 1)) | ((I32::load(y) & (TEXEL - 1)) << 16);
        let second_share = share::<S>(z);
        let weights = [Weights::packed(fractions, second_share.one_minus()), Weights::packed(fractions, second_share)];
        let bytes = if BYTES == size_of::<u32>() {
            let mut average = Average::empty();
            each!(slice in 2 => {
                let columns = each!(column in 2 => interleave(rows[2 * slice][column], rows[2 * slice + 1][column]));
                average.add_columns(bound, columns, &weights[slice]);
            });
            average.bytes()
        } else {
            let mut average = NarrowAverage::<S, BYTES>::empty();
            each!(slice in 2 => average.add_rows(rows[2 * slice][0], rows[2 * slice + 1][0], &weights[slice]));
            average.bytes()
        };
        Job::store_bytes(&targets, vector, bytes);
    }
}

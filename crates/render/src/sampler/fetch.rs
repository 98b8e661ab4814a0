//! The short way for `texelFetch` from one level of a flat texture, as the passes of a deferred renderer use it.

use super::bound::Bound;
use super::components::{Field, Float, Half, Unorm8, Unorm16};
use super::direct::{DirectLookup, Job, Register};
use super::lookup::SamplerScratch;
use super::request::{MAX_VECTORS, live_quads};
use super::state::Target;
use image::Encoding;
use simd::{I32, LANES, Lanes, Simd, SpacedList, each, kernel};

type Places<'a> = SpacedList<'a, MAX_VECTORS>;

const BLOCK_ROWS: i32 = 4;
/// The first lane of each row of a block.
const ROW_STARTS: u16 = 0x0505;

/// Fills the targets. It gives up unless all live quads read texels that exist, on one level.
#[inline(always)]
pub fn fetch_directly<S: Simd>(
    bound: &Bound,
    lookup: &DirectLookup,
    levels: &Register,
    scratch: &mut SamplerScratch,
) -> Option<()> {
    let is_flat = matches!(bound.texture.target, Target::D2 | Target::Rectangle) && !bound.texture.border;
    if !is_flat {
        return None;
    }
    let job = &Job::new(bound, lookup, bound.plain_components?);
    let places = kernel!(S, locate::<S>(bound, job, levels, &mut scratch.operands.lods))?;
    macro_rules! copy {
        ($field:ty, $bytes:literal) => {
            kernel!(S, copy::<S, $field, $bytes>(job, places))
        };
    }
    match (bound.format.encoding, bound.cell_shift) {
        (Encoding::Unorm16, ..=2) => copy!(Unorm16, 4),
        (Encoding::Unorm16, _) => copy!(Unorm16, 8),
        (Encoding::Half, ..=2) => copy!(Half, 4),
        (Encoding::Half, _) => copy!(Half, 8),
        (Encoding::Float, 2) => copy!(Float, 4),
        (Encoding::Float, 3) => copy!(Float, 8),
        (Encoding::Float, _) => copy!(Float, 16),
        _ => copy!(Unorm8, 4),
    }
    job.fill_others::<S>(bound);
    Some(())
}

/// Lists the texel of each lane.
#[inline(always)]
fn locate<'a, S: Simd>(
    bound: &Bound<'a>,
    job: &Job,
    levels: &Register,
    indices: &'a mut [Lanes; MAX_VECTORS],
) -> Option<Places<'a>> {
    let DirectLookup { live, coordinates, offset, .. } = *job.lookup;
    let first = job.vectors().next()?;
    let level = levels[first].get().0[live[first].trailing_zeros() as usize % LANES];
    let image = bound.texture.images.get(level as usize)?;
    let [width, height] = [image.width as i32, image.height as i32];
    let cell_shift = I32::splat(bound.cell_shift);
    let words = (1_usize << bound.cell_shift).div_ceil(size_of::<u32>());
    let mut places = SpacedList::new(bound.tables[level as usize], [0; 4], words, indices)?;
    for vector in job.vectors() {
        let [x, y] = each!(axis in 2 => I32::<S>::load(&coordinates[axis][vector].get()) + i32::from(offset[axis]));
        let other_level = (!I32::<S>::load(&levels[vector].get()).eq(level as i32)).select(I32::splat(-1), 0);
        let missing = (x | y | (I32::splat(width - 1) - x) | (I32::splat(height - 1) - y) | other_level).sign_bits();
        if missing != 0 && live_quads(missing) & live_quads(live[vector]) != 0 {
            return None;
        }
        places.push((y * width + x) << cell_shift);
    }
    if bound.is_large {
        // A pass over the screen goes on to the next row of blocks.
        places.prefetch::<ROW_STARTS>((BLOCK_ROWS * width) << bound.cell_shift);
    }
    Some(places)
}

/// A cell has at most `BYTES` bytes.
#[inline(always)]
fn copy<S: Simd, F: Field, const BYTES: usize>(job: &Job, places: Places) {
    // These are copies, so the compiler knows that no store changes them.
    let places = { places };
    let targets = job.targets;
    for (number, vector) in job.vectors().enumerate() {
        let cell: [I32<S>; 4] = match BYTES {
            4 => [places.words(number)[0]; 4],
            8 => {
                let [low, high] = places.pairs(number, 0);
                [low, high, low, high]
            }
            _ => places.records(number, 0, 0),
        };
        each!(i in 4 => if i < BYTES / F::BYTES && let Some(target) = targets[i] {
            let value = F::component(&cell, i) * F::SCALE;
            // A shader can read the bits of a NaN, so there must be only one.
            target[vector].set(if F::IS_FINITE { value } else { value.with_one_nan() }.lanes());
        });
    }
}

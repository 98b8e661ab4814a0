//! Short ways for a shader's commonest lookups: averages on the base level, without an offset.
//!
//! They read the shader's registers in place, and need no request, plan or list of taps. The results are those of the
//! general way, whose accumulators they use.

use super::address::MipLevel;
use super::bound::{Bound, Scheme};
use super::bytes::Average;
use super::components::{Components, Float, Half, Unorm16};
use super::request::{MAX_VECTORS, Operands, live_quads};
use super::shader::ShaderLookup;
use super::state::{Filter, Reduction, Target};
use super::strip_taps::FromColumns;
use super::strips::Strips;
use super::taps::{Accumulator, OPPOSITE_CORNERS, Weights};
use super::texels::Texels;
use super::wrap::{FRACTION_BITS, LaneFilters, Mirroring, NearCentre};
use image::Encoding;
use simd::{F32, I32, IndexList, Lanes, SetBits, Simd, SpacedList, each, kernel};

/// The short way that a texture's state allows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shortcut {
    None,
    /// A flat texture of 8 bits a component that has strips.
    Strips,
    /// A 3D texture under a linear filter.
    Volume,
}

impl Shortcut {
    pub fn of(bound: &Bound) -> Self {
        let texture = bound.texture;
        let averages = texture.sampler.reduction == Reduction::WeightedAverage;
        if bound.scheme != Scheme::BaseLevel || !averages || texture.border || bound.format.channels.has_depth() {
            return Self::None;
        }
        let is_linear = texture.sampler.mag_filter == Filter::Linear;
        let mirrors = bound.wrap.iter().any(|wrap| matches!(wrap.mirroring, Mirroring::Repeated));
        match texture.target {
            Target::D2 | Target::Rectangle if bound.format.encoding == Encoding::Unorm8 => Self::Strips,
            Target::D3 if is_linear && !mirrors => Self::Volume,
            _ => Self::None,
        }
    }
}

/// An accumulator that can read the cells of a volume, which take at most a word each.
pub trait FromCells<S: Simd>: Accumulator<S> {
    fn empty() -> Self;
    /// What the first pass keeps of the fraction along x or y.
    fn prepare(fraction: I32<S>) -> Lanes;
    /// Adds the four corners in one slice, which together weigh `whole`. The bits above a cell may be anything.
    fn add_cells<const BYTES: usize>(
        &mut self,
        bound: &Bound,
        cells: [I32<S>; 4],
        prepared: [&Lanes; 2],
        whole: F32<S>,
    );
}

/// Fills a block of `texels` for each of `vectors` and returns the number of probes, if there is a short way.
#[inline(always)]
pub fn sample<S: Simd>(
    bound: &Bound,
    lookup: &ShaderLookup,
    vectors: SetBits,
    space: &mut Operands,
    texels: &mut Texels,
) -> Option<u64> {
    if const { S::SPARES_CODE } || bound.shortcut == Shortcut::None || lookup.offset != [0; 3] || bound.log.is_some() {
        return None;
    }
    let filters_bytes = bound.can_filter_bytes(lookup.precise || bound.precise);
    texels.begin(bound, filters_bytes);
    if bound.shortcut == Shortcut::Strips {
        let strips = bound.strips.as_deref().filter(|_| filters_bytes)?;
        return Some(kernel!(S, sample_strips::<S>(bound, strips, lookup, vectors, space, texels)));
    }
    macro_rules! volume {
        ($accumulator:ty, $bytes:literal) => {
            kernel!(S, sample_volume::<S, $accumulator, $bytes>(bound, lookup, vectors, space, texels))
        };
    }
    match (bound.format.encoding, 1 << bound.cell_shift) {
        (Encoding::Unorm8, 1) if filters_bytes => volume!(Average<S>, 1),
        (Encoding::Unorm8, 4) if filters_bytes => volume!(Average<S>, 4),
        (Encoding::Unorm16, 2) => volume!(Components<S, Unorm16, 2>, 2),
        (Encoding::Half, 2) => volume!(Components<S, Half, 2>, 2),
        (Encoding::Float, 4) => volume!(Components<S, Float, 4>, 4),
        _ => None,
    }
}

/// Each lane of a quad that has a live lane takes one probe.
#[inline(always)]
fn count_probes(live: &[u16]) -> u64 {
    let quads: u32 = match <[u16; MAX_VECTORS]>::try_from(live) {
        Ok(masks) => {
            // This is `live_quads` for all the masks at once.
            let lanes: u128 = bytemuck::cast(masks);
            let pairs = lanes | lanes >> 2;
            ((pairs | pairs >> 1) & (u128::MAX / 0b1111)).count_ones()
        }
        Err(_) => live.iter().map(|&live| live_quads(live).count_ones()).sum(),
    };
    4 * u64::from(quads)
}

#[inline(always)]
fn sample_strips<S: Simd>(
    bound: &Bound,
    strips: &Strips,
    lookup: &ShaderLookup,
    vectors: SetBits,
    space: &mut Operands,
    texels: &mut Texels,
) -> u64 {
    let is_linear = bound.texture.sampler.mag_filter == Filter::Linear;
    let filters = LaneFilters::<S>::new(bound.rounding, I32::splat(-i32::from(is_linear)));
    let mut level = MipLevel::<S>::new::<false>(bound, I32::splat(0), [0; 4]);
    level.is_by_quads = true;
    let image = strips.image(0, &level);
    let registers = lookup.coordinates;
    let mut indices = IndexList::new(strips.table(), &mut space.lods);
    for (fractions, vector) in space.references.iter_mut().zip(vectors) {
        let at = each!(axis in 2 => F32::load(&registers[axis][vector]));
        let pairs = if bound.tiled {
            each!(axis in 2 => level.tiled_pair(axis, level.tiled_position(axis, at[axis], &filters), &filters))
        } else {
            each!(axis in 2 => level.pair(axis, &bound.wrap[axis], at[axis], &filters))
        };
        *fractions = Weights::new(&pairs, F32::splat(1.0)).packed_fractions::<S>().lanes();
        indices.push(image.index(pairs[0].texels[0], pairs[1].texels[0]));
        if bound.is_large {
            // Reading back the indices just stored would stall, so this asks for the texels of the block before.
            indices.get(indices.count().saturating_sub(2)).prefetch::<OPPOSITE_CORNERS>();
        }
    }
    for (block, fractions) in space.references[..indices.count()].iter().enumerate() {
        let [left_rb, left_ga, right_rb, right_ga] = indices.get(block).records();
        let weights = Weights::packed(I32::<S>::load(fractions), F32::splat(1.0));
        let mut average = Average::<S>::empty();
        average.add_columns(bound, [[left_rb, left_ga], [right_rb, right_ga]], &weights);
        average.finish(bound, texels, block);
    }
    count_probes(lookup.live)
}

/// Away from the faces of a volume no wrap mode applies, so the eight texels of every lane lie at the same distances
/// from its first. Gives up if a live quad is not so placed. A cell has `BYTES` bytes.
#[inline(always)]
fn sample_volume<S: Simd, A: FromCells<S>, const BYTES: usize>(
    bound: &Bound,
    lookup: &ShaderLookup,
    vectors: SetBits,
    space: &mut Operands,
    texels: &mut Texels,
) -> Option<u64> {
    const TEXEL: i32 = 1 << FRACTION_BITS;
    let size = bound.size;
    let row = size[0] as usize * BYTES;
    let slice = size[1] as usize * row;
    let distances = [0, row, slice, slice + row];
    let mut places = SpacedList::new(bound.tables[0], distances, (2 * BYTES).div_ceil(4), &mut space.lods)?;

    let registers = lookup.coordinates;
    let repeats = each!(axis in 3 => bound.wrap[axis].repeats);
    for (shares, vector) in space.coordinates.iter_mut().zip(vectors) {
        // A lane is negative once one of its texels is past a face.
        let mut outside = I32::<S>::splat(0);
        let [x, y, z] = each!(axis in 3 => {
            let coordinate = F32::<S>::load(&registers[axis][vector]);
            let wrapped = if repeats[axis] { coordinate - coordinate.floor() } else { coordinate };
            // A NaN or too large a value converts to the least integer, which the shift turns into a very great one.
            let position = (wrapped * (size[axis] * TEXEL) as f32).round_to_int() - TEXEL / 2;
            outside = outside | position | (I32::splat((size[axis] - 1) * TEXEL - 1) - position);
            let fraction = position & (TEXEL - 1);
            shares[axis] = if axis < 2 { A::prepare(fraction) } else { NearCentre::Snap.weight(fraction).lanes() };
            position >> FRACTION_BITS
        });
        if outside.sign_bits() & (live_quads(lookup.live[vector]) * 0b1111) != 0 {
            return None;
        }
        places.push(z * slice as i32 + y * row as i32 + x * BYTES as i32);
    }

    if bound.is_large_volume {
        places.prefetch();
    }
    for (block, [x, y, z]) in space.coordinates[..places.count()].iter().enumerate() {
        let second_share = F32::<S>::load(z);
        let shares = [second_share.one_minus(), second_share];
        let mut accumulator = A::empty();
        each!(slice in 2 => {
            let left = places.words::<S>(block, slice, 0);
            let right = if BYTES < size_of::<u32>() {
                each!(row in 2 => left[row].shr_unsigned(8 * BYTES as i32))
            } else {
                places.words::<S>(block, slice, 1)
            };
            accumulator.add_cells::<BYTES>(bound, [left[0], right[0], left[1], right[1]], [x, y], shares[slice]);
        });
        accumulator.finish(bound, texels, block);
    }
    Some(count_probes(lookup.live))
}

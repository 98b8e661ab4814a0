//! What a shader can ask of a texture besides a filtered colour: one texel, the size, and the level of detail.

use super::bound::Bound;
use super::floats::decode_srgb;
use super::lookup::SamplerScratch;
use super::plan::level_of_detail;
use super::row_taps::load_bytes;
use super::shader::{ShaderTexels, copy_axes, live_vectors};
use super::state::Target;
use image::Component::{self, Alpha, Blue, Green, Red};
use image::{Encoding, srgb};
use simd::{F32, Gather, I32, LANES, Lanes, Mask, Simd, Table, each, kernel};

const UNSWIZZLED: [Component; 4] = [Red, Green, Blue, Alpha];

/// The operands of `texelFetch`, as registers of integers.
pub struct TexelFetch<'a> {
    pub live: &'a [u16],
    /// x, y and the slice or layer. Those that the texture lacks are empty.
    pub coordinates: [&'a [Lanes]; 3],
    /// Counted from the base level. In a multisample texture, it is the sample.
    pub level: &'a [Lanes],
    pub offset: [i8; 3],
}

/// Reads one texel for each lane. Where there is no such texel, level or sample, all its stored components are zero.
pub fn fetch_texels<'a, S: Simd>(
    bound: &Bound,
    fetch: &TexelFetch,
    scratch: &'a mut SamplerScratch,
) -> ShaderTexels<'a> {
    if let Some(log) = bound.log {
        log.note_fetched(bound, fetch.live);
    }
    let vectors = live_vectors(fetch.live);
    let texels = &mut scratch.texels;
    texels.begin(bound, false);
    let is_multisample = matches!(bound.texture.target, Target::D2Multisample | Target::D2MultisampleArray);
    kernel!(S, {
        for (block, vector) in vectors.enumerate() {
            let at = each!(axis in 3 => match fetch.coordinates[axis].get(vector) {
                Some(lanes) => I32::<S>::load(lanes),
                None => I32::splat(0),
            } + i32::from(fetch.offset[axis]));
            let operand = I32::<S>::load(&fetch.level[vector]);
            let (levels, samples) = if is_multisample { (I32::splat(0), operand) } else { (operand, I32::splat(0)) };

            let mut color = [F32::splat(0.0); 4];
            // Each level is an allocation of its own, so the lanes take turns by level. Mostly there is only one.
            let mut waiting = is_below(levels, bound.last_level + 1).bits();
            while waiting != 0 {
                let level =
                    if is_multisample { 0 } else { fetch.level[vector].0[waiting.trailing_zeros() as usize % LANES] };
                let turn = levels.eq(level as i32);
                waiting &= !turn.bits();
                let (numbers, exists) = texel_numbers(bound, level as usize, at, samples);
                let stored = stored_color(bound, level as usize, numbers);
                color = each!(i in 4 => (turn & exists).select(stored[i], color[i]));
            }
            texels.set_floats(block, color, bound.texture.swizzle);
        }
    });
    ShaderTexels { texels, vectors, probes: 0 }
}

#[inline(always)]
fn is_below<S: Simd>(numbers: I32<S>, limit: usize) -> Mask<S> {
    numbers.gt(-1) & numbers.lt(limit as i32)
}

/// The number in a level's image of each lane's texel, and whether there is one.
#[inline(always)]
fn texel_numbers<S: Simd>(bound: &Bound, level: usize, at: [I32<S>; 3], samples: I32<S>) -> (I32<S>, Mask<S>) {
    let image = &bound.texture.images[level];
    let [x, y, layer] = each!(axis in 3 => at[axis] + bound.border[axis]);
    let exists = is_below(x, image.width) & is_below(y, image.height) & is_below(layer, image.layers);
    let plane = layer * image.samples as i32 + samples;
    ((plane * image.height as i32 + y) * image.width as i32 + x, exists & is_below(samples, image.samples))
}

/// The components of these texels, before the swizzle. Integers are the floats with their bits.
#[inline(always)]
fn stored_color<S: Simd>(bound: &Bound, level: usize, numbers: I32<S>) -> [F32<S>; 4] {
    let format = bound.format;
    let mut addresses = bound.gather([level; 4]).at(bound.index_of_cell(numbers));
    bound.incomplete.redirect(std::slice::from_mut(&mut addresses));
    let cell = load_bytes::<S>(&addresses, 1 << bound.cell_shift);
    let wide = format.widen(cell);
    match (format.words(), format.encoding) {
        _ if format.channels.has_depth() => match format.depth_scale() {
            Some(scale) => [wide[0].to_float() / scale; 4],
            None => [wide[0].as_float(); 4],
        },
        (1, Encoding::Srgb8) => decode_srgb(&Gather::new(Table::new(bytemuck::cast_slice(srgb::to_linear()))), wide[0]),
        (1, _) => wide[0].unpack_unorm8(),
        _ => each!(i in 4 => wide[i].as_float()),
    }
}

/// The size of each lane's level, with the number of layers after it. A level that no texture can have gives zeros.
pub fn query_size<'a, S: Simd>(
    bound: &Bound,
    live: &[u16],
    levels: &[Lanes],
    scratch: &'a mut SamplerScratch,
) -> ShaderTexels<'a> {
    const MOST_LEVELS: usize = 31;
    let vectors = live_vectors(live);
    let texels = &mut scratch.texels;
    texels.begin_answers(true);
    let target = bound.texture.target;
    let base = &bound.texture.images[0];
    let stored_size = [base.width, base.height, base.layers];
    kernel!(S, {
        for (block, vector) in vectors.enumerate() {
            let levels = I32::<S>::load(&levels[vector]);
            let exists = is_below(levels, MOST_LEVELS);
            let size = each!(axis in 4 => {
                let length = if axis < target.dimensions() {
                    // Only a buffer texture can be empty.
                    (I32::splat(bound.size[axis.min(2)]) >> levels).max(1).min(stored_size[axis.min(2)] as i32)
                } else {
                    I32::splat(base.layers as i32)
                };
                exists.select(length, 0).as_float()
            });
            texels.set_floats(block, size, UNSWIZZLED);
        }
    });
    ShaderTexels { texels, vectors, probes: 0 }
}

/// The level that a lookup at these coordinates would read, and its level of detail before that is clamped.
pub fn query_lod<'a, S: Simd>(
    bound: &Bound,
    live: &[u16],
    coordinates: [&[Lanes]; 3],
    scratch: &'a mut SamplerScratch,
) -> ShaderTexels<'a> {
    let vectors = live_vectors(live);
    let texels = &mut scratch.texels;
    texels.begin_answers(false);
    kernel!(S, {
        for (block, vector) in vectors.enumerate() {
            let mut at = [Lanes::default(); 3];
            copy_axes(&coordinates, bound.texture.target.coordinates(), vector, &mut at);
            let [level, lod] = level_of_detail::<S>(bound, &at);
            texels.set_floats(block, [level, lod, level, lod], UNSWIZZLED);
        }
    });
    ShaderTexels { texels, vectors, probes: 0 }
}

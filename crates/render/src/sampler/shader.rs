//! The way in for a shader's lookups, from either stage.

use super::bound::{Bound, Scheme};
use super::lookup::{self, SamplerScratch};
use super::request::{ALL_VECTORS, LaneLod, Lod, MAX_VECTORS, Operands, QuadLod, Request, live_quads};
use super::state::Target;
use super::texels::Texels;
use super::wrap::NearCentre;
use image::Encoding;
use simd::{I32, Lanes, SetBits, Simd, each, kernel};

/// One lookup instruction of a shader. Each operand is a register of floats, with at least as many vectors as `live`.
#[derive(Clone, Copy)]
pub struct ShaderLookup<'a> {
    /// For each of at most [`MAX_VECTORS`] vectors, the lanes that run. All four lanes of their quads get a result, so
    /// that derivatives of it can be taken.
    pub live: &'a [u16],
    /// s, t and r, after any projection. The layer of an array of either kind is r. Those that the texture's target lacks are not read, and may be empty.
    pub coordinates: [&'a [Lanes]; 3],
    /// The reference of a shadow lookup. Without one, depths are not compared, whatever the texture's mode.
    pub reference: Option<&'a [Lanes]>,
    pub detail: Detail<'a>,
    /// Whole texels to add along each axis, on every level.
    pub offset: [i8; 3],
    /// Whether to keep more than 8 bits from an 8-bit texture, even if the framebuffer has no more. Vertex shaders
    /// do, so that positions do not depend on the framebuffer.
    pub precise: bool,
}

/// Where a lookup's level of detail comes from.
#[derive(Clone, Copy)]
pub enum Detail<'a> {
    /// From the differences of the coordinates across each quad.
    Implicit,
    /// The same, with a bias that is added to the unit's and the object's.
    Bias(&'a [Lanes]),
    /// A level, to which the unit's and the object's bias are added.
    Level(&'a [Lanes]),
    /// From these derivatives of each coordinate.
    Gradients { along_x: [&'a [Lanes]; 3], along_y: [&'a [Lanes]; 3] },
}

/// The results of a [`ShaderLookup`].
pub struct ShaderTexels<'a> {
    /// With a block for each of `vectors`.
    pub(super) texels: &'a Texels,
    /// The vectors that have a live lane.
    pub(super) vectors: SetBits,
    pub(super) probes: u64,
}

impl ShaderTexels<'_> {
    /// The number of probes that were taken, for [`super::Texture::count_probes`].
    #[inline]
    pub fn probes(&self) -> u64 {
        self.probes
    }

    /// Stores red, green, blue or alpha in each vector of the register that has a live lane.
    #[inline(always)]
    pub fn write<S: Simd>(&self, component: usize, register: &mut [Lanes]) {
        self.texels.write_component::<S>(component, self.vectors, register);
    }
}

/// Looks up every live quad.
pub fn sample_for_shader<'a, S: Simd>(
    bound: &Bound,
    lookup: &ShaderLookup,
    scratch: &'a mut SamplerScratch,
) -> ShaderTexels<'a> {
    let SamplerScratch { steps, operands, texels, .. } = scratch;
    let vectors = live_vectors(lookup.live);
    if vectors.0 == 0 {
        return ShaderTexels { texels, vectors, probes: 0 };
    }
    let request = kernel!(S, request::<S>(bound, lookup, vectors, operands));
    let probes = lookup::run::<S>(bound, &request, steps, texels);
    if let Some(log) = bound.log {
        log.note_filtered(bound, &request, &steps.plans, lookup.live);
    }
    ShaderTexels { texels, vectors, probes }
}

#[inline]
pub(super) fn live_vectors(live: &[u16]) -> SetBits {
    assert!(live.len() <= MAX_VECTORS, "a lookup has at most {MAX_VECTORS} vectors");
    if let Ok(live) = <[u16; MAX_VECTORS]>::try_from(live) {
        if bytemuck::cast::<_, u128>(live) == u128::MAX {
            return SetBits(ALL_VECTORS);
        }
        // With a known length, this is a few instructions.
        return SetBits((0..MAX_VECTORS).fold(0, |set, vector| set | u32::from(live[vector] != 0) << vector));
    }
    SetBits(live.iter().rev().fold(0, |set, &live| set << 1 | u32::from(live != 0)))
}

/// Copies the operands of `vectors` into consecutive blocks.
#[inline(always)]
fn request<'a, S: Simd>(
    bound: &Bound,
    lookup: &ShaderLookup,
    vectors: SetBits,
    operands: &'a mut Operands,
) -> Request<'a> {
    let count = vectors.0.count_ones() as usize;
    let axes = bound.texture.target.coordinates();
    let reference = lookup.reference.filter(|_| bound.compare().is_some());
    let axes_and_layer = if bound.texture.target.is_array() { 0b100 } else { 0 } | ((1 << axes) - 1);
    if vectors.0 == ALL_VECTORS {
        // With a known length, the loops are plain copies.
        let live: [u16; MAX_VECTORS] = *lookup.live.first_chunk().expect("all vectors have a mask");
        operands.live = live.map(|live| live_quads(live) * 0b1111);
        for axis in SetBits(axes_and_layer) {
            for (block, lanes) in operands.coordinates.iter_mut().zip(&lookup.coordinates[axis][..MAX_VECTORS]) {
                block[axis] = *lanes;
            }
        }
    } else {
        for (block, vector) in vectors.enumerate() {
            operands.live[block] = live_quads(lookup.live[vector]) * 0b1111;
            each!(axis in 3 => if axes_and_layer >> axis & 1 != 0 {
                operands.coordinates[block][axis] = lookup.coordinates[axis][vector];
            });
        }
    }
    let references = reference.map(|register| copy_vectors(register, vectors, &mut operands.references));
    let live = &operands.live[..count];

    let is_cube = bound.texture.target == Target::Cube;
    let lod = match lookup.detail {
        _ if bound.scheme == Scheme::BaseLevel => Lod::PerQuad(QuadLod::Explicit(0.0)),
        // A cube map's scale changes with the direction, and jumps from face to face. So each lane has a footprint of
        // its own, which is the one that the gradients `dFdx` and `dFdy` would give it.
        Detail::Implicit if is_cube => {
            operands.lods.fill(Lanes::default());
            Lod::PerLane(LaneLod::Implicit { biases: &operands.lods[..count] })
        }
        Detail::Implicit => Lod::PerQuad(QuadLod::Implicit { bias: 0.0 }),
        Detail::Bias(register) => {
            let biases = copy_vectors(register, vectors, &mut operands.lods);
            match common_value::<S>(biases, live) {
                Some(bias) if !is_cube => Lod::PerQuad(QuadLod::Implicit { bias }),
                _ => Lod::PerLane(LaneLod::Implicit { biases }),
            }
        }
        Detail::Level(register) => {
            let levels = copy_vectors(register, vectors, &mut operands.lods);
            match common_value::<S>(levels, live) {
                Some(level) => Lod::PerQuad(QuadLod::Explicit(level)),
                None => Lod::PerLane(LaneLod::Explicit(levels)),
            }
        }
        Detail::Gradients { along_x, along_y } => {
            for (gradients, vector) in operands.gradients.iter_mut().zip(vectors) {
                copy_axes(&along_x, axes, vector, &mut gradients.along_x);
                copy_axes(&along_y, axes, vector, &mut gradients.along_y);
            }
            Lod::PerLane(LaneLod::Gradients(&operands.gradients[..count]))
        }
    };

    // A shader may encode its result as sRGB again, which would show the steps of 8 linear bits as bands.
    let precise = lookup.precise || bound.precise || bound.format.encoding == Encoding::Srgb8;
    Request {
        coordinates: &operands.coordinates[..count],
        live,
        lod,
        references,
        offset: lookup.offset,
        scheme: match lod.scheme(bound) {
            // An offset is added where a level is planned.
            Scheme::BaseLevel if lookup.offset != [0; 3] => Scheme::Isotropic,
            scheme => scheme,
        },
        filters_bytes: bound.can_filter_bytes(precise),
        near_centre: NearCentre::Snap,
        compare: reference.and(bound.compare()),
    }
}

/// Copies one vector of each of the first `axes` registers. No result depends on what the other axes are left holding.
#[inline(always)]
pub(super) fn copy_axes(registers: &[&[Lanes]; 3], axes: usize, vector: usize, block: &mut [Lanes; 3]) {
    each!(axis in 3 => if axis < axes {
        block[axis] = registers[axis][vector];
    });
}

/// Copies `vectors` of the register to the start of `blocks`, and returns them.
#[inline(always)]
fn copy_vectors<'a>(register: &[Lanes], vectors: SetBits, blocks: &'a mut [Lanes; MAX_VECTORS]) -> &'a [Lanes] {
    for (block, vector) in blocks.iter_mut().zip(vectors) {
        *block = register[vector];
    }
    &blocks[..vectors.0.count_ones() as usize]
}

/// The value that all live lanes have, if they agree, as they do for a constant or a uniform.
#[inline(always)]
fn common_value<S: Simd>(values: &[Lanes], live: &[u16]) -> Option<f32> {
    let first = values[0].0[live[0].trailing_zeros() as usize];
    let mut differing = 0;
    for (values, &live) in values.iter().zip(live) {
        differing |= live & !I32::<S>::load(values).eq(first as i32).bits();
    }
    (differing == 0).then_some(f32::from_bits(first))
}

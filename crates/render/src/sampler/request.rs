//! A batch of lookups, in the one form that both the fixed-function pipeline and shaders come to.

use bytemuck::Zeroable;

use super::bound::{Bound, Scheme};
use super::state::Compare;
use super::volume::Trail;
use super::wrap::NearCentre;
use simd::Lanes;

/// The most blocks in a batch.
pub const MAX_BLOCKS: usize = 64;
/// The most vectors in a shader's lookup.
pub const MAX_VECTORS: usize = 8;
/// A bit for each of them.
pub const ALL_VECTORS: u32 = (1 << MAX_VECTORS) - 1;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// For each block s, t and r. In an array of either kind, r is the layer.
    pub coordinates: &'a [[Lanes; 3]],
    /// For each block, what depths are compared with. Without these, r is.
    pub references: Option<&'a [Lanes]>,
    /// For each block the lanes whose result is wanted, of which there is at least one.
    pub live: &'a [u16],
    pub lod: Lod<'a>,
    /// Whole texels to add along each axis, on every level.
    pub offset: [i8; 3],
    /// What [`Lod::scheme`] returns.
    pub scheme: Scheme,
    /// Whether the texels are filtered as bytes, and not as floats.
    pub filters_bytes: bool,
    pub near_centre: NearCentre,
    pub compare: Option<Compare>,
}

impl Request<'_> {
    /// Whether each plan serves four blocks, and no offset is added.
    #[inline(always)]
    pub fn is_by_quads(&self) -> bool {
        matches!(self.lod, Lod::PerQuad(_)) && self.offset == [0; 3]
    }

    #[inline(always)]
    pub fn reference(&self, block: usize) -> &Lanes {
        self.references.map_or(&self.coordinates[block][2], |references| &references[block])
    }
}

/// Where the level of detail comes from.
#[derive(Clone, Copy)]
pub enum Lod<'a> {
    PerQuad(QuadLod),
    PerLane(LaneLod<'a>),
}

/// A level of detail that the lanes of each quad share.
#[derive(Clone, Copy)]
pub enum QuadLod {
    /// From the differences across the quad, with a shader's bias.
    Implicit { bias: f32 },
    /// This level, before any bias.
    Explicit(f32),
}

/// A level of detail for each lane. The slices have an item for each block.
#[derive(Clone, Copy)]
pub enum LaneLod<'a> {
    Implicit { biases: &'a [Lanes] },
    Explicit(&'a [Lanes]),
    Gradients(&'a [Gradients]),
}

/// The change of s, t and r from one pixel to the next.
#[derive(Clone, Copy, Zeroable)]
pub struct Gradients {
    pub along_x: [Lanes; 3],
    pub along_y: [Lanes; 3],
}

impl Lod<'_> {
    /// With an explicit level the derivatives are zero, so the footprint is a point and takes one probe.
    #[inline]
    pub fn scheme(&self, bound: &Bound) -> Scheme {
        match self {
            Self::PerQuad(QuadLod::Explicit(_)) | Self::PerLane(LaneLod::Explicit(_)) => {
                Scheme::isotropic(&bound.texture.sampler, bound.last_level)
            }
            _ => bound.scheme,
        }
    }
}

/// Room for a shader's operands, in the form that a [`Request`] borrows.
#[derive(Zeroable)]
pub struct Operands {
    pub coordinates: [[Lanes; 3]; MAX_VECTORS],
    pub references: [Lanes; MAX_VECTORS],
    pub live: [u16; MAX_VECTORS],
    /// Biases or levels.
    pub lods: [Lanes; MAX_VECTORS],
    pub gradients: [Gradients; MAX_VECTORS],
    pub trail: Trail,
}

/// The lowest bit of each quad that has a live lane.
#[inline(always)]
pub fn live_quads(live: u16) -> u16 {
    let pairs = live | live >> 2;
    (pairs | pairs >> 1) & 0x1111
}

//! Runs a request: plans it, chooses the layout and the arithmetic, and places its taps.

use bytemuck::Zeroable;

use super::bound::{Bound, Scheme};
use super::bytes::{Average, Extreme, LongAverage, SrgbAverage};
use super::components::{Components, Float, Half, Unorm16};
use super::floats::{Depths, NarrowColors, WideColors};
use super::integers::Integers;
use super::packing::QuadPacker;
use super::place::place;
use super::plan::{self, Plans};
use super::request::{Lod, MAX_BLOCKS, Operands, QuadLod, Request};
use super::row_taps::{RowFilter, RowList, RowSpace};
use super::state::Reduction;
use super::strip_taps::{StripFilter, StripList, StripSpace};
use super::taps::Filtering;
use super::texels::Texels;
use super::tiled::{self, TiledLevel};
use super::wrap::NearCentre;
use image::Encoding;
use simd::{Lanes, Simd, kernel};

/// A thread's working space for lookups.
#[derive(Zeroable)]
pub struct SamplerScratch {
    /// A bit for each sampler slot that a shader has read without a texture, modulo 64.
    pub empty_slots_read: u64,
    pub(super) steps: StepSpace,
    /// The operands and the results of a shader's lookup.
    pub(super) operands: Operands,
    pub(super) texels: Texels,
}

/// What the steps of a lookup hand to each other.
#[derive(Zeroable)]
pub struct StepSpace {
    packer: QuadPacker,
    pub(super) plans: Plans,
    rows: RowSpace,
    strips: StripSpace,
    tiled_levels: [TiledLevel; 2],
}

/// The fixed-function lookups of a batch, in at most [`MAX_BLOCKS`] blocks.
#[derive(Clone, Copy)]
pub struct Blocks<'a> {
    /// s, t and r, after the division by q. The lanes that are not live must continue them, for the derivatives.
    pub coordinates: &'a [[Lanes; 3]],
    /// The lanes whose result is wanted: at least one in each block.
    pub live: &'a [u16],
    /// Whether each primitive has one set of coordinates, as a point or a bitmap does. Its scale factor is 1 (3.8.8).
    pub constant: bool,
}

/// Looks up every block for the fixed-function pipeline, and returns the number of probes.
pub fn sample<S: Simd>(bound: &Bound, blocks: Blocks, scratch: &mut SamplerScratch, texels: &mut Texels) -> u64 {
    let lod = Lod::PerQuad(if blocks.constant { QuadLod::Explicit(0.0) } else { QuadLod::Implicit { bias: 0.0 } });
    let request = Request {
        coordinates: blocks.coordinates,
        references: None,
        live: &blocks.live[..blocks.coordinates.len()],
        lod,
        offset: [0; 3],
        scheme: lod.scheme(bound),
        filters_bytes: bound.can_filter_bytes(bound.precise),
        near_centre: if bound.precise { NearCentre::Snap } else { NearCentre::Keep },
        compare: bound.compare(),
    };
    let probes = run::<S>(bound, &request, &mut scratch.steps, texels);
    if let Some(log) = bound.log {
        log.note_filtered(bound, &request, &scratch.steps.plans, request.live);
    }
    probes
}

/// Fills `texels`, and returns the number of probes on the finer levels.
pub fn run<S: Simd>(bound: &Bound, request: &Request, space: &mut StepSpace, texels: &mut Texels) -> u64 {
    assert!(request.live.len() <= MAX_BLOCKS, "a batch has at most {MAX_BLOCKS} blocks");
    debug_assert!(!request.live.contains(&0), "each block has a live lane");
    // A log needs the plans in the order of the request.
    let packed = if bound.log.is_none() { space.packer.pack::<S>(bound, request) } else { None };
    let is_packed = packed.is_some();
    let request = packed.as_ref().unwrap_or(request);

    let probes = plan::make::<S>(bound, request, &mut space.plans);
    texels.begin(bound, request.filters_bytes);
    let arithmetic = Arithmetic::of(bound, request);
    match &bound.strips {
        // Strips hold the border colour in 8 bits, which is too few for floats.
        Some(strips) if request.filters_bytes || !bound.reads_border_color => {
            let filter: &mut dyn StripFilter = match arithmetic {
                Arithmetic::Average => &mut Filtering::<S, Average<S>>::new(bound, request, texels),
                Arithmetic::LongAverage => &mut Filtering::<S, LongAverage<S>>::new(bound, request, texels),
                Arithmetic::SrgbAverage => &mut Filtering::<S, SrgbAverage<S>>::new(bound, request, texels),
                Arithmetic::Extreme => &mut Filtering::<S, Extreme<S>>::new(bound, request, texels),
                Arithmetic::NarrowColors => &mut Filtering::<S, NarrowColors<S>>::new(bound, request, texels),
                Arithmetic::WideColors | Arithmetic::Depths | Arithmetic::Integers => {
                    unreachable!("only 8-bit colours have strips")
                }
            };
            let taps = StripList::new(&mut space.strips, strips, filter);
            let (plans, levels) = (&space.plans, &mut space.tiled_levels);
            let is_tiled = bound.tiled && request.is_by_quads();
            match request.scheme {
                Scheme::Isotropic if is_tiled => {
                    kernel!(S, tiled::place::<S, false>(bound, request, plans, levels, taps))
                }
                Scheme::ScreenAxis { .. } | Scheme::MajorAxis { .. } if is_tiled => {
                    kernel!(S, tiled::place::<S, true>(bound, request, plans, levels, taps));
                }
                _ => place::<S, _>(bound, request, plans, taps),
            }
        }
        _ => {
            macro_rules! components {
                ($field:ty, $bytes:literal) => {
                    &mut Filtering::<S, Components<S, $field, $bytes>>::new(bound, request, texels)
                };
            }
            let averages = bound.texture.sampler.reduction == Reduction::WeightedAverage;
            let filter: &mut dyn RowFilter = match arithmetic {
                Arithmetic::WideColors if const { !S::SPARES_CODE } && averages => {
                    match (bound.format.encoding, 1 << bound.cell_shift) {
                        (Encoding::Unorm16, 2) => components!(Unorm16, 2),
                        (Encoding::Unorm16, 4) => components!(Unorm16, 4),
                        (Encoding::Unorm16, 8) => components!(Unorm16, 8),
                        (Encoding::Half, 2) => components!(Half, 2),
                        (Encoding::Half, 4) => components!(Half, 4),
                        (Encoding::Half, 8) => components!(Half, 8),
                        (Encoding::Float, 4) => components!(Float, 4),
                        (Encoding::Float, 8) => components!(Float, 8),
                        (Encoding::Float, 16) => components!(Float, 16),
                        _ => &mut Filtering::<S, WideColors<S>>::new(bound, request, texels),
                    }
                }
                Arithmetic::Average => &mut Filtering::<S, Average<S>>::new(bound, request, texels),
                Arithmetic::LongAverage => &mut Filtering::<S, LongAverage<S>>::new(bound, request, texels),
                Arithmetic::SrgbAverage => &mut Filtering::<S, SrgbAverage<S>>::new(bound, request, texels),
                Arithmetic::Extreme => &mut Filtering::<S, Extreme<S>>::new(bound, request, texels),
                Arithmetic::NarrowColors => &mut Filtering::<S, NarrowColors<S>>::new(bound, request, texels),
                Arithmetic::WideColors => &mut Filtering::<S, WideColors<S>>::new(bound, request, texels),
                Arithmetic::Integers => &mut Filtering::<S, Integers<S>>::new(bound, request, texels),
                Arithmetic::Depths => &mut Filtering::<S, Depths<S>>::new(bound, request, texels),
            };
            place::<S, _>(bound, request, &space.plans, RowList::new(bound, &mut space.rows, filter));
        }
    }
    if is_packed {
        space.packer.unpack(texels);
    }
    probes
}

/// Which accumulator combines the texels. The first four are in `bytes.rs`, the next three in `floats.rs`, and
/// the last in `integers.rs`.
#[derive(Clone, Copy)]
enum Arithmetic {
    Average,
    LongAverage,
    SrgbAverage,
    Extreme,
    NarrowColors,
    WideColors,
    Depths,
    Integers,
}

impl Arithmetic {
    #[inline]
    fn of(bound: &Bound, request: &Request) -> Self {
        if bound.format.channels.has_depth() {
            Self::Depths
        } else if bound.format.is_integer() {
            Self::Integers
        } else if bound.format.words() == 4 {
            Self::WideColors
        } else if !request.filters_bytes {
            Self::NarrowColors
        } else if bound.format.encoding == Encoding::Srgb8 {
            Self::SrgbAverage
        } else if bound.texture.sampler.reduction != Reduction::WeightedAverage {
            Self::Extreme
        } else if request.scheme.has_several_lines() {
            Self::LongAverage
        } else {
            Self::Average
        }
    }
}

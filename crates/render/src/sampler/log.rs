//! Notes what the lookups of one pixel were planned to read.

use parking_lot::Mutex;

use super::bound::{Bound, Scheme};
use super::plan::{LevelPlan, Plan, Plans};
use super::request::{LaneLod, Lod, QuadLod, Request};
use super::state::Texture;
use simd::{Lanes, SetBits};

/// Later lookups are only counted.
const MOST_LOOKUPS: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct LoggedLookup {
    texture: usize,
    /// `None` if one texel was fetched.
    pub filtering: Option<Filtering>,
}

impl LoggedLookup {
    pub fn reads(&self, texture: &Texture) -> bool {
        self.texture == std::ptr::from_ref(texture).addr()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Filtering {
    pub coordinates: [f32; 3],
    /// How many of the coordinates the texture has.
    pub axes: usize,
    /// With all biases, and before it is clamped. It is not computed where it makes no difference.
    pub level_of_detail: Option<f32>,
    /// The finer level and the coarser, counted from the base level. They are equal if only one is read.
    pub levels: [u32; 2],
    pub anisotropy: f32,
    /// On both levels together.
    pub probes: u32,
}

pub struct LookupLog {
    /// The lanes that can be the pixel's. Any others that run are helpers.
    lanes: u16,
    /// The first lookups, and the number of all.
    entries: Mutex<(Vec<LoggedLookup>, usize)>,
}

impl LookupLog {
    /// For a draw that is cut down to this pixel. `has_helpers` says that whole quads run.
    pub fn new([x, y]: [usize; 2], has_helpers: bool) -> Self {
        let lanes = if has_helpers { 0x1111 << (x % 2 + 2 * (y % 2)) } else { u16::MAX };
        Self { lanes, entries: Mutex::default() }
    }

    /// The first lookups, and the number of all.
    pub fn finish(self) -> (Vec<LoggedLookup>, usize) {
        self.entries.into_inner()
    }

    /// `live` has the lanes that asked. Its masks that are not empty are those of the request's blocks.
    #[cold]
    #[inline(never)]
    pub(super) fn note_filtered(&self, bound: &Bound, request: &Request, plans: &Plans, live: &[u16]) {
        for (block, live) in live.iter().filter(|&&live| live != 0).enumerate() {
            for lane in SetBits((live & self.lanes).into()) {
                self.note(bound, Some(filtering(bound, request, plans, block, lane)));
            }
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn note_fetched(&self, bound: &Bound, live: &[u16]) {
        live.iter().flat_map(|live| SetBits((live & self.lanes).into())).for_each(|_| self.note(bound, None));
    }

    fn note(&self, bound: &Bound, filtering: Option<Filtering>) {
        let (lookups, count) = &mut *self.entries.lock();
        *count += 1;
        if lookups.len() < MOST_LOOKUPS && lookups.try_reserve(1).is_ok() {
            lookups.push(LoggedLookup { texture: std::ptr::from_ref(bound.texture).addr(), filtering });
        }
    }
}

impl Texture {
    /// Whether what a lookup gives depends on the derivatives of its coordinates.
    pub fn needs_derivatives(&self) -> bool {
        Scheme::of(&self.sampler, self.images.len() / self.target.faces() - 1) != Scheme::BaseLevel
    }
}

fn float(lanes: &Lanes, lane: usize) -> f32 {
    f32::from_bits(lanes.0[lane])
}

fn filtering(bound: &Bound, request: &Request, plans: &Plans, block: usize, lane: usize) -> Filtering {
    let target = bound.texture.target;
    let plain = Filtering {
        coordinates: request.coordinates[block].each_ref().map(|axis| float(axis, lane)),
        axes: if target.is_array() { 3 } else { target.coordinates() },
        level_of_detail: None,
        levels: [0; 2],
        anisotropy: 1.0,
        probes: 1,
    };
    if request.scheme == Scheme::BaseLevel {
        return plain;
    }
    let (plan, place) = match request.lod {
        Lod::PerQuad(_) => (&plans[block / 4], lane / 4 * 4 + block % 4),
        Lod::PerLane(_) => (&plans[block], lane),
    };
    let measured = 0.5 * libm::log2f(float(&plan.footprint.width_squared, place));
    let (unbiased, bias) = match request.lod {
        Lod::PerQuad(QuadLod::Explicit(level)) => (level, 0.0),
        Lod::PerQuad(QuadLod::Implicit { bias }) => (measured, bias),
        Lod::PerLane(LaneLod::Explicit(levels)) => (float(&levels[block], lane), 0.0),
        Lod::PerLane(LaneLod::Implicit { biases }) => (measured, float(&biases[block], lane)),
        Lod::PerLane(LaneLod::Gradients(_)) => (measured, 0.0),
    };
    let sampler = &bound.texture.sampler;
    let bias = (bias + sampler.lod_bias).max(-sampler.max_lod_bias).min(sampler.max_lod_bias);
    let levels = plan.levels.each_ref().map(|level| level.number.0[place]);
    let read = &plan.levels[..if levels[0] == levels[1] { 1 } else { 2 }];
    Filtering {
        level_of_detail: Some(unbiased + bias),
        levels,
        anisotropy: anisotropy(request.scheme, plan, place),
        probes: read.iter().map(|level| probes(request.scheme, level, place)).sum(),
        ..plain
    }
}

fn anisotropy(scheme: Scheme, Plan { footprint, .. }: &Plan, place: usize) -> f32 {
    match scheme {
        Scheme::BaseLevel | Scheme::Isotropic => 1.0,
        Scheme::ScreenAxis { .. } | Scheme::MajorAxis { .. } => float(&footprint.along.ratio, place).max(1.0),
        // Its probes are half as wide as the footprint.
        Scheme::WholeEllipse { degree } => {
            let widths = float(&footprint.longer_side_squared, place) / float(&footprint.width_squared, place);
            (0.5 * widths.sqrt()).max(1.0).min(degree)
        }
    }
}

fn probes(scheme: Scheme, level: &LevelPlan, place: usize) -> u32 {
    let in_line = if scheme.is_anisotropic() { level.probes.count.0[place] } else { 1 };
    let lines = if scheme.has_several_lines() { level.lines.count.0[place] } else { 1 };
    in_line * lines
}

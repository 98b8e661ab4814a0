//! Places the taps of a lookup: on one or two levels, at each probe, in each slice or face.
//!
//! This is the innermost loop of the first pass, so it is compiled for each [`Shape`] of texture and each list of taps.

use super::address::{MipLevel, TexelPair};
use super::bound::{Bound, Scheme};
use super::cube::{self, Faces};
use super::plan::{LevelPlan, Line, Plan, Plans, Probes};
use super::request::{Lod, Request};
use super::state::{Filter, Target};
use super::taps::{MAX_TAPS, Tap, TapList, Weights};
use super::wrap::{LaneFilters, NearCentre};
use simd::{F32, I32, Lanes, Mask, Simd, each, kernel};

/// Hands every tap of the request to `taps`, block by block.
pub fn place<'a, S: Simd, L: TapList<'a, S>>(bound: &'a Bound<'a>, request: &Request, plans: &Plans, taps: L) {
    match bound.texture.target {
        _ if bound.tiled => place_as::<S, L, Tiled>(bound, request, plans, taps),
        // The constant condition spares the kernels that could never run.
        Target::D3 if const { L::HAS_SLICES } => place_as::<S, L, Volume>(bound, request, plans, taps),
        Target::D1Array | Target::D2Array if const { L::HAS_SLICES } => {
            place_as::<S, L, Layered>(bound, request, plans, taps)
        }
        Target::D3 | Target::D1Array | Target::D2Array => unreachable!("only flat textures and cube maps have strips"),
        Target::Cube => place_as::<S, L, Cube>(bound, request, plans, taps),
        _ => place_as::<S, L, Flat>(bound, request, plans, taps),
    }
}

/// The common requests have kernels without the loops and the choices that they do not need.
fn place_as<'a, S: Simd, L: TapList<'a, S>, T: Shape>(bound: &'a Bound<'a>, request: &Request, plans: &Plans, taps: L) {
    let by_quads = request.is_by_quads();
    match request.scheme {
        Scheme::BaseLevel => kernel!(S, place_on_base_level::<S, L, T>(bound, request, taps)),
        Scheme::Isotropic
            if const { (T::IS_COMMON || !S::SPARES_CODE) && !(T::IS_TILED && L::SERVES_TILED) } && by_quads =>
        {
            kernel!(S, place_by_quads::<S, L, T, false>(bound, request, plans, taps))
        }
        Scheme::ScreenAxis { .. } | Scheme::MajorAxis { .. }
            if const { (T::IS_TILED || !S::SPARES_CODE) && !(T::IS_TILED && L::SERVES_TILED) } && by_quads =>
        {
            kernel!(S, place_by_quads::<S, L, T, true>(bound, request, plans, taps));
        }
        _ => kernel!(S, place_any::<S, L, T>(bound, request, plans, taps)),
    }
}

/// One probe for each block, without an offset.
#[inline(always)]
fn place_on_base_level<'a, S: Simd, L: TapList<'a, S>, T: Shape>(bound: &'a Bound<'a>, request: &Request, mut taps: L) {
    let any_linear = bound.texture.sampler.mag_filter == Filter::Linear;
    let filters = LaneFilters::new(bound.rounding, I32::splat(-i32::from(any_linear)));
    let near_centre = request.near_centre;
    let mut level = T::level(bound, I32::splat(0), [0; 4]);
    level.is_by_quads = true;
    let image = taps.image(bound, &level, 0);
    for (coordinates, &live) in request.coordinates.iter().zip(request.live) {
        let block = Placer { bound, live: Mask::from_bits(live), filters, any_linear, near_centre };
        T::place_probes(&block, &mut taps, &level, &image, &mut Walk::single(coordinates, F32::splat(1.0)), 1);
        taps.end_block();
    }
    taps.flush();
}

/// For plans that each serve the quads of four blocks.
#[inline(always)]
fn place_by_quads<'a, S: Simd, L: TapList<'a, S>, T: Shape, const ANISOTROPIC: bool>(
    bound: &'a Bound<'a>,
    request: &Request,
    plans: &Plans,
    mut taps: L,
) {
    let rounding = bound.rounding;
    let near_centre = request.near_centre;
    for (number, (coordinates, &live)) in request.coordinates.iter().zip(request.live).enumerate() {
        let plan = &plans[number / 4];
        let slot = number % 4;
        let part = PlanPart::Quads { slot };
        let filters = LaneFilters::new(rounding, part.integers(&plan.linear));
        let block = Placer::new(bound, live, filters, near_centre);
        for level_plan in &plan.levels {
            let probes = level_plan.most_probes[slot];
            if probes == 0 {
                break;
            }
            let quad_numbers = each!(quad in 4 => level_plan.number.0[4 * quad + slot] as usize);
            let mut level = T::level(bound, part.integers(&level_plan.number), quad_numbers);
            level.is_by_quads = true;
            let mut walk = Walk::single(coordinates, part.floats(&level_plan.weight));
            if ANISOTROPIC {
                walk = walk.along(&plan.footprint.along, &level_plan.probes, part);
            }
            let image = taps.image(bound, &level, 0);
            T::place_probes(&block, &mut taps, &level, &image, &mut walk, if ANISOTROPIC { probes } else { 1 });
        }
        taps.end_block();
    }
    taps.flush();
}

/// For plans of either kind, with an offset, and under any scheme.
#[inline(always)]
fn place_any<'a, S: Simd, L: TapList<'a, S>, T: Shape>(
    bound: &'a Bound<'a>,
    request: &Request,
    plans: &Plans,
    mut taps: L,
) {
    for (number, (coordinates, &live)) in request.coordinates.iter().zip(request.live).enumerate() {
        let (plan, part) = match request.lod {
            Lod::PerQuad(_) => (&plans[number / 4], PlanPart::Quads { slot: number % 4 }),
            Lod::PerLane(_) => (&plans[number], PlanPart::Lanes),
        };
        let filters = LaneFilters::new(bound.rounding, part.integers(&plan.linear));
        for level_plan in &plan.levels {
            let weight = part.floats::<S>(&level_plan.weight);
            let numbers = part.integers::<S>(&level_plan.number);
            let lane_numbers = numbers.to_array();
            // If the list takes one level for each quad, lanes of a quad that differ take turns. Mostly none do.
            let mut waiting = live & weight.gt(0.0).bits();
            while waiting != 0 {
                let quad_numbers = each!(quad in 4 => lane_numbers[first_lane_of_quad(waiting, quad)]);
                let served = if L::MIXES_LEVELS_IN_A_QUAD { numbers } else { I32::splat_quads(quad_numbers) };
                let turn = waiting & served.eq(numbers).bits();
                waiting &= !turn;

                let block = Placer::new(bound, turn, filters, request.near_centre);
                let level = T::level(bound, served, each!(quad in 4 => quad_numbers[quad] as usize));
                let mut centre = Walk::single(coordinates, block.live.select(weight, 0.0));
                if request.offset != [0; 3] {
                    centre.at = each!(axis in 3 => centre.at[axis] + level.offset(axis, request.offset[axis]));
                }
                place_lines::<S, L, T>(&block, &mut taps, &level, centre, request.scheme, (plan, level_plan, part));
            }
        }
        taps.end_block();
    }
    taps.flush();
}

/// Adds the taps of every line of probes about `centre`, on one level.
#[inline(always)]
fn place_lines<'a, S: Simd, L: TapList<'a, S>, T: Shape>(
    block: &Placer<'a, S>,
    taps: &mut L,
    level: &MipLevel<S>,
    centre: Walk<S>,
    scheme: Scheme,
    (plan, level_plan, part): (&Plan, &LevelPlan, PlanPart),
) {
    // A probe in a 3D texture has two taps, and the list must have room for all that are placed at once.
    const MOST_AT_ONCE: u32 = MAX_TAPS as u32 / 2;
    let image = taps.image(block.bound, level, 0);
    let mut lines = centre;
    if scheme.has_several_lines() {
        lines = lines.along(&plan.footprint.across, &level_plan.lines, part);
    }
    loop {
        let mut walk = lines;
        if scheme.is_anisotropic() {
            walk = walk.along(&plan.footprint.along, &level_plan.probes, part);
        }
        let mut probes = level_plan.most_probes[part.slot()];
        while probes > 0 {
            let at_once = probes.min(MOST_AT_ONCE);
            T::place_probes(block, taps, level, &image, &mut walk, at_once);
            probes -= at_once;
        }
        if !scheme.has_several_lines() || !(block.live & lines.remaining.gt(1)).any() {
            break;
        }
        lines.advance();
    }
}

/// The first of `lanes` in the quad, or the quad's last lane if it has none of them.
#[inline(always)]
fn first_lane_of_quad(lanes: u16, quad: usize) -> usize {
    4 * quad + (lanes >> (4 * quad) | 0b1000).trailing_zeros() as usize
}

/// The part of a plan that belongs to one block.
#[derive(Clone, Copy)]
enum PlanPart {
    /// Lane `slot` of each quad of the plan serves the block's whole quad.
    Quads {
        slot: usize,
    },
    Lanes,
}

impl PlanPart {
    /// The block's place in [`LevelPlan::most_probes`].
    #[inline(always)]
    fn slot(self) -> usize {
        match self {
            Self::Quads { slot } => slot,
            Self::Lanes => 0,
        }
    }

    #[inline(always)]
    fn spread<S: Simd>(self, planned: F32<S>) -> F32<S> {
        match self {
            Self::Quads { slot } => planned.spread(slot),
            Self::Lanes => planned,
        }
    }

    #[inline(always)]
    fn floats<S: Simd>(self, planned: &Lanes) -> F32<S> {
        self.spread(F32::load(planned))
    }

    #[inline(always)]
    fn integers<S: Simd>(self, planned: &Lanes) -> I32<S> {
        self.floats(planned).bits()
    }
}

/// The probes of a line, in turn. A lane that has run out of them has no weight.
#[derive(Clone, Copy)]
struct Walk<S: Simd> {
    /// The coordinates and the weight of the current probe.
    at: [F32<S>; 3],
    weight: F32<S>,
    /// The change of the coordinates from one probe to the next.
    step: [F32<S>; 3],
    /// The next weight over the current, and the next such ratio over the current.
    growth: F32<S>,
    decay: F32<S>,
    /// The probes that are left, with the current one.
    remaining: I32<S>,
}

impl<S: Simd> Walk<S> {
    /// One probe, at the lookup's own coordinates.
    #[inline(always)]
    fn single(coordinates: &[Lanes; 3], weight: F32<S>) -> Self {
        let at = each!(axis in 3 => F32::load(&coordinates[axis]));
        let zero = F32::splat(0.0);
        Self { at, weight, step: [zero; 3], growth: zero, decay: zero, remaining: I32::splat(1) }
    }

    /// The probes of a line whose centre is the current probe, and whose first has the current weight.
    #[inline(always)]
    fn along(self, line: &Line, probes: &Probes, part: PlanPart) -> Self {
        let count = part.integers(&probes.count);
        let spacing = F32::load(&probes.spacing);
        let step = each!(axis in 3 => part.spread(F32::load(&line.direction[axis]) * spacing));
        let steps_to_centre = (count - 1).to_float() * 0.5;
        Self {
            at: each!(axis in 3 => self.at[axis] - step[axis] * steps_to_centre),
            weight: self.weight,
            step,
            growth: part.floats(&probes.growth),
            decay: part.floats(&probes.decay),
            remaining: count,
        }
    }

    #[inline(always)]
    fn advance(&mut self) {
        self.remaining = self.remaining - 1;
        let goes_on = self.remaining.gt(0);
        self.at = each!(axis in 3 => self.at[axis] + self.step[axis]);
        self.weight = goes_on.select(self.weight * self.growth, 0.0);
        // Left to shrink, this would become denormal, which is slow.
        self.growth = goes_on.select(self.growth * self.decay, 0.0);
    }
}

/// What the taps of one block have in common.
struct Placer<'a, S: Simd> {
    bound: &'a Bound<'a>,
    live: Mask<S>,
    filters: LaneFilters<S>,
    /// Whether a live lane filters linearly.
    any_linear: bool,
    near_centre: NearCentre,
}

impl<'a, S: Simd> Placer<'a, S> {
    #[inline(always)]
    fn new(bound: &'a Bound<'a>, live: u16, filters: LaneFilters<S>, near_centre: NearCentre) -> Self {
        let live = Mask::from_bits(live);
        Self { bound, live, filters, any_linear: (filters.is_linear() & live).any(), near_centre }
    }

    #[inline(always)]
    fn tap<'b>(&self, level: &'b MipLevel<S>, pairs: [TexelPair<S>; 2], weight: F32<S>) -> Tap<'b, S> {
        Tap {
            level,
            pairs,
            slice: None,
            weight,
            live: self.live,
            any_linear: self.any_linear,
            repeats_fractions: false,
        }
    }

    #[inline(always)]
    fn pair(&self, level: &MipLevel<S>, axis: usize, coordinate: F32<S>) -> TexelPair<S> {
        level.pair(axis, &self.bound.wrap[axis], coordinate, &self.filters)
    }
}

/// A kind of texture, by how a probe becomes taps.
trait Shape {
    const IS_TILED: bool = false;
    /// Whether it has kernels of its own on a level that [`Simd::SPARES_CODE`].
    const IS_COMMON: bool = Self::IS_TILED;

    #[inline(always)]
    fn level<S: Simd>(bound: &Bound, numbers: I32<S>, quad_numbers: [usize; 4]) -> MipLevel<S> {
        MipLevel::new::<false>(bound, numbers, quad_numbers)
    }

    /// Adds the taps of the walk's next `probes` probes. `image` is the level's, or that of its first face.
    fn place_probes<'a, S: Simd, L: TapList<'a, S>>(
        block: &Placer<'a, S>,
        taps: &mut L,
        level: &MipLevel<S>,
        image: &L::Image,
        walk: &mut Walk<S>,
        probes: u32,
    );
}

/// A texture that is [`Bound::tiled`]. It is walked in fixed point, where wrapping costs nothing.
struct Tiled;

impl Shape for Tiled {
    const IS_TILED: bool = true;

    #[inline(always)]
    fn level<S: Simd>(bound: &Bound, numbers: I32<S>, quad_numbers: [usize; 4]) -> MipLevel<S> {
        MipLevel::new::<true>(bound, numbers, quad_numbers)
    }

    #[inline(always)]
    fn place_probes<'a, S: Simd, L: TapList<'a, S>>(
        block: &Placer<'a, S>,
        taps: &mut L,
        level: &MipLevel<S>,
        image: &L::Image,
        walk: &mut Walk<S>,
        probes: u32,
    ) {
        taps.make_room(probes);
        let mut position = each!(axis in 2 => level.tiled_position(axis, walk.at[axis], &block.filters));
        let stride = each!(axis in 2 => level.distance(axis, walk.step[axis]));
        for _ in 0..probes {
            let pairs = each!(axis in 2 => level.tiled_pair(axis, position[axis], &block.filters));
            taps.push::<true>(block.bound, image, &block.tap(level, pairs, walk.weight));
            position = each!(axis in 2 => position[axis] + stride[axis]);
            walk.advance();
        }
    }
}

/// Any other 1D, 2D or rectangle texture: a tap for each probe.
struct Flat;

impl Shape for Flat {
    const IS_COMMON: bool = true;

    #[inline(always)]
    fn place_probes<'a, S: Simd, L: TapList<'a, S>>(
        block: &Placer<'a, S>,
        taps: &mut L,
        level: &MipLevel<S>,
        image: &L::Image,
        walk: &mut Walk<S>,
        probes: u32,
    ) {
        taps.make_room(probes);
        for _ in 0..probes {
            let pairs = each!(axis in 2 => block.pair(level, axis, walk.at[axis]));
            taps.push::<false>(block.bound, image, &block.tap(level, pairs, walk.weight));
            walk.advance();
        }
    }
}

/// An array texture: a tap in the layer nearest to r, which no filter or level changes.
struct Layered;

impl Shape for Layered {
    #[inline(always)]
    fn level<S: Simd>(bound: &Bound, numbers: I32<S>, quad_numbers: [usize; 4]) -> MipLevel<S> {
        let mut level = MipLevel::new::<false>(bound, numbers, quad_numbers);
        level.size[2] = I32::splat(bound.size[2]);
        level
    }

    #[inline(always)]
    fn place_probes<'a, S: Simd, L: TapList<'a, S>>(
        block: &Placer<'a, S>,
        taps: &mut L,
        level: &MipLevel<S>,
        image: &L::Image,
        walk: &mut Walk<S>,
        probes: u32,
    ) {
        taps.make_room(probes);
        let layer = (walk.at[2] + 0.5).floor().clamp(0.0, (block.bound.size[2] - 1) as f32).round_to_int();
        for _ in 0..probes {
            let pairs = each!(axis in 2 => block.pair(level, axis, walk.at[axis]));
            taps.push::<false>(block.bound, image, &Tap { slice: Some(layer), ..block.tap(level, pairs, walk.weight) });
            walk.advance();
        }
    }
}

/// A 3D texture: a tap in the nearest slice, or in the two that a linear filter mixes.
struct Volume;

impl Shape for Volume {
    #[inline(always)]
    fn place_probes<'a, S: Simd, L: TapList<'a, S>>(
        block: &Placer<'a, S>,
        taps: &mut L,
        level: &MipLevel<S>,
        image: &L::Image,
        walk: &mut Walk<S>,
        probes: u32,
    ) {
        taps.make_room(2 * probes);
        for _ in 0..probes {
            let [columns, rows, slices] = each!(axis in 3 => block.pair(level, axis, walk.at[axis]));
            let second_share = block.near_centre.weight(slices.fraction);
            let shares = [second_share.one_minus(), second_share];
            each!(i in 2 => if i == 0 || block.any_linear {
                let tap = block.tap(level, [columns, rows], walk.weight * shares[i]);
                taps.push::<false>(block.bound, image, &Tap { slice: Some(slices.texels[i]), repeats_fractions: i == 1, ..tap });
            });
            walk.advance();
        }
    }
}

/// A cube map: a tap for each face that a lane is on.
struct Cube;

const FACES: u32 = 6;

impl Shape for Cube {
    #[inline(always)]
    fn place_probes<'a, S: Simd, L: TapList<'a, S>>(
        block: &Placer<'a, S>,
        taps: &mut L,
        level: &MipLevel<S>,
        _: &L::Image,
        walk: &mut Walk<S>,
        probes: u32,
    ) {
        let bound = block.bound;
        for _ in 0..probes {
            taps.make_room(FACES);
            let faces = Faces::of(walk.at);
            let numbers = faces.numbers();
            let on_face = faces.project(walk.at);
            let pairs = each!(axis in 2 => block.pair(level, axis, on_face[axis]));
            for face in cube::faces_in_use(numbers, block.live) {
                let mut tap = block.tap(level, pairs, walk.weight);
                tap.live = tap.live & numbers.eq(face as i32);
                if bound.seamless {
                    tap.live = tap.live & !place_across_seams(block, taps, &tap, face);
                }
                tap.weight = tap.live.select(tap.weight, 0.0);
                let image = taps.image(bound, level, face);
                taps.push::<false>(bound, &image, &tap);
            }
            walk.advance();
        }
    }
}

/// For the lanes of a seamless cube map whose texels lie on several faces, adds each texel as a tap of its own.
/// Returns those lanes.
#[inline(always)]
fn place_across_seams<'a, S: Simd, L: TapList<'a, S>>(
    block: &Placer<'a, S>,
    taps: &mut L,
    tap: &Tap<S>,
    face: usize,
) -> Mask<S> {
    let level = tap.level;
    let [columns, rows] = tap.pairs;
    let column_outside = each!(i in 2 => level.is_outside(0, columns.texels[i]));
    let row_outside = each!(i in 2 => level.is_outside(1, rows.texels[i]));
    let any_outside = column_outside[0] | row_outside[0] | column_outside[1] | row_outside[1];
    let straddling = tap.live & block.filters.is_linear() & any_outside;
    if !straddling.any() {
        return straddling;
    }
    crate::hint::cold_path();
    // Hidden from the compiler, which would otherwise do the divisions below for every probe, seamless or not.
    let weight = std::hint::black_box(tap.weight);
    let weights = Weights::new(&tap.pairs, weight).of_corners::<S>(block.near_centre);

    // At a corner of the cube only three texels meet, and they share the weight of the missing fourth.
    let missing = each!(corner in 4 => column_outside[corner % 2] & row_outside[corner / 2]);
    let mut shared = F32::splat(0.0);
    each!(corner in 4 => shared = missing[corner].select(weights[corner] / 3.0, shared));

    for (corner, missing) in missing.into_iter().enumerate() {
        let [numbers, x, y] =
            cube::across_edge(face, columns.texels[corner % 2], rows.texels[corner / 2], level.size[0]);
        let pairs = [TexelPair::single(x), TexelPair::single(y)];
        // There must still be room afterwards for the probe's own taps.
        taps.make_room(2 * FACES);
        for neighbour in cube::faces_in_use(numbers, straddling) {
            let live = straddling & !missing & numbers.eq(neighbour as i32);
            let weight = live.select(weights[corner] + shared, 0.0);
            let image = taps.image(block.bound, level, neighbour);
            taps.push::<false>(
                block.bound,
                &image,
                &Tap { level, pairs, slice: None, weight, live, any_linear: false, repeats_fractions: false },
            );
        }
    }
    straddling
}

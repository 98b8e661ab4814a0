//! Fills a fragment shader's input registers for a run of packed quads.
//!
//! Each quad of a vector may have a primitive of its own. So a primitive's values are loaded as a group of four words
//! into the lanes of its quad, and `spread` then fills every quad with the one that is wanted. The arithmetic is that of
//! the fixed-function stages, in the same order.

use bytemuck::{cast, cast_ref};

use super::quads::{PackedVector, QuadRun};
use crate::index::masked;
use crate::pipeline::fragment::batch::{Batch, SETUPS, Varying, Varyings};
use crate::pipeline::fragment::plan::Plan;
use crate::pipeline::geometry::PrimitiveType;
use crate::pipeline::input::PixelKind;
use crate::pipeline::layout::{GROUP_SIZE, Group, Side, Slot, VertexLayout};
use crate::pipeline::raster::{SAMPLE_OFFSETS, Setup, TO_PIXELS, pixels_of_block};
use crate::shader::{Executable, Register, Registers, VECTORS};
use ir::{Declarations, Input, Interpolation, InterpolationMode};
use simd::{F32, I32, Lanes, Mask, Quad, Simd, each, kernel};

pub fn fill<S: Simd>(
    executable: &Executable,
    run: &QuadRun,
    batch: &Batch,
    varyings: &[Varyings],
    plan: &Plan,
    tile: [i32; 2],
    registers: &mut Registers,
) {
    if plan.layout.varyings() > 0 {
        fill_varyings::<S>(executable, run, batch, varyings, plan, registers);
    }
    let declarations = executable.declarations();
    for &(input, register) in executable.inputs() {
        let register = registers.get_mut(register);
        if let Some((slot, interpolation)) = qualified(input, declarations, plan.layout) {
            let varyings = &varyings[slot.group.varying()];
            fill_qualified::<S>(interpolation, varyings, slot.component, run, batch, plan, register);
        }
        if is_special(input, plan) {
            fill_special::<S>(input, declarations, run, batch, plan, tile, register);
        }
    }
}

/// A group of four words for each quad.
#[inline(always)]
fn groups<S: Simd>(groups: [Quad; 4]) -> F32<S> {
    I32::from_quads(groups).as_float()
}

#[inline(always)]
fn setups<'a>(vector: &PackedVector, batch: &'a Batch) -> [&'a Setup; 4] {
    each!(i in 4 => &batch.setups[masked(vector.setups[i].into(), SETUPS)])
}

/// Where the fragments of a packed vector lie, in the tile and in their primitives.
struct Positions<S: Simd> {
    /// The x and y within the tile.
    pixels: [F32<S>; 2],
    /// As [`Setup::offsets`].
    offsets: [F32<S>; 2],
    /// As [`Setup::linear_weights`].
    linear: [F32<S>; 2],
    /// As the fields of `Gradients`.
    z: [F32<S>; 3],
    q: [F32<S>; 3],
}

impl<S: Simd> Positions<S> {
    #[inline(always)]
    fn of(vector: &PackedVector, batch: &Batch) -> Self {
        Self::moved(vector, batch, None)
    }

    /// The same, with each fragment moved from the centre of its pixel.
    #[inline(always)]
    fn moved(vector: &PackedVector, batch: &Batch, by: Option<[F32<S>; 2]>) -> Self {
        let setups = setups(vector, batch);
        let [slopes, middle, last] =
            each!(group in 3 => groups::<S>(each!(i in 4 => cast_ref::<_, [Quad; 3]>(&setups[i].gradients)[group])));
        let blocks = each!(i in 4 => pixels_of_block(&batch.blocks[vector.quads[i].block()]));
        let pixels = each!(axis in 2 => groups::<S>(each!(i in 4 => vector.quads[i].part_of(blocks[i][axis]))));
        let [x, y] = each!(axis in 2 => pixels[axis] + last.spread(2 + axis));
        let [x, y] = if let Some([right, up]) = by { [x + right, y + up] } else { [x, y] };
        Self {
            pixels,
            offsets: [x, y],
            linear: each!(i in 2 => x * slopes.spread(2 * i) + y * slopes.spread(2 * i + 1)),
            z: each!(i in 3 => middle.spread(i)),
            q: [middle.spread(3), last.spread(0), last.spread(1)],
        }
    }

    #[inline(always)]
    fn inverse_w(&self) -> F32<S> {
        let [q0, q1, q2] = self.q;
        self.linear[0] * (q1 - q0) + q0 + self.linear[1] * (q2 - q0)
    }

    /// The weights of the second and third vertex. Without perspective they are the linear ones, to the last bit.
    #[inline(always)]
    fn weights(&self) -> [F32<S>; 2] {
        let [q0, q1, q2] = each!(i in 3 => self.q[i].bits());
        let perspective = !((q0 ^ q1) | (q0 ^ q2)).eq(0);
        if !perspective.any() {
            return self.linear;
        }
        let w = self.inverse_w().recip();
        each!(i in 2 => perspective.select(self.linear[i] * self.q[i + 1] * w, self.linear[i]))
    }

    #[inline(always)]
    fn depth(&self) -> F32<S> {
        self.offsets[0] * self.z[1] + self.offsets[1] * self.z[2] + self.z[0]
    }
}

/// The components of one group that a shader reads, and their registers.
type Components = [Option<Register>; GROUP_SIZE];

/// Takes the inputs that lie in one group from the front of the list, which is sorted. Other inputs are passed over.
fn next_group(inputs: &mut &[(Input, Register)], plan: &Plan) -> Option<(Group, Components)> {
    let mut found: Option<(Group, Components)> = None;
    while let Some((&(input, register), rest)) = inputs.split_first() {
        if let Input::Varying(varying) = input {
            let slot = plan.layout.slot(varying).expect("the layout has all that the fragment shader reads");
            let (group, components) = found.get_or_insert((slot.group, [None; GROUP_SIZE]));
            if *group != slot.group {
                break;
            }
            components[slot.component] = Some(register);
        }
        *inputs = rest;
    }
    found
}

fn fill_varyings<S: Simd>(
    executable: &Executable,
    run: &QuadRun,
    batch: &Batch,
    varyings: &[Varyings],
    plan: &Plan,
    registers: &mut Registers,
) {
    kernel!(S, {
        let mut weights = [[F32::<S>::splat(0.0); 2]; VECTORS];
        for (weights, vector) in weights.iter_mut().zip(run.vectors()) {
            *weights = Positions::of(vector, batch).weights();
        }
        let mut inputs = executable.inputs();
        while let Some((group, components)) = next_group(&mut inputs, plan) {
            let varyings = &varyings[group.varying()];
            for (index, (vector, weights)) in run.vectors().iter().zip(&weights).enumerate() {
                let values = each!(i in 4 => &varyings.0[masked(vector.setups[i].into(), SETUPS)]);
                let first = groups::<S>(each!(i in 4 => cast(values[i].first)));
                let [second, third] =
                    each!(vertex in 2 => groups::<S>(each!(i in 4 => cast(values[i].differences[vertex]))));
                each!(i in 4 => if let Some(register) = components[i] {
                    let value = weights[0] * second.spread(i) + first.spread(i) + weights[1] * third.spread(i);
                    registers.get_mut(register)[masked(index, VECTORS)] = value.lanes();
                });
            }
        }
    });
}

/// The slot of an input that is not interpolated in the usual way, and how it is.
#[inline]
fn qualified(input: Input, declarations: &Declarations, layout: &VertexLayout) -> Option<(Slot, Interpolation)> {
    match input {
        Input::Varying(varying) => {
            declarations.interpolations.get(&varying).and_then(|&how| Some((layout.slot(varying)?, how)))
        }
        Input::PrimitiveId => {
            let slot = Slot { group: layout.ids?, component: VertexLayout::PRIMITIVE_ID, side: Side::Front };
            Some((slot, Interpolation { mode: Some(InterpolationMode::Flat), centroid: false }))
        }
        _ => None,
    }
}

/// Fills the register of an input that is [`qualified`], over what [`fill_varyings`] has put there.
fn fill_qualified<S: Simd>(
    Interpolation { mode, centroid }: Interpolation,
    varyings: &Varyings,
    component: usize,
    run: &QuadRun,
    batch: &Batch,
    plan: &Plan,
    register: &mut [Lanes; VECTORS],
) {
    kernel!(S, {
        for (vector, lanes) in run.vectors().iter().zip(register) {
            let values = each!(i in 4 => &varyings.0[masked(vector.setups[i].into(), SETUPS)]);
            let first = F32::<S>::splat_quads(each!(i in 4 => values[i].first[component]));
            if mode == Some(InterpolationMode::Flat) {
                // No arithmetic touches it, since it may be an integer.
                *lanes = first.lanes();
                continue;
            }
            let moved = if centroid && plan.multisample { Some(centroids::<S>(vector, batch)) } else { None };
            let positions = Positions::<S>::moved(vector, batch, moved);
            let weights =
                if mode == Some(InterpolationMode::NoPerspective) { positions.linear } else { positions.weights() };
            let [second, third] =
                each!(vertex in 2 => F32::<S>::splat_quads(each!(i in 4 => values[i].differences[vertex][component])));
            *lanes = (weights[0] * second + first + weights[1] * third).lanes();
        }
    });
}

/// The way from each pixel's centre to its first covered sample, or nothing if it has all samples or none.
#[inline(always)]
fn centroids<S: Simd>(vector: &PackedVector, batch: &Batch) -> [F32<S>; 2] {
    let covered = each!(sample in 4 => Mask::<S>::from_bits(vector.covered_in_sample(batch, sample)));
    let is_whole = covered[0] & covered[1] & covered[2] & covered[3];
    each!(axis in 2 => {
        let mut offset = F32::splat(0.0);
        each!(sample in [3, 2, 1, 0] => {
            offset = covered[sample].select(F32::splat(SAMPLE_OFFSETS[sample][axis] as f32 * TO_PIXELS), offset);
        });
        is_whole.select(F32::splat(0.0), offset)
    })
}

/// Whether an input is anything other than the interpolated value of a slot.
fn is_special(input: Input, plan: &Plan) -> bool {
    match input {
        Input::Varying(ir::Varying::FogCoord) => plan.fog_is_distance,
        Input::Varying(ir::Varying::Color(_)) => plan.pixels_of(PixelKind::Color).is_some(),
        Input::Varying(_) | Input::PrimitiveId => false,
        _ => true,
    }
}

/// Fills the register of an input that [`is_special`]. That of a varying holds the interpolated value.
fn fill_special<S: Simd>(
    input: Input,
    declarations: &Declarations,
    run: &QuadRun,
    batch: &Batch,
    plan: &Plan,
    tile: [i32; 2],
    register: &mut [Lanes; VECTORS],
) {
    let centre = if declarations.pixel_center_integer { 0.0 } else { 0.5 };
    kernel!(S, {
        for (vector, lanes) in run.vectors().iter().zip(register) {
            let positions = Positions::<S>::of(vector, batch);
            let value = match input {
                Input::FragCoord(1) if declarations.origin_upper_left => {
                    F32::splat(plan.height as f32 - 1.0 - tile[1] as f32 + centre) - positions.pixels[1]
                }
                Input::FragCoord(axis @ (0 | 1)) => {
                    positions.pixels[usize::from(axis)] + (tile[usize::from(axis)] as f32 + centre)
                }
                Input::FragCoord(2) => window_z(&positions, plan),
                Input::FragCoord(_) => positions.inverse_w(),
                Input::FrontFacing => {
                    let setups = setups(vector, batch);
                    I32::splat_quads(each!(i in 4 => if setups[i].back { 0 } else { !0 })).as_float()
                }
                Input::PointCoord(axis) if plan.primitive_type == PrimitiveType::Point => {
                    Varying::of_sprite(&plan.raster.points).at(axis.into(), positions.linear)
                }
                Input::PointCoord(_) => F32::splat(0.0),
                Input::Varying(ir::Varying::FogCoord) => F32::load(lanes).abs(),
                Input::Varying(ir::Varying::Color(component)) => pixel_color(&positions, plan, component.into()),
                _ => unreachable!("no other input is special"),
            };
            *lanes = value.lanes();
        }
    });
}

/// The depth that the fragment would be tested with.
#[inline(always)]
fn window_z<S: Simd>(positions: &Positions<S>, plan: &Plan) -> F32<S> {
    let z = match plan.pixels_of(PixelKind::Depth) {
        Some(pixels) => pixels.depth(positions.offsets),
        None => positions.depth(),
    };
    z.clamp(plan.depth_range[0], plan.depth_range[1])
}

/// One component of the colour that `glDrawPixels` gives.
#[inline(always)]
fn pixel_color<S: Simd>(positions: &Positions<S>, plan: &Plan, component: usize) -> F32<S> {
    let pixels = plan.pixels_of(PixelKind::Color).expect("only a rectangle of colours makes the colour special");
    let value = pixels.color(positions.offsets)[component];
    if plan.state.clamp_color { value.saturate() } else { value }
}

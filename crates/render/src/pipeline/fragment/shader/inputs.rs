//! Fills a fragment shader's input registers for a run of packed fragments.
//!
//! Each unit of a vector may have a primitive of its own, whose values are loaded as groups of four words. The
//! arithmetic is that of the fixed-function stages, in the same order.

use arrayvec::ArrayVec;
use bytemuck::cast_ref;

use super::packing::PackedRun;
use crate::index::masked;
use crate::pipeline::fragment::batch::{Batch, Varying, Varyings};
use crate::pipeline::fragment::flat::MOST_VARYINGS;
use crate::pipeline::fragment::plan::Plan;
use crate::pipeline::geometry::PrimitiveType;
use crate::pipeline::input::PixelKind;
use crate::pipeline::layout::{GROUP_SIZE, Side, Slot, VertexLayout};
use crate::pipeline::raster::{SAMPLE_OFFSETS, TO_PIXELS};
use crate::shader::{Executable, Register, Registers, VECTORS};
use ir::{Declarations, Input, Interpolation, InterpolationMode};
use simd::{F32, Lanes, Mask, Simd, each, kernel};

/// The components of one group that a shader reads, and their registers.
type Components = [Option<Register>; GROUP_SIZE];

/// Where the inputs of a batch's shader come from.
pub struct FragmentInputs<'a> {
    plan: &'a Plan<'a>,
    executable: &'a Executable,
    varyings: &'a [Varyings],
    /// The window position of the tile's corner.
    tile: [i32; 2],
    /// For each varying, the components that are interpolated in the usual way. It ends with the last that has any.
    usual: ArrayVec<Components, MOST_VARYINGS>,
    /// Whether any input is [`qualified`], and whether any [`is_special`].
    has_qualified: bool,
    has_special: bool,
}

impl<'a> FragmentInputs<'a> {
    #[inline(always)]
    pub fn new(plan: &'a Plan<'a>, executable: &'a Executable, varyings: &'a [Varyings], tile: [i32; 2]) -> Self {
        let mut inputs =
            Self { plan, executable, varyings, tile, usual: ArrayVec::new(), has_qualified: false, has_special: false };
        for &(input, register) in executable.inputs() {
            inputs.has_special |= is_special(input, plan);
            if qualified(input, executable.declarations(), plan.layout).is_some() {
                inputs.has_qualified = true;
            } else if let Input::Varying(varying) = input {
                let slot = plan.layout.slot(varying).expect("the layout has all that the fragment shader reads");
                while inputs.usual.len() <= slot.group.varying() {
                    inputs.usual.push([None; GROUP_SIZE]);
                }
                inputs.usual[slot.group.varying()][slot.component] = Some(register);
            }
        }
        inputs
    }

    /// Returns the live lanes of each vector.
    pub fn fill<S: Simd, const UNIT: usize>(
        &self,
        run: PackedRun<UNIT>,
        batch: &Batch,
        registers: &mut Registers,
    ) -> [u16; VECTORS] {
        let Self { plan, executable, tile, .. } = *self;
        let live = kernel!(S, {
            // This is a copy, so the compiler knows that no store changes it.
            let run = { run };
            if !self.usual.is_empty() {
                self.fill_usual::<S, UNIT>(run, batch, registers);
            }
            run.live(batch)
        });
        let declarations = executable.declarations();
        let unusual = if self.has_qualified || self.has_special { executable.inputs() } else { &[] };
        for &(input, register) in unusual {
            let register = registers.get_mut(register);
            if self.has_qualified
                && let Some((slot, interpolation)) = qualified(input, declarations, plan.layout)
            {
                let varyings = &self.varyings[slot.group.varying()];
                fill_qualified::<S, UNIT>(interpolation, varyings, slot.component, run, batch, plan, register);
            }
            if is_special(input, plan) {
                fill_special::<S, UNIT>(input, declarations, run, batch, plan, tile, register);
            }
        }
        live
    }

    #[inline(always)]
    fn fill_usual<S: Simd, const UNIT: usize>(&self, run: PackedRun<UNIT>, batch: &Batch, registers: &mut Registers) {
        let mut weights = [[F32::<S>::splat(0.0); 2]; VECTORS];
        let weights = &mut weights[..run.vectors()];
        for (vector, weights) in weights.iter_mut().enumerate() {
            *weights = Positions::of(run, vector, batch).weights();
        }
        for (&components, varyings) in self.usual.iter().zip(self.varyings) {
            for (vector, weights) in weights.iter().enumerate() {
                let first = run.of_primitives::<S>(
                    vector,
                    #[inline(always)]
                    |setup| varyings.0[setup].first,
                );
                let [second, third] = each!(vertex in 2 => {
                    run.of_primitives::<S>(vector, #[inline(always)] |setup| varyings.0[setup].differences[vertex])
                });
                each!(i in 4 => if let Some(register) = components[i] {
                    registers.get_mut(register)[vector] = (weights[0] * second[i] + first[i] + weights[1] * third[i]).lanes();
                });
            }
        }
    }
}

/// Where the fragments of a packed vector lie, in the tile and in their primitives.
struct Positions<S: Simd> {
    /// The x and y within the tile.
    pixels: [F32<S>; 2],
    /// As `Setup::offsets`.
    offsets: [F32<S>; 2],
    /// As `Setup::linear_weights`.
    linear: [F32<S>; 2],
    /// As the fields of `Gradients`.
    z: [F32<S>; 3],
    q: [F32<S>; 3],
}

impl<S: Simd> Positions<S> {
    #[inline(always)]
    fn of<const UNIT: usize>(run: PackedRun<UNIT>, vector: usize, batch: &Batch) -> Self {
        Self::moved(run, vector, batch, None)
    }

    /// The same, with each fragment moved from the centre of its pixel.
    #[inline(always)]
    fn moved<const UNIT: usize>(run: PackedRun<UNIT>, vector: usize, batch: &Batch, by: Option<[F32<S>; 2]>) -> Self {
        let [slopes, middle, last] = each!(group in 3 => run.of_primitives::<S>(
            vector,
            #[inline(always)]
            |setup| cast_ref::<_, [[f32; 4]; 3]>(&batch.setups[setup].gradients)[group],
        ));
        let pixels = run.pixels::<S>(vector);
        let [x, y] = each!(axis in 2 => pixels[axis] + last[2 + axis]);
        let [x, y] = if let Some([right, up]) = by { [x + right, y + up] } else { [x, y] };
        Self {
            pixels,
            offsets: [x, y],
            linear: each!(i in 2 => x * slopes[2 * i] + y * slopes[2 * i + 1]),
            z: each!(i in 3 => middle[i]),
            q: [middle[3], last[0], last[1]],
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

/// Fills the register of an input that is [`qualified`].
fn fill_qualified<S: Simd, const UNIT: usize>(
    Interpolation { mode, centroid }: Interpolation,
    varyings: &Varyings,
    component: usize,
    run: PackedRun<UNIT>,
    batch: &Batch,
    plan: &Plan,
    register: &mut [Lanes; VECTORS],
) {
    let component = masked(component, GROUP_SIZE);
    kernel!(S, {
        for (vector, lanes) in register[..run.vectors()].iter_mut().enumerate() {
            let [first, second, third, _] = run.of_primitives::<S>(
                vector,
                #[inline(always)]
                |setup| {
                    let Varying { first, differences } = &varyings.0[setup];
                    [first[component], differences[0][component], differences[1][component], 0.0]
                },
            );
            if mode == Some(InterpolationMode::Flat) {
                // No arithmetic touches it, since it may be an integer.
                *lanes = first.lanes();
                continue;
            }
            let moved =
                if centroid && plan.multisample { Some(centroids::<S, UNIT>(run, vector, batch)) } else { None };
            let positions = Positions::<S>::moved(run, vector, batch, moved);
            let weights =
                if mode == Some(InterpolationMode::NoPerspective) { positions.linear } else { positions.weights() };
            *lanes = (weights[0] * second + first + weights[1] * third).lanes();
        }
    });
}

/// The way from each pixel's centre to its first covered sample, or nothing if it has all samples or none.
#[inline(always)]
fn centroids<S: Simd, const UNIT: usize>(run: PackedRun<UNIT>, vector: usize, batch: &Batch) -> [F32<S>; 2] {
    let covered: [u16; 4] = std::array::from_fn(|sample| run.lanes_where(vector, batch, |block| block.lanes(sample)));
    let covered = each!(sample in 4 => Mask::<S>::from_bits(covered[sample]));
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
#[inline]
fn is_special(input: Input, plan: &Plan) -> bool {
    match input {
        Input::Varying(ir::Varying::FogCoord) => plan.fog_is_distance,
        Input::Varying(ir::Varying::Color(_)) => plan.pixels_of(PixelKind::Color).is_some(),
        Input::Varying(_) | Input::PrimitiveId => false,
        _ => true,
    }
}

/// Fills the register of an input that [`is_special`]. That of a varying holds the interpolated value.
fn fill_special<S: Simd, const UNIT: usize>(
    input: Input,
    declarations: &Declarations,
    run: PackedRun<UNIT>,
    batch: &Batch,
    plan: &Plan,
    tile: [i32; 2],
    register: &mut [Lanes; VECTORS],
) {
    let centre = if declarations.pixel_center_integer { 0.0 } else { 0.5 };
    kernel!(S, {
        for (vector, lanes) in register[..run.vectors()].iter_mut().enumerate() {
            let positions = Positions::<S>::of(run, vector, batch);
            let value = match input {
                Input::FragCoord(1) if declarations.origin_upper_left => {
                    F32::splat(plan.height as f32 - 1.0 - tile[1] as f32 + centre) - positions.pixels[1]
                }
                Input::FragCoord(axis @ (0 | 1)) => {
                    positions.pixels[usize::from(axis)] + (tile[usize::from(axis)] as f32 + centre)
                }
                Input::FragCoord(2) => window_z(&positions, plan),
                Input::FragCoord(_) => positions.inverse_w(),
                Input::FrontFacing => run.of_primitives::<S>(
                    vector,
                    #[inline(always)]
                    |setup| [f32::from_bits(if batch.setups[setup].back { 0 } else { !0 }); 4],
                )[0],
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

//! Moves a fragment shader's results from its registers to the blocks of the batch, and applies what follows from alpha.

use super::packing::PackedRun;
use crate::pipeline::fragment::alpha;
use crate::pipeline::fragment::batch::{Batch, Colors, Depths, SECOND_SOURCE, load, saturate, store, to_pixels};
use crate::pipeline::fragment::plan::Plan;
use crate::pipeline::queue::QueuedShader;
use crate::pipeline::state::DRAW_BUFFERS;
use crate::shader::{Register, Registers, VECTORS};
use ir::Output;
use simd::{F32, LANES, Lanes, SetBits, Simd, each, kernel};

/// The register of each component of a colour.
type PackedColor<'a> = [&'a [Lanes; VECTORS]; 4];

/// Stands in for the register of a component that the shader does not write.
static ZEROS: [Lanes; VECTORS] = [Lanes([0; LANES]); VECTORS];

/// Where a fragment's colours and depth come from.
pub struct FragmentResults<'a> {
    plan: &'a Plan<'a>,
    colors: [[Option<Register>; 4]; DRAW_BUFFERS],
    /// A bit for each of the colours that is wanted in each form.
    as_bytes: u32,
    as_floats: u32,
    depth: Option<Register>,
    /// Whether alpha is read or changed after the shader. Colours then wait as floats for [`Self::finish`].
    has_alpha_steps: bool,
}

impl<'a> FragmentResults<'a> {
    #[inline]
    pub fn new(plan: &'a Plan<'a>, shader: QueuedShader) -> Self {
        let mut colors = [[None; 4]; DRAW_BUFFERS];
        let mut depth = None;
        for &(output, register) in shader.executable.outputs() {
            match output {
                Output::Color(component) => colors[0][usize::from(component)] = Some(register),
                Output::SecondData(component) if plan.has_second_source => {
                    colors[SECOND_SOURCE][usize::from(component)] = Some(register);
                }
                Output::SecondData(_) => {}
                Output::Data { buffer, .. } if plan.has_second_source && buffer > 0 => {}
                Output::Data { buffer, component } => {
                    colors[usize::from(buffer)][usize::from(component)] = Some(register);
                }
                Output::Depth => depth = Some(register),
                _ => unreachable!("a fragment shader writes only colours and depth"),
            }
        }
        let has_alpha_steps = plan.alpha_test.is_some() || plan.alpha_meets_coverage();
        // The alpha of the first colour decides for all of them (ARB_draw_buffers).
        let first = u32::from(has_alpha_steps) | u32::from(plan.has_second_source) << SECOND_SOURCE;
        let colors_of = |buffers: u32| SetBits(buffers).fold(0, |colors, buffer| colors | 1 << plan.color_of(buffer));
        let float_buffers = if has_alpha_steps { plan.buffers } else { plan.float_buffers };
        let as_floats = first | colors_of(float_buffers);
        Self { plan, colors, as_bytes: colors_of(plan.buffers & !float_buffers), as_floats, depth, has_alpha_steps }
    }

    /// Takes the results of one run.
    pub fn store<S: Simd, const UNIT: usize>(
        &self,
        run: PackedRun<UNIT>,
        registers: &Registers,
        colors: &mut [Colors],
        depths: &mut Depths,
    ) {
        let color =
            |number: usize| self.colors[number].map(|register| register.map_or(&ZEROS, |own| registers.get(own)));
        for number in SetBits(self.as_bytes) {
            store_pixels::<S, UNIT>(run, color(number), &mut colors[number]);
        }
        for number in SetBits(self.as_floats) {
            let clamps = self.plan.state.clamp_color && self.plan.integer_colors >> number & 1 == 0;
            store_floats::<S, UNIT>(run, color(number), clamps, &mut colors[number]);
        }
        if let Some(register) = self.depth {
            for (vector, &packed) in registers.get(register)[..run.vectors()].iter().enumerate() {
                run.unpack(vector, packed, depths, |lanes| lanes);
            }
        }
    }

    /// Once all runs are stored: applies antialiasing, the multisample operations and the alpha test, if there are any.
    pub fn finish<S: Simd>(&self, batch: &mut Batch, colors: &mut [Colors]) {
        if !self.has_alpha_steps {
            return;
        }
        let plan = self.plan;
        for number in SetBits(self.as_floats & !u32::from(plan.integer_colors)) {
            let Colors { pixels, floats } = &mut colors[number];
            kernel!(S, {
                batch.update(
                    0,
                    #[inline(always)]
                    |index, block, setup| {
                        let mut color = load::<S>(&floats[index]);
                        color[3] = alpha::antialias(plan, block, setup, color[3]);
                        if number == 0 {
                            alpha::to_coverage(plan, block, color[3]);
                        }
                        color[3] = alpha::to_one(plan, color[3]);
                        if let (0, Some(test)) = (number, plan.alpha_test) {
                            block.keep(alpha::test(plan, test, color[3]).bits());
                        }
                        floats[index] = store(color);
                        pixels[index] = to_pixels(saturate(color)).lanes();
                    },
                );
            });
        }
    }
}

/// Colours are rounded to bytes while they are packed, so that only a quarter as much has to move.
fn store_pixels<S: Simd, const UNIT: usize>(run: PackedRun<UNIT>, color: PackedColor, colors: &mut Colors) {
    kernel!(S, {
        // These are copies, so the compiler knows that no store changes them.
        let run = { run };
        let [red, green, blue, alpha] = color;
        for vector in 0..run.vectors() {
            let lanes = [&red[vector], &green[vector], &blue[vector], &alpha[vector]];
            let pixels = to_pixels(saturate(each!(i in 4 => F32::<S>::load(lanes[i]))));
            run.unpack(vector, pixels.lanes(), &mut colors.pixels, |lanes| lanes);
        }
    });
}

fn store_floats<S: Simd, const UNIT: usize>(
    run: PackedRun<UNIT>,
    color: PackedColor,
    clamps: bool,
    colors: &mut Colors,
) {
    kernel!(S, {
        let run = { run };
        for (component, register) in color.into_iter().enumerate() {
            for (vector, lanes) in register[..run.vectors()].iter().enumerate() {
                let value = F32::<S>::load(lanes);
                let value = if clamps { value.saturate() } else { value };
                run.unpack(vector, value.lanes(), &mut colors.floats, |color| &mut color[component]);
            }
        }
    });
}

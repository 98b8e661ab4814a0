//! Moves a fragment shader's results from its registers to the blocks of the batch, and applies what follows from alpha.

use super::quads::QuadRun;
use crate::pipeline::fragment::alpha;
use crate::pipeline::fragment::batch::{Batch, Colors, Depths, SECOND_SOURCE, load, saturate, store, to_pixels};
use crate::pipeline::fragment::plan::Plan;
use crate::pipeline::queue::QueuedShader;
use crate::pipeline::runner::ShaderResult;
use crate::pipeline::state::DRAW_BUFFERS;
use crate::shader::{Register, Registers, VECTORS};
use ir::Output;
use simd::{F32, Lanes, SetBits, Simd, each, kernel};

/// Where a fragment's colours and depth come from.
pub struct FragmentResults<'a> {
    plan: &'a Plan<'a>,
    colors: [[ShaderResult; 4]; DRAW_BUFFERS],
    /// A bit for each of the colours that has an effect.
    wanted: u32,
    depth: Option<Register>,
    /// Whether alpha is read or changed after the shader. Colours then wait as floats for [`Self::finish`].
    has_alpha_steps: bool,
}

impl<'a> FragmentResults<'a> {
    #[inline]
    pub fn new(plan: &'a Plan<'a>, shader: QueuedShader) -> Self {
        let mut colors = [[ShaderResult::ZERO; 4]; DRAW_BUFFERS];
        let mut depth = None;
        for &(output, register) in shader.executable.outputs() {
            match output {
                Output::Color(component) => colors[0][usize::from(component)] = ShaderResult::Written(register),
                Output::SecondData(component) if plan.has_second_source => {
                    colors[SECOND_SOURCE][usize::from(component)] = ShaderResult::Written(register);
                }
                Output::SecondData(_) => {}
                Output::Data { buffer, .. } if plan.has_second_source && buffer > 0 => {}
                Output::Data { buffer, component } => {
                    colors[usize::from(buffer)][usize::from(component)] = ShaderResult::Written(register);
                }
                Output::Depth => depth = Some(register),
                _ => unreachable!("a fragment shader writes only colours and depth"),
            }
        }
        let has_alpha_steps = plan.alpha_test.is_some() || plan.alpha_meets_coverage();
        // The alpha of the first colour decides for all of them (ARB_draw_buffers).
        let first = u32::from(has_alpha_steps) | u32::from(plan.has_second_source) << SECOND_SOURCE;
        let wanted = SetBits(plan.buffers).fold(first, |wanted, buffer| wanted | 1 << plan.color_of(buffer));
        Self { plan, colors, wanted, depth, has_alpha_steps }
    }

    /// Takes the results of one run.
    pub fn store<S: Simd>(&self, run: &QuadRun, registers: &Registers, colors: &mut [Colors], depths: &mut Depths) {
        for number in SetBits(self.wanted) {
            if !self.has_alpha_steps {
                store_pixels::<S>(&self.colors[number], run, registers, &mut colors[number]);
            }
            if self.has_alpha_steps || self.plan.precise {
                self.store_floats::<S>(number, run, registers, &mut colors[number]);
            }
        }
        if let Some(register) = self.depth {
            run.unpack(registers.get(register), depths, |lanes| lanes);
        }
    }

    fn store_floats<S: Simd>(&self, number: usize, run: &QuadRun, registers: &Registers, colors: &mut Colors) {
        let clamps = self.plan.state.clamp_color && self.plan.integer_colors >> number & 1 == 0;
        kernel!(S, {
            let mut packed = [Lanes::default(); VECTORS];
            for (component, result) in self.colors[number].iter().enumerate() {
                for (vector, lanes) in packed[..run.vectors().len()].iter_mut().enumerate() {
                    let value = result.load::<S>(registers, vector);
                    *lanes = if clamps { value.saturate() } else { value }.lanes();
                }
                run.unpack(&packed, &mut colors.floats, |color| &mut color[component]);
            }
        });
    }

    /// Once all runs are stored: applies antialiasing, the multisample operations and the alpha test, if there are any.
    pub fn finish<S: Simd>(&self, batch: &mut Batch, colors: &mut [Colors]) {
        if !self.has_alpha_steps {
            return;
        }
        let plan = self.plan;
        for number in SetBits(self.wanted & !u32::from(plan.integer_colors)) {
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
fn store_pixels<S: Simd>(color: &[ShaderResult; 4], run: &QuadRun, registers: &Registers, colors: &mut Colors) {
    kernel!(S, {
        let mut packed = [Lanes::default(); VECTORS];
        for (vector, lanes) in packed[..run.vectors().len()].iter_mut().enumerate() {
            let color: [F32<S>; 4] = each!(i in 4 => color[i].load(registers, vector));
            *lanes = to_pixels(saturate(color)).lanes();
        }
        run.unpack(&packed, &mut colors.pixels, |lanes| lanes);
    });
}

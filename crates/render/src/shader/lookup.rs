//! Hands a shader's lookups to the sampler.

use ir::{Lod, Stage};
use simd::{LANES, Lanes, Simd};

use super::tape::LookupStep;
use super::{Register, Registers};
use crate::sampler::{Bound, Detail, SamplerScratch, ShaderLookup, sample_for_shader};

/// What a slot without a complete texture gives (section 3.11.2).
const OPAQUE_BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

/// What answers a shader's lookups.
pub trait Textures {
    /// Fills the step's targets in every quad that has a lane in `live`. A target may be an operand's register.
    fn look_up<S: Simd>(&mut self, stage: Stage, step: &LookupStep, live: &[u16], registers: &mut Registers);
}

/// The textures of a draw.
pub struct BoundTextures<'a> {
    pub bound: &'a [Bound<'a>],
    /// For each sampler slot, its place in `bound`. A slot past the end has no texture either.
    pub slots: &'a [Option<u16>],
    /// For each of `bound`, a tally that the lookups add their probes to.
    pub probes: &'a mut [u64],
    pub scratch: &'a mut SamplerScratch,
}

impl Textures for BoundTextures<'_> {
    fn look_up<S: Simd>(&mut self, stage: Stage, step: &LookupStep, live: &[u16], registers: &mut Registers) {
        let targets = step.targets.iter().enumerate().filter_map(|(component, target)| Some((component, (*target)?)));
        let Some(&Some(number)) = self.slots.get(step.lookup.sampler as usize) else {
            for (component, target) in targets {
                registers.get_mut(target).fill(Lanes([OPAQUE_BLACK[component].to_bits(); LANES]));
            }
            return;
        };

        let number = usize::from(number);
        let lookup = sampler_lookup(stage, step, live, registers);
        let texels = sample_for_shader::<S>(&self.bound[number], &lookup, self.scratch);
        self.probes[number] += texels.probes();
        for (component, target) in targets {
            texels.write::<S>(component, registers.get_mut(target));
        }
    }
}

fn sampler_lookup<'a>(stage: Stage, step: &LookupStep, live: &'a [u16], registers: &'a Registers) -> ShaderLookup<'a> {
    let vectors = |register: Register| &registers.get(register)[..];
    let axes = |operands: &[Register]| [0, 1, 2].map(|axis| operands.get(axis).map_or(&[][..], |&axis| vectors(axis)));
    let detail = match &step.lookup.lod {
        Lod::Implicit => Detail::Implicit,
        Lod::Bias(bias) => Detail::Bias(vectors(*bias)),
        Lod::Level(level) => Detail::Level(vectors(*level)),
        Lod::Gradients { x, y } => Detail::Gradients { along_x: axes(x), along_y: axes(y) },
    };
    ShaderLookup {
        live,
        coordinates: axes(&step.lookup.coordinates),
        reference: step.lookup.reference.map(vectors),
        detail,
        // A vertex may be moved by its texel, and eight bits of weight would show as steps.
        precise: stage == Stage::Vertex,
    }
}

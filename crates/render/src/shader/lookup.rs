//! Hands a shader's lookups to the sampler.

use ir::{Lod, Lookup, Query, Stage, TextureShape, Type};
use simd::{LANES, Lanes, Simd, each, kernel};

use super::registers::SharedRegisters;
use super::tape::LookupStep;
use super::{Register, Registers};
use crate::sampler::{
    Bound, Detail, DirectLookup, SamplerScratch, ShaderLookup, ShaderTexels, TexelFetch, fetch_directly, fetch_texels,
    query_lod, query_size, sample_directly, sample_for_shader,
};

/// What answers a shader's lookups.
pub trait Textures {
    /// Fills the step's targets in every quad that has a lane in `live`. No target is an operand's register.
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
    #[inline(never)]
    fn look_up<S: Simd>(&mut self, stage: Stage, step: &LookupStep, live: &[u16], registers: &mut Registers) {
        if const { S::SPARES_CODE } || self.look_up_directly::<S>(stage, step, live, registers.shared()).is_none() {
            self.look_up_generally::<S>(stage, step, live, registers);
        }
    }
}

impl BoundTextures<'_> {
    /// Returns `None` if there is no short way, or it has given up.
    #[inline(always)]
    fn look_up_directly<S: Simd>(
        &mut self,
        stage: Stage,
        step: &LookupStep,
        live: &[u16],
        registers: SharedRegisters,
    ) -> Option<()> {
        let lookup = &step.lookup;
        let number = usize::from((*self.slots.get(lookup.sampler as usize)?)?);
        let bound = &self.bound[number];
        if !bound.has_short_way(lookup.query == Query::Filtered) {
            return None;
        }
        let first = lookup.coordinates.first()?;
        let direct = DirectLookup {
            live: live.try_into().ok()?,
            coordinates: each!(axis in 3 => registers.get(*lookup.coordinates.get(axis).unwrap_or(first))),
            targets: each!(component in 4 => step.targets[component].map(|target| registers.get(target))),
            offset: lookup.offset,
            precise: is_precise(stage),
        };
        match (lookup.query, &lookup.lod) {
            (Query::Filtered, _) => self.probes[number] += sample_directly::<S>(bound, &direct, self.scratch)?,
            (Query::Texel, Lod::Level(level)) => {
                fetch_directly::<S>(bound, &direct, registers.get(*level), self.scratch)?
            }
            _ => return None,
        }
        Some(())
    }

    #[inline(never)]
    fn look_up_generally<S: Simd>(&mut self, stage: Stage, step: &LookupStep, live: &[u16], registers: &mut Registers) {
        let targets = step.targets.iter().enumerate().filter_map(|(component, target)| Some((component, (*target)?)));
        let Some(&Some(number)) = self.slots.get(step.lookup.sampler as usize) else {
            self.scratch.empty_slots_read |=
                u64::from(live.iter().any(|&lanes| lanes != 0)) << (step.lookup.sampler % u64::BITS);
            for (component, target) in targets {
                registers.get_mut(target).fill(Lanes([without_texture(&step.lookup, component); LANES]));
            }
            return;
        };

        let number = usize::from(number);
        let texels = ask::<S>(&self.bound[number], stage, &step.lookup, live, registers, self.scratch);
        self.probes[number] += texels.probes();
        kernel!(S, {
            for (component, target) in step.targets.iter().enumerate() {
                let Some(target) = *target else { continue };
                texels.write::<S>(component, registers.get_mut(target));
            }
        });
    }
}

/// A vertex may be moved by its texel, and eight bits of weight would show as steps.
#[inline(always)]
fn is_precise(stage: Stage) -> bool {
    stage != Stage::Fragment
}

/// A slot without a complete texture is opaque black (section 3.11.2), and has no size.
fn without_texture(lookup: &Lookup<Register>, component: usize) -> u32 {
    match (lookup.query, lookup.result, component) {
        (Query::Filtered | Query::Texel, Type::Float, 3) => 1.0_f32.to_bits(),
        (Query::Filtered | Query::Texel, _, 3) => 1,
        _ => 0,
    }
}

fn ask<'a, S: Simd>(
    bound: &Bound,
    stage: Stage,
    lookup: &Lookup<Register>,
    live: &[u16],
    registers: &Registers,
    scratch: &'a mut SamplerScratch,
) -> ShaderTexels<'a> {
    let vectors = |register: Register| &registers.get(register)[..];
    let axes = |operands: &[Register]| [0, 1, 2].map(|axis| operands.get(axis).map_or(&[][..], |&axis| vectors(axis)));
    let mut coordinates = axes(&lookup.coordinates);
    if lookup.shape == TextureShape::D1Array {
        // The sampler takes every layer as r.
        coordinates.swap(1, 2);
    }
    let detail = match &lookup.lod {
        Lod::Implicit => Detail::Implicit,
        Lod::Bias(bias) => Detail::Bias(vectors(*bias)),
        Lod::Level(level) => Detail::Level(vectors(*level)),
        Lod::Gradients { x, y } => Detail::Gradients { along_x: axes(x), along_y: axes(y) },
    };
    let offset = lookup.offset;
    match (lookup.query, detail) {
        (Query::Filtered, _) => {
            let reference = lookup.reference.map(vectors);
            let precise = is_precise(stage);
            sample_for_shader::<S>(
                bound,
                &ShaderLookup { live, coordinates, reference, detail, offset, precise },
                scratch,
            )
        }
        (Query::Texel, Detail::Level(level)) => {
            fetch_texels::<S>(bound, &TexelFetch { live, coordinates, level, offset }, scratch)
        }
        (Query::Size, Detail::Level(level)) => query_size::<S>(bound, live, level, scratch),
        (Query::Lod, _) => query_lod::<S>(bound, live, coordinates, scratch),
        (Query::Texel | Query::Size, _) => unreachable!("these queries name a level"),
    }
}

//! The fixed-function colour of each fragment: interpolation, texture functions, colour sum, fog and all that follows
//! from alpha (3.8.13 to 4.1.4).
//!
//! These steps share one loop, in which a colour stays in registers. As four vectors of floats for each block, a batch
//! of colours passed from loop to loop would not stay in the first-level cache.

use std::marker::PhantomData;

use super::batch::{Batch, CAPACITY, Colors, Varying, Varyings, saturate, store, to_pixels};
use super::combine::{Arguments, Product, TextureFunction};
use super::fog::PreparedFog;
use super::plan::{FixedColoring, Plan};
use super::{alpha, interpolate};
use crate::pipeline::block::{BLOCKS_IN_TILE, Block};
use crate::pipeline::input::PixelKind;
use crate::pipeline::layout::{Group, VertexLayout};
use crate::pipeline::raster::Setup;
use crate::sampler::{Compare, Texels};
use simd::{F32, I32, Lanes, Mask, Simd, each, kernel};

type Rgba<S> = [F32<S>; 4];

/// The loop is compiled for four sets of steps, so that the common ones do not pay for the tests of the rare.
trait Steps {
    /// A product with one texture of 8 bits, and nothing more.
    const ONE_TEXTURE: bool = false;
    /// Products with any textures, colour sum, fog and the alpha test.
    const COMMON: bool = false;
    /// All that [`FixedStage::has_rare_steps`] lists.
    const RARE: bool = false;
}

struct Untextured;
struct OneTexture;
struct Common;
struct All;

impl Steps for Untextured {}

impl Steps for OneTexture {
    const ONE_TEXTURE: bool = true;
}

impl Steps for Common {
    const COMMON: bool = true;
}

impl Steps for All {
    const COMMON: bool = true;
    const RARE: bool = true;
}

/// Where finished colours go.
pub enum Destination<'a> {
    Batch(&'a mut Colors),
    /// See [`Plan::overwrites`].
    Tile(&'a mut [Lanes; BLOCKS_IN_TILE]),
}

/// All that the colours of a batch are made from.
#[derive(Clone, Copy)]
pub struct FixedStage<'a> {
    pub plan: &'a Plan<'a>,
    pub coloring: &'a FixedColoring<'a>,
    pub varyings: &'a [Varyings],
    /// The lookups of the units that have a texture, in order.
    pub texels: &'a [Texels],
}

impl<'a> FixedStage<'a> {
    fn varyings_of(&self, group: Option<Group>) -> Option<&'a Varyings> {
        group.map(|group| &self.varyings[group.varying()])
    }

    fn primaries(&self) -> &'a Varyings {
        self.varyings_of(self.plan.layout.color).expect("fixed-function fragments have a colour")
    }

    fn has_rare_steps(&self) -> bool {
        self.plan.precise
            || !self.plan.state.clamp_color
            || self.plan.alpha_meets_coverage()
            || self.plan.pixel_rect().is_some()
            || self.coloring.functions.iter().flatten().any(|function| function.product.is_none())
    }

    /// The function and the results of the one lookup, if [`OneTexture`] covers all steps.
    fn one_texture(&self) -> Option<(Product, &'a [Lanes; CAPACITY])> {
        let [texels] = self.texels else { return None };
        // The colour and the coordinates, and so no secondary colour or fog.
        let is_all = self.plan.layout.varyings() == 2 && !self.plan.tests_late && !self.has_rare_steps();
        let function = self.coloring.functions[0].as_ref().filter(|function| is_all && !function.can_overflow)?;
        Some((function.product?, texels.pixels()?))
    }

    /// The results of the one lookup, if they are the finished colours: a texture that replaces, or modulates white.
    pub fn plain_texels(&self, batch: &Batch) -> Option<&'a [Lanes; CAPACITY]> {
        let (product, pixels) = self.one_texture()?;
        let setups = batch.blocks().first()?.setup()..=batch.blocks().last()?.setup();
        let opaque = self.texels[0].opaque;
        let shows = |primary: &Varying| product.shows_texel(primary.is_constant().then_some(primary.first), opaque);
        self.primaries().0[setups].iter().all(shows).then_some(pixels)
    }

    /// Colours the batch. Blocks that lose all samples stay in it.
    pub fn run<S: Simd>(&self, batch: &mut Batch, destination: Destination) {
        if self.has_rare_steps() {
            ColorLoop::<All>::new(self).run::<S>(batch, destination);
        } else if self.one_texture().is_some() {
            ColorLoop::<OneTexture>::new(self).run::<S>(batch, destination);
        } else if self.plan.layout.varyings() > 1 || self.plan.tests_late {
            ColorLoop::<Common>::new(self).run::<S>(batch, destination);
        } else {
            ColorLoop::<Untextured>::new(self).run::<S>(batch, destination);
        }
    }
}

/// The loop over a batch, with what each of its steps reads.
struct ColorLoop<'a, T: Steps> {
    plan: &'a Plan<'a>,
    primaries: &'a Varyings,
    clamps_inputs: bool,
    one_texture: Option<(Product, &'a [Lanes; CAPACITY])>,
    functions: &'a [Option<TextureFunction<'a>>],
    texels: &'a [Texels],
    secondaries: Option<&'a Varyings>,
    fog: Option<(PreparedFog, &'a Varyings)>,
    alpha_test: Option<(Compare, f32)>,
    steps: PhantomData<T>,
}

impl<'a, T: Steps> ColorLoop<'a, T> {
    #[inline(always)]
    fn new(stage: &FixedStage<'a>) -> Self {
        let FixedStage { plan, coloring, texels, .. } = *stage;
        let fog = plan.state.fog.as_ref().filter(|_| T::COMMON).zip(stage.varyings_of(plan.layout.fog_and_size));
        Self {
            plan,
            primaries: stage.primaries(),
            clamps_inputs: coloring.clamps_inputs,
            one_texture: if T::ONE_TEXTURE { stage.one_texture() } else { None },
            functions: &coloring.functions[..texels.len()],
            texels,
            secondaries: stage.varyings_of(plan.layout.secondary),
            fog: fog.map(|(fog, varyings)| (PreparedFog::new(fog, plan.state, plan.fog_is_distance), varyings)),
            alpha_test: plan.alpha_test,
            steps: PhantomData,
        }
    }

    fn run<S: Simd>(self, batch: &mut Batch, destination: Destination) {
        kernel!(S, {
            // These are copies, so the compiler knows that no store changes them.
            let this = self;
            let mut destination = destination;
            let has_weights = T::ONE_TEXTURE || (T::COMMON && !this.texels.is_empty());
            for index in 0..batch.count() {
                let mut block = batch.blocks[index];
                let setup = batch.setup(&block);
                let weights = if has_weights {
                    interpolate::kept_weights::<S>(batch, index)
                } else {
                    interpolate::weights(setup, &block)
                };
                let mut color = this.primary(&block, setup, weights);
                color = this.apply_textures(color, index);
                if T::COMMON {
                    color = this.add_secondary(color, &block, weights);
                    color = this.apply_fog(color, &block, weights);
                    color[3] = this.apply_alpha(color[3], &mut block, setup);
                    batch.blocks[index].samples = block.samples;
                }
                this.write(color, index, &block, &mut destination);
            }
        });
    }

    #[inline(always)]
    fn clamps(&self) -> bool {
        !T::RARE || self.plan.state.clamp_color
    }

    #[inline(always)]
    fn primary<S: Simd>(&self, block: &Block, setup: &Setup, weights: [F32<S>; 2]) -> Rgba<S> {
        let varying = self.primaries.of(block);
        // Under a texture the colour is often constant. Without one, the test would cost more than it saves.
        let mut color = if (T::ONE_TEXTURE || T::COMMON) && varying.is_constant() {
            each!(i in 4 => F32::splat(varying.first[i]))
        } else {
            each!(i in 4 => varying.at(i, weights))
        };
        if T::RARE
            && let Some(pixels) = self.plan.pixels_of(PixelKind::Color)
        {
            color = pixels.color(setup.offsets(block));
        }
        if self.clamps_inputs { saturate(color) } else { color }
    }

    #[inline(always)]
    fn apply_textures<S: Simd>(&self, primary: Rgba<S>, index: usize) -> Rgba<S> {
        if T::ONE_TEXTURE
            && let Some((product, pixels)) = self.one_texture
        {
            return product.apply(primary, I32::load(&pixels[index]).unpack_unorm8());
        }
        if !T::COMMON {
            return primary;
        }
        let mut color = primary;
        for (function, texels) in self.functions.iter().zip(self.texels) {
            let Some(function) = function else { continue };
            if let Some(product) = &function.product {
                color = product.apply(color, texels.color(index));
            } else if T::RARE {
                color = function.apply(&Arguments { primary, previous: color, texels: self.texels, index });
            }
            if self.clamps() && function.can_overflow {
                color = saturate(color);
            }
        }
        color
    }

    #[inline(always)]
    fn add_secondary<S: Simd>(&self, color: Rgba<S>, block: &Block, weights: [F32<S>; 2]) -> Rgba<S> {
        let Some(secondaries) = self.secondaries else { return color };
        let [red, green, blue] = each!(i in 3 => {
            let secondary = secondaries.of(block).at(i, weights);
            if self.clamps() { (color[i] + secondary.max(0.0)).min(1.0) } else { color[i] + secondary }
        });
        [red, green, blue, color[3]]
    }

    #[inline(always)]
    fn apply_fog<S: Simd>(&self, color: Rgba<S>, block: &Block, weights: [F32<S>; 2]) -> Rgba<S> {
        match &self.fog {
            Some((fog, varyings)) => fog.apply(color, varyings.of(block).at(VertexLayout::FOG, weights)),
            None => color,
        }
    }

    /// Drops the samples that alpha rules out, and returns the final alpha.
    #[inline(always)]
    fn apply_alpha<S: Simd>(&self, mut value: F32<S>, block: &mut Block, setup: &Setup) -> F32<S> {
        if T::RARE {
            value = alpha::antialias(self.plan, block, setup, value);
            alpha::to_coverage(self.plan, block, value);
            value = alpha::to_one(self.plan, value);
        }
        if let Some(test) = self.alpha_test {
            block.keep(alpha::test(self.plan, test, value).bits());
        }
        value
    }

    #[inline(always)]
    fn write<S: Simd>(&self, color: Rgba<S>, index: usize, block: &Block, destination: &mut Destination) {
        let pixels = to_pixels(if self.clamps() { color } else { saturate(color) });
        match destination {
            Destination::Batch(colors) => {
                colors.pixels[index] = pixels.lanes();
                if T::RARE && self.plan.precise {
                    colors.floats[index] = store(color);
                }
            }
            Destination::Tile(tile) => {
                let old = &mut tile[block.place()];
                *old = Mask::from_bits(block.lanes(0)).select(pixels, I32::load(old)).lanes();
            }
        }
    }
}

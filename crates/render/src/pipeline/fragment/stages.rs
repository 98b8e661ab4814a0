//! Passes a batch through the stages, in the order of the specification (3.8 to 4.1).

use super::batch::{Batch, CAPACITY, Colors, Depths, SECOND_SOURCE, Varyings};
use super::color::{Destination, FixedStage};
use super::merge_floats::Merger;
use super::plan::{Coloring, FixedColoring, Plan};
use super::scene::Scene;
use super::scratch::TileScratch;
use super::shader::ShaderStage;
use super::{depth_stencil, interpolate, masks, merge_bytes};
use crate::index::masked;
use crate::pipeline::block::Block;
use crate::pipeline::geometry::PrimitiveType;
use crate::pipeline::queue::QueuedShader;
use crate::pipeline::raster::BlockSink;
use crate::pipeline::runner::ShaderRunner;
use crate::pipeline::state::Merge;
use crate::pipeline::tally::Tally;
use crate::pipeline::tile::Tile;
use crate::sampler::{self, Blocks, SamplerScratch, Texels};
use crate::shader::Registers;
use simd::{Lanes, SetBits, Simd};

/// A full batch is coloured if this many of its blocks pass the early tests. Otherwise it takes more blocks first.
const WORTH_COLORING: usize = CAPACITY * 3 / 4;

/// A tile, and the batch that is on its way there.
pub struct Stages<'a> {
    pub scene: &'a Scene<'a>,
    pub tile: Tile<'a>,
    pub batch: &'a mut Batch,
    pub varyings: &'a mut [Varyings],
    pub tally: &'a mut Tally,
    texels: &'a mut [Texels],
    colors: &'a mut [Colors],
    sampler: Option<&'a mut SamplerScratch>,
    depths: Option<&'a mut Depths>,
    registers: &'a mut Registers,
}

/// Takes blocks into the batch, and makes room when it is full.
pub struct Feed<'a, 'b> {
    stages: &'b mut Stages<'a>,
    plan: &'b Plan<'a>,
    /// The length of the batch, which stays in a register until the feed is dropped.
    len: usize,
}

impl BlockSink for Feed<'_, '_> {
    #[inline(always)]
    fn make_room<S: Simd>(&mut self, wanted: usize) -> usize {
        if self.len + wanted > CAPACITY {
            self.stages.batch.len = self.len;
            self.stages.advance::<S>(self.plan, WORTH_COLORING);
            self.len = self.stages.batch.len;
        }
        CAPACITY - self.len
    }

    #[inline(always)]
    fn push(&mut self, place: u8, setup: usize, samples: u64) {
        // An empty block is written too, and then overwritten. That takes no branch.
        self.stages.batch.blocks[masked(self.len, CAPACITY)] = Block::new(place, setup, samples);
        self.len += usize::from(samples != 0);
    }
}

impl Drop for Feed<'_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.stages.batch.len = self.len;
    }
}

impl<'a> Stages<'a> {
    /// `position` is the tile's column and row.
    pub fn new(scene: &'a Scene<'a>, position: [u8; 2], scratch: &'a mut TileScratch) -> Self {
        let TileScratch { tally, buffers, batch, varyings, texels, colors, sampler, depths, registers } = scratch;
        let batch = batch.as_deref_mut().expect("the scratch space is prepared");
        batch.clear();
        let tile = Tile::new(scene.framebuffer, position, buffers);
        Self {
            scene,
            tile,
            batch,
            varyings,
            tally,
            texels,
            colors,
            sampler: sampler.as_deref_mut(),
            depths: depths.as_deref_mut(),
            registers,
        }
    }

    #[inline(always)]
    pub fn feed<'b>(&'b mut self, plan: &'b Plan<'a>) -> Feed<'a, 'b> {
        Feed { len: self.batch.len, stages: self, plan }
    }

    /// Draws all that is in the batch, and forgets its primitives.
    pub fn drain<S: Simd>(&mut self, plan: &Plan) {
        self.advance::<S>(plan, 1);
        self.batch.clear();
    }

    /// Tests the new blocks. If at least `least` blocks are left, draws them all.
    #[inline(never)]
    fn advance<S: Simd>(&mut self, plan: &Plan, least: usize) {
        self.test_early::<S>(plan);
        match &plan.coloring {
            Coloring::Skipped => {}
            _ if self.batch.len < least => {
                self.batch.tested = self.batch.len;
                return;
            }
            Coloring::Fixed(coloring) => self.draw_fixed::<S>(plan, coloring),
            Coloring::Shader(shader) => self.draw_shaded::<S>(plan, *shader),
        }
        self.batch.len = 0;
        self.batch.tested = 0;
    }

    #[inline(always)]
    fn test_early<S: Simd>(&mut self, plan: &Plan) {
        let start = self.batch.tested;
        masks::apply::<S>(self.batch, start, plan, self.tile.origin);
        if self.scene.queue.counts_fragments {
            let new = &self.batch.blocks()[start..];
            self.tally.fragments += new.iter().map(|block| u64::from(block.live().count_ones())).sum::<u64>();
        }
        self.tally.passed += depth_stencil::early::<S>(self.batch, start, plan, &mut self.tile);
    }

    fn draw_fixed<S: Simd>(&mut self, plan: &Plan, coloring: &FixedColoring) {
        // Every texture is looked up before any function is applied, since a function may take any of them.
        let units = self.look_up_units::<S>(plan);
        let stage = FixedStage { plan, coloring, varyings: self.varyings, texels: &self.texels[..units] };
        let plain_texels = stage.plain_texels(self.batch);
        if plain_texels.is_none() {
            if plan.overwrites {
                let buffer = self.tile.single_words(plan.buffers.trailing_zeros() as usize);
                return stage.run::<S>(self.batch, Destination::Tile(buffer));
            }
            stage.run::<S>(self.batch, Destination::Batch(&mut self.colors[0]));
        }
        if plan.tests_late {
            self.tally.passed += depth_stencil::late::<S>(self.batch, plan, None, &mut self.tile);
        }
        let Colors { pixels, floats } = &self.colors[0];
        // A fixed-function fragment has one colour, which serves as the second source too.
        let sources = Sources { pixels: plain_texels.unwrap_or(pixels), floats, second_floats: floats };
        for buffer in SetBits(plan.buffers) {
            merge::<S>(self.batch, sources, plan, &mut self.tile, buffer);
        }
    }

    #[inline(never)]
    fn draw_shaded<S: Simd>(&mut self, plan: &Plan, shader: QueuedShader) {
        const PREPARED: &str = "a queue with fragment shaders has their space prepared";
        let depths = self.depths.as_deref_mut().expect(PREPARED);
        let runner = ShaderRunner {
            queue: self.scene.queue,
            command: plan.command,
            shader,
            registers: self.registers,
            textures: self.scene.textures,
            probes: &mut self.tally.probes,
            sampler: self.sampler.as_deref_mut().expect(PREPARED),
        };
        let mut stage =
            ShaderStage { plan, tile: self.tile.origin, varyings: self.varyings, runner, colors: self.colors, depths };
        if stage.run::<S>(self.batch).is_err() {
            // The draw has passed the loop limit, and the batch has no other draw's fragments.
            return;
        }
        if plan.tests_late {
            let depths = plan.shader_gives_depth.then_some(&*depths);
            self.tally.passed += depth_stencil::late::<S>(self.batch, plan, depths, &mut self.tile);
        }
        for buffer in SetBits(plan.buffers) {
            let Colors { pixels, floats } = &self.colors[plan.color_of(buffer)];
            let second_floats = if plan.has_second_source { &self.colors[SECOND_SOURCE].floats } else { floats };
            merge::<S>(self.batch, Sources { pixels, floats, second_floats }, plan, &mut self.tile, buffer);
        }
    }

    /// Looks up the texture of each fixed-function unit that has one, and returns their number.
    fn look_up_units<S: Simd>(&mut self, plan: &Plan) -> usize {
        let units = SetBits(plan.layout.units.into());
        for (order, unit) in units.enumerate() {
            let number = usize::from(plan.command.state.units[unit].texture);
            let texture = &self.scene.textures[number];
            let varyings = &self.varyings[plan.layout.unit_group(unit).varying()];
            interpolate::coordinates::<S>(self.batch, varyings, texture, order == 0);
            let has_one_vertex = matches!(plan.primitive_type, PrimitiveType::Point | PrimitiveType::Pixels);
            let blocks = Blocks {
                coordinates: &self.batch.coordinates[..self.batch.len],
                live: &self.batch.live,
                constant: has_one_vertex && plan.sprite_units >> unit & 1 == 0,
            };
            let scratch = self.sampler.as_deref_mut().expect("a queue with textures has the sampler's space prepared");
            self.tally.probes[number] += sampler::sample::<S>(texture, blocks, scratch, &mut self.texels[order]);
        }
        units.count()
    }
}

/// The colours of a batch, in both forms.
#[derive(Clone, Copy)]
struct Sources<'a> {
    pixels: &'a [Lanes],
    floats: &'a [[Lanes; 4]],
    /// For blending with two sources.
    second_floats: &'a [[Lanes; 4]],
}

/// Blends the batch into one colour buffer, from the form of its colours that suits the buffer.
fn merge<S: Simd>(batch: &Batch, sources: Sources, plan: &Plan, tile: &mut Tile, buffer: usize) {
    let format = tile.format(buffer);
    let samples = tile.samples;
    let output = plan.outputs[buffer];
    let merge = plan.state.merge_for(output);
    let color_mask = plan.state.color_masks[usize::from(output)];
    let is_srgb = tile.encodes_srgb(buffer) && !matches!(merge, Merge::Logic(_));
    let blocks = batch.blocks();
    let buffer = &mut tile.buffers[buffer];
    if format.words() == 1 && !is_srgb && !merge.reads_second_source() {
        return merge_bytes::merge::<S>(blocks, sources.pixels, merge, color_mask, format, samples, buffer);
    }
    let merger = Merger {
        blocks,
        colors: sources.floats,
        second_colors: sources.second_floats,
        merge,
        color_mask,
        format,
        samples,
    };
    if format.words() == 1 {
        merger.merge_into_bytes::<S>(buffer, is_srgb);
    } else {
        merger.merge_into_wide::<S>(buffer);
    }
}

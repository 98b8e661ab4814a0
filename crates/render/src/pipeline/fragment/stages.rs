//! Passes a batch through the stages, in the order of the specification (3.8 to 4.1).

use std::ops::Range;

use super::batch::{Batch, CAPACITY, Colors, Depths, SECOND_SOURCE, Varyings};
use super::color::{Destination, FixedStage};
use super::merge_floats::Merger;
use super::plan::{Coloring, FixedColoring, Plan};
use super::scene::Scene;
use super::scratch::TileScratch;
use super::shader::ShaderStage;
use super::waiting::Waiting;
use super::{depth_stencil, interpolate, masks, merge_bytes, varyings};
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
use crate::shader::{LoopLimitPassed, Registers};
use simd::{Lanes, SetBits, Simd, kernel};

/// A full batch is coloured if this many of its blocks pass the early tests. Otherwise it takes more blocks first.
const WORTH_COLORING: usize = CAPACITY * 3 / 4;

/// A tile, and the batch that is on its way there.
pub struct Stages<'a> {
    pub scene: &'a Scene<'a>,
    pub tile: Tile<'a>,
    pub batch: &'a mut Batch,
    pub varyings: &'a mut [Varyings],
    pub tally: &'a mut Tally,
    pub waiting: &'a mut Waiting,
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
        let TileScratch { tally, buffers, batch, waiting, varyings, texels, colors, sampler, depths, registers } =
            scratch;
        let batch = batch.as_deref_mut().expect("the scratch space is prepared");
        batch.clear();
        let tile = Tile::new(scene.framebuffer, position, buffers);
        Self {
            scene,
            tile,
            batch,
            varyings,
            tally,
            waiting,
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
            _ if self.batch.len == 0 => {}
            _ if plan.waits => kernel!(S, self.waiting.take(self.batch, plan)),
            _ if self.batch.len < least => {
                self.batch.tested = self.batch.len;
                return;
            }
            _ => self.draw::<S>(plan),
        }
        self.batch.len = 0;
        self.batch.tested = 0;
    }

    /// Colours and merges the batch.
    #[inline]
    fn draw<S: Simd>(&mut self, plan: &Plan) {
        match &plan.coloring {
            Coloring::Skipped => {}
            Coloring::Fixed(coloring) => self.draw_fixed::<S>(plan, coloring),
            Coloring::Shader(shader) => self.draw_shaded::<S>(plan, *shader),
        }
    }

    /// Draws what is seen of the waiting fragments, from the last draw to the first. The batch is empty. `at_hand` is
    /// any plan that may spare making one.
    #[inline(never)]
    pub fn draw_waiting<S: Simd>(&mut self, at_hand: Option<&Plan>) {
        let scene = self.scene;
        let all_samples = if self.tile.samples > 1 { u64::MAX } else { u16::MAX.into() };
        let fills_tile = kernel!(S, self.waiting.fills_tile(all_samples));
        for buffer in SetBits(self.waiting.buffers) {
            if fills_tile { self.tile.open_to_replace(buffer) } else { self.tile.open::<S>(buffer, true) }
        }
        self.waiting.start_coloring();
        while let Some(command) = self.waiting.last_command() {
            let command = scene.queue.command(command);
            match at_hand.filter(|plan| plan.waits && plan.command.batch_key == command.batch_key) {
                Some(plan) => self.draw_span::<S>(plan),
                None => self.draw_span::<S>(&Plan::new(scene, command, PrimitiveType::Triangle, self.tile.origin)),
            }
            self.waiting.end_span();
        }
        self.waiting.end_coloring();
        self.batch.clear();
    }

    fn draw_span<S: Simd>(&mut self, plan: &Plan) {
        let hidden_before = plan.may_fail().then(|| *self.waiting.covered_mut());
        let visible = kernel!(S, self.waiting.pop_visible());
        for first in visible.clone().step_by(CAPACITY) {
            self.take_waiting::<S>(plan, first..visible.end.min(first + CAPACITY));
            self.draw::<S>(plan);
        }
        let (Some(hidden_before), Coloring::Shader(shader)) = (&hidden_before, &plan.coloring) else { return };
        if visible.is_empty() {
            // An endless loop is reported even if later draws hide it. One block is shaded for that alone.
            self.take_waiting::<S>(plan, self.waiting.first_of_span());
            _ = self.shade::<S>(plan, *shader);
        }
        if plan.command.has_ended() {
            // A draw that has passed the loop limit hides nothing.
            *self.waiting.covered_mut() = *hidden_before;
        }
    }

    /// Fills the batch with some of the waiting blocks.
    #[inline]
    fn take_waiting<S: Simd>(&mut self, plan: &Plan, blocks: Range<usize>) {
        let chunks = self.scene.chunks;
        kernel!(
            S,
            self.waiting.fill(
                blocks,
                self.batch,
                #[inline(always)]
                |source, setup| {
                    let vertices = &chunks[source.chunk as usize].vertices;
                    varyings::admit(plan, &source.primitive, vertices, setup, self.varyings);
                },
            )
        );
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
    fn shade<S: Simd>(&mut self, plan: &Plan, shader: QueuedShader) -> Result<(), LoopLimitPassed> {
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
        stage.run::<S>(self.batch)
    }

    fn draw_shaded<S: Simd>(&mut self, plan: &Plan, shader: QueuedShader) {
        if self.shade::<S>(plan, shader).is_err() {
            // The draw has passed the loop limit, and the batch has no other draw's fragments.
            return;
        }
        if plan.tests_late {
            let depths = self.depths.as_deref().filter(|_| plan.shader_gives_depth);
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
    let takes_floats = plan.float_buffers >> buffer & 1 != 0;
    let blocks = batch.blocks();
    let buffer = &mut tile.buffers[buffer];
    if !takes_floats {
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

//! Passes a batch through the stages, in the order of the specification (3.8 to 4.1).

use super::batch::{CAPACITY, Fragments, Texels, Varyings, WORTH_SHADING};
use super::program::Program;
use super::{Scene, Tally, color, depth_stencil, interpolate, masks, merge_bytes, merge_floats};
use crate::pipeline::geometry::Kind;
use crate::pipeline::raster::{Block, Sink};
use crate::pipeline::tile::Tile;
use crate::sampler::{self, Blocks};
use simd::{Lanes, SetBits, Simd};

pub struct Stages<'a> {
    pub scene: &'a Scene<'a>,
    pub tile: Tile<'a>,
    pub fragments: &'a mut Fragments,
    pub varyings: &'a mut [Varyings],
    pub texels: &'a mut [Texels],
    pub wide: &'a mut [[Lanes; 4]],
    pub sampler: &'a mut [sampler::SamplerScratch],
    pub tally: &'a mut Tally,
}

/// Takes blocks into the batch, and drains it when it is full.
pub struct Feed<'a, 'b> {
    stages: &'b mut Stages<'a>,
    program: &'b Program<'a>,
    /// The length of the batch, kept out of memory until the feed is dropped.
    len: usize,
}

impl Sink for Feed<'_, '_> {
    #[inline(always)]
    fn push(&mut self, place: u8, setup: usize, samples: u64) {
        self.stages.fragments.blocks[self.len % CAPACITY] = Block::new(place, setup, samples);
        self.len += usize::from(samples != 0);
    }

    #[inline(always)]
    fn make_room<S: Simd>(&mut self, wanted: usize) -> usize {
        if self.len + wanted > CAPACITY {
            self.stages.fragments.len = self.len;
            self.stages.drain::<S>(self.program, false);
            self.len = self.stages.fragments.len;
        }
        CAPACITY - self.len
    }
}

impl Drop for Feed<'_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.stages.fragments.len = self.len;
    }
}

impl<'a> Stages<'a> {
    #[inline(always)]
    pub fn feed<'b>(&'b mut self, program: &'b Program<'a>) -> Feed<'a, 'b> {
        Feed { len: self.fragments.len, stages: self, program }
    }

    /// Tests the new blocks, and shades the batch if it is still worth that, or if this is the `last` of its primitives.
    #[inline(never)]
    pub fn drain<S: Simd>(&mut self, program: &Program, last: bool) {
        let start = self.fragments.admitted;
        masks::apply::<S>(self.fragments, start, program, self.tile.origin);
        if self.scene.queue.counts_fragments {
            let new = &self.fragments.blocks[start..self.fragments.count()];
            self.tally.fragments += new.iter().map(|block| u64::from(block.live().count_ones())).sum::<u64>();
        }
        self.tally.passed += depth_stencil::early::<S>(self.fragments, start, program, &mut self.tile);
        if program.command.layout.color[0] == 0 {
            self.fragments.len = 0;
        } else if self.fragments.len >= if last { 1 } else { WORTH_SHADING } {
            self.shade::<S>(program);
            self.fragments.len = 0;
        }
        self.fragments.admitted = self.fragments.len;
        if last {
            self.fragments.setups_used = 0;
        }
    }

    fn shade<S: Simd>(&mut self, program: &Program) {
        let (command, fragments) = (program.command, &mut *self.fragments);
        let units = SetBits(command.layout.units.into());
        let texels = &mut self.texels[..units.count()];
        let first = program.varyings - texels.len();
        let (varyings, sources) = (&self.varyings[first..], &program.sources[first..]);
        // Every texture is looked up before any function is applied, since a function may take any of them.
        for (order, (unit, texels)) in units.zip(&mut *texels).enumerate() {
            let number = usize::from(command.state.units[unit].texture);
            let bound = &self.scene.textures[number];
            interpolate::coordinates::<S>(fragments, &varyings[order], bound, order == 0);
            let constant = matches!(program.kind, Kind::Point | Kind::Pixels) && !sources[order].sprite;
            let blocks =
                Blocks { coordinates: &fragments.coordinates[..fragments.count()], live: &fragments.live, constant };
            self.tally.probes[number] += sampler::sample::<S>(bound, blocks, &mut self.sampler[0], texels);
        }
        let inputs = color::Inputs { varyings: self.varyings, texels };
        let plain = color::plain_texels(fragments, &inputs, program);
        if plain.is_none() {
            if program.overwrites
                && let Some(tile) = self.tile.buffers[program.buffers.trailing_zeros() as usize].first_chunk_mut()
            {
                return color::shade::<S>(fragments, &inputs, program, color::Output::Tile(tile));
            }
            color::shade::<S>(fragments, &inputs, program, color::Output::Batch(self.wide));
        }
        if program.tests_late {
            self.tally.passed += depth_stencil::late::<S>(fragments, program, &mut self.tile);
        }
        let (blocks, samples) = (&fragments.blocks[..fragments.count()], self.tile.samples);
        for buffer in SetBits(program.buffers) {
            let (Some(format), target) = (self.scene.targets.formats[buffer], &mut self.tile.buffers[buffer]) else {
                continue;
            };
            if format.words() == 1 {
                merge_bytes::merge::<S>(
                    blocks,
                    plain.unwrap_or(&fragments.pixels),
                    program.state,
                    format,
                    samples,
                    target,
                );
            } else {
                merge_floats::merge::<S>(blocks, self.wide, program.state, format, samples, target);
            }
        }
    }
}

//! Draws one tile: rasterizes its primitives into batches of blocks, and passes each batch through the stages.
//!
//! A stage is a tight loop over the batch, so the choice of stages is paid once for some 1,000 fragments, and no
//! combination of state needs code of its own. A batch spans primitives and draws for as long as their fragments are
//! treated alike, which keeps it full on small triangles. Blocks stay in order, so they may overlap.

mod batch;
mod clear;
mod color;
mod combine;
mod depth_stencil;
mod effects;
mod interpolate;
mod masks;
mod merge_bytes;
mod merge_floats;
mod painter;
mod program;
mod stages;

use std::sync::atomic::Ordering;

use self::batch::Batch;
use self::painter::Painter;
use super::geometry::Chunk;
use super::queue::Queue;
use super::tile::{self, PLANES, Targets, Tile};
use super::{Framebuffer, OutOfMemory, Statistics, grow};
use crate::sampler::Bound;
use simd::{Lanes, Simd, Table, kernel};

/// All that the tiles of a flush share.
pub struct Scene<'a> {
    pub queue: &'a Queue,
    pub chunks: &'a [Chunk],
    /// For each of the queue's textures and pixel rectangles.
    pub textures: &'a [Bound<'a>],
    pub pixel_rects: &'a [Table<'a>],
    pub targets: &'a Targets<'a>,
}

/// A thread's working space.
#[derive(Default)]
pub struct Scratch {
    buffers: [Vec<Lanes>; PLANES],
    batch: Batch,
    tally: Tally,
}

/// What a thread has counted. It is handed on once a flush, so that threads share no counter as they draw.
#[derive(Default)]
#[repr(align(128))]
struct Tally {
    fragments: u64,
    /// For each of the queue's textures.
    probes: Vec<u64>,
    /// Samples that passed, and the version of the counter that they are for.
    passed: u64,
    counter: u16,
}

impl Tally {
    fn switch_counter(&mut self, queue: &Queue, version: u16) {
        if self.passed > 0
            && let Some(counter) = &queue.counter[self.counter]
        {
            counter.fetch_add(self.passed, Ordering::Relaxed);
        }
        (self.passed, self.counter) = (0, version);
    }
}

impl Scratch {
    /// Allocates all that drawing the queue to the framebuffer needs.
    pub fn prepare(&mut self, queue: &Queue, framebuffer: &Framebuffer) -> Result<(), OutOfMemory> {
        grow(&mut self.tally.probes, queue.textures.len())?;
        self.buffers
            .iter_mut()
            .zip(tile::buffer_lengths(framebuffer))
            .try_for_each(|(buffer, len)| grow(buffer, len))?;
        self.batch.prepare(queue.most_units)
    }

    pub fn report(&mut self, queue: &Queue, statistics: &mut Statistics) {
        self.tally.switch_counter(queue, 0);
        statistics.fragments += std::mem::take(&mut self.tally.fragments);
        for (texture, probes) in queue.textures.iter().zip(&mut self.tally.probes).filter(|(_, probes)| **probes > 0) {
            texture.count_probes(*probes);
            statistics.probes += std::mem::take(probes);
        }
    }
}

pub fn draw_tile<S: Simd>(scene: &Scene, place: [u8; 2], scratch: &mut Scratch) {
    let Scratch { buffers, batch, tally } = scratch;
    let mut painter = Painter::new(scene, Tile::new(scene.targets, place, buffers), batch, tally);
    kernel!(S, {
        for chunk in scene.chunks {
            let (mut group, mut count) = ([0; 16], 0);
            chunk.bins.visit::<S>(
                place,
                #[inline(always)]
                |number| {
                    group[count % 16] = number;
                    count += 1;
                    if count == 16 {
                        painter.paint::<S>(chunk, &group);
                        count = 0;
                    }
                },
            );
            if count > 0 {
                painter.paint::<S>(chunk, &group[..count]);
            }
        }
    });
    painter.finish::<S>();
}

//! Goes through the primitives of a tile in order, and keeps each batch to those whose fragments are treated alike.

use super::batch::SETUPS;
use super::clear::clear;
use super::plan::Plan;
use super::primitives::Run;
use super::scene::Scene;
use super::scratch::TileScratch;
use super::stages::Stages;
use crate::index::masked;
use crate::pipeline::geometry::{Chunk, Primitive, PrimitiveType};
use crate::pipeline::queue::{Command, Queue, Work};
use crate::pipeline::tile::{DEPTH, STENCIL};
use simd::{LANES, SetBits, Simd, kernel};

/// Draws the tile in this column and row.
pub fn draw_tile<S: Simd>(scene: &Scene, position: [u8; 2], scratch: &mut TileScratch) {
    let mut painter = Painter { stages: Stages::new(scene, position, scratch), plan: None };
    kernel!(S, {
        for (chunk_number, chunk) in scene.chunks.iter().enumerate() {
            // Primitives are handed on a vector's worth at a time, so that triangles can be set up together.
            let mut numbers = [0; LANES];
            let mut count = 0;
            chunk.bins.visit::<S>(
                position,
                #[inline(always)]
                |number| {
                    numbers[masked(count, LANES)] = number;
                    count += 1;
                    if count == LANES {
                        painter.paint::<S>(chunk_number, &numbers);
                        count = 0;
                    }
                },
            );
            if count > 0 {
                painter.paint::<S>(chunk_number, &numbers[..count]);
            }
        }
    });
    painter.finish::<S>();
}

/// Moves the primitives that go to one layer to the front, in order, and returns their number.
#[cold]
fn keep_layer(primitives: &mut [Primitive], chunk: &Chunk, queue: &Queue, layer: usize) -> usize {
    let mut kept = 0;
    for index in 0..primitives.len() {
        let primitive = primitives[index];
        primitives[kept] = primitive;
        kept +=
            usize::from(chunk.layer_of(&primitive, queue.command(primitive.command)).is_none_or(|own| own == layer));
    }
    kept
}

struct Painter<'a> {
    stages: Stages<'a>,
    /// That of the batch. There is none at the start, or after a clear.
    plan: Option<Plan<'a>>,
}

impl<'a> Painter<'a> {
    /// Draws up to [`LANES`] of a chunk's primitives, given by their numbers.
    #[inline(never)]
    fn paint<S: Simd>(&mut self, chunk_number: usize, numbers: &[usize]) {
        let chunk = &self.stages.scene.chunks[chunk_number];
        // They are fetched in a loop of their own, so that their cache misses overlap.
        let mut primitives = [chunk.primitives[numbers[0]]; LANES];
        primitives.iter_mut().zip(numbers).for_each(|(primitive, &number)| *primitive = chunk.primitives[number]);
        let mut count = numbers.len();
        if let Some(layer) = self.stages.scene.layer {
            count = keep_layer(&mut primitives[..count], chunk, self.stages.scene.queue, layer);
        }
        let alike = |a: &Primitive, b: &Primitive| (a.command, a.primitive_type) == (b.command, b.primitive_type);
        for primitives in primitives[..count].chunk_by(alike) {
            let command = self.stages.scene.queue.command(primitives[0].command);
            if command.has_ended() {
                continue;
            }
            self.switch::<S>(command, primitives[0].primitive_type);
            let Some(plan) = &self.plan else { continue };
            // Small triangles write a whole vector of setups, however few they are.
            if self.stages.batch.setups_used + LANES > SETUPS {
                self.stages.drain::<S>(plan);
            }
            if plan.waits && self.stages.waiting.is_full() {
                self.stages.drain::<S>(plan);
                self.stages.draw_waiting::<S>(Some(plan));
            }
            let first_setup = self.stages.batch.setups_used;
            if plan.waits {
                self.stages.waiting.expect(first_setup, primitives, chunk_number);
            }
            self.stages.batch.setups_used += primitives.len();
            Run { plan, primitives, vertices: &chunk.vertices, first_setup }.rasterize::<S>(&mut self.stages);
        }
    }

    /// Moves on to another command or type of primitive. The batch goes on if its fragments are treated the same. A
    /// clear is done here.
    #[inline(always)]
    fn switch<S: Simd>(&mut self, command: &'a Command, primitive_type: PrimitiveType) {
        let goes_on =
            |plan: &Plan| plan.command.batch_key == command.batch_key && plan.primitive_type == primitive_type;
        if !self.plan.as_ref().is_some_and(goes_on) {
            self.change_plan::<S>(command, primitive_type);
        }
    }

    #[inline(never)]
    fn change_plan<S: Simd>(&mut self, command: &'a Command, primitive_type: PrimitiveType) {
        let stages = &mut self.stages;
        let scene = stages.scene;
        if let Some(plan) = &self.plan {
            stages.drain::<S>(plan);
        }
        if let Work::Clear(state) = &command.work {
            if !stages.waiting.is_empty() && state.color_masks.as_flattened().contains(&true) {
                stages.draw_waiting::<S>(self.plan.as_ref());
            }
            self.plan = None;
            return clear::<S>(&mut stages.tile, scene.framebuffer, state, command.bounds);
        }
        let next = Plan::new(scene, command, primitive_type, stages.tile.origin);
        if stages.waiting.comes_before(&next) {
            stages.draw_waiting::<S>(self.plan.as_ref());
        }
        let plan = self.plan.insert(next);
        stages.tally.count_samples_for(scene.queue, command.state.counter);
        if !plan.waits {
            SetBits(plan.buffers).for_each(|buffer| stages.tile.open::<S>(buffer, true));
        }
        if let Some(depth) = plan.depth {
            stages.tile.open::<S>(DEPTH, depth.write);
        }
        if plan.stencil.is_some() {
            stages.tile.open::<S>(STENCIL, true);
        }
    }

    fn finish<S: Simd>(mut self) {
        if let Some(plan) = &self.plan {
            self.stages.drain::<S>(plan);
        }
        if !self.stages.waiting.is_empty() {
            self.stages.draw_waiting::<S>(self.plan.as_ref());
        }
        self.stages.tile.store::<S>();
    }
}

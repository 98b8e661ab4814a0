//! Runs commands with other state and other images, and leaves no trace of that in the renderer.

use std::mem::{replace, take};
use std::sync::atomic::Ordering;

use super::Renderer;
use crate::pipeline::queue::{Queue, ShaderVersions};
use crate::pipeline::state::{Attachment, FragmentState, Framebuffer, Lighting, RasterState, SampleCounter, Shader};
use image::OutOfMemory;
use ir::Stage;

/// The state that a trial has in place of the renderer's.
#[derive(Clone)]
pub struct Trial<'a> {
    pub raster: RasterState,
    pub fragment: FragmentState,
    pub framebuffer: Framebuffer,
    pub shaders: [Replacement<'a>; 3],
}

/// The shader of one stage in a trial. A new one has the textures of the old.
#[derive(Clone, Copy)]
pub enum Replacement<'a> {
    Kept,
    Removed,
    By(Shader<'a>),
}

const STAGES: [Stage; 3] = [Stage::Vertex, Stage::Geometry, Stage::Fragment];

pub type Commands<'a> = &'a mut dyn FnMut(&mut Renderer) -> Result<(), OutOfMemory>;

impl Renderer {
    pub(in crate::pipeline) fn queue(&self) -> &Queue {
        &self.queue
    }

    pub(in crate::pipeline) fn queue_mut(&mut self) -> &mut Queue {
        &mut self.queue
    }

    pub fn framebuffer(&self) -> &Framebuffer {
        &self.framebuffer
    }

    pub fn lighting(&self) -> Option<&Lighting> {
        self.lighting.as_ref()
    }

    fn shader_mut(&mut self, stage: Stage) -> &mut ShaderVersions {
        match stage {
            Stage::Vertex => &mut self.queue.vertex_shader,
            Stage::Geometry => &mut self.queue.geometry_shader,
            Stage::Fragment => &mut self.queue.fragment_shader,
        }
    }

    /// Runs all that is queued, sooner than the program would have it run.
    ///
    /// A lookup of an image that is being drawn to reads it as it was when the flush began. So that the time of this
    /// flush does not show, lookups go on reading that until the next [`Self::flush`].
    pub fn flush_early(&mut self) {
        let writes = !self.queue.pieces.is_empty();
        let has_snapshots = self.queue.has_snapshots || writes && self.take_snapshots().is_ok();
        self.queue.has_snapshots = has_snapshots;
        self.flush();
        self.queue.has_snapshots = has_snapshots;
    }

    fn take_snapshots(&self) -> Result<(), OutOfMemory> {
        let mut images = self.framebuffer.attachments().flatten().flat_map(Attachment::images);
        images.try_for_each(|image| image.write_parts().update_snapshot(image))
    }

    /// Runs all that is queued and then the trial. Returns the number of samples that passed its tests.
    pub(in crate::pipeline) fn try_out(&mut self, trial: &Trial, commands: Commands) -> Result<u64, OutOfMemory> {
        self.flush_early();
        let has_snapshots = self.queue.has_snapshots;
        let own_shaders = STAGES.map(|stage| match trial.shaders[stage as usize] {
            Replacement::Kept => None,
            _ => Some(take(self.shader_mut(stage))),
        });
        let raster = *self.queue.raster.current();
        let fragment = *self.queue.fragment.current();
        let framebuffer = self.framebuffer.clone();
        let counter = self.queue.counter.current().clone();
        let statistics = self.executor.statistics;
        let stipple = self.queue.stipple;
        let primitives_generated = *self.queue.primitives_generated.get_mut();
        let loop_limit_passed = *self.queue.loop_limit_passed.get_mut();
        let out_of_memory = take(&mut self.out_of_memory);

        let passed = SampleCounter::default();
        self.set_raster(&trial.raster);
        self.set_fragment(&trial.fragment);
        self.set_framebuffer(&trial.framebuffer);
        self.set_counter(Some(&passed));
        let outcome = self.replace_shaders(trial, &own_shaders).and_then(|()| commands(self));
        self.flush();

        for (stage, own) in STAGES.into_iter().zip(own_shaders) {
            own.into_iter().for_each(|own| *self.shader_mut(stage) = own);
        }
        self.set_raster(&raster);
        self.set_fragment(&fragment);
        self.set_framebuffer(&framebuffer);
        self.set_counter(counter.as_ref());
        self.executor.statistics = statistics;
        self.queue.stipple = stipple;
        self.queue.has_snapshots = has_snapshots;
        *self.queue.primitives_generated.get_mut() = primitives_generated;
        *self.queue.loop_limit_passed.get_mut() = loop_limit_passed;
        match replace(&mut self.out_of_memory, out_of_memory) {
            true => Err(OutOfMemory),
            false => outcome.map(|()| passed.load(Ordering::Relaxed)),
        }
    }

    fn replace_shaders(&mut self, trial: &Trial, own: &[Option<ShaderVersions>; 3]) -> Result<(), OutOfMemory> {
        for stage in STAGES {
            if let (Replacement::By(shader), Some(own)) = (trial.shaders[stage as usize], &own[stage as usize]) {
                self.set_shader(stage, Some(shader))?;
                self.set_shader_textures(stage, own.textures())?;
            }
        }
        Ok(())
    }
}

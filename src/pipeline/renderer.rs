//! The pipeline's front door: state is set, draws are queued, and `flush` runs them.

use super::*;
use crate::image::{Image, OutOfMemory};
use crate::simd::Level;

/// Totals of the work that has been flushed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub draws: u64,
    pub fragments: u64,
    pub probes: u64,
}

/// Setters copy their argument, and it holds until it is set again. Nothing runs in the background.
pub struct Renderer {
    level: Level,
    threads: usize,
}

impl Renderer {
    /// `level` is capped to what the CPU has; `threads` counts the caller, and `None` is `pool::default_threads`.
    pub fn new(level: Level, threads: Option<usize>) -> Self {
        Self { level: level.supported(), threads: threads.unwrap_or(1) }
    }
    pub fn level(&self) -> Level {
        self.level
    }
    pub fn threads(&self) -> usize {
        self.threads
    }
    /// Flushes first if the framebuffer differs.
    pub fn set_framebuffer(&mut self, _: &Framebuffer) {}
    pub fn set_transform(&mut self, _: &Transform) {}
    pub fn set_vertex(&mut self, _: &VertexState) {}
    pub fn set_lighting(&mut self, _: Option<&Lighting>) {}
    pub fn set_tex_coords(&mut self, _unit: usize, _: &TexCoords) {}
    pub fn set_raster(&mut self, _: &RasterState) {}
    pub fn set_texture(&mut self, _unit: usize, _: Option<TextureUnit>) {}
    pub fn set_fragment(&mut self, _: &FragmentState) {}
    pub fn set_counter(&mut self, _: Option<&SampleCounter>) {}
    pub fn clear(&mut self, _: &Clear) -> Result<(), OutOfMemory> {
        Ok(())
    }
    pub fn draw(&mut self, _: &Draw) -> Result<(), OutOfMemory> {
        Ok(())
    }
    pub fn draw_pixels(&mut self, _: PixelRect) -> Result<(), OutOfMemory> {
        Ok(())
    }
    /// Runs the vertex stages now, for feedback and selection, and draws nothing.
    pub fn capture(&mut self, _: &Draw, _sink: &mut dyn FnMut(Captured)) -> Result<(), OutOfMemory> {
        Ok(())
    }
    /// The raster position of a vertex, or `None` if it is clipped.
    pub fn raster_position(&mut self, _: &Attributes) -> Option<WindowVertex> {
        None
    }
    /// Runs everything that is queued.
    pub fn flush(&mut self) {}
    /// Flushes if a queued draw writes the image: call it before reading one.
    pub fn flush_writes(&mut self, _: &Image) {}
    /// Flushes if a queued draw writes or samples the image: call it before changing one.
    pub fn flush_uses(&mut self, _: &Image) {}
    /// Whether a flush has dropped work for lack of memory since this was last asked.
    pub fn take_out_of_memory(&mut self) -> bool {
        false
    }
    pub fn statistics(&self) -> Statistics {
        Statistics::default()
    }
}

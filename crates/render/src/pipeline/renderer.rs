//! The pipeline's front door: state is set, draws are queued, and `flush` runs them.

use std::sync::Arc;

use super::flush::Executor;
use super::geometry::{self, PIECE_VERTICES};
use super::layout::{Layout, Parts};
use super::queue::{Command, Piece, Queue, Work};
use super::vertex::{Lights, Matrices};
use super::*;
use image::{Image, Rect};
use simd::Level;
use system::FloatGuard;

/// The queue is run when it and the primitives that it will make could reach this size. The same amount of textures
/// and buffers that the program has deleted runs it too.
const QUEUE_BYTES: usize = 48 << 20;

/// Totals of the work that has been flushed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub draws: u64,
    pub fragments: u64,
    pub probes: u64,
}

/// Setters copy their argument, and it holds until it is set again. Nothing runs in the background.
pub struct Renderer {
    queue: Box<Queue>,
    executor: Executor,
    framebuffer: Framebuffer,
    lighting: Option<Lighting>,
    /// Counts the changes that matter to fragments.
    shading: u32,
    /// The parts of a vertex that were last wanted, and their layout.
    layout: (Parts, Layout),
    /// An upper estimate of the memory that the queued pieces will take once they are primitives.
    primitive_bytes: usize,
    out_of_memory: bool,
}

impl Renderer {
    /// `level` is capped to what the CPU has; `threads` counts the caller, and `None` is `pool::default_threads`.
    pub fn new(level: Level, threads: Option<usize>) -> Self {
        Self {
            queue: Box::default(),
            executor: Executor::new(level.supported(), threads),
            framebuffer: Framebuffer::default(),
            lighting: None,
            shading: 0,
            layout: (Parts::default(), Layout::new(Parts::default())),
            primitive_bytes: 0,
            out_of_memory: false,
        }
    }

    /// Has [`Statistics::fragments`] counted, which costs a little.
    #[must_use]
    pub fn counting_fragments(mut self, counts: bool) -> Self {
        self.queue.counts_fragments = counts;
        self
    }

    pub fn level(&self) -> Level {
        self.executor.level
    }

    pub fn threads(&self) -> usize {
        self.executor.threads()
    }

    /// Flushes first if the framebuffer differs.
    pub fn set_framebuffer(&mut self, framebuffer: &Framebuffer) {
        if self.framebuffer != *framebuffer {
            self.flush();
            self.framebuffer = framebuffer.clone();
            self.queue.depth_format = framebuffer.depth.as_ref().map(|depth| depth.image.format);
        }
    }

    pub fn set_transform(&mut self, transform: &Transform) {
        if self.queue.matrices.current.transform != *transform {
            self.queue.matrices.replace(Matrices::new(transform));
        }
    }

    pub fn set_vertex(&mut self, state: &VertexState) {
        let changed = self.queue.vertex.set(state);
        self.note(changed);
    }

    pub fn set_lighting(&mut self, lighting: Option<&Lighting>) {
        if self.lighting.as_ref() != lighting {
            self.lighting = lighting.copied();
            self.queue.lights.replace(lighting.map(Lights::new));
        }
    }

    pub fn set_tex_coords(&mut self, unit: usize, state: &TexCoords) {
        self.queue.tex_coords[unit].set(state);
    }

    pub fn set_raster(&mut self, state: &RasterState) {
        let changed = self.queue.raster.set(state);
        self.note(changed);
    }

    pub fn set_texture(&mut self, unit: usize, state: Option<TextureUnit>) {
        let (texture, env) = state.map_or((None, None), |state| (Some(state.texture), state.env));
        let rebound = self.queue.bound[unit].as_ref().map(Arc::as_ptr) != texture.as_ref().map(Arc::as_ptr);
        self.queue.bound[unit] = texture;
        let changed = self.queue.envs[unit].set(&env);
        self.note(changed || rebound);
    }

    pub fn set_fragment(&mut self, state: &FragmentState) {
        let changed = self.queue.fragment.set(state);
        self.note(changed);
    }

    pub fn set_counter(&mut self, counter: Option<&SampleCounter>) {
        if self.queue.counter.current.as_ref().map(Arc::as_ptr) != counter.map(Arc::as_ptr) {
            self.queue.counter.replace(counter.cloned());
            self.note(true);
        }
    }

    fn note(&mut self, fragments_change: bool) {
        self.shading = self.shading.wrapping_add(fragments_change.into());
    }

    pub fn clear(&mut self, clear: &Clear) -> Result<(), OutOfMemory> {
        self.make_room();
        let command = self.record(Work::Clear(*clear), Parts::default(), clear.scissor)?;
        self.enqueue(Piece { command, first: 0, count: 1 })
    }

    pub fn draw(&mut self, draw: &Draw) -> Result<(), OutOfMemory> {
        let Some((command, count)) = self.record_vertices(draw, self.wanted_parts(self.lighting.is_some()))? else {
            return Ok(());
        };
        self.executor.statistics.draws += 1;
        let stippled = self.queue.raster.current.lines.stipple.is_some();
        for piece in geometry::pieces(command, draw.topology, count) {
            // The stipple of a strip goes on from where the piece before left it, so that one has to run first.
            if piece.first > 0 && (stippled || self.primitive_bytes > QUEUE_BYTES) {
                self.run();
            }
            self.enqueue(piece)?;
        }
        Ok(())
    }

    pub fn draw_pixels(&mut self, rect: PixelRect) -> Result<(), OutOfMemory> {
        self.make_room();
        let work = Work::Pixels(self.queue.save_pixels(rect)?);
        // Each rectangle has an image of its own, so it shares a batch with no other command.
        self.note(true);
        let command = self.record(work, self.wanted_parts(false), self.queue.raster.current.scissor)?;
        self.executor.statistics.draws += 1;
        self.enqueue(Piece { command, first: 0, count: 1 })
    }

    /// Runs the vertex stages now, for feedback and selection, and draws nothing.
    pub fn capture(&mut self, draw: &Draw, sink: &mut dyn FnMut(Captured)) -> Result<(), OutOfMemory> {
        let two_sided = self.lighting.is_some_and(|lighting| lighting.two_sided);
        let everything = Parts { color: true, secondary: true, two_sided, scalars: true, units: !0 };
        let Some((command, count)) = self.record_vertices(draw, everything)? else { return Ok(()) };
        let _floats = FloatGuard::new();
        geometry::pieces(command, draw.topology, count)
            .try_for_each(|piece| self.executor.capture(&self.queue, piece, sink))
    }

    /// The raster position of a vertex, or `None` if it is clipped.
    pub fn raster_position(&mut self, current: &Attributes) -> Option<WindowVertex> {
        let point =
            Draw { topology: Topology::Points, count: 1, indices: Indices::From(0), data: &[], arrays: &[], current };
        let mut position = None;
        let result = self.capture(&point, &mut |captured| {
            if let Captured::Point(vertex) = captured {
                position = Some(*vertex);
            }
        });
        self.out_of_memory |= result.is_err();
        position
    }

    /// What fragments will read of a vertex. Where colour has no effect, as in a shadow map, that is only the position.
    fn wanted_parts(&self, lit: bool) -> Parts {
        let (fragment, points) = (&self.queue.fragment.current, &self.queue.raster.current.points);
        let writes = fragment.color_mask != [false; 4] && self.framebuffer.colors.iter().any(Option::is_some);
        let color = writes || fragment.alpha_test.is_some() || fragment.alpha_to_coverage;
        let lighting = self.lighting.as_ref().filter(|_| lit);
        let bound = self.queue.bound.iter().enumerate();
        Parts {
            color,
            secondary: writes && fragment.color_sum && lighting.is_none_or(|lighting| lighting.separate_specular),
            two_sided: lighting.is_some_and(|lighting| lighting.two_sided),
            scalars: (writes && fragment.fog.is_some()) || points.is_attenuated(),
            units: bound.fold(0, |units, (unit, texture)| units | u8::from(color && texture.is_some()) << unit),
        }
    }

    /// Returns the command and its number of vertices, unless it has no whole primitive.
    fn record_vertices(&mut self, draw: &Draw, parts: Parts) -> Result<Option<(u16, usize)>, OutOfMemory> {
        let count = geometry::whole_primitives(draw.topology, draw.count);
        if count == 0 {
            return Ok(None);
        }
        self.make_room();
        // As bytes, which is faster than as floats.
        if bytemuck::bytes_of(&self.queue.current.current) != bytemuck::bytes_of(draw.current) {
            self.queue.current.replace(*draw.current);
        }
        let vertices = self.queue.save_vertices(draw, count)?;
        Ok(Some((self.record(Work::Vertices(vertices), parts, self.queue.raster.current.scissor)?, count)))
    }

    fn record(&mut self, work: Work, parts: Parts, scissor: Option<Rect>) -> Result<u16, OutOfMemory> {
        if self.layout.0 != parts {
            self.layout = (parts, Layout::new(parts));
            self.note(true);
        }
        let whole = Rect::new(0, 0, self.framebuffer.width as i32, self.framebuffer.height as i32);
        let command = Command {
            work,
            state: self.queue.save_state(parts.units)?,
            layout: self.layout.1,
            shading: self.shading,
            bounds: scissor.map_or(whole, |scissor| scissor.intersect(whole)),
        };
        try_push(&mut self.queue.commands, command)?;
        self.queue.bytes += size_of::<Command>();
        Ok((self.queue.commands.len() - 1) as u16)
    }

    fn enqueue(&mut self, piece: Piece) -> Result<(), OutOfMemory> {
        debug_assert!(piece.count <= PIECE_VERTICES + 2);
        let command = &self.queue.commands[usize::from(piece.command)];
        if command.bounds.is_empty() {
            return Ok(());
        }
        self.primitive_bytes += geometry::estimate_bytes(command, piece);
        try_push(&mut self.queue.pieces, piece)
    }

    fn make_room(&mut self) {
        let queue = &mut self.queue;
        let full = queue.is_crowded() || queue.bytes + self.primitive_bytes > QUEUE_BYTES;
        if full || (queue.newly_held > QUEUE_BYTES && queue.abandoned_bytes() > QUEUE_BYTES / 2) {
            self.flush();
        }
    }

    /// Runs the queued pieces, and keeps their commands.
    fn run(&mut self) {
        if !self.queue.pieces.is_empty() {
            let _floats = FloatGuard::new();
            self.out_of_memory |= self.executor.run(&mut self.queue, &self.framebuffer).is_err();
            self.queue.pieces.clear();
        }
        self.primitive_bytes = 0;
    }

    /// Runs everything that is queued.
    pub fn flush(&mut self) {
        if !self.queue.commands.is_empty() {
            self.run();
            self.queue.reset(2 * QUEUE_BYTES);
            self.executor.trim(2 * QUEUE_BYTES);
        }
    }

    /// Flushes if a queued draw writes the image: call it before reading one.
    pub fn flush_writes(&mut self, image: &Image) {
        if self.framebuffer.attachments().flatten().any(|target| std::ptr::eq(&*target.image, image)) {
            self.flush();
        }
    }

    /// Flushes if a queued draw writes or samples the image: call it before changing one.
    pub fn flush_uses(&mut self, image: &Image) {
        if self.queue.sources().any(|source| std::ptr::eq(source, image)) {
            self.flush();
        }
        self.flush_writes(image);
    }

    /// Whether a flush has dropped work for lack of memory since this was last asked.
    pub fn take_out_of_memory(&mut self) -> bool {
        std::mem::take(&mut self.out_of_memory)
    }

    pub fn statistics(&self) -> Statistics {
        self.executor.statistics
    }
}

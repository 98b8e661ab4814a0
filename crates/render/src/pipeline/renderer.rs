//! The pipeline's front door: state is set, draws are queued, and `flush` runs them.

pub(super) mod trial;

use std::sync::Arc;

use super::flush::Executor;
use super::geometry::{self, Destination};
use super::input::{Attributes, Captured, CapturedParts, Draw, Indices, PixelRect, Recorded, Topology, WindowVertex};
use super::layout::{Parts, VertexLayout};
use super::memory::try_push;
use super::needs::{self, VertexSource};
use super::pieces::{for_each_piece, runs};
use super::prepared::{Matrices, PreparedLighting};
use super::queue::{Command, Needs, Piece, Queue, StateVersions, Work};
use super::state::{
    Attachment, Clear, FragmentState, Framebuffer, Lighting, RasterState, SampleCounter, Shader, TexCoords,
    TextureUnit, Transform, VertexState,
};
use super::tally::Statistics;
use crate::sampler::Texture;
use image::{Image, OutOfMemory, Rect};
use ir::Stage;
use simd::Level;

/// The queue is run when it and the primitives that it will make could reach this size.
const QUEUE_BYTES: usize = 48 << 20;
/// It is also run when it is found to keep more than this alive, of objects that the program has let go of. Up to as much
/// again can be added before it next looks.
const ABANDONED_BYTES: usize = QUEUE_BYTES / 2;

/// The last shader that a vertex goes through.
enum LastStage {
    /// The raster position passes by a geometry shader.
    Vertex,
    Any,
}

/// Setters copy their argument, and it holds until it is set again. Nothing runs in the background.
pub struct Renderer {
    queue: Box<Queue>,
    executor: Executor,
    framebuffer: Framebuffer,
    lighting: Option<Lighting>,
    /// Counts the changes that matter to fragments; see [`Command::batch_key`].
    batch_key: u32,
    /// The parts of a vertex that were last wanted, and their layout.
    parts: Parts,
    layout: VertexLayout,
    /// An upper estimate of the memory that the queued pieces will take once they are primitives.
    primitive_bytes: usize,
    out_of_memory: bool,
    flushes: u64,
}

/// Making a renderer, and asking it.
impl Renderer {
    /// `level` is capped to what the CPU has; `threads` counts the caller, and `None` is `pool::default_threads`.
    pub fn new(level: Level, threads: Option<usize>) -> Self {
        Self {
            queue: Box::default(),
            executor: Executor::new(level.supported(), threads),
            framebuffer: Framebuffer::default(),
            lighting: None,
            batch_key: 0,
            parts: Parts::default(),
            layout: VertexLayout::new(Parts::default()),
            primitive_bytes: 0,
            out_of_memory: false,
            flushes: 0,
        }
        .with_loop_limit(u32::MAX)
        .with_jit(crate::JitSettings::default())
    }

    /// Chooses when shaders become machine code, and for which level. That is capped to the renderer's own.
    #[must_use]
    pub fn with_jit(mut self, settings: crate::JitSettings) -> Self {
        self.queue.jit = crate::JitSettings { level: settings.level.min(self.level()), ..settings };
        self
    }

    /// Limits the rounds that one invocation of a shader may go, in all its loops together. The first to pass the limit
    /// ends its draw.
    #[must_use]
    pub fn with_loop_limit(mut self, limit: u32) -> Self {
        self.queue.loop_limit = limit;
        self
    }

    /// Has the statistics count fragments, which costs a little.
    #[must_use]
    pub fn counting_fragments(mut self, counts: bool) -> Self {
        self.queue.counts_fragments = counts;
        self
    }

    pub fn level(&self) -> Level {
        self.executor.level
    }

    /// What work on images may use, by this renderer's settings.
    pub fn workers(&self) -> image::Workers {
        self.executor.workers()
    }

    /// Whether a flush has dropped work for lack of memory since this was last asked.
    pub fn take_out_of_memory(&mut self) -> bool {
        std::mem::take(&mut self.out_of_memory)
    }

    /// Whether a draw has been ended by the loop limit since this was last asked.
    pub fn take_loop_limit_passed(&mut self) -> bool {
        std::mem::take(self.queue.loop_limit_passed.get_mut())
    }

    /// The points, lines and triangles that all draws so far have made, before clipping.
    pub fn primitives_generated(&mut self) -> u64 {
        // Those of a geometry shader are counted as it runs.
        if self.queue.commands.iter().any(|command| command.state.geometry_shader.is_some()) {
            self.flush();
        }
        *self.queue.primitives_generated.get_mut()
    }

    /// How often the queue has been emptied.
    pub fn flushes(&self) -> u64 {
        self.flushes
    }

    /// The one colour buffer and the pixels of it that may be written, if it holds bytes, and a fragment of a rectangle
    /// of colours would do nothing but replace its pixel there.
    pub fn plain_color_target(&self) -> Option<(&Attachment, Rect)> {
        let target = needs::plain_color_target(&self.queue, &self.framebuffer)?;
        Some((target, self.bounds(self.queue.raster.current().scissor)))
    }

    pub fn statistics(&self) -> Statistics {
        self.executor.statistics
    }
}

/// Setting state.
impl Renderer {
    /// Flushes first if the framebuffer differs.
    pub fn set_framebuffer(&mut self, framebuffer: &Framebuffer) {
        if self.framebuffer != *framebuffer {
            self.flush();
            self.framebuffer = framebuffer.clone();
            self.queue.height = framebuffer.height;
            self.queue.depth_format = framebuffer.depth.as_ref().map(|depth| depth.image.format);
        }
    }

    /// Sets the shader of one stage, with the present values of its uniforms. `None` is fixed function.
    pub fn set_shader(&mut self, stage: Stage, shader: Option<Shader>) -> Result<(), OutOfMemory> {
        let fragments_differ = match stage {
            Stage::Vertex => {
                let was_shader = self.queue.vertex_shader.current().is_some();
                self.queue.vertex_shader.set(shader)?;
                // Only the meaning of the fog coordinate tells fragments which kind of stage made their vertices.
                was_shader != shader.is_some()
            }
            Stage::Geometry => self.queue.geometry_shader.set(shader).map(|_| false)?,
            Stage::Fragment => self.queue.fragment_shader.set(shader)?,
        };
        self.end_batch_if(fragments_differ);
        Ok(())
    }

    /// Sets the textures of one stage's shaders, by sampler slot. A slot without one reads as (0, 0, 0, 1).
    pub fn set_shader_textures(&mut self, stage: Stage, textures: &[Option<Arc<Texture>>]) -> Result<(), OutOfMemory> {
        let changed = match stage {
            Stage::Vertex => self.queue.vertex_shader.set_textures(textures),
            Stage::Geometry => self.queue.geometry_shader.set_textures(textures),
            Stage::Fragment => self.queue.fragment_shader.set_textures(textures),
        };
        // A failure leaves no textures, which is a change too.
        self.end_batch_if(stage == Stage::Fragment && !matches!(changed, Ok(false)));
        changed.map(drop)
    }

    /// A bit for each attribute that the vertex shader reads, if there is one.
    pub fn shader_attributes(&self) -> Option<u64> {
        self.queue.vertex_shader.current().map(|(_, interface)| interface.attributes)
    }

    pub fn set_transform(&mut self, transform: &Transform) {
        if self.queue.matrices.current().transform != *transform {
            self.queue.matrices.replace(Matrices::new(transform));
        }
    }

    pub fn set_vertex(&mut self, state: &VertexState) {
        let changed = self.queue.vertex.set(state);
        self.end_batch_if(changed);
    }

    pub fn set_lighting(&mut self, lighting: Option<&Lighting>) {
        if self.lighting.as_ref() != lighting {
            self.lighting = lighting.copied();
            self.queue.lighting.replace(lighting.map(PreparedLighting::new));
        }
    }

    pub fn set_tex_coords(&mut self, unit: usize, state: &TexCoords) {
        self.queue.tex_coords[unit].set(state);
    }

    pub fn set_raster(&mut self, state: &RasterState) {
        let changed = self.queue.raster.set(state);
        self.end_batch_if(changed);
    }

    /// Sets the texture of a fixed-function unit.
    pub fn set_texture(&mut self, unit: usize, state: Option<TextureUnit>) {
        let env = state.as_ref().and_then(|state| state.env);
        let texture = state.map(|state| state.texture);
        let rebound = self.queue.unit_textures[unit].as_ref().map(Arc::as_ptr) != texture.as_ref().map(Arc::as_ptr);
        self.queue.unit_textures[unit] = texture;
        let changed = self.queue.envs[unit].set(&env);
        self.end_batch_if(changed || rebound);
    }

    pub fn set_fragment(&mut self, state: &FragmentState) {
        let changed = self.queue.fragment.set(state);
        self.end_batch_if(changed);
    }

    pub fn set_counter(&mut self, counter: Option<&SampleCounter>) {
        let changed = self.queue.counter.current().as_ref().map(Arc::as_ptr) != counter.map(Arc::as_ptr);
        if changed {
            self.queue.counter.replace(counter.cloned());
        }
        self.end_batch_if(changed);
    }

    /// Keeps the fragments of later commands out of the batches of earlier ones.
    fn end_batch_if(&mut self, fragments_differ: bool) {
        self.batch_key = self.batch_key.wrapping_add(fragments_differ.into());
    }
}

/// Recording commands.
impl Renderer {
    pub fn clear(&mut self, clear: &Clear) -> Result<(), OutOfMemory> {
        self.make_room();
        let command = self.record(Work::Clear(*clear), &Needs::default(), clear.scissor)?;
        super::hidden::drop_pieces_under(&mut self.queue, &self.framebuffer, command);
        self.enqueue(Piece::whole(command))
    }

    pub fn draw(&mut self, draw: &Draw) -> Result<(), OutOfMemory> {
        let raster = self.queue.raster.current();
        let is_hidden = raster.discard || self.bounds(raster.scissor).is_empty();
        if !matches!(self.vertex_source(), VertexSource::Geometry(_)) {
            let primitives: usize = runs(draw).map(|run| draw.topology.basic_primitives(run.len())).sum();
            let generated = self.queue.primitives_generated.get_mut();
            *generated = generated.wrapping_add(primitives as u64 * u64::from(draw.instances));
        } else if is_hidden {
            return self.run_at_once(draw, CapturedParts::Position, Destination::Counted, LastStage::Any);
        }
        if is_hidden || runs(draw).next().is_none() {
            return Ok(());
        }
        let needs = needs::for_drawing(&self.queue, &self.framebuffer, self.vertex_source());
        let state = self.save_state_of_draw(draw, &needs)?;
        self.executor.statistics.draws += 1;
        if let Some(added) = self.queue.join(draw, &state, self.batch_key)? {
            self.primitive_bytes += geometry::estimate_bytes(self.queue.command(added.command), added);
            return Ok(());
        }
        let command = self.push_draw(draw, &needs, state)?;
        let stippled = self.queue.raster.current().lines.stipple.is_some();
        for_each_piece(draw, command, self.queue.command(command).growth(), |piece| {
            // The stipple of a strip goes on from where the piece before left it, so that one has to run first.
            if (piece.first > 0 && stippled) || self.primitive_bytes > QUEUE_BYTES {
                self.run_pieces();
            }
            self.enqueue(piece)
        })
    }

    pub fn draw_pixels(&mut self, rect: PixelRect) -> Result<(), OutOfMemory> {
        if self.queue.raster.current().discard {
            return Ok(());
        }
        self.make_room();
        let work = Work::Pixels(self.queue.save_pixels(rect)?);
        // Each rectangle has an image of its own, so it shares a batch with no other command.
        self.end_batch_if(true);
        let needs = needs::for_drawing(&self.queue, &self.framebuffer, VertexSource::RasterPosition);
        let command = self.record(work, &needs, self.queue.raster.current().scissor)?;
        self.executor.statistics.draws += 1;
        self.enqueue(Piece::whole(command))
    }

    /// Draws, and first hands `sink` its points, lines or triangles before they are clipped, some whole ones at a time:
    /// for each of their vertices, a word for each recorded output. There must be a vertex shader.
    pub fn draw_with_feedback(
        &mut self,
        draw: &Draw,
        recorded: Recorded,
        sink: &mut dyn FnMut(&[u32]),
    ) -> Result<(), OutOfMemory> {
        assert!(self.queue.vertex_shader.current().is_some(), "transform feedback needs a vertex shader");
        if let Some(command) = self.record_at_once(draw, CapturedParts::Position, LastStage::Any)? {
            self.executor.record(&self.queue, draw, command, recorded, sink)?;
        }
        self.draw(draw)
    }

    /// Makes the draw's primitives at once, for feedback and selection, and draws nothing.
    pub fn capture(
        &mut self,
        draw: &Draw,
        parts: CapturedParts,
        sink: &mut dyn FnMut(Captured),
    ) -> Result<(), OutOfMemory> {
        self.run_at_once(draw, parts, Destination::Captured(sink), LastStage::Any)
    }

    /// Runs the stages before rasterization on this thread.
    fn run_at_once(
        &mut self,
        draw: &Draw,
        parts: CapturedParts,
        destination: Destination,
        last_stage: LastStage,
    ) -> Result<(), OutOfMemory> {
        let Some(command) = self.record_at_once(draw, parts, last_stage)? else { return Ok(()) };
        self.executor.capture(&self.queue, draw, command, destination)
    }

    /// Records a draw whose vertices are about to be shaded. Returns its command, unless it has no primitives.
    fn record_at_once(
        &mut self,
        draw: &Draw,
        parts: CapturedParts,
        last_stage: LastStage,
    ) -> Result<Option<u16>, OutOfMemory> {
        if runs(draw).next().is_none() {
            return Ok(None);
        }
        if self.queue.looks_up_before_clipping() {
            // Queued draws may have yet to write its textures.
            self.flush();
        }
        let source = match last_stage {
            LastStage::Vertex => VertexSource::of_vertex(&self.queue, self.lighting.as_ref()),
            LastStage::Any => self.vertex_source(),
        };
        let needs = needs::for_capture(&self.queue, source, parts);
        let state = self.save_state_of_draw(draw, &needs)?;
        self.push_draw(draw, &needs, state).map(Some)
    }

    /// The raster position of a vertex, or `None` if it is clipped.
    pub fn raster_position(&mut self, current: &Attributes) -> Option<WindowVertex> {
        let point = Draw {
            topology: Topology::Points,
            count: 1,
            indices: Indices::From(0),
            base_vertex: 0,
            restart: None,
            instances: 1,
            data: &[],
            arrays: &[],
            current,
        };
        let mut position = None;
        let mut keep = |captured: Captured| {
            if let Captured::Point(vertex) = captured {
                position = Some(*vertex);
            }
        };
        let result = self.run_at_once(&point, CapturedParts::All, Destination::Captured(&mut keep), LastStage::Vertex);
        self.out_of_memory |= result.is_err();
        position
    }

    fn vertex_source(&self) -> VertexSource<'_> {
        VertexSource::of_draw(&self.queue, self.lighting.as_ref())
    }

    fn save_state_of_draw(&mut self, draw: &Draw, needs: &Needs) -> Result<StateVersions, OutOfMemory> {
        self.make_room();
        self.queue.current.set(draw.current, needs.vertex_shader, self.lighting.is_some());
        self.save_state(needs)
    }

    /// Returns the command's number.
    fn push_draw(&mut self, draw: &Draw, needs: &Needs, state: StateVersions) -> Result<u16, OutOfMemory> {
        let geometry = self.queue.geometry_shader.current().filter(|_| needs.geometry_shader);
        let growth = geometry.map_or(1, |(executable, _)| geometry::growth(executable, draw.topology));
        let work = Work::Draw(self.queue.save_draw(draw, growth)?);
        self.push(work, state, self.queue.raster.current().scissor)
    }

    fn record(&mut self, work: Work, needs: &Needs, scissor: Option<Rect>) -> Result<u16, OutOfMemory> {
        let state = self.save_state(needs)?;
        self.push(work, state, scissor)
    }

    /// Also settles the layout and the batch of the command that will have this state.
    fn save_state(&mut self, needs: &Needs) -> Result<StateVersions, OutOfMemory> {
        if self.parts != needs.parts {
            self.parts = needs.parts;
            self.layout = VertexLayout::new(needs.parts);
            self.end_batch_if(true);
        }
        if needs.fragment_shader {
            // A batch that passes the loop limit ends one draw, so it must not hold the fragments of another.
            self.end_batch_if(
                self.queue.fragment_shader.current().is_some_and(|(executable, _)| executable.has_loops()),
            );
        }
        self.queue.save_state(needs)
    }

    #[inline]
    fn push(&mut self, work: Work, state: StateVersions, scissor: Option<Rect>) -> Result<u16, OutOfMemory> {
        self.queue.push(Command::new(work, state, self.layout, self.batch_key, self.bounds(scissor)))
    }

    /// The framebuffer within a scissor.
    fn bounds(&self, scissor: Option<Rect>) -> Rect {
        let whole = Rect::new(0, 0, self.framebuffer.width as i32, self.framebuffer.height as i32);
        scissor.map_or(whole, |scissor| scissor.intersect(whole))
    }

    fn enqueue(&mut self, piece: Piece) -> Result<(), OutOfMemory> {
        let command = self.queue.command(piece.command);
        if command.bounds.is_empty() || command.has_ended() {
            return Ok(());
        }
        self.primitive_bytes += geometry::estimate_bytes(command, piece);
        try_push(&mut self.queue.pieces, piece)
    }
}

/// Running the queue.
impl Renderer {
    /// Runs everything that is queued.
    pub fn flush(&mut self) {
        if !self.queue.commands.is_empty() {
            self.run_pieces();
            self.flushes += 1;
            self.queue.reset(2 * QUEUE_BYTES);
            self.executor.trim(2 * QUEUE_BYTES);
        }
        self.queue.has_snapshots = false;
    }

    /// Flushes if a queued draw writes the image: call it before reading one.
    pub fn flush_writes(&mut self, image: &Image) {
        if self
            .framebuffer
            .attachments()
            .flatten()
            .flat_map(Attachment::images)
            .any(|written| std::ptr::eq(&**written, image))
        {
            self.flush();
        }
    }

    /// Flushes if a queued draw writes or reads the image: call it before changing one.
    pub fn flush_uses(&mut self, image: &Image) {
        if self.queue.images_read().any(|read| std::ptr::eq(read, image)) {
            self.flush();
        }
        self.flush_writes(image);
    }

    /// Notes that the program has let go of a buffer's store, a texture or a list, which queued draws may still hold. If
    /// they hold too much of that, they are run.
    pub fn note_released(&mut self) {
        if self.queue.note_released() && self.queue.abandoned_bytes() > ABANDONED_BYTES {
            self.flush();
        }
    }

    fn make_room(&mut self) {
        let queue = &mut self.queue;
        let is_full = queue.is_crowded() || queue.bytes + self.primitive_bytes > QUEUE_BYTES;
        if is_full || (queue.unchecked_bytes > ABANDONED_BYTES && queue.abandoned_bytes() > ABANDONED_BYTES) {
            self.flush();
        }
    }

    /// Runs the queued pieces, and keeps their commands.
    fn run_pieces(&mut self) {
        if !self.queue.pieces.is_empty() {
            match self.executor.run(&self.queue, &self.framebuffer) {
                Ok(stipple) => self.queue.stipple = stipple,
                Err(OutOfMemory) => self.out_of_memory = true,
            }
            self.queue.pieces.clear();
        }
        self.primitive_bytes = 0;
    }
}

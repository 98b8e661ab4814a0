//! Recorded commands, with the state and the objects that they refer to. It is reused from flush to flush.

mod command;
mod current;
mod held;
mod join;
mod shaders;
mod versions;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

pub use self::command::{Command, Needs, Piece, QueuedDraw, StateVersions, Work};
use self::current::CurrentValues;
use self::held::Held;
pub use self::shaders::QueuedShader;
pub use self::shaders::ShaderVersions;
pub use self::versions::Version;
use self::versions::{Versions, last_number};
use super::input::{Array, Data, Draw, Indices, PixelRect};
use super::memory::try_push;
use super::prepared::{Matrices, PreparedLighting};
use super::state::{FragmentState, RasterState, SampleCounter, TEXTURE_UNITS, TexCoords, TexEnv, VertexState};
use crate::sampler::{LookupLog, Texture};
use image::{BufferBytes, Format, Image, OutOfMemory};
use simd::SetBits;

/// Commands, versions and textures are numbered with 16 bits. These leave room for all that one more command adds.
const MOST_COMMANDS: usize = 1 << 15;
const MOST_TEXTURES: usize = 1 << 11;

/// Follows each range of copied data. An attribute is fetched as four whole words, and this lets the last vertex be read
/// like any other.
const PADDING: [u8; 16] = [0; 16];

/// Where a draw's vertices or indices are.
enum Stored {
    /// A range of [`Queue::copied`].
    Copied(Range<usize>),
    /// A number in [`Queue::buffers`].
    Shared(usize),
}

#[derive(Default)]
pub struct Queue {
    pub matrices: Versions<Matrices>,
    pub vertex: Versions<VertexState>,
    pub lighting: Versions<Option<PreparedLighting>>,
    pub current: CurrentValues,
    pub tex_coords: [Versions<TexCoords>; TEXTURE_UNITS],
    pub raster: Versions<RasterState>,
    pub fragment: Versions<FragmentState>,
    pub counter: Versions<Option<SampleCounter>>,
    pub envs: [Versions<Option<TexEnv>>; TEXTURE_UNITS],
    /// The current texture of each fixed-function unit.
    pub unit_textures: [Option<Arc<Texture>>; TEXTURE_UNITS],
    pub vertex_shader: ShaderVersions,
    pub geometry_shader: ShaderVersions,
    pub fragment_shader: ShaderVersions,
    /// The rounds that one invocation of a shader may go, in all its loops together.
    pub loop_limit: u32,
    pub jit: crate::JitSettings,
    pub loop_limit_passed: AtomicBool,
    /// The primitives of all draws so far.
    pub primitives_generated: AtomicU64,
    /// Of the framebuffer, for the unit of polygon offset.
    pub depth_format: Option<Format>,
    /// Of the framebuffer, for shaders that count rows from the top.
    pub height: usize,
    pub counts_fragments: bool,
    /// Takes the lookups of fragments while a pixel is inspected.
    pub lookup_log: Option<LookupLog>,
    /// A bit for each sampler slot that has been read without a texture, modulo 64.
    pub empty_slots_read: AtomicU64,
    /// Whether the attachments have the snapshots that lookups are to read; see `Renderer::flush_early`.
    pub has_snapshots: bool,

    pub commands: Vec<Command>,
    pub pieces: Vec<Piece>,
    pub arrays: Vec<Array>,
    pub textures: Held<Texture>,
    pub pixel_rects: Vec<PixelRect>,
    data: Vec<Stored>,
    copied: Vec<u8>,
    buffers: Held<BufferBytes>,
    /// The most varyings that a command has had, and the most fixed-function textures.
    pub most_varyings: usize,
    pub most_units: usize,
    /// The line stipple counter for a piece that continues a strip.
    pub stipple: f32,
    /// The memory that state, commands and copied data take.
    pub bytes: usize,
    /// The size of the objects that were added since [`Queue::abandoned_bytes`] last looked. Looking takes a pass over
    /// all objects, so it waits until this or the next is large.
    pub unchecked_bytes: usize,
    /// How often the program has let go of an object since then.
    unchecked_releases: usize,
}

impl Queue {
    /// Threads write the word only while it has news for them, so a program that reads an empty slot stays fast.
    #[inline]
    pub fn note_empty_slots(&self, slots: u64) {
        if slots != 0 && slots & !self.empty_slots_read.load(Ordering::Relaxed) != 0 {
            self.empty_slots_read.fetch_or(slots, Ordering::Relaxed);
        }
    }

    /// Whether it must be flushed before it takes another command.
    pub fn is_crowded(&self) -> bool {
        self.commands.len() >= MOST_COMMANDS || self.textures.count() >= MOST_TEXTURES
    }

    /// Whether the current vertex or geometry shader reads a texture.
    pub fn looks_up_before_clipping(&self) -> bool {
        let shaders = [&self.vertex_shader, &self.geometry_shader].map(ShaderVersions::current);
        shaders.into_iter().flatten().any(|(executable, _)| executable.samplers().next().is_some())
    }

    /// Returns the command's number.
    #[inline]
    pub fn push(&mut self, command: Command) -> Result<u16, OutOfMemory> {
        self.most_varyings = self.most_varyings.max(command.layout.varyings());
        try_push(&mut self.commands, command)?;
        self.bytes += size_of::<Command>();
        Ok(last_number(&self.commands))
    }

    #[inline(always)]
    pub fn command(&self, number: u16) -> &Command {
        &self.commands[usize::from(number)]
    }

    /// Drops the rest of a draw whose shader has passed the loop limit.
    pub fn end_draw(&self, command: &Command) {
        command.ended.store(true, Ordering::Relaxed);
        self.loop_limit_passed.store(true, Ordering::Relaxed);
    }

    /// Saves what a command needs of the current state.
    pub fn save_state(&mut self, needs: &Needs) -> Result<StateVersions, OutOfMemory> {
        let Self { bytes, unchecked_bytes, textures, .. } = self;
        let mut state = StateVersions {
            matrices: self.matrices.save(bytes)?,
            vertex: self.vertex.save(bytes)?,
            lighting: self.lighting.save(bytes)?,
            current: self.current.save(bytes)?,
            raster: self.raster.save(bytes)?,
            fragment: self.fragment.save(bytes)?,
            counter: self.counter.save(bytes)?,
            ..StateVersions::default()
        };
        if needs.vertex_shader {
            state.vertex_shader = self.vertex_shader.save(textures, bytes, unchecked_bytes)?;
        }
        if needs.geometry_shader {
            state.geometry_shader = self.geometry_shader.save(textures, bytes, unchecked_bytes)?;
        }
        if needs.fragment_shader {
            state.fragment_shader = self.fragment_shader.save(textures, bytes, unchecked_bytes)?;
        }
        for unit in SetBits(needs.parts.units.into()) {
            state.units[unit].tex_coords = self.tex_coords[unit].save(bytes)?;
        }
        for unit in SetBits(needs.textured_units.into()) {
            let texture = self.unit_textures[unit].as_ref().expect("a textured unit has a texture");
            state.units[unit].env = self.envs[unit].save(bytes)?;
            state.units[unit].texture = textures.hold(texture, unchecked_bytes)? as u16;
        }
        self.most_units = self.most_units.max(needs.textured_units.count_ones() as usize);
        Ok(state)
    }

    pub fn save_draw(&mut self, draw: &Draw, growth: usize) -> Result<QueuedDraw, OutOfMemory> {
        let first_data = self.data.len();
        for data in draw.data {
            let stored = match *data {
                Data::Borrowed(bytes) => Stored::Copied(self.copy(bytes)?),
                Data::Shared(buffer) => Stored::Shared(self.buffers.hold(buffer, &mut self.unchecked_bytes)?),
            };
            try_push(&mut self.data, stored)?;
        }
        let first_array = self.arrays.len();
        self.arrays.try_reserve(draw.arrays.len())?;
        self.arrays.extend(draw.arrays.iter().map(|array| Array { data: first_data + array.data, ..*array }));
        self.bytes += size_of_val(draw.arrays) + draw.data.len() * size_of::<Stored>();
        let indices = match draw.indices {
            Indices::List { data, offset, scalar } => Indices::List { data: first_data + data, offset, scalar },
            consecutive => consecutive,
        };
        Ok(QueuedDraw {
            topology: draw.topology,
            indices,
            base_vertex: draw.base_vertex,
            growth,
            arrays: first_array..self.arrays.len(),
        })
    }

    #[inline]
    fn copy(&mut self, bytes: &[u8]) -> Result<Range<usize>, OutOfMemory> {
        let start = self.copied.len();
        self.copied.try_reserve(bytes.len() + PADDING.len())?;
        self.copied.extend_from_slice(bytes);
        self.copied.extend_from_slice(&PADDING);
        self.bytes += bytes.len() + PADDING.len();
        Ok(start..self.copied.len())
    }

    /// Returns the rectangle's number.
    pub fn save_pixels(&mut self, rect: PixelRect) -> Result<usize, OutOfMemory> {
        self.bytes += size_of::<PixelRect>() + rect.image.bytes();
        try_push(&mut self.pixel_rects, rect)?;
        Ok(self.pixel_rects.len() - 1)
    }

    #[inline]
    pub fn data(&self, number: usize) -> &[u8] {
        match &self.data[number] {
            Stored::Copied(range) => &self.copied[range.clone()],
            Stored::Shared(buffer) => self.buffers.get(*buffer),
        }
    }

    /// Every image that the commands read: those of each texture in turn, then those of the pixel rectangles.
    pub fn images_read(&self) -> impl Iterator<Item = &Image> {
        self.images_sampled().chain(self.images_of_rects())
    }

    pub fn images_sampled(&self) -> impl Iterator<Item = &Image> {
        self.textures.iter().flat_map(|texture| &texture.images).map(Arc::as_ref)
    }

    pub fn images_of_rects(&self) -> impl Iterator<Item = &Image> {
        self.pixel_rects.iter().map(|rect| &*rect.image)
    }

    /// Counts an object that the program has let go of, and returns whether [`Queue::abandoned_bytes`] is due.
    pub fn note_released(&mut self) -> bool {
        /// Each release pays for looking at this many objects, so deleting all of them takes linear time.
        const LOOKS_PER_RELEASE: usize = 64;
        self.unchecked_releases += 1;
        self.unchecked_releases * LOOKS_PER_RELEASE >= self.textures.count() + self.buffers.count()
    }

    /// The size of the objects that the program has let go of, and that only queues keep alive.
    pub fn abandoned_bytes(&mut self) -> usize {
        self.unchecked_releases = 0;
        self.unchecked_bytes = 0;
        self.textures.abandoned_bytes()
            + self.buffers.abandoned_bytes()
            + self.vertex_shader.executables.abandoned_bytes()
            + self.geometry_shader.executables.abandoned_bytes()
            + self.fragment_shader.executables.abandoned_bytes()
    }

    /// Forgets all commands. Space for more than `keep_bytes` of copied data is given back.
    pub fn reset(&mut self, keep_bytes: usize) {
        self.matrices.reset();
        self.vertex.reset();
        self.lighting.reset();
        self.current.reset();
        self.raster.reset();
        self.fragment.reset();
        self.counter.reset();
        self.tex_coords.iter_mut().for_each(Versions::reset);
        self.envs.iter_mut().for_each(Versions::reset);
        self.vertex_shader.reset();
        self.geometry_shader.reset();
        self.fragment_shader.reset();
        self.commands.clear();
        self.pieces.clear();
        self.arrays.clear();
        self.textures.release_all();
        self.buffers.release_all();
        self.pixel_rects.clear();
        self.data.clear();
        self.copied.clear();
        if self.copied.capacity() > keep_bytes {
            self.copied = Vec::new();
        }
        self.bytes = 0;
        self.unchecked_bytes = 0;
    }
}

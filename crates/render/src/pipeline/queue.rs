//! Recorded draws, and the versions of the state that they refer to. It is reused from flush to flush.

use std::ops::{Index, Range};
use std::sync::Arc;

use super::layout::Layout;
use super::vertex::{Lights, Matrices};
use super::*;
use crate::sampler::Texture;
use image::{Format, Image, Rect};
use simd::SetBits;

/// A group of state: its current value, and the values that queued commands use.
#[derive(Default)]
pub struct Versions<T> {
    pub current: T,
    saved: Vec<T>,
    is_saved: bool,
}

impl<T: Clone> Versions<T> {
    pub fn replace(&mut self, value: T) {
        (self.current, self.is_saved) = (value, false);
    }

    /// Returns whether the value is new.
    #[inline]
    pub fn set(&mut self, value: &T) -> bool
    where
        T: PartialEq,
    {
        let changed = self.current != *value;
        if changed {
            self.replace(value.clone());
        }
        changed
    }

    /// The number under which the current value is kept. `bytes` grows by what that takes.
    #[inline]
    fn save(&mut self, bytes: &mut usize) -> Result<u16, OutOfMemory> {
        if !self.is_saved {
            try_push(&mut self.saved, self.current.clone())?;
            self.is_saved = true;
            *bytes += size_of::<T>();
        }
        Ok((self.saved.len() - 1) as u16)
    }

    fn reset(&mut self) {
        self.saved.clear();
        self.is_saved = false;
    }
}

impl<T> Index<u16> for Versions<T> {
    type Output = T;
    fn index(&self, version: u16) -> &T {
        &self.saved[usize::from(version)]
    }
}

#[derive(Clone, Copy, Default)]
pub struct UnitVersions {
    pub tex_coords: u16,
    pub env: u16,
    /// An index into [`Queue::textures`].
    pub texture: u16,
}

/// The version of each group of state that a command uses.
#[derive(Clone, Copy, Default)]
pub struct StateVersions {
    pub matrices: u16,
    pub vertex: u16,
    pub lights: u16,
    pub current: u16,
    pub raster: u16,
    pub fragment: u16,
    pub counter: u16,
    pub units: [UnitVersions; TEXTURE_UNITS],
}

/// A [`Draw`] whose data is in the queue, and whose `data` indices are into [`Queue::data`].
pub struct Vertices {
    pub topology: Topology,
    pub count: usize,
    pub indices: Indices,
    pub arrays: Range<usize>,
}

pub enum Work {
    Vertices(Vertices),
    Clear(Clear),
    /// An index into [`Queue::pixel_rects`].
    Pixels(usize),
}

pub struct Command {
    pub work: Work,
    pub state: StateVersions,
    pub layout: Layout,
    /// Equal for neighbouring commands whose fragments are treated alike, and so can share a batch.
    pub shading: u32,
    /// The framebuffer within the scissor.
    pub bounds: Rect,
}

/// Some of a command's vertices: whole primitives, few enough that their working set stays in a core's cache.
#[derive(Clone, Copy)]
pub struct Piece {
    pub command: u16,
    pub first: usize,
    pub count: usize,
}

enum Stored {
    Copied(Range<usize>),
    Shared(Arc<Vec<u8>>),
}

#[derive(Default)]
pub struct Queue {
    pub matrices: Versions<Matrices>,
    pub vertex: Versions<VertexState>,
    pub lights: Versions<Option<Lights>>,
    pub current: Versions<Attributes>,
    pub tex_coords: [Versions<TexCoords>; TEXTURE_UNITS],
    pub raster: Versions<RasterState>,
    pub fragment: Versions<FragmentState>,
    pub counter: Versions<Option<SampleCounter>>,
    pub envs: [Versions<Option<TexEnv>>; TEXTURE_UNITS],
    pub bound: [Option<Arc<Texture>>; TEXTURE_UNITS],
    /// Of the framebuffer, for the unit of polygon offset.
    pub depth_format: Option<Format>,

    pub commands: Vec<Command>,
    pub pieces: Vec<Piece>,
    pub arrays: Vec<Array>,
    pub textures: Vec<Arc<Texture>>,
    pub pixel_rects: Vec<PixelRect>,
    data: Vec<Stored>,
    copied: Vec<u8>,
    /// Where in `textures` a texture was last put, by a hash of its address.
    texture_hints: [[u16; 32]; 8],
    pub counts_fragments: bool,
    /// The most textures that a command has used at once.
    pub most_units: usize,
    /// The line stipple counter for a piece that continues a strip.
    pub stipple: u32,
    /// The memory that state, commands and copied data take.
    pub bytes: usize,
    /// The size of the textures and shared data that were added since [`Queue::abandoned_bytes`] was last asked.
    pub newly_held: usize,
}

fn image_bytes(image: &Image) -> usize {
    image.width * image.height * image.layers * image.format.words() * 4
}

fn texture_bytes(texture: &Texture) -> usize {
    texture.images.iter().map(|image| image_bytes(image)).sum()
}

impl Queue {
    /// Versions and textures are numbered with 16 bits.
    pub fn is_crowded(&self) -> bool {
        self.commands.len() >= 1 << 15 || self.textures.len() >= 1 << 11
    }

    /// Saves the current state, with that of the units whose bits are set.
    pub fn save_state(&mut self, units: u8) -> Result<StateVersions, OutOfMemory> {
        let bytes = &mut self.bytes;
        let mut state = StateVersions {
            matrices: self.matrices.save(bytes)?,
            vertex: self.vertex.save(bytes)?,
            lights: self.lights.save(bytes)?,
            current: self.current.save(bytes)?,
            raster: self.raster.save(bytes)?,
            fragment: self.fragment.save(bytes)?,
            counter: self.counter.save(bytes)?,
            units: Default::default(),
        };
        self.most_units = self.most_units.max(units.count_ones() as usize);
        for unit in SetBits(units.into()) {
            state.units[unit] = UnitVersions {
                tex_coords: self.tex_coords[unit].save(&mut self.bytes)?,
                env: self.envs[unit].save(&mut self.bytes)?,
                texture: self.save_texture(unit)?,
            };
        }
        Ok(state)
    }

    fn save_texture(&mut self, unit: usize) -> Result<u16, OutOfMemory> {
        let Some(texture) = &self.bound[unit] else { return Ok(0) };
        let hash = (Arc::as_ptr(texture).addr() as u32).wrapping_mul(0x9E37_79B1) >> 24;
        let hint = &mut self.texture_hints.as_flattened_mut()[hash as usize];
        if !self.textures.get(usize::from(*hint)).is_some_and(|held| Arc::ptr_eq(held, texture)) {
            try_push(&mut self.textures, texture.clone())?;
            *hint = (self.textures.len() - 1) as u16;
            self.newly_held += texture_bytes(texture);
        }
        Ok(*hint)
    }

    pub fn save_vertices(&mut self, draw: &Draw, count: usize) -> Result<Vertices, OutOfMemory> {
        let base = self.data.len();
        self.data.try_reserve(draw.data.len())?;
        for data in draw.data {
            let stored = match *data {
                Data::Borrowed(bytes) => {
                    // Padding lets the last vertex be read like any other.
                    const PADDING: [u8; 16] = [0; 16];
                    let start = self.copied.len();
                    self.copied.try_reserve(bytes.len() + PADDING.len())?;
                    self.copied.extend_from_slice(bytes);
                    self.copied.extend_from_slice(&PADDING);
                    self.bytes += bytes.len() + PADDING.len();
                    Stored::Copied(start..self.copied.len())
                }
                Data::Shared(bytes) => {
                    self.newly_held += if Arc::strong_count(bytes) <= 2 { bytes.len() } else { 0 };
                    Stored::Shared(bytes.clone())
                }
            };
            self.data.push(stored);
        }
        let first = self.arrays.len();
        self.arrays.try_reserve(draw.arrays.len())?;
        self.arrays.extend(draw.arrays.iter().map(|array| Array { data: base + array.data, ..*array }));
        self.bytes += size_of_val(draw.arrays) + draw.data.len() * size_of::<Stored>();
        let indices = match draw.indices {
            Indices::List { data, offset, scalar } => Indices::List { data: base + data, offset, scalar },
            consecutive => consecutive,
        };
        Ok(Vertices { topology: draw.topology, count, indices, arrays: first..self.arrays.len() })
    }

    pub fn save_pixels(&mut self, rect: PixelRect) -> Result<usize, OutOfMemory> {
        self.bytes += size_of::<PixelRect>() + image_bytes(&rect.image);
        try_push(&mut self.pixel_rects, rect)?;
        Ok(self.pixel_rects.len() - 1)
    }

    pub fn data(&self, index: usize) -> &[u8] {
        match self.data.get(index) {
            Some(Stored::Copied(range)) => &self.copied[range.clone()],
            Some(Stored::Shared(bytes)) => bytes,
            None => &[],
        }
    }

    /// Every image that the commands read: those of each texture in turn, then those of the pixel rectangles.
    pub fn sources(&self) -> impl Iterator<Item = &Image> {
        let images = self.textures.iter().flat_map(|texture| &texture.images);
        images.chain(self.pixel_rects.iter().map(|rect| &rect.image)).map(Arc::as_ref)
    }

    /// The size of the textures and data that the program has let go of, and that only the queue keeps alive.
    pub fn abandoned_bytes(&mut self) -> usize {
        self.newly_held = 0;
        let textures = self.textures.iter().filter(|texture| Arc::strong_count(texture) == 1);
        let data = self.data.iter().map(|stored| match stored {
            Stored::Shared(bytes) if Arc::strong_count(bytes) == 1 => bytes.len(),
            _ => 0,
        });
        textures.map(|texture| texture_bytes(texture)).chain(data).sum()
    }

    /// Forgets all commands. Space for more than `keep_bytes` of copied data is given back.
    pub fn reset(&mut self, keep_bytes: usize) {
        self.matrices.reset();
        self.vertex.reset();
        self.lights.reset();
        self.current.reset();
        self.raster.reset();
        self.fragment.reset();
        self.counter.reset();
        self.tex_coords.iter_mut().for_each(Versions::reset);
        self.envs.iter_mut().for_each(Versions::reset);
        self.commands.clear();
        self.pieces.clear();
        self.arrays.clear();
        self.textures.clear();
        self.pixel_rects.clear();
        self.data.clear();
        self.copied.clear();
        if self.copied.capacity() > keep_bytes {
            self.copied = Vec::new();
        }
        (self.bytes, self.newly_held) = (0, 0);
    }
}

//! What the queue notes of a draw, a clear or a rectangle of pixels.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use super::current::CurrentVersions;
use super::versions::Version;
use crate::pipeline::input::{Indices, Topology};
use crate::pipeline::layout::{Parts, VertexLayout};
use crate::pipeline::state::{Clear, TEXTURE_UNITS, VertexState};
use image::Rect;

/// The parts of the current state that a command uses.
#[derive(Clone, Copy, Default)]
pub struct Needs {
    pub parts: Parts,
    /// A bit for each fixed-function unit whose texture is looked up.
    pub textured_units: u8,
    pub vertex_shader: bool,
    pub geometry_shader: bool,
    pub fragment_shader: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct UnitVersions {
    pub tex_coords: Version,
    pub env: Version,
    /// A number in `Queue::textures`.
    pub texture: u16,
}

/// The version of each group of state that a command uses.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct StateVersions {
    pub matrices: Version,
    pub vertex: Version,
    pub lighting: Version,
    pub current: CurrentVersions,
    pub raster: Version,
    pub fragment: Version,
    pub counter: Version,
    /// `None` where the stage is fixed-function, or does not run.
    pub vertex_shader: Option<Version>,
    pub geometry_shader: Option<Version>,
    pub fragment_shader: Option<Version>,
    /// Only those that the command needs are set.
    pub units: [UnitVersions; TEXTURE_UNITS],
}

/// A `Draw` whose data is in the queue. Its indices and arrays name that data by its number in `Queue::data`.
pub struct QueuedDraw {
    pub topology: Topology,
    pub indices: Indices,
    pub base_vertex: i32,
    /// The most vertices that a geometry shader makes of each one, or else 1.
    pub growth: usize,
    /// A range of `Queue::arrays`.
    pub arrays: Range<usize>,
}

pub enum Work {
    Draw(QueuedDraw),
    Clear(Clear),
    /// An index into `Queue::pixel_rects`.
    Pixels(usize),
}

pub struct Command {
    pub work: Work,
    pub state: StateVersions,
    pub layout: VertexLayout,
    /// Equal for neighbouring commands whose fragments are treated alike, and so can share a batch.
    pub batch_key: u32,
    /// The framebuffer within the scissor.
    pub bounds: Rect,
    /// Set by the first thread whose shader passes the loop limit.
    pub(super) ended: AtomicBool,
}

impl Command {
    pub fn new(work: Work, state: StateVersions, layout: VertexLayout, batch_key: u32, bounds: Rect) -> Self {
        Self { work, state, layout, batch_key, bounds, ended: AtomicBool::new(false) }
    }

    /// Whether its fog coordinates are signed distances from the eye, whose absolute values are meant.
    #[inline]
    pub fn fog_is_distance(&self, state: &VertexState) -> bool {
        !state.fog_coordinate && self.state.vertex_shader.is_none()
    }

    /// Whether the user's planes cut by the distances that a shader wrote, and not by their equations.
    #[inline]
    pub fn clips_by_distance(&self) -> bool {
        self.layout.has_clip_distances() && self.state.vertex_shader.is_some()
    }

    /// As [`QueuedDraw::growth`].
    #[inline]
    pub fn growth(&self) -> usize {
        match &self.work {
            Work::Draw(draw) => draw.growth,
            Work::Clear(_) | Work::Pixels(_) => 1,
        }
    }

    /// Whether the rest of it is to be dropped.
    #[inline(always)]
    pub fn has_ended(&self) -> bool {
        self.ended.load(Ordering::Relaxed)
    }
}

/// Some of a command's vertices: whole primitives, few enough that their working set stays in a core's cache.
#[derive(Clone, Copy)]
pub struct Piece {
    /// An index into `Queue::commands`.
    pub command: u16,
    /// The position in the draw of the run that it is a part of. A run is the vertices between two restarts.
    pub run_start: usize,
    pub run_count: usize,
    /// Its position in that run.
    pub first: usize,
    pub count: usize,
    pub instance: u32,
    /// The number of its first primitive in the instance.
    pub first_primitive: u32,
}

impl Piece {
    /// The one piece of a clear or of a rectangle of pixels.
    pub fn whole(command: u16) -> Self {
        Self { command, run_start: 0, run_count: 1, first: 0, count: 1, instance: 0, first_primitive: 0 }
    }

    #[inline]
    pub fn ends_run(&self) -> bool {
        self.first + self.count == self.run_count
    }
}

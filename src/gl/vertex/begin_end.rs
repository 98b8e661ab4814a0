//! The Begin/End paradigm (2.6) and rectangles (2.10).
//!
//! Old programs often give each quad a `glBegin` of its own. So points, lines, triangles and quads are not drawn at
//! `glEnd`, but stay pending until a command comes that could tell, and more of their kind join them in one draw.

use super::{Immediate, Vector, VertexStep, independent_size};
use crate::gl::prelude::{Context, GLenum, Result, bail, ensure};
use render::pipeline::{Topology, attribute};
use system::FloatGuard;

/// Independent primitives are drawn once they take this many vectors, which keeps them in the cache.
const DRAW_AT: usize = 8 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Phase {
    #[default]
    Idle,
    /// After `glEnd`, with primitives that are still to be drawn.
    Pending(Topology),
    /// Between `glBegin` and `glEnd`.
    Inside(Topology),
    /// Between `glBegin` and `glEnd`, after the primitive was dropped for lack of memory.
    Dropped,
}

impl Phase {
    pub(crate) fn is_inside(self) -> bool {
        matches!(self, Self::Inside(_) | Self::Dropped)
    }
}

impl Context {
    #[gl("Begin", inside, unlisted)]
    pub(crate) fn begin(&mut self, mode: GLenum) -> Result {
        match self.parse("mode", mode) {
            Ok(topology) => self.specify(VertexStep::Begin(topology)),
            Err(error) => self.listed_error("glBegin", error),
        }
    }

    #[gl("End", inside, unlisted)]
    pub(crate) fn end(&mut self) -> Result {
        self.specify(VertexStep::End)
    }

    #[gl("PrimitiveRestartNV", inside, unlisted)]
    pub(crate) fn primitive_restart(&mut self) -> Result {
        self.specify(VertexStep::Restart)
    }

    #[gl("Rect{s,i,f,d}[v]")]
    pub(crate) fn rect(&mut self, first: [f32; 2], second: [f32; 2]) -> Result {
        let ([x1, y1], [x2, y2]) = (first, second);
        let corners = [[x1, y1], [x2, y1], [x2, y2], [x1, y2]];
        self.primitive(Topology::Polygon, |context| {
            corners.into_iter().try_for_each(|[x, y]| context.add_vertex([x, y, 0.0, 1.0]))
        })
    }

    /// Runs `vertices` between `glBegin` and `glEnd`.
    pub(crate) fn primitive(&mut self, topology: Topology, vertices: impl FnOnce(&mut Self) -> Result) -> Result {
        self.begin_primitive(topology)?;
        vertices(self).and(self.end_primitive())
    }

    /// What every command does first that is not allowed between `glBegin` and `glEnd` (2.6.3).
    #[inline(always)]
    pub(crate) fn outside_primitive(&mut self) -> Result {
        if matches!(self.phase, Phase::Idle) { Ok(()) } else { self.finish_pending() }
    }

    #[inline(never)]
    fn finish_pending(&mut self) -> Result {
        ensure!(!self.phase.is_inside(), INVALID_OPERATION, "the call is not allowed between glBegin and glEnd");
        self.draw_pending();
        Ok(())
    }

    /// Queues the primitives of earlier `glEnd`s. A failure is theirs, and not that of the command that follows.
    pub(crate) fn draw_pending(&mut self) {
        if let Phase::Pending(topology) = self.phase
            && let Err(error) = self.draw_all(topology)
        {
            self.report("glEnd", error);
        }
    }

    pub(super) fn begin_primitive(&mut self, topology: Topology) -> Result {
        if self.phase != Phase::Pending(topology) {
            self.outside_primitive()?;
            self.prepare_primitives()?;
            self.check_topology(topology)?;
        }
        self.phase = Phase::Inside(topology);
        Ok(())
    }

    pub(super) fn restart_primitive(&mut self) -> Result {
        match self.phase {
            // Primitives are counted on through a restart (2.15.4 of OpenGL 3.3), which takes a single draw.
            Phase::Inside(_) if self.shaders.active.reads_primitive_id => Ok(self.immediate.restart()?),
            Phase::Inside(topology) => self.end_primitive().and(self.begin_primitive(topology)),
            Phase::Dropped => Ok(()),
            Phase::Idle | Phase::Pending(_) => {
                bail!(INVALID_OPERATION, "there is no glBegin whose primitive could restart")
            }
        }
    }

    pub(super) fn end_primitive(&mut self) -> Result {
        let topology = match self.phase {
            Phase::Inside(topology) => topology,
            Phase::Dropped => {
                self.phase = Phase::Idle;
                return Ok(());
            }
            Phase::Idle | Phase::Pending(_) => bail!(INVALID_OPERATION, "glEnd has no glBegin before it"),
        };
        if self.shaders.active.reads_material || self.shaders.active.reads_primitive_id {
            // A shader sees the materials as they were at glBegin (OpenGL 2.1, section 2.14.2), and counts primitives
            // from there, so no later primitive can join this one.
            return self.draw_all(topology);
        }
        let Some(size) = independent_size(topology) else { return self.draw_all(topology) };
        self.immediate.truncate(self.immediate.count() / size * size);
        self.immediate.pause();
        self.phase = Phase::Pending(topology);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn set_current(&mut self, attribute: usize, value: Vector) {
        self.immediate.note_change(attribute, &self.current, value);
        self.current[attribute] = value;
    }

    #[inline(always)]
    pub(crate) fn add_vertex(&mut self, position: Vector) -> Result {
        if self.immediate.try_push(position, &self.current) { Ok(()) } else { self.add_vertex_slowly(position) }
    }

    #[inline(never)]
    fn add_vertex_slowly(&mut self, position: Vector) -> Result {
        let Phase::Inside(topology) = self.phase else {
            // A vertex outside glBegin and glEnd is undefined (2.6). Programs expect it to draw nothing, and a vertex
            // shader to read it as generic attribute 0 where that has no array.
            self.current[attribute::POSITION] = position;
            return Ok(());
        };
        let mut drawn = Ok(());
        if self.immediate.vertices().len() >= DRAW_AT
            && !self.shaders.active.reads_primitive_id
            && let Some(size) = independent_size(topology)
        {
            let whole = self.immediate.count() / size * size;
            drawn = self.draw_first(topology, whole);
            self.immediate.remove_first(whole);
        }
        if let Err(error) = self.immediate.make_room(&self.current) {
            self.immediate = Immediate::default();
            self.phase = Phase::Dropped;
            return Err(error.into());
        }
        self.immediate.try_push(position, &self.current);
        drawn
    }

    fn draw_all(&mut self, topology: Topology) -> Result {
        self.phase = Phase::Idle;
        let drawn = self.draw_first(topology, self.immediate.count());
        self.immediate.clear();
        drawn
    }

    /// Draws the first `count` of the immediate vertices.
    fn draw_first(&mut self, topology: Topology, count: usize) -> Result {
        if count == 0 {
            return Ok(());
        }
        // The entry points of vertices leave the host's floating-point state alone.
        let _guard = FloatGuard::new();
        self.immediate.swap_changed(&mut self.current);
        let (mut output, immediate) = self.output_and_immediate();
        let interleaving = immediate.interleaving();
        let vertices = &immediate.vertices()[..count * interleaving.stride()];
        let drawn = match immediate.restarts() {
            [] => output.submit_interleaved(topology, interleaving, vertices),
            restarts => output.submit_restarted(topology, interleaving, vertices, restarts),
        };
        self.immediate.swap_changed(&mut self.current);
        drawn
    }
}

//! Vertices that are given one at a time (2.6, 2.7), and the way of every draw to the renderer.
//!
//! Each of the hundreds of commands becomes a [`VertexStep`], which goes to the `immediate` vertices that are being
//! drawn, to the display list that is being compiled, or to both.

mod attributes;
mod begin_end;
mod compile;
mod immediate;
mod interleaving;
mod material;
mod mesh;
mod packed;

pub(crate) use attributes::{ColorIndex, Component, SavedCurrent, padded, padded_integers};
pub(crate) use begin_end::Phase;
pub(crate) use compile::Recorder;
pub(crate) use immediate::Immediate;
pub(crate) use interleaving::{AttributeSet, Interleaving};
pub(crate) use material::{MaterialPart, MaterialState, SavedMaterial};
pub(crate) use mesh::{Mesh, MeshBuilder};
pub(crate) use packed::Packing;

use crate::gl::capture::RenderModeState;
use crate::gl::debug::Diagnosis;
use crate::gl::prelude::{Context, Result, ensure, tokens};
use crate::gl::transform_feedback::Recording;
use render::pipeline::inspect::Subject;
use render::pipeline::{Array, Attributes, Data, Draw, Indices, Renderer, Scalar, Topology, attribute};

tokens!(Topology {
    POINTS => Points, LINES => Lines, LINE_LOOP => LineLoop, LINE_STRIP => LineStrip,
    TRIANGLES => Triangles, TRIANGLE_STRIP => TriangleStrip, TRIANGLE_FAN => TriangleFan,
    QUADS => Quads, QUAD_STRIP => QuadStrip, POLYGON => Polygon,
    LINES_ADJACENCY => LinesAdjacency, LINE_STRIP_ADJACENCY => LineStripAdjacency,
    TRIANGLES_ADJACENCY => TrianglesAdjacency, TRIANGLE_STRIP_ADJACENCY => TriangleStripAdjacency,
});

/// The value of one attribute.
pub(crate) type Vector = [f32; 4];

/// The index that restarts a primitive in our own lists of indices. No run of vertices is long enough to need it.
const RESTART_INDEX: u32 = u32::MAX;

/// Compares bits, which raises no floating-point exception in the host's state and tells 0 from -0.
#[inline(always)]
fn identical(a: Vector, b: Vector) -> bool {
    bytemuck::cast::<_, u128>(a) == bytemuck::cast::<_, u128>(b)
}

/// The number of vertices in each primitive, where primitives share none.
fn independent_size(topology: Topology) -> Option<usize> {
    match topology {
        Topology::Points => Some(1),
        Topology::Lines => Some(2),
        Topology::Triangles => Some(3),
        Topology::Quads | Topology::LinesAdjacency => Some(4),
        Topology::TrianglesAdjacency => Some(6),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum VertexStep {
    Begin(Topology),
    /// An attribute's number and its new current value.
    Attribute(usize, Vector),
    Vertex(Vector),
    /// Ends the primitive, and begins another of its kind.
    Restart,
    End,
}

impl VertexStep {
    /// The step that gives a value to an attribute, the position included.
    pub(crate) fn give(attribute: usize, value: Vector) -> Self {
        if attribute == attribute::POSITION { Self::Vertex(value) } else { Self::Attribute(attribute, value) }
    }
}

impl Context {
    /// Takes a step that the program asked for.
    #[inline(always)]
    pub(crate) fn specify(&mut self, step: VertexStep) -> Result {
        if self.lists.is_compiling() { self.compile_step(step) } else { self.take_step(step) }
    }

    /// Executes a step, whether or not a list is being compiled.
    #[inline(always)]
    pub(crate) fn take_step(&mut self, step: VertexStep) -> Result {
        match step {
            VertexStep::Begin(topology) => self.begin_primitive(topology),
            VertexStep::Attribute(attribute, value) => {
                self.set_current(attribute, value);
                Ok(())
            }
            VertexStep::Vertex(position) => self.add_vertex(position),
            VertexStep::Restart => self.restart_primitive(),
            VertexStep::End => self.end_primitive(),
        }
    }

    /// Hands the renderer the state that [`Output::submit`] needs.
    pub(crate) fn prepare_primitives(&mut self) -> Result {
        if self.is_rendering() {
            self.prepare_draw()?
        } else {
            self.prepare_vertices()?
        }
        self.check_assembly_programs()
    }

    /// Where draws go in the current render mode, and the current values that they take.
    #[inline]
    pub(crate) fn output(&mut self) -> Output<'_> {
        self.output_and_immediate().0
    }

    #[inline]
    fn output_and_immediate(&mut self) -> (Output<'_>, &Immediate) {
        let is_skipped = self.skips_rendering();
        let is_diagnosed = self.offer_draw();
        // A sharing context may have linked the program anew, without a vertex shader.
        let has_vertex_shader = self.has_vertex_shader();
        let output = Output {
            is_skipped,
            renderer: &mut self.renderer,
            capture: &mut self.capture,
            recording: self.transform_feedback.running_mut().filter(|_| has_vertex_shader),
            primitives_written: &mut self.queries.primitives_written,
            current: &self.current,
            diagnosis: self.diagnosis.as_deref_mut().filter(|_| is_diagnosed),
        };
        (output, &self.immediate)
    }
}

/// The parts of a context that a draw needs, so that its vertices can be borrowed from the other parts.
pub(crate) struct Output<'a> {
    /// Whether the condition of rendering has failed.
    is_skipped: bool,
    renderer: &'a mut Renderer,
    capture: &'a mut RenderModeState,
    recording: Option<&'a mut Recording>,
    primitives_written: &'a mut u64,
    current: &'a Attributes,
    diagnosis: Option<&'a mut Diagnosis>,
}

impl<'a> Output<'a> {
    pub(crate) fn submit_interleaved(
        &mut self,
        topology: Topology,
        interleaving: &Interleaving,
        vertices: &[Vector],
    ) -> Result {
        let count = vertices.len() / interleaving.stride();
        let data = [Data::Borrowed(bytemuck::cast_slice(vertices))];
        self.submit(&self.plain_draw(topology, count, Indices::From(0), &data, &interleaving.arrays(vertices)))
    }

    /// As [`Self::submit_interleaved`], with a restart before each of the vertices in `restarts`, which are in order.
    fn submit_restarted(
        &mut self,
        topology: Topology,
        interleaving: &Interleaving,
        vertices: &[Vector],
        restarts: &[usize],
    ) -> Result {
        let count = vertices.len() / interleaving.stride();
        ensure!(u32::try_from(count).is_ok(), OUT_OF_MEMORY, "a run of {count} vertices is too long to index");
        let mut indices: Vec<u32> = Vec::new();
        indices.try_reserve_exact(count + restarts.len())?;
        for vertex in 0..count {
            if restarts.binary_search(&vertex).is_ok() {
                indices.push(RESTART_INDEX);
            }
            indices.push(vertex as u32);
        }
        let data = [Data::Borrowed(bytemuck::cast_slice(vertices)), Data::Borrowed(bytemuck::cast_slice(&indices))];
        let arrays = interleaving.arrays(vertices);
        let listed = Indices::List { data: 1, offset: 0, scalar: Scalar::U32 };
        let plain = self.plain_draw(topology, indices.len(), listed, &data, &arrays);
        self.submit(&Draw { restart: Some(RESTART_INDEX), ..plain })
    }

    /// A draw of one instance, with no base vertex and no restart.
    #[inline]
    pub(crate) fn plain_draw<'draw>(
        &self,
        topology: Topology,
        count: usize,
        indices: Indices,
        data: &'draw [Data],
        arrays: &'draw [Array],
    ) -> Draw<'draw>
    where
        'a: 'draw,
    {
        let current = self.current;
        Draw { topology, count, indices, base_vertex: 0, restart: None, instances: 1, data, arrays, current }
    }

    pub(crate) fn submit(&mut self, draw: &Draw) -> Result {
        if self.diagnosis.is_some() { self.submit_to_diagnosis(draw) } else { self.submit_plainly(draw) }
    }

    #[cold]
    fn submit_to_diagnosis(&mut self, draw: &Draw) -> Result {
        let Some(diagnosis) = &mut self.diagnosis else { return self.submit_plainly(draw) };
        if self.is_skipped {
            diagnosis.skip_draw("conditional rendering skips them, as its query passed no sample");
        } else if !self.capture.is_off() {
            diagnosis.skip_draw("the render mode is GL_SELECT or GL_FEEDBACK");
        } else {
            return diagnosis.draw(self.renderer, Subject::Draw(draw), &mut |renderer| {
                match &mut self.recording {
                    Some(recording) => *self.primitives_written += recording.draw(renderer, draw)?,
                    None => renderer.draw(draw)?,
                }
                Ok(())
            });
        }
        self.submit_plainly(draw)
    }

    fn submit_plainly(&mut self, draw: &Draw) -> Result {
        match &mut self.recording {
            _ if self.is_skipped => {}
            _ if !self.capture.is_off() => {
                self.renderer.capture(draw, self.capture.parts(), &mut |primitive| self.capture.primitive(primitive))?
            }
            Some(recording) => *self.primitives_written += recording.draw(self.renderer, draw)?,
            None => self.renderer.draw(draw)?,
        }
        Ok(())
    }
}

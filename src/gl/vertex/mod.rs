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

pub(crate) use attributes::{ColorIndex, Component, SavedCurrent, padded};
pub(crate) use begin_end::Phase;
pub(crate) use compile::Recorder;
pub(crate) use immediate::Immediate;
pub(crate) use interleaving::{AttributeSet, Interleaving};
pub(crate) use material::{MaterialPart, MaterialState, SavedMaterial};
pub(crate) use mesh::{Mesh, MeshBuilder};

use crate::gl::capture::RenderModeState;
use crate::gl::prelude::{Context, Result, tokens};
use render::pipeline::{Array, Attributes, Data, Draw, Indices, Renderer, Topology, attribute};

tokens!(Topology {
    POINTS => Points, LINES => Lines, LINE_LOOP => LineLoop, LINE_STRIP => LineStrip,
    TRIANGLES => Triangles, TRIANGLE_STRIP => TriangleStrip, TRIANGLE_FAN => TriangleFan,
    QUADS => Quads, QUAD_STRIP => QuadStrip, POLYGON => Polygon,
    LINES_ADJACENCY => LinesAdjacency, LINE_STRIP_ADJACENCY => LineStripAdjacency,
    TRIANGLES_ADJACENCY => TrianglesAdjacency, TRIANGLE_STRIP_ADJACENCY => TriangleStripAdjacency,
});

/// The value of one attribute.
pub(crate) type Vector = [f32; 4];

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
        Topology::Quads => Some(4),
        _ => None,
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum VertexStep {
    Begin(Topology),
    /// An attribute's number and its new current value.
    Attribute(usize, Vector),
    Vertex(Vector),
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
    pub(crate) fn output(&mut self) -> Output<'_> {
        Output {
            is_skipped: self.skips_rendering(),
            renderer: &mut self.renderer,
            capture: &mut self.capture,
            current: &self.current,
        }
    }
}

/// The parts of a context that a draw needs, so that its vertices can be borrowed from the other parts.
pub(crate) struct Output<'a> {
    /// Whether the condition of rendering has failed.
    is_skipped: bool,
    renderer: &'a mut Renderer,
    capture: &'a mut RenderModeState,
    current: &'a Attributes,
}

impl Output<'_> {
    pub(crate) fn submit_interleaved(
        &mut self,
        topology: Topology,
        interleaving: &Interleaving,
        vertices: &[Vector],
    ) -> Result {
        let count = vertices.len() / interleaving.stride();
        let data = [Data::Borrowed(bytemuck::cast_slice(vertices))];
        self.submit(topology, count, Indices::From(0), &data, &interleaving.arrays(vertices))
    }

    pub(crate) fn submit(
        &mut self,
        topology: Topology,
        count: usize,
        indices: Indices,
        data: &[Data],
        arrays: &[Array],
    ) -> Result {
        let draw = Draw {
            topology,
            count,
            indices,
            base_vertex: 0,
            restart: None,
            instances: 1,
            data,
            arrays,
            current: self.current,
        };
        if self.is_skipped {
            Ok(())
        } else if self.capture.is_off() {
            Ok(self.renderer.draw(&draw)?)
        } else {
            Ok(self.renderer.capture(&draw, &mut |primitive| self.capture.primitive(primitive))?)
        }
    }
}

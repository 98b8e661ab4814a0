//! The primitives that a geometry shader and transform feedback let a draw have (2.15.1 and 2.20 of OpenGL 3.3).

use crate::gl::prelude::{Context, Name, Result, Token, ensure, tokens};
use crate::gl::transform_feedback::BasicPrimitive;
use ir::{InputPrimitive, OutputPrimitive};
use render::pipeline::Topology;

tokens!(InputPrimitive {
    POINTS => Points, LINES => Lines, LINES_ADJACENCY => LinesAdjacency,
    TRIANGLES => Triangles, TRIANGLES_ADJACENCY => TrianglesAdjacency,
});

tokens!(OutputPrimitive { POINTS => Points, LINE_STRIP => LineStrip, TRIANGLE_STRIP => TriangleStrip });

/// What a geometry shader has to take. None takes quadrilaterals or polygons.
fn geometry_input(topology: Topology) -> Option<InputPrimitive> {
    Some(match topology {
        Topology::Points => InputPrimitive::Points,
        Topology::Lines | Topology::LineLoop | Topology::LineStrip => InputPrimitive::Lines,
        Topology::Triangles | Topology::TriangleStrip | Topology::TriangleFan => InputPrimitive::Triangles,
        Topology::LinesAdjacency | Topology::LineStripAdjacency => InputPrimitive::LinesAdjacency,
        Topology::TrianglesAdjacency | Topology::TriangleStripAdjacency => InputPrimitive::TrianglesAdjacency,
        Topology::Quads | Topology::QuadStrip | Topology::Polygon => return None,
    })
}

/// What comes of a draw's primitives, after a geometry shader with this output if there is one.
fn basic_primitive(topology: Topology, geometry: Option<OutputPrimitive>) -> BasicPrimitive {
    match (geometry, geometry_input(topology)) {
        (Some(OutputPrimitive::Points), _) | (None, Some(InputPrimitive::Points)) => BasicPrimitive::Points,
        (Some(OutputPrimitive::LineStrip), _)
        | (None, Some(InputPrimitive::Lines | InputPrimitive::LinesAdjacency)) => BasicPrimitive::Lines,
        _ => BasicPrimitive::Triangles,
    }
}

impl Context {
    /// Whether a draw that has been prepared may have this mode.
    #[inline]
    pub(crate) fn check_topology(&self, topology: Topology) -> Result {
        let geometry = self.shaders.active.geometry;
        if let Some(layout) = geometry {
            ensure!(
                geometry_input(topology) == Some(layout.input),
                INVALID_OPERATION,
                "mode is {}, but the geometry shader takes {}",
                Name(topology.token()),
                Name(layout.input.token())
            );
        }
        if let Some(recording) = self.transform_feedback.running() {
            let made = basic_primitive(topology, geometry.map(|layout| layout.output));
            ensure!(
                made == recording.primitive,
                INVALID_OPERATION,
                "the draw makes {}, but transform feedback records {}",
                Name(made.token()),
                Name(recording.primitive.token())
            );
        }
        Ok(())
    }
}

//! What a shader reads and writes, in the pipeline's terms.

use super::input::attribute;
use super::layout::Parts;
use crate::shader::Executable;
use ir::{Attribute, Input, Output};

#[derive(Clone, Copy, Default)]
pub struct Interface {
    /// A bit for each attribute that a vertex shader reads.
    pub attributes: u64,
    /// The parts of a vertex that a vertex or geometry shader writes, or that a fragment shader reads.
    pub parts: Parts,
    pub reads_vertex_id: bool,
    pub writes_point_size: bool,
    pub writes_layer: bool,
    pub writes_depth: bool,
    /// Whether it writes `gl_FragColor`, which goes to every draw buffer.
    pub writes_one_color: bool,
    /// A bit for each element of `gl_FragData` that it writes.
    pub colors: u8,
}

impl Interface {
    pub fn of(executable: &Executable) -> Self {
        let mut interface = Self::default();
        for &(input, _) in executable.inputs() {
            match input {
                Input::Attribute(name, _) => interface.attributes |= 1 << attribute_number(name),
                Input::Varying(varying) => interface.parts.add(varying),
                Input::PrimitiveId => interface.parts.ids = true,
                Input::FragCoord(_) | Input::FrontFacing | Input::PointCoord(_) => {}
                Input::VertexId => interface.reads_vertex_id = true,
                Input::InstanceId | Input::OfVertex(..) => {}
            }
        }
        for output in executable.outputs().iter().map(|&(output, _)| output).chain(executable.emitted().iter().copied())
        {
            match output {
                Output::Varying(varying) => interface.parts.add(varying),
                Output::PointSize => interface.writes_point_size = true,
                Output::Depth => interface.writes_depth = true,
                Output::Color(_) => interface.writes_one_color = true,
                Output::Data { buffer, .. } => interface.colors |= 1 << buffer,
                Output::Position(_) | Output::ClipVertex(_) => {}
                Output::Layer => interface.writes_layer = true,
                Output::SecondData(_) | Output::PrimitiveId => {}
            }
        }
        interface
    }

    /// Which of a fragment's colours goes to a buffer that takes this element of `gl_FragData`, if any.
    #[inline]
    pub fn color_for(&self, output: u8) -> Option<usize> {
        if self.writes_one_color { Some(0) } else { (self.colors >> output & 1 != 0).then_some(output.into()) }
    }
}

#[inline]
pub fn attribute_number(name: Attribute) -> usize {
    match name {
        Attribute::Position | Attribute::Generic(0) => attribute::POSITION,
        Attribute::Normal => attribute::NORMAL,
        Attribute::Color => attribute::COLOR,
        Attribute::SecondaryColor => attribute::SECONDARY_COLOR,
        Attribute::FogCoord => attribute::FOG_COORD,
        Attribute::TexCoord(unit) => attribute::TEX_COORD + usize::from(unit),
        Attribute::Generic(location) => attribute::GENERIC + usize::from(location),
    }
}

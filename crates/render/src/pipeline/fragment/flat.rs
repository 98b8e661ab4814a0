//! Which scalars of a vertex are not interpolated, but given by the provoking vertex (2.14.7; OpenGL 3.3, section 2.19).

use crate::pipeline::layout::{GROUP_SIZE, VertexLayout};
use crate::shader::Executable;
use ir::InterpolationMode;

/// More than a vertex can have.
pub const MOST_VARYINGS: usize = 64;
const WHOLE_GROUP: u8 = (1 << GROUP_SIZE) - 1;

#[derive(Clone, Copy)]
pub enum FlatScalars {
    /// This many varyings from the first, which are none or the colours.
    Leading(usize),
    /// For each varying, a bit for each component.
    Listed([u8; MOST_VARYINGS]),
}

impl FlatScalars {
    #[inline]
    pub fn new(layout: &VertexLayout, flat_shading: bool, shader: Option<&Executable>) -> Self {
        let leading = if flat_shading { layout.colors() } else { 0 };
        match shader {
            Some(shader) if layout.ids.is_some() || !shader.declarations().interpolations.is_empty() => {
                Self::Listed(list(layout, leading, shader))
            }
            _ => Self::Leading(leading),
        }
    }
}

fn list(layout: &VertexLayout, leading: usize, shader: &Executable) -> [u8; MOST_VARYINGS] {
    let mut components = [0; MOST_VARYINGS];
    components[..leading].fill(WHOLE_GROUP);
    if let Some(ids) = layout.ids {
        components[ids.varying()] = WHOLE_GROUP;
    }
    // A qualifier overrules the shade model.
    for (&varying, interpolation) in &shader.declarations().interpolations {
        if let (Some(slot), Some(mode)) = (layout.slot(varying), interpolation.mode) {
            let flat = &mut components[slot.group.varying()];
            *flat &= !(1 << slot.component);
            *flat |= u8::from(mode == InterpolationMode::Flat) << slot.component;
        }
    }
    components
}

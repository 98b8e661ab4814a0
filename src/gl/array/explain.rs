//! Tells of draws that are allowed, but whose arrays can hardly be meant.

use super::convert::element_bytes;
use super::elements::Elements;
use crate::gl::prelude::Context;
use render::pipeline::attribute;

fn name_of_array(number: usize) -> String {
    match number {
        attribute::POSITION => "the position array (attribute 0)".to_owned(),
        attribute::NORMAL => "the normal array".to_owned(),
        attribute::COLOR => "the colour array".to_owned(),
        attribute::TEX_COORD..attribute::GENERIC => {
            format!("the texture coordinate array of unit {}", number - attribute::TEX_COORD)
        }
        attribute::GENERIC.. => format!("the array of attribute {}", number - attribute::GENERIC),
        _ => "an array".to_owned(),
    }
}

impl Context {
    /// For a draw that has been prepared, and has nothing to make vertices with.
    #[cold]
    pub(super) fn explain_no_vertices(&mut self, command: &str) {
        let reason = match self.has_fixed_function() {
            true => "it has no position array: GL_VERTEX_ARRAY is not enabled, or has no pointer",
            false => "no program with a vertex shader is in use",
        };
        self.note_empty_draw(format_args!("{reason}"));
        self.explain_mistake(format_args!("{command} draws nothing, as {reason}"));
    }

    /// `wanted` is the count that the command gave, which is more than `elements` has if the indices end early.
    #[cold]
    pub(super) fn explain_arrays(&mut self, command: &str, elements: Elements, wanted: usize, instances: u32) {
        let object = self.arrays.bound();
        if elements.count() < wanted {
            let source = object.elements.as_ref().map_or_else(
                || "their pointer is NULL, and no element array buffer is bound".to_owned(),
                |buffer| format!("it reads past the end of element array buffer {}", buffer.name),
            );
            let count = elements.count();
            return self.explain_mistake(format_args!("{command} finds {count} of its {wanted} indices: {source}"));
        }
        let in_use = self.arrays_in_use();
        let end = elements.span().end;
        let overrun = object.readable(in_use).find_map(|(number, array)| {
            let buffer = array.buffer()?;
            let size = element_bytes(array.scalar, array.size);
            let stride = if array.stride == 0 { size } else { array.stride };
            let last =
                if array.divisor == 0 { end } else { instances.div_ceil(array.divisor) as usize }.checked_sub(1)?;
            let needed = array.pointer.address().saturating_add(last.saturating_mul(stride)).saturating_add(size);
            (needed > buffer.size()).then(|| (number, last, needed, buffer.name, buffer.size()))
        });
        if let Some((number, last, needed, name, size)) = overrun {
            return self.explain_mistake(format_args!(
                "{command} reads past the end of buffer {name}: element {last} of {} needs {needed} bytes, \
                 and the buffer has {size}",
                name_of_array(number)
            ));
        }

        // Equal vertices make sense as one point, or if the shaders can tell them apart or only record them.
        let active = self.shaders.active;
        let reads_inputs = active.vertex.is_some_and(|inputs| inputs.iter().next().is_some());
        let has_use = wanted < 2 || active.reads_vertex_id || active.geometry.is_some();
        let is_recorded = self.transform_feedback.running().is_some();
        if reads_inputs && !has_use && !is_recorded && object.readable(in_use).next().is_none() {
            let inputs = self.names_of_inputs();
            self.explain_mistake(format_args!(
                "{command} has no position array, so all its vertices are equal: no array is enabled for the vertex \
                 shader's inputs{inputs}"
            ));
        }
    }
}

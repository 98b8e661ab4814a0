//! The commands that draw from arrays (2.8.2 of OpenGL 3.3; ARB_transform_feedback2).

#![expect(unsafe_code, reason = "the indices and the arrays lie in the program's memory")]

use std::iter::once;

use super::COLOR_INDEX;
use super::draw::{Part, Request};
use super::fetch::DrawnArrays;
use crate::gl::prelude::{ClientPtr, Context, GLenum, GLint, GLsizei, GLuint, Result, error};
use crate::gl::vertex::{AttributeSet, VertexStep};

impl Context {
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawArrays", inside, unlisted)]
    pub(crate) unsafe fn draw_arrays(&mut self, mode: GLenum, first: GLint, count: GLsizei) -> Result {
        // SAFETY: the caller's promise.
        unsafe { self.draw_parts(Request::arrays("glDrawArrays", mode), once(Part::Arrays { first, count })) }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawArraysInstanced", inside, unlisted)]
    pub(crate) unsafe fn draw_arrays_instanced(
        &mut self,
        mode: GLenum,
        first: GLint,
        count: GLsizei,
        instances: GLsizei,
    ) -> Result {
        let request = Request { instances: Some(instances), ..Request::arrays("glDrawArraysInstanced", mode) };
        // SAFETY: the caller's promise.
        unsafe { self.draw_parts(request, once(Part::Arrays { first, count })) }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawTransformFeedback", inside, unlisted)]
    pub(crate) unsafe fn draw_transform_feedback(&mut self, mode: GLenum, name: GLuint) -> Result {
        let command = "glDrawTransformFeedback";
        let count = match self.transform_feedback.recorded_vertices(name) {
            Ok(count) => GLsizei::try_from(count).unwrap_or(GLsizei::MAX),
            Err(error) => return self.refuse_draw(command, error),
        };
        // SAFETY: the caller's promise.
        unsafe { self.draw_parts(Request::arrays(command, mode), once(Part::Arrays { first: 0, count })) }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawElements", inside, unlisted, with(base_vertex = 0))]
    #[gl("DrawElementsBaseVertex", inside, unlisted)]
    pub(crate) unsafe fn draw_elements(
        &mut self,
        mode: GLenum,
        count: GLsizei,
        kind: GLenum,
        indices: ClientPtr,
        base_vertex: GLint,
    ) -> Result {
        let request = Request::elements("glDrawElements", mode, kind);
        // SAFETY: the caller's promise.
        unsafe { self.draw_parts(request, once(Part::Elements { count, indices, base_vertex })) }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawElementsInstanced", inside, unlisted, with(base_vertex = 0))]
    #[gl("DrawElementsInstancedBaseVertex", inside, unlisted)]
    pub(crate) unsafe fn draw_elements_instanced(
        &mut self,
        mode: GLenum,
        count: GLsizei,
        kind: GLenum,
        indices: ClientPtr,
        instances: GLsizei,
        base_vertex: GLint,
    ) -> Result {
        let request =
            Request { instances: Some(instances), ..Request::elements("glDrawElementsInstanced", mode, kind) };
        // SAFETY: the caller's promise.
        unsafe { self.draw_parts(request, once(Part::Elements { count, indices, base_vertex })) }
    }

    /// The range is not relied on: programs overstate it, and copying that much of their memory would crash them.
    ///
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawRangeElements", inside, unlisted, with(base_vertex = 0))]
    #[gl("DrawRangeElementsBaseVertex", inside, unlisted)]
    pub(crate) unsafe fn draw_range_elements(
        &mut self,
        mode: GLenum,
        range: [GLuint; 2],
        count: GLsizei,
        kind: GLenum,
        indices: ClientPtr,
        base_vertex: GLint,
    ) -> Result {
        let command = "glDrawRangeElements";
        let [start, end] = range;
        if end < start {
            return self.refuse_draw(command, error!(INVALID_VALUE, "end is {end}, which is less than start, {start}"));
        }
        // SAFETY: the caller's promise.
        unsafe {
            self.draw_parts(
                Request::elements(command, mode, kind),
                once(Part::Elements { count, indices, base_vertex }),
            )
        }
    }

    /// `part` makes each draw from its number and its count.
    ///
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    unsafe fn multi_draw<'a>(
        &mut self,
        request: Request,
        counts: ClientPtr,
        draws: GLsizei,
        part: impl Fn(usize, GLsizei) -> Option<Part<'a>> + Copy,
    ) -> Result {
        let Ok(draws) = usize::try_from(draws) else {
            return self
                .refuse_draw(request.command, error!(INVALID_VALUE, "primcount is {draws}, but may not be negative"));
        };
        // SAFETY: the caller's promise.
        unsafe { self.draw_parts(request, (0..draws).map_while(move |draw| part(draw, counts.read(draw)?))) }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("MultiDrawArrays", inside, unlisted)]
    pub(crate) unsafe fn multi_draw_arrays(
        &mut self,
        mode: GLenum,
        firsts: ClientPtr,
        counts: ClientPtr,
        draws: GLsizei,
    ) -> Result {
        // SAFETY: the caller's promise, which covers the first `draws` elements of each array.
        unsafe {
            self.multi_draw(Request::arrays("glMultiDrawArrays", mode), counts, draws, |draw, count| {
                // An empty range is skipped, so its start cannot be wrong.
                Some(Part::Arrays { first: if count == 0 { 0 } else { firsts.read(draw)? }, count })
            })
        }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("MultiDrawElements", inside, unlisted, with(base_vertices = ClientPtr::NULL))]
    #[gl("MultiDrawElementsBaseVertex", inside, unlisted)]
    pub(crate) unsafe fn multi_draw_elements(
        &mut self,
        mode: GLenum,
        counts: ClientPtr,
        kind: GLenum,
        lists: ClientPtr,
        draws: GLsizei,
        base_vertices: ClientPtr,
    ) -> Result {
        // SAFETY: the caller's promise, which covers the first `draws` elements of each array.
        unsafe {
            self.multi_draw(Request::elements("glMultiDrawElements", mode, kind), counts, draws, |draw, count| {
                let base_vertex = base_vertices.read(draw).unwrap_or(0);
                Some(Part::Elements { count, indices: lists.read_pointer(draw)?, base_vertex })
            })
        }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("ArrayElement", inside, unlisted)]
    pub(crate) unsafe fn array_element(&mut self, index: GLint) -> Result {
        let may_be_inside = self.phase.is_inside() || !self.lists.executes();
        if may_be_inside && self.chosen_restart_index() == Some(index.cast_unsigned()) {
            return self.specify(VertexStep::Restart);
        }
        let mut drawn = DrawnArrays::default();
        let gathered = match usize::try_from(index) {
            // SAFETY: the caller's promise.
            Ok(index) => unsafe {
                drawn.gather(self.arrays.bound(), AttributeSet::ALL, Some(index..index + 1), false, 1)
            },
            Err(_) => Err(error!(INVALID_VALUE, "the index is {index}, but may not be negative")),
        };
        if let Err(error) = gathered {
            return self.listed_error("glArrayElement", error);
        }
        // Backwards, because the position must come last.
        drawn.element(index as u32).rev().try_for_each(|(number, value)| match number {
            COLOR_INDEX => self.listed("glArrayElement", move |context| {
                context.index([value[0]]);
                Ok(())
            }),
            _ => self.specify(VertexStep::give(number, value)),
        })
    }
}

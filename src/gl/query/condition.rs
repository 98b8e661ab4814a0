//! Conditional rendering (2.14 of OpenGL 3.3).
//!
//! Every mode waits for the query, as each may. So what is drawn never depends on timing.

use crate::gl::prelude::{Caps, Context, Dirty, Error, GLenum, GLuint, Result, bail, ensure, gl};

pub(super) struct Condition {
    /// The name of the query. It means nothing once that is deleted, but the outcome stands.
    query: GLuint,
    is_met: bool,
}

impl Context {
    #[gl("BeginConditionalRender")]
    pub(crate) fn begin_conditional_render(&mut self, name: GLuint, mode: GLenum) -> Result {
        ensure!(self.queries.condition.is_none(), INVALID_OPERATION, "rendering is conditional already");
        let Some(query) = self.queries.objects.get(name) else { bail!(INVALID_VALUE, "{name} is not a query") };
        if !matches!(mode, gl::QUERY_WAIT | gl::QUERY_NO_WAIT | gl::QUERY_BY_REGION_WAIT | gl::QUERY_BY_REGION_NO_WAIT)
        {
            return Err(Error::bad_enum("mode", mode));
        }
        ensure!(query.target.is_occlusion(), INVALID_OPERATION, "query {name} does not count samples");
        ensure!(!self.queries.is_active(name), INVALID_OPERATION, "query {name} is still active");
        let is_met = self.query_result(name) != 0;
        self.queries.condition = Some(Condition { query: name, is_met });
        self.dirty |= Dirty::RASTER;
        Ok(())
    }

    #[gl("EndConditionalRender")]
    pub(crate) fn end_conditional_render(&mut self) -> Result {
        ensure!(self.queries.condition.take().is_some(), INVALID_OPERATION, "rendering is not conditional");
        self.dirty |= Dirty::RASTER;
        Ok(())
    }

    pub(super) fn is_condition(&self, name: GLuint) -> bool {
        self.is_query(name) && self.queries.condition.as_ref().is_some_and(|condition| condition.query == name)
    }

    /// Whether rendering commands have no effect, once they have checked their arguments.
    #[inline]
    pub(crate) fn skips_rendering(&self) -> bool {
        self.queries.condition.as_ref().is_some_and(|condition| !condition.is_met)
    }

    /// Whether primitives, pixel rectangles and clears leave the framebuffer alone (3.1 of OpenGL 3.3).
    pub(crate) fn discards_fragments(&self) -> bool {
        self.skips_rendering() || self.enabled.contains(Caps::RASTERIZER_DISCARD)
    }
}

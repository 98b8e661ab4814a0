//! Selection (5.2).

#![expect(unsafe_code, reason = "the program gives an array that is written later")]

use super::Destination;
use crate::gl::prelude::{ClientPtr, Context, GLsizei, GLuint, Result, bail, ensure};
use render::pipeline::{Captured, PolygonRun, WindowVertex};

#[derive(Default)]
pub(super) struct Selection {
    pub(super) destination: Destination,
    pub(super) names: Vec<GLuint>,
    /// The least and the greatest depth since the last record, if anything was hit.
    hit: Option<[f32; 2]>,
    records: usize,
}

impl Selection {
    pub(super) fn primitive(&mut self, primitive: Captured) {
        match primitive {
            Captured::Point(vertex) => self.vertex(vertex),
            Captured::Line { ends, .. } => ends.into_iter().for_each(|vertex| self.vertex(vertex)),
            Captured::Polygon(vertices) => vertices.iter().for_each(|vertex| self.vertex(vertex)),
            Captured::Polygons(run) => self.polygons(run),
        }
    }

    fn vertex(&mut self, vertex: &WindowVertex) {
        let depth = vertex.position[2];
        let [least, greatest] = self.hit.unwrap_or([depth; 2]);
        self.hit = Some([least.min(depth), greatest.max(depth)]);
    }

    /// Their depths have been clamped, so they are numbers, and plain comparisons do.
    fn polygons(&mut self, run: &PolygonRun) {
        let [mut least, mut greatest] = [f32::INFINITY, f32::NEG_INFINITY];
        for vertices in run.polygons() {
            for depth in vertices.map(|vertex| vertex.position()[2]) {
                least = if depth < least { depth } else { least };
                greatest = if depth > greatest { depth } else { greatest };
            }
        }
        let [old_least, old_greatest] = self.hit.unwrap_or([least, greatest]);
        self.hit = Some([old_least.min(least), old_greatest.max(greatest)]);
    }

    /// The names, for a change to them. A hit so far is recorded under the old ones.
    fn change_names(&mut self) -> &mut Vec<GLuint> {
        if let Some(depths) = self.hit.take() {
            let [least, greatest] = depths.map(|depth| (f64::from(depth) * f64::from(GLuint::MAX) + 0.5) as GLuint);
            self.destination.write(&[self.names.len() as GLuint, least, greatest]);
            self.destination.write(&self.names);
            self.records += 1;
        }
        &mut self.names
    }

    /// The number of hit records, unless they did not fit.
    pub(super) fn finish(&mut self) -> Option<usize> {
        self.change_names().clear();
        self.destination.rewind().and(Some(std::mem::take(&mut self.records)))
    }
}

impl Context {
    /// The commands of the name stack have no effect in the other modes.
    fn active_selection(&mut self) -> Option<&mut Selection> {
        self.is_selecting().then_some(&mut self.capture.selection)
    }

    /// # Safety
    /// The buffer has room for `size` values whenever its render mode is on, until another replaces it.
    #[gl("SelectBuffer")]
    pub(crate) unsafe fn select_buffer(&mut self, size: GLsizei, buffer: ClientPtr) -> Result {
        // SAFETY: the caller's promise.
        let destination = unsafe { Destination::new(size, buffer) }?;
        ensure!(!self.is_selecting(), INVALID_OPERATION, "the buffer cannot change in selection mode");
        self.capture.selection.destination = destination;
        Ok(())
    }

    #[gl("InitNames")]
    pub(crate) fn init_names(&mut self) {
        if let Some(selection) = self.active_selection() {
            selection.change_names().clear();
        }
    }

    #[gl("PushName")]
    pub(crate) fn push_name(&mut self, name: GLuint) -> Result {
        let limit = self.limits.name_stack;
        let Some(selection) = self.active_selection() else { return Ok(()) };
        ensure!(selection.names.len() < limit, STACK_OVERFLOW, "the name stack is full, with {limit} names");
        selection.names.try_reserve(1)?;
        selection.change_names().push(name);
        Ok(())
    }

    #[gl("PopName")]
    pub(crate) fn pop_name(&mut self) -> Result {
        let Some(selection) = self.active_selection() else { return Ok(()) };
        ensure!(!selection.names.is_empty(), STACK_UNDERFLOW, "the name stack is empty");
        selection.change_names().pop();
        Ok(())
    }

    #[gl("LoadName")]
    pub(crate) fn load_name(&mut self, name: GLuint) -> Result {
        let Some(selection) = self.active_selection() else { return Ok(()) };
        let Some(top) = selection.names.len().checked_sub(1) else {
            bail!(INVALID_OPERATION, "the name stack is empty, so it has no top to replace");
        };
        selection.change_names()[top] = name;
        Ok(())
    }
}

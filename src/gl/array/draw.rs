//! Drawing from arrays (2.8, 2.9.2).
//!
//! Buffer objects reach the pipeline by reference, and their indices are not looked at here. Client memory has to be
//! copied before the command returns, so the indices are scanned for the least span of it. A draw from a buffer
//! that the program keeps changing is treated the same way, or each change would have to run the draws before it.

#![expect(unsafe_code, reason = "the indices and the arrays lie in the program's memory")]

use std::sync::Arc;

use super::elements::{Elements, IndexList};
use super::fetch::{DrawnArrays, drawable_arrays};
use crate::gl::buffer::{COPY_ALLOWANCE, SMALL_SPAN};
use crate::gl::prelude::{ClientPtr, Context, Error, Feature, GLenum, GLint, GLsizei, Result, ensure, gl};
use crate::gl::vertex::{Interleaving, Mesh, MeshBuilder};
use image::BufferBytes;
use render::pipeline::{Attributes, Data, Draw, Indices, Scalar, Topology};

/// Where indices pick fewer than one in this many elements of their span, only those they pick are copied.
const SPARSE: usize = 16;

/// What a command says of all its parts.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub command: &'static str,
    pub mode: GLenum,
    /// The type of the indices, if it has any.
    pub kind: Option<GLenum>,
    /// `None` for a command that is not instanced.
    pub instances: Option<GLsizei>,
}

impl Request {
    pub fn arrays(command: &'static str, mode: GLenum) -> Self {
        Self { command, mode, kind: None, instances: None }
    }

    pub fn elements(command: &'static str, mode: GLenum, kind: GLenum) -> Self {
        Self { command, mode, kind: Some(kind), instances: None }
    }
}

/// The arguments of one `glDrawArrays` or `glDrawElements`.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Arrays { first: GLint, count: GLsizei },
    Elements { count: GLsizei, indices: ClientPtr<'a>, base_vertex: GLint },
}

/// A command that has been checked.
struct Call {
    topology: Topology,
    /// The type of the indices, if there are any.
    scalar: Scalar,
    restart: Option<u32>,
    instances: u32,
    /// The contents of the element array buffer, if indices come from there.
    buffer: Option<Arc<BufferBytes>>,
}

impl Call {
    /// Indices beyond the end of a buffer are left out.
    ///
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    unsafe fn elements<'a>(&'a self, part: Part<'a>) -> Elements<'a> {
        match part {
            Part::Arrays { first, count } => Elements::Consecutive { first: first as u32, count: count as usize },
            Part::Elements { count, indices, base_vertex } => {
                let size = count as usize * self.scalar.bytes();
                let bytes = match &self.buffer {
                    Some(buffer) => buffer.get(indices.address()..).map(|rest| &rest[..size.min(rest.len())]),
                    // SAFETY: the caller's promise.
                    None => unsafe { indices.bytes(size) },
                };
                let bytes = bytes.unwrap_or_default();
                Elements::Listed(IndexList { scalar: self.scalar, bytes, base_vertex, restart: self.restart })
            }
        }
    }
}

impl Context {
    fn check_call<'a>(&self, request: Request, parts: impl Iterator<Item = Part<'a>>) -> Result<Call> {
        let Request { mode, kind, .. } = request;
        let topology = self.parse("mode", mode)?;
        for part in parts {
            let (Part::Arrays { count, .. } | Part::Elements { count, .. }) = part;
            ensure!(count >= 0, INVALID_VALUE, "count is {count}, but may not be negative");
            if let Part::Arrays { first, .. } = part {
                ensure!(first >= 0, INVALID_VALUE, "first is {first}, but may not be negative");
            }
        }
        let scalar = match kind {
            Some(gl::UNSIGNED_BYTE) => Scalar::U8,
            Some(gl::UNSIGNED_SHORT) => Scalar::U16,
            Some(gl::UNSIGNED_INT) if self.has(Feature::DESKTOP | Feature::ES_3 | Feature::OES_element_index_uint) => {
                Scalar::U32
            }
            None => Scalar::U32,
            Some(kind) => return Err(Error::bad_enum("type", kind)),
        };
        let instances = request.instances.unwrap_or(1);
        ensure!(instances >= 0, INVALID_VALUE, "the number of instances is {instances}, but may not be negative");
        self.check_vertex_array_bound()?;
        let object = self.arrays.bound();
        object.check_unmapped()?;
        let buffer = kind.and(object.elements.as_ref()).map(|buffer| buffer.contents()).transpose()?;
        let restart = kind.and_then(|_| self.restart_index(scalar));
        Ok(Call { topology, scalar, restart, instances: instances as u32, buffer })
    }

    #[cold]
    pub(super) fn refuse_draw(&mut self, command: &'static str, error: Error) -> Result {
        self.listed(command, move |context| context.outside_primitive().and(Err(error.clone())))
    }

    /// Every draw command comes here, even between `glBegin` and `glEnd`, where a list still has to record it.
    ///
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    pub(super) unsafe fn draw_parts<'a>(
        &mut self,
        request: Request,
        parts: impl Iterator<Item = Part<'a>> + Clone,
    ) -> Result {
        let command = request.command;
        let may_be_called = request.instances.is_none() || !self.lists.is_compiling();
        ensure!(may_be_called, INVALID_OPERATION, "an instanced draw cannot be compiled into a display list");
        let call = match self.check_call(request, parts.clone()) {
            Ok(call) => call,
            Err(error) => return self.refuse_draw(command, error),
        };
        let has_positions = self.arrays.bound().has_positions();
        let all_parts = parts.clone();
        // SAFETY: the caller's promise.
        let mut parts = parts.filter(|&part| unsafe { call.elements(part) }.count() > 0);
        if self.lists.is_compiling() {
            // SAFETY: the caller's promise.
            let elements = parts.filter(|_| has_positions).map(|part| unsafe { call.elements(part) });
            // SAFETY: the caller's promise.
            let mesh = unsafe { self.dereference(call.topology, elements) }.inspect_err(|_| self.lists.abandon())?;
            return self.listed(command, move |context| mesh.draw(context));
        }
        self.outside_primitive()?;
        self.prepare_primitives()?;
        self.check_topology(call.topology)?;
        if self.is_es() {
            self.check_es_recording(request, &call, parts.clone())?;
        }
        // Without positions there are no vertices (2.8), but programs expect a vertex shader to run all the same.
        // The core profile and OpenGL ES 2.0 have nothing to run in the place of one.
        let has_vertices = self.has_vertex_shader() || has_positions && self.has_fixed_function();
        if self.is_diagnosed() {
            // SAFETY: the caller's promise.
            all_parts.for_each(|part| unsafe { self.explain_part(command, &call, part, has_vertices) });
        }
        if !has_vertices || call.instances == 0 {
            return Ok(());
        }
        // SAFETY: the caller's promise.
        parts.try_for_each(|part| unsafe { self.draw_part(&call, part) })
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[cold]
    unsafe fn explain_part(&mut self, command: &str, call: &Call, part: Part, has_vertices: bool) {
        let (Part::Arrays { count, .. } | Part::Elements { count, .. }) = part;
        // SAFETY: the caller's promise.
        let elements = unsafe { call.elements(part) };
        if count == 0 || call.instances == 0 {
            self.note_empty_draw(format_args!("{command} has a count of 0 vertices or instances"));
        } else if !has_vertices {
            self.explain_no_vertices(command);
        } else {
            if elements.count() == 0 {
                self.note_empty_draw(format_args!("{command} finds no indices"));
            }
            self.explain_arrays(command, elements, count as usize, call.instances);
        }
    }

    /// OpenGL ES records only primitives without indices, and only if all of them fit (2.15.2 of 3.0). It has no strips,
    /// fans or loops there either, but programs written against Mesa draw them.
    fn check_es_recording<'a>(&self, request: Request, call: &Call, parts: impl Iterator<Item = Part<'a>>) -> Result {
        let Some(recording) = self.transform_feedback.running() else { return Ok(()) };
        ensure!(request.kind.is_none(), INVALID_OPERATION, "transform feedback is active, so there may be no indices");
        let counts = parts.map(|(Part::Arrays { count, .. } | Part::Elements { count, .. })| count as usize);
        let of_instance: usize = counts.map(|count| call.topology.drawn_primitives(count)).sum();
        let primitives = of_instance.saturating_mul(call.instances as usize);
        let room = recording.room();
        ensure!(
            primitives <= room,
            INVALID_OPERATION,
            "the draw has {primitives} primitives, but the buffers of transform feedback have room for {room}"
        );
        Ok(())
    }

    /// A list keeps the values of the elements, and not the arrays (5.4).
    ///
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    unsafe fn dereference<'a>(&self, topology: Topology, parts: impl Iterator<Item = Elements<'a>>) -> Result<Mesh> {
        let object = self.arrays.bound();
        let mut mesh =
            MeshBuilder::new(Interleaving::with(object.readable(drawable_arrays()).map(|(attribute, _)| attribute)));
        let mut values = Attributes::default();
        for elements in parts {
            let span = elements.span();
            if span.is_empty() {
                continue;
            }
            let mut drawn = DrawnArrays::default();
            // SAFETY: the caller's promise.
            unsafe { drawn.gather(object, drawable_arrays(), Some(span), false, 1) }?;
            for element in elements.within(&drawn).iter() {
                let Some(index) = element else {
                    mesh.restart_primitive(topology)?;
                    continue;
                };
                drawn.element(index).for_each(|(attribute, value)| values[attribute] = value);
                mesh.push_vertex(&values)?;
            }
            mesh.end_primitive(topology)?;
        }
        mesh.finish()
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    unsafe fn draw_part(&mut self, call: &Call, part: Part) -> Result {
        let object = self.arrays.bound();
        let wanted = self.arrays_in_use();
        // SAFETY: the caller's promise.
        let elements = unsafe { call.elements(part) };
        let index_bytes = elements.count() * size_of::<u32>();
        let from_client = object.reads_client_memory(wanted);
        let span = (from_client || index_bytes <= COPY_ALLOWANCE && object.reads_streamed_buffer(wanted)).then(|| {
            self.renderer.level().vectorize(
                #[inline(always)]
                || elements.span(),
            )
        });
        if span.as_ref().is_some_and(|span| span.is_empty()) {
            return Ok(());
        }
        let is_dense = span.as_ref().is_some_and(|span| span.len() / SPARSE <= elements.count());
        let mut drawn = DrawnArrays::default();
        // SAFETY: the caller's promise.
        unsafe { drawn.gather(object, wanted, span, is_dense, call.instances) }?;
        let must_copy = from_client || drawn.holds_streamed_buffer && index_bytes <= SMALL_SPAN;
        if must_copy && !is_dense && drawn.positions().is_some() && self.may_pick(call) {
            return self.draw_picked(call.topology, &drawn, elements);
        }
        let index_buffer = object.elements.as_ref().filter(|_| call.buffer.is_some());
        let holds_indices = index_buffer.is_some_and(|buffer| !buffer.grants_copy(index_bytes));
        let mut data = drawn.data();
        let elements = elements.within(&drawn);
        let indices = match (elements, &call.buffer, part) {
            (Elements::Consecutive { first, .. }, ..) => Indices::From(first),
            (Elements::Listed(IndexList { scalar, .. }), Some(buffer), Part::Elements { indices, .. })
                if holds_indices =>
            {
                data.push(Data::Shared(buffer));
                Indices::List { data: data.len() - 1, offset: indices.address(), scalar }
            }
            (Elements::Listed(IndexList { scalar, bytes, .. }), ..) => {
                data.push(Data::Borrowed(bytes));
                Indices::List { data: data.len() - 1, offset: 0, scalar }
            }
        };
        let base_vertex = if let Part::Elements { base_vertex, .. } = part { base_vertex } else { 0 };
        let mut output = self.output();
        let plain = output.plain_draw(call.topology, elements.count(), indices, &data, &drawn.arrays);
        output.submit(&Draw { base_vertex, restart: call.restart, instances: call.instances, ..plain })
    }

    /// Whether a draw is the same with its elements copied out one by one, and no indices.
    fn may_pick(&self, call: &Call) -> bool {
        call.instances == 1 && call.restart.is_none() && !self.shaders.active.reads_vertex_id
    }

    fn draw_picked(&mut self, topology: Topology, drawn: &DrawnArrays, elements: Elements) -> Result {
        let mut vertices = std::mem::take(&mut self.arrays.picked);
        let arrays = drawn.pick(elements, &mut vertices)?;
        let data = [Data::Borrowed(&vertices)];
        let mut output = self.output();
        let submitted = output.submit(&output.plain_draw(topology, elements.count(), Indices::From(0), &data, &arrays));
        self.arrays.picked = vertices;
        submitted
    }
}

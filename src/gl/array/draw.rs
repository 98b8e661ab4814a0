//! Drawing from arrays (2.8, 2.9.2).
//!
//! Buffer objects reach the pipeline by reference, and their indices are not looked at here. Client memory has to be
//! copied before the command returns, so the indices are scanned for the least span of it. A small draw from a buffer
//! that the program keeps changing is treated the same way, or each change would have to run the draws before it.

#![expect(unsafe_code, reason = "the indices and the arrays lie in the program's memory")]

use std::ops::Range;
use std::sync::Arc;

use super::COLOR_INDEX;
use super::fetch::{DrawnArrays, SMALL_SPAN, drawable_arrays};
use crate::gl::prelude::{ClientPtr, Context, Error, GLenum, GLint, GLsizei, GLuint, Result, ensure, error, gl};
use crate::gl::vertex::{AttributeSet, Interleaving, Mesh, MeshBuilder, VertexStep};
use image::BufferBytes;
use render::pipeline::{Attributes, Data, Indices, Scalar, Topology};

/// Where indices pick fewer than one in this many elements of their span, only those they pick are copied.
const SPARSE: usize = 16;

/// The elements of one primitive.
#[derive(Clone, Copy)]
enum Elements<'a> {
    Consecutive { first: u32, count: usize },
    Listed { scalar: Scalar, bytes: &'a [u8] },
}

impl Elements<'_> {
    fn count(self) -> usize {
        match self {
            Self::Consecutive { count, .. } => count,
            Self::Listed { scalar, bytes } => bytes.len() / scalar.bytes(),
        }
    }

    fn get(self, position: usize) -> u32 {
        match self {
            Self::Consecutive { first, .. } => first + position as u32,
            Self::Listed { scalar: Scalar::U8, bytes } => bytes[position].into(),
            Self::Listed { scalar: Scalar::U16, bytes } => u16::from_ne_bytes(bytes.as_chunks().0[position]).into(),
            Self::Listed { bytes, .. } => u32::from_ne_bytes(bytes.as_chunks().0[position]),
        }
    }

    fn iter(self) -> impl Iterator<Item = u32> {
        (0..self.count()).map(move |position| self.get(position))
    }

    /// From the least index to past the greatest.
    #[inline(always)]
    fn span(self) -> Range<usize> {
        #[inline(always)]
        fn span<const N: usize, T: Ord + Copy + Into<u32>>(bytes: &[u8], read: impl Fn([u8; N]) -> T) -> Range<usize> {
            let mut least = read([u8::MAX; N]);
            let mut greatest = read([0; N]);
            for &index in bytes.as_chunks().0 {
                least = least.min(read(index));
                greatest = greatest.max(read(index));
            }
            least.into() as usize..greatest.into() as usize + 1
        }
        match self {
            Self::Consecutive { first, count } => first as usize..first as usize + count,
            Self::Listed { scalar: Scalar::U8, bytes } => span(bytes, u8::from_ne_bytes),
            Self::Listed { scalar: Scalar::U16, bytes } => span(bytes, u16::from_ne_bytes),
            Self::Listed { bytes, .. } => span(bytes, u32::from_ne_bytes),
        }
    }

    /// Leaves out consecutive elements that lie beyond the positions, which bounds the work by the data.
    fn within(self, drawn: &DrawnArrays) -> Self {
        match self {
            Self::Consecutive { first, count } => Self::Consecutive {
                first,
                count: drawn.available(first).map_or(count, |available| count.min(available)),
            },
            listed => listed,
        }
    }
}

/// The arguments of one `glDrawArrays` or `glDrawElements`.
#[derive(Clone, Copy)]
enum Part<'a> {
    Arrays { first: GLint, count: GLsizei },
    Elements { count: GLsizei, indices: ClientPtr<'a> },
}

/// A command that has been checked.
struct Call {
    topology: Topology,
    /// The type of the indices, if there are any.
    scalar: Scalar,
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
            Part::Elements { count, indices } => {
                let size = count as usize * self.scalar.bytes();
                let bytes = match &self.buffer {
                    Some(buffer) => buffer.get(indices.address()..).map(|rest| &rest[..size.min(rest.len())]),
                    // SAFETY: the caller's promise.
                    None => unsafe { indices.bytes(size) },
                };
                Elements::Listed { scalar: self.scalar, bytes: bytes.unwrap_or_default() }
            }
        }
    }
}

impl Context {
    fn check_call<'a>(
        &self,
        mode: GLenum,
        kind: Option<GLenum>,
        parts: impl Iterator<Item = Part<'a>>,
    ) -> Result<Call> {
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
            Some(gl::UNSIGNED_INT) | None => Scalar::U32,
            Some(kind) => return Err(Error::bad_enum("type", kind)),
        };
        let object = self.arrays.bound();
        object.check_unmapped()?;
        let buffer = kind.and(object.elements.as_ref()).map(|buffer| buffer.contents()).transpose()?;
        Ok(Call { topology, scalar, buffer })
    }

    #[cold]
    fn refuse_draw(&mut self, command: &'static str, error: Error) -> Result {
        self.listed(command, move |context| context.outside_primitive().and(Err(error.clone())))
    }

    /// Every draw command comes here, even between `glBegin` and `glEnd`, where a list still has to record it.
    /// `kind` is the type of the indices, if it has any.
    ///
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    unsafe fn draw_parts<'a>(
        &mut self,
        command: &'static str,
        mode: GLenum,
        kind: Option<GLenum>,
        parts: impl Iterator<Item = Part<'a>> + Clone,
    ) -> Result {
        let call = match self.check_call(mode, kind, parts.clone()) {
            Ok(call) => call,
            Err(error) => return self.refuse_draw(command, error),
        };
        let has_positions = self.arrays.bound().has_positions();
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
        // Without positions there are no vertices (2.8), but programs expect a vertex shader to run all the same.
        if !has_positions && !self.has_vertex_shader() {
            return Ok(());
        }
        // SAFETY: the caller's promise.
        parts.try_for_each(|part| unsafe { self.draw_part(&call, part) })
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
            let mut drawn = DrawnArrays::default();
            // SAFETY: the caller's promise.
            unsafe { drawn.gather(object, drawable_arrays(), Some(elements.span())) }?;
            for index in elements.within(&drawn).iter() {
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
        let is_small = elements.count() * size_of::<u32>() <= SMALL_SPAN;
        let from_client = object.reads_client_memory(wanted);
        let span = (from_client || is_small && object.reads_streamed_buffer(wanted)).then(|| {
            self.renderer.level().vectorize(
                #[inline(always)]
                || elements.span(),
            )
        });
        let is_sparse = from_client && span.as_ref().is_some_and(|span| span.len() / SPARSE > elements.count());
        let holds_indices = !(is_small && object.elements.as_ref().is_some_and(|buffer| buffer.is_streamed()));
        let mut drawn = DrawnArrays::default();
        // SAFETY: the caller's promise.
        unsafe { drawn.gather(object, wanted, span) }?;
        if is_sparse && drawn.positions().is_some() {
            return self.draw_picked(call.topology, &drawn, elements);
        }
        let mut data = drawn.data();
        let elements = elements.within(&drawn);
        let indices = match (elements, &call.buffer, part) {
            (Elements::Consecutive { first, .. }, ..) => Indices::From(first),
            (Elements::Listed { scalar, .. }, Some(buffer), Part::Elements { indices, .. }) if holds_indices => {
                data.push(Data::Shared(buffer));
                Indices::List { data: data.len() - 1, offset: indices.address(), scalar }
            }
            (Elements::Listed { scalar, bytes }, ..) => {
                data.push(Data::Borrowed(bytes));
                Indices::List { data: data.len() - 1, offset: 0, scalar }
            }
        };
        self.output().submit(call.topology, elements.count(), indices, &data, &drawn.arrays)
    }

    fn draw_picked(&mut self, topology: Topology, drawn: &DrawnArrays, elements: Elements) -> Result {
        let interleaving = Interleaving::with(drawn.arrays.iter().map(|array| array.attribute));
        let mut vertices = std::mem::take(&mut self.arrays.picked);
        vertices.clear();
        vertices.try_reserve(elements.count() * interleaving.stride())?;
        vertices.extend(elements.iter().flat_map(|index| drawn.element(index)).map(|(_, value)| value));
        let submitted = self.output().submit_interleaved(topology, &interleaving, &vertices);
        self.arrays.picked = vertices;
        submitted
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawArrays", inside, unlisted)]
    pub(crate) unsafe fn draw_arrays(&mut self, mode: GLenum, first: GLint, count: GLsizei) -> Result {
        // SAFETY: the caller's promise.
        unsafe { self.draw_parts("glDrawArrays", mode, None, std::iter::once(Part::Arrays { first, count })) }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawElements", inside, unlisted)]
    pub(crate) unsafe fn draw_elements(
        &mut self,
        mode: GLenum,
        count: GLsizei,
        kind: GLenum,
        indices: ClientPtr,
    ) -> Result {
        // SAFETY: the caller's promise.
        unsafe {
            self.draw_parts("glDrawElements", mode, Some(kind), std::iter::once(Part::Elements { count, indices }))
        }
    }

    /// The range is not relied on: programs overstate it, and copying that much of their memory would crash them.
    ///
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("DrawRangeElements", inside, unlisted)]
    pub(crate) unsafe fn draw_range_elements(
        &mut self,
        mode: GLenum,
        range: [GLuint; 2],
        count: GLsizei,
        kind: GLenum,
        indices: ClientPtr,
    ) -> Result {
        let command = "glDrawRangeElements";
        let [start, end] = range;
        if end < start {
            return self.refuse_draw(command, error!(INVALID_VALUE, "end is {end}, which is less than start, {start}"));
        }
        // SAFETY: the caller's promise.
        unsafe { self.draw_parts(command, mode, Some(kind), std::iter::once(Part::Elements { count, indices })) }
    }

    /// `part` makes each draw from its number and its count.
    ///
    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    unsafe fn multi_draw<'a>(
        &mut self,
        command: &'static str,
        (mode, kind): (GLenum, Option<GLenum>),
        (counts, draws): (ClientPtr, GLsizei),
        part: impl Fn(usize, GLsizei) -> Option<Part<'a>> + Copy,
    ) -> Result {
        let Ok(draws) = usize::try_from(draws) else {
            return self.refuse_draw(command, error!(INVALID_VALUE, "primcount is {draws}, but may not be negative"));
        };
        // SAFETY: the caller's promise.
        unsafe {
            self.draw_parts(command, mode, kind, (0..draws).map_while(move |draw| part(draw, counts.read(draw)?)))
        }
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
            self.multi_draw("glMultiDrawArrays", (mode, None), (counts, draws), |draw, count| {
                // An empty range is skipped, so its start cannot be wrong.
                Some(Part::Arrays { first: if count == 0 { 0 } else { firsts.read(draw)? }, count })
            })
        }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("MultiDrawElements", inside, unlisted)]
    pub(crate) unsafe fn multi_draw_elements(
        &mut self,
        mode: GLenum,
        counts: ClientPtr,
        kind: GLenum,
        lists: ClientPtr,
        draws: GLsizei,
    ) -> Result {
        // SAFETY: the caller's promise, which covers the first `draws` elements of each array.
        unsafe {
            self.multi_draw("glMultiDrawElements", (mode, Some(kind)), (counts, draws), |draw, count| {
                Some(Part::Elements { count, indices: lists.read_pointer(draw)? })
            })
        }
    }

    /// # Safety
    /// What the draw is defined to read of the program's memory, indices and enabled arrays alike, is valid.
    #[gl("ArrayElement", inside, unlisted)]
    pub(crate) unsafe fn array_element(&mut self, index: GLint) -> Result {
        let mut drawn = DrawnArrays::default();
        let gathered = match usize::try_from(index) {
            // SAFETY: the caller's promise.
            Ok(index) => unsafe { drawn.gather(self.arrays.bound(), AttributeSet::ALL, Some(index..index + 1)) },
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

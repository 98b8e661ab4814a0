//! Mapping a buffer into the program's address space (2.9, ARB_map_buffer_range).
//!
//! The program gets the data store itself. No draw can take hold of a mapped store, so it stays where it is.

use std::ops::Range;

use super::{Buffer, byte_range};
use crate::gl::prelude::{
    Context, GLbitfield, GLenum, GLintptr, GLsizeiptr, Name, ObjectRef, Result, ensure, gl, tokens,
};

const READ_AND_WRITE: GLbitfield = gl::MAP_READ_BIT | gl::MAP_WRITE_BIT;
const NOT_WITH_READ: GLbitfield =
    gl::MAP_INVALIDATE_RANGE_BIT | gl::MAP_INVALIDATE_BUFFER_BIT | gl::MAP_UNSYNCHRONIZED_BIT;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    ReadOnly,
    WriteOnly,
    ReadWrite,
}

tokens!(Access { READ_ONLY => ReadOnly, WRITE_ONLY => WriteOnly, READ_WRITE => ReadWrite });

#[derive(Clone, Default)]
pub(super) struct Mapping {
    address: usize,
    pub(super) range: Range<usize>,
    pub(super) flags: GLbitfield,
}

impl Context {
    /// Maps `part`, an offset and a length, or else the whole buffer.
    fn map(&mut self, buffer: &Buffer, part: Option<(GLintptr, GLsizeiptr)>, flags: GLbitfield) -> Result<usize> {
        let mut state = buffer.state.lock();
        let size = state.store.size();
        let range = part.map_or(Ok(0..size), |(offset, length)| byte_range(offset, length, size))?;
        buffer.check_unmapped(&state)?;
        // There is no address to give, and programs expect NULL. A mapping that fails has this error (2.9).
        ensure!(size > 0, OUT_OF_MEMORY, "buffer {} is empty, so there is no memory to map", buffer.name);
        let store = &mut state.store;
        if flags & gl::MAP_INVALIDATE_BUFFER_BIT != 0 && store.is_held() {
            store.replace_with_zeros(size)?;
        }
        let address = match flags & gl::MAP_WRITE_BIT {
            0 => store.contents()[range.clone()].as_ptr().expose_provenance(),
            _ => store.exclusive(&mut self.renderer, range.clone())?.as_mut_ptr().expose_provenance(),
        };
        state.access = match flags & READ_AND_WRITE {
            gl::MAP_READ_BIT => Access::ReadOnly,
            gl::MAP_WRITE_BIT => Access::WriteOnly,
            _ => Access::ReadWrite,
        };
        state.mapping = Some(Mapping { address, range, flags });
        Ok(address)
    }

    #[gl("MapBuffer", "MapNamedBufferEXT")]
    pub(crate) fn map_buffer(&mut self, buffer: ObjectRef, access: GLenum) -> Result<usize> {
        let buffer = self.buffer(buffer);
        let flags = match self.parse("access", access)? {
            Access::ReadOnly => gl::MAP_READ_BIT,
            Access::WriteOnly => gl::MAP_WRITE_BIT,
            Access::ReadWrite => READ_AND_WRITE,
        };
        self.map(&*buffer?, None, flags)
    }

    #[gl("MapBufferRange", "MapNamedBufferRangeEXT")]
    pub(crate) fn map_buffer_range(
        &mut self,
        buffer: ObjectRef,
        offset: GLintptr,
        length: GLsizeiptr,
        access: GLbitfield,
    ) -> Result<usize> {
        let buffer = self.buffer(buffer)?;
        let has = |bits| access & bits != 0;
        byte_range(offset, length, usize::MAX)?;
        ensure!(
            !has(!(READ_AND_WRITE | NOT_WITH_READ | gl::MAP_FLUSH_EXPLICIT_BIT)),
            INVALID_VALUE,
            "access is {access:#x}, which has bits that mean nothing"
        );
        ensure!(length > 0, INVALID_OPERATION, "length is 0");
        ensure!(has(READ_AND_WRITE), INVALID_OPERATION, "access has neither GL_MAP_READ_BIT nor GL_MAP_WRITE_BIT");
        ensure!(
            !(has(gl::MAP_READ_BIT) && has(NOT_WITH_READ)),
            INVALID_OPERATION,
            "a mapping with GL_MAP_READ_BIT can neither invalidate nor be unsynchronized"
        );
        ensure!(
            has(gl::MAP_WRITE_BIT) || !has(gl::MAP_FLUSH_EXPLICIT_BIT),
            INVALID_OPERATION,
            "GL_MAP_FLUSH_EXPLICIT_BIT needs GL_MAP_WRITE_BIT"
        );
        self.map(&buffer, Some((offset, length)), access)
    }

    /// Only checks its arguments: what the program wrote is in the store already.
    #[gl("FlushMappedBufferRange", "FlushMappedNamedBufferRangeEXT", unlisted)]
    pub(crate) fn flush_mapped_buffer_range(
        &mut self,
        buffer: ObjectRef,
        offset: GLintptr,
        length: GLsizeiptr,
    ) -> Result {
        let buffer = self.buffer(buffer)?;
        byte_range(offset, length, usize::MAX)?;
        let mapping = buffer.state.lock().mapping.clone().unwrap_or_default();
        ensure!(
            mapping.flags & gl::MAP_FLUSH_EXPLICIT_BIT != 0,
            INVALID_OPERATION,
            "buffer {} is not mapped with GL_MAP_FLUSH_EXPLICIT_BIT",
            buffer.name
        );
        byte_range(offset, length, mapping.range.len()).map(drop)
    }

    #[gl("UnmapBuffer", "UnmapNamedBufferEXT")]
    pub(crate) fn unmap_buffer(&mut self, buffer: ObjectRef) -> Result<bool> {
        let buffer = self.buffer(buffer)?;
        let mut state = buffer.state.lock();
        let was_mapped = state.mapping.take().is_some();
        ensure!(was_mapped, INVALID_OPERATION, "buffer {} is not mapped", buffer.name);
        // What read the buffer while it was mapped found it empty.
        state.store.note_change(0..0);
        Ok(true)
    }

    #[gl("GetBufferPointerv", "GetNamedBufferPointervEXT")]
    pub(crate) fn get_buffer_pointer(&mut self, buffer: ObjectRef, pname: GLenum) -> Result<usize> {
        let buffer = self.buffer(buffer);
        ensure!(pname == gl::BUFFER_MAP_POINTER, INVALID_ENUM, "pname is {}, not GL_BUFFER_MAP_POINTER", Name(pname));
        Ok(buffer?.state.lock().mapping.as_ref().map_or(0, |mapping| mapping.address))
    }
}

//! Copying between buffers (2.9.5 of OpenGL 3.3), and giving up their contents (ARB_invalidate_subdata).

use std::sync::Arc;

use super::byte_range;
use crate::gl::prelude::{Context, GLenum, GLintptr, GLsizeiptr, GLuint, ObjectRef, Result, bail, ensure};

impl Context {
    #[gl("CopyBufferSubData", unlisted)]
    pub(crate) fn copy_buffer_sub_data(
        &mut self,
        targets: [GLenum; 2],
        offsets: [GLintptr; 2],
        size: GLsizeiptr,
    ) -> Result {
        targets.into_iter().try_for_each(|target| self.buffer_binding(target).map(drop))?;
        self.copy_between(targets.map(ObjectRef::Bound), offsets, size)
    }

    #[gl("NamedCopyBufferSubDataEXT", unlisted)]
    pub(crate) fn named_copy_buffer_sub_data(
        &mut self,
        names: [GLuint; 2],
        offsets: [GLintptr; 2],
        size: GLsizeiptr,
    ) -> Result {
        self.copy_between(names.map(ObjectRef::Named), offsets, size)
    }

    /// The source comes first in each pair. Only one store is locked at a time.
    fn copy_between(&mut self, buffers: [ObjectRef; 2], offsets: [GLintptr; 2], size: GLsizeiptr) -> Result {
        let [source, target] = buffers.map(|buffer| self.buffer(buffer));
        let source = source?;
        let target = target?;
        // Holding the contents of a buffer that is its own source would make the change copy all of them.
        let contents = if Arc::ptr_eq(&source, &target) { None } else { Some(source.contents()?) };
        let store = &mut target.lock_unmapped()?.store;
        let from = byte_range(offsets[0], size, contents.as_ref().unwrap_or(store.contents()).len())?;
        let to = byte_range(offsets[1], size, store.size())?;
        match contents {
            _ if size == 0 => {}
            Some(contents) => system::copy_bytes(&contents[from], store.exclusive(&mut self.renderer, to)?),
            None => {
                let apart = from.end <= to.start || to.end <= from.start;
                ensure!(apart, INVALID_VALUE, "bytes {from:?} and {to:?} of one buffer overlap");
                let first = from.start.min(to.start);
                let both = store.exclusive(&mut self.renderer, first..from.end.max(to.end))?;
                both.copy_within(from.start - first..from.end - first, to.start - first);
            }
        }
        Ok(())
    }

    /// Only checks its arguments. The contents stay, so that every run reads the same.
    #[gl("InvalidateBuffer{,Sub}Data", unlisted)]
    pub(crate) fn invalidate_buffer(
        &mut self,
        name: GLuint,
        offset: Option<GLintptr>,
        length: Option<GLsizeiptr>,
    ) -> Result {
        let Some(buffer) = self.shared.buffers.lock().get(name).cloned() else {
            bail!(INVALID_VALUE, "{name} is not a buffer")
        };
        let state = buffer.state.lock();
        let size = state.store.size();
        let range = byte_range(offset.unwrap_or(0), length.unwrap_or(size as GLsizeiptr), size)?;
        let is_apart = |mapped: &std::ops::Range<usize>| mapped.end <= range.start || range.end <= mapped.start;
        let is_free = state.mapping.as_ref().is_none_or(|mapping| is_apart(&mapping.range));
        ensure!(is_free, INVALID_OPERATION, "some of the bytes {range:?} of buffer {name} are mapped");
        Ok(())
    }
}

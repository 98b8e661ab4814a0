//! Buffer objects (2.9).

mod binding;
mod copy;
mod mapping;
mod store;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::{Mutex, MutexGuard};

use crate::gl::prelude::{
    Context, Error, GLenum, GLintptr, GLsizeiptr, GLuint, InArray, Name, ObjectRef, OutBytes, Result, Token, Value,
    ensure, error, gl, tokens,
};
pub(crate) use binding::{BufferBindings, IndexedBinding, unbind};
use image::BufferBytes;
use mapping::{Access, Mapping};
use render::pipeline::Renderer;
use store::Store;
pub(crate) use store::{COPY_ALLOWANCE, SMALL_SPAN};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Usage {
    StreamDraw,
    StreamRead,
    StreamCopy,
    StaticDraw,
    StaticRead,
    StaticCopy,
    DynamicDraw,
    DynamicRead,
    DynamicCopy,
}

tokens!(Usage {
    STREAM_DRAW => StreamDraw, STREAM_READ => StreamRead, STREAM_COPY => StreamCopy,
    STATIC_DRAW => StaticDraw, STATIC_READ => StaticRead, STATIC_COPY => StaticCopy,
    DYNAMIC_DRAW => DynamicDraw, DYNAMIC_READ => DynamicRead, DYNAMIC_COPY => DynamicCopy,
});

/// The state of table 2.6.
struct State {
    store: Store,
    usage: Usage,
    access: Access,
    mapping: Option<Mapping>,
}

/// A buffer's contents, for a copy of them that is brought up to date.
pub(crate) struct Update {
    pub contents: Arc<BufferBytes>,
    /// The bytes in which the copy may differ.
    pub changed: Range<usize>,
}

/// The `size` bytes from `offset`, which must lie among the first `available`.
fn byte_range(offset: GLintptr, size: GLsizeiptr, available: usize) -> Result<Range<usize>> {
    ensure!(offset >= 0 && size >= 0, INVALID_VALUE, "offset is {offset} and size {size}, but neither may be negative");
    let range = offset as usize..offset as usize + size as usize;
    ensure!(range.end <= available, INVALID_VALUE, "bytes {range:?} do not lie within the {available} that there are");
    Ok(range)
}

pub(crate) struct Buffer {
    pub(crate) name: GLuint,
    pub(crate) label: Mutex<Vec<u8>>,
    deleted: AtomicBool,
    state: Mutex<State>,
}

impl Buffer {
    /// The name that a query of a binding reports.
    pub(crate) fn name_of(binding: Option<&Arc<Self>>) -> Value {
        Value::int(binding.map_or(0, |buffer| buffer.name))
    }

    /// Whether its name is free again, or stands for another buffer.
    fn is_deleted(&self) -> bool {
        self.deleted.load(Ordering::Relaxed)
    }

    /// The contents as they are now; later changes to the buffer do not reach them.
    pub(crate) fn contents(&self) -> Result<Arc<BufferBytes>> {
        Ok(self.lock_unmapped()?.store.contents().clone())
    }

    /// The contents, and whether a draw should copy this many bytes of them, so that the next change need not wait.
    pub(crate) fn contents_to_draw(&self, len: Option<usize>) -> Result<(Arc<BufferBytes>, bool)> {
        let store = &mut self.lock_unmapped()?.store;
        Ok((store.contents().clone(), len.is_some_and(|len| store.grants_copy(len))))
    }

    /// As [`Self::contents_to_draw`], for a draw that has the contents.
    pub(crate) fn grants_copy(&self, len: usize) -> bool {
        self.state.lock().store.grants_copy(len)
    }

    /// For a copy that was made at this revision, if there is one.
    pub(crate) fn update_since(&self, revision: Option<u64>) -> Result<Update> {
        let store = &mut self.lock_unmapped()?.store;
        Ok(Update { contents: store.contents().clone(), changed: store.changed_since(revision) })
    }

    pub(crate) fn size(&self) -> usize {
        self.state.lock().store.size()
    }

    /// A number that changes whenever the contents may have.
    pub(crate) fn revision(&self) -> u64 {
        self.state.lock().store.revision()
    }

    /// Whether draws had better copy what they read.
    pub(crate) fn is_streamed(&self) -> bool {
        self.state.lock().store.is_streamed()
    }

    pub(crate) fn unmapped(&self) -> Result {
        self.lock_unmapped().map(drop)
    }

    /// Changes the bytes that `range` chooses by the buffer's size, without disturbing the draws that are queued.
    pub(crate) fn modify(
        &self,
        renderer: &mut Renderer,
        range: impl FnOnce(usize) -> Result<Range<usize>>,
        change: impl FnOnce(&mut [u8]),
    ) -> Result {
        let store = &mut self.lock_unmapped()?.store;
        change(store.exclusive(renderer, range(store.size())?)?);
        Ok(())
    }

    /// Runs the queued draws that read a large buffer, so that a draw can change it without a copy. Returns its size.
    pub(crate) fn prepare_for_recording(&self, renderer: &mut Renderer) -> Result<usize> {
        let store = &mut self.lock_unmapped()?.store;
        store.release(renderer);
        Ok(store.size())
    }

    /// As [`Self::modify`] while the renderer is busy, so that a store that a draw still holds has to be copied.
    pub(crate) fn modify_during_draw(
        &self,
        range: impl FnOnce(usize) -> Range<usize>,
        change: impl FnOnce(&mut [u8]),
    ) -> Result {
        let store = &mut self.lock_unmapped()?.store;
        change(store.unshared(range(store.size()))?);
        Ok(())
    }

    fn lock_unmapped(&self) -> Result<MutexGuard<'_, State>> {
        let state = self.state.lock();
        self.check_unmapped(&state)?;
        Ok(state)
    }

    fn check_unmapped(&self, state: &State) -> Result {
        ensure!(state.mapping.is_none(), INVALID_OPERATION, "buffer {} is mapped", self.name);
        Ok(())
    }
}

impl Context {
    /// The buffer with this name, which is created if there is none yet. Zero names no buffer.
    pub(crate) fn named_buffer(&self, name: GLuint) -> Result<Option<Arc<Buffer>>> {
        if name == 0 {
            return Ok(None);
        }
        let mut buffers = self.shared.buffers.lock();
        if buffers.get(name).is_none() {
            self.check_generated(&buffers, name)?;
            let usage = Usage::StaticDraw;
            let access = Access::ReadWrite;
            let state = Mutex::new(State { store: Store::empty()?, usage, access, mapping: None });
            buffers
                .insert(name, gl::try_arc(Buffer { name, label: Mutex::default(), deleted: false.into(), state })?)?;
        }
        Ok(buffers.get(name).cloned())
    }

    /// Comes before all checks, as direct state access creates the buffer that it names even if the command then fails.
    fn buffer(&mut self, buffer: ObjectRef) -> Result<Arc<Buffer>> {
        match buffer {
            ObjectRef::Bound(target) => (self.buffer_binding(target)?.clone())
                .ok_or_else(|| error!(INVALID_OPERATION, "no buffer is bound to {}", Name(target))),
            ObjectRef::Named(name) => {
                self.named_buffer(name)?.ok_or_else(|| error!(INVALID_OPERATION, "0 is not the name of a buffer"))
            }
        }
    }

    #[gl("GenBuffers")]
    pub(crate) fn gen_buffers(&mut self, names: &mut [GLuint]) -> Result {
        self.shared.buffers.lock().generate(names)
    }

    #[gl("IsBuffer")]
    pub(crate) fn is_buffer(&mut self, name: GLuint) -> bool {
        self.shared.buffers.lock().get(name).is_some()
    }

    #[gl("DeleteBuffers", unlisted)]
    pub(crate) fn delete_buffers(&mut self, names: &[GLuint]) {
        for &name in names {
            let Some(buffer) = self.shared.buffers.lock().remove(name) else { continue };
            buffer.deleted.store(true, Ordering::Relaxed);
            buffer.state.lock().mapping = None;
            self.buffers.unbind_buffer(&buffer);
            self.unbind_uniform_buffer(&buffer);
            self.transform_feedback.unbind_buffer(&buffer);
            self.arrays.bound_mut().unbind_buffer(&buffer);
            self.client_stack.iter_mut().for_each(|saved| saved.unbind_buffer(&buffer, &self.arrays));
            drop(buffer);
            self.renderer.note_released();
        }
    }

    #[gl("BufferData", "NamedBufferDataEXT", unlisted)]
    pub(crate) fn buffer_data(&mut self, buffer: ObjectRef, data: InArray<u8>, usage: GLenum) -> Result {
        let buffer = self.buffer(buffer);
        let usage = self.parse("usage", usage)?;
        let size = data.count()?;
        let buffer = buffer?;
        let source = data.all()?;
        let mut state = buffer.state.lock();
        // A buffer that is filled anew for each frame keeps its memory, unless the source may lie in its mapping.
        let keeps_memory = state.mapping.is_none() && state.store.size() == size;
        let store = &mut state.store;
        match source {
            Some(source) if keeps_memory && !store.is_held() => system::copy_bytes(source, store.unshared(0..size)?),
            Some(source) => store.replace(source)?,
            None if keeps_memory => store.clear()?,
            None => store.replace_with_zeros(size)?,
        }
        (state.usage, state.access, state.mapping) = (usage, Access::ReadWrite, None);
        drop(state);
        self.renderer.note_released();
        Ok(())
    }

    #[gl("BufferSubData", "NamedBufferSubDataEXT", unlisted)]
    pub(crate) fn buffer_sub_data(&mut self, buffer: ObjectRef, offset: GLintptr, data: InArray<u8>) -> Result {
        let buffer = self.buffer(buffer)?;
        let mut state = buffer.state.lock();
        let range = byte_range(offset, data.count()? as GLsizeiptr, state.store.size())?;
        buffer.check_unmapped(&state)?;
        let store = &mut state.store;
        match data.all()? {
            None | Some([]) => {}
            Some(source) if source.len() == store.size() && store.is_held() => store.replace(source)?,
            Some(source) => system::copy_bytes(source, store.exclusive(&mut self.renderer, range)?),
        }
        Ok(())
    }

    #[gl("GetBufferSubData", "GetNamedBufferSubDataEXT")]
    pub(crate) fn get_buffer_sub_data(&mut self, buffer: ObjectRef, offset: GLintptr, data: OutBytes) -> Result {
        let contents = self.buffer(buffer)?.contents()?;
        data.write(&contents[byte_range(offset, data.size(), contents.len())?]);
        Ok(())
    }

    #[gl("GetBufferParameter{i,i64}v", "GetNamedBufferParameterivEXT")]
    pub(crate) fn get_buffer_parameter(&mut self, buffer: ObjectRef, pname: GLenum) -> Result<Value> {
        let buffer = self.buffer(buffer)?;
        let state = buffer.state.lock();
        let mapping = state.mapping.clone().unwrap_or_default();
        Ok(match pname {
            gl::BUFFER_SIZE => Value::int(state.store.size()),
            gl::BUFFER_USAGE => Value::token(state.usage.token()),
            // OES_mapbuffer has no other kind of access.
            gl::BUFFER_ACCESS if self.is_es() => Value::token(gl::WRITE_ONLY),
            gl::BUFFER_ACCESS => Value::token(state.access.token()),
            gl::BUFFER_MAPPED => Value::boolean(state.mapping.is_some()),
            gl::BUFFER_ACCESS_FLAGS => Value::int(mapping.flags),
            gl::BUFFER_MAP_OFFSET => Value::int(mapping.range.start),
            gl::BUFFER_MAP_LENGTH => Value::int(mapping.range.len()),
            _ => return Err(Error::bad_enum("pname", pname)),
        })
    }
}

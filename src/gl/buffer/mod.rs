//! Buffer objects (2.9).
//!
//! A queued draw holds a data store by reference count, so replacing a store never waits, and a store is changed in
//! place only while nothing else holds it.

mod binding;
mod copy;
mod mapping;

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use crate::gl::prelude::{
    Context, Error, GLenum, GLintptr, GLsizeiptr, GLuint, InArray, Name, ObjectRef, OutBytes, Result, Token, Value,
    ensure, error, gl, tokens,
};
pub(crate) use binding::{BufferBindings, IndexedBinding, unbind};
use image::BufferBytes;
use mapping::{Access, Mapping};
use render::pipeline::Renderer;

/// A store up to this size is cheaper to copy than the draws that hold it are to run early.
const CHEAP_COPY: usize = 16 << 10;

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
struct Store {
    data: Arc<BufferBytes>,
    usage: Usage,
    access: Access,
    mapping: Option<Mapping>,
    /// Whether the program has ever changed the store while a queued draw held it.
    streamed: bool,
    /// While this stays the same, so do the contents.
    revision: u64,
}

impl Store {
    /// The bytes, once no queued draw of any context can see a change to them.
    fn exclusive(&mut self, renderer: &mut Renderer) -> Result<&mut [u8]> {
        self.streamed |= Arc::strong_count(&self.data) > 1;
        if Arc::strong_count(&self.data) > 1 && self.data.len() > CHEAP_COPY {
            renderer.flush();
        }
        self.unshared()
    }

    /// The bytes, which are copied first if anything else holds them.
    fn unshared(&mut self) -> Result<&mut [u8]> {
        self.revision += 1;
        if Arc::strong_count(&self.data) > 1 {
            self.data = copy_of(&self.data)?;
        }
        Ok(Arc::get_mut(&mut self.data).expect("a store gains holders only while it is locked"))
    }
}

fn copy_of(bytes: &[u8]) -> Result<Arc<BufferBytes>> {
    gl::try_arc(BufferBytes::copy_of(bytes)?)
}

fn zeros(size: usize) -> Result<Arc<BufferBytes>> {
    gl::try_arc(BufferBytes::zeroed(size)?)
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
    store: Mutex<Store>,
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
        let store = self.store.lock();
        self.check_unmapped(&store)?;
        Ok(store.data.clone())
    }

    pub(crate) fn size(&self) -> usize {
        self.store.lock().data.len()
    }

    /// A number that changes whenever the contents may have.
    pub(crate) fn revision(&self) -> u64 {
        self.store.lock().revision
    }

    /// Whether small draws had better copy what they read, so that the next change need not wait for them.
    pub(crate) fn is_streamed(&self) -> bool {
        self.store.lock().streamed
    }

    pub(crate) fn unmapped(&self) -> Result {
        self.check_unmapped(&self.store.lock())
    }

    /// Changes the contents without disturbing the draws that are queued.
    pub(crate) fn modify<R>(&self, renderer: &mut Renderer, change: impl FnOnce(&mut [u8]) -> R) -> Result<R> {
        let mut store = self.store.lock();
        self.check_unmapped(&store)?;
        Ok(change(store.exclusive(renderer)?))
    }

    /// The same while the renderer is busy, so that a store that a draw still holds has to be copied.
    pub(crate) fn modify_during_draw(&self, change: impl FnOnce(&mut [u8])) -> Result {
        let mut store = self.store.lock();
        self.check_unmapped(&store)?;
        change(store.unshared()?);
        Ok(())
    }

    fn check_unmapped(&self, store: &Store) -> Result {
        ensure!(store.mapping.is_none(), INVALID_OPERATION, "buffer {} is mapped", self.name);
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
            let store =
                Mutex::new(Store { data: zeros(0)?, usage, access, mapping: None, streamed: false, revision: 0 });
            buffers
                .insert(name, gl::try_arc(Buffer { name, label: Mutex::default(), deleted: false.into(), store })?)?;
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
            buffer.store.lock().mapping = None;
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
        let mut store = buffer.store.lock();
        // The source may lie in a store that is mapped.
        let is_mapped = store.mapping.is_some();
        match (Arc::get_mut(&mut store.data).filter(|_| !is_mapped), source) {
            // A buffer that is filled anew for each frame keeps its memory.
            (Some(bytes), Some(source)) if bytes.len() == source.len() => bytes.copy_from_slice(source),
            (Some(bytes), None) if bytes.len() == size => bytes.fill(0),
            (_, Some(source)) => store.data = copy_of(source)?,
            (_, None) => store.data = zeros(size)?,
        }
        store.revision += 1;
        (store.usage, store.access, store.mapping) = (usage, Access::ReadWrite, None);
        drop(store);
        self.renderer.note_released();
        Ok(())
    }

    #[gl("BufferSubData", "NamedBufferSubDataEXT", unlisted)]
    pub(crate) fn buffer_sub_data(&mut self, buffer: ObjectRef, offset: GLintptr, data: InArray<u8>) -> Result {
        let buffer = self.buffer(buffer)?;
        let mut store = buffer.store.lock();
        let range = byte_range(offset, data.count()? as GLsizeiptr, store.data.len())?;
        buffer.check_unmapped(&store)?;
        match data.all()? {
            None | Some([]) => {}
            Some(source) if source.len() == store.data.len() && Arc::strong_count(&store.data) > 1 => {
                store.data = copy_of(source)?;
                store.revision += 1;
            }
            Some(source) => store.exclusive(&mut self.renderer)?[range].copy_from_slice(source),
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
        let store = buffer.store.lock();
        let mapping = store.mapping.clone().unwrap_or_default();
        Ok(match pname {
            gl::BUFFER_SIZE => Value::int(store.data.len()),
            gl::BUFFER_USAGE => Value::token(store.usage.token()),
            // OES_mapbuffer has no other kind of access.
            gl::BUFFER_ACCESS if self.is_es() => Value::token(gl::WRITE_ONLY),
            gl::BUFFER_ACCESS => Value::token(store.access.token()),
            gl::BUFFER_MAPPED => Value::boolean(store.mapping.is_some()),
            gl::BUFFER_ACCESS_FLAGS => Value::int(mapping.flags),
            gl::BUFFER_MAP_OFFSET => Value::int(mapping.range.start),
            gl::BUFFER_MAP_LENGTH => Value::int(mapping.range.len()),
            _ => return Err(Error::bad_enum("pname", pname)),
        })
    }
}

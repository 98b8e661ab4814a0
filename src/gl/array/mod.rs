//! Vertex arrays (2.8) and the objects that hold them (ARB_vertex_array_object).

mod commands;
mod convert;
mod draw;
mod elements;
mod explain;
mod fetch;
mod generic;
mod pointers;
mod query;
mod restart;

use std::sync::Arc;

pub(crate) use convert::read_element;
pub use pointers::ArrayPointer;

use restart::SavedRestart;

use crate::gl::buffer::{Buffer, unbind};
use crate::gl::prelude::{Context, GLint, GLsizei, GLuint, KeptPtr, Names, Result, ensure, error};
use crate::gl::vertex::AttributeSet;
use render::pipeline::{Scalar, attribute};

/// Arrays are numbered as their attributes. Materials have none, and the colour index takes the first one's number.
const COLOR_INDEX: usize = attribute::MATERIAL;
const ARRAYS: usize = COLOR_INDEX + 1;

/// What an array's pointer points into.
#[derive(Clone)]
enum Memory {
    Client,
    Buffer(Arc<Buffer>),
    /// A buffer that has been deleted. The pointer is still an offset, and must not be followed.
    Gone,
}

#[derive(Clone)]
struct ClientArray {
    size: usize,
    scalar: Scalar,
    /// Whether the type was given as `HALF_FLOAT_OES`, which has another value than `HALF_FLOAT`.
    is_oes_half: bool,
    /// Whether integers are mapped to 0 to 1, or -1 to 1 (table 2.9).
    normalized: bool,
    /// See [`render::pipeline::Array::keeps_zero`].
    keeps_zero: bool,
    /// Whether integers stay integers.
    integer: bool,
    /// Whether the size was given as `BGRA`: there are four components, and the third comes first.
    bgra: bool,
    /// The instances that share an element, or zero if each vertex has its own.
    divisor: GLuint,
    /// As it was given: zero for elements that follow each other directly.
    stride: usize,
    /// The static elements of EXT_vertex_array, a hint that is only kept.
    count: GLsizei,
    pointer: KeptPtr,
    memory: Memory,
}

/// Table 2.4. A generic array is normalized only if its command asks for that.
fn is_always_normalized(number: usize) -> bool {
    matches!(number, attribute::NORMAL | attribute::COLOR | attribute::SECONDARY_COLOR)
}

impl ClientArray {
    fn initial(number: usize) -> Self {
        let (size, scalar) = match number {
            attribute::NORMAL | attribute::SECONDARY_COLOR => (3, Scalar::F32),
            attribute::FOG_COORD | COLOR_INDEX => (1, Scalar::F32),
            attribute::EDGE_FLAG => (1, Scalar::U8),
            _ => (4, Scalar::F32),
        };
        let normalized = is_always_normalized(number);
        Self {
            size,
            scalar,
            is_oes_half: false,
            normalized,
            keeps_zero: false,
            integer: false,
            bgra: false,
            divisor: 0,
            stride: 0,
            count: 0,
            pointer: KeptPtr::default(),
            memory: Memory::Client,
        }
    }

    fn points_to_anything(&self) -> bool {
        match self.memory {
            Memory::Client => !self.pointer.is_null(),
            Memory::Buffer(_) => true,
            Memory::Gone => false,
        }
    }

    fn buffer(&self) -> Option<&Arc<Buffer>> {
        match &self.memory {
            Memory::Buffer(buffer) => Some(buffer),
            Memory::Client | Memory::Gone => None,
        }
    }
}

/// The state of a vertex array object.
#[derive(Clone)]
pub(crate) struct VertexArray {
    arrays: [ClientArray; ARRAYS],
    enabled: AttributeSet,
    pub(crate) elements: Option<Arc<Buffer>>,
    pub(crate) label: Vec<u8>,
}

impl Default for VertexArray {
    fn default() -> Self {
        let arrays = std::array::from_fn(ClientArray::initial);
        Self { arrays, enabled: AttributeSet::EMPTY, elements: None, label: Vec::new() }
    }
}

impl VertexArray {
    pub(crate) fn unbind_buffer(&mut self, buffer: &Arc<Buffer>) {
        unbind(&mut self.elements, buffer);
        for array in self.arrays.iter_mut().filter(|array| array.buffer().is_some_and(|own| Arc::ptr_eq(own, buffer))) {
            array.memory = Memory::Gone;
        }
    }
}

#[derive(Default)]
pub(crate) struct ArrayState {
    default: VertexArray,
    pub(crate) objects: Names<VertexArray>,
    binding: GLuint,
    /// The first element and the number of them, between `glLockArraysEXT` and `glUnlockArraysEXT`.
    locked: Option<(GLint, GLsizei)>,
    restart_index: GLuint,
    /// Room for the elements that a draw picks from large arrays, kept from draw to draw.
    picked: Vec<u8>,
}

impl ArrayState {
    fn bound(&self) -> &VertexArray {
        self.objects.get(self.binding).unwrap_or(&self.default)
    }

    pub(crate) fn bound_mut(&mut self) -> &mut VertexArray {
        self.objects.get_mut(self.binding).unwrap_or(&mut self.default)
    }

    /// The object that direct state access names, or else the bound one. A name gets its object on first use,
    /// even by a command that fails, so ask for it before other checks.
    fn object(&mut self, vaobj: Option<GLuint>) -> Result<&mut VertexArray> {
        let Some(name) = vaobj else { return Ok(self.bound_mut()) };
        if self.objects.is_reserved(name) && self.objects.get(name).is_none() {
            self.objects.insert(name, VertexArray::default())?;
        }
        (self.objects.get_mut(name))
            .ok_or_else(|| error!(INVALID_OPERATION, "{name} is not a name from glGenVertexArrays"))
    }
}

/// The state of `CLIENT_VERTEX_ARRAY_BIT`.
pub(crate) struct SavedArrays {
    binding: GLuint,
    object: VertexArray,
    array_buffer: Option<Arc<Buffer>>,
    active_texture: usize,
    restart: SavedRestart,
    locked: Option<(GLint, GLsizei)>,
}

impl SavedArrays {
    /// An object that is not bound at the moment keeps the buffer, and so does its copy.
    pub(crate) fn unbind_buffer(&mut self, buffer: &Arc<Buffer>, current: &ArrayState) {
        unbind(&mut self.array_buffer, buffer);
        if self.binding == current.binding {
            self.object.unbind_buffer(buffer);
        }
    }
}

impl Context {
    /// The core profile has no default object (E.2.2 of OpenGL 3.3).
    #[inline]
    fn check_vertex_array_bound(&self) -> Result {
        let is_bound = self.arrays.binding != 0 || !self.is_core();
        ensure!(
            is_bound,
            INVALID_OPERATION,
            "no vertex array object is bound, and the core profile has no default one"
        );
        Ok(())
    }

    #[gl("GenVertexArrays")]
    pub(crate) fn gen_vertex_arrays(&mut self, names: &mut [GLuint]) -> Result {
        self.arrays.objects.generate(names)
    }

    #[gl("IsVertexArray")]
    pub(crate) fn is_vertex_array(&mut self, name: GLuint) -> bool {
        self.arrays.objects.get(name).is_some()
    }

    #[gl("BindVertexArray", unlisted)]
    pub(crate) fn bind_vertex_array(&mut self, name: GLuint) -> Result {
        if name != 0 {
            self.arrays.object(Some(name))?;
        }
        self.arrays.binding = name;
        Ok(())
    }

    #[gl("DeleteVertexArrays", unlisted)]
    pub(crate) fn delete_vertex_arrays(&mut self, names: &[GLuint]) {
        for &name in names {
            self.arrays.objects.remove(name);
            if self.arrays.binding == name {
                self.arrays.binding = 0;
            }
        }
    }

    /// A promise that the arrays will not change (EXT_compiled_vertex_array), which no draw needs.
    #[gl("LockArraysEXT", unlisted)]
    pub(crate) fn lock_arrays(&mut self, first: GLint, count: GLsizei) -> Result {
        ensure!(first >= 0, INVALID_VALUE, "first is {first}, but may not be negative");
        ensure!(count > 0, INVALID_VALUE, "count is {count}, but must be above 0");
        ensure!(self.arrays.locked.is_none(), INVALID_OPERATION, "the arrays are locked already");
        self.arrays.locked = Some((first, count));
        Ok(())
    }

    #[gl("UnlockArraysEXT", unlisted)]
    pub(crate) fn unlock_arrays(&mut self) -> Result {
        ensure!(self.arrays.locked.take().is_some(), INVALID_OPERATION, "the arrays are not locked");
        Ok(())
    }

    pub(crate) fn save_arrays(&self) -> SavedArrays {
        SavedArrays {
            binding: self.arrays.binding,
            object: self.arrays.bound().clone(),
            array_buffer: self.buffers.array.clone(),
            active_texture: self.client_active_texture,
            restart: self.save_restart(),
            locked: self.arrays.locked,
        }
    }

    /// The initial state, for the object that is bound. Binding another would lose what a push has not saved.
    pub(crate) fn initial_arrays(&self) -> SavedArrays {
        let binding = self.arrays.binding;
        let object = VertexArray::default();
        SavedArrays {
            binding,
            object,
            array_buffer: None,
            active_texture: 0,
            restart: SavedRestart::default(),
            locked: None,
        }
    }

    pub(crate) fn restore_arrays(&mut self, saved: SavedArrays) {
        self.buffers.array = saved.array_buffer;
        self.client_active_texture = saved.active_texture;
        self.arrays.locked = saved.locked;
        self.restore_restart(saved.restart);
        // An object that was deleted in the meantime stays so.
        if saved.binding == 0 || self.is_vertex_array(saved.binding) {
            self.arrays.binding = saved.binding;
            let object = self.arrays.bound_mut();
            *object = VertexArray { label: std::mem::take(&mut object.label), ..saved.object };
        }
    }
}

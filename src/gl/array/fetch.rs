//! Finds the memory that the enabled arrays lie in, and describes it to the pipeline.

#![expect(unsafe_code, reason = "the indices decide how much of the program's arrays is read")]

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;
use bytemuck::pod_read_unaligned;

use super::{ARRAYS, COLOR_INDEX, Memory, VertexArray};
use crate::gl::prelude::*;
use crate::gl::vertex::{AttributeSet, Component, Vector, padded};
use render::pipeline::{Array, Data, Scalar, attribute};

/// No buffer is this large, so an offset beyond it is as good as any other, and sums with it cannot overflow.
const FAR_OFFSET: i64 = 1 << 48;

/// The most bytes of a streamed buffer that a draw copies.
pub(super) const SMALL_SPAN: usize = 32 << 10;

fn element_bytes(array: &Array) -> usize {
    array.components * array.scalar.bytes()
}

/// The rest of `bytes` from where an element starts.
fn from_element<'a>(array: &Array, bytes: &'a [u8], index: u32) -> Option<&'a [u8]> {
    bytes.get(usize::try_from(array.offset.saturating_add(i64::from(index) * array.stride as i64)).ok()?..)
}

/// Element `index` of an array in `bytes`. One that lies outside them is (0, 0, 0, 1).
pub(crate) fn read_element(array: &Array, bytes: &[u8], index: u32) -> Vector {
    fn read<T: Component>(element: &[u8], normalized: bool) -> Vector {
        let mut vector = padded([]);
        for (value, component) in vector.iter_mut().zip(element.chunks_exact(size_of::<T>())) {
            let component: T = pod_read_unaligned(component);
            *value = if normalized { component.normalized() } else { component.value() };
        }
        vector
    }
    let element =
        from_element(array, bytes, index).and_then(|rest| rest.get(..element_bytes(array))).unwrap_or_default();
    let read = match array.scalar {
        Scalar::I8 => read::<i8>,
        Scalar::U8 => read::<u8>,
        Scalar::I16 => read::<i16>,
        Scalar::U16 => read::<u16>,
        Scalar::I32 => read::<i32>,
        Scalar::U32 => read::<u32>,
        Scalar::F32 => read::<f32>,
        Scalar::F64 => read::<f64>,
    };
    read(element, array.normalized)
}

enum Storage {
    /// Where the span starts.
    Client(KeptPtr),
    Buffer(Arc<Vec<u8>>),
}

/// Memory that one or more arrays lie in.
struct Block {
    storage: Storage,
    /// The addresses or offsets that the pipeline copies. Without them, it holds on to the whole buffer.
    span: Option<Range<usize>>,
}

impl Block {
    fn bytes(&self) -> &[u8] {
        let span = self.span.clone();
        let bytes = match &self.storage {
            Storage::Buffer(contents) => contents.get(span.unwrap_or(0..contents.len())),
            // SAFETY: `sources` has the promise that the draw reads the span's elements, and spans that were joined touch.
            Storage::Client(start) => span.and_then(|span| unsafe { start.borrow().bytes(span.len()) }),
        };
        bytes.unwrap_or_default()
    }

    /// Takes in another block if the two overlap, as those of interleaved arrays do, so that it is copied once.
    fn absorb(&mut self, other: &Self) -> bool {
        let same_storage = match (&self.storage, &other.storage) {
            (Storage::Buffer(ours), Storage::Buffer(theirs)) => Arc::ptr_eq(ours, theirs),
            (Storage::Client(_), Storage::Client(_)) => true,
            _ => false,
        };
        match (&mut self.span, &other.span) {
            (Some(ours), Some(theirs)) if same_storage && theirs.start <= ours.end && ours.start <= theirs.end => {
                *ours = ours.start.min(theirs.start)..ours.end.max(theirs.end);
                if let Storage::Client(start) = &mut self.storage {
                    *start = KeptPtr::at(ours.start);
                }
                true
            }
            (ours, theirs) => same_storage && ours.is_none() && theirs.is_none(),
        }
    }
}

/// The arrays of one draw.
#[derive(Default)]
pub(super) struct Sources {
    blocks: ArrayVec<Block, ARRAYS>,
    /// In the order of their numbers.
    pub(super) arrays: ArrayVec<Array, ARRAYS>,
}

impl VertexArray {
    /// The enabled arrays among `wanted` that point to anything.
    pub(super) fn readable(&self, wanted: AttributeSet) -> impl Iterator<Item = usize> {
        self.enabled.iter().filter(move |&number| {
            let array = &self.arrays[number];
            wanted.contains(number)
                && match array.memory {
                    Memory::Client => !array.pointer.is_null(),
                    Memory::Buffer(_) => true,
                    Memory::Gone => false,
                }
        })
    }

    pub(super) fn has_positions(&self) -> bool {
        self.readable(AttributeSet::ALL).next() == Some(attribute::POSITION)
    }

    pub(super) fn reads_client_memory(&self, wanted: AttributeSet) -> bool {
        self.readable(wanted).any(|number| self.arrays[number].buffer().is_none())
    }

    pub(super) fn reads_streamed_buffer(&self, wanted: AttributeSet) -> bool {
        self.readable(wanted).filter_map(|number| self.arrays[number].buffer()).any(|buffer| buffer.is_streamed())
    }

    /// Sourcing data from a mapped buffer is an error (2.9.1), whether or not the state of the moment needs that data.
    pub(super) fn check_unmapped(&self) -> Result {
        self.enabled.iter().filter_map(|number| self.arrays[number].buffer()).try_for_each(|buffer| buffer.unmapped())
    }

    /// `elements` are all that will be read, and are not empty. They must be known if any array is in client memory.
    ///
    /// # Safety
    /// The running command is defined to read these elements of the enabled arrays, and outlasts the result.
    pub(super) unsafe fn sources(&self, wanted: AttributeSet, elements: Option<Range<usize>>) -> Result<Sources> {
        let mut sources = Sources::default();
        for number in self.readable(wanted) {
            let client = &self.arrays[number];
            let size = client.size * client.scalar.bytes();
            let stride = if client.stride == 0 { size } else { client.stride };
            let address = client.pointer.address();
            let at = |element: usize| address.saturating_add(element.saturating_mul(stride));
            let span = elements.as_ref().map(|elements| at(elements.start)..at(elements.end - 1).saturating_add(size));
            let (storage, span, offset) = match client.buffer() {
                Some(buffer) => {
                    let contents = buffer.contents()?;
                    let span = span.filter(|span| span.len() <= SMALL_SPAN && span.end <= contents.len());
                    (Storage::Buffer(contents), span, (address as i64).clamp(-FAR_OFFSET, FAR_OFFSET))
                }
                None => {
                    (Storage::Client(KeptPtr::at(span.as_ref().map_or(0, |span| span.start))), span, address as i64)
                }
            };
            let data = sources.add(Block { storage, span });
            let normalized = matches!(number, attribute::NORMAL | attribute::COLOR | attribute::SECONDARY_COLOR);
            let (scalar, components) = (client.scalar, client.size);
            sources.arrays.push(Array { attribute: number, data, offset, stride, scalar, components, normalized });
        }
        for array in &mut sources.arrays {
            if let Some(span) = &sources.blocks[array.data].span {
                array.offset = array.offset.wrapping_sub(span.start as i64);
            }
        }
        Ok(sources)
    }
}

impl Sources {
    fn add(&mut self, new: Block) -> usize {
        self.blocks.iter_mut().position(|block| block.absorb(&new)).unwrap_or_else(|| {
            self.blocks.push(new);
            self.blocks.len() - 1
        })
    }

    /// With room for the indices.
    pub(super) fn data(&self) -> ArrayVec<Data<'_>, { ARRAYS + 1 }> {
        let data = self.blocks.iter().map(|block| match block {
            Block { storage: Storage::Buffer(contents), span: None } => Data::Shared(contents),
            _ => Data::Borrowed(block.bytes()),
        });
        data.collect()
    }

    /// The number of each array, and its element `index`.
    pub(super) fn element(&self, index: u32) -> impl DoubleEndedIterator<Item = (usize, Vector)> {
        self.arrays
            .iter()
            .map(move |array| (array.attribute, read_element(array, self.blocks[array.data].bytes(), index)))
    }

    /// How many elements from `first` on have their positions in memory. Nothing beyond that is worth drawing.
    pub(super) fn available(&self, first: u32) -> usize {
        let Some(positions) = self.arrays.first() else { return 0 };
        let rest = from_element(positions, self.blocks[positions.data].bytes(), first).unwrap_or_default();
        rest.len().checked_sub(element_bytes(positions)).map_or(0, |room| room / positions.stride + 1)
    }
}

impl Context {
    /// The arrays that a draw could tell from current values. Programs leave others enabled with stale pointers.
    pub(super) fn arrays_in_use(&self) -> AttributeSet {
        let mut wanted = drawable_arrays();
        if self.is_rendering() {
            let generates =
                UnitCaps::TEXTURE_GEN_S | UnitCaps::TEXTURE_GEN_T | UnitCaps::TEXTURE_GEN_R | UnitCaps::TEXTURE_GEN_Q;
            let mut normals = self.enabled.contains(Caps::LIGHTING);
            for (unit, &caps) in self.unit_enabled.iter().enumerate() {
                wanted.set(attribute::TEX_COORD + unit, !(caps - generates).is_empty());
                normals |= caps.intersects(generates);
            }
            wanted.set(attribute::NORMAL, normals);
            wanted.set(attribute::FOG_COORD, self.enabled.contains(Caps::FOG));
            wanted.set(attribute::SECONDARY_COLOR, self.enabled.contains(Caps::COLOR_SUM));
        }
        wanted
    }
}

/// Every array that the pipeline has an attribute for.
pub(super) fn drawable_arrays() -> AttributeSet {
    let mut arrays = AttributeSet::ALL;
    arrays.set(COLOR_INDEX, false);
    arrays
}

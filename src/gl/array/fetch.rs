//! Finds the memory that the enabled arrays lie in, and describes it to the pipeline.

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;
use bytemuck::pod_read_unaligned;

use super::{ARRAYS, COLOR_INDEX, Memory, VertexArray};
use crate::gl::buffer::Buffer;
use crate::gl::prelude::*;
use crate::gl::vertex::{AttributeSet, Component, Vector, padded};
use crate::pipeline::{Array, Data, Scalar, attribute};

/// No buffer is this large, so an offset beyond it is as good as any other, and sums with it cannot overflow.
const FAR_OFFSET: i64 = 1 << 48;

fn element_bytes(array: &Array) -> usize {
    array.components * array.scalar.bytes()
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
    let start = usize::try_from(array.offset.saturating_add(i64::from(index) * array.stride as i64)).ok();
    let element = start.and_then(|start| bytes.get(start..)?.get(..element_bytes(array))).unwrap_or_default();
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

/// Memory that one or more arrays lie in.
enum Block {
    Buffer(Arc<Vec<u8>>),
    /// These addresses, and a pointer to the memory that they are in.
    Client(ClientPtr, Range<usize>),
}

impl Block {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Buffer(contents) => contents,
            Self::Client(pointer, span) => pointer.with_address(span.start).bytes(span.len()).unwrap_or_default(),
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

    /// Sourcing data from a mapped buffer is an error (2.9.1), whether or not the state of the moment needs that data.
    pub(super) fn check_unmapped(&self) -> Result {
        self.enabled.iter().filter_map(|number| self.arrays[number].buffer()).try_for_each(|buffer| buffer.unmapped())
    }

    /// Of client memory, the result spans only the `elements`, which must not be empty.
    pub(super) fn sources(&self, wanted: AttributeSet, elements: Range<usize>) -> Result<Sources> {
        let mut sources = Sources::default();
        for number in self.readable(wanted) {
            let client = &self.arrays[number];
            let size = client.size * client.scalar.bytes();
            let stride = if client.stride == 0 { size } else { client.stride };
            let address = client.pointer.address();
            let (data, offset) = match client.buffer() {
                Some(buffer) => (sources.add_buffer(buffer)?, (address as i64).clamp(-FAR_OFFSET, FAR_OFFSET)),
                None => {
                    let at = |element: usize| address.saturating_add(element.saturating_mul(stride));
                    let span = at(elements.start)..at(elements.end - 1).saturating_add(size);
                    (sources.add_span(client.pointer, span), address as i64)
                }
            };
            let normalized = matches!(number, attribute::NORMAL | attribute::COLOR | attribute::SECONDARY_COLOR);
            let (scalar, components) = (client.scalar, client.size);
            sources.arrays.push(Array { attribute: number, data, offset, stride, scalar, components, normalized });
        }
        for array in &mut sources.arrays {
            if let Block::Client(_, span) = &sources.blocks[array.data] {
                array.offset = array.offset.wrapping_sub(span.start as i64);
            }
        }
        Ok(sources)
    }
}

impl Sources {
    fn add_buffer(&mut self, buffer: &Buffer) -> Result<usize> {
        let contents = buffer.contents()?;
        let holds = |block: &Block| matches!(block, Block::Buffer(held) if Arc::ptr_eq(held, &contents));
        Ok(self.blocks.iter().position(holds).unwrap_or_else(|| {
            self.blocks.push(Block::Buffer(contents));
            self.blocks.len() - 1
        }))
    }

    /// Interleaved arrays overlap, and so come to share one block, which is copied once.
    fn add_span(&mut self, pointer: ClientPtr, new: Range<usize>) -> usize {
        for (index, block) in self.blocks.iter_mut().enumerate() {
            if let Block::Client(_, span) = block
                && new.start <= span.end
                && span.start <= new.end
            {
                *span = span.start.min(new.start)..span.end.max(new.end);
                return index;
            }
        }
        self.blocks.push(Block::Client(pointer, new));
        self.blocks.len() - 1
    }

    /// With room for the indices.
    pub(super) fn data(&self) -> ArrayVec<Data<'_>, { ARRAYS + 1 }> {
        let data = self.blocks.iter().map(|block| match block {
            Block::Buffer(contents) => Data::Shared(contents),
            Block::Client(..) => Data::Borrowed(block.bytes()),
        });
        data.collect()
    }

    /// The number of each array, and its element `index`.
    pub(super) fn element(&self, index: u32) -> impl DoubleEndedIterator<Item = (usize, Vector)> {
        self.arrays
            .iter()
            .map(move |array| (array.attribute, read_element(array, self.blocks[array.data].bytes(), index)))
    }

    /// One more than the last element whose position lies in its memory. Nothing beyond that is worth drawing.
    pub(super) fn extent(&self) -> usize {
        let Some(positions) = self.arrays.first() else { return 0 };
        let room = self.blocks[positions.data].bytes().len() as i64 - element_bytes(positions) as i64;
        usize::try_from(room.saturating_sub(positions.offset)).map_or(0, |room| room / positions.stride + 1)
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

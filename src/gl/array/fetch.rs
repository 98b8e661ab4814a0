//! Finds the memory that the enabled arrays lie in, and describes it to the pipeline.

#![expect(unsafe_code, reason = "the indices decide how much of the program's arrays is read")]

use std::ops::Range;
use std::sync::Arc;

use arrayvec::ArrayVec;

use super::convert::{element_bytes, from_element, read_element};
use super::elements::Elements;
use super::{ARRAYS, COLOR_INDEX, ClientArray, VertexArray};
use crate::gl::buffer::SMALL_SPAN;
use crate::gl::prelude::{Caps, Context, KeptPtr, Result, UnitCaps};
use crate::gl::vertex::{AttributeSet, Vector};
use image::BufferBytes;
use render::pipeline::{Array, Data, attribute};

/// No buffer is this large, so an offset beyond it is as good as any other, and sums with it cannot overflow.
const FAR_OFFSET: i64 = 1 << 48;

enum Storage {
    /// Where the span starts.
    Client(KeptPtr),
    Buffer(Arc<BufferBytes>),
}

/// Memory that one or more arrays lie in.
struct Region {
    storage: Storage,
    /// The addresses or offsets that the pipeline copies. Without them, it holds on to the whole buffer.
    span: Option<Range<usize>>,
}

impl Region {
    fn bytes(&self) -> &[u8] {
        let span = self.span.clone();
        let bytes = match &self.storage {
            Storage::Buffer(contents) => contents.get(span.unwrap_or(0..contents.len())),
            // SAFETY: `gather` has the promise that the draw reads the span's elements, and joined spans touch.
            Storage::Client(start) => span.and_then(|span| unsafe { start.borrow().bytes(span.len()) }),
        };
        bytes.unwrap_or_default()
    }

    /// Takes in another region if the two overlap, as those of interleaved arrays do, so that it is copied once.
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
pub(super) struct DrawnArrays {
    regions: ArrayVec<Region, ARRAYS>,
    /// In the order of their numbers.
    pub(super) arrays: ArrayVec<Array, ARRAYS>,
    /// Whether the draw would keep the program from changing a buffer that it is likely to.
    pub(super) holds_streamed_buffer: bool,
}

impl VertexArray {
    /// The enabled arrays among `wanted` that point to anything, each with the attribute that it gives. Generic array 0
    /// gives the position, in place of the vertex array (OpenGL 2.1, section 2.8).
    pub(super) fn readable(&self, wanted: AttributeSet) -> impl Iterator<Item = (usize, &ClientArray)> {
        let mut attributes = self.enabled;
        let mut positions = &self.arrays[attribute::POSITION];
        if attributes.contains(attribute::GENERIC) && self.arrays[attribute::GENERIC].points_to_anything() {
            positions = &self.arrays[attribute::GENERIC];
            attributes.set(attribute::POSITION, true);
        }
        attributes.set(attribute::GENERIC, false);
        let array_of =
            move |attribute| if attribute == attribute::POSITION { positions } else { &self.arrays[attribute] };
        let arrays = attributes.intersection(wanted).iter().map(move |attribute| (attribute, array_of(attribute)));
        arrays.filter(|(_, array)| array.points_to_anything())
    }

    pub(super) fn has_positions(&self) -> bool {
        matches!(self.readable(AttributeSet::ALL).next(), Some((attribute::POSITION, _)))
    }

    pub(super) fn reads_client_memory(&self, wanted: AttributeSet) -> bool {
        self.readable(wanted).any(|(_, array)| array.buffer().is_none())
    }

    pub(super) fn reads_streamed_buffer(&self, wanted: AttributeSet) -> bool {
        self.readable(wanted).filter_map(|(_, array)| array.buffer()).any(|buffer| buffer.is_streamed())
    }

    /// Sourcing data from a mapped buffer is an error (2.9.1), whether or not the state of the moment needs that data.
    pub(super) fn check_unmapped(&self) -> Result {
        self.enabled.iter().filter_map(|number| self.arrays[number].buffer()).try_for_each(|buffer| buffer.unmapped())
    }
}

impl DrawnArrays {
    /// Fills an empty value with the arrays among `wanted`. It is too large to be returned at every draw.
    ///
    /// `elements` are all that will be read, and are not empty. They must be known if any array is in client memory.
    /// `is_dense` says that enough of them are read to pay for a copy of all.
    /// An array with a divisor is read for the `instances` instead, of which there is at least one.
    ///
    /// # Safety
    /// The running command is defined to read these elements of the enabled arrays, and outlasts `self`.
    pub(super) unsafe fn gather(
        &mut self,
        object: &VertexArray,
        wanted: AttributeSet,
        elements: Option<Range<usize>>,
        is_dense: bool,
        instances: u32,
    ) -> Result {
        let span_is_known = elements.is_some();
        for (attribute, client) in object.readable(wanted) {
            let ClientArray { size: components, scalar, normalized, keeps_zero, integer, bgra, divisor, .. } = *client;
            let size = element_bytes(scalar, components);
            let stride = if client.stride == 0 { size } else { client.stride };
            let address = client.pointer.address();
            let at = |element: usize| address.saturating_add(element.saturating_mul(stride));
            let elements = match divisor {
                0 => elements.clone(),
                _ => elements.as_ref().map(|_| 0..instances.div_ceil(divisor) as usize),
            };
            let span = elements.map(|elements| at(elements.start)..at(elements.end - 1).saturating_add(size));
            let (region, offset) = match client.buffer() {
                Some(buffer) => {
                    let wanted = span.as_ref().map(Range::len).filter(|&len| len <= SMALL_SPAN || is_dense);
                    let (contents, is_copied) = buffer.contents_to_draw(wanted)?;
                    let span = span.filter(|span| is_copied && span.end <= contents.len());
                    self.holds_streamed_buffer |= !is_copied && span_is_known && buffer.is_streamed();
                    (
                        Region { storage: Storage::Buffer(contents), span },
                        (address as i64).clamp(-FAR_OFFSET, FAR_OFFSET),
                    )
                }
                None => {
                    let start = KeptPtr::at(span.as_ref().map_or(0, |span| span.start));
                    (Region { storage: Storage::Client(start), span }, address as i64)
                }
            };
            let data = self.add(region);
            self.arrays.push(Array {
                attribute,
                data,
                offset,
                stride,
                scalar,
                components,
                normalized,
                keeps_zero,
                integer,
                bgra,
                divisor,
            });
        }
        for array in &mut self.arrays {
            if let Some(span) = &self.regions[array.data].span {
                array.offset = array.offset.wrapping_sub(span.start as i64);
            }
        }
        Ok(())
    }

    fn add(&mut self, new: Region) -> usize {
        self.regions.iter_mut().position(|region| region.absorb(&new)).unwrap_or_else(|| {
            self.regions.push(new);
            self.regions.len() - 1
        })
    }

    /// With room for the indices.
    pub(super) fn data(&self) -> ArrayVec<Data<'_>, { ARRAYS + 1 }> {
        let data = self.regions.iter().map(|region| match region {
            Region { storage: Storage::Buffer(contents), span: None } => Data::Shared(contents),
            _ => Data::Borrowed(region.bytes()),
        });
        data.collect()
    }

    /// The number of each array, and its value for vertex `index` of the first instance.
    pub(super) fn element(&self, index: u32) -> impl DoubleEndedIterator<Item = (usize, Vector)> {
        self.arrays.iter().map(move |array| {
            let index = if array.divisor == 0 { index } else { 0 };
            (array.attribute, read_element(array, self.regions[array.data].bytes(), index))
        })
    }

    /// Copies the listed elements out one after the other, and returns the arrays of the copy.
    pub(super) fn pick(&self, elements: Elements, picked: &mut Vec<u8>) -> Result<ArrayVec<Array, ARRAYS>> {
        let size_of = |array: &Array| element_bytes(array.scalar, array.components);
        let stride = self.arrays.iter().map(size_of).sum();
        picked.clear();
        picked.try_reserve(elements.count() * stride)?;
        // What lies outside an array's memory reads as zero.
        picked.resize(elements.count() * stride, 0);
        let mut arrays = ArrayVec::new();
        let mut offset = 0;
        for array in &self.arrays {
            let bytes = self.regions[array.data].bytes();
            for (vertex, index) in picked.chunks_exact_mut(stride).zip(elements.iter().flatten()) {
                let rest = from_element(array, bytes, if array.divisor == 0 { index } else { 0 }).unwrap_or_default();
                let len = size_of(array).min(rest.len());
                vertex[offset..][..len].copy_from_slice(&rest[..len]);
            }
            arrays.push(Array { data: 0, offset: offset as i64, stride, divisor: 0, ..*array });
            offset += size_of(array);
        }
        Ok(arrays)
    }

    /// The array of positions, if it has one for each vertex.
    pub(super) fn positions(&self) -> Option<&Array> {
        self.arrays.first().filter(|array| array.attribute == attribute::POSITION && array.divisor == 0)
    }

    /// How many elements from `first` on are worth drawing: those that have their positions in memory. A vertex shader
    /// may do without positions, and then the longest array counts. With no array at all there is no bound.
    pub(super) fn available(&self, first: u32) -> Option<usize> {
        let in_memory = |array: &Array| {
            let rest = from_element(array, self.regions[array.data].bytes(), first).unwrap_or_default();
            rest.len()
                .checked_sub(element_bytes(array.scalar, array.components))
                .map_or(0, |room| room / array.stride + 1)
        };
        let by_vertex = self.arrays.iter().filter(|array| array.divisor == 0);
        self.positions().map(in_memory).or_else(|| by_vertex.map(in_memory).max())
    }
}

impl Context {
    /// The arrays that a draw could tell from current values. Programs leave others enabled with stale pointers.
    pub(super) fn arrays_in_use(&self) -> AttributeSet {
        let mut wanted = match self.shaders.active.vertex {
            Some(attributes) => attributes,
            None if self.is_rendering() => self.fixed_function_arrays(),
            None => AttributeSet::below(attribute::GENERIC),
        };
        wanted.set(attribute::EDGE_FLAG, true);
        wanted
    }

    /// What fixed-function vertex processing needs to make the inputs of fragments.
    fn fixed_function_arrays(&self) -> AttributeSet {
        let mut wanted = self.shaders.active.fragment.unwrap_or_else(|| {
            let mut wanted = AttributeSet::EMPTY;
            for (unit, &caps) in self.unit_enabled.iter().enumerate() {
                wanted.set(attribute::TEX_COORD + unit, !(caps - UnitCaps::GENERATION).is_empty());
            }
            wanted.set(attribute::FOG_COORD, self.enabled.contains(Caps::FOG));
            wanted.set(attribute::SECONDARY_COLOR, self.enabled.contains(Caps::COLOR_SUM));
            wanted
        });
        let generates = self.unit_enabled.iter().any(|caps| caps.intersects(UnitCaps::GENERATION));
        wanted.set(attribute::NORMAL, generates || self.enabled.contains(Caps::LIGHTING));
        wanted.set(attribute::POSITION, true);
        wanted.set(attribute::COLOR, true);
        if self.has_point_size_array() {
            wanted.set(attribute::POINT_SIZE, true);
        }
        wanted
    }
}

/// Every array that the pipeline has an attribute for.
pub(super) fn drawable_arrays() -> AttributeSet {
    AttributeSet::below(COLOR_INDEX)
}

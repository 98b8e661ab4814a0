//! The steps in which each lane has an index of its own: into the uniforms, a table, or an array of registers.

use ir::Word;
use simd::{Gather, I32, LANES, Lanes, Mask, SetBits, Simd, Table, each, kernel};

use super::Register;
use super::arithmetic::{AnySource, Source};
use super::mask::{LaneMask, VectorSet};
use super::registers::SharedRegisters;
use super::tape::{Element, READ_WIDTH};
use super::word::Vector;

/// The value of all lanes, if they agree. They often do, and one load then serves them all.
#[inline(always)]
fn common_value<S: Simd>(vector: I32<S>) -> Option<usize> {
    let first = vector.to_array()[0];
    (vector.eq(first).bits() == u16::MAX).then_some(first as usize)
}

/// Reads consecutive words at each lane's index. The words must end with [`READ_WIDTH`] zeros, or be among those.
pub(super) fn read<S: Simd>(
    words: &[u32],
    index: Register,
    targets: &[Register],
    registers: SharedRegisters<'_>,
    vectors: VectorSet,
) {
    let words = if words.len() < READ_WIDTH { &[0; READ_WIDTH] } else { words };
    let first_zero = i32::try_from(words.len() - READ_WIDTH).unwrap_or(i32::MAX);
    kernel!(S, {
        let gather = Gather::<S>::new(Table::new(words));
        for number in vectors {
            let indices = Vector::<S>::load(&registers.get(index)[number]).0.min_unsigned(first_zero);
            let values: [I32<S>; READ_WIDTH] = match common_value(indices) {
                Some(index) => each!(i in 4 => I32::splat(words[index + i].cast_signed())),
                None => gather.at(indices).records(),
            };
            each!(i in 4 => if let Some(&target) = targets.get(i) {
                Vector(values[i]).store(&registers.get(target)[number]);
            });
        }
    });
}

/// For each lane of a vector, how many registers after the first its element lies.
#[inline(always)]
fn offsets<S: Simd>(element: &Element, registers: SharedRegisters<'_>, number: usize) -> I32<S> {
    let index: Vector<S> = AnySource::new(registers, element.index).vector(number);
    index.int_add(Vector::splat(element.offset)).0.min_unsigned((element.length - 1).cast_signed())
}

pub(super) fn load_element<S: Simd>(
    target: Register,
    element: &Element,
    registers: SharedRegisters<'_>,
    vectors: VectorSet,
) {
    kernel!(S, {
        for number in vectors {
            let vector_at = |offset: usize| &registers.get(element.first.after(offset))[number];
            let offsets = offsets::<S>(element, registers, number);
            let values = match common_value(offsets) {
                Some(offset) => vector_at(offset).get(),
                None => {
                    let mut values = Lanes::default();
                    for (lane, offset) in offsets.lanes().0.into_iter().enumerate() {
                        values.0[lane] = vector_at(offset as usize).get().0[lane];
                    }
                    values
                }
            };
            registers.get(target)[number].set(values);
        }
    });
}

pub(super) fn store_element<S: Simd>(
    element: &Element,
    source: AnySource<'_>,
    registers: SharedRegisters<'_>,
    active: LaneMask,
) {
    let masks = active.as_vectors();
    kernel!(S, {
        for number in active.vectors() {
            let offsets = offsets::<S>(element, registers, number);
            let offset_of_lane: [i32; LANES] = offsets.to_array();
            let values: Vector<S> = source.vector(number);
            // Each round stores all the lanes that share an element.
            let mut remaining = masks[number];
            while let Some(lane) = SetBits(remaining.into()).next() {
                let sharing = offsets.eq(offset_of_lane[lane]).bits() & remaining;
                let cell = &registers.get(element.first.after(offset_of_lane[lane] as usize))[number];
                Vector(Mask::from_bits(sharing).select(values.0, Vector::<S>::load(cell).0)).store(cell);
                remaining &= !sharing;
            }
        }
    });
}

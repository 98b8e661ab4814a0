//! Reads an attribute of a vector of vertices from its array, as floats (2.8, table 2.9).

use bytemuck::pod_read_unaligned;

use super::job::VectorIndices;
use crate::pipeline::input::{Array, Scalar};
use simd::{F32, I32, LANES, Lanes, Quad, Simd, each, kernel, records_at};

/// A record is four words, which hold any attribute that is not made of doubles.
const RECORD_BYTES: usize = size_of::<Quad>();

/// The record at an offset. What lies outside the data reads as zero.
#[inline(always)]
fn record(data: &[u8], offset: usize) -> Quad {
    #[cold]
    #[inline(never)]
    fn at_edge(data: &[u8], offset: usize) -> Quad {
        // The last vertex of a buffer comes here, unless its attribute has four words.
        if let Some(last) = data.last_chunk().filter(|_| offset < data.len()) {
            let missing = offset + RECORD_BYTES - data.len();
            return bytemuck::cast((u128::from_le_bytes(*last) >> (8 * missing)).to_le_bytes());
        }
        bytemuck::cast(std::array::from_fn::<u8, RECORD_BYTES, _>(|i| *data.get(offset.wrapping_add(i)).unwrap_or(&0)))
    }
    if data.len() >= RECORD_BYTES && offset <= data.len() - RECORD_BYTES {
        pod_read_unaligned(&data[offset..offset + RECORD_BYTES])
    } else {
        at_edge(data, offset)
    }
}

/// The four doubles at an offset, as floats.
#[inline]
fn doubles(data: &[u8], offset: usize) -> Quad {
    let values: [f64; 4] = bytemuck::cast([record(data, offset), record(data, offset.wrapping_add(RECORD_BYTES))]);
    each!(i in 4 => (values[i] as f32).to_bits())
}

/// For doubles, and for vertices near the edge of their data. Inlined, it would have the indices taken apart for all others.
#[inline(never)]
fn records_one_by_one(array: &Array, data: &[u8], indices: Lanes) -> [Quad; LANES] {
    let mut records = [[0; 4]; LANES];
    for (words, index) in records.iter_mut().zip(indices.0) {
        let offset = (array.offset as usize).wrapping_add((index as usize).wrapping_mul(array.stride));
        *words = if array.scalar == Scalar::F64 { doubles(data, offset) } else { record(data, offset) };
    }
    records
}

/// Whether the data holds every index's record whole, at an offset that fits an `i32`.
#[inline(always)]
fn all_inside(array: &Array, data: &[u8], indices: &VectorIndices) -> bool {
    let VectorIndices { least, most, .. } = *indices;
    let offset = |index: u32| array.offset as i128 + i128::from(index) * array.stride as i128;
    offset(least) >= 0 && offset(most) + RECORD_BYTES as i128 <= data.len().min(i32::MAX as usize) as i128
}

#[inline(always)]
pub fn fetch<S: Simd>(array: &Array, data: &[u8], indices: &VectorIndices) -> [Lanes; 4] {
    let words = if array.scalar != Scalar::F64 && all_inside(array, data, indices) {
        records_at(data, I32::<S>::load(&indices.lanes) * array.stride as i32 + array.offset as i32)
    } else {
        let records = records_one_by_one(array, data, indices.lanes);
        I32::<S>::from_records(
            #[inline(always)]
            |lane| records[lane],
        )
    };
    let values = match array.scalar {
        Scalar::F32 | Scalar::F64 => each!(i in 4 => words[i].as_float()),
        Scalar::U8 | Scalar::I8 | Scalar::U16 | Scalar::I16 | Scalar::U32 | Scalar::I32 => integers(array, words),
        Scalar::F16 | Scalar::Fixed | Scalar::I2_10_10_10 | Scalar::U2_10_10_10 => {
            let values = rare_scalars::<S>(array, &each!(i in 4 => words[i].lanes()));
            each!(i in 4 => F32::load(&values[i]))
        }
    };
    let values = if array.bgra { [values[2], values[1], values[0], values[3]] } else { values };
    let one = if array.integer { f32::from_bits(1) } else { 1.0 };
    each!(i in 4 => if i < array.components { values[i] } else { F32::splat(if i == 3 { one } else { 0.0 }) }.lanes())
}

/// The field of `bits` bits that starts at bit `first` of each word, converted as the array says.
#[inline(always)]
fn field<S: Simd>(array: &Array, word: I32<S>, first: i32, bits: i32, signed: bool) -> F32<S> {
    // With the field at the top of the word, one shift drops its neighbours and extends its sign.
    let top = word << (32 - bits - first);
    let integer = if signed { top >> (32 - bits) } else { top.shr_unsigned(32 - bits) };
    if array.integer {
        return integer.as_float();
    }
    // The conversion is signed, so a large unsigned value goes in halves.
    let value = if signed {
        integer.to_float()
    } else {
        integer.shr_unsigned(16).to_float() * 65536.0 + (integer & 0xFFFF).to_float()
    };
    let range = ((1_u64 << bits) - 1) as f32;
    match (array.normalized, signed) {
        (false, _) => value,
        (true, false) => value / range,
        (true, true) if array.keeps_zero => (value / ((1_u64 << (bits - 1)) - 1) as f32).max(F32::splat(-1.0)),
        (true, true) => (value * 2.0 + 1.0) / range,
    }
}

/// Unpacks the four integers at the start of each record.
#[inline(always)]
fn integers<S: Simd>(array: &Array, words: [I32<S>; 4]) -> [F32<S>; 4] {
    let bits = 8 * array.scalar.bytes() as i32;
    let signed = matches!(array.scalar, Scalar::I8 | Scalar::I16 | Scalar::I32);
    each!(i in 4 => {
        let word = match bits {
            8 => words[0],
            16 => words[i / 2],
            _ => words[i],
        };
        field(array, word, i as i32 * bits % 32, bits, signed)
    })
}

/// Unpacks the types that few programs use. It is a kernel of its own, so that the others' loops stay short.
#[inline(never)]
fn rare_scalars<S: Simd>(array: &Array, words: &[Lanes; 4]) -> [Lanes; 4] {
    kernel!(S, {
        let words = each!(i in 4 => I32::<S>::load(&words[i]));
        each!(i in 4 => match array.scalar {
            Scalar::F16 => from_half(words[i / 2].shr_unsigned(16 * (i as i32 % 2))),
            Scalar::Fixed => words[i].to_float() * (1.0 / 65536.0),
            packed => field(array, words[0], 10 * i as i32, if i < 3 { 10 } else { 2 }, packed == Scalar::I2_10_10_10),
        }.lanes())
    })
}

/// The half-precision number in the low half of each word.
#[inline(always)]
fn from_half<S: Simd>(half: I32<S>) -> F32<S> {
    const LEAST_NORMAL: i32 = 0x0400;
    const INFINITY: i32 = 0x7C00;
    let size = half & 0x7FFF;
    // The exponent gets a float's bias, and that of infinity and NaN becomes the greatest.
    let normal = (size << 13) + size.lt(INFINITY).select(I32::splat((127 - 15) << 23), (255 - 31) << 23);
    let subnormal = (size.to_float() * (1.0 / (1 << 24) as f32)).bits();
    (size.lt(LEAST_NORMAL).select(subnormal, normal) | ((half & 0x8000) << 16)).as_float()
}

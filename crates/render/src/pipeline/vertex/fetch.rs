//! Reads an attribute of a vector of vertices from its array, as floats (2.8, table 2.9).

use bytemuck::pod_read_unaligned;

use crate::pipeline::input::{Array, Scalar};
use simd::{F32, I32, LANES, Lanes, Quad, Simd, each, records_at};

/// A record is four words, which hold any attribute that is not made of doubles.
const RECORD_BYTES: usize = size_of::<Quad>();

/// The record at an offset. What lies outside the data reads as zero.
#[inline(always)]
fn record(data: &[u8], offset: usize) -> Quad {
    #[cold]
    #[inline(never)]
    fn at_edge(data: &[u8], offset: usize) -> Quad {
        bytemuck::cast(std::array::from_fn::<u8, RECORD_BYTES, _>(|i| *data.get(offset.wrapping_add(i)).unwrap_or(&0)))
    }
    if data.len() >= RECORD_BYTES && offset <= data.len() - RECORD_BYTES {
        pod_read_unaligned(&data[offset..offset + RECORD_BYTES])
    } else {
        at_edge(data, offset)
    }
}

/// The four doubles at an offset, as floats.
#[inline(never)]
fn doubles(data: &[u8], offset: usize) -> Quad {
    let values: [f64; 4] = bytemuck::cast([record(data, offset), record(data, offset.wrapping_add(RECORD_BYTES))]);
    values.map(|value| (value as f32).to_bits())
}

/// Whether the data holds every index's record whole, at an offset that fits an `i32`.
#[inline(always)]
fn all_inside(array: &Array, data: &[u8], indices: &[u32; LANES]) -> bool {
    let (least, most) = indices.iter().fold((u32::MAX, 0), |(least, most), &index| (least.min(index), most.max(index)));
    let offset = |index: u32| array.offset as i128 + i128::from(index) * array.stride as i128;
    offset(least) >= 0 && offset(most) + RECORD_BYTES as i128 <= data.len().min(i32::MAX as usize) as i128
}

#[inline(always)]
pub fn fetch<S: Simd>(array: &Array, data: &[u8], indices: &[u32; LANES]) -> [Lanes; 4] {
    let offset =
        |lane: usize| (array.offset as usize).wrapping_add((indices[lane] as usize).wrapping_mul(array.stride));
    let words = if array.scalar == Scalar::F64 {
        I32::<S>::from_records(
            #[inline(always)]
            |lane| doubles(data, offset(lane)),
        )
    } else if all_inside(array, data, indices) {
        records_at(data, I32::<S>::load(&Lanes(*indices)) * array.stride as i32 + array.offset as i32)
    } else {
        std::hint::cold_path();
        I32::<S>::from_records(
            #[inline(always)]
            |lane| record(data, offset(lane)),
        )
    };
    let values = match array.scalar {
        Scalar::F32 | Scalar::F64 => each!(i in 4 => words[i].as_float()),
        _ => integers(array, words),
    };
    each!(i in 4 => if i < array.components { values[i] } else { F32::splat(if i == 3 { 1.0 } else { 0.0 }) }.lanes())
}

/// Unpacks the four integers at the start of each record.
#[inline(always)]
fn integers<S: Simd>(array: &Array, words: [I32<S>; 4]) -> [F32<S>; 4] {
    let bits = 8 * array.scalar.bytes() as i32;
    let signed = matches!(array.scalar, Scalar::I8 | Scalar::I16 | Scalar::I32);
    let range = ((1_u64 << bits) - 1) as f32;
    each!(i in 4 => {
        let word = match bits {
            8 => words[0],
            16 => words[i / 2],
            _ => words[i],
        };
        // With the component at the top of the word, one shift drops its neighbours and extends its sign.
        let top = word << (32 - bits - i as i32 * bits % 32);
        let value = if signed {
            (top >> (32 - bits)).to_float()
        } else {
            let value = top.shr_unsigned(32 - bits);
            // The conversion is signed, so a large value goes in halves.
            value.shr_unsigned(16).to_float() * 65536.0 + (value & 0xFFFF).to_float()
        };
        match (array.normalized, signed) {
            (false, _) => value,
            (true, false) => value / range,
            (true, true) => (value * 2.0 + 1.0) / range,
        }
    })
}

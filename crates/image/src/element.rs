//! Converting between the program's bytes and numbers (tables 2.9, 4.6 and 4.7).

use half::f16;

use super::wide::{map, saturate, to_unorm};
use super::{ClientType, Packed};
use simd::Level;

const U24_MAX: f64 = 16_777_215.0;

/// Reverses the bytes of each unit of the type.
pub(super) fn swap_bytes(ty: ClientType, bytes: &mut [u8]) {
    bytes.chunks_exact_mut(ty.unit_bytes()).for_each(<[u8]>::reverse);
}

#[inline(always)]
fn read<const N: usize>(level: Level, bytes: &[u8], values: &mut [f64], convert: impl Fn([u8; N]) -> f64) {
    map(level, bytes.as_chunks().0, values, convert);
}

#[inline(always)]
fn write<const N: usize>(level: Level, values: &[f64], bytes: &mut [u8], convert: impl Fn(f64) -> [u8; N]) {
    map(level, values, bytes.as_chunks_mut().0, convert);
}

/// The elements as plain numbers, which is how indices are read. Of a `DEPTH_STENCIL` pixel, the depth.
pub(super) fn read_numbers(level: Level, ty: ClientType, bytes: &[u8], values: &mut [f64]) {
    match ty {
        ClientType::U8 | ClientType::Bitmap => read(level, bytes, values, |[byte]| byte.into()),
        ClientType::I8 => read(level, bytes, values, |bytes| i8::from_ne_bytes(bytes).into()),
        ClientType::U16 => read(level, bytes, values, |bytes| u16::from_ne_bytes(bytes).into()),
        ClientType::I16 => read(level, bytes, values, |bytes| i16::from_ne_bytes(bytes).into()),
        ClientType::U32 => read(level, bytes, values, |bytes| u32::from_ne_bytes(bytes).into()),
        ClientType::I32 => read(level, bytes, values, |bytes| i32::from_ne_bytes(bytes).into()),
        ClientType::F16 => read(level, bytes, values, |bytes| f16::from_ne_bytes(bytes).to_f32().into()),
        ClientType::F32 => read(level, bytes, values, |bytes| f32::from_ne_bytes(bytes).into()),
        ClientType::U24S8 => read(level, bytes, values, |bytes| (u32::from_ne_bytes(bytes) >> 8).into()),
        ClientType::F32S8 => {
            read(level, bytes, values, |[a, b, c, d, _, _, _, _]| f32::from_ne_bytes([a, b, c, d]).into())
        }
        ClientType::Packed(packed) => read_packed(packed, bytes, values, |field, _| field.into()),
        ClientType::F11F11F10 | ClientType::SharedExponent => unreachable!("packed floats are read as cells"),
    }
}

/// The elements as colour components or depths.
pub(super) fn read_components(level: Level, ty: ClientType, bytes: &[u8], values: &mut [f64]) {
    if let ClientType::Packed(packed) = ty {
        return read_packed(packed, bytes, values, |field, max| f64::from(field) / f64::from(max));
    }
    read_numbers(level, ty, bytes, values);
    let (factor, addend) = match ty {
        ClientType::U8 | ClientType::U16 | ClientType::U32 | ClientType::U24S8 => (1.0, 0.0),
        ClientType::I8 | ClientType::I16 | ClientType::I32 => (2.0, 1.0),
        _ => return,
    };
    let steps = if ty == ClientType::U24S8 { U24_MAX } else { ((1u64 << (8 * ty.unit_bytes())) - 1) as f64 };
    level.vectorize(
        #[inline(always)]
        move || values.iter_mut().for_each(|value| *value = (*value * factor + addend) / steps),
    );
}

/// Stores colour components or depths; an integer type clamps them to 0 to 1. A stencil byte is left zero.
pub(super) fn write_components(level: Level, ty: ClientType, values: &[f64], bytes: &mut [u8]) {
    // The nearest integer to ((2^b - 1) f - 1) / 2, with ties upward so that 0 stays 0.
    let signed = |value: f64, steps: f64| (saturate(value) * steps / 2.0) as i32;
    match ty {
        ClientType::U8 | ClientType::Bitmap => write(level, values, bytes, |value| [to_unorm(value, 255.0) as u8]),
        ClientType::I8 => write(level, values, bytes, |value| [signed(value, 255.0) as u8]),
        ClientType::U16 => write(level, values, bytes, |value| (to_unorm(value, 65535.0) as u16).to_ne_bytes()),
        ClientType::I16 => write(level, values, bytes, |value| (signed(value, 65535.0) as i16).to_ne_bytes()),
        ClientType::U32 => write(level, values, bytes, |value| to_unorm(value, u32::MAX.into()).to_ne_bytes()),
        ClientType::I32 => write(level, values, bytes, |value| signed(value, u32::MAX.into()).to_ne_bytes()),
        ClientType::F16 => write(level, values, bytes, |value| f16::from_f32(value as f32).to_ne_bytes()),
        ClientType::F32 => write(level, values, bytes, |value| (value as f32).to_ne_bytes()),
        ClientType::U24S8 => write(level, values, bytes, |value| (to_unorm(value, U24_MAX) << 8).to_ne_bytes()),
        ClientType::F32S8 => write(level, values, bytes, |value| u64::from((value as f32).to_bits()).to_le_bytes()),
        ClientType::Packed(packed) => write_packed(packed, values, bytes, |value, max| to_unorm(value, max.into())),
        ClientType::F11F11F10 | ClientType::SharedExponent => unreachable!("packed floats are written as cells"),
    }
}

/// The integer of a signed type that stands for 1.
fn signed_unit(ty: ClientType) -> Option<f64> {
    match ty {
        ClientType::I8 => Some(i8::MAX.into()),
        ClientType::I16 => Some(i16::MAX.into()),
        ClientType::I32 => Some(i32::MAX.into()),
        _ => None,
    }
}

/// As [`read_components`], for an image of signed fixed-point numbers. In a signed type zero is then exact, and the two
/// least integers are both -1 (OpenGL 3.3, equation 2.3).
pub(super) fn read_signed_components(level: Level, ty: ClientType, bytes: &[u8], values: &mut [f64]) {
    let Some(unit) = signed_unit(ty) else { return read_components(level, ty, bytes, values) };
    read_numbers(level, ty, bytes, values);
    values.iter_mut().for_each(|value| *value = (*value / unit).max(-1.0));
}

/// The inverse of [`read_signed_components`]. It overwrites the values.
pub(super) fn write_signed_components(level: Level, ty: ClientType, values: &mut [f64], bytes: &mut [u8]) {
    let Some(unit) = signed_unit(ty) else { return write_components(level, ty, values, bytes) };
    values.iter_mut().for_each(|value| *value = libm::rint(value.clamp(-1.0, 1.0) * unit));
    write_integers(level, ty, values, bytes);
}

/// Stores whole numbers, clamped to the range of the type.
pub(super) fn write_integers(level: Level, ty: ClientType, values: &[f64], bytes: &mut [u8]) {
    match ty {
        ClientType::U8 => write(level, values, bytes, |value| [value as u8]),
        ClientType::I8 => write(level, values, bytes, |value| (value as i8).to_ne_bytes()),
        ClientType::U16 => write(level, values, bytes, |value| (value as u16).to_ne_bytes()),
        ClientType::I16 => write(level, values, bytes, |value| (value as i16).to_ne_bytes()),
        ClientType::U32 => write(level, values, bytes, |value| (value as u32).to_ne_bytes()),
        ClientType::I32 => write(level, values, bytes, |value| (value as i32).to_ne_bytes()),
        ClientType::Packed(packed) => write_packed(packed, values, bytes, |value, max| (value as u32).min(max)),
        _ => unreachable!("integers have an integer type"),
    }
}

/// Stores indices; an integer type keeps the low bits that it can hold without a sign.
pub(super) fn write_indices(level: Level, ty: ClientType, indices: &[f64], bytes: &mut [u8]) {
    if matches!(ty, ClientType::F16 | ClientType::F32) {
        return write_components(level, ty, indices, bytes);
    }
    let size = ty.unit_bytes();
    let sign_bits = usize::from(matches!(ty, ClientType::I8 | ClientType::I16 | ClientType::I32));
    let mask = (1 << (8 * size - sign_bits)) - 1;
    for (unit, &index) in bytes.chunks_exact_mut(size).zip(indices) {
        unit.copy_from_slice(&(index as i64 & mask).to_le_bytes()[..size]);
    }
}

/// `convert` takes a field and its greatest value.
fn read_packed(packed: Packed, bytes: &[u8], values: &mut [f64], convert: impl Fn(u32, u32) -> f64) {
    let fields = packed.fields();
    let units = bytes.chunks_exact(ClientType::Packed(packed).unit_bytes());
    for (unit, group) in units.zip(values.chunks_exact_mut(packed.elements())) {
        let word = unit.iter().rfold(0, |word, &byte| word << 8 | u32::from(byte));
        for (value, (shift, max)) in group.iter_mut().zip(fields) {
            *value = convert(word >> shift & max, max);
        }
    }
}

/// `convert` takes a value and the greatest that its field holds.
fn write_packed(packed: Packed, values: &[f64], bytes: &mut [u8], convert: impl Fn(f64, u32) -> u32) {
    let fields = packed.fields();
    let units = bytes.chunks_exact_mut(ClientType::Packed(packed).unit_bytes());
    for (unit, group) in units.zip(values.chunks_exact(packed.elements())) {
        let parts = group.iter().zip(fields).map(|(&value, (shift, max))| convert(value, max) << shift);
        let word = parts.fold(0, |word, part| word | part);
        unit.iter_mut().zip(word.to_le_bytes()).for_each(|(target, byte)| *target = byte);
    }
}

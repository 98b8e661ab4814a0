//! Reads single elements of an array, for `glArrayElement` and display lists. Draws leave that to the pipeline.

use bytemuck::{Pod, pod_read_unaligned};

use crate::gl::vertex::{Component, Packing, Vector, padded, padded_integers};
use render::pipeline::{Array, Scalar};

pub(super) fn is_packed(scalar: Scalar) -> bool {
    matches!(scalar, Scalar::I2_10_10_10 | Scalar::U2_10_10_10)
}

#[inline]
pub(super) fn element_bytes(scalar: Scalar, components: usize) -> usize {
    if is_packed(scalar) { scalar.bytes() } else { components * scalar.bytes() }
}

/// The rest of `bytes` from where an element starts.
pub(super) fn from_element<'a>(array: &Array, bytes: &'a [u8], index: u32) -> Option<&'a [u8]> {
    bytes.get(usize::try_from(array.offset.saturating_add(i64::from(index) * array.stride as i64)).ok()?..)
}

fn components<T: Pod>(element: &[u8]) -> impl Iterator<Item = T> {
    element.chunks_exact(size_of::<T>()).map(pod_read_unaligned)
}

fn floats<T: Pod>(element: &[u8], convert: impl Fn(T) -> f32) -> Vector {
    let mut vector = padded([]);
    vector.iter_mut().zip(components(element)).for_each(|(value, component)| *value = convert(component));
    vector
}

fn integers<T: Component + Into<i64>>(array: &Array, element: &[u8]) -> Vector {
    if array.integer {
        return padded_integers(components(element).map(|component: T| component.into() as u32));
    }
    floats(element, if array.normalized { T::normalized } else { T::value })
}

fn packed(array: &Array, element: &[u8], packing: Packing) -> Vector {
    let word = components(element).next();
    word.map_or(padded([]), |word| packing.unpack(word, array.components, array.normalized))
}

/// The greatest value of each component, if they are signed integers.
fn greatest_signed(scalar: Scalar) -> Option<Vector> {
    match scalar {
        Scalar::I8 => Some([i8::MAX.into(); 4]),
        Scalar::I16 => Some([i16::MAX.into(); 4]),
        Scalar::I32 => Some([i32::MAX as f32; 4]),
        Scalar::I2_10_10_10 => Some([511.0, 511.0, 511.0, 1.0]),
        _ => None,
    }
}

/// Element `index` of an array in `bytes`. One that lies outside them is (0, 0, 0, 1).
pub(crate) fn read_element(array: &Array, bytes: &[u8], index: u32) -> Vector {
    let size = element_bytes(array.scalar, array.components);
    let element = from_element(array, bytes, index).and_then(|rest| rest.get(..size)).unwrap_or_default();
    if let Some(greatest) = greatest_signed(array.scalar).filter(|_| array.normalized && array.keeps_zero) {
        let values = read_element(&Array { normalized: false, ..*array }, bytes, index);
        let is_read = |component: usize| component < array.components && !element.is_empty();
        return std::array::from_fn(|i| if is_read(i) { (values[i] / greatest[i]).max(-1.0) } else { values[i] });
    }
    let [x, y, z, w] = match array.scalar {
        Scalar::I8 => integers::<i8>(array, element),
        Scalar::U8 => integers::<u8>(array, element),
        Scalar::I16 => integers::<i16>(array, element),
        Scalar::U16 => integers::<u16>(array, element),
        Scalar::I32 => integers::<i32>(array, element),
        Scalar::U32 => integers::<u32>(array, element),
        Scalar::F16 => floats(element, |bits| half::f16::from_bits(bits).to_f32_const()),
        Scalar::F32 => floats(element, f32::value),
        Scalar::F64 => floats(element, f64::value),
        Scalar::Fixed => floats(element, |fixed: i32| fixed.value() / 65536.0),
        Scalar::I2_10_10_10 => packed(array, element, Packing::Signed),
        Scalar::U2_10_10_10 => packed(array, element, Packing::Unsigned),
    };
    if array.bgra { [z, y, x, w] } else { [x, y, z, w] }
}

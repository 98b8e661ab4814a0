//! The short way between the program's pixels and an image's cells, where both are whole bytes, shorts or floats and no
//! transfer mode applies.
//!
//! Each element is converted by itself, in one flat loop, and then one shuffle puts the elements in their places. The
//! results are those of the long way through the wide form, down to the bits of a NaN.

use bytemuck::{cast_slice, cast_slice_mut};
use half::f16;
use half::slice::{HalfBitsSliceExt, HalfFloatSliceExt};

use super::span::{SPAN, SpanBuffers};
use super::wide::{map, round, saturate, to_unorm};
use super::{ClientFormat, ClientType, Component, Encoding, Format, Layout};
use simd::{Byte, Level, Shuffle};

const QUIET_BIT: u32 = 1 << 22;
const HALF_NAN: u16 = 0x7E00;
const HALF_INFINITY: u16 = 0x7C00;

#[derive(Clone, Copy)]
enum Direction {
    Unpack,
    Pack,
}

/// What happens to the elements before they are shuffled.
#[derive(Clone, Copy)]
enum Step {
    Keep,
    /// Floats stay floats, and a signalling NaN becomes quiet.
    Quieten,
    /// Halves stay halves, with one NaN for all.
    UnifyNans,
    /// Between unsigned bytes and shorts, which needs no floats.
    Narrow,
    Widen,
    Convert(Direction),
}

pub(super) struct Recode {
    from: ClientType,
    to: ClientType,
    step: Step,
    /// The elements of a source pixel.
    elements: usize,
    /// `None` if the elements are in their places already.
    shuffle: Option<Shuffle>,
}

/// The type of a colour format's elements, if it is one that is recoded.
fn element_type(format: Format) -> Option<ClientType> {
    use Encoding::{Float, Half, Srgb8, Unorm8, Unorm16};
    let is_recoded = format.channels.has_color() && matches!(format.encoding, Unorm8 | Srgb8 | Unorm16 | Half | Float);
    ClientType::of_cells(format.encoding).filter(|_| is_recoded)
}

impl Recode {
    /// From the program's pixels to cells.
    pub fn unpacking(layout: &Layout, format: Format) -> Option<Self> {
        use ClientType::{F16, F32, I8, I16, U8, U16};
        let to = element_type(format)?;
        let (from, places) = match (layout.byte_places(), layout.ty) {
            (Some(places), _) => (U8, places),
            (None, I8 | U16 | I16 | F16 | F32) if !layout.swap_bytes => (layout.ty, [0, 1, 2, 3]),
            _ => return None,
        };
        if layout.format == ClientFormat::ColorIndex {
            return None;
        }
        let expansion = layout.format.expansion();
        let stored = format.channels.stored();
        let part = |index: usize| expansion[stored.get(index).copied().unwrap_or(3)];
        let parts = &[0, 1, 2, 3].map(part)[..stored.len().next_power_of_two()];
        let step = Step::between(from, to, layout.format, Direction::Unpack);
        Some(Self::new([from, to], step, layout.format.components().len(), parts, places))
    }

    /// From cells to the program's pixels.
    pub fn packing(format: Format, layout: &Layout) -> Option<Self> {
        use ClientType::{F16, F32, U8, U16};
        let from = element_type(format)?;
        if !matches!(layout.ty, U8 | U16 | F16 | F32) || layout.swap_bytes {
            return None;
        }
        let stored = format.channels.stored();
        let mut places = [0; 4];
        stored.iter().zip(0..).for_each(|(&component, place)| places[component] = place);
        let queried = format.channels.queried();
        let components = layout.format.components();
        let parts = &[0, 1, 2, 3].map(|index| queried[components[index % components.len()]])[..components.len()];
        let step = Step::between(from, layout.ty, layout.format, Direction::Pack);
        Some(Self::new([from, layout.ty], step, stored.len().next_power_of_two(), parts, places))
    }

    /// `parts` names the source of each target element, and `places` says where in a source pixel each of those is.
    fn new([from, to]: [ClientType; 2], step: Step, elements: usize, parts: &[Component], places: [u8; 4]) -> Self {
        let size = to.unit_bytes();
        let one = match to {
            ClientType::F16 => u32::from(f16::ONE.to_bits()),
            ClientType::F32 => 1_f32.to_bits(),
            _ => u32::MAX,
        };
        let byte = |index: usize| match parts.get(index / size) {
            None | Some(Component::Zero) => Byte::Constant(0),
            Some(Component::One) => Byte::Constant(one.to_le_bytes()[index % size]),
            Some(&part) => Byte::At(places[part as usize] * size as u8 + (index % size) as u8),
        };
        let bytes: [Byte; 16] = std::array::from_fn(byte);
        let shuffle = Shuffle::new(elements * size, &bytes[..parts.len() * size]);
        Self { from, to, step, elements, shuffle: Some(shuffle).filter(|shuffle| !shuffle.is_identity()) }
    }

    /// Whether [`Recode::shuffle`] does all the work, which then needs no buffers and can take rows of any length.
    pub fn only_shuffles(&self) -> bool {
        matches!(self.step, Step::Keep)
    }

    pub fn shuffle(&self, level: Level, source: &[u8], target: &mut [u8]) {
        match &self.shuffle {
            Some(shuffle) => shuffle.apply(level, source, target),
            None => target.copy_from_slice(source),
        }
    }

    /// Recodes the pixels of one span.
    pub fn apply(&self, level: Level, source: &[u8], target: &mut [u8], buffers: &mut SpanBuffers) {
        let SpanBuffers { words, colors, .. } = buffers;
        let count = source.len() / self.from.unit_bytes();
        debug_assert!(count <= SPAN * self.elements);
        let floats = &mut colors.as_flattened_mut()[..count];
        let Some(shuffle) = &self.shuffle else { return self.convert(level, source, floats, target) };
        if matches!(self.step, Step::Quieten) {
            // In this order one loop both reads and writes memory, so that the waits overlap.
            shuffle.apply(level, source, target);
            return level.vectorize(
                #[inline(always)]
                || target.as_chunks_mut().0.iter_mut().for_each(|float| *float = quietened(*float)),
            );
        }
        let converted = &mut cast_slice_mut(words)[..count * self.to.unit_bytes()];
        self.convert(level, source, floats, converted);
        shuffle.apply(level, converted, target);
    }

    /// `floats` is room for each element.
    fn convert(&self, level: Level, source: &[u8], floats: &mut [f32], target: &mut [u8]) {
        match self.step {
            Step::Keep => target.copy_from_slice(source),
            Step::Quieten => map(level, source.as_chunks().0, target.as_chunks_mut().0, quietened),
            Step::UnifyNans => unify_half_nans(level, source, target),
            Step::Narrow => map(level, source.as_chunks().0, target, |short| {
                // The nearest whole number to a 257th.
                let raised = u16::from_ne_bytes(short).saturating_add(128);
                ((raised - (raised >> 8)) >> 8) as u8
            }),
            Step::Widen => map(level, source, target.as_chunks_mut().0, |byte| [byte; 2]),
            Step::Convert(Direction::Unpack) => {
                decode(level, self.from, source, floats);
                encode_cells(level, self.to, floats, target);
            }
            Step::Convert(Direction::Pack) => {
                decode_cells(level, self.from, source, floats);
                encode(level, self.to, floats, target);
            }
        }
    }
}

impl Step {
    fn between(from: ClientType, to: ClientType, client: ClientFormat, direction: Direction) -> Self {
        match from {
            ClientType::U16 if to == ClientType::U8 => Self::Narrow,
            ClientType::U8 if to == ClientType::U16 => Self::Widen,
            _ if from != to => Self::Convert(direction),
            ClientType::F16 => Self::UnifyNans,
            ClientType::F32 if client != ClientFormat::Rgba => Self::Quieten,
            _ => Self::Keep,
        }
    }
}

#[inline(always)]
fn quietened(float: [u8; 4]) -> [u8; 4] {
    let bits = u32::from_ne_bytes(float);
    (bits | if f32::from_bits(bits).is_nan() { QUIET_BIT } else { 0 }).to_ne_bytes()
}

#[inline(always)]
fn with_one_nan(half: u16) -> u16 {
    if half & 0x7FFF > HALF_INFINITY { HALF_NAN } else { half }
}

fn unify_half_nans(level: Level, source: &[u8], target: &mut [u8]) {
    map(level, source.as_chunks().0, target.as_chunks_mut().0, |half| {
        with_one_nan(u16::from_ne_bytes(half)).to_ne_bytes()
    });
}

/// The program's halves may lie at any address, so they pass through room of this size.
const HALVES: usize = 4 * SPAN;

/// `prepare` copies some of the halves to aligned memory.
fn decode_halves(source: &[u8], floats: &mut [f32], prepare: impl Fn(&[u8], &mut [u8])) {
    let mut halves = [0_u16; HALVES];
    for (source, floats) in source.chunks(size_of_val(&halves)).zip(floats.chunks_mut(HALVES)) {
        let halves = &mut halves[..floats.len()];
        prepare(source, cast_slice_mut(halves));
        halves.reinterpret_cast::<f16>().convert_to_f32_slice(floats);
    }
}

/// `finish` copies some of the halves from aligned memory.
fn encode_halves(floats: &[f32], target: &mut [u8], finish: impl Fn(&[u8], &mut [u8])) {
    let mut halves = [0_u16; HALVES];
    for (floats, target) in floats.chunks(HALVES).zip(target.chunks_mut(size_of_val(&halves))) {
        let halves = &mut halves[..floats.len()];
        halves.reinterpret_cast_mut::<f16>().convert_from_f32_slice(floats);
        finish(cast_slice(halves), target);
    }
}

/// The program's elements as colour components (table 2.9).
fn decode(level: Level, ty: ClientType, source: &[u8], floats: &mut [f32]) {
    let shorts = source.as_chunks().0;
    match ty {
        ClientType::U8 => map(level, source, floats, |byte| f32::from(byte) / 255.0),
        ClientType::I8 => map(level, source, floats, |byte| (f32::from(byte.cast_signed()) * 2.0 + 1.0) / 255.0),
        ClientType::U16 => map(level, shorts, floats, |short| f32::from(u16::from_ne_bytes(short)) / 65535.0),
        ClientType::I16 => {
            map(level, shorts, floats, |short| (f32::from(i16::from_ne_bytes(short)) * 2.0 + 1.0) / 65535.0);
        }
        ClientType::F16 => decode_halves(source, floats, |from, to| to.copy_from_slice(from)),
        _ => cast_slice_mut(floats).copy_from_slice(source),
    }
}

/// The elements of cells as colour components.
pub(super) fn decode_cells(level: Level, ty: ClientType, cells: &[u8], floats: &mut [f32]) {
    match ty {
        ClientType::F16 => decode_halves(cells, floats, |from, to| unify_half_nans(level, from, to)),
        _ => decode(level, ty, cells, floats),
    }
}

/// Colour components as the program's elements (table 4.7).
fn encode(level: Level, ty: ClientType, floats: &[f32], target: &mut [u8]) {
    match ty {
        ClientType::U8 => map(level, floats, target, |value| to_unorm(value.into(), 255.0) as u8),
        ClientType::U16 => {
            map(level, floats, target.as_chunks_mut().0, |value| {
                (to_unorm(value.into(), 65535.0) as u16).to_ne_bytes()
            });
        }
        ClientType::F16 => encode_halves(floats, target, |from, to| to.copy_from_slice(from)),
        _ => target.copy_from_slice(cast_slice(floats)),
    }
}

/// Colour components as the elements of cells.
pub(super) fn encode_cells(level: Level, ty: ClientType, floats: &[f32], cells: &mut [u8]) {
    match ty {
        ClientType::U8 => map(level, floats, cells, |value| round(saturate(value) * 255.0) as u8),
        ClientType::U16 => {
            map(level, floats, cells.as_chunks_mut().0, |value| {
                (round(saturate(value) * 65535.0) as u16).to_ne_bytes()
            });
        }
        ClientType::F16 => encode_halves(floats, cells, |from, to| unify_half_nans(level, from, to)),
        _ => cells.copy_from_slice(cast_slice(floats)),
    }
}

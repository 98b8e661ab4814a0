//! Converts between a pixel's cell, which is what memory holds, and its wide form, with which all work is done.
//!
//! The sampler, the tiles and the operations of this crate all use the same two vector functions, so they agree on
//! every bit.

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::recode::{decode_cells, encode_cells};
use super::small_float::{from_shared_exponent, from_small_float, to_shared_exponent, to_small_float};
use super::wide::WORD_PLACES;
use super::{Channels, Class, ClientType, Encoding, Format};
use simd::{Byte, F32, I32, Kernel, LANES, Level, Quad, Shuffle, Simd, each};

impl Format {
    /// The wide form of cells. Where a cell is smaller than a word, the bits above it may be anything.
    #[inline(always)]
    pub fn widen<S: Simd>(self, cell: [I32<S>; 4]) -> [I32<S>; 4] {
        if !self.is_narrow() {
            return cell;
        }
        let zero = I32::splat(0);
        if self.encoding == Encoding::SharedExponent {
            let [red, green, blue] = from_shared_exponent(cell[0]);
            return [red.bits(), green.bits(), blue.bits(), zero];
        }
        let offsets = self.bit_offsets();
        let bits = self.encoding.bits();
        let fields = each!(i in 4 => match offsets[i] {
            Some(offset) => self.extract(cell, offset, bits[i]),
            None => zero,
        });
        if self.words() == 1 {
            return [fields[0] | (fields[1] << 8) | (fields[2] << 16) | (fields[3] << 24), zero, zero, zero];
        }
        each!(i in 4 => if offsets[i].is_some() { self.decode_field(fields[i], bits[i]) } else { zero })
    }

    /// The cells nearest to pixels in the wide form.
    #[inline(always)]
    pub fn narrow<S: Simd>(self, wide: [I32<S>; 4]) -> [I32<S>; 4] {
        if !self.is_narrow() {
            return wide;
        }
        let mut cell = [I32::splat(0); 4];
        if self.encoding == Encoding::SharedExponent {
            cell[0] = to_shared_exponent(each!(i in 3 => wide[i].as_float()));
            return cell;
        }
        let offsets = self.bit_offsets();
        let bits = self.encoding.bits();
        each!(i in 4 => if let Some(offset) = offsets[i] {
            let field =
                if self.words() == 1 { wide[0].shr_unsigned(8 * i as i32) } else { self.encode_field(wide[i], bits[i]) };
            let placed = (field & greatest_unsigned(bits[i])) << i32::from(offset % 32);
            if offset < 32 {
                cell[0] = cell[0] | placed;
            } else {
                cell[1] = cell[1] | placed;
            }
        });
        cell
    }

    /// One field of a narrow cell, as a signed or an unsigned integer.
    #[inline(always)]
    fn extract<S: Simd>(self, cell: [I32<S>; 4], offset: u8, bits: u8) -> I32<S> {
        let word = if offset < 32 { cell[0] } else { cell[1] };
        let at_top = word << i32::from(32 - bits - offset % 32);
        let is_signed = matches!(self.class(), Class::Snorm | Class::Int);
        if is_signed { at_top >> i32::from(32 - bits) } else { at_top.shr_unsigned(i32::from(32 - bits)) }
    }

    #[inline(always)]
    fn decode_field<S: Simd>(self, field: I32<S>, bits: u8) -> I32<S> {
        match (self.class(), self.encoding) {
            (Class::Unorm, _) => (field.to_float() / greatest_unsigned(bits) as f32).bits(),
            (Class::Snorm, _) => (field.to_float() / greatest_signed(bits) as f32).max(-1.0).bits(),
            (_, Encoding::Half) => F32::from_half(field).with_one_nan().bits(),
            (_, Encoding::Float111110) => from_small_float(field, i32::from(bits) - 5).with_one_nan().bits(),
            _ => field,
        }
    }

    #[inline(always)]
    fn encode_field<S: Simd>(self, wide: I32<S>, bits: u8) -> I32<S> {
        let value = wide.as_float().with_one_nan();
        let is_number = value.eq(value);
        match (self.class(), self.encoding) {
            (Class::Unorm, _) => (value.saturate() * greatest_unsigned(bits) as f32).round_to_int(),
            (Class::Snorm, _) => {
                (is_number.select(value, 0.0).clamp(-1.0, 1.0) * greatest_signed(bits) as f32).round_to_int()
            }
            (Class::Uint, _) => wide.min_unsigned(greatest_unsigned(bits)),
            (Class::Int, _) => wide.clamp(!greatest_signed(bits), greatest_signed(bits)),
            (_, Encoding::Half) => value.to_half(),
            (_, Encoding::Float111110) => {
                let mantissa_bits = i32::from(bits) - 5;
                let field = to_small_float(value.lt(0.0).select(F32::splat(0.0), value).abs(), mantissa_bits);
                // A finite number stays finite (OpenGL 3.3, section 2.1.3).
                value.lt(f32::INFINITY).select(field.min((31 << mantissa_bits) - 1), field)
            }
            (Class::Float, _) => value.bits(),
        }
    }

    /// The type of the elements, if a cell has all four and each can be converted by itself.
    fn plain_elements(self) -> Option<ClientType> {
        let is_plain = self.channels == Channels::Rgba && matches!(self.encoding, Encoding::Half | Encoding::Unorm16);
        ClientType::of_cells(self.encoding).filter(|_| is_plain)
    }

    /// Widens cells that lie side by side. `wide` takes [`Format::words`] words for each.
    pub fn widen_row(self, level: Level, cells: &[u8], wide: &mut [u32]) {
        if !self.is_narrow() {
            cast_slice_mut(wide).copy_from_slice(cells);
        } else if self.words() == 1 {
            let bytes =
                self.bit_offsets().map(|offset| offset.map_or(Byte::Constant(0), |offset| Byte::At(offset / 8)));
            Shuffle::new(self.cell_bytes(), &bytes).apply(level, cells, cast_slice_mut(wide));
        } else if let Some(ty) = self.plain_elements() {
            decode_cells(level, ty, cells, cast_slice_mut(wide));
        } else {
            level.run(WidenRow { format: self, cells, wide: cast_slice_mut(wide) });
        }
    }

    /// The inverse of [`Format::widen_row`].
    pub fn narrow_row(self, level: Level, wide: &[u32], cells: &mut [u8]) {
        if !self.is_narrow() {
            cells.copy_from_slice(cast_slice(wide));
        } else if self.words() == 1 {
            let stored = self.channels.stored();
            let bytes = [0, 1].map(|index| Byte::At(WORD_PLACES[stored[index % stored.len()]]));
            Shuffle::new(4, &bytes[..stored.len()]).apply(level, cast_slice(wide), cells);
        } else if let Some(ty) = self.plain_elements() {
            encode_cells(level, ty, cast_slice(wide), cells);
        } else {
            level.run(NarrowRow { format: self, wide: cast_slice(wide), cells });
        }
    }
}

/// As bits, so that it is -1 for 32 of them.
#[inline(always)]
const fn greatest_unsigned(bits: u8) -> i32 {
    (u32::MAX >> (32 - bits)) as i32
}

#[inline(always)]
const fn greatest_signed(bits: u8) -> i32 {
    i32::MAX >> (32 - bits)
}

/// Room for a vector of the largest narrow cells.
type CellBytes = [u8; 8 * LANES];

#[inline(always)]
fn load_cells<S: Simd>(bytes: &CellBytes, cell_bytes: usize) -> [I32<S>; 4] {
    let mut words = [[0; LANES]; 2];
    for lane in 0..LANES {
        match cell_bytes {
            1 => words[0][lane] = bytes[lane].into(),
            2 => words[0][lane] = u16::from_le_bytes(bytes.as_chunks().0[lane]).into(),
            4 => words[0][lane] = i32::from_le_bytes(bytes.as_chunks().0[lane]),
            _ => [words[0][lane], words[1][lane]] = cast::<[u8; 8], [i32; 2]>(bytes.as_chunks().0[lane]),
        }
    }
    [I32::from_array(words[0]), I32::from_array(words[1]), I32::splat(0), I32::splat(0)]
}

#[inline(always)]
fn store_cells<S: Simd>(cells: [I32<S>; 4], cell_bytes: usize) -> CellBytes {
    let words = [cells[0].to_array(), cells[1].to_array()];
    let mut bytes: CellBytes = [0; _];
    for lane in 0..LANES {
        match cell_bytes {
            1 => bytes[lane] = words[0][lane] as u8,
            2 => bytes.as_chunks_mut().0[lane] = (words[0][lane] as u16).to_le_bytes(),
            4 => bytes.as_chunks_mut().0[lane] = words[0][lane].to_le_bytes(),
            _ => bytes.as_chunks_mut::<8>().0[lane] = cast([words[0][lane], words[1][lane]]),
        }
    }
    bytes
}

struct WidenRow<'a> {
    format: Format,
    cells: &'a [u8],
    wide: &'a mut [Quad],
}

impl Kernel for WidenRow<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let cell_bytes = self.format.cell_bytes();
        let mut bytes: CellBytes = [0; _];
        let mut pixels = [Quad::default(); LANES];
        for (cells, wide) in self.cells.chunks(LANES * cell_bytes).zip(self.wide.chunks_mut(LANES)) {
            bytes[..cells.len()].copy_from_slice(cells);
            I32::<S>::to_records(
                self.format.widen(load_cells(&bytes, cell_bytes)),
                #[inline(always)]
                |lane, pixel| pixels[lane] = pixel,
            );
            wide.copy_from_slice(&pixels[..wide.len()]);
        }
    }
}

struct NarrowRow<'a> {
    format: Format,
    wide: &'a [Quad],
    cells: &'a mut [u8],
}

impl Kernel for NarrowRow<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self) {
        let cell_bytes = self.format.cell_bytes();
        let mut pixels = [Quad::default(); LANES];
        for (cells, wide) in self.cells.chunks_mut(LANES * cell_bytes).zip(self.wide.chunks(LANES)) {
            pixels[..wide.len()].copy_from_slice(wide);
            let components = I32::<S>::from_records(
                #[inline(always)]
                |lane| pixels[lane],
            );
            cells.copy_from_slice(&store_cells(self.format.narrow(components), cell_bytes)[..cells.len()]);
        }
    }
}

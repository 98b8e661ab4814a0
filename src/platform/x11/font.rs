//! The glyphs of an X font as bitmaps. The server does not give them out, so each is drawn and read back.

use std::ffi::c_int;

use x11_dl::xlib::XID;

use super::connection::Connection;
use super::protocol;
use super::xcb::{REPLY_HEADER, field};

/// The arguments of `glBitmap`. A character that the font lacks has none of its own.
pub struct Glyph {
    pub size: [c_int; 2],
    pub origin: [f32; 2],
    pub advance: f32,
    /// Rows of whole bytes, the bottom one first and the leftmost pixel in the highest bit.
    pub bits: Vec<u8>,
}

/// The left and right bearings, the advance, the ascent and the descent.
type Metrics = [i16; 5];

impl Connection {
    /// `None` if there is no such font.
    pub fn glyphs(&self, font: XID, codes: impl Iterator<Item = c_int>) -> Option<Vec<Option<Glyph>>> {
        let font = font.try_into().ok()?;
        let description = self.link()?.ask(protocol::query_font(font))?;
        let glyph = |code: c_int| {
            let code = u16::try_from(code).ok()?;
            self.glyph(font, code, metrics(&description, code)?)
        };
        Some(codes.map(glyph).collect())
    }

    fn glyph(&self, font: u32, code: u16, metrics: Metrics) -> Option<Glyph> {
        let [left, right, advance, ascent, descent] = metrics.map(c_int::from);
        let size = [right - left, ascent + descent].map(|side| side.max(0));
        let [width, height] = size.map(|side| side as usize);
        let row_bytes = width.div_ceil(8);
        let mut bits = bytemuck::try_zeroed_vec(row_bytes * height).ok()?;
        if !bits.is_empty() {
            let drawn = self.draw(font, code, [-left as i16, ascent as i16], [width, height])?;
            for (row, y) in bits.chunks_exact_mut(row_bytes).zip((0..height).rev()) {
                for x in (0..width).filter(|&x| self.setup.bitmaps.bit(&drawn, width, x, y)) {
                    row[x / 8] |= 0x80 >> (x % 8);
                }
            }
        }
        Some(Glyph { size, origin: [-left as f32, descent as f32], advance: advance as f32, bits })
    }

    /// One character as a bitmap in the server's format.
    fn draw(&self, font: u32, code: u16, origin: [i16; 2], size: [usize; 2]) -> Option<Vec<u8>> {
        let link = self.link()?;
        let pixmap = link.new_id()?;
        let gc = link.new_id()?;
        link.post(protocol::create_pixmap(pixmap, self.setup.screens.first()?.root, 1, size));
        link.post(protocol::create_gc(gc, pixmap));
        link.post(protocol::fill_rectangle(pixmap, gc, size));
        link.post(protocol::set_ink_and_font(gc, font));
        link.post(protocol::draw_character(pixmap, gc, origin, code));
        link.post(protocol::free_gc(gc));
        let reply = link.ask(protocol::get_bitmap(pixmap, size));
        link.post(protocol::free_pixmap(pixmap));
        Some(reply?[REPLY_HEADER..].to_vec())
    }
}

/// Finds a character in the reply to `QueryFont`.
fn metrics(font: &[u8], code: u16) -> Option<Metrics> {
    const LARGEST_METRICS: usize = 24;
    const PROPERTIES: usize = 60;
    let [first_column, last_column, _default, property_count] = field::<[u16; 4]>(font, 40)?.map(usize::from);
    let [first_row, last_row] = field::<[u8; 2]>(font, 49)?.map(usize::from);
    let code = usize::from(code);
    let (row, column) = if last_row == 0 { (0, code) } else { (code >> 8, code & 0xFF) };
    if !(first_row..=last_row).contains(&row) || !(first_column..=last_column).contains(&column) {
        return None;
    }
    let index = (row - first_row) * (last_column - first_column + 1) + column - first_column;
    let has_table = field::<u32>(font, 56)? > 0;
    field(font, if has_table { PROPERTIES + 8 * property_count + 12 * index } else { LARGEST_METRICS })
}

//! The glyphs of an X font as bitmaps. The server does not give them out, so each is drawn and read back.

use std::ffi::{c_int, c_uint};
use std::ptr::{self, NonNull};

use x11_dl::xlib::{self, XChar2b, XCharStruct, XFontStruct, Xlib};

use super::{Connection, Display, XID};

/// The arguments of `glBitmap`. A character that the font lacks has none of its own.
pub struct Glyph {
    pub size: [c_int; 2],
    pub origin: [f32; 2],
    pub advance: f32,
    /// Rows of whole bytes, the bottom one first and the leftmost pixel in the highest bit.
    pub bits: Vec<u8>,
}

impl Connection {
    /// `None` if there is no such font.
    pub fn glyphs(&self, font: XID, codes: impl Iterator<Item = c_int>) -> Option<Vec<Option<Glyph>>> {
        // SAFETY: the connection is open, and the description is freed after its last use.
        self.request(|x, display| unsafe {
            let info = NonNull::new((x.XQueryFont)(display, font))?;
            let glyphs = codes.map(|code| {
                let code = u16::try_from(code).ok()?;
                draw(x, display, font, code, metrics(info.as_ref(), code)?)
            });
            let glyphs = glyphs.collect();
            (x.XFreeFontInfo)(ptr::null_mut(), info.as_ptr(), 1);
            Some(glyphs)
        })?
    }
}

/// # Safety
/// `font` is as Xlib returned it.
unsafe fn metrics(font: &XFontStruct, code: u16) -> Option<XCharStruct> {
    let code = c_uint::from(code);
    let (row, column) = if font.max_byte1 == 0 { (0, code) } else { (code >> 8, code & 0xFF) };
    let columns = font.min_char_or_byte2..font.max_char_or_byte2 + 1;
    if !(font.min_byte1..=font.max_byte1).contains(&row) || !columns.contains(&column) {
        return None;
    }
    let index = (row - font.min_byte1) as usize * columns.len() + (column - columns.start) as usize;
    // SAFETY: the table, if there is one, has an entry for each row and column.
    Some(if font.per_char.is_null() { font.max_bounds } else { unsafe { *font.per_char.add(index) } })
}

/// # Safety
/// `display` is open.
unsafe fn draw(x: &Xlib, display: *mut Display, font: XID, code: u16, metrics: XCharStruct) -> Option<Glyph> {
    let [left, right, ascent, descent] =
        [metrics.lbearing, metrics.rbearing, metrics.ascent, metrics.descent].map(c_int::from);
    let [width, height] = [right - left, ascent + descent].map(|side| side.max(0));
    let row_bytes = (width as usize).div_ceil(8);
    let mut bits = bytemuck::try_zeroed_vec(row_bytes * height as usize).ok()?;
    if !bits.is_empty() {
        let (columns, rows, [byte1, byte2]) = (width as c_uint, height as c_uint, code.to_be_bytes());
        // SAFETY: the caller's promise. Everything that is made here is freed, and pixels are read within the image.
        unsafe {
            let pixmap = (x.XCreatePixmap)(display, (x.XDefaultRootWindow)(display), columns, rows, 1);
            let gc = (x.XCreateGC)(display, pixmap, 0, ptr::null_mut());
            (x.XFillRectangle)(display, pixmap, gc, 0, 0, columns, rows);
            (x.XSetForeground)(display, gc, 1);
            (x.XSetFont)(display, gc, font);
            (x.XDrawString16)(display, pixmap, gc, -left, ascent, &XChar2b { byte1, byte2 }, 1);
            let image = NonNull::new((x.XGetImage)(display, pixmap, 0, 0, columns, rows, 1, xlib::XYPixmap));
            (x.XFreeGC)(display, gc);
            (x.XFreePixmap)(display, pixmap);
            let image = image?.as_ptr();
            for (row, y) in bits.chunks_exact_mut(row_bytes).zip((0..height).rev()) {
                for column in (0..width).filter(|&column| (x.XGetPixel)(image, column, y) != 0) {
                    row[column as usize / 8] |= 0x80 >> (column % 8);
                }
            }
            (x.XDestroyImage)(image);
        }
    }
    Some(Glyph { size: [width, height], origin: [-left as f32, descent as f32], advance: metrics.width.into(), bits })
}

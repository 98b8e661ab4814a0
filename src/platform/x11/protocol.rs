//! The requests of the core protocol and of MIT-SHM that we make, with their fields in the order of the wire.

use std::ops::Range;

use super::xcb::Request;

const XY_PIXMAP: u8 = 1;
const Z_PIXMAP: u8 = 2;

/// Every size that we send is at most that of a frame or a glyph.
fn halves(size: [usize; 2]) -> [u16; 2] {
    size.map(|side| u16::try_from(side).expect("a size that X can name"))
}

pub fn get_window_attributes(window: u32) -> Request<'static> {
    Request::new(3, 0).word(window)
}

pub fn get_geometry(drawable: u32) -> Request<'static> {
    Request::new(14, 0).word(drawable)
}

/// The cheapest request with a reply.
pub fn get_input_focus() -> Request<'static> {
    Request::new(43, 0)
}

pub fn query_font(font: u32) -> Request<'static> {
    Request::new(47, 0).word(font)
}

pub fn create_pixmap(pixmap: u32, root: u32, depth: u8, size: [usize; 2]) -> Request<'static> {
    Request::new(53, depth).word(pixmap).word(root).pair(halves(size))
}

pub fn free_pixmap(pixmap: u32) -> Request<'static> {
    Request::new(54, 0).word(pixmap)
}

/// A graphics context that draws zeros.
pub fn create_gc(gc: u32, drawable: u32) -> Request<'static> {
    Request::new(55, 0).word(gc).word(drawable).word(0)
}

/// Makes a graphics context draw ones, in a font.
pub fn set_ink_and_font(gc: u32, font: u32) -> Request<'static> {
    const FOREGROUND: u32 = 1 << 2;
    const FONT: u32 = 1 << 14;
    Request::new(56, 0).word(gc).word(FOREGROUND | FONT).word(1).word(font)
}

pub fn free_gc(gc: u32) -> Request<'static> {
    Request::new(60, 0).word(gc)
}

/// Fills from the top left corner.
pub fn fill_rectangle(drawable: u32, gc: u32, size: [usize; 2]) -> Request<'static> {
    Request::new(70, 0).word(drawable).word(gc).pair([0, 0]).pair(halves(size))
}

/// Puts whole rows, of which the first is row `top` of the drawable.
pub fn put_image(drawable: u32, gc: u32, depth: u8, size: [usize; 2], top: usize, rows: &[u8]) -> Request<'_> {
    let request = Request::new(72, Z_PIXMAP).word(drawable).word(gc).pair(halves(size)).pair(halves([0, top]));
    request.bytes([0, depth, 0, 0]).data(rows)
}

/// The bytes of [`put_image`] before its rows, in the long form of a request.
pub const PUT_IMAGE_HEADER: usize = 28;

pub fn get_image(drawable: u32, size: [usize; 2]) -> Request<'static> {
    Request::new(73, Z_PIXMAP).word(drawable).pair([0, 0]).pair(halves(size)).word(u32::MAX)
}

pub fn get_bitmap(drawable: u32, size: [usize; 2]) -> Request<'static> {
    Request::new(73, XY_PIXMAP).word(drawable).pair([0, 0]).pair(halves(size)).word(1)
}

pub fn draw_character(drawable: u32, gc: u32, origin: [i16; 2], code: u16) -> Request<'static> {
    let [row, column] = code.to_be_bytes();
    Request::new(75, 0).word(drawable).word(gc).pair(origin.map(i16::cast_unsigned)).bytes([1, 0, row, column])
}

pub fn query_extension(name: &str) -> Request<'_> {
    Request::new(98, 0).pair(halves([name.len(), 0])).data(name.as_bytes())
}

/// The server gets the memory for reading only.
pub fn shm_attach(opcode: u8, segment: u32, system_id: u32) -> Request<'static> {
    Request::new(opcode, 1).word(segment).word(system_id).bytes([1, 0, 0, 0])
}

pub fn shm_detach(opcode: u8, segment: u32) -> Request<'static> {
    Request::new(opcode, 2).word(segment)
}

/// Puts some rows of an image of this size in their own place.
pub fn shm_put_image(
    opcode: u8,
    segment: u32,
    drawable: u32,
    gc: u32,
    depth: u8,
    size: [usize; 2],
    rows: Range<usize>,
) -> Request<'static> {
    let request = Request::new(opcode, 3).word(drawable).word(gc).pair(halves(size));
    let corner = halves([0, rows.start]);
    let from_and_to = request.pair(corner).pair(halves([size[0], rows.len()])).pair(corner);
    from_and_to.bytes([depth, Z_PIXMAP, 0, 0]).word(segment).word(0)
}

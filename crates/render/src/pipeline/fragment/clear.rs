//! Clears the planes of a tile (4.2.3).

use super::merge_bytes::{absent, bits, pixel};
use super::merge_floats::representable;
use crate::pipeline::block::TILE_RECT;
use crate::pipeline::state::{Clear, DRAW_BUFFERS};
use crate::pipeline::tile::{DEPTH, LockedFramebuffer, STENCIL, Tile};
use image::srgb::Encoder;
use image::{Format, Rect};
use simd::{F32, Quad, Simd, each, kernel, saturate};

/// The stored words of a colour, and the bits of them that are written.
fn stored_color<S: Simd>(format: Format, color: [f32; 4], mask: [bool; 4]) -> (Quad, Quad) {
    // A mask that is set for every component of the buffer becomes a whole one, which lets the clear be put off.
    let absent = absent(format.channels);
    let written = each!(i in 4 => mask[i] || absent[i]);
    if format.words() == 1 {
        return ([pixel(color); 4], [bits(written); 4]);
    }
    let words = kernel!(S, {
        let rounded = representable(format, each!(i in 4 => F32::<S>::splat(color[i])));
        each!(i in 4 => rounded[i].lanes().0[0])
    });
    (words, written.map(|set| u32::from(set).wrapping_neg()))
}

fn on_srgb_curve([red, green, blue, alpha]: [f32; 4]) -> [f32; 4] {
    let [red, green, blue] = [red, green, blue].map(|value| f32::from(Encoder::get().nearest(saturate(value))) / 255.0);
    [red, green, blue, alpha]
}

pub fn clear<S: Simd>(tile: &mut Tile, framebuffer: &LockedFramebuffer, state: &Clear, bounds: Rect) {
    let pixels = bounds.relative_to(tile.origin).intersect(TILE_RECT);
    for (plane, format) in framebuffer.formats.iter().enumerate() {
        let Some(format) = *format else { continue };
        let (value, mask) = match (plane, state) {
            (..DRAW_BUFFERS, Clear { color, color_masks, .. }) => {
                match color_masks[usize::from(framebuffer.outputs[plane])] {
                    [false, false, false, false] => continue,
                    mask if tile.encodes_srgb(plane) => stored_color::<S>(format, on_srgb_curve(*color), mask),
                    mask => stored_color::<S>(format, *color, mask),
                }
            }
            (DEPTH, &Clear { depth: Some(depth), .. }) => ([format.encode_depth(depth); 4], [!0; 4]),
            (STENCIL, &Clear { stencil: Some((value, mask)), .. }) => ([value.into(); 4], [u32::from(mask) | !0xFF; 4]),
            _ => continue,
        };
        tile.clear::<S>(plane, pixels, value, mask);
    }
}

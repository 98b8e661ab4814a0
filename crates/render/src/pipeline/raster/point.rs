//! Points (3.3) and rectangles of pixels (3.6.4, 3.7). A point's weights are the offset from its centre, in sizes.

use super::{HALF_PIXEL, PIXEL, SAMPLE_REACH, Setup, Shape, local, local_pixels_within, supported_width, whole_width};
use crate::pipeline::layout::Layout;
use crate::pipeline::{MAX_SIZE, PixelRect, Points, SUBPIXEL_BITS};
use image::Rect;
use simd::{Quad, each};

/// The width at which a vertex is drawn, and the factor by which its alpha fades.
#[inline]
pub fn point_size(state: &Points, layout: &Layout, vertex: &[Quad], multisample: bool) -> (f32, f32) {
    let derived = if layout.scalars == 0 { state.size } else { f32::from_bits(vertex[usize::from(layout.scalars)][1]) };
    let size = derived.max(state.min_size).min(state.max_size);
    if multisample && size < state.fade_threshold {
        let ratio = size / state.fade_threshold;
        return (supported_width(state.fade_threshold), ratio * ratio);
    }
    (supported_width(size), 1.0)
}

/// The square of a point, from the result of [`point_size`]. A round one is cut to its disc later.
#[inline]
pub fn point(
    position: &Quad,
    tile: [i32; 2],
    state: &Points,
    (size, fade): (f32, f32),
    multisample: bool,
    setup: &mut Setup,
) -> Shape {
    let centre = local(position, tile);
    let size = if state.sprite.is_some() && !multisample { size.max(1.0) } else { size };
    let half = (size * HALF_PIXEL as f32 + 0.5) as i32;
    let pixels = if multisample {
        local_pixels_within(&[centre], half + SAMPLE_REACH + 1)
    } else if state.sprite.is_some() {
        local_pixels_within(&[centre], half)
    } else if state.smooth {
        local_pixels_within(&[centre], half + HALF_PIXEL)
    } else {
        // An odd square is centred on the pixel that holds the point, and an even one on the nearest corner.
        let width = whole_width(size);
        let [x, y] = each!(axis in 2 => (centre[axis] + PIXEL - width * HALF_PIXEL) >> SUBPIXEL_BITS);
        Rect::new(x, y, width, width)
    };
    let scale = 1.0 / size.max(f32::MIN_POSITIVE);
    *setup = Setup { extent: [size, fade], ..Setup::flat(centre, f32::from_bits(position[2])) };
    setup.planes.slopes = [[scale, 0.0], [0.0, scale]];
    Shape::rect(pixels)
}

/// The pixels whose centres lie in the zoomed image.
pub fn pixel_rect_bounds(rect: &PixelRect) -> Rect {
    let size = [rect.image.width, rect.image.height];
    let [[x0, x1], [y0, y1]] = each!(axis in 2 => {
        let start = f64::from(rect.origin[axis]);
        let end = start + f64::from(rect.zoom[axis]) * size[axis] as f64;
        [start.min(end), start.max(end)].map(|side| libm::ceil(side - 0.5).clamp(0.0, MAX_SIZE as f64) as i32)
    });
    Rect { x0, y0, x1, y1 }
}

/// The setup's offsets are from the image's first corner; they are divided by the zoom as the pixels are read.
pub fn pixel_rect(rect: &PixelRect, tile: [i32; 2], setup: &mut Setup) -> Shape {
    *setup = Setup::flat([0; 2], rect.raster.position[2]);
    setup.planes.origin = each!(axis in 2 => tile[axis] as f32 + 0.5 - rect.origin[axis]);
    Shape::rect(pixel_rect_bounds(rect).relative_to(tile))
}

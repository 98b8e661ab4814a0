//! Points (3.3) and rectangles of pixels (3.6.4, 3.7). A point's weights are the offset from its centre, in widths.

use super::setup::{Gradients, Setup};
use super::shape::Shape;
use super::subpixel::{HALF_PIXEL, PIXEL, SAMPLE_REACH, local, local_pixels_within, supported_width, whole_width};
use crate::pipeline::input::PixelRect;
use crate::pipeline::layout::VertexLayout;
use crate::pipeline::state::{MAX_SIZE, Points, SUBPIXEL_BITS};
use image::Rect;
use simd::{Quad, each};

#[derive(Clone, Copy)]
pub struct PointSize {
    /// The width at which the point is drawn.
    pub width: f32,
    /// The factor by which its alpha fades.
    fade: f32,
}

impl PointSize {
    /// Equations 3.1 and 3.2. `vertex` starts with the point's groups.
    #[inline]
    pub fn of(vertex: &[Quad], layout: &VertexLayout, state: &Points, multisample: bool) -> Self {
        let derived = match layout.fog_and_size {
            Some(group) => f32::from_bits(vertex[group.offset()][VertexLayout::SIZE]),
            None => state.size,
        };
        let size = derived.max(state.min_size).min(state.max_size);
        if multisample && size < state.fade_threshold {
            let ratio = size / state.fade_threshold;
            return Self { width: supported_width(state.fade_threshold), fade: ratio * ratio };
        }
        Self { width: supported_width(size), fade: 1.0 }
    }
}

/// The square of a point. A round one is cut to its disc later.
#[inline]
pub fn point(
    position: &Quad,
    tile: [i32; 2],
    state: &Points,
    PointSize { width, fade }: PointSize,
    multisample: bool,
    setup: &mut Setup,
) -> Shape {
    let centre = local(position, tile);
    // The least supported size is 1. A multisampled point fades instead.
    let width = if multisample { width } else { width.max(1.0) };
    let half = (width * HALF_PIXEL as f32 + 0.5) as i32;
    let pixels = if multisample {
        local_pixels_within(&[centre], half + SAMPLE_REACH + 1)
    } else if state.sprite.is_some() {
        local_pixels_within(&[centre], half)
    } else if state.smooth {
        local_pixels_within(&[centre], half + HALF_PIXEL)
    } else {
        // An odd square is centred on the pixel that holds the point, and an even one on the nearest corner.
        let width = whole_width(width);
        let [x, y] = each!(axis in 2 => (centre[axis] + PIXEL - width * HALF_PIXEL) >> SUBPIXEL_BITS);
        Rect::new(x, y, width, width)
    };
    let scale = 1.0 / width.max(f32::MIN_POSITIVE);
    let flat = Gradients::flat(centre, f32::from_bits(position[2]), f32::from_bits(position[3]));
    *setup = Setup { width, fade, ..Setup::new(Gradients { slopes: [[scale, 0.0], [0.0, scale]], ..flat }) };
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
    let origin = each!(axis in 2 => tile[axis] as f32 + 0.5 - rect.origin[axis]);
    *setup = Setup::new(Gradients { origin, ..Gradients::flat([0; 2], rect.raster.position[2], 1.0) });
    Shape::rect(pixel_rect_bounds(rect).relative_to(tile))
}

//! The short way of `glDrawPixels` and `glCopyPixels`: where each pixel becomes one fragment, and nothing happens to
//! that, the colours go straight into the colour buffer.

use crate::gl::prelude::{Context, Result};
use glsl::assembly::Target;
use image::Rect;
use render::pipeline::{Attachment, MAX_SIZE};

/// A smaller rectangle is cheaper to queue than the draws before it are to run early.
const LEAST_PIXELS: usize = 128 * 128;
/// Where pixel centres are this close to the edges between the rectangle's pixels, the rounding of the fragment stage
/// decides which they show.
const MARGIN: f32 = 1.0 / 32.0;

/// Where the part of a rectangle that is written goes.
pub(super) struct DirectTarget {
    pub buffer: Attachment,
    /// In the buffer. It is not empty.
    pub area: Rect,
    /// The first column and row of the rectangle that are written.
    pub skipped: [usize; 2],
    /// Whether its last row is the lowest in the buffer.
    pub is_top_down: bool,
}

impl Context {
    /// The target of colours of this size, which start `offset` pixels from the raster position, if they can take the
    /// short way.
    pub(super) fn direct_target(&mut self, size: [usize; 2], offset: [usize; 2]) -> Result<Option<DirectTarget>> {
        let zoom = self.pixel_mode.zoom;
        let [x, y] = self.rectangle_origin(offset);
        let is_clear_cut =
            |edge: f32| edge.abs() <= MAX_SIZE as f32 && (edge - libm::floorf(edge) - 0.5).abs() > MARGIN;
        let is_large = size[0] * size[1] >= LEAST_PIXELS && size.iter().all(|&side| side <= MAX_SIZE);
        if self.inspects_draws()
            || !(is_large && zoom[0] == 1.0 && zoom[1].abs() == 1.0 && is_clear_cut(x) && is_clear_cut(y))
        {
            return Ok(None);
        }
        self.prepare_draw()?;
        self.check_assembly_program(Target::Fragment)?;
        let Some((buffer, writable)) = self.renderer.plain_color_target() else { return Ok(None) };

        let [width, height] = size.map(|side| side as i32);
        let is_top_down = zoom[1] < 0.0;
        let bottom = libm::roundf(y) as i32 - if is_top_down { height } else { 0 };
        let whole = Rect::new(libm::roundf(x) as i32, bottom, width, height);
        let area = whole.intersect(writable);
        if area.is_empty() {
            return Ok(None);
        }
        let skipped_rows = if is_top_down { whole.y1 - area.y1 } else { area.y0 - whole.y0 };
        let skipped = [(area.x0 - whole.x0) as usize, skipped_rows as usize];
        Ok(Some(DirectTarget { buffer: buffer.clone(), area, skipped, is_top_down }))
    }

    /// The window position of a rectangle's pixel.
    pub(super) fn rectangle_origin(&self, offset: [usize; 2]) -> [f32; 2] {
        let raster = &self.raster_position.vertex;
        [0, 1].map(|axis| raster.position[axis] + offset[axis] as f32 * self.pixel_mode.zoom[axis])
    }
}

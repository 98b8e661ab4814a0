//! The accumulation buffer (4.2.4).

use crate::gl::prelude::{Context, Error, GLenum, Result, ensure, error, gl};
use image::{Accumulator, Plane};

impl Context {
    pub(super) fn clear_accumulation(&mut self) -> Result {
        let buffers = self.draw_buffers()?;
        if let Some(image) = &buffers.accum {
            let color = self.framebuffers.accum_clear;
            Accumulator { workers: self.workers(), image, area: self.writable(&buffers) }.update(|_| color);
        }
        Ok(())
    }

    #[gl("ClearAccum")]
    pub(crate) fn clear_accum(&mut self, color: [f32; 4]) {
        self.framebuffers.accum_clear = color.map(|component| component.clamp(-1.0, 1.0));
    }

    #[gl("Accum")]
    pub(crate) fn accum(&mut self, op: GLenum, value: f32) -> Result {
        if !matches!(op, gl::ACCUM | gl::LOAD | gl::RETURN | gl::MULT | gl::ADD) {
            return Err(Error::bad_enum("op", op));
        }
        let target = self.draw_buffers()?;
        let source = self.read_buffers()?;
        let image = target.accum.as_ref();
        let image = image.ok_or_else(|| error!(INVALID_OPERATION, "the framebuffer has no accumulation buffer"))?;
        let same = source.accum.as_ref().is_some_and(|other| std::sync::Arc::ptr_eq(image, other));
        ensure!(same, INVALID_OPERATION, "the read and draw framebuffers are not the same");
        if !self.is_rendering() || self.discards_fragments() {
            return Ok(());
        }
        let accumulator = Accumulator { workers: self.workers(), image, area: self.writable(&target) };
        match op {
            gl::MULT => accumulator.update(|color| color.map(|component| component * value)),
            gl::ADD => accumulator.update(|color| color.map(|component| component + value)),
            gl::RETURN => {
                for (buffer, to) in target.colors() {
                    self.renderer.flush_uses(&to.image);
                    accumulator.give(&to.image, value, self.color_buffer.masks[buffer], self.clamps_fragment_color());
                }
            }
            _ => {
                for from in source.plane(Plane::Color) {
                    self.renderer.flush_writes(&from.image);
                    accumulator.take(&from.image, value, op == gl::ACCUM);
                }
            }
        }
        Ok(())
    }

    pub(crate) fn save_accum(&self) -> [f32; 4] {
        self.framebuffers.accum_clear
    }

    pub(crate) fn restore_accum(&mut self, saved: [f32; 4]) {
        self.framebuffers.accum_clear = saved;
    }
}

//! Hands state to the pipeline before a draw, and only the groups that have changed since the last one.

use super::prelude::{Context, Result};

bitflags::bitflags! {
    /// The groups of pipeline state that are out of date.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Dirty: u16 {
        const TRANSFORM = 1 << 0;
        const VERTEX = 1 << 1;
        const LIGHTING = 1 << 2;
        const TEX_COORDS = 1 << 3;
        const RASTER = 1 << 4;
        const TEXTURES = 1 << 5;
        const FRAGMENT = 1 << 6;
        const FRAMEBUFFER = 1 << 7;
        /// Which shader each stage has.
        const PROGRAMS = 1 << 8;
        /// The values of the shaders' uniforms.
        const UNIFORMS = 1 << 9;

        /// What a vertex shader takes the place of.
        const FIXED_VERTICES = Self::TRANSFORM.bits() | Self::LIGHTING.bits() | Self::TEX_COORDS.bits();
    }
}

impl Dirty {
    /// Stores a value, and marks `groups` if that is a change.
    #[inline]
    pub(crate) fn update<T: PartialEq>(&mut self, groups: Dirty, place: &mut T, value: T) {
        if *place != value {
            *place = value;
            *self |= groups;
        }
    }

    /// Clears a group, and tells whether it was marked.
    #[inline]
    fn take(&mut self, group: Dirty) -> bool {
        let marked = self.contains(group);
        self.remove(group);
        marked
    }
}

impl Context {
    /// Readies the renderer for a draw. Fails if the framebuffer is incomplete or the shaders cannot run.
    #[inline]
    pub(crate) fn prepare_draw(&mut self) -> Result {
        self.notice_shared_textures();
        self.notice_shader_changes();
        if self.dirty.is_empty() { Ok(()) } else { self.prepare_changes() }
    }

    /// Readies the stages up to culling, which is all that feedback, selection and the raster position need. They fail
    /// as a draw does.
    pub(crate) fn prepare_vertices(&mut self) -> Result {
        self.notice_shared_textures();
        self.notice_shader_changes();
        self.prepare_vertex_changes()
    }

    /// Readies the framebuffer alone, for a clear. Fails if it is incomplete.
    pub(crate) fn prepare_clear(&mut self) -> Result {
        self.notice_shared_textures();
        self.prepare_framebuffer_changes()
    }

    fn prepare_changes(&mut self) -> Result {
        self.prepare_vertex_changes()?;
        if self.dirty.take(Dirty::TEXTURES) {
            self.prepare_textures();
        }
        if self.dirty.contains(Dirty::FRAGMENT) {
            let state = self.fragment_state();
            self.check_dual_source(&state.merge)?;
            self.check_integer_drawing()?;
            self.check_float_blending()?;
            self.renderer.set_fragment(&state);
            self.dirty.remove(Dirty::FRAGMENT);
        }
        Ok(())
    }

    #[inline]
    fn prepare_framebuffer_changes(&mut self) -> Result {
        if self.dirty.contains(Dirty::FRAMEBUFFER) {
            self.prepare_framebuffer()?;
            self.dirty.remove(Dirty::FRAMEBUFFER);
            // Whether colours are clamped can depend on the format.
            self.dirty |= Dirty::VERTEX | Dirty::FRAGMENT;
        }
        Ok(())
    }

    /// A group stays marked if its step fails, so that the next draw fails as well.
    fn prepare_vertex_changes(&mut self) -> Result {
        self.prepare_framebuffer_changes()?;
        if self.dirty.intersects(Dirty::PROGRAMS | Dirty::UNIFORMS) {
            self.prepare_shaders()?;
            self.dirty.remove(Dirty::PROGRAMS | Dirty::UNIFORMS);
        }
        // The group stays marked for the fixed-function units, which only fragments need.
        if self.dirty.contains(Dirty::TEXTURES) {
            self.prepare_shader_textures()?;
        }
        if self.has_vertex_shader() {
            // They are marked again when the shader goes.
            self.dirty.remove(Dirty::FIXED_VERTICES);
        }
        if self.dirty.take(Dirty::TRANSFORM) {
            self.renderer.set_transform(&self.pipeline_transform());
        }
        if self.dirty.take(Dirty::VERTEX) {
            self.renderer.set_vertex(&self.vertex_state());
        }
        if self.dirty.take(Dirty::LIGHTING) {
            self.renderer.set_lighting(self.pipeline_lighting().as_ref());
        }
        if self.dirty.take(Dirty::TEX_COORDS) {
            self.prepare_tex_coords();
        }
        if self.dirty.take(Dirty::RASTER) {
            self.renderer.set_raster(&self.raster_state());
        }
        Ok(())
    }
}

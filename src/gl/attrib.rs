//! The server's attribute stack (6.1.15). State is grouped as the stack groups it, so push and pop are copies.

use super::fragment::{Clamp, ColorBufferState, DepthState, StencilState};
use super::prelude::{
    Caps, Context, Dirty, GLbitfield, GLenum, GLint, GLuint, Result, UnitCaps, Value, bail, ensure, gl,
};
use super::{fog, hint, light, raster, transform};
use render::pipeline::TEXTURE_UNITS;

type UnitSwitches = ([UnitCaps; TEXTURE_UNITS], super::enable::IdleUnitCaps);

/// The switches that each group holds besides its other state. `ENABLE_BIT` holds them all.
const SWITCHES: &[(GLbitfield, Caps)] = &[
    (gl::ENABLE_BIT, Caps::VERTEX_PROGRAM_ARB.through(Caps::VERTEX_PROGRAM_TWO_SIDE)),
    (gl::TRANSFORM_BIT, Caps::RESCALE_NORMAL.through(Caps::CLIP_PLANE7)),
    (gl::LIGHTING_BIT, Caps::LIGHTING.through(Caps::LIGHT7)),
    (gl::POINT_BIT, Caps::POINT_SMOOTH.through(Caps::POINT_SPRITE)),
    (gl::LINE_BIT, Caps::LINE_SMOOTH.through(Caps::LINE_STIPPLE)),
    (gl::POLYGON_BIT, Caps::CULL_FACE.through(Caps::POLYGON_OFFSET_FILL)),
    (gl::SCISSOR_BIT, Caps::SCISSOR_TEST),
    (gl::FOG_BIT, Caps::COLOR_SUM.through(Caps::FOG)),
    (gl::MULTISAMPLE_BIT, Caps::SAMPLE_ALPHA_TO_COVERAGE.through(Caps::SAMPLE_COVERAGE).union(Caps::MULTISAMPLE)),
    (gl::STENCIL_BUFFER_BIT, Caps::STENCIL_TEST.through(Caps::STENCIL_TEST_TWO_SIDE_EXT)),
    (gl::DEPTH_BUFFER_BIT, Caps::DEPTH_TEST),
    (gl::COLOR_BUFFER_BIT, Caps::COLOR_LOGIC_OP.through(Caps::INDEX_LOGIC_OP).union(Caps::ALPHA_TEST)),
    (gl::COLOR_BUFFER_BIT, Caps::FRAMEBUFFER_SRGB),
    (gl::EVAL_BIT, Caps::AUTO_NORMAL.through(Caps::MAP2_VERTEX_4)),
];

/// Declares [`Saved`]. A `copied` row is a field of the context, with the pipeline state that depends on it. A `handled`
/// row has a method that saves it and one that restores it. Rows are restored in order.
macro_rules! groups {
    (
        copied { $($copied_bit:ident: $field:ident: $copied_kind:ty, [$($dirty:ident)*];)* }
        handled { $($($bit:ident)|+: $save:ident, $restore:ident: $kind:ty;)* }
    ) => {
        /// One entry of the stack.
        pub(super) struct Saved {
            mask: GLbitfield,
            enabled: Caps,
            $($field: Option<$copied_kind>,)*
            $($save: Option<$kind>,)*
        }

        impl Context {
            fn save_groups(&mut self, mask: GLbitfield) -> Saved {
                Saved {
                    mask,
                    enabled: self.enabled,
                    $($field: (mask & gl::$copied_bit != 0).then(|| self.$field),)*
                    $($save: (mask & ($(gl::$bit)|+) != 0).then(|| self.$save()),)*
                }
            }

            fn restore_groups(&mut self, saved: Saved) {
                $(if let Some(group) = saved.$field {
                    self.dirty.update(Dirty::empty()$(.union(Dirty::$dirty))*, &mut self.$field, group);
                })*
                $(if let Some(group) = saved.$save {
                    self.$restore(group);
                })*
            }
        }
    };
}

groups! {
    copied {
        TRANSFORM_BIT: transform: transform::TransformState, [VERTEX];
        VIEWPORT_BIT: view: transform::ViewportState, [VERTEX];
        LIGHTING_BIT: lighting: light::LightState, [VERTEX LIGHTING RASTER FRAGMENT];
        POINT_BIT: points: raster::PointState, [RASTER];
        LINE_BIT: lines: raster::LineState, [RASTER];
        POLYGON_BIT: polygons: raster::PolygonState, [RASTER];
        POLYGON_STIPPLE_BIT: polygon_stipple: [u32; 32], [RASTER];
        TEXTURE_BIT: active_texture: usize, [];
        FOG_BIT: fog: fog::FogState, [VERTEX FRAGMENT];
        SCISSOR_BIT: scissor_box: [GLint; 4], [RASTER];
        MULTISAMPLE_BIT: sample_coverage: (f32, bool), [FRAGMENT];
        STENCIL_BUFFER_BIT: stencil: StencilState, [FRAGMENT];
        DEPTH_BUFFER_BIT: depth: DepthState, [FRAGMENT];
        COLOR_BUFFER_BIT: color_buffer: ColorBufferState, [FRAGMENT];
        EVAL_BIT: grids: super::eval::Grids, [];
        HINT_BIT: hints: hint::Hints, [];
    }
    handled {
        ENABLE_BIT | TEXTURE_BIT: save_unit_switches, restore_unit_switches: UnitSwitches;
        ENABLE_BIT: save_clamps, restore_clamps: (Clamp, [Clamp; 2]);
        ENABLE_BIT: save_blending, restore_blending: u8;
        LIST_BIT: save_list_base, list_base: GLuint;
        CURRENT_BIT: save_current, restore_current: super::vertex::SavedCurrent;
        LIGHTING_BIT: save_material, restore_material: super::vertex::SavedMaterial;

        TEXTURE_BIT: save_texture, restore_texture: super::texture::SavedTextures;
        POINT_BIT: coord_replace_mask, set_coord_replace_mask: u8;

        PIXEL_MODE_BIT: save_pixel_mode, restore_pixel_mode: super::pixel::SavedPixelMode;
        ACCUM_BUFFER_BIT: save_accum, restore_accum: [f32; 4];
        COLOR_BUFFER_BIT: selected_draw_buffers, restore_draw_buffers: super::framebuffer::DrawBuffers;
    }
}

impl Context {
    #[gl("PushAttrib")]
    pub(crate) fn push_attrib(&mut self, mask: GLbitfield) -> Result {
        let limit = self.limits.attrib_stack;
        ensure!(self.attrib_stack.len() < limit, STACK_OVERFLOW, "the attribute stack is full, with {limit} entries");
        self.attrib_stack.try_reserve(1)?;
        let saved = self.save_groups(mask);
        self.attrib_stack.push(saved);
        Ok(())
    }

    #[gl("PopAttrib")]
    pub(crate) fn pop_attrib(&mut self) -> Result {
        let Some(saved) = self.attrib_stack.pop() else { bail!(STACK_UNDERFLOW, "no attributes were pushed") };
        self.restore_attributes(saved);
        Ok(())
    }

    /// Gives another context this one's state of the groups in `mask`, for `glXCopyContext`.
    pub(crate) fn copy_attributes(&mut self, target: &mut Context, mask: GLbitfield) {
        target.restore_attributes(self.save_groups(mask));
    }

    fn restore_attributes(&mut self, saved: Saved) {
        let groups = SWITCHES.iter().filter(|(bit, _)| saved.mask & (bit | gl::ENABLE_BIT) != 0);
        let switches = groups.fold(Caps::empty(), |all, (_, switches)| all | *switches);
        self.set_caps((self.enabled - switches) | (saved.enabled & switches));
        self.restore_groups(saved);
    }

    fn save_unit_switches(&self) -> UnitSwitches {
        (self.unit_enabled, self.idle_unit_caps)
    }

    fn restore_unit_switches(&mut self, (units, idle): UnitSwitches) {
        self.idle_unit_caps = idle;
        units.into_iter().enumerate().for_each(|(unit, caps)| self.set_unit_caps(unit, caps));
    }

    /// ARB_color_buffer_float counts its clamps among the enables.
    fn save_clamps(&self) -> (Clamp, [Clamp; 2]) {
        (self.lighting.clamp, self.color_buffer.clamp)
    }

    fn restore_clamps(&mut self, (vertex, others): (Clamp, [Clamp; 2])) {
        self.dirty.update(Dirty::VERTEX, &mut self.lighting.clamp, vertex);
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.clamp, others);
    }

    fn save_blending(&self) -> u8 {
        self.color_buffer.blended
    }

    fn restore_blending(&mut self, blended: u8) {
        self.dirty.update(Dirty::FRAGMENT, &mut self.color_buffer.blended, blended);
    }

    fn save_list_base(&self) -> GLuint {
        self.lists.base
    }

    #[gl(get)]
    pub(crate) fn attrib_rows(&self, pname: GLenum) -> Option<Value> {
        match pname {
            gl::ATTRIB_STACK_DEPTH => Some(Value::int(self.attrib_stack.len())),
            _ => None,
        }
    }
}

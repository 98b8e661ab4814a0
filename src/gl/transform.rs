//! From eye coordinates to the window: clip planes (2.12), the viewport (2.11.1) and ARB_clip_control.

use super::fragment::saturate;
use super::matrix::MatrixMode;
use super::prelude::{Caps, Context, Dirty, GLenum, GLint, Name, Result, Token, Value, ensure, gl, tokens};
use render::pipeline::{CLIP_PLANES, VertexState};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Origin {
    #[default]
    LowerLeft,
    UpperLeft,
}

tokens!(Origin { LOWER_LEFT => LowerLeft, UPPER_LEFT => UpperLeft });

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum ClipDepth {
    #[default]
    NegativeOneToOne,
    ZeroToOne,
}

tokens!(ClipDepth { NEGATIVE_ONE_TO_ONE => NegativeOneToOne, ZERO_TO_ONE => ZeroToOne });

/// The `TRANSFORM_BIT` group.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct TransformState {
    pub matrix_mode: MatrixMode,
    /// In eye coordinates.
    clip_planes: [[f64; 4]; CLIP_PLANES],
    clip_control: (Origin, ClipDepth),
}

/// The `VIEWPORT_BIT` group.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ViewportState {
    viewport: [GLint; 4],
    depth_range: [f64; 2],
}

impl Default for ViewportState {
    fn default() -> Self {
        Self { viewport: [0; 4], depth_range: [0.0, 1.0] }
    }
}

/// Checks the size of a viewport or a scissor box.
pub(super) fn check_box([_, _, width, height]: [GLint; 4]) -> Result {
    ensure!(width >= 0 && height >= 0, INVALID_VALUE, "the size is {width} by {height}, but must not be negative");
    Ok(())
}

impl Context {
    #[gl("Viewport")]
    pub(crate) fn viewport(&mut self, area: [GLint; 4]) -> Result {
        check_box(area)?;
        let [x, y, width, height] = area;
        let limit = self.limits.viewport_size as GLint;
        self.dirty.update(Dirty::VERTEX, &mut self.view.viewport, [x, y, width.min(limit), height.min(limit)]);
        self.refresh_surfaces();
        Ok(())
    }

    #[gl("DepthRange[x,f]")]
    pub(crate) fn set_depth_range(&mut self, range: [f64; 2]) {
        self.dirty.update(Dirty::VERTEX, &mut self.view.depth_range, range.map(saturate));
    }

    pub(crate) fn depth_range(&self) -> [f32; 2] {
        self.view.depth_range.map(|depth| depth as f32)
    }

    #[gl("ClipControl")]
    pub(crate) fn clip_control(&mut self, origin: GLenum, depth: GLenum) -> Result {
        let control = (self.parse("the origin", origin)?, self.parse("the depth mode", depth)?);
        self.dirty.update(Dirty::VERTEX, &mut self.transform.clip_control, control);
        Ok(())
    }

    fn clip_plane_index(&self, plane: GLenum) -> Result<usize> {
        let index = plane.wrapping_sub(gl::CLIP_PLANE0) as usize;
        let planes = self.limits.clip_planes;
        ensure!(index < planes, INVALID_ENUM, "the plane is {}, but there are {planes} clip planes", Name(plane));
        Ok(index)
    }

    #[gl("ClipPlane[x,f]")]
    pub(crate) fn clip_plane(&mut self, plane: GLenum, equation: [f64; 4]) -> Result {
        let index = self.clip_plane_index(plane)?;
        let equation = self.precise_eye_plane(equation);
        self.dirty.update(Dirty::VERTEX, &mut self.transform.clip_planes[index], equation);
        Ok(())
    }

    #[gl("GetClipPlane[x,f]")]
    pub(crate) fn get_clip_plane(&self, plane: GLenum) -> Result<Value> {
        Ok(Value::doubles(&self.transform.clip_planes[self.clip_plane_index(plane)?]))
    }

    pub(super) fn eye_clip_plane(&self, index: usize) -> [f32; 4] {
        self.transform.clip_planes[index].map(|value| value as f32)
    }

    pub(super) fn vertex_state(&self) -> VertexState {
        let (origin, depth_mode) = &self.transform.clip_control;
        VertexState {
            normalize: self.enabled.contains(Caps::NORMALIZE),
            clamp_color: self.clamps(self.lighting.clamp),
            fog_coordinate: self.fog.uses_coordinate(),
            clip_planes: std::array::from_fn(|index| {
                let clips = self.enabled.contains(Caps::CLIP_PLANE0.plus(index)) && !self.ignores_clip_planes();
                clips.then(|| self.eye_clip_plane(index))
            }),
            viewport: self.view.viewport,
            depth_range: self.depth_range(),
            depth_clamp: self.enabled.contains(Caps::DEPTH_CLAMP),
            upper_left: *origin == Origin::UpperLeft,
            depth_zero_to_one: *depth_mode == ClipDepth::ZeroToOne,
            shader_two_sided: self.enabled.contains(Caps::VERTEX_PROGRAM_TWO_SIDE),
        }
    }

    #[gl(get)]
    pub(crate) fn transform_rows(&self, pname: GLenum) -> Option<Value> {
        Some(match pname {
            gl::VIEWPORT => Value::ints(&self.view.viewport),
            gl::DEPTH_RANGE => Value::normalized(&self.view.depth_range),
            gl::CLIP_ORIGIN => Value::token(self.transform.clip_control.0.token()),
            gl::CLIP_DEPTH_MODE => Value::token(self.transform.clip_control.1.token()),
            _ => return None,
        })
    }
}

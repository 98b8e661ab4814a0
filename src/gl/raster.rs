//! The state of points, lines and polygons (3.3 to 3.5), and the scissor box (4.1.2).

#![expect(unsafe_code, reason = "the storage modes and the format decide how much of the program's memory is touched")]

use super::light::ShadeModel;
use super::prelude::{
    Caps, ClientPtr, Context, Dirty, Error, Feature, GLenum, GLint, Name, Params, Payload, Result, Token, Value, bail,
    ensure, gl, tokens,
};
use super::transform::{Origin, check_box};
use crate::settings::Limits;
use image::Rect;
use render::pipeline::{LineStipple, Lines, Points, PolygonMode, Polygons, RasterState};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Faces {
    Front,
    #[default]
    Back,
    Both,
}

tokens!(Faces { FRONT => Front, BACK => Back, FRONT_AND_BACK => Both });

impl Faces {
    /// Whether the front and the back are meant.
    pub fn sides(self) -> [bool; 2] {
        [self != Self::Back, self != Self::Front]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Winding {
    Clockwise,
    #[default]
    Counterclockwise,
}

tokens!(Winding { CW => Clockwise, CCW => Counterclockwise });
/// The vertex that gives a primitive its flat values (2.18 of OpenGL 3.3).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ProvokingVertex {
    First,
    #[default]
    Last,
}

tokens!(ProvokingVertex { FIRST_VERTEX_CONVENTION => First, LAST_VERTEX_CONVENTION => Last });
tokens!(PolygonMode { POINT => Point, LINE => Line, FILL => Fill });

/// The `POINT_BIT` group.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct PointState {
    size: f32,
    min_size: f32,
    max_size: f32,
    fade_threshold: f32,
    sprite_origin: Origin,
    pub attenuation: [f32; 3],
}

impl PointState {
    /// As shaders read them: the size, the least and the greatest, and the fade threshold.
    pub fn sizes(&self) -> [f32; 4] {
        [self.size, self.min_size, self.max_size, self.fade_threshold]
    }

    pub fn new(limits: &Limits) -> Self {
        let max_size = limits.point_size as f32;
        Self {
            size: 1.0,
            min_size: 0.0,
            max_size,
            fade_threshold: 1.0,
            attenuation: [1.0, 0.0, 0.0],
            sprite_origin: Origin::UpperLeft,
        }
    }
}

/// The `LINE_BIT` group.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct LineState {
    width: f32,
    stipple: LineStipple,
}

impl Default for LineState {
    fn default() -> Self {
        Self { width: 1.0, stipple: LineStipple { factor: 1, pattern: u16::MAX } }
    }
}

/// The `POLYGON_BIT` group.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct PolygonState {
    cull: Faces,
    front: Winding,
    pub mode: [PolygonMode; 2],
    /// The factor and the units.
    offset: [f32; 2],
}

impl Context {
    #[gl("PointSize[x]")]
    pub(crate) fn point_size(&mut self, size: f32) -> Result {
        ensure!(size > 0.0, INVALID_VALUE, "the size is {size}, but must be above 0");
        self.dirty.update(Dirty::RASTER, &mut self.points.size, size);
        Ok(())
    }

    #[gl("PointParameter{i,x,f}[v]")]
    pub(crate) fn point_parameter(&mut self, pname: GLenum, params: Params) -> Result {
        let place = match pname {
            gl::POINT_SIZE_MIN => &mut self.points.min_size,
            gl::POINT_SIZE_MAX => &mut self.points.max_size,
            gl::POINT_FADE_THRESHOLD_SIZE => &mut self.points.fade_threshold,
            gl::POINT_DISTANCE_ATTENUATION => {
                self.dirty.update(Dirty::RASTER, &mut self.points.attenuation, params.floats()?);
                return Ok(());
            }
            gl::POINT_SPRITE_COORD_ORIGIN => {
                // The specification names no error for another value, and this is Mesa's.
                let Some(origin) = Origin::from_token(params.token()) else {
                    bail!(INVALID_VALUE, "the origin is {}, not GL_LOWER_LEFT or GL_UPPER_LEFT", Name(params.token()));
                };
                self.dirty.update(Dirty::RASTER, &mut self.points.sprite_origin, origin);
                return Ok(());
            }
            _ => return Err(Error::bad_enum("a point parameter", pname)),
        };
        let size = params.float();
        ensure!(size >= 0.0, INVALID_VALUE, "{} is {size}, but must be at least 0", Name(pname));
        self.dirty.update(Dirty::RASTER, place, size);
        Ok(())
    }

    #[gl("LineWidth[x]")]
    pub(crate) fn line_width(&mut self, width: f32) -> Result {
        ensure!(width > 0.0, INVALID_VALUE, "the width is {width}, but must be above 0");
        let is_offered = width <= 1.0 || !self.settings.forward_compatible;
        ensure!(is_offered, INVALID_VALUE, "the width is {width}, but a forward-compatible context has no wide lines");
        self.dirty.update(Dirty::RASTER, &mut self.lines.width, width);
        Ok(())
    }

    #[gl("LineStipple")]
    pub(crate) fn line_stipple(&mut self, factor: GLint, pattern: u16) {
        let stipple = LineStipple { factor: factor.clamp(1, 256) as u16, pattern };
        self.dirty.update(Dirty::RASTER, &mut self.lines.stipple, stipple);
    }

    #[gl("ProvokingVertex")]
    pub(crate) fn provoking_vertex(&mut self, mode: GLenum) -> Result {
        let vertex = self.parse("the convention", mode)?;
        self.dirty.update(Dirty::RASTER, &mut self.lighting.provoking_vertex, vertex);
        Ok(())
    }

    pub(crate) fn provokes_first(&self) -> bool {
        self.lighting.provoking_vertex == ProvokingVertex::First
    }

    #[gl("CullFace")]
    pub(crate) fn cull_face(&mut self, mode: GLenum) -> Result {
        let faces = self.parse("the face", mode)?;
        self.dirty.update(Dirty::RASTER, &mut self.polygons.cull, faces);
        Ok(())
    }

    #[gl("FrontFace")]
    pub(crate) fn front_face(&mut self, mode: GLenum) -> Result {
        let winding = self.parse("the winding", mode)?;
        self.dirty.update(Dirty::RASTER, &mut self.polygons.front, winding);
        Ok(())
    }

    #[gl("PolygonMode")]
    pub(crate) fn polygon_mode(&mut self, face: GLenum, mode: GLenum) -> Result {
        let faces = self.parse::<Faces>("the face", face)?;
        let is_offered = faces == Faces::Both || !self.is_core();
        ensure!(is_offered, INVALID_ENUM, "the face is {}, but the core profile has one mode for both", Name(face));
        let mode = self.parse("the polygon mode", mode)?;
        for (place, _) in self.polygons.mode.iter_mut().zip(faces.sides()).filter(|(_, meant)| *meant) {
            self.dirty.update(Dirty::RASTER, place, mode);
        }
        Ok(())
    }

    #[gl("PolygonOffset[x]")]
    pub(crate) fn polygon_offset(&mut self, factor: f32, units: f32) {
        self.dirty.update(Dirty::RASTER, &mut self.polygons.offset, [factor, units]);
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("PolygonStipple", copy = copy_rectangle([32, 32], gl::COLOR_INDEX, gl::BITMAP))]
    pub(crate) unsafe fn set_polygon_stipple(&mut self, pattern: Payload<'_>) -> Result {
        // SAFETY: the caller's promise.
        if let Some(rows) = unsafe { self.unpack_stipple(pattern) }? {
            self.dirty.update(Dirty::RASTER, &mut self.polygon_stipple, rows);
        }
        Ok(())
    }

    /// # Safety
    /// The pointer leads to the memory that the command is defined to touch.
    #[gl("GetPolygonStipple")]
    pub(crate) unsafe fn get_polygon_stipple(&mut self, pattern: ClientPtr) -> Result {
        // SAFETY: the caller's promise.
        unsafe { self.pack_stipple(&{ self.polygon_stipple }, pattern) }
    }

    #[gl("Scissor")]
    pub(crate) fn scissor(&mut self, area: [GLint; 4]) -> Result {
        check_box(area)?;
        self.dirty.update(Dirty::RASTER, &mut self.scissor_box, area);
        Ok(())
    }

    /// The scissor box, if the test is on.
    pub(crate) fn scissor_rect(&self) -> Option<Rect> {
        let [x, y, width, height] = self.scissor_box;
        self.enabled.contains(Caps::SCISSOR_TEST).then(|| Rect::new(x, y, width, height))
    }

    pub(super) fn raster_state(&self) -> RasterState {
        let on = |cap| self.enabled.contains(cap);
        let Self { points, lines, polygons, .. } = self;
        let largest_point = self.limits.point_size as f32;
        let size_from_shader = self.has_vertex_shader() && on(Caps::VERTEX_PROGRAM_POINT_SIZE);
        // Only the implementation's range clamps a shader's size (OpenGL 2.1, section 3.3).
        let [min_size, max_size] =
            if size_from_shader { [0.0, largest_point] } else { [points.min_size, points.max_size] };
        RasterState {
            provokes_first: self.provokes_first(),
            discard: self.discards_fragments(),
            points: Points {
                size: points.size,
                min_size: min_size.min(largest_point),
                max_size: max_size.min(largest_point),
                fade_threshold: points.fade_threshold,
                attenuation: points.attenuation,
                smooth: on(Caps::POINT_SMOOTH),
                sprite: (on(Caps::POINT_SPRITE) || !self.has_fixed_function()).then(|| self.coord_replace_mask()),
                sprite_origin_lower_left: points.sprite_origin == Origin::LowerLeft,
                size_from_shader,
                size_from_array: self.has_point_size_array(),
                cut_to_viewport: self.has(Feature::ES_2),
            },
            lines: Lines {
                width: lines.width.min(self.limits.line_width as f32).max(1.0),
                smooth: on(Caps::LINE_SMOOTH),
                stipple: on(Caps::LINE_STIPPLE).then_some(lines.stipple),
                cut_to_viewport: self.has(Feature::ES_2),
            },
            polygons: Polygons {
                front_is_clockwise: polygons.front == Winding::Clockwise,
                cull: if on(Caps::CULL_FACE) { polygons.cull.sides() } else { [false; 2] },
                // Selection goes by the polygon itself (5.2).
                mode: if self.is_selecting() { Default::default() } else { polygons.mode },
                smooth: on(Caps::POLYGON_SMOOTH),
                stipple: on(Caps::POLYGON_STIPPLE).then_some(self.polygon_stipple),
                offset: [Caps::POLYGON_OFFSET_POINT, Caps::POLYGON_OFFSET_LINE, Caps::POLYGON_OFFSET_FILL].map(on),
                offset_factor: polygons.offset[0],
                offset_units: polygons.offset[1],
            },
            flat_shading: self.lighting.shade_model == ShadeModel::Flat,
            multisample: on(Caps::MULTISAMPLE),
            scissor: self.scissor_rect(),
        }
    }

    #[gl(get)]
    pub(crate) fn raster_rows(&self, pname: GLenum) -> Option<Value> {
        let Self { points, lines, polygons, .. } = self;
        Some(match pname {
            gl::POINT_SIZE => Value::float(points.size),
            gl::POINT_SIZE_MIN => Value::float(points.min_size),
            gl::POINT_SIZE_MAX => Value::float(points.max_size),
            gl::POINT_FADE_THRESHOLD_SIZE => Value::float(points.fade_threshold),
            gl::POINT_DISTANCE_ATTENUATION => Value::floats(&points.attenuation),
            gl::POINT_SPRITE_COORD_ORIGIN => Value::token(points.sprite_origin.token()),
            gl::LINE_WIDTH => Value::float(lines.width),
            gl::LINE_STIPPLE_PATTERN => Value::int(lines.stipple.pattern),
            gl::LINE_STIPPLE_REPEAT => Value::int(lines.stipple.factor),
            gl::CULL_FACE_MODE => Value::token(polygons.cull.token()),
            gl::FRONT_FACE => Value::token(polygons.front.token()),
            gl::POLYGON_MODE => Value::tokens(&polygons.mode.map(Token::token)),
            gl::POLYGON_OFFSET_FACTOR => Value::float(polygons.offset[0]),
            gl::POLYGON_OFFSET_UNITS => Value::float(polygons.offset[1]),
            gl::PROVOKING_VERTEX => Value::token(self.lighting.provoking_vertex.token()),
            gl::QUADS_FOLLOW_PROVOKING_VERTEX_CONVENTION if !self.is_core() => Value::boolean(true),
            gl::SCISSOR_BOX => Value::ints(&self.scissor_box),
            _ => return None,
        })
    }
}

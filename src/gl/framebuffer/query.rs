//! Queries of attachments (6.1.15), and the values that depend on the draw framebuffer (4.4.5).

use super::choice::Role;
use super::object::{Attached, FramebufferObject, Part};
use super::point::{DEPTH, STENCIL, plane_of};
use super::renderbuffer::reported_samples;
use crate::gl::format::Size;
use crate::gl::prelude::{Context, Feature, GLenum, Name, ObjectRef, Result, Value, bail, ensure, gl};
use image::{Channels, Class, Component, Encoding, Format, Plane};
use render::sampler::Target;

/// What an attachment query looks at.
enum Queried {
    Nothing,
    Window(Plane),
    Object(Attached, Plane),
}

fn queried_size(pname: GLenum) -> Option<Size> {
    Some(match pname {
        gl::RED_BITS | gl::FRAMEBUFFER_ATTACHMENT_RED_SIZE => Size::Red,
        gl::GREEN_BITS | gl::FRAMEBUFFER_ATTACHMENT_GREEN_SIZE => Size::Green,
        gl::BLUE_BITS | gl::FRAMEBUFFER_ATTACHMENT_BLUE_SIZE => Size::Blue,
        gl::ALPHA_BITS | gl::FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE => Size::Alpha,
        gl::DEPTH_BITS | gl::FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE => Size::Depth,
        gl::STENCIL_BITS | gl::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE => Size::Stencil,
        _ => return None,
    })
}

fn plane_of_size(size: Size) -> Plane {
    match size {
        Size::Depth => Plane::Depth,
        Size::Stencil => Plane::Stencil,
        _ => Plane::Color,
    }
}

fn is_srgb(format: Format) -> bool {
    format.encoding == Encoding::Srgb8
}

/// Whether red, green, blue and alpha can be negative.
fn signs(format: Format) -> [bool; 4] {
    let is_signed = !matches!(format.class(), Class::Unorm | Class::Uint) && format.encoding != Encoding::Float111110;
    format.channels.sampled().map(|component| is_signed && !matches!(component, Component::Zero | Component::One))
}

impl Context {
    #[gl("GetFramebufferAttachmentParameteriv", "GetNamedFramebufferAttachmentParameterivEXT")]
    pub(crate) fn get_attachment_parameter(
        &mut self,
        framebuffer: ObjectRef,
        attachment: GLenum,
        pname: GLenum,
    ) -> Result<Value> {
        let queried = match self.framebuffer_object(framebuffer)? {
            Some(object) => self.object_attachment(&object, attachment)?,
            None => self.window_attachment(attachment)?,
        };
        let ((kind, name), plane, format) = match &queried {
            Queried::Nothing => ((gl::NONE, 0), Plane::Color, None),
            Queried::Window(plane) => ((gl::FRAMEBUFFER_DEFAULT, 0), *plane, self.window_format(*plane)),
            Queried::Object(attached, plane) => {
                (attached.object(), *plane, attached.storage().map(|storage| storage.image.format))
            }
        };
        Ok(match (pname, &queried) {
            (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, _) => Value::token(kind),
            (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, Queried::Object(..)) => Value::int(name),
            (gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, Queried::Nothing)
                if self.has(Feature::DESKTOP | Feature::ES_3) =>
            {
                Value::int(name)
            }
            (_, Queried::Nothing) if self.has(Feature::FRAMEBUFFER_OBJECTS) => {
                bail!(INVALID_OPERATION, "nothing is attached at {}", Name(attachment))
            }
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL, Queried::Object(Attached::Texture { level, .. }, _)) => {
                Value::int(*level)
            }
            (gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER, Queried::Object(texture @ Attached::Texture { .. }, _)) => {
                Value::int(texture.face_and_layer().1)
            }
            (gl::FRAMEBUFFER_ATTACHMENT_LAYERED, Queried::Object(Attached::Texture { part, .. }, _)) => {
                Value::boolean(*part == Part::Layered)
            }
            (
                gl::FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE,
                Queried::Object(texture @ Attached::Texture { object, .. }, _),
            ) => {
                let face = gl::TEXTURE_CUBE_MAP_POSITIVE_X + texture.face_and_layer().0 as GLenum;
                Value::token(if object.target == Target::Cube { face } else { 0 })
            }
            (gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) if attachment == gl::DEPTH_STENCIL_ATTACHMENT => {
                bail!(INVALID_OPERATION, "depth and stencil have different types: ask for one of them")
            }
            (gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE, _) => Value::token(match format {
                None => gl::NONE,
                Some(_) if plane == Plane::Stencil && self.is_es() => gl::UNSIGNED_INT,
                Some(_) if plane == Plane::Stencil => gl::UNSIGNED_NORMALIZED,
                Some(format) => match format.class() {
                    Class::Unorm => gl::UNSIGNED_NORMALIZED,
                    Class::Snorm => gl::SIGNED_NORMALIZED,
                    Class::Float => gl::FLOAT,
                    Class::Uint => gl::UNSIGNED_INT,
                    Class::Int => gl::INT,
                },
            }),
            (gl::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, _) => {
                Value::token(if format.is_some_and(is_srgb) { gl::SRGB } else { gl::LINEAR })
            }
            (gl::FRAMEBUFFER_ATTACHMENT_RED_SIZE..=gl::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, _) => {
                Value::int(queried_size(pname).zip(format).map_or(0, |(size, format)| size.of(format)))
            }
            _ => bail!(INVALID_ENUM, "{} does not apply to an attachment of type {}", Name(pname), Name(kind)),
        })
    }

    fn object_attachment(&self, object: &FramebufferObject, attachment: GLenum) -> Result<Queried> {
        let points = self.attachment_points(attachment)?;
        let state = object.state.lock();
        let object_at = |point: usize| state.attached[point].as_ref().map(Attached::object);
        ensure!(
            points.len() == 1 || object_at(DEPTH) == object_at(STENCIL),
            INVALID_OPERATION,
            "the depth and stencil attachments are different objects"
        );
        let plane = plane_of(points.start);
        Ok(state.attached[points.start].clone().map_or(Queried::Nothing, |attached| Queried::Object(attached, plane)))
    }

    fn window_attachment(&self, attachment: GLenum) -> Result<Queried> {
        ensure!(self.has(Feature::FRAMEBUFFER_OBJECTS), INVALID_OPERATION, "no framebuffer object is bound");
        let plane = match attachment {
            gl::FRONT_LEFT => Some(Plane::Color),
            // ARB_ES3_compatibility's name for the buffer that is drawn to.
            gl::BACK if self.has(Feature::ARB_ES3_compatibility | Feature::ES_3) => Some(Plane::Color),
            gl::BACK_LEFT => self.surfaces.config.double_buffered.then_some(Plane::Color),
            gl::FRONT_RIGHT | gl::BACK_RIGHT | gl::AUX0..=gl::AUX3 => None,
            gl::DEPTH => Some(Plane::Depth),
            gl::STENCIL => Some(Plane::Stencil),
            _ => bail!(INVALID_ENUM, "the default framebuffer has no attachment {}", Name(attachment)),
        };
        Ok(plane.filter(|&plane| self.window_format(plane).is_some()).map_or(Queried::Nothing, Queried::Window))
    }

    /// From the configuration, so that a query does not make the surface allocate its buffers.
    fn window_format(&self, plane: Plane) -> Option<Format> {
        let config = &self.surfaces.config;
        self.surfaces.draw.as_ref()?;
        match plane {
            Plane::Color => Some(config.color),
            Plane::Depth if config.depth_bits > 0 => config.depth_stencil(),
            Plane::Stencil if config.stencil_bits > 0 => Some(Format::new(Channels::Stencil, Encoding::Unorm8)),
            _ => None,
        }
    }

    /// The format of a plane of the draw framebuffer; for colour, of the first image that is attached.
    fn draw_format(&self, plane: Plane) -> Option<Format> {
        let Some(object) = self.framebuffers.bound(Role::Draw) else { return self.window_format(plane) };
        let state = object.state.lock();
        let mut points = state.attached.iter().enumerate().filter(|&(point, _)| plane_of(point) == plane);
        points.find_map(|(_, attached)| Some(attached.as_ref()?.storage()?.image.format))
    }

    /// A format and a type in which `glReadPixels` loses nothing (ARB_ES2_compatibility).
    pub(in crate::gl) fn preferred_read_format(&self) -> Result<(GLenum, GLenum)> {
        let buffers = self.read_buffers().ok();
        let Some(color) = buffers.as_ref().and_then(|buffers| buffers.plane(Plane::Color).next()) else {
            bail!(INVALID_OPERATION, "the read framebuffer is incomplete, or has no colour buffer selected")
        };
        let format = color.image.format;
        Ok(match (format.class(), format.encoding) {
            (_, Encoding::Unorm8 | Encoding::Srgb8) => (gl::RGBA, gl::UNSIGNED_BYTE),
            (_, Encoding::Unorm1010102) => (gl::RGBA, gl::UNSIGNED_INT_2_10_10_10_REV),
            (Class::Unorm, _) => (gl::RGBA, gl::UNSIGNED_SHORT),
            (Class::Snorm, _) => (gl::RGBA, gl::SHORT),
            (Class::Float, _) => (gl::RGBA, gl::FLOAT),
            (Class::Uint, _) => (gl::RGBA_INTEGER, gl::UNSIGNED_INT),
            (Class::Int, _) => (gl::RGBA_INTEGER, gl::INT),
        })
    }

    /// The value of `SAMPLES`.
    pub(crate) fn draw_samples(&self) -> usize {
        reported_samples(match self.framebuffers.draw {
            Some(_) => self.draw_buffers().is_ok_and(|buffers| buffers.multisample),
            None => self.surfaces.draw.is_some() && self.surfaces.config.multisample,
        })
    }

    #[gl(get)]
    pub(crate) fn framebuffer_state(&self, pname: GLenum) -> Option<Value> {
        let framebuffers = &self.framebuffers;
        let window = framebuffers.draw.is_none().then_some(&self.surfaces.config);
        let name = |role| framebuffers.bound(role).map_or(0, |object| object.name);
        let accum_bits = || window.map_or(0, |config| config.accum_bits);
        Some(match pname {
            gl::DRAW_FRAMEBUFFER_BINDING => Value::int(name(Role::Draw)),
            gl::READ_FRAMEBUFFER_BINDING => Value::int(name(Role::Read)),
            gl::RENDERBUFFER_BINDING => Value::int(framebuffers.renderbuffer.as_ref().map_or(0, |object| object.name)),
            gl::READ_BUFFER => Value::token(self.reported_selection(Role::Read).read),
            gl::DRAW_BUFFER | gl::DRAW_BUFFER0_ARB..=gl::DRAW_BUFFER15_ARB => {
                Value::token(self.reported_selection(Role::Draw).draw_buffer(pname, self.limits.draw_buffers)?)
            }
            gl::RED_BITS..=gl::STENCIL_BITS => {
                let size = queried_size(pname)?;
                Value::int(self.draw_format(plane_of_size(size)).map_or(0, |format| size.of(format)))
            }
            gl::ACCUM_RED_BITS..=gl::ACCUM_ALPHA_BITS => Value::int(accum_bits()),
            gl::ACCUM_CLEAR_VALUE => Value::normalized(&framebuffers.accum_clear),
            gl::SAMPLE_BUFFERS => Value::int(u8::from(self.draw_samples() > 0)),
            gl::SAMPLES => Value::int(self.draw_samples()),
            gl::DOUBLEBUFFER => Value::boolean(window.is_some_and(|config| config.double_buffered)),
            gl::RGBA_FLOAT_MODE_ARB => Value::boolean(self.draws_any(&[Class::Float])),
            gl::RGBA_INTEGER_MODE_EXT => Value::boolean(self.draws_any(&[Class::Int, Class::Uint])),
            gl::RGBA_SIGNED_COMPONENTS_EXT => {
                let buffers = self.draw_buffers().unwrap_or_default();
                let first = buffers.colors().find(|&(number, _)| number == 0);
                Value::booleans(&first.map_or([false; 4], |(_, color)| signs(color.image.format)))
            }
            gl::FRAMEBUFFER_SRGB_CAPABLE_EXT => Value::boolean(self.draw_format(Plane::Color).is_some_and(is_srgb)),
            gl::IMPLEMENTATION_COLOR_READ_FORMAT => Value::token(self.preferred_read_format().ok()?.0),
            gl::IMPLEMENTATION_COLOR_READ_TYPE => Value::token(self.preferred_read_format().ok()?.1),
            gl::RGBA_MODE => Value::boolean(true),
            gl::INDEX_MODE | gl::STEREO => Value::boolean(false),
            gl::INDEX_BITS | gl::AUX_BUFFERS => Value::int(0),
            _ => return None,
        })
    }
}

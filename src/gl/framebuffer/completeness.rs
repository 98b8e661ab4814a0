//! The rules that make a framebuffer complete (4.4.4).

use std::fmt;
use std::sync::Arc;

use super::object::{Attached, FramebufferState, texture_storage};
use super::point::{DEPTH, POINTS, STENCIL, color_attachment, plane_of};
use super::renderbuffer::StoredImage;
use crate::gl::prelude::{Context, Feature, GLenum, gl};
use image::{Image, Plane};
use render::pipeline::Attachment;
use render::sampler::Target;

/// A broken rule of completeness, with the attachment point that broke it.
#[derive(Clone, Copy, Debug)]
pub(super) enum BrokenRule {
    NoSurface,
    NoAttachment,
    NoImage(usize),
    NoLayer(usize),
    UnusedLevel(usize),
    Format(usize),
    Faces(usize),
    Samples(usize),
    SampleLocations(usize),
    Layering(usize),
    LayerTarget(usize),
    DrawBuffer(usize),
    ReadBuffer(usize),
    Dimensions(usize),
    Formats(usize),
    SeparateStencil,
}

impl BrokenRule {
    pub(super) fn status(self) -> GLenum {
        match self {
            Self::NoSurface => gl::FRAMEBUFFER_UNDEFINED,
            Self::NoAttachment => gl::FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT,
            Self::NoImage(_) | Self::NoLayer(_) | Self::UnusedLevel(_) | Self::Format(_) | Self::Faces(_) => {
                gl::FRAMEBUFFER_INCOMPLETE_ATTACHMENT
            }
            Self::Samples(_) | Self::SampleLocations(_) => gl::FRAMEBUFFER_INCOMPLETE_MULTISAMPLE,
            Self::Layering(_) | Self::LayerTarget(_) => gl::FRAMEBUFFER_INCOMPLETE_LAYER_TARGETS,
            Self::DrawBuffer(_) => gl::FRAMEBUFFER_INCOMPLETE_DRAW_BUFFER,
            Self::ReadBuffer(_) => gl::FRAMEBUFFER_INCOMPLETE_READ_BUFFER,
            Self::Dimensions(_) => gl::FRAMEBUFFER_INCOMPLETE_DIMENSIONS_EXT,
            Self::Formats(_) => gl::FRAMEBUFFER_INCOMPLETE_FORMATS_EXT,
            Self::SeparateStencil => gl::FRAMEBUFFER_UNSUPPORTED,
        }
    }
}

impl fmt::Display for BrokenRule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (point, fault) = match *self {
            Self::NoSurface => {
                return formatter.write_str("the context has no surface, and no framebuffer object is bound");
            }
            Self::NoAttachment => return formatter.write_str("nothing is attached to it"),
            Self::NoImage(point) => (point, "has no storage, or a width or height of 0"),
            Self::NoLayer(point) => (point, "is a layer beyond the depth of its texture"),
            Self::UnusedLevel(point) => (point, "is neither the base level of its texture nor among complete mipmaps"),
            Self::SeparateStencil => (STENCIL, "is another image than the depth attachment"),
            Self::Format(point) => (point, "has a format that cannot be rendered to there"),
            Self::Samples(point) => (point, "differs from the other attachments in its number of samples"),
            Self::SampleLocations(point) => {
                (point, "differs from the other attachments in fixing its sample locations")
            }
            Self::Faces(point) => (point, "is a whole cube map, whose faces are not all of one size and format"),
            Self::Layering(point) => (point, "differs from the other attachments in whether it is layered"),
            Self::LayerTarget(point) => (point, "differs from the other colour attachments in its kind of texture"),
            Self::DrawBuffer(point) => (point, "is a draw buffer, but nothing is attached there"),
            Self::ReadBuffer(point) => (point, "is the read buffer, but nothing is attached there"),
            Self::Dimensions(point) => (point, "differs from the other attachments in size"),
            Self::Formats(point) => (point, "differs from the other colour attachments in format"),
        };
        match point {
            DEPTH => write!(formatter, "GL_DEPTH_ATTACHMENT {fault}"),
            STENCIL => write!(formatter, "GL_STENCIL_ATTACHMENT {fault}"),
            color => write!(formatter, "GL_COLOR_ATTACHMENT{color} {fault}"),
        }
    }
}

pub(super) type Completeness<T> = std::result::Result<T, BrokenRule>;

pub(super) fn check(rule_holds: bool, otherwise: BrokenRule) -> Completeness<()> {
    if rule_holds { Ok(()) } else { Err(otherwise) }
}

/// The faces of a layered cube map, which must all be like the first.
fn cube_faces(point: usize, attached: &Attached, first: &StoredImage) -> Completeness<Option<Arc<[Arc<Image>; 6]>>> {
    let (Attached::Texture { object, level, .. }, Some(Target::Cube)) = (attached, attached.layered_target()) else {
        return Ok(None);
    };
    let is_alike =
        |face: &StoredImage| face.image.bounds() == first.image.bounds() && face.image.format == first.image.format;
    let mut faces = std::array::from_fn(|_| first.image.clone());
    for (number, face) in faces.iter_mut().enumerate() {
        *face = texture_storage(object, number, *level).filter(is_alike).ok_or(BrokenRule::Faces(point))?.image;
    }
    Ok(Some(Arc::new(faces)))
}

impl Context {
    /// Whether the rules of EXT_framebuffer_object hold in full. The ARB extension drops those on sizes and formats.
    /// OpenGL 4.1 dropped those on draw and read buffers, and since Mesa does so in every version, programs bind a
    /// depth buffer alone and never select `NONE`. OpenGL ES before 3.0 has only the rule on sizes.
    fn has_strict_completeness(&self) -> bool {
        !self.has(Feature::FRAMEBUFFER_OBJECTS)
    }

    /// The image at each point, if there is at least one, each is complete, and they agree.
    pub(super) fn complete_attachments(&self, state: &FramebufferState) -> Completeness<[Option<Attachment>; POINTS]> {
        let mixes = !self.has_strict_completeness();
        let mut images: [Option<Attachment>; POINTS] = Default::default();
        let mut first: Option<(StoredImage, Option<Target>)> = None;
        for (point, attached) in state.attached.iter().enumerate() {
            let Some(attached) = attached else { continue };
            let (storage, attachment) = self.complete_attachment(point, attached)?;
            let layered = attached.layered_target();
            let is_color = plane_of(point) == Plane::Color;
            let (first, first_layered) = first.get_or_insert_with(|| (storage.clone(), layered));
            check(storage.image.samples == first.image.samples, BrokenRule::Samples(point))?;
            check(storage.fixed_sample_locations == first.fixed_sample_locations, BrokenRule::SampleLocations(point))?;
            check(layered.is_some() == first_layered.is_some(), BrokenRule::Layering(point))?;
            check(!is_color || layered == *first_layered, BrokenRule::LayerTarget(point))?;
            check(mixes || storage.image.bounds() == first.image.bounds(), BrokenRule::Dimensions(point))?;
            check(
                mixes || self.is_es() || !is_color || storage.format.token == first.format.token,
                BrokenRule::Formats(point),
            )?;
            images[point] = Some(attachment);
        }
        check(first.is_some(), BrokenRule::NoAttachment)?;
        if let (true, Some(depth), Some(stencil)) = (self.has(Feature::ES_3), &images[DEPTH], &images[STENCIL]) {
            check(depth == stencil, BrokenRule::SeparateStencil)?;
        }
        if self.has_strict_completeness() && !self.is_es() {
            for point in state.selection.draw.into_iter().filter_map(color_attachment) {
                check(images[point].is_some(), BrokenRule::DrawBuffer(point))?;
            }
            if let Some(point) = color_attachment(state.selection.read) {
                check(images[point].is_some(), BrokenRule::ReadBuffer(point))?;
            }
        }
        Ok(images)
    }

    /// The rules that one attachment must keep by itself (4.4.4.1).
    fn complete_attachment(&self, point: usize, attached: &Attached) -> Completeness<(StoredImage, Attachment)> {
        let storage = attached.storage().filter(|storage| !storage.image.bounds().is_empty());
        let storage = storage.ok_or(BrokenRule::NoImage(point))?;
        let image = storage.image.clone();
        let (_, layer) = attached.face_and_layer();
        check(layer < image.layers, BrokenRule::NoLayer(point))?;
        if let (true, Attached::Texture { object, level, .. }) = (self.has(Feature::ES_3), attached) {
            check(object.is_level_in_use(*level), BrokenRule::UnusedLevel(point))?;
        }
        check(self.renders_to(storage.format) && image.has(plane_of(point)), BrokenRule::Format(point))?;
        let faces = cube_faces(point, attached, &storage)?;
        Ok((storage, Attachment { image, layer, faces }))
    }
}

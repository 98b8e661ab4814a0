//! The images behind a framebuffer.

use std::sync::Arc;

use super::choice::{Role, window_buffers};
use super::completeness::{BrokenRule, Completeness, check};
use super::naming::Naming;
use super::object::FramebufferState;
use super::point::{DEPTH, STENCIL, color_attachment};
use crate::gl::prelude::{Caps, Context, Dirty, GLenum, GLuint, Result, bail, error, gl};
use image::{Class, Image, Plane, Rect};
use render::pipeline::{Attachment, Framebuffer, MAX_SIZE};

/// The images of a complete framebuffer. Its colours are the draw buffers, or the one read buffer.
#[derive(Default)]
pub(crate) struct FramebufferImages {
    images: Framebuffer,
    pub(super) accum: Option<Arc<Image>>,
    pub multisample: bool,
    pub is_window: bool,
}

impl FramebufferImages {
    /// The area that the images of some planes share, which other attachments do not limit.
    pub(super) fn size_of(&self, planes: impl Iterator<Item = Plane>) -> [usize; 2] {
        let images = planes.flat_map(|plane| self.plane(plane)).map(|attachment| &attachment.image);
        images.fold([MAX_SIZE; 2], |[width, height], image| [width.min(image.width), height.min(image.height)])
    }

    pub fn plane(&self, plane: Plane) -> impl Iterator<Item = &Attachment> {
        let images = &self.images;
        let slots = match plane {
            Plane::Color => &images.colors,
            Plane::Depth => std::slice::from_ref(&images.depth),
            Plane::Stencil => std::slice::from_ref(&images.stencil),
        };
        slots.iter().flatten()
    }

    /// The colour buffers, each with the number of its draw buffer.
    pub(super) fn colors(&self) -> impl Iterator<Item = (usize, &Attachment)> {
        let slots = self.images.outputs.iter().zip(&self.images.colors);
        slots.filter_map(|(&buffer, color)| Some((buffer.into(), color.as_ref()?)))
    }

    /// Whether any colour buffer is floating-point.
    pub fn is_float(&self) -> bool {
        self.plane(Plane::Color).any(|color| color.image.format.is_float())
    }

    /// A [`class_bit`] for each kind of number that the colour buffers hold.
    fn classes(&self) -> u8 {
        self.plane(Plane::Color).fold(0, |all, color| all | class_bit(color.image.format.class()))
    }

    /// A framebuffer of its own for each image that has more layers than the others let a draw reach.
    fn deeper_images(&self) -> Vec<Framebuffer> {
        let images = &self.images;
        let Some(drawn) = images.layers else { return Vec::new() };
        let room_for = |attachment: &Option<Attachment>| {
            let layers = attachment.as_ref().map(layers_of).filter(|&layers| layers > drawn)?;
            Some(Framebuffer {
                colors: Default::default(),
                depth: None,
                stencil: None,
                layers: Some(layers),
                ..*images
            })
        };
        let colors = images.colors.iter().enumerate().filter_map(|(slot, color)| {
            let mut alone = room_for(color)?;
            alone.colors[slot] = color.clone();
            Some(alone)
        });
        let depth = room_for(&images.depth).map(|empty| Framebuffer { depth: images.depth.clone(), ..empty });
        let stencil = room_for(&images.stencil).map(|empty| Framebuffer { stencil: images.stencil.clone(), ..empty });
        colors.chain(depth).chain(stencil).collect()
    }

    /// `role` is "draw" or "read", for the explanation.
    pub fn require(&self, planes: &[Plane], role: &str) -> Result {
        let Some(missing) = planes.iter().find(|&&plane| self.plane(plane).next().is_none()) else { return Ok(()) };
        let what = match missing {
            Plane::Color => "colour buffer selected",
            Plane::Depth => "depth buffer",
            Plane::Stencil => "stencil buffer",
        };
        bail!(INVALID_OPERATION, "the {role} framebuffer has no {what}")
    }
}

/// The layers of an attachment of a layered framebuffer.
fn layers_of(attachment: &Attachment) -> usize {
    attachment.faces.as_ref().map_or(attachment.image.layers, |faces| faces.len())
}

fn class_bit(class: Class) -> u8 {
    1 << class as u8
}

/// Puts an image in a slot, where it takes the colour of draw buffer `output`. One that is selected twice is drawn to once.
fn place_color(images: &mut Framebuffer, slot: usize, output: usize, image: Option<Attachment>) {
    if !images.colors.contains(&image) {
        images.colors[slot] = image;
        images.outputs[slot] = output as u8;
    }
}

impl Context {
    #[gl("CheckFramebufferStatus", "CheckNamedFramebufferStatusEXT")]
    pub(crate) fn check_framebuffer_status(&mut self, framebuffer: Option<GLuint>, target: GLenum) -> Result<GLenum> {
        // Direct state access makes its object before any check.
        let named = framebuffer.map(|name| self.framebuffer_named(name, Naming::Any)).transpose()?;
        let role = Role::of(target)?;
        let object = named.unwrap_or_else(|| self.framebuffers.bound(role).cloned());
        let completeness = match object {
            Some(object) => self.object_buffers(&object.state.lock(), role).map(drop),
            None => check(self.surfaces.draw.is_some(), BrokenRule::NoSurface),
        };
        Ok(completeness.map_or_else(BrokenRule::status, |()| gl::FRAMEBUFFER_COMPLETE))
    }

    /// Hands the draw framebuffer to the renderer.
    pub(crate) fn prepare_framebuffer(&mut self) -> Result {
        let mut buffers = self.draw_buffers()?;
        buffers.images.encodes_srgb = self.enabled.contains(Caps::FRAMEBUFFER_SRGB);
        self.framebuffers.prepared_classes = buffers.classes();
        self.framebuffers.deeper_images = buffers.deeper_images();
        self.renderer.set_framebuffer(&buffers.images);
        Ok(())
    }

    /// Whether any draw buffer holds one of these kinds of number, which decides the `FIXED_ONLY` clamps.
    pub(crate) fn draws_any(&self, wanted: &[Class]) -> bool {
        let classes = match &self.framebuffers.draw {
            None => class_bit(self.surfaces.config.color.class()),
            Some(_) if !self.dirty.contains(Dirty::FRAMEBUFFER) => self.framebuffers.prepared_classes,
            Some(_) => self.bound_buffers(Role::Draw).map_or(0, |buffers| buffers.classes()),
        };
        wanted.iter().any(|&class| classes & class_bit(class) != 0)
    }

    pub(crate) fn draw_buffers(&self) -> Result<FramebufferImages> {
        self.bound_buffers(Role::Draw)
            .map_err(|why| error!(INVALID_FRAMEBUFFER_OPERATION, "the draw framebuffer is incomplete: {why}"))
    }

    pub(crate) fn read_buffers(&self) -> Result<FramebufferImages> {
        self.bound_buffers(Role::Read)
            .map_err(|why| error!(INVALID_FRAMEBUFFER_OPERATION, "the read framebuffer is incomplete: {why}"))
    }

    /// The pixels that the framebuffer has and the scissor test lets through.
    pub(crate) fn writable(&self, buffers: &FramebufferImages) -> Rect {
        self.scissored([buffers.images.width, buffers.images.height])
    }

    pub(super) fn scissored(&self, [width, height]: [usize; 2]) -> Rect {
        Rect::new(0, 0, width as i32, height as i32).intersect(self.scissor_rect().unwrap_or(Rect::EVERYTHING))
    }

    fn bound_buffers(&self, role: Role) -> Completeness<FramebufferImages> {
        match self.framebuffers.bound(role) {
            Some(object) => self.object_buffers(&object.state.lock(), role),
            None => self.window_buffers(role),
        }
    }

    fn window_buffers(&self, role: Role) -> Completeness<FramebufferImages> {
        let surface = if role == Role::Draw { &self.surfaces.draw } else { &self.surfaces.read };
        let surface = surface.as_ref().ok_or(BrokenRule::NoSurface)?.buffers(self.workers());
        let selection = self.selection(None);
        let whole = |image: &Arc<Image>| Attachment::new(image.clone(), 0);
        let depth_stencil = |plane| surface.depth_stencil.as_ref().filter(|image| image.has(plane)).map(whole);
        let mut images = Framebuffer {
            depth: depth_stencil(Plane::Depth),
            stencil: depth_stencil(Plane::Stencil),
            width: surface.width,
            height: surface.height,
            ..Framebuffer::default()
        };
        let back = if self.surfaces.wants_back_buffer { &surface.back } else { &surface.front };
        for (slot, &token) in selection.tokens(role).iter().enumerate() {
            let sides = [&surface.front, back].into_iter().zip(window_buffers(token).unwrap_or_default());
            let named = sides.filter(|(_, is_named)| *is_named).map(|(image, _)| whole(image));
            // Only `glDrawBuffer` can name both, and leaves the next slot free. A read takes the front buffer.
            for (offset, image) in named.take(if role == Role::Draw { 2 } else { 1 }).enumerate() {
                place_color(&mut images, slot + offset, slot, Some(image));
            }
        }
        Ok(FramebufferImages {
            images,
            accum: surface.accum.clone(),
            multisample: surface.front.samples > 1,
            is_window: true,
        })
    }

    fn object_buffers(&self, state: &FramebufferState, role: Role) -> Completeness<FramebufferImages> {
        let mut attached = self.complete_attachments(state)?;
        let all = || attached.iter().flatten();
        let multisample = all().any(|attachment| attachment.image.samples > 1);
        let is_layered = state.attached.iter().flatten().any(|attached| attached.layered_target().is_some());
        let mut images = Framebuffer {
            width: all().map(|attachment| attachment.image.width).fold(MAX_SIZE, usize::min),
            height: all().map(|attachment| attachment.image.height).fold(MAX_SIZE, usize::min),
            layers: all().map(layers_of).min().filter(|_| is_layered),
            ..Framebuffer::default()
        };
        images.depth = attached[DEPTH].take();
        images.stencil = attached[STENCIL].take();
        for (slot, &token) in state.selection.tokens(role).iter().enumerate() {
            place_color(&mut images, slot, slot, color_attachment(token).and_then(|point| attached[point].take()));
        }
        Ok(FramebufferImages { images, multisample, ..FramebufferImages::default() })
    }
}

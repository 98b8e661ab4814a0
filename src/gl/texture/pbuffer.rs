//! A pbuffer as a texture (3.6 of EGL 1.5).
//!
//! The texture gets a copy of the colour buffer. Drawing to a bound pbuffer is undefined, but programs written against
//! Mesa expect to see it in the texture, so the copy is made again when such a pbuffer stops being current.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Weak};

use super::TextureObject;
use super::target::ImageTarget;
use crate::gl::prelude::{Context, GLsizei, Result, TextureRef, gl};
use crate::gl::{Shared, Surface};
use image::{Plane, Transfer, Workers};

/// Held by a texture for as long as its level 0 is a pbuffer's.
pub(super) struct Lease;

/// What a pbuffer knows of the texture that it was bound to.
pub(crate) struct PbufferBinding {
    shared: Weak<Shared>,
    object: Weak<TextureObject>,
    lease: Weak<Lease>,
    /// That of the colour buffer, when it was last copied.
    revision: u64,
}

impl PbufferBinding {
    /// False once the texture is gone, or has got another image.
    pub fn holds(&self) -> bool {
        self.lease.strong_count() > 0
    }

    /// Leaves the texture without images.
    pub fn release(self) {
        let Some(object) = self.object.upgrade().filter(|_| self.holds()) else { return };
        object.lock().clear_levels();
        self.announce_change();
    }

    /// Gives the texture what was drawn to the pbuffer since the last copy. Those draws must have been flushed.
    pub fn catch_up(&mut self, pbuffer: &Surface, workers: Workers) {
        let Some(array) = self.object.upgrade().filter(|_| self.holds()).and_then(|object| object.level(0, 0)) else {
            return;
        };
        let buffers = pbuffer.buffers(workers);
        let revision = buffers.back.revision();
        let [from, to] = [&buffers.back, &array.image].map(|image| image.at([0; 3]));
        // Short of memory, the old copy stays.
        if revision != self.revision
            && image::copy(workers, Plane::Color, from, to, buffers.size(), &Transfer::NONE).is_ok()
        {
            self.revision = revision;
            self.announce_change();
        }
    }

    fn announce_change(&self) {
        if let Some(shared) = self.shared.upgrade() {
            shared.texture_changes.fetch_add(1, Relaxed);
        }
    }
}

impl Context {
    /// Replaces all images of the active unit's 2D texture by a pbuffer's colours.
    pub(crate) fn bind_pbuffer(&mut self, pbuffer: &Surface, has_alpha: bool) -> Result<PbufferBinding> {
        self.present();
        let base = if has_alpha { gl::RGBA } else { gl::RGB };
        let format = match self.is_es() {
            true => self.es_copy_format(base)?,
            false => self.internal_format(base).expect("every version has these two"),
        };
        let slot = self.slot(TextureRef::Bound(gl::TEXTURE_2D), ImageTarget::parse(gl::TEXTURE_2D)?, 0)?;
        let buffers = pbuffer.buffers(self.workers());
        let shape = self.shape(slot.object.target, format, buffers.size().map(|side| side as GLsizei), 0)?;
        slot.object.check_mutable()?;
        self.check_supported(0, &shape)?;

        slot.object.lock().clear_levels();
        self.define(&slot, shape, |context, array| {
            let [from, to] = [&buffers.back, &array.image].map(|image| image.at([0; 3]));
            image::copy(context.workers(), Plane::Color, from, to, buffers.size(), &Transfer::NONE)?;
            Ok(true)
        })?;
        let lease = Arc::new(Lease);
        let binding = PbufferBinding {
            shared: Arc::downgrade(&self.shared),
            object: Arc::downgrade(&slot.object),
            lease: Arc::downgrade(&lease),
            revision: buffers.back.revision(),
        };
        slot.object.lock().lease = Some(lease);
        Ok(binding)
    }
}

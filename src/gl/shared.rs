//! The objects that the contexts of one share group have in common.
//!
//! A table is locked only to look up, add or remove an object. Contexts hold objects by reference count, so one that
//! another thread deletes lives on until its last use.

use parking_lot::Mutex;

use super::prelude::*;

#[derive(Default)]
pub struct Shared {
    pub(crate) lists: Mutex<Names<super::list::ListEntry>>,
    // Buffers and syncs.

    // Textures and samplers.

    // Framebuffers and renderbuffers.
    pub(crate) framebuffers: Mutex<Names<std::sync::Arc<super::framebuffer::FramebufferObject>>>,
    pub(crate) renderbuffers: Mutex<Names<std::sync::Arc<super::framebuffer::Renderbuffer>>>,
    pub(crate) textures: Mutex<Names<std::sync::Arc<super::stand_in::TextureObject>>>,
}

//! The objects that the contexts of one share group have in common.
//!
//! A table is locked only to look up, add or remove an object. Contexts hold objects by reference count, so one that
//! another thread deletes lives on until its last use.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use parking_lot::Mutex;

use super::prelude::Names;

#[derive(Default)]
pub struct Shared {
    /// Whether a second context has ever joined the group.
    pub(super) has_several_contexts: AtomicBool,
    pub(crate) lists: Mutex<Names<super::list::ListEntry>>,
    // Buffers and syncs.
    pub(crate) buffers: Mutex<Names<Arc<super::buffer::Buffer>>>,
    pub(crate) syncs: Mutex<Names<super::sync::Sync>>,

    // Textures and samplers.
    pub(crate) textures: Mutex<Names<Arc<super::texture::TextureObject>>>,
    pub(crate) samplers: Mutex<Names<Arc<super::texture::SamplerObject>>>,
    /// Counts changes to either, so that every context can tell when to look again.
    pub(super) texture_changes: std::sync::atomic::AtomicU64,

    // Shaders and programs.
    pub(crate) shaders: Mutex<super::shader::ShaderObjects>,
    pub(crate) assembly_programs: Mutex<Names<Arc<super::assembly::AssemblyProgram>>>,

    // Framebuffers and renderbuffers.
    pub(crate) framebuffers: Mutex<Names<Arc<super::framebuffer::FramebufferObject>>>,
    pub(crate) renderbuffers: Mutex<Names<Arc<super::framebuffer::Renderbuffer>>>,
}

impl Shared {
    /// The group of a new context: the given one, or else a new one.
    pub(super) fn join(group: Option<Arc<Self>>) -> Arc<Self> {
        group.inspect(|group| group.has_several_contexts.store(true, Ordering::Relaxed)).unwrap_or_default()
    }
}

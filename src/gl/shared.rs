//! The objects that the contexts of one share group have in common.
//!
//! A table is locked only to look up, add or remove an object. Contexts hold objects by reference count, so one that
//! another thread deletes lives on until its last use.

use parking_lot::Mutex;

use super::prelude::Names;

#[derive(Default)]
pub struct Shared {
    pub(crate) lists: Mutex<Names<super::list::ListEntry>>,
    // Buffers and syncs.
    pub(crate) buffers: Mutex<Names<std::sync::Arc<super::buffer::Buffer>>>,
    pub(crate) syncs: Mutex<Names<super::sync::Sync>>,

    // Textures and samplers.
    pub(crate) textures: Mutex<Names<std::sync::Arc<super::texture::TextureObject>>>,
    pub(crate) samplers: Mutex<Names<std::sync::Arc<super::texture::SamplerObject>>>,
    /// Counts changes to either, so that every context can tell when to look again.
    pub(super) texture_changes: std::sync::atomic::AtomicU64,

    // Shaders and programs.
    pub(crate) shaders: Mutex<super::shader::ShaderObjects>,
    pub(crate) assembly_programs: Mutex<Names<std::sync::Arc<super::assembly::AssemblyProgram>>>,

    // Framebuffers and renderbuffers.
    pub(crate) framebuffers: Mutex<Names<std::sync::Arc<super::framebuffer::FramebufferObject>>>,
    pub(crate) renderbuffers: Mutex<Names<std::sync::Arc<super::framebuffer::Renderbuffer>>>,
}

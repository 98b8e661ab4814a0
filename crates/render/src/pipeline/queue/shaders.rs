//! The shader of one stage, with its uniforms and textures: the current ones, and those that queued commands use.

use std::ops::Range;
use std::sync::Arc;

use super::held::Held;
use super::versions::{Version, last_number};
use crate::pipeline::interface::Interface;
use crate::pipeline::memory::{try_extend, try_push};
use crate::pipeline::state::Shader;
use crate::sampler::Texture;
use crate::shader::{Executable, Uniforms};
use image::OutOfMemory;

/// A shader as a queued command uses it.
#[derive(Clone, Copy)]
pub struct QueuedShader<'a> {
    pub executable: &'a Executable,
    pub interface: &'a Interface,
    /// What the executable made of the uniforms.
    pub prepared: &'a [u32],
    /// For each sampler slot, its number in `Queue::textures`.
    pub slots: &'a [Option<u16>],
}

/// Where the parts of a [`QueuedShader`] are kept.
struct Saved {
    executable: usize,
    interface: Interface,
    prepared: Range<usize>,
    slots: Range<usize>,
}

#[derive(Default)]
pub struct ShaderVersions {
    current: Option<(Arc<Executable>, Interface)>,
    current_prepared: Vec<u32>,
    current_textures: Vec<Option<Arc<Texture>>>,
    /// Space to prepare new uniforms in, so that they can be compared with the current ones.
    candidate: Vec<u32>,

    saved: Vec<Saved>,
    /// Whether the last saved version is the current one.
    is_saved: bool,
    pub executables: Held<Executable>,
    prepared: Vec<u32>,
    slots: Vec<Option<u16>>,
}

impl ShaderVersions {
    /// `None` is fixed function.
    #[inline(always)]
    pub fn current(&self) -> Option<(&Executable, &Interface)> {
        self.current.as_ref().map(|(executable, interface)| (&**executable, interface))
    }

    /// By sampler slot.
    pub fn textures(&self) -> &[Option<Arc<Texture>>] {
        &self.current_textures
    }

    /// Returns whether the shader will now behave differently. Uniforms that it does not read make no difference.
    pub fn set(&mut self, shader: Option<Shader>) -> Result<bool, OutOfMemory> {
        let Some(Shader { executable, uniforms, blocks }) = shader else { return Ok(self.current.take().is_some()) };
        self.candidate.clear();
        executable.prepare(Uniforms { words: uniforms, blocks }, &mut self.candidate)?;
        if !self.current.as_ref().is_some_and(|(current, _)| Arc::ptr_eq(current, executable)) {
            self.current = Some((executable.clone(), Interface::of(executable)));
        } else if self.candidate == self.current_prepared {
            return Ok(false);
        }
        std::mem::swap(&mut self.candidate, &mut self.current_prepared);
        self.is_saved = false;
        Ok(true)
    }

    /// Returns whether the textures are new.
    pub fn set_textures(&mut self, textures: &[Option<Arc<Texture>>]) -> Result<bool, OutOfMemory> {
        let address = |texture: &Option<Arc<Texture>>| texture.as_ref().map(Arc::as_ptr);
        if self.current_textures.iter().map(address).eq(textures.iter().map(address)) {
            return Ok(false);
        }
        self.is_saved = false;
        self.current_textures.clear();
        try_extend(&mut self.current_textures, textures)?;
        Ok(true)
    }

    /// Keeps the current shader for a command, if there is one. `bytes` grows by the memory that this takes, and
    /// `held_bytes` by the size of the objects that are newly held.
    #[inline]
    pub(super) fn save(
        &mut self,
        textures: &mut Held<Texture>,
        bytes: &mut usize,
        held_bytes: &mut usize,
    ) -> Result<Option<Version>, OutOfMemory> {
        let Some((executable, interface)) = &self.current else { return Ok(None) };
        if !self.is_saved {
            let prepared = self.prepared.len()..self.prepared.len() + self.current_prepared.len();
            try_extend(&mut self.prepared, &self.current_prepared)?;
            let slots = self.slots.len()..self.slots.len() + self.current_textures.len();
            self.slots.try_reserve(slots.len())?;
            self.slots.resize(slots.end, None);
            // Only the textures that this stage looks up are held, since each will be locked and bound.
            for slot in executable.samplers() {
                if let Some(Some(texture)) = self.current_textures.get(slot) {
                    self.slots[slots.start + slot] = Some(textures.hold(texture, held_bytes)? as u16);
                }
            }
            *bytes += size_of::<Saved>() + prepared.len() * size_of::<u32>() + slots.len() * size_of::<Option<u16>>();
            let executable = self.executables.hold(executable, held_bytes)?;
            try_push(&mut self.saved, Saved { executable, interface: *interface, prepared, slots })?;
            self.is_saved = true;
        }
        Ok(Some(last_number(&self.saved)))
    }

    #[inline]
    pub fn get(&self, version: Version) -> QueuedShader<'_> {
        let Saved { executable, interface, prepared, slots } = &self.saved[usize::from(version)];
        QueuedShader {
            executable: self.executables.get(*executable),
            interface,
            prepared: &self.prepared[prepared.clone()],
            slots: &self.slots[slots.clone()],
        }
    }

    /// Forgets the saved versions.
    pub(super) fn reset(&mut self) {
        self.saved.clear();
        self.is_saved = false;
        self.executables.release_all();
        self.prepared.clear();
        self.slots.clear();
    }
}

//! Names and bindings of texture objects (3.8.12), and their place on the attribute stack.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::parameters::{TextureParameters, unit_interval};
use super::{TextureObject, Unit};
use crate::gl::prelude::{ClientPtr, Context, Dirty, GLenum, GLuint, Name, Result, Token, Value, ensure, gl};
use crate::gl::unit::UnitPart;
use render::sampler::Target;

/// The state of `TEXTURE_BIT` apart from its enables and the active unit.
pub(crate) struct SavedTextures {
    units: Vec<Unit>,
    /// Of every object that was bound.
    parameters: Vec<(Arc<TextureObject>, TextureParameters)>,
}

impl Context {
    #[gl("GenTextures", "GenTexturesEXT")]
    pub(crate) fn gen_textures(&mut self, names: &mut [GLuint]) -> Result {
        self.shared.textures.lock().generate(names)
    }

    #[gl("IsTexture", "IsTextureEXT")]
    pub(crate) fn is_texture(&mut self, name: GLuint) -> bool {
        self.shared.textures.lock().get(name).is_some()
    }

    /// The object of a name other than zero; an unused name gets a new one.
    pub(super) fn named_texture(&self, name: GLuint, target: Target) -> Result<Arc<TextureObject>> {
        let mut textures = self.shared.textures.lock();
        if let Some(object) = textures.get(name) {
            let is = Name(object.target.token());
            let wanted = Name(target.token());
            ensure!(object.target == target, INVALID_OPERATION, "texture {name} is a {is}, not a {wanted}");
            return Ok(Arc::clone(object));
        }
        self.check_generated(&textures, name)?;
        let object = gl::try_arc(TextureObject::new(name, target, self.textures.rules))?;
        textures.insert(name, Arc::clone(&object))?;
        Ok(object)
    }

    #[gl("BindTexture", "BindMultiTextureEXT")]
    pub(crate) fn bind_texture(&mut self, texunit: Option<GLenum>, target: GLenum, name: GLuint) -> Result {
        let unit = self.selected_unit(UnitPart::Image, texunit)?;
        let target: Target = self.parse("target", target)?;
        let bound = self.textures.bound(unit, target);
        if bound.name != name || bound.deleted.load(Relaxed) {
            let object = if name == 0 { None } else { Some(self.named_texture(name, target)?) };
            self.textures.unit_mut(unit)?.bound[target as usize] = object;
            self.dirty |= Dirty::TEXTURES;
        }
        Ok(())
    }

    #[gl("DeleteTextures", "DeleteTexturesEXT", unlisted)]
    pub(crate) fn delete_textures(&mut self, names: &[GLuint]) {
        for &name in names {
            let Some(object) = self.shared.textures.lock().remove(name) else { continue };
            object.deleted.store(true, Relaxed);
            self.detach_texture(&object);
            for unit in &mut self.textures.units {
                unit.bound[object.target as usize].take_if(|bound| Arc::ptr_eq(bound, &object));
            }
            self.release_textures();
            drop(object);
            self.renderer.note_released();
        }
    }

    /// There is no working set, so every texture is resident and `residences` is left alone.
    #[gl("AreTexturesResident", "AreTexturesResidentEXT")]
    pub(crate) fn are_textures_resident(&mut self, names: &[GLuint], _residences: ClientPtr) -> Result<bool> {
        let textures = self.shared.textures.lock();
        for &name in names {
            ensure!(textures.get(name).is_some(), INVALID_VALUE, "{name} is not the name of a texture");
        }
        Ok(true)
    }

    #[gl("PrioritizeTextures")]
    pub(crate) fn prioritize_textures(&mut self, names: &[GLuint], priorities: &[f32]) {
        let textures = self.shared.textures.lock();
        for (&name, &priority) in names.iter().zip(priorities) {
            if let Some(object) = textures.get(name) {
                object.lock().parameters.priority = unit_interval(priority);
            }
        }
    }

    #[gl(get)]
    pub(crate) fn texture_bindings(&self, pname: GLenum) -> Option<Value> {
        let unit = self.active_texture;
        let texture = |target| self.textures.bound(unit, target).name;
        Some(Value::int(match pname {
            gl::TEXTURE_BINDING_1D => texture(Target::D1),
            gl::TEXTURE_BINDING_2D => texture(Target::D2),
            gl::TEXTURE_BINDING_3D => texture(Target::D3),
            gl::TEXTURE_BINDING_CUBE_MAP => texture(Target::Cube),
            gl::TEXTURE_BINDING_RECTANGLE => texture(Target::Rectangle),
            gl::TEXTURE_BINDING_1D_ARRAY => texture(Target::D1Array),
            gl::TEXTURE_BINDING_2D_ARRAY => texture(Target::D2Array),
            gl::TEXTURE_BINDING_BUFFER => texture(Target::Buffer),
            gl::TEXTURE_BINDING_2D_MULTISAMPLE => texture(Target::D2Multisample),
            gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY => texture(Target::D2MultisampleArray),
            gl::SAMPLER_BINDING => self.textures.samplers[unit].as_ref().map_or(0, |sampler| sampler.name),
            _ => return None,
        }))
    }

    pub(crate) fn save_texture(&self) -> SavedTextures {
        let units = &self.textures.units;
        let defaults = self.textures.defaults.iter().filter(|object| {
            let target = object.target as usize;
            units.len() < self.limits.combined_texture_image_units
                || units.iter().any(|unit| unit.bound[target].is_none())
        });
        let bound = units.iter().flat_map(|unit| unit.bound.iter().flatten()).chain(defaults);
        let parameters = bound.map(|object| (Arc::clone(object), object.lock().parameters)).collect();
        SavedTextures { units: units.to_vec(), parameters }
    }

    /// A texture that has been deleted meanwhile stays deleted, and the default takes its place.
    pub(crate) fn restore_texture(&mut self, saved: SavedTextures) {
        self.textures.units = saved.units;
        for unit in &mut self.textures.units {
            for binding in &mut unit.bound {
                binding.take_if(|object| object.deleted.load(Relaxed));
            }
        }
        for (object, parameters) in saved.parameters {
            if object.lock().set_parameters(parameters) {
                self.texture_changed();
            }
        }
        self.dirty |= Dirty::TEXTURES | Dirty::TEX_COORDS;
    }
}

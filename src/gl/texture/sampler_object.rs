//! ARB_sampler_objects: filtering parameters that a unit prefers to those of its textures.

use std::sync::Arc;

use parking_lot::Mutex;

use super::parameters::SamplerParameters;
use crate::gl::prelude::{Context, Dirty, GLenum, GLuint, Params, Result, Value, ensure, error, gl};

#[derive(Default)]
pub(crate) struct SamplerObject {
    pub name: GLuint,
    pub label: Mutex<Vec<u8>>,
    pub(super) parameters: Mutex<SamplerParameters>,
}

impl Context {
    /// Any use of a generated name would make its object, so they are made at once.
    #[gl("GenSamplers")]
    pub(crate) fn gen_samplers(&mut self, names: &mut [GLuint]) -> Result {
        let mut samplers = self.shared.samplers.lock();
        samplers.generate(names)?;
        names
            .iter()
            .try_for_each(|&name| samplers.insert(name, gl::try_arc(SamplerObject { name, ..Default::default() })?))
    }

    #[gl("DeleteSamplers", unlisted)]
    pub(crate) fn delete_samplers(&mut self, names: &[GLuint]) {
        for &name in names {
            let Some(sampler) = self.shared.samplers.lock().remove(name) else { continue };
            for binding in &mut self.textures.samplers {
                binding.take_if(|bound| Arc::ptr_eq(bound, &sampler));
            }
            self.dirty |= Dirty::TEXTURES;
        }
    }

    #[gl("IsSampler")]
    pub(crate) fn is_sampler(&mut self, name: GLuint) -> bool {
        self.shared.samplers.lock().get(name).is_some()
    }

    #[gl("BindSampler")]
    pub(crate) fn bind_sampler(&mut self, unit: GLuint, name: GLuint) -> Result {
        let unit = unit as usize;
        let units = self.limits.combined_texture_image_units;
        ensure!(unit < units, INVALID_VALUE, "unit is {unit}, but must be below {units}");
        let sampler = if name == 0 { None } else { Some(self.sampler(name)?) };
        let binding = &mut self.textures.samplers[unit];
        if binding.as_ref().map(Arc::as_ptr) != sampler.as_ref().map(Arc::as_ptr) {
            *binding = sampler;
            self.dirty |= Dirty::TEXTURES;
        }
        Ok(())
    }

    #[gl("SamplerParameter{i,f}[v]", "SamplerParameterI{i,ui}v")]
    pub(crate) fn sampler_parameter(&mut self, name: GLuint, pname: GLenum, params: Params) -> Result {
        let sampler = self.sampler(name)?;
        let mut parameters = sampler.parameters.lock();
        let old = *parameters;
        parameters.set(self, pname, &params)?;
        if *parameters != old {
            self.texture_changed();
        }
        Ok(())
    }

    #[gl("GetSamplerParameter{i,f,Ii,Iui}v")]
    pub(crate) fn get_sampler_parameter(&mut self, name: GLuint, pname: GLenum) -> Result<Value> {
        let parameters = *self.sampler(name)?.parameters.lock();
        parameters.get(self, pname)
    }

    fn sampler(&self, name: GLuint) -> Result<Arc<SamplerObject>> {
        let sampler = self.shared.samplers.lock().get(name).cloned();
        sampler.ok_or_else(|| error!(INVALID_OPERATION, "{name} is not a name from glGenSamplers"))
    }
}

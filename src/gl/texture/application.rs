//! Texture application (3.8.15): hands each enabled unit's texture and function to the renderer.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::completeness::{Fault, Incomplete, gives_integers};
use super::parameters::{BorderColor, CompareMode, DepthTextureMode, SamplerParameters, SrgbDecode, TextureParameters};
use crate::gl::prelude::{Caps, Context, Dirty, Feature, Name, Token, UnitCaps};
use image::{Channels, Component, Plane};
use render::pipeline::{TEXTURE_UNITS, TextureUnit};
use render::sampler::{Sampler, Target, Texture};

/// The first target that is enabled is the one used.
const PRECEDENCE: [(UnitCaps, Target); 5] = [
    (UnitCaps::TEXTURE_CUBE_MAP, Target::Cube),
    (UnitCaps::TEXTURE_3D, Target::D3),
    (UnitCaps::TEXTURE_RECTANGLE, Target::Rectangle),
    (UnitCaps::TEXTURE_2D, Target::D2),
    (UnitCaps::TEXTURE_1D, Target::D1),
];

/// What an incomplete texture does to a shader.
const READS_AS_BLACK: &str = "reads as black";

/// NaN would make a sampler unequal to itself, so it counts as 0.
fn number(value: f32) -> f32 {
    if value.is_nan() { 0.0 } else { value }
}

impl Context {
    /// Tells this context, and the others of its share group, that a texture or sampler object has changed.
    pub(super) fn texture_changed(&mut self) {
        if self.shared.texture_changes.fetch_add(1, Relaxed) == self.textures.changes_seen {
            self.textures.changes_seen += 1;
        }
        self.dirty |= Dirty::TEXTURES;
    }

    /// Takes in what other contexts have changed, so that programs need not bind their objects again.
    #[inline]
    pub(crate) fn notice_shared_textures(&mut self) {
        let changes = self.shared.texture_changes.load(Relaxed);
        self.dirty.update(Dirty::TEXTURES | Dirty::FRAMEBUFFER, &mut self.textures.changes_seen, changes);
        if !self.textures.sampled_buffers.is_empty() {
            self.notice_sampled_buffers();
        }
    }

    /// Has the renderer let go of its textures until the next draw, so that their images can be freed or reused.
    pub(super) fn release_textures(&mut self) {
        let applied = std::mem::take(&mut self.textures.applied);
        for unit in (0..TEXTURE_UNITS).filter(|unit| applied >> unit & 1 != 0) {
            self.renderer.set_texture(unit, None);
        }
        self.release_shader_textures();
        self.textures.sampled_buffers.clear();
        self.dirty |= Dirty::TEXTURES;
    }

    pub(crate) fn prepare_textures(&mut self) {
        // A fragment shader takes the place of all the units.
        let units = if self.has_fragment_shader() { 0 } else { self.limits.texture_units };
        let mut complete = [const { None }; TEXTURE_UNITS];
        let mut textured = 0;
        for (unit, texture) in complete.iter_mut().enumerate().take(units) {
            if !self.unit_enabled[unit].is_empty() {
                *texture = self.unit_texture(unit);
                textured |= u8::from(texture.is_some()) << unit;
            }
        }
        let changed = std::mem::replace(&mut self.textures.applied, textured) | textured;
        for (unit, texture) in complete.iter_mut().enumerate().filter(|(unit, _)| changed >> unit & 1 != 0) {
            let environment = &self.textures.unit(unit).environment;
            let applied = texture.take().map(|(texture, format)| TextureUnit {
                texture,
                env: environment.function(unit as u8, format, textured),
            });
            self.renderer.set_texture(unit, applied);
        }
    }

    /// The target that fixed-function texturing uses on a unit, if any is enabled.
    pub(crate) fn enabled_target(&self, unit: usize) -> Option<Target> {
        let enabled = self.unit_enabled.get(unit).filter(|_| unit < self.limits.texture_units)?;
        PRECEDENCE.iter().find(|(cap, _)| enabled.contains(*cap)).map(|&(_, target)| target)
    }

    /// The texture that a shader's sampler reads, if it is complete. Only a shadow sampler compares depths.
    pub(crate) fn sampled_texture(&mut self, unit: usize, target: Target, is_shadow: bool) -> Option<Arc<Texture>> {
        let is_short_of_memory = target == Target::Buffer && self.refresh_buffer_texture(unit).is_err();
        let frozen =
            if is_short_of_memory { Err(Incomplete::OutOfMemory) } else { self.freeze(unit, target, is_shadow) };
        let frozen = frozen.inspect_err(|reason| self.explain_incomplete(unit, target, READS_AS_BLACK, reason));
        frozen.ok().map(|(texture, _)| texture)
    }

    /// `texelFetch` always decodes sRGB, and the other lookups of its sampler may (EXT_texture_sRGB_decode).
    pub(crate) fn for_fetches(texture: Arc<Texture>) -> Arc<Texture> {
        if texture.sampler.decodes_srgb {
            return texture;
        }
        let sampler = Sampler { decodes_srgb: true, ..texture.sampler };
        Arc::new(Texture { sampler, images: texture.images.clone(), cache: Default::default(), ..*texture })
    }

    /// A shadow lookup that gives one number takes the depth texture mode `ALPHA` as `INTENSITY`, as in Mesa.
    pub(crate) fn for_scalar_lookups(&self, unit: usize, target: Target, texture: Arc<Texture>) -> Arc<Texture> {
        let description = self.textures.bound(unit, target).lock();
        let view = &description.parameters.view;
        if texture.plane != Plane::Depth || view.depth_mode != DepthTextureMode::Alpha {
            return texture;
        }
        let swizzle = view.swizzle.map(|component| match component {
            Component::Zero | Component::One => component,
            _ => Component::Red,
        });
        Arc::new(Texture { swizzle, images: texture.images.clone(), cache: Default::default(), ..*texture })
    }

    /// The unit's texture and its base format, if one is enabled and complete.
    fn unit_texture(&mut self, unit: usize) -> Option<(Arc<Texture>, Channels)> {
        let target = self.enabled_target(unit)?;
        self.freeze(unit, target, true)
            .and_then(|frozen| if gives_integers(&frozen.0) { Err(Incomplete::NeedsShader) } else { Ok(frozen) })
            .inspect_err(|reason| self.explain_incomplete(unit, target, "ignored", reason))
            .ok()
    }

    #[cold]
    fn explain_incomplete(&mut self, unit: usize, target: Target, effect: &str, reason: &Incomplete) {
        let (name, target) = (self.textures.bound(unit, target).name, Name(target.token()));
        let text = format_args!("texture {name} ({target}, unit {unit}) is incomplete and {effect}: {reason}");
        let is_empty_unit = name == 0 && matches!(reason, Incomplete::Array { fault: Fault::NoBase, .. });
        if is_empty_unit && effect == READS_AS_BLACK {
            self.debug_warning_unprinted(text)
        } else {
            self.debug_warning(text)
        }
    }

    fn freeze(
        &self,
        unit: usize,
        target: Target,
        may_compare: bool,
    ) -> std::result::Result<(Arc<Texture>, Channels), Incomplete> {
        let overriding = self.textures.samplers[unit].as_ref().map(|sampler| *sampler.parameters.lock());
        // ARB_sampler_objects counts the unused r axis too, which programs leave at REPEAT.
        if target == Target::Rectangle
            && let Some(token) = overriding.as_ref().and_then(|sampler| sampler.unfit_for_rectangle(2))
        {
            return Err(Incomplete::Sampler(token));
        }
        let mut description = self.textures.bound(unit, target).lock();
        let parameters = &description.parameters;
        let mut sampler = self.limited_sampler(unit, overriding.as_ref().unwrap_or(&parameters.sampler), parameters);
        sampler.compare = sampler.compare.filter(|_| may_compare);
        let texture = description.freeze(&sampler)?;
        let format = description.applied_format(texture.images[0].format.channels);
        Ok((texture, format))
    }

    /// Joins the state of sampler, texture, unit and context, within the context's limits.
    fn limited_sampler(&self, unit: usize, sampler: &SamplerParameters, texture: &TextureParameters) -> Sampler {
        let bias = number(sampler.lod_bias + self.textures.unit(unit).environment.lod_bias);
        Sampler {
            mag_filter: sampler.mag_filter,
            min_filter: sampler.min_filter.within_level(),
            mip_filter: sampler.min_filter.between_levels(),
            wrap: sampler.wrap,
            border_color: match sampler.border_color {
                BorderColor::Float(color) => color.map(number),
                BorderColor::Integer(color) => color.map(|component| component as f32),
            },
            border_integers: match sampler.border_color {
                BorderColor::Float(color) => color.map(f32::to_bits),
                BorderColor::Integer(color) => color.map(|component| component as i64 as u32),
            },
            min_lod: number(sampler.min_lod),
            max_lod: number(sampler.max_lod),
            lod_bias: bias,
            max_lod_bias: self.limits.lod_bias as f32,
            axis_bias: texture.axis_bias.map(number),
            max_anisotropy: sampler.max_anisotropy.min(self.limits.anisotropy as f32),
            aniso_quality: self.settings.aniso,
            mipmap_anisotropy: (texture.mipmap_anisotropy as u32).min(self.limits.mipmap_anisotropy as u32),
            reduction: sampler.reduction,
            compare: (sampler.compare_mode == CompareMode::RToTexture).then_some(sampler.compare_func),
            minifies_late: !self.has(Feature::ES_3),
            seamless_cube: self.enabled.contains(Caps::TEXTURE_CUBE_MAP_SEAMLESS),
            decodes_srgb: sampler.srgb_decode == SrgbDecode::Decode,
        }
    }
}

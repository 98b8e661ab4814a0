//! Deriving mipmap arrays from the base level, automatically (3.8.8) or on request (ARB_framebuffer_object).

use std::ops::Range;
use std::sync::Arc;

use super::TextureObject;
use super::image::check_takes_texels;
use super::level::{ImageArray, Shape};
use super::parameters::SrgbDecode;
use super::target::{Slot, faces, has_mipmaps};
use crate::gl::prelude::{Context, Name, Result, TextureRef, bail, ensure};
use image::downsample;
use render::sampler::Target;

impl Context {
    #[gl("GenerateMipmap", "Generate{Texture,MultiTex}MipmapEXT", unlisted)]
    pub(crate) fn generate_mipmap(&mut self, texture: TextureRef) -> Result {
        let object = self.whole_texture(texture)?;
        ensure!(has_mipmaps(object.target), INVALID_ENUM, "target is {}, which has no mipmaps", Name(texture.target()));
        let (base, (first, max)) = {
            let description = object.lock();
            (description.complete_levels(false), description.level_range())
        };
        if let Some(array) = object.level(0, first).filter(|_| self.is_es()) {
            self.check_es_mipmap_base(&array.shape)?;
        }
        match base {
            Ok((shape, _)) => {
                let stencil = shape.channels().has_stencil();
                ensure!(!stencil, INVALID_OPERATION, "the texture holds stencil, which cannot be filtered");
                let integers = shape.format.format.is_integer();
                ensure!(!integers, INVALID_OPERATION, "the texture holds integers, which cannot be filtered");
                check_takes_texels(shape.format)?;
                self.derive_mipmaps(&object, 0..faces(object.target), first, max)
            }
            Err(reason) if object.target == Target::Cube => {
                bail!(INVALID_OPERATION, "the cube map is not cube complete: {reason}")
            }
            Err(_) => Ok(()),
        }
    }

    /// OpenGL ES derives mipmaps only for what it can both filter and draw (3.8.10.5 of 3.0).
    fn check_es_mipmap_base(&self, base: &Shape) -> Result {
        let rules = self.textures.rules;
        let format = base.format;
        let is_filtered =
            base.channels().has_color() && !format.format.is_integer() && rules.filters(format.format.encoding);
        let is_drawn = !format.sized || self.renders_to(format);
        ensure!(is_filtered && is_drawn, INVALID_OPERATION, "OpenGL ES derives no mipmaps of {}", Name(format.token));
        let fits = rules.any_size || base.is_empty() || base.has_power_of_two_sides();
        ensure!(fits, INVALID_OPERATION, "the sides of the base level must be powers of two");
        Ok(())
    }

    /// Carries out `GENERATE_MIPMAP` after the texels of a slot have changed. It does not stop at the maximum level.
    pub(super) fn follow_with_mipmaps(&mut self, slot: &Slot) -> Result {
        let description = slot.object.lock();
        if !description.parameters.generate_mipmap || description.level_range().0 != slot.level {
            return Ok(());
        }
        let last = description.immutable_levels.map_or(usize::MAX, |count| count - 1);
        drop(description);
        self.derive_mipmaps(&slot.object, slot.face..slot.face + 1, slot.level, last)
    }

    /// Replaces the levels after `first`, up to `last` or the end of the chain.
    fn derive_mipmaps(
        &mut self,
        object: &Arc<TextureObject>,
        faces: Range<usize>,
        first: usize,
        last: usize,
    ) -> Result {
        let levels = first + 1..=last.min(self.last_texture_level(object.target));
        // All storage comes first, so that running out of memory changes nothing.
        let mut steps: Vec<(Slot, ImageArray, ImageArray)> = Vec::new();
        for face in faces {
            let base =
                object.level(face, first).filter(|base| !base.shape.is_empty() && base.shape.format.takes_texels());
            let Some(mut source) = base else { continue };
            self.renderer.flush_writes(&source.image);
            for (level, shape) in levels.clone().zip(source.shape.mipmaps().skip(1)) {
                let slot = Slot { object: Arc::clone(object), face, level, proxy: false };
                let (array, _) = self.storage_for(&slot, shape)?;
                steps.push((slot, std::mem::replace(&mut source, array.clone()), array));
            }
        }
        let decodes_srgb = object.lock().parameters.sampler.srgb_decode == SrgbDecode::Decode;
        for (_, source, array) in &steps {
            let border = array.shape.border.map(|width| width > 0);
            downsample(self.workers(), &source.image, &array.image, border, decodes_srgb);
        }
        // Compressing last keeps each level's losses out of the next.
        for (slot, _, array) in steps {
            array.compress(self, [0; 3], array.shape.size);
            object.lock().set_level(slot.face, slot.level, array);
        }
        self.texture_images_changed();
        Ok(())
    }
}

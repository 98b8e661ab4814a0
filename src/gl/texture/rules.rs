//! Where the APIs differ in what a texture starts as, and in what makes it complete.

use super::completeness::Incomplete;
use super::level::Shape;
use super::target::dimensions;
use crate::gl::feature::Offer;
use crate::gl::prelude::Feature;
use crate::settings::Profile;
use image::Encoding;
use render::sampler::{Filter, Reduction, Sampler, Wrap};

/// A texture keeps the rules of the context that made it.
#[derive(Clone, Copy)]
pub(in crate::gl) struct TextureRules {
    pub(super) profile: Profile,
    /// Whether sides that are no power of two allow mipmaps and every wrap mode.
    pub(super) any_size: bool,
    pub(super) filters_halves: bool,
    pub(super) filters_floats: bool,
}

impl TextureRules {
    pub(in crate::gl) fn of(offer: &Offer) -> Self {
        let has_unless_es = |features| !offer.has(Feature::ES_2) || offer.has(features);
        Self {
            profile: offer.profile,
            any_size: has_unless_es(Feature::ES_3 | Feature::OES_texture_npot),
            filters_halves: has_unless_es(Feature::ES_3 | Feature::OES_texture_half_float_linear),
            filters_floats: has_unless_es(Feature::OES_texture_float_linear),
        }
    }

    /// Whether linear filters apply to a colour format that is not of integers.
    pub(super) fn filters(self, encoding: Encoding) -> bool {
        match encoding {
            Encoding::Half => self.filters_halves,
            Encoding::Float => self.filters_floats,
            _ => true,
        }
    }

    /// What OpenGL ES adds to completeness (3.8.2 of 2.0, and 3.8.13 of 3.0).
    pub(super) fn check(self, base: &Shape, sampler: &Sampler) -> Result<(), Incomplete> {
        if self.profile != Profile::Es2 {
            return Ok(());
        }
        let filters = [Some(sampler.mag_filter), Some(sampler.min_filter), sampler.mip_filter];
        // Every format has a least and a greatest value (EXT_texture_filter_minmax).
        let averages = filters.contains(&Some(Filter::Linear)) && sampler.reduction == Reduction::WeightedAverage;
        let format = base.format.format;
        if averages && format.channels.has_depth() && base.format.sized && sampler.compare.is_none() {
            return Err(Incomplete::AveragesDepths);
        }
        if averages && format.channels.has_color() && !self.filters(format.encoding) {
            return Err(Incomplete::AveragesFloats);
        }
        let is_clamped = sampler.wrap[..dimensions(base.target)].iter().all(|&wrap| wrap == Wrap::ClampToEdge);
        let is_plain = sampler.mip_filter.is_none() && is_clamped;
        if !self.any_size && !is_plain && !base.has_power_of_two_sides() {
            return Err(Incomplete::NoPowerOfTwo);
        }
        Ok(())
    }
}

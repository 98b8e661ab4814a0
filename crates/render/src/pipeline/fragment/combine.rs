//! Texture functions (3.8.13).

use crate::pipeline::state::{CombineArgument, CombineFunction, CombineSource, Combiner, TexEnv};
use crate::sampler::Texels;
use simd::{F32, Simd, each, saturate};

/// Which of the previous colour and the unit's own texel are multiplied.
#[derive(Clone, Copy, PartialEq)]
enum Factors {
    Previous,
    Texel,
    Both,
}

impl Factors {
    /// The factors of a combiner, if it is a product. `is_first` says that no unit comes before this one, and `colors`
    /// that this is the combiner of red, green and blue.
    fn of(combiner: &Combiner, unit: usize, is_first: bool, colors: bool) -> Option<Self> {
        let factor = |argument: CombineArgument| match argument.source {
            _ if argument.one_minus || (colors && argument.alpha) => None,
            CombineSource::Texture(source) if usize::from(source) == unit => Some(Self::Texel),
            CombineSource::Previous => Some(Self::Previous),
            CombineSource::Primary if is_first => Some(Self::Previous),
            _ => None,
        };
        let first = factor(combiner.arguments[0])?;
        match combiner.function {
            CombineFunction::Replace => Some(first),
            CombineFunction::Modulate => (factor(combiner.arguments[1])? != first).then_some(Self::Both),
            _ => None,
        }
    }
}

/// The functions that nearly all programs use: `MODULATE` and `REPLACE`, perhaps with the colour scaled.
#[derive(Clone, Copy)]
pub struct Product {
    rgb: Factors,
    alpha: Factors,
    scale: f32,
}

impl Product {
    /// Whether the result is the texel itself, given the previous colour if that is the same everywhere.
    #[inline(always)]
    pub fn shows_texel(&self, previous: Option<[f32; 4]>, opaque_texels: bool) -> bool {
        let [white, opaque] = previous.map_or([false; 2], |color| [color[..3] == [1.0; 3], color[3] == 1.0]);
        let rgb = self.rgb == Factors::Texel || (self.rgb == Factors::Both && white);
        let alpha = self.alpha == Factors::Texel || (opaque && (self.alpha == Factors::Both || opaque_texels));
        rgb && alpha && self.scale == 1.0
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, previous: [F32<S>; 4], texel: [F32<S>; 4]) -> [F32<S>; 4] {
        let mut rgb = match self.rgb {
            Factors::Both => each!(i in 3 => previous[i] * texel[i]),
            Factors::Texel => each!(i in 3 => texel[i]),
            Factors::Previous => each!(i in 3 => previous[i]),
        };
        // As floats, the comparison takes two branches for each component.
        if self.scale.to_bits() != 1.0_f32.to_bits() {
            rgb = each!(i in 3 => rgb[i] * self.scale);
        }
        let alpha = match self.alpha {
            Factors::Both => previous[3] * texel[3],
            Factors::Texel => texel[3],
            Factors::Previous => previous[3],
        };
        [rgb[0], rgb[1], rgb[2], alpha]
    }
}

/// What a function can read for one block.
pub struct Arguments<'a, S: Simd> {
    pub primary: [F32<S>; 4],
    pub previous: [F32<S>; 4],
    pub texels: &'a [Texels],
    /// Of the block in its batch.
    pub index: usize,
}

/// A unit's environment, with all that does not depend on the fragment worked out.
#[derive(Clone, Copy)]
pub struct TextureFunction<'a> {
    env: &'a TexEnv,
    /// A bit for each unit that has a texture.
    units: u8,
    clamps_constant: bool,
    /// The same function, if it is so simple.
    pub product: Option<Product>,
    /// Whether the result can leave 0 to 1. As in Mesa, float texels are not clamped until they have been combined.
    pub can_overflow: bool,
}

impl<'a> TextureFunction<'a> {
    /// `in_range` says that the unit's texels lie in 0 to 1.
    pub fn new(env: &'a TexEnv, units: u8, unit: usize, in_range: bool, clamps_constant: bool) -> Self {
        let is_first = units.trailing_zeros() as usize == unit;
        let factors = Factors::of(&env.rgb, unit, is_first, true).zip(Factors::of(&env.alpha, unit, is_first, false));
        let product =
            factors.filter(|_| env.alpha.scale == 1.0).map(|(rgb, alpha)| Product { rgb, alpha, scale: env.rgb.scale });
        let can_overflow = !in_range || product.is_none_or(|product| product.scale != 1.0);
        Self { env, units, clamps_constant, product, can_overflow }
    }

    /// An argument's colour, or its alpha in every component.
    #[inline(always)]
    fn read<S: Simd>(&self, argument: &CombineArgument, arguments: &Arguments<S>, alpha: bool) -> [F32<S>; 3] {
        let color = match argument.source {
            CombineSource::Constant if self.clamps_constant => each!(i in 4 => F32::splat(saturate(self.env.color[i]))),
            CombineSource::Constant => each!(i in 4 => F32::splat(self.env.color[i])),
            CombineSource::Primary => arguments.primary,
            CombineSource::Texture(unit) => {
                debug_assert!(self.units >> unit & 1 != 0, "a function names only units that have a texture");
                let order = (self.units & ((1 << unit) - 1)).count_ones() as usize;
                arguments.texels[order].color(arguments.index)
            }
            CombineSource::Previous => arguments.previous,
        };
        let values = if alpha || argument.alpha { [color[3]; 3] } else { each!(i in 3 => color[i]) };
        if argument.one_minus { each!(i in 3 => values[i].one_minus()) } else { values }
    }

    /// A combiner's result, before it is scaled.
    #[inline(always)]
    fn evaluate<S: Simd>(&self, combiner: &Combiner, arguments: &Arguments<S>, alpha: bool) -> [F32<S>; 3] {
        let a = self.read(&combiner.arguments[0], arguments, alpha);
        let b = if combiner.function == CombineFunction::Replace {
            a
        } else {
            self.read(&combiner.arguments[1], arguments, alpha)
        };
        match combiner.function {
            CombineFunction::Replace => a,
            CombineFunction::Modulate => each!(i in 3 => a[i] * b[i]),
            CombineFunction::Add => each!(i in 3 => a[i] + b[i]),
            CombineFunction::AddSigned => each!(i in 3 => a[i] + b[i] - 0.5),
            CombineFunction::Subtract => each!(i in 3 => a[i] - b[i]),
            CombineFunction::Interpolate => {
                let c = self.read(&combiner.arguments[2], arguments, alpha);
                each!(i in 3 => a[i] * c[i] + b[i] * c[i].one_minus())
            }
            CombineFunction::Dot3Rgb | CombineFunction::Dot3Rgba => {
                let [x, y, z] = each!(i in 3 => (a[i] - 0.5) * (b[i] - 0.5));
                [(x + y + z) * 4.0; 3]
            }
        }
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, arguments: &Arguments<S>) -> [F32<S>; 4] {
        let rgb = self.evaluate(&self.env.rgb, arguments, false);
        let replicates = self.env.rgb.function == CombineFunction::Dot3Rgba;
        let alpha = if replicates { rgb[0] } else { self.evaluate(&self.env.alpha, arguments, true)[0] };
        let [red, green, blue] = each!(i in 3 => rgb[i] * self.env.rgb.scale);
        [red, green, blue, alpha * self.env.alpha.scale]
    }
}

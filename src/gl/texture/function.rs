//! The texture function of an environment (3.8.13). The pipeline knows only combiners, so each classic mode is
//! written as the combiner that it equals for the texture's base format.

use super::environment::{Combine, EnvMode, Environment, Function, Operand};
use image::Channels;
use render::pipeline::{CombineArgument, CombineFunction, CombineSource, Combiner, TexEnv};

const PREVIOUS: CombineArgument = color_of(CombineSource::Previous);
const CONSTANT: CombineArgument = color_of(CombineSource::Constant);
const UNCHANGED: Combiner = combiner(CombineFunction::Replace, [PREVIOUS; 3]);

const fn color_of(source: CombineSource) -> CombineArgument {
    CombineArgument { source, alpha: false, one_minus: false }
}

const fn combiner(function: CombineFunction, arguments: [CombineArgument; 3]) -> Combiner {
    Combiner { function, arguments, scale: 1.0 }
}

impl Environment {
    /// The function of unit number `unit`, where `textured` has a bit for each unit with a texture.
    /// It is `None` if it names a unit without one, which disables it (3.8.15).
    pub fn function(&self, unit: u8, format: Channels, textured: u8) -> Option<TexEnv> {
        let (rgb, alpha) = match self.mode {
            EnvMode::Combine => self.combined(unit, textured)?,
            mode => classic(mode, color_of(CombineSource::Texture(unit)), format),
        };
        Some(TexEnv { rgb, alpha, color: self.color })
    }

    fn combined(&self, unit: u8, textured: u8) -> Option<(Combiner, Combiner)> {
        let rgb = self.rgb.combiner(unit, textured)?;
        let alpha = match self.rgb.function {
            Function::Dot3Rgba => Combiner { scale: self.alpha.scale, ..UNCHANGED },
            Function::UnscaledDot3Rgba => UNCHANGED,
            _ => self.alpha.combiner(unit, textured)?,
        };
        Some((rgb, alpha))
    }
}

/// Tables 3.22 and 3.23. Where they leave `DECAL` undefined, the fragment passes.
fn classic(mode: EnvMode, texture: CombineArgument, format: Channels) -> (Combiner, Combiner) {
    use Channels::{Alpha, Intensity, LuminanceAlpha, Red, Rg, Rgb, Rgba};
    let replace = combiner(CombineFunction::Replace, [texture, PREVIOUS, PREVIOUS]);
    let modulate = combiner(CombineFunction::Modulate, [texture, PREVIOUS, PREVIOUS]);
    let add = combiner(CombineFunction::Add, [texture, PREVIOUS, PREVIOUS]);
    let blend = combiner(CombineFunction::Interpolate, [CONSTANT, PREVIOUS, texture]);
    let decal = combiner(CombineFunction::Interpolate, [texture, PREVIOUS, CombineArgument { alpha: true, ..texture }]);

    let rgb = match (mode, format) {
        (_, Alpha) => UNCHANGED,
        (EnvMode::Replace, _) | (EnvMode::Decal, Red | Rg | Rgb) => replace,
        (EnvMode::Decal, Rgba) => decal,
        (EnvMode::Decal, _) => UNCHANGED,
        (EnvMode::Blend, _) => blend,
        (EnvMode::Add, _) => add,
        _ => modulate,
    };
    let alpha = match (mode, format) {
        (EnvMode::Decal, _) => UNCHANGED,
        (EnvMode::Replace, Alpha | LuminanceAlpha | Intensity | Rgba) => replace,
        (EnvMode::Blend, Intensity) => blend,
        (EnvMode::Add, Intensity) => add,
        (_, Alpha | LuminanceAlpha | Intensity | Rgba) => modulate,
        _ => UNCHANGED,
    };
    (rgb, alpha)
}

impl Combine {
    /// Tables 3.24 to 3.26.
    fn combiner(&self, unit: u8, textured: u8) -> Option<Combiner> {
        let (function, count, scale) = match self.function {
            Function::Replace => (CombineFunction::Replace, 1, self.scale),
            Function::Modulate => (CombineFunction::Modulate, 2, self.scale),
            Function::Add => (CombineFunction::Add, 2, self.scale),
            Function::AddSigned => (CombineFunction::AddSigned, 2, self.scale),
            Function::Interpolate => (CombineFunction::Interpolate, 3, self.scale),
            Function::Subtract => (CombineFunction::Subtract, 2, self.scale),
            Function::Dot3Rgb => (CombineFunction::Dot3Rgb, 2, self.scale),
            Function::Dot3Rgba => (CombineFunction::Dot3Rgba, 2, self.scale),
            Function::UnscaledDot3Rgb => (CombineFunction::Dot3Rgb, 2, 1.0),
            Function::UnscaledDot3Rgba => (CombineFunction::Dot3Rgba, 2, 1.0),
        };
        let mut arguments = [PREVIOUS; 3];
        for ((argument, source), operand) in arguments.iter_mut().zip(self.sources).zip(self.operands).take(count) {
            let source = source.unwrap_or(CombineSource::Texture(unit));
            if matches!(source, CombineSource::Texture(other) if textured >> other & 1 == 0) {
                return None;
            }
            let alpha = matches!(operand, Operand::Alpha | Operand::OneMinusAlpha);
            let one_minus = matches!(operand, Operand::OneMinusColor | Operand::OneMinusAlpha);
            *argument = CombineArgument { source, alpha, one_minus };
        }
        Some(Combiner { function, arguments, scale })
    }
}

//! Texture functions (3.8.13).

use super::batch::{Register, load, register, store};
use super::program::Program;
use crate::pipeline::{CombineArgument, CombineFunction, CombineSource, Combiner, TexEnv};
use crate::simd::{F32, Lanes, Simd, each, kernel};

/// An argument, with its source as a register, or `None` for the constant.
#[derive(Clone, Copy, PartialEq)]
struct Operand {
    register: Option<usize>,
    alpha: bool,
    one_minus: bool,
}

impl Operand {
    #[inline(always)]
    fn read<S: Simd, const N: usize>(
        &self,
        registers: &[Register],
        constant: &[Lanes; 4],
        index: usize,
    ) -> [F32<S>; N] {
        let color = self.register.map_or(constant, |register| &registers[register][index]);
        let mut values = [F32::load(&color[3]); N];
        each!(i in 3 => if i < N {
            if N == 3 && !self.alpha {
                values[i] = F32::load(&color[i]);
            }
            if self.one_minus {
                values[i] = values[i].one_minus();
            }
        });
        values
    }
}

struct Function {
    kind: CombineFunction,
    operands: [Operand; 3],
    scale: f32,
}

impl Function {
    fn new(combiner: &Combiner, units: u8, previous: usize) -> Self {
        let operand = |argument: &CombineArgument| Operand {
            register: match argument.source {
                CombineSource::Constant => None,
                CombineSource::Primary => Some(register::PRIMARY),
                CombineSource::Texture(unit) if units >> unit & 1 != 0 => {
                    Some(register::TEXELS + (units & ((1 << unit) - 1)).count_ones() as usize)
                }
                CombineSource::Texture(_) | CombineSource::Previous => Some(previous),
            },
            alpha: argument.alpha,
            one_minus: argument.one_minus,
        };
        Self { kind: combiner.function, operands: combiner.arguments.each_ref().map(operand), scale: combiner.scale }
    }

    /// The registers whose product this is, if it is no more than that. `colors` says that it is the colour function.
    fn factors(&self, colors: bool) -> Option<(usize, Option<usize>)> {
        let plain = |operand: Operand| operand.register.filter(|_| !(operand.one_minus || (colors && operand.alpha)));
        match self.kind {
            _ if self.scale != 1.0 => None,
            CombineFunction::Replace => Some((plain(self.operands[0])?, None)),
            CombineFunction::Modulate => Some((plain(self.operands[0])?, Some(plain(self.operands[1])?))),
            _ => None,
        }
    }

    /// Three components of colour, or one of alpha.
    #[inline(always)]
    fn evaluate<S: Simd, const N: usize>(
        &self,
        registers: &[Register],
        constant: &[Lanes; 4],
        index: usize,
    ) -> [F32<S>; N] {
        let mut a = self.operands[0].read::<S, N>(registers, constant, index);
        if self.kind != CombineFunction::Replace {
            let b = self.operands[1].read::<S, N>(registers, constant, index);
            macro_rules! componentwise {
                ($i:ident => $value:expr) => {{ each!($i in 3 => if $i < N { a[$i] = $value }); }};
            }
            match self.kind {
                CombineFunction::Replace | CombineFunction::Modulate => componentwise!(i => a[i] * b[i]),
                CombineFunction::Add => componentwise!(i => a[i] + b[i]),
                CombineFunction::AddSigned => componentwise!(i => a[i] + b[i] - 0.5),
                CombineFunction::Subtract => componentwise!(i => a[i] - b[i]),
                CombineFunction::Interpolate => {
                    let c = self.operands[2].read::<S, N>(registers, constant, index);
                    componentwise!(i => a[i] * c[i] + b[i] * c[i].one_minus());
                }
                CombineFunction::Dot3Rgb | CombineFunction::Dot3Rgba => {
                    componentwise!(i => (a[i] - 0.5) * (b[i] - 0.5));
                    a = [(a[0] + a[1 % N] + a[2 % N]) * 4.0; N];
                }
            }
        }
        each!(i in 3 => if i < N { a[i] = a[i] * self.scale });
        a
    }
}

/// Applies one unit's function to the first `count` blocks, and returns the register of the result.
pub fn apply<S: Simd>(
    env: &TexEnv,
    program: &Program,
    previous: usize,
    registers: &mut [Register],
    count: usize,
) -> usize {
    let [rgb, alpha] =
        [&env.rgb, &env.alpha].map(|combiner| Function::new(combiner, program.command.layout.units, previous));
    match (rgb.factors(true), alpha.factors(false)) {
        (Some((color, None)), Some((alpha, None))) if color == alpha => return color,
        (Some((first, Some(second))), Some((alpha, alpha_factor))) => kernel!(S, {
            #[expect(clippy::needless_range_loop, reason = "the index is into several registers")]
            for index in 0..count {
                let (a, b) = (load::<S>(&registers[first][index]), load::<S>(&registers[second][index]));
                let mut opacity = F32::load(&registers[alpha][index][3]);
                if let Some(factor) = alpha_factor {
                    opacity = opacity * F32::load(&registers[factor][index][3]);
                }
                registers[register::COMBINED][index] = store([a[0] * b[0], a[1] * b[1], a[2] * b[2], opacity]);
            }
        }),
        _ => kernel!(S, {
            let constant = store(each!(i in 4 => F32::<S>::splat(program.constant(env.color[i]))));
            for index in 0..count {
                let [red, green, blue] = rgb.evaluate::<S, 3>(registers, &constant, index);
                let [opacity] = if rgb.kind == CombineFunction::Dot3Rgba {
                    [red]
                } else {
                    alpha.evaluate(registers, &constant, index)
                };
                let color = [red, green, blue, opacity];
                registers[register::COMBINED][index] =
                    store(if program.state.clamp_color { each!(i in 4 => color[i].saturate()) } else { color });
            }
        }),
    }
    register::COMBINED
}

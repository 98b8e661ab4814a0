//! The steps that compute on whole registers. They skip vectors without an active lane, and compute all other lanes.

use std::marker::PhantomData;

use ir::{Axis, MAX_OPERANDS, Op, Operation, OperationVisitor, Word};
use simd::{LANES, Mask, Simd, kernel};

use super::Register;
use super::mask::{LaneMask, VectorSet};
use super::registers::{RegisterCells, SharedRegisters};
use super::tape::Operand;
use super::word::Vector;

/// Where the vectors of an operand come from.
pub(super) trait Source<S: Simd>: Copy {
    fn vector(self, number: usize) -> Vector<S>;
}

impl<S: Simd> Source<S> for &RegisterCells {
    #[inline(always)]
    fn vector(self, number: usize) -> Vector<S> {
        Vector::load(&self[number])
    }
}

impl<S: Simd> Source<S> for Vector<S> {
    #[inline(always)]
    fn vector(self, _: usize) -> Vector<S> {
        self
    }
}

/// Either source, at the cost of a branch for each vector.
#[derive(Clone, Copy)]
pub(super) enum AnySource<'a> {
    Register(&'a RegisterCells),
    Scalar(u32),
}

impl<'a> AnySource<'a> {
    #[inline(always)]
    pub fn new(registers: SharedRegisters<'a>, operand: Operand) -> Self {
        match operand {
            Operand::Register(register) => Self::Register(registers.get(register)),
            Operand::Scalar(scalar) => Self::Scalar(registers.scalars[scalar.number()]),
        }
    }
}

impl<S: Simd> Source<S> for AnySource<'_> {
    #[inline(always)]
    fn vector(self, number: usize) -> Vector<S> {
        match self {
            Self::Register(cells) => cells.vector(number),
            Self::Scalar(word) => Vector::splat(word),
        }
    }
}

/// Compiles `$body` once for each way in which the operands can be registers and scalars, so that its loop has no
/// branches and keeps the scalars in the CPU's registers.
macro_rules! with_sources {
    ($registers:expr, [] => $body:expr) => { $body };
    ($registers:expr, [$name:ident = $operand:expr $(, $names:ident = $operands:expr)*] => $body:expr) => {
        match AnySource::new($registers, $operand) {
            AnySource::Register($name) => with_sources!($registers, [$($names = $operands),*] => $body),
            AnySource::Scalar(word) => {
                let $name = Vector::<S>::splat(word);
                with_sources!($registers, [$($names = $operands),*] => $body)
            }
        }
    };
}

#[inline(always)]
pub(super) fn compute<S: Simd>(
    op: Op,
    target: Register,
    operands: &[Operand; MAX_OPERANDS],
    registers: &SharedRegisters<'_>,
    vectors: VectorSet,
) {
    op.visit(Compute::<S> { target, operands, registers, vectors, level: PhantomData });
}

struct Compute<'a, S> {
    target: Register,
    operands: &'a [Operand; MAX_OPERANDS],
    registers: &'a SharedRegisters<'a>,
    vectors: VectorSet,
    level: PhantomData<S>,
}

impl<S: Simd> OperationVisitor for Compute<'_, S> {
    type Output = ();

    #[inline(always)]
    fn visit<O: Operation>(self) {
        S::enter(
            #[inline(always)]
            move || self.run::<O>(),
        );
    }
}

impl<S: Simd> Compute<'_, S> {
    #[inline(always)]
    fn run<O: Operation>(self) {
        let registers = *self.registers;
        let target = registers.get(self.target);
        let vectors = self.vectors;
        let [first, second, third, fourth] = *self.operands;
        if O::IS_LONG {
            let [a, b, c, d] = simd::each!(i in 4 => AnySource::new(registers, self.operands[i.min(O::OPERANDS - 1)]));
            return apply::<S, O>(target, vectors, (a, b, c, d));
        }
        match O::OPERANDS {
            1 => with_sources!(registers, [a = first] => apply::<S, O>(target, vectors, (a, a, a, a))),
            2 => with_sources!(registers, [a = first, b = second] => apply::<S, O>(target, vectors, (a, b, a, a))),
            3 => with_sources!(registers, [a = first, b = second, c = third] => {
                apply::<S, O>(target, vectors, (a, b, c, a))
            }),
            _ => with_sources!(registers, [a = first, b = second, c = third, d = fourth] => {
                apply::<S, O>(target, vectors, (a, b, c, d))
            }),
        }
    }
}

#[inline(always)]
fn apply<S: Simd, O: Operation>(
    target: &RegisterCells,
    vectors: VectorSet,
    (a, b, c, d): (impl Source<S>, impl Source<S>, impl Source<S>, impl Source<S>),
) {
    for number in vectors {
        O::evaluate([a.vector(number), b.vector(number), c.vector(number), d.vector(number)]).store(&target[number]);
    }
}

pub(super) fn copy<S: Simd>(target: &RegisterCells, source: AnySource<'_>, vectors: VectorSet) {
    kernel!(S, {
        for number in vectors {
            Source::<S>::vector(source, number).store(&target[number]);
        }
    });
}

/// Copies the active lanes alone.
pub(super) fn assign<S: Simd>(target: &RegisterCells, source: AnySource<'_>, active: LaneMask, vectors: VectorSet) {
    let masks = active.as_vectors();
    kernel!(S, {
        for number in vectors {
            let new: Vector<S> = source.vector(number);
            let old: Vector<S> = target.vector(number);
            Vector(Mask::from_bits(masks[number]).select(new.0, old.0)).store(&target[number]);
        }
    });
}

/// The lanes of these vectors in which a `Bool` is true.
#[inline(always)]
pub(super) fn true_lanes<S: Simd>(condition: AnySource<'_>, vectors: VectorSet) -> LaneMask {
    let cells = match condition {
        AnySource::Register(cells) => cells,
        AnySource::Scalar(0) => return LaneMask::NONE,
        AnySource::Scalar(_) => return !LaneMask::NONE,
    };
    kernel!(S, {
        let mut lanes = 0;
        for number in vectors {
            lanes |= u128::from(Vector::<S>::load(&cells[number]).0.sign_bits()) << (number * LANES);
        }
        LaneMask(lanes)
    })
}

/// The lanes of a quad are its lower row from left to right, and then its upper row.
pub(super) fn derivative<S: Simd>(axis: Axis, target: &RegisterCells, source: &RegisterCells, vectors: VectorSet) {
    const UPPER_ROWS: u16 = 0xCCCC;
    const RIGHT_COLUMNS: u16 = 0xAAAA;
    kernel!(S, {
        for number in vectors {
            let values = Vector::<S>::load(&source[number]).0.as_float();
            let [lower_left, lower_right, upper_left, upper_right] = simd::each!(lane in 4 => values.spread(lane));
            let difference = match axis {
                Axis::X => Mask::from_bits(UPPER_ROWS).select(upper_right - upper_left, lower_right - lower_left),
                Axis::Y => Mask::from_bits(RIGHT_COLUMNS).select(upper_right - lower_right, upper_left - lower_left),
            };
            Vector(difference.bits()).store(&target[number]);
        }
    });
}

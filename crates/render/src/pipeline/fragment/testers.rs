//! The depth test and the stencil test on one vector of samples, in forms that need no branch (4.1.5, 4.1.6).

use crate::pipeline::state::{DepthTest, StencilFace, StencilOp};
use crate::sampler::Compare;
use simd::{F32, I32, Lanes, Mask, Simd};

/// Any test as one comparison: whether the left side less the right lies in a range. Both are less than 2³⁰.
#[derive(Clone, Copy)]
struct Comparison {
    /// The range wraps around. Both numbers have `i32::MIN` added, which lets a signed comparison stand for an unsigned.
    start: i32,
    length: i32,
}

impl Comparison {
    fn new(compare: Compare) -> Self {
        const MOST: i32 = 1 << 30;
        let (start, end) = match compare {
            Compare::Never => (0, 0),
            Compare::Less => (-MOST, 0),
            Compare::Equal => (0, 1),
            Compare::LessEqual => (-MOST, 1),
            Compare::Greater => (1, MOST),
            Compare::NotEqual => (1, 0),
            Compare::GreaterEqual => (0, MOST),
            Compare::Always => (-MOST, MOST),
        };
        Self { start: start ^ i32::MIN, length: end.wrapping_sub(start) ^ i32::MIN }
    }

    #[inline(always)]
    fn test<S: Simd>(self, left: I32<S>, right: I32<S>) -> Mask<S> {
        (left - (right + self.start)).lt(self.length)
    }
}

pub struct DepthTester<S: Simd> {
    comparison: Comparison,
    write: bool,
    range: [F32<S>; 2],
    scale: Option<f32>,
}

impl<S: Simd> DepthTester<S> {
    /// Depths are clamped to `range`. `scale` is the stored word of depth 1, unless depth is a float.
    #[inline(always)]
    pub fn new(test: DepthTest, range: [f32; 2], scale: Option<f32>) -> Self {
        let range = [F32::splat(range[0]), F32::splat(range[1])];
        Self { comparison: Comparison::new(test.compare), write: test.write, range, scale }
    }

    /// Returns the live lanes that pass.
    #[inline(always)]
    pub fn test(&self, z: F32<S>, live: Mask<S>, stored: &mut Lanes) -> Mask<S> {
        let z = z.clamp(self.range[0], self.range[1]);
        let new = match self.scale {
            Some(scale) => (z * scale).round_to_int(),
            // Floats from 0 to 1 are in the order of their bits.
            None => z.bits(),
        };
        let old = I32::load(stored);
        // Two selections are quicker than one by both masks, which AVX-512 would join in a general register.
        let new = live.select(new, old);
        let passed = self.comparison.test(new, old);
        if self.write {
            *stored = passed.select(new, old).lanes();
        }
        live & passed
    }
}

pub struct StencilTester {
    comparison: Comparison,
    reference: i32,
    value_mask: i32,
    write_mask: i32,
    /// For a failed stencil test, a failed depth test and a pass: a factor for the old value in the low half, and a
    /// term in the high one.
    operations: [i32; 3],
}

impl StencilTester {
    /// Added to a result that wraps around, to tell it from one that saturates.
    const WRAPS: i32 = 1024;

    pub fn new(face: &StencilFace) -> Self {
        let reference = i32::from(face.reference);
        let value_mask = i32::from(face.value_mask);
        let operations = [face.fail, face.depth_fail, face.pass].map(|operation| {
            let (factor, term) = match operation {
                StencilOp::Keep => (1, 0),
                StencilOp::Zero => (0, 0),
                StencilOp::Replace => (0, reference),
                StencilOp::Increment => (1, 1),
                StencilOp::Decrement => (1, -1),
                StencilOp::Invert => (-1, 255),
                StencilOp::IncrementWrap => (1, Self::WRAPS + 1),
                StencilOp::DecrementWrap => (1, Self::WRAPS - 1),
            };
            factor & 0xFFFF | term << 16
        });
        Self {
            comparison: Comparison::new(face.compare),
            reference: reference & value_mask,
            value_mask,
            write_mask: face.write_mask.into(),
            operations,
        }
    }

    #[inline(always)]
    pub fn test<S: Simd>(&self, stored: I32<S>) -> Mask<S> {
        self.comparison.test(I32::splat(self.reference), stored & self.value_mask)
    }

    /// The new values. `reached` has the lanes that passed the stencil test, and `passed` those that passed both.
    #[inline(always)]
    pub fn updated<S: Simd>(&self, old: I32<S>, reached: Mask<S>, passed: Mask<S>) -> I32<S> {
        let [fail, depth_fail, pass] = self.operations;
        let operation = passed.select(I32::splat(pass), reached.select(I32::splat(depth_fail), fail));
        // The old value times the factor, plus one times the term.
        let new = (old | (1 << 16)).dot_halves(operation);
        // The write mask has eight bits, and so does the wrapping.
        let new = new.gt(Self::WRAPS / 2).select(new, new.clamp(0, 255));
        old ^ ((old ^ new) & self.write_mask)
    }
}

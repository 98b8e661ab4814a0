//! Sets of the lanes of a register, and of its vectors.

use std::ops::{BitAnd, BitOr, Not};

use bytemuck::{Pod, Zeroable};
use simd::LANES;

use super::VECTORS;

/// A bit for each lane of a register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct LaneMask(pub u128);

const _: () = assert!(VECTORS * LANES == u128::BITS as usize && cfg!(target_endian = "little"));

impl LaneMask {
    pub const NONE: Self = Self(0);

    /// From a mask for each vector. Missing vectors have no lanes.
    #[inline(always)]
    pub fn from_vectors(masks: &[u16]) -> Self {
        match masks.try_into() {
            Ok(all) => Self::from_all_vectors(all),
            Err(_) => Self(masks.iter().rev().fold(0, |bits, &mask| bits << LANES | u128::from(mask))),
        }
    }

    #[inline(always)]
    pub fn from_all_vectors(masks: [u16; VECTORS]) -> Self {
        Self(bytemuck::cast(masks))
    }

    #[inline(always)]
    pub fn as_vectors(&self) -> &[u16; VECTORS] {
        bytemuck::cast_ref(&self.0)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// All lanes of the quads that have one here.
    #[inline(always)]
    pub fn whole_quads(self) -> Self {
        const FIRST_OF_EACH_QUAD: u128 = u128::MAX / 0xF;
        let pairs = self.0 | self.0 >> 1;
        let firsts = (pairs | pairs >> 2) & FIRST_OF_EACH_QUAD;
        Self(firsts * 0xF)
    }

    /// The vectors that have a lane here.
    #[inline(always)]
    pub fn vectors(self) -> VectorSet {
        const TOP_BITS: u64 = 0x8000_8000_8000_8000;
        /// The product has those four bits side by side at its top.
        const GATHER: u64 = 1 | 1 << 15 | 1 << 30 | 1 << 45;
        let of_half = |masks: u64| {
            // Any lower bit of a mask carries into its top bit.
            let tops = (((masks & !TOP_BITS) + !TOP_BITS) | masks) & TOP_BITS;
            (tops.wrapping_mul(GATHER) >> 60) as u8
        };
        VectorSet(of_half(self.0 as u64) | of_half((self.0 >> 64) as u64) << 4)
    }
}

impl BitAnd for LaneMask {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for LaneMask {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for LaneMask {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// A bit for each vector of a register. It iterates over their numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct VectorSet(u8);

impl VectorSet {
    #[inline(always)]
    pub fn bits(self) -> u8 {
        self.0
    }
}

impl Iterator for VectorSet {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let vector = std::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(vector as usize)
    }
}

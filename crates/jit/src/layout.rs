//! What a routine and its caller agree on: how much one call does, and where things are in memory.

use simd::{LANES, Lanes, Level};

/// The vectors of one register of the file.
pub const VECTORS: usize = 8;
/// The most conditions whose lanes one routine reports.
pub const MAX_TESTS: usize = 4;

/// For each vector of a register, a bit for each lane.
pub type Masks = [u16; VECTORS];

pub(crate) const REGISTER_BYTES: usize = size_of::<[Lanes; VECTORS]>();

/// A *part* is what one register of the CPU holds of a vector. A call works on at most this many.
pub(crate) const MAX_PARTS: usize = 4;

/// The scratch space starts with these vectors, and the values that are spilled follow.
///
/// Word `v` of this one has the active lanes of the call's vector `v`.
pub(crate) const ACTIVE_VECTOR: usize = 0;
/// This word of that vector counts down the rounds of a routine that repeats.
pub(crate) const ROUNDS_WORD: usize = MAX_PARTS;
/// Word `MAX_PARTS * t + p` of this one gets the lanes of the call's part `p` that pass test `t`.
pub(crate) const TESTS_VECTOR: usize = 1;
pub(crate) const FIRST_SPILL_VECTOR: usize = 2;

const _: () = assert!(MAX_TESTS * MAX_PARTS <= LANES);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    Avx2,
    Avx512,
}

impl InstructionSet {
    /// Whether this CPU can run its code.
    pub fn is_supported(self) -> bool {
        let level = match self {
            Self::Avx2 => Level::Avx2,
            Self::Avx512 => Level::Avx512,
        };
        #[cfg(target_arch = "x86_64")]
        let can_fuse = std::arch::is_x86_feature_detected!("fma");
        #[cfg(not(target_arch = "x86_64"))]
        let can_fuse = false;
        cfg!(unix) && can_fuse && level.supported() == level
    }

    pub(crate) const fn cpu_registers(self) -> usize {
        match self {
            Self::Avx2 => 16,
            Self::Avx512 => 32,
        }
    }

    pub(crate) const fn parts_in_vector(self) -> usize {
        match self {
            Self::Avx2 => 2,
            Self::Avx512 => 1,
        }
    }

    pub(crate) const fn part_bytes(self) -> usize {
        size_of::<Lanes>() / self.parts_in_vector()
    }

    /// The vectors that a routine's wide body takes at once. Its narrow body takes those that are left, one by one.
    pub(crate) const fn wide_vectors(self) -> usize {
        MAX_PARTS / self.parts_in_vector()
    }
}

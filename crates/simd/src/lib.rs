//! Exact vector operations on 16 lanes, and the run-time choice of instruction set.
//!
//! A *kernel* is a function that is written once, generic over [`Simd`], and compiled for each [`Level`].
//!
//! # Invariants
//!
//! - A kernel gives the same bits on every level: there is no approximate reciprocal, no fused multiply-add and no
//!   conversion whose overflow differs. The one exception is which of two NaN operands an arithmetic result repeats, so
//!   whatever can show a NaN's bits goes through [`F32::with_one_nan`].
//! - Every `pub` function is safe for any argument. Only [`Level::run`] can name a level's type, and it checks the CPU.
//!
//! Start reading at `vector.rs` for the types that kernels use, and at `backend.rs` for what a level provides.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(all(target_arch = "x86_64", not(only_avx2)))]
mod avx512;
mod backend;
mod gather;
mod math;
mod on_demand;
#[cfg(any(test, not(only_avx2)))]
mod portable;
mod register;
mod shuffle;
#[cfg(all(target_arch = "x86_64", any(test, not(only_avx2))))]
mod sse2;
#[cfg(test)]
mod tests;
mod vector;

pub use backend::{Backend as Simd, Quad};
pub use gather::{AddressList, AddressSlot, Addresses, Gather, IndexList, SpacedList, Table, records_at};
pub use math::saturate;
pub use on_demand::{BandSource, OnDemand, OnDemandTables, Progress};
pub use register::in_register;
pub use shuffle::{Byte, Shuffle};
pub use vector::{F32, I32, LANES, Lanes, Mask, SetBits};

/// Byte shuffles that fill each word with its low byte, and with its low half.
#[cfg(target_arch = "x86_64")]
const LOW_BYTES: Quad = [0, 0x0404_0404, 0x0808_0808, 0x0C0C_0C0C];
#[cfg(target_arch = "x86_64")]
const LOW_HALVES: Quad = [0x0100_0100, 0x0504_0504, 0x0908_0908, 0x0D0C_0D0C];
/// The byte shuffle that transposes four words.
#[cfg(target_arch = "x86_64")]
const TRANSPOSED_BYTES: Quad = [0x0C08_0400, 0x0D09_0501, 0x0E0A_0602, 0x0F0B_0703];
const LANE_BITS: [u32; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];

/// Work that is generic over the level, for [`Level::run`].
pub trait Kernel {
    type Output;

    /// Must be `#[inline(always)]` if it computes with vectors itself; see [`Simd::enter`].
    fn run<S: Simd>(self) -> Self::Output;
}

/// `S::enter` around a block.
#[macro_export]
macro_rules! kernel {
    ($simd:ty, $body:expr) => {
        <$simd>::enter(
            #[inline(always)]
            || $body,
        )
    };
}

/// An instruction set, from the least to the most capable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Portable,
    Avx2,
    Avx512,
}

impl Level {
    pub const ALL: [Level; 3] = [Level::Portable, Level::Avx2, Level::Avx512];

    /// The best level that this CPU has, up to `self`.
    pub fn supported(self) -> Level {
        #[cfg(target_arch = "x86_64")]
        {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") && has!("lzcnt") && has!("f16c");
            if avx2 && cfg!(only_avx2) {
                return Level::Avx2;
            } else if avx2 && has!("avx512f") && has!("avx512bw") && has!("avx512dq") && has!("avx512vl") {
                return self;
            } else if avx2 {
                return self.min(Level::Avx2);
            }
        }
        Level::Portable
    }

    /// The levels that can run here, for a test that compares them. It says on standard error which those are and which
    /// it must skip, past the test harness's capture, since a skipped level would otherwise pass unseen.
    pub fn to_compare(test: &str) -> Vec<Level> {
        let (ran, skipped): (Vec<_>, Vec<_>) = Level::ALL.into_iter().partition(|level| level.supported() == *level);
        let names = |levels: &[Level]| levels.iter().map(|level| level.name()).collect::<Vec<_>>().join(", ");
        let skipped = if skipped.is_empty() { "none".into() } else { names(&skipped) };
        let line = format!("{test}: SIMD levels run: {}; skipped: {skipped}\n", names(&ran));
        // A closed stream must not fail the test.
        let _ = std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes());
        ran
    }

    /// Runs the kernel on this level, or on the best below it that the CPU has.
    #[inline]
    pub fn run<K: Kernel>(self, work: K) -> K::Output {
        match self.supported() {
            #[cfg(all(target_arch = "x86_64", not(only_avx2)))]
            Level::Avx512 => kernel!(avx512::Avx512, work.run::<avx512::Avx512>()),
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 => kernel!(avx2::Avx2, work.run::<avx2::Avx2>()),
            #[cfg(only_avx2)]
            _ => panic!("this build has kernels for AVX2 alone"),
            #[cfg(all(target_arch = "x86_64", not(only_avx2)))]
            _ => kernel!(sse2::Sse2, work.run::<sse2::Sse2>()),
            #[cfg(not(target_arch = "x86_64"))]
            _ => kernel!(portable::Portable, work.run::<portable::Portable>()),
        }
    }

    /// Compiles plain loops for this level. The closure must be `#[inline(always)]`.
    #[inline]
    pub fn vectorize<R>(self, work: impl FnOnce() -> R) -> R {
        struct Plain<F>(F);
        impl<R, F: FnOnce() -> R> Kernel for Plain<F> {
            type Output = R;
            #[inline(always)]
            fn run<S: Simd>(self) -> R {
                self.0()
            }
        }
        self.run(Plain(work))
    }

    pub const fn name(self) -> &'static str {
        match self {
            Level::Portable => "portable",
            Level::Avx2 => "avx2",
            Level::Avx512 => "avx512",
        }
    }
}

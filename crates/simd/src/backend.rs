//! What an instruction set must provide. Every operation gives the same bits on every level, as the crate's head says.

/// Four words: a 2x2 quad of pixels, or the components of one vertex attribute or texel.
pub type Quad = [u32; 4];

/// The operations on a register of 16 words.
///
/// The implementing types cannot be named outside `simd`, and are handed to generic code only on a CPU that has their
/// instructions. That is why these functions are safe.
pub trait Backend: Copy + 'static {
    type Words: Copy + bytemuck::Pod;
    type Mask: Copy;

    /// Whether few CPUs run this level, so that a general kernel should stand in for those of less common cases.
    const SPARES_CODE: bool = false;
    /// Whether [`Self::to_half`] and [`Self::from_half`] are instructions.
    const CONVERTS_HALVES: bool = false;

    /// Calls `work` in a function of its own that is compiled for this level. The closure must be `#[inline(always)]`,
    /// and so must all that it calls with vectors: anything else is compiled for the baseline.
    fn enter<R>(work: impl FnOnce() -> R) -> R;

    fn splat(word: u32) -> Self::Words;
    /// Each word across one quad.
    fn splat_quads(words: Quad) -> Self::Words;
    fn from_quads(quads: [Quad; 4]) -> Self::Words;
    /// Each quad filled with its own lane number `lane`.
    fn spread(a: Self::Words, lane: usize) -> Self::Words;
    /// The word of `table` that the low four bits of each index name.
    fn look_up(table: Self::Words, indices: Self::Words) -> Self::Words;
    /// The word of the same quad of `table` that the low two bits of each index name.
    fn look_up_in_quad(table: Self::Words, indices: Self::Words) -> Self::Words;
    /// The byte of the same quad of `table` that the low four bits of each byte of `places` name, or zero where that
    /// byte's highest bit is set.
    fn shuffle_bytes(table: Self::Words, places: Self::Words) -> Self::Words;
    /// Transposes the 4x4 words that the four registers hold at each quad.
    fn transpose(rows: [Self::Words; 4]) -> [Self::Words; 4];
    /// Transposes the 4x4 quads that the four registers hold.
    fn transpose_quads(rows: [Self::Words; 4]) -> [Self::Words; 4];
    /// Swaps the middle two of every four pairs of words, which turns rows of a 4x4 block into quads, and back.
    fn swap_middle_pairs(a: Self::Words) -> Self::Words;
    /// Each word filled with its low byte.
    fn repeat_low_byte(a: Self::Words) -> Self::Words;
    /// Each word filled with its low half.
    fn repeat_low_half(a: Self::Words) -> Self::Words;

    /// The four integers of each lane as the bytes of a word, each saturated to 0 to 255.
    fn pack_bytes(parts: [Self::Words; 4]) -> Self::Words;

    fn and(a: Self::Words, b: Self::Words) -> Self::Words;
    fn or(a: Self::Words, b: Self::Words) -> Self::Words;
    fn xor(a: Self::Words, b: Self::Words) -> Self::Words;
    fn add(a: Self::Words, b: Self::Words) -> Self::Words;
    fn sub(a: Self::Words, b: Self::Words) -> Self::Words;
    fn mul(a: Self::Words, b: Self::Words) -> Self::Words;
    fn min(a: Self::Words, b: Self::Words) -> Self::Words;
    fn max(a: Self::Words, b: Self::Words) -> Self::Words;
    fn min_unsigned(a: Self::Words, b: Self::Words) -> Self::Words;
    #[inline(always)]
    fn max_unsigned(a: Self::Words, b: Self::Words) -> Self::Words {
        Self::xor(Self::xor(a, b), Self::min_unsigned(a, b))
    }
    /// Counts above 31 give zero.
    fn shl(a: Self::Words, counts: Self::Words) -> Self::Words;
    fn shr(a: Self::Words, counts: Self::Words) -> Self::Words;
    /// Counts above 31 give the sign.
    fn sar(a: Self::Words, counts: Self::Words) -> Self::Words;

    /// [`Self::shl`] with one count for all lanes.
    #[inline(always)]
    fn shl_all(a: Self::Words, count: u32) -> Self::Words {
        Self::shl(a, Self::splat(count))
    }

    #[inline(always)]
    fn shr_all(a: Self::Words, count: u32) -> Self::Words {
        Self::shr(a, Self::splat(count))
    }

    #[inline(always)]
    fn sar_all(a: Self::Words, count: u32) -> Self::Words {
        Self::sar(a, Self::splat(count))
    }

    fn add_halves(a: Self::Words, b: Self::Words) -> Self::Words;
    fn sub_halves(a: Self::Words, b: Self::Words) -> Self::Words;
    fn mul_halves(a: Self::Words, b: Self::Words) -> Self::Words;
    fn mul_high_halves(a: Self::Words, b: Self::Words) -> Self::Words;
    /// `(a * b + 2¹⁴) >> 15` on signed halves.
    fn mul_q15(a: Self::Words, b: Self::Words) -> Self::Words;
    /// For each half, the saturated sum of two unsigned bytes of `a` times two signed bytes of `b`.
    fn dot_bytes(a: Self::Words, b: Self::Words) -> Self::Words;
    /// For each word, the two signed halves of `a` times those of `b`, added.
    fn dot_halves(a: Self::Words, b: Self::Words) -> Self::Words;
    fn max_bytes(a: Self::Words, b: Self::Words) -> Self::Words;
    fn add_bytes_saturating(a: Self::Words, b: Self::Words) -> Self::Words;

    fn float_add(a: Self::Words, b: Self::Words) -> Self::Words;
    fn float_sub(a: Self::Words, b: Self::Words) -> Self::Words;
    fn float_mul(a: Self::Words, b: Self::Words) -> Self::Words;
    fn float_div(a: Self::Words, b: Self::Words) -> Self::Words;
    /// `if a < b { a } else { b }`.
    fn float_min(a: Self::Words, b: Self::Words) -> Self::Words;
    /// `if a > b { a } else { b }`.
    fn float_max(a: Self::Words, b: Self::Words) -> Self::Words;
    fn sqrt(a: Self::Words) -> Self::Words;
    fn floor(a: Self::Words) -> Self::Words;
    fn to_float(a: Self::Words) -> Self::Words;
    /// To the nearest integer, ties to even; `i32::MIN` for NaN and out of range.
    fn round_to_int(a: Self::Words) -> Self::Words;
    /// The half-precision number in the low half of each word. A NaN becomes quiet, and keeps its other bits.
    fn from_half(a: Self::Words) -> Self::Words;
    /// [`Self::from_half`] of the low halves and of the high ones.
    #[inline(always)]
    fn from_halves(a: Self::Words) -> [Self::Words; 2] {
        [Self::from_half(a), Self::from_half(Self::shr_all(a, 16))]
    }
    /// The nearest half-precision number, ties to even, in the low half. A NaN becomes quiet, and keeps its high bits.
    fn to_half(a: Self::Words) -> Self::Words;

    fn equal(a: Self::Words, b: Self::Words) -> Self::Mask;
    fn greater(a: Self::Words, b: Self::Words) -> Self::Mask;
    fn float_equal(a: Self::Words, b: Self::Words) -> Self::Mask;
    fn float_less(a: Self::Words, b: Self::Words) -> Self::Mask;
    fn float_less_equal(a: Self::Words, b: Self::Words) -> Self::Mask;
    fn sign_bits(a: Self::Words) -> u16;
    fn mask_and(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn mask_or(a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn mask_not(a: Self::Mask) -> Self::Mask;
    fn mask_to_bits(a: Self::Mask) -> u16;
    #[inline(always)]
    fn mask_any(a: Self::Mask) -> bool {
        Self::mask_to_bits(a) != 0
    }
    fn mask_from_bits(bits: u16) -> Self::Mask;
    fn select(mask: Self::Mask, set: Self::Words, clear: Self::Words) -> Self::Words;

    /// From pairs of words for lanes 0 and 1 of each quad, and for lanes 2 and 3: the first words and the second.
    fn unzip(low: Self::Words, high: Self::Words) -> [Self::Words; 2];
    fn from_pairs(pairs: [u64; 8]) -> Self::Words;
    /// Builds a register from the word of each lane, which come one by one.
    fn from_words(word: impl Fn(usize) -> u32) -> Self::Words;
}

/// Defines lane-wise operations of a backend from `name => implementation` rows, through the macro `$apply`.
#[cfg(target_arch = "x86_64")]
macro_rules! operations {
    ($apply:ident $arguments:tt -> $output:ty; $($name:ident => $how:expr,)*) => {
        $(operations!(@one $apply $arguments $output, $name, $how);)*
    };
    (@one $apply:ident ($($argument:ident: $type:ty),*) $output:ty, $name:ident, $how:expr) => {
        #[inline(always)]
        fn $name($($argument: $type),*) -> $output {
            $apply!($how, $($argument),*)
        }
    };
}
#[cfg(target_arch = "x86_64")]
pub(super) use operations;

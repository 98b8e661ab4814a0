//! The portable level on x86-64: four 128-bit registers, with only the instructions that every such CPU has.
//!
//! Left to vectorise plain arrays for SSE2, the compiler takes minutes and makes kernels of four times the size of those
//! for AVX2. So what SSE2 has an instruction for is spelled out here, and all else is a call to its definition.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::backend::{Backend, Quad, operations};
use super::each;
use super::portable::Portable;

#[derive(Clone, Copy)]
pub struct Sse2;

type Four = [__m128i; 4];

/// Runs intrinsics of this level.
macro_rules! sse2 {
    ($code:expr) => {
        // SAFETY: every x86-64 has SSE2, and no instruction here touches memory.
        unsafe { $code }
    };
}

macro_rules! int {
    ($how:expr, $($argument:ident),*) => { sse2!(each!(i in 4 => $how($($argument[i]),*))) };
}

macro_rules! float {
    ($how:expr, $($argument:ident),*) => {
        sse2!(each!(i in 4 => _mm_castps_si128($how($(_mm_castsi128_ps($argument[i])),*))))
    };
}

/// Defines operations as calls to those of [`Portable`], each of which is compiled once.
macro_rules! calls {
    ($($name:ident($($argument:ident),*),)*) => {$(
        #[inline(never)]
        fn $name($($argument: Four),*) -> Four {
            cast(Portable::$name($(cast($argument)),*))
        }
    )*};
}

macro_rules! shifts {
    ($($name:ident => $how:ident,)*) => {$(
        #[inline(always)]
        fn $name(a: Four, count: u32) -> Four {
            let count = [sse2!(_mm_cvtsi32_si128(count as i32)); 4];
            int!($how, a, count)
        }
    )*};
}

impl Backend for Sse2 {
    type Words = Four;
    type Mask = Four;

    const SPARES_CODE: bool = true;

    #[inline(never)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    operations! { int(a: Four, b: Four) -> Four;
        and => _mm_and_si128,
        or => _mm_or_si128,
        xor => _mm_xor_si128,
        add => _mm_add_epi32,
        sub => _mm_sub_epi32,
        add_halves => _mm_add_epi16,
        sub_halves => _mm_sub_epi16,
        mul_halves => _mm_mullo_epi16,
        mul_high_halves => _mm_mulhi_epu16,
        dot_halves => _mm_madd_epi16,
        max_bytes => _mm_max_epu8,
        add_bytes_saturating => _mm_adds_epu8,
        equal => _mm_cmpeq_epi32,
        greater => _mm_cmpgt_epi32,
        mask_and => _mm_and_si128,
        mask_or => _mm_or_si128,
    }

    operations! { float(a: Four, b: Four) -> Four;
        float_add => _mm_add_ps,
        float_sub => _mm_sub_ps,
        float_mul => _mm_mul_ps,
        float_div => _mm_div_ps,
        float_min => _mm_min_ps,
        float_max => _mm_max_ps,
        float_equal => _mm_cmpeq_ps,
        float_less => _mm_cmplt_ps,
        float_less_equal => _mm_cmple_ps,
    }

    operations! { float(a: Four) -> Four;
        sqrt => _mm_sqrt_ps,
    }

    shifts! {
        shl_all => _mm_sll_epi32,
        shr_all => _mm_srl_epi32,
        sar_all => _mm_sra_epi32,
    }

    calls! {
        mul(a, b),
        min(a, b),
        max(a, b),
        min_unsigned(a, b),
        shl(a, counts),
        shr(a, counts),
        sar(a, counts),
        dot_bytes(a, b),
        floor(a),
        from_half(a),
        to_half(a),
        look_up(table, indices),
        look_up_in_quad(table, indices),
        shuffle_bytes(table, places),
    }

    #[inline(always)]
    fn splat(word: u32) -> Four {
        [sse2!(_mm_set1_epi32(word as i32)); 4]
    }

    #[inline(always)]
    fn splat_quads(words: Quad) -> Four {
        each!(i in 4 => Self::splat(words[i])[0])
    }

    #[inline(always)]
    fn from_quads(quads: [Quad; 4]) -> Four {
        cast(quads)
    }

    #[inline(always)]
    fn spread(a: Four, lane: usize) -> Four {
        match lane % 4 {
            0 => int!(_mm_shuffle_epi32::<0x00>, a),
            1 => int!(_mm_shuffle_epi32::<0x55>, a),
            2 => int!(_mm_shuffle_epi32::<0xAA>, a),
            _ => int!(_mm_shuffle_epi32::<0xFF>, a),
        }
    }

    #[inline(always)]
    fn transpose([a, b, c, d]: [Four; 4]) -> [Four; 4] {
        let (ab_low, ab_high) = (int!(_mm_unpacklo_epi32, a, b), int!(_mm_unpackhi_epi32, a, b));
        let (cd_low, cd_high) = (int!(_mm_unpacklo_epi32, c, d), int!(_mm_unpackhi_epi32, c, d));
        [
            int!(_mm_unpacklo_epi64, ab_low, cd_low),
            int!(_mm_unpackhi_epi64, ab_low, cd_low),
            int!(_mm_unpacklo_epi64, ab_high, cd_high),
            int!(_mm_unpackhi_epi64, ab_high, cd_high),
        ]
    }

    #[inline(always)]
    fn transpose_quads(rows: [Four; 4]) -> [Four; 4] {
        each!(column in 4 => each!(row in 4 => rows[row][column]))
    }

    #[inline(always)]
    fn swap_middle_pairs([a, b, c, d]: Four) -> Four {
        sse2!([_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b), _mm_unpacklo_epi64(c, d), _mm_unpackhi_epi64(c, d)])
    }

    #[inline(always)]
    fn repeat_low_byte(a: Four) -> Four {
        let byte = Self::and(a, Self::splat(0xFF));
        Self::repeat_low_half(Self::or(byte, Self::shl_all(byte, 8)))
    }

    #[inline(always)]
    fn repeat_low_half(a: Four) -> Four {
        let low = int!(_mm_shufflelo_epi16::<0xA0>, a);
        int!(_mm_shufflehi_epi16::<0xA0>, low)
    }

    #[inline(always)]
    fn pack_bytes([a, b, c, d]: [Four; 4]) -> Four {
        sse2!(each!(i in 4 => {
            let planar = _mm_packus_epi16(_mm_packs_epi32(a[i], c[i]), _mm_packs_epi32(b[i], d[i]));
            let pairs = _mm_unpacklo_epi8(planar, _mm_srli_si128::<8>(planar));
            _mm_unpacklo_epi16(pairs, _mm_srli_si128::<8>(pairs))
        }))
    }

    #[inline(always)]
    fn mul_q15(a: Four, b: Four) -> Four {
        sse2!(each!(i in 4 => {
            let high = _mm_mulhi_epi16(a[i], b[i]);
            // The average with zero halves the top two bits of the low half, and rounds up.
            let rounding = _mm_avg_epu16(_mm_srli_epi16::<14>(_mm_mullo_epi16(a[i], b[i])), _mm_setzero_si128());
            _mm_add_epi16(_mm_add_epi16(high, high), rounding)
        }))
    }

    #[inline(always)]
    fn to_float(a: Four) -> Four {
        sse2!(each!(i in 4 => _mm_castps_si128(_mm_cvtepi32_ps(a[i]))))
    }

    #[inline(always)]
    fn round_to_int(a: Four) -> Four {
        sse2!(each!(i in 4 => _mm_cvtps_epi32(_mm_castsi128_ps(a[i]))))
    }

    #[inline(always)]
    fn sign_bits([a, b, c, d]: Four) -> u16 {
        sse2!(_mm_movemask_epi8(_mm_packs_epi16(_mm_packs_epi32(a, b), _mm_packs_epi32(c, d)))) as u16
    }

    #[inline(always)]
    fn mask_not(a: Four) -> Four {
        Self::xor(a, Self::splat(!0))
    }

    #[inline(always)]
    fn mask_to_bits(a: Four) -> u16 {
        Self::sign_bits(a)
    }

    #[inline(always)]
    fn mask_from_bits(bits: u16) -> Four {
        let lanes: Four = cast(super::LANE_BITS);
        Self::equal(Self::and(Self::splat(bits.into()), lanes), lanes)
    }

    #[inline(always)]
    fn select(mask: Four, set: Four, clear: Four) -> Four {
        Self::xor(clear, Self::and(Self::xor(set, clear), mask))
    }

    #[inline(always)]
    fn unzip(low: Four, high: Four) -> [Four; 2] {
        [float!(_mm_shuffle_ps::<0x88>, low, high), float!(_mm_shuffle_ps::<0xDD>, low, high)]
    }

    #[inline(always)]
    fn from_pairs(pairs: [u64; 8]) -> Four {
        sse2!(each!(i in 4 => _mm_set_epi64x(pairs[2 * i + 1] as i64, pairs[2 * i] as i64)))
    }

    #[inline(always)]
    fn from_words(word: impl Fn(usize) -> u32) -> Four {
        let quads = each!(quad in 4 => each!(i in 4 => word(4 * quad + i) as i32));
        sse2!(each!(i in 4 => _mm_setr_epi32(quads[i][0], quads[i][1], quads[i][2], quads[i][3])))
    }
}

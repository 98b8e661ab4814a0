//! One 512-bit register, with mask registers.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::backend::{Backend, Quad, operations};
use super::register::align_stack;

#[derive(Clone, Copy)]
pub struct Avx512;

/// Runs intrinsics of this level.
macro_rules! avx512 {
    ($code:expr) => {
        // SAFETY: `Avx512` reaches generic code only on a CPU that has its instructions, and none here touches memory.
        unsafe { $code }
    };
}

macro_rules! int {
    ($how:expr, $($argument:ident),*) => { avx512!($how($($argument),*)) };
}

macro_rules! float {
    ($how:expr, $($argument:ident),*) => { avx512!(_mm512_castps_si512($how($(_mm512_castsi512_ps($argument)),*))) };
}

macro_rules! float_test {
    ($how:expr, $($argument:ident),*) => { avx512!($how($(_mm512_castsi512_ps($argument)),*)) };
}

/// Hides the order of a shuffle, which the compiler would split into two.
#[inline]
#[target_feature(enable = "avx512f")]
fn opaque(mut value: __m512i) -> __m512i {
    // SAFETY: there is no instruction.
    unsafe { std::arch::asm!("/* {} */", inout(zmm_reg) value, options(pure, nomem, nostack, preserves_flags)) };
    value
}

impl Backend for Avx512 {
    type Words = __m512i;
    type Mask = __mmask16;

    const CONVERTS_HALVES: bool = true;

    #[inline(always)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx2,bmi1,bmi2,popcnt,lzcnt,f16c")]
        fn avx512<R>(work: impl FnOnce() -> R) -> R {
            align_stack();
            work()
        }
        avx512!(avx512(work))
    }

    operations! { int(a: __m512i, b: __m512i) -> __m512i;
        and => _mm512_and_si512,
        or => _mm512_or_si512,
        xor => _mm512_xor_si512,
        add => _mm512_add_epi32,
        sub => _mm512_sub_epi32,
        mul => _mm512_mullo_epi32,
        min => _mm512_min_epi32,
        max => _mm512_max_epi32,
        min_unsigned => _mm512_min_epu32,
        max_unsigned => _mm512_max_epu32,
        shl => _mm512_sllv_epi32,
        shr => _mm512_srlv_epi32,
        sar => _mm512_srav_epi32,
        add_halves => _mm512_add_epi16,
        sub_halves => _mm512_sub_epi16,
        mul_halves => _mm512_mullo_epi16,
        mul_high_halves => _mm512_mulhi_epu16,
        mul_q15 => _mm512_mulhrs_epi16,
        dot_bytes => _mm512_maddubs_epi16,
        dot_halves => _mm512_madd_epi16,
        max_bytes => _mm512_max_epu8,
        add_bytes_saturating => _mm512_adds_epu8,
    }

    operations! { float(a: __m512i, b: __m512i) -> __m512i;
        float_add => _mm512_add_ps,
        float_sub => _mm512_sub_ps,
        float_mul => _mm512_mul_ps,
        float_div => _mm512_div_ps,
        float_min => _mm512_min_ps,
        float_max => _mm512_max_ps,
    }

    operations! { float(a: __m512i) -> __m512i;
        sqrt => _mm512_sqrt_ps,
        floor => _mm512_roundscale_ps::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>,
    }

    operations! { int(a: __m512i, b: __m512i) -> __mmask16;
        equal => _mm512_cmpeq_epi32_mask,
        greater => _mm512_cmpgt_epi32_mask,
    }

    operations! { float_test(a: __m512i, b: __m512i) -> __mmask16;
        float_equal => _mm512_cmp_ps_mask::<_CMP_EQ_OQ>,
        float_less => _mm512_cmp_ps_mask::<_CMP_LT_OQ>,
        float_less_equal => _mm512_cmp_ps_mask::<_CMP_LE_OQ>,
    }

    operations! { int(a: __mmask16, b: __mmask16) -> __mmask16;
        mask_and => _kand_mask16,
        mask_or => _kor_mask16,
    }

    #[inline(always)]
    fn splat(word: u32) -> __m512i {
        avx512!(_mm512_set1_epi32(word as i32))
    }

    #[inline(always)]
    fn splat_quads([a, b, c, d]: Quad) -> __m512i {
        let low = Self::select(0x00F0, Self::splat(b), Self::splat(a));
        Self::select(0xF000, Self::splat(d), Self::select(0x0F00, Self::splat(c), low))
    }

    #[inline(always)]
    fn from_quads([a, b, c, d]: [Quad; 4]) -> __m512i {
        avx512!({
            let (low, high) = (_mm256_set_m128i(cast(b), cast(a)), _mm256_set_m128i(cast(d), cast(c)));
            _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
        })
    }

    #[inline(always)]
    fn spread(a: __m512i, lane: usize) -> __m512i {
        avx512!(_mm512_castps_si512(_mm512_permutevar_ps(_mm512_castsi512_ps(a), _mm512_set1_epi32(lane as i32))))
    }

    #[inline(always)]
    fn look_up(table: __m512i, indices: __m512i) -> __m512i {
        avx512!(_mm512_permutexvar_epi32(indices, table))
    }

    #[inline(always)]
    fn look_up_in_quad(table: __m512i, indices: __m512i) -> __m512i {
        avx512!(_mm512_castps_si512(_mm512_permutevar_ps(_mm512_castsi512_ps(table), indices)))
    }

    #[inline(always)]
    fn shuffle_bytes(table: __m512i, places: __m512i) -> __m512i {
        int!(_mm512_shuffle_epi8, table, places)
    }

    #[inline(always)]
    fn transpose([a, b, c, d]: [__m512i; 4]) -> [__m512i; 4] {
        avx512!({
            let (ab_low, ab_high) = (_mm512_unpacklo_epi32(a, b), _mm512_unpackhi_epi32(a, b));
            let (cd_low, cd_high) = (_mm512_unpacklo_epi32(c, d), _mm512_unpackhi_epi32(c, d));
            [
                _mm512_unpacklo_epi64(ab_low, cd_low),
                _mm512_unpackhi_epi64(ab_low, cd_low),
                _mm512_unpacklo_epi64(ab_high, cd_high),
                _mm512_unpackhi_epi64(ab_high, cd_high),
            ]
        })
    }

    #[inline(always)]
    fn transpose_quads([a, b, c, d]: [__m512i; 4]) -> [__m512i; 4] {
        avx512!({
            let (ab_low, ab_high) = (_mm512_shuffle_i32x4::<0x44>(a, b), _mm512_shuffle_i32x4::<0xEE>(a, b));
            let (cd_low, cd_high) = (_mm512_shuffle_i32x4::<0x44>(c, d), _mm512_shuffle_i32x4::<0xEE>(c, d));
            [
                _mm512_shuffle_i32x4::<0x88>(ab_low, cd_low),
                _mm512_shuffle_i32x4::<0xDD>(ab_low, cd_low),
                _mm512_shuffle_i32x4::<0x88>(ab_high, cd_high),
                _mm512_shuffle_i32x4::<0xDD>(ab_high, cd_high),
            ]
        })
    }

    #[inline(always)]
    fn swap_middle_pairs(a: __m512i) -> __m512i {
        avx512!(_mm512_permutex_epi64::<0b11_01_10_00>(a))
    }

    #[inline(always)]
    fn repeat_low_byte(a: __m512i) -> __m512i {
        avx512!(_mm512_shuffle_epi8(a, cast([super::LOW_BYTES; 4])))
    }

    #[inline(always)]
    fn repeat_low_half(a: __m512i) -> __m512i {
        avx512!(_mm512_shuffle_epi8(a, opaque(cast([super::LOW_HALVES; 4]))))
    }

    #[inline(always)]
    fn pack_bytes([a, b, c, d]: [__m512i; 4]) -> __m512i {
        avx512!({
            let planar = _mm512_packus_epi16(_mm512_packs_epi32(a, b), _mm512_packs_epi32(c, d));
            _mm512_shuffle_epi8(planar, cast([super::TRANSPOSED_BYTES; 4]))
        })
    }

    #[inline(always)]
    fn to_float(a: __m512i) -> __m512i {
        avx512!(_mm512_castps_si512(_mm512_cvtepi32_ps(a)))
    }

    #[inline(always)]
    fn from_half(a: __m512i) -> __m512i {
        avx512!(_mm512_castps_si512(_mm512_cvtph_ps(_mm512_cvtepi32_epi16(a))))
    }

    #[inline(always)]
    fn to_half(a: __m512i) -> __m512i {
        const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
        avx512!(_mm512_cvtepu16_epi32(_mm512_cvtps_ph::<NEAREST>(_mm512_castsi512_ps(a))))
    }

    #[inline(always)]
    fn from_words(word: impl Fn(usize) -> u32) -> __m512i {
        let words = crate::each!(quad in 4 => crate::each!(i in 4 => word(4 * quad + i)));
        let [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p]: [i32; 16] = cast(words);
        avx512!(_mm512_setr_epi32(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p))
    }

    #[inline(always)]
    fn round_to_int(a: __m512i) -> __m512i {
        avx512!(_mm512_cvtps_epi32(_mm512_castsi512_ps(a)))
    }

    #[inline(always)]
    fn sign_bits(a: __m512i) -> u16 {
        avx512!(_mm512_movepi32_mask(a))
    }

    #[inline(always)]
    fn mask_not(a: __mmask16) -> __mmask16 {
        !a
    }

    #[inline(always)]
    fn mask_to_bits(a: __mmask16) -> u16 {
        a
    }

    #[inline(always)]
    fn mask_from_bits(bits: u16) -> __mmask16 {
        bits
    }

    #[inline(always)]
    fn select(mask: __mmask16, set: __m512i, clear: __m512i) -> __m512i {
        avx512!(_mm512_mask_blend_epi32(mask, clear, set))
    }

    #[inline(always)]
    fn unzip(low: __m512i, high: __m512i) -> [__m512i; 2] {
        [float!(_mm512_shuffle_ps::<0x88>, low, high), float!(_mm512_shuffle_ps::<0xDD>, low, high)]
    }

    #[inline(always)]
    fn from_pairs(p: [u64; 8]) -> __m512i {
        let p: [i64; 8] = cast(p);
        avx512!(_mm512_setr_epi64(p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]))
    }
}

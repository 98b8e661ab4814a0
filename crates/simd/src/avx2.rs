//! Two 256-bit registers. A mask is a pair of registers too.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::backend::{Backend, Quad, operations};
use super::each;
use super::register::align_stack;

#[derive(Clone, Copy)]
pub struct Avx2;

type Pair = [__m256i; 2];

/// Runs intrinsics of this level.
macro_rules! avx2 {
    ($code:expr) => {
        // SAFETY: `Avx2` reaches generic code only on a CPU that has its instructions, and none here touches memory.
        unsafe { $code }
    };
}

macro_rules! int {
    ($how:expr, $($argument:ident),*) => { avx2!([$how($($argument[0]),*), $how($($argument[1]),*)]) };
}

macro_rules! float {
    ($how:expr, $($argument:ident),*) => {
        avx2!([
            _mm256_castps_si256($how($(_mm256_castsi256_ps($argument[0])),*)),
            _mm256_castps_si256($how($(_mm256_castsi256_ps($argument[1])),*)),
        ])
    };
}

/// Hides where a value came from. The compiler would turn a load, a blend and a store into a masked store, which on
/// AMD CPUs takes longer than all the rest of a fragment; and it would split one shuffle into two.
#[inline]
#[target_feature(enable = "avx2")]
fn opaque(mut value: __m256i) -> __m256i {
    // SAFETY: there is no instruction.
    unsafe { std::arch::asm!("/* {} */", inout(ymm_reg) value, options(pure, nomem, nostack, preserves_flags)) };
    value
}

impl Backend for Avx2 {
    type Words = Pair;
    type Mask = Pair;

    const CONVERTS_HALVES: bool = true;

    #[inline(always)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        #[inline(never)]
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt,lzcnt,f16c")]
        fn avx2<R>(work: impl FnOnce() -> R) -> R {
            align_stack();
            work()
        }
        avx2!(avx2(work))
    }

    operations! { int(a: Pair, b: Pair) -> Pair;
        and => _mm256_and_si256,
        or => _mm256_or_si256,
        xor => _mm256_xor_si256,
        add => _mm256_add_epi32,
        sub => _mm256_sub_epi32,
        mul => _mm256_mullo_epi32,
        min => _mm256_min_epi32,
        max => _mm256_max_epi32,
        min_unsigned => _mm256_min_epu32,
        max_unsigned => _mm256_max_epu32,
        shl => _mm256_sllv_epi32,
        shr => _mm256_srlv_epi32,
        sar => _mm256_srav_epi32,
        add_halves => _mm256_add_epi16,
        sub_halves => _mm256_sub_epi16,
        mul_halves => _mm256_mullo_epi16,
        mul_high_halves => _mm256_mulhi_epu16,
        mul_q15 => _mm256_mulhrs_epi16,
        dot_bytes => _mm256_maddubs_epi16,
        dot_halves => _mm256_madd_epi16,
        max_bytes => _mm256_max_epu8,
        add_bytes_saturating => _mm256_adds_epu8,
        equal => _mm256_cmpeq_epi32,
        greater => _mm256_cmpgt_epi32,
        mask_and => _mm256_and_si256,
        mask_or => _mm256_or_si256,
    }

    operations! { float(a: Pair, b: Pair) -> Pair;
        float_add => _mm256_add_ps,
        float_sub => _mm256_sub_ps,
        float_mul => _mm256_mul_ps,
        float_div => _mm256_div_ps,
        float_min => _mm256_min_ps,
        float_max => _mm256_max_ps,
        float_equal => _mm256_cmp_ps::<_CMP_EQ_OQ>,
        float_less => _mm256_cmp_ps::<_CMP_LT_OQ>,
        float_less_equal => _mm256_cmp_ps::<_CMP_LE_OQ>,
    }

    operations! { float(a: Pair) -> Pair;
        sqrt => _mm256_sqrt_ps,
        floor => _mm256_floor_ps,
    }

    operations! { int(a: Pair) -> Pair;
        swap_middle_pairs => _mm256_permute4x64_epi64::<0b11_01_10_00>,
    }

    #[inline(always)]
    fn splat(word: u32) -> Pair {
        [avx2!(_mm256_set1_epi32(word as i32)); 2]
    }

    #[inline(always)]
    fn splat_quads([a, b, c, d]: Quad) -> Pair {
        let (even, odd) = ([Self::splat(a)[0], Self::splat(c)[0]], [Self::splat(b)[0], Self::splat(d)[0]]);
        int!(_mm256_blend_epi32::<0xF0>, even, odd)
    }

    #[inline(always)]
    fn from_quads([a, b, c, d]: [Quad; 4]) -> Pair {
        avx2!([_mm256_set_m128i(cast(b), cast(a)), _mm256_set_m128i(cast(d), cast(c))])
    }

    #[inline(always)]
    fn spread(a: Pair, lane: usize) -> Pair {
        let lane = Self::splat(lane as u32)[0];
        avx2!([
            _mm256_castps_si256(_mm256_permutevar_ps(_mm256_castsi256_ps(a[0]), lane)),
            _mm256_castps_si256(_mm256_permutevar_ps(_mm256_castsi256_ps(a[1]), lane)),
        ])
    }

    #[inline(always)]
    fn look_up(table: Pair, indices: Pair) -> Pair {
        let (low, high) = ([table[0]; 2], [table[1]; 2]);
        let in_high = Self::greater(Self::and(indices, Self::splat(15)), Self::splat(7));
        let [low, high] =
            [int!(_mm256_permutevar8x32_epi32, low, indices), int!(_mm256_permutevar8x32_epi32, high, indices)];
        Self::select(in_high, high, low)
    }

    #[inline(always)]
    fn look_up_in_quad(table: Pair, indices: Pair) -> Pair {
        avx2!(
            crate::each!(i in 2 => _mm256_castps_si256(_mm256_permutevar_ps(_mm256_castsi256_ps(table[i]), indices[i])))
        )
    }

    #[inline(always)]
    fn shuffle_bytes(table: Pair, places: Pair) -> Pair {
        int!(_mm256_shuffle_epi8, table, places)
    }

    #[inline(always)]
    fn transpose([a, b, c, d]: [Pair; 4]) -> [Pair; 4] {
        let (ab_low, ab_high) = (int!(_mm256_unpacklo_epi32, a, b), int!(_mm256_unpackhi_epi32, a, b));
        let (cd_low, cd_high) = (int!(_mm256_unpacklo_epi32, c, d), int!(_mm256_unpackhi_epi32, c, d));
        [
            int!(_mm256_unpacklo_epi64, ab_low, cd_low),
            int!(_mm256_unpackhi_epi64, ab_low, cd_low),
            int!(_mm256_unpacklo_epi64, ab_high, cd_high),
            int!(_mm256_unpackhi_epi64, ab_high, cd_high),
        ]
    }

    #[inline(always)]
    fn transpose_quads([a, b, c, d]: [Pair; 4]) -> [Pair; 4] {
        let (low, high) = ([[a[0], c[0]], [b[0], d[0]]], [[a[1], c[1]], [b[1], d[1]]]);
        let [[first, second], [third, fourth]] = [low, high];
        [
            int!(_mm256_permute2x128_si256::<0x20>, first, second),
            int!(_mm256_permute2x128_si256::<0x31>, first, second),
            int!(_mm256_permute2x128_si256::<0x20>, third, fourth),
            int!(_mm256_permute2x128_si256::<0x31>, third, fourth),
        ]
    }

    #[inline(always)]
    fn repeat_low_byte(a: Pair) -> Pair {
        let order: Pair = cast([super::LOW_BYTES; 4]);
        int!(_mm256_shuffle_epi8, a, order)
    }

    #[inline(always)]
    fn repeat_low_half(a: Pair) -> Pair {
        let order = [avx2!(opaque(cast([super::LOW_HALVES; 2]))); 2];
        int!(_mm256_shuffle_epi8, a, order)
    }

    #[inline(always)]
    fn pack_bytes([a, b, c, d]: [Pair; 4]) -> Pair {
        let (low, high) = (int!(_mm256_packs_epi32, a, b), int!(_mm256_packs_epi32, c, d));
        let (planar, order): (_, Pair) = (int!(_mm256_packus_epi16, low, high), cast([super::TRANSPOSED_BYTES; 4]));
        int!(_mm256_shuffle_epi8, planar, order)
    }

    #[inline(always)]
    fn to_float(a: Pair) -> Pair {
        avx2!([_mm256_castps_si256(_mm256_cvtepi32_ps(a[0])), _mm256_castps_si256(_mm256_cvtepi32_ps(a[1]))])
    }

    #[inline(always)]
    fn round_to_int(a: Pair) -> Pair {
        avx2!([_mm256_cvtps_epi32(_mm256_castsi256_ps(a[0])), _mm256_cvtps_epi32(_mm256_castsi256_ps(a[1]))])
    }

    #[inline(always)]
    fn from_half(a: Pair) -> Pair {
        let [low, high] = Self::and(a, Self::splat(0xFFFF));
        let halves: [__m128i; 2] =
            cast(avx2!(_mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi32(low, high))));
        avx2!(each!(i in 2 => _mm256_castps_si256(_mm256_cvtph_ps(halves[i]))))
    }

    #[inline(always)]
    fn from_halves(a: Pair) -> [Pair; 2] {
        const LOW_THEN_HIGH: Quad = [0x0504_0100, 0x0D0C_0908, 0x0706_0302, 0x0F0E_0B0A];
        let sorted: [[__m128i; 2]; 2] = cast(Self::swap_middle_pairs(Self::shuffle_bytes(a, cast([LOW_THEN_HIGH; 4]))));
        avx2!(each!(half in 2 => each!(i in 2 => _mm256_castps_si256(_mm256_cvtph_ps(sorted[i][half])))))
    }

    #[inline(always)]
    fn to_half(a: Pair) -> Pair {
        let halves = avx2!(each!(i in 2 => _mm256_cvtps_ph::<_MM_FROUND_TO_NEAREST_INT>(_mm256_castsi256_ps(a[i]))));
        int!(_mm256_cvtepu16_epi32, halves)
    }

    #[inline(always)]
    fn sign_bits(a: Pair) -> u16 {
        let [low, mut high] = avx2!(each!(i in 2 => _mm256_movemask_ps(_mm256_castsi256_ps(a[i]))));
        // The compiler would otherwise pack the registers into one first, which takes three more shuffles.
        // SAFETY: there is no instruction.
        unsafe { std::arch::asm!("/* {:e} */", inout(reg) high, options(pure, nomem, nostack, preserves_flags)) };
        (low | high << 8) as u16
    }

    #[inline(always)]
    fn mask_not(a: Pair) -> Pair {
        Self::xor(a, Self::splat(!0))
    }

    #[inline(always)]
    fn mask_to_bits(a: Pair) -> u16 {
        Self::sign_bits(a)
    }

    #[inline(always)]
    fn mask_any([low, high]: Pair) -> bool {
        avx2!(_mm256_movemask_ps(_mm256_castsi256_ps(_mm256_or_si256(low, high)))) != 0
    }

    #[inline(always)]
    fn mask_from_bits(bits: u16) -> Pair {
        let lanes: Pair = cast(super::LANE_BITS);
        Self::equal(Self::and(Self::splat(bits.into()), lanes), lanes)
    }

    #[inline(always)]
    fn select(mask: Pair, set: Pair, clear: Pair) -> Pair {
        let blended = float!(_mm256_blendv_ps, clear, set, mask);
        int!(opaque, blended)
    }

    #[inline(always)]
    fn unzip(low: Pair, high: Pair) -> [Pair; 2] {
        [float!(_mm256_shuffle_ps::<0x88>, low, high), float!(_mm256_shuffle_ps::<0xDD>, low, high)]
    }

    #[inline(always)]
    fn from_pairs(p: [u64; 8]) -> Pair {
        let p: [i64; 8] = cast(p);
        avx2!([_mm256_setr_epi64x(p[0], p[1], p[2], p[3]), _mm256_setr_epi64x(p[4], p[5], p[6], p[7])])
    }

    #[inline(always)]
    fn from_words(word: impl Fn(usize) -> u32) -> Pair {
        // A load that fills a register and a blend take no shuffle, of which an insertion takes one.
        avx2!(each!(half in 2 => {
            let pairs = each!(pair in 4 => {
                let [even, odd] = each!(i in 2 => opaque(_mm256_set1_epi32(word(8 * half + 2 * pair + i) as i32)));
                _mm256_blend_epi32::<0b1010_1010>(even, odd)
            });
            let [low, high] = each!(i in 2 => opaque(_mm256_blend_epi32::<0b1100_1100>(pairs[2 * i], pairs[2 * i + 1])));
            _mm256_blend_epi32::<0b1111_0000>(low, high)
        }))
    }
}

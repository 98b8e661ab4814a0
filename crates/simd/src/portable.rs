//! Plain arrays, which the compiler vectorises for the target's baseline. This level defines what the others compute.
//! On x86-64, `sse2.rs` stands in for it.

use std::array::from_fn;

use bytemuck::cast;

use super::backend::{Backend, Quad};

#[derive(Clone, Copy)]
pub struct Portable;

type Words = [u32; 16];

/// Defines operations from what they do to one element of type `$element`.
///
/// They are not forced inline, so that each is optimised once and not at every use, which would take minutes.
macro_rules! elementwise {
    ($element:ty; $($name:ident($($argument:ident),*) => $how:expr,)*) => {$(
        #[inline]
        fn $name($($argument: Words),*) -> Words {
            const COUNT: usize = 64 / size_of::<$element>();
            $(let $argument: [$element; COUNT] = cast($argument);)*
            cast::<[_; COUNT], _>(from_fn(|i| {
                $(let $argument = $argument[i];)*
                $how
            }))
        }
    )*};
}

#[inline]
fn all_bits(set: bool) -> u32 {
    u32::from(set).wrapping_neg()
}

/// Ties to even, without the system's libm: from 2²³ up, floats are whole.
#[inline]
fn round(a: f32) -> f32 {
    const WHOLE: f32 = 8_388_608.0;
    // The rounding instructions of the other levels make a signalling NaN quiet.
    let quiet_bit = u32::from(a.is_nan()) << 22;
    if a.abs() < WHOLE { (a.abs() + WHOLE - WHOLE).copysign(a) } else { f32::from_bits(a.to_bits() | quiet_bit) }
}

#[inline]
fn from_half(half: u32) -> u32 {
    let size = half & 0x7FFF;
    let magnitude = match size {
        ..0x0400 => (size as i32 as f32 * (1.0 / (1 << 24) as f32)).to_bits(),
        0x0400..0x7C00 => (size << 13) + ((127 - 15) << 23),
        _ => size << 13 | 0xFF << 23 | u32::from(size > 0x7C00) << 22,
    };
    magnitude | (half & 0x8000) << 16
}

#[inline]
fn to_half(bits: u32) -> u32 {
    const LEAST_NORMAL: u32 = (127 - 14) << 23;
    const INFINITY: u32 = 0xFF << 23;
    let size = bits & !(1 << 31);
    let magnitude = match size {
        // The last place of a float near one half is worth as much as that of a subnormal half.
        ..LEAST_NORMAL => (f32::from_bits(size) + 0.5).to_bits() & 0xFFFF,
        LEAST_NORMAL..=INFINITY => (((size + (size >> 13 & 1) + 0xFFF) >> 13) - ((127 - 15) << 10)).min(0x7C00),
        _ => size >> 13 & 0x3FF | 0x7E00,
    };
    magnitude | bits >> 16 & 0x8000
}

/// `set` in the lanes where the first float is greater than the second, and `clear` in the others.
#[cfg(not(target_arch = "aarch64"))]
#[inline]
fn select_by_greater([left, right]: [Words; 2], set: Words, clear: Words) -> Words {
    from_fn(|i| if f32::from_bits(left[i]) > f32::from_bits(right[i]) { set[i] } else { clear[i] })
}

/// Left to itself the compiler would choose `fmaxnm` or `fminnm`, which give NaN where one operand is a signalling NaN.
#[cfg(target_arch = "aarch64")]
#[inline]
fn select_by_greater([left, right]: [Words; 2], set: Words, clear: Words) -> Words {
    use std::arch::aarch64::uint32x4_t;
    use std::mem::transmute;
    // SAFETY: every aarch64 Linux machine has these instructions, and both types are sixteen words of any value.
    unsafe {
        let [left, right, set, clear] = transmute::<[Words; 4], [[uint32x4_t; 4]; 4]>([left, right, set, clear]);
        transmute::<[uint32x4_t; 4], Words>(from_fn(|i| {
            let chosen;
            std::arch::asm!(
                "fcmgt {chosen:v}.4s, {left:v}.4s, {right:v}.4s",
                "bsl {chosen:v}.16b, {set:v}.16b, {clear:v}.16b",
                chosen = out(vreg) chosen,
                left = in(vreg) left[i],
                right = in(vreg) right[i],
                set = in(vreg) set[i],
                clear = in(vreg) clear[i],
                options(pure, nomem, nostack),
            );
            chosen
        }))
    }
}

impl Backend for Portable {
    type Words = Words;
    type Mask = Words;

    #[inline(never)]
    fn enter<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    elementwise! { u32;
        and(a, b) => a & b,
        or(a, b) => a | b,
        xor(a, b) => a ^ b,
        add(a, b) => a.wrapping_add(b),
        sub(a, b) => a.wrapping_sub(b),
        mul(a, b) => a.wrapping_mul(b),
        min_unsigned(a, b) => a.min(b),
        shl(a, count) => a.unbounded_shl(count),
        shr(a, count) => a.unbounded_shr(count),
        sar(a, count) => (a as i32).unbounded_shr(count),
        repeat_low_byte(a) => (a & 0xFF) * 0x0101_0101,
        repeat_low_half(a) => (a & 0xFFFF) | a << 16,
        from_half(a) => from_half(a),
        to_half(a) => to_half(a),
        equal(a, b) => all_bits(a == b),
        mask_and(a, b) => a & b,
        mask_or(a, b) => a | b,
        mask_not(a) => !a,
        select(mask, set, clear) => (set & mask) | (clear & !mask),
    }

    elementwise! { i32;
        min(a, b) => a.min(b),
        max(a, b) => a.max(b),
        greater(a, b) => all_bits(a > b),
        dot_halves(a, b) => ((a << 16 >> 16) * (b << 16 >> 16)).wrapping_add((a >> 16) * (b >> 16)),
        to_float(a) => a as f32,
    }

    elementwise! { u16;
        add_halves(a, b) => a.wrapping_add(b),
        sub_halves(a, b) => a.wrapping_sub(b),
        mul_halves(a, b) => a.wrapping_mul(b),
        mul_high_halves(a, b) => ((u32::from(a) * u32::from(b)) >> 16) as u16,
    }

    elementwise! { i16;
        mul_q15(a, b) => ((i32::from(a) * i32::from(b) + 0x4000) >> 15) as i16,
        dot_bytes(a, b) => ((a & 0xFF) * (b << 8 >> 8)).saturating_add((a >> 8 & 0xFF) * (b >> 8)),
    }

    elementwise! { u8;
        max_bytes(a, b) => a.max(b),
        add_bytes_saturating(a, b) => a.saturating_add(b),
    }

    elementwise! { f32;
        float_add(a, b) => a + b,
        float_sub(a, b) => a - b,
        float_mul(a, b) => a * b,
        float_div(a, b) => a / b,
        sqrt(a) => a.sqrt(),
        floor(a) => if round(a) > a { round(a) - 1.0 } else { round(a) },
        round_to_int(a) => {
            let whole = if a.abs() < 2_147_483_648.0 { round(a) } else { -2_147_483_648.0 };
            // SAFETY: the value is in range. The checked conversion would not vectorise.
            unsafe { whole.to_int_unchecked::<i32>() }
        },
        float_equal(a, b) => all_bits(a == b),
        float_less(a, b) => all_bits(a < b),
        float_less_equal(a, b) => all_bits(a <= b),
    }

    #[inline]
    fn float_min(a: Words, b: Words) -> Words {
        select_by_greater([b, a], a, b)
    }

    #[inline]
    fn float_max(a: Words, b: Words) -> Words {
        select_by_greater([a, b], a, b)
    }

    #[inline]
    fn splat(word: u32) -> Words {
        [word; 16]
    }

    #[inline]
    fn splat_quads(words: Quad) -> Words {
        from_fn(|i| words[i / 4])
    }

    #[inline]
    fn from_quads(quads: [Quad; 4]) -> Words {
        cast(quads)
    }

    #[inline]
    fn spread(a: Words, lane: usize) -> Words {
        from_fn(|i| a[(i & !3) | (lane & 3)])
    }

    #[inline]
    fn look_up(table: Words, indices: Words) -> Words {
        from_fn(|i| table[indices[i] as usize % 16])
    }

    #[inline]
    fn look_up_in_quad(table: Words, indices: Words) -> Words {
        from_fn(|i| table[(i & !3) | (indices[i] as usize % 4)])
    }

    #[inline]
    fn shuffle_bytes(table: Words, places: Words) -> Words {
        let [table, places]: [[u8; 64]; 2] = cast([table, places]);
        cast::<[u8; 64], _>(from_fn(
            |i| if places[i] < 0x80 { table[(i & !15) | usize::from(places[i] % 16)] } else { 0 },
        ))
    }

    #[inline]
    fn transpose(rows: [Words; 4]) -> [Words; 4] {
        from_fn(|column| from_fn(|i| rows[i & 3][(i & !3) | column]))
    }

    #[inline]
    fn transpose_quads(rows: [Words; 4]) -> [Words; 4] {
        let quads: [[Quad; 4]; 4] = cast(rows);
        from_fn(|column| cast(quads.map(|row| row[column])))
    }

    #[inline]
    fn swap_middle_pairs(a: Words) -> Words {
        let p: [u64; 8] = cast(a);
        cast([p[0], p[2], p[1], p[3], p[4], p[6], p[5], p[7]])
    }

    #[inline]
    fn pack_bytes(parts: [Words; 4]) -> Words {
        from_fn(|i| (0..4).fold(0, |word, byte| word | ((parts[byte][i] as i32).clamp(0, 255) as u32) << (8 * byte)))
    }

    #[inline]
    fn sign_bits(a: Words) -> u16 {
        a.iter().zip(super::LANE_BITS).fold(0, |bits, (&word, bit)| bits | ((word as i32 >> 31) as u32 & bit)) as u16
    }

    #[inline]
    fn mask_to_bits(a: Words) -> u16 {
        Self::sign_bits(a)
    }

    #[inline]
    fn mask_from_bits(bits: u16) -> Words {
        from_fn(|i| all_bits(u32::from(bits) & super::LANE_BITS[i] != 0))
    }

    #[inline]
    fn unzip(low: Words, high: Words) -> [Words; 2] {
        from_fn(|second| from_fn(|i| [&low, &high][i >> 1 & 1][(i & !3) | (i & 1) << 1 | second]))
    }

    #[inline]
    fn from_pairs(pairs: [u64; 8]) -> Words {
        cast(pairs)
    }

    #[inline]
    fn from_words(word: impl Fn(usize) -> u32) -> Words {
        std::array::from_fn(word)
    }
}

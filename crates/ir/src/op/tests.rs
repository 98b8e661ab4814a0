//! Holds the operations against `f64` arithmetic, and pins our answers where GLSL gives none.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use super::{Op, TRUE};

fn on_floats<const N: usize>(op: Op, operands: [f32; N]) -> f32 {
    f32::from_bits(op.fold(&operands.map(f32::to_bits)))
}

fn on_ints<const N: usize>(op: Op, operands: [i32; N]) -> i32 {
    op.fold(&operands.map(i32::cast_unsigned)).cast_signed()
}

fn evenly(low: f32, high: f32) -> impl Iterator<Item = f32> {
    (0..=20_000).map(move |step| (f64::from(low) + f64::from(high - low) * f64::from(step) / 20_000.0) as f32)
}

/// The error in units of the last place of the exact result.
fn ulps(result: f32, exact: f64) -> f64 {
    let size = (exact as f32).abs();
    (f64::from(result) - exact).abs() / f64::from(size.next_up() - size)
}

fn worst_ulps(op: Op, exact: fn(f64) -> f64, arguments: impl Iterator<Item = f32>) -> f64 {
    arguments.map(|x| ulps(on_floats(op, [x]), exact(x.into()))).fold(0.0, f64::max)
}

fn worst_difference(op: Op, exact: fn(f64) -> f64, arguments: impl Iterator<Item = f32>) -> f64 {
    arguments.map(|x| (f64::from(on_floats(op, [x])) - exact(x.into())).abs()).fold(0.0, f64::max)
}

#[test]
fn exponentials_and_logarithms_keep_their_bounds() {
    assert!(worst_ulps(Op::Exp2, f64::exp2, evenly(-126.0, 127.9).chain(evenly(-1.0, 1.0))) <= 2.0);
    let positive = || evenly(-125.0, 127.0).map(f32::exp2).chain(evenly(0.4, 2.1));
    assert!(worst_ulps(Op::Log2, f64::log2, positive()) <= 4.0);
    assert!(worst_ulps(Op::Log2, f64::log2, positive().filter(|x| !(0.5..=2.0).contains(x))) <= 2.0);
    assert!(worst_ulps(Op::InverseSqrt, |x| 1.0 / x.sqrt(), positive()) <= 2.0);
}

#[test]
fn powers_of_two_are_exact() {
    for exponent in -126..=127 {
        let power = 2.0f32.powi(exponent);
        assert_eq!(on_floats(Op::Exp2, [exponent as f32]), power);
        assert_eq!(on_floats(Op::Log2, [power]), exponent as f32);
    }
}

#[test]
fn trigonometry_keeps_its_bounds() {
    let angles = || evenly(-7.0, 7.0).chain(evenly(-100_000.0, 100_000.0));
    assert!(worst_difference(Op::Sin, f64::sin, angles()) <= 3e-7);
    assert!(worst_difference(Op::Cos, f64::cos, angles()) <= 3e-7);
    assert!(worst_ulps(Op::Tan, f64::tan, evenly(-1.57, 1.57)) <= 6.0);
    for angle in evenly(-3.13, 3.13) {
        let (y, x) = (3.0 * angle.sin(), 3.0 * angle.cos());
        assert!(ulps(on_floats(Op::Atan2, [y, x]), f64::from(y).atan2(x.into())) <= 5.0, "at {angle}");
    }
}

#[test]
fn sines_and_cosines_never_pass_one() {
    for angle in evenly(1.56, 1.58).chain(evenly(0.0, 127.0).map(f32::exp2)) {
        assert!(on_floats(Op::Sin, [angle]).abs() <= 1.0, "at {angle}");
        assert!(on_floats(Op::Cos, [angle]).abs() <= 1.0, "at {angle}");
    }
    assert_eq!(on_floats(Op::Sin, [0.0]), 0.0);
    assert_eq!(on_floats(Op::Cos, [0.0]), 1.0);
    assert_eq!(on_floats(Op::Cos, [PI]), -1.0);
}

#[test]
fn rounding_is_exact() {
    for x in evenly(-4.0, 4.0).chain([8_388_607.5, -8_388_609.0, 1e30, f32::INFINITY]) {
        assert_eq!(on_floats(Op::Floor, [x]), x.floor());
        assert_eq!(on_floats(Op::Ceil, [x]), x.ceil());
        assert_eq!(on_floats(Op::Trunc, [x]), x.trunc());
        assert_eq!(on_floats(Op::RoundEven, [x]), x.round_ties_even());
    }
    assert_eq!(on_floats(Op::Fract, [-1e-20]), 1.0f32.next_down());
}

#[test]
fn undefined_float_results_have_one_answer() {
    const NAN: f32 = f32::NAN;
    const INFINITY: f32 = f32::INFINITY;
    for op in [Op::Min, Op::Max] {
        assert_eq!(on_floats(op, [NAN, 2.0]), 2.0);
        assert_eq!(on_floats(op, [2.0, NAN]), 2.0);
    }
    assert_eq!(on_floats(Op::Saturate, [NAN]), 0.0);
    assert_eq!(on_floats(Op::Sign, [NAN]), 0.0);
    assert_eq!(on_floats(Op::Log2, [0.0]), -INFINITY);
    assert_eq!(on_floats(Op::Log2, [INFINITY]), INFINITY);
    assert_eq!(on_floats(Op::Exp2, [-126.5]), 0.0);
    assert_eq!(on_floats(Op::Exp2, [128.0]), INFINITY);
    assert_eq!(on_floats(Op::Pow, [0.0, 0.0]), 1.0);
    assert_eq!(on_floats(Op::Pow, [0.0, 2.5]), 0.0);
    assert_eq!(on_floats(Op::Pow, [-2.0, 3.0]), -8.0);
    assert_eq!(on_floats(Op::Atan2, [0.0, 0.0]), 0.0);
    assert_eq!(on_floats(Op::Atan2, [1.0, 0.0]), FRAC_PI_2);
    assert!((on_floats(Op::Atan2, [INFINITY, INFINITY]) - FRAC_PI_4).abs() < 3e-7);
    assert!(on_floats(Op::Pow, [-2.0, 6.0]).is_nan());
    assert!(on_floats(Op::Log2, [-1.0]).is_nan());
    assert!(on_floats(Op::Sin, [INFINITY]).is_nan());
}

#[test]
fn a_denormal_compares_as_zero() {
    let [zero, denormal, least_normal] = [0.0, f32::MIN_POSITIVE.next_down(), f32::MIN_POSITIVE].map(f32::to_bits);
    assert_eq!(Op::Equal.fold(&[denormal, zero]), TRUE);
    assert_eq!(Op::Less.fold(&[zero, denormal]), 0);
    assert_eq!(Op::Less.fold(&[denormal, least_normal]), TRUE);
}

#[test]
fn no_operation_shows_the_bits_of_a_nan() {
    let is_same = |op: Op, a: u32, b: u32| {
        a == b || op.result() == crate::Type::Float && f32::from_bits(a).is_nan() && f32::from_bits(b).is_nan()
    };
    for &op in Op::ALL {
        for (place, _) in op.operands().iter().enumerate().filter(|&(_, &ty)| ty == crate::Type::Float) {
            for other in [0, TRUE, 1.5f32.to_bits(), 2.0f32.to_bits()] {
                let [first, second] = [0x7FC0_0000, 0xFFC1_2345].map(|nan| {
                    let mut operands = [other; 4];
                    operands[place] = nan;
                    op.fold_padded(operands)
                });
                let has_valid_condition = op != Op::Select || other == 0 || other == TRUE;
                assert!(!has_valid_condition || is_same(op, first, second), "{op:?}, operand {place}");
            }
        }
    }
}

#[test]
fn conversions_saturate() {
    for x in [0.0, -0.9, 2.7, -2.7, 2e9, 3e9, -3e9, 5e9, f32::INFINITY, f32::NAN] {
        assert_eq!(Op::FloatToInt.fold(&[x.to_bits()]).cast_signed(), x as i32, "of {x}");
        let unsigned = if x < 0.0 { (x as i32).cast_unsigned() } else { x as u32 };
        assert_eq!(Op::FloatToUnsigned.fold(&[x.to_bits()]), unsigned, "of {x}");
    }
    for x in [0, 1, 16_777_217, 0x8000_0081, u32::MAX] {
        assert_eq!(f32::from_bits(Op::UnsignedToFloat.fold(&[x])), x as f32);
    }
}

#[test]
fn integer_operations_have_an_answer_for_all_operands() {
    let numbers = [0, 1, -1, 7, -7, 33, i32::MAX, i32::MIN];
    for a in numbers {
        for b in numbers {
            assert_eq!(on_ints(Op::IntDivide, [a, b]), if b == 0 { 0 } else { a.wrapping_div(b) });
            assert_eq!(on_ints(Op::ShiftLeft, [a, b]), a.wrapping_shl(b.cast_unsigned()));
            assert_eq!(on_ints(Op::IntShiftRight, [a, b]), a.wrapping_shr(b.cast_unsigned()));
            assert_eq!(on_ints(Op::UnsignedLess, [a, b]) != 0, a.cast_unsigned() < b.cast_unsigned());
        }
    }
}

#[test]
fn division_is_exact_on_both_sides_of_every_multiple() {
    let mut state = 1u64;
    let mut number = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 32) as u32 >> (state >> 27 & 31)
    };
    for round in 0..200_000 {
        let divisor = if round < 1000 { round } else { number() };
        let near = [number(), !number()][round as usize % 2];
        let multiple = near - near.checked_rem(divisor).unwrap_or(0);
        for dividend in [near, multiple, multiple.wrapping_sub(1), u32::MAX] {
            let quotient = Op::UnsignedDivide.fold(&[dividend, divisor]);
            assert_eq!(quotient, dividend.checked_div(divisor).unwrap_or(0), "{dividend} / {divisor}");
        }
    }
}

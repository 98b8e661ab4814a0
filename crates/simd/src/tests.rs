use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Every operation, on three operands.
struct Everything([[i32; 16]; 3]);

impl Kernel for Everything {
    type Output = Vec<[i32; 16]>;

    #[inline(always)]
    fn run<S: Simd>(self) -> Self::Output {
        let [a, b, c] = each!(i in 3 => I32::<S>::from_array(self.0[i]));
        let (x, y) = (a.as_float(), b.as_float());
        let counts = b & 63;
        let mut results = vec![a + b, a - b, a * b, a & b, a | b, a ^ b, a << counts, a >> counts];
        results.extend([a.shr_unsigned(counts), a.min(b), a.max(b), a.min_unsigned(b), x.round_to_int()]);
        for count in [0, 5, 31, 32, -1] {
            results.extend([a << count, a >> count, a.shr_unsigned(count)]);
        }
        results.extend([F32::from_half(a).bits(), x.to_half(), (x * 1e-7).to_half(), (x * 250.0).to_half()]);
        results.extend(F32::from_halves(a).map(F32::bits));
        results.push(a.max_unsigned(b));
        results.extend([a.add_halves(b), a.sub_halves(b), a.mul_halves(b), a.mul_high_halves(b), a.mul_q15(b)]);
        results.extend([
            a.dot_bytes(b),
            a.dot_halves(b),
            a.max_bytes(b),
            a.add_bytes_saturating(b),
            a.repeat_low_byte(),
        ]);
        results.extend([a.repeat_low_half(), a.spread(2), I32::from_rows(bytemuck::cast(self.0[0]))]);
        results.extend([a.look_up(b), I32::from_quads([a.max_of_quads(); 4])]);
        results.extend([a.look_up_in_quad(b), a.shuffle_bytes(b)]);
        results.extend(I32::transpose([a, b, c, a ^ c]));
        results.extend([I32::splat(a.sign_bits().into()), I32::splat_quads([1, 2, 3, self.0[2][0]])]);
        let floats = [x.min(y), x.max(y), x.sqrt(), x.floor(), x.exp2(), x.round_to_half(), a.to_float()];
        results.extend(floats.map(F32::bits));
        // The bits of a NaN count too. Only where both operands are NaN may a level repeat either of them.
        let number = y.eq(y).select(y, f32::INFINITY);
        results.extend([x + number, x - number, x * number, x / number, number - x, number / x].map(F32::bits));
        results.extend([x + y, x - y, x * y, x / y].map(|float| float.with_one_nan().bits()));
        results.push(I32::pack_bytes([a, b >> 22, c >> 14, a & 255]));
        results.extend(I32::rows_to_blocks([a, b, c, a ^ c]));
        let some = Mask::from_bits(self.0[2][1] as u16);
        for mask in [a.eq(b), a.gt(b), x.eq(y), x.lt(y), x.le(y), !some, some & a.gt(b), some | a.gt(b)] {
            results.extend([mask.select(a, c), I32::splat(mask.bits().into())]);
        }
        let words: &[u32] = bytemuck::cast_slice(&self.0);
        let gather = Gather::per_quad(each!(quad in 4 => Table::new(&words[quad..])));
        results.extend(gather.at(counts - 2).pairs());
        results.extend(gather.at(counts).records());
        results.push(gather.by_bytes().at(counts * 3 - 2).words());
        results.extend(records_at(bytemuck::cast_slice(words), counts * 3 - 2));
        results.into_iter().map(I32::to_array).collect()
    }
}

fn word() -> impl Strategy<Value = i32> {
    let special = [0.0, -0.0, 0.5, -0.5, 2.5, f32::NAN, f32::INFINITY, 2_147_483_648.0, -2_147_483_648.0, 1e-40];
    prop_oneof![
        any::<i32>(),
        Just(0x8000_8000_u32 as i32),
        // Quiet and signalling NaNs of both signs.
        any::<i32>().prop_map(|word| word | 0x7F80_0001),
        (-300.0_f32..300.0).prop_map(|float| float.to_bits() as i32),
        prop::sample::select(special.to_vec()).prop_map(|float| float.to_bits() as i32),
    ]
}

fn seeded() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

#[test]
fn levels_agree() {
    let levels = Level::to_compare("levels_agree");
    proptest!(seeded(), |(operands in prop::array::uniform3(prop::array::uniform16(word())))| {
        let portable = Everything(operands).run::<portable::Portable>();
        #[cfg(target_arch = "x86_64")]
        prop_assert_eq!(&Everything(operands).run::<sse2::Sse2>(), &portable);
        for level in &levels {
            for (number, (got, want)) in level.run(Everything(operands)).iter().zip(&portable).enumerate() {
                prop_assert_eq!(got, want, "result {} on {:?}", number, level);
            }
        }
    });
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn halves_are_rounded_to_nearest(word in word(), scale in -30..20) {
        for value in [f32::from_bits(word as u32), (word % 8192) as f32 * 2.0_f32.powi(scale)] {
            let want = if value.is_nan() { f32::NAN } else { half::f16::from_f32(value).to_f32() };
            let vector = F32::<portable::Portable>::splat(value);
            for rounded in [vector.round_to_half(), F32::from_half(vector.to_half()).with_one_nan()] {
                prop_assert_eq!(rounded.to_array()[0].to_bits(), want.to_bits());
            }
        }
    }

    #[test]
    fn logarithm_and_power_are_close(exponent in -20.0_f32..20.0) {
        type Floats = F32<portable::Portable>;
        let power = f64::from(exponent).exp2();
        prop_assert!((f64::from(Floats::splat(exponent).exp2().to_array()[0]) / power - 1.0).abs() < 4e-7);
        prop_assert!((Floats::splat(power as f32).log2().to_array()[0] - exponent).abs() < 5e-6);
        let whole = exponent.round();
        prop_assert_eq!(Floats::splat(whole).exp2().log2().to_array()[0], whole);
    }
}

#[test]
fn a_gather_stays_inside_its_table() {
    let words = [10, 11, 12, 13, 14, 15];
    let gather = Gather::<portable::Portable>::new(Table::new(&words));
    let [first, second] = gather.at(I32::splat_quads([0, 2, 1000, -1])).pairs::<portable::Portable>();
    assert_eq!(first.to_array(), I32::<portable::Portable>::splat_quads([10, 12, 12, 12]).to_array());
    assert_eq!(second.to_array()[0], 11);
    let last_word = gather.by_bytes().at(I32::splat_quads([0, 3, 21, -1])).words::<portable::Portable>();
    assert_eq!(last_word.to_array(), I32::<portable::Portable>::splat_quads([10, 11 << 8, 15, 15]).to_array());
    let [first, ..] = records_at::<portable::Portable>(bytemuck::cast_slice(&words), I32::splat_quads([0, 3, 9, -1]));
    assert_eq!(first.to_array(), I32::<portable::Portable>::splat_quads([10, 11 << 8, 12, 12]).to_array());
}

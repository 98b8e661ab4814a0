//! Has iced-x86 decode every instruction, with every register in every place and every form of address.

use iced_x86::{Decoder, DecoderOptions, Formatter, IntelFormatter, MemorySizeOptions, NumberBase};

use super::SETS;
use crate::InstructionSet::{self, Avx2, Avx512};
use crate::encode::{Address, Assembler, Base, MAX_BYTES, Operand};
use crate::primitive::Primitive;

/// Each primitive, and its text for AVX2 and for AVX-512 if that differs. `T` is the target, and `A` to `C` the operands.
const TEXTS: [(Primitive, &str, Option<&str>); 30] = [
    (Primitive::And, "vandps T,A,B", None),
    (Primitive::AndNot, "vandnps T,A,B", None),
    (Primitive::Or, "vorps T,A,B", None),
    (Primitive::Xor, "vxorps T,A,B", None),
    (Primitive::IntAdd, "vpaddd T,A,B", None),
    (Primitive::IntSubtract, "vpsubd T,A,B", None),
    (Primitive::IntMultiply, "vpmulld T,A,B", None),
    (Primitive::ShiftLeft, "vpsllvd T,A,B", None),
    (Primitive::UnsignedShiftRight, "vpsrlvd T,A,B", None),
    (Primitive::SignedShiftRight, "vpsravd T,A,B", None),
    (Primitive::ShiftLeftBy(23), "vpslld T,A,23", None),
    (Primitive::UnsignedShiftRightBy(1), "vpsrld T,A,1", None),
    (Primitive::SignedShiftRightBy(31), "vpsrad T,A,31", None),
    (Primitive::IntEqual, "vpcmpeqd T,A,B", Some("vpcmpeqd k1,A,B; vpmovm2d T,k1")),
    (Primitive::SignedGreater, "vpcmpgtd T,A,B", Some("vpcmpgtd k1,A,B; vpmovm2d T,k1")),
    (Primitive::FloatAdd, "vaddps T,A,B", None),
    (Primitive::FloatSubtract, "vsubps T,A,B", None),
    (Primitive::FloatMultiply, "vmulps T,A,B", None),
    (Primitive::FloatDivide, "vdivps T,A,B", None),
    (Primitive::FloatMin, "vminps T,A,B", None),
    (Primitive::FloatMax, "vmaxps T,A,B", None),
    (Primitive::FloatEqual, "vcmpeqps T,A,B", Some("vcmpeqps k1,A,B; vpmovm2d T,k1")),
    (Primitive::FloatLess, "vcmplt_oqps T,A,B", Some("vcmplt_oqps k1,A,B; vpmovm2d T,k1")),
    (Primitive::FloatLessEqual, "vcmple_oqps T,A,B", Some("vcmple_oqps k1,A,B; vpmovm2d T,k1")),
    (Primitive::Sqrt, "vsqrtps T,A", None),
    (Primitive::Floor, "vroundps T,A,9", Some("vrndscaleps T,A,9")),
    (Primitive::SignedToFloat, "vcvtdq2ps T,A", None),
    (Primitive::WholeFloatToSigned, "vcvtps2dq T,A", None),
    (Primitive::ShuffleQuads(68), "vpermilps T,A,68", None),
    (Primitive::Select, "vblendvps T,C,B,A", Some("vpmovd2m k1,A; vblendmps T{k1},C,B")),
];

fn decoded(set: InstructionSet, emit: impl FnOnce(&mut Assembler)) -> String {
    let mut assembler = Assembler { set, bytes: Vec::new() };
    emit(&mut assembler);
    assert!(assembler.bytes.len() <= MAX_BYTES);
    let mut formatter = IntelFormatter::new();
    formatter.options_mut().set_number_base(NumberBase::Decimal);
    formatter.options_mut().set_memory_size_options(MemorySizeOptions::Never);
    let text_of = |instruction| {
        let mut text = String::new();
        formatter.format(&instruction, &mut text);
        text
    };
    Decoder::new(64, &assembler.bytes, DecoderOptions::NONE).into_iter().map(text_of).collect::<Vec<_>>().join("; ")
}

fn addresses() -> impl Iterator<Item = Address> {
    let bases = [0, 1, 2, 3].map(Base::Vector).into_iter().chain([Base::Scalars, Base::Scratch, Base::Code]);
    bases.flat_map(|base| [4, 64, 127, 128, 8192, i32::MAX].map(|offset| Address { base, offset }))
}

fn text(set: InstructionSet, operand: Operand) -> String {
    match operand {
        Operand::Register(number) => format!("{}mm{number}", if set == Avx2 { 'y' } else { 'z' }),
        Operand::Memory(Address { base, offset }) => match base {
            Base::Vector(number) => format!("[{}+{offset}]", ["rdi", "rsi", "rdx", "rcx"][usize::from(number)]),
            Base::Scalars => format!("[r8+{offset}]"),
            Base::Scratch => format!("[r9+{offset}]"),
            Base::Code => format!("[{offset}]"),
        },
    }
}

#[test]
fn primitives_decode_as_they_are_meant() {
    for (set, (primitive, of_avx2, of_avx512)) in SETS.into_iter().flat_map(|set| TEXTS.map(|row| (set, row))) {
        let count = set.cpu_registers() as u8;
        for first in 0..count {
            let target = (first * 5 + 3) % count;
            for varied in (0..count).map(Operand::Register).chain(addresses().map(Operand::Memory)) {
                let mut operands = [first, first, (first * 7 + 1) % count].map(Operand::Register);
                match (primitive.memory_operand(), varied) {
                    (None, Operand::Memory(_)) => continue,
                    (place, _) => operands[place.unwrap_or(0)] = varied,
                }
                let mut expected = of_avx512.filter(|_| set == Avx512).unwrap_or(of_avx2).to_string();
                for (letter, operand) in ['A', 'B', 'C'].into_iter().zip(operands) {
                    expected = expected.replace(letter, &text(set, operand));
                }
                let expected = expected.replace('T', &text(set, Operand::Register(target)));
                let operands = &operands[..primitive.operand_count()];
                assert_eq!(decoded(set, |assembler| assembler.apply(primitive, target, operands)), expected);
            }
        }
    }
}

#[test]
fn a_fused_sum_overwrites_none_but_its_target() {
    for set in SETS {
        let count = set.cpu_registers() as u8;
        for first in 0..count {
            let numbers = [0, 5, 10, 15].map(|step| (first + step) % count);
            let registers = numbers.map(Operand::Register);
            let [a, b, c, other] = registers.map(|register| text(set, register));
            let expected = [
                format!("vfmadd132ps {a},{c},{b}"),
                format!("vfmadd132ps {b},{c},{a}"),
                format!("vfmadd231ps {c},{a},{b}"),
                format!("vmovaps {other},{c}; vfmadd231ps {other},{a},{b}"),
            ];
            let fused = |target| decoded(set, |to| to.apply(Primitive::FusedMultiplyAdd, target, &registers[..3]));
            assert_eq!(numbers.map(fused), expected);
        }
    }
}

#[test]
fn moves_decode_as_they_are_meant() {
    for set in SETS {
        assert_eq!(decoded(set, Assembler::enter), "endbr64");
        assert_eq!(decoded(set, Assembler::leave), "vzeroupper; ret");
        for (number, address) in
            (0..set.cpu_registers() as u8).flat_map(|n| addresses().map(move |address| (n, address)))
        {
            let register = text(set, Operand::Register(number));
            let memory = text(set, Operand::Memory(address));
            let signs = match set {
                Avx2 => format!("vmovmskps eax,{register}"),
                Avx512 => format!("vpmovd2m k1,{register}; kmovw eax,k1"),
            };
            assert_eq!(decoded(set, |to| to.load(number, address)), format!("vmovaps {register},{memory}"));
            assert_eq!(decoded(set, |to| to.broadcast(number, address)), format!("vbroadcastss {register},{memory}"));
            assert_eq!(decoded(set, |to| to.store(address, number)), format!("vmovaps {memory},{register}"));
            assert_eq!(decoded(set, |to| to.store_signs(address, number)), format!("{signs}; mov {memory},eax"));
        }
    }
}

//! A CPU that has just the instructions of routines, as iced-x86 decodes them. It lets any machine test both sets.
//!
//! It fails on any other instruction, on an address that is not aligned or lies beyond the code's reach, and on a write
//! to the code or the scalars.

use iced_x86::{Decoder, DecoderOptions, Instruction, Mnemonic, OpKind, Register};
use ir::{TRUE, Word};
use simd::LANES;

use super::random::{Case, State};
use crate::layout::{ACTIVE_VECTOR, MAX_PARTS, ROUNDS_WORD, TESTS_VECTOR};
use crate::{Compiler, InstructionSet, VECTORS};

/// The numbers of the memories.
const CODE: usize = 0;
const SCALARS: usize = 1;
const FILE: usize = 2;
const SCRATCH: usize = 3;

struct Cpu {
    memories: [Vec<u32>; 4],
    /// The vectors of the current call.
    call: Vec<usize>,
    vectors: [[u32; LANES]; 32],
    /// These two hold a bit for each lane.
    k1: u32,
    eax: u32,
    is_zero: bool,
    lanes: usize,
}

/// Runs the compiler's first routine.
pub fn run(compiler: &Compiler, set: InstructionSet, case: &Case) -> State {
    let (bytes, entries, reach) = compiler.emitted();
    let mut state = case.before.clone();
    let code = bytes.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    let file = state.registers[..reach.registers].iter().flatten().flat_map(|lanes| lanes.0).collect();
    let memories = [code, case.scalars[..reach.scalars].to_vec(), file, vec![0x4242_4242; reach.scratch * LANES]];
    let lanes = LANES / set.parts_in_vector();
    let mut cpu = Cpu { memories, call: Vec::new(), vectors: [[0; LANES]; 32], k1: 0, eax: 0, is_zero: false, lanes };

    let vectors: Vec<usize> = (0..VECTORS).filter(|vector| case.vectors >> vector & 1 == 1).collect();
    let wide = vectors.chunks_exact(set.wide_vectors());
    let narrow = wide.remainder().chunks(1);
    for (call, start) in wide.map(|call| (call, entries[0].wide)).chain(narrow.map(|call| (call, entries[0].narrow))) {
        cpu.call = call.to_vec();
        cpu.vectors = [[0x4343_4343; LANES]; 32];
        for (place, &vector) in call.iter().enumerate().filter(|_| entries[0].reads_active) {
            cpu.memories[SCRATCH][ACTIVE_VECTOR * LANES + place] = case.active[vector].into();
        }
        cpu.memories[SCRATCH][ACTIVE_VECTOR * LANES + ROUNDS_WORD] = case.rounds.get();
        cpu.call_at(bytes, start);
        for test in 0..entries[0].test_count {
            for part in 0..call.len() * set.parts_in_vector() {
                let report = cpu.memories[SCRATCH][TESTS_VECTOR * LANES + test * MAX_PARTS + part];
                state.passed[test][call[part * lanes / LANES]] |= (report << (part * lanes % LANES)) as u16;
            }
        }
    }
    for (lanes, words) in state.registers.iter_mut().flatten().zip(cpu.memories[FILE].as_chunks().0) {
        lanes.0 = *words;
    }
    state
}

impl Cpu {
    fn call_at(&mut self, code: &[u8], start: usize) {
        let decoder_at = |start: u64| Decoder::with_ip(64, &code[start as usize..], start, DecoderOptions::NONE);
        let mut decoder = decoder_at(start as u64);
        loop {
            let instruction = decoder.decode();
            match (instruction.mnemonic(), self.is_zero) {
                (Mnemonic::Ret, _) => return,
                (Mnemonic::Je, true) | (Mnemonic::Jne, false) => decoder = decoder_at(instruction.near_branch_target()),
                (Mnemonic::Je | Mnemonic::Jne, _) => {}
                (Mnemonic::Dec | Mnemonic::Xor | Mnemonic::Or, _) => self.execute_on_word(&instruction),
                _ => self.execute(&instruction),
            }
        }
    }

    fn execute_on_word(&mut self, instruction: &Instruction) {
        let [a, b] = [0, instruction.op_count() - 1].map(|operand| self.read(instruction, operand)[0]);
        let word = match instruction.mnemonic() {
            Mnemonic::Dec => a - 1,
            Mnemonic::Xor => a ^ b,
            _ => a | b,
        };
        self.is_zero = word == 0;
        if instruction.op0_register() == Register::EAX {
            self.eax = word;
        } else {
            self.write(instruction, [word; LANES]);
        }
    }

    /// The memory that an instruction names, and its words there.
    fn place(&self, instruction: &Instruction) -> (usize, std::ops::Range<usize>) {
        assert_eq!(instruction.memory_index(), Register::None);
        let (memory, first_word) = match instruction.memory_base() {
            Register::RIP => (CODE, 0),
            Register::R8 => (SCALARS, 0),
            Register::R9 => (SCRATCH, 0),
            base => {
                let arguments = [Register::RDI, Register::RSI, Register::RDX, Register::RCX];
                (FILE, self.call[arguments.iter().position(|&argument| argument == base).unwrap()] * LANES)
            }
        };
        let offset = instruction.memory_displacement64() as usize;
        let size = instruction.memory_size().size();
        assert_eq!(offset % size, 0);
        (memory, first_word + offset / 4..first_word + (offset + size) / 4)
    }

    /// A mask reads as `Bool`s, and a single word is repeated.
    fn read(&self, instruction: &Instruction, operand: u32) -> [u32; LANES] {
        let bools = |mask: u32| std::array::from_fn(|lane| [0, TRUE][(mask >> lane & 1) as usize]);
        match (instruction.op_kind(operand), instruction.op_register(operand)) {
            (OpKind::Memory, _) => {
                let (memory, words) = self.place(instruction);
                let words = &self.memories[memory][words];
                std::array::from_fn(|lane| words[lane % words.len()])
            }
            (OpKind::Immediate8, _) => [instruction.immediate8().into(); LANES],
            (_, Register::K1) => bools(self.k1),
            (_, Register::EAX) => [self.eax; LANES],
            (_, register) => self.vectors[self.number(register)],
        }
    }

    fn number(&self, register: Register) -> usize {
        assert_eq!(register.size(), self.lanes * 4);
        register.number()
    }

    /// A mask or a general register takes the top bit of each lane.
    fn write(&mut self, instruction: &Instruction, words: [u32; LANES]) {
        let signs = words[..self.lanes].iter().rev().fold(0, |signs, word| signs << 1 | word >> 31);
        match (instruction.op0_kind(), instruction.op0_register()) {
            (OpKind::Memory, _) => {
                let (memory, place) = self.place(instruction);
                assert!(memory == FILE || memory == SCRATCH);
                self.memories[memory][place.clone()].copy_from_slice(&words[..place.len()]);
            }
            (_, Register::K1) => self.k1 = signs,
            (_, Register::EAX) => self.eax = signs,
            (_, register) => self.vectors[self.number(register)] = words,
        }
    }

    fn execute(&mut self, instruction: &Instruction) {
        let mnemonic = instruction.mnemonic();
        if matches!(mnemonic, Mnemonic::Endbr64 | Mnemonic::Vzeroupper) {
            return;
        }
        let mask = if mnemonic == Mnemonic::Vblendmps { Register::K1 } else { Register::None };
        assert!(instruction.op_mask() == mask && !instruction.zeroing_masking() && !instruction.is_broadcast());
        let [a, b, c] = [1, 2, 3].map(|operand| self.read(instruction, operand.min(instruction.op_count() - 1)));
        let fused = |terms: [u32; 3]| {
            let [factor, other, addend] = terms.map(f32::from_bits);
            factor.mul_add(other, addend).to_bits()
        };
        let in_lane = |lane: usize| match mnemonic {
            Mnemonic::Vfmadd132ps => fused([self.read(instruction, 0)[lane], b[lane], a[lane]]),
            Mnemonic::Vfmadd231ps => fused([a[lane], b[lane], self.read(instruction, 0)[lane]]),
            Mnemonic::Vpermilps => a[lane & !3 | b[0] as usize >> (lane % 4 * 2) & 3],
            Mnemonic::Vblendmps => [a, b][(self.k1 >> lane & 1) as usize][lane],
            _ => compute(mnemonic, a[lane], b[lane], c[lane]),
        };
        self.write(instruction, std::array::from_fn(in_lane));
    }
}

/// One lane of an instruction, from the operands that follow its target.
fn compute(mnemonic: Mnemonic, a: u32, b: u32, c: u32) -> u32 {
    match (mnemonic, b, c) {
        (Mnemonic::Vmovaps | Mnemonic::Vbroadcastss | Mnemonic::Mov, ..) => a,
        (Mnemonic::Vmovmskps | Mnemonic::Vpmovd2m | Mnemonic::Vpmovm2d | Mnemonic::Kmovw, ..) => a,
        (Mnemonic::Vandps, ..) => a & b,
        (Mnemonic::Vandnps, ..) => !a & b,
        (Mnemonic::Vorps, ..) => a | b,
        (Mnemonic::Vxorps, ..) => a ^ b,
        (Mnemonic::Vpaddd, ..) => a.wrapping_add(b),
        (Mnemonic::Vpsubd, ..) => a.wrapping_sub(b),
        (Mnemonic::Vpmulld, ..) => a.wrapping_mul(b),
        (Mnemonic::Vpsllvd | Mnemonic::Vpslld, ..) => a.unbounded_shl(b),
        (Mnemonic::Vpsrlvd | Mnemonic::Vpsrld, ..) => a.unbounded_shr(b),
        (Mnemonic::Vpsravd | Mnemonic::Vpsrad, ..) => a.cast_signed().unbounded_shr(b).cast_unsigned(),
        (Mnemonic::Vpcmpeqd, ..) => a.int_equal(b),
        (Mnemonic::Vpcmpgtd, ..) => b.signed_less(a),
        (Mnemonic::Vaddps, ..) => a.float_add(b),
        (Mnemonic::Vsubps, ..) => a.float_subtract(b),
        (Mnemonic::Vmulps, ..) => a.float_multiply(b),
        (Mnemonic::Vdivps, ..) => a.float_divide(b),
        (Mnemonic::Vminps, ..) => a.float_min(b),
        (Mnemonic::Vmaxps, ..) => a.float_max(b),
        (Mnemonic::Vcmpps, _, 0x00) => a.float_equal(b),
        (Mnemonic::Vcmpps, _, 0x11) => a.float_less(b),
        (Mnemonic::Vcmpps, _, 0x12) => a.float_less_equal(b),
        (Mnemonic::Vsqrtps, ..) => a.sqrt(),
        (Mnemonic::Vroundps | Mnemonic::Vrndscaleps, 0b1001, _) => a.floor(),
        (Mnemonic::Vcvtdq2ps, ..) => a.signed_to_float(),
        (Mnemonic::Vcvtps2dq, ..) => f32::from_bits(a).round_ties_even().to_bits().whole_float_to_signed(),
        (Mnemonic::Vblendvps, ..) => [a, b][c as usize >> 31],
        _ => panic!("a routine has no {mnemonic:?}"),
    }
}

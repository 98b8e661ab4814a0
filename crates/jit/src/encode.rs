//! The bytes of x86-64 instructions, with the VEX prefix for AVX2 and the EVEX prefix for AVX-512.
//!
//! Intel's Software Developer's Manual, volume 2, has the formats in sections 2.3 and 2.7.

use crate::InstructionSet;
use crate::primitive::Primitive;

/// The most bytes that one method of [`Assembler`] appends, apart from [`Assembler::repeat`].
pub(crate) const MAX_BYTES: usize = 20;
pub(crate) const MAX_REPEAT_BYTES: usize = 64;

/// The number of one of the CPU's vector registers.
pub(crate) type CpuRegister = u8;

/// What an address counts from. The first three are the arguments of a routine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    /// One of the call's vectors, in the first register of the file.
    Vector(u8),
    Scalars,
    Scratch,
    /// The first byte of the code.
    Code,
}

impl Base {
    /// Its general register in the System V calling convention: `rdi`, `rsi`, `rdx`, `rcx`, `r8` or `r9`.
    fn register(self) -> Option<u8> {
        match self {
            Self::Vector(number) => Some([7, 6, 2, 1][usize::from(number)]),
            Self::Scalars => Some(8),
            Self::Scratch => Some(9),
            Self::Code => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Address {
    pub base: Base,
    pub offset: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Register(CpuRegister),
    Memory(Address),
}

/// The legacy prefix that an opcode implies, as its field `pp` has it.
#[derive(Clone, Copy)]
enum Prefix {
    None = 0,
    X66 = 1,
    XF3 = 2,
}

/// The table that an opcode is in, as its field `mmm` has it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Map {
    X0F = 1,
    X0F38 = 2,
    X0F3A = 3,
}

#[derive(Clone, Copy)]
struct Opcode {
    prefix: Prefix,
    map: Map,
    byte: u8,
    immediate: Option<u8>,
}

impl Opcode {
    const fn new(prefix: Prefix, map: Map, byte: u8) -> Self {
        Self { prefix, map, byte, immediate: None }
    }

    const fn with(self, immediate: u8) -> Self {
        Self { immediate: Some(immediate), ..self }
    }
}

const LOAD: Opcode = Opcode::new(Prefix::None, Map::X0F, 0x28);
const STORE: Opcode = Opcode::new(Prefix::None, Map::X0F, 0x29);
const BROADCAST: Opcode = Opcode::new(Prefix::X66, Map::X0F38, 0x18);
/// The fused multiply-add whose target is a factor. That of [`opcode`] has the addend there.
const FUSE_INTO_FACTOR: Opcode = Opcode::new(Prefix::X66, Map::X0F38, 0x98);
const SIGNS_TO_GENERAL: Opcode = Opcode::new(Prefix::None, Map::X0F, 0x50);
const MASK_TO_VECTOR: Opcode = Opcode::new(Prefix::XF3, Map::X0F38, 0x38);
const SIGNS_TO_MASK: Opcode = Opcode::new(Prefix::XF3, Map::X0F38, 0x39);
const BLEND_BY_MASK: Opcode = Opcode::new(Prefix::X66, Map::X0F38, 0x65);

const MOVE_TO_MEMORY: u8 = 0x89;
const OR_FROM_MEMORY: u8 = 0x0B;

/// `eax`, and `k1`. Neither holds anything from one method to the next.
const GENERAL_TEMPORARY: u8 = 0;
const MASK_TEMPORARY: u8 = 1;
/// In place of a mask register, all lanes.
const NO_MASK: u8 = 0;
/// What the field `vvvv` holds when an instruction has no such operand.
const NO_REGISTER: u8 = 0;

/// Both prefixes share these, apart from that of `Select`.
fn opcode(primitive: Primitive) -> Opcode {
    const ROUND_DOWN_QUIETLY: u8 = 0b1001;
    let float = |byte| Opcode::new(Prefix::None, Map::X0F, byte);
    let integer = |map, byte| Opcode::new(Prefix::X66, map, byte);
    match primitive {
        Primitive::And => float(0x54),
        Primitive::AndNot => float(0x55),
        Primitive::Or => float(0x56),
        Primitive::Xor => float(0x57),
        Primitive::IntAdd => integer(Map::X0F, 0xFE),
        Primitive::IntSubtract => integer(Map::X0F, 0xFA),
        Primitive::IntMultiply => integer(Map::X0F38, 0x40),
        Primitive::ShiftLeft => integer(Map::X0F38, 0x47),
        Primitive::UnsignedShiftRight => integer(Map::X0F38, 0x45),
        Primitive::SignedShiftRight => integer(Map::X0F38, 0x46),
        Primitive::ShiftLeftBy(count)
        | Primitive::UnsignedShiftRightBy(count)
        | Primitive::SignedShiftRightBy(count) => integer(Map::X0F, 0x72).with(count),
        Primitive::IntEqual => integer(Map::X0F, 0x76),
        Primitive::SignedGreater => integer(Map::X0F, 0x66),
        Primitive::FloatAdd => float(0x58),
        Primitive::FloatSubtract => float(0x5C),
        Primitive::FloatMultiply => float(0x59),
        Primitive::FusedMultiplyAdd => integer(Map::X0F38, 0xB8),
        Primitive::FloatDivide => float(0x5E),
        Primitive::FloatMin => float(0x5D),
        Primitive::FloatMax => float(0x5F),
        Primitive::FloatEqual => float(0xC2).with(0x00),
        Primitive::FloatLess => float(0xC2).with(0x11),
        Primitive::FloatLessEqual => float(0xC2).with(0x12),
        Primitive::Sqrt => float(0x51),
        Primitive::Floor => integer(Map::X0F3A, 0x08).with(ROUND_DOWN_QUIETLY),
        Primitive::SignedToFloat => float(0x5B),
        Primitive::WholeFloatToSigned => integer(Map::X0F, 0x5B),
        Primitive::ShuffleQuads(order) => integer(Map::X0F3A, 0x04).with(order),
        Primitive::Select => integer(Map::X0F3A, 0x4A),
    }
}

/// The rest of the opcode, for an instruction that has it in the field `reg`.
fn opcode_extension(primitive: Primitive) -> Option<u8> {
    match primitive {
        Primitive::UnsignedShiftRightBy(_) => Some(2),
        Primitive::SignedShiftRightBy(_) => Some(4),
        Primitive::ShiftLeftBy(_) => Some(6),
        _ => None,
    }
}

fn is_comparison(primitive: Primitive) -> bool {
    let on_floats = matches!(primitive, Primitive::FloatEqual | Primitive::FloatLess | Primitive::FloatLessEqual);
    on_floats || matches!(primitive, Primitive::IntEqual | Primitive::SignedGreater)
}

/// Bit `place` of a register's number, inverted as the prefixes want it.
fn inverted_bit(register: u8, place: u8) -> u8 {
    !register >> place & 1
}

/// Appends instructions. Each method reads all its operands before it writes its target.
pub(crate) struct Assembler {
    pub set: InstructionSet,
    pub bytes: Vec<u8>,
}

impl Assembler {
    /// `endbr64`, which a process that checks its indirect calls wants to find at their targets.
    pub fn enter(&mut self) {
        self.bytes.extend([0xF3, 0x0F, 0x1E, 0xFA]);
    }

    /// `vzeroupper` and `ret`.
    pub fn leave(&mut self) {
        self.bytes.extend([0xC5, 0xF8, 0x77, 0xC3]);
    }

    pub fn load(&mut self, target: CpuRegister, address: Address) {
        self.vector(LOAD, target, NO_REGISTER, Operand::Memory(address));
    }

    /// Loads one word into all lanes.
    pub fn broadcast(&mut self, target: CpuRegister, address: Address) {
        self.vector(BROADCAST, target, NO_REGISTER, Operand::Memory(address));
    }

    pub fn store(&mut self, address: Address, source: CpuRegister) {
        self.vector(STORE, source, NO_REGISTER, Operand::Memory(address));
    }

    /// Stores a word that has the top bit of each lane.
    pub fn store_signs(&mut self, address: Address, source: CpuRegister) {
        match self.set {
            InstructionSet::Avx2 => {
                self.vector(SIGNS_TO_GENERAL, GENERAL_TEMPORARY, NO_REGISTER, Operand::Register(source));
            }
            InstructionSet::Avx512 => {
                self.vector(SIGNS_TO_MASK, MASK_TEMPORARY, NO_REGISTER, Operand::Register(source));
                // This is `kmovw`.
                self.bytes.extend([0xC5, 0xF8, 0x93]);
                self.operands(GENERAL_TEMPORARY, Operand::Register(MASK_TEMPORARY), None);
            }
        }
        self.general(MOVE_TO_MEMORY, GENERAL_TEMPORARY, address);
    }

    /// Takes one from the word `rounds`. Unless that leaves zero, or all `reports` are zero, the code goes on at `start`.
    pub fn repeat(&mut self, start: usize, rounds: Address, reports: &[Address]) {
        const DECREMENT: (u8, u8) = (0xFF, 1);
        const SHORT_JUMP_IF_ZERO: u8 = 0x74;
        const JUMP_UNLESS_ZERO: [u8; 2] = [0x0F, 0x85];
        const CLEAR_TEMPORARY: [u8; 2] = [0x31, 0xC0];
        self.general(DECREMENT.0, DECREMENT.1, rounds);
        self.bytes.extend([SHORT_JUMP_IF_ZERO, 0]);
        let skipped = self.bytes.len();
        self.bytes.extend(CLEAR_TEMPORARY);
        for &report in reports {
            self.general(OR_FROM_MEMORY, GENERAL_TEMPORARY, report);
        }
        self.bytes.extend(JUMP_UNLESS_ZERO);
        let end = self.bytes.len() + size_of::<i32>();
        let distance = i32::try_from(end - start).expect("the compiler bounds the code");
        self.bytes.extend((-distance).to_le_bytes());
        self.bytes[skipped - 1] = i8::try_from(end - skipped).expect("the reports are few").cast_unsigned();
    }

    /// An instruction on one word in memory, after a prefix that has the top bit of the base's number.
    fn general(&mut self, opcode: u8, reg: u8, address: Address) {
        self.bytes.extend([0x40 | address.base.register().unwrap_or(0) >> 3, opcode]);
        self.operands(reg, Operand::Memory(address), None);
    }

    /// Only [`Primitive::memory_operand`] may be in memory.
    pub fn apply(&mut self, primitive: Primitive, target: CpuRegister, operands: &[Operand]) {
        use Operand::Register;
        let opcode = opcode(primitive);
        match (self.set, operands) {
            (_, &[only]) => match opcode_extension(primitive) {
                Some(extension) => self.vector(opcode, extension, target, only),
                None => self.vector(opcode, target, NO_REGISTER, only),
            },
            (_, &[Register(factor), other, Register(addend)]) if primitive == Primitive::FusedMultiplyAdd => {
                self.fuse(target, factor, other, addend);
            }
            (InstructionSet::Avx512, &[Register(first), second]) if is_comparison(primitive) => {
                self.vector(opcode, MASK_TEMPORARY, first, second);
                self.vector(MASK_TO_VECTOR, target, NO_REGISTER, Register(MASK_TEMPORARY));
            }
            (_, &[Register(first), second]) => self.vector(opcode, target, first, second),
            (InstructionSet::Avx2, &[Register(condition), set, Register(clear)]) => {
                self.vector(opcode.with(condition << 4), target, clear, set);
            }
            (InstructionSet::Avx512, &[Register(condition), set, Register(clear)]) => {
                self.vector(SIGNS_TO_MASK, MASK_TEMPORARY, NO_REGISTER, Register(condition));
                self.evex(BLEND_BY_MASK, target, clear, set, MASK_TEMPORARY);
            }
            _ => panic!("{primitive:?} cannot take {operands:?}"),
        }
    }

    /// The instruction overwrites one of its operands, so the addend is copied first if the target is none of them.
    fn fuse(&mut self, target: CpuRegister, factor: CpuRegister, other: Operand, addend: CpuRegister) {
        if target == factor {
            self.vector(FUSE_INTO_FACTOR, target, addend, other);
        } else if Operand::Register(target) == other {
            self.vector(FUSE_INTO_FACTOR, target, addend, Operand::Register(factor));
        } else {
            if target != addend {
                self.vector(LOAD, target, NO_REGISTER, Operand::Register(addend));
            }
            self.vector(opcode(Primitive::FusedMultiplyAdd), target, factor, other);
        }
    }

    /// An instruction on whole registers. The operands are those of the fields `reg`, `vvvv` and `r/m`.
    fn vector(&mut self, opcode: Opcode, reg: u8, vvvv: u8, rm: Operand) {
        match self.set {
            InstructionSet::Avx2 => self.vex(opcode, reg, vvvv, rm),
            InstructionSet::Avx512 => self.evex(opcode, reg, vvvv, rm, NO_MASK),
        }
    }

    fn vex(&mut self, opcode: Opcode, reg: u8, vvvv: u8, rm: Operand) {
        const LENGTH_256: u8 = 1 << 2;
        let r = inverted_bit(reg, 3);
        let b = inverted_bit(rm.register(), 3);
        let last = (!vvvv & 0xF) << 3 | LENGTH_256 | opcode.prefix as u8;
        if b == 1 && opcode.map == Map::X0F {
            self.bytes.extend([0xC5, r << 7 | last, opcode.byte]);
        } else {
            self.bytes.extend([0xC4, r << 7 | 1 << 6 | b << 5 | opcode.map as u8, last, opcode.byte]);
        }
        self.operands(reg, rm, opcode.immediate);
    }

    fn evex(&mut self, opcode: Opcode, reg: u8, vvvv: u8, rm: Operand, mask: u8) {
        const LENGTH_512: u8 = 2 << 5;
        let of_reg = inverted_bit(reg, 3) << 7 | inverted_bit(reg, 4) << 4;
        let of_rm = inverted_bit(rm.register(), 4) << 6 | inverted_bit(rm.register(), 3) << 5;
        let first = of_reg | of_rm | opcode.map as u8;
        let second = (!vvvv & 0xF) << 3 | 1 << 2 | opcode.prefix as u8;
        let third = LENGTH_512 | inverted_bit(vvvv, 4) << 3 | mask;
        self.bytes.extend([0x62, first, second, third, opcode.byte]);
        self.operands(reg, rm, opcode.immediate);
    }

    /// What follows an opcode: the byte ModR/M, a displacement and an immediate.
    fn operands(&mut self, reg: u8, rm: Operand, immediate: Option<u8>) {
        let mod_rm = |mode: u8, rm: u8| mode << 6 | (reg & 7) << 3 | rm & 7;
        match rm {
            Operand::Register(register) => self.bytes.push(mod_rm(0b11, register)),
            Operand::Memory(Address { base: Base::Code, offset }) => {
                self.bytes.push(mod_rm(0b00, 0b101));
                let end = self.bytes.len() + size_of::<i32>() + usize::from(immediate.is_some());
                let end = i32::try_from(end).expect("the compiler bounds the code");
                self.bytes.extend((offset - end).to_le_bytes());
            }
            Operand::Memory(Address { offset, .. }) => match i8::try_from(offset) {
                // EVEX would scale a short displacement.
                Ok(short) if self.set == InstructionSet::Avx2 => {
                    self.bytes.extend([mod_rm(0b01, rm.register()), short.cast_unsigned()]);
                }
                _ => {
                    self.bytes.push(mod_rm(0b10, rm.register()));
                    self.bytes.extend(offset.to_le_bytes());
                }
            },
        }
        self.bytes.extend(immediate);
    }
}

impl Operand {
    /// The number of the register that the field `r/m` names.
    fn register(self) -> u8 {
        match self {
            Self::Register(register) => register,
            Self::Memory(address) => address.base.register().unwrap_or(0),
        }
    }
}

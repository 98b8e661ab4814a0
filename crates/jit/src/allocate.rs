//! Gives out the CPU's registers in one pass over a body. When none is free, the value that is needed last gives way.

use simd::Lanes;

use crate::encode::{self, Address, Assembler, Base, CpuRegister, Operand};
use crate::layout::FIRST_SPILL_VECTOR;
use crate::primitive::{MAX_OPERANDS, Primitive};
use crate::{Error, clear_for};

/// The number of one part of a value, in [`Body::parts`].
pub(crate) type Part = u32;

/// The number of an instruction.
type Time = u32;
const NEVER: Time = Time::MAX;

/// Where memory holds a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    None,
    Whole(Address),
    /// One word, for all lanes.
    Word(Address),
    /// Scratch space that is free again after the part's last use.
    Spill(Address),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    Apply {
        primitive: Primitive,
        result: Part,
    },
    /// `overwritten` is the part whose home the address has been.
    Store {
        address: Address,
        overwritten: Option<Part>,
    },
    StoreSigns(Address),
}

#[derive(Clone, Copy)]
struct Instruction {
    action: Action,
    /// Operands that the action does not have repeat its first.
    operands: [Part; MAX_OPERANDS],
    /// When each operand is used after this.
    next_uses: [Time; MAX_OPERANDS],
}

#[derive(Clone, Copy)]
struct PartState {
    register: Option<CpuRegister>,
    home: Home,
    next_use: Time,
}

/// The instructions of one call, on parts that have no registers yet.
#[derive(Default)]
pub(crate) struct Body {
    instructions: Vec<Instruction>,
    parts: Vec<PartState>,
    free_spills: Vec<Address>,
}

impl Body {
    /// Starts afresh, with room for this many parts and as many instructions.
    pub fn clear_for(&mut self, count: usize) -> Result<(), Error> {
        clear_for(&mut self.instructions, count)?;
        clear_for(&mut self.parts, count)?;
        clear_for(&mut self.free_spills, count)
    }

    pub fn add_part(&mut self, home: Home) -> Part {
        self.parts.push(PartState { register: None, home, next_use: NEVER });
        self.parts.len() as Part - 1
    }

    pub fn add_instruction(&mut self, action: Action, operands: [Part; MAX_OPERANDS]) {
        self.instructions.push(Instruction { action, operands, next_uses: [NEVER; MAX_OPERANDS] });
    }

    /// The most bytes that [`Self::emit`] appends: each operand and result may spill another, and each operand be loaded.
    pub fn most_bytes(&self) -> usize {
        self.instructions.len() * 2 * (MAX_OPERANDS + 1) * encode::MAX_BYTES
    }

    /// Appends the instructions. Returns the bytes of scratch space that they use.
    pub fn emit(&mut self, assembler: &mut Assembler) -> usize {
        self.find_next_uses();
        let mut allocator = Allocator {
            free: u32::MAX >> (32 - assembler.set.cpu_registers()),
            holders: [0; 32],
            parts: &mut self.parts,
            free_spills: &mut self.free_spills,
            scratch_bytes: FIRST_SPILL_VECTOR * size_of::<Lanes>(),
            now: 0,
            assembler,
        };
        for &instruction in &self.instructions {
            allocator.emit(instruction);
            allocator.now += 1;
        }
        allocator.scratch_bytes
    }

    /// Leaves each part with its first use.
    fn find_next_uses(&mut self) {
        for (time, instruction) in self.instructions.iter_mut().enumerate().rev() {
            instruction.next_uses = instruction.operands.map(|part| self.parts[part as usize].next_use);
            for part in instruction.operands {
                self.parts[part as usize].next_use = time as Time;
            }
        }
    }
}

struct Allocator<'a> {
    assembler: &'a mut Assembler,
    parts: &'a mut [PartState],
    /// A bit for each of the CPU's registers.
    free: u32,
    /// The part in each register that is not free.
    holders: [Part; 32],
    free_spills: &'a mut Vec<Address>,
    scratch_bytes: usize,
    now: Time,
}

impl Allocator<'_> {
    fn emit(&mut self, instruction: Instruction) {
        let [first, ..] = instruction.operands;
        match instruction.action {
            Action::Apply { primitive, result } => self.apply(primitive, result, instruction),
            Action::Store { address, overwritten } => {
                let source = self.in_register(first);
                if let Some(old) = overwritten.filter(|&old| self.parts[old as usize].next_use != NEVER) {
                    self.in_register(old);
                    self.parts[old as usize].home = Home::None;
                }
                self.assembler.store(address, source);
                // A routine stores to each register once, so the part can stay there.
                let home = &mut self.parts[first as usize].home;
                if *home == Home::None {
                    *home = Home::Whole(address);
                }
                self.pass_operands(instruction);
            }
            Action::StoreSigns(address) => {
                let source = self.in_register(first);
                self.assembler.store_signs(address, source);
                self.pass_operands(instruction);
            }
        }
        // Until now, the instruction may have had to read these.
        for part in instruction.operands {
            let state = &mut self.parts[part as usize];
            if let (NEVER, Home::Spill(address)) = (state.next_use, state.home) {
                self.free_spills.push(address);
                state.home = Home::None;
            }
        }
    }

    fn apply(&mut self, primitive: Primitive, result: Part, mut instruction: Instruction) {
        if primitive.commutes() && self.claim_to_register(instruction, 1) > self.claim_to_register(instruction, 0) {
            instruction.operands.swap(0, 1);
            instruction.next_uses.swap(0, 1);
        }
        let count = primitive.operand_count();
        let in_memory = primitive.memory_operand();
        let mut operands = [Operand::Register(0); MAX_OPERANDS];
        for place in (0..count).filter(|&place| Some(place) != in_memory) {
            operands[place] = Operand::Register(self.in_register(instruction.operands[place]));
        }
        if let Some(place) = in_memory {
            operands[place] = self.anywhere(instruction.operands[place], instruction.next_uses[place]);
        }
        let free_before = self.free;
        self.pass_operands(instruction);
        // The register of an operand can save a copy.
        let target = self.take_register(result, !free_before);
        self.assembler.apply(primitive, target, &operands[..count]);
    }

    /// Orders the operands of an instruction that needs one of them in a register.
    fn claim_to_register(&self, instruction: Instruction, place: usize) -> impl Ord + use<> {
        let state = self.parts[instruction.operands[place] as usize];
        (state.register.is_some(), matches!(state.home, Home::Word(_)), NEVER - instruction.next_uses[place])
    }

    /// An operand that may stay in memory. It is loaded if a register is to spare and it is soon used again.
    fn anywhere(&mut self, part: Part, next_use: Time) -> Operand {
        const SOON: Time = 8;
        let state = self.parts[part as usize];
        let is_worth_loading = next_use - self.now <= SOON && self.free.count_ones() >= 2;
        match (state.register, state.home) {
            (None, Home::Whole(address) | Home::Spill(address)) if !is_worth_loading => Operand::Memory(address),
            _ => Operand::Register(self.in_register(part)),
        }
    }

    fn in_register(&mut self, part: Part) -> CpuRegister {
        let state = self.parts[part as usize];
        if let Some(register) = state.register {
            return register;
        }
        let register = self.take_register(part, 0);
        match state.home {
            Home::Whole(address) | Home::Spill(address) => self.assembler.load(register, address),
            Home::Word(address) => self.assembler.broadcast(register, address),
            Home::None => panic!("a part that is needed is in a register or in memory"),
        }
        register
    }

    /// Moves the operands on to their next uses, and frees the registers of those that have none.
    fn pass_operands(&mut self, instruction: Instruction) {
        for (part, next_use) in instruction.operands.into_iter().zip(instruction.next_uses) {
            let state = &mut self.parts[part as usize];
            state.next_use = next_use;
            if let Some(register) = state.register.take_if(|_| next_use == NEVER) {
                self.free |= 1 << register;
            }
        }
    }

    /// `preferred` has a bit for each register that is to be taken if it is free.
    fn take_register(&mut self, part: Part, preferred: u32) -> CpuRegister {
        if self.free == 0 {
            self.evict();
        }
        let choices = if self.free & preferred == 0 { self.free } else { self.free & preferred };
        let register = choices.trailing_zeros() as CpuRegister;
        self.free &= !(1 << register);
        self.holders[usize::from(register)] = part;
        self.parts[part as usize].register = Some(register);
        register
    }

    /// Frees a register. It is never that of an operand which is yet to be passed, since those are needed now.
    fn evict(&mut self) {
        let idleness = |&register: &usize| {
            let state = &self.parts[self.holders[register] as usize];
            // A part that memory holds already saves a store.
            u64::from(state.next_use - self.now) * if state.home == Home::None { 1 } else { 2 }
        };
        let register = (0..self.assembler.set.cpu_registers()).max_by_key(idleness).expect("the CPU has registers");
        let part = self.holders[register] as usize;
        if self.parts[part].home == Home::None {
            let address = self.free_spills.pop().unwrap_or_else(|| self.new_spill());
            self.assembler.store(address, register as CpuRegister);
            self.parts[part].home = Home::Spill(address);
        }
        self.parts[part].register = None;
        self.free |= 1 << register;
    }

    fn new_spill(&mut self) -> Address {
        let offset = i32::try_from(self.scratch_bytes).expect("the compiler bounds the code, and so the spills");
        self.scratch_bytes += self.assembler.set.part_bytes();
        Address { base: Base::Scratch, offset }
    }
}

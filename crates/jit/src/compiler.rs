//! Makes the routines of one shader, and keeps count of the memory that they reach.

use simd::{LANES, Lanes};

use crate::allocate::{Action, Body, Home, Part};
use crate::code::{Code, Entry, Reach, Routine};
use crate::encode::{self, Address, Assembler, Base};
use crate::graph::{Effect, Graph, Node, Value};
use crate::layout::{ACTIVE_VECTOR, MAX_PARTS, REGISTER_BYTES, ROUNDS_WORD, TESTS_VECTOR};
use crate::primitive::MAX_OPERANDS;
use crate::schedule::{Schedule, Task};
use crate::{Error, InstructionSet, clear_for, pages};

/// Keeps every offset within the code, and within the scratch space, far below what an instruction can hold.
const MAX_CODE_BYTES: usize = 1 << 26;
/// `int3`, for the gaps.
const TRAP: u8 = 0xCC;

pub struct Compiler {
    graph: Graph,
    assembler: Assembler,
    entries: Vec<Entry>,
    reach: Reach,

    // The rest is working space.
    effects: Vec<(Value, Effect)>,
    schedule: Schedule,
    /// For each node that is among the routine's constants, where it is.
    constants: Vec<Option<Address>>,
    /// For each node that the body has, its parts. They are all the same one if all lanes share the value.
    parts: Vec<Option<[Part; MAX_PARTS]>>,
    body: Body,
}

impl Compiler {
    /// Any CPU can compile for any set. [`Self::finish`] checks whether it can run the result.
    pub fn new(set: InstructionSet) -> Self {
        Self {
            graph: Graph::default(),
            assembler: Assembler { set, bytes: Vec::new() },
            entries: Vec::new(),
            reach: Reach::default(),
            effects: Vec::new(),
            schedule: Schedule::default(),
            constants: Vec::new(),
            parts: Vec::new(),
            body: Body::default(),
        }
    }

    /// Whether [`Self::finish`] is known to be refused, so that no work need be wasted.
    pub fn is_refused(&self) -> bool {
        !self.assembler.set.is_supported() || pages::have_been_refused()
    }

    /// The routine that is being recorded.
    pub fn graph(&mut self) -> &mut Graph {
        &mut self.graph
    }

    /// The size of the routines so far.
    pub fn bytes(&self) -> usize {
        self.assembler.bytes.len()
    }

    /// Emits what the graph has recorded, and starts the next routine. A register that was set but that `is_needed`
    /// refuses keeps its old contents.
    pub fn end_routine(&mut self, is_needed: &dyn Fn(u32) -> bool) -> Result<Routine, Error> {
        let routine = self.emit_routine(is_needed);
        self.graph.clear();
        routine
    }

    pub fn finish(self) -> Result<Code, Error> {
        Code::new(self.assembler.set, &self.assembler.bytes, self.entries, self.reach)
    }

    fn emit_routine(&mut self, is_needed: &dyn Fn(u32) -> bool) -> Result<Routine, Error> {
        self.graph.list_effects(is_needed, &mut self.effects)?;
        self.schedule.make(&self.graph.nodes, &self.effects)?;
        self.emit_constants()?;
        let wide = self.emit_body(MAX_PARTS)?;
        let narrow = self.emit_body(self.assembler.set.parts_in_vector())?;
        self.entries.try_reserve(1)?;
        let reads_active = self.graph.nodes.contains(&Node::ActiveBits);
        let repeats = self.graph.repeats_while.is_some();
        self.entries.push(Entry { wide, narrow, test_count: self.graph.test_count(), reads_active, repeats });
        Ok(Routine(self.entries.len() as u32 - 1))
    }

    /// Makes room for this many more bytes, which then start on a line of the cache.
    fn begin_section(&mut self, most_bytes: usize) -> Result<(), Error> {
        let bytes = &mut self.assembler.bytes;
        let start = bytes.len().next_multiple_of(size_of::<Lanes>());
        if start + most_bytes > MAX_CODE_BYTES {
            return Err(Error::TooLarge);
        }
        bytes.try_reserve(start + most_bytes - bytes.len())?;
        bytes.resize(start, TRAP);
        Ok(())
    }

    /// Puts the constants ahead of the code, each as wide as an operand.
    fn emit_constants(&mut self) -> Result<(), Error> {
        self.begin_section(self.schedule.tasks.len() * size_of::<Lanes>())?;
        clear_for(&mut self.constants, self.graph.size())?;
        self.constants.resize(self.graph.size(), None);
        let part_lanes = LANES / self.assembler.set.parts_in_vector();
        for &task in &self.schedule.tasks {
            let Task::Compute(value) = task else { continue };
            let words = match self.graph.nodes[value.number()] {
                Node::Constant(word) => &[word; LANES][..part_lanes],
                Node::LaneBit => &std::array::from_fn::<u32, LANES, _>(|lane| 1 << lane)[..],
                _ => continue,
            };
            self.constants[value.number()] = Some(address(Base::Code, self.assembler.bytes.len())?);
            self.assembler.bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
        }
        Ok(())
    }

    /// Emits a function that does each task for this many parts in turn, and returns where it starts.
    fn emit_body(&mut self, part_count: usize) -> Result<usize, Error> {
        self.body.clear_for(self.schedule.tasks.len() * part_count)?;
        clear_for(&mut self.parts, self.graph.size())?;
        self.parts.resize(self.graph.size(), None);
        // The sources come first, since a store must know whose home it overwrites.
        for number in 0..self.schedule.tasks.len() {
            if let Task::Compute(value) = self.schedule.tasks[number] {
                self.add_parts(value, part_count)?;
            }
        }
        for number in 0..self.schedule.tasks.len() {
            match self.schedule.tasks[number] {
                Task::Compute(value) => self.add_computation(value, part_count),
                Task::Effect(value, effect) => self.add_effect(value, effect, part_count)?,
            }
        }

        self.begin_section(self.body.most_bytes() + 2 * encode::MAX_BYTES + encode::MAX_REPEAT_BYTES)?;
        let start = self.bytes();
        self.assembler.enter();
        let round_start = self.bytes();
        let scratch_bytes = self.body.emit(&mut self.assembler);
        if let Some(test) = self.graph.repeats_while {
            let reports: [Address; MAX_PARTS] = std::array::from_fn(|part| report(test.into(), part));
            self.assembler.repeat(round_start, scratch_word(ACTIVE_VECTOR, ROUNDS_WORD), &reports[..part_count]);
        }
        self.assembler.leave();
        self.reach.scratch = self.reach.scratch.max(scratch_bytes.div_ceil(size_of::<Lanes>()));
        Ok(start)
    }

    fn parts_of(&self, value: Value) -> [Part; MAX_PARTS] {
        self.parts[value.number()].expect("a value is scheduled before its uses")
    }

    /// How many of a value's parts differ: one if all lanes share it.
    fn distinct_parts(&self, value: Value, part_count: usize) -> usize {
        let is_shared = |operand: &Value| self.parts_of(*operand)[0] == self.parts_of(*operand)[part_count - 1];
        match &self.graph.nodes[value.number()] {
            Node::Register(_) | Node::ActiveBits | Node::LaneBit => part_count,
            node if node.operands().iter().all(is_shared) => 1,
            _ => part_count,
        }
    }

    fn add_parts(&mut self, value: Value, part_count: usize) -> Result<(), Error> {
        let mut parts = [0; MAX_PARTS];
        for part in 0..self.distinct_parts(value, part_count) {
            let home = self.home(value, part)?;
            parts[part..].fill(self.body.add_part(home));
        }
        self.parts[value.number()] = Some(parts);
        Ok(())
    }

    /// Where memory holds a part when the routine starts.
    fn home(&mut self, value: Value, part: usize) -> Result<Home, Error> {
        let (vector, offset) = self.place_of(part);
        let constant = || self.constants[value.number()].expect("the constants have been emitted");
        Ok(match self.graph.nodes[value.number()] {
            Node::Constant(_) => Home::Whole(constant()),
            Node::LaneBit => Home::Whole(address(Base::Code, constant().offset as usize + offset)?),
            Node::ActiveBits => Home::Word(scratch_word(ACTIVE_VECTOR, vector)),
            Node::Scalar(number) => {
                self.reach.scalars = self.reach.scalars.max(number as usize + 1);
                Home::Word(address(Base::Scalars, (number as usize).saturating_mul(size_of::<u32>()))?)
            }
            Node::Register(register) | Node::SharedRegister(register) => Home::Whole(self.in_file(register, part)?),
            Node::Apply(..) => Home::None,
        })
    }

    /// The call's vector that a part belongs to, and its offset there.
    fn place_of(&self, part: usize) -> (usize, usize) {
        let set = self.assembler.set;
        (part / set.parts_in_vector(), part % set.parts_in_vector() * set.part_bytes())
    }

    fn in_file(&mut self, register: u32, part: usize) -> Result<Address, Error> {
        let (vector, offset) = self.place_of(part);
        self.reach.registers = self.reach.registers.max(register as usize + 1);
        address(Base::Vector(vector as u8), (register as usize).saturating_mul(REGISTER_BYTES).saturating_add(offset))
    }

    fn add_computation(&mut self, value: Value, part_count: usize) {
        let Node::Apply(primitive, operands) = self.graph.nodes[value.number()] else { return };
        let operands = operands.map(|operand| self.parts_of(operand));
        for part in 0..self.distinct_parts(value, part_count) {
            let action = Action::Apply { primitive, result: self.parts_of(value)[part] };
            self.body.add_instruction(action, operands.map(|parts| parts[part]));
        }
    }

    fn add_effect(&mut self, value: Value, effect: Effect, part_count: usize) -> Result<(), Error> {
        for part in 0..part_count {
            let action = match effect {
                Effect::Store { register } => {
                    let old = self.graph.first_contents(register).and_then(|old| self.parts[old.number()]);
                    Action::Store { address: self.in_file(register, part)?, overwritten: old.map(|parts| parts[part]) }
                }
                Effect::Test { number } => Action::StoreSigns(report(number, part)),
            };
            self.body.add_instruction(action, [self.parts_of(value)[part]; MAX_OPERANDS]);
        }
        Ok(())
    }

    #[cfg(test)]
    pub(crate) fn emitted(&self) -> (&[u8], &[Entry], Reach) {
        (&self.assembler.bytes, &self.entries, self.reach)
    }
}

fn address(base: Base, offset: usize) -> Result<Address, Error> {
    Ok(Address { base, offset: i32::try_from(offset).map_err(|_| Error::TooLarge)? })
}

/// A word of the vectors that come before the spills.
fn scratch_word(vector: usize, word: usize) -> Address {
    Address { base: Base::Scratch, offset: ((vector * LANES + word) * size_of::<u32>()) as i32 }
}

/// Where the lanes of a part that pass a test are reported.
fn report(test: usize, part: usize) -> Address {
    scratch_word(TESTS_VECTOR, test * MAX_PARTS + part)
}

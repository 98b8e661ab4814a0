//! Turns a shader into a prologue and a tape. Each value goes to a register or a scalar, by how often it changes.

mod control;
mod loops;
mod variables;

use std::collections::BTreeMap;

use ir::{Analysis, Input, Instruction, Lookup, MAX_OPERANDS, Memory, Op, Rate, Shader, Value};

use self::control::Blocks;
use super::allocator::Allocator;
use super::hot::Hot;
use super::prologue::Prologue;
use super::tape::{LookupStep, LoopRegisters, Operand, READ_WIDTH, Scalar, ScalarStep, Step, Tape};
use super::{Executable, Register};

pub(super) fn lower(shader: &Shader) -> Executable {
    let mut shader = shader.clone();
    ir::hoist(&mut shader);
    let analysis = Analysis::new(&shader);
    ir::fuse(&mut shader, |position| analysis.rate(position) == Rate::Lane);

    let mut lowering = Lowering::new(&shader);
    let inputs = lowering.place_inputs();
    lowering.place_unset_variables();
    for position in 0..shader.code().len() {
        lowering.lower_instruction(position);
    }
    let outputs =
        shader.outputs().iter().map(|&(output, value)| (output, lowering.in_register(value, usize::MAX))).collect();
    lowering.close_outermost_block();

    let Lowering { prologue, mut tape, allocator, .. } = lowering;
    tape.register_count = allocator.count() + if tape.has_loops { LoopRegisters::COUNT } else { 0 };
    tape.tables = [shader.tables(), &[0; READ_WIDTH]].concat();
    let emitted = shader.emitted().collect();
    Executable {
        stage: shader.stage(),
        declarations: shader.declarations.clone(),
        inputs,
        outputs,
        emitted,
        prologue,
        tape,
        hot: Hot::default(),
    }
}

struct Lowering<'a> {
    code: &'a [Instruction],
    analysis: Analysis,
    allocator: Allocator,
    /// For each instruction so far, where its result is.
    results: Vec<Option<Operand>>,
    /// For each storage of the analysis, where its first slot is.
    variables: Vec<Option<Operand>>,
    blocks: Blocks,
    /// How many of the prologue's scalars have been given a meaning.
    prologue_scalars_used: u32,
    prologue: Prologue,
    tape: Tape,
}

impl<'a> Lowering<'a> {
    fn new(shader: &'a Shader) -> Self {
        let code = shader.code();
        let analysis = Analysis::new(shader);
        let is_in_prologue =
            |position: &usize| code[*position].result().is_some() && analysis.rate(*position) == Rate::Draw;
        // One more, which stays zero.
        let scalar_count = 1 + (0..code.len()).filter(is_in_prologue).count();
        Self {
            code,
            allocator: Allocator::default(),
            results: vec![None; code.len()],
            variables: vec![None; analysis.storages().len()],
            blocks: Blocks::default(),
            prologue_scalars_used: 1,
            prologue: Prologue::new(scalar_count),
            tape: Tape { scalar_count, ..Tape::default() },
            analysis,
        }
    }

    fn place_inputs(&mut self) -> Vec<(Input, Register)> {
        let mut registers = BTreeMap::new();
        for (position, instruction) in self.code.iter().enumerate() {
            if let Instruction::Input(_, input) = instruction {
                let end = self.analysis.end(position);
                let register = *registers.entry(*input).or_insert_with(|| self.allocator.take(end));
                self.allocator.keep(register, end);
                self.results[position] = Some(Operand::Register(register));
            }
        }
        registers.into_iter().collect()
    }

    fn lower_instruction(&mut self, position: usize) {
        match self.code[position] {
            // These have their registers already.
            Instruction::Input(..) | Instruction::Component(..) => {}
            Instruction::Constant(_, word) => {
                let scalar = self.scalar_result(position);
                self.prologue.scalars[scalar.number()] = word;
            }
            Instruction::Read { memory, word, index, .. } => self.lower_read(position, memory, word, index),
            Instruction::Op(op, ref operands) => self.lower_op(position, op, operands),
            Instruction::Derivative(axis, value) => {
                let source = self.in_register(value, position);
                let target = self.register_result(position);
                self.tape.takes_derivatives = true;
                self.tape.steps.push(Step::Derivative { axis, target, source });
            }
            Instruction::Lookup(ref lookup) => self.lower_lookup(position, lookup),
            Instruction::Load(_, place) => self.lower_load(position, place),
            Instruction::Store(place, value) => self.lower_store(position, place, value),
            Instruction::If(condition) => self.lower_if(position, condition),
            Instruction::Else => self.lower_else(),
            Instruction::Scope | Instruction::Loop => self.lower_begin(position),
            Instruction::End => self.lower_end(),
            Instruction::Leave(label) => self.lower_leave(label),
            Instruction::Discard => self.lower_discard(),
            Instruction::Emit(ref outputs) => {
                let registers = outputs.iter().map(|&(_, value)| self.in_register(value, position)).collect();
                self.tape.steps.push(Step::Emit(self.tape.emits.len()));
                self.tape.emits.push(registers);
                self.allocator.release_through(position);
            }
            Instruction::EndPrimitive => self.tape.steps.push(Step::EndPrimitive),
        }
    }

    fn lower_op(&mut self, position: usize, op: Op, operands: &[Value]) {
        let padded: [Value; MAX_OPERANDS] = std::array::from_fn(|i| *operands.get(i).unwrap_or(&operands[0]));
        if self.analysis.rate(position) == Rate::Lane {
            let operands = padded.map(|value| self.operand(value));
            let target = self.register_result(position);
            self.tape.steps.push(Step::Op { op, target, operands });
        } else {
            self.compute_scalar(position, ScalarStep::Op(op, padded.map(|value| self.scalar(value))));
        }
    }

    fn lower_read(&mut self, position: usize, memory: Memory, word: u32, index: Option<Value>) {
        if let Some(index) = index
            && memory != Memory::Tables
            && self.analysis.rate(position) != Rate::Draw
        {
            self.prologue.keep_for_tape(memory, word, self.analysis.upper_bound(index));
        }
        let Some(Operand::Register(index)) = index.map(|index| self.operand(index)) else {
            let index = index.map(|index| self.scalar(index));
            return self.compute_scalar(position, ScalarStep::Read { memory, word, index });
        };

        let target = self.register_result(position);
        // A read of the word after the last step's joins that step. The index must be the same value, which it is
        // not if that step has overwritten it.
        if let Some(Step::Read { memory: last_memory, word: first, index: last_index, targets }) =
            self.tape.steps.last_mut()
            && (*last_memory, *last_index) == (memory, index)
            && word.checked_sub(*first) == Some(targets.len() as u32)
            && !targets.is_full()
            && !targets.contains(&index)
        {
            targets.push(target);
        } else {
            self.tape.steps.push(Step::Read { memory, word, index, targets: [target].into_iter().collect() });
        }
    }

    fn lower_lookup(&mut self, position: usize, lookup: &Lookup) {
        let lookup = lookup.map(|value| self.in_register(value, position));
        // The builder puts the components right after their lookup.
        let mut targets = [None; 4];
        for next in position + 1..self.code.len() {
            let Instruction::Component(_, _, component) = self.code[next] else { break };
            let register = self.allocator.take(self.analysis.end(next));
            self.results[next] = Some(Operand::Register(register));
            targets[usize::from(component)] = Some(register);
        }
        // The operands are released last, since a short way that gives up may have written to the targets.
        self.allocator.release_through(position);
        self.tape.takes_derivatives |= lookup.takes_derivatives();
        self.tape.steps.push(Step::Lookup(self.tape.lookups.len()));
        self.tape.lookups.push(LookupStep { lookup, targets });
    }

    /// Makes the result at this position a scalar, which the prologue computes if it can.
    fn compute_scalar(&mut self, position: usize, step: ScalarStep) {
        let target = self.scalar_result(position);
        if self.analysis.rate(position) == Rate::Draw {
            self.prologue.steps.push((target, step));
        } else {
            self.tape.steps.push(Step::Scalar { target, step });
        }
    }

    fn scalar_result(&mut self, position: usize) -> Scalar {
        let scalar = if self.analysis.rate(position) == Rate::Draw {
            self.prologue_scalars_used += 1;
            Scalar(self.prologue_scalars_used - 1)
        } else {
            self.new_tape_scalar()
        };
        self.results[position] = Some(Operand::Scalar(scalar));
        scalar
    }

    fn new_tape_scalar(&mut self) -> Scalar {
        self.tape.scalar_count += 1;
        Scalar(self.tape.scalar_count as u32 - 1)
    }

    /// A register for the result at this position. It may be that of an operand which is not needed again.
    fn register_result(&mut self, position: usize) -> Register {
        self.allocator.release_through(position);
        let register = self.allocator.take(self.analysis.end(position));
        self.results[position] = Some(Operand::Register(register));
        register
    }

    fn operand(&self, value: Value) -> Operand {
        self.results[value.position()].expect("a value is lowered before its uses")
    }

    fn scalar(&self, value: Value) -> Scalar {
        match self.operand(value) {
            Operand::Scalar(scalar) => scalar,
            Operand::Register(_) => panic!("what all lanes share depends on no register"),
        }
    }

    /// The value's register. A scalar is copied to one that lasts until the position `end`.
    fn in_register(&mut self, value: Value, end: usize) -> Register {
        match self.operand(value) {
            Operand::Register(register) => register,
            source @ Operand::Scalar(_) => {
                let target = self.allocator.take(end);
                self.tape.steps.push(Step::Copy { target, source });
                target
            }
        }
    }
}

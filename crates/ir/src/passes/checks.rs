//! Makes of a marked shader one that says at which site it did something undefined.
//!
//! Each value and each slot gets a *taint*, an `Int` that follows it through the shader. A taint is a finding only once
//! it decides an output, a branch or the place of a store, so it is no fault to copy an undefined value or to compute
//! with one and drop the result.
//!
//! | Taint | Meaning |
//! | --- | --- |
//! | 0 | The value is defined |
//! | A site plus 1 | It depends on what happened there. Of several, it has the greatest |
//! | The same, negated | It is a colour that is not finite. Arithmetic drops this, since it may mend the value |
//! | [`UNWRITTEN`] | It is what a variable started with, and has not been read |

use super::rebuild::{Rebuilt, rebuild_instruction, scalar};
use crate::builder::{Builder, Exit};
use crate::interface::{Output, Stage};
use crate::marks::{Hazard, Mark};
use crate::op::Op;
use crate::shader::{Axis, Instruction, Memory, Place, Shader, Type, Value, Variable};

const UNWRITTEN: i32 = i32::MAX;

/// A shader with the same inputs, whose result is one more than the greatest site that it finds, or else zero. Only the
/// sites below the number in the uniform word `limit_word` count, so that runs with falling limits find them all.
///
/// The result is a float, in the x of a vertex's position or in the red of a fragment. A fragment that finds nothing is
/// discarded.
pub fn with_checks(shader: &Shader, limit_word: u32) -> Shader {
    let mut builder = Builder::with_storage_of(shader);
    let first_taint = builder.variable(shader.slot_count).first_slot;
    let mut checker = Checker {
        shader,
        block_ends: shader.block_ends(),
        first_taint,
        found: builder.variable(1).at(0),
        limit: builder.read(Type::Int, Memory::Uniforms, limit_word, None),
        clean: builder.int(0),
        whole: builder.begin_scope(),
        builder,
        rebuilt: Vec::with_capacity(shader.code.len()),
        taints: Vec::with_capacity(shader.code.len()),
        open: Vec::new(),
    };
    shader.code.iter().enumerate().for_each(|(position, instruction)| checker.add(position, instruction));
    super::optimize(checker.finish())
}

/// An open block, with what tells whether the fragments of a quad have parted ways in it.
enum OpenBlock {
    Branch {
        parted: Value,
    },
    /// A scope or a loop, which some may have left.
    Leavable {
        position: usize,
        parted: Place,
    },
}

struct Checker<'a> {
    shader: &'a Shader,
    block_ends: Vec<usize>,
    builder: Builder,
    /// The slot that has the taint of slot 0.
    first_taint: u32,
    found: Place,
    limit: Value,
    clean: Value,
    /// The scope around all of the code.
    whole: Exit,
    /// For each instruction so far, what it has become and the taint of that.
    rebuilt: Vec<Rebuilt>,
    taints: Vec<Value>,
    open: Vec<OpenBlock>,
}

impl Checker<'_> {
    fn add(&mut self, position: usize, instruction: &Instruction) {
        let taint = self.follow(position, instruction);
        self.taints.push(taint);
        let rebuilt = match instruction {
            Instruction::Discard => self.discard(),
            Instruction::Emit(outputs) => {
                let found = self.conclude(outputs);
                self.builder.emit(&[(Output::Position(0), found)]);
                Rebuilt::Nothing
            }
            _ => rebuild_instruction(&mut self.builder, instruction, &self.rebuilt),
        };
        self.rebuilt.push(rebuilt);
    }

    fn finish(mut self) -> Shader {
        let shader = self.shader;
        let depth = shader.outputs.iter().find(|(output, _)| *output == Output::Depth);
        let depth = depth.map(|&(_, value)| {
            let kept = self.builder.variable(1).at(0);
            self.builder.store(kept, scalar(&self.rebuilt, value));
            kept
        });
        self.conclude(&shader.outputs);
        self.builder.end();
        let found = self.conclude(&[]);
        let mut outputs = Vec::new();
        match shader.stage {
            Stage::Vertex => outputs.push((Output::Position(0), found)),
            Stage::Geometry => {}
            Stage::Fragment => {
                self.begin_if_nothing_found();
                self.builder.discard();
                self.builder.end();
                outputs.push((Output::Color(0), found));
                outputs.extend(depth.map(|kept| (Output::Depth, self.builder.load(Type::Float, kept))));
            }
        }
        self.builder.finish(outputs)
    }

    /// Adds what has to come before an instruction, and returns the taint of its result.
    fn follow(&mut self, position: usize, instruction: &Instruction) -> Value {
        if let Some(mark) = self.shader.mark_of(Value(position as u32)) {
            return self.apply(mark);
        }
        match *instruction {
            _ if instruction.is_unwritten() => return self.builder.int(UNWRITTEN),
            Instruction::Op(op, ref operands) => return self.of_operation(op, operands),
            Instruction::Load(_, place) => {
                let taint = self.builder.load(Type::Int, self.taint_place(place));
                return place.index.map_or(taint, |index| self.join(taint, self.taint(index)));
            }
            Instruction::Store(place, value) => {
                place.index.into_iter().for_each(|index| self.record(self.taint(index)));
                self.builder.store(self.taint_place(place), self.taint(value));
            }
            Instruction::Derivative(_, operand) => self.record_if_parted(operand),
            Instruction::Lookup(ref lookup) if lookup.takes_derivatives() => {
                self.record_if_parted(lookup.coordinates[0]);
            }
            Instruction::If(condition) => {
                self.record(self.taint(condition));
                self.open_branch(position, condition);
            }
            Instruction::Scope | Instruction::Loop => {
                let parted = self.builder.variable(1).at(0);
                let never = self.builder.bool(false);
                self.builder.store(parted, never);
                self.open.push(OpenBlock::Leavable { position, parted });
            }
            Instruction::End => drop(self.open.pop()),
            _ => {}
        }
        let mut taint = self.clean;
        if instruction.result().is_some() || matches!(instruction, Instruction::Lookup(_)) {
            instruction.for_each_operand(|operand| taint = self.join(taint, self.taint(operand)));
        }
        taint
    }

    fn of_operation(&mut self, op: Op, operands: &[Value]) -> Value {
        let clean = self.clean;
        match (op, operands) {
            (Op::Select | Op::IntSelect | Op::BoolSelect, &[condition, set, clear]) => {
                let chosen = self.builder.select(self.value(condition), self.taint(set), self.taint(clear));
                self.join(self.taint(condition), chosen)
            }
            // A defined operand can decide these alone.
            (Op::And | Op::Or, &[a, b]) => {
                let mut taint = self.join(self.taint(a), self.taint(b));
                for operand in [a, b] {
                    let value = self.value(operand);
                    let decides = if op == Op::Or { value } else { self.builder.op(Op::Not, &[value]) };
                    let is_defined = self.builder.op(Op::IntEqual, &[self.taint(operand), clean]);
                    let is_settled = self.builder.op(Op::And, &[decides, is_defined]);
                    taint = self.builder.select(is_settled, clean, taint);
                }
                taint
            }
            _ => operands.iter().fold(clean, |taint, &operand| self.join(taint, self.taint(operand))),
        }
    }

    fn apply(&mut self, Mark { hazard, site, value }: Mark) -> Value {
        let taint = self.taint(value);
        let own = self.taint_of_site(site);
        match hazard {
            Hazard::Unwritten => {
                let unwritten = self.builder.int(UNWRITTEN);
                let is_unwritten = self.builder.op(Op::IntEqual, &[taint, unwritten]);
                self.builder.select(is_unwritten, own, taint)
            }
            Hazard::Index => self.join(taint, own),
            Hazard::Color => {
                let earlier = self.join(self.clean, taint);
                let size = self.builder.op(Op::Abs, &[self.value(value)]);
                let infinity = self.builder.float(f32::INFINITY);
                let is_finite = self.builder.op(Op::Less, &[size, infinity]);
                let is_greater = self.builder.op(Op::IntLess, &[earlier, own]);
                let negated = self.builder.op(Op::IntSubtract, &[self.clean, own]);
                let if_infinite = self.builder.select(is_greater, negated, earlier);
                self.builder.select(is_finite, earlier, if_infinite)
            }
            Hazard::Lookup | Hazard::Derivative => taint,
        }
    }

    fn open_branch(&mut self, position: usize, condition: Value) {
        let mut parted = self.builder.bool(false);
        if self.shader.stage == Stage::Fragment {
            let taken = self.builder.op(Op::BoolToFloat, &[self.value(condition)]);
            let zero = self.builder.float(0.0);
            for axis in [Axis::X, Axis::Y] {
                let change = self.builder.derivative(axis, taken);
                let differs = self.builder.op(Op::NotEqual, &[change, zero]);
                parted = self.builder.op(Op::Or, &[parted, differs]);
            }
        }
        // Those that leave an outer block from this branch stay apart until that block ends.
        let middle = self.block_ends[position];
        let end = if self.shader.code[middle] == Instruction::Else { self.block_ends[middle] } else { middle };
        let inside = &self.shader.code[position..end];
        for block in &self.open {
            if let OpenBlock::Leavable { position, parted: flag } = *block
                && inside.iter().any(|step| matches!(step, Instruction::Leave(label) if label.position() == position))
            {
                let before = self.builder.load(Type::Bool, flag);
                let after = self.builder.op(Op::Or, &[before, parted]);
                self.builder.store(flag, after);
            }
        }
        self.open.push(OpenBlock::Branch { parted });
    }

    /// For an operand of which derivatives are taken.
    fn record_if_parted(&mut self, operand: Value) {
        let Some(mark) = self.shader.mark_of(operand) else { return };
        let mut is_parted = self.builder.bool(false);
        for block in &self.open {
            let parted = match *block {
                OpenBlock::Branch { parted } => parted,
                OpenBlock::Leavable { parted, .. } => self.builder.load(Type::Bool, parted),
            };
            is_parted = self.builder.op(Op::Or, &[is_parted, parted]);
        }
        let own = self.taint_of_site(mark.site);
        let taint = self.builder.select(is_parted, own, self.clean);
        self.record(taint);
    }

    /// A fragment that has found something must live to tell.
    fn discard(&mut self) -> Rebuilt {
        self.begin_if_nothing_found();
        self.builder.discard();
        self.builder.begin_else();
        self.builder.leave(self.whole);
        self.builder.end();
        Rebuilt::Nothing
    }

    fn begin_if_nothing_found(&mut self) {
        let found = self.builder.load(Type::Int, self.found);
        let is_nothing = self.builder.op(Op::IntEqual, &[found, self.clean]);
        self.builder.begin_if(is_nothing);
    }

    /// Records the taints of outputs, and returns the result so far.
    fn conclude(&mut self, outputs: &[(Output, Value)]) -> Value {
        for &(_, value) in outputs {
            let taint = self.builder.op(Op::IntAbs, &[self.taint(value)]);
            self.record(taint);
        }
        let found = self.builder.load(Type::Int, self.found);
        self.builder.op(Op::IntToFloat, &[found])
    }

    fn record(&mut self, taint: Value) {
        if taint != self.clean {
            let is_beyond = self.builder.op(Op::IntLess, &[self.limit, taint]);
            let taint = self.builder.select(is_beyond, self.clean, taint);
            let before = self.builder.load(Type::Int, self.found);
            let after = self.join(before, taint);
            self.builder.store(self.found, after);
        }
    }

    /// It is clean if the site is beyond the limit.
    fn taint_of_site(&mut self, site: u32) -> Value {
        let number = self.builder.constant(Type::Int, site);
        let taint = self.builder.constant(Type::Int, site + 1);
        let counts = self.builder.op(Op::IntLess, &[number, self.limit]);
        self.builder.select(counts, taint, self.clean)
    }

    fn join(&mut self, taint: Value, other: Value) -> Value {
        if other == self.clean { taint } else { self.builder.op(Op::IntMax, &[taint, other]) }
    }

    fn value(&self, old: Value) -> Value {
        scalar(&self.rebuilt, old)
    }

    fn taint(&self, old: Value) -> Value {
        self.taints[old.position()]
    }

    fn taint_place(&self, place: Place) -> Place {
        let variable = Variable { first_slot: self.first_taint + place.variable.first_slot, ..place.variable };
        Place { variable, offset: place.offset, index: place.index.map(|index| self.value(index)) }
    }
}

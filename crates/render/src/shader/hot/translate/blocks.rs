//! Takes cheap blocks and small loops into routines. This does to `Bool`s what the interpreter does to its masks.

use std::ops::Range;

use arrayvec::ArrayVec;
use ir::{Op, TRUE};
use jit::{Error, MAX_TESTS, Value};

use super::Translator;
use crate::shader::hot::small_loop::SmallLoop;
use crate::shader::hot::speculation::{Block, MAX_NESTING};
use crate::shader::tape::{Condition, Control, Depth, Operand, Scalar, Step, StepNumber};

/// A way out of a block that the routine has not taken in.
struct Exit {
    lanes: Value,
    depth: Depth,
}

impl Translator<'_> {
    /// Adds a whole block to the run.
    pub(super) fn record_block(&mut self, first: usize, block: Block) {
        let end = first + block.step_count;
        let Step::Control { control: Control::End(outermost), if_none_active } = self.steps[end - 1] else {
            unreachable!("a block has an end")
        };
        let path_before = self.run().path;
        let exits = self.record_branches(first..end, outermost);
        if exits.is_empty() {
            self.run().path = path_before;
        }
        for Exit { lanes, depth } in exits {
            let test = self.compiler.graph().test(lanes);
            self.add_exit(Condition::Tested(test), depth, if_none_active);
        }
    }

    /// Translates the step that opens a small loop. Each group of vectors goes round by itself, so the scalars that change
    /// move to registers.
    pub(super) fn begin_loop(&mut self, number: usize, small: SmallLoop) -> Result<(), Error> {
        for (&scalar, register) in small.carried.iter().zip(self.tape.loop_registers().scalars) {
            let value = self.value(Operand::Scalar(scalar));
            self.set(register, value, StepNumber::MAX);
        }
        self.end_run(number)?;
        self.keep(self.steps[number].clone());
        self.small_loop = Some(small);
        Ok(())
    }

    /// Translates the body of a small loop, which starts at this step.
    pub(super) fn record_loop(&mut self, first: usize, small: &SmallLoop) -> Result<(), Error> {
        let registers = self.tape.loop_registers();
        let carried = || small.carried.iter().copied().zip(registers.scalars);
        let graph = self.compiler.graph();
        self.loop_scalars = Some(carried().map(|(scalar, register)| (scalar, graph.get_shared(register.0))).collect());
        let [repeats, starting] = [registers.repeats, registers.staying].map(|register| graph.get(register.0));
        // A `Bool` that is true is minus one.
        let repeats = self.op(Op::IntSubtract, &[repeats, starting]);
        self.set(registers.repeats, repeats, StepNumber::MAX);
        self.run().path = starting;

        let repeat_step = first + small.step_count;
        let end_step = repeat_step as StepNumber + 1;
        let exits = self.record_branches(first..repeat_step, small.depth);
        for (Exit { lanes, depth }, target) in exits.into_iter().zip(registers.exits) {
            self.translated.push(Step::Copy { target, source: Operand::Scalar(Scalar::ZERO) });
            let operands = [self.value(Operand::Register(target)), lanes];
            let gone = self.op(Op::Or, &operands);
            self.set(target, gone, StepNumber::MAX);
            let test = self.compiler.graph().test(gone);
            self.add_exit(Condition::Tested(test), depth, end_step);
        }
        for (scalar, register) in carried() {
            let value = self.value(Operand::Scalar(scalar));
            self.set(register, value, StepNumber::MAX);
        }
        let staying = self.run().path;
        self.set(registers.staying, staying, StepNumber::MAX);
        let test = self.compiler.graph().repeat_while(staying);
        self.add_exit(Condition::Failed(test), small.depth, end_step);
        self.end_run(repeat_step)
    }

    fn add_exit(&mut self, condition: Condition, depth: Depth, if_none_active: StepNumber) {
        let control = Control::Leave { condition: Some(condition), depth };
        self.run().exits.push(Step::Control { control, if_none_active });
    }

    /// Adds steps to the run, with the branches of the block at this depth and of those inside it.
    fn record_branches(&mut self, numbers: Range<usize>, outermost: Depth) -> ArrayVec<Exit, MAX_TESTS> {
        let place = |depth: Depth| (depth - outermost) as usize;
        let nobody = self.compiler.graph().constant(0);
        let mut waiting = [nobody; MAX_NESTING];
        let mut exits = ArrayVec::new();
        for number in numbers {
            let Step::Control { control, .. } = self.steps[number] else {
                self.record(number);
                continue;
            };
            let path = self.run().path;
            match control {
                Control::Begin(depth) => waiting[place(depth)] = nobody,
                Control::If { condition, depth } => {
                    let condition = self.condition(condition);
                    let fails = self.op(Op::Not, &[condition]);
                    waiting[place(depth)] = self.op(Op::And, &[path, fails]);
                    self.narrow_path(fails);
                }
                Control::Else(depth) => std::mem::swap(&mut self.run().path, &mut waiting[place(depth)]),
                Control::End(depth) => self.run().path = self.op(Op::Or, &[path, waiting[place(depth)]]),
                Control::Leave { condition, depth } => {
                    let condition = match condition {
                        Some(condition) => self.condition(condition),
                        None => self.compiler.graph().constant(TRUE),
                    };
                    let lanes = self.op(Op::And, &[path, condition]);
                    self.narrow_path(condition);
                    if depth >= outermost {
                        waiting[place(depth)] = self.op(Op::Or, &[waiting[place(depth)], lanes]);
                    } else {
                        exits.push(Exit { lanes, depth });
                    }
                }
                Control::Repeat { .. } | Control::Discard => unreachable!("a routine takes in neither"),
            }
        }
        exits
    }
}

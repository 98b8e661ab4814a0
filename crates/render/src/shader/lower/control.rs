//! Lowers branches, scopes and loops.
//!
//! A step that leaves no lane active jumps to the step that closes the block around it. That is not known until the
//! block ends, so each open block lists the steps that wait for it.

use ir::{Instruction, Label, Value};

use super::{Lowering, loops};
use crate::shader::tape::{Condition, Control, Depth, Step, StepNumber};

#[derive(Default)]
pub(super) struct Blocks {
    open: Vec<Block>,
    /// The control steps outside all blocks.
    outermost_jumps: Vec<usize>,
    /// The condition of an `If` that holds nothing but a `Leave`. The two become one step, and open no block.
    leave_condition: Option<Condition>,
    /// The sum of the bodies of the loops that have been looked at for compaction.
    steps_visited: usize,
}

struct Block {
    /// The position of the instruction that opened it.
    position: usize,
    /// The first step of its body.
    start: StepNumber,
    jumps: Vec<usize>,
}

impl Lowering<'_> {
    pub(super) fn lower_if(&mut self, position: usize, condition: Value) {
        let condition = Condition::Operand(self.operand(condition));
        if let [Instruction::Leave(_), Instruction::End, ..] = self.code[position + 1..] {
            self.blocks.leave_condition = Some(condition);
        } else {
            let depth = self.open_block(position);
            self.push_control(Control::If { condition, depth });
        }
    }

    pub(super) fn lower_else(&mut self) {
        let (block, depth) = self.close_block();
        self.open_block(block.position);
        self.push_control(Control::Else(depth));
    }

    pub(super) fn lower_begin(&mut self, position: usize) {
        let depth = self.open_block(position);
        self.push_control(Control::Begin(depth));
    }

    pub(super) fn lower_end(&mut self) {
        if self.blocks.leave_condition.take().is_some() {
            return;
        }
        let innermost = self.blocks.open.last().expect("a block is open");
        if self.code[innermost.position] == Instruction::Loop {
            let depth = self.blocks.open.len() as Depth - 1;
            let start = innermost.start;
            let movable = self.note_movable_loop(start);
            self.tape.has_loops = true;
            self.push_control(Control::Repeat { depth, start, movable });
        }
        let (_, depth) = self.close_block();
        self.push_control(Control::End(depth));
    }

    /// Adds the loop whose body is complete to the tape's list, if its lanes can move.
    fn note_movable_loop(&mut self, start: StepNumber) -> Option<u32> {
        /// Bounds the work on loops that are nested deeply.
        const MAX_VISITS_OF_A_STEP: usize = 8;
        let body = &self.tape.steps[start as usize..];
        if self.blocks.steps_visited + body.len() > MAX_VISITS_OF_A_STEP * self.tape.steps.len() {
            return None;
        }
        self.blocks.steps_visited += body.len();
        let movable = loops::movable_loop(&self.tape, body)?;
        self.tape.movable_loops.push(movable);
        Some(self.tape.movable_loops.len() as u32 - 1)
    }

    pub(super) fn lower_leave(&mut self, label: Label) {
        let found = self.blocks.open.binary_search_by_key(&label.position(), |block| block.position);
        let depth = found.expect("the block that is left is open") as Depth;
        self.push_control(Control::Leave { condition: self.blocks.leave_condition, depth });
    }

    pub(super) fn lower_discard(&mut self) {
        self.tape.discards = true;
        self.push_control(Control::Discard);
    }

    pub(super) fn close_outermost_block(&mut self) {
        let jumps = std::mem::take(&mut self.blocks.outermost_jumps);
        self.aim_at_next_step(&jumps);
    }

    /// Opens a block whose own control step comes next.
    fn open_block(&mut self, position: usize) -> Depth {
        let start = self.tape.steps.len() as StepNumber + 1;
        self.blocks.open.push(Block { position, start, jumps: Vec::new() });
        self.tape.depth = self.tape.depth.max(self.blocks.open.len());
        self.blocks.open.len() as Depth - 1
    }

    /// Closes the innermost block, whose closing step comes next.
    fn close_block(&mut self) -> (Block, Depth) {
        let block = self.blocks.open.pop().expect("a block is open");
        self.aim_at_next_step(&block.jumps);
        (block, self.blocks.open.len() as Depth)
    }

    fn push_control(&mut self, control: Control) {
        let jumps = self.blocks.open.last_mut().map_or(&mut self.blocks.outermost_jumps, |block| &mut block.jumps);
        jumps.push(self.tape.steps.len());
        self.tape.steps.push(Step::Control { control, if_none_active: StepNumber::MAX });
    }

    fn aim_at_next_step(&mut self, jumps: &[usize]) {
        let next = self.tape.steps.len() as StepNumber;
        for &jump in jumps {
            let Step::Control { if_none_active, .. } = &mut self.tape.steps[jump] else { panic!("only control jumps") };
            *if_none_active = next;
        }
    }
}

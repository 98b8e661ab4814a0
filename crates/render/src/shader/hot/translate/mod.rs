//! Joins a tape's straight runs into routines.
//!
//! A run becomes its scalar steps, then one routine, and then a step for each of its ways out of a block. Moving the
//! scalar steps ahead changes nothing: the other steps read only scalars that are written once, and before them. A scalar
//! that is assigned where lanes have parted is not needed by the time that they meet again, so running those steps for no
//! lane at all is harmless too.

mod blocks;
mod elements;

use arrayvec::ArrayVec;
use ir::{Op, TRUE};
use jit::{Compiler, Error, InstructionSet, MAX_TESTS, Value};

use super::small_loop::{self, SmallLoop};
use super::speculation::{self, MAX_COST};
use super::{Compiled, filled, liveness};
use crate::shader::tape::{Condition, Control, Operand, Scalar, ScalarStep, Step, StepNumber, Tape};
use crate::shader::{Executable, Register};

/// A routine ends at about this size, so that its body stays in the CPU's cache of decoded instructions.
const ROUTINE_SIZE: usize = 256;
/// Once a shader has this much code, the rest of its steps stay interpreted.
const MAX_CODE_BYTES: usize = 2 << 20;

/// `None` if there is nothing to gain.
pub(super) fn translate(executable: &Executable, set: InstructionSet) -> Result<Option<Compiled>, Error> {
    let steps = &executable.tape.steps[..];
    let compiler = Compiler::new(set);
    if compiler.is_refused() {
        return Err(Error::Refused);
    }
    let mut translator = Translator {
        tape: &executable.tape,
        steps,
        constants: executable.prologue.constants()?,
        last_reads: liveness::last_reads(executable)?,
        needed_until: filled(0, executable.tape.register_count)?,
        compiler,
        translated: Vec::new(),
        open_blocks: 0,
        run: None,
        small_loop: None,
        loop_scalars: None,
    };
    // No step becomes more than one, apart from a condition that is copied or tested.
    translator.translated.try_reserve_exact(2 * steps.len())?;
    let mut new_numbers = filled(0, steps.len() + 1)?;
    let mut next = 0;
    while next < steps.len() {
        let taken = translator.take(next)?;
        // Jumps go to branches that stay, and to the steps after them.
        new_numbers[next] = translator.translated.len().saturating_sub(1) as StepNumber;
        next += taken;
    }
    translator.end_run(next)?;

    let Translator { compiler, mut translated, .. } = translator;
    if compiler.bytes() == 0 {
        return Ok(None);
    }
    new_numbers[steps.len()] = translated.len() as StepNumber;
    for step in &mut translated {
        if let Step::Control { control, if_none_active } = step {
            *if_none_active = new_numbers[*if_none_active as usize];
            if let Control::Repeat { start, .. } = control {
                *start = new_numbers[*start as usize - 1] + 1;
            }
        }
    }
    Ok(Some(Compiled { steps: translated, code: compiler.finish()? }))
}

struct Translator<'a> {
    tape: &'a Tape,
    steps: &'a [Step],
    /// For each of the prologue's scalars, its word if that is the same in every draw.
    constants: Vec<Option<u32>>,
    last_reads: Vec<StepNumber>,
    /// For each register that the run has set, the last step that reads that value.
    needed_until: Vec<StepNumber>,
    compiler: Compiler,
    translated: Vec<Step>,
    /// The blocks around the current step that no routine has taken in.
    open_blocks: usize,
    run: Option<Run>,
    /// The loop whose body comes next, if one routine is to do it.
    small_loop: Option<SmallLoop>,
    /// Within such a body, the values that its scalars have had, in order.
    loop_scalars: Option<ArrayVec<(Scalar, Value), { 2 * small_loop::MAX_STEPS }>>,
}

/// The steps that the next routine has so far.
struct Run {
    /// A `Bool` that is true in those of the active lanes that reach the current step.
    path: Value,
    /// The steps that follow the routine, and let lanes leave.
    exits: ArrayVec<Step, MAX_TESTS>,
    /// The cost of the steps since the first of those.
    cost_since_exit: usize,
}

impl Translator<'_> {
    /// Translates the step of this number, or the whole block that it opens. Returns how many steps that is.
    fn take(&mut self, number: usize) -> Result<usize, Error> {
        if let Some(small) = self.small_loop.take() {
            self.record_loop(number, &small)?;
            return Ok(small.step_count);
        }
        let step = &self.steps[number];
        if self.compiler.graph().size() >= ROUTINE_SIZE {
            self.end_run(number)?;
        }
        if self.run.is_none() && self.compiler.bytes() >= MAX_CODE_BYTES {
            self.keep(step.clone());
        } else if let Some(cost) = speculation::cost(step) {
            self.make_room(number, cost, 0)?;
            self.record(number);
        } else if let Some(block) = speculation::cheap_block(&self.steps[number..])
            && block.exits <= MAX_TESTS
        {
            self.make_room(number, block.cost, block.exits)?;
            self.record_block(number, block);
            return Ok(block.step_count);
        } else if let Some(small) = small_loop::small_loop(&self.steps[number..]) {
            self.begin_loop(number, small)?;
        } else if let Step::Control { control, if_none_active } = *step {
            self.take_branch(number, control, if_none_active)?;
        } else {
            self.end_run(number)?;
            self.keep(step.clone());
        }
        Ok(1)
    }

    fn take_branch(&mut self, number: usize, mut control: Control, if_none_active: StepNumber) -> Result<(), Error> {
        let has_spare_test = self.run.as_ref().is_some_and(|run| !run.exits.is_full());
        let mut first_reader = number;
        if let Control::If { condition, .. } | Control::Leave { condition: Some(condition), .. } = &mut control
            && speculation::differs_by_lane(*condition)
            && has_spare_test
        {
            let value = self.condition(*condition);
            *condition = Condition::Tested(self.compiler.graph().test(value));
            first_reader += 1;
            let cost = self.run().cost_since_exit + speculation::cost_of_stretch(&self.steps[number + 1..]);
            if matches!(control, Control::Leave { .. }) && cost <= MAX_COST {
                self.narrow_path(value);
                self.run().exits.push(Step::Control { control, if_none_active });
                return Ok(());
            }
        }
        self.end_run(first_reader)?;
        self.keep(Step::Control { control, if_none_active });
        Ok(())
    }

    /// Leaves a step to the interpreter.
    fn keep(&mut self, step: Step) {
        match step {
            Step::Control { control: Control::If { .. } | Control::Begin(_), .. } => self.open_blocks += 1,
            Step::Control { control: Control::End(_), .. } => self.open_blocks -= 1,
            _ => {}
        }
        self.translated.push(step);
    }

    /// Ends the run before the step of this number, unless it can take that cost and those exits.
    fn make_room(&mut self, number: usize, cost: usize, exits: usize) -> Result<(), Error> {
        let Some(run) = self.run.as_mut().filter(|run| !run.exits.is_empty()) else { return Ok(()) };
        run.cost_since_exit += cost;
        if run.cost_since_exit > MAX_COST || exits > run.exits.remaining_capacity() {
            self.end_run(number)?;
        }
        Ok(())
    }

    fn run(&mut self) -> &mut Run {
        let start = || Run { path: self.compiler.graph().constant(TRUE), exits: ArrayVec::new(), cost_since_exit: 0 };
        self.run.get_or_insert_with(start)
    }

    /// Emits the routine, which keeps what the steps from this number on will read.
    fn end_run(&mut self, first_reader: usize) -> Result<(), Error> {
        let Some(run) = self.run.take() else { return Ok(()) };
        let is_needed = |register: u32| self.needed_until[register as usize] as usize >= first_reader;
        let routine = self.compiler.end_routine(&is_needed)?;
        self.translated.push(if self.loop_scalars.take().is_some() {
            Step::Rounds(routine)
        } else {
            Step::Routine(routine)
        });
        self.translated.extend(run.exits);
        Ok(())
    }

    /// Adds a step that has a cost to the run.
    fn record(&mut self, number: usize) {
        let (target, value) = match self.steps[number] {
            Step::Op { op, target, operands } => {
                let operands = operands.map(|operand| self.value(operand));
                (target, self.op(op, &operands))
            }
            Step::Copy { target, source } => (target, self.value(source)),
            Step::Assign { target, source } => (target, self.assigned(target, source)),
            Step::Derivative { axis, target, source } => {
                let source = self.value(Operand::Register(source));
                (target, self.compiler.graph().derivative(axis, source))
            }
            Step::LoadElement { target, ref element } => (target, self.load_element(element)),
            Step::StoreElement { ref element, source } => return self.store_element(element, source),
            Step::Scalar { target, step } => return self.record_scalar(target, step),
            _ => unreachable!("no other step has a cost"),
        };
        self.set(target, value, self.last_reads[number]);
    }

    fn record_scalar(&mut self, target: Scalar, step: ScalarStep) {
        if self.loop_scalars.is_none() {
            return self.translated.push(Step::Scalar { target, step });
        }
        let value = match step {
            ScalarStep::Op(op, operands) => {
                let operands = operands.map(|scalar| self.value(Operand::Scalar(scalar)));
                self.op(op, &operands)
            }
            ScalarStep::Copy(source) => self.value(Operand::Scalar(source)),
            ScalarStep::Read { .. } => unreachable!("a small loop reads no memory"),
        };
        self.loop_scalars.get_or_insert_default().push((target, value));
    }

    fn set(&mut self, target: Register, value: Value, last_read: StepNumber) {
        self.run();
        self.compiler.graph().set(target.0, value);
        self.needed_until[target.number()] = last_read;
    }

    /// What a variable holds after an assignment.
    fn assigned(&mut self, target: Register, source: Operand) -> Value {
        let operands = [self.assigning_lanes(), self.value(source), self.value(Operand::Register(target))];
        self.op(Op::Select, &operands)
    }

    fn assigning_lanes(&mut self) -> Value {
        let path = self.run().path;
        // Outside all blocks, a lane that is not active never will be again. A small loop's path has only active lanes.
        if self.open_blocks == 0 || self.loop_scalars.is_some() {
            return path;
        }
        let active = self.compiler.graph().active();
        self.op(Op::And, &[active, path])
    }

    /// Takes the lanes in which a `Bool` is true off the path.
    fn narrow_path(&mut self, leaving: Value) {
        let operands = [self.run().path, self.op(Op::Not, &[leaving])];
        self.run().path = self.op(Op::And, &operands);
    }

    fn op(&mut self, op: Op, operands: &[Value]) -> Value {
        self.compiler.graph().op(op, operands)
    }

    fn condition(&mut self, condition: Condition) -> Value {
        match condition {
            Condition::Operand(operand) => self.value(operand),
            Condition::Tested(_) | Condition::Failed(_) => unreachable!("only routines test"),
        }
    }

    fn value(&mut self, operand: Operand) -> Value {
        let mut of_loop = self.loop_scalars.iter().flatten().rev();
        if let Some(&(_, value)) = of_loop.find(|&&(scalar, _)| Operand::Scalar(scalar) == operand) {
            return value;
        }
        let graph = self.compiler.graph();
        match operand {
            Operand::Register(register) => graph.get(register.0),
            Operand::Scalar(scalar) => match self.constants.get(scalar.number()) {
                Some(&Some(word)) => graph.constant(word),
                _ => graph.scalar(scalar.0),
            },
        }
    }
}

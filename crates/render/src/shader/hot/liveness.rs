//! Finds how long the result of each step is needed, so that a routine need not store what only it uses.
//!
//! One walk backwards is enough. A value is read only after the step that makes it, with no other write between them on
//! the tape. Only an assignment to a variable can be meant for an earlier step, in the next round of a loop.

use super::filled;
use crate::shader::Executable;
use crate::shader::tape::{Control, Step, StepNumber};

/// For each step that a routine can do, the number of the last step that may read what it writes, or else zero.
pub(super) fn last_reads(executable: &Executable) -> Result<Vec<StepNumber>, jit::Error> {
    let tape = &executable.tape;
    let mut of_steps = filled(0, tape.steps.len())?;
    let mut of_registers = filled(0, tape.register_count)?;
    for (_, register) in &executable.outputs {
        of_registers[register.number()] = StepNumber::MAX;
    }
    for array in &tape.arrays {
        of_registers[array.start as usize..array.end as usize].fill(StepNumber::MAX);
    }

    // Where the outermost loop around the current step starts.
    let mut loop_start = StepNumber::MAX;
    for (number, step) in (0..tape.steps.len() as StepNumber).zip(&tape.steps).rev() {
        let last_read = &mut of_steps[number as usize];
        match *step {
            Step::Assign { .. } if number >= loop_start => *last_read = StepNumber::MAX,
            Step::Assign { target, .. } => *last_read = of_registers[target.number()],
            Step::Control { control: Control::Repeat { start, .. }, .. } => loop_start = loop_start.min(start),
            _ => tape.for_each_result(step, |target| *last_read = std::mem::take(&mut of_registers[target.number()])),
        }
        tape.for_each_operand(step, |register| {
            of_registers[register.number()] = of_registers[register.number()].max(number);
        });
    }
    Ok(of_steps)
}

//! Puts a routine's primitives in order, and leaves out those that no effect needs.
//!
//! Source code works on all components of a vector in turn, which keeps more values alive than the CPU has registers
//! for, once each is repeated for several parts. So a value is computed only when its user is, depth first. The parts
//! then give the CPU the independent work that the components would have.

use crate::graph::{Effect, Node, Value};
use crate::{Error, clear_for};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Task {
    /// The node may be one that needs no instruction, such as a constant.
    Compute(Value),
    Effect(Value, Effect),
}

#[derive(Default)]
pub(crate) struct Schedule {
    pub tasks: Vec<Task>,
    is_done: Vec<bool>,
    /// The values that wait for an operand, each for the next.
    path: Vec<Value>,
}

impl Schedule {
    /// The effects are sorted by their values, so each follows its value at once.
    pub fn make(&mut self, nodes: &[Node], effects: &[(Value, Effect)]) -> Result<(), Error> {
        clear_for(&mut self.tasks, nodes.len() + effects.len())?;
        clear_for(&mut self.path, nodes.len())?;
        clear_for(&mut self.is_done, nodes.len())?;
        self.is_done.resize(nodes.len(), false);
        for &(value, effect) in effects {
            if !self.is_done[value.number()] {
                self.compute(value, nodes);
            }
            self.tasks.push(Task::Effect(value, effect));
        }
        Ok(())
    }

    fn compute(&mut self, root: Value, nodes: &[Node]) {
        self.path.push(root);
        while let Some(&value) = self.path.last() {
            let missing = nodes[value.number()].operands().iter().filter(|operand| !self.is_done[operand.number()]);
            if let Some(&earliest) = missing.min() {
                self.path.push(earliest);
            } else {
                self.path.pop();
                self.is_done[value.number()] = true;
                self.tasks.push(Task::Compute(value));
            }
        }
    }
}

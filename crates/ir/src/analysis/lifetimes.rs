//! Finds for how long values and variables are needed. What a loop uses but does not make is needed until its end.

use foldhash::fast::FixedState;
use hashbrown::{HashMap, HashSet};

use super::{Rate, Storage};
use crate::shader::{Instruction, Place, Shader, Value};

/// The loops around a position, outermost first, during a walk through the code.
struct OpenLoops<'a> {
    block_ends: &'a [usize],
    starts: Vec<usize>,
}

impl OpenLoops<'_> {
    fn visit(&mut self, position: usize, instruction: &Instruction) {
        if *instruction == Instruction::Loop {
            self.starts.push(position);
        } else if self.starts.last().is_some_and(|&start| self.block_ends[start] == position) {
            self.starts.pop();
        }
    }

    /// How long something that is made at `made` must last for a use at `used`, which is the current position.
    fn needed_until(&self, made: usize, used: usize) -> usize {
        let outermost_entered_since = self.starts.get(self.starts.partition_point(|&start| start < made));
        outermost_entered_since.map_or(used, |&start| self.block_ends[start])
    }
}

pub(super) fn value_ends(shader: &Shader, block_ends: &[usize]) -> Vec<usize> {
    let mut ends: Vec<usize> = (0..shader.code.len()).collect();
    let mut loops = OpenLoops { block_ends, starts: Vec::new() };
    for (position, instruction) in shader.code.iter().enumerate() {
        loops.visit(position, instruction);
        instruction.for_each_operand(|operand: Value| {
            let is_input = matches!(shader.code[operand.position()], Instruction::Input(..));
            let made = if is_input { 0 } else { operand.position() };
            let end = &mut ends[operand.position()];
            *end = loops.needed_until(made, position).max(*end);
        });
    }
    for (_, value) in &shader.outputs {
        ends[value.position()] = shader.code.len();
    }
    ends
}

fn place_of(instruction: &Instruction) -> Option<Place> {
    match instruction {
        Instruction::Load(_, place) | Instruction::Store(place, _) => Some(*place),
        _ => None,
    }
}

/// All storages, and for each instruction the number of the one that it reaches.
pub(super) fn storages(shader: &Shader, block_ends: &[usize]) -> (Vec<Storage>, Vec<Option<usize>>) {
    let places = shader.code.iter().filter_map(place_of);
    let indexed: HashSet<_, FixedState> = places.filter_map(|place| place.index.map(|_| place.variable)).collect();

    let mut storages: Vec<Storage> = Vec::new();
    // For each storage, where the block of its first store ends.
    let mut first_store_reach = Vec::new();
    let mut numbers_by_slot: HashMap<usize, usize, FixedState> = HashMap::default();
    let mut numbers = vec![None; shader.code.len()];
    let mut loops = OpenLoops { block_ends, starts: Vec::new() };
    let mut blocks = OpenBlocks::default();
    for (position, instruction) in shader.code.iter().enumerate() {
        loops.visit(position, instruction);
        blocks.visit(position, instruction);
        let Some(place) = place_of(instruction) else { continue };
        let is_store = matches!(instruction, Instruction::Store(..));
        let is_indexed = indexed.contains(&place.variable);
        let slots = if is_indexed { place.variable.slots() } else { place.slot(0)..place.slot(0) + 1 };

        let number = *numbers_by_slot.entry(slots.start).or_insert_with(|| {
            let rate = if is_indexed { Rate::Lane } else { Rate::Batch };
            let first_store = (is_store && !is_indexed).then_some(position);
            storages.push(Storage { slots, rate, first_store, end: position, stores: Vec::new(), is_indexed });
            first_store_reach.push(blocks.innermost().map_or(usize::MAX, |marker| block_ends[marker]));
            storages.len() - 1
        });
        numbers[position] = Some(number);

        let storage = &mut storages[number];
        if position > first_store_reach[number] {
            storage.first_store = None;
        }
        if is_store {
            storage.stores.push(position);
        }
        // The last access decides: a loop that holds an earlier one has either ended, or holds this one too.
        storage.end = loops.needed_until(storage.first_store.unwrap_or(0), position);
    }
    (storages, numbers)
}

/// The markers of the blocks around a position, where an `Else` opens a block of its own.
#[derive(Default)]
struct OpenBlocks(Vec<usize>);

impl OpenBlocks {
    fn visit(&mut self, position: usize, instruction: &Instruction) {
        if matches!(instruction, Instruction::Else | Instruction::End) {
            self.0.pop();
        }
        if instruction.opens_block() || *instruction == Instruction::Else {
            self.0.push(position);
        }
    }

    fn innermost(&self) -> Option<usize> {
        self.0.last().copied()
    }
}

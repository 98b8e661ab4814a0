//! Finds the values that are the same for all invocations.
//!
//! Invocations part ways in a block and meet again at its end. A variable that is stored to in between differs from
//! lane to lane, unless it is no longer needed by then. Only a branch on a shared condition keeps them together.

use super::{Rate, Storage};
use crate::shader::{Instruction, Shader};

/// Each round can only find that one more link of a chain of variables through a loop differs by lane. After this many,
/// all variables are taken to differ, so that the work stays linear.
const MAX_ROUNDS: usize = 4;

/// The rate of each instruction. It raises the rates of the storages too.
pub(super) fn rates(
    shader: &Shader,
    block_ends: &[usize],
    storages: &mut [Storage],
    storage_numbers: &[Option<usize>],
) -> Vec<Rate> {
    for _ in 0..MAX_ROUNDS {
        let (rates, is_settled) = round(shader, block_ends, storages, storage_numbers);
        if is_settled {
            return rates;
        }
    }
    for storage in storages.iter_mut() {
        storage.rate = Rate::Lane;
    }
    round(shader, block_ends, storages, storage_numbers).0
}

/// One walk through the code. It is settled if no storage's rate has changed.
fn round(
    shader: &Shader,
    block_ends: &[usize],
    storages: &mut [Storage],
    storage_numbers: &[Option<usize>],
) -> (Vec<Rate>, bool) {
    let mut rates = Vec::with_capacity(shader.code.len());
    let mut is_settled = true;
    let mut open: Vec<OpenBlock> = Vec::new();
    for (position, instruction) in shader.code.iter().enumerate() {
        let mut rate = Rate::Draw;
        instruction.for_each_operand(|operand| rate = rate.max(rates[operand.position()]));
        let next_meeting = |open: &[OpenBlock]| open.last().map_or(usize::MAX, |block| block.next_meeting);
        match instruction {
            Instruction::Constant(..) | Instruction::Read { .. } | Instruction::Op(..) => {}
            Instruction::Leave(_) | Instruction::Discard | Instruction::Emit(_) | Instruction::EndPrimitive => {}
            Instruction::Input(..) | Instruction::Derivative(..) => rate = Rate::Lane,
            Instruction::Lookup(_) | Instruction::Component(..) => rate = Rate::Lane,
            Instruction::Load(..) | Instruction::Store(..) => {
                let storage = &mut storages[storage_numbers[position].expect("an access has a storage")];
                let is_store = matches!(instruction, Instruction::Store(..));
                if is_store && storage.rate != Rate::Lane && (rate == Rate::Lane || next_meeting(&open) < storage.end) {
                    storage.rate = Rate::Lane;
                    is_settled = false;
                }
                debug_assert!(!storage.is_indexed || storage.rate == Rate::Lane);
                rate = storage.rate;
            }
            Instruction::If(_) | Instruction::Else | Instruction::Scope | Instruction::Loop => {
                let parts_ways = match instruction {
                    Instruction::If(_) => rate == Rate::Lane,
                    Instruction::Else => open.pop().expect("an `If` is open").parts_ways,
                    _ => true,
                };
                let next_meeting = if parts_ways { block_ends[position] } else { next_meeting(&open) };
                open.push(OpenBlock { parts_ways, next_meeting });
            }
            Instruction::End => drop(open.pop()),
        }
        rates.push(rate);
    }
    (rates, is_settled)
}

struct OpenBlock {
    parts_ways: bool,
    /// The first position at which invocations that are not here may run again.
    next_meeting: usize,
}

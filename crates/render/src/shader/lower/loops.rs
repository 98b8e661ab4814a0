//! Finds what must move with a lane when a loop is closed up.

use std::collections::BTreeSet;

use crate::shader::compaction::MovableLoop;
use crate::shader::tape::{Step, Tape};

/// Moving lanes in more registers than this would hardly ever pay.
const MAX_CARRIED: usize = 256;

/// `None` if the lanes of a loop with this body must stay where they are.
pub(super) fn movable_loop(tape: &Tape, body: &[Step]) -> Option<MovableLoop> {
    let mut made_here = BTreeSet::new();
    let mut carried = BTreeSet::new();
    for step in body {
        match step {
            // The emitter knows a primitive by its lane.
            Step::Emit(_) | Step::EndPrimitive => return None,
            Step::LoadElement { element, .. } | Step::StoreElement { element, .. } => {
                let length = (element.length as usize).min(MAX_CARRIED + 1);
                carried.extend((0..length).map(|offset| element.first.after(offset)));
            }
            _ => {}
        }
        tape.for_each_operand(step, |register| carried.extend((!made_here.contains(&register)).then_some(register)));
        tape.for_each_result(step, |register| made_here.extend([register]));
        if carried.len() > MAX_CARRIED {
            return None;
        }
    }
    Some(MovableLoop {
        carried: carried.into_iter().collect(),
        cost: body.iter().map(Step::cost).sum(),
        has_lookups: body.iter().any(|step| matches!(step, Step::Lookup(_))),
    })
}

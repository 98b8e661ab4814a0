//! Moves what does not change from round to round ahead of its loop. Operations have no effects, so that is always right.

use crate::shader::{Instruction, Shader};

/// Each value that moves may keep a register for all of its loop.
const MAX_MOVED: usize = 256;

/// Nothing but constants leaves a branch, which may be rarely taken.
pub fn hoist(shader: &mut Shader) {
    if !shader.code.contains(&Instruction::Loop) {
        return;
    }
    let places = places(shader);
    let mut numbered: Vec<(usize, Instruction)> = std::mem::take(&mut shader.code).into_iter().enumerate().collect();
    // What has moved comes before the marker of its loop, which stood before it.
    numbered.sort_by_key(|&(position, _)| (places[position], places[position] == position));
    let mut new_positions = vec![0; numbered.len()];
    for (new, &(old, _)) in (0..).zip(&numbered) {
        new_positions[old] = new;
    }
    for (_, mut instruction) in numbered {
        instruction.renumber(|old| new_positions[old]);
        shader.code.push(instruction);
    }
    for (_, value) in &mut shader.outputs {
        value.0 = new_positions[value.position()];
    }
    debug_assert_eq!(crate::validate(shader), Ok(()));
}

/// For each instruction, the position of the outermost loop that it can leave, or else its own.
fn places(shader: &Shader) -> Vec<usize> {
    let mut places = Vec::with_capacity(shader.code.len());
    // For each instruction, how many loops are around its place.
    let mut depths = Vec::with_capacity(shader.code.len());
    let mut loops = Vec::new();
    // For each open block, how many loops were around it, and how many are around the innermost branch.
    let mut blocks: Vec<(usize, usize)> = Vec::new();
    let mut moved = 0;
    for (position, instruction) in shader.code.iter().enumerate() {
        let of_branch = blocks.last().map_or(0, |&(_, of_branch)| of_branch);
        let mut depth = loops.len();
        match instruction {
            Instruction::Constant(..) => depth = 0,
            Instruction::Input(..) | Instruction::Read { .. } | Instruction::Op(..) if moved < MAX_MOVED => {
                depth = of_branch;
                instruction.for_each_operand(|operand| depth = depth.max(depths[operand.position()]));
                moved += usize::from(depth < loops.len());
            }
            _ => {}
        }
        depths.push(depth);
        places.push(loops.get(depth).copied().unwrap_or(position));
        match instruction {
            Instruction::If(_) => blocks.push((loops.len(), loops.len())),
            Instruction::Scope => blocks.push((loops.len(), of_branch)),
            Instruction::Loop => {
                blocks.push((loops.len(), of_branch));
                loops.push(position);
            }
            Instruction::End => loops.truncate(blocks.pop().expect("blocks are balanced").0),
            _ => {}
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use crate::{Builder, Input, Instruction, Op, Output, Stage, Type, Varying};

    #[test]
    fn only_what_every_round_shares_moves() {
        let mut builder = Builder::new(Stage::Fragment);
        let sum = builder.variable(1).at(0);
        let exit = builder.begin_loop();
        let input = builder.input(Type::Float, Input::Varying(Varying::User(0)));
        let operands = [builder.load(Type::Float, sum), builder.op(Op::Sqrt, &[input])];
        let is_done = builder.op(Op::Less, &operands);
        builder.begin_if(is_done);
        let rare = builder.op(Op::Sin, &[input]);
        builder.store(sum, rare);
        builder.leave(exit);
        builder.end();
        builder.end();
        let result = builder.load(Type::Float, sum);
        let mut shader = builder.finish(vec![(Output::Depth, result)]);

        super::hoist(&mut shader);
        let start = shader.code().iter().position(|instruction| *instruction == Instruction::Loop).unwrap();
        assert!(matches!(shader.code()[..start], [Instruction::Input(..), Instruction::Op(Op::Sqrt, _)]), "{shader}");
    }
}

//! Joins an operation with the one that uses its result. An interpreter spends most of its time on moving operands, so
//! the joined operation costs little more than either part. It still rounds twice.

use crate::op::Op;
use crate::shader::{Instruction, Shader, Value};

/// The outer operation, which of its operands is the inner one, the inner operation, and what they become. The new
/// operands are those of the inner operation, and then the outer one's other operand.
const PAIRS: [(Op, usize, Op, Op); 10] = [
    (Op::Add, 0, Op::Multiply, Op::MultiplyAdd),
    (Op::Add, 1, Op::Multiply, Op::MultiplyAdd),
    (Op::Subtract, 0, Op::Multiply, Op::MultiplySubtract),
    (Op::Subtract, 1, Op::Multiply, Op::SubtractProduct),
    (Op::Multiply, 0, Op::Multiply, Op::MultiplyMultiply),
    (Op::Multiply, 1, Op::Multiply, Op::MultiplyMultiply),
    (Op::Multiply, 0, Op::Add, Op::AddMultiply),
    (Op::Multiply, 1, Op::Add, Op::AddMultiply),
    (Op::Multiply, 0, Op::Subtract, Op::SubtractMultiply),
    (Op::Multiply, 1, Op::Subtract, Op::SubtractMultiply),
];

/// Joins operations that `is_costly` accepts by position. One that runs less often than its user should stay apart.
pub fn fuse(shader: &mut Shader, is_costly: impl Fn(usize) -> bool) {
    let mut uses = vec![0u32; shader.code.len()];
    for instruction in &shader.code {
        instruction.for_each_operand(|operand| uses[operand.position()] += 1);
    }
    for (_, value) in &shader.outputs {
        uses[value.position()] += 1;
    }

    let mut keep = vec![true; shader.code.len()];
    // An operation from before the latest loop must not move into it.
    let mut latest_loop = 0;
    for position in 0..shader.code.len() {
        if shader.code[position] == Instruction::Loop {
            latest_loop = position;
        }
        let Instruction::Op(outer, ref operands) = shader.code[position] else { continue };
        let inner = |value: Value, wanted: Op| {
            let can_move =
                uses[value.position()] == 1 && value.position() >= latest_loop && is_costly(value.position());
            match shader.code[value.position()] {
                Instruction::Op(op, ref operands) if op == wanted && can_move => Some([operands[0], operands[1]]),
                _ => None,
            }
        };

        if outer == Op::Add
            && let Some([a, b]) = inner(operands[0], Op::Multiply)
            && let Some([c, d]) = inner(operands[1], Op::Multiply)
        {
            keep[operands[0].position()] = false;
            keep[operands[1].position()] = false;
            shader.code[position] = Instruction::Op(Op::AddProducts, [a, b, c, d].into());
            continue;
        }
        let mut candidates = PAIRS.into_iter().filter(|&(op, ..)| op == outer);
        let found = candidates.find_map(|(_, side, op, joined)| Some((side, inner(operands[side], op)?, joined)));
        if let Some((side, [a, b], joined)) = found {
            keep[operands[side].position()] = false;
            shader.code[position] = Instruction::Op(joined, [a, b, operands[1 - side]].into_iter().collect());
        }
    }
    shader.retain_code(&keep);
    debug_assert_eq!(crate::validate(shader), Ok(()));
}

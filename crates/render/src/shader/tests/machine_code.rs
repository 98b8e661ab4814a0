//! Loops that go round inside machine code. Every case here is also held against the interpreter.

use ir::{Builder, Op, Output, Place, Shader, Stage, Type};
use simd::Level;

use super::{Case, Executable, JitSettings, LoopLimitPassed, numbered, user_input};
use crate::shader::tape::Step;

/// Counts to 150 in a scalar, and sums the counts in an array. A lane leaves the scope around the loop at twice its own
/// number, and so keeps the first element.
fn counting() -> Shader {
    let mut builder = Builder::new(Stage::Fragment);
    let lane = user_input(&mut builder, Type::Float, 0);
    let lane = builder.op(Op::FloatToInt, &[lane]);
    let own_end = builder.op(Op::IntAdd, &[lane, lane]);
    let counter = builder.variable(1).at(0);
    let sums = builder.variable(3);
    let [zero, one, end] = [0, 1, 150].map(|number| builder.int(number));
    let outer = builder.begin_scope();
    builder.store(counter, zero);

    let exit = builder.begin_loop();
    let count = builder.load(Type::Int, counter);
    for (last, block) in [(end, exit), (own_end, outer)] {
        let is_last = builder.op(Op::IntEqual, &[count, last]);
        builder.begin_if(is_last);
        builder.leave(block);
        builder.end();
    }
    let place = Place { index: Some(builder.op(Op::IntSubtract, &[lane, count])), ..sums.at(0) };
    let addends = [builder.load(Type::Int, place), count];
    let sum = builder.op(Op::IntAdd, &addends);
    builder.store(place, sum);
    let next = builder.op(Op::IntAdd, &[count, one]);
    builder.store(counter, next);
    builder.end();

    builder.store(sums.at(0), one);
    builder.end();
    let outputs =
        (0..3).map(|offset| (Output::Color(offset as u8), builder.load(Type::Int, sums.at(offset)))).collect();
    builder.finish(outputs)
}

#[test]
fn a_small_loop_is_one_routine() {
    let executable = Executable::new(&counting());
    let compiled = executable.compiled(JitSettings { level: Level::Avx2, is_eager: true });
    assert_eq!(compiled.is_some(), jit::InstructionSet::Avx2.is_supported());
    if let Some(compiled) = compiled {
        assert_eq!(compiled.steps.iter().filter(|step| matches!(step, Step::Rounds(_))).count(), 1);
    }
}

#[test]
fn lanes_leave_it_in_any_round_and_meet_the_limit_exactly() {
    let shader = counting();
    let case = numbered(&shader);
    for level in Level::to_compare("lanes_leave_it_in_any_round_and_meet_the_limit_exactly") {
        assert_eq!(level.run(Case { loop_limit: 150, ..case }), case.evaluated());
        assert_eq!(level.run(Case { loop_limit: 149, ..case }), Err(LoopLimitPassed));
    }
}

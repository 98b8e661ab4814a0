//! Loops in which scattered lanes stay long, so that they are closed up.

use ir::{Axis, Builder, Lod, Lookup, Op, Output, Place, Shader, Stage, TextureShape, Type, Value};

use super::{Case, LOOKED_UP_VECTORS, LoopLimitPassed, VECTORS, count_to, numbered, user_input};

/// Lane 5 of each vector counts to 300 and its own number, and the others to 3 at most.
fn rounds(_: ir::Input, lane: usize) -> u32 {
    (if lane % 16 == 5 { 300 + lane } else { lane % 4 } as f32).to_bits()
}

fn when(builder: &mut Builder, value: Value, equals: f32, then: impl FnOnce(&mut Builder)) {
    let other = builder.float(equals);
    let is_equal = builder.op(Op::Equal, &[value, other]);
    builder.begin_if(is_equal);
    then(builder);
    builder.end();
}

/// Sums what `term` makes of each round's count in an array. One late lane discards, and one leaves an outer scope.
fn summing(term: fn(&mut Builder, Value) -> Value) -> Shader {
    let mut builder = Builder::new(Stage::Fragment);
    let limit = user_input(&mut builder, Type::Float, 0);
    let counter = builder.variable(1).at(0);
    let sums = builder.variable(2);
    let one = builder.float(1.0);
    let outer = builder.begin_scope();

    let exit = builder.begin_loop();
    let count = builder.load(Type::Float, counter);
    let left = builder.op(Op::Subtract, &[limit, count]);
    when(&mut builder, left, 0.0, |builder| builder.leave(exit));
    when(&mut builder, count, 280.0, |builder| {
        when(builder, limit, 337.0, Builder::discard);
        when(builder, limit, 401.0, |builder| builder.leave(outer));
    });
    let place = Place { index: Some(builder.op(Op::FloatToInt, &[count])), ..sums.at(0) };
    let addends = [builder.load(Type::Float, place), term(&mut builder, left)];
    let sum = builder.op(Op::Add, &addends);
    builder.store(place, sum);
    let next = builder.op(Op::Add, &[count, one]);
    builder.store(counter, next);
    builder.end();

    builder.store(sums.at(0), one);
    builder.end();
    let halves = [0, 1].map(|offset| builder.load(Type::Float, sums.at(offset)));
    let total = builder.op(Op::Subtract, &halves);
    builder.finish(vec![(Output::Depth, total)])
}

fn looked_up(builder: &mut Builder, x: Value) -> Value {
    builder.lookup(Lookup::new(0, TextureShape::D2, [x, x].into_iter().collect(), Lod::Level(x)))[1]
}

#[test]
fn results_do_not_depend_on_the_other_lanes() {
    let terms: [fn(&mut Builder, Value) -> Value; 3] =
        [|builder, x| builder.op(Op::Sin, &[x]), |builder, x| builder.derivative(Axis::Y, x), looked_up];
    for term in terms {
        let shader = summing(term);
        let together = Case { input: &rounds, ..numbered(&shader) };
        let alone = |vector: usize| {
            let live = std::array::from_fn(|other| if other == vector { u16::MAX } else { 0 });
            Case { live, ..together }.floats().unwrap()
        };
        let expected: Vec<f32> = (0..VECTORS).flat_map(alone).collect();
        assert_eq!(expected.len(), 127);
        assert_eq!(together.floats(), Ok(expected));
    }
}

#[test]
fn scattered_quads_come_to_share_vectors() {
    let shader = summing(looked_up);
    let input = |_, lane| if lane % 16 == 5 { 100f32.to_bits() } else { 0 };
    Case { input: &input, ..numbered(&shader) }.floats().unwrap();
    assert_eq!(LOOKED_UP_VECTORS.get(), 2);
}

#[test]
fn a_lane_takes_its_count_of_rounds_along() {
    // Every lane goes round 500 times, and those that stay long in one loop leave the other early.
    let mut builder = Builder::new(Stage::Fragment);
    let first = user_input(&mut builder, Type::Float, 0);
    let all = builder.float(500.0);
    let second = builder.op(Op::Subtract, &[all, first]);
    let counts = [count_to(&mut builder, first), count_to(&mut builder, second)];
    let sum = builder.op(Op::Add, &counts);
    let shader = builder.finish(vec![(Output::Depth, sum)]);
    let case = Case { input: &rounds, ..numbered(&shader) };
    assert_eq!(Case { loop_limit: 500, ..case }.floats(), Ok(vec![500.0; 128]));
    assert_eq!(Case { loop_limit: 499, ..case }.floats(), Err(LoopLimitPassed));
}

//! Holds the interpreter and the machine code, on every level, against the IR's plain evaluator.

mod compaction;
mod machine_code;
mod random;

use std::cell::Cell;

use ir::{Axis, Builder, Environment, Input, Lookup, Op, Output, Shader, Stage, Type, Value, Varying};
use simd::{Kernel, LANES, Level, Simd};

use super::tape::LookupStep;
use super::{
    Emitter, Executable, Invocations, JitSettings, LoopLimitPassed, Register, Registers, Textures, Uniforms, VECTORS,
};

const ALL_LANES: [u16; VECTORS] = [u16::MAX; VECTORS];

/// A texture whose texels show the operands of their lookup.
fn echo(lookup: &Lookup<f32>) -> [f32; 4] {
    let mut sum = 0.0;
    lookup.map(|operand| sum = sum * 0.5 + operand);
    [lookup.coordinates[0], sum, lookup.sampler as f32, -sum]
}

struct Echo;

thread_local! {
    /// How many vectors the latest lookup had lanes in.
    static LOOKED_UP_VECTORS: Cell<usize> = const { Cell::new(0) };
}

impl Textures for Echo {
    fn look_up<S: Simd>(&mut self, _: Stage, step: &LookupStep, live: &[u16], registers: &mut Registers) {
        LOOKED_UP_VECTORS.set(live.iter().filter(|&&mask| mask != 0).count());
        for (vector, lane) in lanes() {
            let texel = echo(&step.lookup.map(|register| f32::from_bits(registers.get(register)[vector].0[lane])));
            for (target, value) in step.targets.iter().zip(texel) {
                if let Some(target) = target {
                    registers.get_mut(*target)[vector].0[lane] = value.to_bits();
                }
            }
        }
    }
}

fn lanes() -> impl Iterator<Item = (usize, usize)> {
    (0..VECTORS * LANES).map(|number| (number / LANES, number % LANES))
}

#[derive(Clone, Copy)]
struct Case<'a> {
    shader: &'a Shader,
    uniforms: &'a [u32],
    /// The word of an input in a lane, which is numbered across the vectors.
    input: &'a dyn Fn(Input, usize) -> u32,
    live: [u16; VECTORS],
    loop_limit: u32,
}

/// For each lane, its outputs if it is still live.
type Outcome = Result<Vec<Option<Vec<(Output, u32)>>>, LoopLimitPassed>;

impl Kernel for Case<'_> {
    type Output = Outcome;

    /// Machine code must give what the interpreter gives, for each instruction set that the CPU has.
    fn run<S: Simd>(self) -> Outcome {
        let interpreted = self.run_with::<S>(JitSettings::OFF);
        for level in [Level::Avx2, Level::Avx512].into_iter().filter(|&level| level.supported() == level) {
            let compiled = self.run_with::<S>(JitSettings { level, is_eager: true });
            assert!(compiled == interpreted, "machine code for {level:?} differs:\n{}", self.shader);
        }
        interpreted
    }
}

impl Case<'_> {
    fn run_with<S: Simd>(mut self, jit: JitSettings) -> Outcome {
        let executable = Executable::new(self.shader);
        let mut prepared = Vec::new();
        let blocks = [bytemuck::cast_slice(self.uniforms); 2];
        executable.prepare(Uniforms { words: self.uniforms, blocks: &blocks }, &mut prepared).unwrap();
        let mut registers = Registers::default();
        registers.reserve(&executable).unwrap();
        // Whatever an earlier shader left behind must not show.
        registers.vectors.fill([simd::Lanes([0x4242_4242; LANES]); VECTORS]);
        registers.scalars.fill(0x4242_4242);
        for &(input, register) in executable.inputs() {
            for (vector, lane) in lanes() {
                registers.get_mut(register)[vector].0[lane] = (self.input)(input, vector * LANES + lane);
            }
        }
        let invocations = Invocations { prepared: &prepared, live: &mut self.live, loop_limit: self.loop_limit, jit };
        let mut recorder = Recorder { names: executable.emitted(), written: vec![Vec::new(); VECTORS * LANES] };
        executable.run::<S>(invocations, &mut registers, &mut Echo, Some(&mut recorder))?;

        let (names, outputs): (Vec<_>, Vec<_>) = executable.outputs().iter().copied().unzip();
        let mut recorder = Recorder { names: &names, ..recorder };
        recorder.emit(&self.live, &outputs, &registers);
        let is_float = |output: Output| {
            let (_, value) = self.shader.outputs().iter().find(|&&(name, _)| name == output)?;
            Some(self.shader.code()[value.position()].result() == Some(Type::Float))
        };
        let with_one_nan = |(output, word): (Output, u32)| {
            // The random geometry shaders emit floats alone.
            let is_nan = is_float(output).unwrap_or(true) && f32::from_bits(word).is_nan();
            (output, if is_nan { f32::NAN.to_bits() } else { word })
        };
        let outputs_of = |((vector, lane), written): ((usize, usize), Vec<_>)| {
            (self.live[vector] >> lane & 1 == 1).then(|| written.into_iter().map(with_one_nan).collect())
        };
        Ok(lanes().zip(recorder.written).map(outputs_of).collect())
    }
}

/// Lists the outputs of each lane.
struct Recorder<'a> {
    names: &'a [Output],
    written: Vec<Vec<(Output, u32)>>,
}

impl Emitter for Recorder<'_> {
    fn emit(&mut self, masks: &[u16], outputs: &[Register], registers: &Registers) {
        for (vector, lane) in lanes().filter(|&(vector, lane)| masks[vector] >> lane & 1 == 1) {
            let words = outputs.iter().map(|&register| registers.get(register)[vector].0[lane]);
            self.written[vector * LANES + lane].extend(self.names.iter().copied().zip(words));
        }
    }

    fn end_primitive(&mut self, _: &[u16]) {}
}

impl Case<'_> {
    fn evaluated(&self) -> Outcome {
        let evaluate = |(vector, lane): (usize, usize)| {
            let input = |input| (self.input)(input, vector * LANES + lane);
            let environment = Environment { uniforms: self.uniforms, input: &input, lookup: &echo };
            let is_live = self.live[vector] >> lane & 1 == 1;
            is_live.then(|| ir::evaluate(self.shader, &environment)).flatten()
        };
        Ok(lanes().map(evaluate).collect())
    }

    /// The first output of each live lane.
    fn floats(self) -> Result<Vec<f32>, LoopLimitPassed> {
        let outcome = Level::Avx512.run(self)?;
        Ok(outcome.into_iter().flatten().map(|outputs| f32::from_bits(outputs[0].1)).collect())
    }
}

fn user_input(builder: &mut Builder, ty: Type, slot: usize) -> Value {
    builder.input(ty, Input::Varying(Varying::User(slot as u16)))
}

/// A case whose every input is the number of its lane.
fn numbered(shader: &Shader) -> Case<'_> {
    Case { shader, uniforms: &[], input: &|_, lane| (lane as f32).to_bits(), live: ALL_LANES, loop_limit: u32::MAX }
}

#[test]
fn every_operation_gives_what_folding_gives() {
    for level in Level::to_compare("every_operation_gives_what_folding_gives") {
        for (&op, seed) in Op::ALL.iter().flat_map(|op| (0..16).map(move |seed| (op, seed))) {
            // The bits of the seed say which operands are scalars.
            let mut builder = Builder::unoptimized(Stage::Fragment);
            let word = |place: usize, lane: usize| random::word(op.operands()[place], seed << 16 | place << 8 | lane);
            let operand = |(place, &ty): (usize, &Type)| match seed >> place & 1 {
                0 => user_input(&mut builder, ty, place),
                _ => builder.constant(ty, word(place, 0)),
            };
            let operands: Vec<Value> = op.operands().iter().enumerate().map(operand).collect();
            let result = builder.op(op, &operands);
            let shader = builder.finish(vec![(Output::Depth, result)]);
            let input = |input, lane| match input {
                Input::Varying(Varying::User(place)) => word(place.into(), lane),
                _ => unreachable!(),
            };
            let case = Case { input: &input, ..numbered(&shader) };
            assert_eq!(level.run(case), case.evaluated(), "{op:?} on {level:?}");
        }
    }
}

#[test]
fn random_shaders_give_the_same_words_optimized_or_not() {
    let levels = Level::to_compare("random_shaders_give_the_same_words_optimized_or_not");
    for seed in 0..1500 {
        let stage = if seed % 5 == 0 { Stage::Geometry } else { Stage::Fragment };
        let plain = random::shader(Builder::unoptimized, stage, seed);
        let optimized = ir::optimize(random::shader(Builder::new, stage, seed));
        let uniforms: Vec<u32> = (0..12).map(|word| random::word(Type::Float, seed << 8 | word)).collect();
        let input = |input, lane| match input {
            Input::Varying(Varying::User(slot)) => {
                random::word(Type::Float, seed << 16 | usize::from(slot) << 8 | lane)
            }
            _ => unreachable!(),
        };
        let live = std::array::from_fn(|vector| [u16::MAX, 0, 0x0430, 0xF7FE][(seed >> vector) % 4]);
        let case = Case { uniforms: &uniforms, input: &input, live, ..numbered(&plain) };
        let expected = case.evaluated();
        for shader in [&plain, &optimized] {
            let case = Case { shader, ..case };
            assert!(case.evaluated() == expected, "seed {seed}:\n{plain}\nbecame\n{shader}");
            for &level in &levels {
                assert!(level.run(case) == expected, "seed {seed} on {level:?}:\n{shader}");
            }
        }
        if seed % 3 == 0 {
            let limited = Level::Avx2.run(Case { shader: &optimized, loop_limit: seed as u32 % 40, ..case });
            assert!(limited == expected || limited == Err(LoopLimitPassed), "seed {seed} with a loop limit");
        }
    }
}

#[test]
fn derivatives_are_taken_along_rows_and_columns_with_helpers() {
    for (axis, expected) in [(Axis::X, [1.0, 5.0, 9.0]), (Axis::Y, [8.0, 4.0, 20.0])] {
        let mut builder = Builder::new(Stage::Fragment);
        let lane = user_input(&mut builder, Type::Float, 0);
        let three = builder.float(3.0);
        let is_three = builder.op(Op::Equal, &[lane, three]);
        builder.begin_if(is_three);
        builder.discard();
        builder.end();
        // The square goes through a variable, which a lane that had stopped would leave zero.
        let square = builder.variable(2);
        let zero = builder.op(Op::FloatToInt, &[lane]);
        let zero = builder.clamp_index(zero, 1);
        let product = builder.op(Op::Multiply, &[lane, lane]);
        builder.store(ir::Place { index: Some(zero), ..square.at(0) }, product);
        let stored = builder.load(Type::Float, square.at(0));
        let derivative = builder.derivative(axis, stored);
        let shader = builder.finish(vec![(Output::Depth, derivative)]);
        let case = Case { live: [0b1_1110, 0, 0, 0, 0, 0, 0, 0], ..numbered(&shader) };
        assert_eq!(case.floats(), Ok(expected.to_vec()));
    }
}

/// Adds a loop that goes round as often as `rounds` says.
fn count_to(builder: &mut Builder, rounds: Value) -> Value {
    let counter = builder.variable(1).at(0);
    let exit = builder.begin_loop();
    let count = builder.load(Type::Float, counter);
    let is_done = builder.op(Op::Equal, &[count, rounds]);
    builder.begin_if(is_done);
    builder.leave(exit);
    builder.end();
    let one = builder.float(1.0);
    let next = builder.op(Op::Add, &[count, one]);
    builder.store(counter, next);
    builder.end();
    builder.load(Type::Float, counter)
}

#[test]
fn the_loop_limit_counts_each_lane_by_itself() {
    // Every lane goes round 127 times, but the batch as a whole twice as often.
    let mut builder = Builder::new(Stage::Fragment);
    let lane = user_input(&mut builder, Type::Float, 0);
    let last = builder.float(127.0);
    let rest = builder.op(Op::Subtract, &[last, lane]);
    let counts = [count_to(&mut builder, lane), count_to(&mut builder, rest)];
    let sum = builder.op(Op::Add, &counts);
    let shader = builder.finish(vec![(Output::Depth, sum)]);
    assert_eq!(Case { loop_limit: 127, ..numbered(&shader) }.floats(), Ok(vec![127.0; 128]));
    assert_eq!(Case { loop_limit: 126, ..numbered(&shader) }.floats(), Err(LoopLimitPassed));
}

#[test]
fn a_helper_that_has_discarded_leaves_a_loop_with_the_last_live_lane() {
    // Lane 3 would count to 30, and lane 2 counts to 20.
    let mut builder = Builder::new(Stage::Fragment);
    let rounds = user_input(&mut builder, Type::Float, 0);
    let thirty = builder.float(30.0);
    let is_last = builder.op(Op::Equal, &[rounds, thirty]);
    builder.begin_if(is_last);
    builder.discard();
    builder.end();
    let count = count_to(&mut builder, rounds);
    let slope = builder.derivative(Axis::X, count);
    let shader = builder.finish(vec![(Output::Depth, slope)]);
    let input = |_, lane: usize| (lane as f32 * 10.0).to_bits();
    let case = Case { input: &input, live: [0b1100, 0, 0, 0, 0, 0, 0, 0], ..numbered(&shader) };
    assert_eq!(case.floats(), Ok(vec![1.0]));
}

#[test]
fn a_helper_that_would_loop_for_ever_is_let_go() {
    // Lane 0 counts to -1.
    let mut builder = Builder::new(Stage::Fragment);
    let lane = user_input(&mut builder, Type::Float, 0);
    let one = builder.float(1.0);
    let rounds = builder.op(Op::Subtract, &[lane, one]);
    let count = count_to(&mut builder, rounds);
    let slope = builder.derivative(Axis::X, count);
    let shader = builder.finish(vec![(Output::Depth, slope)]);
    let case = Case { live: [0b1100, 0, 0, 0, 0, 0, 0, 0], loop_limit: 10, ..numbered(&shader) };
    assert_eq!(case.floats(), Ok(vec![1.0, 1.0]));
}

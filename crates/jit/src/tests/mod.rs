//! Holds routines against folding: on this CPU for the sets that it has, and on `model` for both.

mod encodings;
mod model;
mod random;

use std::io::Write;
use std::num::NonZero;

use ir::Op;
use simd::Lanes;

use self::random::{Case, State};
use crate::{Code, Compiler, Error, Extent, InstructionSet, MAX_TESTS, Routine, Scratch, VECTORS};

const SETS: [InstructionSet; 2] = [InstructionSet::Avx2, InstructionSet::Avx512];

/// The sets that can run here. It names the others on standard error, past the test harness's capture.
fn supported_sets(test: &str) -> Vec<InstructionSet> {
    let (ran, skipped): (Vec<_>, Vec<_>) = SETS.into_iter().partition(|set| set.is_supported());
    writeln!(std::io::stderr(), "{test}: instruction sets run: {ran:?}; skipped: {skipped:?}").unwrap();
    ran
}

/// Each operation by itself, with each way in which its operands can vary, then what might be fused, and then long runs.
fn cases(runs: u64) -> impl Iterator<Item = Case> {
    let single = Op::ALL.iter().flat_map(|&op| (0..24).map(move |seed| Case::new(seed, 1, &[op])));
    single
        .chain((0..runs).map(Case::scaling))
        .chain((0..runs).map(|seed| Case::new(seed, 1 + seed as usize % 200, Op::ALL)))
}

fn run_on_cpu(compiler: Compiler, routine: Routine, case: &Case) -> State {
    let code = compiler.finish().unwrap();
    let mut state = case.before.clone();
    let mut scratch = Scratch::default();
    scratch.reserve(&code).unwrap();
    let extent = Extent { vectors: case.vectors, active: &case.active, rounds: case.rounds };
    code.run(routine, &mut state.registers, &case.scalars, extent, &mut scratch);
    state.passed = std::array::from_fn(|test| scratch.passed(test as u8));
    state
}

#[test]
fn routines_give_what_folding_gives() {
    for set in supported_sets("routines_give_what_folding_gives") {
        for case in cases(600) {
            let mut compiler = Compiler::new(set);
            let routine = case.compile(&mut compiler);
            case.check(&run_on_cpu(compiler, routine, &case), set);
        }
    }
}

#[test]
fn routines_give_what_folding_gives_on_a_model_of_the_cpu() {
    for case in cases(200) {
        for set in SETS {
            let mut compiler = Compiler::new(set);
            case.compile(&mut compiler);
            case.check(&model::run(&compiler, set, &case), set);
        }
    }
}

/// A routine that counts rounds in register 0, and repeats while that is below register 1. Register 2 gets the count of
/// each lane's last round.
fn counting(set: InstructionSet) -> (Compiler, Routine) {
    let mut compiler = Compiler::new(set);
    let graph = compiler.graph();
    let [count, goal, result, one] = [graph.get_shared(0), graph.get(1), graph.get(2), graph.constant(1)];
    let was_short = graph.op(Op::IntLess, &[count, goal]);
    let count = graph.op(Op::IntAdd, &[count, one]);
    let result = graph.op(Op::IntSelect, &[was_short, count, result]);
    let is_short = graph.op(Op::IntLess, &[count, goal]);
    graph.set(0, count);
    graph.set(2, result);
    graph.repeat_while(is_short);
    let routine = compiler.end_routine(&|_| true).unwrap();
    (compiler, routine)
}

#[test]
fn a_routine_repeats_while_a_lane_passes_and_rounds_are_left() {
    const GOALS: [u32; VECTORS] = [1, 2, 9, 3, 4, 40, 5, 7];
    // One lane of each vector goes furthest.
    let goal = |vector: usize, lane: usize| if lane == vector * 7 % 16 { GOALS[vector] } else { 1 };
    for (set, rounds) in SETS.into_iter().flat_map(|set| [1, 5, 100].map(|rounds| (set, rounds))) {
        let mut case = Case::new(0, 1, &[Op::Add]);
        case.vectors = 0b1111_1101;
        case.rounds = NonZero::new(rounds).unwrap();
        case.before.registers[0] = Default::default();
        case.before.registers[1] = std::array::from_fn(|vector| Lanes(std::array::from_fn(|lane| goal(vector, lane))));
        let (compiler, routine) = counting(set);
        let modelled = model::run(&compiler, set, &case);
        let real = set.is_supported().then(|| run_on_cpu(compiler, routine, &case));
        for after in std::iter::once(modelled).chain(real) {
            for vector in (0..VECTORS).filter(|&vector| vector != 1) {
                assert_eq!(after.registers[2][vector].0, std::array::from_fn(|lane| goal(vector, lane).min(rounds)));
                assert_eq!(after.passed[0][vector], u16::from(GOALS[vector] > rounds) << (vector * 7 % 16));
                assert!(after.registers[0][vector].0[0] <= rounds.min(40));
            }
        }
    }
}

/// A routine that copies a scalar to a register.
fn copying(set: InstructionSet, scalar: u32, register: u32) -> Result<(Routine, Code), Error> {
    let mut compiler = Compiler::new(set);
    let value = compiler.graph().scalar(scalar);
    compiler.graph().set(register, value);
    Ok((compiler.end_routine(&|_| true)?, compiler.finish()?))
}

#[test]
fn slices_that_are_too_short_are_refused() {
    for set in supported_sets("slices_that_are_too_short_are_refused") {
        let (routine, code) = copying(set, 2, 4).unwrap();
        let runs = |registers: usize, scalars: usize, is_reserved: bool| {
            std::panic::catch_unwind(|| {
                let mut file = vec![[Lanes::default(); VECTORS]; registers];
                let mut scratch = Scratch::default();
                if is_reserved {
                    scratch.reserve(&code).unwrap();
                }
                let extent = Extent { vectors: u8::MAX, active: &[0; VECTORS], rounds: NonZero::<u32>::MIN };
                code.run(routine, &mut file, &vec![7; scalars], extent, &mut scratch);
                file[4][VECTORS - 1].0[15]
            })
            .ok()
        };
        assert_eq!(
            [runs(5, 3, true), runs(4, 3, true), runs(5, 2, true), runs(5, 3, false)],
            [Some(7), None, None, None]
        );
    }
}

#[test]
fn what_does_not_fit_is_refused_when_it_is_emitted() {
    for set in SETS {
        assert_eq!(copying(set, 0, 1 << 22).err(), Some(Error::TooLarge));
        assert_eq!(copying(set, 1 << 29, 0).err(), Some(Error::TooLarge));
        let mut compiler = Compiler::new(set);
        for register in 0..=MAX_TESTS as u32 {
            let condition = compiler.graph().get(register);
            compiler.graph().test(condition);
        }
        assert_eq!(compiler.end_routine(&|_| true), Err(Error::TooLarge));
    }
}

//! Seeded routines, with what folding makes of them.

use std::num::NonZero;

use ir::{Axis, Op, TRUE, Type};
use simd::{LANES, Lanes};

use crate::{Compiler, InstructionSet, MAX_TESTS, Masks, Routine, VECTORS, Value};

/// The type of each register and scalar goes by its number.
const TYPES: [Type; 4] = [Type::Float, Type::Int, Type::Float, Type::Bool];
const REGISTERS: u32 = 48;
const SCALARS: u32 = 40;

fn type_of(number: u32) -> Type {
    TYPES[number as usize % TYPES.len()]
}

struct Random(u64);

impl Random {
    fn bits(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        ((self.0 ^ self.0 >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as u32
    }

    fn below(&mut self, limit: u32) -> u32 {
        self.bits() % limit
    }

    fn number_of(&mut self, ty: Type, limit: u32) -> u32 {
        std::iter::repeat_with(|| self.below(limit)).find(|&number| type_of(number) == ty).unwrap()
    }

    fn word(&mut self, ty: Type) -> u32 {
        const EDGES: [f32; 9] = [
            0.0,
            1e-45,
            1.1754942e-38,
            f32::MIN_POSITIVE,
            8_388_607.5,
            2_147_483_648.0,
            4.3e9,
            f32::INFINITY,
            f32::NAN,
        ];
        let sign = self.bits() & 1 << 31;
        let small = self.below(9).cast_signed() - 2;
        match (ty, self.below(5)) {
            (Type::Bool, kind) => [0, TRUE][kind as usize % 2],
            (_, 0) => self.bits(),
            (_, 1) => EDGES[self.below(9) as usize].to_bits() | sign,
            (Type::Float, 2) => (small as f32).to_bits(),
            (Type::Float, _) => (self.below(2000) as f32 / 128.0).to_bits() | sign,
            (Type::Int, 2) => self.bits() >> self.below(32),
            (Type::Int, _) => small.cast_unsigned(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Operand {
    Register(u32),
    Scalar(u32),
    Constant(u32),
    Active,
}

#[derive(Debug)]
enum Step {
    Op(Op, u32, Vec<Operand>),
    Copy(u32, Operand),
    Derivative(Axis, u32, Operand),
    Test(Operand),
}

#[derive(Clone)]
pub struct State {
    pub registers: Vec<[Lanes; VECTORS]>,
    pub passed: [Masks; MAX_TESTS],
}

pub struct Case {
    seed: u64,
    steps: Vec<Step>,
    /// A bit for each register.
    needed: u64,
    pub before: State,
    pub scalars: Vec<u32>,
    pub active: Masks,
    pub vectors: u8,
    pub rounds: NonZero<u32>,
}

impl Case {
    pub fn new(seed: u64, length: usize, ops: &[Op]) -> Self {
        let mut random = Random(seed << 32 | (ops[0] as u64) << 16 | length as u64);
        let mut steps = Vec::new();
        let mut test_count = 0;
        for _ in 0..length {
            let op = ops[random.below(ops.len() as u32) as usize];
            let target = random.number_of(op.result(), REGISTERS);
            let step = match (random.below(if length == 1 { 1 } else { 12 }), op.result()) {
                (1, ty) => Step::Copy(target, operand(&mut random, ty)),
                (2, Type::Float) => Step::Derivative(
                    [Axis::X, Axis::Y][target as usize / 2 % 2],
                    target,
                    operand(&mut random, Type::Float),
                ),
                (3 | 4, Type::Bool) if test_count < MAX_TESTS => {
                    test_count += 1;
                    Step::Test(operand(&mut random, Type::Bool))
                }
                _ => Step::Op(op, target, op.operands().iter().map(|&ty| operand(&mut random, ty)).collect()),
            };
            steps.push(step);
        }
        let mut register = |number| [(); VECTORS].map(|()| Lanes([(); LANES].map(|()| random.word(type_of(number)))));
        let registers = (0..REGISTERS).map(&mut register).collect();
        Self {
            seed,
            steps,
            needed: if length == 1 { u64::MAX } else { u64::from(random.bits()) << 16 | u64::from(random.bits()) },
            before: State { registers, passed: Default::default() },
            scalars: (0..SCALARS).map(|number| random.word(type_of(number))).collect(),
            active: [(); VECTORS].map(|()| random.bits() as u16),
            vectors: (random.bits() | random.bits()) as u8,
            rounds: NonZero::<u32>::MIN,
        }
    }

    /// Sums and differences of a product with a power of two, near the ends of the floats too. Some can be fused.
    pub fn scaling(seed: u64) -> Self {
        const SCALES: [f32; 9] = [2.0, -2.0, 0.5, 256.0, 3.0, 1.0 / 1024.0, 1.1529215e18, 8.6736174e-19, 1.7014118e38];
        const ADDENDS: [f32; 8] = [0.0, 1.0, -0.5, 1e-18, -1e18, 1e-38, -1e-45, -f32::MAX];
        const EXTREMES: [f32; 8] = [0.0, 1e-45, 4e-45, 1.1754945e-38, 0.3, 1.7014118e38, 2e38, f32::MAX];
        let mut random = Random(seed);
        let mut pick = |choices: &[f32]| choices[random.below(choices.len() as u32) as usize];
        let constant = |value: f32| Operand::Constant(value.to_bits());
        let scale = pick(&SCALES);
        let [x, y, product] = [0, 2, 4].map(Operand::Register);
        let mut steps = vec![Step::Copy(4, x)];
        if seed.is_multiple_of(2) {
            steps.push(Step::Op(Op::Multiply, 4, vec![x, constant(pick(&[1.0, 1.0, 2.0]) / scale)]));
            steps.push(Step::Op(Op::Floor, 4, vec![product]));
        }
        steps.push(Step::Op(Op::Multiply, 4, vec![product, constant(scale)]));
        let mut targets = (6..REGISTERS).step_by(2);
        for other in [x, y, constant(pick(&ADDENDS))] {
            for (op, operands) in
                [(Op::Add, [product, other]), (Op::Subtract, [product, other]), (Op::Subtract, [other, product])]
            {
                steps.push(Step::Op(op, targets.next().unwrap(), operands.to_vec()));
            }
        }
        let mut case = Self { steps, ..Self::new(seed, 1, &[Op::Add]) };
        for word in case.before.registers[..3].iter_mut().flatten().flat_map(|lanes| &mut lanes.0[..12]) {
            *word = (pick(&EXTREMES) * pick(&[1.0, -1.0])).to_bits();
        }
        case
    }

    pub fn compile(&self, compiler: &mut Compiler) -> Routine {
        let graph = compiler.graph();
        for step in &self.steps {
            let mut value = |operand: &Operand| match *operand {
                Operand::Register(register) => graph.get(register),
                Operand::Scalar(scalar) => graph.scalar(scalar),
                Operand::Constant(word) => graph.constant(word),
                Operand::Active => graph.active(),
            };
            let (target, result) = match step {
                Step::Op(op, target, operands) => {
                    let operands: Vec<Value> = operands.iter().map(value).collect();
                    (target, graph.op(*op, &operands))
                }
                Step::Copy(target, source) => (target, value(source)),
                Step::Derivative(axis, target, source) => {
                    let source = value(source);
                    (target, graph.derivative(*axis, source))
                }
                Step::Test(condition) => {
                    let condition = value(condition);
                    graph.test(condition);
                    continue;
                }
            };
            graph.set(*target, result);
        }
        compiler.end_routine(&|register| self.needed >> register & 1 == 1).unwrap()
    }

    /// The registers of one vector after all steps, and the masks of the tests.
    fn folded(&self, vector: usize) -> (Vec<[u32; LANES]>, Vec<u16>) {
        let mut registers: Vec<[u32; LANES]> = self.before.registers.iter().map(|vectors| vectors[vector].0).collect();
        let mut passed = Vec::new();
        for step in &self.steps {
            let word = |operand: &Operand, lane: usize| match *operand {
                Operand::Register(register) => registers[register as usize][lane],
                Operand::Scalar(scalar) => self.scalars[scalar as usize],
                Operand::Constant(word) => word,
                Operand::Active => [0, TRUE][usize::from(self.active[vector] >> lane & 1)],
            };
            let in_lane = |lane: usize| match step {
                Step::Op(op, _, operands) => {
                    op.fold_padded([0, 1, 2, 3].map(|i| word(&operands[i % operands.len()], lane)))
                }
                Step::Copy(_, source) | Step::Test(source) => word(source, lane),
                Step::Derivative(Axis::X, _, source) => {
                    Op::Subtract.fold(&[word(source, lane | 1), word(source, lane & !1)])
                }
                Step::Derivative(Axis::Y, _, source) => {
                    Op::Subtract.fold(&[word(source, lane | 2), word(source, lane & !2)])
                }
            };
            let words: [u32; LANES] = std::array::from_fn(in_lane);
            match *step {
                Step::Op(_, target, _) | Step::Copy(target, _) | Step::Derivative(_, target, _) => {
                    registers[target as usize] = words
                }
                Step::Test(_) => {
                    passed.push(words.iter().rev().fold(0, |mask, &word| mask << 1 | u16::from(word != 0)))
                }
            }
        }
        (registers, passed)
    }

    /// Floats are compared by the bits that a shader can see of them.
    pub fn check(&self, after: &State, set: InstructionSet) {
        for vector in 0..VECTORS {
            let has_run = self.vectors >> vector & 1 == 1;
            let (folded, passed) = self.folded(vector);
            for (register, folded) in (0..).zip(folded) {
                let before = self.before.registers[register as usize][vector].0;
                let expected = if has_run && self.needed >> register & 1 == 1 { folded } else { before };
                let visible =
                    |word| if type_of(register) == Type::Float { Op::FloatToBits.fold(&[word]) } else { word };
                let got = after.registers[register as usize][vector].0;
                assert_eq!(
                    got.map(visible),
                    expected.map(visible),
                    "{set:?}, seed {}, register {register}: {:?}",
                    self.seed,
                    self.steps
                );
            }
            for (got, expected) in after.passed.iter().zip(passed).filter(|_| has_run) {
                assert_eq!(got[vector], expected, "{set:?}, seed {}: {:?}", self.seed, self.steps);
            }
        }
    }
}

fn operand(random: &mut Random, ty: Type) -> Operand {
    match (random.below(8), ty) {
        (0, _) => Operand::Scalar(random.number_of(ty, SCALARS)),
        (1 | 2, _) => Operand::Constant(random.word(ty)),
        (3, Type::Bool) => Operand::Active,
        _ => Operand::Register(random.number_of(ty, REGISTERS)),
    }
}

//! Seeded shaders that use every kind of instruction, and whose loops end.

use ir::{
    Builder, Exit, Lod, Lookup, Memory, Op, Output, Place, Shader, Stage, TextureShape, Type, Value, Variable, Varying,
};

use super::user_input;

const TYPES: [Type; 3] = [Type::Float, Type::Int, Type::Bool];

fn hash(seed: usize) -> usize {
    let mixed = (seed as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32) as usize
}

/// Mostly small numbers, so that comparisons and indices go both ways, and sometimes an extreme one.
pub fn word(ty: Type, seed: usize) -> u32 {
    const EXTREMES: [f32; 10] =
        [-0.0, 1e-40, 3e9, -3e9, 1e38, 8_388_607.5, f32::INFINITY, f32::NEG_INFINITY, f32::NAN, -f32::NAN];
    let number = hash(hash(seed));
    let small = (number % 9) as i32 - 2;
    match (ty, hash(seed) % 8) {
        (Type::Bool, kind) => [0, ir::TRUE][kind % 2],
        (_, 0) => number as u32,
        (_, 1) => EXTREMES[number % EXTREMES.len()].to_bits(),
        (Type::Float, 2..=4) => ((number % 2001) as f32 / 100.0 - 10.0).to_bits(),
        (Type::Float, _) => (small as f32).to_bits(),
        (Type::Int, _) => small.cast_unsigned(),
    }
}

/// The choices depend on the seed alone, so that any builder is told the same.
pub fn shader(new_builder: fn(Stage) -> Builder, stage: Stage, seed: usize) -> Shader {
    let mut builder = new_builder(stage);
    let variables = TYPES.into_iter().flat_map(|ty| [1, 1, 3].map(|length| (ty, length)));
    let variables = variables.map(|(ty, length)| (ty, builder.variable(length))).collect();
    builder.table(&[1.0, 2.5, -3.0, 4.0, 0.25].map(f32::to_bits));
    let mut generator =
        Generator { builder, stage, state: seed << 20, variables, values: Vec::new(), exits: Vec::new() };
    let main = generator.builder.begin_scope();
    generator.exits.push(main);
    generator.block(3);
    generator.block(3);
    generator.builder.end();

    let mut outputs = Vec::new();
    for (ty, variable) in generator.variables.clone() {
        // Leaving some out makes dead code, and variables that end early.
        if generator.below(3) > 0 {
            let value = generator.builder.load(ty, variable.at(0));
            outputs.push((Output::Varying(Varying::User(outputs.len() as u16)), value));
        }
    }
    generator.builder.finish(outputs)
}

struct Generator {
    builder: Builder,
    stage: Stage,
    state: usize,
    variables: Vec<(Type, Variable)>,
    /// Values that can be used again here.
    values: Vec<(Type, Value)>,
    exits: Vec<Exit>,
}

impl Generator {
    fn below(&mut self, limit: usize) -> usize {
        self.state += 1;
        hash(self.state) % limit
    }

    fn pick<T: Copy>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let choices: Vec<T> = choices.into_iter().collect();
        choices.get(self.below(choices.len().max(1))).copied()
    }

    fn block(&mut self, depth: usize) {
        let counts = (self.values.len(), self.variables.len());
        for _ in 0..=self.below(4) {
            self.statement(depth);
        }
        self.values.truncate(counts.0);
        self.variables.truncate(counts.1);
    }

    fn statement(&mut self, depth: usize) {
        let ty = TYPES[self.below(5) % 3];
        match self.below(if depth == 0 { 7 } else { 13 }) {
            0..=3 => {
                let value = self.value(ty, 3);
                let place = self.place(ty, 1);
                self.builder.store(place, value);
            }
            4 => {
                let value = self.value(ty, 1);
                let variable = self.builder.variable(1);
                self.builder.store(variable.at(0), value);
                self.variables.push((ty, variable));
            }
            5 => {
                let condition = self.value(Type::Bool, 2);
                self.builder.begin_if(condition);
                self.jump();
                self.builder.end();
            }
            6 if self.below(4) == 0 => self.jump(),
            6 => drop(self.value(ty, 2)),
            7..=9 => self.branch(depth - 1),
            10 => self.scope(depth - 1),
            _ => self.counted_loop(depth - 1),
        }
    }

    fn jump(&mut self) {
        match self.pick(self.exits.clone()) {
            Some(exit) if self.below(6) > 0 => self.builder.leave(exit),
            _ if self.stage == Stage::Fragment => self.builder.discard(),
            _ => {
                let visible = self.values.len();
                let outputs = [0, 1].map(|component| (Output::Position(component), self.value(Type::Float, 2)));
                self.builder.emit(&outputs);
                self.values.truncate(visible);
            }
        }
    }

    fn branch(&mut self, depth: usize) {
        let condition = self.value(Type::Bool, 2);
        self.builder.begin_if(condition);
        self.block(depth);
        if self.below(2) == 0 {
            self.builder.begin_else();
            self.block(depth);
        }
        self.builder.end();
    }

    fn scope(&mut self, depth: usize) {
        self.exits.push(self.builder.begin_scope());
        self.block(depth);
        self.exits.pop();
        self.builder.end();
    }

    fn counted_loop(&mut self, depth: usize) {
        let limit = self.value(Type::Int, 1);
        // A few lanes stay long in an outer loop, so that it is closed up.
        let limit = self.builder.clamp_index(limit, if depth == 2 { 24 } else { 4 });
        let counter = self.builder.variable(1).at(0);
        let [zero, one] = [0, 1].map(|number| self.builder.int(number));
        self.builder.store(counter, zero);

        let exit = self.builder.begin_loop();
        let count = self.builder.load(Type::Int, counter);
        let is_done = self.builder.op(Op::IntLess, &[limit, count]);
        self.builder.begin_if(is_done);
        self.builder.leave(exit);
        self.builder.end();
        self.exits.push(exit);
        self.values.push((Type::Int, count));
        self.scope(depth);
        self.values.pop();
        self.exits.pop();
        let next = self.builder.op(Op::IntAdd, &[count, one]);
        self.builder.store(counter, next);
        self.builder.end();

        if self.below(3) == 0 {
            let count = self.builder.load(Type::Int, counter);
            self.values.push((Type::Int, count));
        }
    }

    fn place(&mut self, ty: Type, depth: usize) -> Place {
        let of_type = self.variables.clone().into_iter().filter(|&(other, _)| other == ty);
        let (_, variable) = self.pick(of_type).unwrap();
        let length = variable.slots().len();
        let index = (length > 1 && depth > 0 && self.below(2) == 0).then(|| self.value(Type::Int, depth - 1));
        Place { variable, offset: self.below(length) as u32, index }
    }

    fn value(&mut self, ty: Type, depth: usize) -> Value {
        let value = match (self.below(if depth == 0 { 6 } else { 14 }), ty) {
            (0, _) => {
                let word = word(ty, self.below(1 << 20));
                self.builder.constant(ty, word)
            }
            (1, _) => {
                let word = self.below(14) as u32;
                self.builder.read(ty, Memory::Uniforms, word, None)
            }
            (2, _) => self.input(ty),
            (3, _) => match self.pick(self.values.clone().into_iter().filter(|&(other, _)| other == ty)) {
                Some((_, value)) => value,
                None => self.input(ty),
            },
            (4 | 5, _) => {
                let place = self.place(ty, depth);
                self.builder.load(ty, place)
            }
            (6, Type::Float) => self.indexed_reads(depth - 1),
            (7, Type::Float) => self.lookup(depth - 1),
            (kind, _) => {
                let arithmetic = [Op::Add, Op::Subtract, Op::Multiply, Op::Less, Op::IntAdd];
                let ops = if kind % 2 == 0 { &arithmetic } else { Op::ALL };
                let op = self.pick(ops.iter().copied().filter(|op| op.result() == ty)).unwrap();
                let operands: Vec<Value> = op.operands().iter().map(|&ty| self.value(ty, depth - 1)).collect();
                self.builder.op(op, &operands)
            }
        };
        self.values.push((ty, value));
        value
    }

    fn input(&mut self, ty: Type) -> Value {
        let slots = [self.below(4), self.below(4)];
        let [first, second] = slots.map(|slot| user_input(&mut self.builder, Type::Float, slot));
        match ty {
            Type::Float => first,
            Type::Int => self.builder.op(Op::FloatToInt, &[first]),
            Type::Bool => self.builder.op(Op::Less, &[first, second]),
        }
    }

    fn indexed_reads(&mut self, depth: usize) -> Value {
        let index = self.value(Type::Int, depth);
        let length = self.below(12) as u32;
        let index = if length > 0 { self.builder.clamp_index(index, length) } else { index };
        let memory = [Memory::Uniforms, Memory::Block(1), Memory::Tables][self.below(3)];
        let first = self.below(8) as u32;
        let words = first..=first + self.below(5) as u32;
        let values: Vec<Value> = words.map(|word| self.builder.read(Type::Float, memory, word, Some(index))).collect();
        values.into_iter().reduce(|sum, value| self.builder.op(Op::Subtract, &[value, sum])).unwrap()
    }

    fn lookup(&mut self, depth: usize) -> Value {
        let coordinates = (0..2).map(|_| self.value(Type::Float, depth)).collect();
        let lod = if self.stage == Stage::Fragment && self.below(3) == 0 {
            Lod::Implicit
        } else {
            Lod::Level(self.value(Type::Float, 0))
        };
        let texel = self.builder.lookup(Lookup::new(3, TextureShape::D2, coordinates, lod));
        self.values.push((Type::Float, texel[3]));
        texel[self.below(3)]
    }
}

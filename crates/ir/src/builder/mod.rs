//! Makes a shader instruction by instruction, and optimises it on the way.
//!
//! The builder folds constants, shares equal expressions, answers a load with the value that was stored, and leaves out
//! code that cannot run. So a front end can ask [`Builder::as_constant`] at any point, and unroll a loop by lowering
//! its body again while the condition is known.

mod blocks;
mod known;
mod simplify;

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use self::blocks::Block;
pub use self::blocks::Exit;
use self::known::KnownSlots;
use crate::interface::{Declarations, Input, Output, Stage};
use crate::lookup::Lookup;
use crate::op::{Op, TRUE};
use crate::shader::{Axis, Instruction, Memory, Place, Shader, Type, Value, Variable};

pub struct Builder {
    shader: Shader,
    optimizes: bool,
    blocks: Vec<Block>,
    /// False where no invocation can be: after a `Leave`, and in a branch that a constant rules out.
    is_reachable: bool,
    /// The instructions whose results can be used again here.
    shared: HashMap<Instruction, Value, FixedState>,
    /// Those of `shared` that belong to an open block, in order.
    shared_in_blocks: Vec<Value>,
    known: KnownSlots,
    /// The markers of scopes that nothing left early, which `finish` drops.
    unused_scopes: Vec<usize>,
}

impl Builder {
    pub fn new(stage: Stage) -> Self {
        Self {
            shader: Shader {
                stage,
                code: Vec::new(),
                outputs: Vec::new(),
                slot_count: 0,
                tables: Vec::new(),
                declarations: Declarations::default(),
            },
            optimizes: true,
            blocks: Vec::new(),
            is_reachable: true,
            shared: HashMap::default(),
            shared_in_blocks: Vec::new(),
            known: KnownSlots::default(),
            unused_scopes: Vec::new(),
        }
    }

    /// A builder that writes down what it is told, for tests that hold optimised against unoptimised results.
    pub fn unoptimized(stage: Stage) -> Self {
        Self { optimizes: false, ..Self::new(stage) }
    }

    /// An empty builder with the variables, tables and declarations of `shader`.
    pub(crate) fn with_storage_of(shader: &Shader) -> Self {
        let mut builder = Self::new(shader.stage);
        builder.shader.slot_count = shader.slot_count;
        builder.shader.tables = shader.tables.clone();
        builder.shader.declarations = shader.declarations.clone();
        builder
    }

    /// Closes the shader. The outputs must be values of no block, such as loads made last.
    pub fn finish(mut self, outputs: Vec<(Output, Value)>) -> Shader {
        assert!(self.blocks.is_empty(), "every block is closed before the shader");
        self.shader.outputs = outputs;
        if !self.unused_scopes.is_empty() {
            let mut keep = vec![true; self.shader.code.len()];
            for position in self.unused_scopes {
                keep[position] = false;
            }
            self.shader.retain_code(&keep);
        }
        debug_assert_eq!(crate::validate(&self.shader), Ok(()));
        self.shader
    }

    /// The instructions so far. Folded and unreachable code adds none, so this does not bound a front end's own work.
    pub fn instruction_count(&self) -> usize {
        self.shader.code.len()
    }

    /// Whether an invocation can get here. If not, every new value is a constant zero and nothing else has an effect.
    pub fn is_reachable(&self) -> bool {
        self.is_reachable
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.shader.code[value.position()].result().expect("the builder hands out only scalars")
    }

    /// The word of a value that is known already.
    pub fn as_constant(&self, value: Value) -> Option<u32> {
        match self.shader.code[value.position()] {
            Instruction::Constant(_, word) => Some(word),
            _ => None,
        }
    }

    pub fn constant(&mut self, ty: Type, word: u32) -> Value {
        // One NaN stands for all, so that the text of a shader is the same on every CPU.
        let word = if ty == Type::Float && f32::from_bits(word).is_nan() { f32::NAN.to_bits() } else { word };
        let instruction = Instruction::Constant(ty, word);
        if let Some(&value) = self.shared.get(&instruction) {
            return value;
        }
        let value = self.push(instruction.clone());
        self.shared.insert(instruction, value);
        value
    }

    pub fn float(&mut self, value: f32) -> Value {
        self.constant(Type::Float, value.to_bits())
    }

    pub fn int(&mut self, value: i32) -> Value {
        self.constant(Type::Int, value.cast_unsigned())
    }

    pub fn bool(&mut self, value: bool) -> Value {
        self.constant(Type::Bool, if value { TRUE } else { 0 })
    }

    pub fn input(&mut self, ty: Type, input: Input) -> Value {
        self.scalar(Instruction::Input(ty, input))
    }

    /// The word at `word + index` of a memory. A `Bool` is read as an `Int` and compared with zero.
    pub fn read(&mut self, ty: Type, memory: Memory, word: u32, index: Option<Value>) -> Value {
        if ty == Type::Bool {
            let number = self.read(Type::Int, memory, word, index);
            let zero = self.int(0);
            let is_zero = self.op(Op::IntEqual, &[number, zero]);
            return self.op(Op::Not, &[is_zero]);
        }
        let (word, index) = match index.and_then(|index| self.foldable(index)) {
            Some(offset) => (word.saturating_add(offset), None),
            None => (word, index),
        };
        if memory == Memory::Tables && index.is_none() {
            return self.constant(ty, self.shader.tables.get(word as usize).copied().unwrap_or(0));
        }
        self.scalar(Instruction::Read { ty, memory, word, index })
    }

    /// Adds a constant array to [`Memory::Tables`], and returns the number of its first word.
    pub fn table(&mut self, words: &[u32]) -> u32 {
        let first = self.shader.tables.len() as u32;
        self.shader.tables.extend_from_slice(words);
        first
    }

    pub fn op(&mut self, op: Op, operands: &[Value]) -> Value {
        debug_assert!(
            operands.iter().map(|&operand| self.type_of(operand)).eq(op.operands().iter().copied()),
            "{op:?} is given operands of the wrong types"
        );
        if self.optimizes
            && let Some(value) = self.simplify(op, operands)
        {
            return value;
        }
        self.scalar(Instruction::Op(op, operands.iter().copied().collect()))
    }

    /// `set` where the condition holds and `clear` elsewhere, for values of any type.
    pub fn select(&mut self, condition: Value, set: Value, clear: Value) -> Value {
        let op = match self.type_of(set) {
            Type::Float => Op::Select,
            Type::Int => Op::IntSelect,
            Type::Bool => Op::BoolSelect,
        };
        self.op(op, &[condition, set, clear])
    }

    /// Clamps a subscript to an array of `length` elements.
    pub fn clamp_index(&mut self, index: Value, length: u32) -> Value {
        let last = self.constant(Type::Int, length.saturating_sub(1));
        self.op(Op::ClampIndex, &[index, last])
    }

    pub fn derivative(&mut self, axis: Axis, value: Value) -> Value {
        self.scalar(Instruction::Derivative(axis, value))
    }

    /// Red, green, blue and alpha.
    pub fn lookup(&mut self, lookup: Lookup) -> [Value; 4] {
        let ty = lookup.result;
        if !self.is_reachable {
            return [self.constant(ty, 0); 4];
        }
        let texel = self.share(Instruction::Lookup(Box::new(lookup)));
        [0, 1, 2, 3].map(|component| self.share(Instruction::Component(ty, texel, component)))
    }

    /// A new variable of `length` slots. Each slot holds values of one type.
    ///
    /// A variable that is indexed takes 512 bytes a slot on each thread, so a front end must bound their sum. Storing
    /// to a slot where the source declares it, even zero, lets its register be used again after its last load.
    pub fn variable(&mut self, length: u32) -> Variable {
        let variable = Variable { first_slot: self.shader.slot_count, length: length.max(1) };
        self.shader.slot_count += variable.length;
        variable
    }

    pub fn load(&mut self, ty: Type, place: Place) -> Value {
        if !self.is_reachable {
            return self.constant(ty, 0);
        }
        let place = self.resolve(place);
        if !self.optimizes || place.index.is_some() {
            return self.push(Instruction::Load(ty, place));
        }
        if self.known.is_still_zero(place) {
            return self.constant(ty, 0);
        }
        if let Some(value) = self.known.value_at(place) {
            debug_assert_eq!(self.type_of(value), ty, "a slot holds values of one type");
            return value;
        }
        let value = self.push(Instruction::Load(ty, place));
        self.known.note_load(place, value);
        value
    }

    pub fn store(&mut self, place: Place, value: Value) {
        if self.is_reachable {
            let place = self.resolve(place);
            self.known.note_store(place, value);
            self.push(Instruction::Store(place, value));
        }
    }

    pub fn discard(&mut self) {
        self.effect(Instruction::Discard);
    }

    /// Makes a vertex. Every call lists the same outputs, in the same order.
    pub fn emit(&mut self, outputs: &[(Output, Value)]) {
        self.effect(Instruction::Emit(outputs.into()));
    }

    pub fn end_primitive(&mut self) {
        self.effect(Instruction::EndPrimitive);
    }

    fn effect(&mut self, instruction: Instruction) {
        if self.is_reachable {
            self.push(instruction);
        }
    }

    /// The word of a constant, if this builder folds.
    fn foldable(&self, value: Value) -> Option<u32> {
        self.as_constant(value).filter(|_| self.optimizes)
    }

    /// The same place, without an index if that is known.
    fn resolve(&self, place: Place) -> Place {
        match place.index.map_or(Some(0), |index| self.foldable(index)) {
            Some(index) => place.variable.at(place.slot(index) as u32 - place.variable.first_slot),
            None => place,
        }
    }

    /// The result of an instruction that has no other effect.
    fn scalar(&mut self, instruction: Instruction) -> Value {
        if self.is_reachable {
            self.share(instruction)
        } else {
            self.constant(instruction.result().expect("the instruction gives a scalar"), 0)
        }
    }

    /// Adds an instruction, unless an equal one is at hand.
    fn share(&mut self, instruction: Instruction) -> Value {
        if !self.optimizes {
            return self.push(instruction);
        }
        let next = Value(self.shader.code.len() as u32);
        let value = *self.shared.entry(instruction.clone()).or_insert(next);
        if value == next {
            self.push(instruction);
            self.shared_in_blocks.push(value);
        }
        value
    }

    fn push(&mut self, instruction: Instruction) -> Value {
        self.shader.code.push(instruction);
        Value(self.shader.code.len() as u32 - 1)
    }
}

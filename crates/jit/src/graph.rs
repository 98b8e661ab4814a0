//! Records what a routine computes. Equal primitives are shared, and those that change nothing are left out.

use foldhash::fast::FixedState;
use hashbrown::HashMap;
use ir::{Axis, Op, TRUE};

use crate::primitive::{MAX_OPERANDS, Primitive};
use crate::{Error, MAX_TESTS, fuse, trace};

/// A word for each lane. It means something only until its routine ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(pub(crate) u32);

impl Value {
    pub(crate) fn number(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Constant(u32),
    Scalar(u32),
    /// What a register of the file holds when the routine starts.
    Register(u32),
    /// The same, for a register whose lanes all agree.
    SharedRegister(u32),
    /// In all lanes of a vector, its mask of active lanes.
    ActiveBits,
    /// In each lane, that lane's bit of a mask.
    LaneBit,
    /// Operands that the primitive does not have repeat its first.
    Apply(Primitive, [Value; MAX_OPERANDS]),
}

impl Node {
    pub fn operands(&self) -> &[Value] {
        match self {
            Self::Apply(primitive, operands) => &operands[..primitive.operand_count()],
            _ => &[],
        }
    }
}

/// What a routine leaves behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    Store { register: u32 },
    Test { number: usize },
}

/// The routine that is being recorded.
#[derive(Default)]
pub struct Graph {
    /// Each comes after its operands.
    pub(crate) nodes: Vec<Node>,
    values: HashMap<Node, Value, FixedState>,
    /// The latest value of each register that has been set.
    registers: HashMap<u32, Value, FixedState>,
    tests: Vec<Value>,
    /// The number of the test that makes the routine repeat.
    pub(crate) repeats_while: Option<u8>,
    /// After an error the values mean nothing, and the routine cannot be ended.
    error: Option<Error>,
}

impl Graph {
    /// About how many instructions the routine has so far, for each part of a vector.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn constant(&mut self, word: u32) -> Value {
        self.add(Node::Constant(word))
    }

    /// One of the words that all lanes share.
    pub fn scalar(&mut self, number: u32) -> Value {
        self.add(Node::Scalar(number))
    }

    /// What a register of the file holds at this point.
    pub fn get(&mut self, register: u32) -> Value {
        self.registers.get(&register).copied().unwrap_or_else(|| self.add(Node::Register(register)))
    }

    /// In place of [`Self::get`], for a register that has one word in all lanes of the vectors that are run. What is made
    /// of such values alone is computed once.
    pub fn get_shared(&mut self, register: u32) -> Value {
        self.registers.get(&register).copied().unwrap_or_else(|| self.add(Node::SharedRegister(register)))
    }

    /// Writes all lanes of a register of the file.
    pub fn set(&mut self, register: u32, value: Value) {
        if self.registers.try_reserve(1).is_ok() {
            self.registers.insert(register, value);
        } else {
            self.error = Some(Error::OutOfMemory);
        }
    }

    /// A `Bool` that is true in the lanes which the caller says are active.
    pub fn active(&mut self) -> Value {
        let bits = self.add(Node::ActiveBits);
        let lane = self.add(Node::LaneBit);
        let own_bit = self.apply(Primitive::And, &[bits, lane]);
        self.apply(Primitive::IntEqual, &[own_bit, lane])
    }

    pub fn op(&mut self, op: Op, operands: &[Value]) -> Value {
        trace::trace(self, op, operands)
    }

    /// The lanes of a quad are its lower row from left to right, and then its upper row.
    pub fn derivative(&mut self, axis: Axis, value: Value) -> Value {
        let orders = match axis {
            Axis::X => [0b11_11_01_01, 0b10_10_00_00],
            Axis::Y => [0b11_10_11_10, 0b01_00_01_00],
        };
        let neighbours = orders.map(|order| self.apply(Primitive::ShuffleQuads(order), &[value]));
        self.apply(Primitive::FloatSubtract, &neighbours)
    }

    /// Has the routine report the lanes in which a `Bool` is true. Returns the number for [`crate::Scratch::passed`].
    pub fn test(&mut self, condition: Value) -> u8 {
        if self.tests.len() == MAX_TESTS {
            self.error = Some(Error::TooLarge);
        } else if self.tests.try_reserve(1).is_err() {
            self.error = Some(Error::OutOfMemory);
        } else {
            self.tests.push(condition);
        }
        self.tests.len().saturating_sub(1) as u8
    }

    /// A test that also makes the routine start again if a lane passes it, up to [`crate::Extent::rounds`] times in all.
    /// Vectors may go round in company, so a round must do no harm to one in which no lane has passed.
    pub fn repeat_while(&mut self, condition: Value) -> u8 {
        let test = self.test(condition);
        self.repeats_while = Some(test);
        test
    }

    pub(crate) fn as_constant(&self, value: Value) -> Option<u32> {
        match self.nodes.get(value.number()) {
            Some(&Node::Constant(word)) => Some(word),
            _ => None,
        }
    }

    pub(crate) fn apply(&mut self, primitive: Primitive, operands: &[Value]) -> Value {
        let mut operands: [Value; MAX_OPERANDS] = std::array::from_fn(|i| *operands.get(i).unwrap_or(&operands[0]));
        // A fixed order lets `a * b` and `b * a` be shared, and puts a constant second.
        let rank = |value: Value| (self.as_constant(value).is_some(), value);
        if primitive.commutes() && rank(operands[0]) > rank(operands[1]) {
            operands = [operands[1], operands[0], operands[1]];
        }
        self.simplify(primitive, operands).unwrap_or_else(|| self.add(Node::Apply(primitive, operands)))
    }

    /// A cheaper value that equals the primitive, if there is one.
    fn simplify(&mut self, primitive: Primitive, [a, b, c]: [Value; MAX_OPERANDS]) -> Option<Value> {
        use Primitive::{And, AndNot, FloatAdd, FloatSubtract, Or, Select, Xor};
        let count = |word: u32| word.min(u32::BITS) as u8;
        match (primitive, [a, b, c].map(|operand| self.as_constant(operand))) {
            (And, [_, Some(TRUE), _]) | (Or | Xor, [_, Some(0), _]) => Some(a),
            (And, [_, Some(0), _]) | (Or, [_, Some(TRUE), _]) | (Select, [Some(TRUE), ..]) => Some(b),
            (Xor, [_, Some(TRUE), _]) => self.inverse(a),
            (And, _) => {
                let (inverse, other) = self.inverse(a).zip(Some(b)).or(self.inverse(b).zip(Some(a)))?;
                Some(self.apply(AndNot, &[inverse, other]))
            }
            (Select, [Some(0), ..]) => Some(c),
            (Select, [_, _, Some(0)]) => Some(self.apply(And, &[a, b])),
            (Select, [_, Some(0), _]) => Some(self.apply(AndNot, &[a, c])),
            (Select, _) => self.inverse(a).map(|inverse| self.apply(Select, &[inverse, c, b])),
            (Primitive::ShiftLeft, [_, Some(by), _]) => Some(self.apply(Primitive::ShiftLeftBy(count(by)), &[a])),
            (Primitive::UnsignedShiftRight, [_, Some(by), _]) => {
                Some(self.apply(Primitive::UnsignedShiftRightBy(count(by)), &[a]))
            }
            (Primitive::SignedShiftRight, [_, Some(by), _]) => {
                Some(self.apply(Primitive::SignedShiftRightBy(count(by)), &[a]))
            }
            (FloatAdd, _) => fuse::sum(self, a, b),
            (FloatSubtract, _) => fuse::difference(self, a, b),
            _ => None,
        }
    }

    /// The value whose bits were flipped to make this one.
    fn inverse(&self, value: Value) -> Option<Value> {
        match self.nodes.get(value.number()) {
            Some(&Node::Apply(Primitive::Xor, [a, b, _])) if self.as_constant(b) == Some(TRUE) => Some(a),
            _ => None,
        }
    }

    fn add(&mut self, node: Node) -> Value {
        let next = Value(self.nodes.len() as u32);
        if self.error.is_some() || self.values.try_reserve(1).is_err() || self.nodes.try_reserve(1).is_err() {
            self.error.get_or_insert(Error::OutOfMemory);
            return next;
        }
        assert!(node.operands().iter().all(|&operand| operand < next), "a value belongs to its routine");
        let value = *self.values.entry(node).or_insert(next);
        if value == next {
            self.nodes.push(node);
        }
        value
    }

    /// The value of what a register holds when the routine starts, if the routine reads that.
    pub(crate) fn first_contents(&self, register: u32) -> Option<Value> {
        self.values.get(&Node::Register(register)).or_else(|| self.values.get(&Node::SharedRegister(register))).copied()
    }

    /// Lists the routine's effects, in the order of their values.
    pub(crate) fn list_effects(
        &self,
        is_needed: &dyn Fn(u32) -> bool,
        effects: &mut Vec<(Value, Effect)>,
    ) -> Result<(), Error> {
        self.error.map_or(Ok(()), Err)?;
        crate::clear_for(effects, self.registers.len() + self.tests.len())?;
        for (&register, &value) in &self.registers {
            if is_needed(register) && self.first_contents(register) != Some(value) {
                effects.push((value, Effect::Store { register }));
            }
        }
        effects.extend(self.tests.iter().enumerate().map(|(number, &value)| (value, Effect::Test { number })));
        effects.sort_unstable();
        Ok(())
    }

    pub(crate) fn test_count(&self) -> usize {
        self.tests.len()
    }

    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.values.clear();
        self.registers.clear();
        self.tests.clear();
        self.repeats_while = None;
        self.error = None;
    }
}

//! Runs the IR's definition of an operation on words that record what is done to them.

use std::cell::RefCell;

use ir::{MAX_OPERANDS, Op, Operation, OperationVisitor, Word};

use crate::graph::{Graph, Value};
use crate::primitive::Primitive;

pub(crate) fn trace(graph: &mut Graph, op: Op, operands: &[Value]) -> Value {
    let shared = RefCell::new(std::mem::take(graph));
    let words = std::array::from_fn(|i| Traced::new(&shared, *operands.get(i).unwrap_or(&operands[0])));
    let result = op.visit(Evaluate(words)).value(&shared);
    *graph = shared.into_inner();
    result
}

struct Evaluate<'a>([Traced<'a>; MAX_OPERANDS]);

impl<'a> OperationVisitor for Evaluate<'a> {
    type Output = Traced<'a>;

    fn visit<O: Operation>(self) -> Traced<'a> {
        O::evaluate(self.0)
    }
}

#[derive(Clone, Copy)]
enum Traced<'a> {
    Known(u32),
    Recorded(&'a RefCell<Graph>, Value),
}

impl<'a> Traced<'a> {
    fn new(graph: &'a RefCell<Graph>, value: Value) -> Self {
        graph.borrow().as_constant(value).map_or(Self::Recorded(graph, value), Self::Known)
    }

    fn value(self, graph: &RefCell<Graph>) -> Value {
        match self {
            Self::Known(word) => graph.borrow_mut().constant(word),
            Self::Recorded(_, value) => value,
        }
    }

    /// Records a primitive, or folds it if all its operands are known.
    #[inline(never)]
    fn apply<const N: usize>(primitive: Primitive, operands: [Self; N], fold: fn([u32; N]) -> u32) -> Self {
        let mut words = [0; N];
        for (word, operand) in words.iter_mut().zip(operands) {
            match operand {
                Self::Known(known) => *word = known,
                Self::Recorded(graph, _) => {
                    let values = operands.map(|operand| operand.value(graph));
                    let result = graph.borrow_mut().apply(primitive, &values);
                    return Self::new(graph, result);
                }
            }
        }
        Self::Known(fold(words))
    }
}

macro_rules! primitives {
    ($($name:ident($($other:ident),*) => $primitive:ident,)*) => {$(
        fn $name(self $(, $other: Self)*) -> Self {
            Self::apply(Primitive::$primitive, [self $(, $other)*], |[first $(, $other)*]| Word::$name(first $(, $other)*))
        }
    )*};
}

impl Word for Traced<'_> {
    fn splat(word: u32) -> Self {
        Self::Known(word)
    }

    primitives! {
        and(other) => And,
        or(other) => Or,
        xor(other) => Xor,
        int_add(other) => IntAdd,
        int_subtract(other) => IntSubtract,
        int_multiply(other) => IntMultiply,
        shift_left(count) => ShiftLeft,
        unsigned_shift_right(count) => UnsignedShiftRight,
        signed_shift_right(count) => SignedShiftRight,
        int_equal(other) => IntEqual,
        float_add(other) => FloatAdd,
        float_subtract(other) => FloatSubtract,
        float_multiply(other) => FloatMultiply,
        float_divide(other) => FloatDivide,
        float_min(other) => FloatMin,
        float_max(other) => FloatMax,
        float_equal(other) => FloatEqual,
        float_less(other) => FloatLess,
        float_less_equal(other) => FloatLessEqual,
        sqrt() => Sqrt,
        floor() => Floor,
        signed_to_float() => SignedToFloat,
        whole_float_to_signed() => WholeFloatToSigned,
        select(set, clear) => Select,
    }

    fn signed_less(self, other: Self) -> Self {
        Self::apply(Primitive::SignedGreater, [other, self], |[greater, less]| less.signed_less(greater))
    }

    fn any(self) -> bool {
        self.known() != Some(0)
    }

    fn known(self) -> Option<u32> {
        match self {
            Self::Known(word) => Some(word),
            Self::Recorded(..) => None,
        }
    }
}

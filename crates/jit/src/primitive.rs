//! The operations that the CPU has an instruction for. Those of [`ir::Word`] mean what they mean there.

pub(crate) const MAX_OPERANDS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    And,
    /// `!a & b`.
    AndNot,
    Or,
    Xor,
    IntAdd,
    IntSubtract,
    IntMultiply,
    ShiftLeft,
    UnsignedShiftRight,
    SignedShiftRight,
    /// Shifts by a constant are faster than those by a count for each lane.
    ShiftLeftBy(u8),
    UnsignedShiftRightBy(u8),
    SignedShiftRightBy(u8),
    IntEqual,
    SignedGreater,
    FloatAdd,
    FloatSubtract,
    FloatMultiply,
    /// `a * b + c`, rounded once. It stands only where rounding the product too would change nothing.
    FusedMultiplyAdd,
    FloatDivide,
    FloatMin,
    FloatMax,
    FloatEqual,
    FloatLess,
    FloatLessEqual,
    Sqrt,
    Floor,
    SignedToFloat,
    WholeFloatToSigned,
    /// Each lane takes a lane of its quad. There are two bits for each, the first lane's lowest.
    ShuffleQuads(u8),
    /// Of a condition, what to take where it is true, and what to take elsewhere.
    Select,
}

impl Primitive {
    pub fn operand_count(self) -> usize {
        match self {
            Self::Sqrt | Self::Floor | Self::SignedToFloat | Self::WholeFloatToSigned | Self::ShuffleQuads(_) => 1,
            Self::Select | Self::FusedMultiplyAdd => 3,
            _ if self.is_shift_by_constant() => 1,
            _ => 2,
        }
    }

    /// The one operand that the instruction can take from memory.
    pub fn memory_operand(self) -> Option<usize> {
        (!self.is_shift_by_constant()).then(|| usize::from(self.operand_count() > 1))
    }

    fn is_shift_by_constant(self) -> bool {
        matches!(self, Self::ShiftLeftBy(_) | Self::UnsignedShiftRightBy(_) | Self::SignedShiftRightBy(_))
    }

    pub fn commutes(self) -> bool {
        let on_bits = matches!(self, Self::And | Self::Or | Self::Xor);
        let on_integers = matches!(self, Self::IntAdd | Self::IntMultiply | Self::IntEqual);
        on_bits || on_integers || matches!(self, Self::FloatAdd | Self::FloatMultiply | Self::FloatEqual)
    }
}

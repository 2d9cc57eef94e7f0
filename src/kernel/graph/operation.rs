//! The operations of a dataflow graph, and what each computes.

use super::int_type::IntType;
use crate::ids::id;
use crate::units::{Bits, ValueRange};

id! {
    /// The result of one operation. Operands have lower ids than their users.
    ValueId
}
id! {
    /// A scalar that a call is given. An array is one input for each element.
    InputId
}
id! {
    /// A scalar that is kept from one call to the next.
    StateId
}
id! {
    /// A table of constants.
    TableId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// Its range is its value.
    Constant,
    Input(InputId),
    /// As the call finds it.
    State(StateId),
    /// The entry at an address.
    Table(TableId),
    Add,
    Subtract,
    /// A constant factor comes second.
    Multiply,
    And,
    Or,
    Xor,
    ShiftLeft(Bits),
    /// Rounds down.
    ShiftRight(Bits),
    Less,
    Equal,
    /// A condition of 0 or 1, then the value for 1, then for 0.
    Select,
    Wrap(IntType),
}

impl Op {
    pub fn is_sum(self) -> bool {
        matches!(self, Self::Add | Self::Subtract)
    }

    fn arity(self) -> usize {
        match self {
            Self::Constant | Self::Input(_) | Self::State(_) => 0,
            Self::Table(_) | Self::ShiftLeft(_) | Self::ShiftRight(_) | Self::Wrap(_) => 1,
            Self::Select => 3,
            _ => 2,
        }
    }

    /// `None` for an operation whose value does not follow from its operands alone.
    pub(super) fn apply(self, [first, second, third]: [i128; 3]) -> Option<i128> {
        Some(match self {
            Self::Constant | Self::Input(_) | Self::State(_) | Self::Table(_) => return None,
            Self::Add => first + second,
            Self::Subtract => first - second,
            Self::Multiply => first * second,
            Self::And => first & second,
            Self::Or => first | second,
            Self::Xor => first ^ second,
            Self::ShiftLeft(distance) => first << distance,
            Self::ShiftRight(distance) => first >> distance,
            Self::Less => (first < second).into(),
            Self::Equal => (first == second).into(),
            Self::Select if first != 0 => second,
            Self::Select => third,
            Self::Wrap(ty) => ty.wrap(first),
        })
    }
}

/// An operation's operands, filled up with value 0, so that they need no allocation and can all be
/// read without asking how many there are.
pub(super) type PaddedOperands = [ValueId; 3];

pub(super) fn padded(operands: &[ValueId]) -> PaddedOperands {
    let mut padded = [ValueId::new(0); 3];
    padded[..operands.len()].copy_from_slice(operands);
    padded
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Operation {
    pub op: Op,
    pub range: ValueRange,
    /// The low bits that the value needs and some output depends on. Known once the graph is
    /// finished.
    pub width: Bits,
    /// In the C source.
    pub line: u32,
    pub(super) padded_operands: PaddedOperands,
}

impl Operation {
    pub fn operands(&self) -> &[ValueId] {
        &self.padded_operands[..self.op.arity()]
    }

    pub fn constant(&self) -> Option<i128> {
        (self.op == Op::Constant).then_some(self.range.low)
    }

    pub fn is_constant(&self) -> bool {
        self.op == Op::Constant
    }

    /// The state that it is, if it is one.
    pub fn state(&self) -> Option<StateId> {
        match self.op {
            Op::State(state) => Some(state),
            _ => None,
        }
    }

    /// None of its bits has been dropped.
    pub fn is_whole(&self) -> bool {
        self.width == IntType::holding(self.range).bits
    }

    /// What hardware holds of it.
    pub fn held(&self) -> IntType {
        IntType {
            bits: self.width,
            signed: self.range.low < 0,
        }
    }
}

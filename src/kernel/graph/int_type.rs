//! Integer words of any width, with a sign or without.

use std::fmt;

use serde::Serialize;

use crate::units::{Bits, ValueRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct IntType {
    pub bits: Bits,
    pub signed: bool,
}

impl IntType {
    /// The type of a condition: 0 or 1.
    pub const FLAG: Self = Self::unsigned(Bits::ONE);

    pub const fn signed(bits: Bits) -> Self {
        Self { bits, signed: true }
    }

    pub const fn unsigned(bits: Bits) -> Self {
        Self {
            bits,
            signed: false,
        }
    }

    /// The narrowest type for `range`. It has a sign only if some value is negative.
    pub fn holding(range: ValueRange) -> Self {
        if range.low < 0 {
            Self::signed(range.width())
        } else {
            let without_sign = range.width() - Bits::ONE;
            Self::unsigned(without_sign.max(Bits::ONE))
        }
    }

    /// The narrowest type that counts from 0 to `most`.
    pub fn counting_to(most: i128) -> Self {
        Self::holding(ValueRange::new(0, most))
    }

    pub fn range(self) -> ValueRange {
        if self.signed {
            ValueRange::signed(self.bits)
        } else {
            ValueRange::unsigned(self.bits)
        }
    }

    pub fn holds(self, range: ValueRange) -> bool {
        self.range().hull(range) == self.range()
    }

    /// The low bits of `value`, read as this type.
    pub fn wrap(self, value: i128) -> i128 {
        let spare = Bits(i128::BITS) - self.bits;
        let raised = value << spare;
        if self.signed {
            raised >> spare
        } else {
            (raised.cast_unsigned() >> spare).cast_signed()
        }
    }
}

/// As `int16` or `uint3`.
impl fmt::Display for IntType {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.signed { "int" } else { "uint" };
        write!(formatter, "{name}{}", self.bits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_agrees_with_the_machines_casts() {
        for value in -600_i128..=600 {
            assert_eq!(IntType::signed(Bits(8)).wrap(value), (value as i8).into());
            assert_eq!(IntType::unsigned(Bits(8)).wrap(value), (value as u8).into());
        }
    }
}

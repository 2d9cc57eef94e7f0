//! Constant bit vectors, and how they are to be written for a reader.

use crate::units::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Notation {
    Unsigned,
    Signed,
    /// By a name that the module declares, as a state is.
    Named(&'static str),
}

/// Any bits above the lowest 128 are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Constant {
    pub bits: u128,
    pub width: Bits,
    pub notation: Notation,
}

impl Constant {
    /// `value` in two's complement, cut to `width`.
    pub fn new(value: i128, width: Bits, notation: Notation) -> Self {
        Self {
            bits: value as u128 & width.mask(),
            width,
            notation,
        }
    }

    pub fn bit(self, index: u32) -> bool {
        self.bits
            .checked_shr(index)
            .is_some_and(|rest| rest & 1 == 1)
    }

    /// The bits read as two's complement.
    pub fn signed_value(self) -> i128 {
        let is_negative = self.bit(self.width.0 - 1);
        let extension = if is_negative { !self.width.mask() } else { 0 };
        (self.bits | extension) as i128
    }

    /// `Some` if the bits are all zeros or all ones.
    pub fn as_flag(self) -> Option<bool> {
        let is_uniform = self.bits == 0 || self.bits.count_ones() == self.width.0;
        is_uniform.then_some(self.bits != 0)
    }

    pub fn slice(self, low: Bits, width: Bits) -> Self {
        if width == self.width {
            return self;
        }
        let rest = self.bits.checked_shr(low.0).unwrap_or(0);
        Self::new(rest as i128, width, Notation::Unsigned)
    }
}

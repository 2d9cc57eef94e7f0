//! A number on its way down a pipeline.

use std::ops::{Neg, Range, Shl};

use crate::netlist::{Expr, Net};
use crate::units::{Bits, ValueRange};

/// The value ± `net` · 2^`shift`, `stage` clocks after the module's inputs. Shifts and signs cost
/// nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::hardware) struct Word {
    pub net: Net,
    pub shift: i32,
    pub negated: bool,
    pub stage: u32,
    /// Of `net`.
    pub range: ValueRange,
}

impl Word {
    pub fn new(net: Net, stage: u32) -> Self {
        Self {
            net,
            shift: 0,
            negated: false,
            stage,
            range: ValueRange::signed(net.width),
        }
    }

    pub fn within(self, range: ValueRange) -> Self {
        Self { range, ..self }
    }

    pub fn negated_if(self, condition: bool) -> Self {
        if condition { -self } else { self }
    }

    pub fn without_sign(self) -> Self {
        Self {
            negated: false,
            ..self
        }
    }

    /// Bits of `net` · 2^`shift`.
    pub fn bits(self, range: Range<i32>) -> Expr {
        self.net
            .signed_bits(range.start - self.shift..range.end - self.shift)
    }

    pub fn bit(self, position: i32) -> Expr {
        self.bits(position..position + 1)
    }

    /// The whole part of `net` · 2^`shift`, cut or extended to `width`.
    pub fn resized(self, width: Bits) -> Expr {
        self.bits(0..width.offset())
    }

    /// What `net` is multiplied by, in units of 2^`unit`, which must not exceed `shift`.
    pub fn weight_in(self, unit: i32) -> i128 {
        let magnitude = 1 << (self.shift - unit);
        if self.negated { -magnitude } else { magnitude }
    }

    /// The range of the value, in the same units.
    pub fn range_in(self, unit: i32) -> ValueRange {
        self.range.scaled(self.weight_in(unit))
    }

    /// The position above its sign bit.
    pub fn top(self) -> i32 {
        self.shift + self.net.width.offset()
    }
}

impl Neg for Word {
    type Output = Self;

    fn neg(self) -> Self {
        Self {
            negated: !self.negated,
            ..self
        }
    }
}

impl Shl<i32> for Word {
    type Output = Self;

    fn shl(self, places: i32) -> Self {
        Self {
            shift: self.shift.saturating_add(places),
            ..self
        }
    }
}

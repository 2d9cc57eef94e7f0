//! The values that a signal can take, from which its width follows.

use derive_more::{Add, Sum};

use super::Bits;

/// The integers from `low` to `high`, both included. Ranges add as their values do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Add, Sum)]
pub(crate) struct ValueRange {
    pub low: i128,
    pub high: i128,
}

impl ValueRange {
    pub const ZERO: Self = Self::exactly(0);

    pub const fn new(low: i128, high: i128) -> Self {
        Self { low, high }
    }

    pub const fn exactly(value: i128) -> Self {
        Self::new(value, value)
    }

    /// All that a two's complement word holds.
    pub fn signed(width: Bits) -> Self {
        let low = -1_i128 << (width - Bits::ONE);
        Self::new(low, !low)
    }

    /// All that a word without a sign holds.
    pub fn unsigned(width: Bits) -> Self {
        Self::new(0, !(-1_i128 << width))
    }

    /// The narrowest two's complement word that holds every value.
    pub fn width(self) -> Bits {
        Bits::of_signed(self.low).max(Bits::of_signed(self.high))
    }

    /// The least range that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The range of the values times `factor`.
    pub fn scaled(self, factor: impl Into<i128>) -> Self {
        let factor = factor.into();
        Self::exactly(self.low * factor).hull(Self::exactly(self.high * factor))
    }

    /// The range after a function that never decreases, such as a shift or a rounding.
    pub fn map(self, function: impl Fn(i128) -> i128) -> Self {
        Self::new(function(self.low), function(self.high))
    }
}

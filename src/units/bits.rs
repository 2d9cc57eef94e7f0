//! Widths. Two's complement reaches one further below zero than above it,
//! so -32768 fits 16 bits and 32768 needs 17.

use std::ops::{Shl, Shr};

use derive_more::{Add, AddAssign, Display, Mul, Sub, Sum};
use serde::{Deserialize, Serialize};

/// The width of a word, or a distance within one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)] //
#[derive(Add, AddAssign, Sub, Mul, Sum, Display, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Bits(pub u32);

impl Bits {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(1);

    /// The narrowest two's complement word that holds `value`.
    pub(crate) fn of_signed(value: impl Into<i128>) -> Self {
        let value = value.into();
        let magnitude = if value < 0 { !value } else { value };
        Self(i128::BITS - magnitude.leading_zeros() + 1)
    }

    /// The narrowest word that counts from 0 to `most`; at least one bit.
    pub(crate) fn to_count(most: impl Into<u64>) -> Self {
        Self((u64::BITS - most.into().leading_zeros()).max(1))
    }

    /// The narrowest word that numbers `count` things from 0; at least one bit.
    pub(crate) fn to_number(count: usize) -> Self {
        Self::to_count(count.saturating_sub(1) as u64)
    }

    pub(crate) fn padded_to_bytes(self) -> Self {
        Self(self.0.next_multiple_of(8))
    }

    /// As a position in a scaled word, where positions below the point are negative.
    pub(crate) fn offset(self) -> i32 {
        self.0 as i32
    }

    /// The distance between two such positions; none if `end` is not above `start`.
    pub(crate) fn between(start: i32, end: i32) -> Self {
        Self((end - start).max(0) as u32)
    }

    /// Ones in this many low bits, as far as 128 reach.
    pub(crate) fn mask(self) -> u128 {
        1_u128
            .checked_shl(self.0)
            .map_or(u128::MAX, |beyond| beyond - 1)
    }

    pub(crate) fn saturating_sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

macro_rules! shifts_by_bits {
    ($($integer:ty),*) => {$(
        impl Shl<Bits> for $integer {
            type Output = Self;

            fn shl(self, distance: Bits) -> Self {
                self << distance.0
            }
        }

        impl Shr<Bits> for $integer {
            type Output = Self;

            fn shr(self, distance: Bits) -> Self {
                self >> distance.0
            }
        }
    )*};
}
shifts_by_bits!(i64, i128, u32, u64, u128);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn width_is_the_narrowest_that_survives_truncation() {
        for value in -70_000_i128..=70_000 {
            let survives = |bits: &u32| (value << (128 - bits)) >> (128 - bits) == value;
            let narrowest = (1..64).find(survives).map(Bits);
            assert_eq!(Some(Bits::of_signed(value)), narrowest, "{value}");
        }
    }
}

//! How low bits are dropped.

use serde::{Deserialize, Serialize};

use crate::units::Bits;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)] //
#[derive(strum::Display, strum::EnumMessage, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rounding {
    #[default]
    Convergent,
    HalfUp,
    Truncate,
}

impl Rounding {
    /// `value` without its `shift` lowest bits.
    pub(crate) fn apply(self, value: i128, shift: Bits) -> i128 {
        if self == Self::Truncate || shift == Bits::ZERO {
            return value >> shift;
        }
        let half = 1_i128 << (shift - Bits::ONE);
        let biased = value + half;
        let is_tie = biased.trailing_zeros() >= shift.0;
        let half_up = biased >> shift;
        if self == Self::Convergent && is_tie {
            half_up & !1
        } else {
            half_up
        }
    }
}

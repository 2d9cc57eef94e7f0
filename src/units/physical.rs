//! Frequencies, times, energies and sizes. They display as people write them, like `379 µs`.

use std::fmt;

use derive_more::{Add, AddAssign, Div, Mul, Sub, Sum};
use serde::{Deserialize, Serialize};

use super::format::{grouped, quantity};

macro_rules! measure {
    ($(#[$doc:meta])* $name:ident, $symbol:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd, Serialize, Deserialize)]
        #[derive(Add, AddAssign, Sub, Mul, Div, Sum)]
        #[serde(transparent)]
        pub struct $name(pub f64);

        impl fmt::Display for $name {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.pad(&quantity(self.0, $symbol))
            }
        }
    };
}

measure! {
    /// A clock's frequency, or a rate of samples or calls.
    Hertz, "Hz"
}
measure! {
    /// A time, as files and reports state it. A limit that a caller sets is a `Duration`.
    Seconds, "s"
}
measure! {
    /// An energy.
    Joules, "J"
}

impl Hertz {
    pub(crate) fn from_megahertz(megahertz: f64) -> Self {
        Self(megahertz * 1e6)
    }

    pub(crate) fn megahertz(self) -> f64 {
        self.0 / 1e6
    }

    /// How long so many clocks take.
    pub(crate) fn time_of(self, clocks: u64) -> Seconds {
        Seconds(clocks as f64 / self.0)
    }
}

/// The size of a bitstream, or of a part of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)] //
#[derive(Add, AddAssign, Sub, Mul, Sum, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Bytes(pub u64);

/// The count alone, as `151,484`.
impl fmt::Display for Bytes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&grouped(self.0))
    }
}

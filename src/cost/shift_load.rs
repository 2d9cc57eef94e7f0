//! The time and energy to give CFGLUT5s new contents.

use serde::Serialize;

use crate::units::{Hertz, Joules, Seconds};

/// Möller's Table 6.1: 51.64 nJ for 14,784 bits.
const ENERGY_PER_BIT: Joules = Joules(51.64e-9 / 14_784.0);
/// A CFGLUT5 takes one of these a clock.
const BITS_PER_LUT: u64 = 32;

/// One load of CFGLUT5s, which are shift registers.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ShiftLoad {
    /// The CFGLUT5s that are loaded.
    pub luts: u64,
    /// The chains that they form, which load side by side.
    pub chains: u64,
    /// The clock that shifts them.
    pub hertz: Hertz,
    /// All that is shifted in.
    pub bits: u64,
    /// The time of the longest chain.
    pub seconds: Seconds,
    /// The energy, by a model.
    pub joules: Joules,
}

impl ShiftLoad {
    pub(crate) fn new(luts: u64, chains: u64, clock: Hertz) -> Self {
        let bits = BITS_PER_LUT * luts;
        let longest_chain = BITS_PER_LUT * luts.div_ceil(chains);
        Self {
            luts,
            chains,
            hertz: clock,
            bits,
            seconds: clock.time_of(longest_chain),
            joules: ENERGY_PER_BIT * bits as f64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The KCM filter of Möller's Table 6.1, every LUT on a chain of its own.
    #[test]
    fn a_parallel_shift_load_takes_32_clocks() {
        let load = ShiftLoad::new(462, 462, Hertz(487.8e6));
        assert_eq!(load.bits, 14_784);
        assert_eq!((load.seconds.0 * 1e10).round(), 656.0);
    }
}

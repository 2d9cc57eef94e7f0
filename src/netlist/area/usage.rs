//! The cells that hardware takes.

use derive_more::{Add, Sum};

use crate::device::{Family, Resources};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Add, Sum)]
pub(crate) struct Usage {
    /// Includes `memory_luts`.
    pub lut: u64,
    /// As shift registers, memory or CFGLUT5s.
    pub memory_luts: u64,
    pub ff: u64,
    /// LUT positions that carry chains occupy, four to a CARRY4.
    pub carry: u64,
    pub dsp: u64,
    pub half_brams: u64,
}

impl Usage {
    /// The LUT positions that it fills are the largest of its LUTs, its carry chains, and what its
    /// flip-flops need.
    pub fn footprint(&self, family: &Family) -> Resources {
        let for_flip_flops = (self.ff * family.slice.luts).div_ceil(family.slice.ffs);
        Resources {
            lut: self.lut.max(self.carry).max(for_flip_flops),
            lutram: self.memory_luts,
            ff: self.ff,
            dsp: self.dsp,
            half_brams: self.half_brams,
            ..Resources::default()
        }
    }
}

//! What both kinds of report count.

use crate::device::Resources;

pub(super) const REMEDY: &str =
    "give the output of Vivado's report_utilization, or of Yosys's `stat -json` after synth_xilinx";

/// The LUT positions beside one carry primitive.
pub(super) const CARRY4_LUTS: u64 = 4;
pub(super) const CARRY8_LUTS: u64 = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CellCounts {
    pub resources: Resources,
    /// The LUT positions that carry chains take, whether or not a LUT is there.
    pub carry_luts: u64,
}

impl CellCounts {
    /// LUTs count the positions that carry chains take, if those are more.
    pub fn need(self) -> Resources {
        Resources {
            lut: self.resources.lut.max(self.carry_luts),
            ..self.resources
        }
    }
}

//! Configuration ports, and chains of CFGLUT5 beside them.

use serde::Serialize;

use crate::device::Device;

/// Bonamy et al.'s 30 µJ for 1,000 bytes, measured on a Virtex-6 ICAP. No figure is known for other families.
const JOULES_PER_BYTE: f64 = 30e-9;
/// UG585 gives about 145 MB/s of the 400 MB/s that the port's width and clock would allow.
const PCAP_EFFICIENCY: f64 = 145.0 / 400.0;
/// Möller's Table 6.1: 51.64 nJ for 14,784 bits.
const JOULES_PER_SHIFTED_BIT: f64 = 51.64e-9 / 14_784.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum PortKind {
    #[default]
    Icap,
    Pcap,
    Selectmap,
    Jtag,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Port {
    pub kind: PortKind,
    /// Bits a clock.
    pub width: u32,
    pub hertz: f64,
    /// The share of clocks that move a word.
    pub efficiency: f64,
    pub joules_per_byte: f64,
}

impl Port {
    /// At its highest rated clock.
    pub fn rated(device: &Device, kind: PortKind) -> Self {
        let clocks = &device.family.megahertz;
        let across_dies = clocks.icap_across_dies.filter(|_| device.slr_first_rows.len() > 1);
        let (width, megahertz, efficiency) = match kind {
            PortKind::Icap => (32, across_dies.unwrap_or(clocks.icap), 1.0),
            PortKind::Pcap => (32, 100.0, PCAP_EFFICIENCY),
            PortKind::Selectmap => (32, clocks.selectmap, 1.0),
            PortKind::Jtag => (1, clocks.jtag, 1.0),
        };
        Self { kind, width, hertz: megahertz * 1e6, efficiency, joules_per_byte: JOULES_PER_BYTE }
    }

    /// The port moves whole words, so a part-filled last word still costs a clock.
    pub fn seconds(&self, bytes: u64) -> f64 {
        (8 * bytes).div_ceil(u64::from(self.width)) as f64 / (self.hertz * self.efficiency)
    }

    pub fn joules(&self, bytes: u64) -> f64 {
        bytes as f64 * self.joules_per_byte
    }
}

/// New contents for CFGLUT5s, which take one of their 32 bits a clock.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct ShiftLoad {
    pub luts: u64,
    /// Loaded side by side.
    pub chains: u64,
    pub hertz: f64,
    pub bits: u64,
    pub seconds: f64,
    pub joules: f64,
}

impl ShiftLoad {
    pub fn new(luts: u64, chains: u64, hertz: f64) -> Self {
        let (bits, clocks) = (32 * luts, 32 * luts.div_ceil(chains));
        Self { luts, chains, hertz, bits, seconds: clocks as f64 / hertz, joules: bits as f64 * JOULES_PER_SHIFTED_BIT }
    }
}

#[cfg(test)]
mod tests {
    /// The KCM filter of Möller's Table 6.1, every LUT on a chain of its own.
    #[test]
    fn a_parallel_shift_load_takes_32_clocks() {
        let load = super::ShiftLoad::new(462, 462, 487.8e6);
        assert_eq!((load.bits, (load.seconds * 1e10).round()), (14_784, 656.0));
    }
}

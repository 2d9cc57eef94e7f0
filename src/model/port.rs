//! Configuration ports. `docs/cost.md` has the sources.

use serde::Serialize;

use crate::device::Device;
use crate::units::{Bits, Bytes, Hertz, Joules, Seconds};

/// Bonamy et al.'s 30 µJ for 1,000 bytes, measured on a Virtex-6 ICAP. No figure is known for other
/// families.
const ENERGY_PER_BYTE: Joules = Joules(30e-9);
/// UG585 gives about 145 MB/s of the 400 MB/s that the port's width and clock would allow.
const PCAP_EFFICIENCY: f64 = 145.0 / 400.0;

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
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
    /// Moved in a clock.
    pub width: Bits,
    #[serde(rename = "hertz")]
    pub clock: Hertz,
    /// The share of clocks that move a word.
    pub efficiency: f64,
    pub joules_per_byte: Joules,
}

impl Port {
    /// At its highest rated clock.
    pub fn rated(device: &Device, kind: PortKind) -> Self {
        let clocks = &device.family.megahertz;
        let across_dies = clocks
            .icap_across_dies
            .filter(|_| device.slr_first_rows.len() > 1);
        let megahertz = match kind {
            PortKind::Icap => across_dies.unwrap_or(clocks.icap),
            PortKind::Pcap => 100.0,
            PortKind::Selectmap => clocks.selectmap,
            PortKind::Jtag => clocks.jtag,
        };
        Self {
            kind,
            width: if kind == PortKind::Jtag {
                Bits::ONE
            } else {
                Bits(32)
            },
            clock: Hertz::from_megahertz(megahertz),
            efficiency: if kind == PortKind::Pcap {
                PCAP_EFFICIENCY
            } else {
                1.0
            },
            joules_per_byte: ENERGY_PER_BYTE,
        }
    }

    /// The port moves whole words, so a part-filled last word still costs a clock.
    pub fn load_time(&self, size: Bytes) -> Seconds {
        let words = (8 * size.0).div_ceil(u64::from(self.width.0));
        (self.clock * self.efficiency).time_of(words)
    }

    pub fn load_energy(&self, size: Bytes) -> Joules {
        self.joules_per_byte * size.0 as f64
    }
}

//! What one specialisation takes: a processor works out the new LUT contents, and a loader writes them.

use serde::Serialize;

use super::specialise::Specialised;
use crate::cost::ShiftLoad;
use crate::device::{Device, Family};
use crate::model::{Port, PortKind};

/// Davidson's 40.9 µs for the five frames of a Virtex-5 tile.
const HWICAP_SECONDS_PER_BYTE: f64 = 40.9e-6 / (5.0 * 164.0);
/// His fit to placed designs: their shape, and how many tunable LUTs stay together.
const ASPECT: f64 = 1.7;
const CLUSTER: u64 = 5;
/// A CFGLUT5 has five inputs.
pub(crate) const SHIFTED_LUT_INPUTS: u32 = 5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Processor {
    pub name: &'static str,
    hertz: f64,
    clocks_per_operation: f64,
    pub lut: u64,
}

/// Davidson's Table I.
pub(crate) const PROCESSORS: [Processor; 3] = [
    Processor {
        name: "powerpc",
        hertz: 400e6,
        clocks_per_operation: 1.04,
        lut: 0,
    },
    Processor {
        name: "microblaze",
        hertz: 100e6,
        clocks_per_operation: 1.39,
        lut: 1532,
    },
    Processor {
        name: "custom",
        hertz: 295e6,
        clocks_per_operation: 1.0,
        lut: 355,
    },
];

impl Processor {
    /// The PowerPC's figures stand for any hard processor.
    pub fn is_on(self, device: &Device) -> bool {
        self.lut > 0 || device.has_processor() || device.holes.iter().any(|hole| hole.kind == "ppc")
    }

    pub fn seconds(self, operations: u64) -> f64 {
        operations as f64 * self.clocks_per_operation / self.hertz
    }
}

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    Serialize,
    strum::Display,
    strum::EnumMessage,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Loading {
    /// The port at its rated speed.
    Icap,
    /// The port behind a processor's bus.
    Hwicap,
    ShiftRegisters,
}

/// A tile is one column of slices, a frame high: its LUTs are written together.
fn tile_luts(family: &Family) -> u64 {
    (family.row_height * family.slice.high) as u64 * family.slice.luts
}

fn tile_frames(family: &Family) -> u64 {
    (tile_luts(family) << family.slice.lut_inputs).div_ceil(32 * family.words_per_frame)
}

impl Specialised {
    /// The expected number of tiles with a tunable LUT, rounded up (Davidson's equation 10).
    fn tiles(self, family: &Family) -> u64 {
        let (side, size) = ((self.lut as f64).sqrt(), tile_luts(family) as f64);
        let tiles = (side * ASPECT).ceil() * (side / (size * ASPECT)).ceil();
        let misses = |placed: u64| (1.0 - size / (tiles * size - placed as f64)).max(0.0);
        (tiles
            * (1.0
                - (0..self.tluts.div_ceil(CLUSTER))
                    .map(misses)
                    .product::<f64>())
            - 1e-9)
            .ceil() as u64
    }

    /// With one pad frame, as the paper's table counts them.
    pub fn frames(self, family: &Family) -> u64 {
        self.tiles(family) * tile_frames(family) + u64::from(self.tluts > 0)
    }

    /// Through the port, each tile is a write of its own, with a pad frame. Shift registers load `chains` bits a clock.
    pub fn load_seconds(self, loading: Loading, device: &Device, chains: u64, hertz: f64) -> f64 {
        let bytes = || {
            self.tiles(device.family)
                * (tile_frames(device.family) + 1)
                * 4
                * device.family.words_per_frame
        };
        match loading {
            Loading::Icap => {
                Port::rated(device, PortKind::Icap)
                    .load_time(crate::units::Bytes(bytes()))
                    .0
            }
            Loading::Hwicap => bytes() as f64 * HWICAP_SECONDS_PER_BYTE,
            Loading::ShiftRegisters => {
                ShiftLoad::new(self.tluts, chains, crate::units::Hertz(hertz))
                    .seconds
                    .0
            }
        }
    }
}

/// Davidson's equation 3. `stalled` is the time spent specialising for each second of work.
pub(crate) fn density_gain(original: u64, specialised: u64, stalled: f64) -> f64 {
    original.max(1) as f64 / specialised.max(1) as f64 / (1.0 + stalled) - 1.0
}

/// The working time between changes at which the gain is 0; `None` if no area is saved.
pub(crate) fn break_even_seconds(original: u64, specialised: u64, seconds: f64) -> Option<f64> {
    Some(density_gain(original, specialised, 0.0))
        .filter(|&most| most > 0.0)
        .map(|most| seconds / most)
}

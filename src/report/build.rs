//! `report.json` of a built filter.

use serde::Serialize;

use super::{MapReport, PlacementReport, RegionReport, Switch};
use crate::cost::Port;
use crate::spec::{Architecture, Rounding};

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ModeReport {
    pub name: String,
    pub taps: Vec<i64>,
    /// A tap stands for itself times 2^-this.
    pub fraction_bits: i32,
    pub decimate: u32,
    pub interpolate: u32,
    pub shift: u32,
    /// The highest gain from input to output, at any frequency.
    pub peak_gain: f64,
    /// Output bits that no input can reach; negative if the mode can saturate.
    pub headroom_bits: i32,
    #[serde(skip)]
    pub ideal: Option<Vec<f64>>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ModuleReport {
    pub name: String,
    pub top: String,
    pub files: Vec<String>,
    pub modes: Vec<String>,
    pub region: Option<String>,
    pub lut: u64,
    pub ff: u64,
    pub dsp: u64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct StaticReport {
    pub lut: u64,
    pub ff: u64,
    pub dsp: u64,
    pub top: String,
    pub files: Vec<String>,
    /// The sub-filters in its fabric.
    pub modules: Vec<ModuleReport>,
}

/// A level and reuse that `auto` weighed.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Candidate {
    pub level: u32,
    pub reuse: f64,
    pub regions: usize,
    pub fabric_lut: u64,
    pub worst_switch_seconds: f64,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct BuildReport {
    pub name: String,
    pub device: String,
    /// As the vendor's tools name it.
    pub part: String,
    pub architecture: Architecture,
    pub input_width: u32,
    pub output_width: u32,
    pub channels: u32,
    pub rounding: Rounding,
    pub latency: u32,
    pub clock_hertz: f64,
    pub clocks_per_sample: u32,
    pub level: u32,
    pub reuse: f64,
    /// The static part, and every region at its capacity.
    pub fabric_lut: u64,
    pub modes: Vec<ModeReport>,
    pub order: Vec<String>,
    #[serde(rename = "static")]
    pub fixed: StaticReport,
    pub modules: Vec<ModuleReport>,
    pub regions: Vec<RegionReport>,
    pub switches: Vec<Switch>,
    pub port: Port,
    pub mapping: Option<MapReport>,
    pub floorplan: PlacementReport,
    pub candidates: Vec<Candidate>,
    pub notes: Vec<String>,
}

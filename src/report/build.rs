//! `report.json` of a built filter.

use serde::Serialize;

use crate::model::Port;
use crate::model::architecture::ArchitectureKind;
use crate::model::{Image, Language, Loader, Rounding};
use crate::report::mapping::MapReport;
use crate::report::regions::{PlacementReport, RegionReport, Switch};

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
    pub dc_gain: f64,
    /// Bits of the output below the input's binary point.
    pub binary_point: i32,
    /// Of the integer taps, and what quantising them cost.
    pub stop_band_db: Option<f64>,
    pub stop_band_loss_db: Option<f64>,
    /// Outputs that are flagged after a switch; inputs, if it interpolates.
    pub settling: u32,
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
    pub bram: f64,
    pub top: String,
    pub files: Vec<String>,
    /// The sub-filters in its fabric.
    pub modules: Vec<ModuleReport>,
}

/// One way to build the filter, as it was weighed.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Candidate {
    pub architecture: ArchitectureKind,
    pub level: u32,
    /// The share reached.
    pub reuse: f64,
    pub regions: usize,
    pub table_loaders: Option<u32>,
    pub fabric_lut: u64,
    pub dsp: u64,
    pub worst_switch_seconds: f64,
    pub worst_switch_joules: f64,
    /// Bitstreams, and ROMs or memories of taps.
    pub stored_bits: u64,
    pub joules_per_sample: f64,
}

/// The wrapper for a block design.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct AxiReport {
    pub top: String,
    pub files: Vec<String>,
    /// Beside the filter's own; always estimates.
    pub lut: u64,
    pub ff: u64,
    /// Addresses in bytes.
    pub registers: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ReloadReport {
    pub width: u32,
    /// In a full packet.
    pub taps: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct BuildReport {
    pub name: String,
    pub device: String,
    /// As the vendor's tools name it.
    pub part: String,
    pub architecture: ArchitectureKind,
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
    /// `estimate` or `yosys`.
    pub counts: &'static str,
    pub stored_bits: u64,
    pub joules_per_sample: f64,
    pub language: Language,
    pub loader: Loader,
    pub table_loaders: Option<u32>,
    pub reload: Option<ReloadReport>,
    pub image: Option<Image>,
    pub axi: AxiReport,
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

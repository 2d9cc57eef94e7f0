//! Regions and their loads, as `build`, `floorplan` and `check` report them.

use serde::Serialize;

use crate::budget::Stop;
use crate::cost::{Bitstream, ShiftLoad};
use crate::device::{Device, Rect, Resources};
use crate::floorplan::Verdict;
use crate::model::{Port, Toolchain};

/// The region's own frames alone, as papers count them.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct BeforeOverhead {
    pub bits: u64,
    pub seconds: f64,
    pub joules: f64,
}

/// One load of a region.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Load {
    pub frames: u64,
    pub bitstream_bytes: u64,
    /// The size's model has not matched real files to the byte on this family.
    pub estimate: bool,
    pub bitstream: Bitstream,
    pub clearing_bytes: u64,
    /// These two include the clearing bitstream.
    pub seconds: f64,
    pub joules: f64,
    pub before_overhead: BeforeOverhead,
}

impl Load {
    pub fn new(device: &Device, port: &Port, flow: Toolchain, verdict: &Verdict) -> Self {
        let bitstream = Bitstream::predict(device, &verdict.footprint, flow);
        let (moved, payload) = (bitstream.load_bytes(device), bitstream.payload());
        Self {
            frames: bitstream.frames(device),
            bitstream_bytes: bitstream.bytes(),
            estimate: !device.family.bitstream.exact || device.slr_first_rows.len() > 1,
            bitstream,
            clearing_bytes: bitstream.clearing_bytes(device),
            seconds: port.load_time(crate::units::Bytes(moved)).0,
            joules: port.load_energy(crate::units::Bytes(moved)).0,
            before_overhead: BeforeOverhead {
                bits: 8 * payload,
                seconds: port.load_time(crate::units::Bytes(payload)).0,
                joules: port.load_energy(crate::units::Bytes(payload)).0,
            },
        }
    }

    pub fn bytes(&self) -> u64 {
        self.bitstream_bytes + self.clearing_bytes
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct RegionReport {
    pub name: String,
    pub pblock: String,
    pub cell: String,
    pub ranges: Vec<String>,
    #[serde(flatten)]
    pub capacity: Resources,
    /// The most that any of its modules needs, without slack.
    pub need: Resources,
    #[serde(flatten)]
    pub load: Load,
    pub modules: Vec<String>,
    /// For each mode or configuration, which of `modules` it needs.
    pub schedule: Vec<Option<usize>>,
    #[serde(skip)]
    pub rects: Vec<Rect>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Switch {
    pub from: String,
    pub to: String,
    pub regions: Vec<String>,
    pub bytes: u64,
    pub seconds: f64,
    pub joules: f64,
    /// That a source which cannot wait gives meanwhile. Filters only.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dropped_samples: Option<u64>,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct PlacementReport {
    pub weighted_bytes: u64,
    pub lower_bound: u64,
    pub optimal: bool,
    pub stop: Stop,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct PlanModule {
    pub name: String,
    pub region: String,
    #[serde(flatten)]
    pub need: Resources,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct PlanReport {
    pub name: String,
    pub device: String,
    pub part: String,
    pub port: Port,
    pub configurations: Vec<String>,
    pub modules: Vec<PlanModule>,
    pub regions: Vec<RegionReport>,
    pub switches: Vec<Switch>,
    pub mapping_optimal: bool,
    pub floorplan: PlacementReport,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ModuleFit {
    pub report: String,
    pub fits: bool,
    pub need: Resources,
    pub shortfall: Option<String>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct PblockReport {
    pub name: String,
    pub legal: bool,
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
    /// After snapping.
    #[serde(flatten)]
    pub capacity: Resources,
    pub drawn: Resources,
    #[serde(flatten)]
    pub load: Load,
    pub clean_ranges: Vec<String>,
    pub modules: Vec<ModuleFit>,
}

impl PblockReport {
    /// `needs` are utilisation reports by name.
    pub fn new(verdict: Verdict, load: Load, needs: Vec<(String, Resources)>) -> Self {
        let clean_ranges: Vec<String> = verdict
            .clean_ranges
            .iter()
            .map(ToString::to_string)
            .collect();
        let advised = |text: String| {
            if clean_ranges.is_empty() {
                text
            } else {
                format!("{text}. Nearest clean range: {}", clean_ranges.join(" "))
            }
        };
        let fit = |(report, need): (String, Resources)| ModuleFit {
            report,
            fits: verdict.snapped.holds(need),
            need,
            shortfall: verdict.snapped.shortfall(need),
        };
        Self {
            name: verdict.name,
            legal: verdict.problems.is_empty(),
            modules: needs.into_iter().map(fit).collect(),
            problems: verdict.problems.into_iter().map(advised).collect(),
            warnings: verdict.warnings.into_iter().map(advised).collect(),
            capacity: verdict.snapped,
            drawn: verdict.drawn,
            load,
            clean_ranges,
        }
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct CheckReport {
    pub device: String,
    pub port: Port,
    pub pblocks: Vec<PblockReport>,
    /// For comparison, if the user asked.
    pub cfglut: Option<ShiftLoad>,
    pub notes: Vec<String>,
}

impl CheckReport {
    pub fn passes(&self) -> bool {
        self.pblocks
            .iter()
            .all(|pblock| pblock.legal && pblock.modules.iter().all(|module| module.fits))
    }
}

use serde::Serialize;

use super::placed::SwitchReport;
use crate::report::floorplan::FloorplanReport;

// SHIM: use RegionReport::cost
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub estimate: bool,
    pub bitstream_bytes: u64,
    pub seconds: f64,
}

// SHIM: use SwitchReport. The floorplan command's calls of `region_lines` and `plan_page` compile
// with either type.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Switch {
    pub from: String,
    pub to: String,
    pub regions: Vec<String>,
    pub bytes: u64,
    pub seconds: f64,
    pub joules: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dropped_samples: Option<u64>,
}

impl From<SwitchReport> for Switch {
    fn from(switch: SwitchReport) -> Self {
        Self {
            from: switch.from,
            to: switch.to,
            regions: switch.regions,
            bytes: switch.bytes.0,
            seconds: switch.seconds.0,
            joules: switch.joules.0,
            dropped_samples: switch.dropped_samples,
        }
    }
}

// SHIM: use report::floorplan::FloorplanReport
#[derive(Serialize)]
pub(crate) struct PlanReport {
    #[serde(flatten)]
    report: FloorplanReport,
    #[serde(skip)]
    pub switches: Vec<Switch>,
}

impl From<FloorplanReport> for PlanReport {
    fn from(report: FloorplanReport) -> Self {
        let switches = report.switches.iter().cloned().map(Into::into).collect();
        Self { report, switches }
    }
}

impl std::ops::Deref for PlanReport {
    type Target = FloorplanReport;

    fn deref(&self) -> &FloorplanReport {
        &self.report
    }
}

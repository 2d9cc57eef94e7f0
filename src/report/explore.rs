//! `report.json` of `explore`.

use serde::Serialize;

use crate::report::build::Candidate;

/// The samples in each mode from which a design beats the reference; `None` if it never comes to.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct PaysFrom {
    pub energy: Option<f64>,
    /// LUTs times the time that they are held, switch included.
    pub area_time: Option<f64>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Point {
    #[serde(flatten)]
    pub figures: Candidate,
    /// No other design is as good in LUTs, DSP blocks, switch time, stored bits and energy, and better in one.
    pub pareto: bool,
    pub within_limits: bool,
    pub pays_from: PaysFrom,
    /// For `build`.
    pub flags: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Recommendation {
    /// Its place in `designs`.
    pub design: usize,
    #[serde(flatten)]
    pub figures: Candidate,
    pub reason: String,
    pub command: String,
}

/// From this many samples in each mode, up to the next stretch, `design` takes the least energy.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Stretch {
    pub from_samples: f64,
    pub design: usize,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct ExploreReport {
    pub name: String,
    pub device: String,
    /// `estimate` or `yosys`.
    pub counts: &'static str,
    pub dsp_limit: u32,
    pub max_switch_seconds: Option<f64>,
    pub recommendation: Option<Recommendation>,
    /// The smallest design within the DSP limit that switches in a clock, which `pays_from` compares with.
    pub reference: Option<usize>,
    pub least_energy: Vec<Stretch>,
    pub designs: Vec<Point>,
    /// The architectures that could not be built and why, and the models' caveats.
    pub notes: Vec<String>,
}

//! `report.json` of `explore`.

use serde::Serialize;

use crate::model::architecture::Architecture;
use crate::report::build::{CountSource, Figures};
use crate::units::Seconds;

/// Every architecture side by side. The fields have the names of their keys in `report.json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ExploreReport {
    /// The design's name.
    pub name: String,
    /// The die, like `xc7z020`.
    pub device: String,
    /// Where the counts of LUTs come from.
    pub counts: CountSource,
    /// The design's limit on DSP blocks.
    pub dsp_limit: u32,
    /// The design's limit on any switch.
    pub max_switch_seconds: Option<Seconds>,
    /// `None` if no design is within the limits.
    pub recommendation: Option<Recommendation>,
    /// The place in `designs` of what [`PaysFrom`] compares with: the smallest design within the
    /// DSP limit that switches in a clock.
    pub reference: Option<usize>,
    /// The designs within the DSP limit that take the least energy, as modes last longer.
    pub least_energy: Vec<EnergyLeader>,
    /// Every different design that fits the part, by architecture and then by size.
    pub designs: Vec<ExploredDesign>,
    /// Why any architecture is missing, and the models' caveats.
    pub notes: Vec<String>,
}

impl ExploreReport {
    /// The entry of `designs` that is recommended.
    pub fn recommended(&self) -> Option<&ExploredDesign> {
        let recommendation = self.recommendation.as_ref()?;
        self.designs.get(recommendation.design)
    }

    /// `designs`, in one slice for each architecture.
    pub(crate) fn by_architecture(&self) -> impl Iterator<Item = &[ExploredDesign]> {
        self.designs
            .chunk_by(|a, b| a.figures.architecture == b.figures.architecture)
    }
}

/// One way to build the filter, and how it stands beside the others.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ExploredDesign {
    /// What to ask for to get it. In JSON, `flags` says the same.
    #[serde(skip)]
    pub architecture: Architecture,
    /// In JSON, these stand beside the other fields.
    #[serde(flatten)]
    pub figures: Figures,
    /// No other design is as good in LUTs, DSP blocks, switch time, stored bits and energy, and
    /// better in one of them.
    pub pareto: bool,
    /// It keeps to the design's `dsp` and `max_switch_time`.
    pub within_limits: bool,
    /// When its switches are repaid.
    pub pays_from: PaysFrom,
    /// For `modeweave build`.
    pub flags: String,
}

/// The samples in each mode from which a design beats the reference, its worst switch included;
/// `None` if it never comes to.
#[derive(Clone, Copy, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct PaysFrom {
    /// In energy.
    pub energy: Option<f64>,
    /// In LUTs times the time that they are held.
    pub area_time: Option<f64>,
}

/// The design with the least fabric within the limits.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Recommendation {
    /// Its place in [`ExploreReport::designs`].
    pub design: usize,
    /// In JSON, these stand beside the other fields.
    #[serde(flatten)]
    pub figures: Figures,
    /// Why, and what comes next, in sentences.
    pub reason: String,
    /// The command line that builds it.
    pub command: String,
}

/// The design that takes the least energy, until the next leader overtakes it.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct EnergyLeader {
    /// It leads from this many samples in each mode.
    pub from_samples: f64,
    /// Its place in [`ExploreReport::designs`].
    pub design: usize,
}

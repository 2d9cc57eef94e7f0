//! `report.json` of `explore`.

use serde::Serialize;

use crate::model::architecture::Architecture;
use crate::report::build::{CountSource, Figures};
use crate::units::{Hertz, Seconds};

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
    /// The design's limit on DSP blocks; with `dsp_auto`, those of the part.
    pub dsp_limit: u32,
    /// The design sets no limit on DSP blocks, so they count by their share of the part.
    pub dsp_auto: bool,
    /// The design's limit on block RAMs of 36 Kb.
    pub bram_limit: Option<f64>,
    /// The design's limit on any switch.
    pub max_switch_seconds: Option<Seconds>,
    /// The clock that every design was built for, and is held to.
    pub clock_hertz: Hertz,
    /// `None` if no design is within the limits.
    pub recommendation: Option<Recommendation>,
    /// Without a recommendation: which limit is missed, and a change that was tried and helps.
    pub refusal: Option<String>,
    /// The place in `designs` of the best that has no DSP blocks, if any such fits the part.
    pub best_without_dsp: Option<usize>,
    /// The place in `designs` of the best that switches in a clock and keeps to the limits on
    /// blocks, if there is one.
    pub best_in_one_clock: Option<usize>,
    /// The place in `designs` of what [`PaysFrom`] compares with, which is `best_in_one_clock`.
    pub reference: Option<usize>,
    /// The designs within the limits on blocks that take the least energy, as modes last longer.
    pub least_energy: Vec<EnergyLeader>,
    /// Every different design that fits the part, by architecture and then by size.
    pub designs: Vec<ExploredDesign>,
    /// Why any architecture is missing, and the models' caveats.
    pub notes: Vec<String>,
    /// That no design meets the clock, and what `build` would warn of in the recommended one.
    pub warnings: Vec<String>,
}

impl ExploreReport {
    /// The entry of `designs` that is recommended.
    pub fn recommended(&self) -> Option<&ExploredDesign> {
        let recommendation = self.recommendation.as_ref()?;
        self.designs.get(recommendation.design)
    }

    /// The best design of each architecture.
    pub(crate) fn best_of_each(&self) -> impl Iterator<Item = &ExploredDesign> {
        self.designs.iter().filter(|design| design.best_of_its_kind)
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
    /// No other design is as good in LUTs, DSP blocks, block RAM, switch time, stored bits and
    /// energy, and better in one of them.
    pub pareto: bool,
    pub(crate) best_of_its_kind: bool,
    /// It keeps to the design's `dsp`, `bram` and `max_switch_time`.
    pub within_limits: bool,
    /// When its switches are repaid.
    pub pays_from: PaysFrom,
    /// For `modeweave build`.
    pub flags: String,
}

impl ExploredDesign {
    /// As `fused --level 5 --dsp 0`.
    pub(crate) fn name(&self) -> &str {
        self.flags.trim_start_matches("--architecture ")
    }
}

impl AsRef<Figures> for ExploredDesign {
    fn as_ref(&self) -> &Figures {
        &self.figures
    }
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

/// The best design within the limits. It meets the clock if any of those does.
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
    /// The same, point by point.
    #[serde(skip)]
    pub(crate) points: Vec<String>,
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

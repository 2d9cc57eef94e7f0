//! The explored designs that are worth a look, as the terminal and the page both list them.

use itertools::chain;
use serde::Serialize;

use super::explore::{ExploreReport, ExploredDesign};
use crate::units::Seconds;

#[derive(Serialize)]
pub(crate) struct Shortlist<'a> {
    /// The best of each architecture, the best without DSP blocks, and the best in one clock.
    pub entries: Vec<Shortlisted<'a>>,
    /// Sentences on those of the last two that no design is.
    pub gaps: Vec<&'static str>,
    /// A single mode has none.
    pub has_switches: bool,
}

#[derive(Serialize)]
pub(crate) struct Shortlisted<'a> {
    #[serde(flatten)]
    pub design: &'a ExploredDesign,
    pub is_recommended: bool,
    /// What it is best at, and what it falls short of. It may be empty.
    pub remark: String,
}

impl<'a> Shortlist<'a> {
    pub fn of(report: &'a ExploreReport) -> Self {
        let takes_time =
            |design: &ExploredDesign| design.figures.worst_switch_seconds > Seconds(0.0);
        let has_switches = report.designs.iter().any(takes_time);
        let places = 0..report.designs.len();
        let entries = places.filter_map(|place| Shortlisted::at(place, report, has_switches));

        let mut gaps = Vec::new();
        if report.best_without_dsp.is_none() {
            gaps.push("No design without DSP blocks fits.");
        }
        if has_switches && report.best_in_one_clock.is_none() {
            gaps.push("No design that fits can switch in one clock.");
        }
        Self {
            entries: entries.collect(),
            gaps,
            has_switches,
        }
    }
}

impl<'a> Shortlisted<'a> {
    fn at(place: usize, report: &'a ExploreReport, has_switches: bool) -> Option<Self> {
        let design = &report.designs[place];
        let recommendation = report.recommendation.as_ref();
        let is_recommended = recommendation.is_some_and(|best| best.design == place);
        let mut titles = Vec::new();
        if is_recommended {
            titles.push("recommended");
        } else {
            if report.best_without_dsp == Some(place) {
                titles.push("best without DSP");
            }
            if has_switches && report.best_in_one_clock == Some(place) {
                titles.push("best in one clock");
            }
        }
        let is_listed = design.best_of_its_kind || !titles.is_empty();
        let remarks: Vec<&str> = chain(titles, shortcoming(report, design)).collect();
        is_listed.then(|| Self {
            design,
            is_recommended,
            remark: remarks.join("; "),
        })
    }
}

fn shortcoming(report: &ExploreReport, design: &ExploredDesign) -> Option<&'static str> {
    let figures = &design.figures;
    if design.within_limits {
        figures.misses_clock().then_some("misses `clock`")
    } else if figures.dsp > report.dsp_limit.into() {
        Some("over `dsp`")
    } else if report.bram_limit.is_some_and(|limit| figures.bram > limit) {
        Some("over `bram`")
    } else {
        Some("over `max_switch_time`")
    }
}

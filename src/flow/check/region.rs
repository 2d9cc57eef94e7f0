//! A verdict as its part of the report.

use itertools::Itertools;

use super::modules::{MeasuredModule, ModuleReport};
use crate::error::Result;
use crate::floorplan::Verdict;
use crate::flow::regions::load_cost;
use crate::model::Target;
use crate::report::check::{PblockReport, advice};

pub(super) fn report_region(
    target: &Target,
    verdict: &Verdict<'_>,
    reports: &[ModuleReport<'_>],
) -> Result<PblockReport> {
    let ranges = verdict.clean_ranges.iter();
    let clean_ranges = ranges.map(ToString::to_string).collect_vec();
    let modules: Vec<MeasuredModule<'_>> = reports
        .iter()
        .filter(|report| report.file.concerns(&verdict.pblock.name))
        .map(|report| report.module_in(verdict.pblock, &target.device.family.slice))
        .try_collect()?;
    let mut warnings = with_advice(&verdict.warnings, &clean_ranges);
    warnings.extend(
        modules
            .iter()
            .flat_map(|module| module.warnings(verdict.snapped)),
    );
    let mut problems = with_advice(&verdict.problems, &clean_ranges);
    if let (Some(last), true) = (problems.last_mut(), clean_ranges.is_empty()) {
        last.push_str(". The other pblocks leave it no clean range");
    }
    if let Err(refusal) = target.device.require_partial_reconfiguration() {
        problems.insert(0, refusal.cause().to_owned());
    }
    Ok(PblockReport {
        name: verdict.pblock.name.clone(),
        reconfigurable: true,
        basis: String::new(),
        legal: problems.is_empty(),
        problems,
        warnings,
        capacity: verdict.snapped,
        drawn: verdict.drawn,
        cost: load_cost(target, verdict),
        clean_ranges,
        bitstreams: Vec::new(),
        modules: modules
            .iter()
            .map(|module| module.fit(verdict.snapped))
            .collect(),
    })
}

fn with_advice(findings: &[String], clean_ranges: &[String]) -> Vec<String> {
    if clean_ranges.is_empty() {
        return findings.to_vec();
    }
    let advice = advice(clean_ranges);
    let advised = |finding| format!("{finding}{advice}");
    findings.iter().map(advised).collect()
}

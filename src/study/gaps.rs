//! How far each run is from the best that any run found on the same table and DSP budget.

use std::collections::BTreeMap;
use std::path::Path;

use super::job::StudyJob;
use crate::model::module_table::Objective;
use crate::report::study::StudyRow;

pub(crate) struct FinishedJob<'a> {
    pub job: &'a StudyJob<'a>,
    pub row: StudyRow,
}

/// What the runs that are compared with each other have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Contest<'a> {
    table: &'a Path,
    dsp: u32,
}

impl<'a> FinishedJob<'a> {
    fn contest(&self) -> Contest<'a> {
        Contest {
            table: &self.job.table.path,
            dsp: self.job.dsp,
        }
    }

    /// `None` without a mapping.
    fn cost(&self) -> Option<u64> {
        match self.job.limits.objective {
            Objective::Area => self.row.area,
            Objective::Traffic => self.row.traffic,
        }
    }
}

pub(crate) fn rows_with_gaps(finished: Vec<FinishedJob<'_>>) -> Vec<StudyRow> {
    let mut best_costs = BTreeMap::new();
    for run in &finished {
        if let Some(cost) = run.cost() {
            let best = best_costs.entry(run.contest()).or_insert(cost);
            *best = cost.min(*best);
        }
    }
    let mut rows = Vec::new();
    for run in finished {
        let gap_percent = run
            .cost()
            .map(|cost| percent_above(cost, best_costs[&run.contest()]));
        rows.push(StudyRow {
            gap_percent,
            ..run.row
        });
    }
    rows
}

/// To four decimals.
fn percent_above(cost: u64, best: u64) -> f64 {
    let millionths = 1e6 * (cost - best) as f64 / best.max(1) as f64;
    millionths.round() / 1e4
}

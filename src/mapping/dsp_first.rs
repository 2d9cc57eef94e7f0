//! CBC chooses the DSP modules against the sorted bound, and the others are then mapped as a table
//! of their own. Where modules are short, that alone closes the gap.

use index_vec::index_vec;

use super::allocation::{Allocation, Home};
use super::exact::DspModel;
use super::heuristic::{RegionSearch, greedy_after};
use super::incumbent::Incumbent;
use super::one_call::try_briefly;
use super::options::MapOptions;
use crate::error::Result;
use crate::ids::{ModuleId, RegionId};
use crate::ilp::{self, IlpLimits, IlpModel, Tactics};
use crate::model::module_table::{Objective, Problem};

/// The most modules × modes for which the DSP modules get a model of their own.
const LARGEST_TABLE: usize = 50_000;
/// Enough for nearly all tables of 30 regions and 20 modes.
const NODES: u32 = 2000;
/// The choice leaves the rest of the time to the regions.
const TIME_SHARE: f64 = 0.7;
/// The length of the search for regions, in the units of `RegionSearch::run`.
const PLACING_ROUND: f64 = 2.0;
/// The most placement variables of the model that follows that search.
const PLACING_MODEL_LIMIT: usize = 50_000;

pub(super) fn choose_dsp_first(
    problem: &Problem,
    options: &MapOptions,
    incumbent: &mut Incumbent<'_>,
) -> Result<()> {
    let has_choice = problem.objective == Objective::Area && problem.uses_dsp();
    if !has_choice || problem.modules.len() * problem.mode_count() > LARGEST_TABLE {
        return Ok(());
    }
    let to_beat = incumbent.cost();
    let mut model = IlpModel::default();
    let choice = DspModel::build(&mut model, problem, to_beat);
    let limits = IlpLimits {
        budget: options.budget.share(TIME_SHARE),
        nodes: Some(NODES),
        to_beat,
        tactics: Tactics::Plain,
    };
    let outcome = ilp::minimise(model, limits)?;
    incumbent.note_stop(outcome.stop);
    incumbent.raise_bound(outcome.bound);
    let Some(solution) = &outcome.solution else {
        return Ok(());
    };
    // Blocks that the bound had no use for still give the regions more freedom.
    let filled = greedy_after(problem, &choice.chosen(solution));
    map_the_rest(problem, filled.on_dsp(), options, incumbent)
}

fn map_the_rest(
    problem: &Problem,
    on_dsp: &[ModuleId],
    options: &MapOptions,
    incumbent: &mut Incumbent<'_>,
) -> Result<()> {
    let modules = problem.modules.indices();
    let rest: Vec<ModuleId> = modules.filter(|id| !on_dsp.contains(id)).collect();
    let part = Problem {
        modules: rest.iter().map(|&id| problem.modules[id].clone()).collect(),
        ..problem.clone().with_dsp(0)
    };
    let mut best = Incumbent::new(&part);
    let mut search = RegionSearch::new(&part, best.bound(), options);
    search.run(PLACING_ROUND);
    best.take(search.latest())?;
    if best.has_gap() {
        try_briefly(&part, options, &mut best, PLACING_MODEL_LIMIT)?;
    }
    incumbent.note_stop(best.stop());

    let Some(mapping) = best.mapping() else {
        return Ok(());
    };
    let mut allocation: Allocation = index_vec![Home::DspBlocks; problem.modules.len()];
    for (number, region) in mapping.regions().iter().enumerate() {
        for module in region.modules() {
            allocation[rest[module.position()]] = Home::Region(RegionId::new(number));
        }
    }
    incumbent.offer(&allocation)
}

//! The validator. It works from the table alone, so a fault in a search's bookkeeping cannot hide here.

use std::collections::BTreeMap;

use super::{Assignment, Objective, Problem};
use crate::ids::{ModeId, ModuleId, RegionId};

#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub area: u32,
    /// In order of first use.
    pub modules: Vec<ModuleId>,
}

/// A mapping that has passed the validator.
#[derive(Clone, Debug)]
pub struct Mapping {
    regions: Vec<Region>,
    dsp: Vec<ModuleId>,
    area: u64,
    traffic: u64,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Violation {
    #[error("the assignment does not cover the table")]
    Incomplete,
    #[error("`{0}` and `{1}` share a mode and a region")]
    SharedRegion(String, String),
    #[error("`{0}` cannot run on DSP blocks")]
    NotForDsp(String),
    #[error("mode {0} is over its DSP budget")]
    OverBudget(usize),
    #[error("{0} regions are too many")]
    TooManyRegions(usize),
}

impl Mapping {
    /// The sum over regions of the largest module in each.
    pub fn area(&self) -> u64 {
        self.area
    }

    /// The area loaded on one pass through the modes.
    pub fn traffic(&self) -> u64 {
        self.traffic
    }

    /// Largest first.
    pub(crate) fn regions(&self) -> &[Region] {
        &self.regions
    }

    pub(crate) fn on_dsp(&self) -> &[ModuleId] {
        &self.dsp
    }

    pub(crate) fn cost(&self, objective: Objective) -> u64 {
        match objective {
            Objective::Area => self.area,
            Objective::Traffic => self.traffic,
        }
    }
}

pub(super) fn accept(problem: &Problem, assignment: &Assignment) -> Result<Mapping, Violation> {
    if assignment.len() != problem.modules.len() {
        return Err(Violation::Incomplete);
    }
    let mut members: BTreeMap<RegionId, Vec<ModuleId>> = BTreeMap::new();
    let mut dsp = Vec::new();
    for (index, region) in assignment.iter().enumerate() {
        region
            .map_or(&mut dsp, |region| members.entry(region).or_default())
            .push(ModuleId::new(index));
    }
    check_dsp(problem, &dsp)?;
    if problem.max_regions.is_some_and(|most| members.len() > most) {
        return Err(Violation::TooManyRegions(members.len()));
    }
    let mut mapping = Mapping {
        regions: Vec::new(),
        dsp,
        area: 0,
        traffic: 0,
    };
    for mut modules in members.into_values() {
        let area = modules
            .iter()
            .map(|module| problem.modules[module.index()].area)
            .max()
            .unwrap_or(0);
        mapping.area += u64::from(area);
        mapping.traffic += u64::from(area) * count_loads(problem, &modules)?;
        modules.sort_by_key(|module| problem.modules[module.index()].first());
        mapping.regions.push(Region { area, modules });
    }
    mapping
        .regions
        .sort_by_key(|region| (std::cmp::Reverse(region.area), region.modules[0]));
    Ok(mapping)
}

fn check_dsp(problem: &Problem, modules: &[ModuleId]) -> Result<(), Violation> {
    let mut left = problem.dsp_budget.clone();
    for module in modules
        .iter()
        .map(|module| &problem.modules[module.index()])
    {
        let need = module
            .dsp
            .ok_or_else(|| Violation::NotForDsp(module.name.clone()))?;
        for mode in module.mode_indices() {
            left[mode] = left[mode]
                .checked_sub(need)
                .ok_or(Violation::OverBudget(mode + 1))?;
        }
    }
    Ok(())
}

/// Replays the modes on one region.
fn count_loads(problem: &Problem, members: &[ModuleId]) -> Result<u64, Violation> {
    let name = |module: ModuleId| problem.modules[module.index()].name.clone();
    let mut holder: BTreeMap<ModeId, ModuleId> = BTreeMap::new();
    for &module in members {
        for &mode in &problem.modules[module.index()].modes {
            if let Some(rival) = holder.insert(mode, module) {
                return Err(Violation::SharedRegion(name(rival), name(module)));
            }
        }
    }
    let mut held = if problem.cyclic {
        holder.values().next_back()
    } else {
        holder.get(&ModeId::new(0))
    };
    Ok(holder
        .values()
        .filter(|&wanted| held.replace(wanted) != Some(wanted))
        .count() as u64)
}

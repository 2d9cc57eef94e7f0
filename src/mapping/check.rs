//! The validator, and the mappings that only it can make. It works from the table alone, so a fault
//! in a search's bookkeeping cannot hide here.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::allocation::{Allocation, Home};
use crate::ids::{ModeId, ModuleId, RegionId};
use crate::model::module_table::{Objective, Problem, counted_from_one};

/// A mapping that has passed the validator.
#[derive(Clone, Debug)]
pub struct Mapping {
    regions: Vec<MappedRegion>,
    dsp_modules: Vec<MappedModule>,
}

/// A region of a [`Mapping`]: room for modules that take turns.
#[derive(Clone, Debug)]
pub struct MappedRegion {
    area: u32,
    modules: Vec<MappedModule>,
    /// On one pass through the modes.
    loads: u64,
}

/// A module of the table, as a [`Mapping`] refers to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MappedModule {
    id: ModuleId,
    name: String,
}

impl Mapping {
    /// The sum over regions of the largest module in each.
    pub fn area(&self) -> u64 {
        let regions = self.regions.iter();
        regions.map(|region| u64::from(region.area)).sum()
    }

    /// The area loaded on one pass through the modes.
    pub fn traffic(&self) -> u64 {
        let traffic = |region: &MappedRegion| u64::from(region.area) * region.loads;
        self.regions.iter().map(traffic).sum()
    }

    /// The regions, largest first. None is empty.
    pub fn regions(&self) -> &[MappedRegion] {
        &self.regions
    }

    /// The modules that run on DSP blocks and need no region, in the order of the table.
    pub fn dsp_modules(&self) -> &[MappedModule] {
        &self.dsp_modules
    }

    pub(crate) fn cost(&self, objective: Objective) -> u64 {
        match objective {
            Objective::Area => self.area(),
            Objective::Traffic => self.traffic(),
        }
    }
}

impl MappedRegion {
    /// Its size: the area of its largest module.
    pub fn area(&self) -> u32 {
        self.area
    }

    /// Its modules, in order of first use. No mode uses two of them.
    pub fn modules(&self) -> &[MappedModule] {
        &self.modules
    }
}

impl MappedModule {
    /// Its name in the table.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its position among the table's modules, from 0.
    pub fn position(&self) -> usize {
        self.id.index()
    }

    pub(crate) fn id(&self) -> ModuleId {
        self.id
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum MappingViolation {
    #[error("the assignment does not cover the table")]
    Incomplete,
    #[error("`{0}` and `{1}` share a mode and a region")]
    SharedRegion(String, String),
    #[error("`{0}` cannot run on DSP blocks")]
    NotForDsp(String),
    #[error("mode {} is over its DSP budget", counted_from_one(*.0))]
    OverBudget(ModeId),
    #[error("{0} regions are too many")]
    TooManyRegions(usize),
}

pub(super) fn accept(
    problem: &Problem,
    allocation: &Allocation,
) -> Result<Mapping, MappingViolation> {
    if allocation.len() != problem.modules.len() {
        return Err(MappingViolation::Incomplete);
    }
    let mut members: BTreeMap<RegionId, Vec<ModuleId>> = BTreeMap::new();
    let mut on_dsp = Vec::new();
    for (module, &home) in allocation.iter_enumerated() {
        match home {
            Home::Region(region) => members.entry(region).or_default().push(module),
            Home::DspBlocks => on_dsp.push(module),
        }
    }
    check_dsp(problem, &on_dsp)?;
    if problem.max_regions.is_some_and(|most| members.len() > most) {
        return Err(MappingViolation::TooManyRegions(members.len()));
    }

    let mut regions = Vec::new();
    for modules in members.into_values() {
        regions.push(accept_region(problem, modules)?);
    }
    regions.sort_by_key(|region| (Reverse(region.area), region.modules[0].id));
    Ok(Mapping {
        regions,
        dsp_modules: named(problem, &on_dsp),
    })
}

fn check_dsp(problem: &Problem, modules: &[ModuleId]) -> Result<(), MappingViolation> {
    let mut blocks_left = problem.dsp_budget.clone();
    for &module in modules {
        let module = &problem.modules[module];
        let Some(need) = module.dsp else {
            return Err(MappingViolation::NotForDsp(module.name.clone()));
        };
        for &mode in &module.modes {
            let left = blocks_left[mode].checked_sub(need);
            blocks_left[mode] = left.ok_or(MappingViolation::OverBudget(mode))?;
        }
    }
    Ok(())
}

fn accept_region(
    problem: &Problem,
    mut modules: Vec<ModuleId>,
) -> Result<MappedRegion, MappingViolation> {
    let loads = count_loads(problem, &modules)?;
    let areas = modules.iter().map(|&module| problem.modules[module].area);
    let area = areas.max().unwrap_or(0);
    modules.sort_by_key(|&module| problem.modules[module].first_mode());
    Ok(MappedRegion {
        area,
        modules: named(problem, &modules),
        loads,
    })
}

/// Replays the modes on one region. What the first mode needs is there from the start, or, round a
/// cycle, what the last lap left.
fn count_loads(problem: &Problem, members: &[ModuleId]) -> Result<u64, MappingViolation> {
    let name = |module: ModuleId| problem.modules[module].name.clone();
    let mut holder: BTreeMap<ModeId, ModuleId> = BTreeMap::new();
    for &module in members {
        for &mode in &problem.modules[module].modes {
            if let Some(rival) = holder.insert(mode, module) {
                return Err(MappingViolation::SharedRegion(name(rival), name(module)));
            }
        }
    }

    let mut held = if problem.cyclic {
        holder.values().next_back()
    } else {
        holder.get(&ModeId::new(0))
    };
    let mut loads = 0;
    for wanted in holder.values() {
        if held != Some(wanted) {
            held = Some(wanted);
            loads += 1;
        }
    }
    Ok(loads)
}

fn named(problem: &Problem, modules: &[ModuleId]) -> Vec<MappedModule> {
    let with_name = |&id: &ModuleId| MappedModule {
        id,
        name: problem.modules[id].name.clone(),
    };
    modules.iter().map(with_name).collect()
}

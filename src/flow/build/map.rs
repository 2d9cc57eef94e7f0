//! A cut's modules as a mapping problem, and its solution as an arrangement of hardware.
//!
//! The problem's "modes" are the filters of the sequence, so every module is a run of them.

use index_vec::IndexVec;
use rayon::prelude::*;

use super::proposal::{Care, Proposal};
use super::workshop::Workshop;
use crate::device::Resources;
use crate::error::Result;
use crate::filter::joint::{Cut, CutModule, SubFilter};
use crate::hardware::Arrangement;
use crate::ids::{ModeId, ModuleId};
use crate::mapping::{self, MapEffort, MapOptions, MappedModule, Mapping, Solved};
use crate::model::Design;
use crate::model::module_table::{Problem, TableModule};
use crate::synthesis::Yosys;

/// A module that no region can hold counts this many times its LUTs.
const OVERSIZE_FACTOR: u64 = 2;
/// The most that a module table allows.
const MAX_AREA: u64 = 100_000_000;

/// `mapping` is of the proposal's modules.
pub(super) fn arrangement<'a>(proposal: &'a Proposal, mapping: &Mapping) -> Arrangement<'a> {
    let sub_filter = |module: &MappedModule| &proposal.modules[module.id()].sub_filter;
    let mut arrangement = Arrangement {
        rest: SubFilter::merged(mapping.dsp_modules().iter().map(sub_filter)),
        ..Arrangement::default()
    };
    for region in mapping.regions() {
        let members: Vec<&SubFilter> = region.modules().iter().map(sub_filter).collect();
        // A region with one module would never be rewritten, so that module is static.
        if members.len() > 1 {
            arrangement.regions.push(members);
        } else {
            arrangement.fixed.extend(members);
        }
    }
    arrangement
}

pub(super) fn map_modules(
    workshop: &Workshop<'_>,
    proposal: &Proposal,
    care: Care,
    yosys: Option<&Yosys>,
) -> Result<Solved> {
    let limits = &workshop.design.limits;
    let modules = proposal.modules.as_raw_slice();
    let needs = modules
        .par_iter()
        .map(|module| need(workshop, &module.sub_filter, yosys))
        .collect::<Result<Vec<_>>>()?;
    let problem = problem(workshop, proposal, &needs.into());
    let options = MapOptions {
        solver: limits.solver,
        seed: limits.seed,
        effort: match care {
            Care::Quick => MapEffort::Glance,
            Care::Thorough => MapEffort::Bounded,
        },
        ..MapOptions::default()
    };
    mapping::map(&problem, &options)
}

fn need(workshop: &Workshop<'_>, module: &SubFilter, yosys: Option<&Yosys>) -> Result<Resources> {
    let Some(yosys) = yosys else {
        return workshop.circuits.footprint(module);
    };
    let usage = yosys.count(&workshop.circuits.netlist(module)?, &[])?;
    Ok(usage.footprint(workshop.design.target.device.family))
}

/// DSP needs and budgets count products, not blocks: folding then rounds up once for each mode, and
/// not once for each module.
fn problem(
    workshop: &Workshop<'_>,
    proposal: &Proposal,
    needs: &IndexVec<ModuleId, Resources>,
) -> Problem {
    let mut modules = IndexVec::new();
    for (id, module) in proposal.modules.iter_enumerated() {
        let outputs = workshop.circuits.busiest_outputs(&module.sub_filter);
        modules.push(TableModule {
            name: format!("m{}", id.index()),
            modes: run_as_modes(module),
            area: area(workshop, module, needs[id]).min(MAX_AREA) as u32,
            dsp: outputs.map(|(_, products)| products).max(),
        });
    }
    Problem {
        dsp_budget: product_budgets(workshop, proposal.architecture.dsp_budget()),
        ..Problem::new(modules, workshop.sequence.modes.len())
    }
}

/// The LUTs of the smallest region that holds the module; its own, if it will be static.
fn area(workshop: &Workshop<'_>, module: &CutModule, need: Resources) -> u64 {
    if module.run == workshop.sequence.all_filters() {
        return need.lut;
    }
    let with_slack = need.with_slack(workshop.design.target.utilisation);
    match workshop.grid.smallest_fit(with_slack) {
        Some(region) => region.capacity.lut,
        None => OVERSIZE_FACTOR * need.lut,
    }
}

/// For each filter of the sequence, the products that so many blocks can do in its most hurried
/// mode.
fn product_budgets(workshop: &Workshop<'_>, blocks: u32) -> IndexVec<ModeId, u32> {
    let circuits = &workshop.circuits;
    let on_the_part = workshop.design.target.device.usable().dsp;
    let usable = u64::from(blocks).min(on_the_part) as u32;
    let lanes = usable / circuits.blocks_per_lane();
    let budget = |modes: &Vec<ModeId>| {
        let turns = modes.iter().map(|&mode| circuits.turns(mode)).min();
        lanes.saturating_mul(turns.unwrap_or(1))
    };
    workshop.sequence.modes.iter().map(budget).collect()
}

fn run_as_modes(module: &CutModule) -> Vec<ModeId> {
    let filters = module.run.filters();
    filters.map(|filter| ModeId::new(filter.index())).collect()
}

/// One cut as a table for `study`, with bare areas in LUTs, and DSP needs in blocks.
pub(crate) fn module_table(design: &Design, level: u32, reuse: f64) -> Result<Problem> {
    Workshop::with(design, |workshop| {
        let luts = |module: &SubFilter| Ok(workshop.circuits.footprint(module)?.lut);
        let mut cut = Cut::new(&workshop.sequence, level, &luts)?;
        cut.raise_reuse(reuse)?;
        let mut modules = IndexVec::new();
        for (number, module) in (1..).zip(cut.modules()) {
            modules.push(TableModule {
                name: format!("m{number}"),
                modes: run_as_modes(&module),
                area: luts(&module.sub_filter)? as u32,
                dsp: Some(workshop.circuits.dsp_blocks(&module.sub_filter)),
            });
        }
        Ok(Problem::new(modules, workshop.sequence.modes.len()))
    })
}

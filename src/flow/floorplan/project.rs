//! A placed plan as the vendor's tools see it: pblocks, and units to synthesise.

use index_vec::{Idx, IndexVec};
use itertools::izip;

use super::fill::{FilledRegion, FilledRegions};
use crate::floorplan::Placement;
use crate::identifier::identifier;
use crate::ids::{MemberId, ModuleId, RegionId};
use crate::model::pblock::Pblock;
use crate::model::plan::{Plan, PlannedUnit};
use crate::output::vivado::{Project, ProjectRegion, SynthesisUnit};

/// One for each region, where the user or else the placer put it.
pub(super) fn pblocks(plan: &Plan, regions: &FilledRegions, placement: &Placement) -> Vec<Pblock> {
    let device = &plan.target.device;
    let reset_after_reconfig = plan.target.toolchain.reset_after_reconfig;
    let names = regions.iter().map(|region| &region.planned.name);
    let identifiers: IndexVec<RegionId, String> = unique_identifiers(names, "region");
    let mut next_placed = RegionId::new(0);
    let mut pblocks = Vec::new();
    for (region, identifier) in izip!(regions, identifiers) {
        let name = format!("pblock_{identifier}");
        let mut pblock = if region.drawn.is_some() {
            let ranges = region.planned.ranges.clone();
            Pblock::new(&name, ranges, device, reset_after_reconfig)
        } else {
            let rect = &placement.regions[next_placed];
            next_placed += 1;
            Pblock::of_rect(&name, rect, device, reset_after_reconfig)
        };
        pblock.cells = vec![region.planned.cell.clone().unwrap_or(identifier)];
        pblocks.push(pblock);
    }
    pblocks
}

pub(super) fn project<'a>(
    plan: &'a Plan,
    regions: &FilledRegions,
    pblocks: &'a [Pblock],
) -> Project<'a> {
    let names = plan.modules.iter().map(|module| &module.unit.name);
    let identifiers: IndexVec<ModuleId, String> = unique_identifiers(names, "module");
    let unit_of = |&id: &ModuleId| synthesis_unit(&plan.modules[id].unit, &identifiers[id]);
    let mut project_regions = Vec::new();
    for (region, pblock) in izip!(regions, pblocks) {
        project_regions.push(ProjectRegion {
            pblock,
            need: region.need,
            modules: region.members.iter().map(unit_of).collect(),
            at_power_up: at_power_up(region),
        });
    }
    Project {
        name: &plan.name,
        device: &plan.target.device,
        fixed: synthesis_unit(&plan.static_part, "static"),
        regions: project_regions,
        filter: None,
    }
}

/// The member that the first configuration needs; without configurations, the first member.
fn at_power_up(region: &FilledRegion) -> Option<MemberId> {
    match region.schedule.first() {
        Some(&needed) => needed,
        None if region.members.is_empty() => None,
        None => Some(MemberId::new(0)),
    }
}

fn synthesis_unit(unit: &PlannedUnit, identifier: &str) -> SynthesisUnit {
    let sources = unit.sources.iter();
    SynthesisUnit {
        name: identifier.to_owned(),
        top: unit.top.clone(),
        files: sources.map(|path| path.display().to_string()).collect(),
        size: unit.need.lut,
    }
}

/// Identifiers that differ even where letter case does not count.
fn unique_identifiers<'a, Id: Idx>(
    names: impl Iterator<Item = &'a String>,
    fallback: &str,
) -> IndexVec<Id, String> {
    let mut taken: IndexVec<Id, String> = IndexVec::new();
    for name in names {
        let mut safe = identifier(name, fallback);
        while taken.iter().any(|other| other.eq_ignore_ascii_case(&safe)) {
            safe = format!("{safe}_{}", taken.len());
        }
        taken.push(safe);
    }
    taken
}

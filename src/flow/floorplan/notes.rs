//! What a floorplan's reader should know: what was assumed, and what may give trouble.

use itertools::{Itertools, izip};

use super::fill::FilledRegions;
use crate::error::quoted;
use crate::floorplan::{Outline, Placement};
use crate::flow::crowding::Crowding;
use crate::flow::regions::part_notes;
use crate::model::plan::{Plan, PlannedUnit};
use crate::report::regions::RegionReport;
use crate::units::{listed, some_listed};

fn units(plan: &Plan) -> impl Iterator<Item = &PlannedUnit> {
    let modules = plan.modules.iter().map(|module| &module.unit);
    let in_pblocks = plan.static_pblocks.iter().map(|pblock| &pblock.unit);
    modules.chain([&plan.static_part]).chain(in_pblocks)
}

pub(super) fn warnings(
    plan: &Plan,
    regions: &FilledRegions,
    reports: &[RegionReport],
) -> Vec<String> {
    let mut warnings = Vec::from_iter(plan.target.port.overclocking(&plan.target.device));
    warnings.extend(units(plan).filter_map(|unit| unit.warning.clone()));
    for (region, report) in regions.iter().zip(reports) {
        let name = format!("Region {}", quoted(&report.name));
        let means = match region.drawn {
            Some(_) => "enlarging its `ranges`.",
            None => "raising `slack`.",
        };
        for &member in &region.members {
            let unit = &plan.modules[member].unit;
            let crowding = Crowding::of(unit.slices, report.capacity.slices);
            warnings.extend(crowding.map(|found| found.warning(&quoted(&unit.name), &name, means)));
        }
    }
    warnings
}

pub(super) fn notes(
    plan: &Plan,
    regions: &FilledRegions,
    placement: &Placement,
    reports: &[RegionReport],
) -> Vec<String> {
    let mut notes = part_notes(&plan.target.device, reports);
    notes.extend(shape_notes(regions, placement));
    let without_cell = regions
        .iter()
        .filter(|region| region.planned.cell.is_none())
        .map(|region| region.planned.name.to_string())
        .collect_vec();
    if !without_cell.is_empty() {
        notes.push(format!(
            "No `cell` was given for {}, so the constraints take a region's name for its cell.",
            some_listed(&without_cell)
        ));
    }
    notes.extend(units(plan).filter_map(|unit| unit.note.clone()));
    notes.extend(needless_modules(plan));
    let modules = plan.modules.iter().map(|module| &module.unit);
    let mut synthesised = modules.chain([&plan.static_part]);
    if synthesised.any(|unit| unit.sources.is_empty()) {
        let note = "For any module or static part without `sources`, the Vivado scripts expect your own \
                    checkpoint in work/synth/.";
        notes.push(note.to_owned());
    }
    notes
}

/// Their needs were probably forgotten.
fn needless_modules(plan: &Plan) -> Option<String> {
    let units = plan.modules.iter().map(|module| &module.unit);
    let needless = units.filter(|unit| unit.need.is_nothing() && unit.note.is_none());
    let names = needless.map(|unit| unit.name.clone()).collect_vec();
    (!names.is_empty()).then(|| format!("No needs are given for {}.", some_listed(&names)))
}

/// Names the regions that are no plain rectangles.
fn shape_notes(regions: &FilledRegions, placement: &Placement) -> impl Iterator<Item = String> {
    let note = |has_it: fn(&Outline) -> bool, what: &str| {
        let placed = regions.iter().filter(|region| region.drawn.is_none());
        let such = izip!(placed, &placement.regions).filter(|(_, outline)| has_it(outline));
        let names = such.map(|(region, _)| region.planned.name.clone());
        let names = names.collect_vec();
        (!names.is_empty()).then(|| format!("{what}: {}.", listed(&names)))
    };
    let notes = [
        note(
            |outline| outline.spans,
            "Regions that pass over I/O, clocking or hard blocks, which stay static",
        ),
        note(
            |outline| outline.is_stepped,
            "Regions that are L-shaped or stepped, and so harder to route",
        ),
        note(
            |outline| outline.is_split,
            "Regions in two parts, with only long wires across the hole between them",
        ),
        note(
            |outline| outline.crosses_dies,
            "Regions on more than one die, with slow paths between those",
        ),
    ];
    notes.into_iter().flatten()
}

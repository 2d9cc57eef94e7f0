//! A plan's regions: the user's own, checked, and every module mapped to one.

use crate::budget::Stop;
use crate::device::Resources;
use crate::error::{Error, Result, quoted};
use crate::floorplan;
use crate::floorplan::{PlacementGrid, Verdict};
use crate::flow::regions::must_load;
use crate::ids::{ModeId, ModuleId, RegionId};
use crate::input::plan::{Plan, PlannedRegion};
use crate::mapping;
use crate::mapping::Item;
use crate::model::pblock::Pblock;

/// Prices in mapping: any fit beats a region that the user did not name, which beats a misfit.
const UNNAMED: u64 = 1 << 36;
const MISFIT: u64 = 1 << 48;

pub(super) struct Region {
    pub planned: PlannedRegion,
    pub members: Vec<ModuleId>,
    pub need: Resources,
    /// For each configuration, which of `members` it needs.
    pub schedule: Vec<Option<usize>>,
    /// If the user placed it.
    pub given: Option<Verdict>,
}

impl Region {
    pub fn loads(&self, (from, to): (usize, usize)) -> bool {
        must_load(&self.schedule, self.members.len(), from, to)
    }
}

/// The regions that the user placed must be as clean as ours.
pub(super) fn check_given(plan: &Plan) -> Result<Vec<Option<Verdict>>> {
    let target = &plan.target;
    let placed = plan
        .regions
        .iter()
        .filter(|region| !region.ranges.is_empty());
    let pblocks: Vec<Pblock> = placed
        .map(|region| {
            Pblock::new(
                &region.name,
                region.ranges.clone(),
                &target.device,
                target.toolchain.reset_after_reconfig,
            )
        })
        .collect();
    let verdicts = floorplan::check(&target.device, &pblocks);
    for verdict in &verdicts {
        let trespasses = verdict.footprint.rects().any(|rect| {
            rect.cells()
                .any(|(column, row)| target.avoid.contains(&(row, column)))
        });
        if let Some(fault) = verdict
            .problems
            .iter()
            .chain(&verdict.warnings)
            .cloned()
            .chain(trespasses.then(|| "it shares frames with a keep-out".into()))
            .next()
        {
            let clean: Vec<String> = verdict
                .clean_ranges
                .iter()
                .map(ToString::to_string)
                .collect();
            let remedy = if clean.is_empty() {
                "move it, or drop `ranges` to have it placed".into()
            } else {
                format!("the nearest clean `ranges` are {}", clean.join(" "))
            };
            return Err(
                Error::unmet(format!("region {}: {fault}", quoted(&verdict.name))).help(remedy),
            );
        }
    }
    Ok(plan
        .regions
        .iter()
        .map(|region| {
            verdicts
                .iter()
                .find(|verdict| verdict.name == region.name)
                .cloned()
        })
        .collect())
}

pub(super) fn map(
    plan: &Plan,
    fabric: &PlacementGrid<'_>,
    given: Vec<Option<Verdict>>,
) -> Result<(Vec<Region>, Stop)> {
    let need = |members: &[ModuleId]| {
        members
            .iter()
            .map(|module| plan.modules[module.index()].unit.need)
            .fold(Resources::default(), Resources::most)
    };
    let roomy = |members: &[ModuleId]| need(members).with_slack(plan.target.utilisation);
    // Without configurations, nothing says that two modules are never needed together.
    let item = |module: &crate::input::plan::PlannedModule| Item {
        modes: if plan.configurations.is_empty() {
            vec![ModeId::new(0)]
        } else {
            module.configurations.clone()
        },
        region: module.region,
    };
    let price = |region: RegionId, members: &[ModuleId]| match given.get(region.index()) {
        Some(Some(verdict)) => {
            if verdict.snapped.holds(roomy(members)) {
                0
            } else {
                MISFIT
            }
        }
        named => {
            fabric
                .cheapest(roomy(members))
                .map_or(MISFIT, |rect| rect.1)
                + if named.is_none() && !given.is_empty() {
                    UNNAMED
                } else {
                    0
                }
        }
    };
    let (members, stop) = mapping::pack(
        &plan.modules.iter().map(item).collect::<Vec<_>>(),
        given.len(),
        price,
    );
    let mut fresh_names = (0..)
        .map(|number| format!("region{number}"))
        .filter(|name| {
            plan.regions
                .iter()
                .all(|region| region.name != *name && region.cell.as_ref() != Some(name))
        });
    let mut regions = Vec::new();
    for (index, members) in members.into_iter().enumerate() {
        let planned = plan
            .regions
            .get(index)
            .cloned()
            .unwrap_or_else(|| PlannedRegion {
                name: fresh_names.next().unwrap_or_default(),
                ..PlannedRegion::default()
            });
        let given = given.get(index).cloned().flatten();
        for &module in &members {
            let name = quoted(&plan.modules[module.index()].unit.name);
            let misfit = match &given {
                Some(verdict) => verdict.snapped.shortfall(roomy(&[module])).map(|short| {
                    format!("region {} with its slack: {short}", quoted(&planned.name))
                }),
                None => fabric.cheapest(roomy(&[module])).is_none().then(|| {
                    format!(
                        "{} with its slack: {}",
                        fabric.device.part,
                        fabric.explain_misfit(roomy(&[module]))
                    )
                }),
            };
            misfit.map_or(Ok(()), |misfit| {
                Err(Error::unmet(format!("module {name} does not fit {misfit}"))
                    .help("shrink or split it, allow less `slack`, or give it more room"))
            })?;
        }
        let uses = |configuration: usize| {
            members.iter().position(|module| {
                plan.modules[module.index()]
                    .configurations
                    .contains(&ModeId::new(configuration))
            })
        };
        regions.push(Region {
            planned,
            need: need(&members),
            schedule: (0..plan.configurations.len()).map(uses).collect(),
            members,
            given,
        });
    }
    Ok((regions, stop))
}

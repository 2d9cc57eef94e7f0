//! What `build` and `floorplan` both do with placed regions: check them, and price the switches.

use crate::budget::Stop;
use crate::device::Resources;
use crate::error::{Error, Result};
use crate::floorplan;
use crate::floorplan::{Placement, Verdict};
use crate::input;
use crate::input::text::Source;
use crate::model::Target;
use crate::model::Toolchain;
use crate::model::pblock::Pblock;
use crate::output;
use crate::output::folder::Files;
use crate::output::vivado::Project;
use crate::report::regions::{Load, PlacementReport, RegionReport, Switch};

/// At its worst over earlier modes: a region that `from` does not use may hold any of its modules.
pub(super) fn must_load(
    schedule: &[Option<usize>],
    modules: usize,
    from: usize,
    to: usize,
) -> bool {
    modules > 1 && schedule[to].is_some() && schedule[from] != schedule[to]
}

pub(super) fn ordered_pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count)
        .flat_map(move |from| (0..count).map(move |to| (from, to)))
        .filter(|(from, to)| from != to)
}

pub(super) fn switches(modes: &[String], regions: &[RegionReport]) -> Vec<Switch> {
    let switch = |(from, to): (usize, usize)| {
        let loaded: Vec<&RegionReport> = regions
            .iter()
            .filter(|region| must_load(&region.schedule, region.modules.len(), from, to))
            .collect();
        Switch {
            from: modes[from].clone(),
            to: modes[to].clone(),
            regions: loaded.iter().map(|region| region.name.clone()).collect(),
            bytes: loaded.iter().map(|region| region.load.bytes()).sum(),
            seconds: loaded
                .iter()
                .fold(0.0, |sum, region| sum + region.load.seconds),
            joules: loaded
                .iter()
                .fold(0.0, |sum, region| sum + region.load.joules),
            dropped_samples: None,
        }
    };
    ordered_pairs(modes.len()).map(switch).collect()
}

/// Its figures are the checker's, not the placer's.
pub(super) fn region_report(
    target: &Target,
    name: &str,
    pblock: &Pblock,
    verdict: &Verdict,
    need: Resources,
    modules: Vec<String>,
    schedule: Vec<Option<usize>>,
) -> RegionReport {
    RegionReport {
        name: name.to_owned(),
        pblock: pblock.name.clone(),
        cell: pblock.cells.concat(),
        ranges: pblock.added().map(ToString::to_string).collect(),
        capacity: verdict.snapped,
        need,
        load: Load::new(
            &target.device,
            &target.port,
            Toolchain {
                reset_after_reconfig: pblock.reset_after_reconfig,
                ..target.toolchain
            },
            verdict,
        ),
        modules,
        schedule,
        rects: verdict.footprint.rects().collect(),
    }
}

pub(super) fn placement_report(placement: &Placement) -> PlacementReport {
    PlacementReport {
        weighted_bytes: placement.weighted_bytes,
        lower_bound: placement.lower_bound,
        optimal: placement.stop == Stop::Proven,
        stop: placement.stop,
    }
}

/// Writes the constraints and scripts, then reads the constraints back as anyone's: they must be clean
/// and hold every module.
pub(super) fn constrain(target: &Target, project: &Project<'_>, files: &mut Files) -> Result<()> {
    let path = output::vivado::project(project, files);
    let read = input::constraints::parse_constraints(&Source::new(&path, &files[&path]))
        .map_err(Error::internal)?;
    let verdicts = floorplan::check(&target.device, &read.pblocks);
    if verdicts.len() != project.regions.len() {
        return Err(Error::internal(format!(
            "{path} has {} regions",
            verdicts.len()
        )));
    }
    for (verdict, region) in verdicts.iter().zip(&project.regions) {
        if let Some(fault) = verdict
            .problems
            .iter()
            .chain(&verdict.warnings)
            .cloned()
            .chain(verdict.snapped.shortfall(region.need))
            .next()
        {
            return Err(Error::internal(format!("{}: {fault}", verdict.name)));
        }
    }
    Ok(())
}

pub(super) fn device_notes(target: &Target, has_regions: bool) -> Vec<String> {
    let device = &target.device;
    let package = (!device.package_stated).then(|| {
        format!(
            "No package was given, so the scripts use {}.",
            device.full_name
        )
    });
    let estimated =
        has_regions && (!device.family.bitstream.exact || device.slr_first_rows.len() > 1);
    package
        .into_iter()
        .chain(estimated.then(|| format!("Bitstream sizes are estimates on {}.", device.part)))
        .collect()
}

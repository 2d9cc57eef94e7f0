//! What `regions.html` shows: the die, what each region holds in each mode, and every switch.

use serde::Serialize;

use crate::model::Target;
use crate::report::build::BuildReport;
use crate::report::floorplan::FloorplanReport;
use crate::report::html::die::die_picture;
use crate::report::html::occupancy::{OccupancyRow, Tenant, occupancy_chart};
use crate::report::regions::{RegionReport, SwitchReport, cost_alike};
use crate::units::{Seconds, grouped};

/// A module is drawn at least this high in its region, so that it can be seen.
const LEAST_SHARE: f64 = 0.05;

#[derive(Serialize)]
pub(super) struct RegionsSection<'a> {
    die: String,
    chart: String,
    /// Of the modes.
    names: Vec<String>,
    /// By the mode before and then the mode after; `None` on the diagonal.
    matrix: Vec<Vec<Option<&'a SwitchReport>>>,
    /// The time of the slowest switch.
    worst: Seconds,
    switches_are_alike: bool,
}

/// A module that a region may hold.
struct Resident<'a> {
    name: &'a str,
    /// As the chart shows it.
    label: &'a str,
    slices: u64,
}

impl<'a> RegionsSection<'a> {
    pub fn of_filter(report: &'a BuildReport, target: &Target) -> Self {
        // Every module's name starts with the filter's, which would only take up room.
        let prefix = format!("{}_", report.name);
        let mut residents = Vec::new();
        for module in &report.modules {
            residents.push(Resident {
                name: &module.name,
                label: module.name.strip_prefix(&prefix).unwrap_or(&module.name),
                slices: module.slices,
            });
        }
        let names = report.modes.iter().map(|mode| mode.name.clone()).collect();
        let die = die_picture(&target.device, &report.regions, &[], &target.avoid);
        Self::new(die, names, &report.regions, &report.switches, &residents)
    }

    pub fn of_plan(report: &'a FloorplanReport, target: &Target) -> Self {
        let mut residents = Vec::new();
        for module in &report.modules {
            residents.push(Resident {
                name: &module.name,
                label: &module.name,
                slices: module.filled_slices,
            });
        }
        let names = report.configurations.clone();
        let statics = &report.static_pblocks;
        let die = die_picture(&target.device, &report.regions, statics, &target.avoid);
        Self::new(die, names, &report.regions, &report.switches, &residents)
    }

    fn new(
        die: String,
        names: Vec<String>,
        regions: &[RegionReport],
        switches: &'a [SwitchReport],
        residents: &[Resident<'_>],
    ) -> Self {
        let times = switches.iter().map(|switch| switch.seconds.0);
        Self {
            die,
            chart: chart(&names, regions, residents),
            matrix: matrix(names.len(), switches),
            names,
            switches_are_alike: cost_alike(switches),
            worst: Seconds(times.fold(0.0, f64::max)),
        }
    }
}

/// `switches` come row by row, without the diagonal.
fn matrix(modes: usize, switches: &[SwitchReport]) -> Vec<Vec<Option<&SwitchReport>>> {
    let mut switches = switches.iter();
    let mut rows = Vec::new();
    for from in 0..modes {
        let mut row = Vec::new();
        for to in 0..modes {
            row.push(if to == from { None } else { switches.next() });
        }
        rows.push(row);
    }
    rows
}

/// Empty for a plan that names no configurations.
fn chart(modes: &[String], regions: &[RegionReport], residents: &[Resident<'_>]) -> String {
    if modes.is_empty() {
        return String::new();
    }
    let rows = regions.iter().map(|region| chart_row(region, residents));
    occupancy_chart("", modes, &rows.collect::<Vec<_>>())
}

fn chart_row(region: &RegionReport, residents: &[Resident<'_>]) -> OccupancyRow {
    let mut tenants = Vec::new();
    for name in &region.modules {
        let resident = residents.iter().find(|resident| resident.name == name);
        let resident = resident.expect("a report lists every module of its regions");
        tenants.push(tenant(resident, region.capacity.slices));
    }
    OccupancyRow {
        label: region.name.clone(),
        tenants,
        schedule: region.schedule.clone(),
    }
}

fn tenant(resident: &Resident<'_>, capacity: u64) -> Tenant {
    let Resident {
        name,
        label,
        slices,
    } = *resident;
    let share = slices as f64 / capacity.max(1) as f64;
    Tenant {
        name: label.to_owned(),
        detail: format!(
            "{name}: {} of {} slices",
            grouped(slices),
            grouped(capacity)
        ),
        share: share.clamp(LEAST_SHARE, 1.0),
    }
}

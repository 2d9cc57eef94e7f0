//! The chart of a mapping.

use index_vec::{IndexVec, index_vec};

use super::occupancy::{OccupancyRow, Tenant, occupancy_chart};
use crate::ids::ModeId;
use crate::mapping::{MappedModule, Mapping};
use crate::model::module_table::{Problem, TableModule, counted_from_one};

/// A module's height is its share of the region's area. Modules on DSP blocks follow in rows of
/// their own.
pub(crate) fn mapping_chart(problem: &Problem, mapping: &Mapping) -> String {
    let in_table = |module: &MappedModule| &problem.modules[module.id()];
    let mut rows = Vec::new();
    for (number, region) in (1..).zip(mapping.regions()) {
        let modules: Vec<_> = region.modules().iter().map(in_table).collect();
        let label = format!("{number}: area {}", region.area());
        rows.push(row(problem, label, region.area(), &modules));
    }
    for modules in first_fit(mapping.dsp_modules().iter().map(in_table)) {
        rows.push(row(problem, "DSP".into(), 0, &modules));
    }
    let heading = |mode| counted_from_one(mode).to_string();
    let headings: Vec<String> = problem.modes().map(heading).collect();
    occupancy_chart("mode", &headings, &rows)
}

/// Puts each module in the first row where it overlaps no other.
fn first_fit<'a>(modules: impl Iterator<Item = &'a TableModule>) -> Vec<Vec<&'a TableModule>> {
    let mut rows: Vec<Vec<&TableModule>> = Vec::new();
    for module in modules {
        let clashes = |other: &&TableModule| module.clashes_with(other);
        match rows.iter_mut().find(|row| !row.iter().any(clashes)) {
            Some(row) => row.push(module),
            None => rows.push(vec![module]),
        }
    }
    rows
}

/// In a row without an area, every module has the full height.
fn row(problem: &Problem, label: String, area: u32, modules: &[&TableModule]) -> OccupancyRow {
    let mut tenants = Vec::new();
    let mut schedule: IndexVec<ModeId, Option<usize>> = index_vec![None; problem.mode_count()];
    for module in modules {
        for &mode in &module.modes {
            schedule[mode] = Some(tenants.len());
        }
        let share = match area {
            0 => 1.0,
            _ => f64::from(module.area) / f64::from(area),
        };
        tenants.push(Tenant {
            name: module.name.clone(),
            detail: format!("{}: area {}", module.name, module.area),
            share,
        });
    }
    OccupancyRow {
        label,
        tenants,
        schedule: schedule.raw,
    }
}

//! The chart of a mapping.

use super::occupancy::{Row, Tenant, chart};
use crate::mapping::Mapping;
use crate::model::module_table::Problem;

/// A module's height is its share of the region's area. Modules on DSP blocks follow in rows of their own.
pub(crate) fn mapping_chart(problem: &Problem, mapping: &Mapping) -> String {
    let mut lists: Vec<(String, u32, Vec<_>)> = mapping
        .regions()
        .iter()
        .map(|region| {
            (
                format!("area {}", region.area),
                region.area,
                region.modules.clone(),
            )
        })
        .collect();
    let regions = lists.len();
    for &module in mapping.on_dsp() {
        let clashes = |other: &crate::ids::ModuleId| {
            problem.modules[other.index()]
                .modes
                .iter()
                .any(|mode| problem.modules[module.index()].modes.contains(mode))
        };
        match lists[regions..]
            .iter_mut()
            .find(|list| !list.2.iter().any(clashes))
        {
            Some(list) => list.2.push(module),
            None => lists.push(("DSP".into(), 0, vec![module])),
        }
    }
    let row = |(label, area, members): (String, u32, Vec<crate::ids::ModuleId>)| {
        let mut row = Row {
            label,
            tenants: Vec::new(),
            schedule: vec![None; problem.mode_count()],
        };
        for module in members
            .iter()
            .map(|module| &problem.modules[module.index()])
        {
            module
                .mode_indices()
                .for_each(|mode| row.schedule[mode] = Some(row.tenants.len()));
            let share = if area == 0 {
                1.0
            } else {
                f64::from(module.area) / f64::from(area)
            };
            row.tenants.push(Tenant {
                name: module.name.clone(),
                detail: format!("{}: area {}", module.name, module.area),
                share,
            });
        }
        row
    };
    chart(
        &(1..=problem.mode_count())
            .map(|mode| mode.to_string())
            .collect::<Vec<_>>(),
        &lists.into_iter().map(row).collect::<Vec<_>>(),
    )
}

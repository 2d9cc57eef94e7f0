//! Snapping where a region owns programmable units, as on UltraScale and UltraScale+. A unit is
//! the sites on both sides of an interconnect column, as high as the tallest tile among them.

use std::collections::BTreeSet;

use super::drawn::Drawn;
use super::snapped::Snapped;
use super::stated::{Pblock, Snapping};
use crate::device::{ClbRect, ColumnKind, Device, DieColumn, Extent};

pub(super) fn snap(device: &Device, pblock: &Pblock, drawn: &Drawn) -> Snapped {
    let mut usable = drawn.whole.clone();
    let mut written = device.no_clbs();
    let mut in_partial_units = BTreeSet::new();
    let mut beside_hard_blocks = BTreeSet::new();
    for unit in units(device) {
        let is_touched = |&column: &DieColumn| drawn.touched.contains_any(column, unit.y);
        let touched: Vec<DieColumn> = unit.columns.iter().filter(is_touched).collect();
        if touched.is_empty() {
            continue;
        }
        if is_complete(device, drawn, unit) {
            written.insert_rect(unit);
            continue;
        }
        usable.remove_rect(unit);
        if device.has_column(ColumnKind::Fixed, unit.columns) {
            beside_hard_blocks.extend(touched);
        } else {
            in_partial_units.extend(touched);
        }
    }

    let mut snapped = Snapped::new(device, usable, &written);
    for (columns, what) in [
        (in_partial_units, "only part of a programmable unit"),
        (
            beside_hard_blocks,
            "sites that belong with unlisted I/O or hard blocks",
        ),
    ] {
        if !columns.is_empty() {
            let finding = format!("it holds {what} at {}", device.name_columns(&columns));
            record(&mut snapped, pblock, &finding);
        }
    }
    snapped
}

/// A broken unit is a problem only where snapping may not drop it.
fn record(snapped: &mut Snapped, pblock: &Pblock, finding: &str) {
    if pblock.snapping == Some(Snapping::Off) {
        let problem = format!("{finding}; with SNAPPING_MODE OFF nothing repairs that");
        snapped.problems.push(problem);
    } else {
        let warning = format!("{finding}; snapping drops those sites");
        snapped.warnings.push(warning);
    }
}

fn is_complete(device: &Device, drawn: &Drawn, unit: ClbRect) -> bool {
    let is_covered = |column| match device.kind_of(column) {
        _ if !device.present.contains_all(column, unit.y) => true,
        ColumnKind::Fixed => drawn.lists_hard_sites,
        ColumnKind::UramEdge => true,
        _ => drawn.whole.contains_all(column, unit.y),
    };
    unit.columns.iter().all(is_covered)
}

fn units(device: &Device) -> Vec<ClbRect> {
    let tile_height = |column| device.family.tile_height(device.kind_of(column));
    let mut units = Vec::new();
    for columns in unit_columns(device) {
        let height = columns.iter().map(tile_height).max().unwrap_or(1);
        units.extend(device.height.pieces(height).map(|y| ClbRect { columns, y }));
    }
    units
}

/// Pairs of columns; an UltraRAM column joins the pairs on both its sides.
fn unit_columns(device: &Device) -> Vec<Extent<DieColumn>> {
    let mut groups: Vec<Extent<DieColumn>> = Vec::new();
    for pair in device.columns().pieces(2) {
        match groups.last_mut() {
            Some(left) if device.kind_of(pair.start) == ColumnKind::UramEdge => left.end = pair.end,
            _ => groups.push(pair),
        }
    }
    groups
}

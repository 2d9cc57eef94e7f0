//! What a pblock really owns once the vendor's tool has applied its family's rules.

use std::collections::BTreeSet;
use std::ops::Range;

use super::drawn::{Cells, Drawn};
use crate::device::{Column, Device, Ownership, Resources, SiteKind};
use crate::model::pblock::{Pblock, Snapping};

pub(super) struct Snapped {
    /// Where the module may be placed.
    pub usable: Cells,
    pub resources: Resources,
    /// Each (row, column) whose frames are written.
    pub frames: BTreeSet<(usize, usize)>,
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
}

impl Snapped {
    pub fn new(device: &Device, pblock: &Pblock, drawn: &Drawn) -> Self {
        let mut snapped = Self {
            usable: drawn.whole.clone(),
            resources: drawn.resources,
            frames: BTreeSet::new(),
            problems: Vec::new(),
            warnings: Vec::new(),
        };
        let written = match device.family.ownership {
            Ownership::Columns => enclosed(device, &drawn.touched),
            Ownership::Pairs => snapped.keep_pairs(device, pblock, drawn),
            Ownership::Units => snapped.keep_units(device, pblock, drawn),
        };
        if device.family.ownership != Ownership::Columns {
            snapped.resources = snapped.usable.resources(device);
        }
        snapped.frames = written
            .iter()
            .map(|(column, y)| (y / device.family.row_height, column))
            .collect();
        snapped
    }

    fn keep_pairs(&mut self, device: &Device, pblock: &Pblock, drawn: &Drawn) -> Cells {
        let snaps = pblock.snapping.is_some_and(|mode| mode != Snapping::Off);
        let mut touched = drawn.touched.clone();
        let mut ragged = false;
        for (column, row) in device
            .whole()
            .cells()
            .filter(|_| pblock.reset_after_reconfig)
        {
            let rows = device.y_of(&(row..row + 1));
            for (given, grown) in [
                (&drawn.touched, &mut touched),
                (&drawn.whole, &mut self.usable),
            ] {
                if given.any(column, rows.clone()) {
                    for y in rows
                        .clone()
                        .filter(|&y| !given.get(column, y) && device.is_present(column, y..y + 1))
                    {
                        ragged = true;
                        grown.set(column, y..y + 1, snaps);
                    }
                }
            }
        }
        match (ragged, snaps) {
            (true, true) => self
                .warnings
                .push("its height is not whole clock regions, so snapping grows it".into()),
            (true, false) => self.problems.push(
                "RESET_AFTER_RECONFIG needs whole clock regions in height, or SNAPPING_MODE ON"
                    .into(),
            ),
            (false, _) => {}
        }

        let mut written = enclosed(device, &touched);
        let (inside, listed) = (written.clone(), self.usable.clone());
        let (mut split, mut unlisted) = (BTreeSet::new(), BTreeSet::new());
        for (column, y) in inside.iter() {
            let has_sites = |column: usize| {
                device.column(column).site_kind().is_some() && device.is_present(column, y..y + 1)
            };
            let omitted = |column: usize| has_sites(column) && !touched.get(column, y);
            let partial = |column: usize| touched.get(column, y) && !listed.get(column, y);
            let halved = !inside.get(column ^ 1, y) || partial(column) || partial(column ^ 1);
            if omitted(column) {
                unlisted.insert(column);
            }
            if halved || (!snaps && omitted(column ^ 1)) {
                self.usable.set(column, y..y + 1, false);
                split.extend(touched.get(column, y).then_some(column));
            }
            written.set(column, y..y + 1, !(snaps && halved));
        }
        if !split.is_empty() {
            let effect = if snaps {
                "snapping drops those sites"
            } else {
                "Vivado bans placement there (Constraints 18-993)"
            };
            self.warnings.push(format!(
                "it splits a pair of interconnect columns at {}; {effect}",
                name_columns(device, &split)
            ));
        }
        if !unlisted.is_empty() {
            self.warnings.push(format!(
                "it encloses {} without listing those sites; their frames are written all the same",
                name_columns(device, &unlisted)
            ));
        }
        written
    }

    fn keep_units(&mut self, device: &Device, pblock: &Pblock, drawn: &Drawn) -> Cells {
        let mut written = Cells::none(device);
        let mut broken = BTreeSet::new();
        for unit in units(device) {
            let hard = unit
                .clone()
                .any(|column| device.column(column) == Column::Fixed);
            let height = unit
                .clone()
                .map(|column| device.tile_height(column))
                .max()
                .unwrap_or(1);
            for y in (0..device.height / height).map(|tile| tile * height..(tile + 1) * height) {
                let complete = unit.clone().all(|column| match device.column(column) {
                    _ if !device.is_present(column, y.clone()) => true,
                    Column::Fixed => drawn.hard_sites,
                    Column::UramEdge => true,
                    _ => y.clone().all(|y| drawn.whole.get(column, y)),
                });
                let touched: Vec<usize> = unit
                    .clone()
                    .filter(|&column| drawn.touched.any(column, y.clone()))
                    .collect();
                for column in unit.clone().filter(|_| !touched.is_empty()) {
                    written.set(column, y.clone(), complete);
                    if !complete {
                        self.usable.set(column, y.clone(), false);
                    }
                }
                broken.extend(
                    touched
                        .into_iter()
                        .filter(|_| !complete)
                        .map(|column| (column, hard)),
                );
            }
        }
        for (hard, what) in [
            (false, "only part of a programmable unit"),
            (true, "sites that belong with unlisted I/O or hard blocks"),
        ] {
            let columns: BTreeSet<usize> = broken
                .iter()
                .filter(|entry| entry.1 == hard)
                .map(|entry| entry.0)
                .collect();
            if !columns.is_empty() {
                let (list, effect) = match pblock.snapping {
                    Some(Snapping::Off) => (
                        &mut self.problems,
                        "with SNAPPING_MODE OFF nothing repairs that",
                    ),
                    _ => (&mut self.warnings, "snapping drops those sites"),
                };
                list.push(format!(
                    "it holds {what} at {}; {effect}",
                    name_columns(device, &columns)
                ));
            }
        }
        written
    }
}

/// Pairs of columns; an UltraRAM column joins the pairs on both its sides.
fn units(device: &Device) -> Vec<Range<usize>> {
    let mut units: Vec<Range<usize>> = Vec::new();
    for column in (0..device.width()).step_by(2) {
        match units.last_mut() {
            Some(unit) if device.column(column) == Column::UramEdge => unit.end += 2,
            _ => units.push(column..column + 2),
        }
    }
    units
}

/// The listed cells, and whatever lies between two of them with no unlisted slice in the way.
fn enclosed(device: &Device, listed: &Cells) -> Cells {
    let mut inside = listed.clone();
    let Some((columns, rows)) = listed.bounds() else {
        return inside;
    };
    for y in rows {
        let mut last: Option<usize> = None;
        for column in columns.clone() {
            if listed.get(column, y) {
                (last.unwrap_or(column)..column)
                    .for_each(|between| inside.set(between, y..y + 1, true));
                last = Some(column);
            } else if device.column(column).site_kind() == Some(SiteKind::Slice)
                && device.is_present(column, y..y + 1)
            {
                last = None;
            }
        }
    }
    inside
}

/// As `SLICE_X26-X27, DSP48_X2`.
pub(super) fn name_columns(device: &Device, columns: &BTreeSet<usize>) -> String {
    let name = |&column: &usize| {
        let range = device
            .numbering(device.column(column).site_kind()?)?
            .range(&(column..column + 1), &(0..device.height))?;
        let second = if range.x.end() > range.x.start() {
            format!("-X{}", range.x.end())
        } else {
            String::new()
        };
        Some(format!("{}_X{}{second}", range.prefix, range.x.start()))
    };
    let names: Vec<String> = columns.iter().filter_map(name).take(7).collect();
    if names.len() > 6 {
        names[..6].join(", ") + ", …"
    } else {
        names.join(", ")
    }
}

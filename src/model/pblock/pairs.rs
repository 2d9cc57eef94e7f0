//! Snapping where a region owns pairs of columns, as on 7-series.

use std::collections::BTreeSet;

use super::drawn::Drawn;
use super::snapped::{Snapped, enclosed};
use super::stated::{Pblock, Snapping};
use crate::device::{Clb, ClbSet, Device, DieColumn, Extent};

pub(super) fn snap(device: &Device, pblock: &Pblock, drawn: &Drawn) -> Snapped {
    let snaps = pblock.snapping.is_some_and(|mode| mode != Snapping::Off);
    let mut touched = drawn.touched.clone();
    let mut whole = drawn.whole.clone();

    // `RESET_AFTER_RECONFIG` acts on whole rows.
    let mut is_ragged = false;
    if pblock.reset_after_reconfig {
        for shape in [&mut touched, &mut whole] {
            let missing = missing_from_rows(device, shape);
            is_ragged |= !missing.is_empty();
            if snaps {
                shape.extend(missing);
            }
        }
    }

    let outline = PairOutline {
        device,
        snaps,
        inside: enclosed(device, &touched),
        touched,
        whole,
    };
    let mut snapped = outline.keep_whole_pairs();
    if is_ragged && snaps {
        let warning = "its height is not whole clock regions, so snapping grows it";
        snapped.warnings.insert(0, warning.to_owned());
    } else if is_ragged {
        let problem =
            "RESET_AFTER_RECONFIG needs whole clock regions in height, or SNAPPING_MODE ON";
        snapped.problems.push(problem.to_owned());
    }
    snapped
}

/// What `shape` lacks of the cells that it touches.
fn missing_from_rows(device: &Device, shape: &ClbSet) -> Vec<Clb> {
    let mut missing = Vec::new();
    for cell in device.whole().cells() {
        let column = cell.column;
        let height = device.y_of(Extent::only(cell.row));
        if shape.contains_any(column, height) {
            let clbs = height.iter().map(|y| Clb { column, y });
            missing
                .extend(clbs.filter(|&clb| !shape.contains(clb) && device.present.contains(clb)));
        }
    }
    missing
}

/// A pblock whose height is settled.
struct PairOutline<'a> {
    device: &'a Device,
    /// `SNAPPING_MODE` is not off.
    snaps: bool,
    touched: ClbSet,
    whole: ClbSet,
    /// What is touched, and what that encloses.
    inside: ClbSet,
}

impl PairOutline<'_> {
    /// It has sites, and none is listed.
    fn is_omitted(&self, clb: Clb) -> bool {
        self.device.kind_of(clb.column).has_sites()
            && self.device.present.contains(clb)
            && !self.touched.contains(clb)
    }

    /// An edge of the pblock runs through its pair.
    fn is_in_cut_pair(&self, clb: Clb) -> bool {
        let is_partial = |clb| self.touched.contains(clb) && !self.whole.contains(clb);
        !self.inside.contains(clb.partner()) || is_partial(clb) || is_partial(clb.partner())
    }

    fn keep_whole_pairs(&self) -> Snapped {
        let mut usable = self.whole.clone();
        let mut written = self.inside.clone();
        let mut split = BTreeSet::new();
        let mut unlisted = BTreeSet::new();
        for clb in self.inside.iter() {
            if self.is_omitted(clb) {
                unlisted.insert(clb.column);
            }
            let is_cut = self.is_in_cut_pair(clb);
            if is_cut && self.snaps {
                written.remove(clb);
            }
            if is_cut || (!self.snaps && self.is_omitted(clb.partner())) {
                usable.remove(clb);
                if self.touched.contains(clb) {
                    split.insert(clb.column);
                }
            }
        }
        let mut snapped = Snapped::new(self.device, usable, &written);
        if !split.is_empty() {
            snapped.warnings.push(self.split_warning(&split));
        }
        if !unlisted.is_empty() {
            snapped.warnings.push(format!(
                "it encloses {} without listing those sites; their frames are written all the same",
                self.device.name_columns(&unlisted)
            ));
        }
        snapped
    }

    fn split_warning(&self, columns: &BTreeSet<DieColumn>) -> String {
        let effect = if self.snaps {
            "snapping drops those sites"
        } else {
            "Vivado bans placement there (Constraints 18-993)"
        };
        let columns = self.device.name_columns(columns);
        format!("it splits a pair of interconnect columns at {columns}; {effect}")
    }
}

//! What a pblock really owns once the vendor's tool has applied its family's rules.

use std::collections::BTreeSet;

use super::drawn::Drawn;
use crate::device::{Clb, ClbSet, Device, DieCell, DieColumn, Extent, Resources, SiteKind};

pub(crate) struct Snapped {
    /// Where the module may be placed.
    pub usable: ClbSet,
    pub resources: Resources,
    /// The cells whose frames are written.
    pub frames: BTreeSet<DieCell>,
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
}

impl Snapped {
    /// With no problem or warning yet. A frame is written if any of its CLBs is.
    pub(super) fn new(device: &Device, usable: ClbSet, written: &ClbSet) -> Self {
        Self {
            resources: device.resources_within(&usable),
            usable,
            frames: written.iter().map(|clb| device.cell_of(clb)).collect(),
            problems: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// Where a region owns single columns, every listed site is usable, even in part of a tile.
    pub(super) fn as_drawn(device: &Device, drawn: &Drawn) -> Self {
        let written = enclosed(device, &drawn.touched);
        Self {
            resources: drawn.resources,
            ..Self::new(device, drawn.whole.clone(), &written)
        }
    }
}

/// The listed CLBs, and whatever lies between two of them with no unlisted slice in the way.
pub(super) fn enclosed(device: &Device, listed: &ClbSet) -> ClbSet {
    let mut inside = listed.clone();
    let Some(bounds) = listed.bounding_box() else {
        return inside;
    };
    for y in bounds.y.iter() {
        let mut last_listed: Option<DieColumn> = None;
        for column in bounds.columns.iter() {
            let clb = Clb { column, y };
            if listed.contains(clb) {
                let gap = Extent::new(last_listed.unwrap_or(column), column);
                inside.extend(gap.iter().map(|column| Clb { column, y }));
                last_listed = Some(column);
            } else if has_slices(device, clb) {
                last_listed = None;
            }
        }
    }
    inside
}

fn has_slices(device: &Device, clb: Clb) -> bool {
    device.kind_of(clb.column).site_kind() == Some(SiteKind::Slice) && device.present.contains(clb)
}

//! What one pblock claims of a die, taken without its neighbours.

use std::collections::BTreeSet;

use super::drawn::{Drawn, RangeFault};
use super::snapped::Snapped;
use super::stated::Pblock;
use super::{pairs, units};
use crate::device::{Device, DieCell, Ownership};
use crate::error::{Error, Result};

/// The cells that regions must keep out of.
pub(crate) type KeptOut = BTreeSet<DieCell>;

pub(crate) struct Claim<'a> {
    pub pblock: &'a Pblock,
    pub drawn: Drawn,
    pub snapped: Snapped,
}

impl<'a> Claim<'a> {
    pub fn new(device: &Device, pblock: &'a Pblock) -> Self {
        let drawn = Drawn::new(device, pblock);
        let snapped = match device.family.ownership {
            Ownership::Columns => Snapped::as_drawn(device, &drawn),
            Ownership::Pairs => pairs::snap(device, pblock, &drawn),
            Ownership::Units => units::snap(device, pblock, &drawn),
        };
        Self {
            pblock,
            drawn,
            snapped,
        }
    }

    /// Why the vendor's tool would reject it as a region.
    pub fn problems(&self) -> Vec<String> {
        let mut problems: Vec<String> = self.drawn.faults.iter().map(ToString::to_string).collect();
        problems.extend_from_slice(&self.snapped.problems);
        if self.snapped.resources.is_nothing() {
            let why = if self.drawn.resources.is_nothing() {
                "the part has no slice, DSP block or RAM at its ranges, as in the processor or another hole"
            } else {
                "all are lost to snapping or split pairs"
            };
            problems.push(format!("it has no usable site: {why}"));
        }
        problems
    }

    /// It lists sites of a kind that the family cannot reconfigure.
    pub fn lists_static_sites(&self) -> bool {
        let mut faults = self.drawn.faults.iter();
        faults.any(|fault| matches!(fault, RangeFault::StaticSites { .. }))
    }

    pub fn warnings(&self) -> Vec<String> {
        [&self.drawn.warnings[..], &self.snapped.warnings].concat()
    }
}

/// The cells in which `pblock` has a site or a frame, and which regions must so keep out of.
/// Fails if one of its ranges is not on the part.
pub(crate) fn cells_to_avoid(device: &Device, pblock: &Pblock) -> Result<KeptOut> {
    let Claim { drawn, snapped, .. } = Claim::new(device, pblock);
    // What is avoided need not be reconfigurable itself.
    let matters = |fault: &&RangeFault| !matches!(fault, RangeFault::StaticSites { .. });
    if let Some(fault) = drawn.faults.iter().find(matters) {
        let remedy = format!("`modeweave devices {}` shows the sites", device.part);
        return Err(Error::bad_input(fault.to_string()).help(remedy));
    }
    let mut cells = snapped.frames;
    cells.extend(device.cells_of(&drawn.touched));
    Ok(cells)
}

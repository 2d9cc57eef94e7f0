//! Rectangles for regions, and a checker for anyone's pblocks.
//!
//! The placer cuts the die into a `grid`, lists each region's `candidates`, and states the
//! `problem` of picking one for each. `prices` bounds it, `packing` and `exact` solve it, `tidy`
//! breaks ties, and `place` runs them in turn. The checker (`check`, `repair`) works from site
//! names, and shares no code with the placer.

mod candidates;
mod check;
mod exact;
mod grid;
mod occupancy;
mod packing;
mod place;
mod prices;
mod problem;
mod repair;
mod request;
mod strips;
#[cfg(test)]
mod tests;
mod tidy;

pub(crate) use check::{Verdict, check};
pub(crate) use grid::PlacementGrid;
pub(crate) use place::{Placement, place};
pub(crate) use request::{Attractor, PlacementMethod, PlacementRequest, Pull, WantedRegion};

// SHIM: use PlacementMethod
pub(crate) type Method = PlacementMethod;
// SHIM: use PlacementRequest
pub(crate) type Request = PlacementRequest;
// SHIM: use WantedRegion
pub(crate) type Wanted = WantedRegion;

// SHIM: use model::pblock::cells_to_avoid (with Pblock::bare for a `keep_out`), which returns a
// model::pblock::KeptOut, and an error that has its remedy
pub(crate) fn touched_frames(
    device: &crate::device::Device,
    pblock: &crate::model::pblock::Pblock,
) -> (crate::model::pblock::KeptOut, Vec<String>) {
    match crate::model::pblock::cells_to_avoid(device, pblock) {
        Ok(cells) => (cells, Vec::new()),
        Err(error) => (Default::default(), vec![error.cause().to_owned()]),
    }
}

//! Rectangles for regions, and a checker for anyone's pblocks. The checker (`pblock`, `drawn`, `snap`,
//! `check`) works from site names and shares no search code with the placer.

mod candidates;
mod check;
mod drawn;
mod exact;
mod fabric;
mod packing;
mod place;
mod prices;
mod snap;
#[cfg(test)]
mod tests;

use crate::model::pblock::{self, Pblock};
pub(crate) use check::{Verdict, check, touched_frames};
pub(crate) use fabric::PlacementGrid;
pub(crate) use place::{Link, Method, Placement, Request, Wanted, place};

//! Rectangles for regions, and a checker for anyone's pblocks. The checker (`pblock`, `drawn`, `snap`,
//! `check`) works from site names and shares no search code with the placer.

mod candidates;
mod check;
mod drawn;
mod exact;
mod fabric;
mod packing;
mod pblock;
mod place;
mod prices;
mod snap;
#[cfg(test)]
mod tests;

pub(crate) use check::{Verdict, check, touched_frames};
pub(crate) use fabric::Fabric;
pub(crate) use pblock::{Edit, Pblock, Snapping};
pub(crate) use place::{Link, Method, Placement, Request, Wanted, place};

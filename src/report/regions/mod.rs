//! Placed regions and the switches that load them, as `build` and `floorplan` report them.

mod placed;
mod shim;

pub use placed::{PlacementReport, RegionReport, SwitchReport};
pub(crate) use shim::{Load, PlanReport, Switch}; // SHIM

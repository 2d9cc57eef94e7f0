//! Placed regions and the switches that load them, as `build` and `floorplan` report them.

use itertools::Itertools;
use serde::Serialize;

use crate::budget::Stop;
use crate::cost::LoadCost;
use crate::device::{Footprint, Resources};
use crate::model::plan::{PlacementObjective, RegionShapes};
use crate::units::{Bytes, Joules, Seconds};

/// A reconfigurable region, as the checker finds it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RegionReport {
    /// Its name in the plan or the design.
    pub name: String,
    /// The name of its pblock.
    pub pblock: String,
    /// The path of the instance that its modules stand in for.
    pub cell: String,
    /// Its sites, as `SLICE_X36Y50:SLICE_X39Y99`.
    pub ranges: Vec<String>,
    /// What it holds. JSON has these keys among the region's own.
    #[serde(flatten)]
    pub capacity: Resources,
    /// The most that any of its modules needs, without slack.
    pub need: Resources,
    /// The slices that its fullest module fills, by estimate. `need` has slices only if they were
    /// stated, or counted from a netlist of our own.
    pub filled_slices: u64,
    /// Of one load. JSON has these keys among the region's own.
    #[serde(flatten)]
    pub cost: LoadCost,
    /// The names of its modules.
    pub modules: Vec<String>,
    /// For each mode or configuration, which of `modules` it needs.
    pub schedule: Vec<Option<usize>>,
    #[serde(skip)]
    pub(crate) footprint: Footprint,
}

/// A switch from one mode or configuration to another, at its worst over earlier ones.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SwitchReport {
    /// The name of the one that is left.
    pub from: String,
    /// The name of the one that is entered.
    pub to: String,
    /// The regions that it loads.
    pub regions: Vec<String>,
    /// All that passes through the configuration port.
    pub bytes: Bytes,
    /// How long it takes.
    pub seconds: Seconds,
    /// Its energy, by a model.
    pub joules: Joules,
    /// What a source that cannot wait gives meanwhile. Only filters have this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dropped_samples: Option<u64>,
}

/// How good a placement is known to be.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct PlacementReport {
    /// The bytes of one load of each region, weighted by how often it is rewritten.
    pub weighted_bytes: Bytes,
    /// No floorplan of these `shapes` has fewer.
    pub lower_bound: Bytes,
    /// The objective is at its bound.
    pub optimal: bool,
    /// Why the search ended.
    pub stop: Stop,
    /// What was minimised.
    pub objective: PlacementObjective,
    /// No floorplan of these `shapes` has less of it.
    pub objective_bound: u64,
    /// The shapes that the bounds hold for; never `Auto`.
    pub shapes: RegionShapes,
    /// What the placed regions hold and do not need, in slices. A block counts as many slices as
    /// the part has for each such block.
    pub waste: u64,
    /// The connections' wires, each at the mean distance of its ends, in the height of a CLB.
    pub wire_length: u64,
}

impl PlacementReport {
    /// `weighted_bytes`, `waste` or `wire_length`, whichever is the objective.
    pub fn objective_value(&self) -> u64 {
        match self.objective {
            PlacementObjective::Bytes => self.weighted_bytes.0,
            PlacementObjective::Waste => self.waste,
            PlacementObjective::WireLength => self.wire_length,
        }
    }
}

/// Those that show a pblock's shape: its ranges of slices, or else all.
pub(crate) fn slice_ranges(ranges: &[String]) -> Vec<String> {
    let mut shown = ranges.to_vec();
    shown.retain(|range| range.starts_with("SLICE"));
    if shown.is_empty() {
        ranges.to_vec()
    } else {
        shown
    }
}

/// Whether all take the same time and energy.
pub(crate) fn cost_alike(switches: &[SwitchReport]) -> bool {
    let cost = |switch: &SwitchReport| (switch.seconds, switch.joules);
    switches.iter().map(cost).all_equal()
}

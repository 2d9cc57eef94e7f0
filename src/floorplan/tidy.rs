//! Breaks ties between floorplans of equal bytes: regions should be compact, near what they
//! connect to, and near the configuration port. Lengths are in the height of a CLB.

use super::grid::PlacementGrid;
use super::occupancy::PartialFloorplan;
use super::problem::{Picks, PlacementProblem, Spot, SpotId};
use super::request::{Attractor, Pull};
use crate::device::{Device, Rect};
use crate::ids::RegionId;

/// A column is about this many CLBs' heights wide.
const COLUMN_WIDTH: f64 = 2.0;
/// The strength with which the configuration port pulls every region.
const PORT_PULL: f64 = 0.25;
/// How often each region is moved, since a move changes what is best for the others.
const ROUNDS: usize = 4;

#[derive(Clone, Copy)]
struct DiePoint {
    x: f64,
    y: f64,
}

impl DiePoint {
    fn centre(device: &Device, rect: Rect) -> Self {
        let area = device.clbs_of(rect);
        let middle = |start: usize, end: usize| (start + end) as f64 / 2.0;
        Self {
            x: COLUMN_WIDTH * middle(area.columns.start.index(), area.columns.end.index()),
            y: middle(area.y.start.index(), area.y.end.index()),
        }
    }

    fn port(device: &Device) -> Self {
        Self {
            x: COLUMN_WIDTH * device.port.column.index() as f64,
            y: device.port.y.index() as f64,
        }
    }

    /// Along rows and columns, as wires run.
    fn distance(self, other: Self) -> f64 {
        (other.x - self.x).abs() + (other.y - self.y).abs()
    }
}

pub(super) struct Tidier<'a> {
    pub grid: &'a PlacementGrid<'a>,
    pub problem: &'a PlacementProblem,
    pub pulls: &'a [Pull],
}

/// Lower is better: bytes first, and then tidiness.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct SpotScore {
    cost: u64,
    untidiness: f64,
}

impl Tidier<'_> {
    /// Moves each region in turn to the best of the free spots that cost no more than its own.
    pub fn tidy(&self, picks: &mut Picks) {
        let mut floorplan = PartialFloorplan::empty(self.problem);
        for (region, &pick) in picks.iter_enumerated() {
            floorplan.put(region, pick);
        }
        for _ in 0..ROUNDS {
            for region in self.problem.regions() {
                floorplan.lift(region);
                picks[region] = self.best_free_spot(&floorplan, picks, region);
                floorplan.put(region, picks[region]);
            }
        }
    }

    /// The first among equals.
    fn best_free_spot(
        &self,
        floorplan: &PartialFloorplan<'_>,
        picks: &Picks,
        region: RegionId,
    ) -> SpotId {
        let own_cost = self.problem.picked(picks, region).cost;
        let mut best_pick = picks[region];
        let mut best_score = None;
        for (pick, spot) in self.problem.spots[region].iter_enumerated() {
            if spot.cost > own_cost || !floorplan.has_room_for(spot) {
                continue;
            }
            let score = SpotScore {
                cost: spot.cost,
                untidiness: self.untidiness(picks, region, spot),
            };
            if best_score.is_none_or(|best| score < best) {
                best_pick = pick;
                best_score = Some(score);
            }
        }
        best_pick
    }

    fn untidiness(&self, picks: &Picks, region: RegionId, spot: &Spot) -> f64 {
        let device = self.grid.device;
        let rect = self.grid.on_die(spot.rect);
        let centre = DiePoint::centre(device, rect);
        let width = COLUMN_WIDTH * rect.columns.len() as f64;
        let height = device.y_of(rect.rows).len() as f64;
        let mut wiring = 0.0;
        for pull in self.pulls {
            if let Some(other) = self.other_end(picks, pull, region) {
                wiring += pull.strength * centre.distance(DiePoint::centre(device, other));
            }
        }
        width + height + wiring + PORT_PULL * centre.distance(DiePoint::port(device))
    }

    /// Where `pull` draws `region` to, if it acts on it.
    fn other_end(&self, picks: &Picks, pull: &Pull, region: RegionId) -> Option<Rect> {
        let rect_of = |other| self.grid.on_die(self.problem.picked(picks, other).rect);
        match pull.towards {
            Attractor::Fixed(rect) if pull.region == region => Some(rect),
            Attractor::Region(other) if pull.region == region => Some(rect_of(other)),
            Attractor::Region(other) if other == region => Some(rect_of(pull.region)),
            _ => None,
        }
    }
}

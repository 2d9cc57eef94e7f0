//! Placement as the searches see it: pick one spot for each region, so that no two overlap and
//! enough is left for the static part, at the least cost.

use index_vec::IndexVec;
use num_integer::Integer;

use super::grid::PlacementGrid;
use super::request::{PlacementRequest, WantedRegion};
use super::strips::GridRect;
use crate::device::Resources;
use crate::error::{Error, Result, quoted};
use crate::ids::{RegionId, id};
use crate::units::Bytes;

pub(super) const CROWDED_REMEDY: &str =
    "use fewer or smaller regions, allow less routing slack, or choose a larger part";

id! {
    /// One of a region's spots, from the cheapest.
    SpotId
}

/// A rectangle that one region could take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spot {
    pub rect: GridRect,
    pub resources: Resources,
    /// Weighted bytes over the region's cheapest spot, in the problem's unit.
    pub cost: u64,
}

/// A value for each spot of each region.
pub(super) type BySpot<T> = IndexVec<RegionId, IndexVec<SpotId, T>>;

/// A floorplan.
pub(super) type Picks = IndexVec<RegionId, SpotId>;

pub(super) struct PlacementProblem {
    pub whole: GridRect,
    /// Every region has at least one.
    pub spots: BySpot<Spot>,
    /// All that is open to regions.
    pub open: Resources,
    /// The most that regions may hold together, beside what is reserved.
    pub may_enclose: Resources,
    /// Weighted bytes with every region on its cheapest spot.
    floor: Bytes,
    /// The largest step that divides every cost, so that a bound can be rounded up to the next.
    unit: Bytes,
}

impl PlacementProblem {
    /// Fails if some region has no spot, or if even the smallest spots enclose too much.
    pub fn new(grid: &PlacementGrid<'_>, request: &PlacementRequest) -> Result<Self> {
        let mut spots = BySpot::new();
        let mut floor = Bytes(0);
        for region in &request.regions {
            let least = least_load(grid, region)?;
            floor += least * region.weight;
            spots.push(spots_in_bytes(grid, region, least));
        }
        let costs = spots.iter().flatten().map(|spot| spot.cost);
        let unit = costs.fold(0, |unit, cost| cost.gcd(&unit)).max(1);
        for spot in spots.iter_mut().flatten() {
            spot.cost /= unit;
        }
        let problem = Self {
            whole: grid.whole(),
            spots,
            open: grid.resources(grid.whole()),
            may_enclose: grid.device.on_die().less(request.reserve),
            floor,
            unit: Bytes(unit),
        };
        problem.check_totals(&grid.device.part)?;
        Ok(problem)
    }

    fn check_totals(&self, part: &str) -> Result<()> {
        let mut least_enclosed = Resources::default();
        for spots in &self.spots {
            let capacities = spots.iter().map(|spot| spot.resources);
            least_enclosed += capacities.reduce(Resources::least).unwrap_or_default();
        }
        let room = self.open.least(self.may_enclose);
        let Some(shortfall) = room.shortfall(least_enclosed) else {
            return Ok(());
        };
        let count = self.spots.len();
        let cause =
            format!("the {count} regions do not fit {part} beside the static part: {shortfall}");
        Err(Error::unmet(cause).help(CROWDED_REMEDY))
    }

    pub fn regions(&self) -> impl Iterator<Item = RegionId> + Clone + use<> {
        (0..self.spots.len()).map(RegionId::new)
    }

    pub fn spot_count(&self) -> usize {
        self.spots.iter().map(|spots| spots.len()).sum()
    }

    pub fn map_spots<T>(&self, value: impl Fn(&Spot) -> T) -> BySpot<T> {
        let of_region = |spots: &IndexVec<SpotId, Spot>| spots.iter().map(&value).collect();
        self.spots.iter().map(of_region).collect()
    }

    pub fn picked(&self, picks: &Picks, region: RegionId) -> &Spot {
        &self.spots[region][picks[region]]
    }

    pub fn cost(&self, picks: &Picks) -> u64 {
        self.regions()
            .map(|region| self.picked(picks, region).cost)
            .sum()
    }

    /// The cost of the region's dearest spot.
    pub fn dearest(&self, region: RegionId) -> u64 {
        let costs = self.spots[region].iter().map(|spot| spot.cost);
        costs.max().unwrap_or(0)
    }

    /// No floorplan costs more.
    pub fn ceiling(&self) -> u64 {
        self.regions().map(|region| self.dearest(region)).sum()
    }

    pub fn weighted_bytes(&self, cost: u64) -> Bytes {
        self.floor + self.unit * cost
    }
}

/// The size of the region's smallest load, which must be in time.
fn least_load(grid: &PlacementGrid<'_>, region: &WantedRegion) -> Result<Bytes> {
    let name = quoted(&region.name);
    let Some(smallest) = grid.smallest_fit(region.need) else {
        let why = grid.explain_misfit(region.need);
        let cause = format!("region {name} does not fit {}: {why}", grid.device.part);
        let remedy = "split its largest module, allow less routing slack, or choose a larger part";
        return Err(Error::unmet(cause).help(remedy));
    };
    if let Some(most) = region.max_bytes
        && smallest.load > most
    {
        let cause = format!(
            "region {name} misses its deadline: its smallest bitstream has {} bytes, \
             and the port moves {} in time",
            smallest.load.0, most.0
        );
        let remedy = "relax the deadline, shrink its modules, or set `reset_after_reconfig: false`";
        return Err(Error::unmet(cause).help(remedy));
    }
    Ok(smallest.load)
}

/// The region's candidates that load in time, each costing its weighted bytes over `least`.
fn spots_in_bytes(
    grid: &PlacementGrid<'_>,
    region: &WantedRegion,
    least: Bytes,
) -> IndexVec<SpotId, Spot> {
    let mut spots = IndexVec::new();
    for candidate in grid.candidates(region.need).iter() {
        if region.max_bytes.is_none_or(|most| candidate.load <= most) {
            spots.push(Spot {
                rect: candidate.rect,
                resources: grid.resources(candidate.rect),
                cost: (candidate.load - least).0 * region.weight,
            });
        }
    }
    spots
}

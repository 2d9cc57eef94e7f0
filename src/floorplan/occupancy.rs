//! A floorplan in the making: some regions on spots that do not overlap, and the rest waiting.

use index_vec::{IndexVec, index_vec};

use super::problem::{Picks, PlacementProblem, Spot, SpotId};
use super::strips::StripId;
use crate::device::Resources;
use crate::ids::RegionId;

#[derive(Clone)]
pub(super) struct PartialFloorplan<'a> {
    pub problem: &'a PlacementProblem,
    picks: IndexVec<RegionId, Option<SpotId>>,
    /// A bit for each row in use. No device has over 32 rows.
    taken_rows: IndexVec<StripId, u32>,
    enclosed: Resources,
}

fn row_bits(spot: &Spot) -> u32 {
    let rows = spot.rect.rows;
    let as_many_ones = u32::MAX >> (u32::BITS as usize - rows.len());
    as_many_ones << rows.start.index()
}

impl<'a> PartialFloorplan<'a> {
    pub fn empty(problem: &'a PlacementProblem) -> Self {
        Self {
            problem,
            picks: index_vec![None; problem.spots.len()],
            taken_rows: index_vec![0; problem.whole.strips.len()],
            enclosed: Resources::default(),
        }
    }

    pub fn has_room_for(&self, spot: &Spot) -> bool {
        let rows = row_bits(spot);
        let strips = &self.taken_rows.raw[spot.rect.strips.indices()];
        strips.iter().all(|taken| taken & rows == 0)
            && self
                .problem
                .may_enclose
                .holds(self.enclosed + spot.resources)
    }

    /// The region must be waiting, and there must be room.
    pub fn put(&mut self, region: RegionId, pick: SpotId) {
        let spot = &self.problem.spots[region][pick];
        self.flip_rows(spot);
        self.enclosed += spot.resources;
        self.picks[region] = Some(pick);
    }

    /// Makes the region wait, if it does not already.
    pub fn lift(&mut self, region: RegionId) {
        if let Some(spot) = self.spot_of(region) {
            self.flip_rows(spot);
            self.enclosed = self.enclosed.less(spot.resources);
            self.picks[region] = None;
        }
    }

    fn flip_rows(&mut self, spot: &Spot) {
        let rows = row_bits(spot);
        for taken in &mut self.taken_rows.raw[spot.rect.strips.indices()] {
            *taken ^= rows;
        }
    }

    pub fn spot_of(&self, region: RegionId) -> Option<&'a Spot> {
        self.picks[region].map(|pick| &self.problem.spots[region][pick])
    }

    pub fn waiting(&self) -> impl Iterator<Item = RegionId> + '_ {
        self.problem
            .regions()
            .filter(|&region| self.picks[region].is_none())
    }

    /// The floorplan, or else the first region that waits.
    pub fn complete(&self) -> Result<Picks, RegionId> {
        self.picks
            .iter_enumerated()
            .map(|(region, pick)| pick.ok_or(region))
            .collect()
    }
}

//! The regions in order of size, kept so while their sizes change a little at a time.

use std::cmp::Reverse;

use index_vec::{IndexSlice, IndexVec, index_vec};

use crate::ids::RegionId;

type RegionSizes = IndexSlice<RegionId, [u32]>;

pub(super) struct SizeRanking {
    largest_first: Vec<RegionId>,
    /// Each region's position in that list.
    rank: IndexVec<RegionId, usize>,
}

impl SizeRanking {
    pub fn new(sizes: &RegionSizes) -> Self {
        let mut largest_first: Vec<RegionId> = sizes.indices().collect();
        largest_first.sort_by_key(|&region| Reverse(sizes[region]));
        let mut rank = index_vec![0; sizes.len()];
        for (position, &region) in largest_first.iter().enumerate() {
            rank[region] = position;
        }
        Self {
            largest_first,
            rank,
        }
    }

    pub fn largest_first(&self) -> &[RegionId] {
        &self.largest_first
    }

    /// The regions ranked above this one, nearest first.
    pub fn larger_than(&self, region: RegionId) -> impl Iterator<Item = RegionId> {
        self.largest_first[..self.rank[region]]
            .iter()
            .rev()
            .copied()
    }

    /// The regions ranked below this one, nearest first.
    pub fn smaller_than(&self, region: RegionId) -> impl Iterator<Item = RegionId> {
        self.largest_first[self.rank[region] + 1..].iter().copied()
    }

    pub fn is_smallest(&self, region: RegionId) -> bool {
        self.largest_first.last() == Some(&region)
    }

    /// The regions that hold `area`, smallest first; then the others, largest first.
    pub fn best_fits(&self, area: u32, sizes: &RegionSizes) -> impl Iterator<Item = RegionId> {
        let regions = &self.largest_first;
        let (roomy, tight) = regions.split_at(regions.partition_point(|&id| sizes[id] >= area));
        roomy.iter().rev().chain(tight).copied()
    }

    /// Moves a region whose size has changed past its neighbours, until it is in order again.
    pub fn update(&mut self, region: RegionId, sizes: &RegionSizes) {
        let size = sizes[region];
        let mut rank = self.rank[region];
        while rank > 0 && sizes[self.largest_first[rank - 1]] < size {
            self.put(self.largest_first[rank - 1], rank);
            rank -= 1;
        }
        while rank + 1 < self.largest_first.len() && sizes[self.largest_first[rank + 1]] > size {
            self.put(self.largest_first[rank + 1], rank);
            rank += 1;
        }
        self.put(region, rank);
    }

    fn put(&mut self, region: RegionId, rank: usize) {
        self.largest_first[rank] = region;
        self.rank[region] = rank;
    }
}

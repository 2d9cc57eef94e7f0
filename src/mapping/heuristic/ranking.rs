//! A grid with its area and its regions' order of size, kept up to date through small changes.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::grid::RegionGrid;
use crate::ids::{ModuleId, RegionId};

pub(super) struct RankedGrid<'a> {
    /// Its regions' sizes must change only through the methods here.
    pub grid: RegionGrid<'a>,
    area: u64,
    largest_first: Vec<RegionId>,
    /// Each region's position in that list.
    rank: IndexVec<RegionId, usize>,
}

impl<'a> RankedGrid<'a> {
    pub fn new(grid: RegionGrid<'a>) -> Self {
        let mut largest_first: Vec<RegionId> = grid.regions().collect();
        largest_first.sort_by_key(|&region| Reverse(grid.sizes[region]));
        let mut rank = index_vec![0; grid.region_count()];
        for (position, &region) in largest_first.iter().enumerate() {
            rank[region] = position;
        }
        Self {
            area: grid.area(),
            grid,
            largest_first,
            rank,
        }
    }

    pub fn area(&self) -> u64 {
        self.area
    }

    pub fn largest_first(&self) -> &[RegionId] {
        &self.largest_first
    }

    /// The regions ranked above this one, nearest first.
    pub fn larger_than(&self, region: RegionId) -> impl Iterator<Item = RegionId> {
        let above = &self.largest_first[..self.rank[region]];
        above.iter().rev().copied()
    }

    /// The regions ranked below this one, nearest first.
    pub fn smaller_than(&self, region: RegionId) -> impl Iterator<Item = RegionId> {
        self.largest_first[self.rank[region] + 1..].iter().copied()
    }

    pub fn is_smallest(&self, region: RegionId) -> bool {
        self.largest_first.last() == Some(&region)
    }

    /// The smallest free region that holds the module, or else the largest free one.
    pub fn best_free_region(&self, module: ModuleId) -> Option<RegionId> {
        let area = self.grid.problem.modules[module].area;
        let holds_it = |&region: &RegionId| self.grid.sizes[region] >= area;
        let roomy_count = self.largest_first.partition_point(holds_it);
        let (roomy, tight) = self.largest_first.split_at(roomy_count);
        let mut best_first = roomy.iter().rev().chain(tight).copied();
        best_first.find(|&region| self.grid.is_free(region, module))
    }

    pub fn place(&mut self, region: RegionId, module: ModuleId) {
        let old_size = self.grid.sizes[region];
        self.grid.place(region, module);
        self.book_change(region, old_size);
    }

    pub fn lift(&mut self, region: RegionId, module: ModuleId) {
        let old_size = self.grid.sizes[region];
        self.grid.lift(region, module);
        self.book_change(region, old_size);
    }

    /// After an exchange, whose sizes the caller knows.
    pub fn set_size(&mut self, region: RegionId, size: u32) {
        let old_size = std::mem::replace(&mut self.grid.sizes[region], size);
        self.book_change(region, old_size);
    }

    /// Corrects the area, and moves the region past its neighbours until it is in order again.
    fn book_change(&mut self, region: RegionId, old_size: u32) {
        let size = self.grid.sizes[region];
        self.area = self.area + u64::from(size) - u64::from(old_size);

        let mut rank = self.rank[region];
        while rank > 0 && self.size_at(rank - 1) < size {
            self.put(self.largest_first[rank - 1], rank);
            rank -= 1;
        }
        while rank + 1 < self.largest_first.len() && self.size_at(rank + 1) > size {
            self.put(self.largest_first[rank + 1], rank);
            rank += 1;
        }
        self.put(region, rank);
    }

    fn size_at(&self, rank: usize) -> u32 {
        self.grid.sizes[self.largest_first[rank]]
    }

    fn put(&mut self, region: RegionId, rank: usize) {
        self.largest_first[rank] = region;
        self.rank[region] = rank;
    }
}

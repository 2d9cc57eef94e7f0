//! The heuristics' working state: what each region holds in each mode, and the DSP blocks left.

use std::hint::select_unpredictable;
use std::ops::Range;

use index_vec::{IndexSlice, IndexVec, index_vec};

use crate::ids::{ModeId, ModuleId, RegionId};
use crate::mapping::allocation::{Allocation, Home};
use crate::model::module_table::Problem;

/// One region in one mode. It is packed into eight bytes, since the search does little but read and
/// exchange these. The default is empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct GridCell {
    pub area: u32,
    /// The lowest bit says that the module goes on into the next mode. The bits above it are the
    /// module's number counted from 1, or 0 for none.
    tag: u32,
}

impl GridCell {
    const CONTINUES: u32 = 1;

    pub fn module(self) -> Option<ModuleId> {
        (self.tag >> 1)
            .checked_sub(1)
            .map(ModuleId::from_raw_unchecked)
    }

    pub fn continues(self) -> bool {
        self.tag & Self::CONTINUES != 0
    }
}

/// One region through all the modes.
pub(super) type GridRow = IndexSlice<ModeId, [GridCell]>;

/// A module may be in a region, on the DSP blocks or, between two steps of a move, nowhere.
#[derive(Clone, Debug)]
pub(in crate::mapping) struct RegionGrid<'a> {
    pub(super) problem: &'a Problem,
    /// Region after region, each with a cell for every mode.
    cells: Vec<GridCell>,
    /// The largest area in each region.
    pub(super) sizes: IndexVec<RegionId, u32>,
    on_dsp: Vec<ModuleId>,
    /// Negative while a move has taken more blocks than there are.
    dsp_left: IndexVec<ModeId, i64>,
}

impl<'a> RegionGrid<'a> {
    /// With no regions, and no module placed.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            cells: Vec::new(),
            sizes: IndexVec::new(),
            on_dsp: Vec::new(),
            dsp_left: problem.dsp_budget.iter().copied().map(i64::from).collect(),
        }
    }

    pub fn mode_count(&self) -> usize {
        self.dsp_left.len()
    }

    /// Empty regions count too.
    pub fn region_count(&self) -> usize {
        self.sizes.len()
    }

    pub fn regions(&self) -> impl Iterator<Item = RegionId> + use<> {
        (0..self.region_count()).map(RegionId::new)
    }

    pub fn add_region(&mut self) -> RegionId {
        let cell_count = self.cells.len() + self.mode_count();
        self.cells.resize(cell_count, GridCell::default());
        self.sizes.push(0)
    }

    /// Drops the empty regions, then adds empty ones until there are `count`.
    pub fn resize(&mut self, count: usize) {
        let used: Vec<RegionId> = self.used_regions().collect();
        let used_cells = used.iter().flat_map(|&region| self.row(region));
        self.cells = used_cells.copied().collect();
        self.sizes = used.iter().map(|&region| self.sizes[region]).collect();
        while self.region_count() < count {
            self.add_region();
        }
    }

    fn span(&self, region: RegionId) -> Range<usize> {
        let start = region.index() * self.mode_count();
        start..start + self.mode_count()
    }

    pub(super) fn row(&self, region: RegionId) -> &GridRow {
        IndexSlice::new(&self.cells[self.span(region)])
    }

    fn row_mut(&mut self, region: RegionId) -> &mut GridRow {
        let span = self.span(region);
        IndexSlice::new_mut(&mut self.cells[span])
    }

    /// The module that the region holds in each mode that uses it.
    pub fn tenants(&self, region: RegionId) -> impl DoubleEndedIterator<Item = ModuleId> {
        self.row(region).iter().filter_map(|cell| cell.module())
    }

    pub fn used_regions(&self) -> impl Iterator<Item = RegionId> {
        let is_used = |&region: &RegionId| self.tenants(region).next().is_some();
        self.regions().filter(is_used)
    }

    pub fn keeps_region_limit(&self) -> bool {
        self.used_regions().count() <= self.problem.region_limit()
    }

    /// Whether the region is empty in all the module's modes.
    pub fn is_free(&self, region: RegionId, module: ModuleId) -> bool {
        let row = self.row(region);
        let modes = &self.problem.modules[module].modes;
        modes.iter().all(|&mode| row[mode].module().is_none())
    }

    pub fn place(&mut self, region: RegionId, id: ModuleId) {
        let module = &self.problem.modules[id];
        let area = module.area;
        let row = self.row_mut(region);
        for (position, &mode) in module.modes.iter().enumerate() {
            let mut tag = (id.raw() + 1) << 1;
            if module.modes.get(position + 1) == Some(&(mode + 1)) {
                tag |= GridCell::CONTINUES;
            }
            row[mode] = GridCell { area, tag };
        }
        self.sizes[region] = self.sizes[region].max(area);
    }

    pub fn lift(&mut self, region: RegionId, module: ModuleId) {
        let module = &self.problem.modules[module];
        let row = self.row_mut(region);
        for &mode in &module.modes {
            row[mode] = GridCell::default();
        }
        if module.area == self.sizes[region] {
            self.measure(region);
        }
    }

    /// Swaps the two regions' cells in the modes for which `chosen` gives true. No module may be
    /// torn apart by that. The sizes are left to the caller.
    pub fn exchange(&mut self, regions: [RegionId; 2], chosen: impl Iterator<Item = bool>) {
        let spans = regions.map(|region| self.span(region));
        let rows = self.cells.get_disjoint_mut(spans);
        let [one_row, other_row] = rows.expect("two different regions");
        for ((one, other), swap) in one_row.iter_mut().zip(other_row).zip(chosen) {
            // A random choice defeats branch prediction, so select instead.
            (*one, *other) = select_unpredictable(swap, (*other, *one), (*one, *other));
        }
    }

    /// Brings the region's size up to date.
    pub fn measure(&mut self, region: RegionId) {
        self.sizes[region] = largest_area(self.row(region));
    }

    pub fn area(&self) -> u64 {
        self.sizes.iter().copied().map(u64::from).sum()
    }

    /// The modules on DSP blocks, in no useful order.
    pub fn on_dsp(&self) -> &[ModuleId] {
        &self.on_dsp
    }

    pub fn is_over_dsp_budget(&self, mode: ModeId) -> bool {
        self.dsp_left[mode] < 0
    }

    pub fn dsp_has_room(&self, module: ModuleId) -> bool {
        let module = &self.problem.modules[module];
        let Some(need) = module.dsp.map(i64::from) else {
            return false;
        };
        module.modes.iter().all(|&mode| self.dsp_left[mode] >= need)
    }

    pub fn place_on_dsp(&mut self, module: ModuleId) {
        self.on_dsp.push(module);
        let module = &self.problem.modules[module];
        for &mode in &module.modes {
            self.dsp_left[mode] -= module.dsp.map_or(0, i64::from);
        }
    }

    pub fn lift_from_dsp(&mut self, module: ModuleId) {
        if let Some(position) = self.on_dsp.iter().rposition(|&other| other == module) {
            self.on_dsp.swap_remove(position);
        }
        let module = &self.problem.modules[module];
        for &mode in &module.modes {
            self.dsp_left[mode] += module.dsp.map_or(0, i64::from);
        }
    }

    /// Any module that is in no region counts as being on DSP blocks.
    pub fn allocation(&self) -> Allocation {
        let mut allocation = index_vec![Home::DspBlocks; self.problem.modules.len()];
        for region in self.regions() {
            for module in self.tenants(region) {
                allocation[module] = Home::Region(region);
            }
        }
        allocation
    }
}

pub(super) fn largest_area(cells: &GridRow) -> u32 {
    cells.iter().map(|cell| cell.area).max().unwrap_or(0)
}

//! A filter's parts: where its modules are to go, and the netlists that came of it.

use super::table_plan::Tables;
use crate::filter::joint::SubFilter;
use crate::ids::ModeId;
use crate::netlist::{Module, Usage};

#[derive(Default)]
pub(crate) struct Layout<'a> {
    /// Each region's modules.
    pub regions: Vec<Vec<&'a SubFilter>>,
    /// Static adder graphs.
    pub fixed: Vec<&'a SubFilter>,
    pub time_multiplexed: Option<&'a SubFilter>,
    pub in_tables: Option<(&'a SubFilter, Tables)>,
    pub on_dsp: Option<&'a SubFilter>,
}

/// What a switch does to the CFGLUT5s.
pub(crate) struct TableLoad {
    /// At most this many pass before the next sample is taken.
    pub clocks: u64,
    pub luts: u64,
    pub loaders: u32,
    /// Modes with the same set need no load.
    pub set_of_mode: Vec<usize>,
}

/// A module's netlist, with what it is for.
pub(crate) struct Block {
    pub netlist: Module,
    pub usage: Usage,
    pub modes: Vec<ModeId>,
    /// The clocks of a sample in which its inputs change.
    pub busy_clocks: u32,
}

pub(crate) struct Region {
    /// Its instance in the top level.
    pub name: String,
    pub black_box: Module,
    pub modules: Vec<Block>,
    /// For each mode, the module that it needs here.
    pub wanted: Vec<Option<usize>>,
    /// The module in the full bitstream.
    pub at_power_up: usize,
}

#[derive(Default)]
pub(crate) struct Hardware {
    pub top: Module,
    /// The controller and the loader, if anything is reconfigured.
    pub support: Vec<Module>,
    pub static_modules: Vec<Block>,
    pub dsp: Option<Block>,
    pub regions: Vec<Region>,
    /// Clocks from the edge that takes a sample to the edge that shows its output.
    pub latency: u32,
    /// Everything but the regions.
    pub static_usage: Usage,
    pub table_load: Option<TableLoad>,
    /// In the ROMs or memories of all modes' taps.
    pub tap_bits: u64,
}

impl Hardware {
    pub fn static_netlists(&self) -> impl Iterator<Item = &Module> {
        std::iter::once(&self.top).chain(&self.support).chain(
            self.static_modules
                .iter()
                .chain(&self.dsp)
                .map(|block| &block.netlist),
        )
    }

    pub fn region_netlists(&self) -> impl Iterator<Item = &Module> {
        self.regions
            .iter()
            .flat_map(|region| &region.modules)
            .map(|module| &module.netlist)
    }

    /// What synthesises the static part.
    pub fn static_sources(&self) -> impl Iterator<Item = &Module> {
        self.static_netlists()
            .chain(self.regions.iter().map(|region| &region.black_box))
    }
}

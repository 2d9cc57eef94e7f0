//! All that the search asks of `hardware`: the size of a module, how far the schedule folds it, and
//! the netlists of a whole filter.

use index_vec::IndexSlice;

use super::layout::{Arrangement, layout};
use crate::device::Resources;
use crate::filter::joint::{Product, SubFilter};
use crate::hardware::{self, Fabrics, Hardware, Schedule};
use crate::ids::ModeId;
use crate::model::Design;
use crate::model::architecture::Architecture;
use crate::netlist::Module;

/// Without a limit on the switch time, CFGLUT5s load within this many clocks.
const USUAL_LOAD_CLOCKS: u64 = 4096;
/// Allowed for a loader's own pipeline, and for the last sample to leave the tables.
const LOAD_MARGIN_CLOCKS: u64 = 32;

pub(crate) struct Circuits<'a> {
    design: &'a Design,
    schedule: &'a Schedule,
    fabrics: Fabrics<'a>,
}

impl Circuits<'_> {
    /// They borrow a schedule, which lives only as long as `job` runs.
    pub fn with<T>(
        design: &Design,
        bank: &IndexSlice<ModeId, [Vec<Product>]>,
        job: impl FnOnce(Circuits<'_>) -> T,
    ) -> T {
        let schedule = Schedule::new(design, bank.as_raw_slice());
        job(Circuits {
            design,
            schedule: &schedule,
            fabrics: Fabrics::new(design, &schedule),
        })
    }

    pub fn clocks_per_sample(&self) -> u32 {
        self.schedule.clocks_per_sample()
    }

    /// Whether a multiplier would have time for more than one product.
    pub fn can_fold(&self) -> bool {
        self.schedule.has_spare_clocks() || self.design.interface.clocks_per_sample > 1
    }

    /// The products that one lane can do for an output of the mode.
    pub fn turns(&self, mode: ModeId) -> u32 {
        self.schedule.turns(mode)
    }

    /// For each mode of the module, the most products that any one output needs.
    pub fn busiest_outputs(&self, module: &SubFilter) -> impl Iterator<Item = (ModeId, u32)> {
        let modes = module.products.iter();
        modes.map(|(&mode, products)| (mode, self.schedule.busiest_output(mode, products)))
    }

    /// The DSP blocks of one lane, over all the channels that do not take turns on it.
    pub fn blocks_per_lane(&self) -> u32 {
        hardware::blocks_per_lane(self.design) * self.schedule.copies
    }

    /// The DSP blocks that would do the module. Folding rounds up once for each mode.
    pub fn dsp_blocks(&self, module: &SubFilter) -> u32 {
        let lanes = self
            .busiest_outputs(module)
            .map(|(mode, products)| products.div_ceil(self.turns(mode)));
        lanes.max().unwrap_or(0) * self.blocks_per_lane()
    }

    /// What the module takes in the fabric, by estimate.
    pub fn footprint(&self, module: &SubFilter) -> Resources {
        let family = self.design.target.device.family;
        self.fabrics.part(module).usage.footprint(family)
    }

    /// The module by itself: nameless, and not padded to match any other.
    pub fn netlist(&self, module: &SubFilter) -> Module {
        let natural_fit = self.fabrics.part(module).fit;
        let (netlist, _) = self.fabrics.module(module, "", natural_fit);
        netlist
    }

    pub fn assemble(&self, architecture: Architecture, parts: &Arrangement<'_>) -> Hardware {
        let layout = layout(architecture, parts, self.table_load_clocks());
        hardware::assemble(&self.fabrics, &layout)
    }

    pub fn axi_wrapper(&self, filter: &Hardware) -> Module {
        hardware::axi(self.design, self.schedule, filter)
    }

    /// The clocks that filling the CFGLUT5s may take.
    fn table_load_clocks(&self) -> u64 {
        let Some(limit) = self.design.limits.max_switch_time else {
            return USUAL_LOAD_CLOCKS;
        };
        let switch_clocks = (limit.0 * self.design.interface.clock.0) as u64;
        let margin = LOAD_MARGIN_CLOCKS + u64::from(self.clocks_per_sample());
        switch_clocks.saturating_sub(margin).min(USUAL_LOAD_CLOCKS)
    }
}

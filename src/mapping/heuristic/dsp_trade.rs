//! The search for least area also trades modules between a region and the DSP blocks. A trade is a
//! chain of transfers, and is undone if it leaves too much area.

use rand::RngExt;

use super::ranking::RankedGrid;
use super::walker::{any_of, below, random_slack};
use crate::budget::Random;
use crate::ids::{ModeId, ModuleId, RegionId};

/// The share of trades that try to shrink a region; the others send one module at random.
const SHRINKING_SHARE: f64 = 0.3;
/// Shrinking a region is given up once it has moved this many modules.
const MOST_TRANSFERS: usize = 8;

/// A module's move between a region and the DSP blocks.
#[derive(Clone, Copy)]
pub(super) enum DspTransfer {
    ToDsp { module: ModuleId, from: RegionId },
    FromDsp { module: ModuleId, to: RegionId },
}

impl DspTransfer {
    fn reversed(self) -> Self {
        match self {
            Self::ToDsp { module, from } => Self::FromDsp { module, to: from },
            Self::FromDsp { module, to } => Self::ToDsp { module, from: to },
        }
    }

    fn apply(self, state: &mut RankedGrid<'_>) {
        match self {
            Self::ToDsp { module, from } => {
                state.lift(from, module);
                state.grid.place_on_dsp(module);
            }
            Self::FromDsp { module, to } => {
                state.grid.lift_from_dsp(module);
                state.place(to, module);
            }
        }
    }
}

/// Sends a random region's largest modules, or one at random, to the DSP blocks. `transfers` only
/// saves an allocation at every step.
pub(super) fn trade_with_dsp(
    state: &mut RankedGrid<'_>,
    transfers: &mut Vec<DspTransfer>,
    temperature: f32,
    random: &mut Random,
) {
    transfers.clear();
    let mut trade = TradeInProgress {
        region: any_of(state.grid.region_count(), random),
        allowance: state.area() + random_slack(temperature, random) as u64,
        state,
        transfers,
    };
    let succeeded = if random.random_bool(SHRINKING_SHARE) {
        trade.shrink_region(random)
    } else {
        trade.send_any_module(random)
    };
    if !succeeded || trade.state.area() > trade.allowance {
        trade.undo();
    }
}

/// Each of its steps says whether it succeeded.
struct TradeInProgress<'t, 'a> {
    state: &'t mut RankedGrid<'a>,
    /// Where the modules for the DSP blocks come from.
    region: RegionId,
    /// The most area that the whole trade may leave.
    allowance: u64,
    /// What it has done so far.
    transfers: &'t mut Vec<DspTransfer>,
}

impl TradeInProgress<'_, '_> {
    /// Sends away the modules that give the region its size, until that changes.
    fn shrink_region(&mut self, random: &mut Random) -> bool {
        let size = self.state.grid.sizes[self.region];
        if size == 0 {
            return false;
        }
        while self.state.grid.sizes[self.region] == size {
            let row = self.state.grid.row(self.region);
            let largest = row.iter().find(|cell| cell.area == size);
            let Some(module) = largest.and_then(|cell| cell.module()) else {
                return false;
            };
            if self.transfers.len() >= MOST_TRANSFERS || !self.send(module, random) {
                return false;
            }
        }
        true
    }

    /// Whichever the region holds in a random mode.
    fn send_any_module(&mut self, random: &mut Random) -> bool {
        let grid = &self.state.grid;
        let mode: ModeId = any_of(grid.mode_count(), random);
        let module = grid.row(self.region)[mode].module();
        module.is_some_and(|module| self.send(module, random))
    }

    /// Modules in its way go back to the regions that grow least.
    fn send(&mut self, module: ModuleId, random: &mut Random) -> bool {
        let problem = self.state.grid.problem;
        if problem.dsp_need(module).is_none() {
            return false;
        }
        let from = self.region;
        self.transfer(DspTransfer::ToDsp { module, from });
        // The region may yet shrink, but by no more than this module's area.
        let hopeless_area = self.allowance + u64::from(problem.modules[module].area);
        for &mode in &problem.modules[module].modes {
            while self.state.grid.is_over_dsp_budget(mode) {
                let Some(eviction) = self.choose_eviction(mode, module, random) else {
                    return false;
                };
                self.transfer(eviction);
                if self.state.area() > hopeless_area {
                    return false;
                }
            }
        }
        true
    }

    /// A random module, other than the newcomer, that has blocks in this mode; and the free region
    /// that fits it best.
    fn choose_eviction(
        &self,
        mode: ModeId,
        newcomer: ModuleId,
        random: &mut Random,
    ) -> Option<DspTransfer> {
        let grid = &self.state.grid;
        let uses_mode = |module: ModuleId| grid.problem.modules[module].modes.contains(&mode);
        let start = below(grid.on_dsp().len(), random);
        let (before, from_start) = grid.on_dsp().split_at(start);
        let mut candidates = from_start.iter().chain(before).copied();
        let module = candidates.find(|&other| other != newcomer && uses_mode(other))?;
        let to = self.state.best_free_region(module)?;
        Some(DspTransfer::FromDsp { module, to })
    }

    fn transfer(&mut self, transfer: DspTransfer) {
        self.transfers.push(transfer);
        transfer.apply(self.state);
    }

    fn undo(&mut self) {
        while let Some(transfer) = self.transfers.pop() {
            transfer.reversed().apply(self.state);
        }
    }
}

//! Builds packings module by module: greedily, and by branch and bound.

use super::packer::{Opening, PricedRegions, RegionPacker};
use crate::budget::Stop;
use crate::ids::ModuleId;

/// For a few modules. A node costs more with every eight modules, so then there are fewer.
const MAX_NODES: usize = 200_000;

/// Adds each module where it costs least.
pub(super) fn best_fit(
    packer: &RegionPacker<'_>,
    mut state: PricedRegions,
    waiting: &[ModuleId],
) -> PricedRegions {
    for &module in waiting {
        if let Some(cheapest) = packer.openings(&state.members, module).first() {
            state.members[cheapest.region].push(module);
            state.price += cheapest.rise;
        }
    }
    state
}

pub(super) struct BranchAndBound<'a> {
    packer: &'a RegionPacker<'a>,
    pub best: PricedRegions,
    nodes_left: usize,
}

impl<'a> BranchAndBound<'a> {
    pub fn new(packer: &'a RegionPacker<'a>, to_beat: PricedRegions) -> Self {
        Self {
            packer,
            best: to_beat,
            nodes_left: MAX_NODES / (1 + packer.items.len() / 8),
        }
    }

    /// The best is proven unless the nodes ran out.
    pub fn stop(&self) -> Stop {
        if self.nodes_left > 0 {
            Stop::Proven
        } else {
            Stop::Effort
        }
    }

    /// Tries every way to add the waiting modules that could beat the best, while nodes last.
    pub fn branch(&mut self, state: &mut PricedRegions, waiting: &[ModuleId]) {
        let Some((&module, rest)) = waiting.split_first() else {
            self.best = state.clone();
            return;
        };
        for Opening { rise, region } in self.packer.openings(&state.members, module) {
            if self.nodes_left == 0 || state.price + rise >= self.best.price {
                return;
            }
            self.nodes_left -= 1;
            state.members[region].push(module);
            state.price += rise;
            self.branch(state, rest);
            state.price -= rise;
            state.members[region].pop();
        }
    }
}

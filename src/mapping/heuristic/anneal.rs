//! Plain annealing, for what re-splitting cannot price: traffic, and too many regions.

use std::ops::RangeInclusive;

use index_vec::IndexVec;
use itertools::Itertools;
use rand::RngExt;

use super::grid::RegionGrid;
use super::pieces::{PieceId, Pieces};
use super::walker::{Walker, any_of, below, random_slack};
use crate::budget::Random;
use crate::ids::{ModeId, ModuleId, RegionId};

/// The share of steps that trade with the DSP blocks.
const TRADING_SHARE: f64 = 0.3;
/// The share of exchanges that take one piece; the others take a range of them.
const SINGLE_PIECE_SHARE: f64 = 0.7;

/// What is minimised. It is a sum over the regions.
#[derive(Clone, Copy)]
pub(super) enum AnnealGoal {
    Traffic,
    /// Empty all regions but the first so many. The cost is the cells in use in the others.
    RegionLimit(usize),
}

impl AnnealGoal {
    fn cost_of(self, grid: &RegionGrid<'_>, region: RegionId) -> u64 {
        match self {
            Self::Traffic => count_loads(grid, region) * u64::from(grid.sizes[region]),
            Self::RegionLimit(limit) if region.index() < limit => 0,
            Self::RegionLimit(_) => grid.tenants(region).count() as u64,
        }
    }
}

/// A mode that does not use the region leaves its module there.
fn count_loads(grid: &RegionGrid<'_>, region: RegionId) -> u64 {
    let mut held = if grid.problem.cyclic {
        grid.tenants(region).next_back()
    } else {
        grid.row(region)[ModeId::new(0)].module()
    };
    let mut loads = 0;
    for cell in grid.row(region) {
        let next = cell.module().or(held);
        loads += u64::from(next != held);
        held = next;
    }
    loads
}

pub(super) struct Anneal<'a> {
    grid: RegionGrid<'a>,
    goal: AnnealGoal,
    uses_dsp: bool,
    region_costs: IndexVec<RegionId, u64>,
    cost: u64,
    pieces: Pieces,
}

impl<'a> Walker<'a> for Anneal<'a> {
    fn step(&mut self, temperature: f32, random: &mut Random) {
        let slack = random_slack(temperature, random) as u64;
        if self.uses_dsp && random.random_bool(TRADING_SHARE) {
            self.trade_with_dsp(slack, random);
        } else if self.grid.region_count() > 1 {
            self.exchange_pieces(slack, random);
        }
    }

    fn cost(&self) -> u64 {
        self.cost
    }

    fn grid(&self) -> &RegionGrid<'a> {
        &self.grid
    }
}

impl<'a> Anneal<'a> {
    pub fn new(grid: RegionGrid<'a>, goal: AnnealGoal) -> Self {
        let cost_of = |region| goal.cost_of(&grid, region);
        let region_costs: IndexVec<RegionId, u64> = grid.regions().map(cost_of).collect();
        Self {
            goal,
            uses_dsp: grid.problem.uses_dsp(),
            cost: region_costs.iter().sum(),
            region_costs,
            pieces: Pieces::new(grid.problem),
            grid,
        }
    }

    /// Books the new costs of the changed regions if they rose by at most `slack`. If not, the
    /// caller must undo the change.
    fn accept<const N: usize>(&mut self, changed: [RegionId; N], slack: u64) -> bool {
        let new_costs = changed.map(|region| self.goal.cost_of(&self.grid, region));
        let after: u64 = new_costs.iter().sum();
        let before: u64 = changed.iter().map(|&id| self.region_costs[id]).sum();
        if after > before + slack {
            return false;
        }
        self.cost = self.cost + after - before;
        for (region, cost) in changed.into_iter().zip(new_costs) {
            self.region_costs[region] = cost;
        }
        true
    }

    fn exchange_pieces(&mut self, slack: u64, random: &mut Random) {
        let pair = self.choose_pair(random);
        self.pieces.cut(&self.grid, pair);
        let chosen = self.choose_pieces(random);
        self.swap(pair, &chosen);
        if !self.accept(pair, slack) {
            self.swap(pair, &chosen);
        }
    }

    /// Any two different regions.
    fn choose_pair(&self, random: &mut Random) -> [RegionId; 2] {
        let count = self.grid.region_count();
        let one = below(count, random);
        let distance = 1 + below(count - 1, random);
        let other = (one + distance) % count;
        [RegionId::new(one), RegionId::new(other)]
    }

    fn choose_pieces(&self, random: &mut Random) -> RangeInclusive<PieceId> {
        let one_end = self.piece_of_any_mode(random);
        if random.random_bool(SINGLE_PIECE_SHARE) {
            return one_end..=one_end;
        }
        let other_end = self.piece_of_any_mode(random);
        one_end.min(other_end)..=one_end.max(other_end)
    }

    fn piece_of_any_mode(&self, random: &mut Random) -> PieceId {
        let mode: ModeId = any_of(self.grid.mode_count(), random);
        self.pieces.of_mode()[mode]
    }

    /// Doing it twice undoes it.
    fn swap(&mut self, pair: [RegionId; 2], chosen: &RangeInclusive<PieceId>) {
        let pieces = self.pieces.of_mode().iter();
        self.grid
            .exchange(pair, pieces.map(|piece| chosen.contains(piece)));
        for region in pair {
            self.grid.measure(region);
        }
    }

    /// Moves a module off the DSP blocks into a region, sends those in its way the other way, or
    /// both.
    fn trade_with_dsp(&mut self, slack: u64, random: &mut Random) {
        let region = any_of(self.grid.region_count(), random);
        let incoming = self.choose_incoming(random);
        let outgoing = self.choose_outgoing(region, incoming, random);

        if let Some(module) = incoming {
            self.grid.lift_from_dsp(module);
        }
        let sent = self.send_while_there_is_room(region, &outgoing);
        if sent.len() == outgoing.len() && self.accept_with(region, incoming, slack) {
            return;
        }

        for &module in sent {
            self.grid.lift_from_dsp(module);
            self.grid.place(region, module);
        }
        if let Some(module) = incoming {
            self.grid.place_on_dsp(module);
        }
    }

    /// A module on DSP blocks or, about a third of the time, none.
    fn choose_incoming(&self, random: &mut Random) -> Option<ModuleId> {
        let on_dsp = self.grid.on_dsp();
        let blanks = on_dsp.len() / 2 + 1;
        on_dsp.get(below(on_dsp.len() + blanks, random)).copied()
    }

    /// The region's modules in the way of the incoming one, or else the one in a random mode.
    fn choose_outgoing(
        &self,
        region: RegionId,
        incoming: Option<ModuleId>,
        random: &mut Random,
    ) -> Vec<ModuleId> {
        let modes = match incoming {
            Some(module) => self.grid.problem.modules[module].modes.as_slice(),
            None => &[any_of(self.grid.mode_count(), random)],
        };
        let row = self.grid.row(region);
        let tenants = modes.iter().filter_map(|&mode| row[mode].module());
        tenants.sorted_unstable().dedup().collect()
    }

    /// Moves modules from the region to the DSP blocks, up to the first that does not fit. Returns
    /// those that it moved.
    fn send_while_there_is_room<'m>(
        &mut self,
        region: RegionId,
        modules: &'m [ModuleId],
    ) -> &'m [ModuleId] {
        for (sent, &module) in modules.iter().enumerate() {
            if !self.grid.dsp_has_room(module) {
                return &modules[..sent];
            }
            self.grid.lift(region, module);
            self.grid.place_on_dsp(module);
        }
        modules
    }

    /// [`Self::accept`] with the incoming module in the region. It stays there only if accepted.
    fn accept_with(&mut self, region: RegionId, incoming: Option<ModuleId>, slack: u64) -> bool {
        let Some(module) = incoming else {
            return self.accept([region], slack);
        };
        self.grid.place(region, module);
        let accepted = self.accept([region], slack);
        if !accepted {
            self.grid.lift(region, module);
        }
        accepted
    }
}

//! The search for least area. Two regions of nearby size are cut into pieces that they can
//! exchange. The smaller region need be no larger than the largest of the pieces' minima, plus a
//! random slack that cools; pieces above that cap go to the larger region, and the rest fall at
//! random.

use std::hint::select_unpredictable;

use index_vec::{IndexVec, index_vec};
use rand::{Rng, RngExt};

use super::grid::RegionGrid;
use super::pieces::{PieceId, PiecePeaks, Pieces};
use super::ranking::SizeRanking;
use super::walker::{Walker, any_of, below, random_slack};
use crate::budget::Random;
use crate::ids::{ModeId, ModuleId, RegionId};

/// Of every ten steps, so many trade with the DSP blocks.
const TRADES_IN_TEN: usize = 3;
/// The share of trades that try to shrink a region; the others send one module at random.
const SHRINKING_SHARE: f64 = 0.3;
/// Shrinking a region is given up once it has moved this many modules.
const MOST_TRANSFERS: usize = 8;

/// A region's partner is usually one of this many nearest in size,
const NEAR_REACH: usize = 2;
/// and now and then one of this many.
const FAR_REACH: usize = 10;
/// One random word decides both: its lowest bit, whether the partner is the larger,
const LOOKS_UP: u32 = 0b0_0001;
/// and the next four, when all are clear, that it may be far.
const STAYS_NEAR: u32 = 0b1_1110;

pub(super) struct Resplit<'a> {
    grid: RegionGrid<'a>,
    uses_dsp: bool,
    area: u64,
    /// The smallest region may grow to this size for nothing. Where modules are long, the best
    /// mapping often has one region more than any mode needs, and no slack is large enough to open
    /// it.
    loan: u32,
    ranking: SizeRanking,
    pieces: Pieces,
    /// Which pieces change regions in this step.
    swapped: IndexVec<PieceId, bool>,
    /// What this step's trade has done so far, so that it can be undone.
    transfers: Vec<DspTransfer>,
}

/// A module's move between a region and the DSP blocks.
#[derive(Clone, Copy)]
enum DspTransfer {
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
}

impl<'a> Walker<'a> for Resplit<'a> {
    fn step(&mut self, temperature: f32, random: &mut Random) {
        if self.uses_dsp && below(10, random) < TRADES_IN_TEN {
            self.trade_with_dsp(temperature, random);
        } else if self.grid.region_count() > 1 {
            self.resplit(temperature, random);
        }
    }

    fn halfway(&mut self) {
        self.loan = 0;
    }

    fn cost(&self) -> u64 {
        self.area
    }

    fn grid(&self) -> &RegionGrid<'a> {
        &self.grid
    }
}

impl<'a> Resplit<'a> {
    pub fn new(grid: RegionGrid<'a>, loan: u32) -> Self {
        Self {
            uses_dsp: grid.problem.uses_dsp(),
            area: grid.area(),
            loan,
            ranking: SizeRanking::new(&grid.sizes),
            pieces: Pieces::new(grid.problem),
            swapped: index_vec![false; grid.mode_count()],
            transfers: Vec::new(),
            grid,
        }
    }

    fn resplit(&mut self, temperature: f32, random: &mut Random) {
        let Some(pair @ [larger, smaller]) = self.choose_pair(random) else {
            return;
        };
        self.pieces.cut_and_measure(&self.grid, pair);
        let minima = self
            .pieces
            .peaks()
            .iter()
            .map(|peaks| peaks.in_larger.min(peaks.in_smaller));
        let needed = minima.max().unwrap_or(0);
        let mut cap = needed.saturating_add(random_slack(temperature, random) as u32);
        if self.ranking.is_smallest(smaller) {
            cap = cap.max(self.loan);
        }

        let sizes = self.deal_pieces(cap, random);
        let swapped_modes = self
            .pieces
            .of_mode()
            .iter()
            .map(|&piece| self.swapped[piece]);
        self.grid.exchange(pair, swapped_modes);
        self.set_size(larger, sizes.in_larger);
        self.set_size(smaller, sizes.in_smaller);
    }

    /// A region, and one of the next few above or below it that is cut at one of the same
    /// boundaries; the larger comes first. Where modules are long, most neighbours share no cut and
    /// have nothing to exchange.
    fn choose_pair(&self, random: &mut Random) -> Option<[RegionId; 2]> {
        let region = self.ranking.largest_first()[below(self.grid.region_count(), random)];
        let before_cut = self.choose_cut(region, random)?;
        let shares_cut = |&other: &RegionId| !self.grid.row(other)[before_cut].continues();

        let coins = random.next_u32();
        let reach = if coins & STAYS_NEAR == 0 {
            FAR_REACH
        } else {
            NEAR_REACH
        };
        let distance = 1 + below(reach, random);
        if coins & LOOKS_UP == 0 {
            let partners = self.ranking.smaller_than(region).filter(shares_cut);
            Some([region, partners.take(distance).last()?])
        } else {
            let partners = self.ranking.larger_than(region).filter(shares_cut);
            Some([partners.take(distance).last()?, region])
        }
    }

    /// A mode, not the last, from which no module of the region goes on into the next.
    fn choose_cut(&self, region: RegionId, random: &mut Random) -> Option<ModeId> {
        let row = self.grid.row(region);
        let boundaries = self.grid.mode_count() - 1;
        let start = below(boundaries, random);
        let round_from_start = (start..boundaries).chain(0..start);
        round_from_start
            .map(ModeId::from_usize_unchecked)
            .find(|&mode| !row[mode].continues())
    }

    /// Decides which pieces to swap: as it must to keep the smaller region within `cap`, and
    /// otherwise by a coin. Returns the sizes that the regions will then have.
    fn deal_pieces(&mut self, cap: u32, random: &mut Random) -> PiecePeaks {
        let mut sizes = PiecePeaks::default();
        let mut coins = 0;
        let pieces = self.pieces.peaks().iter().zip(&mut self.swapped);
        for (
            dealt,
            (
                &PiecePeaks {
                    in_larger,
                    in_smaller,
                },
                swapped,
            ),
        ) in pieces.enumerate()
        {
            if dealt.is_multiple_of(u64::BITS as usize) {
                coins = random.next_u64();
            }
            let heads = coins & 1 == 1;
            coins >>= 1;

            // These are as random as the coin, so nothing here may branch on them.
            let must_swap = in_smaller > cap;
            let may_swap = in_larger <= cap;
            let swap = must_swap | (may_swap & heads);
            *swapped = swap;
            sizes.in_larger = sizes
                .in_larger
                .max(select_unpredictable(swap, in_smaller, in_larger));
            sizes.in_smaller = sizes
                .in_smaller
                .max(select_unpredictable(swap, in_larger, in_smaller));
        }
        sizes
    }

    fn set_size(&mut self, region: RegionId, size: u32) {
        let old_size = std::mem::replace(&mut self.grid.sizes[region], size);
        self.book_change(region, old_size);
    }

    /// Brings the area and the ranking up to date with a region's new size.
    fn book_change(&mut self, region: RegionId, old_size: u32) {
        self.area += u64::from(self.grid.sizes[region]);
        self.area -= u64::from(old_size);
        self.ranking.update(region, &self.grid.sizes);
    }
}

/// Trades with the DSP blocks. Each step says whether it succeeded, and `allowance` is the area
/// that the whole trade may leave.
impl Resplit<'_> {
    /// Sends a region's largest modules, or one at random, to the DSP blocks.
    fn trade_with_dsp(&mut self, temperature: f32, random: &mut Random) {
        let region = any_of(self.grid.region_count(), random);
        let allowance = self.area + random_slack(temperature, random) as u64;
        self.transfers.clear();
        let succeeded = if random.random_bool(SHRINKING_SHARE) {
            self.shrink(region, allowance, random)
        } else {
            let mode: ModeId = any_of(self.grid.mode_count(), random);
            let module = self.grid.row(region)[mode].module();
            module.is_some_and(|module| self.send_to_dsp(module, region, allowance, random))
        };
        if !succeeded || self.area > allowance {
            while let Some(transfer) = self.transfers.pop() {
                self.apply(transfer.reversed());
            }
        }
    }

    /// Sends away the modules that give the region its size, until that changes.
    fn shrink(&mut self, region: RegionId, allowance: u64, random: &mut Random) -> bool {
        let size = self.grid.sizes[region];
        if size == 0 {
            return false;
        }
        while self.grid.sizes[region] == size {
            let largest = self.grid.row(region).iter().find(|cell| cell.area == size);
            let Some(module) = largest.and_then(|cell| cell.module()) else {
                return false;
            };
            let may_go_on = self.transfers.len() < MOST_TRANSFERS;
            if !(may_go_on && self.send_to_dsp(module, region, allowance, random)) {
                return false;
            }
        }
        true
    }

    /// Modules in its way go back to the regions that grow least.
    fn send_to_dsp(
        &mut self,
        module: ModuleId,
        from: RegionId,
        allowance: u64,
        random: &mut Random,
    ) -> bool {
        let problem = self.grid.problem;
        if problem.dsp_need(module).is_none() {
            return false;
        }
        self.transfer(DspTransfer::ToDsp { module, from });
        // The module's region may yet shrink, but by no more than the module's area.
        let hopeless_area = allowance + u64::from(problem.modules[module].area);
        for &mode in &problem.modules[module].modes {
            while self.grid.is_over_dsp_budget(mode) {
                let Some(eviction) = self.choose_eviction(mode, module, random) else {
                    return false;
                };
                self.transfer(eviction);
                if self.area > hopeless_area {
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
        let modules = &self.grid.problem.modules;
        let on_dsp = self.grid.on_dsp();
        let (before, from_start) = on_dsp.split_at(below(on_dsp.len(), random));
        let in_the_way =
            |&other: &ModuleId| other != newcomer && modules[other].modes.contains(&mode);
        let module = from_start.iter().chain(before).copied().find(in_the_way)?;

        let mut best_fits = self
            .ranking
            .best_fits(modules[module].area, &self.grid.sizes);
        let to = best_fits.find(|&region| self.grid.is_free(region, module))?;
        Some(DspTransfer::FromDsp { module, to })
    }

    fn transfer(&mut self, transfer: DspTransfer) {
        self.transfers.push(transfer);
        self.apply(transfer);
    }

    fn apply(&mut self, transfer: DspTransfer) {
        match transfer {
            DspTransfer::ToDsp { module, from } => {
                let old_size = self.grid.sizes[from];
                self.grid.lift(from, module);
                self.grid.place_on_dsp(module);
                self.book_change(from, old_size);
            }
            DspTransfer::FromDsp { module, to } => {
                let old_size = self.grid.sizes[to];
                self.grid.lift_from_dsp(module);
                self.grid.place(to, module);
                self.book_change(to, old_size);
            }
        }
    }
}

//! Places regions for the least bitstream bytes, weighted by how often each is rewritten. Each
//! search runs only if those before it have not met the lower bound.

use index_vec::IndexVec;

use super::grid::PlacementGrid;
use super::prices::Prices;
use super::problem::{CROWDED_REMEDY, Picks, PlacementProblem};
use super::request::{PlacementMethod, PlacementRequest};
use super::tidy::Tidier;
use super::{exact, packing};
use crate::budget::{Budget, Stop};
use crate::device::Rect;
use crate::error::{Error, Result, quoted};
use crate::ids::RegionId;
use crate::ilp::IlpLimits;
use crate::units::Bytes;

/// Steps of the first packing, which has no prices to guide it.
const GLANCE_STEPS: usize = 300;
const PRICING_ROUNDS: WorkAllowance = WorkAllowance {
    spot_visits: 200_000_000,
    least: 50,
    most: 2000,
};
const PACKING_STEPS: WorkAllowance = WorkAllowance {
    spot_visits: 1_500_000_000,
    least: 2000,
    most: 120_000,
};
/// CBC's nodes for bettering a floorplan, and for finding one at all.
const NODES_TO_IMPROVE: u32 = 60;
const NODES_TO_FIND: u32 = 1000;

/// A limit in work and not in time, so that results repeat.
struct WorkAllowance {
    spot_visits: usize,
    least: usize,
    most: usize,
}

impl WorkAllowance {
    /// How many passes over all the spots it allows.
    fn passes(&self, problem: &PlacementProblem) -> usize {
        (self.spot_visits / problem.spot_count()).clamp(self.least, self.most)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Placement {
    pub regions: IndexVec<RegionId, Rect>,
    /// Bytes of one load of each region, times its weight.
    pub weighted_bytes: Bytes,
    /// No floorplan of rectangles that `PlacementGrid` allows has fewer.
    pub lower_bound: Bytes,
    pub stop: Stop,
}

pub(crate) fn place(grid: &PlacementGrid<'_>, request: &PlacementRequest) -> Result<Placement> {
    let problem = PlacementProblem::new(grid, request)?;
    let mut search = PlacementSearch::glance(&problem);
    if request.method != PlacementMethod::Glance && search.is_open() {
        let prices = search.find_bound();
        search.pack_by(&prices);
        if request.method == PlacementMethod::Ilp && search.is_open() {
            search.solve_exactly(&prices, &request.budget)?;
        }
    }
    let mut picks = match search.best {
        Ok(picks) => picks,
        Err(homeless) => return Err(search.no_room(request, homeless)),
    };
    let tidier = Tidier {
        grid,
        problem: &problem,
        pulls: &request.pulls,
    };
    tidier.tidy(&mut picks);

    let cost = problem.cost(&picks);
    let rect_of = |region| grid.on_die(problem.picked(&picks, region).rect);
    Ok(Placement {
        regions: problem.regions().map(rect_of).collect(),
        weighted_bytes: problem.weighted_bytes(cost),
        lower_bound: problem.weighted_bytes(search.bound),
        stop: if search.bound == cost {
            Stop::Proven
        } else {
            search.stop
        },
    })
}

struct PlacementSearch<'a> {
    problem: &'a PlacementProblem,
    /// The best floorplan so far, or else a region that found no room.
    best: Result<Picks, RegionId>,
    /// No floorplan costs less.
    bound: u64,
    stop: Stop,
}

impl<'a> PlacementSearch<'a> {
    fn glance(problem: &'a PlacementProblem) -> Self {
        let costs = problem.map_spots(|spot| spot.cost as f64);
        Self {
            problem,
            best: packing::pack(problem, &costs, GLANCE_STEPS, 0),
            bound: 0,
            stop: Stop::Effort,
        }
    }

    fn best_cost(&self) -> Option<u64> {
        let picks = self.best.as_ref().ok()?;
        Some(self.problem.cost(picks))
    }

    /// The bound is above what any floorplan could cost, so there is none.
    fn is_impossible(&self) -> bool {
        self.bound > self.problem.ceiling()
    }

    /// A better floorplan, or a first one, may exist.
    fn is_open(&self) -> bool {
        match self.best_cost() {
            Some(cost) => self.bound < cost,
            None => !self.is_impossible(),
        }
    }

    fn find_bound(&mut self) -> Prices {
        // Without a floorplan in hand, aim far enough above the ceiling to prove that none exists.
        let target = self.best_cost().unwrap_or(self.problem.ceiling() + 2);
        let rounds = PRICING_ROUNDS.passes(self.problem);
        let prices = Prices::find(self.problem, target as f64, rounds);
        self.bound = prices.whole_bound();
        prices
    }

    fn pack_by(&mut self, prices: &Prices) {
        if !self.is_open() {
            return;
        }
        let steps = PACKING_STEPS.passes(self.problem);
        if let Ok(picks) = packing::pack(self.problem, &prices.penalties, steps, self.bound)
            && self
                .best_cost()
                .is_none_or(|best| self.problem.cost(&picks) < best)
        {
            self.best = Ok(picks);
        }
    }

    fn solve_exactly(&mut self, prices: &Prices, budget: &Budget) -> Result<()> {
        let nodes = match self.best {
            Ok(_) => NODES_TO_IMPROVE,
            Err(_) => NODES_TO_FIND,
        };
        let limits = IlpLimits {
            budget: budget.clone(),
            nodes: Some(nodes),
            to_beat: self.best_cost(),
            plain: true,
        };
        let outcome = exact::solve(self.problem, prices, limits)?;
        if let Some(picks) = outcome.picks {
            self.best = Ok(picks);
        }
        self.bound = self.bound.max(outcome.bound);
        self.stop = outcome.stop;
        Ok(())
    }

    fn no_room(&self, request: &PlacementRequest, homeless: RegionId) -> Error {
        let verdict = if self.is_impossible() {
            "cannot all be placed"
        } else {
            "were not all placed, though a floorplan may exist"
        };
        let name = quoted(&request.regions[homeless].name);
        let wanted: u64 = request.regions.iter().map(|region| region.need.lut).sum();
        let open = self.problem.open.lut;
        let cause = format!(
            "the regions {verdict}: no room is left for {name} \
             (with slack they need {wanted} of the {open} LUTs open to regions)"
        );
        Error::unmet(cause).help(CROWDED_REMEDY)
    }
}

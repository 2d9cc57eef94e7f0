//! Runs the searches for rectangles in turn, each only if those before it have not met the bound.

use super::occupancy::PartialFloorplan;
use super::prices::Prices;
use super::problem::{Picks, PlacementProblem};
use super::tidy::Tidier;
use super::wiring::WireShortener;
use super::{exact, packing};
use crate::budget::{Budget, Stop};
use crate::error::Result;
use crate::floorplan::grid::{PlacementGrid, Reach};
use crate::floorplan::outcome::{Crowding, Found, Obstacle};
use crate::floorplan::request::{PlacementMethod, PlacementRequest};
use crate::floorplan::stack::Stack;
use crate::ids::RegionId;
use crate::ilp::{IlpLimits, Tactics};
use crate::model::plan::PlacementObjective;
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
const WIRING_STEPS: WorkAllowance = WorkAllowance {
    spot_visits: 300_000_000,
    least: 500,
    most: 20_000,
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
        (self.spot_visits / problem.spot_count().max(1)).clamp(self.least, self.most)
    }
}

/// Gives up once it is clear that no floorplan costs less than `to_beat`. The outer error is the
/// solver's.
pub(in crate::floorplan) fn place_rectangles(
    grid: &PlacementGrid<'_>,
    request: &PlacementRequest,
    reach: Reach,
    to_beat: Option<f64>,
) -> Result<Result<Found, Obstacle>> {
    let problem = match PlacementProblem::new(grid, request, reach) {
        Ok(problem) => problem,
        Err(obstacle) => return Ok(Err(obstacle)),
    };
    let is_for_wires = request.objective == PlacementObjective::WireLength;
    let is_hopeless =
        |bound| !is_for_wires && to_beat.is_some_and(|best| problem.value(bound) as f64 >= best);
    if is_hopeless(0) {
        return Ok(Err(Obstacle::NoBetter));
    }

    let mut search = PlacementSearch::glance(&problem);
    let is_a_start = |search: &PlacementSearch<'_>| is_for_wires && search.best.is_ok();
    if request.method != PlacementMethod::Glance && search.is_open() && !is_a_start(&search) {
        let prices = search.find_bound();
        if !search.is_impossible() && is_hopeless(search.bound) {
            return Ok(Err(Obstacle::NoBetter));
        }
        search.pack_by(&prices);
        if request.method == PlacementMethod::Ilp && search.is_open() && !is_a_start(&search) {
            search.solve_exactly(&prices, &request.budget)?;
        }
    }
    Ok(search.finish(grid, request))
}

struct PlacementSearch<'a> {
    problem: &'a PlacementProblem,
    /// The best floorplan so far, or else the last attempt at one.
    best: Result<Picks, PartialFloorplan<'a>>,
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
        let packed = packing::pack(self.problem, &prices.penalties, steps, self.bound);
        let is_cheaper = |best| {
            packed
                .as_ref()
                .is_ok_and(|picks| self.problem.cost(picks) < best)
        };
        if self.best_cost().is_none_or(is_cheaper) {
            self.best = packed;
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
            tactics: Tactics::Plain,
        };
        let outcome = exact::solve(self.problem, prices, limits)?;
        if let Some(picks) = outcome.picks {
            self.best = Ok(picks);
        }
        self.bound = self.bound.max(outcome.bound);
        self.stop = outcome.stop;
        Ok(())
    }

    fn finish(
        self,
        grid: &PlacementGrid<'_>,
        request: &PlacementRequest,
    ) -> Result<Found, Obstacle> {
        let problem = self.problem;
        let mut picks = match self.best {
            Ok(picks) => picks,
            Err(ref attempt) => return Err(Obstacle::Crowded(self.crowding(attempt))),
        };
        let mut bound = problem.value(self.bound);
        let least_bytes = match request.objective {
            PlacementObjective::Bytes => Bytes(bound),
            _ => least_bytes(problem, request),
        };
        if request.objective == PlacementObjective::WireLength {
            let mut shortener = WireShortener::new(grid, problem, &request.bundles);
            picks = shortener.shorten(picks, WIRING_STEPS.passes(problem));
            bound = shortener.bound().round() as u64;
        }
        let tidier = Tidier {
            grid,
            problem,
            request,
        };
        tidier.tidy(&mut picks);
        let stack_of = |region| Stack::of_rect(problem.picked(&picks, region).rect);
        Ok(Found {
            stacks: problem.regions().map(stack_of).collect(),
            bound,
            least_bytes,
            stop: self.stop,
        })
    }

    fn crowding(&self, attempt: &PartialFloorplan<'_>) -> Crowding {
        let stack_of = |region| match attempt.spot_of(region) {
            Some(spot) => Stack::of_rect(spot.rect),
            None => Stack::empty(),
        };
        Crowding {
            homeless: attempt.waiting().next().expect("it is not complete"),
            stacks: self.problem.regions().map(stack_of).collect(),
            stop: if self.is_impossible() {
                Stop::Proven
            } else {
                self.stop
            },
        }
    }
}

/// With every region on its spot of the smallest bitstream, which is its first.
fn least_bytes(problem: &PlacementProblem, request: &PlacementRequest) -> Bytes {
    let least =
        |region: RegionId| problem.spots[region].raw[0].load * request.regions[region].weight;
    problem.regions().map(least).sum()
}

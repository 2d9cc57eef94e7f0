//! Cooling schedules and restarts for the two annealers.

use std::sync::LazyLock;
use std::time::Instant;

use rand::Rng;

use super::anneal::{Anneal, Goal};
use super::baseline;
use super::grid::Grid;
use super::resplit::Resplit;
use super::{Objective, Problem};
use crate::budget::{Budget, Random, Stop, seeded};

/// A random walk over mappings, which prefers cheap ones the more the colder it is.
pub(super) trait Walker<'a> {
    fn step(&mut self, temperature: f32, random: &mut Random);
    /// Called throughout the second half of a cooling.
    fn halfway(&mut self) {}
    fn cost(&self) -> u64;
    fn grid(&self) -> &Grid<'a>;
}

/// Uniform below `limit`, without a division.
pub(super) fn below(limit: usize, random: &mut Random) -> usize {
    (((random.next_u64() >> 32) * limit as u64) >> 32) as usize
}

/// Exponential with mean 1, from a table of quantiles: a logarithm would cost as much as a move.
pub(super) fn exponential(random: &mut Random) -> f32 {
    static QUANTILES: LazyLock<[f32; 1024]> =
        LazyLock::new(|| std::array::from_fn(|i| -((i as f32 + 0.5) / 1024.0).ln()));
    QUANTILES[below(1024, random)]
}

pub(super) struct Search<'a> {
    problem: &'a Problem,
    budget: &'a Budget,
    random: Random,
    /// The search ends when it reaches this.
    pub bound: u64,
    pub best: Grid<'a>,
    /// `u64::MAX` while `best` has too many regions.
    pub best_cost: u64,
    pub stop: Stop,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, bound: u64, seed: u64, budget: &'a Budget) -> Self {
        let mut best = baseline::greedy(problem);
        let stop = baseline::climb(&mut best, budget);
        Self {
            problem,
            budget,
            random: seeded(seed),
            bound,
            best,
            best_cost: u64::MAX,
            stop,
        }
    }

    /// `effort` 1 is about 25 ms on 30 regions and 20 modes. Few modules settle soon, so they get
    /// several short coolings in place of a long one.
    pub fn run(&mut self, effort: f64) {
        let cells = ((self.best.used_rows() + 1) * self.best.modes) as f64;
        let steps = effort * (260.0 * cells).min(4e8 / self.best.modes as f64);
        let settled = 2.0 * (self.problem.modules.len() as f64).powi(2) * effort.sqrt();
        let coolings = (steps / settled.max(500.0)).round().max(1.0);
        for _ in 0..coolings as usize {
            if self.best_cost == u64::MAX || !self.is_over() {
                self.cool((steps / coolings) as u64);
            }
        }
    }

    fn cool(&mut self, steps: u64) {
        let mut start = self.best.clone();
        let used = start.used_rows();
        let limit = self
            .problem
            .max_regions
            .unwrap_or(usize::MAX)
            .min(self.problem.modules.len());
        if used > limit {
            start.resize(used);
            let (packed, excess) = self.walk(
                Anneal::new(start, Goal::RowsBelow(limit)),
                steps,
                (0.6, 0.15),
                0,
            );
            if excess > 0 {
                return;
            }
            start = packed;
        }
        let largest = self
            .problem
            .modules
            .iter()
            .map(|module| module.area)
            .max()
            .unwrap_or(0) as f32;
        let (grid, cost) = match self.problem.objective {
            Objective::Area => {
                start.resize(limit.min(used + 1 + used / 100));
                let spacing = largest / (used as f32).max(4.0);
                // Many regions get fewer steps each, and must start colder to finish.
                let hot = 0.7 * (30.0 / used as f32).min(1.0).powf(0.3);
                let mut walker = Resplit::new(start);
                if self.best_cost != u64::MAX && below(4, &mut self.random) > 0 {
                    walker.loan = below((largest * 0.8) as usize, &mut self.random) as u32;
                }
                self.walk(walker, steps, (hot * spacing, 0.05 * spacing), self.bound)
            }
            Objective::Traffic => {
                start.resize(limit);
                self.walk(
                    Anneal::new(start, Goal::Traffic),
                    steps,
                    (largest / 4.0, largest / 200.0),
                    self.bound,
                )
            }
        };
        if cost <= self.best_cost {
            (self.best, self.best_cost) = (grid, cost);
        }
    }

    pub fn is_over(&self) -> bool {
        self.best_cost <= self.bound || self.stop > Stop::Effort
    }

    fn walk(
        &mut self,
        mut walker: impl Walker<'a>,
        steps: u64,
        (hot, cold): (f32, f32),
        goal: u64,
    ) -> (Grid<'a>, u64) {
        const BATCH: u64 = 256;
        let mut best = (walker.grid().clone(), walker.cost());
        // Copying a large grid at every record would cost more than the search.
        let pause = (best.0.rows() as u64 / 32).pow(2);
        let (started, allowed) = (Instant::now(), self.budget.remaining());
        let (mut done, mut copied) = (0, 0);
        while done < steps && best.1 > goal && best.0.rows() > 0 {
            let mut progress = done as f64 / steps as f64;
            // Too slow to finish: follow the clock instead, so as to end cold.
            let clock = allowed.map_or(0.0, |allowed| {
                started.elapsed().as_secs_f64() / allowed.as_secs_f64()
            });
            if clock > progress + 0.1 || (clock > progress && self.stop == Stop::TimeLimit) {
                (progress, self.stop) = (clock, self.stop.max(Stop::TimeLimit));
            }
            if let Some(stop) = self.budget.spent() {
                self.stop = stop;
                break;
            }
            if progress > 0.5 {
                walker.halfway();
            }
            let temperature = hot * (cold / hot).powf(progress as f32);
            for step in done..done + BATCH {
                walker.step(temperature, &mut self.random);
                if walker.cost() < best.1 && (step >= copied + pause || walker.cost() <= goal) {
                    (best, copied) = ((walker.grid().clone(), walker.cost()), step);
                }
            }
            done += BATCH;
        }
        if walker.cost() < best.1 {
            (walker.grid().clone(), walker.cost())
        } else {
            best
        }
    }
}

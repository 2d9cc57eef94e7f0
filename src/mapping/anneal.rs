//! Plain annealing, for what re-splitting cannot price: traffic, and too many regions.

use rand::RngExt;

use super::grid::Grid;
use super::search::{Walker, below, exponential};
use crate::budget::Random;

#[derive(Clone, Copy)]
pub(super) enum Goal {
    Traffic,
    /// Empty every row from this one on.
    RowsBelow(usize),
}

pub(super) struct Anneal<'a> {
    grid: Grid<'a>,
    goal: Goal,
    intervals: bool,
    uses_dsp: bool,
    row_costs: Vec<u64>,
    cost: u64,
    labels: Vec<u32>,
}

impl<'a> Anneal<'a> {
    pub fn new(grid: Grid<'a>, goal: Goal) -> Self {
        let (intervals, uses_dsp) = (grid.problem.is_interval(), grid.problem.uses_dsp());
        let labels = vec![0; grid.modes];
        let mut walker = Self {
            grid,
            goal,
            intervals,
            uses_dsp,
            row_costs: Vec::new(),
            cost: 0,
            labels,
        };
        walker.row_costs = (0..walker.grid.rows())
            .map(|row| walker.row_cost(row))
            .collect();
        walker.cost = walker.row_costs.iter().sum();
        walker
    }

    fn row_cost(&self, row: usize) -> u64 {
        let cells = self.grid.row(row);
        let modules = cells.iter().filter_map(|cell| cell.module());
        match self.goal {
            Goal::RowsBelow(limit) if row < limit => 0,
            Goal::RowsBelow(_) => modules.count() as u64,
            Goal::Traffic => {
                let mut held = if self.grid.problem.cyclic {
                    modules.clone().next_back()
                } else {
                    cells[0].module()
                };
                modules
                    .filter(|&module| held.replace(module) != Some(module))
                    .count() as u64
                    * u64::from(self.grid.sizes[row])
            }
        }
    }

    /// Books the new costs of `rows` if the rise is within `slack`.
    fn accept(&mut self, rows: &[usize], slack: u64) -> bool {
        let mut costs = [0; 2];
        rows.iter()
            .zip(&mut costs)
            .for_each(|(&row, cost)| *cost = self.row_cost(row));
        let cost = self.cost + costs[0] + costs[1]
            - rows.iter().map(|&row| self.row_costs[row]).sum::<u64>();
        let accepted = cost <= self.cost + slack;
        if accepted {
            self.cost = cost;
            rows.iter()
                .zip(costs)
                .for_each(|(&row, cost)| self.row_costs[row] = cost);
        }
        accepted
    }

    fn exchange_pieces(&mut self, slack: u64, random: &mut Random) {
        let a = below(self.grid.rows(), random);
        let b = (a + 1 + below(self.grid.rows() - 1, random)) % self.grid.rows();
        self.grid.pieces(a, b, self.intervals, &mut self.labels);
        let from = self.labels[below(self.grid.modes, random)];
        let to = if random.random_bool(0.7) {
            from
        } else {
            self.labels[below(self.grid.modes, random)]
        };
        let chosen = from.min(to)..=from.max(to);
        let flip = |walker: &mut Self| {
            walker
                .grid
                .exchange(a, b, |mode| chosen.contains(&walker.labels[mode]));
            walker.grid.measure(a);
            walker.grid.measure(b);
        };
        flip(self);
        if !self.accept(&[a, b], slack) {
            flip(self);
        }
    }

    /// Moves a module off the DSP blocks into a row, sends those in its way the other way, or both.
    fn trade_with_dsp(&mut self, slack: u64, random: &mut Random) {
        let row = below(self.grid.rows(), random);
        let incoming = self
            .grid
            .on_dsp
            .get(below(self.grid.on_dsp.len() * 3 / 2 + 1, random))
            .copied();
        let cells = self.grid.row(row);
        let mut outgoing: Vec<usize> = match incoming {
            Some(module) => self.grid.problem.modules[module]
                .mode_indices()
                .filter_map(|mode| cells[mode].module())
                .collect(),
            None => cells[below(cells.len(), random)]
                .module()
                .into_iter()
                .collect(),
        };
        outgoing.sort_unstable();
        outgoing.dedup();
        incoming.inspect(|&module| self.grid.lift_from_dsp(module));
        let mut sent = 0;
        while let Some(&module) = outgoing
            .get(sent)
            .filter(|&&module| self.grid.dsp_has_room(module))
        {
            self.grid.lift(row, module);
            self.grid.place_on_dsp(module);
            sent += 1;
        }
        if sent == outgoing.len() {
            incoming.inspect(|&module| self.grid.place(row, module));
            if self.accept(&[row], slack) {
                return;
            }
            incoming.inspect(|&module| self.grid.lift(row, module));
        }
        for &module in &outgoing[..sent] {
            self.grid.lift_from_dsp(module);
            self.grid.place(row, module);
        }
        incoming.inspect(|&module| self.grid.place_on_dsp(module));
    }
}

impl<'a> Walker<'a> for Anneal<'a> {
    fn step(&mut self, temperature: f32, random: &mut Random) {
        let slack = (temperature * exponential(random)) as u64;
        if self.uses_dsp && random.random_bool(0.3) {
            self.trade_with_dsp(slack, random);
        } else if self.grid.rows() > 1 {
            self.exchange_pieces(slack, random);
        }
    }

    fn cost(&self) -> u64 {
        self.cost
    }

    fn grid(&self) -> &Grid<'a> {
        &self.grid
    }
}

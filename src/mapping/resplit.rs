//! The search for least area. Two regions of nearby size are cut into pieces that they can exchange.
//! The smaller region need be no larger than the largest of the pieces' minima, plus a random slack
//! that cools; pieces above that cap go to the larger region, and the rest fall at random.

use rand::{Rng, RngExt};

use super::grid::Grid;
use super::search::{Walker, below, exponential};
use crate::budget::Random;

pub(super) struct Resplit<'a> {
    grid: Grid<'a>,
    intervals: bool,
    uses_dsp: bool,
    area: u64,
    /// The smallest row may grow to this size for nothing. Where modules are long, the best mapping often
    /// has one region more than any mode needs, and no slack is large enough to open it.
    pub loan: u32,
    /// Rows, largest first, and each row's place in that list.
    by_size: Vec<usize>,
    rank: Vec<usize>,
    labels: Vec<u32>,
    /// Each piece's largest area in the two rows.
    peaks: Vec<[u32; 2]>,
    swapped: Vec<bool>,
    moves: Vec<Move>,
}

/// A module on its way between a row and the DSP blocks.
#[derive(Clone, Copy)]
struct Move {
    module: usize,
    row: usize,
    to_dsp: bool,
}

impl<'a> Resplit<'a> {
    pub fn new(grid: Grid<'a>) -> Self {
        let mut by_size: Vec<usize> = (0..grid.rows()).collect();
        by_size.sort_by_key(|&row| std::cmp::Reverse(grid.sizes[row]));
        let mut rank = vec![0; grid.rows()];
        by_size
            .iter()
            .enumerate()
            .for_each(|(position, &row)| rank[row] = position);
        Self {
            intervals: grid.problem.is_interval(),
            uses_dsp: grid.problem.uses_dsp(),
            area: grid.area(),
            loan: 0,
            by_size,
            rank,
            labels: vec![0; grid.modes],
            peaks: vec![[0; 2]; grid.modes],
            swapped: vec![false; grid.modes],
            moves: Vec::new(),
            grid,
        }
    }

    /// A row, and one of the next few above or below it that is cut at one of the same boundaries.
    /// Where modules are long, most neighbours share no cut and have nothing to exchange.
    fn choose_pair(&self, random: &mut Random) -> Option<(usize, usize)> {
        let at = below(self.grid.rows(), random);
        let (row, boundaries) = (self.by_size[at], self.grid.modes - 1);
        let (cells, start) = (self.grid.row(row), below(boundaries, random));
        let cut = (start..boundaries)
            .chain(0..start)
            .find(|&mode| !cells[mode].continues())?;
        let shares_cut = |other: &&usize| !self.grid.row(**other)[cut].continues();
        let coins = random.next_u32();
        let skipped = below(if coins & 30 == 0 { 10 } else { 2 }, random);
        match coins & 1 {
            0 => Some((
                row,
                *self.by_size[at + 1..]
                    .iter()
                    .filter(shares_cut)
                    .take(skipped + 1)
                    .last()?,
            )),
            _ => Some((
                *self.by_size[..at]
                    .iter()
                    .rev()
                    .filter(shares_cut)
                    .take(skipped + 1)
                    .last()?,
                row,
            )),
        }
    }

    fn resplit(&mut self, temperature: f32, random: &mut Random) {
        let Some((large, small)) = self.choose_pair(random) else {
            return;
        };
        let count = self.find_peaks(large, small);
        let peaks = &self.peaks[..count];
        let needed = peaks
            .iter()
            .map(|peak| peak[0].min(peak[1]))
            .max()
            .unwrap_or(0);
        let cap = needed.saturating_add((temperature * exponential(random)) as u32);
        let cap = if self.rank[small] + 1 == self.grid.rows() {
            cap.max(self.loan)
        } else {
            cap
        };
        let (mut coins, mut small_size) = (0, 0);
        for (piece, (&[a, b], swapped)) in peaks.iter().zip(&mut self.swapped).enumerate() {
            coins = if piece % 64 == 0 {
                random.next_u64()
            } else {
                coins >> 1
            };
            *swapped = (b > cap) | ((a <= cap) & (coins & 1 == 1));
            small_size = small_size.max(std::hint::select_unpredictable(*swapped, a, b));
        }
        let large_size = peaks
            .iter()
            .zip(&self.swapped)
            .map(|(peak, &swapped)| peak[usize::from(swapped)])
            .max();
        self.grid.exchange(large, small, |mode| {
            self.swapped[self.labels[mode] as usize]
        });
        for (row, size) in [(large, large_size.unwrap_or(0)), (small, small_size)] {
            self.area = self.area + u64::from(size) - u64::from(self.grid.sizes[row]);
            self.grid.sizes[row] = size;
            self.rerank(row);
        }
    }

    /// Returns how many entries of `peaks` it filled.
    fn find_peaks(&mut self, large: usize, small: usize) -> usize {
        let cells = self.grid.row(large).iter().zip(self.grid.row(small));
        if self.intervals {
            // The hot loop of the search: cutting and measuring in one pass without a branch.
            let (mut piece, mut peak) = (0, [0; 2]);
            for ((a, b), label) in cells.zip(&mut self.labels) {
                peak = [peak[0].max(a.area), peak[1].max(b.area)];
                self.peaks[piece] = peak;
                *label = piece as u32;
                let joined = a.continues() | b.continues();
                piece += usize::from(!joined);
                peak = peak.map(|area| area & u32::from(joined).wrapping_neg());
            }
            return piece;
        }
        self.grid.pieces(large, small, false, &mut self.labels);
        self.peaks.fill([0; 2]);
        for ((a, b), &label) in cells.zip(&self.labels) {
            let peak = &mut self.peaks[label as usize];
            *peak = [peak[0].max(a.area), peak[1].max(b.area)];
        }
        self.peaks.len()
    }

    fn rerank(&mut self, row: usize) {
        let (sizes, mut at) = (&self.grid.sizes, self.rank[row]);
        loop {
            let next = if at > 0 && sizes[self.by_size[at - 1]] < sizes[row] {
                at - 1
            } else if self
                .by_size
                .get(at + 1)
                .is_some_and(|&next| sizes[next] > sizes[row])
            {
                at + 1
            } else {
                break;
            };
            self.by_size.swap(at, next);
            self.rank[self.by_size[at]] = at;
            at = next;
        }
        self.rank[row] = at;
    }

    /// Sends a row's largest modules, or one at random, to the DSP blocks. Modules in their way go
    /// back to the rows that grow least.
    fn trade_with_dsp(&mut self, temperature: f32, random: &mut Random) {
        let row = below(self.grid.rows(), random);
        let (size, before) = (self.grid.sizes[row], self.area);
        let allowance = before + (temperature * exponential(random)) as u64;
        self.moves.clear();
        let done = if random.random_bool(0.3) {
            let mut done = size > 0;
            while done && self.grid.sizes[row] == size {
                let largest = self
                    .grid
                    .row(row)
                    .iter()
                    .find(|cell| cell.area == size)
                    .and_then(|cell| cell.module());
                done = self.moves.len() < 8
                    && largest
                        .is_some_and(|module| self.send_to_dsp(module, row, allowance, random));
            }
            done
        } else {
            let module = self.grid.row(row)[below(self.grid.modes, random)].module();
            module.is_some_and(|module| self.send_to_dsp(module, row, allowance, random))
        };
        if !done || self.area > allowance {
            while let Some(step) = self.moves.pop() {
                self.apply(Move {
                    to_dsp: !step.to_dsp,
                    ..step
                });
            }
        }
    }

    fn send_to_dsp(
        &mut self,
        module: usize,
        row: usize,
        allowance: u64,
        random: &mut Random,
    ) -> bool {
        let modules = &self.grid.problem.modules;
        if self.grid.problem.dsp_need(module).is_none() {
            return false;
        }
        self.record(Move {
            module,
            row,
            to_dsp: true,
        });
        for &mode in &modules[module].modes {
            while self.grid.dsp_left[mode.index()] < 0 {
                let (head, tail) = self
                    .grid
                    .on_dsp
                    .split_at(below(self.grid.on_dsp.len(), random));
                let in_the_way =
                    |other: &usize| *other != module && modules[*other].modes.contains(&mode);
                let Some(evicted) = tail.iter().chain(head).copied().find(in_the_way) else {
                    return false;
                };
                let Some(row) = self.best_row(evicted) else {
                    return false;
                };
                self.record(Move {
                    module: evicted,
                    row,
                    to_dsp: false,
                });
                if self.area > allowance + u64::from(modules[module].area) {
                    return false;
                }
            }
        }
        true
    }

    /// The smallest free row that holds the module, or else the largest free one.
    fn best_row(&self, module: usize) -> Option<usize> {
        let area = self.grid.problem.modules[module].area;
        let (roomy, tight) = self.by_size.split_at(
            self.by_size
                .partition_point(|&row| self.grid.sizes[row] >= area),
        );
        roomy
            .iter()
            .rev()
            .chain(tight)
            .copied()
            .find(|&row| self.grid.is_free(row, module))
    }

    fn record(&mut self, step: Move) {
        self.moves.push(step);
        self.apply(step);
    }

    fn apply(
        &mut self,
        Move {
            module,
            row,
            to_dsp,
        }: Move,
    ) {
        let before = self.grid.sizes[row];
        if to_dsp {
            self.grid.lift(row, module);
            self.grid.place_on_dsp(module);
        } else {
            self.grid.lift_from_dsp(module);
            self.grid.place(row, module);
        }
        self.area = self.area + u64::from(self.grid.sizes[row]) - u64::from(before);
        self.rerank(row);
    }
}

impl<'a> Walker<'a> for Resplit<'a> {
    fn step(&mut self, temperature: f32, random: &mut Random) {
        if self.uses_dsp && below(10, random) < 3 {
            self.trade_with_dsp(temperature, random);
        } else if self.grid.rows() > 1 {
            self.resplit(temperature, random);
        }
    }

    fn halfway(&mut self) {
        self.loan = 0;
    }

    fn cost(&self) -> u64 {
        self.area
    }

    fn grid(&self) -> &Grid<'a> {
        &self.grid
    }
}

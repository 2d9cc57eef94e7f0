//! The heuristics of Gholamipour et al. (2011), section 5.1.2: the baselines of every study.

use std::cmp::Reverse;

use super::Problem;
use super::grid::Grid;
use crate::budget::{Budget, Stop};

/// A knapsack for the DSP blocks, then left-edge placement into the largest free region.
pub(super) fn greedy(problem: &Problem) -> Grid<'_> {
    let mut grid = Grid::new(problem);
    let mut waiting = fill_dsp_blocks(&mut grid);
    waiting.sort_by_key(|&module| {
        (
            problem.modules[module].first(),
            Reverse(problem.modules[module].area),
            module,
        )
    });
    let mut by_size: Vec<usize> = Vec::new();
    for module in waiting {
        let mut rank = by_size
            .iter()
            .position(|&row| grid.is_free(row, module))
            .unwrap_or_else(|| {
                by_size.push(grid.add_row());
                by_size.len() - 1
            });
        grid.place(by_size[rank], module);
        while rank > 0 && grid.sizes[by_size[rank]] > grid.sizes[by_size[rank - 1]] {
            by_size.swap(rank, rank - 1);
            rank -= 1;
        }
    }
    grid
}

/// The multi-dimensional knapsack, greedily: most area for the blocks taken over all modes.
/// Returns the modules left over.
fn fill_dsp_blocks(grid: &mut Grid<'_>) -> Vec<usize> {
    let modules = &grid.problem.modules;
    let efficiency = |index: usize| {
        let module = &modules[index];
        module.dsp.map_or(0.0, |need| {
            f64::from(module.area) / (f64::from(need) * module.modes.len() as f64)
        })
    };
    let mut order: Vec<usize> = (0..modules.len()).collect();
    order.sort_by(|&a, &b| efficiency(b).total_cmp(&efficiency(a)));
    order.retain(|&module| {
        let fits = grid.dsp_has_room(module);
        if fits {
            grid.place_on_dsp(module);
        }
        !fits
    });
    order
}

/// From the left, exchanges the tails of the two rows that gain most, until no exchange gains.
pub(super) fn climb(grid: &mut Grid<'_>, budget: &Budget) -> Stop {
    loop {
        let before = grid.area();
        for boundary in 1..grid.modes {
            if let Some(stop) = climb_at(grid, boundary, budget) {
                return stop;
            }
        }
        if grid.area() == before {
            return Stop::Effort;
        }
    }
}

fn climb_at(grid: &mut Grid<'_>, boundary: usize, budget: &Budget) -> Option<Stop> {
    struct Cut {
        row: usize,
        head: i64,
        tail: i64,
    }
    let cut = |row: usize| {
        let (head, tail) = grid.row(row).split_at(boundary);
        let crossed = head
            .iter()
            .filter_map(|cell| cell.module())
            .any(|index| grid.problem.modules[index].last() >= boundary);
        let [head, tail] = [head, tail].map(|cells| {
            cells
                .iter()
                .map(|cell| i64::from(cell.area))
                .max()
                .unwrap_or(0)
        });
        (!crossed).then_some(Cut { row, head, tail })
    };
    let mut cuts: Vec<Cut> = (0..grid.rows()).filter_map(cut).collect();
    while budget.spent().is_none() {
        let mut best = (0, 0, 0);
        for (i, a) in cuts.iter().enumerate() {
            for (j, b) in cuts[..i].iter().enumerate() {
                let gain = a.head.max(a.tail) + b.head.max(b.tail)
                    - a.head.max(b.tail)
                    - b.head.max(a.tail);
                if gain > best.0 {
                    best = (gain, i, j);
                }
            }
        }
        let (1.., i, j) = best else { return None };
        grid.exchange(cuts[i].row, cuts[j].row, |mode| mode >= boundary);
        (cuts[i].tail, cuts[j].tail) = (cuts[j].tail, cuts[i].tail);
        grid.measure(cuts[i].row);
        grid.measure(cuts[j].row);
    }
    budget.spent()
}

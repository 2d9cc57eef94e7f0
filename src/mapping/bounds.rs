//! Lower bounds that need no solver.

use std::cmp::Reverse;

use super::{Objective, Problem};

pub(crate) fn lower_bound(problem: &Problem) -> u64 {
    match problem.objective {
        Objective::Area => sorted_bound(&least_sizes(problem)).max(busiest_mode(problem)),
        Objective::Traffic => least_traffic(problem),
    }
}

pub(super) fn sorted_bound(sizes: &[u32]) -> u64 {
    sizes.iter().map(|&size| u64::from(size)).sum()
}

/// The k-th largest region is at least the k-th entry, and there are at least this many regions.
/// Without DSP blocks this is Gholamipour's Theorem 1. With them, each mode may discard, for each
/// size anew, as many modules of that size or more as its budget could hold.
pub(super) fn least_sizes(problem: &Problem) -> Vec<u32> {
    let mut sizes: Vec<u32> = Vec::new();
    for (mut live, &budget) in problem.live().into_iter().zip(&problem.dsp_budget) {
        live.sort_by_key(|&module| Reverse(problem.modules[module].area));
        let mut discarded = std::collections::BinaryHeap::new();
        let (mut blocks, mut rank) = (0, 0);
        for module in live {
            if let Some(need) = problem.dsp_need(module) {
                discarded.push(u64::from(need));
                blocks += u64::from(need);
                if blocks <= u64::from(budget) {
                    continue;
                }
                blocks -= discarded.pop().unwrap_or(0);
            }
            sizes.resize(sizes.len().max(rank + 1), 0);
            sizes[rank] = sizes[rank].max(problem.modules[module].area);
            rank += 1;
        }
    }
    sizes
}

/// The area of `modules`, which share a mode, less what a fractional knapsack could move to DSP blocks.
fn area_left(problem: &Problem, modules: &[usize], budget: u32) -> u64 {
    let area = |module: usize| u64::from(problem.modules[module].area);
    let mut movable: Vec<(u64, u64)> = modules
        .iter()
        .filter_map(|&module| Some((area(module), u64::from(problem.dsp_need(module)?))))
        .collect();
    movable.sort_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
    let mut left: u64 = modules.iter().map(|&module| area(module)).sum();
    let mut blocks = u64::from(budget);
    for (area, need) in movable {
        let taken = need.min(blocks);
        left -= area * taken / need;
        blocks -= taken;
    }
    left
}

fn busiest_mode(problem: &Problem) -> u64 {
    let each = problem.live().into_iter().zip(&problem.dsp_budget);
    each.map(|(live, &budget)| area_left(problem, &live, budget))
        .max()
        .unwrap_or(0)
}

/// A module is loaded at least once, into a region at least its own size, unless it is there from
/// the start or, round a cycle, has a region to itself.
fn least_traffic(problem: &Problem) -> u64 {
    let mut starting = vec![Vec::new(); problem.mode_count()];
    for (index, module) in problem.modules.iter().enumerate() {
        starting[module.first()].push(index);
    }
    let paid = starting
        .iter()
        .zip(&problem.dsp_budget)
        .skip(usize::from(!problem.cyclic));
    let total: u64 = paid
        .map(|(modules, &budget)| area_left(problem, modules, budget))
        .sum();
    if !problem.cyclic {
        return total;
    }
    let mut areas: Vec<u32> = problem.modules.iter().map(|module| module.area).collect();
    areas.sort_by_key(|&area| Reverse(area));
    areas.truncate(problem.max_regions.unwrap_or(usize::MAX));
    total.saturating_sub(sorted_bound(&areas))
}

//! The order of modes that changes least area: exact for a few modes, by Or-opt for many.

use super::Product;
use crate::adders::weight;
use crate::ids::ModeId;

const EXACT_UP_TO: usize = 13;

/// What `to` must load after `from`. A new coefficient on the same samples is the cheaper to fuse.
fn change(from: &[Product], to: &[Product]) -> u64 {
    let cost = |product: &Product| {
        let before = from
            .binary_search_by_key(&product.tap, |other| other.tap)
            .ok()
            .map(|at| from[at]);
        let factor = match before {
            Some(before) if before == *product => 0,
            Some(before) if before.mirror == product.mirror => 3,
            _ => 4,
        };
        factor * u64::from(1 + weight(product.coefficient))
    };
    to.iter().map(cost).sum()
}

pub(crate) fn best_order(filters: &[Vec<Product>], cycle: bool) -> Vec<ModeId> {
    let costs: Vec<Vec<u64>> = filters
        .iter()
        .map(|from| filters.iter().map(|to| change(from, to)).collect())
        .collect();
    let tour = if filters.len() <= EXACT_UP_TO {
        held_karp(&costs, cycle)
    } else {
        or_opt(&costs, cycle)
    };
    let given: Vec<usize> = (0..filters.len()).collect();
    let best = if length(&costs, &tour, cycle) < length(&costs, &given, cycle) {
        tour
    } else {
        given
    };
    best.into_iter().map(ModeId::new).collect()
}

fn length(costs: &[Vec<u64>], tour: &[usize], cycle: bool) -> u64 {
    let back = if cycle {
        costs[tour[tour.len() - 1]][tour[0]]
    } else {
        0
    };
    back + tour
        .windows(2)
        .map(|pair| costs[pair[0]][pair[1]])
        .sum::<u64>()
}

fn held_karp(costs: &[Vec<u64>], cycle: bool) -> Vec<usize> {
    const UNREACHED: u64 = u64::MAX / 2;
    let count = costs.len();
    // By set visited and last mode: the cost, and the mode before.
    let mut best = vec![vec![(UNREACHED, 0); count]; 1 << count];
    (0..if cycle { 1 } else { count }).for_each(|start| best[1 << start][start].0 = 0);
    for set in 1..1_usize << count {
        for (last, next) in (0..count)
            .flat_map(|last| (0..count).map(move |next| (last, next)))
            .filter(|&(_, next)| set >> next & 1 == 0)
        {
            let through = (best[set][last].0 + costs[last][next], last);
            best[set | 1 << next][next] = best[set | 1 << next][next].min(through);
        }
    }
    let mut set = (1 << count) - 1;
    let mut last = (0..count)
        .min_by_key(|&last| best[set][last].0 + if cycle { costs[last][0] } else { 0 })
        .unwrap_or(0);
    let mut tour = Vec::new();
    while set != 0 {
        tour.insert(0, last);
        (set, last) = (set ^ 1 << last, best[set][last].1);
    }
    tour
}

/// Nearest neighbour, then moves of up to three modes, either way round, while any shortens the tour.
fn or_opt(costs: &[Vec<u64>], cycle: bool) -> Vec<usize> {
    let mut tour = vec![0];
    while let Some(next) = (0..costs.len())
        .filter(|mode| !tour.contains(mode))
        .min_by_key(|&mode| costs[tour[tour.len() - 1]][mode])
    {
        tour.push(next);
    }
    let mut shortest = u64::MAX;
    while length(costs, &tour, cycle) < shortest {
        shortest = length(costs, &tour, cycle);
        for (size, start) in
            (1..=3).flat_map(|size| (0..=costs.len() - size).map(move |start| (size, start)))
        {
            let mut rest = tour.clone();
            let moved: Vec<usize> = rest.drain(start..start + size).collect();
            let reversed: Vec<usize> = moved.iter().rev().copied().collect();
            let trials = (0..=rest.len()).flat_map(|at| {
                [&moved, &reversed].map(|piece| [&rest[..at], piece, &rest[at..]].concat())
            });
            tour = std::iter::once(tour)
                .chain(trials)
                .min_by_key(|trial| length(costs, trial, cycle))
                .unwrap_or_default();
        }
    }
    tour
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    fn shortest(costs: &[Vec<u64>], tour: &mut Vec<usize>, cycle: bool) -> u64 {
        let left: Vec<usize> = (0..costs.len())
            .filter(|mode| !tour.contains(mode))
            .collect();
        let with = |mode| {
            tour.push(mode);
            (shortest(costs, tour, cycle), tour.pop()).0
        };
        left.into_iter()
            .map(with)
            .min()
            .unwrap_or_else(|| length(costs, tour, cycle))
    }

    #[test]
    fn the_exact_tour_equals_brute_force() {
        let mut random = crate::budget::seeded(1);
        for (count, cycle) in (1..=6).flat_map(|count| [(count, false), (count, true)]) {
            let costs: Vec<Vec<u64>> = (0..count)
                .map(|_| (0..count).map(|_| random.random_range(0..50)).collect())
                .collect();
            assert_eq!(
                length(&costs, &held_karp(&costs, cycle), cycle),
                shortest(&costs, &mut Vec::new(), cycle)
            );
        }
    }

    #[test]
    fn many_shuffled_modes_fall_back_into_line() {
        let filter = |step: i64| {
            super::super::products(
                &(0..20)
                    .map(|tap| (tap + 1) * 100 + i64::from(tap < step))
                    .collect::<Vec<_>>(),
                1,
            )
        };
        let steps: Vec<i64> = (0..20).map(|index| (index * 7 + 9) % 20).collect();
        let order = best_order(
            &steps.iter().map(|&step| filter(step)).collect::<Vec<_>>(),
            false,
        );
        assert!(
            order
                .windows(2)
                .all(|pair| steps[pair[0].index()].abs_diff(steps[pair[1].index()]) == 1),
            "{order:?}"
        );
    }
}

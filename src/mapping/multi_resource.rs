//! Mapping where a region's price depends on several resources at once: annealing, then branch and bound.

use rand::RngExt;

use crate::budget::{Stop, seeded};
use crate::ids::{ModeId, ModuleId, RegionId};

const STEPS_PER_MODULE: usize = 1500;
const MAX_NODES: usize = 200_000;

pub(crate) struct Item {
    pub modes: Vec<ModeId>,
    /// The user's choice.
    pub region: Option<RegionId>,
}

struct Packer<'a, F> {
    items: &'a [Item],
    price: F,
    /// Regions below this are the user's, and so are not interchangeable.
    named: usize,
    best: (u64, Vec<Vec<ModuleId>>),
    nodes: usize,
}

impl<F: Fn(RegionId, &[ModuleId]) -> u64> Packer<'_, F> {
    fn clashes(&self, a: ModuleId, b: ModuleId) -> bool {
        self.items[a.index()]
            .modes
            .iter()
            .any(|mode| self.items[b.index()].modes.contains(mode))
    }

    fn price(&self, region: usize, members: &[ModuleId]) -> u64 {
        if members.is_empty() {
            0
        } else {
            (self.price)(RegionId::new(region), members)
        }
    }

    /// Cheapest choice first, so the first leaf is best-fit greedy.
    fn branch(&mut self, regions: &mut Vec<Vec<ModuleId>>, cost: u64, waiting: &[ModuleId]) {
        let Some((&module, rest)) = waiting.split_first() else {
            return self.best = (cost, regions.clone());
        };
        let fresh = (self.named..regions.len()).find(|&region| regions[region].is_empty());
        let open = (0..regions.len()).filter(|&region| {
            region < self.named || !regions[region].is_empty() || Some(region) == fresh
        });
        let free = open.filter(|&region| {
            regions[region]
                .iter()
                .all(|&other| !self.clashes(module, other))
        });
        let rise = |region: usize| {
            self.price(region, &[&regions[region][..], &[module]].concat())
                .saturating_sub(self.price(region, &regions[region]))
        };
        let mut choices: Vec<(u64, usize)> = free.map(|region| (rise(region), region)).collect();
        choices.sort_unstable();
        for (rise, region) in choices {
            if cost + rise < self.best.0 && (self.nodes > 0 || self.best.0 == u64::MAX) {
                self.nodes = self.nodes.saturating_sub(1);
                regions[region].push(module);
                self.branch(regions, cost + rise, rest);
                regions[region].pop();
            }
        }
    }

    /// Moves a module to another region, and whatever it clashes with back, and so on (a Kempe chain).
    fn anneal(&mut self, free: &[ModuleId]) {
        let (mut cost, mut regions) = self.best.clone();
        let mut random = seeded(0);
        let typical = free
            .iter()
            .map(|&module| self.price(self.named, &[module]))
            .min()
            .unwrap_or(0)
            .min(1 << 18) as f64;
        let steps = STEPS_PER_MODULE * free.len().min(100);
        for step in 0..steps {
            let module = free[random.random_range(0..free.len())];
            let from = regions
                .iter()
                .position(|members| members.contains(&module))
                .unwrap_or(0);
            let used: Vec<usize> = (0..regions.len())
                .filter(|&region| region < self.named || !regions[region].is_empty())
                .collect();
            let to = used
                .get(random.random_range(0..=used.len()))
                .copied()
                .or_else(|| (self.named..regions.len()).find(|&region| regions[region].is_empty()))
                .unwrap_or(from);
            let mut chain = vec![module];
            while let Some(&next) = regions[from].iter().chain(&regions[to]).find(|&&other| {
                !chain.contains(&other) && chain.iter().any(|&linked| self.clashes(linked, other))
            }) {
                chain.push(next);
            }
            if from == to
                || chain
                    .iter()
                    .any(|module| self.items[module.index()].region.is_some())
            {
                continue;
            }
            let after = |own: usize, other: usize| {
                regions[own]
                    .iter()
                    .filter(|module| !chain.contains(module))
                    .chain(
                        regions[other]
                            .iter()
                            .filter(|module| chain.contains(module)),
                    )
                    .copied()
                    .collect::<Vec<_>>()
            };
            let (left, joined) = (after(from, to), after(to, from));
            let new = cost + self.price(from, &left) + self.price(to, &joined)
                - self.price(from, &regions[from])
                - self.price(to, &regions[to]);
            if new as f64
                <= cost as f64
                    - typical
                        * 0.3
                        * (1.0 - step as f64 / steps as f64)
                        * random.random::<f64>().ln()
            {
                (regions[from], regions[to], cost) = (left, joined, new);
                if cost < self.best.0 {
                    self.best = (cost, regions.clone());
                }
            }
        }
    }
}

/// Each region's modules: first the `named` regions, then new ones. `price` must not fall as a region
/// gains modules, and the user's own choices must not clash.
pub(crate) fn pack(
    items: &[Item],
    named: usize,
    price: impl Fn(RegionId, &[ModuleId]) -> u64,
) -> (Vec<Vec<ModuleId>>, Stop) {
    let (mut regions, mut free) = (vec![Vec::new(); named + items.len()], Vec::new());
    for (index, item) in items.iter().enumerate() {
        item.region
            .map_or(&mut free, |region| &mut regions[region.index()])
            .push(ModuleId::new(index));
    }
    let mut packer = Packer {
        items,
        price,
        named,
        best: (u64::MAX, Vec::new()),
        nodes: 0,
    };
    free.sort_by_key(|&module| std::cmp::Reverse(packer.price(named, &[module])));
    let pinned = (0..named)
        .map(|region| packer.price(region, &regions[region]))
        .sum();
    packer.branch(&mut regions, pinned, &free);
    packer.anneal(&free);
    packer.nodes = MAX_NODES / (1 + items.len() / 8);
    packer.branch(&mut regions, pinned, &free);
    let kept = packer
        .best
        .1
        .into_iter()
        .enumerate()
        .filter(|(region, members)| *region < named || !members.is_empty());
    let sorted = |(_, mut members): (usize, Vec<ModuleId>)| {
        members.sort_unstable();
        members
    };
    (
        kept.map(sorted).collect(),
        if packer.nodes > 0 {
            Stop::Proven
        } else {
            Stop::Effort
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_resources_equal_brute_force() {
        for seed in 0..40 {
            let mut random = seeded(seed);
            let needs: Vec<[u64; 2]> = (0..5)
                .map(|_| [random.random_range(1..20), random.random_range(0..20)])
                .collect();
            let items: Vec<Item> = (0..5)
                .map(|_| Item {
                    modes: (0..4)
                        .filter(|_| random.random_bool(0.4))
                        .map(ModeId::new)
                        .collect(),
                    region: None,
                })
                .collect();
            let price = |members: &[ModuleId]| {
                (0..2)
                    .map(|kind| {
                        members
                            .iter()
                            .map(|module| needs[module.index()][kind])
                            .max()
                            .unwrap_or(0)
                    })
                    .sum::<u64>()
            };
            let total = |regions: &[Vec<ModuleId>]| {
                let alone = |members: &Vec<ModuleId>| {
                    (0..4).all(|mode| {
                        members
                            .iter()
                            .filter(|module| {
                                items[module.index()].modes.contains(&ModeId::new(mode))
                            })
                            .count()
                            < 2
                    })
                };
                regions
                    .iter()
                    .all(alone)
                    .then(|| regions.iter().map(|members| price(members)).sum::<u64>())
            };
            let decode = |code: usize| {
                (0..5)
                    .map(|region| {
                        (0..5)
                            .filter(|&module| code / 5_usize.pow(module as u32) % 5 == region)
                            .map(ModuleId::new)
                            .collect()
                    })
                    .collect::<Vec<_>>()
            };
            let (regions, stop) = pack(&items, 0, |_, members| price(members));
            assert_eq!(
                (total(&regions), regions.concat().len(), stop),
                (
                    (0..3125).filter_map(|code| total(&decode(code))).min(),
                    5,
                    Stop::Proven
                )
            );
        }
    }
}

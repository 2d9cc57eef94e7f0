//! Cuts the filters into modules. The products lie on tracks, by tap position; a module is a stretch
//! of one track. Reuse rises as neighbouring stretches are fused, the cheapest first.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::Product;
use crate::ids::ModeId;

/// One module: a share of the taps for some modes. It may be in place for a mode that has no use for it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SubFilter {
    pub products: BTreeMap<ModeId, Vec<Product>>,
}

/// The different filters, in the order of their first use. Modes with equal taps are one filter.
#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    filters: Vec<Vec<Product>>,
    /// The modes of each filter.
    pub modes: Vec<Vec<ModeId>>,
    /// Each switch of the order, from filter to filter.
    switches: Vec<(usize, usize)>,
}

impl Sequence {
    pub fn new(filters: &[Vec<Product>], order: &[ModeId], cycle: bool) -> Self {
        let mut sequence = Self {
            filters: Vec::new(),
            modes: Vec::new(),
            switches: Vec::new(),
        };
        let mut positions = Vec::new();
        for &mode in order {
            let position = sequence
                .filters
                .iter()
                .position(|known| *known == filters[mode.index()])
                .unwrap_or_else(|| {
                    sequence.filters.push(filters[mode.index()].clone());
                    sequence.modes.push(Vec::new());
                    sequence.filters.len() - 1
                });
            sequence.modes[position].push(mode);
            positions.push(position);
        }
        positions.extend(cycle.then_some(0));
        sequence.switches = positions
            .windows(2)
            .map(|pair| (pair[0], pair[1]))
            .collect();
        sequence
    }

    /// The level at which one module holds every tap position.
    pub fn top_level(&self) -> u32 {
        let positions: BTreeSet<u32> = self
            .filters
            .iter()
            .flatten()
            .map(|product| product.tap)
            .collect();
        positions.len().next_power_of_two().ilog2()
    }

    /// Every filter whole, in one module.
    pub fn whole(&self) -> SubFilter {
        self.sub_filter(&self.filters, 0..self.filters.len())
    }

    fn sub_filter(&self, cells: &[Vec<Product>], run: Range<usize>) -> SubFilter {
        SubFilter {
            products: run
                .flat_map(|at| {
                    self.modes[at]
                        .iter()
                        .map(move |&mode| (mode, cells[at].clone()))
                })
                .collect(),
        }
    }

    /// Groups the products that several filters in a row have in common. A group too small to be worth
    /// a region is not shared, unless every filter has it and it can be static.
    fn shared(&self, size: usize) -> BTreeMap<(usize, usize), Vec<Product>> {
        let has = |at: usize, product: &Product| self.filters[at].binary_search(product).is_ok();
        let mut groups: BTreeMap<(usize, usize), Vec<Product>> = BTreeMap::new();
        for (start, filter) in self.filters.iter().enumerate() {
            for product in filter
                .iter()
                .filter(|product| start == 0 || !has(start - 1, product))
            {
                let end = (start..self.filters.len())
                    .find(|&at| !has(at, product))
                    .unwrap_or(self.filters.len());
                groups.entry((start, end)).or_default().push(*product);
            }
        }
        groups.retain(|&(start, end), products| {
            end - start == self.filters.len() || (end - start > 1 && 4 * products.len() >= size)
        });
        groups
    }
}

#[derive(Clone, Debug)]
struct Stretch {
    run: Range<usize>,
    area: u64,
    /// The area if it were fused with the next.
    fused: Option<u64>,
}

#[derive(Clone, Debug)]
struct Track {
    /// By filter.
    cells: Vec<Vec<Product>>,
    /// They cover the filters, in order.
    stretches: Vec<Stretch>,
}

/// The filters cut at one level. `area` is the caller's estimate for a module.
pub(crate) struct Cut<'a, F> {
    sequence: &'a Sequence,
    area: F,
    tracks: Vec<Track>,
}

impl<'a, F: Fn(&SubFilter) -> u64> Cut<'a, F> {
    /// Modules of up to 2^`level` products, sharing only what is equal anyway.
    pub fn new(sequence: &'a Sequence, level: u32, area: F) -> Self {
        let (size, count) = (1 << level, sequence.filters.len());
        let mut cut = Self {
            sequence,
            area,
            tracks: Vec::new(),
        };
        let mut own = sequence.filters.clone();
        for ((start, end), products) in sequence.shared(size) {
            own[start..end].iter_mut().for_each(|filter| {
                filter.retain(|product| products.binary_search(product).is_err())
            });
            for chunk in products.chunks(size) {
                let cells = (0..count)
                    .map(|at| {
                        if (start..end).contains(&at) {
                            chunk.to_vec()
                        } else {
                            Vec::new()
                        }
                    })
                    .collect();
                cut.add_track(
                    cells,
                    (0..start)
                        .map(|at| at..at + 1)
                        .chain(std::iter::once(start..end))
                        .chain((end..count).map(|at| at..at + 1)),
                );
            }
        }
        let positions: Vec<u32> = own
            .iter()
            .flatten()
            .map(|product| product.tap)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        for window in positions.chunks(size) {
            let inside =
                |product: &&Product| (window[0]..=window[window.len() - 1]).contains(&product.tap);
            cut.add_track(
                own.iter()
                    .map(|filter| filter.iter().filter(inside).copied().collect())
                    .collect(),
                (0..count).map(|at| at..at + 1),
            );
        }
        cut
    }

    fn add_track(&mut self, cells: Vec<Vec<Product>>, runs: impl Iterator<Item = Range<usize>>) {
        let stretches = runs
            .map(|run| Stretch {
                area: self.area_of(&cells, run.clone()),
                run,
                fused: None,
            })
            .collect();
        self.tracks.push(Track { cells, stretches });
    }

    fn area_of(&self, cells: &[Vec<Product>], run: Range<usize>) -> u64 {
        if cells[run.clone()].iter().all(Vec::is_empty) {
            0
        } else {
            (self.area)(&self.sequence.sub_filter(cells, run)).max(1)
        }
    }

    /// Averaged over the switches of the order: the share of the incoming mode's area that is in place.
    pub fn reuse(&self) -> f64 {
        let share = |&(from, to): &(usize, usize)| {
            let used = self
                .tracks
                .iter()
                .filter(|track| !track.cells[to].is_empty());
            let stretches = used.map(|track| {
                &track.stretches[track
                    .stretches
                    .partition_point(|stretch| stretch.run.end <= to)]
            });
            let (kept, all) = stretches.fold((0, 0), |(kept, all), stretch| {
                (
                    kept + if stretch.run.contains(&from) {
                        stretch.area
                    } else {
                        0
                    },
                    all + stretch.area,
                )
            });
            if all == 0 {
                1.0
            } else {
                kept as f64 / all as f64
            }
        };
        let switches = &self.sequence.switches;
        if switches.is_empty() {
            1.0
        } else {
            switches.iter().map(share).sum::<f64>() / switches.len() as f64
        }
    }

    /// Fuses until reuse is at least `target`. At 1, every module serves every mode.
    pub fn raise_reuse(&mut self, target: f64) {
        if target >= 1.0 {
            for track in std::mem::take(&mut self.tracks) {
                self.add_track(track.cells, std::iter::once(0..self.sequence.filters.len()));
            }
        }
        while self.reuse() < target && self.fuse_cheapest() {}
    }

    /// The price of a fusion is the area it adds, over all its modes, for each unit that no longer loads.
    fn fuse_cheapest(&mut self) -> bool {
        let mut best: Option<(f64, usize, usize)> = None;
        for number in 0..self.tracks.len() {
            for at in 1..self.tracks[number].stretches.len() {
                let track = &self.tracks[number];
                let (left, right) = (&track.stretches[at - 1], &track.stretches[at]);
                let fused = left
                    .fused
                    .unwrap_or_else(|| self.area_of(&track.cells, left.run.start..right.run.end));
                let added = [left, right]
                    .iter()
                    .map(|part| (fused as f64 - part.area as f64) * part.run.len() as f64)
                    .sum::<f64>();
                let price = if track.cells[right.run.start].is_empty() {
                    1e9 + added
                } else {
                    added / right.area as f64
                };
                if best.is_none_or(|best| price < best.0) {
                    best = Some((price, number, at));
                }
                self.tracks[number].stretches[at - 1].fused = Some(fused);
            }
        }
        let Some((_, number, at)) = best else {
            return false;
        };
        let stretches = &mut self.tracks[number].stretches;
        let right = stretches.remove(at);
        let left = &stretches[at - 1];
        stretches[at - 1] = Stretch {
            run: left.run.start..right.run.end,
            area: left.fused.unwrap_or(0),
            fused: None,
        };
        stretches[at.saturating_sub(2)].fused = None;
        true
    }

    /// Each module, with the filters of the sequence that it spans.
    pub fn modules(&self) -> Vec<(SubFilter, Range<usize>)> {
        let stretches = self
            .tracks
            .iter()
            .flat_map(|track| track.stretches.iter().map(move |stretch| (track, stretch)));
        let mut modules: Vec<_> = stretches
            .filter(|part| part.1.area > 0)
            .map(|(track, stretch)| {
                (
                    self.sequence.sub_filter(&track.cells, stretch.run.clone()),
                    stretch.run.clone(),
                )
            })
            .collect();
        modules.sort_by_key(|module| module.1.start);
        modules
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::filter::joint::products;

    fn area(module: &SubFilter) -> u64 {
        module
            .products
            .values()
            .flatten()
            .collect::<BTreeSet<_>>()
            .len() as u64
    }

    #[test]
    fn modules_add_up_to_each_filter_within_the_level_and_reach_the_reuse() {
        let mut random = crate::budget::seeded(3);
        for _ in 0..200 {
            let mut filter = |_| {
                products(
                    &(0..random.random_range(1..14))
                        .map(|_| random.random_range(-1..3))
                        .collect::<Vec<_>>(),
                    1,
                )
            };
            let filters: Vec<Vec<Product>> = (0..4).map(&mut filter).collect();
            let order = [2, 0, 3, 1].map(ModeId::new);
            let (sequence, level) = (
                Sequence::new(&filters, &order, random.random_bool(0.5)),
                random.random_range(0..4),
            );
            let mut cut = Cut::new(&sequence, level, area);
            for target in [0.0, 0.4, 0.9, 1.0] {
                cut.raise_reuse(target);
                assert!(cut.reuse() >= target);
                let modules = cut.modules();
                for mode in order {
                    let shares: Vec<&Vec<Product>> = modules
                        .iter()
                        .filter_map(|module| module.0.products.get(&mode))
                        .collect();
                    assert!(
                        shares.iter().all(|share| share.len() <= 1 << level)
                            && (target < 1.0 || shares.len() == modules.len())
                    );
                    let mut all: Vec<Product> = shares.into_iter().flatten().copied().collect();
                    all.sort();
                    assert_eq!(all, filters[mode.index()]);
                }
                let unfused = |module: &(SubFilter, _)| {
                    module.0.products.values().collect::<BTreeSet<_>>().len() == 1
                };
                assert!(target > 0.0 || modules.iter().all(unfused));
            }
        }
    }
}

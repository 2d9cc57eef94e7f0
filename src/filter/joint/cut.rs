//! Cuts the filters into modules. A module is a *stretch* of one [track](super::track): its
//! products for a run of filters. Reuse rises as neighbouring stretches are fused, the cheapest
//! first.

use super::sequence::{FilterId, FilterRun, FilterSwitch, ProductsByFilter, Sequence};
use super::sub_filter::SubFilter;
use super::track::tracks;
use crate::error::Result;

/// Fusing with a filter that has no use for the track saves no load. This price is above any real
/// one, so such fusions come last.
const IDLE_FUSION_PRICE: f64 = 1e9;

/// A module, with the filters for which it is in place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CutModule {
    pub sub_filter: SubFilter,
    pub run: FilterRun,
}

/// The filters cut at one level.
pub(crate) struct Cut<'a> {
    gauge: Gauge<'a>,
    tracks: Vec<CutTrack>,
}

/// Measures stretches by the caller's estimate of a module's area.
struct Gauge<'a> {
    sequence: &'a Sequence,
    estimate: &'a dyn Fn(&SubFilter) -> Result<u64>,
}

struct CutTrack {
    products: ProductsByFilter,
    /// They cover the filters, in order.
    stretches: Vec<Stretch>,
}

struct Stretch {
    run: FilterRun,
    /// 0 exactly if it has no products.
    area: u64,
    /// Estimates are slow, so this is remembered until either stretch changes.
    area_with_next: Option<u64>,
}

/// A stretch and the next as one.
struct Fusion {
    /// The first of the two, among the stretches of their track.
    left: usize,
    area: u64,
    price: f64,
}

impl<'a> Cut<'a> {
    /// Modules of up to 2^`level` products, sharing only what is equal anyway. `estimate` gives a
    /// module's area.
    pub fn new(
        sequence: &'a Sequence,
        level: u32,
        estimate: &'a dyn Fn(&SubFilter) -> Result<u64>,
    ) -> Result<Self> {
        let gauge = Gauge { sequence, estimate };
        let mut cut_tracks = Vec::new();
        for track in tracks(sequence, 1 << level) {
            let runs = track.equal_runs().into_iter();
            let stretches = runs.map(|run| gauge.stretch(&track.products, run));
            cut_tracks.push(CutTrack {
                stretches: stretches.collect::<Result<_>>()?,
                products: track.products,
            });
        }
        Ok(Self {
            gauge,
            tracks: cut_tracks,
        })
    }

    /// The share of the incoming filter's area that is in place, averaged over the switches that
    /// the order makes.
    pub fn reuse(&self) -> f64 {
        let switches = &self.gauge.sequence.switches;
        if switches.is_empty() {
            return 1.0;
        }
        let shares = switches.iter().map(|&switch| self.share_in_place(switch));
        shares.sum::<f64>() / switches.len() as f64
    }

    fn share_in_place(&self, switch: FilterSwitch) -> f64 {
        let mut needed = 0;
        let mut in_place = 0;
        for track in &self.tracks {
            if track.products[switch.to].is_empty() {
                continue;
            }
            let stretch = track.stretch_at(switch.to);
            needed += stretch.area;
            if stretch.run.contains(switch.from) {
                in_place += stretch.area;
            }
        }
        if needed == 0 {
            return 1.0;
        }
        in_place as f64 / needed as f64
    }

    /// Fuses until reuse is at least `target`. At 1, every module serves every mode.
    pub fn raise_reuse(&mut self, target: f64) -> Result<()> {
        if target >= 1.0 {
            self.fuse_all()?;
        }
        while self.reuse() < target {
            let Some((track, fusion)) = self.cheapest_fusion()? else {
                break;
            };
            track.fuse(&fusion);
        }
        Ok(())
    }

    fn fuse_all(&mut self) -> Result<()> {
        let all_filters = self.gauge.sequence.all_filters();
        for track in &mut self.tracks {
            track.stretches = vec![self.gauge.stretch(&track.products, all_filters)?];
        }
        Ok(())
    }

    /// The first of the cheapest, with its track.
    fn cheapest_fusion(&mut self) -> Result<Option<(&mut CutTrack, Fusion)>> {
        let mut offers = Vec::new();
        for track in &mut self.tracks {
            if let Some(fusion) = track.cheapest_fusion(&self.gauge)? {
                offers.push((track, fusion));
            }
        }
        let offers = offers.into_iter();
        Ok(offers.min_by(|(_, a), (_, b)| a.price.total_cmp(&b.price)))
    }

    /// In the order of their first filters.
    pub fn modules(&self) -> Vec<CutModule> {
        let sequence = self.gauge.sequence;
        let mut modules = Vec::new();
        for track in &self.tracks {
            for stretch in track.stretches.iter().filter(|stretch| stretch.area > 0) {
                modules.push(CutModule {
                    sub_filter: sequence.sub_filter(&track.products, stretch.run),
                    run: stretch.run,
                });
            }
        }
        modules.sort_by_key(|module| module.run.start);
        modules
    }
}

impl Gauge<'_> {
    fn area(&self, products: &ProductsByFilter, run: FilterRun) -> Result<u64> {
        if run.filters().all(|filter| products[filter].is_empty()) {
            return Ok(0);
        }
        let module = self.sequence.sub_filter(products, run);
        Ok((self.estimate)(&module)?.max(1))
    }

    fn stretch(&self, products: &ProductsByFilter, run: FilterRun) -> Result<Stretch> {
        Ok(Stretch {
            run,
            area: self.area(products, run)?,
            area_with_next: None,
        })
    }
}

impl CutTrack {
    fn stretch_at(&self, filter: FilterId) -> &Stretch {
        let ends_before = |stretch: &Stretch| stretch.run.end <= filter;
        &self.stretches[self.stretches.partition_point(ends_before)]
    }

    /// The first of the cheapest; `None` once the track is one stretch.
    fn cheapest_fusion(&mut self, gauge: &Gauge<'_>) -> Result<Option<Fusion>> {
        let boundaries = self.stretches.len() - 1;
        let fusions = (0..boundaries).map(|left| self.fusion_at(left, gauge));
        itertools::process_results(fusions, |fusions| {
            fusions.min_by(|a, b| a.price.total_cmp(&b.price))
        })
    }

    fn fusion_at(&mut self, left: usize, gauge: &Gauge<'_>) -> Result<Fusion> {
        let run = self.joined_run(left);
        let area = match self.stretches[left].area_with_next {
            Some(remembered) => remembered,
            None => gauge.area(&self.products, run)?,
        };
        self.stretches[left].area_with_next = Some(area);
        let price = self.price(&self.stretches[left], &self.stretches[left + 1], area);
        Ok(Fusion { left, area, price })
    }

    fn joined_run(&self, left: usize) -> FilterRun {
        let next = self.stretches[left + 1].run;
        self.stretches[left].run.joined(next)
    }

    /// The area that fusing adds, over all its filters, for each unit that then needs no load.
    fn price(&self, left: &Stretch, right: &Stretch, fused_area: u64) -> f64 {
        let growth = |part: &Stretch| {
            let for_each_filter = fused_area as f64 - part.area as f64;
            for_each_filter * part.run.filters().len() as f64
        };
        let added = growth(left) + growth(right);
        if self.products[right.run.start].is_empty() {
            IDLE_FUSION_PRICE + added
        } else {
            added / right.area as f64
        }
    }

    fn fuse(&mut self, fusion: &Fusion) {
        let left = fusion.left;
        self.stretches[left] = Stretch {
            run: self.joined_run(left),
            area: fusion.area,
            area_with_next: None,
        };
        self.stretches.remove(left + 1);
        if let Some(previous) = self.stretches[..left].last_mut() {
            previous.area_with_next = None;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use index_vec::IndexVec;
    use itertools::Itertools;
    use rand::RngExt;

    use super::*;
    use crate::budget::{Random, seeded};
    use crate::filter::joint::products::{Product, products};
    use crate::ids::ModeId;

    fn different_products(module: &SubFilter) -> Result<u64> {
        let all = module.products.values().flatten();
        Ok(BTreeSet::from_iter(all).len() as u64)
    }

    /// Its taps have so few values that filters often have products in common.
    fn random_filter(random: &mut Random) -> Vec<Product> {
        let length = random.random_range(1..14);
        let taps: Vec<i64> = (0..length).map(|_| random.random_range(-1..3)).collect();
        products(&taps, 1)
    }

    /// What each module that is in place for `mode` computes for it.
    fn shares(modules: &[CutModule], mode: ModeId) -> Vec<Vec<Product>> {
        let share = |module: &CutModule| module.sub_filter.products.get(&mode).cloned();
        modules.iter().filter_map(share).collect()
    }

    fn is_unfused(module: &CutModule) -> bool {
        module.sub_filter.products.values().all_equal()
    }

    #[test]
    fn modules_add_up_to_each_filter_within_the_level_and_reach_the_reuse() {
        let mut random = seeded(3);
        let order = [2, 0, 3, 1].map(ModeId::new);
        for _ in 0..200 {
            let bank: IndexVec<ModeId, _> = (0..4).map(|_| random_filter(&mut random)).collect();
            let cycle = random.random_bool(0.5);
            let level = random.random_range(0..4);
            let sequence = Sequence::new(&bank, &order, cycle);
            let mut cut = Cut::new(&sequence, level, &different_products).unwrap();
            assert!(cut.modules().iter().all(is_unfused));

            for target in [0.0, 0.4, 0.9, 1.0] {
                cut.raise_reuse(target).unwrap();
                assert!(cut.reuse() >= target);
                for mode in order {
                    let shares = shares(&cut.modules(), mode);
                    assert!(shares.iter().all(|share| share.len() <= 1 << level));
                    let together = shares.into_iter().flatten().sorted().collect_vec();
                    assert_eq!(together, bank[mode]);
                }
            }
            let serves_all = |module: &CutModule| module.sub_filter.products.len() == bank.len();
            assert!(cut.modules().iter().all(serves_all));
        }
    }
}

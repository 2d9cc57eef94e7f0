//! What the CFGLUT5s of a `kcm` or `da` filter hold, after Möller, chapter 3.
//!
//! A table gives Σ bit · weight over a few data bits. In KCM they are neighbouring bits of one sample, and in
//! distributed arithmetic the same bit of several samples. Under folding and rate change the step takes
//! address pins from the data, and steps that still do not fit go to further *pages* of LUTs.

use std::ops::Range;

use super::lanes::Lane;
use super::schedule::Schedule;
use crate::bits::{hull, signed_range, signed_width, unsigned_width};
use crate::model::Design;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lookup {
    Kcm,
    Distributed,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tables {
    pub lookup: Lookup,
    /// The fewest loaders that fill the tables within this many clocks, unless `loaders` says how many.
    pub clocks: u64,
    pub loaders: Option<u32>,
}

pub(super) struct Plan {
    pub lookup: Lookup,
    /// Address pins: with 4, a CFGLUT5 holds two bits of a table, the odd one in its upper half.
    pub pins: u32,
    /// The lowest pins take data bits, and the rest the step.
    pub data_pins: u32,
    pub pages: usize,
    /// The lanes that share tables: one for KCM.
    pub groups: Vec<Range<usize>>,
    /// That one loader fills, one after the other.
    pub groups_per_loader: usize,
    /// The different sets of taps, each by lane, then step. The first is mode 0's.
    pub sets: Vec<Vec<Vec<i64>>>,
    pub set_of_mode: Vec<usize>,
    reload: Option<u32>,
}

impl Plan {
    pub fn new(design: &Design, schedule: &Schedule, lanes: &[Lane], tables: Tables) -> Self {
        let by_lane: Vec<Vec<Vec<i64>>> = lanes.iter().map(|lane| lane.taps(schedule)).collect();
        let (mut sets, mut set_of_mode): (Vec<Vec<Vec<i64>>>, _) = (Vec::new(), Vec::new());
        for mode in 0..design.filter.modes.len() {
            let set: Vec<Vec<i64>> = by_lane.iter().map(|taps| taps[mode].clone()).collect();
            let known = sets
                .iter()
                .position(|known| design.filter.reload.is_none() && *known == set);
            set_of_mode.push(known.unwrap_or(sets.len()));
            sets.extend(known.is_none().then_some(set));
        }
        let (steps, bits) = (
            schedule.most_steps(),
            design.filter.input_width.0
                + u32::from(
                    lanes
                        .iter()
                        .any(|lane| lane.reads[1].iter().any(Option::is_some)),
                ),
        );
        let pages = |pins: u32, data_pins: u32| steps.div_ceil(1 << (pins - data_pins));
        // Each table's LUTs, the multiplexer over its pages, and its adder.
        let price = |&(pins, data_pins): &(u32, u32)| {
            let (count, growth) = match tables.lookup {
                Lookup::Kcm => (lanes.len() * bits.div_ceil(data_pins) as usize, data_pins),
                Lookup::Distributed => (
                    lanes.len().div_ceil(data_pins as usize) * bits as usize,
                    data_pins.next_power_of_two().ilog2(),
                ),
            };
            let pages = pages(pins, data_pins);
            count
                * (design.filter.tap_width().0 + growth) as usize
                * (pages * (pins as usize - 3) + 2 * (pages - 1).div_ceil(3) + 2)
        };
        let shapes = [4, 5]
            .into_iter()
            .flat_map(|pins| (1..=pins).rev().map(move |data_pins| (pins, data_pins)));
        let (pins, data_pins) = shapes.min_by_key(price).expect("there are shapes");
        let size = if tables.lookup == Lookup::Kcm {
            1
        } else {
            data_pins as usize
        };
        let groups: Vec<Range<usize>> = (0..lanes.len())
            .step_by(size)
            .map(|first| first..lanes.len().min(first + size))
            .collect();
        let pages = pages(pins, data_pins);
        let in_time = tables.clocks as usize / (32 * pages);
        let most = tables
            .loaders
            .map_or(in_time, |loaders| groups.len().div_ceil(loaders as usize))
            .max(1);
        let groups_per_loader = groups.len().div_ceil(groups.len().div_ceil(most));
        Self {
            lookup: tables.lookup,
            pins,
            data_pins,
            pages,
            groups,
            groups_per_loader,
            sets,
            set_of_mode,
            reload: design.filter.reload.map(|width| width.0),
        }
    }

    pub fn step_pins(&self) -> u32 {
        self.pins - self.data_pins
    }

    /// The lane whose tap a data pin of the group weighs, and the tap's shift.
    pub fn weight(&self, group: usize, pin: u32) -> Option<(usize, u32)> {
        let lanes = &self.groups[group];
        if self.lookup == Lookup::Kcm {
            Some((lanes.start, pin))
        } else {
            lanes.clone().nth(pin as usize).map(|lane| (lane, 0))
        }
    }

    /// In a `signed` table, the top data bit counts negatively.
    fn entry(&self, group: usize, bits: u32, signed: bool, tap: impl Fn(usize) -> i128) -> i128 {
        let term = |pin: u32| {
            self.weight(group, pin).map_or(0, |(lane, shift)| {
                (tap(lane) << shift)
                    * if signed && pin + 1 == self.data_pins {
                        -1
                    } else {
                        1
                    }
            })
        };
        (0..self.data_pins)
            .filter(|pin| bits >> pin & 1 == 1)
            .map(term)
            .sum()
    }

    /// What a page holds at power-up.
    pub fn first_entry(&self, group: usize, page: usize, address: u32, signed: bool) -> i128 {
        let step = (page << self.step_pins()) + (address >> self.data_pins) as usize;
        self.entry(group, address, signed, |lane| {
            self.sets[0][lane].get(step).copied().unwrap_or(0).into()
        })
    }

    /// Of the entries that `used` data bits can reach; a signed table's further pins repeat the last of them.
    pub fn range(&self, group: usize, used: u32, signed: bool) -> (i128, i128) {
        let addresses = || {
            (0..1_u32 << used).map(|bits| {
                if signed && bits >> (used - 1) == 1 {
                    bits | u32::MAX << used
                } else {
                    bits
                }
            })
        };
        let values: Vec<i128> = match self.reload.map(signed_range) {
            Some((low, high)) => [low, high]
                .into_iter()
                .flat_map(|tap| {
                    addresses().map(move |bits| self.entry(group, bits, signed, |_| tap))
                })
                .collect(),
            None => {
                let cases = self
                    .sets
                    .iter()
                    .flat_map(|set| (0..set[0].len()).map(move |step| (set, step)));
                cases
                    .flat_map(|(set, step)| {
                        addresses().map(move |bits| {
                            self.entry(group, bits, signed, |lane| set[lane][step].into())
                        })
                    })
                    .collect()
            }
        };
        values
            .into_iter()
            .map(|value| (value, value))
            .fold((0, 0), hull)
    }

    pub fn tap_width(&self, lane: usize) -> u32 {
        self.reload.unwrap_or_else(|| {
            self.sets
                .iter()
                .flat_map(|set| &set[lane])
                .map(|&tap| signed_width(tap.into()))
                .max()
                .unwrap_or(1)
        })
    }

    pub fn set_width(&self) -> u32 {
        unsigned_width(self.sets.len() as u64 - 1)
    }
}

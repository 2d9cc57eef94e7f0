//! The stimulus: every mode at its extremes, switches in any order, gaps, and resets at awkward moments.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Promise, Reload};
use crate::budget::{Random, seeded};

/// With more modes than this, a random share of the ordered pairs stands for all.
const ALL_PAIRS_UP_TO: usize = 6;
/// Filters that are longer, or that load tables, take so long to settle that they get fewer rounds.
const LONG: usize = 1000;

/// It lasts until its offers are taken, or one clock if it has none.
#[derive(Clone, Debug, Default)]
pub(super) struct Step {
    pub reset: bool,
    pub mode: Option<u16>,
    /// One for each channel.
    pub samples: Option<Vec<i64>>,
    /// A word of a reload, and whether it is the last.
    pub tap: Option<(i64, bool)>,
}

struct Writer<'a> {
    promise: &'a Promise,
    steps: Vec<Step>,
    random: Random,
    mode: usize,
    /// Samples since the last switch or reset.
    sent: usize,
    since_reset: usize,
}

impl Writer<'_> {
    fn rails(&self) -> [i64; 2] {
        [
            -1 << (self.promise.input_width - 1),
            (1 << (self.promise.input_width - 1)) - 1,
        ]
    }

    fn idle(&mut self, clocks: u64) {
        self.steps.extend((0..clocks).map(|_| Step::default()));
    }

    fn noise(&mut self) -> Vec<i64> {
        let [low, high] = self.rails();
        let one = |_| match self.random.random_range(0..12) {
            0 => low,
            1 => high,
            2 => self.random.random_range(-2..2),
            _ => self.random.random_range(low..=high),
        };
        (0..self.promise.channels).map(one).collect()
    }

    fn send(&mut self, samples: Vec<i64>) {
        self.steps.push(Step {
            samples: Some(samples),
            ..Step::default()
        });
        (self.sent, self.since_reset) = (self.sent + 1, self.since_reset + 1);
    }

    fn stream(&mut self, count: usize) {
        let gap_chance = [0.0, 0.1, 0.4][self.random.random_range(0..3)];
        for _ in 0..count {
            let (samples, gap) = (
                self.noise(),
                self.random
                    .random_range(1..=2 + self.promise.clocks_per_sample.min(8)),
            );
            self.send(samples);
            if self.random.random_bool(gap_chance) {
                self.idle(gap);
            }
        }
    }

    /// Past settling, by a few outputs and an odd part of a decimation phase.
    fn settle(&mut self) {
        let mode = &self.promise.modes[self.mode];
        let extra = self
            .random
            .random_range(3 * mode.decimate..6 * mode.decimate + 4);
        let whole = if self.promise.reload.is_some() || self.promise.image.is_some() {
            self.promise.longest()
        } else {
            mode.taps.len()
        }
        .div_ceil(mode.interpolate);
        let after_switch = mode.settling.map_or(whole, |outputs| {
            whole.min(outputs.saturating_add(1).saturating_mul(mode.decimate))
        });
        self.stream(after_switch.max(whole.saturating_sub(self.since_reset)) + extra);
    }

    /// Sometimes on the same clock as a sample, which then belongs to the old mode.
    fn ask(&mut self, mode: u16) {
        let samples = self.random.random_bool(0.5).then(|| self.noise());
        self.sent += usize::from(samples.is_some());
        self.steps.push(Step {
            mode: Some(mode),
            samples,
            ..Step::default()
        });
        if usize::from(mode) < self.promise.modes.len() && usize::from(mode) != self.mode {
            (self.mode, self.sent) = (mode.into(), 0);
        }
    }

    fn reset(&mut self) {
        let clocks = self.random.random_range(1..4);
        self.steps.extend((0..clocks).map(|_| Step {
            reset: true,
            ..Step::default()
        }));
        (self.mode, self.sent, self.since_reset) = (0, 0, 0);
    }

    /// Packets that are whole, short, too long, all at the lowest value, and cut off by a reset. Each mode keeps its own.
    fn reloads(&mut self, reload: Reload) {
        let (count, lowest) = (
            self.promise.modes.len() as u16,
            -1_i64 << (reload.width - 1),
        );
        for round in 0..5 {
            let (mode, other) = (
                self.random.random_range(0..count),
                self.random.random_range(0..count),
            );
            self.ask(mode);
            self.stream(round);
            let words = [
                reload.taps,
                reload.taps.div_ceil(2),
                reload.taps + 2,
                reload.taps,
                reload.taps.div_ceil(3),
            ][round];
            for word in 1..=words {
                let (tap, gap) = (
                    if round == 3 {
                        lowest
                    } else {
                        self.random.random_range(lowest..-lowest)
                    },
                    self.random.random_range(0..5) / 3,
                );
                self.steps.push(Step {
                    tap: Some((tap, word == words && round < 4)),
                    ..Step::default()
                });
                self.idle(gap);
            }
            if round == 4 {
                self.reset();
            }
            self.settle();
            if round == 3 {
                self.rails().into_iter().for_each(|rail| {
                    (0..self.promise.longest() + 8)
                        .for_each(|_| self.send(vec![rail; self.promise.channels]))
                });
            }
            self.ask(other);
            self.settle();
            self.ask(mode);
            self.settle();
        }
    }

    /// The inputs that give the mode's highest and lowest outputs, and then small ones that give ties.
    fn extremes(&mut self) {
        let (mode, rails) = (&self.promise.modes[self.mode], self.rails());
        let size = |phase: &usize| {
            mode.taps
                .iter()
                .skip(*phase)
                .step_by(mode.interpolate)
                .map(|tap| u128::from(tap.unsigned_abs()))
                .sum::<u128>()
        };
        let taps: Vec<i64> = mode
            .taps
            .iter()
            .skip((0..mode.interpolate).max_by_key(size).unwrap_or(0))
            .step_by(mode.interpolate)
            .copied()
            .collect();
        for upwards in [true, false] {
            self.stream((mode.decimate - (self.sent + taps.len()) % mode.decimate) % mode.decimate);
            taps.iter().rev().for_each(|&tap| {
                self.send(vec![
                    rails[usize::from((tap > 0) == upwards)];
                    self.promise.channels
                ])
            });
        }
        if mode.shift > 0 {
            let unit = 1 << (mode.shift - 1).min(self.promise.input_width - 2);
            for _ in 0..taps.len() + 24 * mode.decimate {
                let samples = (0..self.promise.channels)
                    .map(|_| unit * self.random.random_range(-2..2))
                    .collect();
                self.send(samples);
            }
        }
    }
}

pub(super) fn write(promise: &Promise, seed: u64) -> Vec<Step> {
    let mut writer = Writer {
        promise,
        steps: Vec::new(),
        random: seeded(seed),
        mode: 0,
        sent: 0,
        since_reset: 0,
    };
    let is_slow = promise.longest() > LONG || promise.table_loaders.is_some();
    let (count, regions) = (
        promise.modes.len() as u16,
        promise.regions.len() as u64 + u64::from(promise.table_loaders.is_some()),
    );
    writer.reset();
    for mode in 0..count {
        writer.ask(mode);
        writer.settle();
        writer.extremes();
        // None of these may change anything.
        for ignored in [
            mode,
            count,
            u16::MAX,
            count.next_power_of_two() + (mode + 1) % count,
        ] {
            writer.ask(ignored);
            writer.stream(2);
        }
        if usize::from(mode) < if is_slow { 2 } else { 2 * ALL_PAIRS_UP_TO } {
            writer.reset();
            writer.settle();
        }
    }
    let mut pairs: Vec<(u16, u16)> = (0..count)
        .flat_map(|from| (0..count).map(move |to| (from, to)))
        .filter(|pair| pair.0 != pair.1)
        .collect();
    pairs.shuffle(&mut writer.random);
    pairs.truncate(
        if is_slow {
            2 * ALL_PAIRS_UP_TO
        } else {
            ALL_PAIRS_UP_TO * (ALL_PAIRS_UP_TO - 1)
        }
        .max(count.into()),
    );
    while !pairs.is_empty() {
        let (from, to) = pairs.swap_remove(
            pairs
                .iter()
                .position(|pair| usize::from(pair.0) == writer.mode)
                .unwrap_or(0),
        );
        writer.ask(from);
        writer.ask(to);
        writer.settle();
    }
    for round in 0..if is_slow { 4 } else { 8 } {
        let (mode, wait) = (
            writer.random.random_range(1..count.max(2)),
            writer
                .random
                .random_range(0..=promise.latency + 80 * regions.min(1 + round)),
        );
        writer.ask(mode);
        writer.idle(wait);
        writer.reset();
        if round % 2 == 1 {
            writer.ask(mode);
        }
        writer.settle();
    }
    promise.reload.inspect(|&reload| writer.reloads(reload));
    writer.idle(promise.latency + promise.clocks_per_sample + 4);
    writer.steps
}

//! The moves that a script is made of, each with the bookkeeping that later ones need.

use rand::RngExt;

use super::step::{ReloadWord, Script, ScriptStep};
use crate::budget::{Random, seeded};
use crate::ids::ModeId;
use crate::units::Bits;
use crate::verify::promise::{FilterPromise, PromisedMode};

/// A run of samples has one of these chances of a gap after each.
const GAP_CHANCES: [f64; 3] = [0.0, 0.1, 0.4];

/// A gap can outlast a sample's clocks, but only up to this many of them.
const MAX_CLOCKS_IN_GAP: u64 = 8;

/// The ends of a two's complement word's range.
#[derive(Clone, Copy)]
pub(super) struct WordRails {
    pub low: i64,
    pub high: i64,
}

impl WordRails {
    pub fn of(width: Bits) -> Self {
        let low = -1_i64 << (width - Bits::ONE);
        Self { low, high: !low }
    }
}

pub(super) struct ScriptWriter<'a> {
    pub promise: &'a FilterPromise,
    pub random: Random,
    script: Script,
    mode: ModeId,
    /// Samples since the last switch or reset.
    since_switch: usize,
    since_reset: usize,
}

impl<'a> ScriptWriter<'a> {
    pub fn new(promise: &'a FilterPromise, seed: u64) -> Self {
        Self {
            promise,
            random: seeded(seed),
            script: Script::new(),
            mode: ModeId::new(0),
            since_switch: 0,
            since_reset: 0,
        }
    }

    pub fn finish(self) -> Script {
        self.script
    }

    /// The mode that the filter is in.
    pub fn mode(&self) -> &'a PromisedMode {
        &self.promise.modes[self.mode]
    }

    pub fn is_in_mode(&self, code: u16) -> bool {
        self.promise.mode_of_code(code) == Some(self.mode)
    }

    pub fn input_rails(&self) -> WordRails {
        WordRails::of(self.promise.input_width)
    }

    pub fn idle(&mut self, clocks: u64) {
        self.script
            .extend((0..clocks).map(|_| ScriptStep::default()));
    }

    /// For one to three clocks.
    pub fn reset(&mut self) {
        for _ in 0..self.random.random_range(1..4) {
            self.script.push(ScriptStep {
                reset: true,
                ..ScriptStep::default()
            });
        }
        self.mode = ModeId::new(0);
        self.since_switch = 0;
        self.since_reset = 0;
    }

    /// Sometimes on the same clock as a sample, which then belongs to the old mode.
    pub fn ask_for(&mut self, code: u16) {
        let samples = self.random.random_bool(0.5).then(|| self.noise());
        self.since_switch += usize::from(samples.is_some());
        self.script.push(ScriptStep {
            mode_code: Some(code),
            samples,
            ..ScriptStep::default()
        });
        if let Some(mode) = self.promise.mode_of_code(code)
            && mode != self.mode
        {
            self.mode = mode;
            self.since_switch = 0;
        }
    }

    /// Two words in five are followed by a clock's gap.
    pub fn send_reload(&mut self, word: ReloadWord) {
        self.script.push(ScriptStep {
            reload: Some(word),
            ..ScriptStep::default()
        });
        if self.random.random_range(0..5_u64) >= 3 {
            self.idle(1);
        }
    }

    /// One sample for each channel.
    pub fn send(&mut self, samples: Vec<i64>) {
        self.script.push(ScriptStep {
            samples: Some(samples),
            ..ScriptStep::default()
        });
        self.since_switch += 1;
        self.since_reset += 1;
    }

    pub fn send_to_all_channels(&mut self, sample: i64) {
        self.send(vec![sample; self.promise.channels]);
    }

    /// So many samples of noise, with gaps.
    pub fn stream(&mut self, count: usize) {
        let gap_chance = GAP_CHANCES[self.random.random_range(0..GAP_CHANCES.len())];
        let longest_gap = self.promise.clocks_per_sample.min(MAX_CLOCKS_IN_GAP) + 2;
        for _ in 0..count {
            let samples = self.noise();
            self.send(samples);
            let gap = self.random.random_range(1..=longest_gap);
            if self.random.random_bool(gap_chance) {
                self.idle(gap);
            }
        }
    }

    /// Streams until the last of `count` further samples will be one that a decimator answers.
    pub fn align_for(&mut self, count: usize) {
        let unaligned = self.since_switch + count;
        self.stream(unaligned.next_multiple_of(self.mode().decimate) - unaligned);
    }

    /// Streams past settling, by a few outputs and an odd part of a decimation phase.
    pub fn settle(&mut self) {
        let mode = self.mode();
        let extra = self
            .random
            .random_range(3 * mode.decimate..6 * mode.decimate + 4);

        let history = self.history_needed();
        let promised = |outputs: usize| outputs.saturating_add(1).saturating_mul(mode.decimate);
        let after_switch = history.min(mode.settling.map_or(history, promised));
        let after_reset = history.saturating_sub(self.since_reset);
        self.stream(after_switch.max(after_reset) + extra);
    }

    /// In samples. With reloads or line buffers, any mode may reach as far back as the longest.
    fn history_needed(&self) -> usize {
        let taps = if self.promise.reload.is_some() || self.promise.image.is_some() {
            self.promise.longest()
        } else {
            self.mode().taps.len()
        };
        taps.div_ceil(self.mode().interpolate)
    }

    fn noise(&mut self) -> Vec<i64> {
        let channels = self.promise.channels;
        (0..channels).map(|_| self.noisy_sample()).collect()
    }

    /// One in twelve is at each rail, and one next to zero.
    fn noisy_sample(&mut self) -> i64 {
        let rails = self.input_rails();
        match self.random.random_range(0..12) {
            0 => rails.low,
            1 => rails.high,
            2 => self.random.random_range(-2..2),
            _ => self.random.random_range(rails.low..=rails.high),
        }
    }
}

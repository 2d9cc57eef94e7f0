//! From a mode's `sample_rate` to the clocks that it has for a sample.

use super::stages::rates_of;
use crate::error::{Error, Result, quoted};
use crate::input::yaml::{Placed, Quantity};
use crate::model::draft::{DraftTaps, ModeDraft, StageDraft};
use crate::model::{InputRate, MAX_SAMPLES_PER_CLOCK, clocks_between};
use crate::units::{Hertz, counted};

pub(super) type SampleRate = Placed<Quantity<Hertz>>;

/// What the data streams can carry.
#[derive(Clone, Copy)]
pub(super) struct Streams {
    pub clock: Hertz,
    pub samples_per_beat: u32,
    pub has_wide_beats: bool,
    pub beats_per_frame: u32,
}

impl Streams {
    /// A sample needs a clock for each beat of each output that it may have. Wide beats
    /// give one at most.
    pub fn rate_of(self, mode: &ModeDraft, stated: Option<&SampleRate>) -> Result<InputRate> {
        let needed = self.beats_per_frame
            * match &mode.taps {
                _ if self.has_wide_beats => 1,
                DraftTaps::Stages(stages) => rates_of(stages).least_clocks(),
                _ => mode.rate.most_outputs(),
            };
        let Some(stated) = stated else {
            return Ok(InputRate {
                sample_rate: None,
                clocks_per_sample: needed,
            });
        };
        let clocks = clocks_between(self.clock, stated.get() / f64::from(self.samples_per_beat));
        if clocks == 0 {
            return Err(stated.blame(self.above_the_clock(mode, stated.get())));
        }
        if clocks < needed {
            return Err(stated.blame(self.too_fast(mode, clocks, needed)));
        }
        Ok(InputRate {
            sample_rate: Some(stated.get()),
            clocks_per_sample: clocks,
        })
    }

    fn above_the_clock(self, mode: &ModeDraft, sample_rate: Hertz) -> Error {
        let cause = format!(
            "mode {} has a `sample_rate` of {} MHz, and a `clock` of {} MHz allows at most {} MHz",
            quoted(&mode.name),
            sample_rate.megahertz(),
            self.clock.megahertz(),
            (self.clock * f64::from(self.samples_per_beat)).megahertz(),
        );
        let is_enough =
            |&samples: &u32| clocks_between(self.clock, sample_rate / f64::from(samples)) > 0;
        let remedy = match (2..=MAX_SAMPLES_PER_CLOCK).find(is_enough) {
            Some(samples) => format!("raise `clock`, or set `samples_per_clock: {samples}`"),
            None => "raise `clock`, or lower `sample_rate`, which is the input's".into(),
        };
        Error::bad_input(cause).help(remedy)
    }

    fn too_fast(self, mode: &ModeDraft, clocks: u32, needed: u32) -> Error {
        if let DraftTaps::Stages(stages) = &mode.taps
            && clocks >= self.beats_per_frame
        {
            return self.slow_stage(stages, clocks, needed);
        }
        let reason = match (mode.rate.most_outputs(), self.beats_per_frame) {
            (1, 1) => String::new(),
            (outputs, 1) => format!(", one for each of its {outputs} outputs"),
            (1, channels) => format!(", one for each of {channels} interleaved channels"),
            (outputs, channels) => {
                format!(", for {outputs} outputs of each of {channels} interleaved channels")
            }
        };
        let cause = format!(
            "a clock of {} MHz gives {} a sample, and mode {} needs {needed}{reason}",
            self.clock.megahertz(),
            counted(clocks, "clock"),
            quoted(&mode.name),
        );
        let remedy = if self.beats_per_frame > 1 {
            "raise `clock`; lower `sample_rate`, which is that of one channel's input; \
             or set `channel_order: side-by-side`"
                .into()
        } else {
            let outputs = mode.rate.reduced().interpolate;
            format!(
                "raise `clock`; lower `sample_rate`, which is the input's; or set \
                 `outputs_per_beat: {outputs}`"
            )
        };
        Error::bad_input(cause).help(remedy)
    }

    fn slow_stage(self, stages: &[StageDraft], clocks: u32, needed: u32) -> Error {
        let is_too_slow = |&last: &usize| {
            self.beats_per_frame * rates_of(&stages[..=last]).least_clocks() > clocks
        };
        let slow = (0..stages.len()).find(is_too_slow).unwrap_or(0);
        let cause = format!(
            "stage {slow} of mode {} cannot keep up: a clock of {} MHz gives {} a sample, and the \
             outputs of the stages need {needed}",
            quoted(&stages[slow].filter.name),
            self.clock.megahertz(),
            counted(clocks, "clock"),
        );
        let highest = (self.clock.0 / f64::from(needed)).floor();
        Error::bad_input(cause).help(format!(
            "raise `clock`; lower `sample_rate` to {highest} Hz; join the stages that \
             interpolate and decimate into one that does both; or set `outputs_per_beat`"
        ))
    }
}

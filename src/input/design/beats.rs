//! What wide beats and complex taps ask of the other keys.

use index_vec::IndexVec;
use itertools::Itertools;

use super::stages::rates_of;
use crate::error::{Error, Result, quoted};
use crate::ids::ModeId;
use crate::input::yaml::node::Node;
use crate::input::yaml::{Placed, Whole};
use crate::model::chain::{ChainRates, MAX_CHAIN_FACTOR};
use crate::model::draft::{Culprit, DraftTaps, FilterDraft, ModeDraft};
use crate::model::{BeatSizes, ChannelOrder, MAX_OUTPUTS_PER_BEAT, MAX_SAMPLES_PER_CLOCK, Rate};
use crate::units::counted;

pub(super) type SamplesPerClock = Placed<Whole<u32, 1, { MAX_SAMPLES_PER_CLOCK as i64 }>>;
pub(super) type OutputsPerBeat = Placed<Whole<u32, 1, { MAX_OUTPUTS_PER_BEAT as i64 }>>;

#[derive(Clone, Copy)]
pub(super) struct BeatKeys<'a> {
    pub samples: Option<&'a SamplesPerClock>,
    pub outputs: Option<&'a OutputsPerBeat>,
}

impl<'a> BeatKeys<'a> {
    pub fn samples(self) -> u32 {
        self.samples.map_or(1, |samples| samples.get())
    }

    /// The first that asks for several samples in a beat.
    pub fn widening(self) -> Option<&'a Node> {
        let samples = self.samples.filter(|count| count.get() > 1);
        let outputs = self.outputs.filter(|count| count.get() > 1);
        samples.map(Placed::node).or(outputs.map(Placed::node))
    }
}

pub(super) fn beat_sizes(
    keys: BeatKeys<'_>,
    modes: &IndexVec<ModeId, ModeDraft>,
) -> Result<BeatSizes> {
    let Some(widening) = keys.widening() else {
        return Ok(BeatSizes::SINGLE);
    };
    let chains = modes.iter().map(chain_of).collect_vec();
    let stages = BeatSizes::of_stages(keys.samples(), &chains);
    check_inner_beats(&stages).map_err(|error| widening.blame(error))?;
    let mut sizes = BeatSizes::for_chains(keys.samples(), &chains);
    let needs = || {
        let changes = modes.iter().map(|mode| mode.rate.reduced());
        let changes = changes.map(|rate| format!("{}/{}", rate.interpolate, rate.decimate));
        format!(
            "at {} a clock, changing the rate by {} takes output beats of {}",
            counted(sizes.samples, "sample"),
            changes.unique().join(" or "),
            counted(sizes.outputs, "sample")
        )
    };
    if sizes.outputs > MAX_OUTPUTS_PER_BEAT {
        let cause = format!("{}, over the limit of {MAX_OUTPUTS_PER_BEAT}", needs());
        let remedy = "lower `samples_per_clock` or `interpolate`, or give the modes rates that \
            divide each other";
        return Err(widening.error(cause).help(remedy));
    }
    if let Some(stated) = keys.outputs {
        if !stated.get().is_multiple_of(sizes.outputs) {
            let remedy = format!("set `outputs_per_beat` to a multiple of {}", sizes.outputs);
            return Err(stated.error(needs()).help(remedy));
        }
        sizes.outputs = stated.get();
    }
    let limit = match stages.len() {
        1 => Rate::MAX_FACTOR,
        _ => MAX_CHAIN_FACTOR,
    };
    for (mode, chain) in modes.iter().zip(chains) {
        check_filling(mode, sizes, mode.rate, limit)?;
        for (&sizes, rate) in stages.iter().zip(chain.0) {
            check_filling(mode, sizes, rate, Rate::MAX_FACTOR)?;
        }
    }
    Ok(sizes)
}

fn chain_of(mode: &ModeDraft) -> ChainRates {
    match &mode.taps {
        DraftTaps::Stages(stages) => rates_of(stages),
        _ => ChainRates(vec![mode.rate]),
    }
}

fn check_inner_beats(stages: &[BeatSizes]) -> Result<()> {
    let mut inner = stages.iter().dropping_back(1);
    let Some((stage, sizes)) = inner.find_position(|own| own.outputs > MAX_OUTPUTS_PER_BEAT) else {
        return Ok(());
    };
    let cause = format!(
        "stage {stage} would give beats of {} samples, over the limit of {MAX_OUTPUTS_PER_BEAT}",
        sizes.outputs
    );
    let remedy = "lower `samples_per_clock`, or join that stage with one that decimates";
    Err(Error::bad_input(cause).help(remedy))
}

/// `rate` is the mode's, or that of one of its stages.
fn check_filling(mode: &ModeDraft, sizes: BeatSizes, rate: Rate, limit: u32) -> Result<()> {
    let beats = sizes.beat_rate(rate).decimate;
    if beats <= limit {
        return Ok(());
    }
    let cause = format!(
        "mode {} takes {beats} beats to fill an output beat of {} samples, over the limit of {limit}",
        quoted(&mode.name),
        sizes.outputs,
    );
    let remedy = "lower `outputs_per_beat`, or build this mode as a design of its own";
    Err(mode.blame(Culprit::Mode, Error::bad_input(cause).help(remedy)))
}

/// Refuses the keys that only a real filter at a sample a clock can have.
pub(super) fn check_matrix(
    filter: &FilterDraft,
    order: ChannelOrder,
    keys: BeatKeys<'_>,
) -> Result<()> {
    let complex = filter.modes.iter().find(|mode| mode.is_complex());
    if let Some(mode) = complex.filter(|_| !filter.channels.is_multiple_of(2)) {
        return Err(mode.blame(Culprit::Mode, unpaired(mode, filter.channels)));
    }
    let (key, remedy) = if filter.reload.is_some() {
        (
            "`reload`",
            "leave out `reload`, and make each set of taps a mode",
        )
    } else if filter.image_width.is_some() {
        ("`image_width`", "leave out one of the two")
    } else if order == ChannelOrder::Interleaved {
        ("interleaved channels", "set `channel_order: side-by-side`")
    } else {
        return Ok(());
    };
    if let Some(mode) = complex {
        let name = quoted(&mode.name);
        let cause = format!("mode {name} has complex taps, which cannot go with {key}");
        return Err(mode.blame(Culprit::Mode, Error::bad_input(cause).help(remedy)));
    }
    match keys.widening() {
        Some(widening) => {
            let cause = format!("several samples in a beat cannot go with {key}");
            Err(widening.error(cause).help(remedy))
        }
        None => Ok(()),
    }
}

fn unpaired(mode: &ModeDraft, channels: u32) -> Error {
    let name = quoted(&mode.name);
    let cause = format!(
        "mode {name} has complex taps, which need channels in pairs, and `channels` is {channels}"
    );
    let remedy = format!(
        "set `channels: {}`: channels 0 and 1 are I and Q, as are 2 and 3. For a real signal, \
         hold Q at zero",
        channels + 1
    );
    Error::bad_input(cause).help(remedy)
}

//! The core's channels, its change of rate and the pace of its samples.

use super::translation::Translation;
use crate::error::{Error, Result};
use crate::model::fir_core::{FirCore, Pace};
use crate::model::{
    BeatSizes, ChannelOrder, MAX_CHANNELS, MAX_OUTPUTS_PER_BEAT, MAX_SAMPLES_PER_CLOCK, Rate,
    clocks_between,
};
use crate::report::import::Effect;
use crate::units::{Hertz, counted};

/// For a core that states periods: then only the ratio of the two frequencies counts.
const NOMINAL_CLOCK: Hertz = Hertz(100e6);

pub(super) fn translate(core: &FirCore, design: &mut Translation) -> Result<()> {
    let rate = rate(core.rate, design)?;
    let frequencies = Frequencies::of(core);
    let clocks = clocks_between(frequencies.clock, frequencies.sample_rate);
    let channels = channels(core, design);
    let may_interleave = core.channels > 1 && clocks >= channels * rate.most_outputs();
    let order = if may_interleave {
        ChannelOrder::Interleaved
    } else {
        ChannelOrder::SideBySide
    };
    if channels > 1 {
        design.key("channel_order", order.to_string(), "");
        compare_beats(core, order, design);
    }
    frequencies.add_clock(design);
    if clocks >= rate.most_outputs() {
        frequencies.add_sample_rate(design);
    } else if let Some(beat) = frequencies.wide_beats(rate).filter(|_| !core.is_reloadable) {
        frequencies.add_sample_rate(design);
        add_wide_beats(beat, design);
    } else {
        frequencies.refuse(rate, design);
    }
    Ok(())
}

fn add_wide_beats(beat: BeatSizes, design: &mut Translation) {
    let BeatSizes { samples, outputs } = beat;
    design.key(
        "samples_per_clock",
        samples,
        "the sample rate over the clock",
    );
    design.key("outputs_per_beat", outputs, "");
    design.note(format!(
        "The core is faster than its clock. A beat holds {} of each channel on the input and \
         {outputs} on the output, the earliest lowest. Compare that with the core's tdata.",
        counted(samples, "sample")
    ));
}

/// Whether the core has more than a clock for each beat of its input.
pub(super) fn has_spare_clocks(core: &FirCore) -> bool {
    let frequencies = Frequencies::of(core);
    clocks_between(frequencies.clock, frequencies.sample_rate) >= 2 * core.channels
}

/// The nearest that a design can have, from whose outputs the core's can be picked.
fn rate(wanted: Rate, design: &mut Translation) -> Result<Rate> {
    let Rate {
        interpolate,
        decimate: wanted_decimation,
    } = wanted;
    let most = Rate::MAX_FACTOR;
    if interpolate > most {
        let cause = format!("cannot honour Interpolation_Rate {interpolate}: the limit is {most}");
        return Err(Error::unmet(cause).help("interpolate in two filters, one after the other"));
    }
    let divides = |factor: &u32| wanted_decimation.is_multiple_of(*factor);
    let decimate = (1..=most).rev().find(divides).unwrap_or(1);
    if decimate < wanted_decimation {
        let pick = format!("keep one of every {} outputs", wanted_decimation / decimate);
        let reason = format!("the limit is {most}; the design decimates by {decimate}, so {pick}");
        design.cannot_honour(
            "Decimation_Rate",
            wanted_decimation,
            Effect::Outputs,
            reason,
        );
    }
    if interpolate > 1 {
        design.key("interpolate", interpolate, "Interpolation_Rate");
    }
    if decimate > 1 {
        design.key("decimate", decimate, "Decimation_Rate");
    }
    Ok(Rate {
        interpolate,
        decimate,
    })
}

fn channels(core: &FirCore, design: &mut Translation) -> u32 {
    let all = core.channels * core.paths;
    let channels = all.min(MAX_CHANNELS);
    if channels < all {
        let reason = format!(
            "that is {all} channels on all paths, and a filter has at most {MAX_CHANNELS}: \
             deal them to several filters"
        );
        design.cannot_honour("Number_Channels", core.channels, Effect::Outputs, reason);
    }
    if channels > 1 {
        let origin = format!(
            "Number_Channels {} × Number_Paths {}",
            core.channels, core.paths
        );
        design.key("channels", channels, &origin);
    }
    channels
}

/// A design has one order for all its channels, and packs a beat without gaps.
fn compare_beats(core: &FirCore, order: ChannelOrder, design: &mut Translation) {
    let reason = match order {
        ChannelOrder::Interleaved if core.paths == 1 => return,
        ChannelOrder::Interleaved => "all paths' channels are interleaved on one stream",
        ChannelOrder::SideBySide if core.channels > 1 => {
            let reason = "every channel has its own field of tdata, all in one beat, since the \
                clocks are too few to interleave them on one stream";
            design.cannot_honour("Number_Channels", core.channels, Effect::Interface, reason);
            return;
        }
        ChannelOrder::SideBySide => {
            design.note(
                "The core pads each path to whole bytes. So does the AXI wrapper; the plain top \
                 level does not.",
            );
            return;
        }
    };
    design.cannot_honour("Number_Paths", core.paths, Effect::Interface, reason);
}

/// The core's pace as a design states it.
struct Frequencies {
    pace: Pace,
    clock: Hertz,
    /// Of one channel's input.
    sample_rate: Hertz,
}

impl Frequencies {
    fn of(core: &FirCore) -> Self {
        let outputs_per_input = f64::from(core.rate.interpolate) / f64::from(core.rate.decimate);
        let nominal_rate = |period: f64| NOMINAL_CLOCK / (period * f64::from(core.channels));
        let (clock, sample_rate) = match core.pace {
            Pace::Frequencies { clock, sample_rate } => (clock, sample_rate),
            Pace::InputPeriod(clocks) => (NOMINAL_CLOCK, nominal_rate(clocks)),
            Pace::OutputPeriod(clocks) => (NOMINAL_CLOCK, nominal_rate(clocks * outputs_per_input)),
        };
        Self {
            pace: core.pace,
            clock,
            sample_rate,
        }
    }

    fn add_clock(&self, design: &mut Translation) {
        let origin = match self.pace {
            Pace::Frequencies { .. } => "Clock_Frequency",
            _ => "the core states none: change it and sample_rate in proportion",
        };
        design.key("clock", spelt(self.clock), origin);
    }

    fn add_sample_rate(&self, design: &mut Translation) {
        let origin = match self.pace {
            Pace::Frequencies { .. } => "Sample_Frequency, of one channel's input".to_owned(),
            Pace::InputPeriod(clocks) => format!("SamplePeriod {clocks}, of the input"),
            Pace::OutputPeriod(clocks) => format!("SamplePeriod {clocks}, of the output"),
        };
        design.key("sample_rate", spelt(self.sample_rate), &origin);
    }

    /// For a core that takes or gives several samples a clock; `None` if they are too many.
    fn wide_beats(&self, rate: Rate) -> Option<BeatSizes> {
        let keeps_up =
            |&samples: &u32| clocks_between(self.clock, self.sample_rate / f64::from(samples)) > 0;
        let samples = (1..=MAX_SAMPLES_PER_CLOCK).find(keeps_up)?;
        let beat = BeatSizes::for_rates(samples, [rate]);
        (beat.outputs <= MAX_OUTPUTS_PER_BEAT).then_some(beat)
    }

    fn refuse(&self, rate: Rate, design: &mut Translation) {
        let beats = f64::from(rate.most_outputs()) * (self.sample_rate.0 / self.clock.0);
        let reason = format!(
            "that needs {beats:.2} samples of a channel in a clock, and a beat holds at most \
             {MAX_SAMPLES_PER_CLOCK} on the input and {MAX_OUTPUTS_PER_BEAT} on the output, or \
             one with `reload`: it cannot keep up"
        );
        match self.pace {
            Pace::Frequencies { sample_rate, .. } => {
                let value = spelt(sample_rate);
                design.cannot_honour("Sample_Frequency", value, Effect::Outputs, reason);
            }
            Pace::InputPeriod(clocks) | Pace::OutputPeriod(clocks) => {
                design.cannot_honour("SamplePeriod", clocks, Effect::Outputs, reason);
            }
        }
    }
}

/// Short if it can be, and else with every digit, so that a whole ratio of two stays whole.
fn spelt(frequency: Hertz) -> String {
    const DECIMALS: f64 = 1e9;
    const NOISE: f64 = 1e-15;
    let units = [(1e6, "MHz"), (1e3, "kHz")];
    let unit = units.into_iter().find(|(hertz, _)| frequency.0 >= *hertz);
    let (hertz, symbol) = unit.unwrap_or((1.0, "Hz"));
    let exact = frequency.0 / hertz;
    let short = (exact * DECIMALS).round() / DECIMALS;
    let is_same = (short / exact - 1.0).abs() < NOISE;
    format!("{} {symbol}", if is_same { short } else { exact })
}

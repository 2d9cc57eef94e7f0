//! What `report.json` promises of a filter. The file may have been edited, so it is checked before
//! a script is sized from it.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::Path;

use index_vec::IndexVec;
use itertools::Itertools;
use num_integer::Integer;
use serde::Deserialize;

use super::stages::{PromisedStage, are_sound};
use crate::error::{Error, Result, nearest, quoted};
use crate::identifier::identifier;
use crate::ids::ModeId;
use crate::input::samples::SampleFormat;
use crate::model::{
    ChannelOrder, History, Image, Language, Loader, MAX_CHANNELS, Mishap, OnSwitch, Rounding,
    clocks_between,
};
use crate::opened;
use crate::output::folder::require_finished;
use crate::report::FORMAT;
use crate::units::{Bits, Hertz, ValueRange};

const REMEDY: &str = "give a folder that `modeweave build` wrote";
/// A refusal suggests so many modes.
const SUGGESTED_MODES: usize = 8;

// Wide enough for all that `build` writes, and narrow enough for sums in 128 bits and for scripts
// that fit in memory.
const INPUT_WIDTHS: RangeInclusive<Bits> = Bits(1)..=Bits(32);
const OUTPUT_WIDTHS: RangeInclusive<Bits> = Bits(1)..=Bits(100);
const RELOAD_WIDTHS: RangeInclusive<Bits> = Bits(2)..=Bits(32);
const RELOAD_TAPS: RangeInclusive<usize> = 1..=1 << 18;
const CHANNELS: RangeInclusive<usize> = 1..=MAX_CHANNELS as usize;
const SHIFT_LIMIT: Bits = Bits(100);
const LATENCY_LIMIT: u64 = 1 << 24;
const PERIOD_LIMIT: u64 = 1 << 32;
const MAX_IMAGE_WIDTH: u32 = 8192;
const MODES: RangeInclusive<usize> = 1..=256;

/// A simulator takes as long over a DSP block's model as over so many LUTs and flip-flops.
const CELLS_PER_DSP: u64 = 100;
/// And over the load of a region, in which little else happens, as over so many other clocks.
const CLOCKS_PER_REGION: u64 = 100;

/// What older reports lack has the default that their filters kept to.
#[derive(Clone, Debug, Deserialize)]
pub(crate) struct FilterPromise {
    format: u32,
    pub name: String,
    pub input_width: Bits,
    input_signed: Option<bool>,
    pub output_width: Bits,
    pub channels: usize,
    #[serde(default)]
    pub(super) channel_order: ChannelOrder,
    pub(super) samples_per_clock: Option<usize>,
    pub(super) outputs_per_beat: Option<usize>,
    pub rounding: Rounding,
    #[serde(default)]
    pub history: History,
    /// Clocks from a sample to its first output.
    pub latency: u64,
    /// In the slowest mode.
    pub clocks_per_sample: u64,
    clock_hertz: Option<f64>,
    pub modes: IndexVec<ModeId, PromisedMode>,
    regions: Vec<PromisedRegion>,
    #[serde(default)]
    loader: Loader,
    /// Those that the folder's models can play.
    #[serde(default)]
    pub mishaps: Vec<Mishap>,
    /// For each ordered pair of different modes.
    #[serde(default)]
    switches: Vec<PromisedSwitch>,
    #[serde(default, rename = "static")]
    fixed: PromisedSize,
    #[serde(default)]
    pub axi: PromisedWrapper,
    #[serde(default)]
    pub language: Language,
    pub reload: Option<PromisedReload>,
    pub image: Option<Image>,
    table_loaders: Option<u32>,
    /// The most that a switch of a chain takes, beside any loads of regions.
    pause_clocks: Option<u64>,
}

#[derive(Clone, Debug, Deserialize)]
pub(crate) struct PromisedMode {
    pub name: String,
    pub taps: Vec<i64>,
    imaginary_taps: Option<Vec<i64>>,
    /// If the output's beats are wide: the frames that fill one.
    #[serde(skip)]
    wide_period: Option<usize>,
    pub decimate: usize,
    pub interpolate: usize,
    /// Dropped from the output.
    pub shift: Bits,
    /// Outputs that are flagged after a switch; inputs, if the mode raises the rate.
    pub settling: Option<usize>,
    sample_rate: Option<f64>,
    pub clocks_per_sample: Option<u64>,
    /// Clocks between the beats that one sample gives.
    pub output_spacing: Option<u64>,
    /// If there are any, the taps above are only those that they amount to.
    #[serde(default)]
    pub stages: Vec<PromisedStage>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(crate) struct PromisedReload {
    pub width: Bits,
    /// In the longest packet.
    taps: usize,
    #[serde(default)]
    pub symmetric: bool,
}

#[derive(Clone, Debug, Deserialize)]
struct PromisedRegion {
    /// For each mode, the module that it needs there.
    schedule: IndexVec<ModeId, Option<usize>>,
    need: PromisedSize,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
struct PromisedSize {
    lut: u32,
    ff: u32,
    dsp: u32,
}

#[derive(Clone, Copy, Debug, Deserialize)]
struct PromisedSwitch {
    seconds: f64,
}

#[derive(Clone, Debug, Default, Deserialize)]
pub(crate) struct PromisedWrapper {
    /// Wrappers that lack the key also lack the status's top bits and the registers for taps.
    pub packets: Option<bool>,
    pub on_switch: Option<OnSwitch>,
}

impl FilterPromise {
    pub fn read(folder: &Path) -> Result<Self> {
        require_finished(folder)?;
        let path = folder.join("report.json");
        let json =
            opened::read(&path).map_err(|error| Error::io("read", &path, &error).help(REMEDY))?;
        let mut promise: Self =
            serde_json::from_slice(&json).map_err(|error| unreadable(&path, &json, error))?;
        if promise.format != FORMAT {
            let cause = format!("its format is {}", promise.format);
            return Err(not_a_report(&path, cause).help("use a newer modeweave"));
        }
        if !promise.is_sound() {
            return Err(not_a_report(&path, "a value is out of range"));
        }
        for mode in promise.modes.indices() {
            let frames = promise.frames_per_wide_beat(&promise.modes[mode]);
            promise.modes[mode].wide_period = frames.filter(|_| promise.has_wide_beats());
        }
        Ok(promise)
    }

    pub fn regions(&self) -> u64 {
        self.regions.len() as u64
    }

    /// `None` without regions.
    pub fn loader(&self) -> Option<Loader> {
        (!self.regions.is_empty()).then_some(self.loader)
    }

    /// For each region, the module that the mode needs there.
    pub fn modules_of(&self, mode: ModeId) -> impl Iterator<Item = Option<usize>> {
        self.regions.iter().map(move |region| region.schedule[mode])
    }

    /// The LUTs and flip-flops that run at once, and what the DSP blocks' models weigh in those.
    pub fn cells(&self) -> u64 {
        let needs = self.regions.iter().map(|region| region.need);
        let cells = |size: PromisedSize| {
            u64::from(size.lut) + u64::from(size.ff) + CELLS_PER_DSP * u64::from(size.dsp)
        };
        needs.chain([self.fixed]).map(cells).sum()
    }

    /// About how long a switch that loads takes in the models.
    pub fn load_clocks(&self) -> u64 {
        if !self.loads_tables() || self.is_chain() {
            return CLOCKS_PER_REGION * self.regions() + self.pause_clocks.unwrap_or(0);
        }
        let seconds = self.switches.iter().map(|switch| switch.seconds);
        let clocks = seconds.fold(0.0, f64::max) * self.clock_hertz.unwrap_or(0.0);
        (clocks as u64).min(PERIOD_LIMIT)
    }

    /// The wrapper feeds zeros after a packet until it has an output.
    pub fn closes_packets(&self) -> bool {
        self.axi.packets == Some(true)
    }

    /// Its modes have no `clocks_per_sample` of their own.
    pub fn is_of_first_release(&self) -> bool {
        self.modes[0].clocks_per_sample.is_none()
    }

    /// The most that the switch may take, if the report counts all of its clocks.
    pub fn table_load_clocks(&self, from: ModeId, to: ModeId) -> Option<u64> {
        let among_others = to.index() - usize::from(to > from);
        let switch = from.index() * (self.modes.len() - 1) + among_others;
        let clocks = self.switches.get(switch)?.seconds * self.clock_hertz?;
        let clocks = (clocks.round() as u64).min(self.pause_clocks.unwrap_or(PERIOD_LIMIT));
        if self.is_chain() && clocks <= 1 {
            return Some(0);
        }
        (!self.is_of_first_release()).then_some(clocks)
    }

    pub fn sample_range(&self) -> ValueRange {
        match self.input_signed {
            Some(false) => ValueRange::unsigned(self.input_width),
            _ => ValueRange::signed(self.input_width),
        }
    }

    /// By its name or its number, and else the first.
    pub fn find_mode(&self, wanted: Option<&str>) -> Result<ModeId> {
        let Some(wanted) = wanted else {
            return Ok(ModeId::new(0));
        };
        let by_name = self.modes.position(|mode| mode.name == wanted);
        let by_number = || self.mode_of_code(wanted.parse().ok()?);
        by_name.or_else(by_number).ok_or_else(|| {
            let names = self.modes.iter().map(|mode| mode.name.as_str());
            let likely = nearest(wanted, names, SUGGESTED_MODES);
            let likely = likely.into_iter().map(quoted).join(", ");
            let cause = format!("--mode: {} has no mode {}", self.name, quoted(wanted));
            Error::bad_input(cause).help(format!("name one of its modes, such as {likely}"))
        })
    }

    /// What a file of the user's samples must hold. `columns` are those that the user chose.
    pub fn sample_format(&self, columns: &[String]) -> SampleFormat {
        SampleFormat {
            channels: self.channels,
            range: self.sample_range(),
            interleaved: self.channel_order == ChannelOrder::Interleaved,
            line: self.image.map(|image| image.width as usize),
            columns: columns.to_vec(),
        }
    }

    pub fn channels_per_beat(&self) -> usize {
        self.channel_order.channels_per_beat(self.channels as u32) as usize
    }

    pub fn beats_per_frame(&self) -> usize {
        self.channels / self.channels_per_beat()
    }

    pub fn is_chain(&self) -> bool {
        !self.modes[0].stages.is_empty()
    }

    /// In a chain, or if any mode raises the rate, no beat is answered before its frame is whole.
    pub fn answers_whole_frames(&self) -> bool {
        self.is_chain() || self.takes_whole_frames()
    }

    /// Only a frame's last beat has to wait for its turn.
    pub fn takes_whole_frames(&self) -> bool {
        !self.is_chain() && self.modes.iter().any(|mode| mode.most_outputs() > 1)
    }

    /// A switch may hold the input up for a time that the report gives.
    pub fn has_timed_pauses(&self) -> bool {
        self.loads_tables() || self.pause_clocks.is_some()
    }

    /// The most clocks that the mode may take over a frame: those that it reports, and never more
    /// than its `sample_rate` leaves.
    pub fn period(&self, mode: &PromisedMode) -> u64 {
        let reported = mode.clocks_per_sample.unwrap_or(self.clocks_per_sample);
        let frame_rate = mode.sample_rate;
        let frame_rate = frame_rate.map(|rate| rate / self.samples_per_frame() as f64);
        match self.clock_hertz.zip(frame_rate) {
            Some((clock, rate)) => reported.min(clocks_between(Hertz(clock), Hertz(rate)).into()),
            None => reported,
        }
    }

    /// The words of a whole packet for the mode.
    pub fn packet_words(&self, mode: &PromisedMode) -> usize {
        match self.reload {
            Some(reload) if !reload.symmetric || self.image.is_some() => reload.taps,
            _ => mode.taps.len(),
        }
    }

    /// What a tap of a symmetric packet is multiplied by to give its mirror: 1 or −1.
    pub fn mirror_sign(&self, mode: &PromisedMode) -> i64 {
        let tap = |word: usize| mode.taps.get(self.tap_of_word(word)).copied().unwrap_or(0);
        let given = (0..self.packet_words(mode)).map(tap);
        if given.clone().eq(given.rev()) { 1 } else { -1 }
    }

    /// The frames that an output of the mode may reach back over.
    pub fn reach(&self, mode: &PromisedMode) -> usize {
        let keeps_its_length = self.reload.is_none_or(|reload| reload.symmetric);
        let taps = if keeps_its_length && self.image.is_none() {
            mode.taps.len()
        } else {
            self.longest()
        };
        // Each stage of a chain keeps step with its own samples, and so may look further back.
        let slack = if self.is_chain() { mode.decimate } else { 0 };
        (taps.div_ceil(mode.interpolate) + slack).div_ceil(self.samples_per_frame())
    }

    /// A switch rewrites tables of multiples.
    pub fn loads_tables(&self) -> bool {
        self.table_loaders.is_some()
    }

    /// The mode that a word on the configuration port selects; any other word is ignored.
    pub fn mode_of_code(&self, code: u16) -> Option<ModeId> {
        let code = usize::from(code);
        (code < self.modes.len()).then(|| ModeId::new(code))
    }

    /// The position of the tap that a word of a reload sets. A mask arrives row by row.
    pub fn tap_of_word(&self, word: usize) -> usize {
        let Some(image) = self.image else {
            return word;
        };
        let (row, column) = word.div_rem(&(image.columns as usize));
        row * image.width as usize + column
    }

    /// The taps of the longest filter, given or reloaded.
    pub fn longest(&self) -> usize {
        let given = self.modes.iter().map(|mode| mode.taps.len());
        let reloaded = self
            .reload
            .map(|reload| self.tap_of_word(reload.taps - 1) + 1);
        given.chain(reloaded).max().unwrap_or(1)
    }

    fn is_sound(&self) -> bool {
        let has_every_mode = |region: &PromisedRegion| region.schedule.len() == self.modes.len();
        identifier(&self.name, "filter") == self.name
            && INPUT_WIDTHS.contains(&self.input_width)
            && OUTPUT_WIDTHS.contains(&self.output_width)
            && CHANNELS.contains(&self.channels)
            && self.latency < LATENCY_LIMIT
            && self.clocks_per_sample < PERIOD_LIMIT
            && MODES.contains(&self.modes.len())
            && self.regions.iter().all(has_every_mode)
            && self.modes.iter().all(PromisedMode::is_sound)
            && self
                .modes
                .iter()
                .map(|mode| mode.stages.is_empty())
                .all_equal()
            && self.has_sound_beats()
            && self.pause_clocks.unwrap_or(0) < PERIOD_LIMIT
            && !(self.is_chain() && self.reload.is_some())
            && self.reload.is_none_or(PromisedReload::is_sound)
            && self.image.is_none_or(is_sound_image)
    }
}

impl PromisedMode {
    /// Empty if its taps are real.
    pub fn imaginary_taps(&self) -> &[i64] {
        self.imaginary_taps.as_deref().unwrap_or_default()
    }

    /// After so many frames, its outputs come as they did after the switch.
    pub fn period_frames(&self) -> usize {
        self.wide_period.unwrap_or(self.decimate)
    }

    /// The outputs of so many frames, or the beats if those are wide.
    pub fn period_outputs(&self) -> usize {
        self.wide_period.map_or(self.interpolate, |_| 1)
    }

    /// The phases that a sample gives, if so many came before it since the switch.
    pub fn kept_phases(&self, earlier_samples: usize) -> impl Iterator<Item = usize> + use<> {
        let earlier_results = earlier_samples * self.interpolate;
        let first = self.decimate - 1 - earlier_results % self.decimate;
        (first..self.interpolate).step_by(self.decimate)
    }

    /// Those of each stage, or else its own: what it interpolates by, and what it decimates by.
    fn factors(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let stages = match self.wide_period {
            Some(_) => &[],
            None => self.stages.as_slice(),
        };
        let own = stages.is_empty();
        let own = own.then_some((self.period_outputs(), self.period_frames()));
        let of_stages = stages.iter();
        let of_stages = of_stages.map(|stage| (stage.interpolate, stage.decimate));
        own.into_iter().chain(of_stages)
    }

    /// If so many came before it since the switch.
    pub fn outputs_of_frame(&self, earlier_frames: usize) -> usize {
        let outputs = |frames| {
            self.factors()
                .fold(frames, |so_far, (up, down)| so_far * up / down)
        };
        outputs(earlier_frames + 1) - outputs(earlier_frames)
    }

    /// Of one frame.
    pub fn most_outputs(&self) -> usize {
        self.factors()
            .fold(1, |most, (up, down)| (most * up).div_ceil(down))
    }

    /// So many frames in a row are sure to have an output.
    pub fn frames_for_an_output(&self) -> usize {
        let backwards = self.factors().rev();
        backwards.fold(1, |needed, (up, down)| (needed * down).div_ceil(up))
    }

    fn is_sound(&self) -> bool {
        !self.taps.is_empty()
            && [0, self.taps.len()].contains(&self.imaginary_taps().len())
            && (self.shift < SHIFT_LIMIT || !self.stages.is_empty())
            && are_sound(&self.stages, self.interpolate, self.decimate)
            && self.clocks_per_sample.unwrap_or(0) < PERIOD_LIMIT
            && self.output_spacing.unwrap_or(0) < PERIOD_LIMIT
    }
}

impl PromisedReload {
    fn is_sound(self) -> bool {
        RELOAD_WIDTHS.contains(&self.width) && RELOAD_TAPS.contains(&self.taps)
    }
}

fn is_sound_image(image: Image) -> bool {
    (1..=image.width).contains(&image.columns) && image.width <= MAX_IMAGE_WIDTH
}

fn unreadable(path: &Path, json: &[u8], error: serde_json::Error) -> Error {
    let report: serde_json::Value = serde_json::from_slice(json).unwrap_or_default();
    match report.get("recommendation") {
        Some(_) => not_a_report(path, "`explore` wrote it, and builds nothing"),
        None => not_a_report(path, error),
    }
}

fn not_a_report(path: &Path, cause: impl Display) -> Error {
    let path = path.display();
    Error::bad_input(format!(
        "{path} is not the report of a built filter: {cause}"
    ))
    .help(REMEDY)
}
